"""Turn a column of q, l or p into rates of death: settle its unit and drop its padding."""

import math
from dataclasses import replace

import numpy as np

from pyactuarial.arrays import Floats
from pyactuarial.errors import UnreadableError
from pyactuarial.mortality.table import Table
from pyactuarial.reading.choices import AmbiguousError
from pyactuarial.reading.headers import cell_text
from pyactuarial.reading.tables.labels import OTHER, SURVIVAL, UNITS, UNKNOWN, L, P, Q
from pyactuarial.reading.tables.series import Series

#: By age, rates that no table of human lives keeps above.
_TOO_HIGH = ((0, 1, 59, 60, 85, 100), (0.5, 0.1, 0.1, 0.5, 0.5, 1))


def table_of(series: Series, unit: str | None = None) -> Table:
    """The table in a column. `unit` overrides what its header says."""
    series = settled(series, unit)
    figures = series.numbers() if series.quantity == L else rates_of(series, unit)
    start, end = _extent(series, figures)
    first_age = int(series.entries[start].age)
    if series.quantity != L:
        return Table(first_age, figures[start:end], series.grid.name)
    lives = np.nan_to_num(figures[start:end])
    series.refuse(np.diff(lives) > 0, "Survivors cannot rise.", start + 1)
    return Table.from_lx(first_age, lives, series.grid.name)


def settled(series: Series, unit: str | None) -> Series:
    """The column as q, l or p. Where the header leaves that open, the figures tell."""
    if series.quantity == OTHER:
        raise UnreadableError(
            f"{series.grid.name}: by its header or title, {series.name} holds neither q nor l. "
            "If it does, head it qx or lx."
        )
    if series.quantity == UNKNOWN:
        return replace(series, quantity=Q if unit else _quantity_by_shape(series))
    return replace(series, quantity=_survival(series, unit)) if series.quantity in (SURVIVAL, P) else series


def rates_of(series: Series, unit: str | None) -> Floats:
    """Each age's q as a fraction, or NaN."""
    rates = series.numbers(unit or series.unit)
    series.refuse(rates < 0, "A rate cannot be negative.")
    if unit is None and series.quantity != P and not np.isnan(rates).all():
        _check_unit(series, rates)
    series.refuse(rates > 1, "That is a probability above 1.")
    return np.round(1 - rates, 15) if series.quantity == P else rates


def _survival(series: Series, unit: str | None) -> str:
    """Whether chances of survival are for one year each, or run from a first age and so are survivors."""
    figures = replace(series, quantity=L).numbers(unit or series.unit)
    ages, p = np.array([entry.age for entry in series.entries])[figures > 0], figures[figures > 0]
    if len(p) < 2 or (np.diff(p) > 0).any() or p[0] == p[-1]:
        return P
    if series.quantity == SURVIVAL and (p[0] == 1 or p[0] >= 100):
        return L
    # From one age to the next, q grows by about a tenth. The share of the dead starts by doubling, and then piles up.
    piles_up = p[0] - p[1] > 0.7 * (1 - p[0]) or (1 - p[ages <= 65] > 0.08).any()
    if p[0] <= 1 and (piles_up if series.quantity == SURVIVAL else p[1] < p[0] == 1):
        raise UnreadableError(
            f"{series.grid.name}: {series.name} falls like survivors, and not like the chance to live one more year. "
            "Head it lx, or give 1 - p under qx."
        )
    return P


def _quantity_by_shape(series: Series) -> str:
    """Survivors fall from 1 or from at least 100. Other falling figures could be p or expectations of life."""
    figures = replace(series, quantity=L).numbers()
    figures = np.trim_zeros(figures[figures >= 0], "f")
    steps = np.diff(figures)
    if not len(steps) or (steps < 0).sum() <= 4 * (steps > 0).sum() or figures[0] < 0.5:
        return Q
    if figures[0] >= 100 or figures[0] == 1:
        return L
    if series.unit:
        return Q
    raise UnreadableError(
        f"{series.grid.name}: {series.name} falls with age, but does not begin like survivors. Head it qx, lx or px."
    )


def _check_unit(series: Series, rates: Floats) -> None:
    written = series.numbers()
    last = int(np.flatnonzero(~np.isnan(rates))[-1])
    if series.unit and last and written[last] == 1 > rates[last] and written[last - 1] > 10:
        raise series.fault(last, f"In {series.unit}, a table closes with {UNITS[series.unit]}.")
    place = int((rates > 1).argmax() if (rates > 1).any() else np.nanargmax(rates))
    if doubt := _doubt(series, rates[: last + 1], written[place], place):
        fault = series.fault(place, doubt)
        if choices := [unit for unit, size in UNITS.items() if size >= np.nanmax(written)]:
            mend = "Mend the figure, or say the unit in the header, as in 'qx permille'."
            raise AmbiguousError(f"{fault} {mend}", "unit", choices)
        raise fault


def _doubt(series: Series, rates: Floats, written: float, place: int) -> str | None:
    """Why the rates do not look like human mortality in the unit that they are read in. `place` has the highest."""
    ages = np.array([entry.age for entry in series.entries[: len(rates)]])
    highest = rates[place]
    lowest_likely = 5e-5 * math.exp(0.1 * (min(max(ages[-1], 40), 100) - 40))  # about a tenth of today's lightest
    if highest > 1:
        return "That is a probability above 1."
    if written != highest:  # a cell formatted in per cent holds the fraction
        return f"That is very low for {series.unit}." if written <= 1 and highest < lowest_likely else None
    if highest == 1 or series.unit == "fraction" or not cell_text(series.cells[place])[-1].isdigit():
        return None
    if (noted := series.footer_unit) and highest > highest / UNITS[noted] >= lowest_likely:
        return f"A note below the table speaks of {noted}."
    # Per cent or per mille at young ages stay below 1, but as fractions they kill far too many.
    too_high = (rates > np.interp(ages, *_TOO_HIGH)).sum() > max(1, 0.6 * (rates >= 0).sum())
    steep = (rates[1:] > 1.25 * rates[:-1]).sum() > len(rates) / 2  # as a textbook's example is, in any unit
    if ((too_high and not steep) or np.nansum(rates[ages <= 65]) >= 3) and np.nanmin(rates) < highest:
        return "That is very high for a fraction." + " Chances of survival are headed px." * bool(
            np.nanmin(rates) > 0.8
        )
    return None


def _extent(series: Series, figures: Floats) -> tuple[int, int]:
    """From the first figure to the one that closes the table, or else to the last that is not padding."""
    series.refuse(figures < 0, "Survivors cannot be negative.")
    known, positive = np.flatnonzero(~np.isnan(figures)), np.flatnonzero(figures > 0)
    if not len(known):
        raise UnreadableError(f"{series.grid.name}: {series.name} holds no figures.")
    start, end = int(known[0]), int(positive[-1] if len(positive) else known[-1]) + 1
    if series.quantity == L:
        start = int(positive[0]) if len(positive) else start
        if end <= known[-1]:  # a zero follows; a blank may stand for it once hardly anybody is left
            if np.isnan(figures[end]) and figures[end - 1] > 1e-4 * figures[start]:
                raise series.fault(end, "Fill in the gap.")
            series.refuse(np.isnan(figures[start:end]), "Fill in the gap.", start)
            return start, end + 1
    elif (figures == 1).any():
        end = int((figures == 1).argmax()) + 1
        cause = f"But the table closes with q = 1 at age {series.entries[end - 1].age}."
        series.refuse((figures[end:] > 0) & (figures[end:] < 1), cause, end)
    series.refuse(np.isnan(figures[start:end]), "Fill in the gap.", start)
    return start, end
