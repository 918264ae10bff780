"""Settle the unit of yearly rates of interest or of improvement, which are a few per cent."""

import numpy as np

from pyactuarial.arrays import Floats
from pyactuarial.reading.choices import AmbiguousError
from pyactuarial.reading.tables.labels import UNITS
from pyactuarial.reading.tables.series import Series

#: As fractions, rates from the first size are doubted and from the second refused. In per cent, some reach the first.
_HIGH, _TOO_HIGH = 0.1, 0.5


def yearly_rates(columns: list[Series], unit: str | None) -> tuple[Floats, str, list[str]]:
    """A row of fractions for each column, the unit in which they were read, and any doubt of that unit."""
    first = columns[0]
    taken = unit or first.unit or "fraction"
    written = np.array([series.numbers() for series in columns])
    rates = np.array([series.numbers(unit or series.unit or taken) for series in columns])
    if unit or np.isnan(rates).all():
        return rates, taken, []
    row, place = np.unravel_index(np.nanargmax(abs(rates)), rates.shape)
    highest, figure, cell = abs(rates[row, place]), abs(written[row, place]), columns[row].cells[place]

    def question(doubt: str) -> AmbiguousError:
        mend = "Mend the figure, or say the unit in the header, as in 'rate in %' or 'rate as fraction'."
        choices = [unit for unit, size in UNITS.items() if figure < _TOO_HIGH * size]
        return AmbiguousError(f"{columns[row].fault(int(place), doubt)} {mend}", "unit", choices or UNITS)

    if highest >= _TOO_HIGH:
        raise question(f"Rates are fractions below 50 %. If you mean {figure:g} %, write {figure / 100:g}.")
    if taken == "percent" and highest < figure < _HIGH:
        if isinstance(cell, str):
            raise question("That is very low for per cent.")
        return written, "fraction", ["The header says per cent, but the cells seem to be formatted so already."]
    if first.unit or (isinstance(cell, str) and not cell[-1].isdigit()):
        return rates, taken, []
    if first.footer_unit and highest >= _HIGH:
        raise question(f"A note below the figures speaks of {first.footer_unit}.")
    return (
        rates,
        taken,
        [f"A rate is {highest:.0%} a year. If {figure:g} % is meant, say % in the header."] * bool(highest > _HIGH),
    )
