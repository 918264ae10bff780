"""The cells in which a table is sought, and how a message names one of them."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

from pyactuarial.errors import UnreadableError
from pyactuarial.reading.files import Sheet
from pyactuarial.reading.headers import cell_text, column_letter
from pyactuarial.reading.tables.labels import is_figure

_FLAG = re.compile(r"(?<=[\d:]) [a-z]{1,3}$")


@dataclass(frozen=True)
class Grid(Sheet):
    """A `turned` grid has the sheet's columns as its rows. A range, unlike a file, does not tell its cells' formats.

    `tab` is the name of its sheet, which counts as a note on the figures.
    """

    tab: str = ""
    is_range: bool = False
    turned: bool = False

    @cached_property
    def figures(self) -> list[bytes]:
        """For each cell, whether it is a number."""
        return [bytes(map(is_figure, row)) for row in self.rows]

    @property
    def width(self) -> int:
        return len(self.rows[0]) if self.rows else 0

    def turn(self) -> "Grid":
        return replace(self, rows=list(map(list, zip(*self.rows, strict=True))), turned=not self.turned)

    def unpacked(self) -> "Grid":
        """With a column for each key, if the first column packs them as Eurostat does: `A,PROBDEATH,M,Y60,DE`.

        Such a file flags its figures with letters, which are dropped.
        """
        keys = [row[0].split(",") if isinstance(row[0], str) else [] for row in self.rows] if self.width > 1 else []
        if len(set(map(len, keys))) != 1 or len(keys[0]) < 3:
            return self
        rows = [
            [*own, *(_FLAG.sub("", cell) if isinstance(cell, str) else cell for cell in row[1:])]
            for own, row in zip(keys, self.rows, strict=True)
        ]
        return replace(self, rows=[[None if cell == "" else cell for cell in row] for row in rows])

    def lines(self, start: int, end: int) -> list[str]:
        """The text of each of these rows that has any."""
        return [text for row in self.rows[max(start, 0) : end] if (text := " ".join(map(cell_text, row)).strip())]

    def row_name(self, row: int) -> str:
        return f"column {column_letter(row)}" if self.turned else f"row {row + 1}"

    def column_name(self, column: int) -> str:
        return f"row {column + 1}" if self.turned else f"column {column_letter(column)}"

    def fault(self, row: int, cause: str) -> UnreadableError:
        return UnreadableError(f"{self.name}, {self.row_name(row)}: {cause}")
