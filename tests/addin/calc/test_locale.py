"""Dates, and a Calc that writes 0,05 and 31.12.2024. It speaks German too where that language pack is installed."""

import pytest

from pyactuarial_addin.calc.office import Office
from tests.addin.calc.workbooks import makeham_q, stored_formulas, workbook

pytestmark = pytest.mark.calc
ANNUITY = pytest.approx(12.9934750990)


@pytest.fixture(scope="module")
def german_office(private_home):
    with Office(environment={"LC_ALL": "de_DE.UTF-8", "LANGUAGE": "de"}) as office:
        yield office


@pytest.mark.parametrize("date_1904", [False, True])
def test_a_date_cell_and_a_date_as_text_are_the_same_day(office, tmp_path, date_1904):
    with workbook(tmp_path / "a.xlsx", date_1904=date_1904) as (_, sheet):
        sheet.write_formula("B1", '=PA_AGE(DATE(1980,3,1),"2020-02-29")')
        sheet.write_formula("B2", '=PA_AGE(DATE(1980,3,1),"2020-03-01")')
        sheet.write_formula("B3", '=PA_AGE("1900-03-01",DATE(1903,3,1))')
    with office.open(tmp_path / "a.xlsx") as book:
        assert book.get("S!B1:B3") == [[39], [40], [3]]


def test_typing_in_german(german_office):
    with german_office.new() as book:
        for row, text in enumerate(["0,05", "01.03.1980", "01.03.2020", "'5,0 %"], 1):
            book.enter(f"Sheet1!A{row}", text)
        book.enter("Sheet1!B1", '=PA_ANNUITY("SULT";A1;PA_AGE(A2;A3);20)')
        book.enter("Sheet1!B2", '=pa_annuity("SULT";A4;40;20)')
        book.enter("Sheet1!B3", '=PA_ANNUITY("SULT";A1*65+0,5;40;C3)')
        assert book.get("Sheet1!A1") == 0.05
        assert book.get("Sheet1!B1:B2") == [[ANNUITY]] * 2
        book.select("Sheet1!B3")
        assert "interest is 3.75" in book.press("explain_error")[0]
        book.enter("Sheet1!B4", '=PA_ANNUITY("SULT";0,05;40;C4)')
        assert book.get("Sheet1!B4") == pytest.approx(18.4578, abs=5e-5)
        assert book.formula("Sheet1!B4") == '=PA_ANNUITY("SULT";0,05;40;C4:C4)'
    assert german_office.wizard()["PA_QX"][1][1] == ["age", "Age in years.", False]


@pytest.mark.parametrize("linked", [False, True])
def test_sharing_in_german(german_office, tmp_path, linked):
    with workbook(tmp_path / "a.xlsx", linked) as (book, sheet):
        sheet.write_formula("B1", '=PA_ANNUITY("SULT",0.05,A1,SUM({5,5;2.5,7.5}))')
        sheet.write_dynamic_array_formula("C1:C3", '=IF(A1>0.5,PA_QX("SULT",A1:A3))')
        book.define_name("annuity", '=PA_ANNUITY("SULT",0.05,S!$A$1,20)')
        sheet.write_formula("B2", "=annuity")
    with german_office.open(tmp_path / "a.xlsx") as document:
        assert document.get("S!B1:B2") == [[ANNUITY]] * 2
        assert document.get("S!C3") == pytest.approx(makeham_q(60))
        document.save_as(tmp_path / "b.xlsx")
    assert stored_formulas(tmp_path / "b.xlsx") == {
        'PA_ANNUITY("SULT",0.05,A1,SUM({5,5;2.5,7.5}))',
        'IF(A1>0.5,PA_QX("SULT",A1:A3))',
        'PA_ANNUITY("SULT",0.05,S!$A$1,20)',
        "annuity",
    }
