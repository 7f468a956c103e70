"""A built front end from its bench readings."""

from collections.abc import Mapping, Sequence

from . import _engine, _scenario
from ._arrays import GivenTable, count
from ._convert import TableLike, _as_table
from ._errors import InputError, warn
from ._ionosphere import StrPath, choices
from ._outcome import Outcome
from ._result import Record, Result
from ._scenario import Overrides, ScenarioLike


class Fit(Result):
    """A front end as it was built. It comes from `fit`."""

    as_built: Outcome | None
    """The design with its fitted values, scored over the flight and ready for `convert`. It is None
    if no values near the tolerances explain the readings."""
    causes: list[str]
    """If there are none: the slips of which any one would account for the readings."""
    values: list[Record]
    """Each with `name`, `value`, `uncertainty` (at 95 %), `nominal`, `tolerance`, `unit`,
    `determined` and `outside_tolerance`."""
    inseparable: list[Record]
    """The `names` in each group of values that the readings cannot tell apart."""
    residual_db: float | None
    """The root mean square by which the gains differ from the best fit."""
    field_shift_db: list[float] | None
    """The least and the greatest change of a converted field, with `as_built` for the design."""

    def __init__(self, found: _engine.Fit, command: str) -> None:
        super().__init__(found, command)
        result, built = self.result, found.as_built()
        self.as_built = None if built is None else Outcome(built, command)
        self.causes, self.inseparable = result.causes, result.inseparable
        self.values, self.residual_db = result["values"], result.residual_db
        self.field_shift_db = result.field_shift_db

    def _cautions(self) -> list[str]:
        """The warnings, and what the command would say by its exit status."""
        if self.as_built is None:
            failure = "No values near the tolerances explain the readings"
            return [*self.warnings, ": ".join([failure, *self.causes[:1]]) + "."]
        outside = [each.name for each in self.values if each.outside_tolerance]
        flags = [f"{name} is outside its tolerance." for name in outside]
        return list(dict.fromkeys([*self.warnings, *flags, *self.as_built._cautions()]))

    def __repr__(self) -> str:
        verdict = "not explained" if self.as_built is None else "explained"
        return f"<whipz.Fit {self.result.name!r}: the readings are {verdict}>"


def fit(
    design: Outcome | ScenarioLike,
    readings: StrPath | TableLike | Sequence[StrPath | TableLike],
    *,
    dummy: str | Sequence[str] = (),
    gain_error_db: float | None = None,
    phase_error_deg: float | None = None,
    dummy_tolerance: float | str | None = None,
    columns: Mapping[str, str | int] | None = None,
    units: Mapping[str, str] | None = None,
    set: Overrides = None,
    seed: int = 1,
) -> Fit:
    """Fits the toleranced values of a receiver to the gain and phase of one that was built.

    Readings that cannot be explained are no error: `as_built` is then None, and a warning says so.

    Args:
        design: An outcome, or a scenario with no free values.
        readings: A file, a DataFrame or a dict of arrays, or a list of them. Each is an analyser's
            sweep, or has the columns of a report's `bench.csv`.
        dummy: For each of those that has no columns for its dummy, in their order: "22 pF",
            "1 MΩ", or "1 MΩ, 120 pF".
        gain_error_db: The standard deviation of a gain that was read; 0.02 by default.
        phase_error_deg: That of a phase; 0.2 by default.
        dummy_tolerance: Of the dummies' parts, as a share or in per cent; "2 %" by default.
        columns: The heading of a quantity that is not plain, as in {"gain": "CH2/CH1"}.
        units: The unit of one, as in {"dummy_c": "pF"}.
        set: As for `optimize`.
        seed: For the Monte Carlo.
    """
    read = _scenario.read(design.to_scenario() if isinstance(design, Outcome) else design, set=set)
    seed, chosen = count("seed", seed), choices(columns, units)
    accuracy = {
        "--gain-error": None if gain_error_db is None else f"{gain_error_db} dB",
        "--phase-error": None if phase_error_deg is None else f"{phase_error_deg} deg",
        "--dummy-tolerance": None if dummy_tolerance is None else str(dummy_tolerance),
    }
    dummies = [str(each) for each in dummy] if isinstance(dummy, (list, tuple)) else [str(dummy)]
    flags = [word for each in dummies for word in ("--dummy", each)]
    flags += [word for flag, value in accuracy.items() if value for word in (flag, value)]
    for flag, pairs in zip(["--column", "--unit"], chosen):
        flags += [word for pair in pairs for word in (flag, "=".join(pair))]
    tables: list[tuple[str, GivenTable]] = []
    if isinstance(readings, (list, tuple)):
        named = {f"readings[{index}]": each for index, each in enumerate(readings)}
    else:
        named = {"readings": readings}
    paths = [_as_table(each, name, tables) or "" for name, each in named.items()]
    files = [(path, dict(tables).get(path)) for path in paths]
    try:
        found = _engine.fit(read.engine, files, dummies, list(accuracy.values()), chosen, seed)
    except InputError as error:
        if str(error.file) in dict(tables):
            error.file = None
        raise
    result = Fit(found, _scenario.command("fit", [read], seed, *paths, *flags))
    warn(result._cautions())
    return result
