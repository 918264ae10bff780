"""Anniversaries and ages from dates, for single dates and arrays.

A day that a month lacks falls on its last day: the anniversary of 29 February is 28 February in a common year.
"""

import datetime as dt
import re
from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyactuarial.arrays import Values, restore
from pyactuarial.errors import UnreadableError, require
from pyactuarial.grouping import chunks
from pyactuarial.parsing import parse_option

Days: TypeAlias = NDArray[np.datetime64]
#: The day that a spreadsheet's serial number 0 stands for, in the usual date system and in the 1904 one.
EPOCH_1900 = dt.date(1899, 12, 30)
EPOCH_1904 = dt.date(1904, 1, 1)
ONE_DAY = np.timedelta64(1, "D")
AGE_RULES = ("last", "nearest", "next", "exact")
_MISSING = np.iinfo(np.int64).min  # NaT
_MANY = 1000


def days(dates: Any, name: str = "date") -> Days:
    """Read dates, or text such as 2024-12-31, as an array of days. Numbers are refused: their origin is unknown."""
    array = np.asarray(dates)
    try:
        if array.dtype.kind == "M" or all(map(_is_date, set(array.ravel().tolist()))):
            return array.astype("datetime64[D]", copy=False)
    except (TypeError, ValueError):
        pass
    raise UnreadableError(f"{name} must be a date, or text such as 2024-12-31.")


def _is_date(value: Any) -> bool:
    """A date or a missing one.

    Left alone, numpy takes 20241231 for a year, 45000 for days since 1970, and a zoned time for the day in Greenwich.
    """
    if isinstance(value, str):
        return bool(re.fullmatch(r"(\d{4}-\d\d-\d\d([T ][\d:.]+)?|NaT)?", value))
    return isinstance(value, dt.date | np.datetime64 | None) and not getattr(value, "tzinfo", None)


def refuse_year_or_age(serial: float, name: str) -> None:
    """A year or an age, typed where a date belongs, would pass for the serial number of a day around 1905."""
    if 0 < serial <= 130 or 1850 <= serial <= 2100:
        raise UnreadableError(
            f"{name} is {float(serial):g}, which may be a year or an age. Write it as text: 1905-12-31."
        )


def looked_up(convert: Callable[[Days], NDArray[Any]], dates: Days) -> NDArray[Any]:
    """`convert(dates)`. Many dates fall on few days, so each day of their span is converted once."""
    if dates.size < _MANY:
        return convert(dates)
    numbers = dates.view(np.int64)
    least, last = int(numbers.min()), int(numbers.max())
    first = least
    if least == _MISSING != last:
        first = int(numbers.min(where=numbers != _MISSING, initial=last))
    if last == _MISSING or last - first > dates.size // 2:
        return convert(dates)
    table = convert(np.append(_MISSING, np.arange(first, last + 1)).view(dates.dtype))
    found, numbers = np.empty(dates.size, table.dtype), numbers.reshape(-1)
    for part in chunks(dates.size):
        some = numbers[part] if least == first else np.maximum(numbers[part], first - 1)
        table.take(some - (first - 1), out=found[part], mode="wrap")  # the default mode would copy
    return found.reshape(dates.shape)


def add_months(dates: Any, months: ArrayLike) -> Days:
    """The same day of the month, `months` later."""
    start = days(dates)
    month = looked_up(_month, start)
    target = month + np.asarray(months, dtype=np.int64).astype("timedelta64[M]")
    same_day = looked_up(_first_day, target) + (start - looked_up(_first_day, month))
    return np.minimum(same_day, looked_up(_last_day, target))


def anniversary(dates: Any, years: ArrayLike) -> Days:
    return add_months(dates, 12 * np.asarray(years, dtype=np.int64))


def completed_months(start: Any, end: Any) -> NDArray[np.int64]:
    """The last day of a month completes it for every start, as if it were the 31st."""
    months = looked_up(lambda day: _place(day + ONE_DAY) - 1, days(end)) - looked_up(_place, days(start))
    months //= 31
    return months


def _place(dates: Days) -> NDArray[np.int64]:
    """The number of a day in a calendar whose months all have 31 days."""
    month = _month(dates)
    return np.where(np.isnat(dates), 0, np.multiply(31, month.astype(np.int64)) + (dates - month).astype(np.int64))


def _month(dates: Days) -> Days:
    return dates.astype("datetime64[M]")


def _first_day(months: Days) -> Days:
    return months.astype("datetime64[D]")


def _last_day(months: Days) -> Days:
    return _first_day(months + np.timedelta64(1, "M")) - ONE_DAY


def years_between(start: Any, end: Any) -> NDArray[np.float64]:
    """Completed years, plus the share of days gone from the last anniversary to the next."""
    years = completed_months(start, end) // 12
    last = anniversary(start, years)
    return years + (days(end) - last) / (anniversary(start, years + 1) - last)


def age_at(birth_date: Any, on_date: Any, age_rule: str = "last") -> Values:
    """The age at the `last`, `nearest` or `next` birthday, or the `exact` age.

    `nearest` is the six-month rule: a year of life counts as complete once six months of it have passed.
    """
    age_rule = parse_option(age_rule, "age_rule", AGE_RULES)
    born, on = np.broadcast_arrays(days(birth_date, "birth_date"), days(on_date, "on_date"))
    if not (in_order := born <= on).all():
        require(~(np.isnat(born) | np.isnat(on)), "birth_date or on_date is missing.", error=UnreadableError)
        require(in_order, "birth_date {0} lies after on_date {1}.", born, on)
    if age_rule == "exact":
        return restore(years_between(born, on), born.shape)
    return restore((completed_months(born, on) + {"last": 0, "nearest": 6, "next": 12}[age_rule]) // 12, born.shape)
