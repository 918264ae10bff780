"""The profit test of a new policy."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd

from pyactuarial.analyses.estimate.reserves import held_by_year
from pyactuarial.analyses.estimate.returns import internal_rate
from pyactuarial.analyses.estimate.stresses import SENSITIVITIES, Stress, as_stresses
from pyactuarial.analyses.profit.account import Account
from pyactuarial.analyses.profit.outlook import Outlook
from pyactuarial.analyses.profit.projected import YEARLY, Projected, Settings
from pyactuarial.arrays import Floats
from pyactuarial.basis.interest import Interest, as_interest, check_curve
from pyactuarial.contract.forecast.entries import PARTS, SIGNS
from pyactuarial.contract.forecast.forecast import Forecast
from pyactuarial.errors import OutOfRangeError, require


@dataclass(frozen=True, eq=False)
class ProfitTest:
    """One policy of the `outlook`, whose basis gives the interest earned.

    The first-order `reserve` is held, but never a negative one, and none before the first premium. The acquisition
    costs fall at time 0, and each year's profit at its end. `risk_discount` is by default the interest earned.
    """

    outlook: Outlook
    reserve: str = "book"
    risk_discount: Interest | str | None = None
    settings: Settings = YEARLY
    stress: Stress | None = None

    def npv(self) -> float:
        """The value of the profit signature at the risk discount."""
        return float(self._signature @ self._discount)

    def irr(self) -> float:
        """The rate at which the signature is worth 0. An error says so if there is none, or more than one."""
        return internal_rate(self._signature)

    def margin(self) -> float:
        """The npv as a share of the premiums' value at the risk discount."""
        require(self._premiums > 0, "There is no margin, because the premium is 0.")
        return self.npv() / self._premiums

    def payback(self) -> int:
        """The first year from which the discounted signature adds up to 0 or more, and stays there."""
        behind = np.flatnonzero((self._signature * self._discount).cumsum() < -self._noise)
        if len(behind) and behind[-1] == self._account.years:
            raise OutOfRangeError(f"The policy never pays back: its npv is {self.npv():.6g}.")
        return int(behind[-1]) + 1 if len(behind) else 0

    def premium_for(self, margin: float) -> float:
        """The yearly premium that reaches the `margin`. The reserves and surrender values stay the tariff's."""
        require(abs(margin) < 1, "margin is {0:g}. It is a share of the premiums: for {0:g} %, write {0:g}%.", margin)
        size = self.outlook.charged.item() or 1.0
        low, high = (replace(self, outlook=replace(self.outlook, premium=size * times)) for times in (1, 2))
        kept, paid = high.npv() - low.npv(), high._premiums - low._premiums  # what a premium of that size adds
        message = "margin is {0:g}, but no premium reaches more than {1:.4g}: its own costs take the rest."
        require(margin < kept / paid - 1e-9, message, margin, kept / paid)
        premium = size * (1 + (margin * low._premiums - low.npv()) / (kept - margin * paid))
        require(premium > 0, "No premium gives this margin: the policy is profitable without one.")
        return premium

    def table(self) -> pd.DataFrame:
        """A row for time 0 and for each year. All up to the `profit` is for a policy in force at the year's start.

        `reserve_after` is held for those who stay. `signature` is the profit times `in_force`, and `npv` adds up its
        `present_value`.
        """
        account, years = self._account, np.arange(self._account.years + 1)
        parts = np.array([self._part(name) for name in PARTS])
        before, after = np.append(0, account.reserves[:-1]), np.append(0, account.staying * account.reserves[1:])
        columns = {"in_force": self._in_force, "reserve_before": before, **dict(zip(PARTS, parts, strict=True))}
        interest = self._profit - before - SIGNS @ parts + after
        columns |= {"interest": np.where(abs(interest) > self._noise, interest, 0), "reserve_after": after}
        worth = self._signature * self._discount
        columns |= {"profit": self._profit, "signature": self._signature, "present_value": worth, "npv": worth.cumsum()}
        return pd.DataFrame({"year": years} | {name: values + 0.0 for name, values in columns.items()})

    def sensitivities(self, stresses: Sequence[Stress] = SENSITIVITIES) -> pd.DataFrame:
        """The npv, its change and the margin under each stress. The premium, reserves and risk discount stay."""
        tests = [("As expected", self), *((one.name, replace(self, stress=one)) for one in as_stresses(stresses))]
        rows = [(name, test.npv(), test.npv() - self.npv(), test.margin()) for name, test in tests]
        return pd.DataFrame(rows, columns=["stress", "npv", "change", "margin"])

    @cached_property
    def _policy(self) -> Projected:
        return Projected(self.outlook.strict(), 0, self.settings)

    @cached_property
    def _account(self) -> Account:
        forecast, stress = self._policy.one(), self.stress
        if stress and (stress.mass_lapse or stress.applies_to != "all"):
            raise OutOfRangeError(
                f"stresses has a mass_lapse or applies_to adverse in the row {stress.name[:40]}. These are for "
                "policies in force, and a profit test is for a new one."
            )
        reserves = held_by_year(self.outlook, self.reserve)
        return Account(stress.applied(forecast) if stress else forecast, self._policy.bases, reserves)

    def _part(self, name: str) -> Floats:
        at_issue = self._account.total(lambda entry: entry.part == name and entry.source == "alpha")[0]
        return np.append(at_issue, self._account.total(lambda entry: entry.part == name and entry.source != "alpha"))

    @cached_property
    def _profit(self) -> Floats:
        acquisition = self._account.total(lambda entry: entry.source == "alpha")[0]
        profit = np.append(-acquisition, self._account.profit(lambda entry: entry.source != "alpha"))
        return np.where(np.abs(profit) > self._noise, profit, 0)

    @cached_property
    def _noise(self) -> float:
        """Rounding leaves amounts below this where there is no profit at all."""
        return 1e-12 * float(self._account.total(lambda entry: 1).max() + self._account.reserves.max())

    @cached_property
    def _in_force(self) -> Floats:
        return np.append(1, self._account.in_force)

    @cached_property
    def _signature(self) -> Floats:
        return self._profit * self._in_force

    @cached_property
    def _at_risk_discount(self) -> Forecast:
        forecast, given = self._account.forecast, self.risk_discount
        interest = self._policy.interest if given is None else as_interest(given, "risk_discount")
        check_curve(interest, self._policy.engine.cover.ravel(), "risk_discount")
        return forecast.with_lives(clock=replace(forecast.clock, interest=interest))

    @cached_property
    def _discount(self) -> Floats:
        return np.append(1, self._at_risk_discount.clock.discount[1][: self._account.years, -1, 0])

    @cached_property
    def _premiums(self) -> float:
        forecast = self._at_risk_discount
        paid = (one for one in forecast.payments() if one.entry.part == "premiums")
        return sum((forecast.value(one) * self._policy.bases[one.entry.base]).item() for one in paid)
