"""Lines of payments, carried to the anniversaries and valued."""

from collections.abc import Sequence
from functools import cached_property

import numpy as np

from pyactuarial.arrays import Floats
from pyactuarial.contract.projection import Projection, next_year
from pyactuarial.contract.timetable import DEATH_TIMINGS, Line, Timetable


class Flow:
    """What some lines are worth at the two ends of each year, for a policy in force at its start.

    `start` is paid at t, `survival` at t + 1 if the insured lives, and `death` at t + 1 if not. Each is an array
    that broadcasts to the projection, or 0. `inherited` is what goes on being paid after a death.
    """

    def __init__(self, projection: Projection, timetable: Timetable, lines: Sequence[Line]) -> None:
        self.projection, self.timetable, self.lines = projection, timetable, lines
        self.start: Floats | float = 0.0
        self.survival: Floats | float = 0.0
        self.death: Floats | float = 0.0
        self._only_at_start = True
        for line in lines:
            if line.when == "due" and line.parts == 1:
                self.start = self.start + line.amount
                continue
            self._only_at_start = False
            if line.when in DEATH_TIMINGS:
                self.death = self.death + line.amount * grown(projection.v, line.when)
            else:
                early, late = _shares(projection, line, timetable.tariff.fractional)
                self.start, self.survival = self.start + early * line.amount, self.survival + late * line.amount
        self.inherited: Flow | None = None
        if left := [Line(line.amount * timetable.heirs, line.when, line.parts) for line in lines if line.inherited]:
            self.inherited = Flow(projection.certain(), timetable, left)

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
        if self._only_at_start and self.inherited is None:
            return self.projection.value(self.start)
        return self.projection.value(self.start, self.survival + self.projection.q * (self.on_death - self.survival))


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
    times = (np.arange(line.parts) + (line.when == "immediate")) / line.parts
    if fractional == "woolhouse":
        late = float(times.sum()) / line.parts
        return 1 - late, late
    worth = projection.v[..., None] ** times / line.parts
    return worth @ (1 - times), worth @ times / projection.v
