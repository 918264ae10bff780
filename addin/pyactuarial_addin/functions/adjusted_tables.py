"""Worksheet functions that scale, shift and blend tables, or lower their first year."""

from typing import Annotated

from pyactuarial.mortality.annuitants import annuitant_table
from pyactuarial.mortality.table import Table
from pyactuarial.tables.adjusted import MEASURES, blended_table, scaled_table, shifted_table
from pyactuarial_addin.functions.derived_tables import CATEGORY
from pyactuarial_addin.worksheet.arguments import TableArg
from pyactuarial_addin.worksheet.declaration import Example, worksheet
from pyactuarial_addin.worksheet.readers import ONE_NUMBER, choice


@worksheet(CATEGORY, "angepasste Tafel", Example(("SULT", 0.8), 0.000421776354, at=(21, 1)), spills=True)
def pa_adjusted_table(
    table: TableArg,
    factor: Annotated[float, ONE_NUMBER, "Multiplies mortality, such as 80%. Default 1."] = 1,
    constant: Annotated[float, ONE_NUMBER, "Is then subtracted, such as 0.0084; a negative one adds. Default 0."] = 0,
    shift: Annotated[float, ONE_NUMBER, "Years added to the age; -3 makes a life three years younger. Default 0."] = 0,
    applies_to: Annotated[str, choice(MEASURES), "What factor and constant act on: q (default) or force."] = "q",
) -> Table:
    """A table with its mortality multiplied, lowered by a constant, or shifted in age.

    q'(x) = factor q(x + shift) - constant, or the same for the force of mortality. A closing q of 1 stays 1, and
    other rates are held within 0 and 1. A fractional shift spreads deaths evenly over the year of age. Select rates
    are adjusted too, and shift by whole years only.
    """
    return scaled_table(shifted_table(table, shift), factor, constant, applies_to)


@worksheet(CATEGORY, "Mischtafel", Example(("SULT", [[40, 0.002]], 0.25), 0.000895415332, at=(1, 1)), spills=True)
def pa_blended_table(
    table: TableArg,
    second_table: Annotated[TableArg, "The table to blend in."],
    weight: Annotated[float, ONE_NUMBER, "The second table's share, from 0 to 1. Default 50%."] = 0.5,
) -> Table:
    """A weighted mean of two tables' rates, such as a unisex table.

    It starts at the first age that both have. It closes with the later table, or stops where an open-ended one does.
    """
    return blended_table(table, second_table, weight)


@worksheet(CATEGORY, "Rentnerselektion", Example(("SULT",), 0.000527220443 / 2, at=(21, 1)), spills=True)
def pa_annuitant_table(
    table: TableArg,
    factor: Annotated[float, ONE_NUMBER, "Share of q that holds in the first policy year. Default 0.5."] = 0.5,
) -> Table:
    """A select table for annuitants, with q halved in the first policy year, as in Streit's tariffs."""
    return annuitant_table(table, factor)
