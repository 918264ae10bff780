"""Close a table, so that it answers questions for life."""

import numpy as np

from pyactuarial.errors import require
from pyactuarial.mortality.table import SelectRates, Table
from pyactuarial.tables.catalog import load_table


def closed_table(table: Table | str, age: int | None = None) -> Table:
    """The table with q = 1 at `age`. By default that is the age after its last, so that every rate is kept."""
    table = load_table(table)
    if age is None:
        if table.is_closed:
            return table
        age = table.last_age + 1
    highest = table.last_age + (not table.is_closed)
    message = "age is {0:g}, but {1} can only be closed at a whole age from {2} to {3}."
    require(table.first_age <= age <= highest and age == int(age), message, age, table.name, table.first_age, highest)
    q = np.append(table.q[: int(age) - table.first_age], 1.0)
    select = table.select and _closed_select(table.select, int(age))
    return Table(table.first_age, q, table.name, f"{table.source}; closed at {age:g}".lstrip("; "), select)


def _closed_select(select: SelectRates, age: int) -> SelectRates:
    """Only the select rates that still apply, so that the table shows what it computes with."""
    require(age >= select.first_age, "age is {0}, but the select rates only begin at {1}.", age, select.first_age)
    q = select.q[: age - select.first_age + 1]
    attained = select.first_age + np.add(*np.indices(q.shape))
    return SelectRates(select.first_age, np.select([attained < age, attained == age], [q, np.maximum(q, 1)], np.nan))
