"""Call a function for ranges of policies: the result keeps their shape, and a bad row fails alone."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from itertools import compress
from typing import Any

import numpy as np

from pyactuarial.arrays import Flags, Floats, Ints
from pyactuarial.errors import ActuarialError, OutOfRangeError, UnreadableError
from pyactuarial.grouping import distinct
from pyactuarial.rowwise import by_row
from pyactuarial_addin.worksheet.cells import (
    Cell,
    CellError,
    Grid,
    flat,
    is_blank,
    number,
    plain_numbers,
    years_or_life,
)
from pyactuarial_addin.worksheet.declaration import Argument, Function
from pyactuarial_addin.worksheet.readers import REQUIRED, read_cell
from pyactuarial_addin.worksheet.results import check_size, listed, to_cells

#: Tables, tariffs, rates of interest and options are worked through one combination at a time.
MAX_COMBINATIONS = 20_000
#: A range with more different faults than these is the wrong range.
MAX_UNREADABLE = 20_000


@dataclass(frozen=True)
class _Range:
    """A per-policy argument. Each distinct cell is read once into `values`, and `codes` points there.

    Plain numbers are read all at once instead. They have the code 0, and `numbers` is NaN for every other cell.
    """

    argument: Argument
    values: list[Any]
    codes: Ints
    blank: Flags
    numbers: Floats


def evaluate_range(function: Function, fixed: dict[str, Any], grids: dict[str, Grid]) -> list[list[Cell]]:
    shape = _common_shape(grids)
    ranges = [_read(argument, grids[argument.name]) for argument in function.arguments if argument.name in grids]
    results = np.full(shape[0] * shape[1], "", dtype=object)
    todo = ~_blank_rows(ranges, shape).reshape(-1)
    codes = {one.argument.name: np.broadcast_to(one.codes, shape).reshape(-1) for one in ranges}
    arrays: dict[str, np.ndarray] = {}
    for one in ranges:
        name = one.argument.name
        errors = np.array([value if isinstance(value, CellError) else None for value in one.values], dtype=object)
        bad = todo & errors.astype(bool)[codes[name]]
        results[bad] = errors[codes[name][bad]]
        todo &= ~bad
        if one.argument.reader.vector:
            # A blank whose default is None reaches the function as NaN.
            numbers = [np.nan if isinstance(value, CellError) or value is None else value for value in one.values]
            read = np.where(one.codes, np.array(numbers, dtype=float)[one.codes], one.numbers)
            arrays[name] = np.broadcast_to(read, shape).reshape(-1)
    single = [one for one in ranges if not one.argument.reader.vector]
    for rows in _groups(np.flatnonzero(todo), {one.argument.name: codes[one.argument.name] for one in single}):
        values = {one.argument.name: one.values[codes[one.argument.name][rows[0]]] for one in single}
        done, failed = by_row(partial(_compute, function, fixed | values, arrays), rows)
        for batch, found in done:
            results[batch] = to_cells(np.broadcast_to(found, batch.shape))
        for row, error in failed.items():
            results[row] = CellError.of(error)
    return listed(results.reshape(shape))


def _compute(function: Function, fixed: dict[str, Any], arrays: dict[str, np.ndarray], rows: Ints) -> Any:
    return function.body(**fixed, **{name: array[rows] for name, array in arrays.items()})


def _common_shape(grids: dict[str, Grid]) -> tuple[int, int]:
    shapes = {name: (len(grid), len(grid[0])) for name, grid in grids.items()}
    try:
        rows, columns = np.broadcast_shapes(*shapes.values())
    except ValueError:
        sizes = ", ".join(f"{name} is {rows} by {columns}" for name, (rows, columns) in shapes.items())
        raise UnreadableError(f"The ranges do not match: {sizes}. Give them the same size.") from None
    check_size(rows, columns)
    return rows, columns


def _read(argument: Argument, grid: Grid) -> _Range:
    assert argument.reader.cell
    column = flat(grid)
    takes_numbers = argument.reader.vector and argument.reader.cell in (number, years_or_life)
    numbers = plain_numbers(column) if takes_numbers else np.full(len(column), np.nan)
    codes, left = np.zeros(len(column), np.intp), np.isnan(numbers)
    others = compress(column, left.tolist()) if left.any() else ()
    seen: dict[tuple[type, Cell], int] = {}  # by type too, or TRUE would pass for 1
    try:
        codes[left] = [seen.setdefault((type(cell), cell), len(seen) + 1) for cell in others]
    except TypeError:
        raise UnreadableError(f"{argument.name} must be a plain range, with one value in each cell.") from None
    if not argument.reader.vector:
        _check_combinations(len(seen), [argument.name])
    values: list[Any] = [None]
    faults, default = 0, REQUIRED if argument.reader.gapless and len(column) > 1 else argument.blank
    for _, cell in seen:
        try:
            values.append(read_cell(argument.reader.cell, cell, argument.name, default))
        except ActuarialError as error:
            values.append(CellError.of(error))
            if (faults := faults + 1) > MAX_UNREADABLE:
                raise UnreadableError(
                    f"Over {MAX_UNREADABLE:,} cells of {argument.name} cannot be read. Is it the right range? {error}"
                ) from None
    blank = np.array([False, *(is_blank(cell) for _, cell in seen)])
    placed = codes.reshape(len(grid), -1)
    return _Range(argument, values, placed, blank[placed], numbers.reshape(placed.shape))


def _blank_rows(ranges: list[_Range], shape: tuple[int, int]) -> Flags:
    """Where all ranges of one shape are blank: an empty row of a list, or an empty heading of a grid.

    Beside a range that has a cell for every result, a smaller one is no heading, and its blanks take the default.
    """
    by_shape: dict[tuple[int, ...], Flags] = {}
    for one in ranges:
        if one.blank.size > 1:
            by_shape[one.blank.shape] = by_shape.get(one.blank.shape, True) & one.blank
    if shape in by_shape:
        return by_shape[shape]
    blank = np.zeros(shape, dtype=bool)
    for flags in by_shape.values():
        blank |= flags
    return blank


def _check_combinations(count: int, names: Iterable[str]) -> None:
    if count > MAX_COMBINATIONS:
        raise OutOfRangeError(
            f"There are {count:,} different values of {' with '.join(names)}. The limit for one formula is "
            f"{MAX_COMBINATIONS:,}. Check that the right cells are named, or split the range."
        )


def _groups(rows: Ints, codes: dict[str, Ints]) -> list[Ints]:
    """Split the rows so that each of `codes` is constant within a part."""
    if not len(rows):
        return []
    if not codes:
        return [rows]
    sample, kinds = distinct([column[rows].astype(float) for column in codes.values()])
    _check_combinations(len(sample), codes)
    order = np.argsort(kinds, kind="stable")
    return np.split(rows[order], np.flatnonzero(np.diff(kinds[order])) + 1)
