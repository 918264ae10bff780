"""Worksheet functions that project a table by an improvement scale."""

from typing import Annotated

from pyactuarial.mortality.improvement import KINDS
from pyactuarial.mortality.table import Table
from pyactuarial.tables.cohort import cohort_table, period_table
from pyactuarial_addin.functions.derived_tables import CATEGORY
from pyactuarial_addin.worksheet.arguments import TableArg, scale_in
from pyactuarial_addin.worksheet.cells import Grid
from pyactuarial_addin.worksheet.declaration import Example, worksheet
from pyactuarial_addin.worksheet.readers import ONE_NUMBER, RANGE, choice

Scale = Annotated[
    Grid,
    RANGE,
    "Improvement: ages beside one column, or beside a column for each calendar year in the header; "
    "or one number for all ages; or a name: Nolfi, or an id such as SOA:3610.",
]
ScaleKind = Annotated[
    str | None,
    choice(KINDS),
    "What the scale holds: rate (yearly fall of q), trend (lambda) or half_life (years). "
    "Default: as its header says, or else rate.",
]
BaseYear = Annotated[float, ONE_NUMBER, "The calendar year for which the table holds."]
Damping = Annotated[
    float | None,
    ONE_NUMBER,
    "Years d by which the improvement slows: t years from the base year count as d atan(t / d). "
    "AVÖ 2005 R has 100. Default: none.",
]


@worksheet(CATEGORY, "Periodentafel", Example(("SULT", "Nolfi", 2000, 2040), 0.000263610221, at=(21, 1)), spills=True)
def pa_period_table(
    table: TableArg,
    scale: Scale,
    base_year: BaseYear,
    year: Annotated[float, ONE_NUMBER, "The calendar year wanted."],
    kind: ScaleKind = None,
    damping: Damping = None,
) -> Table:
    """A table projected to one calendar year."""
    return period_table(table, scale_in(scale, kind).damped(damping), base_year, year)


@worksheet(CATEGORY, "Generationentafel", Example(("SULT", 0.01, 2020, 1982), 0.000516728756, at=(21, 1)), spills=True)
def pa_cohort_table(
    table: TableArg,
    scale: Scale,
    base_year: BaseYear,
    birth_year: Annotated[float, ONE_NUMBER, "The cohort's year of birth."],
    kind: ScaleKind = None,
    damping: Damping = None,
) -> Table:
    """The table of one year of birth, from a base table and an improvement scale, a trend or half-lives.

    The rate for age x is projected to the year `birth_year + x`. The table starts at the first age that the scale
    serves. A scale by calendar year keeps its last column for later years.
    """
    return cohort_table(table, scale_in(scale, kind).damped(damping), base_year, birth_year)
