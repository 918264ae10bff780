"""The buttons' `Host` in Calc. The button runs in the worker, and each method here asks the extension."""

import contextlib
import datetime as dt
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from pyactuarial_addin.buttons.findings import Finding
from pyactuarial_addin.calc.component.wire import Line
from pyactuarial_addin.calc.programs import CalcError
from pyactuarial_addin.worksheet.cells import Grid
from pyactuarial_addin.xlsx.text import free_sheet_name


def _path(text: str | None) -> Path | None:
    return Path(text) if text else None


class CalcHost:
    is_excel = False

    def __init__(self, line: Line) -> None:
        self._line = line

    def _ask(self, *request: Any) -> Any:
        self._line.send(request)
        outcome, value = self._line.receive()
        if outcome == "failed":
            raise CalcError(value)
        return value

    def findings(self) -> list[Finding]:
        from pyactuarial_addin.calc import checks  # which a first formula need not wait for

        return checks.findings()

    def epoch(self) -> dt.date:
        return dt.date(*self._ask("epoch"))

    def workbook_path(self) -> Path | None:
        return _path(self._ask("workbook_path"))

    def named_range(self, name: str) -> Grid | None:
        return self._ask("named_range", name)

    def active_formula(self) -> str:
        return self._ask("active_formula")

    def active_value(self) -> tuple[Grid, tuple[int, int]]:
        value, (row, column) = self._ask("active_value")
        return value, (row, column)

    def evaluate(self, expression: str) -> Grid:
        return self._ask("evaluate", expression)

    def choose(self, question: str, options: Sequence[str]) -> int | None:
        return self._ask("choose", question, list(options))

    def choose_file(self, title: str, suffixes: Sequence[str]) -> Path | None:
        return _path(self._ask("choose_file", title, list(suffixes)))

    def choose_new_file(self, title: str, suggestion: Path) -> Path | None:
        return _path(self._ask("choose_new_file", title, str(suggestion.with_suffix("")), [suggestion.suffix]))

    def progress(self, text: str) -> None:
        self._ask("progress", text)

    def tell(self, text: str) -> None:
        self._ask("tell", text)

    def add_sheet(self, name: str, rows: Grid) -> None:
        self._ask("add_sheet", free_sheet_name(name, self._ask("sheet_names")), rows)

    def recalculate(self) -> None:
        with contextlib.suppress(CalcError):  # the extension of 0.1.0 cannot
            self._ask("recalculate")

    def open_workbook(self, path: Path) -> None:
        self._ask("open_workbook", path)

    def save_copy(self, folder: Path) -> Path:
        return Path(self._ask("save_copy", folder))
