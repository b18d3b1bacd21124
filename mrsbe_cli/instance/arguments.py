"""Turns a caller's arrays into columns, or says which value does not fit."""

from collections.abc import Iterable, Mapping, Sequence
from numbers import Real
from typing import Any

import numpy as np

from mrsbe_cli.arrays import Floats, Ints, narrow
from mrsbe_cli.errors import BuildError

NO_MOVE = -1


def by_label(value: Any, name: str) -> Any:
    """Put a dict, a pandas Series or a DataFrame in the order of its labels 0, 1, ..."""
    if isinstance(value, Mapping):
        if absent := [label for label in range(len(value)) if label not in value]:
            keys = f"the keys 0 to {len(value) - 1}"
            raise BuildError(f"{name} is a dict, so it needs {keys}; it lacks {absent[0]}", name)
        return [value[label] for label in range(len(value))]
    if hasattr(value, "iloc"):
        return value.iloc[_label_order(value.index, name)]
    return in_order(value, name)


def matrix_by_label(value: Any, name: str) -> Any:
    """Put both the rows and the columns of a matrix in the order of their labels."""
    value = by_label(value, name)
    if hasattr(value, "columns") and hasattr(value, "iloc"):
        return value.iloc[:, _label_order(value.columns, name)]
    return [by_label(row, name) for row in value] if isinstance(value, list) else value


def _label_order(index: Any, name: str) -> list[int]:
    """Sort the places of an index by label. Names, repeats or rising numbers stay in order."""
    labels = [int(label) if str(label).isdecimal() else label for label in index]
    places = list(range(len(labels)))
    if set(labels) == set(places):
        return sorted(places, key=labels.__getitem__)
    are_numbers = all(isinstance(label, Real) for label in labels)
    if are_numbers and len(set(labels)) == len(labels) and labels != sorted(labels):
        why = f"has been reordered, and its index is not the labels 0 to {len(labels) - 1}"
        raise BuildError(f"{name} {why}; pass `.to_numpy()` to go by position", name)
    return places


def in_order(value: Any, name: str) -> Any:
    """Refuse a collection that has no order."""
    if isinstance(value, set | frozenset):
        raise BuildError(f"{name} is a set, which has no order; pass a list", name)
    return value


def are_aligned(columns: Iterable[Any]) -> bool:
    """Whether no two pandas columns have the same index in different orders."""
    indexes = [column.index for column in columns if hasattr(column, "iloc")]
    return all(index.equals(indexes[0]) or set(index) != set(indexes[0]) for index in indexes[1:])


def by_column_names(value: Any, names: Sequence[str]) -> Any:
    """Pick a table's columns in the order of their names, if it has those."""
    field_names = getattr(getattr(value, "dtype", None), "names", None)
    if field_names and set(field_names) >= set(names):
        return np.ma.column_stack([value[name] for name in names])
    has_names = set(map(str, getattr(value, "columns", ()))) >= set(names)
    return value[list(names)] if has_names else value


def members(value: Any, name: str) -> Any:
    """The items of a collection whose order does not matter. A dict's values must not either."""
    if isinstance(value, Mapping):
        if not all(item is None or np.array_equal(item, True) for item in value.values()):
            raise BuildError(f"{name} is a dict whose values would be lost; pass a list", name)
        return list(value)
    return value


def _unmasked(value: Any, name: str, masked_means: int | None) -> Any:
    """Fill in masked entries, or refuse them. NumPy would use the values under the mask."""
    parts = value if isinstance(value, list) else [value]
    if not any(hasattr(part, "mask") and isinstance(part, np.ndarray) for part in parts):
        return value
    array = np.ma.array(value)
    is_masked = np.ma.getmaskarray(array)
    if not is_masked.any():
        return array.data
    if masked_means is None:
        at = ", ".join(map(str, np.unravel_index(is_masked.argmax(), is_masked.shape)))
        raise BuildError(f"{name}[{at}] is masked, but needs a value", name)
    filled = array.data.astype(object if array.dtype.kind == "u" else array.dtype)
    filled[is_masked] = masked_means
    return filled


def _array(
    value: Any,
    name: str,
    shape: tuple[int | None, ...],
    wanted: str,
    masked_means: int | None = None,
) -> Ints:
    """Convert to an array of numbers. None in `shape` stands for any length."""
    try:
        if isinstance(value, str | bytes | Mapping):
            raise TypeError
        if not hasattr(value, "__array__"):
            value = list(value)
        array = np.asarray(value := _unmasked(value, name, masked_means))
        if isinstance(value, list) and array.dtype.kind == "f" and (abs(array) >= 2**53).any():
            array = np.array(value, object)  # As floats, large integers would lose digits.
    except BuildError:
        raise
    except (TypeError, ValueError):
        raise BuildError(f"{name} must be {wanted}", name) from None
    if array.shape == (0,) and shape[0] is None:
        array = array.reshape(0, *(size or 0 for size in shape[1:]))
    is_fit = len(shape) == array.ndim and all(
        size in (None, found) for size, found in zip(shape, array.shape, strict=True)
    )
    if not is_fit:
        raise BuildError(f"{name} must be {wanted}, but has the shape {array.shape}", name)
    is_numeric = array.dtype.kind in "iuf" or (
        array.dtype == object and all(isinstance(item, Real) for item in array.flat)
    )
    if not is_numeric:
        raise BuildError(f"{name} must hold numbers, not values of type {array.dtype}", name)
    return array


def _refuse_any(is_bad: Ints, array: Ints, name: str, why: str) -> None:
    if is_bad.any():
        at = np.unravel_index(is_bad.argmax(), is_bad.shape)
        raise BuildError(f"{name}[{', '.join(map(str, at))}] is {array[at]}, {why}", name, "syntax")


def finite(value: Any, name: str, shape: tuple[int | None, ...], wanted: str) -> Floats:
    try:
        array = _array(value, name, shape, wanted).astype(np.float64)
    except OverflowError:
        raise BuildError(f"{name} holds a number too large for a float", name, "syntax") from None
    _refuse_any(~np.isfinite(array), array, name, "which is not a finite number")
    return array


def whole(
    value: Any, name: str, shape: tuple[int | None, ...], wanted: str, least: int = 0
) -> Ints:
    """Convert to an array of whole numbers. Where NO_MOVE is allowed, a masked entry is one."""
    array = _array(value, name, shape, wanted, NO_MOVE if least == NO_MOVE else None)
    if array.dtype.kind not in "iu":
        with np.errstate(invalid="ignore"):
            _refuse_any(array % 1 != 0, array, name, "which is not a whole number")
        largest = 2**64 if array.dtype == object else np.float64(2**64)
        _refuse_any(array >= largest, array, name, "which does not fit in 64 bits")
    why = "which is negative" + (f"; only {NO_MOVE} stands for no move" if least else "")
    _refuse_any(array < least, array, name, why)
    return array


def column(values: Ints) -> Ints:
    """Copy values that have passed `whole` into the narrowest type that holds them."""
    return narrow(values.astype(np.uint64))
