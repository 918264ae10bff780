"""The present values of a tariff's benefits, premiums and costs, for every kind of policy and anniversary.

Every value is S X + B Y + C in the sum insured S and the gross premium B, so the engine knows neither. `Pricing` and
`Anniversary` put them in.
"""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import TypeAlias

import numpy as np

from pyactuarial.arrays import Floats, Ints
from pyactuarial.basis.basis import Basis
from pyactuarial.basis.interest import discount_from
from pyactuarial.caching import cached_property
from pyactuarial.contract.flows import Flow, Known
from pyactuarial.contract.keys import Base, Tariff
from pyactuarial.contract.projection import Projection
from pyactuarial.contract.timetable import Line, Standing, Timetable

#: Flows by what they are multiples of.
Flows: TypeAlias = dict[Base, Flow]


@dataclass(frozen=True)
class Engine:
    """`age`, `term`, `premium_term` and `cover` are finite columns, with a row for each kind of policy.

    Values stand before the premium and any annuity due in advance on that day, and after any annuity in arrears.
    """

    basis: Basis
    tariff: Tariff
    projection: Projection
    age: Floats
    term: Floats
    premium_term: Floats
    cover: Floats
    standing: Standing = "paying"
    _known: Known = field(default_factory=dict, init=False, repr=False)

    @classmethod
    def of(cls, basis: Basis, tariff: Tariff, age: Floats, term: Floats, premiums: Floats, cover: Floats) -> "Engine":
        """`term` and the number of `premiums` may be for life, and then end with the `cover`."""
        projection = Projection.of(basis, age, cover)
        return cls(basis, tariff, projection, age, np.minimum(term, cover), np.minimum(premiums, cover), cover)

    @cached_property
    def timetable(self) -> Timetable:
        return Timetable(self.tariff, self.projection.time, self.term, self.premium_term, self.cover, self.standing)

    def flow(self, lines: Sequence[Line], known: Known | None = None) -> Flow:
        """The engine's own flows share the values that are `known`."""
        return Flow(self.projection, self.timetable, self.timetable.owed(lines), {} if known is None else known)

    # What comes in and goes out

    @cached_property
    def premiums(self) -> Flow:
        """Its value is a(x+t), over the premiums still to come."""
        return self.flow(self.timetable.premiums(), self._known)

    @cached_property
    def benefits(self) -> Flows:
        """Their values are A(x+t) for the sum, and with a refund R(x+t) for the premium."""
        return self._flows({"sum": self.timetable.benefits(), "premium": self.timetable.refund()})

    @cached_property
    def alpha(self) -> Flows:
        return self._flows(self.timetable.costs("alpha"))

    @cached_property
    def beta(self) -> Flows:
        return self._flows(self.timetable.costs("beta"))

    @cached_property
    def gamma(self) -> Flows:
        return self._flows(self.timetable.costs("gamma"))

    @cached_property
    def gamma_reserve(self) -> Flows:
        """The administration costs that a reserve provides for."""
        if self.tariff.gamma_reserve is None:
            return self.gamma
        tariff = replace(self.tariff, gamma=self.tariff.gamma_reserve)
        return self._flows(replace(self.timetable, tariff=tariff).costs("gamma"))

    # What exit values need

    @cached_property
    def paid_up_costs(self) -> Flow:
        years = self.timetable
        return self.flow([years.running(years.covered).times(years.by_year(self.tariff.paid_up_gamma))], self._known)

    @cached_property
    def paid_up_price(self) -> Floats:
        """A(x+t) + paid_up_gamma c(x+t): what a paid-up sum of 1 costs."""
        benefits = self.benefits["sum"].value
        return benefits + self.paid_up_costs.value if self.tariff.paid_up_gamma else benefits

    @cached_property
    def refund_of_paid(self) -> Floats:
        """The value of refunding the premiums before t, for a gross premium of 1."""
        return self.tariff.refund * self.timetable.paid_before * self.flow([self.timetable.on_death()]).value

    @cached_property
    def unspread(self) -> Floats:
        """s(t): the share of the Zillmer amount that the `spread_years` have yet to charge."""
        time, years = self.projection.time, self.tariff.spread_years
        if self.tariff.spread == "linear":
            return np.maximum(1 - time / years, 0)
        spreading = Projection.of(self.basis, self.age, np.full_like(self.age, years))
        annuity = spreading.value(spreading.time < years)
        return (annuity / annuity[:, :1]).take(time.astype(np.intp), axis=1, mode="clip")

    # The same policies, seen otherwise

    def rows(self, index: Ints, today: Floats | None = None) -> "Engine":
        """Some of the kinds. With `today`, the years since issue of each, the basis's curve starts then."""
        projection = self.projection.rows(index)
        if today is not None:
            time = projection.time - today[:, None]
            projection = replace(projection, discount=discount_from(self.basis.interest, time))
        columns = (column[index] for column in (self.age, self.term, self.premium_term, self.cover))
        age, term, premium_term, cover = columns
        return Engine(self.basis, self.tariff, projection, age, term, premium_term, cover, self.standing)

    def once(self, standing: Standing) -> "Engine":
        """The same policies in another standing. After a death, all that is still paid is certain."""
        if standing == self.standing:
            return self
        projection = self.projection.certain() if standing == "death" else self.projection
        return replace(self, projection=projection, standing=standing)

    def _flows(self, lines: dict[Base, list[Line]]) -> Flows:
        return {base: self.flow(some, self._known) for base, some in lines.items() if some}
