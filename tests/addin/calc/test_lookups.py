"""Real Calc takes all texts in an add-in's array for equal. With the extension, lookups in our results are right."""

import pytest

from pyactuarial_addin import CellError, call
from tests.addin.calc.workbooks import makeham_q, stored_formulas, workbook

pytestmark = pytest.mark.calc
TABLES = [row for row in call("PA_TABLES") if "library" not in row]
ROW = [row[0] for row in TABLES].index("MWI")
NUMBERS = sum(cell for row in TABLES for cell in row if isinstance(cell, float))
#: What each formula must give, with the table of tables in place of {0}.
LOOKUPS = {
    'VLOOKUP("MWI",{0},2,0)': TABLES[ROW][1],
    'VLOOKUP("mwi",{0},1,0)': "MWI",
    "VLOOKUP(INDEX({0},4,1),{0},1,0)": TABLES[3][0],
    'MATCH("MWI",INDEX({0},0,1),0)': ROW + 1,
    'COUNTIF({0},"MWI")': 1,
    "INDEX({0},2,1)=INDEX({0},3,1)": 0,
    'VLOOKUP("no such",{0},2,0)': CellError("#N/A"),
    "SUM({0})": NUMBERS,
}
RANGE = f"J1:{chr(ord('I') + len(TABLES[0]))}{len(TABLES)}"


@pytest.mark.parametrize("table", [RANGE, "PA_TABLES()"])
def test_lookups_that_the_user_types(office, table):
    with office.new() as book:
        book.set_formula(f"Sheet1!{RANGE}", "=PA_TABLES()", array=True)
        for row, lookup in enumerate(LOOKUPS, 1):
            book.set_formula(f"Sheet1!A{row}", "=" + lookup.format(table))
        assert [value for (value,) in book.get(f"Sheet1!A1:A{len(LOOKUPS)}")] == list(LOOKUPS.values())
        assert book.get(f"Sheet1!{RANGE}") == [[cell if cell != "" else None for cell in row] for row in TABLES]
        book.recalculate()
        (told,) = (text for text in book.window_texts() if "cannot look up" in text)
        assert "now has PYACTUARIAL_RESULT" in told


def test_a_workbook_opens_right_and_goes_back_to_excel_as_it_came(office, tmp_path):
    lookups = [lookup.format(table) for table in (RANGE, "PA_TABLES()", "listed") for lookup in LOOKUPS]
    with workbook(tmp_path / "a.xlsx") as (book, sheet):
        book.define_name("listed", "=PA_TABLES()")
        sheet.write_dynamic_array_formula(RANGE, "=PA_TABLES()")
        for row, lookup in enumerate(lookups):
            sheet.write_formula(row, 1, lookup)
    for opened, saved in (("a.xlsx", "b.ods"), ("b.ods", "c.xlsx")):
        with office.open(tmp_path / opened) as document:
            found = document.get(f"S!B1:B{len(lookups)}", settled=False)
            assert [value for (value,) in found] == list(LOOKUPS.values()) * 3
            assert not document.state()["modified"]
            document.save_as(tmp_path / saved)
    assert stored_formulas(tmp_path / "c.xlsx") == stored_formulas(tmp_path / "a.xlsx")


def test_two_tables_in_one_array_formula_are_not_mixed_up(office):
    with office.new() as book:
        formula = '=IF(MOD(ROW(A1:B4),2),PA_TABLE("SULT"),PA_TABLE(IF(1,"MWI")))'
        book.set_formula("Sheet1!A1:B4", formula, array=True)
        assert book.get("Sheet1!A1:B4") == [call("PA_TABLE", ("SULT", "MWI")[row % 2])[row] for row in range(4)]


def test_what_the_user_changes_in_a_respelled_formula_counts(office):
    with office.new() as book:
        book.set_formula("Sheet1!A1", '=INDEX(PA_TABLE("MWI"),2,2)')
        book.get("Sheet1!A1")
        book.enter("Sheet1!A1", book.formula("Sheet1!A1").replace('PA_TABLE("MWI")', '1000*PA_TABLE("SULT")'))
        assert book.get("Sheet1!A1") == pytest.approx(1000 * makeham_q(20))


def test_blank_rows_are_counted_and_single_calls_stay_as_they_are(office):
    with office.new() as book:
        book.set("Sheet1!A1", [[40], [None], [60]])
        book.set_formula("Sheet1!B1:B3", '=PA_QX("SULT",A1:A3)', array=True)
        book.set_formula("Sheet1!C1", '=COUNTIF(B1:B3,"")')
        book.set_formula("Sheet1!C2", '=PA_QX(PA_TABLE("SULT"),A1)')
        assert book.get("Sheet1!C1:C2") == [[1], [pytest.approx(makeham_q(40))]]
        assert book.formula("Sheet1!C2") == '=PA_QX(PA_TABLE("SULT"),A1)'
