"""The jobs that design: from scenarios to results."""

import numbers
import os
from collections.abc import Iterable, Mapping, Sequence

from . import _engine, _scenario
from ._arrays import count
from ._errors import InputError, warn
from ._outcome import Outcome
from ._scenario import Overrides, ScenarioLike
from ._several import Comparison, Tradeoff


def optimize(scenario: ScenarioLike, *, set: Overrides = None, seed: int = 1) -> Outcome:
    """Searches every free value of a scenario; with none, it is `evaluate`.

    Limits that cannot be met are no error: the outcome is then the nearest design, `limits_met` is
    false, and a warning says so. Other threads run meanwhile, and Ctrl-C stops the search.

    Args:
        scenario: The path of a YAML file, or a dict of the same keys. Its values are numbers in SI
            or strings with units, and its paths start from the current folder.
        set: Values in place of the scenario's own, such as {"R3": "10 MΩ", "limits.max_mass": 0.5}.
            A name is that of a design value or a path of keys, and None removes the key.
        seed: For the search and the Monte Carlo. One seed gives one answer.

    Raises:
        InputError: With the message that the command would print.
    """
    seed, read = count("seed", seed), _scenario.read(scenario, set=set)
    found = _engine.optimize(read.engine, seed)
    outcome = Outcome(found, _scenario.command("optimize", [read], seed))
    warn(outcome._cautions())
    return outcome


def evaluate(scenario: ScenarioLike, *, set: Overrides = None, seed: int = 1) -> Outcome:
    """Scores a design that has no free values. The arguments are those of `optimize`."""
    seed, read = count("seed", seed), _scenario.read(scenario, set=set)
    found = _engine.evaluate(read.engine, seed)
    outcome = Outcome(found, _scenario.command("evaluate", [read], seed))
    warn(outcome._cautions())
    return outcome


def compare(
    scenarios: Iterable[ScenarioLike], *, set: Overrides = None, seed: int = 1
) -> Comparison:
    """Optimises or evaluates each scenario, and ranks them.

    Args:
        scenarios: Paths or dicts, as for `optimize`. A dict with no name is called by its number.
        set: As for `optimize`, in every scenario.
        seed: For the searches and the Monte Carlos.
    """
    if isinstance(scenarios, (str, os.PathLike, Mapping)):
        raise InputError("`compare` takes a list of scenarios")
    seed, read = count("seed", seed), []
    for number, scenario in enumerate(scenarios, 1):
        try:
            read.append(_scenario.read(scenario, f"scenario {number}", set))
        except InputError as error:
            if error.file is None:
                error.args = (f"scenario {number}: {error}",)
            raise
    found = _engine.compare([each.engine for each in read], seed)
    comparison = Comparison(found, _scenario.command("compare", read, seed))
    warn(f"{each.name}: {caution}" for each in comparison for caution in each._cautions())
    warn(comparison.warnings)
    return comparison


def tradeoff(
    scenario: ScenarioLike,
    limit: str | None = None,
    *,
    value: str | None = None,
    between: Sequence[float | str] | None = None,
    points: int = 9,
    set: Overrides = None,
    seed: int = 1,
) -> Tradeoff:
    """The best score as one limit is tightened and loosened, or as one value moves.

    Args:
        scenario: As for `optimize`.
        limit: A key of "limits", such as "max_mass".
        value: In place of `limit`: a value such as "length" or "R3", which is fixed at each point
            while the rest are optimised.
        between: The two ends of the curve, as numbers in SI or strings with units. By default, a
            quarter of the scenario's own limit and four times it; a free value's range; or half a
            fixed value and twice it.
        points: How many points, from 2 to 200.
        set: As for `optimize`.
        seed: For the searches.
    """
    name = limit if value is None else value
    if name is None or (limit is not None and value is not None):
        raise InputError("`tradeoff` takes either a `limit` or a `value`")
    seed, points = count("seed", seed), count("points", points)
    read = _scenario.read(scenario, set=set)
    ends, flags = None, ["--limit" if value is None else "--value", name]
    if between is not None:
        if isinstance(between, (str, numbers.Number)) or len(between) != 2:
            raise InputError('`between` takes two values, such as ("100 g", "1 kg")')
        ends = (str(between[0]), str(between[1]))
        flags += ["--from", ends[0], "--to", ends[1]]
    if points != 9:
        flags += ["--points", str(points)]
    found = _engine.tradeoff(read.engine, name, value is not None, ends, points, seed)
    curve = Tradeoff(found, _scenario.command("tradeoff", [read], seed, *flags))
    warn(curve.warnings)
    return curve
