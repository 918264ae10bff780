"""Worksheet functions in real Calc."""

import os
import signal
import time

import pytest
from xlsxwriter.utility import xl_range

from pyactuarial_addin import CellError
from pyactuarial_addin.functions import all_functions
from pyactuarial_addin.worksheet.readers import REQUIRED
from tests.addin.calc.workbooks import makeham_q, workbook
from tests.addin.german_tariff import GERMAN_RANGE, GERMAN_RESULTS

pytestmark = pytest.mark.calc
VALUE, NUM = CellError("#VALUE!"), CellError("#NUM!")


def value_of(book, formula, ref="Sheet1!H1", array=False):
    book.set_formula(ref, formula, array)
    return book.get(ref)


def test_every_example_gives_its_result(office, tmp_path):
    functions = list(all_functions().values())
    with workbook(tmp_path / "examples.xlsx") as (book, sheet):
        inputs, top = book.add_worksheet("Inputs"), 0
        for row, function in enumerate(functions):
            arguments = []
            for cell in function.example.cells:
                rows = cell if isinstance(cell, list | tuple) else [cell]
                rows = [line if isinstance(line, list | tuple) else [line] for line in rows]
                for place, line in enumerate(rows, top):
                    inputs.write_row(place, 0, line)
                arguments.append("" if cell is None else "Inputs!" + xl_range(top, 0, place, len(rows[0]) - 1))
                top += len(rows)
            formula = f"{function.name}({','.join(arguments)})"
            if at := function.example.at:
                formula = f"INDEX({formula},{at[0] + 1},{at[1] + 1})"
            sheet.write_formula(row, 1, formula)
    with office.open(tmp_path / "examples.xlsx") as document:
        values = document.formula_values()
    found = {function.name: values["S", row, 1] for row, function in enumerate(functions)}
    results = {function.name: function.example.result for function in functions}
    assert found == {name: r if isinstance(r, str) else pytest.approx(r, rel=1e-8) for name, r in results.items()}


def test_the_wizard_has_help_for_every_function_and_argument(office):
    assert office.wizard() == {
        name: [function.help, [[one.name, one.help, one.blank is not REQUIRED] for one in function.arguments]]
        for name, function in all_functions().items()
    }


@pytest.mark.parametrize(
    ("arguments", "code"), [('"SULT","forty"', "#VALUE!"), ('"SULT",-1', "#NUM!"), ('"SULX",40', "#N/A")]
)
def test_a_failure_is_a_true_error(office, arguments, code):
    with office.new() as book:
        assert value_of(book, f"=PA_QX({arguments})") == CellError(code)
        assert value_of(book, f'=IFERROR(PA_QX({arguments}),"caught")') == "caught"


def test_a_bad_row_fails_alone_and_a_blank_row_stays_blank(office):
    with office.new() as book:
        book.set("Sheet1!A1", [[40], [-1], [None], [60]])
        rows = value_of(book, '=PA_QX("SULT",A1:A4)', "Sheet1!B1:B4", array=True)
    assert rows == [[pytest.approx(makeham_q(40))], [NUM], [None], [pytest.approx(makeham_q(60))]]


def test_an_error_in_a_range_never_counts_as_a_number(office):
    with office.new() as book:
        book.set("Sheet1!A1", [[40], [CellError("#N/A")], [60]])
        assert value_of(book, '=PA_QX("SULT",A1:A3)', "Sheet1!B1:B3", array=True) == [[VALUE]] * 3
        assert value_of(book, '=PA_QX("SULT",A1:A3+0)', "Sheet1!C1:C3", array=True) == [[CellError("#N/A")]] * 3
        rows = value_of(book, '=PA_QX("SULT",IFERROR(A1:A3,"bad"))', "Sheet1!D1:D3", array=True)
    assert rows == [[pytest.approx(makeham_q(40))], [VALUE], [pytest.approx(makeham_q(60))]]


def test_calls_nest_and_whole_columns_work(office):
    with office.new() as book:
        assert value_of(book, '=PA_QX(PA_TABLE("SULT"),50)') == pytest.approx(makeham_q(50))
        book.set("Sheet1!A1", [["age", "qx"], [60, 0.01], [61, 0.02], [62, 1]])
        assert value_of(book, "=PA_QX(A:B,61)") == 0.02


def test_a_whole_column_of_policies_gives_a_result_with_a_short_blank_end(office):
    with office.new() as book:
        book.set("Sheet1!A1", [[40], [None], [60]])
        rows = value_of(book, '=PA_QX("SULT",A:A)', "Sheet1!B1:B10004", array=True)
    assert rows[:3] == [[pytest.approx(makeham_q(40))], [None], [pytest.approx(makeham_q(60))]]
    assert rows[3:] == [[None]] * 10_000 + [[CellError("#N/A")]]


@pytest.mark.parametrize(
    ("argument", "arrives"),
    [('""', "None"), ("A1", "None"), ("A1:A2", "[[None], [None]]"), ("0", "0.0"), ("TRUE()", "1.0"), ('"ä‰"', "'ä‰'")],
)
def test_what_reaches_the_worker(probe_office, argument, arrives):
    with probe_office.new() as book:
        assert value_of(book, f'=PA_QX("echo",{argument})') == arrives


@pytest.mark.parametrize(("date_1904", "epoch"), [(False, "1899-12-30"), (True, "1904-01-01")])
def test_a_call_gets_its_workbooks_epoch(probe_office, tmp_path, date_1904, epoch):
    with workbook(tmp_path / "dates.xlsx", date_1904=date_1904) as (_, sheet):
        sheet.write_formula("B1", '=PA_QX("facts",0)')
    with probe_office.open(tmp_path / "dates.xlsx") as book:
        assert book.get("S!B1") == epoch


@pytest.mark.parametrize(("fault", "told"), [("die", "stopped"), ("hang", "no answer within 3 seconds")])
def test_a_lost_worker_is_an_error_and_is_replaced(probe_office, tmp_path, fault, told):
    with probe_office.new() as book:
        assert value_of(book, f'=PA_QX("{fault}",40)') == VALUE
        assert value_of(book, '=PA_QX("SULT",40)') == pytest.approx(makeham_q(40))
        assert told in book.press("explain_error")[0]


def test_a_worker_that_died_between_calls_costs_no_cell(probe_office):
    with probe_office.new() as book:
        os.kill(int(value_of(book, '=INDEX(PA_QX("facts",0),1,2)')), signal.SIGKILL)
        time.sleep(0.5)
        assert value_of(book, '=PA_QX("SULT",40)') == pytest.approx(makeham_q(40))


def test_a_plain_calc_has_no_extension(plain_office):
    with plain_office.new() as book:
        assert value_of(book, '=PA_QX("SULT",40)') == CellError("#NAME?")


def test_the_ok_of_a_check_equals_the_text_ok(office):
    with office.new() as document:
        assert value_of(document, '=IF(PA_CHECK("SULT")="OK","equal","not equal")') == "equal"


def test_a_check_gives_text_that_compares_and_true_errors(office):
    with office.new() as book:
        assert value_of(book, '=PA_CHECK_BELOW("SULT","MWI",30,60)="OK"') == 1
        assert value_of(book, '=PA_CHECK_BELOW("SULX","MWI")') == CellError("#N/A")
        assert value_of(book, '=PA_CHECK_BELOW("SULT","MWI",{30;40},60)', "Sheet1!A1:A2", array=True) == [[VALUE]] * 2


def test_a_german_tariff_as_a_range(office):
    with office.new() as book:
        book.set("Sheet1!A1", GERMAN_RANGE)
        for name, policy, expected in GERMAN_RESULTS:
            formula = f'={name}("SOA:33003",0.0175,A1:B{len(GERMAN_RANGE)},{",".join(map(str, policy))})'
            assert value_of(book, formula) == pytest.approx(expected, abs=0.005)
