"""Columns of money as spreadsheets export them: `$100,000.00`, `100.000,00 €` or `CHF 100'000.–`."""

import re
from collections.abc import Sequence
from typing import Any

import pandas as pd

from pyactuarial.reading.decimals import decimal_mark
from pyactuarial.reading.units import CURRENCY, says_thousands

_SIGN = re.compile(rf"^({CURRENCY})\s*\d|[\d–—-]\s*({CURRENCY})$")
_LONE_MARK = re.compile(r"[1-9]\d{0,2}([.,])\d{3}")
_NO_CENTS = "[.,](?:--?|–|—)"
_SPACE = "[ \xa0\u202f]*"
#: The usual codes of ISO 4217, and the currencies that the euro replaced.
_CODES = re.compile(
    "AED|ARS|ATS|AUD|BEF|BGN|BRL|CAD|CHF|CLP|CNY|COP|CZK|DEM|DKK|EGP|ESP|EUR|FRF|GBP|HKD|HUF|IDR|ILS|INR|ISK|ITL|JPY"
    "|KES|KRW|MAD|MXN|MYR|NGN|NLG|NOK|NZD|PEN|PHP|PKR|PLN|RON|RUB|SAR|SEK|SGD|THB|TND|TRY|TWD|UAH|USD|VND|XAF|XOF|ZAR"
)
_SYMBOLS = {"€": "EUR", "EURO": "EUR", "EUROS": "EUR", "£": "GBP", "$": "USD", "¥": "JPY", "FR": "CHF", "SFR": "CHF"}


def currency_code(cell: Any) -> str | None:
    """The currency that a cell names, spelt in one way. A unit such as `TEUR` is a currency of its own."""
    text = cell.strip().upper().rstrip(".") if isinstance(cell, str) and len(cell) < 20 else ""
    return text if _CODES.fullmatch(text) or says_thousands(text) else _SYMBOLS.get(text)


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


def amount_mark(cells: Sequence[Any], of_file: str | None) -> str | None:
    """The decimal mark of a column of money. Other columns can show that `100.000` is in thousands, never a hundred."""
    lone = {match[1] for cell in cells if isinstance(cell, str) and (match := _LONE_MARK.fullmatch(cell.strip()))}
    return decimal_mark(cells) or (of_file if lone and of_file not in lone else None)
