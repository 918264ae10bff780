"""Select tables in a grid: a column for each policy year and then the ultimate rates, or a row for each rate."""

import re
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from pyactuarial.errors import UnreadableError
from pyactuarial.mortality.stored import select_rates
from pyactuarial.mortality.table import Table
from pyactuarial.reading.headers import header_key
from pyactuarial.reading.tables.ages import AgeColumn
from pyactuarial.reading.tables.blocks import unclear_ages
from pyactuarial.reading.tables.labels import UNKNOWN, Q
from pyactuarial.reading.tables.rates import rates_of, table_of
from pyactuarial.reading.tables.series import Series

_POLICY_YEAR = re.compile(r"(?:select|duration|dur|year|jahr)?(\d\d?)|q[xy](\d\d?)?")
_LATER_AGE = re.compile(r"[qlp][_ ]?[({\[]?[xy]\]? ?\+ ?(\d\d?)[)}]?", re.IGNORECASE)


def is_select(columns: Sequence[Series]) -> bool:
    """Whether the columns are policy years in order, and then an ultimate column."""
    if len(columns) < 2 or any(not s.header or s.block is not columns[0].block for s in columns):
        return False
    if _by_attained_age(columns):
        return True
    matches = [_POLICY_YEAR.fullmatch(header_key(series.header[-1])) for series in columns[:-1]]
    years = [int(match[1] or match[2] or 0) if match else -1 for match in matches]
    in_order = years in (list(range(len(years))), list(range(1, len(years) + 1)))
    last = columns[-1]
    ends = _is_ultimate(last) or (_years_later(last) == len(years) and "[" in columns[0].header[-1])
    return in_order and ends and all(series.quantity in (Q, UNKNOWN) for series in columns)


def select_table(columns: Sequence[Series], unit: str | None) -> Table:
    """The table in columns for which `is_select` holds. The rows are entry ages, unless `_by_attained_age`."""
    *select, last = columns
    # A policy year alone spans too few ages to show its unit, so the ultimate column speaks for all.
    ultimate = table_of(replace(at_attained_ages(last, columns), quantity=Q), unit)
    rates = np.column_stack(
        [rates_of(replace(s, quantity=Q), unit or s.unit or last.unit or "fraction") for s in select]
    )
    if _by_attained_age(columns):
        padded = np.pad(rates, ((0, len(select)), (0, 0)), constant_values=np.nan)
        rates = np.column_stack([padded[year : year + len(rates), year] for year in range(len(select))])
    return replace(ultimate, select=select_rates(int(select[0].ages[0]), rates))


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
        rates[entry - min(lives), : len(life.rows)] = rates_of(life, unit or series.unit or "fraction")
    if len(lives) < len(rates):
        raise UnreadableError(f"{series.grid.name} lacks some entry ages from {min(lives)} to {max(lives)}.")
    return replace(ultimate, select=select_rates(min(lives), rates))


def _by_attained_age(columns: Sequence[Series]) -> bool:
    """Whether a row holds q[x], q[x-1]+1, ... and q(x), as the British Continuous Mortality Investigation prints them.

    Under the headers `Duration 0` to `Durations 2+` only the steps show it: each year begins or ends a row lower.
    """
    keys, years = [header_key(series.header[-1]) for series in columns], len(columns) - 1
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
    block, later = series.block, _years_later(series)
    if later:
        ages = AgeColumn(block.ages.column, {row: age + later for row, age in block.ages.ages.items()}, True)
    elif block.other_ages and _is_ultimate(series) and block.other_ages.column == series.column + 1:
        ages = block.other_ages
    elif block.other_ages:
        raise unclear_ages(series.grid, block.ages, block.other_ages)
    elif _is_ultimate(series) and is_select(columns) and not header_key(columns[0].header[-1]).startswith("select"):
        raise series.unusable(
            f"may be for the age of its row or for the end of the select period. "
            f"For the first, head the policy years select_1, select_2, ...; for the second, head it "
            f"q(x+{len(columns) - 1}) and the policy years q[x], q[x]+1, ..."
        )
    else:
        return series
    rows = sorted({*block.rows, *(row for row in ages.ages if ages is block.other_ages and row > block.rows[-1])})
    return replace(series, block=replace(block, ages=ages, rows=[row for row in rows if row in ages.ages]))


def _is_ultimate(series: Series) -> bool:
    return bool(series.header) and header_key(series.header[-1]) in ("ult", "ultimate")


def _years_later(series: Series) -> int:
    match = _LATER_AGE.fullmatch(series.header[-1]) if series.header else None
    return int(match[1]) if match else 0
