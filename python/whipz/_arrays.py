"""Arrays on their way to the engine, and tables on their way back."""

import numbers
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ._errors import InputError

Real = NDArray[np.float64]
Complex = NDArray[np.complex128]
Table = dict[str, NDArray[Any]]
Columns = list[tuple[str, Real, list[str] | None]]
GivenTable = list[tuple[str, Real | list[str]]]


def has_unit(values: object) -> bool:
    """Whether it is a quantity of astropy or pint, whose unit NumPy would drop."""
    return hasattr(values, "to_value") or hasattr(values, "magnitude")


def with_masks(values: Any) -> NDArray[Any]:
    """As an array. NumPy alone drops the masks of the arrays in a list, and shows what lay under them."""
    nested = (list, tuple, np.ma.MaskedArray)
    if isinstance(values, (list, tuple)) and any(isinstance(each, nested) for each in values):
        return np.ma.stack([with_masks(each) for each in values])
    return np.asanyarray(values)


def reals(name: str, values: ArrayLike) -> Real:
    """A copy as floats in C order, of any shape. What is masked or None becomes NaN."""
    if has_unit(values):
        raise InputError(f"`{name}` carries a unit; give plain numbers in the unit of that name")
    try:
        array = with_masks(values)
        if array.dtype.kind not in "iufO":
            raise TypeError(f"it holds {array.dtype.name}")
        floats = np.array(array, dtype=np.float64, order="C")
    except (TypeError, ValueError, OverflowError) as cause:
        raise InputError(f"`{name}` must be an array of real numbers: {cause}") from None
    if isinstance(array, np.ma.MaskedArray):
        floats[np.ma.getmaskarray(array)] = np.nan
    return floats


def vector(name: str, values: ArrayLike) -> Real:
    """One number or a row of them, as one dimension."""
    array = reals(name, values)
    if array.ndim > 1:
        raise InputError(f"`{name}` must have one dimension, not the shape {array.shape}")
    return array.reshape(-1)


def axis(name: str, values: ArrayLike) -> Real:
    """A vector of at least one number, with none missing."""
    array = vector(name, values)
    if array.size == 0:
        raise InputError(f"`{name}` is empty; give at least one value")
    for index in np.flatnonzero(~np.isfinite(array))[:1]:
        raise InputError(f"`{name}` is {array[index]} at index {index}; give finite numbers")
    return array


def count(name: str, value: object) -> int:
    """A whole number that is not negative."""
    if not isinstance(value, numbers.Integral) or not 0 <= int(value) < 2**64:
        raise InputError(f"`{name}` must be a whole number from 0 to 2**64 - 1, not {value!r}")
    return int(value)


def table(columns: Columns) -> Table:
    """The engine's columns by heading. A repeated heading is numbered, as pandas does."""
    found: Table = {}
    for heading, values, words in columns:
        name, repeats = heading, 0
        while name in found:
            repeats += 1
            name = f"{heading}.{repeats}"
        found[name] = values if words is None else np.array(words, object)[values.astype(np.intp)]
    return found
