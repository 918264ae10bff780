"""What the add-in does to a workbook that is opened."""

import pytest
import xlsxwriter

OTHER_LINKS = [r"C:\Data\rates.xlsx", r"C:\Tools\not-pyactuarial.xlam", r"C:\pyactuarial.xlam\other.xlam"]


@pytest.fixture
def entered(excel):
    """Each formula that the VBA enters, as (address, property)."""
    found = []
    for name in ("Formula", "Formula2", "FormulaArray"):
        excel.watch(excel.range("A1"), name, lambda cells, name=name: found.append((cells.Address, name)))
    excel.watch(excel.app.ActiveWorkbook.Names.Add("any", "=1"), "RefersTo", lambda one: found.append(one.Name))
    return found


def saved(path, protected=False):
    with xlsxwriter.Workbook(path) as book:
        book.add_worksheet("Empty")
        sheet = book.add_worksheet("Policy")
        sheet.write_formula("A1", '=IFERROR(PA_QX("SULT",40),0)')
        sheet.write_array_formula("B1:C3", '{=PA_TABLE("SULT")}')
        sheet.write_dynamic_array_formula("F1", '=PA_TABLE("SULT")', None, "#NAME?")
        sheet.write_column("D1", ["=SUM(1,2)", "=SPA_QX(1)", "=PA_OTHER(1)", "see PA_QX(table, age)"])
        book.define_name("mortality", '=PA_QX("SULT",40)')
        book.define_name("other", "=Policy!$D$1")
        if protected:
            sheet.protect()
    return path


def state(excel):
    return excel.app.Calculation, excel.app.EnableEvents, excel.app.ActiveWorkbook.Saved


@pytest.mark.parametrize(
    "link",
    [r"C:\Users\Zoë\AppData\Roaming\Microsoft\Excel\XLSTART\PyActuarial.xlam", "https://x.invalid/pyactuarial.xlam"],
)
def test_only_links_to_the_addin_are_changed(excel, tmp_path, link):
    excel.links = [*OTHER_LINKS, link]
    excel.open(saved(tmp_path / "book.xlsx"))
    assert excel.links == [*OTHER_LINKS, str(excel.addin_path)]
    assert excel.windows.commands == excel.model.dialogs == []


def test_bare_names_are_entered_again_and_nothing_else(excel, entered, tmp_path):
    before = state(excel)[:2]
    excel.open(saved(tmp_path / "book.xlsx"))
    assert entered == ["mortality", ("$A$1", "Formula2"), ("$B$1:$C$3", "FormulaArray"), ("$F$1", "Formula2")]
    assert excel.app.Worksheets("Policy").Range("A1").Formula == '=IFERROR(PA_QX("SULT",40),0)'
    assert state(excel) == (*before, True)
    assert excel.model.dialogs == []


def test_a_formula_far_down_is_found_without_touching_the_users_find_settings(excel, entered, tmp_path):
    excel.remove(excel.range("A1"), "Find", "Replace")
    with xlsxwriter.Workbook(tmp_path / "long.xlsx") as book:
        sheet = book.add_worksheet()
        sheet.write("A1", 1)
        sheet.write_formula("J5001", '=pa_qx("SULT",40)')
    excel.open(tmp_path / "long.xlsx")
    assert entered == [("$J$5001", "Formula2")]


def test_excel_without_dynamic_arrays(excel, entered, tmp_path):
    excel.remove(excel.range("A1"), "Formula2", "HasSpill", "SpillParent")
    excel.open(saved(tmp_path / "book.xlsx"))
    assert entered[:3] == ["mortality", ("$A$1", "Formula"), ("$B$1:$C$3", "FormulaArray")]


def test_in_a_linked_workbook_only_unknown_names_are_entered_again(excel, entered, tmp_path):
    excel.links = [str(excel.addin_path)]
    excel.open(saved(tmp_path / "book.xlsx"))
    assert entered == [("$F$1", "Formula2")]


def test_workbooks_that_are_open_before_the_addin_are_repaired(excel):
    excel.links = [r"D:\pyactuarial.xlam"]
    excel.event("Workbook_Open")
    assert excel.links == [str(excel.addin_path)]


@pytest.mark.parametrize("links", [[], [r"D:\pyactuarial.xlam"]])
def test_a_workbook_that_cannot_be_repaired_is_reported_once(excel, entered, tmp_path, links):
    before = state(excel)[:2]
    excel.links = links
    excel.stand_in(excel.app, "Visible", lambda app: True)
    excel.open(saved(tmp_path / "locked.xlsx", protected=True))
    (dialog,) = excel.model.dialogs
    assert entered == ([] if links else ["mortality"])
    assert "locked.xlsx could not be linked" in dialog[1]
    assert state(excel) == (*before, True)
