"""A policy's expected cash flows, and how far their present value scatters."""

from typing import TYPE_CHECKING

import numpy as np

from pyactuarial.arrays import Floats, Values, unwrap
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.forecast.clock import Anniversaries
from pyactuarial.contract.forecast.entries import PARTS, entries
from pyactuarial.contract.forecast.forecast import Forecast
from pyactuarial.contract.forecast.runs import Runs
from pyactuarial.contract.projection import next_year
from pyactuarial.contract.schedule import check_one, yearly_frame
from pyactuarial.parsing import parse_option

if TYPE_CHECKING:
    import pandas as pd

FLOWS = ("premiums", "costs", "death_benefits", "survival_benefits")
VARIANCES = ("benefits", "loss")
#: Which of the `FLOWS` each part of a forecast counts as.
_COLUMNS = dict(zip(PARTS, (0, 1, 1, 2, 3, 3), strict=False))


def cash_flows(contract: Contract) -> "pd.DataFrame":
    """One policy's expected gross premiums, costs, benefits and their balance `net`, by anniversary from issue.

    What falls within a year is carried to the anniversaries around it, so that its present value stays the same.
    """
    check_one(contract)
    flows = flows_by_anniversary(contract, np.zeros(1), np.ones(1)).T
    return yearly_frame(contract, dict(zip(FLOWS, flows, strict=True)) | {"net": flows[0] - flows[1:].sum(axis=0)})


def flows_by_anniversary(contract: Contract, elapsed: Floats, count: Floats, sold: bool = False) -> Floats:
    """The `FLOWS` of `count` of each policy, in a row for today and one for each anniversary after it."""
    engine, lines = contract.engine, entries(contract.engine.timetable)
    runs, found = Runs.of(engine, contract.kinds.ravel(), elapsed), np.zeros((len(engine.projection.time) + 1, 4))
    bases = {"sum": contract.sum_insured, "premium": contract.pricing.charged, "policy": np.ones(1)}
    sizes = {base: runs.total(count * np.ravel(size)) for base, size in bases.items()}
    for some, rows in runs.on(Anniversaries, engine.basis.interest):
        for entry, at_end, amounts in Forecast.of(rows, lines, sold).payments():
            found[at_end : len(amounts) + at_end, _COLUMNS[entry.part]] += amounts[:, 0] @ sizes[entry.base][some]
    return found[:-1]


def variance(contract: Contract, subject: str = "benefits") -> Values:
    """The variance at issue of the present value of the `benefits`, or of the `loss`: benefits less net premiums.

    By Hattendorff's theorem it is the sum over the years of v(t+1)^2 p(x, t) p q (sum at risk)^2. A benefit at the
    moment of death adds its scatter within the year. Instalments count as if paid at the two ends of their year.
    """
    engine, pricing, projection = contract.engine, contract.pricing, contract.engine.projection
    parts = [(pricing.base(base), flow) for base, flow in engine.benefits.items()]
    if parse_option(subject, "subject", VARIANCES) == "loss":
        parts.append((-pricing.net, engine.premiums))
    dying = projection.in_force * projection.q * (projection.discount * projection.v) ** 2
    within = _scatter_of_moment(projection.v) if contract.tariff.death_timing == "moment" else 0
    at_risk = [
        (size, flow.on_death - flow.survival - next_year(flow.value), flow.paid_on_death) for size, flow in parts
    ]
    total = 0.0
    for size, risk, claim in at_risk:  # the square of a sum, term by term, so that each kind is worked out once
        for other_size, other_risk, other_claim in at_risk:
            years = dying * ((1 - projection.q) * risk * other_risk + within * claim * other_claim)
            total = total + size * other_size * years.sum(axis=1)[contract.kinds]
    return unwrap(np.maximum(total, 0))


def _scatter_of_moment(v: Floats) -> Floats:
    """The variance of what 1 grows to by the end of the year, from a moment spread evenly over it."""
    force = np.where(v == 1, 1e-300, -np.log(v))
    return np.expm1(2 * force) / (2 * force) - (np.expm1(force) / force) ** 2
