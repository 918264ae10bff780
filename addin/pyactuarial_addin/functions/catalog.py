"""Worksheet functions that find tables."""

from typing import Annotated

from pyactuarial.arrays import Values
from pyactuarial.tables.catalog import list_tables
from pyactuarial_addin.functions.mortality import CATEGORY
from pyactuarial_addin.worksheet.declaration import Example, worksheet
from pyactuarial_addin.worksheet.readers import TEXT


@worksheet(CATEGORY, "Tafelverzeichnis", Example((), "AF", at=(1, 0)), spills=True)
def pa_tables(
    search: Annotated[str, TEXT, "Words to look for, also among the tables of the Society of Actuaries."] = "",
) -> Values:
    """The built-in tables and those in your library: name, ages, closed or open-ended, and source.

    With `search`, the tables whose name or source has all the words. If the package pymort is installed, these
    include the collection of the Society of Actuaries, under names such as `SOA:428` that every function takes.
    """
    return list_tables(search)
