"""A mortality table and interest, and the present values for one life."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.arrays import Values, flatten, floats, restore
from pyactuarial.basis.interest import Curve, FromToday, Interest, as_interest, check_curve, describe, discount
from pyactuarial.basis.payments import LIFE, annuity_value, insurance_value
from pyactuarial.errors import require
from pyactuarial.mortality.table import MAX_AGE, Table
from pyactuarial.tables.catalog import load_table
from pyactuarial.tables.status import Status


@dataclass(frozen=True, init=False)
class Basis:
    """A table, or its name, and a yearly rate of interest as a fraction, or a `Curve`.

    Ages, terms, deferrals, growth and guarantees may be fractional, and may be arrays that broadcast.
    """

    table: Table
    interest: Interest

    def __init__(self, table: Table | str, interest: Interest | str) -> None:
        object.__setattr__(self, "table", load_table(table))
        object.__setattr__(self, "interest", as_interest(interest))

    def __str__(self) -> str:
        return f"{self.table.name}, {describe(self.interest)}"

    def from_today(self) -> "Basis":
        """As a second basis for running policies: a curve starts at their duration, and not at their issue."""
        curve = self.interest
        return Basis(self.table, FromToday(curve.terms, curve.rates, curve.source)) if type(curve) is Curve else self

    def annuity(
        self,
        age: ArrayLike,
        term: ArrayLike = LIFE,
        deferral: ArrayLike = 0,
        frequency: float = 1,
        timing: str = "due",
        growth: ArrayLike = 0,
        guarantee: ArrayLike = 0,
        method: str = "udd",
        pattern: str = "level",
    ) -> Values:
        """The value of 1 a year while the life survives: the sum of v(t) p(x, t) / m over the payment times t.

        `term` counts from the end of the `deferral`; a last period that is short pays pro rata. `frequency` is m.
        `timing` is `due`, `immediate` or `continuous`. The amount grows by `growth` after each year of payment.
        The first `guarantee` years are paid in any case once the life has survived the deferral. `method` is
        `udd`, `constant_force` or `woolhouse` (two terms). With the `pattern` `increasing` the yearly amounts are
        1, 2, 3, ..., and with `decreasing` n, n - 1, ..., 1.
        """
        status = Status((self.table,))
        return annuity_value(
            status, self.interest, (age,), term, deferral, frequency, timing, growth, guarantee, method, pattern
        )

    def insurance(
        self,
        age: ArrayLike,
        term: ArrayLike = LIFE,
        deferral: ArrayLike = 0,
        frequency: float = 1,
        growth: ArrayLike = 0,
        method: str = "udd",
        pattern: str = "level",
    ) -> Values:
        """The value of 1 on death: the sum of v(t + 1/m) (p(x, t) - p(x, t + 1/m)) over the periods of cover.

        It is paid at the end of the m-th of a year in which death falls, or at once with the frequency
        `CONTINUOUS`. The other arguments are those of `annuity`.
        """
        status = Status((self.table,))
        return insurance_value(status, self.interest, (age,), term, deferral, frequency, growth, method, pattern)

    def pure_endowment(self, age: ArrayLike, term: ArrayLike) -> Values:
        """The value of 1 on survival to the end of the term: E = v(n) p(x, n)."""
        shape, (x, n) = flatten(age=age, term=term)
        require(n >= 0, "term is {0:g}. It cannot be negative.", n)
        alive = self.table.survival(x, n)
        check_curve(self.interest, np.where(alive > 0, n, 0))
        return restore(alive * discount(self.interest, np.minimum(n, MAX_AGE + 1)), shape)

    def endowment(self, age: ArrayLike, term: ArrayLike) -> Values:
        """The value of 1 at the end of the year of death, or at the end of the term."""
        return self.insurance(age, term) + self.pure_endowment(age, term)


def annuity_certain(
    interest: Interest | str,
    term: ArrayLike,
    deferral: ArrayLike = 0,
    frequency: float = 1,
    timing: str = "due",
    growth: ArrayLike = 0,
) -> Values:
    """The value of 1 a year for `term` years, whoever lives. The arguments are those of `Basis.annuity`."""
    return annuity_value(Status(()), as_interest(interest), (), term, deferral, frequency, timing, growth)


def life_expectancy(table: Table | str, age: ArrayLike, term: ArrayLike = LIFE, curtate: bool = False) -> Values:
    """The years that a life may expect within `term`, with deaths spread evenly; whole years only if `curtate`."""
    basis = Basis(table, 0.0)
    if curtate:
        return basis.annuity(age, np.floor(floats(term, "term")), timing="immediate")
    return basis.annuity(age, term, timing="continuous")
