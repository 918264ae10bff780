"""A range of policies and its mapping, as the reader of extracts takes them."""

from pathlib import Path
from typing import TYPE_CHECKING, Any

from pyactuarial_addin.worksheet import cells
from pyactuarial_addin.worksheet.cells import Grid

if TYPE_CHECKING:
    from pyactuarial.reading.extracts.hints import Hints

#: What stands for the warnings where there are none.
NO_WARNINGS = "none"


def plain_rows(grid: Grid) -> list[list[Any]]:
    """None for a blank, and an error as its text."""
    return [[_plain(cell) for cell in row] for row in grid]


def hints_of(columns: Grid | Path | None, date_order: str | None) -> "Hints":
    from pyactuarial.reading.extracts.mappings import as_hints

    if not isinstance(columns, Path):
        cells.refuse_errors(columns or [], "columns")
    return as_hints(columns, None, None, date_order, cells.epoch.get())


def _plain(cell: cells.Cell) -> Any:
    if isinstance(cell, cells.CellError):
        return cell.code
    return None if cells.is_blank(cell) else cell
