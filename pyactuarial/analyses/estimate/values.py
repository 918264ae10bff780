"""The best estimate: today's value of what the projection expects."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.analyses.estimate.stresses import Stress
from pyactuarial.analyses.profit.outlook import Outlook
from pyactuarial.analyses.profit.projected import YEARLY, Projected, Settings
from pyactuarial.arrays import Flags, Floats, Values, restore
from pyactuarial.contract.exits import may_lapse
from pyactuarial.contract.forecast.clock import SLACK
from pyactuarial.contract.forecast.entries import PARTS, SIGNS
from pyactuarial.contract.forecast.forecast import Forecast, Payment, Rows
from pyactuarial.contract.keys import Base
from pyactuarial.grouping import sum_by
from pyactuarial.mortality.table import MAX_AGE
from pyactuarial.parsing import parse_option

#: What can be asked for. `benefits` and `costs` each add up several of the `PARTS`.
RESULTS = {
    "total": -SIGNS,
    **dict(zip(PARTS, np.eye(len(PARTS)), strict=True)),
    "costs": np.isin(PARTS, PARTS[1:3]) * 1.0,
    "benefits": np.isin(PARTS, PARTS[3:]) * 1.0,
}
BASES: tuple[Base, ...] = ("sum", "premium", "policy")
#: The years that any policy can have ahead of it: a guarantee may outlast the table.
HORIZON = 2 * MAX_AGE + 2


@dataclass(frozen=True)
class Estimate:
    """`parts` has a row for each of the `PARTS`, and `changes` one for each stress. Both have a column for each policy.

    `flows` has the `PARTS` of all policies together, for each year from today.
    """

    parts: Floats
    changes: Floats
    flows: Floats

    @property
    def total(self) -> Floats:
        return RESULTS["total"] @ self.parts


def best_estimate(
    outlook: Outlook, duration: ArrayLike = 0, part: str = "total", settings: Settings = YEARLY
) -> Values:
    """The value of the benefits and costs less the premiums, `duration` years after issue, or that of one `part`.

    It stands before the premium due on that day. Without lapses, and on the basis of the premium, it is the gross
    reserve. The duration may be fractional.
    """
    weights, policies = RESULTS[parse_option(part, "part", RESULTS)], Projected(outlook.strict(), duration, settings)
    return restore(weights @ estimate(policies).parts, policies.shape)


def estimate(
    policies: Projected,
    stresses: Sequence[Stress] = (),
    count: Floats | None = None,
    owed: Floats | None = None,
    is_waiting: Flags | bool = False,
) -> Estimate:
    """The flows are left at 0, unless there is a `count` of each policy.

    `owed` has the `PARTS` of instalments that the projection takes as paid, although they are still to come. A policy
    that `is_waiting` needs some of them before it has a surrender value.
    """
    runs, flows = policies.runs, np.zeros((HORIZON, len(PARTS)))
    parts, stressed = (np.zeros((size, len(BASES), len(runs.sample))) for size in (len(PARTS), len(stresses)))
    may_leave, cash = np.zeros(len(runs.sample), bool), np.zeros((1, len(BASES), len(runs.sample)))
    sizes = {} if count is None else {base: runs.total(count * policies.bases[base]) for base in BASES}
    for some, forecast in policies.forecasts():
        for payment in forecast.payments():
            part, base = PARTS.index(payment.entry.part), payment.entry.base
            parts[part, BASES.index(base), some] += forecast.value(payment)
            if sizes:
                flows[:, part] += _by_year(forecast, payment, sizes[base][some])
        expected = np.tensordot(RESULTS["total"], parts[:, :, some], 1)
        for place, stress in enumerate(stresses):
            stressed[place, :, some] = _change(stress, forecast, expected)
        if any(stress.mass_lapse for stress in stresses):
            may_leave[some] = _may_leave_today(forecast.rows)
            if paid := policies.surrender(some, forecast.rows, forecast.clock.passed):
                cash[0, BASES.index(paid.base), some] = paid.line.amount[0, 0]

    def in_money(values: Floats) -> Floats:
        found = np.zeros((len(values), len(runs.row)))
        for place, base in zip(*np.nonzero(values.any(axis=2)), strict=True):
            found[place] += values[place, base][runs.row] * policies.bases[BASES[base]]
        return found

    found, changes = in_money(parts), in_money(stressed)
    paid_out = np.where(is_waiting, 0, in_money(cash)[0])
    if owed is not None:
        found += owed
        flows[0] += 0 if count is None else owed @ count
        changes += np.outer([stress.costs for stress in stresses], RESULTS["costs"] @ owed)
        paid_out = np.maximum(paid_out - RESULTS["premiums"] @ owed, 0)  # who leaves pays nothing on top
    for change, stress in zip(changes, stresses, strict=True):
        if stress.mass_lapse:
            change += stress.mass_lapse * may_leave[runs.row] * (paid_out - RESULTS["total"] @ found - change)
    floors = np.array([0 if stress.applies_to == "adverse" else -np.inf for stress in stresses])
    return Estimate(found, np.maximum(changes, floors[:, None]), flows)


def _change(stress: Stress, forecast: Forecast, expected: Floats) -> Floats:
    """The change of the `expected` total, by base and row, before any mass lapse."""
    changed, found = stress.applied(forecast), np.zeros(expected.shape)
    if changed.lives is forecast.lives and not stress.costs and not stress.inflation:
        return found
    for payment in changed.payments():
        found[BASES.index(payment.entry.base)] -= payment.entry.sign * changed.value(payment)
    return found - expected


def _may_leave_today(rows: Rows) -> Flags:
    """An annuity in payment can be given up at an anniversary at most."""
    may_leave: Flags = rows.ahead(may_lapse(rows.engine))[0, 0]
    return may_leave & ((rows.clock.passed == 0) | ~rows.ahead(rows.engine.timetable.in_payment)[0, 0])


def _by_year(forecast: Forecast, payment: Payment, size: Floats) -> Floats:
    """A payment that ends a year belongs to it, as does one that begins it."""
    clock = forecast.clock
    times = np.arange(clock.years * clock.steps + 1) / clock.steps
    amounts = payment.amounts.reshape(len(times) - 1, -1)
    times = times[1:] - 2 * SLACK if payment.at_end else times[:-1] + SLACK
    # A payment falls in the year of the same number as its policy year, or in the one before.
    sooner = (amounts * (times[:, None] % 1 < clock.passed)) @ size
    years = times.astype(np.intp)
    return sum_by(years, amounts @ size - sooner, HORIZON) + sum_by(np.maximum(years - 1, 0), sooner, HORIZON)
