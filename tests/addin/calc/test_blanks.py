"""Real Calc passes a blank cell as 0. The extension respells the formula, so that it means what it does in Excel."""

import time

import pytest

from pyactuarial_addin import CellError
from tests.addin.calc.workbooks import stored_formulas, workbook

pytestmark = pytest.mark.calc
#: Annuities at 40 on the SULT at 5 %, as Dickson, Hardy and Waters print them.
FOR_20_YEARS, FOR_LIFE = pytest.approx(12.9935, abs=5e-5), pytest.approx(18.4578, abs=5e-5)
VALUE = CellError("#VALUE!")


def bars(book):
    return [text for text in book.window_texts() if "blank cell as 0" in text]


def test_a_cleared_cell_is_mended_unasked_and_the_mending_can_be_undone(office):
    with office.new() as book:
        book.set("Sheet1!A1", 20)
        book.set_formula("Sheet1!B1", '=PA_ANNUITY("SULT",5%,40,A1)')
        assert (book.get("Sheet1!B1"), bars(book)) == (FOR_20_YEARS, [])
        book.enter("Sheet1!A1", "")
        deadline = time.monotonic() + 60
        while book.get("Sheet1!B1", settled=False) != FOR_LIFE and time.monotonic() < deadline:
            time.sleep(0.05)
        assert book.formula("Sheet1!B1") == '=PA_ANNUITY("SULT",5%,40,A1:A1)'
        (told,) = bars(book)
        assert "Sheet1.B1 was respelled" in told
        book.dispatch(".uno:Undo")
        assert (book.get("Sheet1!B1"), book.formula("Sheet1!B1")) == (0, '=PA_ANNUITY("SULT",5%,40,A1)')
        (told,) = bars(book)
        assert "Sheet1.B1 may be wrong" in told
        book.dispatch(".uno:Undo")
        assert (book.get("Sheet1!B1"), bars(book)) == (FOR_20_YEARS, [])


ROUTES = [
    "C{0}", "+C{0}", "(C{0})", "'It''s; here'!$A${0}", "cell{0}_", "picked{0}", "found{0}", "INDEX(C1:C3,{0})",
    "IF(A1>0,C{0},7)", "IF(A1<0,7,IF(A1,C{0}))", "VLOOKUP(A{0},A1:C3,3,0)", "HLOOKUP(1,D1:D4,{0}+1,0)",
    "IFERROR(VLOOKUP(A{0},A1:C3,3,0),7)", "LOOKUP(A{0},A1:A3,C1:C3)", "OFFSET(A{0},0,2)", 'INDIRECT("C{0}")',
    "CHOOSE(2,7,C{0})", "INDEX(C1:C3,MATCH(A{0},A1:A3,0))", "_xlfn.IFS(A1<0,7,TRUE,C{0})", "C{0}:C{0}",
]  # fmt: skip


def test_a_blank_stays_blank_and_a_zero_zero_by_any_route_also_after_saving(office, tmp_path):
    terms = [None, 0, 20]
    with workbook(tmp_path / "a.xlsx") as (book, sheet):
        sheet.write_column("C1", terms)
        sheet.write_column("D1", [1, *terms])
        book.add_worksheet("It's; here").write_column("A1", terms)
        for n in (1, 2, 3):
            book.define_name(f"cell{n}_", f"=S!$C${n}")
            book.define_name(f"picked{n}", f"=INDEX(S!$C$1:$C$3,{n})")
            book.define_name(f"found{n}", f"=VLOOKUP(S!$A${n},S!$A$1:$C$3,3,0)")
            for row, route in enumerate(ROUTES):
                sheet.write_formula(row, 3 + n, f'=PA_ANNUITY("SULT",5%,40,{route.format(n)})')
        for row, route in enumerate(ROUTES):
            sheet.write_array_formula(row, 7, row, 7, f'=2*PA_ANNUITY(IF(A1,"SULT",";)"),{route.format(1)},40,20)')
    expected = {route: [FOR_LIFE, 0, FOR_20_YEARS, VALUE] for route in ROUTES}
    for opened, saved in (("a", "b"), ("b", "c")):
        with office.open(tmp_path / f"{opened}.xlsx") as document:
            assert dict(zip(ROUTES, document.get(f"S!E1:H{len(ROUTES)}", settled=False), strict=True)) == expected
            assert (len(bars(document)), document.state()["modified"]) == (opened == "a", False)
            document.save_as(tmp_path / f"{saved}.xlsx")
    formulas = stored_formulas(tmp_path / "b.xlsx")
    assert formulas == stored_formulas(tmp_path / "c.xlsx")
    lookup = "VLOOKUP(A1,A1:C3,3,0)"
    for term in ("C1:C1", "C2", "cell1_:cell1_", "IF(A1>0,C1:C1,7)", f'IF(ISBLANK({lookup}),"",{lookup})'):
        assert f'PA_ANNUITY("SULT",5%,40,{term})' in formulas


def test_a_range_that_index_gives_stays_a_range(office):
    with office.new() as book:
        book.set("Sheet1!A1", [[20, 0], [20, 0]])
        book.set_formula("Sheet1!C1", '=PA_ANNUITY("SULT",5%,40,B1)+SUM(PA_ANNUITY("SULT",5%,40,INDEX(A1:B2,0,1)))/2')
        assert book.get("Sheet1!C1") == FOR_20_YEARS


def test_a_required_argument_that_is_left_out_is_an_error(office):
    with office.new() as book:
        book.set_formula("Sheet1!A1", '=PA_ANNUITY("SULT",,40,20)')
        assert book.get("Sheet1!A1") == VALUE


def test_a_call_in_a_defined_name_is_mended_and_opening_can_be_undone(office, tmp_path):
    with workbook(tmp_path / "a.xlsx") as (book, sheet):
        book.define_name("annuity", '=PA_ANNUITY("SULT",5%,40,S!$C$1)')
        sheet.write_formula("B1", "=annuity")
        sheet.write_formula("B2", '=PA_ANNUITY("SULT",5%,40,C1)')
    with office.open(tmp_path / "a.xlsx") as document:
        assert document.get("S!B1:B2") == [[FOR_LIFE]] * 2
        document.dispatch(".uno:Undo")
        assert document.formula("S!B2") == '=PA_ANNUITY("SULT",5%,40,C1)'


def test_an_array_under_a_password_gets_a_warning(office, tmp_path):
    with workbook(tmp_path / "a.xlsx") as (_, sheet):
        sheet.write_array_formula("B1:B3", '=PA_ANNUITY("SULT",5%,A1:A3,C1)')
        sheet.protect("secret")
    with office.open(tmp_path / "a.xlsx") as document:
        (told,) = bars(document)
        assert "S.B1 may be wrong. Unprotect the sheet" in told


def test_true_zeros_and_harmless_blanks_are_left_alone(office):
    with office.new() as book:
        book.set("Sheet1!A1", [[0, 40, 20]])
        book.set_formula("Sheet1!E1:E2", '=IF(B1="","",PA_ANNUITY("SULT",A1,B1,C1,D1))')
        assert book.get("Sheet1!E1:E2") == [[pytest.approx(19.8220118375)], [None]]
        assert bars(book) == []


def test_every_formula_is_found_among_large_arrays(office, tmp_path):
    with workbook(tmp_path / "a.xlsx") as (_, sheet):
        for area in ("E1:E300", "E302:E601", "G1:G601"):
            sheet.write_array_formula(area, '=PA_ANNUITY("SULT",5%,40,$C$1)+0*ROW($A$1:$A$601)')
        for cell in ("E301", *(f"F{row}" for row in range(1, 602))):
            sheet.write_formula(cell, '=PA_ANNUITY("SULT",5%,40,$C$2)')
    with office.open(tmp_path / "a.xlsx") as document:
        assert document.get("S!E1:G601") == [[FOR_LIFE] * 3] * 601
