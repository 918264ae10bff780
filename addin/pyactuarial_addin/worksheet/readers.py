"""The kinds of argument: what each makes of a cell or a range."""

import datetime as dt
import re
from collections.abc import Callable, Collection
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.arrays import Floats
from pyactuarial.dates import Days
from pyactuarial.errors import ActuarialError, UnreadableError
from pyactuarial.parsing import parse_option
from pyactuarial_addin.worksheet import cells
from pyactuarial_addin.worksheet.cells import Cell, Grid

REQUIRED: Any = object()
#: What a range of cells can arrive as.
RANGES = (list, tuple, np.ndarray)


@dataclass(frozen=True)
class Reader:
    """How an argument is read.

    With `cell` alone it is per policy: a range gives a result for each of its cells. The function then gets all
    policies at once in an array if `vector` is set, and is otherwise called once for each distinct value.
    With `block` alone the range is one value. With both, `is_block` tells which is meant.
    `blank` is what a blank means to an argument that has no default. A `raw` argument is not read at all, so that
    the function sees even blanks and errors. In a range of a `gapless` one, a blank fails in spite of a default.
    """

    cell: Callable[[Cell, str], Any] | None = None
    block: Callable[[Grid, str], Any] | None = None
    is_block: Callable[[Grid], bool] = lambda grid: True
    vector: bool = False
    blank: Any = REQUIRED
    raw: bool = False
    gapless: bool = False


def choice(options: Collection[str]) -> Reader:
    """One of several words."""
    return Reader(lambda cell, name: parse_option(cells.text(cell, name), name, options))


def read_cell(read: Callable[[Cell, str], Any], cell: Cell, name: str, blank: Any = REQUIRED) -> Any:
    """Read one cell, passing on an error in it. A blank gives `blank`, or fails if there is none."""
    if isinstance(cell, cells.CellError):
        raise cell.exception(name)
    if not cells.is_blank(cell):
        return _naming(read, cell, name)
    if blank is REQUIRED:
        raise UnreadableError(f"{name} is blank. Fill it in.")
    return blank


def _naming(read: Callable[[Any, str], Any], given: Any, name: str) -> Any:
    """Read an argument, and name it in an error that does not: a formula may hold several tables or tariffs."""
    try:
        return read(given, name)
    except ActuarialError as error:
        if name not in str(error):
            error.args = (f"{name}: {error}",)
        raise


def as_grid(rows: Any, name: str) -> Grid:
    """A list of rows as it is, a flat list as a column, and a single cell as one row."""
    if isinstance(rows, np.ndarray):
        rows = rows.tolist()
    if not isinstance(rows, list | tuple):
        return [[rows]]
    kinds = set(map(type, rows))
    if not kinds & {list, tuple}:
        return [[cell] for cell in rows] or [[None]]
    if not kinds <= {list, tuple} or len(set(map(len, rows))) > 1:
        raise UnreadableError(f"The rows of {name} differ in length. Give a rectangular range.")
    return rows if rows[0] else [[None]]


def is_one_value(reader: Reader, grid: Grid) -> bool:
    """Whether a range is read as a whole, and not cell by cell."""
    return bool(reader.block and (not reader.cell or (len(grid) * len(grid[0]) > 1 and reader.is_block(grid))))


def read_value(reader: Reader, cell: Any, name: str, blank: Any = REQUIRED) -> Any:
    """Read a cell or a range as one value."""
    if reader.cell and not isinstance(cell, RANGES):
        return read_cell(reader.cell, cell, name, blank)
    grid = as_grid(cell, name)
    if reader.block and is_one_value(reader, grid):
        grid = cells.trimmed(grid) or [[None]]
        first = grid[0][0]
        if len(grid) * len(grid[0]) > 1 or not (first is None or isinstance(first, cells.CellError)):
            return _naming(reader.block, grid, name)
    elif len(grid) * len(grid[0]) > 1:
        raise UnreadableError(f"{name} must be a single cell here, because the result is for one policy.")
    return read_cell(reader.cell or cells.text, grid[0][0], name, blank)


def series(grid: Grid, name: str) -> list[Cell]:
    """The cells of one row or one column, without the blanks at its end."""
    if len(grid) > 1 and len(grid[0]) > 1:
        raise UnreadableError(f"{name} must be one row or one column, but is {len(grid)} by {len(grid[0])} cells.")
    return [row[0] for row in cells.trimmed([[cell] for row in grid for cell in row])]


def numbers(grid: Grid, name: str) -> Floats:
    """One row or one column of numbers with no gap."""
    found = enumerate(series(grid, name), 1)
    return np.array([read_cell(cells.number, cell, f"{name} (cell {place})") for place, cell in found])


def without_header(grid: Grid) -> Grid:
    """A range of numbers without its first row, if that begins with a label or a blank and holds no rate.

    A header may number its columns, as by year. A row with a rate, or with nothing but zeros, is data with a gap.
    """
    first = grid[0][0]
    labelled = first is None or (isinstance(first, str) and not re.match(r"\s*[-+.,]?\d", first))
    figures = [figure for figure in map(cells.number_or_none, grid[0]) if figure is not None]
    is_data = figures and not (any(figures) and all(figure.is_integer() for figure in figures))
    return grid[1:] if labelled and not is_data else grid


def headed_numbers(grid: Grid, name: str) -> Floats:
    """`numbers` after a label, if there is one. For ranges that come in pairs, where a lost cell would show."""
    column = [[cell] for cell in series(grid, name)] or [[None]]
    return numbers(column if cells.is_blank(column[0][0]) else without_header(column) or column, name)


def matrix(grid: Grid, name: str) -> Floats:
    """A range of numbers with no gap, with or without a header."""
    rows = without_header(grid)
    if not rows:
        raise UnreadableError(f"{name} holds no numbers.")
    found = enumerate(rows, len(grid) - len(rows) + 1)
    return np.array([[read_cell(cells.number, cell, f"{name} (row {n})") for cell in row] for n, row in found])


def as_days(day_numbers: ArrayLike) -> Days:
    """The dates that `DAY` has read."""
    return np.asarray(day_numbers).astype(np.int64).astype("datetime64[D]")


def _whole_range(grid: Grid, name: str) -> Grid:
    return grid


#: Per-policy numbers, as an array.
NUMBER = Reader(cells.number, vector=True)
#: Per-policy sums. Their default of 1 is for a formula without any.
SUM = Reader(cells.number, vector=True, gapless=True)
YEARS_OR_LIFE = Reader(cells.years_or_life, vector=True, blank=np.inf)
#: Per-policy dates, as an array of numpy's day numbers for `as_days`.
DAY = Reader(lambda cell, name: float((cells.date(cell, name) - dt.date(1970, 1, 1)).days), vector=True)
#: Per-policy values, one at a time.
ONE_NUMBER = Reader(cells.number)
WHOLE = Reader(cells.whole)
TEXT = Reader(cells.text)
FLAG = Reader(cells.flag)
DATE = Reader(cells.date)
#: A range as one value.
NUMBERS = Reader(block=numbers)
HEADED_NUMBERS = Reader(block=headed_numbers)
MATRIX = Reader(block=matrix)
RANGE = Reader(block=_whole_range)
RAW = Reader(raw=True)
