"""The unit that a header or a title gives: per cent and the like for rates, and thousands for money."""

import re
from typing import Any
from unicodedata import normalize

from pyactuarial.reading.headers import cell_text

#: What a column of rates is divided by.
UNITS = {"fraction": 1, "percent": 100, "permille": 1000, "per10000": 10_000, "per100000": 100_000}
#: Under a header in per cent, a smaller figure may be a fraction in a cell that is formatted in per cent.
FORMATTED_BELOW = 0.1

#: The words for a year and for a month, in a header or beside a number.
YEARS = r"years?|yrs?|jahr(?:en?)?|ans?|ann[ée]es?|ann[oi]"
MONTHS = r"months?|mths?|monat(?:en?)?|mois|mes(?:es?|i)"

_PER = r"\bp(?:er|ro|our|or)[ _-]?"
_PERCENT = rf"%|{_PER}[cz]i?ent(?:o|age)?\b|\bpct\b|\bpc\)?$|\bv\.? ?H\b|\bvom hundert"
_PERMILLE = rf"‰|%o|\b[0o]/[0o]{{2}}\b|{_PER}mill?e?\b|\b(?:per|je|pro|vom) (?:thous|taus|duiz)[ae]nd|\bv\.? ?T\b"
_PERMILLE += r"|\b(?:tausendstel|thousandths|millièmes|millesimi)\b"
RATE_UNIT = f"{_PERMILLE}|{_PERCENT}"
_WORDS = {
    "permille": _PERMILLE,
    "per10000": r"\bbps?\b|\bbasis ?p(?:oint|unkt)|\bp(?:oints? de|unti) base",
    "percent": _PERCENT,
    "fraction": r"\bfractions?\b",
}
_POWER = r"(1(?:[ ,.'’]?0){2,5})(?![\d%]|[.,]\d| %)"
_PER_POWER = re.compile(
    rf"(?:\b(?:per|pro|je|pou?r|auf|p\.)|[×*·/]|\bx) ?{_POWER}|(?<![\d.,]){_POWER} ?[×*·x]? ?q", re.I
)
_TEN_TO_THE = re.compile(r"(?:10(?:\^(?=-?\d)|(?=⁻?[²-³⁴⁵]))|(?:\b1|(?<=q[xy] ))[eE](?=-\d\b))([-⁻]?)([2-5²³⁴⁵])")
_LOADING = re.compile(r"(?<![\d.,])\d{1,3}(?:[.,]\d+)? ?(?:%o?|‰|per ?cent|prozent|bp|basis|points)", re.I)

#: The usual codes of ISO 4217, and the currencies that the euro replaced.
_CODES = (
    "AED|ARS|ATS|AUD|BEF|BGN|BRL|CAD|CHF|CLP|CNY|COP|CZK|DEM|DKK|EGP|ESP|EUR|FRF|GBP|HKD|HUF|IDR|ILS|INR|ISK|ITL|JPY"
    "|KES|KRW|MAD|MXN|MYR|NGN|NLG|NOK|NZD|PEN|PHP|PKR|PLN|RON|RUB|SAR|SEK|SGD|THB|TND|TRY|TWD|UAH|USD|VND|XAF|XOF|ZAR"
)
_SYMBOLS = {"€": "EUR", "EURO": "EUR", "EUROS": "EUR", "£": "GBP", "$": "USD", "¥": "JPY", "FR": "CHF", "SFR": "CHF"}
CURRENCY = rf"(?:{_CODES}|Euros?|S?Fr\.?|[€£$¥])"
#: With a prefix, some codes spell words such as `mars`.
MONEY = rf"(?:(?!ARS|ATS|ILS|ISK|RON|SAR){CURRENCY}|DM|francs?|franken|dollars?|pounds?)"
_LARGE = (
    r"(?:thousands?|hundreds|lakhs?|crores?|[mb]il+[ij]?o+e?n(?:s|en|es|i)?|tausend|duizend(?:en)?|milliers?|miles"
    r"|migliaia|tsd|mio|mrd|mill?|[mb]n|mln|mld|1[',.’ ]?000|['’]?000s?)"
)
_NO_FIGURE = r"(?<![\w'’])(?<!\d[., ])"
#: A unit of money with a prefix or a large number, or such a number after `in`. `Over 100,000 EUR` is neither.
_THOUSANDS = re.compile(
    rf"{_NO_FIGURE}(?:[ktm]{MONEY}|{MONEY} ?(?:[km]|/ ?1?[.,']?000)|(?!1){_LARGE}\.? ?(?:of |d['’e] ?)?{MONEY}"
    rf"|{MONEY} ?(?!1){_LARGE}"
    rf"|(?:\(|(?:in|en|x|×|unit|units of|einheit|unité):? ?)(?:{MONEY} ?)?{_LARGE}|['’]000s?|000s"
    rf"|tausende?n?(?:euro|franken)|^(?!\d){_LARGE}\.?$)(?![\w'’]|[.,]\d)",
    re.IGNORECASE,
)


class Percent(float):
    """The fraction in a cell that is formatted in per cent or per mille."""

    __slots__ = ()


def unit_in(header: Any) -> str | None:
    """The unit of rates that a header or title gives. The `34%` of a loading is none."""
    text = re.sub(r"_|(?<=[a-z]{2})(?=P[a-z])", " ", cell_text(header)[:500])  # as in `SpotPct`
    text = _TEN_TO_THE.sub(lambda ten: "/" * bool(ten[1]) + str(10 ** int(normalize("NFKC", ten[2]))), text)
    if power := _PER_POWER.search(text):
        size = int(re.sub(r"\D", "", power[1] or power[2]))
        return next(unit for unit in UNITS if UNITS[unit] == size)
    text = _LOADING.sub("", text)
    return next((unit for unit, pattern in _WORDS.items() if re.search(pattern, text, re.I)), None)


def in_unit(unit: str | None) -> str:
    """A unit as a sentence says it."""
    spelt = {"percent": "in per cent", "permille": "in per mille", "fraction": "as fractions"}
    return spelt.get(unit or "fraction") or f"per {UNITS[unit or '']:,}"


def has_own_unit(cell: Any) -> bool:
    """Whether a figure is written or formatted with its unit, as `1,3 ‰` is. A header's unit does not apply to it."""
    if isinstance(cell, str):
        return cell.rstrip().endswith(("%", "％", "‰", "%o", "/00", "/oo"))
    return isinstance(cell, Percent)


def as_fraction(figure: float, unit: str | None) -> float:
    """The point is moved, since 1.3 per mille is 0.0013, and 1.3 / 1000 is not."""
    digits, _, exponent = repr(figure).partition("e")
    return float(f"{digits}e{int(exponent or 0) - str(UNITS[unit or 'fraction']).count('0')}")


def currency_code(cell: Any) -> str | None:
    """The currency that a cell names, spelt in one way. A unit such as `TEUR` is a currency of its own."""
    text = cell.strip().upper().rstrip(".") if isinstance(cell, str) and len(cell) < 20 else ""
    return text if re.fullmatch(_CODES, text) or says_thousands(text) else _SYMBOLS.get(text)


def says_thousands(text: str) -> bool:
    """Whether a title, a note or a unit says that amounts are in thousands or millions."""
    return bool(_THOUSANDS.search(text[:1000].replace("_", " ")))
