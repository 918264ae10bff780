"""The spreadsheet programs that the add-in serves, and what is done to each of them alike."""

from collections.abc import Iterator
from types import ModuleType
from typing import NamedTuple

from pyactuarial_addin.buttons.findings import Finding, check_examples
from pyactuarial_addin.calc import checks as calc_checks
from pyactuarial_addin.calc import install as calc_install
from pyactuarial_addin.excel import checks as excel_checks
from pyactuarial_addin.excel import install as excel_install


class Program(NamedTuple):
    name: str
    #: Has `is_present`, `install` and `uninstall`.
    installer: ModuleType
    #: Has `findings`.
    checks: ModuleType


PROGRAMS = {
    "excel": Program("Excel for Windows", excel_install, excel_checks),
    "calc": Program("LibreOffice Calc", calc_install, calc_checks),
}
NONE_FOUND = "The formulas need Excel for Windows or LibreOffice Calc. Install one, then run: pyactuarial install"


def is_present(program: str) -> bool:
    return PROGRAMS[program].installer.is_present()


def present() -> list[str]:
    return [program for program in PROGRAMS if is_present(program)]


def apply(action: str, only: str | None = None) -> Iterator[Finding]:
    """`install` or `uninstall` in each program that is there. One that fails does not hold up the other."""
    for program, (name, installer, _) in PROGRAMS.items():
        if only not in (None, program):
            continue
        if not is_present(program):
            yield Finding(name, True, "Not found on this computer.")
            continue
        try:
            yield Finding(name, True, getattr(installer, action)())
        except (OSError, ValueError) as error:
            yield Finding(name, False, str(error))


def check() -> list[Finding]:
    """Check the calculation itself and the installation in each program that is there. Nothing is changed."""
    programs = present()
    findings = [check_examples()]
    for program in programs:
        findings += PROGRAMS[program].checks.findings()
    return findings if programs else [*findings, Finding("Spreadsheet program", False, NONE_FOUND)]
