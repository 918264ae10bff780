"""Turn a column of q, l or p into rates of death: settle its unit and drop its padding."""

from dataclasses import replace

import numpy as np

from pyactuarial.arrays import Floats
from pyactuarial.mortality.table import Table
from pyactuarial.reading.tables.labels import OTHER, SURVIVAL, UNKNOWN, L, P, Q
from pyactuarial.reading.tables.plausible import check_unit_of_q
from pyactuarial.reading.tables.series import Series


def table_of(series: Series, unit: str | None = None) -> Table:
    """The table in a column. `unit` overrides what its header says."""
    series = settled(series, unit)
    figures = series.numbers() if series.quantity == L else rates_of(series, unit)
    start, end = _extent(series, figures)
    first_age = int(series.ages[start])
    if series.quantity != L:
        return Table(first_age, figures[start:end], series.grid.name)
    lives = np.nan_to_num(figures[start:end])
    series.refuse(np.diff(lives) > 0, "Survivors cannot rise.", start + 1)
    return Table.from_lx(first_age, lives, series.grid.name)


def settled(series: Series, unit: str | None) -> Series:
    """The column as q, l or p. Where the header leaves that open, the figures tell."""
    if series.quantity == OTHER:
        raise series.unusable("holds neither q nor l, by its header. If it does, head it qx or lx.")
    if series.quantity == UNKNOWN:
        return replace(series, quantity=Q if unit else _quantity_by_shape(series))
    return replace(series, quantity=_survival(series, unit)) if series.quantity in (SURVIVAL, P) else series


def rates_of(series: Series, unit: str | None) -> Floats:
    """Each age's q as a fraction, or NaN."""
    rates = series.numbers(unit or series.unit)
    series.refuse(rates < 0, "A rate cannot be negative.")
    if unit is None and series.quantity != P and not np.isnan(rates).all():
        check_unit_of_q(series, rates)
    series.refuse(rates > 1, "That is a probability above 1.")
    return np.round(1 - rates, 15) if series.quantity == P else rates


def _survival(series: Series, unit: str | None) -> str:
    """Whether chances of survival are for one year each, or run from a first age and so are survivors."""
    figures = replace(series, quantity=L).numbers(unit or series.unit)
    ages, p = series.ages[figures > 0], figures[figures > 0]
    if len(p) < 2 or (np.diff(p) > 0).any() or p[0] == p[-1]:
        return P
    if series.quantity == SURVIVAL and (p[0] == 1 or p[0] >= 100):
        return L
    # From one age to the next, q grows by about a tenth. The share of the dead starts by doubling, and then piles up.
    piles_up = p[0] - p[1] > 0.7 * (1 - p[0]) or (1 - p[ages <= 65] > 0.08).any()
    if p[0] <= 1 and (piles_up if series.quantity == SURVIVAL else p[1] < p[0] == 1):
        raise series.unusable(
            "falls like survivors, and not like one-year chances. Head it lx, or give 1 - p under qx."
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
    raise series.unusable("falls with age, but does not begin like survivors. Head it qx, lx or px.")


def _extent(series: Series, figures: Floats) -> tuple[int, int]:
    """From the first figure to the one that closes the table, or else to the last that is not padding."""
    series.refuse(figures < 0, "Survivors cannot be negative.")
    known, positive = np.flatnonzero(~np.isnan(figures)), np.flatnonzero(figures > 0)
    if not len(known):
        raise series.unusable("holds no figures.")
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
        cause = f"But the table closes with q = 1 at age {series.ages[end - 1]:g}."
        series.refuse((figures[end:] > 0) & (figures[end:] < 1), cause, end)
    series.refuse(np.isnan(figures[start:end]), "Fill in the gap.", start)
    return start, end
