"""`ExcelHost` over real xlwings objects, reached as a button reaches it."""

import datetime as dt

import openpyxl
import pytest

from pyactuarial.errors import ActuarialError
from pyactuarial_addin import CellError


@pytest.fixture
def host(excel, monkeypatch):
    """Gives the host of a button pressed now."""
    hosts = []
    monkeypatch.setattr("pyactuarial_addin.buttons.registry.press", lambda key, host: hosts.append(host))

    def pressed():
        excel.run("PyactuarialPress", "any")
        assert excel.model.dialogs == []
        return hosts.pop()

    return pressed


def test_named_ranges(excel, host):
    excel.range("B2:C3").Value2 = [[1.0, "text"], ["=1/0", None]]
    names = excel.app.ActiveWorkbook.Names
    for name, meaning in [("Block", "=Sheet1!$B$2:$C$3"), ("whole", "=Sheet1!$B:$B"), ("far", "=Sheet1!$X$9")]:
        names.Add(name, meaning)
    names.Add("rate", "=0.03")
    excel.app.Worksheets.Add()
    read = host().named_range
    assert read("block") == [[1.0, "text"], [CellError("#DIV/0!"), None]]
    assert read("whole") == [[None], [1.0], [CellError("#DIV/0!")]]
    assert (read("far"), read("rate"), read("B2")) == ([[None]], [[0.03]], None)


def test_the_active_sheets_own_name_goes_before_the_workbooks(excel, host):
    first = excel.app.ActiveSheet
    first.Range("A1:A2").Value2 = [[30.0], [50.0]]
    excel.app.ActiveWorkbook.Names.Add("age", "=Sheet1!$A$1")
    first.Names.Add("age", "=Sheet1!$A$2")
    assert host().named_range("age") == [[50.0]]
    excel.app.Worksheets.Add(After=first)
    assert host().named_range("age") == [[30.0]]


@pytest.mark.parametrize("entry", ["Formula2", "FormulaArray"])
def test_a_cell_of_an_array_knows_its_formula_and_place(excel, host, entry):
    excel.range("A1:B2").Value2 = [[1.0, 2.0], [0.0, 4.0]]
    setattr(excel.range("D4" if entry == "Formula2" else "D4:E5"), entry, "=1/A1:B2")
    excel.range("D5").Select()
    assert host().active_formula() == "=1/A1:B2"
    assert host().active_value() == ([[CellError("#DIV/0!")]], (1, 0))
    assert host().evaluate("A1:B2") == [[1.0, 2.0], [0.0, 4.0]]
    assert host().evaluate("B1*2") == [[4.0]]
    with pytest.raises(ActuarialError, match="255 characters"):
        host().evaluate("1+" * 200 + "1")
    excel.range("A1").Select()
    assert host().active_formula() == ""


def test_the_formula_has_bare_names(excel, host):
    shown = "=@'C:\\O''Neil (old)\\pyactuarial.xlam'!PA_QX('My data'!A1,@PA_QX(\"@PA_QX(\"))+pyactuarial.xlam!PA_QX(1)"
    excel.range("A1").Formula = "=1"
    excel.stand_in(excel.range("A1"), "Formula2", lambda cell: shown)
    assert host().active_formula() == "=PA_QX('My data'!A1,PA_QX(\"@PA_QX(\"))+PA_QX(1)"


def test_the_formula_in_an_excel_without_dynamic_arrays(excel, host):
    excel.range("A1:B2").FormulaArray = "=C1:D2*1.5"
    excel.remove(excel.range("A1"), "Formula2")
    for name in ("hasspill", "spillparent"):
        excel.patch.delitem(type(excel.range("A1").target)._vba_members, name)
    excel.range("B2").Select()
    assert (host().active_formula(), host().active_value()[1]) == ("=C1:D2*1.5", (1, 1))


def test_a_new_sheet_overwrites_nothing_and_keeps_text(excel, host):
    rows = [["=1+1", "007", "1/2"], ["'quoted", 0.5, True], [CellError("#N/A")]]
    name = "SM 1929/32: Swiss men, all of the cantons"
    for _ in range(2):
        host().add_sheet(name, rows)
    sheets = list(excel.app.Worksheets)
    assert [sheet.Name for sheet in sheets[1:]] == [
        "SM 1929 32 Swiss men, all of th",
        "SM 1929 32 Swiss men, all of 2",
    ]
    assert host().evaluate("A1:C3") == [*rows[:2], [CellError("#N/A"), None, None]]
    assert [sheets[2].Range(cell).Font.Bold for cell in ("C1", "A2")] == [True, False]


def test_choosing_among_many(excel, host):
    options = [f"column {number} " + "x" * 99 for number in range(30)]
    chooser = host()
    excel.model.answer_dialogs("+", "31", "two", " 14 ", "")
    assert chooser.choose("Which? " * 99, options) == 13
    assert chooser.choose("Which?", options) is None
    prompts = [dialog[1] for dialog in excel.model.dialogs]
    assert "14  column 13" in prompts[1]
    assert max(map(len, prompts)) < 1000


def test_choosing_files(excel, host, tmp_path):
    taken = tmp_path / "taken.xlsx"
    taken.touch()
    excel.files, excel.windows.replies = [taken, taken, tmp_path / "v1.2"], [7]  # 7 is No
    assert host().choose_file("Open", [".xlsx", ".csv"]) == taken
    assert host().choose_new_file("Save", taken) == tmp_path / "v1.2.xlsx"
    assert excel.messages == ["taken.xlsx exists. Replace it?"]
    assert (host().choose_file("Open", [".csv"]), host().choose_new_file("Save", taken)) == (None, None)


def test_saving_a_copy_and_opening_it(excel, host, tmp_path):
    excel.range("A1").Formula = "=6*7"
    assert host().workbook_path() is None
    copy = host().save_copy(tmp_path)
    assert openpyxl.load_workbook(copy, data_only=True).active["A1"].value == 42
    assert host().workbook_path() is None
    copy = copy.rename(tmp_path / "Prämien.xlsx")
    host().open_workbook(copy)
    assert host().workbook_path() == copy
    with pytest.raises(ActuarialError, match="of that name open"):
        host().open_workbook(copy)
    excel.date1904.add(excel.model.workbook)
    assert host().epoch() == dt.date(1904, 1, 1)
    excel.stand_in(excel.app.ActiveWorkbook, "FullName", lambda book: "https://example.invalid/Prämien.xlsx")
    assert host().workbook_path() is None


def test_with_no_workbook_open(excel, host, tmp_path):
    excel.app.ActiveWorkbook.Close(False)
    assert (host().epoch(), host().workbook_path(), host().named_range("age")) == (dt.date(1899, 12, 30), None, None)
    with pytest.raises(ActuarialError, match="No workbook is open"):
        host().save_copy(tmp_path)
    host().add_sheet("Table", [["age"]])
    assert excel.range("A1").Value2 == "age"
