import openpyxl
import pytest
from pytest import approx

from pyactuarial_addin import CellError, call
from pyactuarial_addin.buttons import rate_book
from pyactuarial_addin.buttons.findings import Finding
from pyactuarial_addin.buttons.registry import press
from pyactuarial_addin.documents.templates import OFFERS, templates
from tests.addin.buttons.fake_host import FakeHost

POLICY = {"table": "MWI", "interest": 0.035, "tariff": "CH1942", "age": 30, "term": 25, "sum_insured": 10_000}


def pressed(key, **host):
    host = FakeHost(**host)
    press(key, host)
    return host


def rates(**changes):
    (path,) = pressed("rate_book", names=POLICY | changes).opened
    rows = list(openpyxl.load_workbook(path).active.values)
    header = next(row for row in rows if "Age" in row)
    ages = header.index("Age")
    return {row[ages]: dict(zip(header, row, strict=True)) for row in rows if isinstance(row[ages], int)}


def test_the_rate_book_holds_the_functions_premiums_and_no_impossible_one():
    book = rates()
    assert book[30]["25 years"] == approx(call("PA_GROSS_PREMIUM", "MWI", 0.035, "CH1942", 30, 25, 10_000))
    assert (book[50]["40 years"] > 0, book[51]["40 years"]) == (True, None)


@pytest.mark.parametrize(
    ("changes", "age", "column", "cells"),
    [
        ({"premium_term": 10}, 40, "30 years", ("CH1942", 40, 30, 10_000, 10)),
        ({"premium_term": 10}, 40, "5 years", ("CH1942", 40, 5, 10_000)),
        ({"premium_term": 25}, 40, "30 years", ("CH1942", 40, 30, 10_000)),
        ({"tariff": "whole_life", "term": "life"}, 40, "20 years", ("whole_life", 40, None, 10_000, 20)),
        ({"tariff": "immediate_annuity", "term": None}, 65, "For life", ("immediate_annuity", 65, None, 10_000)),
    ],
)
def test_the_rate_book_follows_the_product_and_premium_term(changes, age, column, cells):
    assert rates(table="SULT", **changes)[age][column] == approx(call("PA_GROSS_PREMIUM", "SULT", 0.035, *cells))


def test_a_failure_is_one_sentence(monkeypatch):
    assert "no range named 'table'" in pressed("rate_book").told[0]
    assert "write 0.035" in pressed("rate_book", names=POLICY | {"interest": 3.5}).told[0]
    assert "Unknown button" in pressed("os").told[0]
    monkeypatch.setattr(rate_book, "run", lambda host: 1 / 0)
    assert "ZeroDivisionError" in pressed("rate_book").told[0]


def test_each_press_of_templates_opens_a_new_copy():
    first, second = (pressed("templates", answers=["Policy calculator"]).opened[0] for _ in range(2))
    assert first != second
    assert second.read_bytes() == first.read_bytes()
    assert openpyxl.load_workbook(second).properties.title == "Policy calculator"
    assert not pressed("templates", answers=[None]).opened


def test_templates_are_offered_by_title_and_purpose():
    ((_, options),) = pressed("templates", answers=[None]).asked
    assert [option for option in options if ": " not in option] == []
    assert list(OFFERS) == list(templates())


def test_an_imported_table_goes_by_its_name_and_replaces_no_other(tmp_path):
    for name, q, saved in (("own", 0.01, "own"), ("own", 0.02, "own 2"), ("own", 0.01, "own"), ("MWI", 0.03, "MWI 2")):
        (tmp_path / f"{name}.csv").write_text(f"age,qx\n60,{q}\n61,1\n", encoding="utf-8")
        host = pressed("import_table", answers=[tmp_path / f"{name}.csv"])
        assert (list(host.sheets), host.recalculated) == ([saved], True)
        assert f"'{saved}'" in host.told[0]
        assert call("PA_QX", saved, 60) == q
    assert call("PA_QX", "own", 60) == 0.01


def test_the_audit_sheet_opens_as_a_new_workbook():
    (path,) = pressed("audit_sheet", names=POLICY).opened
    values = [cell for sheet in openpyxl.load_workbook(path, data_only=True) for row in sheet.values for cell in row]
    assert approx(316.4, abs=0.1) in values


def test_import_asks_which_column_is_meant(tmp_path):
    file = tmp_path / "two sexes.csv"
    file.write_text("Alter;qx Männer;qx Frauen\n60;0,011;0,005\n61;0,012;0,006\n62;0,013;0,007\n", encoding="utf-8")
    host = pressed("import_table", answers=[file, "qx Frauen"])
    assert host.sheets == {"two sexes": [["age", "qx"], [60, 0.005], [61, 0.006], [62, 0.007]]}
    assert "open-ended" in host.told[0]
    assert not pressed("import_table", answers=[file, None]).sheets
    assert "missing.csv" in pressed("import_table", answers=[tmp_path / "missing.csv"]).told[0]


def test_import_asks_what_a_file_holds_that_speaks_of_a_curve(tmp_path):
    file = tmp_path / "curves.csv"
    file.write_text("maturity,Euro %,Franc %\n1,2.5,0.5\n2,2.75,0.6\n", encoding="utf-8")
    host = pressed("import_table", answers=[file, "A yield curve", "Euro"])
    assert host.sheets == {"curves": [["term in years", "spot rate as fraction"], [1, 0.025], [2, 0.0275]]}
    assert "spot rates in per cent" in host.told[0]


def test_import_asks_one_question_after_another(tmp_path):
    file = tmp_path / "years.csv"
    file.write_text("year,age,men,women\n2020,60,12,6\n2020,61,13,7\n2021,60,11,5\n2021,61,12,6\n")
    host = pressed("import_table", answers=[file, "2021", "women", "permille"])
    assert host.sheets == {"years": [["age", "qx"], [60, 0.005], [61, 0.006]]}
    assert "Source: years.csv, 2021, women (column D)" in host.told[0]


NUM = CellError("#NUM!")


@pytest.mark.parametrize(
    ("formula", "value", "place", "words"),
    [
        ('=100*PA_ANNUITY("SULT", rate, 40, , , 12)', NUM, (0, 0), "PA_ANNUITY gives #NUM!: interest is 3.25"),
        ('=PA_QX(PA_CLOSED_TABLE("MWI",200),40)', NUM, (0, 0), "can only be closed at"),
        ('=PA_QX("SULT",A1:A3)', NUM, (2, 0), "age is 7"),
        ('=SUM(PA_QX("SULT",A1:A3))', NUM, (0, 0), "age is 5"),
        ('=PA_QX("SULT",MAX(1,2)+1)', NUM, (0, 0), "age is 3"),
        ('=IFERROR(PA_QX("a ""b"", c",40),0)', 0, (0, 0), """Unknown table 'a "b", c'"""),
        ('=PA_QQ("SULT",40)', CellError("#NAME?"), (0, 0), "Did you mean 'PA_QX'"),
        ('=PA_QX("SULT",40)/0', CellError("#DIV/0!"), (0, 0), "rest of the formula"),
        ("=B2", NUM, (0, 0), "comes from no PA_ function"),
        ("", 5, (0, 0), "shows no error"),
    ],
)
def test_explain_error(formula, value, place, words):
    names = {"rate": 3.25, "A1:A3": [[40], [5], [7]], "MAX(1,2)+1": 3}
    assert words in pressed("explain_error", names=names, formula=formula, value=value, place=place).told[0]


def test_check_installation_tells_only_the_faults():
    found = [Finding("A", True, "Fine."), Finding("B", False, "Mend it.")]
    assert pressed("check_installation", found=found).told == ["FAULT: B: Mend it."]
