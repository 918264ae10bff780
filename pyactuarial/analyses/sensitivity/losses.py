"""The yearly loss on annuities in payment when mortality and interest differ from the basis."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.arrays import Floats, Values, flatten, restore
from pyactuarial.basis.basis import Basis
from pyactuarial.basis.interest import flat_rate
from pyactuarial.errors import require
from pyactuarial.mortality.table import Table
from pyactuarial.tables.catalog import load_table


@dataclass(frozen=True)
class Loss:
    """One year's losses as shares of the reserve. A gain is negative."""

    mortality: Values
    interest: Values

    @property
    def both(self) -> Values:
        return self.mortality + self.interest


def annuity_loss(basis: Basis, second_basis: Basis, age: ArrayLike, population: Table | str | None = None) -> Loss:
    """The loss on an annuity reserved on `basis`, in a year that follows `second_basis`: Christen (1939), Table 6.

    It is (q - q') / p from mortality and (i - i') / (1 + i) from interest, both discounted to the start of the year
    and set against the reserve just after a payment. With a `population`, it is the loss on all annuitants from
    `age` up, with equal annuities and numbers that follow that table's l(x). Select rates are taken to have run out.
    """
    rate, earned = (flat_rate(one.interest, "a yearly loss") for one in (basis, second_basis))
    table, actual = basis.table.ultimate, second_basis.table.ultimate
    shape, (x,) = flatten(age=age)
    q = table.qx(x)
    require(q < 1, "age is {0:g}, where {1} closes and holds no reserve to set a loss against.", x, table.name)
    mortality = (q - actual.qx(x)) / (1 - q)
    if population is not None and len(x):
        mortality = _from_age_up(Basis(table, rate), actual, load_table(population).ultimate, x)
    return Loss(restore(mortality, shape), restore(np.full(len(x), (rate - earned) / (1 + rate)), shape))


def _from_age_up(basis: Basis, actual: Table, population: Table, x: Floats) -> Floats:
    """Annuitants count up to the last age of the reserving table."""
    require(x == np.floor(x), "age is {0:g}, but a portfolio starts at a whole age.", x)
    population.check_age(x)
    ages = np.arange(x.min(), basis.table.last_age + 1)
    lives = population.lx(ages)
    ages, lives = ages[lives > 0], lives[lives > 0]
    reserve = basis.annuity(ages, timing="immediate")
    due_next_year = 1 + np.append(basis.annuity(ages[ages < basis.table.last_age] + 1, timing="immediate"), 0)
    # Past the end of a closed table nobody survives.
    actual_q = actual.qx(np.minimum(ages, actual.last_age) if actual.is_closed else ages)
    loss = (basis.table.qx(ages) - actual_q) * due_next_year[: len(ages)] / (1 + flat_rate(basis.interest, "a loss"))
    losses, reserves = (np.cumsum((lives * amount)[::-1])[::-1] for amount in (loss, reserve))
    return (losses / np.where(reserves > 0, reserves, np.nan))[(x - ages[0]).astype(np.intp)]
