"""Worksheet functions that make a table from a law or from other tables."""

from typing import Annotated

from pyactuarial.arrays import Floats
from pyactuarial.mortality.decrements import dependent_rates, independent_rates
from pyactuarial.mortality.laws import makeham_table
from pyactuarial.mortality.table import Table
from pyactuarial.tables.closing import closed_table
from pyactuarial.tables.status import joint_table
from pyactuarial_addin.worksheet.arguments import TableArg
from pyactuarial_addin.worksheet.declaration import Example, worksheet
from pyactuarial_addin.worksheet.readers import MATRIX, ONE_NUMBER, WHOLE

CATEGORY = "Making tables"


@worksheet(CATEGORY, "Tafel abschliessen", Example(("SULT", 100), 1, at=(81, 1)), spills=True)
def pa_closed_table(
    table: TableArg,
    age: Annotated[int | None, WHOLE, "The age that gets q = 1. Default: the age after the table's last."] = None,
) -> Table:
    """Close a table with q = 1, so that it gives values for life."""
    return closed_table(table, age)


@worksheet(CATEGORY, "Makeham-Tafel", Example((0.00022, 2.7e-6, 1.124), 0.000527220443, at=(41, 1)), spills=True)
def pa_makeham_table(
    constant: Annotated[float, ONE_NUMBER, "A, the force of mortality that does not depend on age."],
    level: Annotated[float, ONE_NUMBER, "B, the rest of the force at age 0."],
    ageing: Annotated[float, ONE_NUMBER, "c, the factor by which that rest grows each year."],
    first_age: Annotated[int, WHOLE, "The table's first age. Default 0."] = 0,
    last_age: Annotated[int, WHOLE, "The age at which it closes. Default 130."] = 130,
) -> Table:
    """The table of Makeham's law mu(x) = A + B c^x."""
    return makeham_table(constant, level, ageing, first_age, last_age)


@worksheet(CATEGORY, "Selektionstafel", Example(("SSLT", 20), 0.00021327402192, at=(1, 1)), spills=True)
def pa_selected_table(table: TableArg, age: Annotated[int, WHOLE, "Age at entry."]) -> Table:
    """The rates that a life selected at an age follows: its select row, then the ultimate table."""
    return table.selected(age)


@worksheet(
    CATEGORY, "Tafel verbundener Leben", Example(("SULT", 40, "SULT", 40), 0.00105416292, at=(1, 1)), spills=True
)
def pa_joint_table(
    table: TableArg,
    age: Annotated[int, WHOLE, "The first life's age."],
    second_table: Annotated[TableArg, "The second life's table."],
    second_age: Annotated[int, WHOLE, "The second life's age."],
) -> Table:
    """The table of the first death of two lives, by the first life's age. It prices any product on joint lives."""
    return joint_table(table, age, second_table, second_age)


@worksheet(CATEGORY, "abhängige Wahrscheinlichkeiten", Example(([[0.1, 0.1]],), 0.095, at=(0, 0)), spills=True)
def pa_dependent_rates(
    rates: Annotated[Floats, MATRIX, "Independent rates: a column for each cause, a row for each age, no ages."],
) -> Floats:
    """Dependent rates of several decrements, from the rates that each cause would have alone.

    Each cause keeps a constant share of the total force within the year.
    """
    return dependent_rates(rates)


@worksheet(CATEGORY, "unabhängige Wahrscheinlichkeiten", Example(([[0.095, 0.095]],), 0.1, at=(0, 0)), spills=True)
def pa_independent_rates(
    rates: Annotated[Floats, MATRIX, "Dependent rates: a column for each cause, a row for each age, no ages."],
) -> Floats:
    """The rates that each of several decrements would have alone, from their dependent rates."""
    return independent_rates(rates)
