"""Turns a caller's arrays into columns, or says which value does not fit."""

from numbers import Real
from typing import Any

import numpy as np

from mrsbe_cli.arrays import Floats, Ints, narrow
from mrsbe_cli.errors import BuildError

NO_MOVE = -1


def _array(value: Any, name: str, shape: tuple[int | None, ...], wanted: str) -> Ints:
    """None in `shape` stands for any length."""
    try:
        if not hasattr(value, "__array__"):
            value = list(value)
        array = np.asarray(value)
        if isinstance(value, list) and array.dtype.kind == "f" and (abs(array) >= 2**53).any():
            array = np.array(value, object)  # As floats, large integers would lose digits.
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
    """The array as given, once each value is known to be whole and in range."""
    array = _array(value, name, shape, wanted)
    if array.dtype.kind not in "iu":
        with np.errstate(invalid="ignore"):
            _refuse_any(array % 1 != 0, array, name, "which is not a whole number")
        largest = 2**64 if array.dtype == object else np.float64(2**64)
        _refuse_any(array >= largest, array, name, "which does not fit in 64 bits")
    why = "which is negative" + (f"; only {NO_MOVE} stands for no move" if least else "")
    _refuse_any(array < least, array, name, why)
    return array


def column(values: Ints) -> Ints:
    """A copy of values that passed `whole`, none of them negative."""
    return narrow(values.astype(np.uint64))
