"""Lines of payments, carried to the anniversaries and valued."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from pyactuarial.arrays import Floats, total
from pyactuarial.caching import cached_property
from pyactuarial.contract.projection import Projection, next_year
from pyactuarial.contract.timetable import DEATH_TIMINGS, Line, Timetable

#: Patterns that are paid at the start of each year, with their values, by their `id`.
Known: TypeAlias = dict[int, tuple[object, Floats]]


class Flow:
    """What some lines are worth at the two ends of each year, for a policy in force at its start.

    `start` is paid at t, `survival` at t + 1 if the insured lives, and `death` at t + 1 if not. Each is an array
    that broadcasts to the projection, or 0. `inherited` is what goes on being paid after a death.
    """

    def __init__(self, projection: Projection, timetable: Timetable, lines: Sequence[Line], known: Known) -> None:
        self.projection, self.timetable, self.lines, self._known = projection, timetable, lines, known
        left = timetable.for_heirs(lines)
        self.inherited = Flow(projection.certain(), timetable, left, {}) if left else None
        self._is_plain = not left and all(line.at_start for line in lines)

    @cached_property
    def start(self) -> Floats | float:
        return total(line.pattern * (line.rate * early) for line, early, _ in self._to_living)

    @cached_property
    def survival(self) -> Floats | float:
        return total(line.pattern * (line.rate * late) for line, _, late in self._to_living if not line.at_start)

    @cached_property
    def death(self) -> Floats | float:
        claims = (line for line in self.lines if line.when in DEATH_TIMINGS)
        return total(line.pattern * (line.rate * grown(self.projection.v, line.when)) for line in claims)

    @property
    def paid_on_death(self) -> Floats | float:
        """`death` as it is paid, without the interest to the end of the year."""
        return sum((line.amount for line in self.lines if line.when in DEATH_TIMINGS), 0.0)

    @cached_property
    def on_death(self) -> Floats | float:
        """The value at t + 1 of all that a death in the year after t brings."""
        if self.inherited is None:
            return self.death
        return self.death + self.inherited.survival + self.timetable.heirs * next_year(self.inherited.value)

    @cached_property
    def value(self) -> Floats:
        """The prospective value at each anniversary."""
        if self._is_plain and self.lines:
            return total(_times(line.rate, self._value_of(line)) for line in self.lines)
        if all(line.at_start for line, _, _ in self._to_living):
            return self.projection.value(self.start, self.projection.q * self.on_death)
        return self.projection.value(self.start, self.survival + self.projection.q * (self.on_death - self.survival))

    @cached_property
    def at_issue(self) -> Floats:
        """The first column of `value`, which is all that a premium needs."""
        if self._is_plain and self.lines:
            return total(_times(line.rate, self._value_of(line)[:, 0]) for line in self.lines)
        return self.value[:, 0]

    def _value_of(self, line: Line) -> Floats:
        """For a rate of 1. Premiums and running costs are mostly multiples of one annuity, which is valued once."""
        if id(line.pattern) not in self._known:
            self._known[id(line.pattern)] = line.pattern, self.projection.value(line.pattern)
        return self._known[id(line.pattern)][1]

    @cached_property
    def _to_living(self) -> list[tuple[Line, Floats | float, Floats | float]]:
        living = (line for line in self.lines if line.when not in DEATH_TIMINGS)
        return [(line, *_shares(self.projection, line, self.timetable.tariff.fractional)) for line in living]


def _times(rate: float, values: Floats) -> Floats:
    return values if rate == 1 else rate * values


def grown(v: Floats, timing: str) -> Floats | float:
    """What 1 paid on death has grown to by the end of a period with the discount v: 1, (1 + i)^0.5 or i / delta."""
    if timing == "end":
        return 1.0
    force = -np.log(v)
    if timing == "middle":
        return np.exp(force / 2)
    return np.divide(np.expm1(force), force, out=np.ones_like(force), where=force != 0)


def _shares(projection: Projection, line: Line, fractional: str) -> tuple[Floats | float, Floats | float]:
    """A year's instalments of 1 in all are worth `early` + v p `late`.

    With deaths spread evenly, one at the time s is worth v^s ((1 - s) + s p). Woolhouse's rule has 1 - s + s v p.
    """
    if line.at_start:
        return 1.0, 0.0
    times = (np.arange(line.parts) + (line.when == "immediate")) / line.parts
    if fractional == "woolhouse":
        late = float(times.sum()) / line.parts
        return 1 - late, late
    worth = projection.v[..., None] ** times / line.parts
    return worth @ (1 - times), worth @ times / projection.v
