"""The user's rates of disablement, and of recovery and death among the disabled."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.arrays import Floats, Ints, floats
from pyactuarial.errors import UnreadableError, require

MAX_ROWS = 10_000
#: Years this close to whole months, in months, are those months. So 0.083 stands for one month.
_NEAR_MONTH = 0.05


@dataclass(frozen=True, init=False, eq=False)
class DisabilityRates:
    """Yearly rates, each as it would be if it acted alone.

    `incidence` has rows of age and rate, for consecutive ages. `termination` has rows of duration, recovery and
    mortality: each holds from that many years after disablement until the next row, and the first is for 0. With the
    age at disablement as a column before those, each age's rows hold from that age until the next.
    """

    incidence: Floats
    termination: Floats

    def __init__(self, incidence: ArrayLike, termination: ArrayLike) -> None:
        onsets = _rows(incidence, "incidence", (2,), "two columns: age and rate")
        expected = np.floor(onsets[0, 0]) + np.arange(len(onsets))
        message = "incidence has the age {0:g} where {1:g} should stand. Ages must be whole and rise by one."
        require(onsets[:, 0] == expected, message, onsets[:, 0], expected, error=UnreadableError)
        _check_rates(onsets[:, 1], "incidence")
        object.__setattr__(self, "incidence", onsets)
        object.__setattr__(self, "termination", read_termination(termination))

    def check_ages(self, age: Floats, term: Floats) -> None:
        first, last = self.incidence[[0, -1], 0]
        message = "age is {0:g} and term {1:g}, but incidence runs from age {2:g} to {3:g}. Add the missing ages."
        require((term == 0) | ((age >= first) & (age + term <= last + 1)), message, age, term, first, last)
        check_termination_age(self.termination, age, term)

    def onset(self, ages: Ints) -> Floats:
        return self.incidence[ages - int(self.incidence[0, 0]), 1]

    def ending(self, age: int, months: int) -> tuple[Floats, Floats]:
        """The rates of recovery and of death in each of the first `months` after disablement at `age`."""
        return termination_by_month(self.termination, age, months)


def read_termination(termination: ArrayLike) -> Floats:
    """Checked rows of age at disablement, duration, recovery and mortality. With no ages given, all are for age 0."""
    rows = _rows(termination, "termination", (3, 4), "the columns duration, recovery and mortality, or age first")
    if rows.shape[1] == 3:
        rows = np.column_stack([np.zeros(len(rows)), rows])
    _check_rates(rows[:, 2:], "termination")
    age, duration = rows[:, 0], rows[:, 1]
    new_age = np.diff(age, prepend=-np.inf)
    in_order = np.where(new_age > 0, duration == 0, (new_age == 0) & (np.diff(duration, prepend=0) > 0))
    message = "termination has duration {0:g} out of order. Ages must rise, and each age's durations rise from 0."
    require(in_order, message, duration, error=UnreadableError)
    message = "termination has duration {0:g}. Give years that are whole months, such as 0.5."
    require(in_months(duration) % 1 == 0, message, duration)
    return rows


def check_termination_age(termination: Floats, age: Floats, term: Floats) -> None:
    message = "age is {0:g}, but termination starts at age {1:g}. Add rows for younger ages."
    require((term == 0) | (age >= termination[0, 0]), message, age, termination[0, 0])


def termination_by_month(termination: Floats, age: float, months: int) -> tuple[Floats, Floats]:
    """The yearly rates of recovery and of death in each of the first `months` after disablement at `age`."""
    ages = termination[:, 0]
    rows = termination[ages == ages[ages <= age].max()]
    rates = rows[np.searchsorted(in_months(rows[:, 1]), np.arange(months), side="right") - 1]
    return rates[:, 2], rates[:, 3]


def in_months(years: Floats) -> Floats:
    months = 12 * years
    return np.where(np.abs(months - np.round(months)) < _NEAR_MONTH, np.round(months), months)


def _check_rates(rates: Floats, name: str) -> None:
    message = "{0} has the rate {1:g}. Rates are fractions from 0 to below 1: is it per cent or per mille?"
    require((rates >= 0) & (rates < 1), message, name, rates)


def _rows(values: ArrayLike, name: str, widths: tuple[int, ...], layout: str) -> Floats:
    rows = floats(values, name).copy()
    if rows.ndim != 2 or rows.shape[1] not in widths or not 0 < len(rows) <= MAX_ROWS or not np.isfinite(rows).all():
        raise UnreadableError(f"{name} needs {layout}, with a number in each cell and at most {MAX_ROWS:,} rows.")
    rows.flags.writeable = False
    return rows
