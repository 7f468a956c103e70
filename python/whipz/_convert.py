"""Flight data from receiver voltage to field strength."""

import os
from collections.abc import Iterable, Mapping
from datetime import datetime
from typing import Any, Protocol, runtime_checkable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from . import _arrays, _engine, _scenario
from ._arrays import GivenTable, Real
from ._errors import InputError, warn
from ._ionosphere import StrPath, choices
from ._outcome import Outcome
from ._scenario import Overrides, Scenario, ScenarioLike


@runtime_checkable
class TableLike(Protocol):
    """Columns by heading: a dict of arrays, or a `pandas.DataFrame`."""

    def items(self) -> Iterable[tuple[Any, Any]]: ...


class Conversion(dict[str, NDArray[Any]]):
    """The converted columns, by heading. A field is NaN where there is none, and `flag` says why."""

    read: list[str]
    """For each file or table, the column and the unit that were taken for each quantity."""
    warnings: list[str]
    """What was assumed or flagged, and where the design leaves a theory."""


def _fixed(design: Outcome | ScenarioLike, set: Overrides) -> Scenario:
    if isinstance(design, Outcome) and not set:
        return Scenario(design._found.fixed(), None)
    return _scenario.read(design.to_scenario() if isinstance(design, Outcome) else design, set=set)


def _text(cell: object) -> str:
    if isinstance(cell, datetime):
        return cell.isoformat()
    return "" if cell is None else str(cell)


def _cells(heading: object, values: Any) -> Real | list[str]:
    """One column as floats, or else as text: a long count of nanoseconds then keeps its digits."""
    array = _arrays.with_masks(values)
    if array.ndim != 1 or _arrays.has_unit(values):
        raise InputError(f"the column `{heading}` must be plain values, in one dimension")
    if array.dtype.kind == "m":
        raise InputError(f"the column `{heading}` holds durations; give them as seconds")
    if array.dtype.kind == "f":
        return _arrays.reals(str(heading), array)
    if array.dtype.kind == "M":
        array = array.astype("datetime64[us]")
    return [_text(cell) for cell in array.tolist()]


def _named_index(table: Any) -> list[tuple[Any, Any]]:
    """Each level of a DataFrame's index that has a name, and is not a column too."""
    names = getattr(getattr(table, "index", None), "names", [])
    own = [name for name in names if name is not None and name not in table]
    return [(name, table.index.get_level_values(name)) for name in own]


def _as_table(given: object, name: str, tables: list[tuple[str, GivenTable]]) -> str | None:
    """A path or a figure as it is. A table is added to `tables`, under the name that is returned."""
    if given is None:
        return None
    if isinstance(given, (str, os.PathLike)):
        return os.fsdecode(given)
    if not isinstance(given, TableLike):
        hint = ', or a figure with its unit, such as "40 dB"' * (name == "gain")
        raise InputError(f"`{name}` must be a path, a DataFrame or a dict of arrays{hint}")
    items = [*_named_index(given), *given.items()]
    columns = [(_text(heading), _cells(heading, values)) for heading, values in items]
    if len({len(cells) for _, cells in columns}) > 1:
        lengths = ", ".join(f"`{heading}` {len(cells)}" for heading, cells in columns)
        raise InputError(f"the columns of `{name}` must be of one length, not {lengths}")
    tables.append((name, columns))
    return name


def convert(
    design: Outcome | ScenarioLike,
    data: StrPath | TableLike,
    *,
    trajectory: StrPath | TableLike | None = None,
    gain: StrPath | TableLike | None = None,
    launch: str | datetime | None = None,
    columns: Mapping[str, str | int] | None = None,
    units: Mapping[str, str] | None = None,
    out: StrPath | None = None,
    set: Overrides = None,
) -> Conversion:
    """The columns that `whipz convert` prints: a row and a field for each time and frequency.

    Each table is a file, or a DataFrame or a dict of arrays with a file's headings. A DataFrame's
    index is read if it has a name. For large arrays, `convert_arrays` is quicker.

    Args:
        design: An outcome, or a scenario with no free values.
        set: As for `optimize`.
        data: Altitude or time, with frequency and voltage or with a column for each channel.
        trajectory: Time and altitude.
        gain: From the amplifier's input to the recorded value: a figure such as "40 dB" or "100x",
            or a table against frequency.
        launch: Its clock time, if one table has clock times and the other seconds after launch.
        columns: The heading of a quantity that is not plain, as in {"voltage": "CH2"}.
        units: The unit of one, as in {"voltage": "uV"}.
        out: A folder for the spectrogram and its page.
    """
    fixed = _fixed(design, set)
    launch = launch.isoformat() if isinstance(launch, datetime) else launch
    headings, stated = choices(columns, units)
    tables: list[tuple[str, GivenTable]] = []
    given = {"data": data, "trajectory": trajectory, "gain": gain}
    files = {name: _as_table(table, name, tables) for name, table in given.items()}
    pairs = [("--trajectory", files["trajectory"]), ("--launch", launch), ("--gain", files["gain"])]
    for flag, chosen in [("--column", headings), ("--unit", stated)]:
        pairs += [(flag, "=".join(each)) for each in chosen]
    flags = [word for flag, value in pairs if value for word in (flag, value)]
    command = _scenario.command("convert", [fixed], 1, str(files["data"]), *flags, "--out", "DIR")
    request = {**files, "tables": tables, "launch": launch, "columns": headings, "units": stated}
    try:
        found, read, warnings = _engine.convert(fixed.engine, request, out, command)
    except InputError as error:
        if str(error.file) in dict(tables):
            error.file = None
        raise
    conversion = Conversion(_arrays.table(found))
    conversion.read, conversion.warnings = read, warnings
    warn(warnings)
    return conversion


def _one_of(**given: ArrayLike | None) -> tuple[str, Real]:
    stated = [(name, values) for name, values in given.items() if values is not None]
    if len(stated) != 1:
        raise InputError(f"give exactly one of {', '.join(f'`{name}`' for name in given)}")
    return stated[0][0], _arrays.reals(*stated[0])


def _pair(name: str, given: object, first: str, second: str) -> list[Real]:
    if not isinstance(given, (tuple, list)) or len(given) != 2:
        raise InputError(f"`{name}` must be a pair of arrays, ({first}, {second})")
    return [_arrays.vector(f"{name}: {part}", each) for part, each in zip((first, second), given)]


def _gain(given: Any) -> tuple[float | None, list[Real] | None]:
    """One figure in dB, and the table that stands in its place if there is one."""
    if isinstance(given, (tuple, list)) and len(given) == 2:
        return 0.0, _pair("gain_db", given, "frequency_hz", "dB")
    figure = _arrays.reals("gain_db", given)
    if figure.ndim:
        raise InputError("`gain_db` must be a number or a pair of arrays, (frequency_hz, dB)")
    return float(figure), None


def convert_arrays(
    design: Outcome | ScenarioLike,
    *,
    frequency_hz: ArrayLike,
    altitude_km: ArrayLike | None = None,
    time_s: ArrayLike | None = None,
    trajectory: tuple[ArrayLike, ArrayLike] | None = None,
    voltage_v: ArrayLike | None = None,
    voltage_v_rthz: ArrayLike | None = None,
    power_v2_per_hz: ArrayLike | None = None,
    gain_db: float | tuple[ArrayLike, ArrayLike] | None = None,
    set: Overrides = None,
) -> Conversion:
    """The field behind recorded values of any shape. NaN is a missing value.

    The arrays broadcast as NumPy's do: for a spectrogram of time × frequency, give `time_s=t[:, None]`.
    Each column of the result has that shape, and is named as by `convert`.

    Args:
        design: An outcome, or a scenario with no free values.
        set: As for `optimize`.
        frequency_hz: Of each value.
        altitude_km: Of each value; or else the next two.
        time_s: Of each value.
        trajectory: The pair (time_s, altitude_km).
        voltage_v: The values, as voltages; or else one of the next two.
        voltage_v_rthz: The values, as an amplitude spectral density.
        power_v2_per_hz: The values, as a power spectral density.
        gain_db: From the amplifier's input to the values: a figure, or the pair (frequency_hz, dB).
            The default is the scenario's own: its `amplifier.gain` and its `filter`.
    """
    level, values = _one_of(
        voltage_v=voltage_v, voltage_v_rthz=voltage_v_rthz, power_v2_per_hz=power_v2_per_hz
    )
    place, places = _one_of(altitude_km=altitude_km, time_s=time_s)
    if (time_s is None) != (trajectory is None):
        raise InputError("`time_s` and `trajectory` go together")
    given = {
        place: places,
        "frequency_hz": _arrays.reals("frequency_hz", frequency_hz),
        level: values,
    }
    shapes = ", ".join(f"`{name}` {array.shape}" for name, array in given.items())
    try:
        places, frequencies, values = np.broadcast_arrays(*given.values())
    except ValueError:
        raise InputError(f"the arrays' shapes do not fit together: {shapes}") from None
    if values.size == 0:
        raise InputError(f"there is nothing to convert, as an array is empty: {shapes}")

    fixes = None if trajectory is None else _pair("trajectory", trajectory, "time_s", "altitude_km")
    flat, gains = (None, None) if gain_db is None else _gain(gain_db)
    request = {
        "places": places.flatten() * (1.0 if fixes else 1e3),
        "frequencies": frequencies.flatten(),
        "values": values.flatten(),
        "level": level,
        "trajectory": fixes and [fixes[0], 1e3 * fixes[1]],
        "gain_db": flat,
        "gains": gains,
    }
    columns, read, warnings = _engine.convert_arrays(_fixed(design, set).engine, request)
    found = {name: each.reshape(values.shape) for name, each in _arrays.table(columns).items()}
    unit = "v_per_m" if level == "voltage_v" else "v_per_m_rthz"
    conversion = Conversion({place: places.copy(), "frequency_hz": frequencies.copy()})
    for name, key in [("field", "field"), ("field_low", "low"), ("field_high", "high")]:
        conversion[f"{name}_{unit}"] = found[key]
    conversion["flag"] = found["flag"]
    conversion.setdefault("altitude_km", found["altitude"] / 1e3)
    conversion.read, conversion.warnings = read, warnings
    warn(warnings)
    return conversion
