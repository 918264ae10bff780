"""Bring a table, a curve or a scale from a file to rows that are read back the same."""

from collections.abc import Callable

from pyactuarial.basis.interest import Curve, read_curve
from pyactuarial.basis.summary import Read
from pyactuarial.mortality.table import Table
from pyactuarial_addin.worksheet.cells import Cell
from pyactuarial_addin.worksheet.results import to_rows


def file_reader(content: str) -> Callable[..., Read]:
    """`read_table`, `read_curve` or `read_scale`."""
    from pyactuarial.reading.tables import read_table
    from pyactuarial.reading.tables.scales import read_scale

    readers: dict[str, Callable[..., Read]] = {"table": read_table, "curve": read_curve, "scale": read_scale}
    return readers[content]


def as_rows(read: Read) -> list[list[Cell]]:
    """A header, and then the rates as fractions."""
    if isinstance(read, Table):
        return to_rows(read)
    if isinstance(read, Curve):
        return to_rows([("term in years", "spot rate as fraction"), *zip(read.terms, read.rates, strict=True)])
    rates = read.rates.reshape(len(read.rates), -1)
    years = range(read.first_year, read.first_year + rates.shape[1]) if read.first_year else ["improvement as fraction"]
    return to_rows([("age", *years), *((age, *row) for age, row in enumerate(rates, read.first_age))])
