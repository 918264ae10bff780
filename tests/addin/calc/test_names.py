"""Respelling our functions in formulas and files, without Calc."""

import os

import pytest

from pyactuarial_addin.calc.component.formulas import Names
from pyactuarial_addin.calc.component.package import restore_names
from tests.addin.calc.workbooks import stored_formulas, workbook

NAMES = Names(["PA_QX", "PA_NET_PREMIUM"])


@pytest.mark.parametrize(
    "call",
    ["pa_qx", "[12]!PA_QX", "_xludf.PA_QX", "pyactuarial.xlam!PA_QX", r"'c:\o''neil\pyactuarial.xlam'!pa_qx"],
)
def test_each_spelling_is_known(call):
    assert NAMES.for_calc(f"=1+{call}(A1)") == "=1+org.pyactuarial.Calc.paQx(A1)"
    assert NAMES.bare(NAMES.for_calc(f"={call}({call}(A1))")) == "=PA_QX(PA_QX(A1))"


@pytest.mark.parametrize(
    "formula",
    ['="pa_qx("', '="""pa_qx("', "='pa_qx(1)'!A1", "=my_pa_qx(1)", "=pa_qxx(1)", "=pa_qx+1", "='other.xlam'!pa_qx(1)"],
)
def test_what_only_looks_like_a_call_is_untouched(formula):
    assert NAMES.for_calc(formula) == NAMES.bare(formula) == formula


@pytest.mark.parametrize(
    ("first", "meant"),
    [('PA_QX("a,(",{1,2;3,4},T[[#This Row],[x]])',) * 2, ("1+PA_QX('it(s'!A1)", "(1+PA_QX('it(s'!A1))")],
)
def test_what_only_calc_needs_is_taken_out(first, meant):
    again = "ORG.PYACTUARIAL.CALC.LASTRESULT()"
    assert NAMES.bare(f'2*IF({first}>="",""&{again},{again})+IF(A1>="",""&B1,B1)') == f'2*{meant}+IF(A1>="",""&B1,B1)'


@pytest.fixture
def saved(tmp_path):
    with workbook(tmp_path / "a.xlsx") as (_, sheet):
        sheet.write_formula("B1", '=IF(A1<2,"ORG.PYACTUARIAL.CALC.PAQX(&",ORG.PYACTUARIAL.CALC.PANETPREMIUM(A1))')
    return tmp_path / "a.xlsx"


def test_a_saved_file_keeps_its_date_and_rights(saved):
    saved.chmod(0o640)
    before = saved.stat()
    restore_names(str(saved), NAMES)
    assert stored_formulas(saved) == {'IF(A1<2,"ORG.PYACTUARIAL.CALC.PAQX(&",PA_NET_PREMIUM(A1))'}
    assert (saved.stat().st_mtime_ns, saved.stat().st_mode) == (before.st_mtime_ns, before.st_mode)


def test_a_failed_rewrite_leaves_the_file_whole(saved, monkeypatch):
    def disk_full(descriptor):
        raise OSError("No space left on device")

    before = saved.read_bytes()
    monkeypatch.setattr(os, "fsync", disk_full)
    with pytest.raises(OSError, match="No space"):
        restore_names(str(saved), NAMES)
    assert saved.read_bytes() == before
    assert list(saved.parent.iterdir()) == [saved]
