"""Look-ups over integer columns: a table where keys are dense, a sort where they are not.

Either way the memory follows the number of rows, never the size of a value.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from math import prod
from typing import Any

import numpy as np

Ints = np.ndarray[Any, np.dtype[Any]]
Floats = np.ndarray[Any, np.dtype[np.float64]]
Bools = np.ndarray[Any, np.dtype[np.bool_]]

_SLICE_ROWS = 1 << 16
_SMALL_TABLE = 1 << 16
_GOLDEN_RATIO = 0.6180339887498949
_LARGEST_LOOKUP_TABLE = 1 << 27


def slices(rows: int, size: int | None = None) -> Iterator[slice]:
    """Cut rows into parts whose temporary arrays stay in cache."""
    size = min(size or _SLICE_ROWS, _SLICE_ROWS)
    return (slice(start, min(start + size, rows)) for start in range(0, rows, size))


def narrow(values: Ints) -> Ints:
    """The same values in the smallest unsigned type that holds them."""
    return values.astype(np.min_scalar_type(int(values.max(initial=0))), copy=False)


def without(values: Ints, is_dropped: Bools) -> Ints:
    """Leave out some values. Where many short runs are left, this is quicker than a mask."""
    return values.take((~is_dropped).nonzero()[0], mode="clip")


def distinct(values: Ints) -> Ints:
    """Sort values and drop repeats. `np.unique` would spend too long on its imports."""
    ordered = np.sort(values)
    keep = np.ones(len(ordered), bool)
    keep[1:] = ordered[1:] != ordered[:-1]
    return ordered[keep]


def scattered(size: int) -> Floats:
    """Give numbers from 0 to 1 in steps of the golden ratio, which match no period of a table."""
    return (np.arange(size) * _GOLDEN_RATIO % 1).astype(np.float64, copy=False)


def sample_of(rows: int, size: int) -> Ints:
    """Pick about `size` rows in order, or all if there are no more."""
    return np.arange(rows) if rows <= size else distinct((scattered(size) * rows).astype(np.intp))


def repeats(keys: Ints) -> tuple[Ints, Ints]:
    """The rows whose key stands earlier too, and for each the row where it first stands."""
    if len(keys) > _SLICE_ROWS and keys.dtype.kind in "iu":
        low = keys.min()
        if (width := int(keys.max()) - int(low) + 1) <= 4 * len(keys):
            return _dense_repeats(keys - low, width)
    ordered = np.sort(keys)
    repeated = ordered[1:][ordered[1:] == ordered[:-1]]
    rows = np.flatnonzero(np.isin(keys, repeated)) if len(repeated) else np.zeros(0, np.intp)
    rows = rows[np.argsort(keys[rows], kind="stable")]
    is_first = np.ones(len(rows), bool)
    is_first[1:] = keys[rows[1:]] != keys[rows[:-1]]
    first = rows[is_first][np.cumsum(is_first) - 1]
    order = np.argsort(rows[~is_first])
    return rows[~is_first][order], first[~is_first][order]


def _dense_repeats(keys: Ints, width: int) -> tuple[Ints, Ints]:
    table = np.empty(width, np.min_scalar_type(len(keys)))
    # Written backwards, so that the first row of each key stays.
    for part in reversed(list(slices(len(keys)))):
        table[keys[part][::-1].astype(np.intp)] = np.arange(part.start, part.stop)[::-1]
    later, first = [], []
    for part in slices(len(keys)):
        firsts = table.take(keys[part].astype(np.intp))
        again = np.flatnonzero(firsts != np.arange(part.start, part.stop))
        later.append(again + part.start)
        first.append(firsts[again])
    return np.concatenate(later), np.concatenate(first).astype(np.intp)


def _search(ordered: Ints, keys: Ints) -> tuple[Ints, Bools]:
    if not len(ordered):
        return np.zeros(len(keys), np.intp), np.zeros(len(keys), bool)
    at = np.searchsorted(ordered, keys).clip(max=len(ordered) - 1)
    return at, ordered[at] == keys


class LabelIndex:
    """Finds the first row that holds a label."""

    def __init__(self, labels: Ints) -> None:
        self._count = len(labels)
        self._low = int(labels.min()) if self._count else 1
        self.highest = int(labels.max(initial=0))
        self._row_type = np.int32 if self._count < 2**31 else np.int64
        self._table: Ints | None = None
        self._ordered: Ints | None = None
        width = self.highest - self._low + 1
        self.unique = width == self._count and bool((labels[1:] > labels[:-1]).all())
        if self.unique:
            return  # The labels count up without a gap, so a subtraction finds the row.
        if width <= 4 * self._count + _SMALL_TABLE:
            self._table = np.full(width, -1, self._row_type)
            # Written backwards, so that the first row of a repeated label stays.
            self._table[labels[::-1] - self._low] = np.arange(self._count, dtype=np.int64)[::-1]
            self.unique = np.count_nonzero(self._table >= 0) == self._count
        else:
            self._table = np.argsort(labels, kind="stable").astype(self._row_type)
            self._ordered = labels[self._table].astype(np.uint64)
            self.unique = bool((self._ordered[1:] != self._ordered[:-1]).all())

    def find(self, labels: Ints) -> Ints:
        """The row of each label, or -1."""
        rows = np.full(len(labels), -1, self._row_type)
        for part in slices(len(labels)):
            wanted = labels[part]
            inside = (wanted >= self._low) & (wanted <= self.highest)
            if inside.all():
                rows[part] = self._find_inside(wanted)
            elif inside.any():
                rows[part][inside] = self._find_inside(wanted[inside])
        return rows

    def is_first(self, labels: Ints) -> Bools:
        """For the labels that were indexed, whether each row is the first to hold its own."""
        if self.unique:
            return np.ones(len(labels), bool)
        is_first: Bools = self.find(labels) == np.arange(len(labels))
        return is_first

    def row_of(self, label: int) -> int:
        """Find the first row that holds one label, or -1."""
        return int(self.find(np.array([label], np.uint64))[0])

    def one_by_one(self) -> Callable[[int], int]:
        """Make a `row_of` that takes any integer and is fast enough for millions of calls."""
        low, high = self._low, self.highest
        if self._table is None:
            return lambda label: label - low if low <= label <= high else -1
        rows = self._table.data
        if self._ordered is None:
            return lambda label: rows[label - low] if low <= label <= high else -1
        ordered = self._ordered.data

        def search(label: int) -> int:
            at = bisect_left(ordered, label)
            return rows[at] if label <= high and ordered[at] == label else -1

        return search

    def _find_inside(self, labels: Ints) -> Ints:
        if self._table is None:
            return labels - self._low
        if self._ordered is None:
            return self._table.take((labels - self._low).astype(np.intp))
        at, found = _search(self._ordered, labels.astype(np.uint64))
        return np.where(found, self._table[at], -1)


class _SortedKeys:
    """Stands in for a table of bools that would be too large."""

    def __init__(self, ordered: Sequence[int]) -> None:
        self._ordered = ordered

    def __getitem__(self, key: int) -> bool:
        at = bisect_left(self._ordered, key)
        return at < len(self._ordered) and self._ordered[at] == key


class TupleSet:
    """A set of rows such as (robot, tail, head). Every value must be below its column's size."""

    def __init__(self, columns: Sequence[Ints], sizes: Sequence[int]) -> None:
        self._columns, self._sizes = columns, tuple(sizes)
        self._space = prod(sizes)
        rows = len(columns[0])
        self._table: Bools | None = None
        if self._space <= 16 * rows + _SMALL_TABLE:
            self._table = np.zeros(self._space, bool)
            for part in slices(rows):
                self._table[self.pack([column[part] for column in columns]).astype(np.intp)] = True
            self.size = int(np.count_nonzero(self._table))
        else:
            self._ordered = distinct(self.pack(columns))
            self.size = len(self._ordered)

    def pack(self, columns: Sequence[Ints]) -> Ints:
        """Make one key of each row, with the columns as its digits."""
        if self._space >= 2**63:
            # Too wide for one integer; big-endian bytes sort the same way.
            wide = np.stack([column.astype(np.uint64) for column in columns], 1).astype(">u8")
            return wide.view(f"S{8 * len(columns)}").ravel()
        key_type = np.uint32 if self._space < 2**32 else np.int64
        keys: Ints = columns[0].astype(key_type)
        for column, size in zip(columns[1:], self._sizes[1:], strict=True):
            keys *= size
            keys += column.astype(key_type, copy=False)
        return keys

    def table(self) -> Bools | None:
        """The set as an array with an axis a column, if it is dense enough to be kept so."""
        return None if self._table is None else self._table.reshape(self._sizes)

    def contains(self, *columns: Ints) -> Bools:
        found = np.empty(len(columns[0]), bool)
        for part in slices(len(found)):
            keys = self.pack([column[part] for column in columns])
            if self._table is None:
                found[part] = _search(self._ordered, keys)[1]
            else:
                found[part] = self._table.take(keys)
        return found

    def one_by_one(self) -> Any:
        """Make a look-up that says whether a key, as `pack` makes it, is in the set."""
        if self._table is not None:
            return self._table.data
        if self._space <= _LARGEST_LOOKUP_TABLE:
            table = np.zeros(self._space, bool)
            table[self._ordered] = True
            return table.data
        if self._space < 2**63:
            return _SortedKeys(self._ordered.data)
        keys = self._columns[0].astype(object)
        for column, size in zip(self._columns[1:], self._sizes[1:], strict=True):
            keys = keys * size + column.astype(object)
        return _SortedKeys(sorted(keys))

    def repeats(self) -> tuple[Ints, Ints]:
        """Find the rows that repeat an earlier one, and for each that earlier row."""
        if self.size == len(self._columns[0]):
            return np.zeros(0, np.intp), np.zeros(0, np.intp)
        return repeats(self.pack(self._columns))

    def pairs(self, first: int, second: int) -> tuple[Ints, Ints]:
        """The distinct pairs that two of the columns hold, in order."""
        sizes = self._sizes[first], self._sizes[second]
        if self._table is not None:
            table: Any = self._table.reshape(self._sizes)
            # Axis by axis from the outside, each step is a pass over contiguous memory.
            for axis in range(len(self._sizes)):
                if axis not in (first, second):
                    table = table.any(axis=axis, keepdims=True)
            keys = np.flatnonzero(table)
        elif len(self._sizes) == 2:
            keys = self._ordered.astype(np.int64)
        else:
            return TupleSet((self._columns[first], self._columns[second]), sizes).pairs(0, 1)
        return keys // sizes[1], keys % sizes[1]


def by_kind(rows: Ints, kinds: Ints) -> Iterator[Ints]:
    """Split rows by a small number or a flag that each has."""
    return (rows[kinds == kind] for kind in np.flatnonzero(np.bincount(kinds.astype(np.intp))))
