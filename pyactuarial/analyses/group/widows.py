"""The collective widow's pension: Frauenfelder (1971), part III. Every man is insured, married or not."""

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.arrays import Floats, Values, flatten, restore
from pyactuarial.basis.basis import Basis
from pyactuarial.basis.interest import flat_rate
from pyactuarial.basis.payments import LIFE
from pyactuarial.contract.projection import Projection
from pyactuarial.errors import require
from pyactuarial.grouping import distinct
from pyactuarial.mortality.table import MAX_AGE, Table
from pyactuarial.tables.catalog import load_table

#: The widow's age from the man's, by the year of the tariff.
_SCALES = {
    1960: lambda x: np.minimum(0.9 * x + 2, 0.7 * x + 16),
    1970: lambda x: np.select([x <= 50, x <= 65], [0.9 * x + 2, x - 3], 0.8 * x + 10),
}


def marriage_probability(age: ArrayLike) -> Values:
    """h = 0.75 + 0.0000018 (x - 30)(x - 70)(x - 300), that a man who dies between x and x + 1 leaves a widow.

    It is held within 0 and 1, since the cubic turns negative in childhood and from age 100.
    """
    shape, x = _ages(age)
    return restore(np.clip(0.75 + 1.8e-6 * (x - 30) * (x - 70) * (x - 300), 0, 1), shape)


def widows_age(age: ArrayLike, scale: int = 1970) -> Values:
    """The mean age of the widow of a man who dies between x and x + 1, on the `scale` of 1960 or 1970."""
    require(scale in _SCALES, "scale is {0}. It must be 1960 or 1970.", scale)
    shape, x = _ages(age)
    return restore(_SCALES[scale](x), shape)


def widows_pension(
    basis: Basis,
    second_table: Table | str,
    age: ArrayLike,
    term: ArrayLike = LIFE,
    scale: int = 1970,
    frequency: float = 1,
    timing: str = "due",
) -> Values:
    """The value of 1 a year for life to the widow of a man now aged x, if he dies within `term`.

    It is the sum over t of v^(t + 1/2) p(x, t) q(x + t) h(x + t) a(y(x + t)): deaths fall in the middle of the year,
    and the widow's annuity, on the ultimate rates of `second_table`, starts then.
    """
    rate, table = flat_rate(basis.interest, "a widow's pension"), basis.table
    widow = Basis(load_table(second_table).ultimate, rate)
    shape, (x, n) = flatten(age=age, term=term)
    table.check_age(x)
    require(x == np.floor(x), "age is {0:g}, but the scales hold for whole ages.", x)
    require((n >= 0) & (n == np.floor(n)), "term is {0:g}. Give whole years, or life.", n)
    table.check_reach(x + n)
    years = np.minimum(n, table.last_age + 1 - x)
    message = "age is {0:g}, and the widow would be younger than the first age of {1}."
    require((widows_age(x, scale) >= widow.table.first_age) | (n == 0), message, x, widow.table.name)
    sample, kinds = distinct([x, years])
    men = Projection.of(basis, x[sample, None], years[sample, None])
    at_death = np.minimum(x[sample, None] + men.time, MAX_AGE)
    widowed = men.in_force * men.q * marriage_probability(at_death)
    her_age = widows_age(at_death, scale)
    message = "age is {0:g}, and the widow could be older than the last age of {1}. Use a longer second_table."
    too_old = ((widowed > 0) & (her_age >= widow.table.last_age + 1)).any(axis=1)
    require(~too_old[kinds], message, x, widow.table.name)
    annuity = np.zeros_like(widowed)
    annuity[widowed > 0] = widow.annuity(her_age[widowed > 0], frequency=frequency, timing=timing)
    return restore((widowed * annuity * (1 + rate) ** -(men.time + 0.5)).sum(axis=1)[kinds], shape)


def _ages(age: ArrayLike) -> tuple[tuple[int, ...], Floats]:
    shape, (x,) = flatten(age=age)
    require((x >= 0) & (x <= MAX_AGE), "age is {0:g}. It must be from 0 to {1}.", x, MAX_AGE)
    return shape, x
