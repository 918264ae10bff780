"""Make a workbook from Excel live: Calc does not find our functions by the names in an .xlsx file."""

from __future__ import annotations

import uuid
from typing import Any

import uno

from . import SERVICE, button_url
from .dialogs import set_bar
from .documents import (
    FORMULA_CELLS,
    array_around,
    excel_parser,
    local_path,
    quietly,
    unprotected,
    without_trace,
)
from .entries import in_cells, in_names
from .formulas import without_spill_references
from .package import linked_names
from .settings import BUTTONS, NAMES
from .suspects import with_tables_pooled

_ORIGIN = uno.createUnoStruct("com.sun.star.table.CellAddress")
_CALLED = r"\bpa_\w+\("
_SPILL = r"anchorarray\("


def uses_our_functions(document: Any) -> bool:
    """A quick look, so that other workbooks cost next to nothing. Text that looks like a call may deceive it."""
    contents = (name.formula.upper() for name in in_names(document))
    return any(_has_formula(sheet, _CALLED) for sheet in document.Sheets) or any(
        "PA_" in content or SERVICE.upper() in content for content in contents
    )


def make_live(document: Any) -> None:
    with without_trace(document):
        for sheet in document.Sheets:
            _bind_buttons(sheet)
        dropped = _dropped_names(document)
        if (dropped or uses_our_functions(document)) and _connect(document, dropped):
            document.calculateAll()  # no cell may keep a value that was only stored in the file


def warn_of_locked_arrays(document: Any) -> None:
    locked = _locked_sheets(document)
    warning = (
        f"A password keeps the PA_ array formulas on {', '.join(locked)} from being connected. "
        "Unprotect the sheet, then choose Check installation from the pyactuarial menu."
    )
    set_bar(document, "locked", warning if locked else None)


def _connect(document: Any, dropped: list[tuple[Any, str, str]]) -> bool:
    """Tells whether there was anything to connect.

    Any change to the defined names has Calc read formulas again, which would spoil one that still holds a link.
    """
    changed = bool(dropped)
    with quietly(document):
        for sheet in document.Sheets:
            if _has_formula(sheet, f"{_CALLED}|{_SPILL}"):
                with unprotected(sheet):
                    changed |= _enter_cells(document, sheet)
        if not _locked_sheets(document):
            _define_again(document, dropped)
            changed |= _enter_names(document, [name for _, name, _ in dropped])
            if changed:
                _compile_unknown_names(document)
    return changed


def _locked_sheets(document: Any) -> list[str]:
    return [sheet.Name for sheet in document.Sheets if sheet.isProtected() and _has_linked_call(sheet)]


def _has_formula(sheet: Any, pattern: str) -> bool:
    cells = sheet.queryContentCells(FORMULA_CELLS)
    if not cells.getCount():
        return False
    search = cells.createSearchDescriptor()
    search.SearchRegularExpression, search.SearchString = True, pattern
    return cells.findFirst(search) is not None


def _has_linked_call(sheet: Any) -> bool:
    return _has_formula(sheet, r"!pa_\w+\(") and any(NAMES.is_linked(entry.formula) for entry in in_cells(sheet))


def _dropped_names(document: Any) -> list[tuple[Any, str, str]]:
    """Calc leaves out a name that begins with a link into Excel's start folder. Gives scope, name and formula."""
    path = local_path(document.getURL())
    stored = linked_names(path, NAMES) if path else []
    dropped = []
    for sheet, name, formula in stored:
        scope = (document if sheet is None else document.Sheets.getByIndex(sheet)).NamedRanges
        if not scope.hasByName(name):
            dropped.append((scope, name, formula))
    return dropped


def _define_again(document: Any, dropped: list[tuple[Any, str, str]]) -> None:
    for scope, name, _ in dropped:  # all of them first, because one may use another
        scope.addNewByName(name, "0", _ORIGIN, 0)
    for scope, name, formula in dropped:
        scope.getByName(name).setTokens(excel_parser(document).parseFormula(NAMES.for_calc(formula), _ORIGIN))


def _live(formula: str, document: Any, own_sheet: Any) -> str:
    def spilled(name: str, cell: str) -> str:
        sheet = document.Sheets.getByName(name) if name else own_sheet
        return array_around(sheet, sheet.getCellRangeByName(cell)).AbsoluteName

    live = without_spill_references(NAMES.for_calc(formula), spilled)
    return formula if live == formula else with_tables_pooled(live)


def _enter_names(document: Any, new_names: list[str]) -> bool:
    changed = False
    for name in in_names(document):
        live = _live(name.formula, document, document.Sheets.getByIndex(name.sheet))
        if live != name.formula or any(new.lower() in live.lower() for new in new_names):
            name.enter(live)
            changed = True
    return changed


def _enter_cells(document: Any, sheet: Any) -> bool:
    changed = False
    for entry in in_cells(sheet):
        live = _live(entry.formula, document, sheet)
        if live != entry.formula:
            entry.enter(live)
            changed = True
    return changed


def _compile_unknown_names(document: Any) -> None:
    """A new defined name makes Calc read again each formula with an unknown word in it.

    That reaches the bare `PA_` names in array formulas under a password, which nobody may enter again.
    """
    name = f"pyactuarial_{uuid.uuid4().hex}"
    document.NamedRanges.addNewByName(name, "0", _ORIGIN, 0)
    document.NamedRanges.removeByName(name)


def _bind_buttons(sheet: Any) -> None:
    """A template's button calls a macro that needs Excel. It stays assigned, but a URL button does not run it."""
    for shape in sheet.DrawPage:
        control: Any = shape.getControl() if shape.ShapeType == "com.sun.star.drawing.ControlShape" else None
        if hasattr(control, "ButtonType") and getattr(control, "Label", "").strip() in BUTTONS:
            control.ButtonType = uno.Enum("com.sun.star.form.FormButtonType", "URL")
            control.TargetURL = button_url(BUTTONS[control.Label.strip()])
