"""Kinds of policy that share a tariff and a basis, each valued once by the contract engine."""

from dataclasses import dataclass

import numpy as np

from pyactuarial.analyses.balance_sheet import SLACK, BalanceSheet, amounts_at, instalments_a_year
from pyactuarial.analyses.portfolio.assumptions import Assumptions
from pyactuarial.analyses.portfolio.kinds import Kinds
from pyactuarial.analyses.portfolio.standing import RUN_OUT
from pyactuarial.analyses.portfolio.terms import Terms
from pyactuarial.arrays import Floats, Ints
from pyactuarial.caching import cached_property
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
    """Arrays with a value for each of the `members` among the `kinds`.

    The `anniversary` is the last one, and the `exit` values stand there.
    """

    terms: Terms
    assumptions: Assumptions
    contract: Contract
    elapsed: Floats
    frequency: Floats
    issue_year: Floats
    anniversary: Anniversary
    exit: Exit
    kinds: Kinds
    members: Ints

    @classmethod
    def of(cls, kinds: Kinds, assumptions: Assumptions, members: Ints) -> "Block":
        """Raises an error that blames the kinds at fault."""
        terms, some = kinds.terms[kinds.group[members[0]]], as_slice(members)
        elapsed, frequency = kinds.elapsed[some], kinds.frequency[some]
        age, term, premium_term = kinds.age[some], kinds.term[some], kinds.premium_term[some]
        amounts = (None if column is None else column[some] for column in (kinds.premium, kinds.exempt))
        contract = terms.contract(age, term, kinds.sum_insured[some], premium_term, *amounts)
        message = RUN_OUT + " {0:.6g}, but its term or table ends at {1:g}."
        require(elapsed <= contract.last + SLACK, message, elapsed, contract.last)
        frequency = instalments_a_year(contract, frequency)
        at, year = contract.at(cls.duration_at(elapsed)), kinds.issue_year[some]
        return cls(terms, assumptions, contract, elapsed, frequency, year, at, contract.exit_at(at), kinds, members)

    def some(self, places: Ints) -> "Block":
        """The block of those that stand in these rising `places` here."""
        return self if len(places) == len(self.members) else self.of(self.kinds, self.assumptions, self.members[places])

    @staticmethod
    def duration_at(elapsed: Floats) -> Floats:
        """The completed years."""
        return np.floor(elapsed + SLACK)

    @cached_property
    def exact(self) -> BalanceSheet:
        """The balance sheet by exact dates."""
        return self.balance_sheet()

    def amount(self, name: str) -> Floats:
        """One of the `AMOUNTS`."""
        if name in AT_DATE:
            return getattr(self.exact, AT_DATE[name])
        if name in PREMIUMS:
            return 0 * self.elapsed if self.terms.own.standing == "paid_up" else getattr(self.contract, name)()
        if name.endswith("_reserve"):
            return self.anniversary.reserve(name.removesuffix("_reserve"))
        tariff = self.contract.tariff
        if name == "surrender_value" and tariff.kind.covers_life and tariff.surrender != "yes":
            return self.exit.surrender_value * (self.elapsed <= self.contract.term + SLACK)  # or it has begun since
        return getattr(self.exit, name)

    def annual_premium(self) -> Floats:
        """The gross premium of the policy year that runs or begins, unless it is a single premium."""
        years = self.contract.engine.timetable
        return self.contract.pricing.charged * self.anniversary.now(years.premium * ~years.single)

    def balance_sheet(
        self, contract: Contract | None = None, convention: str = "exact", reserve: str = ""
    ) -> BalanceSheet:
        """On the valuation date: of the `contract` of these policies on another basis, or under other rules."""
        options = reserve or self.assumptions.reserve, self.assumptions.premiums
        return amounts_at(contract or self.contract, self.elapsed, convention, self.frequency, *options)

    def cash_flows(self, amount: Floats) -> Floats:
        """The `FLOWS` expected from these multiples of each kind, in a row for each year from the valuation date.

        Year 0 is what is due on the date itself, and year k what is due at the k-th anniversary after it.
        """
        found = flows_by_anniversary(self.contract, self.elapsed, amount, sold=True)
        today = self.elapsed - self.duration_at(self.elapsed) < SLACK
        found[0, FLOWS.index("survival_benefits")] += (amount * today) @ self.exact.accrued_annuity
        return found
