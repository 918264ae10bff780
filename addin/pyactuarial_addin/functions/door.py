"""The one door through which every host calls a worksheet function."""

import datetime as dt
import logging
from typing import Any

import numpy as np

from pyactuarial.dates import EPOCH_1900
from pyactuarial.errors import ActuarialError, UnreadableError, unknown_name
from pyactuarial_addin.functions import all_functions
from pyactuarial_addin.worksheet import cells as cell_values
from pyactuarial_addin.worksheet.cells import CellError, Grid, Result
from pyactuarial_addin.worksheet.declaration import Function
from pyactuarial_addin.worksheet.ranges import evaluate_range
from pyactuarial_addin.worksheet.readers import RANGES, as_grid, is_one_value, read_value
from pyactuarial_addin.worksheet.results import to_cell, to_rows

#: How the message of an error begins that is a fault of ours, not of the input.
INTERNAL_FAULT = "pyactuarial failed unexpectedly"


def call(name: str, *cells: Any, epoch: dt.date = EPOCH_1900) -> Result:
    """Call a worksheet function with numbers, text, None (blank or omitted), errors and lists of rows.

    Returns a number, text, a list of rows or a `CellError`, and never raises. `epoch` is the day that the
    calling workbook counts its dates from.
    """
    token = cell_values.epoch.set(epoch)
    try:
        with np.errstate(all="ignore"):  # a result that is not finite becomes an error in its own cell
            return _evaluate(_find(name), cells)
    except ActuarialError as error:
        return CellError.of(error)
    except Exception as error:
        logging.getLogger(__name__).debug("%s failed", name, exc_info=True)
        return CellError("#VALUE!", f"{INTERNAL_FAULT} in {name} ({type(error).__name__}: {error}). Please report it.")
    finally:
        cell_values.epoch.reset(token)


def _find(name: str) -> Function:
    functions = all_functions()
    function = functions.get(name.upper())
    if function is None:
        raise unknown_name("function", name, functions, "The function reference lists them all.")
    return function


def _evaluate(function: Function, cells: tuple[Any, ...]) -> Result:
    if len(cells) > len(function.arguments):
        raise UnreadableError(f"There are too many arguments for {function.signature}.")
    fixed: dict[str, Any] = {}
    ranges: dict[str, Grid] = {}
    for place, argument in enumerate(function.arguments):
        cell = cells[place] if place < len(cells) else None
        reader, name = argument.reader, argument.name
        if reader.raw or (cell is None and argument.optional):
            fixed[name] = cell if reader.raw else argument.blank
            continue
        if not function.spills and isinstance(cell, RANGES):
            cell = as_grid(cell, name)
            if not is_one_value(reader, cell):
                ranges[name] = cell
                continue
        fixed[name] = read_value(reader, cell, name, argument.blank)
    if ranges:
        return evaluate_range(function, fixed, ranges)
    result = function.body(**fixed)
    return to_rows(result) if function.spills and not isinstance(result, float) else to_cell(result)
