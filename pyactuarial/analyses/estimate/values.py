"""The best estimate: today's value of what the projection expects."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.analyses.estimate.stresses import Stress
from pyactuarial.analyses.profit.outlook import Outlook
from pyactuarial.analyses.profit.projected import YEARLY, Projected, Settings
from pyactuarial.arrays import Floats, Values, restore
from pyactuarial.contract.exits import may_lapse
from pyactuarial.contract.forecast.clock import SLACK
from pyactuarial.contract.forecast.entries import PARTS, SIGNS
from pyactuarial.contract.forecast.forecast import Forecast, Payment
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
    weights, policies = RESULTS[parse_option(part, "part", RESULTS)], Projected(outlook, duration, settings)
    return restore(weights @ estimate(policies).parts, policies.shape)


def estimate(policies: Projected, stresses: Sequence[Stress] = (), count: Floats | None = None) -> Estimate:
    """The flows are left at 0, unless there is a `count` of each policy."""
    runs, flows = policies.runs, np.zeros((HORIZON, len(PARTS)))
    parts, stressed = (np.zeros((size, len(BASES), len(runs.sample))) for size in (len(PARTS), len(stresses)))
    sizes = {} if count is None else {base: runs.total(count * policies.bases[base]) for base in BASES}
    for some, forecast in policies.forecasts():
        for payment in forecast.payments():
            part, base = PARTS.index(payment.entry.part), payment.entry.base
            parts[part, BASES.index(base), some] += forecast.value(payment)
            if sizes:
                flows[:, part] += _by_year(forecast, payment, sizes[base][some])
        expected = np.tensordot(RESULTS["total"], parts[:, :, some], 1)
        for place, stress in enumerate(stresses):
            stressed[place, :, some] = _change(stress, policies, some, forecast, expected)

    def in_money(values: Floats) -> Floats:
        found = np.zeros((len(values), len(runs.row)))
        for place, base in zip(*np.nonzero(values.any(axis=2)), strict=True):
            found[place] += values[place, base][runs.row] * policies.bases[BASES[base]]
        return found

    floors = np.array([0 if stress.applies_to == "adverse" else -np.inf for stress in stresses])
    return Estimate(in_money(parts), np.maximum(in_money(stressed), floors[:, None]), flows)


def _change(stress: Stress, policies: Projected, some: slice, forecast: Forecast, expected: Floats) -> Floats:
    """The change of the `expected` total, by base and row."""
    found, rows = expected, forecast.rows
    changed = stress.applied(forecast)
    if changed.lives is not forecast.lives or stress.costs or stress.inflation:
        found = np.zeros(expected.shape)
        for payment in changed.payments():
            found[BASES.index(payment.entry.base)] -= payment.entry.sign * changed.value(payment)
    if stress.mass_lapse:
        leaving = stress.mass_lapse * rows.ahead(may_lapse(rows.engine))[0, 0]
        leaving = leaving * ((rows.clock.passed == 0) | ~rows.ahead(rows.engine.timetable.in_payment)[0, 0])
        found = found * (1 - leaving)
        if paid := policies.surrender(some, rows, rows.clock.passed):
            found[BASES.index(paid.base)] += leaving * paid.line.amount[0, 0]
    return found - expected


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
