"""The buttons' `Host`, over the xlwings objects of the Excel that called.

Cells go through `.api` and `Value2`, because xlwings' converters would turn errors into blanks and text that
begins with = into formulas.
"""

import datetime as dt
import re
import textwrap
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pyactuarial.errors import OutOfRangeError, UnreadableError
from pyactuarial.reading.atomic import MAX_PATH
from pyactuarial_addin.buttons.findings import Finding
from pyactuarial_addin.excel import checks
from pyactuarial_addin.excel.values import epoch_of, from_excel
from pyactuarial_addin.worksheet.cells import Cell, CellError, Grid
from pyactuarial_addin.xlsx import ADDIN_FILE
from pyactuarial_addin.xlsx.text import free_sheet_name, label

if TYPE_CHECKING:
    import xlwings as xw

_TITLE = "pyactuarial"
_SUFFIX_OF_FORMAT = {51: ".xlsx", 52: ".xlsm"}
_MAX_EXPRESSION = 255  # of Worksheet.Evaluate
_MAX_TEXT_IN_BLOCK = 8_203  # a longer text fails a write to several cells
_OPTIONS_PER_PAGE = 12  # an InputBox shows about 1,000 characters
_FILE = re.escape(ADDIN_FILE)
_TEXT_OR_PREFIX = re.compile(rf"""("[^"]*")|@?(?:'(?:[^']|'')*{_FILE}'!|{_FILE}!)?(?=PA_\w+\()""", re.IGNORECASE)


class ExcelHost:
    """The workbook that was active when the button was pressed. bas/paButtons.bas restores Excel's state."""

    is_excel = True

    def __init__(self, app: "xw.App") -> None:
        self._app = app
        self._active = app.books.active if app.api.ActiveWorkbook is not None else None

    @property
    def _book(self) -> "xw.Book":
        if self._active is None:
            raise UnreadableError("No workbook is open for editing. Open one, or click Enable Editing.")
        return self._active

    @property
    def _cell(self) -> Any:
        cell = self._app.api.ActiveCell
        if cell is None:
            raise UnreadableError("No cell is selected. Select one on a worksheet.")
        return cell

    def findings(self) -> list[Finding]:
        return checks.findings()

    def epoch(self) -> dt.date:
        return epoch_of(self._active is not None and self._active.api.Date1904)

    def workbook_path(self) -> Path | None:
        if self._active is None or not self._active.api.Path or "://" in self._active.api.FullName:
            return None
        return Path(self._active.api.FullName)

    def named_range(self, name: str) -> Grid | None:
        if self._active is None:
            return None
        sheet = self._active.api.ActiveSheet
        visible = {one.Name.casefold() for one in self._active.api.Names}  # a sheet's own names read Sheet!name
        visible |= {one.Name.rpartition("!")[2].casefold() for one in getattr(sheet, "Names", ())}
        return self._evaluate(sheet, name) if name.casefold() in visible else None

    def active_formula(self) -> str:
        cell = _first_of_array(self._cell)
        if not cell.HasFormula:
            return ""
        return _TEXT_OR_PREFIX.sub(lambda found: found[1] or "", self._run("PyactuarialFormula", cell))

    def active_value(self) -> tuple[Grid, tuple[int, int]]:
        cell = self._cell
        first = _first_of_array(cell)
        return _grid(cell.Value2), (cell.Row - first.Row, cell.Column - first.Column)

    def evaluate(self, expression: str) -> Grid:
        if len(expression) > _MAX_EXPRESSION:
            raise OutOfRangeError(
                f"Excel evaluates at most {_MAX_EXPRESSION} characters for a macro. Move part of the formula to a cell."
            )
        return self._evaluate(self._cell.Worksheet, expression)

    def _evaluate(self, sheet: Any, expression: str) -> Grid:
        return _grid(self._run("PyactuarialEvaluate", sheet, expression)[0])

    def _run(self, macro: str, *arguments: Any) -> Any:
        return self._app.api.Run(f"{ADDIN_FILE}!{macro}", *arguments)

    def choose(self, question: str, options: Sequence[str]) -> int | None:
        question = textwrap.shorten(question, 200)
        width = (900 - len(question)) // min(max(len(options), 1), _OPTIONS_PER_PAGE) - 5
        lines = [f"{number}  {option[:width]}" for number, option in enumerate(options, 1)]
        pages = [lines[start : start + _OPTIONS_PER_PAGE] for start in range(0, len(lines), _OPTIONS_PER_PAGE)] or [[]]
        advice = f"Type a number from 1 to {len(options)}" + (", or + to see more." if len(pages) > 1 else ".")
        page = 0
        while True:
            prompt = "\n".join([question, "", *pages[page], "", advice])
            answer = self._run("PyactuarialAsk", prompt).strip()
            if not answer:
                return None
            if answer.isdecimal() and 1 <= int(answer) <= len(options):
                return int(answer) - 1
            if answer == "+":
                page = (page + 1) % len(pages)

    def choose_file(self, title: str, suffixes: Sequence[str]) -> Path | None:
        chosen = self._app.api.GetOpenFilename(f"{_file_filter(suffixes)},All files (*.*),*.*", 1, title)
        return _local(chosen) if chosen else None

    def choose_new_file(self, title: str, suggestion: Path) -> Path | None:
        while chosen := self._app.api.GetSaveAsFilename(str(suggestion), _file_filter([suggestion.suffix]), 1, title):
            path = _local(chosen)
            if path.suffix.lower() != suggestion.suffix.lower():
                path = path.with_name(path.name.rstrip(".") + suggestion.suffix)
            # Excel's dialog does not ask this.
            if not path.exists() or self._app.alert(f"{path.name} exists. Replace it?", _TITLE, "yes_no") == "yes":
                return path
        return None

    def progress(self, text: str) -> None:
        self._app.status_bar = label(text)

    def tell(self, text: str) -> None:
        self._app.alert(text, _TITLE, mode="info")

    def add_sheet(self, name: str, rows: Grid) -> None:
        book = self._active or self._app.books.add()
        if book.api.ProtectStructure:
            raise UnreadableError("This workbook takes no new sheet. Choose Review > Protect Workbook to unlock it.")
        title = free_sheet_name(name, (sheet.Name for sheet in book.api.Sheets))
        with self._app.properties(screen_updating=False):
            sheets = book.api.Sheets
            sheets.Add(None, sheets(sheets.Count)).Name = title  # without its cache, pywin32 cannot name After
            sheet = book.sheets[title]
            width = max(map(len, rows), default=0)
            if width:
                block = sheet.range((1, 1), (len(rows), width))
                block.api.Value2 = [[*map(_entry, row), *[None] * (width - len(row))] for row in rows]
                block.rows[0].font.bold = True
                block.api.EntireColumn.AutoFit()

    def recalculate(self) -> None:
        self._app.api.CalculateFull()

    def open_workbook(self, path: Path) -> None:
        for book in self._app.books:
            if book.name.casefold() == path.name.casefold():
                raise UnreadableError(f"{path} is saved, but Excel has a workbook of that name open. Close that first.")
        if len(str(path)) > MAX_PATH:
            raise OutOfRangeError(f"{path} is saved, but Excel opens no path of over {MAX_PATH} characters. Move it.")
        self._app.api.Workbooks.Open(str(path))  # bas/paSharing.bas links its formulas

    def save_copy(self, folder: Path) -> Path:
        suffix = _SUFFIX_OF_FORMAT.get(self._book.api.FileFormat)
        if suffix is None:
            raise UnreadableError(f"Save {self._book.name} as .xlsx or .xlsm first.")
        path = folder / (Path(self._book.name).stem + suffix)
        self._app.calculate()
        self._book.api.SaveCopyAs(str(path))
        return path


def _first_of_array(cell: Any) -> Any:
    """The top left cell of the spill or array formula that a cell belongs to, or else the cell."""
    if getattr(cell, "HasSpill", False):
        return cell.SpillParent
    return cell.CurrentArray.Cells(1, 1) if cell.HasArray else cell


def _grid(value: Any) -> Grid:
    """What `Evaluate` or `Value2` gave, as rows. A reference is cut where its sheet's used part ends."""
    if hasattr(value, "Worksheet"):
        if value.Areas.Count > 1:
            raise UnreadableError(f"{value.Address} has several parts. Use one rectangular range.")
        sheet, used = value.Worksheet, value.Worksheet.UsedRange
        bottom = max(value.Row, min(value.Row + value.Rows.Count, used.Row + used.Rows.Count) - 1)
        right = max(value.Column, min(value.Column + value.Columns.Count, used.Column + used.Columns.Count) - 1)
        value = sheet.Range(sheet.Cells(value.Row, value.Column), sheet.Cells(bottom, right)).Value2
    cells = from_excel(value)
    return cells if isinstance(cells, list) else [[cells]]


def _entry(cell: Cell) -> Any:
    """Excel reads what it is given as if it were typed. The apostrophe, which it does not show, keeps text text."""
    if isinstance(cell, CellError):
        return cell.code
    if isinstance(cell, str):
        return f"'{cell}"[:_MAX_TEXT_IN_BLOCK] if cell else None
    return cell if cell is None or isinstance(cell, bool) else float(cell)


def _file_filter(suffixes: Sequence[str]) -> str:
    patterns = ";".join(f"*.{suffix.lstrip('*.')}" for suffix in suffixes)
    return f"Files ({patterns}),{patterns}"


def _local(chosen: str) -> Path:
    if "://" in chosen:
        raise UnreadableError(f"Excel gave the web address {chosen}. Choose a folder on this computer instead.")
    return Path(chosen)
