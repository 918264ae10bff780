"""Present values as sums over payments: amount, times discount, times probability.

Summing the payments themselves needs no special case for zero interest, fractional ages, two lives or a curve.
"""

import numbers
from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.arrays import Floats, Ints, Values, flatten, restore
from pyactuarial.basis.interest import Curve, Interest, check_curve, check_rate, discount
from pyactuarial.errors import OutOfRangeError, UnreadableError, require
from pyactuarial.grouping import distinct
from pyactuarial.mortality.fractional import ASSUMPTIONS
from pyactuarial.mortality.table import MAX_AGE
from pyactuarial.parsing import parse_option
from pyactuarial.tables.status import AGE_NAMES, Status

#: The term that means for life, and the frequency that means continuously.
LIFE = CONTINUOUS = float("inf")
TIMINGS = ("due", "immediate", "continuous")
METHODS = (*ASSUMPTIONS, "woolhouse")
PATTERNS = ("level", "increasing", "decreasing")

_NODES, _WEIGHTS = np.polynomial.legendre.leggauss(12)
#: Distinct policies times payments: 100,000 monthly annuities for life at exact ages stay below it.
MAX_PAYMENTS = 150_000_000
_CELLS_AT_ONCE = 1_000_000
_SLACK = 1e-9


@dataclass(frozen=True)
class Payments:
    """Payments that depend on a status. The arrays are columns, with a row for each policy.

    `years` is the term, cut where nothing can be paid any more. Times in the methods count from the end of the
    deferral.
    """

    status: Status
    interest: Interest
    frequency: float
    method: str
    pattern: str
    ages: tuple[Floats, ...]
    term: Floats
    deferral: Floats
    growth: Floats
    guarantee: Floats
    years: Floats

    def rows(self, index: Ints) -> "Payments":
        columns = {name: getattr(self, name)[index] for name in ("term", "deferral", "growth", "guarantee", "years")}
        return replace(self, ages=tuple(age[index] for age in self.ages), **columns)

    def probability(self, time: Floats) -> Floats:
        method = "udd" if self.method == "woolhouse" else self.method
        return self.status.probability(self.ages, self.deferral + time, method)

    def discount(self, time: Floats) -> Floats:
        return discount(self.interest, self.deferral + time)

    def amount(self, time: Floats) -> Floats:
        """The yearly amount or the sum in force at `time`. It changes once a year."""
        year = np.floor(time + _SLACK)
        if self.pattern == "level":
            return (1 + self.growth) ** year
        return (1 + self.growth) ** year * (year + 1 if self.pattern == "increasing" else np.ceil(self.term) - year)

    def periods(self) -> Floats:
        """The times that cut the term into periods. A last period may be short, and spare ones have no length."""
        if self.frequency < CONTINUOUS:
            count = int(np.ceil(self.years.max() * self.frequency - _SLACK))
            return np.minimum(np.arange(count + 1) / self.frequency, self.years)
        # Cut wherever the integrand has a corner: payment years, birthdays, the guarantee and the curve's terms.
        whole = np.arange(np.ceil(self.years.max()) + 1) + np.zeros_like(self.years)
        cuts = [whole, self.guarantee, *(whole + -(age + self.deferral) % 1 for age in self.ages)]
        if isinstance(self.interest, Curve):
            cuts.append(self.interest.terms - self.deferral)
        times = np.sort(np.clip(np.hstack(cuts), 0, self.years), axis=1)
        return times[:, np.append(True, np.diff(times).any(axis=0))]


def annuity_value(
    status: Status,
    interest: Interest,
    ages: tuple[ArrayLike, ...],
    term: ArrayLike,
    deferral: ArrayLike = 0,
    frequency: float = 1,
    timing: str = "due",
    growth: ArrayLike = 0,
    guarantee: ArrayLike = 0,
    method: str = "udd",
    pattern: str = "level",
) -> Values:
    """The value of 1 a year while `status` holds. `Basis.annuity` explains the arguments."""
    timing, method = parse_option(timing, "timing", TIMINGS), parse_option(method, "method", METHODS)
    _check_frequency(frequency)
    frequency = CONTINUOUS if timing == "continuous" else frequency
    shape, payments = _prepare(status, interest, frequency, method, pattern, ages, term, deferral, growth, guarantee)
    in_advance = timing == "due"
    approximate = method == "woolhouse" and frequency > 1
    last = payments.years
    if approximate:
        message = "The method woolhouse needs a term and a guarantee in whole years. Use udd for parts of a year."
        require(((last % 1 == 0) & (payments.guarantee % 1 == 0))[:, 0], message)
    elif in_advance and frequency < CONTINUOUS:
        last = np.maximum(np.ceil(last * frequency - _SLACK) - 1, 0) / frequency
    _check_reach(payments, last)
    value = _woolhouse if approximate else _annuity
    return restore(_each_distinct(payments, lambda part: value(part, in_advance)), shape)


def insurance_value(
    status: Status,
    interest: Interest,
    ages: tuple[ArrayLike, ...],
    term: ArrayLike,
    deferral: ArrayLike = 0,
    frequency: float = 1,
    growth: ArrayLike = 0,
    method: str = "udd",
    pattern: str = "level",
) -> Values:
    """The value of 1 when `status` fails. `Basis.insurance` explains the arguments."""
    method = parse_option(method, "method", ASSUMPTIONS)
    _check_frequency(frequency)
    shape, payments = _prepare(status, interest, frequency, method, pattern, ages, term, deferral, growth, 0)
    _check_reach(payments, payments.years)
    return restore(_each_distinct(payments, _insurance), shape)


def _annuity(payments: Payments, in_advance: bool) -> Floats:
    cuts = payments.periods()
    start, length = cuts[:, :-1], cuts[:, 1:] - cuts[:, :-1]
    certain = start < payments.guarantee - _SLACK
    if not in_advance:
        certain &= cuts[:, 1:] <= payments.guarantee + _SLACK

    def worth(time: Floats) -> Floats:
        # A guaranteed payment needs the status to hold only at the end of the deferral.
        alive_at = np.where(certain, 0, time) if payments.guarantee.any() else time
        return payments.discount(time) * payments.probability(alive_at)

    if payments.frequency == CONTINUOUS:
        values = _mean(worth, start, length)
    else:
        values = worth(start if in_advance else cuts[:, 1:])
    return (payments.amount(start) * length * values).sum(axis=1)


def _woolhouse(payments: Payments, in_advance: bool) -> Floats:
    """Woolhouse's first two terms, year by year: E(k) - (m - 1) / 2m (E(k) - E(k+1)). A guarantee is exact."""
    cuts = replace(payments, frequency=1).periods()
    endowment = payments.discount(cuts) * payments.probability(cuts)
    delay = 0.5 + (-0.5 if in_advance else 0.5) / payments.frequency
    values = payments.amount(cuts[:, :-1]) * np.diff(cuts) * (endowment[:, :-1] + delay * np.diff(endowment))
    certain = _annuity(replace(payments, years=payments.guarantee), in_advance)
    return certain + (values * (cuts[:, :-1] >= payments.guarantee)).sum(axis=1)


def _insurance(payments: Payments) -> Floats:
    cuts = payments.periods()
    alive, worth = payments.probability(cuts), payments.discount(cuts)
    values = -np.diff(alive) * worth[:, 1:]
    if payments.frequency == CONTINUOUS:
        # By parts: paying at once adds the interest, until the period ends, on the claims made so far.
        def claims(time: Floats) -> Floats:
            return payments.discount(time) * (alive[:, :-1] - payments.probability(time))

        values += np.log(worth[:, :-1] / worth[:, 1:]) * _mean(claims, cuts[:, :-1], np.diff(cuts))
    return (payments.amount(cuts[:, :-1]) * values).sum(axis=1)


def _mean(function: Callable[[Floats], Floats], start: Floats, length: Floats) -> Floats:
    """The mean of a smooth function over each period, by Gauss-Legendre quadrature."""
    points = zip(_NODES, _WEIGHTS, strict=True)
    return sum((weight / 2 * function(start + length * (node + 1) / 2) for node, weight in points), 0 * start)


def _check_frequency(frequency: float) -> None:
    if not isinstance(frequency, numbers.Real):
        raise UnreadableError("frequency must be one number of payments a year, or the constant CONTINUOUS.")
    if frequency != CONTINUOUS and not (1 <= frequency <= 366 and frequency == int(frequency)):
        raise OutOfRangeError(f"frequency is {frequency:g}. Give the payments a year, from 1 to 366, or continuous.")


def _prepare(
    status: Status,
    interest: Interest,
    frequency: float,
    method: str,
    pattern: str,
    ages: tuple[ArrayLike, ...],
    term: ArrayLike,
    deferral: ArrayLike,
    growth: ArrayLike,
    guarantee: ArrayLike,
) -> tuple[tuple[int, ...], Payments]:
    pattern = parse_option(pattern, "pattern", PATTERNS)
    lives = dict(zip(AGE_NAMES, ages, strict=False))
    shape, (n, wait, rate, certain, *x) = flatten(
        term=term, deferral=deferral, growth=growth, guarantee=guarantee, **lives
    )
    status.check_ages(x)
    require(n >= 0, "term is {0:g}. It cannot be negative.", n)
    require((wait >= 0) & (wait <= MAX_AGE), "deferral is {0:g}. It must be from 0 to {1} years.", wait, MAX_AGE)
    check_rate(rate, "growth")
    within = (certain >= 0) & (certain <= np.minimum(n, MAX_AGE))
    require(within, "guarantee is {0:g}. It must be from 0 to the term, and at most {1} years.", certain, MAX_AGE)
    if pattern == "decreasing" or not x:
        require(n <= MAX_AGE, "term must be a number of years here, at most {0}. It cannot be for life.", MAX_AGE)
    years = np.minimum(n, np.maximum(np.ceil(status.horizon(x) - wait), np.ceil(certain)))
    columns = (column[:, None] for column in (n, wait, rate, certain, years))
    return shape, Payments(status, interest, frequency, method, pattern, tuple(age[:, None] for age in x), *columns)


def _check_reach(payments: Payments, last_payment: Floats) -> None:
    years = np.where(payments.years > 0, payments.deferral + last_payment, 0)[:, 0]
    ages = [age[:, 0] for age in payments.ages]
    payments.status.check_reach(ages, np.minimum(years, payments.status.horizon(ages)))
    check_curve(payments.interest, years)


def _each_distinct(payments: Payments, value: Callable[[Payments], Floats]) -> Floats:
    """Value each distinct policy once, in parts of bounded size."""
    if len(payments.term) <= 1:
        return value(payments) if len(payments.term) else np.empty(0)
    columns = (*payments.ages, payments.term, payments.deferral, payments.growth, payments.guarantee)
    sample, kinds = distinct([column[:, 0] for column in columns])
    periods = (payments.years.max() + 1) * (12 if payments.frequency == CONTINUOUS else payments.frequency)
    if len(sample) * periods > MAX_PAYMENTS:
        raise OutOfRangeError(
            f"{len(sample):,} distinct policies of up to {periods:,.0f} payments pass the limit of {MAX_PAYMENTS:,} "
            "payments for one call. Use whole ages or a lower frequency, or value them in parts."
        )
    step = int(_CELLS_AT_ONCE // periods)
    parts = [value(payments.rows(sample[first : first + step])) for first in range(0, len(sample), step)]
    return np.concatenate(parts)[kinds]
