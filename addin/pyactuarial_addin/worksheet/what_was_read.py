"""Show a table, a curve or a scale as it was read: in one line, or as rows that are read back the same."""

from collections.abc import Callable
from typing import Any

import pyactuarial
from pyactuarial.basis import summary
from pyactuarial.basis.interest import Curve
from pyactuarial.mortality.table import Table
from pyactuarial_addin.worksheet.arguments import INTEREST, TABLE, scale_in
from pyactuarial_addin.worksheet.cells import Cell
from pyactuarial_addin.worksheet.readers import RANGE, read_value
from pyactuarial_addin.worksheet.results import to_rows


def what_was_read(table: Any = None, interest: Any = None, scale: Any = None) -> str:
    """A line for each argument, given as its raw cells. A blank and a single rate of interest have none."""
    scale = read_value(RANGE, scale, "scale", None)
    found = read_value(TABLE, table, "table", None), read_value(INTEREST, interest, "interest", None)
    every = (*found, scale and scale_in(scale))
    return " ".join(summary.what_was_read(read) for read in every if isinstance(read, summary.Read))


def file_reader(content: str) -> Callable[..., summary.Read]:
    """`read_table`, `read_curve` or `read_scale`."""
    return getattr(pyactuarial, f"read_{content}")


def as_rows(read: summary.Read) -> list[list[Cell]]:
    """A header, and then the rates as fractions."""
    if isinstance(read, Table):
        return to_rows(read)
    if isinstance(read, Curve):
        return to_rows([("term in years", "spot rate as fraction"), *zip(read.terms, read.rates, strict=True)])
    rates = read.rates.reshape(len(read.rates), -1)
    years = range(read.first_year, read.first_year + rates.shape[1]) if read.first_year else ["improvement as fraction"]
    return to_rows([("age", *years), *((age, *row) for age, row in enumerate(rates, read.first_age))])
