"""Cell values as Calc holds them, and as they go over the wire."""

from __future__ import annotations

import struct
from typing import Any

from .wire import fold, unfold

#: Calc's error numbers. Any other is shown as Err:502 and the like, and is #VALUE! in an Excel file.
_ERRORS = {503: "#NUM!", 519: "#VALUE!", 521: "#NULL!", 524: "#REF!", 525: "#NAME?", 532: "#DIV/0!", 32767: "#N/A"}
_NUMBERS = {code: number for number, code in _ERRORS.items()}
_QUIET_NAN = 0x7FF8 << 48
_TOO_MANY_BLANK_ROWS, _BLANK_ROWS_KEPT = 100_000, 10_000


def error(number: int) -> dict:
    return {"error": _ERRORS.get(number, "#VALUE!")}


def _sent(value: Any) -> Any:
    """In an array, an error is a NaN that carries the error's number."""
    if value != value:
        return error(struct.unpack("<Q", struct.pack("<d", value))[0] & 0xFFFF)
    return None if value == "" else value


def argument(value: Any) -> Any:
    """What Calc passes to a function, for the wire."""
    if not isinstance(value, tuple):
        return _sent(value)
    folded = fold(value)
    return {**folded, "rows": [[_sent(cell) for cell in row] for row in folded["rows"]]}


def single(rows: tuple) -> Any:
    """The value of one cell, and any larger range as it is."""
    return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows


def has_text(rows: tuple) -> bool:
    return any(str in map(type, row) for row in rows)


def _received(value: Any) -> Any:
    if isinstance(value, dict):
        return struct.unpack("<d", struct.pack("<Q", _QUIET_NAN | _NUMBERS.get(value["error"], 519)))[0]
    return value if isinstance(value, str) else float(value)


def result(folded: dict) -> tuple:
    """A function's result from the wire, for Calc.

    Calc's time to take in text grows with the square of an array's size, and a blank row is empty text. So the blank
    end that comes of a whole column is cut short: it would hold Calc up for many minutes.
    """
    rows, height = [tuple(map(_received, row)) for row in folded["rows"]], folded["height"]
    if height - len(rows) >= _TOO_MANY_BLANK_ROWS and set(rows[-1]) == {""}:
        height = len(rows) - 1 + _BLANK_ROWS_KEPT
    return tuple(unfold(rows, height))


def read(cells: Any) -> list[list[Any]]:
    """The values of a range of cells, for the wire."""
    return [
        [
            error(cells.getCellByPosition(column, row).getError()) if value is None else _sent(value)
            for column, value in enumerate(values)
        ]
        for row, values in enumerate(cells.getDataArray())
    ]


def write(cells: Any, rows: list[list[Any]]) -> None:
    """Fill a range of the same size as `rows`. Text stays text, whatever it looks like."""
    cells.setDataArray(tuple(tuple("" if v is None or isinstance(v, dict) else _received(v) for v in r) for r in rows))
    for row, values in enumerate(rows):
        for column, value in enumerate(values):
            if isinstance(value, dict):
                cells.getCellByPosition(column, row).setFormula("=" + value["error"])
