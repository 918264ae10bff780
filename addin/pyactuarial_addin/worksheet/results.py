"""Turn what the core returns into cells."""

import datetime as dt
import gc
import math
from typing import Any

import numpy as np

from pyactuarial.errors import ActuarialError, OutOfRangeError
from pyactuarial_addin.worksheet.cells import Cell, CellError, epoch

MAX_CELLS = 5_000_000
NOT_FINITE = CellError("#NUM!", "The result is not a finite number. Check the size of the arguments.")


def check_size(rows: int, columns: int) -> None:
    if rows * columns > MAX_CELLS:
        raise OutOfRangeError(f"The result would be {rows:,} by {columns:,} cells. The limit is {MAX_CELLS:,} cells.")


def to_cell(value: Any) -> Cell:
    """One result. None is an empty cell, and a date is its serial number."""
    if isinstance(value, float):
        return float(value) + 0.0 if math.isfinite(value) else NOT_FINITE  # adding 0.0 turns -0.0 into 0.0
    if value is None:
        return ""
    if isinstance(value, str | CellError):
        return value
    if isinstance(value, ActuarialError):
        return CellError.of(value)
    if isinstance(value, dt.date):
        return float(value.toordinal() - epoch.get().toordinal())
    return to_cell(float(value))


def to_cells(values: np.ndarray) -> np.ndarray:
    """`to_cell` of each value of a flat array."""
    if values.dtype.kind != "f":
        return np.array([to_cell(value) for value in values.tolist()], dtype=object)
    cells = (values + 0.0).astype(object)
    cells[~np.isfinite(values)] = NOT_FINITE
    return cells


def listed(cells: np.ndarray) -> list[list[Cell]]:
    """The rows of an array as lists. So many new lists would set off search after search for garbage, in vain."""
    if not gc.isenabled():
        return cells.tolist()
    gc.disable()
    try:
        return cells.tolist()
    finally:
        gc.enable()


def to_rows(value: Any) -> list[list[Cell]]:
    """A table of results.

    A mortality table or a DataFrame gets a header row, and its missing values are empty cells. A dict is two
    columns of labels and values, and a flat array is one column.
    """
    if hasattr(value, "to_frame"):
        value = value.to_frame()
    if hasattr(value, "columns"):
        check_size(*value.shape)
        rows = [list(value.columns), *value.astype(object).where(value.notna(), None).to_numpy().tolist()]
    elif isinstance(value, dict):
        rows = [list(item) for item in value.items()]
    else:
        items = value.tolist() if isinstance(value, np.ndarray) else value
        items = items if isinstance(items, list | tuple) else [items]
        rows = [list(row) if isinstance(row, list | tuple) else [row] for row in items]
    return [[to_cell(cell) for cell in row] for row in rows] or [[""]]
