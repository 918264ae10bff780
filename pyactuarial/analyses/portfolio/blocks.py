"""Kinds of policy that share a tariff and a basis, valued for a sum of 1 by the contract engine."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pyactuarial.analyses.balance_sheet import SLACK, BalanceSheet, balance_sheet, check_frequency
from pyactuarial.analyses.portfolio.assumptions import Assumptions, Terms
from pyactuarial.analyses.portfolio.kinds import Kinds
from pyactuarial.arrays import Floats, Ints
from pyactuarial.basis.basis import Basis
from pyactuarial.contract.cash_flows import expected_flows
from pyactuarial.contract.contract import Contract
from pyactuarial.errors import require
from pyactuarial.grouping import sum_by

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
FLOWS = ("premiums", "costs", "death_benefits", "survival_benefits")


@dataclass(frozen=True)
class Block:
    """Arrays with a value for each kind."""

    terms: Terms
    assumptions: Assumptions
    contract: Contract
    elapsed: Floats
    frequency: Floats
    issue_year: Floats

    @classmethod
    def of(cls, kinds: Kinds, assumptions: Assumptions, members: Ints) -> "Block":
        """Raises an error that blames the kinds at fault."""
        terms, elapsed, frequency = (
            kinds.terms[kinds.group[members[0]]],
            kinds.elapsed[members],
            kinds.frequency[members],
        )
        age, term, premium_term = kinds.age[members], kinds.term[members], kinds.premium_term[members]
        contract = Contract(terms.basis, terms.tariff, age, term, 1.0, premium_term)
        last = contract.last_duration[contract.kinds]
        message = "The policy is no longer in force: its duration is {0:.6g}, but its term or table ends at {1:g}."
        require(elapsed <= last + SLACK, message, elapsed, last)
        check_frequency(frequency)
        return cls(terms, assumptions, contract, elapsed, frequency, kinds.issue_year[members])

    @staticmethod
    def duration_at(elapsed: Floats) -> Floats:
        """The completed years."""
        return np.floor(elapsed + SLACK)

    @cached_property
    def position(self) -> Ints:
        """Where the last anniversary stands in the engine's flattened arrays."""
        return self.contract.position(self.duration_at(self.elapsed))

    @cached_property
    def exact(self) -> BalanceSheet:
        """The balance sheet by exact dates."""
        return self._balance_sheet(self.contract, "exact", slice(None))

    def amount(self, name: str) -> Floats:
        """One of the `AMOUNTS`."""
        if name in AT_DATE:
            return getattr(self.exact, AT_DATE[name])
        values = getattr(self.contract.engine, name)
        return values[:, 0][self.contract.kinds] if name in PREMIUMS else values.ravel()[self.position]

    def annual_premium(self) -> Floats:
        """The gross premium of the policy year that runs or begins, unless it is a single premium."""
        engine = self.contract.engine
        return (engine.gross_premium * engine.paying * (engine.premium_term > 1)).ravel()[self.position]

    def provision(self, convention: str = "exact", basis: Basis | None = None, members: Ints | None = None) -> Floats:
        """The balance sheet's total under another convention, or on another basis for some of the kinds."""
        contract, some = self.contract, slice(None) if members is None else members
        if basis is not None:
            age, term, premium_term = contract.age[some], contract.term[some], contract.premium_term[some]
            contract = Contract(basis, contract.tariff, age, term, 1.0, premium_term)
        return self._balance_sheet(contract, convention, some).total

    def _balance_sheet(self, contract: Contract, convention: str, some: Ints | slice) -> BalanceSheet:
        options = self.assumptions.reserve, self.assumptions.premiums
        return balance_sheet(contract, self.elapsed[some], convention, self.frequency[some], *options)

    def cash_flows(self, amount: Floats) -> Floats:
        """The `FLOWS` expected from these sums, in a row for each year from the valuation date.

        Year 0 is what is due on the date itself, and year k what is due at the k-th anniversary after it. The flows
        seen from issue are divided by the probability of being in force now, with deaths spread evenly in the year.
        """
        engine, here = self.contract.engine, self.position
        in_force, q = engine.projection.in_force, engine.projection.q
        passed = np.maximum(self.elapsed - self.duration_at(self.elapsed), 0)
        alive = in_force.ravel()[here] * (1 - passed * q.ravel()[here])
        weight = np.divide(amount, alive, out=np.zeros_like(amount), where=alive > 0)

        def spread(values: Floats) -> Floats:
            return sum_by(here, values, in_force.size).reshape(in_force.shape)

        flows, years, weights = expected_flows(engine), in_force.shape[1], spread(weight)
        start, time = np.triu_indices(years, 1)
        found: Floats = np.column_stack(
            [sum_by(time - start, (weights.T @ flows[name])[start, time], years) for name in FLOWS]
        )
        found[1, FLOWS.index("death_benefits")] -= (
            spread(weight * passed)[:, :-1] * flows["death_benefits"][:, 1:]
        ).sum()
        today = passed < SLACK
        for name in ("premiums", "costs"):
            found[0, FLOWS.index(name)] = (weight * today) @ flows[name].ravel()[here]
        found[0, FLOWS.index("survival_benefits")] = (amount * today) @ engine.survival_benefit.ravel()[here]
        return found
