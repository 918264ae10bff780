"""A policy's expected cash flows, and how far their present value scatters."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from pyactuarial.arrays import Floats, Values, unwrap
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.engine import Engine
from pyactuarial.contract.flows import Flow
from pyactuarial.contract.keys import Base
from pyactuarial.contract.projection import next_year
from pyactuarial.contract.schedule import check_one, yearly_frame
from pyactuarial.parsing import parse_option

if TYPE_CHECKING:
    import pandas as pd

FLOWS = ("premiums", "costs", "death_benefits", "survival_benefits")
VARIANCES = ("benefits", "loss")


def named_flows(engine: Engine) -> Iterator[tuple[str, str, Base, Flow]]:
    """Each flow with its base, and the `FLOWS` that it counts as for the living and after a death."""
    yield "premiums", "premiums", "premium", engine.premiums
    for base, flow in engine.benefits.items():
        yield "survival_benefits", "death_benefits", base, flow
    for costs in (engine.alpha, engine.beta, engine.gamma):
        for base, flow in costs.items():
            yield "costs", "costs", base, flow


def cash_flows(contract: Contract) -> "pd.DataFrame":
    """One policy's expected gross premiums, costs, benefits and their balance `net`, by anniversary from issue.

    What falls within a year is carried to the anniversaries around it, so that its present value stays the same.
    """
    check_one(contract)
    found = {name: np.zeros(contract.engine.projection.q.shape) for name in FLOWS}
    bases = {"sum": contract.sum_insured.item(), "premium": contract.pricing.charged.item(), "policy": 1.0}
    for *names, base, flow in named_flows(contract.engine):
        for name, amounts in zip(names, flow.expected(), strict=True):
            found[str(name)] += bases[base] * amounts
    net = found["premiums"] - found["costs"] - found["death_benefits"] - found["survival_benefits"]
    return yearly_frame(contract, found | {"net": net})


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
