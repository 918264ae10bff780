"""Workbooks that pass between Excel and real Calc."""

import zipfile

import openpyxl
import pytest

from pyactuarial_addin import CellError
from pyactuarial_addin.calc.component import button_url
from pyactuarial_addin.calc.office import Office
from pyactuarial_addin.xlsx.sheet_macros import macro_name, vba_project
from tests.addin.calc.workbooks import makeham_q, stored_formulas, workbook

pytestmark = pytest.mark.calc
STALE = 7
Q = [makeham_q(age) for age in (40, 50, 60)]
TEXT = '"say ""PA_QX(""&[1]!PA_QX("'


def column(book, ref):
    return [row[0] for row in book.get(ref)]


def fill(book, sheet):
    sheet.write_formula("B1", '=PA_QX("SULT",A1)', None, STALE)
    sheet.write_formula("B2", "=alias", None, STALE)
    sheet.write_formula("B3", "=local_mortality+0*B2", None, STALE)
    sheet.write_dynamic_array_formula("C1:C3", '=PA_QX("SULT",A1:A3)', None, STALE)
    sheet.write_formula("D1", f"={TEXT}")
    sheet.write_string("D2", '=PA_QX("SULT",40)')
    book.define_name("alias", "=1*mortality")
    book.define_name("mortality", '=PA_QX("SULT",S!$A$2)')
    book.define_name("S!local_mortality", '=PA_QX("SULT",S!$A$3)')


def assert_live(book):
    assert column(book, "S!B1:B3") == pytest.approx(Q)
    assert column(book, "S!C1:C3") == pytest.approx(Q)
    assert column(book, "S!D1:D2") == ['say "PA_QX("&[1]!PA_QX(', '=PA_QX("SULT",40)']


@pytest.mark.parametrize("linked", [False, True])
@pytest.mark.parametrize("how", ["plain", "protected", "read-only"])
def test_a_workbook_opens_live_and_unmodified(office, tmp_path, linked, how):
    with workbook(tmp_path / "a.xlsx", linked) as (book, sheet):
        fill(book, sheet)
        if how == "protected":
            sheet.protect()
    with office.open(tmp_path / "a.xlsx", read_only=how == "read-only") as document:
        assert_live(document)
        state = document.state()
    assert state["protected"] == (["S"] if how == "protected" else [])
    assert (state["modified"], state["automatic"], state["locked"]) == (False, True, False)
    assert office.told() == []


def test_paths_to_the_addin_and_spill_references(office, tmp_path):
    with workbook(tmp_path / "a.xlsx") as (book, sheet):
        sheet.write_formula("B1", r"""='C:\Users\O''Neil ü\XLSTART\pyactuarial.xlam'!PA_QX("SULT",A1)""")
        sheet.write_formula("B2", '=pyactuarial.xlam!PA_QX("SULT",A2)')
        sheet.write_dynamic_array_formula("B3", "=PA_QX(_xlfn.ANCHORARRAY('My table'!A1),A3)")
        book.add_worksheet("My table").write_dynamic_array_formula("A1:B60", '=PA_TABLE("SULT")')
    with office.open(tmp_path / "a.xlsx") as document:
        assert column(document, "S!B1:B3") == pytest.approx(Q)
        document.set("S!A1", 60)
        assert document.get("S!B1") == pytest.approx(Q[2])


def test_a_workbook_on_manual_calculation_shows_no_stored_value(office, tmp_path):
    with workbook(tmp_path / "a.xlsx") as (book, sheet):
        fill(book, sheet)
        book.set_calc_mode("manual")
    with office.open(tmp_path / "a.xlsx") as document:
        assert_live(document)


def test_freezing_a_workbook_on_manual_calculation_takes_current_values(office, tmp_path):
    with workbook(tmp_path / "a.xlsx") as (book, sheet):
        fill(book, sheet)
    with office.open(tmp_path / "a.xlsx") as document:
        document.dispatch(".uno:AutomaticCalculation")
        document.set("S!A1", 60)
        document.press("freeze_values", [tmp_path / "b.xlsx"])
        assert not document.state()["automatic"]
    assert openpyxl.load_workbook(tmp_path / "b.xlsx")["S"]["B1"].value == pytest.approx(Q[2])


def test_bare_names_are_live_under_a_password(office, tmp_path):
    with workbook(tmp_path / "a.xlsx") as (book, sheet):
        fill(book, sheet)
        sheet.protect("secret")
    with office.open(tmp_path / "a.xlsx") as document:
        assert_live(document)
        assert document.state()["protected"] == ["S"]
        assert not any("Unprotect the sheet" in text for text in document.window_texts())
    assert office.told() == []


def test_a_linked_array_under_a_password_is_an_error_until_saved(office, tmp_path):
    with workbook(tmp_path / "a.xlsx", linked=True) as (book, sheet):
        fill(book, sheet)
        sheet.protect("secret")
    with office.open(tmp_path / "a.xlsx") as document:
        assert document.get("S!B1") == pytest.approx(Q[0])
        assert column(document, "S!C1:C3") == [CellError("#NAME?")] * 3
        assert any("Unprotect the sheet" in text for text in document.window_texts())
        document.dispatch(".uno:SaveACopy", [tmp_path / "b.xlsx"])
    assert 'PA_QX("SULT",A1:A3)' in stored_formulas(tmp_path / "b.xlsx")
    with office.open(tmp_path / "b.xlsx") as document:
        assert column(document, "S!C1:C3") == pytest.approx(Q)
        assert document.state()["protected"] == ["S"]


@pytest.mark.parametrize("suffix", [".xlsx", ".xlsm"])
def test_saving_keeps_the_names(office, tmp_path, suffix):
    with workbook(tmp_path / "a.xlsx", linked=True) as (book, sheet):
        fill(book, sheet)
    saved, copy = tmp_path / f"saved ü{suffix}", tmp_path / f"copy{suffix}"
    expected = {f'PA_QX("SULT",{age})' for age in ("A1", "A1:A3", "S!$A$2", "S!$A$3")} | {TEXT}
    with office.open(tmp_path / "a.xlsx") as document:
        document.save_as(saved)
        assert stored_formulas(saved) >= expected
        for cell in ("E1", "E2"):
            document.set_formula(f"S!{cell}", f'=PA_QX("SULT",{cell.replace("E", "A")})*2')
            document.save()
        assert document.dispatch(".uno:SaveACopy", [copy]) == []
        assert document.state()["path"] == str(saved)
    for path in (saved, copy):
        assert stored_formulas(path) >= expected | {'PA_QX("SULT",A2)*2'}
        with office.open(path) as document:
            assert_live(document)
    assert {path.name for path in tmp_path.iterdir()} == {"a.xlsx", saved.name, copy.name}


def test_an_ods_file_stays_live(office, tmp_path):
    with workbook(tmp_path / "a.xlsx") as (book, sheet):
        fill(book, sheet)
    with office.open(tmp_path / "a.xlsx") as document:
        document.save_as(tmp_path / "a.ods")
    with office.open(tmp_path / "a.ods") as document:
        document.recalculate()
        assert_live(document)


def test_sheet_buttons_are_bound_by_their_caption_and_survive_saving(office, tmp_path):
    (tmp_path / "vbaProject.bin").write_bytes(vba_project(["rate_book"]))
    with workbook(tmp_path / "a.xlsm") as (book, sheet):
        book.add_vba_project(str(tmp_path / "vbaProject.bin"))
        sheet.insert_button("C2", {"macro": macro_name("rate_book"), "caption": "Rate book"})
        sheet.insert_button("C6", {"macro": "Mine", "caption": "My own"})
        sheet.protect()
    with office.open(tmp_path / "a.xlsm") as document:
        assert dict(document.state()["buttons"]) == {"Rate book": button_url("rate_book"), "My own": ""}
        buttons = document.state()["buttons"]
        document.save_as(tmp_path / "b.xlsm")
    for _ in range(2):
        with office.open(tmp_path / "b.xlsm") as document:
            assert document.state()["buttons"] == buttons
            document.save()
    with zipfile.ZipFile(tmp_path / "b.xlsm") as archive:
        assert "xl/vbaProject.bin" in archive.namelist()
        assert macro_name("rate_book").encode() in archive.read("xl/worksheets/sheet1.xml")


def test_nothing_beside_a_workbook_is_imported(tmp_path, monkeypatch):
    for module in ("numpy", "pyactuarial_addin"):
        (tmp_path / f"{module}.py").write_text("raise SystemExit('imported from the folder of the workbook')")
    with workbook(tmp_path / "a.xlsx") as (book, sheet):
        fill(book, sheet)
    monkeypatch.chdir(tmp_path)
    with Office(environment={"PYTHONPATH": str(tmp_path)}) as office, office.open("a.xlsx") as document:
        assert_live(document)
