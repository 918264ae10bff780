"""Columns of money as spreadsheets export them: `$100,000.00`, `100.000,00 €` or `CHF 100'000.–`."""

import re
from collections.abc import Sequence
from typing import Any

import pandas as pd

from pyactuarial.reading.decimals import decimal_mark
from pyactuarial.reading.units import CURRENCY

_SIGN = re.compile(rf"^({CURRENCY})\s*\d|[\d–—-]\s*({CURRENCY})$")
_LONE_MARK = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_NO_CENTS = "[.,](?:--?|–|—)"
_SPACE = "[ \xa0\u202f]*"


def currency_of(cells: Sequence[Any]) -> str | None:
    """The first currency in the cells, or empty if they only write a dash for no cents. None for plain numbers."""
    texts = [cell.strip() for cell in cells if isinstance(cell, str) and len(cell) < 60]
    if sign := next(filter(None, map(_SIGN.search, texts)), None):
        return sign[1] or sign[2]
    return "" if any(map(re.compile(f"{_NO_CENTS}$").search, texts)) else None


def without_currency(column: pd.Series, currency: str | None) -> pd.Series:
    """The bare figures. Another currency stays, and so is refused and not added to this one."""
    if currency is None:
        return column
    sign = re.escape(currency)
    pattern = f"^{_SPACE}{sign}{_SPACE}|(?:{_NO_CENTS})?{_SPACE}(?:{sign})?{_SPACE}$"
    if isinstance(column.dtype, pd.StringDtype):
        return column.str.replace(pattern, "", regex=True)
    bare = re.compile(pattern)
    return column.astype(object).map(lambda cell: bare.sub("", cell[:200]) if isinstance(cell, str) else cell)


def amount_mark(cells: Sequence[Any], of_file: str | None, currency: str | None) -> str | None:
    """The decimal mark of a column of money.

    Other columns, or a `currency` that has cents, can show that `100.000` is in thousands, never a hundred.
    """
    lone = {match[1] for cell in cells if isinstance(cell, str) and (match := _LONE_MARK.fullmatch(cell.strip()))}
    if currency and currency != "TND" and len(lone) == 1:
        of_file = "," if lone == {"."} else "."
    return decimal_mark(cells) or (of_file if lone and of_file not in lone else None)
