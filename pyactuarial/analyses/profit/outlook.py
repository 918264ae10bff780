"""Policies that were priced on a first-order basis, seen on a second-order one."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.analyses.profit.dividends import FIRST_DIVIDEND, rising_annuity
from pyactuarial.analyses.profit.premiums import second_order
from pyactuarial.arrays import Floats, Values, floats
from pyactuarial.basis.basis import Basis
from pyactuarial.contract.anniversary import Anniversary
from pyactuarial.contract.contract import Contract, TariffLike, charged_premium
from pyactuarial.contract.engine import Engine
from pyactuarial.contract.exits import may_lapse
from pyactuarial.contract.projection import Projection, next_year
from pyactuarial.contract.tariff import as_tariff
from pyactuarial.contract.variants import unread_keys
from pyactuarial.errors import OutOfRangeError, UnreadableError
from pyactuarial.grouping import distinct


@dataclass(frozen=True)
class Prospects:
    """Second-order present values at one duration, for each policy in force then.

    `outgo` is the benefits, surrender values and running costs, `income` the premiums after collection costs,
    and `acquisition` the share of the acquisition cost that they have yet to repay. `annuity` is that of the
    premiums, and `dividends` the value of a dividend that rises by one whole premium a year.
    """

    outgo: Floats
    income: Floats
    acquisition: Floats
    annuity: Floats
    dividends: Floats

    @property
    def margin(self) -> Floats:
        """What the premiums leave for dividends."""
        return self.income - self.outgo - self.acquisition


@dataclass(frozen=True, eq=False)
class Outlook:
    """The `contract` gives the balance-sheet reserve and the exit values, and `basis` what is really expected.

    Only the costs of `tariff` are read; without it they are the contract's. `premium` is the yearly premium
    charged; None or NaN is the contract's gross premium. `lapses` are the rates of policy years 1, 2, ..., each as
    if nobody died; the last holds for all later years. Premium number `first_dividend` carries the first dividend.
    A curve in `basis` starts at the duration that is asked for.
    """

    contract: Contract
    basis: Basis
    tariff: TariffLike | None = None
    premium: ArrayLike | None = None
    lapses: ArrayLike = ()
    first_dividend: int = FIRST_DIVIDEND

    @cached_property
    def expected(self) -> Contract:
        """The policies on the second-order basis and costs, without lapses."""
        return second_order(self.contract, self.basis.from_today(), self.tariff, self.charged)

    @cached_property
    def charged(self) -> Floats:
        return charged_premium(self.contract, self.premium)

    @cached_property
    def lapsing(self) -> Floats:
        """The share of the policies in force at t that lapse by t + 1: s (1 - q/2)."""
        return self.lapse_rates * (1 - self.expected.engine.projection.q / 2)

    @cached_property
    def engine(self) -> Engine:
        """The second-order engine, in which policies leave by death and by lapse."""
        plain, rates = self.expected.engine.projection, self.lapse_rates
        staying = np.ones_like(rates)
        np.cumprod(1 - rates[:, :-1], axis=1, out=staying[:, 1:])
        projection = Projection(plain.in_force * staying, plain.q * (1 - rates / 2), plain.discount)
        return replace(self.expected.engine, projection=projection)

    @cached_property
    def acquisition_cost(self) -> Floats:
        """Each policy's second-order acquisition cost."""
        expected = self.expected
        # With premiums for life, their total is the one that the policy was sold with.
        sold = replace(self.contract.engine, tariff=expected.tariff)
        return np.asarray(replace(expected.pricing, engine=sold, kinds=self.contract.kinds).worth(sold.alpha))

    def strict(self) -> "Outlook":
        """Itself, unless its `tariff` has rules that are not read. The papers' functions pass over those."""
        for name in [] if self.tariff is None else unread_keys(self.contract.tariff, as_tariff(self.tariff)):
            raise OutOfRangeError(f"second_tariff has another {name}, but only its costs are read. Set it in tariff.")
        return self

    def without_lapses(self) -> "Outlook":
        return replace(self, lapses=())

    def held(self, duration: ArrayLike, reserve: str) -> Values:
        """The first-order `reserve` as a balance sheet holds it: never negative, and nothing before issue."""
        return np.maximum(self.contract.reserve(duration, reserve), 0) * (floats(duration, "duration") > 0)

    def at(self, duration: ArrayLike, today: ArrayLike | None = None) -> Anniversary:
        """The second order with its lapses, seen from `today` or else from `duration`, which both bases must have."""
        self.contract.whole_years(duration)
        whole, expected = self.expected.whole_years(duration), self.expected
        at = Anniversary(replace(expected.pricing, engine=self.engine), self.engine, expected.kinds, whole)
        return at.seen_from(whole if today is None else floats(today, "today"))

    def prospects(self, duration: ArrayLike, today: ArrayLike | None = None) -> Prospects:
        at = self.at(duration, today)
        return Prospects(
            outgo=at.benefits + self._surrenders(at) + at.worth(at.engine.gamma),
            income=self.charged * at.annuity - at.worth(at.engine.beta),
            acquisition=self.acquisition_cost * at.unamortised,
            annuity=at.annuity,
            dividends=self.charged * rising_annuity(at, self.first_dividend),
        )

    def _surrenders(self, at: Anniversary) -> Floats | float:
        """The value of the first-order surrender values that lapses will cost."""
        if not self.lapsing.any():
            return 0.0
        contract, projection = self.contract, at.engine.projection
        if contract.supplement:
            raise OutOfRangeError("lapses have no value here with a safety loading. Use best_estimate for those.")
        unit = np.ones(()) if contract.is_proportional else contract.sum_insured
        agreed = np.nan if contract.premium is None else contract.premium
        policies = at.kinds, self.expected.kinds, contract.age, contract.term, unit, contract.premium_term, agreed
        kinds, plain, *terms = (column.ravel() for column in np.broadcast_arrays(*policies))
        sample, rows = distinct([kinds, terms[2], np.nan_to_num(terms[4], nan=-1)])
        some = Contract(contract.basis, contract.tariff, *(column[sample, None] for column in terms))
        values = some.surrender_value(np.minimum(projection.time, some.last))
        worth = projection.rows(kinds[sample]).value(end=self.lapsing[plain[sample]] * next_year(values))
        found = worth[rows.reshape(np.shape(at.kinds)), at.duration]
        return found * contract.sum_insured if contract.is_proportional else found

    @cached_property
    def lapse_rates(self) -> Floats:
        """By policy and year. Nobody lapses in a table's closing year, which has no surrender value at its end."""
        rates = np.atleast_1d(floats(self.lapses, "lapses"))
        if rates.ndim != 1:
            raise UnreadableError("lapses must be one list of rates, for the policy years 1, 2, 3, ...")
        for year, rate in enumerate(rates.tolist(), 1):
            if not 0 <= rate < 1:
                raise OutOfRangeError(
                    f"lapses has {rate:g} for policy year {year}. Give rates from 0 to below 1, such as 5% or 0.05."
                )
        engine = self.expected.engine
        time, last = engine.projection.time, np.empty(len(engine.age))
        last[self.expected.kinds] = self.contract.last
        by_year = rates[np.minimum(time, len(rates) - 1).astype(np.intp)] if len(rates) else 0.0
        return np.where((time < last[:, None]) & (engine.projection.q < 1) & may_lapse(engine), by_year, 0.0)
