"""Group many rows into their few kinds, so that each kind is worked out once."""

from collections.abc import Sequence
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pyactuarial.arrays import Floats, Ints

#: A whole number for each value of a column, the lowest of them, and their span.
_Digit: TypeAlias = tuple[NDArray[Any], int, int]
_CHUNK = 16_384


def distinct(columns: Sequence[Floats | Ints]) -> tuple[Ints, Ints]:
    """Find the distinct rows. Returns the index of one row of each kind, and for every row its kind."""
    count = len(columns[0])
    if count <= 1:
        return np.arange(count), np.arange(count)
    digits: list[_Digit] = []
    size = 1
    for column in columns:
        codes, first, kinds = _codes(column)
        if kinds > 1:
            digits.append((codes, first, kinds))
            size *= kinds
        if size > max(count, min(32 * count, 1 << 22)):  # a table of all keys would cost more than sorting
            values, codes = np.unique(_number(digits, count), return_inverse=True)
            digits, size = [(codes, 0, len(values))], len(values)
    key = _number(digits, count).astype(np.intp, copy=False)
    sample = np.full(size, -1)
    for part in chunks(count):
        sample[key[part]] = np.arange(part.start, part.stop)
    (present,) = (sample >= 0).nonzero()
    rows, sample[present] = sample[present], np.arange(len(present))
    return rows, sample.take(key, out=key, mode="wrap")


def worth_grouping(columns: Sequence[Floats | Ints]) -> bool:
    """Whether the rows are few, or seem to be three or more to a kind.

    Among s rows that are drawn from k kinds, about s^2 / 2k are like an earlier one.
    """
    count = len(columns[0])
    if count <= _CHUNK:
        return True
    rows = np.random.default_rng(0).choice(count, int(6 * count**0.5), replace=False, shuffle=False)
    repeats = len(rows) - len(distinct([column[rows] for column in columns])[0])
    return 2 * repeats * count >= 3 * len(rows) ** 2


def in_order(groups: Ints) -> Ints:
    """The place of each row, once they stand in the order of their `groups`, from 0 up."""
    rows = np.argsort(groups.astype(np.min_scalar_type(groups.max(initial=0))), kind="stable")  # fastest in 16 bits
    places = np.empty_like(rows)
    for part in chunks(len(rows)):
        places[rows[part]] = np.arange(part.start, part.stop)
    return places


def chunks(count: int) -> list[slice]:
    """Runs of rows that fit the processor's cache. Several steps on each in turn cost little more than one."""
    return [slice(start, min(start + _CHUNK, count)) for start in range(0, count, _CHUNK)]


def as_slice(rows: Ints) -> Ints | slice:
    """Rising `rows` as a slice if they have no gap, which is quicker to index with."""
    return slice(rows[0], rows[-1] + 1) if len(rows) and rows[-1] - rows[0] == len(rows) - 1 else rows


def sum_by(kinds: Ints, values: Floats | None, size: int) -> Floats:
    """The sum of `values` for each of `size` kinds, or without values the count."""
    return np.bincount(kinds, values, size).astype(np.float64, copy=False)


def _number(digits: list[_Digit], count: int) -> NDArray[np.int64]:
    """For each row, the number that its digits spell. It may need 64 bits on any machine."""
    if not digits:
        return np.zeros(count, dtype=np.int64)
    key, (leading, lowest, _) = np.empty(count, dtype=np.int64), digits[0]
    for part in chunks(count):
        some = np.subtract(leading[part], lowest, out=key[part], dtype=np.int64)
        for codes, first, kinds in digits[1:]:
            some *= kinds
            some += codes[part]
            if first:
                some -= first
    return key


def _codes(column: Floats | Ints) -> _Digit:
    """Small whole numbers need no sorting."""
    low, high = column.min(), column.max()
    if low == high:
        return column, 0, 1
    if column.dtype.kind == "i" and int(high) - int(low) < len(column):
        return column, int(low), int(high) - int(low) + 1
    if float(high) - float(low) < 256 and abs(low) < 1e9 and not np.count_nonzero(np.floor(column) != column):
        return column.astype(np.intp), int(low), int(high) - int(low) + 1
    values, codes = np.unique(column, return_inverse=True)
    return codes, 0, len(values)
