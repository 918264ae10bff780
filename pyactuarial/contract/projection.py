"""A policy's years, and the one present value that all contract formulas use."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from pyactuarial.arrays import Flags, Floats, Ints
from pyactuarial.basis.basis import Basis
from pyactuarial.basis.interest import discount
from pyactuarial.caching import cached_property
from pyactuarial.grouping import distinct


@dataclass(frozen=True)
class Projection:
    """Arrays with a row for each policy and a column for each anniversary t = 0, 1, 2, ...

    `in_force` is the probability of being in force at t, `q` that of dying in the year after t, and `discount` is
    v(t), in one row if it is the same for all. With a curve, the years after issue earn its forward rates.
    """

    in_force: Floats
    q: Floats
    discount: Floats

    @classmethod
    def of(cls, basis: Basis, age: Floats, cover: Floats) -> "Projection":
        """For columns of entry ages and whole years of cover. A select table keeps the entry age's row throughout."""
        time, (sample, rows) = np.arange(cover.max(initial=0) + 1), distinct([age[:, 0]])
        alive = basis.table.unchecked_survival(age[sample], time)
        q = (alive == 0).astype(float)  # whoever outlives the table on another one has a year more
        np.divide(alive[:, :-1] - alive[:, 1:], alive[:, :-1], out=q[:, :-1], where=alive[:, :-1] > 0)
        if len(age) > 1:  # Policies of one age share a row, which stays level once their cover has ended.
            ended, at_end = time >= cover, alive[rows[:, None], cover.astype(np.intp)]
            alive, q = alive.take(rows, axis=0), q.take(rows, axis=0)
            np.copyto(alive, at_end, where=ended)
            np.copyto(q, 0, where=ended)
        return cls(alive, q, discount(basis.interest, time)[None])

    @cached_property
    def time(self) -> Floats:
        return np.arange(self.q.shape[1], dtype=float)

    @cached_property
    def v(self) -> Floats:
        """The discount from t + 1 to t."""
        v = np.ones(self.discount.shape)
        np.divide(self.discount[:, 1:], self.discount[:, :-1], out=v[:, :-1])
        return v

    @cached_property
    def endowment(self) -> Floats:
        """The value at issue of 1 at t for a policy in force then."""
        return self.in_force * self.discount

    def value(self, start: Floats | Flags | float = 0.0, end: Floats | None = None) -> Floats:
        """The prospective value at each t, for a policy in force then.

        `start` is paid at t. `end` is the expected payment at t + 1 for a policy in force at t, such as q times the
        sum insured. Only terms still to come are added up, so nothing cancels at high ages.
        """
        due = np.asarray(start) if end is None else self.v * end
        if end is not None and (np.ndim(start) or start):
            due = start + due
        if due.ndim == 1 and not np.count_nonzero(due[1:]):  # what is paid at issue is worth its amount
            return np.broadcast_to(due.astype(float), self.q.shape)
        later = self.endowment * due
        _add_from_the_end(later)
        if self._all_reached:
            return np.divide(later, self.endowment, out=later)
        return np.divide(later, self.endowment, out=np.full(later.shape, due, float), where=self.endowment > 0)

    @property
    def last_reached(self) -> Ints | int:
        """The last anniversary at which each policy may be in force."""
        return len(self.time) - 1 if self._all_reached else np.count_nonzero(self.in_force, axis=1) - 1

    @cached_property
    def _all_reached(self) -> bool:
        return bool(self.endowment.min(initial=1) > 0)

    def certain(self) -> "Projection":
        """The same years for payments that no death stops."""
        return Projection(np.ones(self.q.shape), np.zeros(self.q.shape), self.discount)

    def rows(self, index: Ints) -> "Projection":
        return Projection(self.in_force[index], self.q[index], self.discount[index * (len(self.discount) > 1)])


def _add_from_the_end(values: Floats) -> None:
    """Adds to each column those after it, in place. For many policies, a loop over the years beats `cumsum`."""
    backwards = values[:, ::-1]
    if len(values) < 250:
        backwards.cumsum(axis=1, out=backwards)
    else:
        for later, year in pairwise(backwards.T):
            year += later


def next_year(values: Floats) -> Floats:
    """The values at t + 1, in the column of t."""
    return np.concatenate([values[..., 1:], np.zeros((*values.shape[:-1], 1))], axis=-1)


def a_year_later(values: Floats) -> Floats:
    """The values at t, in the column of t + 1."""
    return np.concatenate([np.zeros((*values.shape[:-1], 1)), values[..., :-1]], axis=-1)
