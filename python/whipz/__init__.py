"""Designs the receiver input network and the antenna of a sounding-rocket VLF instrument.

    outcome = whipz.optimize("scenario.yaml")  # or a dict of the same keys
    outcome.worst_db
    outcome.kc(altitude_km=[100, 200], frequency_hz=[3e3, 1e4, 6e4])

This is the engine of the `whipz` command, and gives the same numbers. They are SI unless a name says
dB, degrees or km. Nothing here is validated against flight data.
"""

from . import _engine
from ._convert import Conversion, convert, convert_arrays
from ._errors import FileError, InputError, InternalError, WhipzWarning
from ._fit import Fit, fit
from ._ionosphere import Ionosphere, ionospheres
from ._jobs import compare, evaluate, optimize, tradeoff
from ._outcome import Impedances, Outcome
from ._result import Record
from ._schema import schema
from ._several import Comparison, Tradeoff

__version__: str = _engine.VERSION

__all__ = [
    "Comparison",
    "Conversion",
    "FileError",
    "Fit",
    "Impedances",
    "InputError",
    "InternalError",
    "Ionosphere",
    "Outcome",
    "Record",
    "Tradeoff",
    "WhipzWarning",
    "__version__",
    "compare",
    "convert",
    "convert_arrays",
    "evaluate",
    "fit",
    "ionospheres",
    "optimize",
    "schema",
    "tradeoff",
]
