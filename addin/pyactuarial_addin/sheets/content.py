"""What goes into cells: values, formulas, columns of a table, and rules for inputs."""

import datetime as dt
import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, TypeAlias

import numpy as np

from pyactuarial.errors import OutOfRangeError
from pyactuarial_addin.sheets.area import Area
from pyactuarial_addin.sheets.style import Role
from pyactuarial_addin.xlsx.limits import MAX_TEXT


@dataclass(frozen=True)
class Formula:
    """A formula as an .xlsx file holds it: English, with commas. A plain string is always text."""

    text: str


@dataclass(frozen=True)
class Array:
    """One formula that fills a whole range. In a table it also fills the next `columns - 1` columns.

    Excel lets it spill, unless it is `fixed` to its range as with Ctrl+Shift+Enter. In Calc it is always fixed.
    """

    text: str
    columns: int = 1
    fixed: bool = False


Value: TypeAlias = float | str | bool | dt.date | None
Content: TypeAlias = Value | Formula | Array

#: What formulas came to, by (sheet, row, column).
Cached: TypeAlias = Mapping[tuple[str, int, int], Value]

#: What an input accepts, as XlsxWriter's options for data validation.
Rule: TypeAlias = Mapping[str, Any]


@dataclass(frozen=True)
class Column:
    """A column of a table: a value or formula for each row, one `Formula` for all rows, or an `Array`.

    Formulas name columns by their `key`, which defaults to the header: `[age]` is the whole column, `[@age]` its cell
    in this row, `[^age]` the cell above and `[+age]` the cell below. Neighbours with one `group` share a top header.
    `roles` marks single rows.
    """

    header: str | Formula
    values: Iterable[Any] | Formula | Array = ()
    unit: str = "General"
    key: str = ""
    group: str = ""
    role: Role = "body"
    total: Content = None
    rule: Rule | None = None
    roles: Mapping[int, Role] = field(default_factory=dict)


def between(low: float, high: float, *, whole: bool = False) -> Rule:
    """Accept a number from `low` to `high`, or a blank."""
    message = f"Enter a {'whole ' if whole else ''}number from {low:,.10g} to {high:,.10g}."
    limits = {"criteria": "between", "minimum": low, "maximum": high}
    return {"validate": "integer" if whole else "decimal", "error_message": message} | limits


def one_of(choices: Sequence[str | float] | Area, *, strict: bool = True) -> Rule:
    """A drop-down, which takes other entries too unless it is `strict`. Long lists must stand in cells."""
    source = f"={choices}" if isinstance(choices, Area) else list(choices)
    return {"validate": "list", "source": source, "show_error": strict, "error_message": "Choose from the list."}


def plain(value: Any) -> Content:
    """A value from numpy or pandas as a cell holds it. What is missing is empty, and infinity is text."""
    if isinstance(value, np.datetime64):
        value = value.astype("datetime64[s]")
    if isinstance(value, np.generic):
        value = value.item()
    if value is None or isinstance(value, Formula | Array | int):
        return value
    if isinstance(value, float):
        return value if math.isfinite(value) else None if math.isnan(value) else "∞" if value > 0 else "-∞"
    if type(value).__name__ in ("NAType", "NaTType"):
        return None
    if isinstance(value, dt.date):
        day = dt.date(value.year, value.month, value.day)
        return day if day >= dt.date(1900, 3, 1) else day.isoformat()  # Excel has no earlier dates
    text = str(value).encode("utf-8", "replace").decode()  # a file's name can hold bytes that are no text
    if len(text) > MAX_TEXT:
        raise OutOfRangeError(f"The text '{text[:40]}...' is longer than the {MAX_TEXT:,} characters of a cell.")
    return text
