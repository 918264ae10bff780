"""How the provision of unchanged policies grows, by the recursion from one anniversary to the next."""

from collections.abc import Callable
from typing import Any

import numpy as np

from pyactuarial.analyses.balance_sheet import instalments_a_year, instalments_due, running_year, spent_at_once
from pyactuarial.analyses.portfolio.blocks import Block
from pyactuarial.arrays import Floats, Ints
from pyactuarial.contract.flows import Flow
from pyactuarial.contract.pricing import RESERVE_KINDS

#: What adds to a reserve as time passes. The last three are negative where they take from it.
GROWTH = ("premiums", "interest", "cost_of_cover", "costs", "annuities")


def growth(block: Block, since: Floats) -> Floats:
    """The `GROWTH` from `since` years after issue until the block's date, in a row for each."""
    (first, before), (last, passed) = running_year(block.contract, since), running_year(block.contract, block.elapsed)
    found = _in_year(block, last, passed) - _in_year(block, first, before)
    for years in range((last - first).max(initial=0)):
        found += _in_year(block, np.minimum(first + years, last), None) * (first + years < last)
    return found


def _in_year(block: Block, year: Ints, passed: Floats | None) -> Floats:
    """From the anniversary `year` until the share `passed` of that year, or through it and the payments at its end.

    V(t+1) = (V(t) + what is paid in at t) / v + what is paid in at t + 1 - q (sum at risk).
    Interest, cover and costs accrue evenly, as the balance sheet has it. Premiums and annuities count when due.
    """
    contract, kind = block.contract, block.assumptions.reserve
    at, engine, years = contract.at(year), contract.engine, contract.engine.timetable
    level = contract.pricing.reserve_premium(kind)
    provided = [getattr(engine, name if kind == "gross" else "gamma_reserve") for name in RESERVE_KINDS[kind][0]]

    def outgo(part: Callable[[Flow], Any]) -> Floats:
        paid = sum(at.amount(flows, part) for flows in (engine.benefits, *provided))
        return paid - level * at.now(part(engine.premiums))

    premium, annuity = level * at.now(years.premium), contract.sum_insured * at.now(years.annuity)
    costs = sum(at.amount(flows, lambda flow: flow.start + flow.survival) for flows in provided)
    opening, closing = at.reserve(kind), contract.at(year + 1).reserve(kind)
    grown = (opening - outgo(lambda flow: flow.start)) / at.now(engine.projection.v) - outgo(lambda flow: flow.survival)
    interest = grown - (opening + premium - costs - annuity)
    cover = at.now(engine.projection.q) * (outgo(lambda flow: flow.on_death - flow.survival) - closing)
    if passed is None:
        return np.array(np.broadcast_arrays(premium, interest, -cover, -costs, -annuity))

    single = at.now(years.single)
    due = np.where(single, 1, instalments_due(passed, instalments_a_year(contract, block.frequency)))
    carried = at.premium_for(kind)
    if block.assumptions.premiums == "gross":
        carried = np.where(single, carried, contract.pricing.charged * at.now(years.premium))
    spent = passed * costs + (due - passed) * (premium - carried)
    if kind == "gross" and block.assumptions.premiums == "net":
        spent = spent + (1 - due) * spent_at_once(at) * (passed > 0)
    count = contract.tariff.annuity_frequency
    paid_out = np.maximum(instalments_due(passed, count) - (contract.tariff.timing == "immediate") / count, 0)
    return np.array([due * premium, passed * interest, -passed * cover, -spent, -paid_out * annuity])
