"""Disability pensions and premium waiver: Frauenfelder (1971), part II."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.analyses.group.disability_rates import DisabilityRates
from pyactuarial.analyses.group.members import is_female
from pyactuarial.arrays import Floats, Ints, Values, check_amount, flatten, quotient, restore
from pyactuarial.basis.basis import Basis
from pyactuarial.basis.interest import check_curve, discount
from pyactuarial.errors import require
from pyactuarial.mortality.table import Table

LAST_AGE = 100
#: The tariff of 1970 for men and for women: the retirement age, and the yearly gross premium for 1 a year.
FLAT_TARIFF = ((65, 0.035), (62, 0.040))


@dataclass(frozen=True)
class DisabilityValues:
    """Present values for a member who is active now.

    `pension` is that of 1 a year while disabled, `waiver` that of the premiums of 1 which are waived, and
    `premium_annuity` that of the premiums of 1 which are paid.
    """

    pension: Values
    waiver: Values
    premium_annuity: Values

    @property
    def pension_premium(self) -> Values:
        """The yearly net premium for the pension. It is itself waived on disability."""
        return self.pension / self._payable()

    @property
    def waiver_premium(self) -> Values:
        """The yearly net premium for waiving a premium of 1. It is itself waived on disability."""
        return self.waiver / self._payable()

    def _payable(self) -> Values:
        require(np.asarray(self.premium_annuity) > 0, "term is 0, so there is no yearly premium.")
        return self.premium_annuity


def disability_values(
    basis: Basis, rates: DisabilityRates, age: ArrayLike, term: ArrayLike, waiting_months: int = 0, degree: float = 1.0
) -> DisabilityValues:
    """Frauenfelder's sum of D(active) i a(disabled) / D(active), taken month by month until the term ends.

    Actives die by the basis's table. Forces are constant within a month, and a change of state counts from the
    month's end. Those who recover are active again. After `waiting_months` of disability the pension is paid monthly
    in advance, and the yearly premiums that fall due are waived, both times the mean `degree` of disability.
    So each claim starts half a month late on average, and the values are low where benefits can run only briefly.
    """
    shape, (x, n) = flatten(age=age, term=term)
    basis.table.check_age(x)
    require(x == np.floor(x), "age is {0:g}, but disability values need a whole age.", x)
    message = "term is {0:g}. Give the whole years until retirement, which is at age {1} at the latest."
    require((n >= 0) & (n == np.floor(n)) & (x + n <= LAST_AGE), message, n, LAST_AGE)
    check_cover(waiting_months, degree)
    message = "age is {0:g} and term {1:g}, but {2} stops at age {3}. Shorten the term."
    last = basis.table.last_age
    require(x + n <= last + (not basis.table.is_closed), message, x, n, basis.table.name, last)
    rates.check_ages(x, n)
    check_curve(basis.interest, n)

    values = np.zeros((3, len(x)))
    if (covered := n > 0).any():
        entries, row = np.unique(x[covered].astype(np.intp), return_inverse=True)
        end = int((x + n)[covered].max())
        alive, claiming = _states(basis.table, rates, entries, end, waiting_months)
        since_entry = np.arange(alive.shape[1]) - 12 * (entries - entries[0])[:, None]
        v = discount(basis.interest, np.maximum(since_entry, 0) / 12)
        waived, due = degree * claiming * v, since_entry % 12 == 0
        sums = np.cumsum([waived / 12, waived * due, (alive * v - waived) * due], axis=2)
        values[:, covered] = sums[:, row, (12 * (x + n - entries[0]) - 1)[covered].astype(np.intp)]
    return DisabilityValues(*(restore(one, shape) for one in values))


def check_cover(waiting_months: int, degree: float | Floats) -> None:
    message = "waiting_months is {0:g}. Give whole months, from 0 to 120."
    require(0 <= waiting_months <= 120 and waiting_months == int(waiting_months), message, waiting_months)
    require((degree > 0) & (degree <= 1), "degree is {0:g}. It must be above 0 and at most 1, such as 90%.", degree)


def flat_disability_premium(sex: ArrayLike, retirement_age: ArrayLike, sum_insured: ArrayLike = 1.0) -> Values:
    """The yearly gross premium of 1970 for a disability pension of `sum_insured`, after a wait of six months.

    It is 35 per mille for men to age 65 and 40 per mille for women to 62, whatever the age at entry.
    """
    shape, (female, end, amount) = flatten(sex=is_female(sex), retirement_age=retirement_age, sum_insured=sum_insured)
    printed_age, rate = np.array(FLAT_TARIFF)[female.astype(np.intp)].T
    message = "retirement_age is {0:g}, but the tariff is published only for men to 65 and women to 62."
    require(end == printed_age, message, end)
    check_amount(amount, "sum_insured")
    return restore(rate * amount, shape)


def _states(table: Table, rates: DisabilityRates, entries: Ints, end: int, waiting: int) -> tuple[Floats, Floats]:
    """The probabilities of being alive, and of being disabled past the wait.

    There is a row for each entry age, and a column for the start of each month of age from the first entry to `end`.
    """
    ages = np.arange(entries[0], end)
    months = 12 * len(ages)
    q = np.zeros((len(entries), len(ages)))
    for row, entry in zip(q, entries, strict=True):
        own = table.selected(entry).q[: end - entry]
        row[entry - entries[0] :][: len(own)] = own
    stays_active, falls_ill = _month(rates.onset(ages), q)

    # Of those who fall ill in the month of the row: still disabled at the start of, and recovering in, each month.
    disabled, recovering = np.zeros((2, months, months))
    for year, age in enumerate(ages):
        stays, recovers = _month(*rates.ending(age, months))
        remaining = np.cumprod(np.append(1, stays[:-1]))
        for month in range(12 * year, 12 * year + 12):
            disabled[month, month + 1 :] = remaining[: months - month - 1]
            recovering[month, month + 1 :] = (remaining * recovers)[: months - month - 1]

    active, onsets = np.zeros((2, len(entries), months + 1))
    active[np.arange(len(entries)), 12 * (entries - entries[0])] = 1
    for month in range(months):
        onsets[:, month] = active[:, month] * falls_ill[:, month // 12]
        returning = onsets[:, :month] @ recovering[:month, month]
        active[:, month + 1] += active[:, month] * stays_active[:, month // 12] + returning
    return active[:, :-1] + onsets[:, :-1] @ disabled, onsets[:, :-1] @ np.triu(disabled, 1 + int(waiting))


def _month(rate: Floats, other: Floats) -> tuple[Floats, Floats]:
    """From two independent yearly rates, the probabilities of staying for a month and of leaving by the first."""
    with np.errstate(divide="ignore"):
        force, total = -np.log1p(-rate), -np.log1p(-rate) - np.log1p(-other)
    share = quotient(force, total)
    return np.exp(-total / 12), -np.expm1(-total / 12) * share
