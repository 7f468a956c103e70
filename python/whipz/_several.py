"""Results that hold several designs."""

from collections.abc import Iterator

import numpy as np

from . import _arrays, _engine
from ._arrays import Real, Table
from ._outcome import Outcome
from ._result import Record, Result


class Comparison(Result):
    """The outcomes of several scenarios, best first. It comes from `compare`, and can be indexed."""

    outcomes: list[Outcome]
    """Those that meet their limits come first, each group by its score."""
    ranked_by: str
    """That score: "worst", "rms" or "spread"."""

    _found: _engine.Comparison

    def __init__(self, found: _engine.Comparison, command: str) -> None:
        super().__init__(found, command)
        self.outcomes = [Outcome(each, command) for each in found.outcomes()]
        self.ranked_by = self.result.ranked_by

    def table(self) -> Table:
        """The columns of `comparison.csv`, with a row for each rank."""
        return _arrays.table(self._found.table()) | {
            "rank": np.arange(1, len(self) + 1),
            "limits_met": np.array([each.limits_met for each in self]),
        }

    def _inputs(self) -> list[Record]:
        return [each for outcome in self for each in outcome._inputs()]

    def __len__(self) -> int:
        return len(self.outcomes)

    def __iter__(self) -> Iterator[Outcome]:
        return iter(self.outcomes)

    def __getitem__(self, index: int) -> Outcome:
        return self.outcomes[index]

    def __repr__(self) -> str:
        return f"<whipz.Comparison: {', '.join(repr(each.name) for each in self)}>"


class Tradeoff(Result):
    """The best score against one limit from its tightest on, or one value from its least on.

    It comes from `tradeoff`.
    """

    limit: str
    """The key of the limit, or the name of the value, that is varied."""
    unit: str
    """Of `bounds`: SI, dB or degrees."""
    bounds: Real
    """The limit or the value at each point."""
    score_db: Real
    """The best objective at each, at the worst corner if there are tolerances; NaN if none is met."""
    points: list[Record]
    """Each with `limit`, `met`, `score_db`, `design` and `limits`, as in `result.json`."""

    _found: _engine.Tradeoff

    def __init__(self, found: _engine.Tradeoff, command: str) -> None:
        super().__init__(found, command)
        self.limit, self.unit, self.points = self.result.limit, self.result.unit, self.result.points
        self.bounds = np.array([point.limit for point in self.points], np.float64)
        self.score_db = np.array([point.score_db for point in self.points], np.float64)

    def table(self) -> Table:
        """The columns of `tradeoff.csv`: what is varied, the score and each free value.

        As a value moves, they end in the noise and each limit's margin.
        """
        met = np.array([point.met for point in self.points])
        return _arrays.table(self._found.table()) | {"limits_met": met}

    def __repr__(self) -> str:
        span = f"{self.bounds[0]:g} to {self.bounds[-1]:g} {self.unit}"
        return f"<whipz.Tradeoff {self.result.name!r}: {self.limit} from {span}>"
