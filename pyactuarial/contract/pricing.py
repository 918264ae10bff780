"""Each policy's premiums, in money. Numbers in brackets are the formulas of Streit (1947)."""

from dataclasses import dataclass, field

import numpy as np

from pyactuarial.arrays import Floats, Ints, total
from pyactuarial.basis.payments import LIFE
from pyactuarial.caching import cached_property
from pyactuarial.contract.engine import Engine, Flows
from pyactuarial.contract.keys import Base, Tariff

#: For each reserve, the costs that it provides for, and whether the Zillmer amount comes off.
RESERVE_KINDS: dict[str, tuple[tuple[str, ...], bool]] = {
    "net": ((), False),
    "inventory": (("gamma",), False),
    "zillmer": ((), True),
    "book": (("gamma",), True),
    "gross": (("alpha", "beta", "gamma"), False),
}
RESERVES = tuple(RESERVE_KINDS)
_OUTGO = ("benefits", "alpha", "beta", "gamma")


@dataclass(frozen=True)
class Pricing:
    """`kinds` has each policy's row in the `engine`. An `agreed` premium that is not NaN replaces the tariff's.

    If the policies were `sold` on another engine, their total of premiums stays what it was there.
    """

    engine: Engine
    kinds: Ints
    sum_insured: Floats
    agreed: Floats | None = None
    sold: Engine | None = None
    _funded: dict[str, Floats | float] = field(default_factory=dict, init=False, repr=False)

    def base(self, name: Base) -> Floats | float:
        """What the flows of that name are multiples of."""
        return self.sum_insured if name == "sum" else self.gross if name == "premium" else 1.0

    def at_issue(self, values: Floats) -> Floats:
        """Each policy's entry in the first column of one of the engine's arrays."""
        return values[:, 0][self.kinds]

    def worth(self, flows: Flows) -> Floats | float:
        return total(self.base(base) * flow.at_issue[self.kinds] for base, flow in flows.items())

    @cached_property
    def annuity(self) -> Floats:
        """a(x)."""
        return self.engine.premiums.at_issue[self.kinds]

    @property
    def premium_yield(self) -> Floats:
        """a(x) - R - Y: what a premium of 1 is worth after the refund and the costs that grow with it."""
        return self._yield[self.kinds]

    @cached_property
    def rate(self) -> Floats:
        """(1): the premium for a sum of 1, before the costs per policy."""
        return (self._outgo("sum") / self._yield)[self.kinds]

    @cached_property
    def per_policy(self) -> Floats | float:
        """The premium for the costs per policy."""
        costs = self._outgo("policy")
        return (costs / self._yield)[self.kinds] if isinstance(costs, np.ndarray) else 0.0

    @cached_property
    def gross(self) -> Floats:
        """B, before any rounding."""
        if self.agreed is not None and not np.isnan(self.agreed).any():
            return self.agreed
        return self._unless_agreed(self.sum_insured * self.rate + self.per_policy)

    @cached_property
    def charged(self) -> Floats:
        """B after the tariff's rounding."""
        tariff = self.engine.tariff
        if not (tariff.round_rate or tariff.round_premium):
            return self.gross
        return self._unless_agreed(rounded(self.sum_insured * self.quoted_rate + self.per_policy, tariff.round_premium))

    @property
    def quoted_rate(self) -> Floats:
        return rounded(1000 * self.rate, self.engine.tariff.round_rate) / 1000

    @cached_property
    def benefits(self) -> Floats | float:
        return self.worth(self.engine.benefits)

    @property
    def net(self) -> Floats:
        """P = A / a."""
        return self.benefits / self.annuity

    @cached_property
    def zillmer(self) -> Floats:
        """Z, the acquisition cost that the reserve may count on recovering."""
        tariff = self.engine.tariff
        if tariff.zillmer_rule == "nonforfeiture":
            return 0.01 * self.sum_insured + 1.25 * np.minimum(self.net, 0.04 * self.sum_insured)
        if tariff.zillmer_rule:
            return self._preliminary_term(capped=tariff.zillmer_rule == "crvm")
        amount = tariff.zillmer * self.sum_insured
        if tariff.zillmer_premium_sum:
            return amount + tariff.zillmer_premium_sum * self.gross * self.at_issue(
                (self.sold or self.engine).timetable.premium_sum
            )
        return amount

    def funded(self, reserve: str) -> Floats | float:
        """The value at issue of the premiums that a reserve counts on."""
        if reserve not in self._funded:
            self._funded[reserve] = self._to_fund(reserve)
        return self._funded[reserve]

    def reserve_premium(self, reserve: str) -> Floats:
        return self.funded(reserve) / self.annuity

    def _to_fund(self, reserve: str) -> Floats | float:
        if reserve == "gross" and self.agreed is not None:
            return self.gross * self.annuity
        costs, zillmered = RESERVE_KINDS[reserve]  # added up as a reserve does, so that V(0) is 0 to the last digit
        outgo = sum((self.worth(getattr(self.engine, name)) for name in costs), self.benefits)
        return outgo + self.zillmer if zillmered else outgo

    @cached_property
    def _yield(self) -> Floats:
        return self.engine.premiums.at_issue - self._outgo("premium")

    def _outgo(self, base: Base) -> Floats | float:
        """For each kind, the value of the benefits and costs that are multiples of `base`."""
        kinds = (getattr(self.engine, name) for name in _OUTGO)
        return total(flows[base].at_issue for flows in kinds if base in flows)

    def _unless_agreed(self, premium: Floats) -> Floats:
        return premium if self.agreed is None else np.where(np.isnan(self.agreed), premium, self.agreed)

    def _preliminary_term(self, capped: bool) -> Floats:
        """P' - e, where the first premium pays e for that year's cover, and the later ones P' for all the rest."""
        engine, first_year = self.engine, self.engine.projection.time == 0
        dying = engine.projection.v * engine.projection.q
        cover = sum(self.base(base) * self.at_issue(dying * flow.on_death) for base, flow in engine.benefits.items())
        first = self.at_issue(engine.flow([line.times(first_year) for line in engine.premiums.lines]).value)
        later = self.annuity - first
        renewal = np.where(later > 1e-12, (self.benefits - cover) / np.maximum(later, 1e-12), 0)
        if capped:
            renewal = np.minimum(renewal, self.sum_insured * self.at_issue(_nineteen_pay(engine)))
        return np.maximum(renewal * first - cover, 0)


@dataclass(frozen=True, kw_only=True)
class LowerPricing(Pricing):
    """(9): the reserve counts on this basis's premium or on the `earlier` one, whichever is lower."""

    earlier: Pricing

    def funded(self, reserve: str) -> Floats:
        return np.minimum(super().funded(reserve), self.earlier.reserve_premium(reserve) * self.annuity)


def rounded(values: Floats, step: float) -> Floats:
    """To the nearest multiple of `step`, with halves going up. A step of 0 leaves them as they are."""
    return np.round(np.floor(values / step + 0.5 + 1e-9) * step, 10) if step else values


def _nineteen_pay(engine: Engine) -> Floats:
    """The net premium of a whole life with 19 premiums, bought a year older."""
    table, tariff = engine.basis.table, engine.tariff
    age = np.minimum(engine.age + 1, (table.select or table).last_age)
    timing = {name: getattr(tariff, name) for name in ("death_timing", "premium_frequency", "fractional")}
    life, cover = np.full_like(age, LIFE), np.ceil(table.last_age + 1 - age)
    policy = Engine.of(engine.basis, Tariff("whole_life", **timing), age, life, np.full_like(age, 19), cover)
    return policy.benefits["sum"].value[:, :1] / policy.premiums.value[:, :1]
