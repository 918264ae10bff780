"""Respell the formulas that Calc would get wrong, once it has finished calculating, and say so above the sheet."""

from __future__ import annotations

import contextlib
import threading
from collections.abc import Callable
from typing import Any

import unohelper
from com.sun.star.awt import XCallback

from .dialogs import set_bar
from .documents import service, undo_step, unmodified, without_trace
from .entries import Entry, entries
from .references import References
from .suspects import Suspects, zeros_among

_UNDO_TITLE = "Keep blank cells blank"
_PROGRESS_BAR = "private:resource/progressbar/progressbar"
_QUIET_SECONDS = 0.05
_BLANK = "Calc passes a blank cell as 0."
_TEXT = "Calc cannot look up text in the result of an add-in."
_UNPROTECT = "Unprotect the sheet, or enter the formula again."


class Mender(unohelper.Base, XCallback):
    """Lasts until a workbook is closed."""

    def __init__(self, context: Any, document: Any) -> None:
        self._context, self._document = context, document
        self._suspects = Suspects()
        self._bars: dict[str, tuple[str | None, bool]] = {}
        self._timer: threading.Timer | None = None
        self.called = False

    def note(self, function: str, cells: tuple, gave_text: bool) -> None:
        self._suspects.note(function, cells, gave_text)
        self.called = True
        if self._suspects and not self._timer:
            self._wait()

    def is_stuck(self) -> bool:
        """Whether something could not be mended, and waits for this workbook's next call."""
        return bool(self._suspects) and not self._timer

    def _wait(self) -> None:
        self.called = False
        self._timer = threading.Timer(
            _QUIET_SECONDS, service(self._context, "awt.AsyncCallback").addCallback, (self, None)
        )
        self._timer.daemon = True
        self._timer.start()

    def stop(self) -> None:
        self._suspects = Suspects()
        if self._timer:
            self._timer.cancel()

    def notify(self, data: Any) -> None:
        """Calc also takes such calls while it moves its progress bar, when no formula may change."""
        self._timer = None
        controller = self._document.getCurrentController() if self._suspects else None
        if controller and (self.called or controller.getFrame().LayoutManager.isElementVisible(_PROGRESS_BAR)):
            self._wait()
        elif controller:
            try:
                self.mend()
            except Exception as error:  # which Calc would swallow
                set_bar(self._document, "failed", f"The formulas could not be checked for blank cells. ({error})")

    def mend(self, opening: bool = False) -> bool:
        """Tells whether a formula has changed. What cannot be mended stays noted, and is tried after the next call."""
        suspects, self._suspects = self._suspects, Suspects()
        if not suspects:
            return False
        found = entries(self._document)
        blanks, blanks_left = self._mend_blanks(self._changes(found, suspects.with_blanks))
        changes = self._changes(found, suspects.with_texts)
        with without_trace(self._document) if changes else contextlib.nullcontext():
            texts = [entry for entry, formula in changes if entry.enter(formula)]
        texts_left = _others(changes, texts)
        if texts and not opening:
            told = f"{_TEXT} So {_listed(texts)} now has PYACTUARIAL_RESULT, which a file for Excel is saved without."
            self._bars["pooled"] = told, False
        warning = f"{_TEXT} A lookup in {_listed(texts_left)} may be wrong. {_UNPROTECT}" if texts_left else None
        self._bars["text"] = warning, True
        if blanks_left or texts_left:
            self._suspects = suspects
        self.show()
        return bool(blanks or texts)

    def _changes(self, found: list[Entry], respell: Callable[[str, References], str]) -> list[tuple[Entry, str]]:
        views = [References(self._document, sheet) for sheet in self._document.Sheets]
        respelled = ((entry, respell(entry.formula, views[entry.sheet])) for entry in found)
        return [(entry, formula) for entry, formula in respelled if not entry.reads(formula)]

    def _mend_blanks(self, changes: list[tuple[Entry, str]]) -> tuple[list[Entry], list[Entry]]:
        """Those that are mended, and those that are left: under a password, or while the user has it undone."""
        undone = bool(changes) and _UNDO_TITLE in self._document.getUndoManager().getAllRedoActionTitles()
        mended = []
        if changes and not undone:
            with unmodified(self._document), undo_step(self._document, _UNDO_TITLE):
                mended = [entry for entry, formula in changes if entry.enter(formula)]
        left = _others(changes, mended)
        if mended:
            told = f"{_BLANK} So {_listed(mended)} was respelled, to what means the same in Excel. You can undo it."
            self._bars["respelled"] = told, False
        elif undone:
            self._bars["respelled"] = None, False
        advice = "Fill the cell in, or choose Edit > Redo." if undone else _UNPROTECT
        self._bars["blank"] = f"{_BLANK} So {_listed(left)} may be wrong. {advice}" if left else None, True
        return mended, left

    def show(self) -> None:
        """The bars wait until the workbook has a window."""
        if self._document.getCurrentController():
            while self._bars:
                topic, (text, warning) = self._bars.popitem()
                set_bar(self._document, topic, text, warning)


def _others(changes: list[tuple[Entry, str]], done: list[Entry]) -> list[Entry]:
    skipped = set(done)
    return [entry for entry, _ in changes if entry not in skipped]


def _listed(found: list[Entry]) -> str:
    return found[0].label + (f" (like {len(found) - 1} more)" if len(found) > 1 else "")


_menders: dict[str, Mender] = {}


def mender(context: Any, document: Any) -> Mender:
    key = document.getPropertyValue("RuntimeUID")
    if key not in _menders:
        _menders[key] = Mender(context, document)
    return _menders[key]


def note(context: Any, document: Any, function: str, cells: tuple, gave_text: bool) -> None:
    """Most calls are harmless, and Calc is not asked whose they are. They only keep every mender waiting."""
    menders = list(_menders.values())
    if gave_text or zeros_among(function, cells) or any(one.is_stuck() for one in menders):
        mender(context, document).note(function, cells, gave_text)
    else:
        for one in menders:
            one.called = True


def settle(context: Any, document: Any, opening: bool = False) -> None:
    """Mend now, for who reads the values next: a conversion, a button or a script."""
    if mender(context, document).mend(opening) and opening:
        with without_trace(document):
            document.calculate()
        settle(context, document, opening)


def forget(document: Any) -> None:
    if document.RuntimeUID in _menders:
        _menders.pop(document.RuntimeUID).stop()
