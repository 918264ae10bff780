"""Worksheet functions that find tables and curves."""

from typing import Annotated

from pyactuarial.arrays import Values
from pyactuarial.tables.catalog import list_tables
from pyactuarial_addin.functions.mortality import CATEGORY
from pyactuarial_addin.worksheet.arguments import curve_in
from pyactuarial_addin.worksheet.cells import Grid
from pyactuarial_addin.worksheet.declaration import Example, worksheet
from pyactuarial_addin.worksheet.imported import as_rows
from pyactuarial_addin.worksheet.readers import RANGE, TEXT


@worksheet(CATEGORY, "Tafelverzeichnis", Example((), "AF", at=(1, 0)), spills=True)
def pa_tables(
    search: Annotated[str, TEXT, "Words to look for, also among the tables of the Society of Actuaries."] = "",
) -> Values:
    """The built-in tables and those in your library: name, ages, closed or open-ended, and source.

    With `search`, the tables whose name or source has all the words. If the package pymort is installed, these
    include the collection of the Society of Actuaries, under names such as `SOA:428` that every function takes.
    """
    return list_tables(search)


_FORWARDS = [["months", "forward rate in %"], [12, 1], [24, 3]]


@worksheet("Present values", "Zinskurve", Example((_FORWARDS,), 0.01995097921, at=(2, 1)), spills=True)
def pa_curve(
    rates: Annotated[Grid, RANGE, "Terms beside one or more columns of rates, with their headers."],
    column: Annotated[str | None, TEXT, "The header of the column wanted, or some of its words, such as Euro."] = None,
    unit: Annotated[str | None, TEXT, "fraction, percent, permille or per10000. Default: as the header says."] = None,
) -> Values:
    """A yield curve as terms in years and yearly spot rates, for use as interest. Picks one column of several.

    It takes a whole sheet of EIOPA's term structures, and converts per cent, months, forward rates and discount
    factors as their headers say.
    """
    return as_rows(curve_in(rates, "rates", column, unit, asks=True))
