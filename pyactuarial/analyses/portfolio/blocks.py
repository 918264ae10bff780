"""Kinds of policy that share a tariff and a basis, each valued once by the contract engine."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pyactuarial.analyses.balance_sheet import SLACK, BalanceSheet, balance_sheet, instalments_a_year
from pyactuarial.analyses.portfolio.assumptions import Assumptions, Terms
from pyactuarial.analyses.portfolio.kinds import Kinds
from pyactuarial.arrays import Floats, Ints
from pyactuarial.basis.basis import Basis
from pyactuarial.contract.anniversary import Anniversary
from pyactuarial.contract.cash_flows import FLOWS, named_flows
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.exits import Exit
from pyactuarial.contract.projection import a_year_later
from pyactuarial.errors import require
from pyactuarial.grouping import as_slice, sum_by

PREMIUMS = ("net_premium", "gross_premium")
AT_ANNIVERSARY = ("net_reserve", "zillmer_reserve", "surrender_value", "paid_up_sum", "inventory_reserve")
#: The amounts on the valuation date, and their names in a `BalanceSheet`.
AT_DATE = {
    "balance_sheet_reserve": "reserve",
    "zeroised": "zeroised",
    "unearned_premium": "unearned_premium",
    "deferred_premium": "deferred_premium",
    "accrued_annuity": "accrued_annuity",
}
AMOUNTS = (*PREMIUMS, *AT_ANNIVERSARY, *AT_DATE)


@dataclass(frozen=True)
class Block:
    """Arrays with a value for each kind. The `anniversary` is the last one, and the `exit` values stand there."""

    terms: Terms
    assumptions: Assumptions
    contract: Contract
    elapsed: Floats
    frequency: Floats
    issue_year: Floats
    anniversary: Anniversary
    exit: Exit

    @classmethod
    def of(cls, kinds: Kinds, assumptions: Assumptions, members: Ints) -> "Block":
        """Raises an error that blames the kinds at fault."""
        terms, some = kinds.terms[kinds.group[members[0]]], as_slice(members)
        elapsed, frequency = kinds.elapsed[some], kinds.frequency[some]
        age, term, premium_term = kinds.age[some], kinds.term[some], kinds.premium_term[some]
        contract = Contract(terms.basis, terms.tariff, age, term, kinds.sum_insured[some], premium_term)
        last = contract.last_duration[contract.kinds]
        message = "The policy is no longer in force: its duration is {0:.6g}, but its term or table ends at {1:g}."
        require(elapsed <= last + SLACK, message, elapsed, last)
        instalments_a_year(contract, frequency)
        at = contract.at(cls.duration_at(elapsed))
        return cls(terms, assumptions, contract, elapsed, frequency, kinds.issue_year[some], at, contract.exit_at(at))

    @staticmethod
    def duration_at(elapsed: Floats) -> Floats:
        """The completed years."""
        return np.floor(elapsed + SLACK)

    @cached_property
    def exact(self) -> BalanceSheet:
        """The balance sheet by exact dates."""
        return self._balance_sheet(self.contract, "exact", slice(None))

    def amount(self, name: str) -> Floats:
        """One of the `AMOUNTS`."""
        if name in AT_DATE:
            return getattr(self.exact, AT_DATE[name])
        if name in PREMIUMS:
            return getattr(self.contract, name)()
        if name.endswith("_reserve"):
            return self.anniversary.reserve(name.removesuffix("_reserve"))
        return getattr(self.exit, name)

    def annual_premium(self) -> Floats:
        """The gross premium of the policy year that runs or begins, unless it is a single premium."""
        years = self.contract.engine.timetable
        return self.contract.pricing.charged * self.anniversary.now(years.premium * ~years.single)

    def provision(self, convention: str = "exact", basis: Basis | None = None, members: Ints | None = None) -> Floats:
        """The balance sheet's total under another convention, or on another basis for some of the kinds."""
        contract, some = self.contract, slice(None) if members is None else members
        if basis is not None:
            age, term, premium_term = contract.age[some], contract.term[some], contract.premium_term[some]
            contract = Contract(basis, contract.tariff, age, term, contract.sum_insured[some], premium_term)
        return self._balance_sheet(contract, convention, some).total

    def _balance_sheet(self, contract: Contract, convention: str, some: Ints | slice) -> BalanceSheet:
        options = self.assumptions.reserve, self.assumptions.premiums
        return balance_sheet(contract, self.elapsed[some], convention, self.frequency[some], *options)

    def cash_flows(self, amount: Floats) -> Floats:
        """The `FLOWS` expected from these multiples of each kind, in a row for each year from the valuation date.

        Year 0 is what is due on the date itself, and year k what is due at the k-th anniversary after it. The flows
        seen from issue are divided by the probability of being in force now, with deaths spread evenly in the year.
        """
        contract, at = self.contract, self.anniversary
        in_force, q = contract.engine.projection.in_force, contract.engine.projection.q
        passed = np.maximum(self.elapsed - self.duration_at(self.elapsed), 0)
        alive = at.now(in_force) * (1 - passed * at.now(q))
        weight = np.divide(amount, alive, out=np.zeros_like(amount), where=alive > 0)
        years, today = in_force.shape[1], passed < SLACK
        start, time = np.triu_indices(years, 1)
        found = np.zeros((years, len(FLOWS)))

        def from_now(weights: Floats, flows: Floats) -> Floats:
            by_start = sum_by(at.place, weights, in_force.size).reshape(in_force.shape)
            return sum_by(time - start, (by_start.T @ (flows + 0 * in_force))[start, time], years)

        bases: dict[str, Floats | float] = {
            "sum": contract.sum_insured,
            "premium": contract.pricing.charged,
            "policy": 1.0,
        }
        # A policy in force has paid its single premium, and the costs that go with it.
        sold = (self.elapsed == 0) & at.now(contract.engine.timetable.single)
        with_premium = [contract.engine.premiums, *contract.engine.alpha.values(), *contract.engine.beta.values()]
        for living, dead, base, flow in named_flows(contract.engine):
            size, for_living, after_death = weight * bases[base], FLOWS.index(living), FLOWS.index(dead)
            for column, flows in zip((for_living, after_death), flow.expected(), strict=True):
                found[:, column] += from_now(size, flows)
            due = today & ~(sold & (flow in with_premium))
            found[0, for_living] += (amount * bases[base] * due) @ at.now(flow.start)
            # Those who have died by now are not in the portfolio.
            died = size * passed * at.now(in_force * q)
            found[1, after_death] -= died @ at.now(flow.death)
            if flow.inherited is not None:
                gone = size * at.now(a_year_later(flow.heirs_by_year_end())) + died * at.now(flow.timetable.heirs)
                left = flow.inherited.start + a_year_later(flow.inherited.survival + 0 * in_force)
                found[:, after_death] -= from_now(gone, left)
        found[0, FLOWS.index("survival_benefits")] += (amount * today) @ self.exact.accrued_annuity
        return found
