"""What the user says about an extract, in options or in a saved mapping."""

import datetime as dt
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from pyactuarial.dates import EPOCH_1900
from pyactuarial.errors import UnreadableError
from pyactuarial.parsing import parse_option
from pyactuarial.reading.date_columns import DATE_ORDERS
from pyactuarial.reading.extracts.columns import COLUMNS, HEADERS
from pyactuarial.reading.headers import cell_text
from pyactuarial.reading.records import meaning

#: The columns whose codes can be mapped. Those of `status` serve `exit_cause` too, and so for the two frequencies.
CODED = ("status", "product", "tariff", "sex", "frequency")


@dataclass(frozen=True)
class Hints:
    """`columns` gives a column's header by hand. None leaves it out, and then the key may be a header too.

    `codes` has, for any of `CODED`, the meaning of each `code_key`. The headers `ignored` need not be in the file.
    """

    columns: Mapping[str, str | None] | None = None
    decimal: str | None = None
    date_order: str | None = None
    epoch: dt.date = EPOCH_1900
    codes: Mapping[str, Mapping[str, str]] = field(default_factory=dict)
    ignored: tuple[str, ...] = ()

    def __post_init__(self) -> None:
        if self.decimal not in (None, ".", ","):
            raise UnreadableError(f"decimal is '{self.decimal}'. Give the decimal mark: a point or a comma.")
        if self.date_order is not None:
            object.__setattr__(self, "date_order", parse_option(self.date_order, "date_order", DATE_ORDERS))

    @property
    def mapped(self) -> dict[str, str]:
        return {column_name(name): header for name, header in (self.columns or {}).items() if header}

    @property
    def left_out(self) -> list[str]:
        return [name for name, header in (self.columns or {}).items() if not header]


def column_name(name: str) -> str:
    """A column may be called by any of its headers, as `age` by `entry_age`."""
    return meaning(name, HEADERS) or name


def coded_as(name: str) -> str:
    """The key in `codes` for a column."""
    return COLUMNS[name].kind if name in COLUMNS and COLUMNS[name].kind in CODED else name


def code_key(cell: Any) -> str:
    """Case does not count, and 1, 01 and 1.0 are one code, since saving a file turns one into another."""
    text = unicodedata.normalize("NFKC", cell_text(cell)).casefold()
    return match[1] if (match := re.fullmatch(r"0*(\d+)(?:[.,]0)?", text[:100])) else text
