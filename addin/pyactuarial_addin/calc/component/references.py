"""What the references and names in a workbook's formulas stand for. No value is read, so nothing is calculated."""

from __future__ import annotations

import bisect
import re
from typing import Any

from .blanks import is_name
from .documents import named_cells
from .formulas import cell_position
from .syntax import TEXT

_ONE_CELL_AS_RANGE = re.compile(r"(?<![\w$])([\w$]+):\1(?![\w$])")


class References:
    """As a formula on `sheet` sees them. Calc is asked once for each column and each name."""

    def __init__(self, document: Any, sheet: Any) -> None:
        self._document, self._sheet = document, sheet
        self._edges: dict[tuple[str, str], list[int]] = {}
        self._named: dict[str, Any] = {}

    def is_blank(self, text: str) -> bool:
        """Whether the text is a reference to one blank cell, or a name for one."""
        if position := cell_position(text):
            sheet, column, row = position
            return bisect.bisect(self._edges_of(sheet, column), row) % 2 == 1
        cells = self._cells(text)
        return hasattr(cells, "getType") and cells.getType().value == "EMPTY"

    def meaning(self, name: str) -> str | None:
        """The formula of a name that is no fixed range."""
        for scope in (self._sheet, self._document):
            if scope.NamedRanges.hasByName(name):
                return None if self._cells(name) else scope.NamedRanges.getByName(name).getContent()
        return None

    def may_be_many(self, expression: str) -> bool:
        """Whether an expression holds a range or an array."""
        bare = _ONE_CELL_AS_RANGE.sub(r"\1", re.sub(TEXT, "", expression))
        names = filter(is_name, re.findall(r"[\w.]+(?![\w.(])", bare))
        return bool(re.search(r"[:{\[]", bare)) or any(map(self._names_many, names))

    def _names_many(self, name: str) -> bool:
        cells = self._cells(name)
        return not hasattr(cells, "getType") if cells else bool(self.meaning(name))

    def _cells(self, name: str) -> Any:
        if name not in self._named:
            self._named[name] = named_cells(self._document, self._sheet, name) if is_name(name) else None
        return self._named[name]

    def _edges_of(self, sheet_name: str, column: str) -> list[int]:
        """The rows at which a column turns blank, and filled again, in turn."""
        if (sheet_name, column) not in self._edges:
            sheets = self._document.Sheets
            sheet = sheets.getByName(sheet_name) if sheets.hasByName(sheet_name) else self._sheet
            gaps = sheet.Columns.getByName(column).queryEmptyCells().getRangeAddresses()
            self._edges[sheet_name, column] = sorted(edge for at in gaps for edge in (at.StartRow, at.EndRow + 1))
        return self._edges[sheet_name, column]
