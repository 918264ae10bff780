"""The far end of the driver in `calc.office`: it does over UNO what it is asked on standard input."""

from __future__ import annotations

import contextlib
import time
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from typing import Any

import uno
import unohelper
from com.sun.star.accessibility.AccessibleRole import MENU, TABLE, TOOL_BAR
from com.sun.star.awt import XCallback
from com.sun.star.connection import NoConnectException
from com.sun.star.lang import DisposedException
from com.sun.star.task import XInteractionHandler
from com.sun.star.ucb import XCommandEnvironment

from . import SETTLE, button_url, values
from .dialogs import TITLE
from .documents import excel_parser, filter_for, formula_blocks, local_path, properties, range_at, service
from .formulas import sheet_name
from .wire import Line


class _Consent(unohelper.Base, XCommandEnvironment, XInteractionHandler):
    """Says yes when the extension manager asks whether to install."""

    def getInteractionHandler(self) -> _Consent:
        return self

    def getProgressHandler(self) -> None:
        return None

    def handle(self, request: Any) -> None:
        approval = uno.getTypeByName("com.sun.star.task.XInteractionApprove")
        for answer in request.getContinuations():
            if answer.queryInterface(approval):
                answer.select()


class _InMainThread(unohelper.Base, XCallback):
    """What a callback asks of Calc is done by the thread that called back."""

    def __init__(self, step: Callable[[], object]) -> None:
        self._step = step
        self.done: Future = Future()

    def notify(self, data: Any) -> None:
        try:
            self.done.set_result(self._step())
        except Exception as error:
            self.done.set_exception(error)


class Bridge:
    """Documents are known by their number."""

    def __init__(self) -> None:
        self._documents: list[Any] = []

    def connect(self, pipe: str) -> bool:
        resolver = service(uno.getComponentContext(), "bridge.UnoUrlResolver")
        try:
            self._context = resolver.resolve(f"uno:pipe,name={pipe};urp;StarOffice.ComponentContext")
            self._desktop = service(self._context, "frame.Desktop")
        except (NoConnectException, DisposedException):
            time.sleep(0.1)
            return False
        return True

    def add_extension(self, path: str) -> None:
        manager = self._context.getValueByName("/singletons/com.sun.star.deployment.ExtensionManager")
        manager.addExtension(uno.systemPathToFileUrl(path), (), "user", manager.createAbortChannel(), _Consent())

    def terminate(self) -> None:
        with contextlib.suppress(DisposedException):
            for document in list(self._desktop.getComponents()):
                document.close(True)
            self._desktop.terminate()

    def open(self, path: str | None, read_only: bool) -> int:
        url = uno.systemPathToFileUrl(path) if path else "private:factory/scalc"
        options = properties(ReadOnly=True) if read_only else ()
        document = self._as_the_user(lambda: self._desktop.loadComponentFromURL(url, "_blank", 0, options))
        if document is None:
            raise OSError(f"Calc cannot open {path}.")
        if not path:
            document.Sheets.getByIndex(0).Name = "Sheet1"  # in any language
        self._documents.append(document)
        return len(self._documents) - 1

    def documents(self) -> list[int]:
        current = list(self._desktop.getComponents())
        self._documents += [document for document in current if document not in self._documents]
        return sorted(map(self._documents.index, current))

    def wizard(self) -> dict[str, list]:
        entries = service(self._context, "sheet.FunctionDescriptions")
        functions = ({item.Name: item.Value for item in entries.getByIndex(n)} for n in range(entries.getCount()))
        return {
            found["Name"]: [
                found["Description"],
                [[each.Name, each.Description, each.IsOptional] for each in found["Arguments"] or ()],
            ]
            for found in functions
            if found["Name"].startswith("PA_")
        }

    def on_document(self, number: int, method: str, *arguments: Any) -> Any:
        document = Document(self._context, self._documents[number])
        return self._as_the_user(lambda: getattr(document, method)(*arguments))

    def _as_the_user(self, step: Callable[[], Any]) -> Any:
        """In Calc's main thread. From another, Calc and its Python could each wait for the other's lock."""
        callback = _InMainThread(step)
        service(self._context, "awt.AsyncCallback").addCallback(callback, None)
        return callback.done.result()


class Document:
    def __init__(self, context: Any, model: Any) -> None:
        self._context, self._model = context, model

    def _cells(self, reference: str) -> Any:
        if self._model.NamedRanges.hasByName(reference):
            return self._model.NamedRanges.getByName(reference).getReferredCells()
        name, _, address = reference.rpartition("!")
        name = sheet_name(name)
        if not self._model.Sheets.hasByName(name):
            raise LookupError(f"{reference} is neither a defined name nor a reference such as Sheet1!A1.")
        return self._model.Sheets.getByName(name).getCellRangeByName(address)

    def recalculate(self) -> None:
        self._model.calculateAll()
        self._settle()

    def _settle(self) -> None:
        """Have the extension, if there is one, mend now what it would mend once Calc is idle."""
        self.dispatch(button_url(SETTLE))

    def get(self, reference: str, settled: bool = True) -> list[list[Any]]:
        if settled:
            values.read(self._cells(reference))  # Calc calculates a cell when it is read
            self._settle()
        return values.read(self._cells(reference))

    def set(self, reference: str, rows: list[list[Any]]) -> None:
        cells = self._cells(reference)
        at = cells.getRangeAddress()
        at.EndColumn, at.EndRow = at.StartColumn + len(rows[0]) - 1, at.StartRow + len(rows) - 1
        values.write(range_at(cells.getSpreadsheet(), at), rows)

    def set_formula(self, reference: str, formula: str, array: bool) -> None:
        cells = self._cells(reference)
        first = cells.getCellByPosition(0, 0)
        tokens = excel_parser(self._model).parseFormula(formula, first.getCellAddress())
        if array:
            range_at(cells.getSpreadsheet(), cells.getRangeAddress()).setArrayTokens(tokens)
            return
        first.setTokens(tokens)
        for direction, count in (("TO_BOTTOM", cells.Rows.Count), ("TO_RIGHT", cells.Columns.Count)):
            if count > 1:
                cells.fillAuto(uno.Enum("com.sun.star.sheet.FillDirection", direction), 1)

    def seek_goal(self, result: str, variable: str, goal: float) -> float:
        cells = (self._cells(reference).getCellByPosition(0, 0).CellAddress for reference in (result, variable))
        return float(self._model.seekGoal(*cells, repr(goal)).Result)

    def formula(self, reference: str) -> str:
        return self._cells(reference).getCellByPosition(0, 0).FormulaLocal

    def formula_values(self) -> list[list[Any]]:
        self._settle()
        return [
            [sheet.Name, row, column, "" if value is None else value]
            for sheet in self._model.Sheets
            for top, left, block in formula_blocks(sheet)
            for row, cells in enumerate(values.read(block), top)
            for column, value in enumerate(cells, left)
        ]

    def export_pdf(self, path: str) -> None:
        self._model.storeToURL(uno.systemPathToFileUrl(path), properties(FilterName="calc_pdf_Export"))

    def save_as(self, path: str) -> None:
        self._model.storeAsURL(uno.systemPathToFileUrl(path), properties(FilterName=filter_for(path)))

    def save(self) -> None:
        self._model.store()

    def select(self, reference: str) -> None:
        self._model.getCurrentController().select(self._cells(reference))

    def dispatch(self, url: str) -> None:
        frame = self._model.getCurrentController().getFrame()
        service(self._context, "frame.Desktop").setActiveFrame(frame)
        service(self._context, "frame.DispatchHelper").executeDispatch(frame, url, "_self", 0, ())

    def click(self, label: str) -> None:
        controller = self._model.getCurrentController()
        service(self._context, "frame.Desktop").setActiveFrame(controller.getFrame())
        for sheet, button in self._buttons():
            if button.Label == label:
                controller.setActiveSheet(sheet)
                controller.getControl(button).getAccessibleContext().doAccessibleAction(0)
                return
        raise LookupError(f"The workbook has no button {label}.")

    def _buttons(self) -> list[tuple[Any, Any]]:
        controls = ((sheet, each) for sheet in self._model.Sheets for form in sheet.DrawPage.Forms for each in form)
        return [(sheet, control) for sheet, control in controls if hasattr(control, "TargetURL")]

    def enter(self, reference: str, text: str) -> None:
        self._cells(reference).getCellByPosition(0, 0).FormulaLocal = text

    def state(self) -> dict[str, Any]:
        sheets = list(self._model.Sheets)
        return {
            "path": local_path(self._model.getURL()),
            "sheets": [sheet.Name for sheet in sheets],
            "protected": [sheet.Name for sheet in sheets if sheet.isProtected()],
            "buttons": [[button.Label, button.TargetURL] for _, button in self._buttons()],
            "modified": self._model.isModified(),
            "automatic": self._model.isAutomaticCalculationEnabled(),
            "locked": self._model.hasControllersLocked() or self._model.getUndoManager().isLocked(),
        }

    def window_texts(self) -> list[str]:
        service(self._context, "awt.Toolkit").processEventsToIdle()
        return list(_texts(self._model.getCurrentController().getFrame().getContainerWindow()))

    def close(self) -> None:
        self._model.close(True)


def _texts(widget: Any) -> Iterator[str]:
    """What a screen reader finds, but for the cells, the toolbars and Calc's own menus."""
    context = widget.getAccessibleContext()
    role, name = context.getAccessibleRole(), context.getAccessibleName()
    if role in (TABLE, TOOL_BAR) or (role == MENU and name != TITLE):
        return
    if name:
        yield name
    for place in range(context.getAccessibleChildCount()):
        if child := context.getAccessibleChild(place):
            yield from _texts(child)


def main() -> None:
    line, bridge = Line.to_parent(), Bridge()
    with contextlib.suppress(EOFError):
        while True:
            method, *arguments = line.receive()
            try:
                line.send(["done", getattr(bridge, method)(*arguments)])
            except Exception as error:
                line.send(["failed", f"{type(error).__name__}: {error}"])


if __name__ == "__main__":
    main()
