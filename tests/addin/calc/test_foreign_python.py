"""A LibreOffice that is started from a terminal in which a virtual environment is active."""

import os
import time
import venv

import psutil
import pytest

from pyactuarial_addin.calc.office import Office
from pyactuarial_addin.calc.programs import uno_python
from tests.addin.calc.workbooks import makeham_q, stored_formulas, workbook

pytestmark = pytest.mark.calc


def test_files_open_and_formulas_and_buttons_work(tmp_path):
    if str(uno_python()) != "/usr/bin/python3":
        pytest.skip("This LibreOffice has a Python of its own.")
    venv.create(tmp_path / "venv", symlinks=True)
    with workbook(tmp_path / "a.xlsx", linked=True) as (_, sheet):
        sheet.write_formula("B1", '=PA_QX("SULT",A1)')
        sheet.write_formula("B2", '=PA_ANNUITY("SULT",5%,A1,C1)')
        sheet.write_formula("B3", '=COUNTIF(PA_TABLES(),"MWI")')
        sheet.write_formula("B4", '=PA_QX("SULT",-1)')
    path = f"{tmp_path / 'venv' / 'bin'}:{os.environ['PATH']}"
    with Office(environment={"PATH": path}) as office, office.open(tmp_path / "a.xlsx") as book:
        assert book.get("S!B1:B3") == [[pytest.approx(makeham_q(40))], [pytest.approx(18.4578, abs=5e-5)], [1]]
        book.select("S!B4")
        assert book.press("explain_error")[0].startswith("PA_QX gives #NUM!")
        book.save_as(tmp_path / "b.xlsx")
        started = psutil.Process().children(recursive=True)
        (outside,) = (one for one in started if is_alive(one) and "pyactuarial_calc.outside" in " ".join(one.cmdline()))
        helpers = [outside, *outside.children()]
    assert 'COUNTIF(PA_TABLES(),"MWI")' in stored_formulas(tmp_path / "b.xlsx")
    deadline = time.monotonic() + 30
    while any(map(is_alive, helpers)):
        assert time.monotonic() < deadline
        time.sleep(0.1)


def is_alive(process):
    try:
        return process.status() != psutil.STATUS_ZOMBIE
    except psutil.NoSuchProcess:
        return False
