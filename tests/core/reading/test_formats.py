"""A workbook knows which cells are formatted in per cent or in a currency."""

import zipfile

import openpyxl
import pandas as pd
import pytest
import xlwt

from pyactuarial import read_curve, read_table, value_portfolio
from pyactuarial.analyses.portfolio.assumptions import assume
from pyactuarial.errors import InputWarning
from pyactuarial.reading.choices import AmbiguousError
from pyactuarial_addin.file_valuation.files import value_file

pytestmark = pytest.mark.filterwarnings("error::pyactuarial.errors.InputWarning")
CURRENCIES = {'"CHF" #,##0': "CHF", "[$Fr.-807] #,##0.00": "CHF", "#,##0 [$€-407]": "EUR", "[$$-409]#,##0": "USD"}


def xlsx(path, rows, codes):
    book = openpyxl.Workbook()
    sheet = book.create_sheet("Second")
    for row, code in zip(rows, codes, strict=True):
        sheet.append(row)
        sheet.cell(sheet.max_row, len(row)).number_format = code
    book.save(path)


def xls(path, rows, codes):
    book = xlwt.Workbook()
    sheet = book.add_sheet("First")
    for number, (row, code) in enumerate(zip(rows, codes, strict=True)):
        for place, cell in enumerate(row):
            sheet.write(number, place, cell, xlwt.easyxf(num_format_str=code if place == len(row) - 1 else "General"))
    book.save(path)


def ods(path, rows, codes):
    def cell(value, is_last, code):
        sign = code.strip('"')[-1].strip("0")
        kind = "percentage" if is_last and code.endswith("0%") else "float"
        if is_last and code in CURRENCIES:
            kind = f'currency" office:currency="{CURRENCIES[code]}'
        typed = f'string" office:string-value="{value}' if isinstance(value, str) else f'{kind}" office:value="{value}'
        shown = f"<text:p>{value} {sign}</text:p>" * (is_last and not isinstance(value, str))
        return f'<table:table-cell office:value-type="{typed}">{shown}</table:table-cell>'

    lines = (
        "".join(cell(value, place == len(row), code) for place, value in enumerate(row, 1))
        for row, code in zip(rows, codes, strict=True)
    )
    body = "".join(f"<table:table-row>{line}</table:table-row>" for line in lines)
    tables = f'<table:table table:name="First"></table:table><table:table table:name="Second">{body}</table:table>'
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f"<office:document-content>{tables}</office:document-content>")


@pytest.fixture(params=[xlsx, xls, ods])
def book(request, tmp_path):
    """A workbook whose last column has the number format `code`, or each of a list in turn."""

    def write(code, *rows):
        request.param(path := tmp_path / "book", rows, [code] * len(rows) if isinstance(code, str) else code)
        return path

    return write


@pytest.mark.parametrize(("code", "rate"), [("0%", 0.12), ("0.000%", 0.12), ("0.00", 0.0012), ('0.00"%"', 0.0012)])
def test_a_curve(book, code, rate):
    assert read_curve(book(code, ["term", "rate (%)"], [1, 0.12], [2, 0.13])).rates[0] == rate


def test_unformatted_figures_near_zero_are_a_question(book):
    path = book("0.00", ["term", "rate (%)"], [1, 0.02], [2, 0.03])
    with pytest.raises(AmbiguousError, match="very low for per cent"):
        read_curve(path)
    assert read_curve(path, unit="percent").rates.tolist() == [0.0002, 0.0003]


def test_a_table(book):
    assert read_table(book("0.00%", ["age", "qx (%)"], [60, 0.011], [61, 0.012])).q.tolist() == [0.011, 0.012]


@pytest.mark.parametrize("rate", [0.025, 0.12])
def test_the_interest_of_policies(book, rate):
    path = book("0.00%", ["age", "term", "duration", "sum", "interest (%)"], [40, 1, 0, 1, rate])
    totals = value_file(path, assume("GKM95", 0.02, "endowment")).totals
    assert totals.overall["net_premium"] == pytest.approx(1 / (1 + rate))


def test_a_frame_has_no_formats():
    policies = pd.DataFrame({"age": 40, "term": 1, "duration": 0, "sum": 1, "interest (%)": [0.12]})
    with pytest.warns(InputWarning, match="read as per cent, also where it has: '0.12'"):
        assert value_portfolio(policies, "GKM95", 0.02, "endowment")["net_premium"][0] == pytest.approx(1 / 1.0012)


@pytest.mark.parametrize("header", ["qx", "qx ‰"])
@pytest.mark.parametrize("code", ['0.00" ‰"', "0.00\\ \\‰", "0.00‰"])
def test_a_unit_that_is_only_text_in_the_format(book, code, header):
    assert read_table(book(code, ["age", header], [1, 0.24], [2, 0.15])).q.tolist() == [0.00024, 0.00015]


def test_a_per_cent_sign_that_is_only_text(book):
    assert read_curve(book('0.00"%"', ["term", "rate"], [1, 0.04], [2, 0.08])).rates.tolist() == [0.0004, 0.0008]


def test_a_sum_in_another_currency_is_not_added(book):
    rows = [[40, 1, 0, amount] for amount in (400, 100, 20, 3000)]
    francs, also_francs, euros, _ = CURRENCIES
    path = book(["General", euros, francs, also_francs, "[$-fr-FR]0"], ["age", "term", "duration", "sum"], *rows)
    totals = value_file(path, assume("GKM95", 0, "endowment")).totals
    assert totals.overall["net_premium"] == pytest.approx(3120)
    ((row, _, reason),) = totals.failures
    assert (row, "'400.00 in EUR among CHF'" in reason) == (2, True)


@pytest.mark.parametrize("code", CURRENCIES)
def test_one_currency_changes_nothing(book, code):
    path = book(code, ["age", "term", "duration", "sum"], [40, 1, 0, 1.234], [40, 1, 0, 100])
    assert value_file(path, assume("GKM95", 0, "endowment")).totals.overall["net_premium"] == pytest.approx(101.234)
