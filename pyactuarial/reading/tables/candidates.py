"""Which columns could be the mortality table. Words and figures propose one, and the user's choice overrules them."""

from dataclasses import replace
from itertools import pairwise

import numpy as np

from pyactuarial.errors import ActuarialError, UnreadableError
from pyactuarial.mortality.table import Table
from pyactuarial.reading.choices import AmbiguousError
from pyactuarial.reading.headers import cell_text
from pyactuarial.reading.tables.blocks import Block
from pyactuarial.reading.tables.choosing import matching, of_year, only
from pyactuarial.reading.tables.grid import Grid
from pyactuarial.reading.tables.labels import OTHER, UNKNOWN, L, Q, doubtful_title, is_figure, names_scale
from pyactuarial.reading.tables.layouts import Options
from pyactuarial.reading.tables.plausible import is_heavy
from pyactuarial.reading.tables.rates import settled, table_of
from pyactuarial.reading.tables.select import at_attained_ages, is_select, long_select_table, select_table
from pyactuarial.reading.tables.series import Series, source_of
from pyactuarial.reading.units import in_unit


def chosen_table(grid: Grid, blocks: list[Block], options: Options) -> Table:
    """The one table that the options leave. Its source says where in the grid it stood, and how it was read."""
    every = of_year(grid, blocks, options.year)
    found, unit = matching(every, options.column), options.unit
    if is_select(found):
        how = _how(found[-1].quantity or Q, unit or found[-1].unit)
        return replace(select_table(found, unit), source=source_of(grid.name, "select and ultimate columns", how))
    likely, aside = _likely(found)
    if options.column is None and all(map(_sign_of_a_scale, likely)):
        raise UnreadableError(_objection(likely[0], _sign_of_a_scale(likely[0]), "an improvement scale"))
    series = only(_joined(likely))
    sign = f"'{series.doubt[:60]}' suggests" if series.doubt else _sign_of_a_scale(series)
    if sign and options.column is None:
        raise AmbiguousError(_objection(series, sign, "other figures"), "column", [series.label])
    table, how, doubts = _read(series, every, unit)
    if sign:
        doubts.append(f"{sign[:1].upper()}{sign[1:]} that these are no rates of death.")
    elif not series.quantity and (title := doubtful_title((*series.block.titles, grid.tab))):
        doubts.append(f"They are taken as rates of death for a year, although a title says '{title[:60]}'.")
    if aside and options.column is None:
        doubts.append(f"Not read, as no rates of death by the header: {'; '.join(s.label for s in aside[:5])}.")
    if unit is None and is_heavy(table):
        doubts.append("The rates are very high for their ages. Are they per cent or per mille?")
    return replace(table, source=source_of(grid.name, series.block.year, series.label, how, doubts=doubts))


def _read(series: Series, every: list[Series], unit: str | None) -> tuple[Table, str, list[str]]:
    """The table in the column that was chosen, how it was read, and any doubt of its beginning."""
    if series.block.ages.entry_ages:
        how = f"select q, with each age's longest duration as its ultimate rate, {in_unit(unit or series.unit)}"
        return long_select_table(series, unit), how, []
    series = at_attained_ages(series, [other for other in every if other.block is series.block])
    table, how = table_of(series, unit), _how(settled(series, unit).quantity, unit or series.unit)
    skipped = series.cells[: table.first_age - int(series.ages[0])]
    if mark := next((cell for cell in skipped if isinstance(cell, str) and not is_figure(cell)), None):
        return table, how, [f"The table begins at age {table.first_age}, since the ages before it have '{mark}'."]
    return table, f"{how}, blank before age {table.first_age}" if skipped else how, []


def _how(quantity: str, unit: str | None) -> str:
    return "survivors l" if quantity == L else f"{quantity} {in_unit(unit)}"


def _objection(series: Series, sign: str, instead: str) -> str:
    return (
        f"{series.grid.name}: {sign} that {series.name} holds neither q nor l, but {instead}. "
        "If it is a mortality table, head it just qx or lx, or name the column of a file."
    )


def _sign_of_a_scale(series: Series) -> str:
    """Mortality climbs with age, and improvement does not."""
    if series.quantity != UNKNOWN:
        return ""
    table = _tried(series)
    title = next(filter(names_scale, (*series.header, *series.block.above)), "")
    climbs = table and table.q[-1] >= 3 * table.q[table.q > 0].min(initial=1) + 0.02 * (len(table.q) > 30)
    if title and not climbs and (table or _is_mostly_fractions(series)):
        return f"'{title[:60]}' suggests"
    if not table:
        return ""
    late = table.q[table.ages >= 50]
    stays = len(late) > 20 and np.ptp(table.q) > 0 and late[-10:].max() < 1.5 * late[-21]
    falls = len(late) > 5 and late[-1] < late[0] and (np.diff(late) <= 0).all()
    return "its course, which does not climb with age, suggests" if (stays or falls) and late[-1] < 0.1 else ""


def _likely(found: list[Series]) -> tuple[list[Series], list[Series]]:
    """The candidates, and the columns of rates that a word sets aside because one beside them is headed as the table.

    A column is no candidate if its symbol or figures rule it out, or if it is an l or p that only repeats a q.
    """
    found = [series for series in found if series.quantity != OTHER] or found[:1]
    if len({(series.quantity == Q, bool(series.doubt)) for series in found}) == 1 and not found[0].doubt:
        return found, []
    tables = {series.label: _tried(series) for series in found}
    likely: list[Series] = []
    aside: list[Series] = []
    for series in found:
        table = tables[series.label]
        headed = [other for other in found if other.block is series.block and other.quantity and not other.doubt]
        rivals = [tables[other.label] for other in headed if other.quantity == Q]
        plausible = bool(table) or _is_mostly_fractions(series)
        if series.quantity == UNKNOWN:
            if plausible:
                (aside if series.doubt and headed else likely).append(series)
        elif series.doubt and any(rivals) and not plausible:
            aside.append(series)
        elif series.quantity == Q or not rivals or (table and not any(q is None or _agree(table, q) for q in rivals)):
            likely.append(series)
    return likely or [series for series in found if not series.doubt] or found[:1], aside


def _tried(series: Series) -> Table | None:
    try:
        return table_of(series)
    except ActuarialError:
        return None


def _is_mostly_fractions(series: Series) -> bool:
    texts = [cell_text(series.grid.rows[row][series.column]) for row in series.block.rows]
    return 2 * sum(text.startswith(("0.", "0,")) for text in texts) > len(texts)


def _agree(one: Table, other: Table) -> bool:
    """Whether two tables are the same but for the rounding of l."""
    _, here, there = np.intersect1d(one.ages, other.ages, return_indices=True)
    near = np.abs(one.q[here] - other.q[there]) <= 0.02 * other.q[there] + 2e-5
    return bool(2 * near.sum() > len(near))


def _joined(found: list[Series]) -> list[Series]:
    """One column if each holds the next ages of the one before, printed beside it. Otherwise all."""
    for last, other in pairwise(found):
        ages, more = last.block.ages, other.block.ages
        alike = found[0].texts == other.texts if len(other.texts) > 1 else found[0].texts[-1:] == other.texts
        if ages is more or not alike or more.ages[other.block.rows[0]] != ages.ages[last.block.rows[-1]] + 1:
            return found
    return [replace(found[0], sequels=tuple(found[1:]))]
