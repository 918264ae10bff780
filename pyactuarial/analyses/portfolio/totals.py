"""The totals of a valuation. They add up over batches, and take the same room for any number of policies."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd

from pyactuarial.analyses.portfolio.blocks import AMOUNTS, Block
from pyactuarial.analyses.portfolio.cautions import SHORT_ON_SECOND_BASIS, Cautions
from pyactuarial.analyses.portfolio.strengthening import (
    administration_left_out,
    below_surrender_value,
    on_basis,
    second_basis,
)
from pyactuarial.analyses.portfolio.weights import Weights
from pyactuarial.analyses.sensitivity.split import Split, split_change
from pyactuarial.arrays import Floats, Ints
from pyactuarial.basis.basis import Basis
from pyactuarial.basis.interest import describe
from pyactuarial.contract.cash_flows import FLOWS
from pyactuarial.mortality.table import MAX_AGE
from pyactuarial.reading.extracts.doubts import Doubts
from pyactuarial.rowwise import by_row

#: Streit's two ways of grouping the dates of issue.
GROUPED = ("mid_year", "year_ends")
MEASURES = ("rows", "policies", "sum_insured", "annual_premium", *AMOUNTS, "provision", *GROUPED)
CHANGES = ("rows", "first", "mortality", "interest", "both")
#: How many failed rows are kept for the report. The results have them all.
LISTED = 1000


@dataclass
class Totals:
    """`cells` has the `MEASURES` by product, year of issue (-1 if unknown) and duration (-1 if that year is known).

    `changes` has the `CHANGES` of the provision under the second basis by product, and `not_compared` the reason of
    one row that has no value on it. The grouped totals and the cash flows are left at 0 unless `for_report` is set,
    and the changes unless `compares` is.
    `further` has the results that were asked for, by product and name. `left_out` is as `administration_left_out`,
    and `uncovered` as `below_surrender_value`.
    """

    for_report: bool = True
    compares: bool = True
    rows: int = 0
    failed: int = 0
    blank: int = 0
    failures: list[tuple[int, str, str]] = field(default_factory=list)
    bases: Counter[tuple[str, str, str, str, str]] = field(default_factory=Counter)
    cells: dict[tuple[str, int, int], Floats] = field(default_factory=dict)
    changes: dict[str, Floats] = field(default_factory=dict)
    further: defaultdict[tuple[str, str], float] = field(default_factory=lambda: defaultdict(float))
    left_out: float = 0.0
    uncovered: float = 0.0
    not_compared: str = ""
    cautions: Cautions = field(default_factory=Cautions)
    doubts: Doubts = field(default_factory=Doubts)
    flows: Floats = field(default_factory=lambda: np.zeros((MAX_AGE + 2, len(FLOWS))))

    @property
    def overall(self) -> dict[str, float]:
        return dict(zip(MEASURES, sum(self.cells.values(), np.zeros(len(MEASURES))).tolist(), strict=True))

    @property
    def valued(self) -> int:
        """Counted as the rows are valued, and so a check on `rows` and `failed`."""
        return round(self.overall["rows"])

    def add(self, other: "Totals") -> None:
        """Add the totals of later rows."""
        self.rows += other.rows
        self.failed += other.failed
        self.blank += other.blank
        self.failures = (self.failures + other.failures)[:LISTED]
        self.bases.update(other.bases)
        for key, values in other.cells.items():
            self.cells[key] = self.cells.get(key, 0) + values
        for product, values in other.changes.items():
            self.changes[product] = self.changes.get(product, 0) + values
        for place, total in other.further.items():
            self.further[place] += total
        self.left_out += other.left_out
        self.uncovered += other.uncovered
        self.not_compared = self.not_compared or other.not_compared
        self.cautions.add(other.cautions)
        self.flows += other.flows
        self.doubts.add(other.doubts)

    def add_rows(self, values: pd.DataFrame, blank: int) -> None:
        failed = np.flatnonzero(values["error"].notna())
        self.rows += len(values)
        self.failed += len(failed)
        self.blank += blank
        listed = values.iloc[failed[: LISTED - len(self.failures)]]
        ids = listed["policy_id"] if "policy_id" in listed else [None] * len(listed)
        for row, policy_id, reason in zip(listed.index.tolist(), ids, listed["error"], strict=True):
            self.failures.append((row, "" if pd.isna(policy_id) else str(policy_id), reason))

    def add_block(self, block: Block, weights: Weights, further: Mapping[str, Floats]) -> None:
        terms, amount = block.terms, weights.amount
        per_unit = [block.contract.sum_insured, block.annual_premium(), *map(block.amount, AMOUNTS), block.exact.total]
        per_unit += [block.balance_sheet(convention=name).total if self.for_report else 0 * amount for name in GROUPED]
        dated = ~np.isnan(block.issue_year)
        codes, years = pd.factorize(np.where(dated, block.issue_year, -1 - block.duration_at(block.elapsed)))
        columns = [weights.rows, weights.policies * (not terms.own.increase), *(values * amount for values in per_unit)]
        sums = np.column_stack([np.bincount(codes, column) for column in columns])
        for year, values in zip(years.astype(int).tolist(), sums, strict=True):
            key = (terms.tariff.product, year, -1) if year >= 0 else (terms.tariff.product, -1, -1 - year)
            self.cells[key] = self.cells.get(key, 0) + values
        table, interest = terms.basis.table.name, describe(terms.basis.interest)
        self.bases[terms.name, str(terms.tariff), table, interest, str(terms.second_basis or "")] += int(
            sums[:, 0].sum()
        )
        for name, values in further.items():
            self.further[terms.tariff.product, name] += float(values @ amount)
        self.left_out += float(administration_left_out(block, self.for_report) @ amount)
        self.uncovered += float(below_surrender_value(block) @ amount)
        if self.for_report:
            flows = block.cash_flows(amount)
            self.flows[: len(flows)] += flows
        if terms.second_basis and self.compares:
            self._add_change(block, weights)

    def _add_change(self, block: Block, weights: Weights) -> None:
        first, second = block.terms.basis, second_basis(block)

        def change(members: Ints) -> Split:
            some = block.some(members)
            strengthened = on_basis(some, second)

            def provision(basis: Basis) -> Floats:
                if basis is first:
                    return some.exact.total
                return some.balance_sheet(strengthened if basis is second else on_basis(some, basis)).total

            split = split_change(provision, first, second)
            if block.assumptions.rebasing in (None, "new_premium"):
                at, charged = strengthened.at(some.anniversary.duration), some.contract.pricing.gross
                weigh = partial(weights.of_kinds, members)
                self.cautions.add_shortfall(SHORT_ON_SECOND_BASIS, at, charged, block.assumptions.reserve, weigh)
            return split

        done, failed = by_row(change, np.arange(len(block.elapsed)))
        self.not_compared = self.not_compared or str(next(iter(failed.values()), ""))
        product = block.terms.tariff.product
        for members, split in done:
            parts = (getattr(split, name) @ weights.amount[members] for name in CHANGES[1:])
            self.changes[product] = self.changes.get(product, 0) + np.array([weights.rows[members].sum(), *parts])
