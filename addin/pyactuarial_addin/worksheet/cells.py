"""What a cell holds, and how one cell is read. Every reader takes the cell and the argument's name."""

import datetime as dt
import math
import numbers
from collections.abc import Sequence
from contextvars import ContextVar
from dataclasses import dataclass
from operator import countOf
from typing import Any, TypeAlias

import numpy as np

from pyactuarial.arrays import Floats
from pyactuarial.dates import EPOCH_1900, refuse_year_or_age
from pyactuarial.errors import ActuarialError, OutOfRangeError, UnknownNameError, UnreadableError
from pyactuarial.parsing import option_word, parse_number, yes_or_no

#: The day that serial number 0 stands for in the calling workbook. The default is Excel's 1900 date system.
epoch: ContextVar[dt.date] = ContextVar("epoch", default=EPOCH_1900)

_CODES = {OutOfRangeError: "#NUM!", UnknownNameError: "#N/A"}
_TOO_LARGE, _HAIR = 1e100, 1e-13


@dataclass(frozen=True)
class CellError:
    """A cell error such as `#NUM!`, with the sentence behind it."""

    code: str
    message: str = ""

    @classmethod
    def of(cls, error: ActuarialError) -> "CellError":
        return cls(next((code for kind, code in _CODES.items() if isinstance(error, kind)), "#VALUE!"), str(error))

    def exception(self, name: str) -> ActuarialError:
        """The failure of a function that finds this error in its argument `name`."""
        kind = next((kind for kind, code in _CODES.items() if code == self.code), UnreadableError)
        return kind(f"{name} holds the error {self.code}. {self.message or 'Mend the cell that it comes from.'}")

    def __str__(self) -> str:
        return f"{self.code} {self.message}".strip()


Cell: TypeAlias = float | str | bool | CellError | None
Grid: TypeAlias = Sequence[Sequence[Cell]]
Result: TypeAlias = Cell | list[list[Cell]]


def is_blank(cell: Any) -> bool:
    return cell is None or (isinstance(cell, str) and not cell.strip())


def flat(grid: Grid) -> list[Cell]:
    """The cells of a range, row by row."""
    return [row[0] for row in grid] if len(grid[0]) == 1 else [cell for row in grid for cell in row]


def trimmed(grid: Grid) -> Grid:
    """A range without its blank rows at the end, so that a whole column reads like its filled part."""
    end = len(grid)
    blank = None
    while end and (grid[end - 1] == blank or all(map(is_blank, grid[end - 1]))):
        blank = grid[end - 1]
        end -= 1
    return grid[:end]


def refuse_errors(grid: Grid, name: str) -> None:
    """Pass on the first error in a range that is only meaningful as a whole."""
    for row in grid:
        for cell in row:
            if isinstance(cell, CellError):
                raise cell.exception(name)


def number(cell: Cell, name: str) -> float:
    """A number, or text that spells one. What a sheet's arithmetic leaves a hair off a whole number is that number."""
    if isinstance(cell, str):
        cell = parse_number(cell, name)
    elif type(cell) is not float and (isinstance(cell, bool) or not isinstance(cell, numbers.Real)):
        raise UnreadableError(f"{name} is {shown(cell)}, which is not a number.")
    if not abs(cell) < _TOO_LARGE:
        raise OutOfRangeError(f"{name} is too large, or is not a number.")
    value = float(cell)
    nearest = round(value)
    return float(nearest) if abs(value - nearest) <= _HAIR * abs(value) else value


def plain_numbers(column: Sequence[Cell]) -> Floats:
    """`number` of all cells at once that hold a float of a usable size, and NaN for the others."""
    if countOf(map(type, column), float) < len(column):
        column = [cell if type(cell) is float else math.nan for cell in column]
    values = np.fromiter(column, np.float64, len(column))
    values[~(np.abs(values) < _TOO_LARGE)] = np.nan
    nearest = np.rint(values) + 0.0
    return np.where(np.abs(values - nearest) <= _HAIR * np.abs(values), nearest, values)


def number_or_none(cell: Cell) -> float | None:
    """The cell's number if it has one, for telling labels from figures."""
    try:
        return number(cell, "")
    except ActuarialError:
        return None


def whole(cell: Cell, name: str) -> int:
    value = number(cell, name)
    if abs(value) > 1e9 or abs(value - round(value)) > 1e-9:
        raise OutOfRangeError(f"{name} is {value:g}. It must be a whole number of a usual size.")
    return round(value)


def years_or_life(cell: Cell, name: str) -> float:
    """A number of years, or the text `life`."""
    return math.inf if isinstance(cell, str) and option_word(cell) == "life" else number(cell, name)


def text(cell: Cell, name: str) -> str:
    if not isinstance(cell, str):
        raise UnreadableError(f"{name} is {shown(cell)}, but must be text.")
    return cell.strip()


def flag(cell: Cell, name: str) -> bool:
    """TRUE or FALSE, yes or no, or 1 or 0, which is how Calc passes truth values."""
    if (answer := yes_or_no(cell)) is None:
        raise UnreadableError(f"{name} is {shown(cell)}, but must be TRUE or FALSE, or yes or no.")
    return answer


def date(cell: Cell | dt.date, name: str) -> dt.date:
    """A date cell, which arrives as a serial number, or the text 2024-12-31."""
    if isinstance(cell, dt.date):
        return dt.date(cell.year, cell.month, cell.day)
    try:
        if isinstance(cell, str):
            return dt.date.fromisoformat(cell.strip())
        serial = math.floor(number(cell, name))
        if serial == 0:  # what Calc passes for a blank cell
            raise UnreadableError(f"{name} is blank or 0, which is not a date.")
        refuse_year_or_age(serial, name)
        return epoch.get() + dt.timedelta(serial)
    except ActuarialError:
        raise
    except (ValueError, OverflowError):
        raise UnreadableError(f"{name} is {shown(cell)}. Enter a date, or text such as 2024-12-31.") from None


def shown(cell: object) -> str:
    """A cell as an error message quotes it."""
    if isinstance(cell, bool | np.bool_):
        return str(cell).upper()
    if isinstance(cell, float):
        return f"{cell:g}"
    return f"'{cell[:40]}'" if isinstance(cell, str) else str(cell)[:40]


def literal(cell: object) -> str:
    """A number, text or truth value as a formula spells it. None is a skipped argument."""
    if isinstance(cell, str):
        return '"' + cell.replace('"', '""') + '"'
    return "" if cell is None else str(cell).upper()
