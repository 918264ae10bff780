"""Whether figures are plausible in the unit that they are read in. If not, that is a question or a doubt."""

import math

import numpy as np

from pyactuarial.arrays import Floats
from pyactuarial.errors import UnreadableError
from pyactuarial.mortality.table import Table
from pyactuarial.reading.choices import AmbiguousError
from pyactuarial.reading.tables.series import Series
from pyactuarial.reading.units import FORMATTED_BELOW, UNITS, has_own_unit

#: By age, rates that no table of human lives keeps above.
_HEAVIEST = ((0, 1, 59, 60, 85, 100), (0.5, 0.1, 0.1, 0.5, 0.5, 1))
#: Yearly rates of interest or improvement are doubted above the first size, and refused from the second.
_HIGH, _TOO_HIGH = 0.1, 0.5
_FORMATTED = (
    "Under a header in per cent, a cell may hold {0:g} % or be formatted as {1:g} %. It is taken as {2:g} %. "
    "To settle it, take % out of the header and format the cells in per cent."
)


def check_unit_of_q(series: Series, rates: Floats) -> None:
    """Ask for the unit if `rates`, as the header has them read, do not look like human mortality."""
    written = series.numbers()
    last = int(np.flatnonzero(~np.isnan(rates))[-1])
    if series.unit and last and written[last] == 1 > rates[last] and written[last - 1] > 10:
        raise series.fault(last, f"In {series.unit}, a table closes with {UNITS[series.unit]}.")
    place = int((rates > 1).argmax() if (rates > 1).any() else np.nanargmax(rates))
    if cause := _against_q(series, rates[: last + 1], written[place], place):
        choices = [unit for unit, size in UNITS.items() if size >= np.nanmax(written)]
        raise _question(series.fault(place, cause), "'qx permille'", choices)


def is_heavy(table: Table) -> bool:
    """Whether a table that was read as fractions may well be in per cent or per mille."""
    young = table.q[(table.ages >= 1) & (table.ages <= 50)]
    return not table.is_closed and (_is_inhuman(table.ages, table.q) or (len(young) > 2 and young.min() > 0.03))


def yearly_rates(
    columns: list[Series], unit: str | None, real: tuple[float, float]
) -> tuple[Floats, str | None, list[str]]:
    """Rates of interest or improvement as fractions, a row for each column; their unit; and any doubt of it.

    Real rates of their kind lie between the two of `real`.
    """
    said, noted = columns[0].unit, columns[0].noted_unit
    rates = np.array([series.numbers(unit or series.unit or said) for series in columns])
    if unit or np.isnan(rates).all():
        return rates, unit or said, []
    written = np.array([series.numbers() for series in columns])
    row, place = map(int, np.unravel_index(np.nanargmax(abs(rates)), rates.shape))
    highest, figure, cell = abs(rates[row, place]), abs(written[row, place]), columns[row].cells[place]

    def question(cause: str) -> UnreadableError:
        choices = [unit for unit, size in UNITS.items() if figure < _TOO_HIGH * size]
        return _question(columns[row].fault(place, cause), "'rate in %' or 'rate as fraction'", choices or [*UNITS])

    if highest >= _TOO_HIGH:
        raise question(f"Rates are fractions below 50 %. If you mean {figure:g} %, write {figure / 100:g}.")
    if highest < figure < real[1] and (least := np.nanmin(written)) >= real[0]:
        is_low = figure < FORMATTED_BELOW
        if said == "percent" and columns[0].grid.is_range and not isinstance(cell, str):  # it may be formatted so
            if figure < 2 * _HIGH and figure - least < (0.0501 if is_low else 0.0401):  # as near as a market's rates
                return written, None, [_FORMATTED.format(figure, 100 * figure, 100 * figure)]
            if not is_low and figure < 2 * least:
                return rates, said, [_FORMATTED.format(figure, 100 * figure, figure)]
        if is_low:
            raise question(_very_low(columns[0]))
    if said or has_own_unit(cell):
        return rates, said, []
    if noted and highest >= _HIGH:
        raise question(f"A note speaks of {noted}.")
    if highest > _HIGH or noted not in (None, "fraction"):
        return rates, None, [f"A rate is {highest:.0%} a year. If {figure:g} % is meant, say % in the header."]
    return rates, None, []


def _question(fault: UnreadableError, example: str, choices: list[str]) -> UnreadableError:
    mend = f"Mend the figure, or say the unit in the header, as in {example}."
    return AmbiguousError(f"{fault} {mend}", "unit", choices) if choices else fault


def _very_low(series: Series) -> str:
    mend = " If the cells are formatted in per cent, take the unit out of the header." * series.grid.is_range
    return f"That is very low for {'per cent' if series.unit == 'percent' else series.unit}.{mend}"


def _against_q(series: Series, rates: Floats, written: float, place: int) -> str | None:
    """What speaks against the unit. `place` has the highest of the `rates`, and the figure `written`."""
    ages, highest = series.ages[: len(rates)], rates[place]
    lowest_likely = 5e-5 * math.exp(0.1 * (min(max(ages[-1], 40), 100) - 40))  # about a tenth of today's lightest
    if highest > 1:
        return "That is a probability above 1."
    if written != highest:  # a cell formatted in per cent holds the fraction
        return _very_low(series) if written <= 1 and highest < lowest_likely else None
    if highest == 1 or series.unit == "fraction" or has_own_unit(series.cells[place]):
        return None
    if (noted := series.noted_unit) and highest > highest / UNITS[noted] >= lowest_likely:
        return f"A note speaks of {noted}."
    # A real table in the wrong unit has a header and rises gently. A made-up example is taken as it stands.
    is_real = series.header and (rates[1:] > 1.15 * rates[:-1]).sum() < (len(rates) - 1) / 2
    if np.nanmin(rates) < highest and (np.nansum(rates[ages <= 65]) >= 3 or (is_real and _is_inhuman(ages, rates))):
        hint = " Chances of survival are headed px." if np.nanmin(rates) > 0.8 else ""
        return f"That is very high for a fraction.{hint}"
    return None


def _is_inhuman(ages: np.ndarray, rates: Floats) -> bool:
    return bool((rates > np.interp(ages, *_HEAVIEST)).sum() > max(1, 0.6 * (rates >= 0).sum()))
