"""What the buttons' `Host` does inside Calc. Arguments and results are as they go over the wire."""

from __future__ import annotations

import os
from typing import Any

import uno

from . import values
from .calculator import epoch
from .dialogs import dialogs_for
from .documents import array_around, excel_parser, local_path, properties, quietly, service
from .expressions import active_cell, evaluate, read_used
from .saving import save_copy
from .settings import NAMES

_BOLD = 150.0


class Workbook:
    def __init__(self, context: Any, document: Any) -> None:
        self._context, self._document = context, document
        self._controller = document.getCurrentController()
        self._status = self._controller.getFrame().createStatusIndicator()
        dialogs = dialogs_for(context, document)
        self.tell, self.choose, self.choose_file = dialogs.tell, dialogs.choose, dialogs.choose_file
        self.choose_new_file = dialogs.choose_new_file

    def close(self) -> None:
        self._status.end()

    def progress(self, text: str) -> None:
        self._status.start(text, 0)

    def epoch(self) -> list[int]:
        return epoch(self._document)

    def workbook_path(self) -> str | None:
        return local_path(self._document.getURL())

    def named_range(self, name: str) -> list[list[Any]] | None:
        """A name of the active sheet comes before one of the workbook, as in a formula."""
        for scope in (self._controller.getActiveSheet(), self._document):
            if scope.NamedRanges.hasByName(name):
                self._bring_up_to_date()
                cells = scope.NamedRanges.getByName(name).getReferredCells()
                return read_used(cells) if cells else evaluate(self._document, name)
        return None

    def _bring_up_to_date(self) -> None:
        """Only where Calc does not do it by itself: calculating marks a workbook as changed."""
        if not self._document.isAutomaticCalculationEnabled():
            self._document.calculate()

    def active_formula(self) -> str:
        first = self._active_array().getCellByPosition(0, 0)
        if first.getType().value != "FORMULA":
            return ""
        return "=" + NAMES.bare(excel_parser(self._document).printFormula(first.getTokens(), first.getCellAddress()))

    def active_value(self) -> list[Any]:
        cell = active_cell(self._document)
        at, array = cell.getCellAddress(), self._active_array().getRangeAddress()
        return [values.read(cell), [at.Row - array.StartRow, at.Column - array.StartColumn]]

    def _active_array(self) -> Any:
        cell = active_cell(self._document)
        return array_around(cell.getSpreadsheet(), cell)

    def evaluate(self, expression: str) -> list[list[Any]]:
        return evaluate(self._document, NAMES.for_calc(expression))

    def sheet_names(self) -> list[str]:
        return list(self._document.Sheets.getElementNames())

    def add_sheet(self, name: str, rows: list[list[Any]]) -> None:
        if self._document.isReadonly() or self._document.isProtected():
            raise PermissionError("This workbook is read-only or protected, so no sheet can be added. Use another.")
        sheets = self._document.Sheets
        width = max(map(len, rows), default=0)
        with quietly(self._document):
            sheets.insertNewByName(name, sheets.getCount())
            sheet = sheets.getByName(name)
            if width:
                cells = sheet.getCellRangeByPosition(0, 0, width - 1, len(rows) - 1)
                values.write(cells, [row + [None] * (width - len(row)) for row in rows])
                sheet.getCellRangeByPosition(0, 0, width - 1, 0).CharWeight = _BOLD
                cells.Columns.OptimalWidth = True
        self._controller.setActiveSheet(sheet)

    def recalculate(self) -> None:
        self._document.calculateAll()

    def open_workbook(self, path: str) -> None:
        """Opened in this way, a template's macros for Excel are neither run nor asked about."""
        desktop = service(self._context, "frame.Desktop")
        if not desktop.loadComponentFromURL(uno.systemPathToFileUrl(path), "_default", 0, properties()):
            raise OSError(f"Calc cannot open {path}.")

    def save_copy(self, folder: str) -> str:
        stem, suffix = os.path.splitext(os.path.basename(self.workbook_path() or "workbook"))
        path = os.path.join(folder, stem + (".xlsm" if suffix.lower() == ".xlsm" else ".xlsx"))
        self._bring_up_to_date()
        save_copy(self._document, path)
        return path
