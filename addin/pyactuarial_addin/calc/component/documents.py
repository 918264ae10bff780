"""Small steps on a Calc document, shared by the extension and the driver."""

from __future__ import annotations

import contextlib
import os
import re
from collections.abc import Iterator
from typing import Any

import uno
from com.sun.star.lang import IllegalArgumentException

FORMULA_CELLS = 16  # com.sun.star.sheet.CellFlags.FORMULA
FILTERS = {".xlsx": "Calc MS Excel 2007 XML", ".xlsm": "Calc MS Excel 2007 VBA XML", ".ods": "calc8"}


def properties(**values: Any) -> tuple:
    return tuple(uno.createUnoStruct("com.sun.star.beans.PropertyValue", Name=k, Value=v) for k, v in values.items())


def service(context: Any, name: str) -> Any:
    return context.ServiceManager.createInstanceWithContext(f"com.sun.star.{name}", context)


def range_at(sheet: Any, at: Any) -> Any:
    return sheet.getCellRangeByPosition(at.StartColumn, at.StartRow, at.EndColumn, at.EndRow)


def formula_blocks(sheet: Any) -> Iterator[tuple[int, int, Any]]:
    """Rectangles that together hold a sheet's formula cells, each after its first row and column."""
    for at in sheet.queryContentCells(FORMULA_CELLS).getRangeAddresses():
        yield at.StartRow, at.StartColumn, range_at(sheet, at)


def array_around(sheet: Any, cell: Any) -> Any:
    """The range of the array formula that a cell belongs to, or else the cell as a range."""
    cursor = sheet.createCursorByRange(cell)
    cursor.collapseToCurrentArray()
    return range_at(sheet, cursor.getRangeAddress())


def named_cells(document: Any, sheet: Any, name: str) -> Any:
    """The cells of a defined name as a formula on `sheet` sees it, or None unless it is a name for a fixed range."""
    for scope in (sheet, document):
        if scope.NamedRanges.hasByName(name):
            found = scope.NamedRanges.getByName(name)
            relative = re.search(r"[.:]\$?[A-Z]+\d|[.:][A-Z]+\$\d", found.getContent())
            return None if relative else found.getReferredCells()
    return None


def excel_parser(document: Any) -> Any:
    """Turns a formula in the syntax of an .xlsx file into tokens, and back."""
    parser = document.createInstance("com.sun.star.sheet.FormulaParser")
    mapper = document.createInstance("com.sun.star.sheet.FormulaOpCodeMapper")
    parser.CompileEnglish = True
    parser.FormulaConvention = uno.getConstantByName("com.sun.star.sheet.AddressConvention.XL_A1")
    language = uno.getConstantByName("com.sun.star.sheet.FormulaLanguage.OOXML")
    groups = uno.getConstantByName("com.sun.star.sheet.FormulaMapGroup.ALL_EXCEPT_SPECIAL")
    entries = uno.Any("[]com.sun.star.sheet.FormulaOpCodeMapEntry", mapper.getAvailableMappings(language, groups))
    uno.invoke(parser, "setPropertyValue", ("OpCodeMap", entries))
    return parser


def filter_for(path: str) -> str:
    return FILTERS[os.path.splitext(path)[1].lower()]


def local_path(url: str) -> str | None:
    return uno.fileUrlToSystemPath(url) if url.startswith("file:") else None


def is_spreadsheet(document: Any) -> bool:
    return hasattr(document, "supportsService") and document.supportsService("com.sun.star.sheet.SpreadsheetDocument")


def used_area(sheet: Any) -> Any:
    cursor = sheet.createCursor()
    cursor.gotoEndOfUsedArea(False)
    return cursor.getRangeAddress()


@contextlib.contextmanager
def quietly(document: Any) -> Iterator[None]:
    """Change cells without calculation or painting, and put both back whatever happens."""
    with contextlib.ExitStack() as restore:
        restore.callback(document.enableAutomaticCalculation, document.isAutomaticCalculationEnabled())
        document.enableAutomaticCalculation(False)
        document.lockControllers()
        restore.callback(document.unlockControllers)
        yield


@contextlib.contextmanager
def unmodified(document: Any) -> Iterator[None]:
    """Make changes that are no reason to save. Read-only is no bar."""
    with contextlib.ExitStack() as restore:
        if document.isSetModifiedEnabled():
            document.disableSetModified()
            restore.callback(document.enableSetModified)
        restore.callback(setattr, document, "IsChangeReadOnlyEnabled", document.IsChangeReadOnlyEnabled)
        document.IsChangeReadOnlyEnabled = True
        yield


@contextlib.contextmanager
def without_trace(document: Any) -> Iterator[None]:
    """Make changes that are not the user's: they are no undo step, and no reason to save."""
    undo = document.getUndoManager()
    with unmodified(document):
        undo.lock()
        try:
            yield
        finally:
            undo.unlock()


@contextlib.contextmanager
def undo_step(document: Any, title: str) -> Iterator[None]:
    """Make changes that are undone together."""
    undo = document.getUndoManager()
    undo.enterUndoContext(title)
    try:
        yield
    finally:
        undo.leaveUndoContext()


@contextlib.contextmanager
def unprotected(sheet: Any) -> Iterator[bool]:
    """Lift a protection that has no password, and put it back with its options. Tells if the sheet can be changed."""
    protected = sheet.isProtected()
    if protected:
        with contextlib.suppress(IllegalArgumentException):
            sheet.unprotect("")
    lifted = protected and not sheet.isProtected()
    try:
        yield lifted or not protected
    finally:
        if lifted:
            sheet.protect("")
