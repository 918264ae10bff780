"""One column of figures with its ages: what it says it holds, and its numbers age by age."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from pyactuarial.arrays import Floats
from pyactuarial.errors import CHECK, UnreadableError, warn_of
from pyactuarial.reading.cells import read_number
from pyactuarial.reading.decimals import decimal_mark
from pyactuarial.reading.headers import cell_text
from pyactuarial.reading.tables import labels
from pyactuarial.reading.tables.blocks import Block
from pyactuarial.reading.tables.grid import Grid
from pyactuarial.reading.units import as_fraction, has_own_unit, unit_in

#: What statistical offices and programs write for "no figure".
_NO_FIGURE = re.compile(r"[-–—.…:/x*]{1,3}|n\.?/?a\.?|nan|null|none", re.IGNORECASE)


@dataclass(frozen=True)
class Series:
    """A column of a block. `doubt` is a text beside it that suggests other figures than a mortality table's.

    `label` is its name among the choices. `sequels` carry on from its last age, as on a printed page.
    """

    grid: Grid
    block: Block
    column: int
    quantity: str
    doubt: str = ""
    label: str = ""
    sequels: tuple["Series", ...] = ()

    @property
    def header(self) -> tuple[str, ...]:
        return self.block.headers[self.column]

    @property
    def heading(self) -> str:
        """The lowest text of its header."""
        return self.header[-1] if self.header else ""

    @property
    def texts(self) -> tuple[str, ...]:
        """What tells it from other columns."""
        return (*self.block.group, *self.header)

    @property
    def wording(self) -> tuple[str, ...]:
        """All that is written about it, the nearest first."""
        return (*reversed(self.header), *self.block.notes, *reversed(self.block.titles))

    @property
    def name(self) -> str:
        where = self.grid.column_name(self.column)
        return f"{where} ('{self.heading[:40]}')" if self.header else where

    @cached_property
    def unit(self) -> str | None:
        """The unit that the header gives, or else a column of words or a title."""
        return next(filter(None, map(unit_in, self.wording)), None)

    @property
    def noted_unit(self) -> str | None:
        """A unit below the figures, or above them but not over this column."""
        return next(filter(None, map(unit_in, (*self.block.below, *self.block.above))), None)

    @cached_property
    def _places(self) -> list[tuple["Series", int]]:
        """For each age or term, in order, the column and the row that have it."""
        parts = (self, *self.sequels)
        return [(one, row) for one in parts for row in one.block.ages.in_order(one.grid, one.block.rows, one.column)]

    @cached_property
    def rows(self) -> list[int]:
        return [row for _, row in self._places]

    @cached_property
    def ages(self) -> Floats:
        return np.array([one.block.ages.ages[row] for one, row in self._places], float)

    @cached_property
    def cells(self) -> list[Any]:
        return [self.grid.rows[row][one.column] for one, row in self._places]

    def numbers(self, unit: str | None = None) -> Floats:
        """Each age's figure as a fraction if it is in `unit`, or NaN. A cell such as `1.3 ‰` has its own unit.

        Error cells are taken for padding after the figure that closes the table, and refused elsewhere.
        """
        decimal = decimal_mark(self.cells) or self.grid.decimals[self.column]
        if decimal is None and self.quantity == labels.L:  # survivors give the same q whichever 99.511 means
            decimal = "." if any("," in cell for cell in self.cells if isinstance(cell, str)) else ","
        found: list[float] = []
        ends, closed = (0 if self.quantity in (labels.L, labels.P, labels.SURVIVAL) else 1), False
        for row, cell in zip(self.rows, self.cells, strict=True):
            if cell is None or (isinstance(cell, str) and (_NO_FIGURE.fullmatch(cell) or (closed and cell[0] == "#"))):
                found.append(math.nan)
                continue
            try:
                figure = read_number(cell, self.name, decimal)
            except UnreadableError as error:
                raise self.grid.fault(row, str(error)) from None
            found.append(figure if has_own_unit(cell) else as_fraction(figure, unit))
            closed = closed or found[-1] == ends
        return np.array(found)

    def fault(self, place: int, cause: str) -> UnreadableError:
        shown, at = cell_text(self.cells[place])[:40] or "no figure", f"{self.block.ages.word} {self.ages[place]:g}"
        return self.grid.fault(self.rows[place], f"{self.name} has {shown} at {at}. {cause}")

    def refuse(self, wrong: np.ndarray, cause: str, start: int = 0) -> None:
        """Name the first figure from the place `start` that is `wrong`."""
        if wrong.any():
            raise self.fault(start + int(wrong.argmax()), cause)

    def unusable(self, cause: str) -> UnreadableError:
        return UnreadableError(f"{self.grid.name}: {self.name} {cause}")


def series_of(grid: Grid, block: Block) -> list[Series]:
    found = [Series(grid, block, column, *_meaning(block, texts)) for column, texts in block.headers.items()]
    big_l = labels.OTHER if any(series.quantity == labels.L for series in found) else labels.L
    return [replace(series, quantity=big_l) if series.quantity == labels.BIG_L else series for series in found]


def source_of(*parts: str, doubts: Iterable[str] = ()) -> str:
    """Where and how figures were read. Each doubt is added to that, and is a warning too."""
    source, doubts = ", ".join(filter(None, parts)), list(doubts)
    warn_of(f"{source}: {doubt}" for doubt in doubts)
    return f"{source}{CHECK}{' '.join(doubts)}" if doubts else source


def _meaning(block: Block, header: tuple[str, ...]) -> tuple[str, str]:
    """The quantity, and any doubt. The lowest text of a header that names one counts, or else a column of words."""
    doubt = ""
    for text in (*reversed(header), *block.notes):
        doubt = doubt or (text if labels.casts_doubt(text) else "")
        if kind := labels.quantity(text):
            return kind, doubt
    return labels.UNKNOWN, doubt or next(filter(labels.titles_other_quantity, block.above), "")
