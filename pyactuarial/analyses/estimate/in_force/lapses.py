"""A portfolio's lapse rates by policy year: one list, or one for each tariff or product."""

import os
import re
from collections.abc import Mapping, Sequence
from itertools import zip_longest
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from pyactuarial.analyses.portfolio.tariffs import tariff_key
from pyactuarial.contract.units import FRACTION
from pyactuarial.errors import UnreadableError
from pyactuarial.reading.files import read_sheet
from pyactuarial.reading.headers import cell_text

#: The name of the list for the policies that have no other.
OTHER = "other"
_YEAR = ("year", "policy year", "policy_year")
Lapses: TypeAlias = Mapping[str, tuple[float, ...]]


def as_lapses(lapses: Any) -> Lapses:
    """From a rate, a list, text such as `8% | 3%`, a mapping of names to these, or a table or its `Path`."""
    if isinstance(lapses, os.PathLike):
        sheet = read_sheet(lapses)
        return lapses_from_rows(sheet.rows, sheet.decimals)
    if isinstance(lapses, pd.DataFrame):
        return lapses_from_rows([list(lapses.columns), *lapses.astype(object).where(lapses.notna(), None).to_numpy()])
    named = lapses if isinstance(lapses, Mapping) else {OTHER: () if lapses is None else lapses}
    return {tariff_key(name): _rates(rates, name) for name, rates in named.items()}


def lapses_from_rows(rows: Sequence[Sequence[Any]], decimals: Sequence[str | None] = ()) -> Lapses:
    """One row or column of rates, or columns under the names of tariffs or products. A column `year` counts from 1."""
    if headers := [place for place, row in enumerate(rows) if any(tariff_key(cell) in _YEAR for cell in row)]:
        rows = [row for row in rows[headers[0] :] if any(map(cell_text, row))]  # the years tell of any gap
    if len(rows) == len(rows[0]) == 1:
        return {OTHER: _rates(rows[0][0], OTHER, *decimals[:1])}
    if not any(map(_is_name, rows[0])):
        if len(rows) > 1 and len(rows[0]) > 1:
            raise UnreadableError("lapses has several columns, but no header. Name each one's tariff or product.")
        return {OTHER: _rates([cell for row in rows for cell in row], OTHER, *decimals[:1])}
    found: dict[str, tuple[float, ...]] = {}
    for (header, *cells), decimal in zip_longest(zip(*rows, strict=True), decimals):
        name, filled = tariff_key(header), [cell_text(cell) for cell in cells if cell_text(cell)]
        if name in _YEAR and any(not re.fullmatch(rf"{n}([.,]0+)?", year) for n, year in enumerate(filled, 1)):
            raise UnreadableError("The column year of lapses must count 1, 2, 3 and so on.")
        if name in found or (filled and not name):
            raise UnreadableError("lapses has two columns of one name, or one with none.")
        if filled and name not in _YEAR:
            found[name] = _rates(cells, header, decimal)
    if not found and not {OTHER, *_YEAR} & set(map(tariff_key, rows[0])):
        text = cell_text(next(filter(_is_name, rows[0])))
        raise UnreadableError(f"lapses has '{text[:40]}', which is no rate and has none below it. For none, give 0.")
    return found or {OTHER: ()}


def _is_name(cell: Any) -> bool:
    return isinstance(cell, str) and any(letter.isalpha() for letter in cell.lower().replace("e-", ""))


def _rates(rates: Any, name: Any, decimal: str | None = None) -> tuple[float, ...]:
    where = "lapses" if name == OTHER else f"lapses of {cell_text(name)[:40]}"
    given = np.asarray(rates.split("|") if isinstance(rates, str) else rates, dtype=object)
    if given.squeeze().ndim > 1:
        raise UnreadableError(f"{where} must be one list of rates. Give several under their tariffs' names.")
    cells = list(given.ravel())
    while cells and not cell_text(cells[-1]):
        cells.pop()
    if not all(map(cell_text, cells)):
        raise UnreadableError(f"{where} has a gap. Fill it, with 0 if that is meant.")
    return tuple(FRACTION.read(cell, f"{where} (year {year})", decimal) for year, cell in enumerate(cells, 1))
