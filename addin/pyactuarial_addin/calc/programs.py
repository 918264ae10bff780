"""Where LibreOffice's programs are."""

import os
import shutil
import subprocess
import sys
from collections.abc import Iterator, Sequence
from functools import cache
from pathlib import Path

from pyactuarial_addin.calc.component.process import NO_WINDOW, foreign_environment

_SYSTEM_PYTHON = Path("/usr/bin/python3")


class CalcError(OSError):
    """LibreOffice is missing, or did not do what it was asked."""


def _candidates() -> Iterator[Path]:
    for name in ("soffice", "libreoffice"):
        if found := shutil.which(name):
            yield Path(found).resolve().parent
    for variable in ("PROGRAMFILES", "PROGRAMFILES(X86)"):
        if variable in os.environ:
            yield Path(os.environ[variable], "LibreOffice", "program")
    if sys.platform == "darwin":
        for root in (Path("/"), Path.home()):
            yield root / "Applications/LibreOffice.app/Contents/MacOS"
    yield from sorted(Path("/opt").glob("libreoffice*/program"), reverse=True)


def find(name: str) -> Path | None:
    """`soffice` or `unopkg`. On Windows the .com file is the one that writes to a pipe."""
    file = f"{name}.com" if sys.platform == "win32" else name
    return next((folder / file for folder in _candidates() if (folder / file).is_file()), None)


def program(name: str) -> Path:
    found = find(name)
    if found is None:
        raise CalcError("LibreOffice was not found. Install it, or put its soffice program on the PATH.")
    return found


@cache
def uno_python() -> Path | None:
    """The Python that LibreOffice brings along, or the system's where a Linux distribution binds UNO to that."""
    soffice = find("soffice")
    if soffice is None:
        return None
    folder = soffice.parent
    for python in (folder / "python.exe", folder / "python", folder.parent / "Resources/python", _SYSTEM_PYTHON):
        if python.is_file() and run([python, "-B", "-c", "import uno"]).returncode == 0:
            return python
    return None


def office_environment() -> dict[str, str]:
    """The variables that LibreOffice starts with.

    Where it embeds the system's Python, that takes its library from beside the first python3 on the PATH. A
    virtual environment, pyenv or conda would hand it another Python's. The extension would be slower (gate.bas).
    """
    variables = foreign_environment()
    if sys.platform == "linux":
        variables["PATH"] = os.pathsep.join([str(_SYSTEM_PYTHON.parent), variables.get("PATH", os.defpath)])
    return variables


def run(command: Sequence[Path | str], seconds: float = 120) -> subprocess.CompletedProcess[str]:
    """Run one of LibreOffice's programs in its own folder. Its errors are part of its output."""
    try:
        return subprocess.run(
            command,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            errors="replace",
            cwd=Path(command[0]).parent,
            env=office_environment(),
            creationflags=NO_WINDOW,
            timeout=seconds,
        )
    except subprocess.TimeoutExpired:
        raise CalcError(f"{command[0]} did not finish within {seconds:g} seconds.") from None
