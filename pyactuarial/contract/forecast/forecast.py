"""The payments that policies in force are expected to bring, step by step."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from pyactuarial.arrays import Floats, Ints
from pyactuarial.caching import cached_property
from pyactuarial.contract.engine import Engine
from pyactuarial.contract.flows import grown
from pyactuarial.contract.forecast.clock import Clock
from pyactuarial.contract.forecast.entries import Entry
from pyactuarial.contract.forecast.lives import Lives
from pyactuarial.contract.timetable import DEATH_TIMINGS, Line

#: When a death is paid for: as the tariff says, or at that point of the step in which it happens.
CLAIMS = ("tariff", "start", "middle", "end")


class Payment(NamedTuple):
    """The expected `amounts` of an entry, as multiples of its base, at the start or the end of each step."""

    entry: Entry
    at_end: bool
    amounts: Floats


@dataclass(frozen=True)
class Rows:
    """Policies on a clock. `kinds` has the row of each in the `engine`."""

    engine: Engine
    kinds: Ints
    clock: Clock

    def ahead(self, values: NDArray[Any]) -> NDArray[Any]:
        """Each policy's years to come, out of an array by kind and year or one that broadcasts to it."""
        shape = self.engine.projection.q.shape
        if values.shape in (shape[1:], (1, shape[1])):
            return values.take(self.clock.year, mode="clip") * self._covered
        return np.broadcast_to(values, shape).take(self._place, mode="clip") * self._covered

    def entries(self, entries: Sequence[Entry], sold: bool = False) -> list[Entry]:
        """The entries that have years to come. A policy that is `sold` has paid a single premium, and its costs."""
        found = []
        paid = sold & self.engine.timetable.single[self.kinds, 0]
        for entry in entries:
            if entry.source == "alpha" and self.clock.duration.all():
                continue
            amount = self.ahead(entry.line.pattern)
            if entry.source in ("premiums", "alpha", "beta"):
                amount = amount * ~paid if paid.any() else amount
            if amount.any():
                line = entry.line._replace(pattern=entry.line.rate * amount, rate=1.0)
                found.append(entry._replace(line=line))
        return found

    @cached_property
    def _place(self) -> Ints:
        return self.kinds * len(self.engine.projection.time) + self.clock.year

    @cached_property
    def _covered(self) -> NDArray[np.bool_]:
        return self.clock.year <= self.engine.cover[self.kinds, 0]


@dataclass(frozen=True)
class Forecast:
    """What falls within a step is carried to its two ends, so that its present value stays the same.

    `surrender` has the value for a lapse in each step. Administration costs rise by `inflation` from today on, and
    all costs are multiplied by `cost_factor`. If deaths are `settled`, each costs the value of all that it brings
    at the end of its step, and nothing later.
    """

    rows: Rows
    entries: Sequence[Entry]
    lives: Lives
    surrender: Entry | None = None
    inflation: float = 0.0
    cost_factor: float = 1.0
    claims: str = "tariff"
    settled: bool = False

    @classmethod
    def of(cls, rows: Rows, entries: Sequence[Entry], sold: bool = False) -> "Forecast":
        """On the engine's own table, without lapses."""
        return cls(rows, rows.entries(entries, sold), Lives(rows.clock, rows.ahead(rows.engine.projection.q)))

    @property
    def clock(self) -> Clock:
        return self.lives.clock

    def with_lives(self, **changes: Any) -> "Forecast":
        return replace(self, lives=replace(self.lives, **changes))

    def payments(self) -> Iterator[Payment]:
        for entry in self.entries:
            found = [self._on_death(entry)] if entry.line.when in DEATH_TIMINGS else self._to_living(entry)
            yield from map(self._at_its_price, found)
        if self.surrender and self.lives.lapse_rate is not None:
            yield Payment(self.surrender, True, self.lives.lapses * self.surrender.line.amount)

    def value(self, payment: Payment) -> Floats:
        """Today's value for each policy."""
        return np.einsum("ysp,ysp->p", payment.amounts, self.clock.discount[payment.at_end])

    def _to_living(self, entry: Entry) -> Iterator[Payment]:
        shares = self._shares(entry.line)
        for at_end, share in enumerate(shares):
            if share is not None:
                lives = self.lives.survivors if at_end else self.lives.in_force
                yield Payment(entry, bool(at_end), entry.line.amount * share * lives)
        if entry.line.inherited:
            amount = entry.line.amount * self._inheriting
            certain = [Payment(entry, bool(end), amount * one) for end, one in enumerate(shares) if one is not None]
            yield from self._to_heirs(entry.after_death, certain)

    def _to_heirs(self, entry: Entry, certain: list[Payment]) -> Iterator[Payment]:
        passing = self.lives.deaths * self._inheriting
        heirs = running_total(passing)
        for payment in certain:
            if not self.settled:
                yield Payment(entry, payment.at_end, payment.amounts * (heirs if payment.at_end else heirs - passing))
                continue
            worth = payment.amounts * self._worth(entry, payment.at_end)
            later = running_total(worth[::-1, ::-1])[::-1, ::-1] - (0 if payment.at_end else worth)
            yield Payment(entry, True, passing * later / self._worth(entry, True))

    def _on_death(self, entry: Entry) -> Payment:
        claims = entry.line.amount * self.lives.deaths
        when = entry.line.when if self.claims == "tariff" else self.claims
        if when in ("middle", "moment"):
            claims = claims * grown(self.clock.v, when)
        elif when == "end" and self.claims == "tariff" and self.settled:
            worth = self._worth(entry, True)
            claims = claims * worth[:, -1:] / worth
        elif when == "end" and self.claims == "tariff":  # the tariff means the end of the policy year
            claims[:, -1], claims[:, :-1] = claims.sum(axis=1), 0
        return Payment(entry, when != "start", claims)

    def _worth(self, entry: Entry, at_end: bool) -> Floats:
        """Today's value of an entry's amount of 1 in each step."""
        discount = self.clock.discount[at_end]
        return discount * self._prices[at_end] if entry.source == "gamma" else discount

    def _at_its_price(self, payment: Payment) -> Payment:
        amounts = payment.amounts
        if self.inflation and payment.entry.source == "gamma":
            amounts = amounts * self._prices[payment.at_end]
        if self.cost_factor != 1 and payment.entry.part in ("commissions", "expenses"):
            amounts = amounts * self.cost_factor
        return payment._replace(amounts=amounts)

    def _shares(self, line: Line) -> tuple[Floats | None, Floats | None]:
        key = line.when, line.parts
        if key not in self._known_shares:
            self._known_shares[key] = self.clock.shares(line, self.rows.engine.tariff.fractional)
        return self._known_shares[key]

    @cached_property
    def _known_shares(self) -> dict[tuple[str, float], tuple[Floats | None, Floats | None]]:
        return {}

    @cached_property
    def _prices(self) -> tuple[Floats, Floats]:
        return self.clock.growing(1 + self.inflation)

    @cached_property
    def _inheriting(self) -> NDArray[np.bool_]:
        return self.rows.ahead(self.rows.engine.timetable.heirs)


def running_total(values: Floats) -> Floats:
    """Up to and with each step."""
    return values.reshape(-1, values.shape[-1]).cumsum(axis=0).reshape(values.shape)
