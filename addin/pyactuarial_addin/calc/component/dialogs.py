"""Questions and messages for the user, or for the script of a Calc that runs unattended."""

from __future__ import annotations

import contextlib
import json
import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any

import uno
import unohelper
from com.sun.star.awt import XActionListener
from com.sun.star.awt.PosSize import POS
from com.sun.star.beans import NamedValue
from com.sun.star.ui.dialogs.TemplateDescription import FILEOPEN_SIMPLE, FILESAVE_AUTOEXTENSION

from . import SCRIPT_VARIABLE
from .documents import local_path, service

TITLE = "pyactuarial"
_OK, _CANCEL = 1, 2  # com.sun.star.awt.PushButtonType
_INFORMATION, _WARNING = 0, 2  # com.sun.star.frame.InfobarType


def dialogs_for(context: Any, document: Any) -> Dialogs | Script:
    script = os.environ.get(SCRIPT_VARIABLE)
    return Script(Path(script)) if script else Dialogs(context, document)


@contextlib.contextmanager
def reporting(context: Any, document: Any, task: str) -> Iterator[None]:
    """Calc would swallow an exception, so a failure becomes a message."""
    try:
        yield
    except Exception as error:
        dialogs_for(context, document).tell(f"pyactuarial could not {task}. ({type(error).__name__}: {error})")


def set_bar(document: Any, topic: str, text: str | None, warning: bool = True) -> None:
    """Show, change or (with None) remove a bar above the sheet, which holds nothing up."""
    controller, bar = document.getCurrentController(), f"{TITLE}.{topic}"
    kind = _WARNING if warning else _INFORMATION
    if not controller:
        return
    if not controller.hasInfobar(bar):
        if text:
            controller.appendInfobar(bar, TITLE, text, kind, (), True)
    elif text:
        controller.updateInfobar(bar, TITLE, text, kind)
    else:
        controller.removeInfobar(bar)


class Dialogs:
    def __init__(self, context: Any, document: Any) -> None:
        self._context = context
        controller = document.getCurrentController()
        self._window = controller.getFrame().getContainerWindow() if controller else None
        self._toolkit = service(context, "awt.Toolkit")

    def tell(self, text: str) -> None:
        kind = uno.Enum("com.sun.star.awt.MessageBoxType", "INFOBOX")
        box = self._toolkit.createMessageBox(self._window, kind, _OK, TITLE, text)
        box.execute()
        box.dispose()

    def choose(self, question: str, options: Sequence[str]) -> int | None:
        model = service(self._context, "awt.UnoControlDialogModel")
        width = min(max(300, 4 * max(map(len, options), default=0)), 460)
        model.Title, model.Width, model.Height = TITLE, width, 170
        _add(model, "question", "FixedText", (8, 6, width - 16, 20), Label=question, MultiLine=True, NoLabel=True)
        _add(model, "options", "ListBox", (8, 28, width - 16, 114))
        _add(model, "ok", "Button", (width - 114, 149, 50, 15), Label="OK", PushButtonType=_OK, DefaultButton=True)
        _add(model, "cancel", "Button", (width - 58, 149, 50, 15), Label="Cancel", PushButtonType=_CANCEL)
        dialog = service(self._context, "awt.UnoControlDialog")
        try:
            dialog.setModel(model)
            dialog.createPeer(self._toolkit, self._window)
            self._centre(dialog)
            choices = dialog.getControl("options")
            choices.addItems(tuple(options), 0)
            choices.selectItemPos(0, True)
            choices.addActionListener(_DoubleClick(dialog))
            chosen = choices.getSelectedItemPos() if dialog.execute() == _OK else -1
            return chosen if chosen >= 0 else None
        finally:
            dialog.dispose()

    def _centre(self, dialog: Any) -> None:
        if self._window:
            around, size = self._window.getPosSize(), dialog.getPosSize()
            dialog.setPosSize((around.Width - size.Width) // 2, (around.Height - size.Height) // 2, 0, 0, POS)

    def choose_file(self, title: str, suffixes: Sequence[str]) -> str | None:
        picker = self._picker(title, FILEOPEN_SIMPLE)
        patterns = ";".join(f"*{suffix}" for suffix in suffixes)
        picker.appendFilter(patterns.replace(";", " "), patterns)
        picker.appendFilter("All files", "*.*")
        return _picked(picker)

    def choose_new_file(self, title: str, stem: str, suffixes: Sequence[str]) -> str | None:
        """A path that ends in one of `suffixes`. The picker asks before it gives one that exists."""
        picker = self._picker(title, FILESAVE_AUTOEXTENSION)
        for suffix in suffixes:
            picker.appendFilter(f"*{suffix}", f"*{suffix}")
        picker.setCurrentFilter(f"*{suffixes[0]}")
        folder, name = os.path.split(stem)
        if os.path.isabs(folder) and os.path.isdir(folder):
            picker.setDisplayDirectory(uno.systemPathToFileUrl(folder))
        picker.setDefaultName(name + suffixes[0])
        path = _picked(picker)
        if path is None or path.lower().endswith(tuple(suffixes)):
            return path
        path += picker.getCurrentFilter().lstrip("*")
        if os.path.exists(path):
            raise FileExistsError(f"{path} exists already. To replace it, give its whole name.")
        return path

    def _picker(self, title: str, template: int) -> Any:
        picker = service(self._context, "ui.dialogs.FilePicker")
        # With a parent it is modal. LibreOffice's own picker takes that by name, and the desktop's by place.
        arguments: tuple = (uno.Any("short", template), self._window)
        if picker.supportsService("com.sun.star.ui.dialogs.OfficeFilePicker"):
            arguments = (arguments[0], NamedValue("ParentWindow", self._window))
        uno.invoke(picker, "initialize", (arguments,))
        picker.setTitle(title)
        return picker


def _picked(picker: Any) -> str | None:
    if picker.execute() != _OK:
        return None
    path = local_path(picker.getSelectedFiles()[0])
    if path is None:
        raise OSError("Choose a file on a disk or a mounted drive.")
    return path


def _add(dialog: Any, name: str, kind: str, box: tuple[int, int, int, int], **settings: Any) -> None:
    control = dialog.createInstance(f"com.sun.star.awt.UnoControl{kind}Model")
    control.PositionX, control.PositionY, control.Width, control.Height = box
    for setting, value in settings.items():
        setattr(control, setting, value)
    dialog.insertByName(name, control)


class _DoubleClick(unohelper.Base, XActionListener):
    def __init__(self, dialog: Any) -> None:
        self._dialog = dialog

    def actionPerformed(self, event: Any) -> None:
        self._dialog.endDialog(_OK)

    def disposing(self, event: Any) -> None:
        self._dialog = None


class Script:
    """Takes answers from a JSON file, and adds messages to it. With no answer left, a dialog is cancelled."""

    def __init__(self, path: Path) -> None:
        self._path = path

    @contextlib.contextmanager
    def _lists(self) -> Iterator[dict[str, list]]:
        lists = json.loads(self._path.read_text()) if self._path.exists() else {"answers": [], "told": []}
        yield lists
        self._path.write_text(json.dumps(lists))

    def _answer(self, *question: Any) -> str | None:
        with self._lists() as lists:
            return lists["answers"].pop(0) if lists["answers"] else None

    def tell(self, text: str) -> None:
        with self._lists() as lists:
            lists["told"].append(text)

    def choose(self, question: str, options: Sequence[str]) -> int | None:
        answer = self._answer()
        if answer is None:
            return None
        for place, option in enumerate(options):
            if option.startswith(answer):
                return place
        raise LookupError(f"{answer} is not among the answers to '{question}': {', '.join(options)}.")

    choose_file = choose_new_file = _answer
