"""The reserve on a balance-sheet date, with unearned and deferred premiums and the accrued annuity (Streit 1947)."""

from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.arrays import Floats, Ints, Values, flatten, floats, restore, unwrap
from pyactuarial.contract.anniversary import Anniversary
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.forecast.clock import SLACK
from pyactuarial.contract.pricing import RESERVES
from pyactuarial.contract.tariff import INSTALMENTS
from pyactuarial.dates import ONE_DAY, add_months, completed_months, days
from pyactuarial.errors import UnreadableError, require
from pyactuarial.parsing import parse_option

CONVENTIONS = ("exact", "mid_year", "year_ends")
PREMIUMS = ("net", "gross")
OTHER_FREQUENCY = "frequency is {0:g}, but the tariff is priced for premium_frequency={1:g}. Give the same in both."


@dataclass(frozen=True)
class BalanceSheet:
    """Each policy's amounts. `reserve` is never negative: `zeroised` is what was added to it to that end."""

    reserve: Values
    unearned_premium: Values
    deferred_premium: Values
    accrued_annuity: Values
    zeroised: Values

    @property
    def total(self) -> Values:
        """The liabilities less the deferred premiums, which are an asset."""
        return self.reserve + (self.unearned_premium + self.accrued_annuity - self.deferred_premium)


def elapsed_years(issue_date: Any, on_date: Any, name: str = "valuation_date") -> Values:
    """The years from the start of `issue_date` to the end of `on_date`, which errors call `name`.

    Each completed month counts as a twelfth, and the running month by its days. So on 31 December a policy of
    1 July has run for half a year, and one of 1 January for a whole year, with its next premium not yet due.
    """
    start, on = np.broadcast_arrays(days(issue_date, "issue_date"), days(on_date, name))
    require(~(np.isnat(start) | np.isnat(on)), "issue_date or {0} is missing.", name, error=UnreadableError)
    require(start <= on, "issue_date {0} lies after {1} {2}.", start, name, on)
    months = completed_months(start, on + ONE_DAY)
    last = add_months(start, months)
    return restore((months + (on + ONE_DAY - last) / (add_months(start, months + 1) - last)) / 12, start.shape)


def balance_sheet(
    contract: Contract,
    elapsed: ArrayLike,
    convention: str = "exact",
    frequency: ArrayLike = 1,
    reserve: str = "net",
    premiums: str = "net",
) -> BalanceSheet:
    """The balance-sheet amounts `elapsed` years after issue. A whole number ends a year: no new premium is due yet.

    With t completed years and the share s of the running one, the reserve is (1 - s) V(t) + s V(t+1), and the
    unearned premium (1 - s) P. The `convention` `exact` takes s as it is, and `mid_year` as 1/2. `year_ends` takes 1
    if more than half the year has passed, else 0: on 31 December, issue on 1 January or on 31 December.

    Premiums come in `frequency` instalments, and those of the running year that are not yet due are deferred. P is
    the `gross` premium, or the `net` one that feeds the `reserve`. A single premium goes straight into the reserve,
    from the day of issue on. An annuity in arrears accrues from its last instalment, and what is left of an
    instalment in advance comes off the reserve. Both conventions take half an instalment for either.
    """
    convention, kind = parse_option(convention, "convention", CONVENTIONS), parse_option(reserve, "reserve", RESERVES)
    premiums = parse_option(premiums, "premiums", PREMIUMS)
    shape, (time, parts, _) = flatten(elapsed=elapsed, frequency=frequency, policies=contract.sum_insured)
    parts = instalments_a_year(contract, parts.reshape(shape))
    return amounts_at(contract, time.reshape(shape), convention, parts, kind, premiums)


def amounts_at(
    contract: Contract, time: Floats, convention: str, parts: Floats, kind: str, premiums: str
) -> BalanceSheet:
    """`balance_sheet` for options that are checked, and the `instalments_a_year` of each policy."""
    year, passed = running_year(contract, time)
    share = _share(convention, passed)
    rest = 1 - share

    opening = contract.at(year, today=time)
    closing, years, begun = replace(opening, duration=year + 1), opening.engine.timetable, passed > 0
    single, net = opening.now(years.single), opening.premium_for(kind)
    premium = contract.pricing.charged * opening.now(years.premium) if premiums == "gross" else net
    premium, first = premium * (begun & ~single), opening.reserve(kind)
    found = rest * (first + net * single if single.any() else first) + share * closing.reserve(kind)
    unearned, to_come = rest * premium, 1 - instalments_due(passed, parts)
    if kind == "gross" and premiums == "net":
        premium = premium + spent_at_once(opening) * (begun & ~single)
    deferred = to_come * premium

    accrued, count = np.zeros(time.shape), contract.tariff.annuity_frequency
    if contract.tariff.kind.is_annuity:
        annuity = contract.sum_insured * opening.now(years.annuity) * begun
        ahead = instalments_due(passed, count) - passed if convention == "exact" else 0.5 / count
        if contract.tariff.timing == "due":
            found = found - ahead * annuity
        else:
            accrued = (1 / count - ahead) * annuity

    floored = np.maximum(found, np.maximum(deferred - (unearned + accrued), 0))
    return BalanceSheet(*map(unwrap, (floored, unearned, deferred, accrued, floored - found)))


def spent_at_once(at: Anniversary) -> Floats:
    """The alpha and beta costs that fall whole on the year's first day, and not with each instalment."""
    kinds = at.engine.alpha, at.engine.beta if at.engine.tariff.beta_frequency == 1 else {}
    return np.add(*(at.amount(flows, lambda flow: flow.start) for flows in kinds))


def running_year(contract: Contract, elapsed: Floats) -> tuple[Ints, Floats]:
    """The anniversary at which the running year began, and the share of that year that has passed."""
    last = contract.last
    message = "The policy has run for {0:.6g} years, but this must be from 0 to {1:g}, where its term or table ends."
    require((elapsed >= 0) & (elapsed <= last + SLACK), message, elapsed, last)
    year = np.maximum(np.ceil(elapsed - SLACK) - 1, 0)
    return year.astype(np.intp), np.minimum(elapsed - year, 1)


def instalments_a_year(contract: Contract, frequency: ArrayLike) -> Floats:
    """The checked `frequency`. A tariff with true instalments has its own, for which 1 may stand."""
    parts, true = floats(frequency, "frequency"), contract.tariff.premium_frequency
    check_frequency(parts)
    if true == 1:
        return parts
    require((parts == 1) | (parts == true), OTHER_FREQUENCY, parts, true)
    return np.full_like(parts, true)


def check_frequency(frequency: Floats) -> None:
    message = "frequency is {0:g}. Give the instalments a year: 1, 2, 3, 4, 6 or 12."
    require(np.isin(frequency, INSTALMENTS), message, frequency)


def _share(convention: str, passed: Floats) -> Floats:
    if convention == "exact":
        return passed
    return np.where(passed > 0, 0.5, 0) if convention == "mid_year" else np.where(passed > 0.5 + SLACK, 1.0, 0)


def instalments_due(passed: Floats, count: Floats | float) -> Floats:
    """The years that the instalments in advance pay for, of those that have fallen due after `passed` years."""
    return np.ceil((passed - SLACK) * count) / count
