"""The places where a workbook holds formulas: cells, arrays and defined names."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from itertools import product
from typing import Any

from . import SERVICE
from .documents import array_around, formula_blocks, unprotected


class Entry(ABC):
    """`formula` is as Calc's API spells it, and `sheet` the number of the sheet that it is read from."""

    sheet: int
    formula: str

    @property
    @abstractmethod
    def label(self) -> str:
        """Where the user finds it."""

    def reads(self, formula: str) -> bool:
        """Calc may give a function's name in capitals."""
        return self.formula.upper() == formula.upper()

    def enter(self, formula: str) -> bool:
        """Tells whether the formula has changed. A password keeps an array from it."""
        before, self.formula = self.formula, self._write(formula)
        return self.formula != before

    @abstractmethod
    def _write(self, formula: str) -> str:
        """Returns the formula that stands there afterwards."""


class InCells(Entry):
    def __init__(self, sheet: Any, number: int, row: int, column: int, written: str) -> None:
        self._sheet, self._place, self._is_array = sheet, (column, row), written.startswith("{")
        self.sheet, self.formula = number, _without_braces(written)

    @property
    def label(self) -> str:
        return self._sheet.getCellByPosition(*self._place).AbsoluteName.replace("$", "")

    def _write(self, formula: str) -> str:
        """After IFERROR, Calc may take an array for larger than it is. Its neighbours must not be overwritten."""
        cell = self._sheet.getCellByPosition(*self._place)
        if self._is_array:
            array = array_around(self._sheet, cell)
            if {text for row in array.getFormulaArray() for text in row} == {cell.getFormula()}:
                with unprotected(self._sheet):
                    array.setArrayFormula(formula)
        else:
            cell.setFormula(formula)
        return _without_braces(cell.getFormula())  # getArrayFormula would speak the user's language


class InName(Entry):
    def __init__(self, name: Any) -> None:
        self._name = name
        self.sheet, self.formula = name.getReferencePosition().Sheet, name.getContent()

    @property
    def label(self) -> str:
        return f"the name {self._name.getName()}"

    def _write(self, formula: str) -> str:
        self._name.setContent(formula)
        return self._name.getContent()


def entries(document: Any) -> list[Entry]:
    """Those that call one of our functions."""
    found = [*(entry for sheet in document.Sheets for entry in in_cells(sheet)), *in_names(document)]
    return [entry for entry in found if SERVICE.upper() in entry.formula.upper()]


def in_cells(sheet: Any) -> Iterator[Entry]:
    """An array counts once."""
    number = sheet.getRangeAddress().Sheet
    covered: dict[tuple[int, int], str] = {}
    for top, left, block in list(formula_blocks(sheet)):
        for row, formulas in enumerate(block.getFormulaArray(), top):
            for column, formula in enumerate(formulas, left):
                if covered.get((row, column)) == formula:
                    continue
                if formula.startswith("{"):
                    at = array_around(sheet, sheet.getCellByPosition(column, row)).getRangeAddress()
                    columns = range(at.StartColumn, at.EndColumn + 1)
                    covered.update(dict.fromkeys(product(range(at.StartRow, at.EndRow + 1), columns), formula))
                    yield InCells(sheet, number, at.StartRow, at.StartColumn, formula)
                else:
                    yield InCells(sheet, number, row, column, formula)


def in_names(document: Any) -> list[Entry]:
    return [InName(name) for scope in (document, *document.Sheets) for name in scope.NamedRanges]


def _without_braces(written: str) -> str:
    return written[1:-1] if written.startswith("{") else written
