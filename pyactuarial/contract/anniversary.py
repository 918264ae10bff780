"""Each policy's present values and reserves at one anniversary, in money."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from pyactuarial.arrays import Floats, Ints, total
from pyactuarial.basis.interest import FromToday, check_curve
from pyactuarial.caching import cached_property
from pyactuarial.contract.engine import Engine, Flows
from pyactuarial.contract.flows import Flow
from pyactuarial.contract.pricing import RESERVE_KINDS, Pricing
from pyactuarial.grouping import distinct


@dataclass(frozen=True)
class Anniversary:
    """The `pricing` gives the sums and premiums, and the rows `kinds` of the `engine` give the future.

    Numbers in brackets are the formulas of Streit (1947). He writes them for the endowment, where 1 - V equals
    a(x+t) / a(x). That ratio, `unamortised`, carries them over to other products and to limited premiums.
    With `paid`, a single premium counts as paid on the day of issue too.
    """

    pricing: Pricing
    engine: Engine
    kinds: Ints
    duration: Ints
    paid: bool = False
    _reserves: dict[str, Floats] = field(default_factory=dict, init=False, repr=False)

    def seen_from(self, today: Floats | Ints) -> "Anniversary":
        """The same, with a curve `FromToday` starting that many years after issue."""
        if not isinstance(self.engine.basis.interest, FromToday):
            return self
        kinds, today = np.broadcast_arrays(self.kinds, today)
        check_curve(self.engine.basis.interest, self.engine.cover[kinds, 0] - today)
        sample, rows = distinct([kinds.ravel(), today.ravel()])
        engine = self.engine.rows(kinds.ravel()[sample], today.ravel()[sample].astype(float))
        return Anniversary(self.pricing, engine, rows.reshape(kinds.shape), self.duration, self.paid)

    @cached_property
    def place(self) -> Ints:
        """Where each policy stands in the engine's arrays, once they are flattened."""
        return self.kinds * len(self.engine.projection.time) + self.duration

    def now(self, values: Any) -> Any:
        """Each policy's entry in an array by kind and year, or in a number, row or column that stands for one."""
        shape, own = self.engine.projection.q.shape, getattr(values, "shape", ())
        if own == shape:
            return values.take(self.place)
        if not own:
            return np.full(self.place.shape, values)
        if own == (shape[0], 1):
            of_kind = values[:, 0][self.kinds]
            return of_kind if of_kind.shape == self.place.shape else np.full(self.place.shape, of_kind)
        return np.broadcast_to(values, shape)[self.kinds, self.duration]

    def amount(self, flows: Flows, part: Callable[[Flow], Any]) -> Floats:
        """A `part` of some flows, in money."""
        if not flows:
            return np.zeros(np.shape(self.place))
        return total(self.pricing.base(base) * self.now(part(flow)) for base, flow in flows.items())

    def worth(self, flows: Flows) -> Floats:
        return self.amount(flows, lambda flow: flow.value)

    @cached_property
    def benefits(self) -> Floats:
        """S A(x+t) + B R(x+t)."""
        return self.worth(self.engine.benefits)

    @cached_property
    def annuity(self) -> Floats:
        """a(x+t) over the premiums still to come."""
        annuity: Floats = self.now(self.engine.premiums.value)
        return annuity * ~self.now(self.engine.timetable.single) if self.paid else annuity

    @cached_property
    def unamortised(self) -> Floats:
        """u(t): the share of the acquisition cost that later premiums have yet to repay."""
        return self.annuity / self.pricing.annuity

    def reserve(self, kind: str) -> Floats:
        """O(t) - O(0) u(t), where O is the value of the benefits and of the costs that this kind provides for.

        The net reserve is (4), the inventory reserve (5), and the Zillmer reserve (6).
        """
        if kind not in self._reserves:
            names = (name if kind == "gross" else "gamma_reserve" for name in RESERVE_KINDS[kind][0])
            outgo = sum((self.worth(getattr(self.engine, name)) for name in names), self.benefits)
            self._reserves[kind] = outgo - self.pricing.funded(kind) * self.unamortised
        return self._reserves[kind]

    def premium_for(self, reserve: str) -> Floats:
        """What this year's premium brings to a reserve, after this year's costs that the reserve provides for."""
        years, premium = self.engine.timetable, self.pricing.reserve_premium(reserve)
        premium = premium * self.now(years.premium)
        for name in RESERVE_KINDS[reserve][0]:
            spent = self.amount(getattr(self.engine, name), lambda flow: flow.start + flow.survival)
            premium = premium - spent * self.now(years.collecting)
        return premium

    def at_risk(self, held: Floats, premium: Floats | float) -> Floats:
        """What a death in this year costs at its end, beyond the amount `held` then for a survivor.

        It includes the instalments of the yearly `premium` that are lost.
        """
        benefit = self.amount(self.engine.benefits, lambda flow: flow.on_death - flow.survival)
        return benefit + premium * self.now(self.engine.premiums.survival) - held
