"""Add the extension to LibreOffice, and take it out again, with LibreOffice's own `unopkg`."""

import os
import re
import tempfile
from pathlib import Path

from pyactuarial_addin.calc.build import IDENTIFIER, build_extension
from pyactuarial_addin.calc.programs import CalcError, find, program, run, uno_python

NO_PYTHON = (
    "LibreOffice cannot run Python. Install its Python support: on Debian and Ubuntu the packages python3-uno and "
    "libreoffice-script-provider-python, on Fedora libreoffice-pyuno."
)


def is_present() -> bool:
    """Whether LibreOffice is on this computer."""
    return find("soffice") is not None and find("unopkg") is not None


def install() -> str:
    """Install the extension, or replace the one that is there. Raises `CalcError`, an OSError, if that fails."""
    program("unopkg")
    if uno_python() is None:
        raise CalcError(NO_PYTHON)
    with tempfile.TemporaryDirectory() as folder:
        _unopkg("install", "add", "--force", build_extension(Path(folder)))
    whom = "for all users" if _is_root() else "for you"
    restart = "If LibreOffice is open, close it and start it again."
    return f"Installed the LibreOffice Calc extension {whom}. {restart}"


def uninstall() -> str:
    if not is_present() or _listed_build(shared=_is_root()) is None:
        if is_present() and _listed_build(shared=True) is not None:
            return "The LibreOffice Calc extension is installed for all users. Only an administrator can remove it."
        return "The LibreOffice Calc extension is not installed."
    _unopkg("remove", "remove", IDENTIFIER)
    return "Removed the LibreOffice Calc extension. If LibreOffice is open, close it and start it again."


def installed_build() -> str | None:
    """The `build_id` of the extension that Calc uses, if it has one. The user's own comes before that for all."""
    own = None if _is_root() else _listed_build(shared=False)
    return _listed_build(shared=True) if own is None else own


def _is_root() -> bool:
    """`unopkg` lets root install for all users only."""
    return hasattr(os, "geteuid") and os.geteuid() == 0


def _listed_build(shared: bool) -> str | None:
    listing = run([program("unopkg"), "list", *["--shared"] * shared, IDENTIFIER])
    if listing.returncode:
        return None
    build = re.search(r"Build (\w+)\.", listing.stdout)
    return build[1] if build else ""


def _unopkg(task: str, command: str, *arguments: str | Path) -> None:
    done = run([program("unopkg"), command, *["--shared"] * _is_root(), *arguments])
    if done.returncode:
        said = " ".join(done.stdout.split())
        raise CalcError(f"LibreOffice could not {task} the extension. Close LibreOffice and try again. It said: {said}")
