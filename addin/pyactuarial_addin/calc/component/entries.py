"""The places where a workbook holds formulas: cells, arrays and defined names."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Iterator
from itertools import chain, product
from typing import TYPE_CHECKING, Any

from . import SERVICE
from .documents import FORMULA_CELLS, array_around, unprotected

#: So many cells are read at once.
_FEW_CELLS = 256
if TYPE_CHECKING:
    #: The rows and the columns of a rectangle.
    _Area = tuple[range, range]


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
    seen: set[tuple[int, int]] = set()
    for at in sheet.queryContentCells(FORMULA_CELLS).getRangeAddresses():
        for row, column, formula in _formulas(sheet, _area(at)):
            if (row, column) not in seen:
                seen.add((row, column))
                yield InCells(sheet, number, row, column, formula)


def _formulas(sheet: Any, area: _Area) -> Iterator[tuple[int, int, str]]:
    """The row, column and text of the formulas that fill an area. An array has those of its first cell.

    Calc spells an array's formula anew for each of its cells, so a large area is halved until it is small or one array.
    """
    rows, columns = area
    if len(rows) * len(columns) <= _FEW_CELLS:
        yield from _each_formula(sheet, area)
        return
    first = sheet.getCellByPosition(columns[0], rows[0])
    formula = first.getFormula()
    if formula.startswith("{") and sheet.getCellByPosition(columns[-1], rows[-1]).getFormula() == formula:
        down, across = _area(array_around(sheet, first).getRangeAddress())
        if rows[-1] in down and columns[-1] in across:
            yield down[0], across[0], formula
            return
    is_tall = len(rows) >= len(columns)
    longer = rows if is_tall else columns
    for half in (longer[: len(longer) // 2], longer[len(longer) // 2 :]):
        yield from _formulas(sheet, (half, columns) if is_tall else (rows, half))


def _each_formula(sheet: Any, area: _Area) -> Iterator[tuple[int, int, str]]:
    rows, columns = area
    texts = sheet.getCellRangeByPosition(columns[0], rows[0], columns[-1], rows[-1]).getFormulaArray()
    arrays: dict[str, _Area] = {}
    for (row, column), formula in zip(product(rows, columns), chain.from_iterable(texts)):  # noqa: B905 (Python 3.8)
        if not formula.startswith("{"):
            yield row, column, formula
        elif not (formula in arrays and row in arrays[formula][0] and column in arrays[formula][1]):
            at = array_around(sheet, sheet.getCellByPosition(column, row)).getRangeAddress()
            arrays[formula] = _area(at)
            yield at.StartRow, at.StartColumn, formula


def _area(at: Any) -> _Area:
    return range(at.StartRow, at.EndRow + 1), range(at.StartColumn, at.EndColumn + 1)


def in_names(document: Any) -> list[Entry]:
    return [InName(name) for scope in (document, *document.Sheets) for name in scope.NamedRanges]


def _without_braces(written: str) -> str:
    return written[1:-1] if written.startswith("{") else written
