"""A column of dates: date objects, serial numbers or text. Two readings are a question, not a guess."""

import datetime as dt
import math
import re
from typing import Any

import numpy as np

from pyactuarial.dates import EPOCH_1900, Days, refuse_year_or_age
from pyactuarial.errors import UnreadableError
from pyactuarial.grouping import chunks
from pyactuarial.parsing import parse_option
from pyactuarial.reading.cells import is_number, quoted
from pyactuarial.reading.headers import cell_text, plain_word
from pyactuarial.reading.long_columns import plain_dates
from pyactuarial.reading.records import NULLS, Column, as_series, distinct_cells, is_long_text, read_distinct, read_rest

DATE_ORDERS = ("dmy", "mdy")
FIRST_YEAR, LAST_YEAR = 1700, 2300
#: What many systems write for "no end".
_OPEN_YEARS = (2999, 9999)
#: Midnight in central Europe, kept as universal time, falls on these hours of the day before.
_SHIFTED_HOURS = (22, 23)

_TIME = re.compile(r"[T :]\d\d?:\d\d(:\d\d([.,]\d+)?)? ?([AP]M|Z|UTC|[+-]\d\d(:?\d\d)?)?$|-00\.00\.00\.0+$", re.I)
_WEEKDAY = re.compile(r"^(?:[^\W\d]{2,10},|[^\W\d]{3,8}d[iì]|dimanche) ", re.IGNORECASE)
_SHIFTED = re.compile(r"[T ]2[23]:00(:00([.,]0+)?)? ?(Z|UTC|\+00(:?00)?)?$")
_ZEROS = re.compile(r"0+([-./]0+[-./]0+|[.,]0+)?")
_YEAR_FIRST = re.compile(r"(\d{4})[-/.](\d\d?)[-/.](\d\d?)", re.ASCII)
_DOTTED = re.compile(r"(\d\d?)\. ?(\d\d?)\. ?(\d{4})", re.ASCII)
_EITHER_WAY = re.compile(r"(\d\d?)[-/](\d\d?)[-/](\d{4})", re.ASCII)
_DAY_THEN_NAME = re.compile(r"(\d\d?)(?:st|nd|rd|th|er)?[-./ ]*([^\W\d]{3,9})[-.,/ ]*(\d{4})")
_NAME_THEN_DAY = re.compile(r"([^\W\d]{3,9})[. ]+(\d\d?)(?:st|nd|rd|th)?[, ]+(\d{4})")
_YEAR_THEN_NAME = re.compile(r"^(\d{4})(-\D+-)(\d\d?)$")
_DIGITS = re.compile(r"\d{5}([.,]\d+)?|\d{8}([.,]0+)?", re.ASCII)
_SHORT_NAMED = re.compile(r"\d\d?[-./ ]*([^\W\d]{3,9})[-./ ]*\d\d")
_ANY_FIGURES = re.compile(r"(\d{4}|\d\d?)([-./]) ?\d\d?\2 ?(\d{4}|\d\d?)|(19|20)\d\d-[01]\d|[01]\d/(19|20)\d\d")
_MONTH_NAMES = (
    "jan january januar jänner janv janvier gen gennaio",
    "feb february februar fév févr février febbraio",
    "mar march mrz märz mars marzo",
    "apr april avr avril aprile",
    "may mai mag maggio",
    "jun june juni juin giu giugno",
    "jul july juli juil juillet lug luglio",
    "aug august août ago agosto",
    "sep sept september septembre set settembre",
    "oct october okt oktober octobre ott ottobre",
    "nov november novembre",
    "dec december dez dezember décembre dic dicembre",
)
_MONTHS = {plain_word(word): month for month, words in enumerate(_MONTH_NAMES, 1) for word in words.split()}


def find_date_order(*columns: Any) -> str | None:
    """`dmy` or `mdy`, if some text such as 31/12/2024 in the columns shows it. Signs of both orders are an error."""
    signs: dict[str, str] = {}
    for column in map(as_series, columns):
        if is_long_text(column):
            column = column[column.str.contains(r"^\W*\d\d?[-/]", na=False)]
        for cell in distinct_cells(column)[1] if column.dtype.kind not in "Miuf" else ():
            if isinstance(cell, str) and (match := _EITHER_WAY.fullmatch(_without_time(cell))):
                first, second = int(match[1]), int(match[2])
                if min(first, second) <= 12 < max(first, second) <= 31:
                    signs.setdefault("dmy" if first > 12 else "mdy", cell)
    if len(signs) > 1:
        raise UnreadableError(
            f"The dates mix two orders: '{signs['dmy']}' has the day first and '{signs['mdy']}' the month. "
            "Write them as 2024-12-31, or set date_order to dmy or mdy."
        )
    return next(iter(signs), None)


def read_dates(
    column: Any, name: str, date_order: str | None = None, epoch: dt.date = EPOCH_1900, settled: bool = False
) -> Column:
    """Read a column as `datetime64[D]`, with NaT for a blank, for `NULL` or a date of zeros, and for a problem.

    Text may be 2024-12-31, 20241231, 31.12.2024 or 31 Dec 2024 (in four languages), with or without a time.
    With slashes or hyphens, `date_order` says whether day or month comes first. Without it the column itself must
    show the order, or the whole column is refused. A two-digit year is always a problem. Where the order is `settled`,
    because earlier rows have been read without one, a column that shows one is refused too.
    """
    series = as_series(column)
    is_timed = series.dtype.kind == "M" and isinstance(series.dtype, np.dtype)
    if is_timed and (days := _plain_days(series.to_numpy())) is not None:
        return Column(days, {})
    order = parse_option(date_order, "date_order", DATE_ORDERS) if date_order else None
    plain = plain_dates(series, order, FIRST_YEAR, LAST_YEAR) if is_long_text(series) else None
    if not order and (order := find_date_order(series if plain is None else series[np.isnat(plain)])):
        if settled:
            raise UnreadableError("Dates with slashes begin far down the file. Set date_order to dmy or mdy.")
        return read_dates(series, name, order, epoch)
    questions: list[str] = []

    def read(cell: Any) -> dt.date | None:
        if isinstance(cell, str) and not order and _reads_two_ways(cell):
            questions.append(cell)
        return _date(cell, name, order, epoch)

    dates = (
        read_distinct(series, read, None, "datetime64[D]") if plain is None else read_rest(series, plain, read, None)
    )
    if questions:
        raise UnreadableError(
            f"{name} has '{questions[0]}': does the day or the month come first? "
            "Set date_order to dmy or mdy, or write the dates as 2024-12-31."
        )
    return dates


def is_date(cell: Any) -> bool:
    """Whether a cell is a date or written as one, even with a short year. A serial number could be any other number."""
    if isinstance(cell, dt.date):
        return True
    text = _without_time(cell_text(cell))
    if _DIGITS.fullmatch(text):
        return bool(re.match(r"(19|20|21)\d\d(0[1-9]|1[0-2])(0[1-9]|[12]\d|3[01])", text))
    named = _DAY_THEN_NAME.fullmatch(text) or _NAME_THEN_DAY.fullmatch(text) or _SHORT_NAMED.fullmatch(text)
    return any(plain_word(part) in _MONTHS for part in named.groups()) if named else bool(_ANY_FIGURES.fullmatch(text))


def _plain_days(moments: Days) -> Days | None:
    """The days of numpy's moments, unless one of them needs a closer look. Integers compare faster than dates."""
    ticks, a_day = moments.view(np.int64), int(np.datetime64(1, "D").astype(moments.dtype).astype(np.int64))
    first, last = np.array([f"{FIRST_YEAR}-01-01", f"{LAST_YEAR}-12-31"], "datetime64[D]").view(np.int64)
    days, shifted = np.empty(len(ticks), np.int64), [hour * a_day // 24 for hour in _SHIFTED_HOURS]
    for part in chunks(len(ticks)):
        missing = np.isnat(moments[part])
        some = np.where(missing, 0, ticks[part]) if missing.any() else ticks[part]
        day = np.floor_divide(some, a_day, out=days[part])
        time = some - day * a_day
        if day.min() < first or day.max() > last or (time.max() and np.isin(time, shifted).any()):
            return None
        np.copyto(day, ticks[part], where=missing)
    return days.view("datetime64[D]")


def _without_time(text: str) -> str:
    """Also without the day of the week, and with `1970-Mar-15` turned round."""
    return _YEAR_THEN_NAME.sub(r"\3\2\1", _WEEKDAY.sub("", _TIME.sub("", " ".join(text[:60].split()))))


def _reads_two_ways(text: str) -> bool:
    match = _EITHER_WAY.fullmatch(_without_time(text))
    return match is not None and 1 <= min(int(match[1]), int(match[2])) < max(int(match[1]), int(match[2])) <= 12


def _date(cell: Any, name: str, order: str | None, epoch: dt.date) -> dt.date | None:
    if is_number(cell) and cell == 0:
        return None
    if isinstance(cell, str) and (cell in NULLS or _ZEROS.fullmatch(_without_time(cell))):
        return None
    if cell in (99_999_999, "99999999", "99999999.0"):
        return dt.date.max
    if _is_shifted(cell):
        raise UnreadableError(
            f"{name} is {quoted(cell)}, which may be the start of the next day in local time. Give the date alone."
        )
    if is_number(cell):
        refuse_year_or_age(cell, name)
    try:
        if isinstance(cell, dt.date):
            day = dt.date(cell.year, cell.month, cell.day)
        else:
            day = _from_text(_without_time(cell), order, epoch) if isinstance(cell, str) else _from_number(cell, epoch)
    except (ValueError, OverflowError, KeyError):
        raise UnreadableError(
            f"{name} is {quoted(cell)}, which is not a date with a day, a month and a four-digit year."
        ) from None
    if day.year in _OPEN_YEARS:
        return dt.date.max
    if not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise UnreadableError(f"{name} is {quoted(cell)}, which is not a date from {FIRST_YEAR} to {LAST_YEAR}.")
    return day


def _is_shifted(cell: Any) -> bool:
    if isinstance(cell, dt.datetime):
        return cell.hour in _SHIFTED_HOURS and not (cell.minute or cell.second or cell.utcoffset())
    return isinstance(cell, str) and bool(_SHIFTED.search(cell[:60]))


def _from_number(cell: Any, epoch: dt.date) -> dt.date:
    if not is_number(cell):
        raise ValueError(cell)
    whole = math.floor(cell)
    if whole >= 10_000_000:
        return dt.date(whole // 10_000, whole // 100 % 100, whole % 100)
    return epoch + dt.timedelta(whole)


def _from_text(text: str, order: str | None, epoch: dt.date) -> dt.date:
    if match := _YEAR_FIRST.fullmatch(text):
        return dt.date(int(match[1]), int(match[2]), int(match[3]))
    if match := _DOTTED.fullmatch(text) or _EITHER_WAY.fullmatch(text):
        first, second, year = map(int, match.groups())
        return dt.date(year, first, second) if order == "mdy" and "." not in text else dt.date(year, second, first)
    if match := _DAY_THEN_NAME.fullmatch(text):
        return dt.date(int(match[3]), _MONTHS[plain_word(match[2])], int(match[1]))
    if match := _NAME_THEN_DAY.fullmatch(text):
        return dt.date(int(match[3]), _MONTHS[plain_word(match[1])], int(match[2]))
    if _DIGITS.fullmatch(text) and text[0] != "0":
        return _from_number(float(text.replace(",", ".")), epoch)
    raise ValueError(text)
