"""What `pyactuarial doctor` finds out about LibreOffice Calc. It changes nothing."""

import os

from pyactuarial_addin import call
from pyactuarial_addin.buttons.findings import Finding
from pyactuarial_addin.calc.build import build_id
from pyactuarial_addin.calc.component import BUILD_VARIABLE
from pyactuarial_addin.calc.install import NO_PYTHON, installed_build, is_present
from pyactuarial_addin.calc.office import Office
from pyactuarial_addin.calc.programs import CalcError, program, uno_python

_MEND = "Run `pyactuarial install`, then start LibreOffice again."


def findings() -> list[Finding]:
    """None of them is a fault where there is no LibreOffice: it is needed only by those who use it."""
    running_build = os.environ.get(BUILD_VARIABLE)
    if running_build:  # a button in Calc asks, and `unopkg` would wait for that Calc
        return [Finding("LibreOffice", True, "Calc reaches pyactuarial's Python."), _extension(running_build)]
    if not is_present():
        return [Finding("LibreOffice", True, "LibreOffice was not found. It is needed only for working in Calc.")]
    found = [Finding("LibreOffice", True, f"LibreOffice is in {program('soffice').parent}.")]
    try:
        if uno_python() is None:
            return [*found, Finding("LibreOffice's Python", False, NO_PYTHON)]
        found.append(_extension(installed_build()))
        found.append(_trial())
    except CalcError as error:
        found.append(Finding("Calc", False, f"{error} Check that LibreOffice Calc is installed and starts."))
    return found


def _extension(build: str | None) -> Finding:
    if build is None:
        return Finding("Calc extension", False, f"The extension is not installed. {_MEND}")
    if build != build_id():
        return Finding("Calc extension", False, f"The extension is of another version or another Python. {_MEND}")
    return Finding("Calc extension", True, "The extension is installed, and fits this version and this Python.")


def _trial() -> Finding:
    with Office() as office, office.new() as book:
        book.set_formula("Sheet1!A1", '=PA_QX("SULT",40)')
        value = book.get("Sheet1!A1")
    if value == call("PA_QX", "SULT", 40):
        return Finding("Calc", True, "A trial formula gave the right value in a Calc with a temporary profile.")
    mend = "Install pyactuarial into a virtual environment: the extension does not heed PYTHONPATH."
    return Finding("Calc", False, f"A trial formula gave {value} in a Calc with a temporary profile. {mend}")
