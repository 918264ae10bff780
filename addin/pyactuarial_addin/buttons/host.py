"""What a button needs from a spreadsheet program. Hosts only fetch inputs and show results."""

import datetime as dt
from collections.abc import Sequence
from pathlib import Path
from typing import Protocol

from pyactuarial_addin.buttons.findings import Finding
from pyactuarial_addin.worksheet.cells import Grid


class Host(Protocol):
    """The active workbook and its user. No method changes a cell that exists already.

    Ranges come as lists of rows of numbers, text, None and `CellError`, cut to the sheet's used part.
    """

    is_excel: bool

    def findings(self) -> list[Finding]:
        """What a check of the installation in this program finds."""

    def epoch(self) -> dt.date:
        """The day that the workbook counts its dates from."""

    def workbook_path(self) -> Path | None:
        """Where the workbook is saved, if it is, and on a local disk."""

    def named_range(self, name: str) -> Grid | None:
        """The values of a defined name, or None if the workbook has no such name."""

    def active_formula(self) -> str:
        """The selected cell's formula as an .xlsx file holds it: English, commas, bare `PA_` names. Else empty."""

    def active_value(self) -> tuple[Grid, tuple[int, int]]:
        """The selected cell's value as one row of one cell, and its (row, column) within its array formula."""

    def evaluate(self, expression: str) -> Grid:
        """The value of a part of `active_formula`, on the selected cell's sheet."""

    def choose(self, question: str, options: Sequence[str]) -> int | None:
        """The index of the user's choice, or None if they cancel."""

    def choose_file(self, title: str, suffixes: Sequence[str]) -> Path | None:
        """A file to read, or None if the user cancels."""

    def choose_new_file(self, title: str, suggestion: Path) -> Path | None:
        """Where to save, with the suggestion's suffix, or None if the user cancels."""

    def progress(self, text: str) -> None:
        """Show what is going on in the status bar, until the button ends."""

    def tell(self, text: str) -> None:
        """Show a message."""

    def add_sheet(self, name: str, rows: Grid) -> None:
        """Show rows on a new sheet, numbering the name if it is taken. Text stays text, and row 1 is bold."""

    def recalculate(self) -> None:
        """Calculate every formula again, after a change that no cell knows of, such as one in the library."""

    def open_workbook(self, path: Path) -> None:
        """Open a workbook with its `PA_` formulas live."""

    def save_copy(self, folder: Path) -> Path:
        """Write the workbook as it is now, calculated, into `folder` as .xlsx or .xlsm. It stays open as it was."""
