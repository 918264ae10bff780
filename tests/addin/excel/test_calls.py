"""Worksheet functions, from the built VBA to the server's object and back."""

import datetime as dt
import subprocess
import sys

import pytest
from pyopenvba.interpreter import MISSING, VBAErrorValue

from pyactuarial_addin import CellError, call
from pyactuarial_addin.excel import windows
from pyactuarial_addin.functions import all_functions
from tests.addin.german_tariff import GERMAN_RANGE, GERMAN_RESULTS

VALUE, NUM, NOT_AVAILABLE = ("error", 2015), ("error", 2036), ("error", 2042)


@pytest.fixture
def door(excel, monkeypatch):
    """Stands in for `call`: keeps what arrives, and answers with `door.result`."""

    def door(name, *cells, epoch):
        door.cells, door.epoch = list(cells), epoch
        return door.result

    door.result = 1.0
    monkeypatch.setattr("pyactuarial_addin.excel.service.call", door)
    return door


def on_sheet(sheet, top, cell):
    """An example's argument as a reference to cells that hold it."""
    rows = cell if isinstance(cell, list | tuple) else [cell]
    rows = [list(row) if isinstance(row, list | tuple) else [row] for row in rows]
    area = sheet.Range(sheet.Cells(top, 1), sheet.Cells(top + len(rows) - 1, len(rows[0])))
    area.Value2 = [[f"'{value}" if isinstance(value, str) else value for value in row] for row in rows]
    return area


def test_every_example(excel):
    sheet, top, found, expected = excel.app.ActiveSheet, 1, {}, {}
    for name, function in all_functions().items():
        example, arguments = function.example, []
        for cell in example.cells:
            arguments.append(MISSING if cell is None else on_sheet(sheet, top, cell))
            top += 0 if cell is None else arguments[-1].Rows.Count
        result = excel.call(name, *arguments)
        found[name] = result[example.at[0]][example.at[1]] if isinstance(result, list) else result
        expected[name] = example.result if isinstance(example.result, str) else pytest.approx(example.result, rel=1e-8)
    assert found == expected


def test_failures_are_true_errors_in_their_own_row(excel):
    assert excel.call("PA_QX", "SULT", "forty") == VALUE
    assert excel.call("PA_QX", "no such table", 40.0) == NOT_AVAILABLE
    assert excel.call("PA_QX", "SULT") == VALUE
    q = call("PA_QX", "SULT", 40)
    assert excel.call("PA_QX", "SULT", [[40.0], [-1.0], [None]]) == [[q], [NUM], [""]]
    assert excel.call("PA_QX", "SULT", [-1.0, 40.0]) == [[NUM, q]]


@pytest.mark.parametrize(
    ("given", "arrives"),
    [
        (MISSING, None),
        (True, True),
        ("#N/A", "#N/A"),
        ("‰ ä 死" * 2000, "‰ ä 死" * 2000),
        (-2146826246.0, -2146826246.0),
        (VBAErrorValue(2007), CellError("#DIV/0!")),
        (VBAErrorValue(2045), CellError("#SPILL!")),
        ([1.0, 2.0], [[1.0, 2.0]]),
        ([[1.0], [2.0]], [[1.0], [2.0]]),
    ],
    ids=lambda value: repr(value)[:20],
)
def test_values_arrive_as_they_are(excel, door, given, arrives):
    excel.call("PA_QX", given, 40.0)
    assert door.cells == [arrives, 40.0]


def test_text_that_a_german_or_french_excel_makes_of_numbers(excel):
    premium = call("PA_GROSS_PREMIUM", "SULT", 0.035, "endowment; alpha=0.04; beta=0.03; gamma=0.002", 40, 20)
    tariff = "endowment; alpha=0,04; beta=3\u202f%; gamma=2,0E-03"
    assert excel.call("PA_GROSS_PREMIUM", "SULT", "0,035", tariff, 40.0, 20.0) == premium


def test_references_arrive_as_values(excel, door):
    excel.range("A1:A4").Value2 = [["=NA()"], ["'#N/A"], [None], ["=DATE(2024,2,29)"]]
    excel.call("PA_QX", excel.range("A1:A4"), excel.range("A3"))
    assert door.cells == [[[CellError("#N/A")], ["#N/A"], [None], [45351.0]], None]
    excel.call("PA_QX", excel.range("A1,A4"), excel.range("A1:Z1000000"))
    assert door.cells == [CellError("#VALUE!"), CellError("#NUM!")]


def test_whole_columns_are_cut_to_one_height(excel, door):
    short = excel.app.ActiveSheet
    long = excel.app.Worksheets.Add()
    short.Range("A1").Value2 = 40.0
    long.Range("B3:B4").Value2 = 20.0
    excel.call("PA_QX", short.Range("A:A"), long.Range("B:B"))
    assert door.cells == [[[40.0], [None], [None], [None]], [[None], [None], [20.0], [20.0]]]
    excel.call("PA_QX", long.Range("B2:B1048576"), long.Range("3:3"))
    assert door.cells == [[[None], [20.0], [20.0]], [[None, 20.0]]]
    excel.call("PA_QX", short.Range("A:A"), short.Range("A1:A3"))
    assert door.cells == [[[40.0], [None]], [[40.0], [None], [None]]]  # one row would be repeated for all three


@pytest.mark.parametrize("text", ["#VALUE!", "2015", "Error 2042", "=1+1", "x" * 5000], ids=lambda text: text[:10])
def test_text_goes_back_as_text(excel, door, text):
    door.result = text
    assert excel.call("PA_QX") == text


def test_results_fit_what_excel_takes_in_an_array(excel, door):
    door.result = [["x" * 255, "x" * 256, None], [2015, True, CellError("#SPILL!")]]
    assert excel.call("PA_QX") == [["x" * 255, "x" * 254 + "…", ""], [2015.0, True, VALUE]]


def test_dates_count_from_the_calling_workbook_not_the_active_one(excel, door):
    excel.caller = excel.range("A1").target
    excel.date1904.add(excel.model.workbook)
    excel.model.add_workbook()
    excel.call("PA_QX")
    assert door.epoch == dt.date(1904, 1, 1)
    excel.caller = excel.range("A1").target
    excel.call("PA_QX")
    assert door.epoch == dt.date(1899, 12, 30)


def test_a_workbook_has_no_say_in_which_python_starts(excel, profile, tmp_path, monkeypatch):
    sheet = excel.app.ActiveSheet
    sheet.Name = "pyactuarial.conf"
    sheet.Range("A1:B2").Value2 = [["python", "other.exe"], ["INTERPRETER_WIN", "other.exe"]]
    excel.app.Worksheets.Add().Name = "code.py"
    (tmp_path / "pyactuarial.conf").write_text("python=other.exe\r\n", "utf-16")
    excel.model.save(tmp_path / "book.xlsx")
    monkeypatch.chdir(tmp_path)
    assert excel.call("PA_QX", "SULT", 40.0) == call("PA_QX", "SULT", 40)
    assert excel.windows.commands == [f'"{profile.python}" -E -P -m pyactuarial_addin.excel.server $(CLSID) 1']


def test_a_python_that_does_not_start_is_not_tried_for_every_cell(excel):
    excel.windows.python_starts = False
    excel.model.freeze_clock(dt.datetime(2030, 1, 1, 12, 0))
    assert [excel.call("PA_QX", "SULT", 40.0) for _ in range(3)] == [VALUE] * 3
    assert len(excel.windows.commands) == 1
    excel.windows.python_starts = True
    excel.model.freeze_clock(dt.datetime(2030, 1, 1, 12, 1))
    assert excel.call("PA_QX", "SULT", 40.0) == call("PA_QX", "SULT", 40)


def test_a_server_that_died_is_replaced_and_one_that_refused_a_call_is_kept(excel, monkeypatch):
    for count in (1, 2, 3):
        assert excel.call("PA_QX", "SULT", 40.0) == call("PA_QX", "SULT", 40)
        assert len(excel.windows.servers) == count
        excel.windows.servers[excel.windows.commands[-1]].alive = False
    monkeypatch.setattr("pyactuarial_addin.excel.service.call", None)
    assert [excel.call("PA_QX", "SULT", 40.0) for _ in range(3)] == [VALUE] * 3
    assert len(excel.windows.servers) == 4


def test_the_server_answers_a_first_formula_with_numpy_alone():
    code = (
        "import sys; before = set(sys.modules); from pyactuarial_addin.excel import server, service; "
        "assert service.Service(None)._value_(['PA_GROSS_PREMIUM', False, 'MWI', 0.035, 'CH1942', 30.0, 25.0]) < 1; "
        "print(*set(sys.modules) - before)"
    )
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert {name for name in loaded if "." not in name} - sys.stdlib_module_names == {
        "numpy",
        "pyactuarial",
        "pyactuarial_addin",
    }


def test_without_settings_no_python_is_searched_for(excel):
    windows.settings_path().unlink()
    assert excel.call("PA_QX", "SULT", 40.0) == VALUE
    assert excel.windows.commands == []


def test_a_german_tariff_as_a_range(excel):
    tariff = on_sheet(excel.app.ActiveSheet, 1, GERMAN_RANGE)
    for name, policy, expected in GERMAN_RESULTS:
        assert excel.call(name, "SOA:33003", 0.0175, tariff, *map(float, policy)) == pytest.approx(expected, abs=0.005)
