"""An outlook's policies in the projection: with their lapses and surrender values, from any day on."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.analyses.balance_sheet import instalments_due, running_year
from pyactuarial.analyses.profit.outlook import Outlook
from pyactuarial.arrays import Floats, Ints, flatten
from pyactuarial.basis.interest import Interest, as_interest, check_curve
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.exits import waiting_time
from pyactuarial.contract.forecast.clock import CLOCKS, SLACK
from pyactuarial.contract.forecast.entries import Entry, entries, fees
from pyactuarial.contract.forecast.forecast import CLAIMS, Forecast, Rows
from pyactuarial.contract.forecast.runs import Runs
from pyactuarial.contract.keys import Base
from pyactuarial.contract.timetable import Line
from pyactuarial.errors import UnreadableError, require
from pyactuarial.grouping import distinct
from pyactuarial.mortality.fractional import ASSUMPTIONS
from pyactuarial.parsing import is_yes, parse_option


@dataclass(frozen=True)
class Settings:
    """Administration costs rise by `inflation` a year from today on. The `steps` are `yearly` or `monthly`.

    `claims` are paid when the `tariff` says, or at the `start`, `middle` or `end` of the step in which the insured
    dies. Within a year, deaths follow the `method` `udd` or `constant_force`. With `count_fee`, the tariff's `fee` is
    a part of the premiums.
    """

    inflation: float = 0.0
    steps: str = "yearly"
    claims: str = "tariff"
    method: str = "udd"
    count_fee: bool | str = False

    def __post_init__(self) -> None:
        inflation = as_interest(self.inflation, "inflation")
        if not isinstance(inflation, float):
            raise UnreadableError("inflation must be one rate. For costs by year, give second_tariff a list.")
        object.__setattr__(self, "inflation", inflation)
        object.__setattr__(self, "count_fee", is_yes(self.count_fee, "count_fee"))
        for name, options in (("steps", CLOCKS), ("claims", CLAIMS), ("method", ASSUMPTIONS)):
            object.__setattr__(self, name, parse_option(getattr(self, name), name, options))


YEARLY = Settings()


class Projected:
    """The policies `duration` years after issue. If they are `sold`, a single premium is paid on the day of issue."""

    def __init__(self, outlook: Outlook, duration: ArrayLike, settings: Settings = YEARLY, sold: bool = False) -> None:
        self.outlook, self.settings, self.sold, expected = outlook, settings, sold, outlook.expected
        self.shape, (self.elapsed, premium) = flatten(duration=duration, policies=outlook.charged)
        for contract in (outlook.contract, expected):
            running_year(contract, self.elapsed.reshape(self.shape))
        self.engine, self.kinds = expected.engine, self.flat(expected.kinds)
        self.interest: Interest = expected.basis.interest
        check_curve(
            self.interest, (self.engine.cover[self.kinds, 0] - self.elapsed).reshape(self.shape), "second_interest"
        )
        self.bases: dict[Base, Floats] = {"sum": self.flat(expected.sum_insured), "premium": premium}
        self.bases["policy"] = np.ones(len(premium))
        self.lapse_rates = outlook.lapse_rates
        if settings.steps != "yearly":
            message = "An annuity in payment has exit values only at anniversaries. Use yearly steps, or no lapses."
            running = (self.lapse_rates * self.engine.timetable.in_payment).sum(axis=1)
            require(running[expected.kinds] == 0, message)

    def flat(self, values: ArrayLike) -> np.ndarray:
        """A value for each policy."""
        return np.broadcast_to(values, self.shape).ravel()

    @cached_property
    def runs(self) -> Runs:
        return Runs.of(self.engine, self.kinds, self.elapsed, self._amounts)

    @cached_property
    def entries(self) -> list[Entry]:
        years = self.engine.timetable
        as_sold = replace(self.outlook.contract.engine.timetable, tariff=self.engine.tariff)
        return entries(years, as_sold) + (fees(years) if self.settings.count_fee else [])

    def forecasts(self) -> Iterator[tuple[slice, Forecast]]:
        """For some of the `runs`' rows at a time."""
        lapsing, settings = self.lapse_rates.any(), self.settings
        for some, rows in self.runs.on(CLOCKS[settings.steps], self.interest):
            forecast = Forecast.of(rows, self.entries, self.sold).with_lives(
                lapse_rate=rows.ahead(self.lapse_rates) if lapsing else None, method=settings.method
            )
            ends = (np.arange(rows.clock.steps)[:, None] + 1) / rows.clock.steps
            surrender = self.surrender(some, rows, ends) if lapsing else None
            yield some, replace(forecast, surrender=surrender, inflation=settings.inflation, claims=settings.claims)

    def one(self) -> Forecast:
        if len(self.elapsed) != 1:
            raise UnreadableError("A table by year shows one policy. Give one age, term, sum_insured and premium.")
        return next(self.forecasts())[1]

    def surrender(self, some: slice, rows: Rows, share: Floats) -> Entry | None:
        """The first-order surrender values once this `share` of each year is over, as `exit_value` has them.

        They are interpolated to the end of the time that is paid for.
        """
        contract, clock, years = self.outlook.contract, rows.clock, self.engine.timetable
        if not self._has_values:
            return None
        index = self.runs.sample[some]
        if contract.supplement:  # it belongs to these very policies
            cash, row = self._cash_of_all, self._amounts[0][index]
        else:
            policies, row = self._policies(index)
            cash = self._cash(policies)
        before, after = (values[np.minimum(clock.year, len(values) - 1), row] for values in cash)
        parts, single = contract.tariff.premium_frequency, years.single[rows.kinds, 0]
        paying, paid_to = rows.ahead(years.paying) & ~single, instalments_due(share, parts)
        until = share if (paid_to == share).all() else np.where(paying, paid_to, share)
        values = before + until * (after - before)
        waiting = waiting_time(contract.engine)[rows.kinds, 0] * ~single
        early = slice(int(waiting.max()) + 1)
        values[early] *= clock.year[early] + np.broadcast_to(until, values.shape)[early] + SLACK >= waiting
        return Entry("surrenders", "benefits", "policy" if self._amounts else "sum", Line(values))

    def _cash(self, policies: Contract) -> list[Floats]:
        """By year and policy: what a surrender brings just after the year has begun, and at its end."""
        last, years = policies.last, self.engine.timetable.time
        time = np.minimum(years.reshape(-1, *[1] * last.ndim), last)
        opening, closing = policies.exit(time, paid=True), policies.exit(np.minimum(time + 1, last))
        return [(one.cash * closing.may_surrender).reshape(len(years), -1) for one in (opening, closing)]

    @cached_property
    def _cash_of_all(self) -> list[Floats]:
        return self._cash(self.outlook.contract)

    @cached_property
    def _has_values(self) -> bool:
        return bool(self.outlook.contract.exit(0).may_surrender.any())

    @cached_property
    def _amounts(self) -> list[np.ndarray]:
        """The columns on which the surrender value for a sum of 1 depends, besides the kind.

        With a supplement it is each policy's place in the contract.
        """
        contract = self.outlook.contract
        if contract.supplement:
            return [self.flat(np.arange(contract.kinds.size).reshape(contract.shape))]
        if contract.is_proportional or not self._has_values:
            return []
        return [self.bases["sum"], self.flat(contract.pricing.gross)]

    def _policies(self, index: Ints) -> tuple[Contract, Ints]:
        """The distinct policies among these, and the place of each among them."""
        contract = self.outlook.contract
        sample, row = distinct([self.kinds[index], *(column[index] for column in self._amounts)])
        age, term, premium_term = (column[self.kinds[index[sample]]] for column in self._terms)
        amount, premium = [column[index[sample]] for column in self._amounts] or (1.0, None)
        found = Contract(contract.basis, contract.tariff, age, term, amount, premium_term, premium)
        return found.once(contract.engine.standing), row

    @cached_property
    def _terms(self) -> Floats:
        """The age, term and premium term of each kind."""
        expected, found = self.outlook.expected, np.empty((3, len(self.engine.age)))
        found[:, expected.kinds] = expected.age, expected.term, expected.premium_term
        return found
