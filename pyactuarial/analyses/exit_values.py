"""Surrender values and paid-up sums between anniversaries (Streit 1947)."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.analyses.balance_sheet import SLACK, instalments_due, running_year
from pyactuarial.arrays import Flags, Floats, Ints, Values, flatten, floats, quotient, unwrap
from pyactuarial.contract.contract import Contract, charged_premium
from pyactuarial.contract.exits import Exit, waiting_time
from pyactuarial.errors import OutOfRangeError, require
from pyactuarial.parsing import parse_option

EXITS = ("surrender", "paid_up")
PERIODS = {"month": 12, "quarter": 4, "year": 1}
PREPAID = ("extend", "refund")


def exit_value(
    contract: Contract,
    elapsed: ArrayLike,
    paid_years: ArrayLike,
    kind: str = "surrender",
    period: str = "month",
    prepaid: str = "extend",
    premium: ArrayLike | None = None,
) -> Values:
    """The surrender value, or for the `kind` `paid_up` the paid-up sum, asked for `elapsed` years after issue.

    The anniversary values are interpolated to the end of the running policy `month`, `quarter` or `year`.
    `paid_years` counts the premiums paid: 4.25 is four years and a quarter. They decide whether the tariff's waiting
    time is over. Arrears come off pro rata, at the yearly `premium` (by default the gross one); from a paid-up sum
    comes what they would have bought. If premiums are paid beyond the period, `extend` moves the value to the end
    of the time paid for, undiscounted, and `refund` pays them back with the surrender value. A policy that has been
    in arrears for over a year was converted at the end of the year in which its premiums stopped.
    """
    surrender = parse_option(kind, "kind", EXITS) == "surrender"
    parts = PERIODS[parse_option(period, "period", PERIODS)]
    refund = parse_option(prepaid, "prepaid", PREPAID) == "refund"
    if refund and not surrender:
        raise OutOfRangeError("prepaid is refund, but a conversion pays nothing out. Use extend for a paid-up sum.")
    shape, columns = flatten(elapsed=elapsed, paid_years=paid_years, premium=charged_premium(contract, premium))
    time, paid, charged = (column.reshape(shape) for column in columns)
    running_year(contract, time)
    engine, kinds = contract.engine, contract.kinds
    premium_term = engine.premium_term[kinds, 0]
    most = np.minimum(np.floor(time + SLACK) + 1, np.minimum(premium_term, contract.last_duration[kinds]))
    message = "paid_years is {0:g}, but must be above 0 and at most {1:g}, the yearly premiums due so far."
    require((paid > 0) & (paid <= most + SLACK), message, paid, np.asarray(most))

    end = instalments_due(time, parts)
    end = end if refund else np.maximum(end, paid)
    owed = np.where(engine.timetable.single[kinds, 0], 1, np.minimum(end, premium_term))
    converted = (owed > paid + SLACK) & (end - paid > 1 + SLACK)
    until = np.where(converted, np.ceil(paid - SLACK), end)
    owed = np.where(converted, until, owed)
    unpaid = _premiums_until(contract, owed) - _premiums_until(contract, paid)
    arrears = (charged + _loading(contract, premium)) * unpaid

    found = _surrender(contract, until, arrears) if surrender else _paid_up(contract, until, arrears)
    if surrender and converted.any():
        policy = contract.paid_up(_paid_up(contract, until, arrears), charged * _premiums_until(contract, paid))
        found = np.where(converted, _surrender(policy, end, 0 * arrears), found)
    granted = paid + SLACK >= waiting_time(engine)[kinds, 0]
    return unwrap(np.maximum(np.where(granted, found, -arrears * refund), 0))


def surrender_value_on(contract: Contract, elapsed: Floats) -> Floats:
    """Linear between anniversaries, like the balance sheet's reserve. The running year's premium counts as paid."""
    year, share = running_year(contract, elapsed)
    closing = contract.exit(year + 1)
    allowed = closing.may_surrender & closing.is_granted & ~_between_payments(contract, year, share)
    return _interpolated(contract, elapsed, lambda leaving: leaving.cash) * allowed


def _loading(contract: Contract, premium: ArrayLike | None) -> Floats | float:
    """A supplement's loading comes on top of the tariff's premium. One that is given or agreed has it already."""
    loading = contract.supplement.on_premium if contract.supplement else 0.0
    for given in (premium, contract.premium):
        loading = loading if given is None else loading * np.isnan(floats(given, "premium"))
    return loading


def _interpolated(contract: Contract, end: Floats, value: Callable[[Exit], Floats]) -> Floats:
    year, share = running_year(contract, end)
    return (1 - share) * value(contract.exit(year, paid=True)) + share * value(contract.exit(year + 1))


def _surrender(contract: Contract, end: Floats, arrears: Floats) -> Floats:
    year, share = running_year(contract, end)
    allowed = contract.exit(year + 1).may_surrender
    message = "An annuity in payment has exit values only at anniversaries. Use the period year."
    require(~(allowed & _between_payments(contract, year, share)), message)
    return _interpolated(contract, end, lambda leaving: leaving.cash) * allowed - arrears


def _between_payments(contract: Contract, year: Ints, share: Floats) -> Flags:
    """An annuity in payment, on a day that is no anniversary."""
    at = contract.at(year)
    in_payment: Flags = at.now(at.engine.timetable.in_payment)
    return in_payment & (share <= 1 - SLACK)


def _paid_up(contract: Contract, end: Floats, arrears: Floats) -> Floats:
    price = _interpolated(contract, end, lambda leaving: leaving.price)
    forgone = quotient(arrears, price, np.where(arrears > 0, np.inf, 0))
    return np.maximum(_interpolated(contract, end, lambda leaving: leaving.bought) - forgone, 0)


def _premiums_until(contract: Contract, years: ArrayLike) -> Floats:
    """The premiums for the first `years`, as a multiple of the gross premium."""
    year, share = running_year(contract, floats(years, "paid_years"))
    at, timetable = contract.at(year), contract.engine.timetable
    return at.now(timetable.paid_before) + share * at.now(timetable.premium)
