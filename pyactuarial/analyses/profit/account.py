"""One policy's account for each policy year: what comes in and goes out, for a policy in force at the year's start."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from pyactuarial.analyses.profit.outlook import Outlook
from pyactuarial.arrays import Floats
from pyactuarial.contract.anniversary import Anniversary
from pyactuarial.contract.forecast.entries import Entry
from pyactuarial.contract.forecast.forecast import Forecast, Payment
from pyactuarial.contract.keys import Base


@dataclass(frozen=True)
class Account:
    """The `forecast` starts at issue. `reserves` are those held at the anniversaries 0, 1, ... of the years shown.

    A death costs the value of all that it brings. What is due on the day that the cover ends belongs to the last year.
    """

    forecast: Forecast
    bases: Mapping[Base, Floats]
    reserves: Floats

    @cached_property
    def years(self) -> int:
        return len(self.reserves) - 1

    @cached_property
    def staying(self) -> Floats:
        return self.forecast.lives.staying.prod(axis=1)[: self.years, 0]

    @cached_property
    def in_force(self) -> Floats:
        return self.forecast.lives.in_force[: self.years, 0, 0]

    @cached_property
    def discount(self) -> Floats:
        """From the end of each year to issue."""
        return self.forecast.clock.discount[1][: self.years, -1, 0]

    @cached_property
    def growth(self) -> Floats:
        """1 + i."""
        return np.append(1, self.discount[:-1]) / self.discount

    def total(self, counts: Callable[[Entry], float], with_interest: bool = False) -> Floats:
        """Each year's payments, each `counts` times: as they are paid, or with interest to the end of the year."""
        found, discount = np.zeros(self.years), self.forecast.clock.discount
        rows = self.forecast.rows
        maturing = self.staying[-1] * (rows.engine.cover[rows.kinds[0], 0] == self.years)
        for entry, at_end, amounts in self._payments:
            grown = amounts * discount[at_end] / discount[1][:, -1:] if with_interest else amounts
            yearly = grown[: self.years].sum(axis=(1, 2))
            yearly[-1] += maturing * amounts[self.years].sum()
            found += counts(entry) * self.bases[entry.base] * yearly
        return found

    def profit(self, counts: Callable[[Entry], float] = lambda entry: 1) -> Floats:
        """What the reserve and the payments that count come to at the end of each year, less the new reserve."""
        flows = self.total(lambda entry: counts(entry) * entry.sign, with_interest=True)
        return self.reserves[:-1] * self.growth + flows - self.staying * self.reserves[1:]

    @cached_property
    def _payments(self) -> list[Payment]:
        return list(replace(self.forecast, settled=True).with_lives(anew=True).payments())


def first_order(outlook: Outlook) -> Anniversary:
    """The policy at each anniversary until its cover ends or the second table closes, even after the first has."""
    contract, engine = outlook.contract, outlook.expected.engine
    years = np.count_nonzero(engine.timetable.covered & (engine.projection.in_force > 0))
    lasting = contract.lasting(contract.engine, engine.cover)
    return Anniversary(contract.pricing, lasting, np.zeros(1, np.intp), np.arange(years + 1))
