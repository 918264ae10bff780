"""Cells as they cross COM.

Every number is a float there, which leaves the integers free for errors: Excel's come in as their SCODE, and
ours go out as the number that the VBA hands to `CVErr`.
"""

import datetime as dt
from decimal import Decimal
from typing import Any

from pyactuarial.dates import EPOCH_1900, EPOCH_1904
from pyactuarial_addin.worksheet.cells import Cell, CellError, Result
from pyactuarial_addin.xlsx.limits import MAX_TEXT
from pyactuarial_addin.xlsx.text import shortened

_ERROR_CODES = {
    2000: "#NULL!",
    2007: "#DIV/0!",
    2015: "#VALUE!",
    2023: "#REF!",
    2029: "#NAME?",
    2036: "#NUM!",
    2042: "#N/A",
    2043: "#GETTING_DATA",
    2045: "#SPILL!",
    2046: "#CONNECT!",
    2047: "#BLOCKED!",
    2048: "#UNKNOWN!",
    2049: "#FIELD!",
    2050: "#CALC!",
    2051: "#BUSY!",
}
#: What every version of Excel takes from `CVErr`.
_RETURNABLE = {code: number for number, code in _ERROR_CODES.items() if number <= 2042}
_FIRST_SCODE = 0x800A0000 - 2**32
_OMITTED = 0x80020004 - 2**32

#: One longer text turns the whole array that a VBA function returns into #VALUE!.
MAX_TEXT_IN_ARRAY = 255


def epoch_of(date1904: bool) -> dt.date:
    return EPOCH_1904 if date1904 else EPOCH_1900


def from_excel(value: Any) -> Result:
    """A single value as a cell, and an array as rows. An array of one dimension is a row, as `{1,2,3}` is."""
    if not isinstance(value, tuple | list):
        return _cell(value)
    rows = value if value and isinstance(value[0], tuple | list) else [value]
    return [[cell if type(cell) is float else _cell(cell) for cell in row] for row in rows]


def _cell(value: Any) -> Cell:
    if isinstance(value, Decimal):  # a macro's Currency or Decimal
        return float(value)
    if type(value) is not int:
        return value
    if value == _OMITTED:
        return None
    if 0 <= value - _FIRST_SCODE <= 0xFFFF:
        return CellError(_ERROR_CODES.get(value - _FIRST_SCODE, "#UNKNOWN!"))
    return float(value)


def to_excel(result: Result) -> Any:
    """One value, a list for one row, or a list of rows. pywin32 would take a tuple for the values of out-parameters."""
    rows = result if isinstance(result, list) else [[result]]
    if len(rows) == len(rows[0]) == 1:
        return _variant(rows[0][0], MAX_TEXT)
    rows = [[cell if type(cell) is float else _variant(cell, MAX_TEXT_IN_ARRAY) for cell in row] for row in rows]
    return rows if len(rows) > 1 else rows[0]


def _variant(cell: Cell, longest: int) -> float | int | str:
    if isinstance(cell, CellError):
        return _RETURNABLE.get(cell.code, _RETURNABLE["#VALUE!"])
    if isinstance(cell, str):
        return shortened(cell, longest)
    if cell is None:
        return ""  # Excel would show an empty variant as 0
    return cell if isinstance(cell, bool) else float(cell)
