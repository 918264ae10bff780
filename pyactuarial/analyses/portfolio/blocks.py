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
from pyactuarial.contract.cash_flows import FLOWS, flows_by_anniversary
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.exits import Exit
from pyactuarial.errors import require
from pyactuarial.grouping import as_slice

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

        Year 0 is what is due on the date itself, and year k what is due at the k-th anniversary after it.
        """
        found = flows_by_anniversary(self.contract, self.elapsed, amount, sold=True)
        today = self.elapsed - self.duration_at(self.elapsed) < SLACK
        found[0, FLOWS.index("survival_benefits")] += (amount * today) @ self.exact.accrued_annuity
        return found
