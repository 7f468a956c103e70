"""Flight data from receiver voltage to field strength."""

from . import _arrays, _engine, _scenario
from ._errors import warn
from ._ionosphere import StrPath
from ._outcome import Outcome
from ._scenario import ScenarioLike


def convert(design: Outcome | ScenarioLike, data: StrPath) -> _arrays.Table:
    """The columns that `whipz convert` prints for the file `data`.

    Args:
        design: An outcome, or a scenario with no free values.
        data: A table of altitude, frequency and voltage.
    """
    fixed = design._found.fixed() if isinstance(design, Outcome) else _scenario.read(design).engine
    columns, warnings = _engine.convert(fixed, data)
    warn(warnings)
    return _arrays.table(columns)
