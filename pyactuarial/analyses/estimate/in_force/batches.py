"""Estimate a batch of policies, and add it to totals that take the same room for any number of them."""

from collections import Counter
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from pyactuarial.analyses.balance_sheet import SLACK, instalments_due, running_year
from pyactuarial.analyses.estimate.in_force.expected import Expected
from pyactuarial.analyses.estimate.reserves import annuity_due_today
from pyactuarial.analyses.estimate.values import HORIZON, RESULTS, Estimate, estimate
from pyactuarial.analyses.portfolio.assumptions import Assumptions
from pyactuarial.analyses.portfolio.blocks import Block
from pyactuarial.analyses.portfolio.kinds import Policies, read_policies
from pyactuarial.analyses.portfolio.strengthening import supplementary_reserve
from pyactuarial.analyses.portfolio.totals import Totals
from pyactuarial.analyses.portfolio.valuation import detail, in_blocks
from pyactuarial.analyses.portfolio.weights import Weights
from pyactuarial.analyses.profit.projected import Projected
from pyactuarial.arrays import Flags, Floats, Ints
from pyactuarial.basis.interest import describe
from pyactuarial.contract.doubts import doubts
from pyactuarial.contract.exits import waiting_time
from pyactuarial.contract.forecast.entries import PARTS
from pyactuarial.contract.variants import unread_keys
from pyactuarial.errors import ActuarialError
from pyactuarial.reading.extracts.faults import Faults
from pyactuarial.reading.extracts.layout import Batch, Layout
from pyactuarial.rowwise import by_row

DETAILS = ("tariff", "product", "age", "duration", "count", "sum_insured")
AMOUNTS = ("provision", "best_estimate", "margin", *PARTS)
COUNTS = ("rows", "policies")


def amounts(expected: Expected) -> tuple[str, ...]:
    """The `AMOUNTS`, and what each stress adds to the best estimate."""
    return (*AMOUNTS, *(f"change: {stress.name}" for stress in expected.stresses))


@dataclass
class EstimateTotals(Totals):
    """`products` has the `COUNTS`, the `amounts`, and for each stress the policies that it changes.

    `expected_flows` has the `PARTS` by year, and `outlooks` the rows of each set of assumptions.
    """

    products: dict[str, Floats] = field(default_factory=dict)
    expected_flows: Floats = field(default_factory=lambda: np.zeros((HORIZON, len(PARTS))))
    outlooks: Counter[tuple[str, ...]] = field(default_factory=Counter)
    has_fees: bool = False

    @property
    def valued(self) -> int:
        return self.outlooks.total()

    def add(self, other: Totals) -> None:
        super().add(other)
        assert isinstance(other, EstimateTotals)
        for product, values in other.products.items():
            self.products[product] = self.products.get(product, 0) + values
        self.expected_flows += other.expected_flows
        self.outlooks.update(other.outlooks)
        self.has_fees |= other.has_fees


def estimate_batch(
    batch: Batch, layout: Layout, assumptions: Assumptions, expected: Expected, totals: EstimateTotals
) -> tuple[pd.DataFrame, Faults]:
    """The columns `policy_id` if there is one, the `DETAILS`, the `amounts` and `error`, with the batch's index."""
    policies = _each_its_own(read_policies(batch, layout, assumptions))
    kinds, kind, faults, weights = policies.kinds, policies.kind, policies.faults, Weights.of(policies)
    found = np.full((len(amounts(expected)), len(kind)), np.nan)
    errors: dict[int, ActuarialError] = {}

    def value(members: Ints) -> tuple[Block, Estimate]:
        block = Block.of(kinds, assumptions, members)
        return block, _estimate(block, expected, weights.amount[members], totals.for_report)

    for members in in_blocks(kinds, kind[~faults.failed] if faults.errors else None):
        done, failed = by_row(value, members)
        errors |= failed
        for valued, (block, one) in done:
            provision = block.exact.total + supplementary_reserve(block)
            some = weights.of_kinds(valued)
            found[:, valued] = np.vstack([provision, one.total, provision - one.total, one.parts, one.changes])
            found[:, valued] *= some.amount
            _add_block(totals, block, expected, one, some, found[:, valued].sum(axis=1))
    faults.add_by_kind(errors, kind)

    columns: dict[str, Any] = {"policy_id": batch.cells["policy_id"]} if "policy_id" in batch.cells else {}
    columns |= {name: detail(name, policies) for name in DETAILS}
    columns |= dict(zip(amounts(expected), found[:, kind] + 0.0, strict=True))
    values = pd.DataFrame(columns | {"error": faults.reasons()}, batch.cells.index, copy=False)
    totals.add_rows(values, batch.blank)
    totals.doubts.add(policies.doubts)
    return values, faults


def _each_its_own(policies: Policies) -> Policies:
    """A kind for each row, since expected costs may be per policy. Like policies stand together, to share a block."""
    kinds, kind = policies.kinds, policies.kind
    rows = np.lexsort(
        [column[kind] for column in (kinds.elapsed, kinds.premium_term, kinds.term, kinds.age, kinds.group)]
    )
    columns: dict[str, Any] = {
        name: column[kind[rows]] for name, column in vars(kinds).items() if isinstance(column, np.ndarray)
    }
    columns["sum_insured"] = policies.sum_insured[rows].astype(np.float64)
    return replace(policies, kinds=replace(kinds, **columns), kind=np.argsort(rows), multiple=policies.count)


def _estimate(block: Block, expected: Expected, count: Floats, with_flows: bool) -> Estimate:
    """As the balance sheet does, it counts instalments that are still owed, and an annuity that is due on the day."""
    policies, contract = expected.projected(block), block.contract
    owed = _instalments_owed(block, policies)
    found = estimate(policies, expected.stresses, count if with_flows else None, owed, _is_waiting(block))
    part = PARTS.index("death_benefits" if contract.engine.standing == "death" else "annuities")
    annuity = annuity_due_today(contract, block.elapsed, block.exact)
    found.parts[part] += annuity
    found.flows[0, part] += annuity @ count
    return found


def _is_waiting(block: Block) -> Flags:
    """Whether the instalments that have fallen due do not yet make up the waiting time."""
    engine, kinds = block.contract.engine, block.contract.kinds
    paid = instalments_due(block.elapsed, block.frequency)
    return (paid + SLACK < waiting_time(engine)[kinds, 0]) & ~engine.timetable.single[kinds, 0]


def _instalments_owed(block: Block, policies: Projected) -> Floats | None:
    """The `PARTS` of what is not yet due of a premium that the tariff has as yearly, with its commission and fee."""
    if block.contract.tariff.premium_frequency != 1 or not (block.frequency > 1).any():
        return None
    engine, (year, passed) = policies.engine, running_year(block.contract, block.elapsed)
    share = (1 - instalments_due(passed, block.frequency)) * (passed > 0) * ~engine.timetable.single[policies.kinds, 0]
    owed = np.zeros((len(PARTS), len(share)))
    for entry in policies.entries:
        if entry.source == "premiums" or (entry.source == "beta" and not engine.tariff.beta_frequency):
            yearly = np.broadcast_to(entry.line.amount, engine.projection.q.shape)[policies.kinds, year]
            owed[PARTS.index(entry.part)] += share * yearly * policies.bases[entry.base]
    return owed


def _add_block(
    totals: EstimateTotals, block: Block, expected: Expected, one: Estimate, weights: Weights, sums: Floats
) -> None:
    terms, policies = block.terms, weights.policies * (not block.terms.own.increase)
    changed = np.abs(one.changes) > 1e-10 * np.abs(RESULTS["total"]) @ np.abs(one.parts)
    values = np.concatenate([[weights.rows.sum(), policies.sum()], sums, changed @ policies])
    totals.products[terms.tariff.product] = totals.products.get(terms.tariff.product, 0) + values
    totals.expected_flows += one.flows
    basis, costs = terms.second_basis or terms.basis, expected.costs_of(terms)
    spent = "as priced" if costs is None else "; ".join(str(costs).split("; ")[1:]) or "none"
    lapses = " | ".join(f"{100 * rate:.6g}%" for rate in expected.lapses_of(terms)) or "none"
    key = (
        terms.name or terms.tariff.product,
        str(terms.basis),
        basis.table.name,
        describe(basis.interest),
        spent,
        lapses,
    )
    totals.outlooks[key] += round(weights.rows.sum())
    totals.cautions.add_block(block, partial(replace, weights))
    unread = [f"{name} is not read." for name in unread_keys(terms.listed, costs)] if costs else []
    totals.cautions.unusual |= dict.fromkeys(f"Expected costs: {doubt}" for doubt in (*doubts(costs), *unread))
    totals.has_fees |= bool(block.contract.tariff.fee)
