"""The force of mortality, as far as a table of yearly rates tells it."""

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.arrays import Values, flatten, restore
from pyactuarial.errors import require
from pyactuarial.mortality.fractional import ASSUMPTIONS
from pyactuarial.mortality.table import Table
from pyactuarial.parsing import parse_option
from pyactuarial.tables.catalog import load_table

FORCE_METHODS = ("central", *ASSUMPTIONS)


def force_of_mortality(table: Table | str, age: ArrayLike, method: str = "central") -> Values:
    """mu(x), from the ultimate rates.

    `central` places -ln p(x) at age x + 1/2 and joins those points, so mu(x) = -(ln p(x-1) + ln p(x)) / 2 at a
    whole age; in the table's first and last half year it stays level. `constant_force` is -ln p(x) for the whole
    year of age, and `udd` is q / (1 - s q) at age x + s.
    """
    table, method = load_table(table), parse_option(method, "method", FORCE_METHODS)
    shape, (x,) = flatten(age=age)
    table.ultimate.check_age(x)
    q = table.q[x.astype(np.intp) - table.first_age]
    if method == "udd":
        return restore(q / (1 - x % 1 * q), shape)
    require(q < 1, "age is {0:g}, where {1} closes and the force is infinite. Use the method udd.", x, table.name)
    if method == "constant_force":
        return restore(-np.log1p(-q), shape)
    finite = table.q < 1
    return restore(np.interp(x, table.ages[finite] + 0.5, -np.log1p(-table.q[finite])) if len(x) else x, shape)
