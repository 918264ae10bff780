"""Select tables in a grid: a column for each policy year and then the ultimate rates, or a row for each rate."""

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from pyactuarial.arrays import Floats
from pyactuarial.errors import UnreadableError
from pyactuarial.mortality.stored import select_rates
from pyactuarial.mortality.table import Table
from pyactuarial.reading.headers import header_key
from pyactuarial.reading.tables.ages import AgeColumn
from pyactuarial.reading.tables.blocks import unclear_ages
from pyactuarial.reading.tables.labels import UNKNOWN, L, Q, names_ultimate, policy_year, years_later
from pyactuarial.reading.tables.rates import rates_of, table_of
from pyactuarial.reading.tables.series import Series


def is_select(columns: Sequence[Series]) -> bool:
    """Whether the columns are policy years in order, and then an ultimate column."""
    if len(columns) < 2 or any(not s.header or s.block is not columns[0].block for s in columns):
        return False
    *select, last = columns
    years, held = [policy_year(series.heading) for series in select], {series.quantity for series in columns}
    in_order = years in (list(range(len(years))), list(range(1, len(years) + 1)))
    in_symbols = years_later(last.heading) == len(years) and "[" in select[0].heading
    ends = held <= {Q, UNKNOWN} and names_ultimate(last.heading)
    return _by_attained_age(columns) or (in_order and (ends or (in_symbols and (held == {L} or held <= {Q, UNKNOWN}))))


def select_table(columns: Sequence[Series], unit: str | None) -> Table:
    """The table in columns for which `is_select` holds. The rows are entry ages, unless `_by_attained_age`."""
    *select, last = columns
    # A policy year alone spans too few ages to show its unit, so the ultimate column speaks for all.
    ultimate = table_of(replace(at_attained_ages(last, columns), quantity=last.quantity or Q), unit)
    if last.quantity == L:
        rates = np.column_stack([_dying(before, after) for before, after in pairwise(columns)])
    else:
        rates = np.column_stack([_select_q(series, unit or series.unit or last.unit) for series in select])
    rates = by_entry_age(rates) if _by_attained_age(columns) else rates
    return replace(ultimate, select=select_rates(int(select[0].ages[0]), rates))


def by_entry_age(rates: Floats) -> Floats:
    """Select rates whose rows are attained ages, with each policy year moved up to the row of its entry age."""
    padded = np.pad(rates, ((0, rates.shape[1]), (0, 0)), constant_values=np.nan)
    return np.column_stack([padded[year : year + len(rates), year] for year in range(rates.shape[1])])


def long_select_table(series: Series, unit: str | None) -> Table:
    """The table in a column with a row for each entry age and policy year.

    The ultimate rate at an age is that of a row without an entry age, or else that of the longest duration.
    """
    ages = series.block.ages
    by_entry: dict[float, list[int]] = {}
    for row in series.block.rows:
        by_entry.setdefault(ages.entry_ages.get(row, -np.inf), []).append(row)

    def part(rows: list[int]) -> Series:
        return replace(series, quantity=series.quantity or Q, block=replace(series.block, rows=sorted(rows)))

    if series.quantity not in (Q, UNKNOWN):
        raise UnreadableError(f"{series.grid.name}: a select table with a row for each policy year must hold q.")
    longest = {ages.ages[row]: row for entry in sorted(by_entry, reverse=True) for row in by_entry[entry]}
    ultimate = table_of(part(list(longest.values())), unit)
    lives = {int(entry): part(rows) for entry, rows in by_entry.items() if entry >= 0}
    rates = np.full((max(lives) - min(lives) + 1, max(len(life.rows) for life in lives.values())), np.nan)
    for entry, life in lives.items():
        if life.ages[0] != entry:
            raise life.fault(0, f"The entry age {entry} lacks its first policy year.")
        rates[entry - min(lives), : len(life.rows)] = _select_q(life, unit or series.unit)
    if len(lives) < len(rates):
        raise UnreadableError(f"{series.grid.name} lacks some entry ages from {min(lives)} to {max(lives)}.")
    return replace(ultimate, select=select_rates(min(lives), rates))


def _select_q(series: Series, unit: str | None) -> Floats:
    return rates_of(replace(series, quantity=Q), unit or "fraction")


def _dying(before: Series, after: Series) -> Floats:
    """The q between the survivors of one policy year and those of the next."""
    lives, left = before.numbers(), after.numbers()
    after.refuse((left > lives) | (left < 0), "Survivors cannot rise, or be negative.")
    return 1 - left / np.where(lives > 0, lives, np.nan)


def _by_attained_age(columns: Sequence[Series]) -> bool:
    """Whether a row holds q[x], q[x-1]+1, ... and q(x), as the British Continuous Mortality Investigation prints them.

    Under the headers `Duration 0` to `Durations 2+` only the steps show it: each year begins or ends a row lower.
    """
    keys, years = [header_key(series.heading) for series in columns], len(columns) - 1
    if years < 2:
        return False
    if keys == ["qx", *(f"qx{year}{year}" for year in range(1, years)), "qx"]:
        return True
    if keys != [*(f"duration{year}" for year in range(years)), f"durations{years}"]:
        return False
    filled = [np.flatnonzero(~np.isnan(series.numbers())) for series in columns[:-1]]
    return all(map(len, filled)) and any((np.diff([rows[end] for rows in filled]) == 1).all() for end in (0, -1))


def at_attained_ages(series: Series, columns: Sequence[Series]) -> Series:
    """The column beside the ages that its rates are for. Those of q(x+2) are two more than the row's."""
    block, later, is_ultimate = series.block, years_later(series.heading), names_ultimate(series.heading)
    if later:
        ages = AgeColumn(block.ages.column, {row: age + later for row, age in block.ages.ages.items()}, True)
    elif block.other_ages and is_ultimate and block.other_ages.column == series.column + 1:
        ages = block.other_ages
    elif block.other_ages:
        raise unclear_ages(series.grid, block.ages, block.other_ages)
    elif is_ultimate and is_select(columns) and not header_key(columns[0].heading).startswith("select"):
        raise series.unusable(
            f"may be for the age of its row or for the end of the select period. "
            f"For the first, head the policy years select_1, select_2, ...; for the second, head it "
            f"q(x+{len(columns) - 1}) and the policy years q[x], q[x]+1, ..."
        )
    else:
        return series
    rows = sorted({*block.rows, *(row for row in ages.ages if ages is block.other_ages and row > block.rows[-1])})
    return replace(series, block=replace(block, ages=ages, rows=[row for row in rows if row in ages.ages]))
