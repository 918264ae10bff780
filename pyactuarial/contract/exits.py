"""Surrender values and paid-up sums at one anniversary, in money. Numbers in brackets are Streit's (1947)."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from pyactuarial.arrays import Flags, Floats, quotient
from pyactuarial.caching import cached_property
from pyactuarial.contract.anniversary import Anniversary
from pyactuarial.contract.by_year import ByYear
from pyactuarial.contract.engine import Engine
from pyactuarial.contract.keys import Tariff
from pyactuarial.contract.pricing import RESERVE_KINDS


class Supplement(Protocol):
    """A loading outside the tariff, which has a reserve of its own."""

    @property
    def on_premium(self) -> Floats:
        """What it adds to the tariff's premium."""

    def reserve(self, at: Anniversary) -> Floats: ...

    def price(self, at: Anniversary) -> Floats:
        """What it adds to the price of a paid-up sum of 1."""


@dataclass(frozen=True)
class Exit:
    """`at` is the anniversary on the basis that the tariff sets for exit values."""

    at: Anniversary
    supplement: Supplement | None = None

    @property
    def tariff(self) -> Tariff:
        return self.at.engine.tariff

    @cached_property
    def held(self) -> Floats:
        """W: the `surrender_reserve`, plus what is not yet spread of the Zillmer amount. At maturity, the benefit."""
        at, tariff = self.at, self.tariff
        held = at.reserve(tariff.surrender_reserve)
        if at.engine.standing == "paid_up" and RESERVE_KINDS[tariff.surrender_reserve][0]:
            # Of its reserve for administration, it can claim only what the paid-up sum's price has paid for.
            held = at.benefits + at.pricing.sum_insured * at.now(at.engine.paid_up_costs.value)
        if tariff.spread_years and at.engine.standing != "death":
            held = held + at.pricing.zillmer * at.now(at.engine.unspread)
        if self.supplement:
            held = held + self.supplement.reserve(at)
        return np.where(self._running, held, at.benefits)

    @cached_property
    def charge(self) -> Floats:
        at, tariff = self.at, self.tariff
        rate = tariff.surrender_charge
        charge = (at.now(at.engine.timetable.by_year(rate)) if isinstance(rate, ByYear) else rate) * self._charge_base()
        charge = np.maximum(charge, tariff.surrender_min)
        if tariff.surrender_max is not None:
            charge = np.minimum(charge, tariff.surrender_max)
        return charge * (self._running & ~self._is_free())

    @cached_property
    def cash(self) -> Floats:
        """(10): W less the charge, at least `surrender_floor` times W, and never negative."""
        return np.maximum(np.maximum(self.held - self.charge, self.tariff.surrender_floor * self.held), 0)

    @cached_property
    def to_convert(self) -> Floats:
        """What buys paid-up benefits: the `cash` in (11). With a `paid_up_charge`, W less that, as in (12) and (13)."""
        at, tariff, value = self.at, self.tariff, self.cash
        if tariff.paid_up_charge is not None:
            charged = self.held - tariff.paid_up_charge * at.pricing.sum_insured * at.unamortised
            value = np.maximum(charged, 0 if tariff.paid_up_gamma else value)
        if tariff.refund:
            value = np.maximum(value - at.pricing.gross * at.now(at.engine.refund_of_paid), 0)
        return value

    @property
    def price(self) -> Floats:
        """What a paid-up sum of 1 costs."""
        price: Floats = self.at.now(self.at.engine.paid_up_price)
        return price + self.supplement.price(self.at) if self.supplement else price

    @cached_property
    def bought(self) -> Floats:
        """The sum that `to_convert` buys. Once all premiums are paid, the whole sum stands."""
        return np.where(self.at.annuity > 0, quotient(self.to_convert, self.price), self.at.pricing.sum_insured)

    @cached_property
    def is_granted(self) -> Flags:
        """Whether the waiting time is over."""
        return self.at.duration >= waiting_time(self.at.engine)[:, 0][self.at.kinds]

    @property
    def may_surrender(self) -> Flags:
        """A deferred annuity can be given up until the day on which it begins."""
        if self.tariff.surrender or not self.tariff.kind.is_annuity:
            return np.asarray(self.tariff.surrender != "no")
        return self.tariff.kind.covers_life & (self.at.duration <= self.at.engine.term[self.at.kinds, 0])

    @property
    def surrender_value(self) -> Floats:
        return self.cash * (self.is_granted & self.may_surrender)

    @property
    def paid_up_sum(self) -> Floats:
        return self.bought * (self.is_granted & (self._running | (self.at.benefits > 0)))

    @cached_property
    def _running(self) -> Flags:
        return self.at.now(self.at.engine.timetable.covered)

    def _charge_base(self) -> Floats:
        sum_insured = self.at.pricing.sum_insured
        match self.tariff.surrender_base:
            case "unamortised":
                return sum_insured * self.at.unamortised
            case "reserve":
                return np.maximum(self.held, 0)
            case "sum_at_risk":
                return sum_insured - self.at.reserve("book")
            case _:
                return sum_insured

    def _is_free(self) -> Flags:
        age, years, engine = self.tariff.free_age, self.tariff.free_years, self.at.engine
        if age is None and years is None:
            return np.zeros((), dtype=bool)
        old_enough = engine.age[self.at.kinds, 0] + self.at.duration >= (age or 0)
        return old_enough & (engine.term[self.at.kinds, 0] - self.at.duration <= (np.inf if years is None else years))


def waiting_time(engine: Engine) -> Floats:
    """The years of premiums that grant exit values: by years or by share of the term, whichever is less."""
    if engine.standing == "death":
        return np.zeros_like(engine.premium_term)
    years, share = engine.tariff.waiting_years, engine.tariff.waiting_share
    waiting = np.minimum(years or np.inf, share * engine.term - 1e-9) if share else years
    return np.minimum(waiting, engine.premium_term)


def may_lapse(engine: Engine) -> Flags:
    """The years in which a policy can be given up. An annuity in payment cannot, unless it may be surrendered."""
    if engine.standing == "death":
        return np.zeros_like(engine.timetable.covered)
    return engine.timetable.covered & (~engine.timetable.in_payment | (engine.tariff.surrender == "yes"))
