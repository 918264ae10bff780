"""Worksheet functions that project a table by an improvement scale."""

from typing import Annotated

import numpy as np

from pyactuarial.arrays import Floats
from pyactuarial.errors import UnreadableError, require
from pyactuarial.mortality.improvement import Improvement
from pyactuarial.mortality.table import Table
from pyactuarial.parsing import parse_option
from pyactuarial.tables.cohort import cohort_table, period_table
from pyactuarial_addin.functions.derived_tables import CATEGORY
from pyactuarial_addin.worksheet import cells
from pyactuarial_addin.worksheet.arguments import TableArg
from pyactuarial_addin.worksheet.cells import Grid
from pyactuarial_addin.worksheet.declaration import Example, worksheet
from pyactuarial_addin.worksheet.readers import ONE_NUMBER, RANGE, choice, matrix, numbers

_SCALES = {"rate": Improvement, "trend": Improvement.from_trend, "half_life": Improvement.from_half_lives}

Scale = Annotated[
    Grid,
    RANGE,
    "Improvement: ages beside one column, or beside a column for each calendar year in the header; "
    "or one number for all ages; or the text Nolfi.",
]
ScaleKind = Annotated[
    str, choice(_SCALES), "What the scale holds: rate (yearly fall of q, default), trend (lambda) or half_life (years)."
]
BaseYear = Annotated[float, ONE_NUMBER, "The calendar year for which the table holds."]
Damping = Annotated[
    float | None,
    ONE_NUMBER,
    "Years d by which the improvement slows: t years from the base year count as d atan(t / d). "
    "AVÖ 2005 R has 100. Default: none.",
]


def _improvement(scale: Grid, kind: str) -> Improvement:
    first = scale[0][0]
    if len(scale) == len(scale[0]) == 1:
        if isinstance(first, str) and first.strip().isalpha():
            parse_option(first, "scale", ("nolfi",))
            return Improvement.nolfi()
        return _SCALES[kind](0, np.full(201, cells.number(first, "scale")))
    body = matrix(scale, "scale")
    if body.shape[1] < 2:
        raise UnreadableError("scale needs a column of ages beside its values.")
    ages, values = _consecutive(body[:, 0], "ages"), body[:, 1:]
    heading = scale[0][1]
    if values.shape[1] == 1 and (len(body) == len(scale) or not isinstance(heading, int | float)):
        return _SCALES[kind](ages, values[:, 0])
    if len(body) == len(scale):
        raise UnreadableError("scale has several columns, so it needs a header: 'age', then the calendar years.")
    years = numbers([scale[0][1:]], "The header of scale")
    require(len(years) == values.shape[1], "The header of scale needs a year above each column.")
    return _SCALES[kind](ages, values, _consecutive(years, "years"))


def _consecutive(values: Floats, what: str) -> int:
    expected = np.floor(values[0]) + np.arange(len(values))
    message = "scale has {0:g} where {1:g} should stand. Its {2} must be whole and rise by one."
    require(values == expected, message, values, expected, what, error=UnreadableError)
    return int(values[0])


@worksheet(CATEGORY, "Periodentafel", Example(("SULT", "Nolfi", 2000, 2040), 0.000263610221, at=(21, 1)), spills=True)
def pa_period_table(
    table: TableArg,
    scale: Scale,
    base_year: BaseYear,
    year: Annotated[float, ONE_NUMBER, "The calendar year wanted."],
    kind: ScaleKind = "rate",
    damping: Damping = None,
) -> Table:
    """A table projected to one calendar year."""
    return period_table(table, _improvement(scale, kind).damped(damping), base_year, year)


@worksheet(CATEGORY, "Generationentafel", Example(("SULT", 0.01, 2020, 1982), 0.000516728756, at=(21, 1)), spills=True)
def pa_cohort_table(
    table: TableArg,
    scale: Scale,
    base_year: BaseYear,
    birth_year: Annotated[float, ONE_NUMBER, "The cohort's year of birth."],
    kind: ScaleKind = "rate",
    damping: Damping = None,
) -> Table:
    """The table of one year of birth, from a base table and an improvement scale, a trend or half-lives.

    The rate for age x is projected to the year `birth_year + x`. The table starts at the first age that the scale
    serves. A scale by calendar year keeps its last column for later years.
    """
    return cohort_table(table, _improvement(scale, kind).damped(damping), base_year, birth_year)
