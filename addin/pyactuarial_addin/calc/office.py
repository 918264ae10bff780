"""Drive a headless LibreOffice Calc from our Python: open a workbook, change it, recalculate it and read it."""

import contextlib
import json
import os
import signal
import subprocess
import sys
import tempfile
import time
import uuid
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Self

from pyactuarial_addin.calc.build import build_extension
from pyactuarial_addin.calc.component import SCRIPT_VARIABLE, button_url
from pyactuarial_addin.calc.component.formulas import Names
from pyactuarial_addin.calc.component.process import Process, ProcessError
from pyactuarial_addin.calc.messages import decode, encode
from pyactuarial_addin.calc.programs import CalcError, office_environment, program, uno_python
from pyactuarial_addin.functions import all_functions
from pyactuarial_addin.worksheet.cells import Cell, Grid, Result

#: The longest that starting Calc, or any one step in it, may take.
STEP_SECONDS = 300


def private_installation(folder: Path) -> dict[str, str]:
    """Environment variables that keep LibreOffice's profile, and its extensions for all users, in `folder`."""
    url = folder.absolute().as_uri()
    return {
        "UserInstallation": f"{url}/profile",
        "UNO_SHARED_PACKAGES": f"{url}/shared",
        "UNO_SHARED_PACKAGES_CACHE": f"{url}/shared/cache",
    }


class Office:
    """A Calc of its own, with a temporary profile that holds a freshly built extension, or none.

    Use it in a `with` block. It touches neither the user's profile nor a Calc that is running.
    `environment` adds to the variables that Calc, and so the worker, starts with.
    """

    def __init__(self, extension: bool = True, environment: Mapping[str, str] | None = None) -> None:
        self._extension = extension
        self._environment = environment or {}

    def __enter__(self) -> Self:
        with contextlib.ExitStack() as stack:
            self._folder = Path(stack.enter_context(tempfile.TemporaryDirectory(ignore_cleanup_errors=True)))
            self._script = self._folder / "dialogs.json"
            self._bridge = _start_bridge()
            stack.callback(self._bridge.close)
            if self._extension:
                with self._running():  # Calc learns of new functions only when it starts
                    self._ask("add_extension", build_extension(self._folder))
            stack.enter_context(self._running())
            self._stack = stack.pop_all()
        return self

    def __exit__(self, *exception: object) -> None:
        self._stack.close()

    def open(self, path: Path | str, read_only: bool = False) -> "Document":
        """Open a workbook. Call `recalculate` before trusting its values: they may be those stored in the file."""
        return Document(self, self._ask("open", Path(path).resolve(strict=True), read_only))

    def new(self) -> "Document":
        """An empty workbook with the sheet Sheet1."""
        return Document(self, self._ask("open", None, False))

    def documents(self) -> list["Document"]:
        """The open workbooks, oldest first, with those that a button opened."""
        return [Document(self, number) for number in self._ask("documents")]

    def wizard(self) -> dict[str, list[Any]]:
        """What the Function Wizard has on each `PA_` function: its help, and (name, help, optional) by argument."""
        return self._ask("wizard")

    def told(self) -> list[str]:
        """The messages that the extension has shown since this was last asked. It opens no dialog in this Calc."""
        told = json.loads(self._script.read_text())["told"] if self._script.exists() else []
        self._script.unlink(missing_ok=True)
        return told

    def _ask(self, *request: Any) -> Any:
        try:
            outcome, value = self._bridge.ask(request, STEP_SECONDS)
        except ProcessError as error:
            raise CalcError(f"The connection to LibreOffice {error}.") from None
        if outcome == "failed":
            raise CalcError(value)
        return value

    @contextlib.contextmanager
    def _running(self) -> Iterator[None]:
        pipe = f"pyactuarial{uuid.uuid4().hex[:12]}"
        private = {**private_installation(self._folder), SCRIPT_VARIABLE: str(self._script)}
        calc = subprocess.Popen(
            [program("soffice"), "--headless", "--norestore", "--nologo", f"--accept=pipe,name={pipe};urp;"],
            env={**office_environment(), **private, **self._environment},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=subprocess.DEVNULL,
            start_new_session=True,
        )
        try:
            deadline = time.monotonic() + STEP_SECONDS
            while not self._ask("connect", pipe):
                if calc.poll() is not None or time.monotonic() > deadline:
                    raise CalcError("LibreOffice did not start. Try `soffice --headless` to see why.")
            yield
        finally:
            try:
                self._ask("terminate")
                calc.wait(30)
            except (CalcError, subprocess.TimeoutExpired):
                _kill(calc)


def _start_bridge() -> Process:
    program("soffice")
    python = uno_python()
    if python is None:
        raise CalcError("LibreOffice has no Python. On Debian and Ubuntu, install the package python3-uno.")
    command = [str(python), "-B", "-m", "component.bridge"]
    return Process(command, str(Path(__file__).parent), office_environment(), encode=encode, decode=decode)


def _kill(calc: subprocess.Popen[bytes]) -> None:
    """End soffice together with the processes that it started."""
    if sys.platform == "win32":
        subprocess.run(["taskkill", "/F", "/T", "/PID", str(calc.pid)], capture_output=True)
    else:
        with contextlib.suppress(ProcessLookupError):
            os.killpg(calc.pid, signal.SIGKILL)
    calc.wait()


class Document:
    """An open workbook, which a `with` block closes. A `ref` is a defined name, or such as `Sheet1!A1:B2`."""

    def __init__(self, office: Office, number: int) -> None:
        self._office, self._number = office, number

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *exception: object) -> None:
        self.close()

    def _ask(self, *request: Any) -> Any:
        return self._office._ask("on_document", self._number, *request)

    def recalculate(self) -> None:
        self._ask("recalculate")

    def get(self, ref: str, settled: bool = True) -> Result:
        """One cell's value, or a range's list of rows. A blank or empty text is None, and TRUE is 1.

        Unless `settled` is off, the extension first mends what it would mend once Calc is idle.
        """
        rows = self._ask("get", ref, settled)
        return rows[0][0] if len(rows) == len(rows[0]) == 1 else rows

    def set(self, ref: str, value: Cell | Grid) -> None:
        """Write a value, or a list of rows, from the first cell of `ref` on. None clears a cell."""
        self._ask("set", ref, value if isinstance(value, list | tuple) else [[value]])

    def set_formula(self, ref: str, formula: str, array: bool = False) -> None:
        """Enter a formula in Excel's English syntax: as one array formula, or else filled over the range."""
        self._ask("set_formula", ref, Names(all_functions()).for_calc(formula), array)

    def enter(self, ref: str, text: str) -> None:
        """Type into a cell, in the language and with the separators of this Calc."""
        self._ask("enter", ref, text)

    def seek_goal(self, result: str, variable: str, goal: float) -> float:
        """The value of the cell `variable` with which Goal Seek brings the cell `result` to the `goal`."""
        return float(self._ask("seek_goal", result, variable, goal))

    def formula(self, ref: str) -> str:
        """A cell's formula as the user sees it."""
        return self._ask("formula", ref)

    def formula_values(self) -> dict[tuple[str, int, int], Cell]:
        """The value of each formula cell, those of arrays included, by sheet name, row and column (from 0)."""
        return {(sheet, row, column): value for sheet, row, column, value in self._ask("formula_values")}

    def export_pdf(self, path: Path | str) -> None:
        self._ask("export_pdf", Path(path))

    def save_as(self, path: Path | str) -> None:
        """Save as .xlsx, .xlsm or .ods."""
        self._ask("save_as", Path(path))

    def save(self) -> None:
        self._ask("save")

    def select(self, ref: str) -> None:
        self._ask("select", ref)

    def press(self, key: str, answers: Sequence[str | Path | None] = ()) -> list[str]:
        """Choose a button from the menu, and return the messages that it showed.

        Each of `answers` settles one dialog: with (the start of) an option, a path, or None to cancel.
        """
        return self.dispatch(button_url(key), answers)

    def dispatch(self, url: str, answers: Sequence[str | Path | None] = ()) -> list[str]:
        """Like `press`, for any command, such as `.uno:SaveACopy`."""
        self._office._script.write_text(json.dumps({"answers": answers, "told": []}, default=encode))
        self._ask("dispatch", url)
        return self._office.told()

    def click(self, label: str) -> None:
        """Click a button on a sheet. Calc runs it a moment later, and every dialog is cancelled."""
        self._ask("click", label)

    def state(self) -> dict[str, Any]:
        """`path`, `sheets`, `protected` sheets, `buttons` as label and URL, `modified`, `automatic`, `locked`."""
        return self._ask("state")

    def window_texts(self) -> list[str]:
        """The texts around the cells, such as the extension's menu and its warnings above the sheet."""
        return self._ask("window_texts")

    def close(self) -> None:
        self._ask("close")
