"""Many policies, projected a few at a time: each kind and duration once, and those with as many years left together."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from pyactuarial.arrays import Floats, Ints
from pyactuarial.basis.interest import Interest
from pyactuarial.contract.engine import Engine
from pyactuarial.contract.forecast.clock import SLACK, Clock
from pyactuarial.contract.forecast.forecast import Rows
from pyactuarial.grouping import distinct, sum_by

#: The steps of all policies in one run. It keeps the arrays in the processor's cache, and bounds the memory.
_CELLS = 60_000


@dataclass(frozen=True)
class Runs:
    """`sample` has one policy for each row that is projected, and `row` the row of each policy."""

    engine: Engine
    kinds: Ints
    elapsed: Floats
    sample: Ints
    row: Ints

    @classmethod
    def of(cls, engine: Engine, kinds: Ints, elapsed: Floats, apart: Sequence[Floats] = ()) -> "Runs":
        """Policies that differ in a column of `apart` get rows of their own too."""
        sample, row = distinct([kinds, elapsed, *apart])
        order = np.argsort(-_years_left(engine, kinds[sample], elapsed[sample]).astype(np.int16), kind="stable")
        place = np.empty_like(order)
        place[order] = np.arange(len(order))
        return cls(engine, kinds, elapsed, sample[order], place[row])

    def on(self, clock: type[Clock], interest: Interest) -> Iterator[tuple[slice, Rows]]:
        kinds, elapsed = self.kinds[self.sample], self.elapsed[self.sample]
        years, start = _years_left(self.engine, kinds, elapsed), 0
        while start < len(kinds):
            some = slice(start, start + max(_CELLS // (years[start] * clock.steps), 200))
            yield some, Rows(self.engine, kinds[some], clock(elapsed[some], int(years[start]), interest))
            start = some.stop

    def total(self, amounts: Floats) -> Floats:
        """The sum of the policies' amounts in each row."""
        return sum_by(self.row, amounts, len(self.sample))


def _years_left(engine: Engine, kinds: Ints, elapsed: Floats) -> Ints:
    """With one for what is due on the day that the cover ends."""
    return engine.cover[kinds, 0].astype(np.intp) - (elapsed + SLACK).astype(np.intp) + 1
