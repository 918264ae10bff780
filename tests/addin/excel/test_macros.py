"""The functions as a user's own macros call them."""

import re
from pathlib import Path

import pytest
from pyopenvba import ExcelFile
from pyopenvba.cfb import CFB

from pyactuarial_addin import call
from pyactuarial_addin.xlsx.package import unpack
from pyactuarial_addin.xlsx.project import PROJECT_PART
from tests.addin.excel.simulator import modules_of

MANUAL = Path(__file__).parents[3] / "docs/excel.md"


def test_the_manuals_macros(excel):
    for number, source in enumerate(re.findall(r"```vba\n(.*?)```", MANUAL.read_text("utf-8"), re.DOTALL)):
        excel.model.add_module(source, name=f"Manual{number}")
    assert excel.run("Premium", 30) == pytest.approx(373.83, abs=0.005)  # Streit's
    excel.run("WriteReserves")
    reserves = call("PA_ZILLMER_RESERVE", "MWI", 0.035, "CH1942; zillmer=2.5%", 30, 25, [[5, 10, 15]], 10000)
    assert list(excel.range("A1:C1").Value2[0]) == reserves[0]
    assert reserves[0][1] == pytest.approx(2677.16, abs=0.005)


@pytest.mark.parametrize(
    ("expression", "cells"),
    [
        (
            'PA_NET_PREMIUM("SULT", CCur(0.05), "term", CInt(40), CLng(20), CCur(1000.5))',
            (0.05, "term", 40, 20, 1000.5),
        ),
        ('Application.Run("PA_ANNUITY", "SULT", 0.05, CByte(65), , , 12)', (0.05, 65, None, None, 12)),
        ('PA_ANNUITY("SULT", age:=65, interest:=0.05)', (0.05, 65)),
        ('PA_AGE(#3/1/1980#, DateSerial(2020, 2, 29), "exact")', ("1980-03-01", "2020-02-29", "exact")),
    ],
    ids=["Currency", "Run", "named", "Date"],
)
def test_the_types_of_vba(excel, expression, cells):
    excel.model.add_module(f"Function Mine()\n    Mine = {expression}\nEnd Function", name="Users")
    expected = call(re.search(r"PA_\w+", expression)[0], *["SULT"] * ("SULT" in expression), *cells)
    assert isinstance(expected, float)
    assert excel.run("Mine") == expected


def test_the_project_has_a_name_of_its_own_and_offers_only_the_functions(addin):
    with ExcelFile(addin) as file:
        assert file.vba_project().name == "pyactuarial"
    assert b'\r\nName="pyactuarial"\r\n' in CFB.from_bytes(unpack(addin.read_bytes())[PROJECT_PART]).get_stream(
        "PROJECT"
    )
    offered = [name for name, code in modules_of(addin).items() if "Public " in code and "Private Module" not in code]
    assert offered == ["paFunctions"]
