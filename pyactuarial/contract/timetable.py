"""What a tariff pays and charges in each policy year. Nothing here knows mortality or interest."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from pyactuarial.arrays import Flags, Floats
from pyactuarial.caching import cached_property
from pyactuarial.contract.by_year import ByYear, Yearly, in_year
from pyactuarial.contract.keys import Base, Tariff
from pyactuarial.contract.projection import a_year_later

DEATH_TIMINGS = ("end", "middle", "moment")
#: Only a `paying` policy brings premiums. After a `death`, only the inherited lines are left.
Standing: TypeAlias = Literal["paying", "paid_up", "waiver", "death"]


class Line(NamedTuple):
    """An `amount` for each policy and year, which is the `rate` times a `pattern` that other lines may share.

    `when` is `due` or `immediate` for payments to or by the living, in `parts` instalments in advance or in arrears.
    It is one of the `DEATH_TIMINGS` for a payment on a death in that year. An `inherited` line goes on after a death
    for as long as the timetable's `heirs` says.
    """

    pattern: NDArray[Any]
    when: str = "due"
    parts: float = 1
    inherited: bool = False
    rate: float = 1.0

    @property
    def amount(self) -> NDArray[Any]:
        return self.pattern if self.rate == 1 else self.rate * self.pattern

    @property
    def at_start(self) -> bool:
        """Whether the year's whole amount is paid on its first day."""
        return self.when == "due" and self.parts == 1

    def times(self, factor: NDArray[Any] | float) -> "Line":
        if isinstance(factor, np.ndarray):
            return Line(self.pattern * factor, self.when, self.parts, self.inherited, self.rate)
        return Line(self.pattern, self.when, self.parts, self.inherited, self.rate * factor)


@dataclass(frozen=True)
class Timetable:
    """`time` is the row of anniversaries. `term`, `premium_term` and `cover` are finite columns, a row a policy."""

    tariff: Tariff
    time: Floats
    term: Floats
    premium_term: Floats
    cover: Floats
    standing: Standing = "paying"

    def by_year(self, value: Yearly) -> Floats | float:
        return in_year(value, self.time, self.term)

    def owed(self, lines: Sequence[Line]) -> Sequence[Line]:
        """What is left of the lines in this standing."""
        return self.for_heirs(lines) if self.standing == "death" else lines

    def for_heirs(self, lines: Sequence[Line]) -> list[Line]:
        return [Line(one.amount * self.heirs, one.when, one.parts) for one in lines if one.inherited]

    # The years

    @cached_property
    def paying(self) -> Flags:
        return self.time < self.premium_term

    def before(self, years: Floats) -> Flags:
        """The first so many `years`. They are mostly those of the premiums, and then need no value of their own."""
        return self.time < years if np.count_nonzero(years != self.premium_term) else self.paying

    @cached_property
    def collecting(self) -> Flags:
        """The years of the premium term, unless premiums have stopped."""
        return self.paying if self.standing == "paying" else np.zeros_like(self.paying)

    @cached_property
    def covered(self) -> Flags:
        return self.before(self.cover)

    @cached_property
    def single(self) -> Flags:
        """One premium is paid at once, unless it is the instalments of a policy for one year."""
        return (self.premium_term == 1) & ((self.term > 1) | (self.tariff.premium_frequency == 1))

    @cached_property
    def annuity_start(self) -> Floats:
        return self.term * self.tariff.kind.covers_life

    @cached_property
    def in_payment(self) -> Flags:
        """The years in which an annuity is paid."""
        return (self.time >= self.annuity_start) & self.covered & self.tariff.kind.is_annuity

    @cached_property
    def heirs(self) -> Flags:
        """A death in one of these years does not stop the inherited lines until they are over."""
        if self.tariff.kind.in_any_case:
            return self.time <= self.term
        return self.in_payment & (self.time < self.annuity_start + self.tariff.guarantee)

    # Premiums, as multiples of the gross premium

    @cached_property
    def premium(self) -> NDArray[Any]:
        return Line(self.collecting).times(self.by_year(self.tariff.premiums)).amount

    @cached_property
    def credited(self) -> NDArray[Any]:
        """The premiums that count as paid, as those do that are waived."""
        return self.premium if self.standing == "paying" else self.paying * self.by_year(self.tariff.premiums)

    @cached_property
    def paid_before(self) -> Floats:
        """The total of the premiums before each anniversary."""
        return a_year_later(self.credited.cumsum(axis=1))

    @cached_property
    def premium_sum(self) -> Floats:
        years = np.minimum(self.premium_term, self.tariff.premium_sum_years or np.inf)
        if isinstance(self.tariff.premiums, ByYear):
            return (self.premium * (self.time < years)).sum(axis=1, keepdims=True)
        return years * self.tariff.premiums

    def premiums(self, parts: float | None = None) -> list[Line]:
        parts = parts or self.tariff.premium_frequency
        if parts == 1:
            return [Line(self.premium)]
        return [Line(self.premium * self.single), Line(self.premium * ~self.single, "due", parts)]

    # Benefits, as multiples of the sum insured

    @cached_property
    def annuity(self) -> NDArray[Any]:
        year = np.maximum(self.time - self.annuity_start, 0)
        paid = self.in_payment & self.heirs if self.standing == "death" else self.in_payment
        return paid * in_year(self.tariff.annuity, year, self.term)

    def on_death(self, amount: NDArray[Any] | float = 1.0) -> Line:
        return Line(self.before(self.term), self.tariff.death_timing).times(amount)

    def benefits(self) -> list[Line]:
        tariff, product, lines = self.tariff, self.tariff.kind, []
        if product.death:
            lines.append(self.on_death(self.by_year(tariff.death)))
        if product.maturity:
            maturity = Line(self.time == self.term, inherited=product.in_any_case)
            lines.append(maturity.times(self.by_year(tariff.maturity)))
        if product.annuity:
            lines.append(Line(self.annuity, tariff.timing, tariff.annuity_frequency, bool(tariff.guarantee)))
        return lines

    def refund(self) -> list[Line]:
        """As a multiple of the gross premium."""
        return [self.on_death(self.tariff.refund * (self.paid_before + self.credited))] if self.tariff.refund else []

    # Costs

    def costs(self, kind: str) -> dict[Base, list[Line]]:
        """The lines of alpha, beta or gamma, by what they are multiples of."""
        found: dict[Base, list[Line]] = {}
        for name, cost in self.tariff.costs.items():
            if cost.kind == kind and (kind == "gamma" or self.standing == "paying"):
                rate = self.by_year(getattr(self.tariff, name))
                found.setdefault(cost.base, []).extend(line.times(rate) for line in self._period(cost.period))
        return found

    def running(self, amount: NDArray[Any]) -> Line:
        """Administration costs in the years that `amount` has them."""
        return Line(amount, "due", self.tariff.gamma_frequency, self.tariff.gamma_after_death == "yes")

    def _period(self, period: str) -> list[Line]:
        """A cost of 1 in that period."""
        match period:
            case "issue":
                return [Line(self.time == 0)]
            case "premium_sum":
                return [Line((self.time == 0) * self.premium_sum)]
            case "collection":
                return self.premiums(self.tariff.beta_frequency)
            case "cover":
                return [self.running(self.covered)]
            case "during_premiums":
                return [self.running(self.paying)]
            case "after_premiums":
                return [self.running(self.covered & ~self.paying)]
            case "maturity":
                return [Line(self.time == self.term)]
            case "claim" if self.tariff.kind.in_any_case:  # only the heirs' sum is a claim, and it falls at maturity
                return [Line(self.time == self.term, inherited=True), Line(self.time == self.term, rate=-1.0)]
            case _:
                claim = self.tariff.kind.death * self.by_year(self.tariff.death) + self.tariff.refund
                return [self.on_death(claim > 0)]
