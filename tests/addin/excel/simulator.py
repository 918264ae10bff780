"""Run the built add-in's VBA in pyopenvba's model of Excel.

Stood in for: the dialogs, and the few members of Excel that the model lacks. The VBA itself runs as it was built, less
`Declare`, `Attribute` and `WithEvents`. What it asks of Windows goes to `in_process`, or to `tests.windows.bridge`.
"""

import dataclasses
import re
from pathlib import Path
from xml.etree import ElementTree

from pyopenvba import ExcelFile
from pyopenvba.apps.excel import ExcelApplication
from pyopenvba.apps.excel._model import Application, Range, Workbook, Workbooks
from pyopenvba.cfb import CFB
from pyopenvba.interpreter import EMPTY, MISSING, NOTHING, VBAArray, VBAErrorValue, VBAObject, member
from pyopenvba.interpreter._objects import MemberSpec
from pyopenvba.interpreter._values import error
from pyopenvba.vba import parse_vba_project

from pyactuarial_addin.xlsx.package import unpack
from pyactuarial_addin.xlsx.sheet_macros import macro_name, vba_project
from tests.addin.excel.com_model import Dispatch, to_python, to_vba

STAND_INS = """
Public Function StrPtr(ByVal text As String) As String
    StrPtr = text
End Function
Public Function LoadLibraryW(ByVal path As String) As Long
    LoadLibraryW = CreateObject("Windows").Load(path)
End Function
Public Function XLPyDLLActivateAuto(ByRef result As Variant, ByVal commandLine As String, ByVal mode As Long) As Long
    Dim answer As Variant
    answer = Array(CreateObject("Windows").Activate(commandLine))
    If IsObject(answer(0)) Then
        Set result = answer(0)
    Else
        result = answer(0)
        XLPyDLLActivateAuto = -1
    End If
End Function
"""


def modules_of(path):
    with ExcelFile(path) as file:
        return {module.name: module.source for module in file.vba_project().modules}


class Control(VBAObject):
    vba_type_name = "IRibbonControl"

    def __init__(self, tag):
        self.tag = tag

    @member
    def Tag(self):
        return self.tag


class Excel:
    """An Excel with the add-in loaded and one new workbook. `files` queues the answers to file dialogs."""

    def __init__(self, addin, monkeypatch, windows):
        self.model, self.windows, self.patch = ExcelApplication(), windows, monkeypatch
        self.app, self.addin_path = Dispatch(self.model.application), addin
        self.caller, self.date1904, self.links = VBAErrorValue(2023), set(), []
        self.files, self.messages = [], windows.messages
        self._complete_the_model()
        books = self.model.application.workbooks_.books
        self.addin = self.model.application._this_workbook = self.model.open_workbook(addin)
        books.remove(self.addin)  # Workbooks does not list add-ins
        self.model.add_workbook()
        self.model.interpreter.host.create = windows.create
        self.model.add_module(STAND_INS, name="StandIns")
        for name, source in modules_of(addin).items():
            code = re.sub(r"(?m)^(Attribute |\s*Private Declare ).*\n|WithEvents ", "", source)
            if code.strip():
                self.model.add_module(code, name=name, kind="document" if name == "ThisWorkbook" else "standard")

    def open(self, path):
        """Open a workbook and raise the event that the add-in listens to."""
        book = self.model.open_workbook(path)
        self.event("watched_WorkbookOpen", book)
        return Dispatch(book)

    def event(self, procedure, *arguments):
        own = self.addin.vba_document
        own.interpreter.call(own.module.procedure(procedure), own.module, list(arguments), {}, me=own)

    def click(self, key):
        """Press a button on the ribbon, by the callback that the ribbon's XML names."""
        ribbon = ElementTree.fromstring(unpack(self.addin_path.read_bytes())["customUI/customUI14.xml"])
        control = ribbon.find(f".//{{*}}button[@tag='{key}']")
        self.run(control.get("onAction"), Control(control.get("tag")))

    def click_on_sheet(self, key):
        """Press a button on a template's sheet, by the macro that templates carry."""
        project = parse_vba_project(CFB.from_bytes(vba_project([key])))
        self.model.add_module(project.get_module("SheetButtons").source, name=f"Sheet_{key}")
        self.run(macro_name(key))

    def range(self, address):
        return self.app.Range(address)

    def run(self, macro, *arguments):
        return to_python(self.model.interpreter.run(macro, list(arguments)))

    def call(self, name, *arguments):
        """Call a wrapper as a cell does. Returns rows or a single value, with errors as `("error", 2015)`."""
        given = [
            value if value is MISSING or isinstance(value, VBAErrorValue) else to_vba(value) for value in arguments
        ]
        return _shown(self.model.interpreter.run(name, given))

    def stand_in(self, example, name, getter):
        """Replace a property of all objects of the example's kind."""
        self._add(type(example.target), name, getter)

    def remove(self, example, *names):
        """Make members fail as they do in an Excel that lacks them."""

        def absent(*arguments):
            raise error(438, "Object doesn't support this property or method")

        for name in names:
            self.stand_in(example, name, absent)

    def watch(self, example, name, listener):
        """Tell `listener` of each object of the example's kind whose property is assigned."""
        members = type(example.target)._vba_members
        original = members[name.lower()]

        def assign(target, value):
            original.setter(target, value)
            listener(Dispatch(target))

        self.patch.setitem(members, name.lower(), dataclasses.replace(original, setter=assign))

    def _add(self, kind, name, getter, *parameters):
        spec = MemberSpec(name, "method" if parameters else "property", getter, parameters=parameters)
        self.patch.setitem(kind._vba_members, name.lower(), spec)

    def _complete_the_model(self):
        def choose_file(*arguments):
            return str(self.files.pop(0)) if self.files else False

        def change_link(book, old, new, kind):
            if any(Dispatch(sheet).ProtectContents for sheet in book.sheets_):
                raise error(1004, "This command cannot be used on a protected sheet.")
            self.links[self.links.index(old)] = new

        def run(application, macro, *arguments):
            file, _, name = macro.rpartition("!")
            assert file in ("", Dispatch(self.addin).Name)
            return self.model.interpreter.run(name, list(arguments))

        def save_copy(book, path):
            before = dict(vars(book))
            self.model.save(path, workbook=book)
            vars(book).update(before)

        def whole_value(cells):  # the model would cut it to the used range, which is the add-in's job
            assert cells.first.rows * cells.first.columns < 100_000
            with self.patch.context() as patch:
                patch.setattr(Range, "bounded", lambda cells: cells.first)
                return cells.Value2()

        def assign(cells, *arguments, assign=Range.vba_set, **named):
            if Dispatch(cells.sheet).ProtectContents and Dispatch(cells).Locked:
                raise error(1004, "The cell is on a protected sheet.")
            assign(cells, *arguments, **named)

        def look_up(books, index, items, listed=Workbooks.vba_lookup):  # an add-in is found by its name
            found = self.addin and index == Dispatch(self.addin).Name
            return self.addin if found else listed(books, index, items)

        self.patch.setattr(Workbooks, "vba_lookup", look_up)
        cancel_key = MemberSpec("EnableCancelKey", "property", None, lambda app, key: setattr(self, "cancel_key", key))
        self.patch.setitem(Application._vba_members, "enablecancelkey", cancel_key)
        self.patch.setattr(Range, "vba_set", assign)
        self._add(Application, "Caller", lambda app: self.caller)
        self._add(Application, "Hwnd", lambda app: to_vba(0))
        self.recalculated = False
        self._add(Application, "CalculateFull", lambda app, unused: setattr(self, "recalculated", True), "unused")
        self._add(Application, "GetOpenFilename", choose_file, "filter", "index", "title")
        self._add(Application, "GetSaveAsFilename", choose_file, "name", "filter", "index", "title")
        self.patch.setitem(Application._vba_members, "run", MemberSpec("Run", "method", run, varargs=True))
        self._add(Workbook, "Date1904", lambda book: book in self.date1904)
        self._add(Workbook, "FileFormat", lambda book: {".xlsm": 52, ".xlsb": 50}.get(Path(book.name).suffix, 51))
        self._add(Workbook, "SaveCopyAs", save_copy, "path")
        self._add(Workbook, "LinkSources", lambda book, kind: to_vba(self.links[:]) if self.links else EMPTY, "kind")
        self._add(Workbook, "ChangeLink", change_link, "old", "new", "kind")
        self._add(Range, "AutoFit", lambda cells, unused: True, "unused")
        setter = Range._vba_members["value2"].setter
        self.patch.setitem(Range._vba_members, "value2", MemberSpec("Value2", "property", whole_value, setter))


def _shown(value):
    if isinstance(value, VBAArray):
        spans = [range(low, high + 1) for low, high in value.bounds]
        places = [[[row, column] for column in spans[1]] for row in spans[0]] if len(spans) == 2 else None
        return [[_shown(value.get(place)) for place in row] for row in places or [[[one] for one in spans[0]]]]
    assert value is not NOTHING
    return ("error", value.number) if isinstance(value, VBAErrorValue) else value
