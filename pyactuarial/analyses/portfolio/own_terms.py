"""What a row says of its own policy beyond the tariff: how it stands, its frequencies, its guarantee, its premium."""

from collections.abc import Callable, Mapping
from copy import copy
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from pyactuarial.analyses.balance_sheet import SLACK, instalments_due
from pyactuarial.analyses.portfolio.terms import Own, Terms
from pyactuarial.contract.keys import Tariff
from pyactuarial.errors import ActuarialError, OutOfRangeError, UnreadableError
from pyactuarial.grouping import distinct
from pyactuarial.reading.extracts.faults import Faults
from pyactuarial.reading.extracts.reader import Cells, Reader
from pyactuarial.reading.extracts.statuses import State

#: A longer guarantee is more likely given in months.
MOST_GUARANTEED = 50
_STANDINGS = {State.PAID_UP: "paid_up", State.WAIVER: "waiver", State.DEATH: "death"}


@dataclass(frozen=True)
class Rows:
    """The cells that are read already. `group` points into `terms`, and `frequency` is NaN where it is blank."""

    reader: Reader
    group: Cells
    terms: Mapping[int, Terms]
    term: Cells
    premium_term: Cells
    elapsed: Cells
    frequency: Cells

    def of_tariff(self, value: Callable[[Tariff], object], dtype: type = bool) -> Cells:
        """Something of each row's tariff, or one value if it is the same for all. It is 0 where there is no tariff."""
        values = [value(one.tariff) for one in self.terms.values()]
        if not any(values):
            return np.zeros((), dtype)
        found = np.zeros(np.max(self.group, initial=0) + 1, dtype)
        found[list(self.terms)] = values
        return found[0] if (found == found[0]).all() else found[self.group]

    @cached_property
    def guarantee(self) -> Cells:
        """An annuity's own years certain, and -1 where its tariff's hold."""
        if "guarantee" not in self.reader:
            return -1
        years, annuity = self.reader.numbers("guarantee"), self.of_tariff(lambda tariff: tariff.kind.is_annuity)
        message = f"guarantee is {{}}, but must be a number of years from 0 to {MOST_GUARANTEED}."
        self.reader.refuse_cells("guarantee", annuity & ((years < 0) | (years > MOST_GUARANTEED)), message)
        advice = "Those rows are valued without one. Check their product."
        self.reader.doubt("guarantee", "has years for policies that are no annuities", advice, ~annuity & (years > 0))
        return np.where(annuity & (years >= 0), years, -1)

    @cached_property
    def annuity_start(self) -> Cells:
        return np.where(self.of_tariff(lambda tariff: tariff.kind.covers_life), self.term, 0)

    def runs_on(self, since_death: Cells) -> Cells:
        """Whether heirs are still owed a fixed term's sum or guaranteed annuities. `since_death` may be NaN."""
        owed = self.of_tariff(lambda tariff: tariff.kind.in_any_case)
        years: Cells = np.where(
            self.guarantee < 0, self.of_tariff(lambda tariff: tariff.guarantee, float), self.guarantee
        )
        if not years.any():
            return owed
        paid = self.elapsed - self.annuity_start
        # A whole duration may stand for any day of its year. On the day that a deferment ends, nothing has begun.
        begun = (paid > SLACK) | ((paid == 0) & (("duration" in self.reader) | (self.annuity_start == 0)))
        in_arrears = self.of_tariff(lambda tariff: tariff.timing == "immediate")
        left = years - paid > np.where(in_arrears, -SLACK, SLACK)
        return owed | ((years > 0) & begun & left & ~(since_death > paid))

    @cached_property
    def is_single(self) -> Cells:
        bought = self.of_tariff(lambda tariff: tariff.kind.single_premium)
        return bought | ((self.premium_term == 1) & ((self.term > 1) | (self._instalments == 1)))

    @cached_property
    def paid_through(self) -> Cells:
        """The years that the instalments due so far pay for."""
        return instalments_due(self.elapsed, self._instalments)

    @cached_property
    def premiums_paid(self) -> Cells:
        return self.money("premiums_paid")

    def as_valued(self, state: Cells) -> Cells:
        """A policy that has paid all its premiums as agreed is an ordinary one, whatever its status calls that."""
        if not np.ndim(state):
            return state
        in_full = self.is_single | ((self.premium_term < self.term) & (self.premium_term <= self.paid_through))
        converted = ~in_full | (~self.is_single & (self.premiums_paid >= 0))
        ordinary = ((state == State.PAID_UP) & ~converted) | ((state == State.WAIVER) & self.is_single)
        return np.where(ordinary, np.int8(State.IN_FORCE), state)

    def premium(self, state: Cells) -> Cells:
        """The yearly premium charged, or NaN for the tariff's. For a paid-up policy, the premiums that it has paid."""
        premium = self._charged()
        if np.ndim(premium):  # many systems show 0 once no more is due
            over = self.is_single | (np.fmin(self.premium_term, self.term) <= self.paid_through)
            premium = np.where((premium == 0) & (over | (state != State.IN_FORCE)), np.nan, premium)
        if not np.any(paid_up := state == State.PAID_UP):
            return premium
        refunding = paid_up & self.of_tariff(lambda tariff: tariff.refund > 0) & (self.elapsed < self.term - SLACK)
        message = "The policy is paid up and refunds its premiums on death. Give their total in a column premiums_paid."
        self.reader.faults.add(refunding & np.isnan(self.premiums_paid), UnreadableError(message))
        if not refunding.any() and not np.ndim(premium):
            return premium
        return np.where(paid_up, np.where(refunding, self.premiums_paid, np.nan), premium)

    def parted(self, state: Cells) -> tuple[Cells, Mapping[int, Terms]]:
        """The groups and their terms, once the rows with other `Own` terms are set apart."""
        columns = state, self._increases(), self.guarantee, self._annuity_frequency(), self._premium_frequency()
        if not any(np.ndim(column) for column in columns):
            return self.group, self.terms
        size = len(self.reader.cells)
        sample, parted = distinct([np.broadcast_to(self.group, size), *(1 * c for c in columns if np.ndim(c))])
        samples = (np.broadcast_to(column, size)[sample].tolist() for column in (self.group, *columns))
        found: dict[int, Terms] = {}
        errors: dict[int, ActuarialError] = {}
        for number, (group, stands, *own) in enumerate(zip(*samples, strict=True)):
            try:
                if terms := self.terms.get(group):
                    found[number] = terms.with_own(Own(_STANDINGS.get(stands, "paying"), *own))  # type: ignore[arg-type]
            except ActuarialError as error:
                errors[number] = error
        self.reader.faults.add_by_kind(errors, parted)
        return parted, found

    @cached_property
    def _instalments(self) -> Cells:
        of_tariff = np.maximum(self.of_tariff(lambda tariff: tariff.premium_frequency, float), 1)
        return np.where(self.frequency > 0, self.frequency, of_tariff)

    def money(self, name: str) -> Cells:
        amounts = np.asarray(self.reader.numbers(name), np.float64)
        self.reader.faults.add(amounts < 0, OutOfRangeError(f"{name} is negative. It must be 0 or more."))
        return amounts

    def _charged(self) -> Cells:
        """A policy has a value without its premium, so a cell that is no premium is named and not refused."""
        if "premium" not in self.reader:
            return np.nan
        apart = copy(self.reader)
        apart.faults = Faults(len(apart.cells))
        amounts = np.asarray(apart.numbers("premium"), np.float64)
        unfit = apart.faults.failed | (amounts < 0)
        self.reader.doubt("premium", "has cells that are no premium", "Those rows have the tariff's.", unfit)
        return np.where(unfit, np.nan, amounts)

    def _increases(self) -> Cells:
        reader = self.reader
        if "increase" in reader:
            return reader.flags("increase").astype(np.int8)
        if "policy_id" in reader and np.any(costly := self.of_tariff(lambda tariff: bool(tariff.amounts))):
            ids = reader.cells["policy_id"]
            advice = "Each row bears the costs per policy. If it increases a policy, say so in a column increase."
            reader.doubt("policy_id", "repeats", advice, costly & (ids.duplicated() & ids.notna()).to_numpy())
        return False

    def _annuity_frequency(self) -> Cells:
        """An immediate annuity has a single premium, so instalments under `frequency` can only be the annuity's."""
        own = self.reader.frequencies("annuity_frequency", 0)
        if np.ndim(self.frequency) and np.any(bought := self.of_tariff(lambda tariff: tariff.kind.single_premium)):
            own = np.where((own == 0) & (self.frequency > 1) & bought, self.frequency, own)
        return own * self.of_tariff(lambda tariff: tariff.kind.is_annuity) if np.any(own) else 0

    def _premium_frequency(self) -> Cells:
        """Where a tariff has true instalments, each policy is priced for its own."""
        if np.ndim(self.frequency) and np.any(true := self.of_tariff(lambda tariff: tariff.premium_frequency > 1)):
            return np.nan_to_num(self.frequency) * true
        return 0
