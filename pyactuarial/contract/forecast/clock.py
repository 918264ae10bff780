"""The steps of a projection, and what interest and instalments mean in them.

Arrays have the axes (year, step, policy). Year 0 is the policy year that runs or begins today, and those of its
steps that are over have no length.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

import numpy as np

from pyactuarial.arrays import Floats, Ints
from pyactuarial.basis.interest import Curve, FromToday, Interest, discount
from pyactuarial.caching import cached_property
from pyactuarial.contract.timetable import Line
from pyactuarial.grouping import distinct

#: Keeps a sum of twelfths from slipping into the next step.
SLACK = 1e-9


@dataclass(frozen=True)
class Clock:
    """`years` policy years of policies that were issued `elapsed` years ago, in steps of a year."""

    elapsed: Floats
    years: int
    interest: Interest
    steps: ClassVar[int] = 1
    #: The share of a step that is over, on average, when a policy lapses.
    lapses_after: ClassVar[float] = 0.5

    @cached_property
    def duration(self) -> Ints:
        return (self.elapsed + SLACK).astype(np.intp)

    @cached_property
    def passed(self) -> Floats:
        """The share of the running policy year that is over."""
        share = self.elapsed - self.duration
        months = np.round(share * 12) / 12
        return np.where(np.abs(share - months) <= SLACK, months, share)

    @cached_property
    def year(self) -> Ints:
        """The anniversary at which each year begins."""
        return np.arange(self.years)[:, None, None] + self.duration

    def by_step(self, rule: Callable[[slice, Floats, Floats | float], Floats]) -> Floats:
        """`rule(years, start, length)` for all steps. A step's start is the share of its policy year that is over."""
        found, starts = np.empty((self.years, self.steps, len(self.elapsed))), self._starts
        start = np.maximum(starts, self.passed)
        length = (starts + 1 / self.steps - self.passed).clip(0, 1 / self.steps)
        found[:1] = rule(slice(1), start, length * (length > SLACK))
        found[1:] = rule(slice(1, None), starts, 1 / self.steps)
        return found

    def growing(self, factor: float) -> tuple[Floats, Floats]:
        """What 1 has become at the start and at the end of each step, if it grows by this `factor` a year."""
        found = factor**self._edges * factor**-self.passed
        found[: self.steps] = factor ** np.maximum(self._edges[: self.steps] - self.passed, 0)
        return self._both_ends(found)

    @cached_property
    def discount(self) -> tuple[Floats, Floats]:
        """The value today of 1 at both ends of each step. A curve starts at issue, unless it is `FromToday`."""
        if not isinstance(self.interest, Curve):
            return self.growing(1 / (1 + self.interest))
        since = 0 * self.elapsed if isinstance(self.interest, FromToday) else self.elapsed
        sample, kind = distinct([self.passed, since])
        time = since[sample] + np.maximum(self._edges - self.passed[sample], 0)
        found = discount(self.interest, time) / discount(self.interest, since[sample])
        return self._both_ends(found.take(kind, axis=1))

    @cached_property
    def v(self) -> Floats:
        """The discount over each step."""
        return self.discount[1] / self.discount[0]

    def shares(self, line: Line, fractional: str) -> tuple[Floats | None, Floats | None]:
        """What a yearly amount of 1 is worth at each step's start, and at its end for those who have not died.

        An instalment at the share f of a step counts as 1 - f and f by Woolhouse's rule. With deaths spread evenly
        it counts as v^f (1 - f) and v^(f - 1) f. None stands for nothing.
        """
        if line.parts == 1:
            return self._on_the_steps(line)
        early, late = np.zeros((2, self.years, 1, len(self.elapsed)))
        over = (np.arange(self.years) == 0)[:, None, None] * self.passed
        for time in (np.arange(line.parts) + (line.when == "immediate")) / line.parts:
            to_come = time - over > (-SLACK if line.when == "due" else SLACK)
            share = np.maximum(time - over, 0) / (1 - over)
            worth = to_come * self.v**share if fractional == "udd" else to_come
            early += worth * (1 - share)
            late += worth * share
        return early / line.parts, late / line.parts / (self.v if fractional == "udd" else 1)

    def _on_the_steps(self, line: Line) -> tuple[Floats | None, Floats | None]:
        """Instalments that fall on the ends of steps."""
        paid = ((np.arange(self.steps) + (line.when != "due")) % (self.steps / line.parts) == 0)[:, None] / line.parts
        if line.when == "due":
            return self.by_step(lambda years, start, length: paid * (start <= self._starts + SLACK)), None
        return None, self.by_step(lambda years, start, length: paid * (length > 0))

    def _both_ends(self, edges: Floats) -> tuple[Floats, Floats]:
        shape = self.years, self.steps, -1
        return edges[:-1].reshape(shape), edges[1:].reshape(shape)

    @cached_property
    def _starts(self) -> Floats:
        return np.arange(self.steps)[:, None] / self.steps

    @cached_property
    def _edges(self) -> Floats:
        """The years from the last anniversary to the start of each step, and to the end of the last."""
        return np.arange(self.years * self.steps + 1)[:, None] / self.steps


class Months(Clock):
    """Steps of a month. Each instalment falls on its day, and a policy lapses at the end of a month."""

    steps = 12
    lapses_after = 1.0

    def shares(self, line: Line, fractional: str) -> tuple[Floats | None, Floats | None]:
        return self._on_the_steps(line)


class Anniversaries(Clock):
    """Steps of a year, in which the running year's instalments stay at the anniversaries that they are carried to."""

    def shares(self, line: Line, fractional: str) -> tuple[Floats | None, Floats | None]:
        if line.parts == 1:
            return self._on_the_steps(line)
        early, late = Clock(self.duration.astype(float), self.years, self.interest).shares(line, fractional)
        return None if early is None else early * (self.year >= self.elapsed - SLACK), late


CLOCKS: dict[str, type[Clock]] = {"yearly": Clock, "monthly": Months}
