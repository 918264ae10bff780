"""How many policies stay in force, and how the others leave."""

from dataclasses import dataclass

import numpy as np

from pyactuarial.arrays import Floats
from pyactuarial.caching import cached_property
from pyactuarial.contract.forecast.clock import Clock


@dataclass(frozen=True)
class Lives:
    """For one policy in force today, or with `anew` for one at the start of each year.

    `q` and `lapse_rate` are yearly rates, each as if the other did not exist. Lapses have a constant force within
    the year, and deaths follow the `method`.
    """

    clock: Clock
    q: Floats
    lapse_rate: Floats | None = None
    method: str = "udd"
    anew: bool = False

    @cached_property
    def in_force(self) -> Floats:
        """At the start of each step."""
        staying = self.staying if self.anew else self.staying.reshape(1, -1, self.staying.shape[-1])
        found = np.ones(staying.shape)
        if staying.shape[-1] < 100:
            np.cumprod(staying[:, :-1], axis=1, out=found[:, 1:])
        else:  # many policies at once are quicker than numpy's one after another
            for step in range(1, staying.shape[1]):
                np.multiply(found[:, step - 1], staying[:, step - 1], out=found[:, step])
        return found.reshape(self.staying.shape)

    @cached_property
    def staying(self) -> Floats:
        """The share of the policies in force at a step's start that are so at its end."""
        return 1 - self._dying if self.lapse_rate is None else (1 - self._dying) * (1 - self._lapsing)

    @cached_property
    def deaths(self) -> Floats:
        """q (1 - s/2) in a year. In a month the lapses come last, and so spare no death."""
        if self.lapse_rate is None or self.clock.lapses_after == 1:
            return self.in_force * self._dying
        return self.in_force * self._dying * (1 - (1 - self.clock.lapses_after) * self._lapsing)

    @cached_property
    def lapses(self) -> Floats:
        """s (1 - q/2) in a year, and s (1 - q) in a month."""
        return self.in_force * self._lapsing * (1 - self.clock.lapses_after * self._dying)

    @cached_property
    def survivors(self) -> Floats:
        """Those who receive what is due at a step's end: all who have not died in it."""
        return self.in_force - self.deaths

    @cached_property
    def _dying(self) -> Floats:
        if self.method == "udd":
            return self.clock.by_step(lambda years, start, length: length * self.q[years] / (1 - start * self.q[years]))
        return self._at_constant_force(self.q)

    @cached_property
    def _lapsing(self) -> Floats:
        return np.zeros(1) if self.lapse_rate is None else self._at_constant_force(self.lapse_rate)

    def _at_constant_force(self, rate: Floats) -> Floats:
        return self.clock.by_step(lambda years, start, length: 1 - (1 - rate[years]) ** length)
