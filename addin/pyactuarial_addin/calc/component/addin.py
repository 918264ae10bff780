"""The UNO service: the worksheet functions, the target of the menu, and the job that hears of documents."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import unohelper
from com.sun.star.lang import XServiceInfo
from com.sun.star.task import XJob, XJobExecutor
from org.pyactuarial import XFunctions

from . import SERVICE, SETTLE, mending, settings, values
from .buttons import press
from .calculator import CALCULATOR, FAILED
from .dialogs import reporting
from .documents import is_spreadsheet, service
from .formulas import method_name
from .opening import make_live, warn_of_locked_arrays
from .saving import KEEP_NAMES, after_saving, watch_copies

_SERVICES = (SERVICE, "com.sun.star.sheet.AddIn")


class AddIn(unohelper.Base, XFunctions, XServiceInfo, XJob, XJobExecutor):
    def __init__(self, context: Any) -> None:
        self._context = context

    def lastResult(self) -> tuple:
        """PYACTUARIAL_RESULT, which `texts` explains."""
        return CALCULATOR.last_result

    def getImplementationName(self) -> str:
        return SERVICE

    def getSupportedServiceNames(self) -> tuple[str, ...]:
        return _SERVICES

    def supportsService(self, name: str) -> bool:
        return name in _SERVICES

    def trigger(self, key: str) -> None:
        """A menu entry or a button on a sheet."""
        document = service(self._context, "frame.Desktop").getCurrentComponent()
        if is_spreadsheet(document):
            with reporting(self._context, document, "run this command"):
                mending.settle(self._context, document)
                if key != SETTLE:
                    press(self._context, document, key)

    def execute(self, arguments: tuple) -> None:
        """An event of a document, as Jobs.xcu lists them."""
        event = {item.Name: item.Value for group in arguments if group.Name == "Environment" for item in group.Value}
        document, name = event.get("Model"), event.get("EventName")
        if not is_spreadsheet(document):
            return
        if name == "OnLoadFinished":
            with reporting(self._context, document, "connect this workbook's PA_ formulas"):
                make_live(document)
                mending.settle(self._context, document, opening=True)
        elif name == "OnViewCreated":
            with reporting(self._context, document, "prepare this window"):
                watch_copies(self._context, document)
                warn_of_locked_arrays(document)
                mending.mender(self._context, document).show()
        elif name == "OnUnload":
            mending.forget(document)
        else:
            with reporting(self._context, document, KEEP_NAMES):
                after_saving(document)


def _method(name: str) -> Callable[..., Any]:
    declared = settings.FUNCTIONS[name]

    def method(self: AddIn, document: Any, *given: Any) -> Any:
        cells = tuple(values.single(cell) if n in declared.required else cell for n, cell in enumerate(given))
        rows = CALCULATOR.call(name, document, cells)
        mending.note(self._context, document, name, cells, not declared.gives_text and values.has_text(rows))
        if not declared.gives_text:
            return rows
        if len(rows) > 1 or len(rows[0]) > 1:  # a Python method that may return a bare value cannot return an array
            rows = values.result(FAILED)
        return rows[0][0]

    return method


for _name in settings.FUNCTIONS:
    setattr(AddIn, method_name(_name), _method(_name))

g_ImplementationHelper = unohelper.ImplementationHelper()
g_ImplementationHelper.addImplementation(AddIn, SERVICE, _SERVICES)
