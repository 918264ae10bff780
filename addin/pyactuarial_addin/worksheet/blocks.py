"""Read ranges of policies for a function whose one result is about all of them together."""

from typing import Any

import numpy as np

from pyactuarial.arrays import Floats
from pyactuarial.errors import UnreadableError
from pyactuarial_addin.worksheet import cells
from pyactuarial_addin.worksheet.readers import REQUIRED, as_grid, read_cell

#: How each argument is read, and what a blank cell means.
_COLUMNS = {
    "age": (cells.number, REQUIRED),
    "term": (cells.years_or_life, np.inf),
    "duration": (cells.number, REQUIRED),
    "sum_insured": (cells.number, REQUIRED),
    "premium_term": (cells.years_or_life, np.nan),
    "premium": (cells.number, np.nan),
}


def read_block(
    age: Any, term: Any, duration: Any, sum_insured: Any, premium_term: Any, **more: Any
) -> dict[str, Floats]:
    """An array for each argument. A single cell holds for all policies, and wholly blank rows are passed over."""
    given = (age, term, duration, 1 if sum_insured is None else sum_insured, premium_term)
    grids = {name: as_grid(cell, name) for name, cell in (*zip(_COLUMNS, given, strict=False), *more.items())}
    columns = {name: cells.flat(grid) for name, grid in grids.items()}
    ranges = {name: column for name, column in columns.items() if len(column) > 1}
    if len({(len(grids[name]), len(grids[name][0])) for name in ranges}) > 1:
        raise UnreadableError(f"The ranges {', '.join(ranges)} differ in size. Give each a cell for every policy.")
    rows = zip(*ranges.values(), strict=True)
    filled = [place for place, row in enumerate(rows) if not all(map(cells.is_blank, row))]
    if ranges and not filled:
        raise UnreadableError(f"{next(iter(ranges))} holds no policy. Fill it in.")
    return {name: _read(name, column, filled if name in ranges else [0]) for name, column in columns.items()}


def _read(name: str, column: list[cells.Cell], places: list[int]) -> Floats:
    read, blank = _COLUMNS[name]
    values = cells.plain_numbers(column)[places]
    for at in np.flatnonzero(np.isnan(values)).tolist():
        label = f"{name} (cell {places[at] + 1})" if len(column) > 1 else name
        values[at] = read_cell(read, column[places[at]], label, blank)
    return values
