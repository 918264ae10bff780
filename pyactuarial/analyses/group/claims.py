"""The value of a disability claim that is running: Frauenfelder (1971), II.4 and II.5."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.analyses.group.disability import LAST_AGE, check_cover
from pyactuarial.analyses.group.disability_rates import (
    check_termination_age,
    in_months,
    read_termination,
    termination_by_month,
)
from pyactuarial.arrays import Floats, Values, flatten, restore
from pyactuarial.basis.interest import Interest, as_interest, check_curve, discount
from pyactuarial.errors import require

#: Claims are valued this many at a time, since each takes a row of all its months.
_BATCH = 1000


@dataclass(frozen=True)
class ClaimValues:
    """Present values for a member who is disabled now: of a `pension` of 1 a year, and of the `waiver` of 1 a year."""

    pension: Values
    waiver: Values


def claim_values(
    interest: Interest | str,
    termination: ArrayLike,
    age: ArrayLike,
    term: ArrayLike,
    duration: ArrayLike = 0,
    waiting_months: int = 0,
    degree: ArrayLike = 1.0,
) -> ClaimValues:
    """Frauenfelder's a(disabled), `duration` years after disablement at `age`, for benefits that end after `term`.

    `termination` is as in `DisabilityRates`. All years count from disablement, and may have fractions. The pension
    falls due at each whole month from `waiting_months` on, and the premiums whole years before the term ends. A payment
    that is due today is included, and a curve starts today. The claim ends on recovery: a later one is not counted.
    """
    rates, interest = read_termination(termination), as_interest(interest)
    shape, (x, n, t, share) = flatten(age=age, term=term, duration=duration, degree=degree)
    require((x >= 0) & (x <= LAST_AGE), "age is {0:g}. Give the age at disablement, from 0 to {1}.", x, LAST_AGE)
    message = "term is {0:g}. Give the years from disablement until retirement, which is at age {1} at the latest."
    require((n >= 0) & (x + n <= LAST_AGE), message, n, LAST_AGE)
    message = "duration is {0:g}. Give the years since disablement, from 0 to the term of {1:g}."
    require((t >= 0) & (t <= n), message, t, n)
    check_cover(waiting_months, share)
    check_termination_age(rates, x, n)
    check_curve(interest, n - t)

    now, end = in_months(t), in_months(n)
    band = rates[np.searchsorted(rates[:, 0], x, side="right") - 1, 0]
    values = np.zeros((2, len(x)))
    for first_age in np.unique(band[now < end]):
        rows = np.flatnonzero((band == first_age) & (now < end))
        forces = _summed_forces(rates, first_age, int(np.ceil(end[rows].max())))
        for batch in np.split(rows, range(_BATCH, len(rows), _BATCH)):
            values[:, batch] = _values(interest, forces, now[batch, None], end[batch, None], waiting_months)
    return ClaimValues(*(restore(share * one, shape) for one in values))


def _summed_forces(rates: Floats, age: float, months: int) -> Floats:
    """The force of leaving by recovery or death, summed from disablement to each whole month up to `months`."""
    recovery, death = termination_by_month(rates, age, months)
    return np.append(0, np.cumsum(-np.log1p(-recovery) - np.log1p(-death)) / 12)


def _values(interest: Interest, forces: Floats, now: Floats, end: Floats, waiting: int) -> tuple[Floats, Floats]:
    """The pension and the waiver, for columns of the months from disablement to `now` and to the `end`."""
    months = np.arange(len(forces), dtype=float)

    def annuity(due: Floats) -> Floats:
        later = np.maximum(due, now)
        still_disabled = np.exp(np.interp(now, months, forces) - np.interp(later, months, forces))
        paid = (due >= np.maximum(now, waiting) - 1e-9) & (due < end)
        return np.sum(still_disabled * discount(interest, (later - now) / 12), axis=1, where=paid)

    return annuity(months) / 12, annuity(end - months[12::12])
