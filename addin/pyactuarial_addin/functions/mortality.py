"""Worksheet functions that read a mortality table."""

from typing import Annotated

from numpy.typing import ArrayLike

from pyactuarial.arrays import Values
from pyactuarial.basis.basis import life_expectancy
from pyactuarial.basis.payments import LIFE
from pyactuarial.dates import AGE_RULES, age_at
from pyactuarial.mortality.rounding import rounded_lx
from pyactuarial.mortality.table import RADIX, Table
from pyactuarial.tables.force import FORCE_METHODS, force_of_mortality
from pyactuarial_addin.worksheet.arguments import Age, Assumption, TableArg, Term
from pyactuarial_addin.worksheet.declaration import Example, worksheet
from pyactuarial_addin.worksheet.readers import DAY, FLAG, NUMBER, as_days, choice

CATEGORY = "Mortality"
Radix = Annotated[ArrayLike, NUMBER, "Lives at the table's first age. Default 100,000."]


@worksheet(CATEGORY, "Sterbenswahrscheinlichkeit", Example(("SULT", 40), 0.000527220443))
def pa_qx(table: TableArg, age: Age) -> Values:
    """Probability q of dying within a year. Of a select table, the ultimate rate."""
    return table.qx(age)


@worksheet(CATEGORY, "Lebende", Example(("SULT", 40), 99338.2562645))
def pa_lx(
    table: TableArg,
    age: Age,
    radix: Radix = RADIX,
    rounded: Annotated[
        bool, FLAG, "TRUE rounds to whole lives at every age, as printed tables do. Default FALSE."
    ] = False,
) -> Values:
    """Survivors l at an age."""
    return rounded_lx(table, age, radix) if rounded else table.lx(age, radix)


@worksheet(CATEGORY, "Tote", Example(("SULT", 40), 52.3731594))
def pa_deaths(table: TableArg, age: Age, radix: Radix = RADIX) -> Values:
    """Deaths d within a year of an age."""
    return table.dx(age, radix)


@worksheet(CATEGORY, "Erlebenswahrscheinlichkeit", Example(("SULT", 40, 20), 0.97277866438))
def pa_survival(
    table: TableArg,
    age: Age,
    years: Annotated[ArrayLike, NUMBER, "Years to survive."],
    method: Assumption = "udd",
) -> Values:
    """Probability of surviving a number of years. Age and years may be fractional."""
    return table.survival(age, years, method)


@worksheet(CATEGORY, "Sterblichkeitsintensität", Example(("SULT", 40), 0.00051040548011))
def pa_force_of_mortality(
    table: TableArg,
    age: Age,
    method: Annotated[
        str, choice(FORCE_METHODS), "central (from the years on both sides, the default), udd or constant_force."
    ] = "central",
) -> Values:
    """Force of mortality at an age, estimated from the table's yearly rates.

    At a whole age, `central` is -(ln p(x-1) + ln p(x)) / 2.
    """
    return force_of_mortality(table, age, method)


@worksheet(CATEGORY, "Lebenserwartung", Example(("SULT", 40), 46.2776649))
def pa_life_expectancy(
    table: TableArg,
    age: Age,
    term: Term = LIFE,
    curtate: Annotated[bool, FLAG, "TRUE counts completed years only. Default FALSE."] = False,
) -> Values:
    """Complete expectation of life, or of the years lived within a term."""
    return life_expectancy(table, age, term, curtate)


@worksheet(CATEGORY, "Sterbetafel", Example(("SULT",), 0.000527220443, at=(21, 1)), spills=True)
def pa_table(table: TableArg) -> Table:
    """A whole table as a range of age and q, with a header. A select table has a column for each select year."""
    return table


@worksheet(CATEGORY, "Alter", Example(("1984-05-20", "2024-12-31", "nearest"), 41))
def pa_age(
    birth_date: Annotated[ArrayLike, DAY, "Date of birth, or of issue for a duration."],
    on_date: Annotated[ArrayLike, DAY, "The day on which the age is wanted."],
    age_rule: Annotated[str, choice(AGE_RULES), "last birthday (default), nearest, next; or exact."] = "last",
) -> Values:
    """Age on a date. From a date of issue it gives a policy's duration.

    `nearest` rounds up once six months have passed. 29 February has its anniversary on 28 February in a common year.
    """
    return age_at(as_days(birth_date), as_days(on_date), age_rule)
