import datetime as dt
import io
import re
import zipfile

import numpy as np
import openpyxl
import pandas as pd
import pytest

from pyactuarial_addin.sheets import Area, Array, Book, Column, Formula, Plot, Series, between, one_of
from pyactuarial_addin.xlsx.package import unpack
from pyactuarial_addin.xlsx.print_areas import with_following_print_areas


def read(book, cached=None, **options):
    return openpyxl.load_workbook(io.BytesIO(book.to_bytes(cached)), **options)


@pytest.fixture
def book():
    return Book("Title & more")


@pytest.mark.parametrize("text", ["=1+1", "{=A1}", "007", "http://example.org", "<r>a & b</r>", "#N/A", "1e5", " a "])
def test_text_stays_text(book, text):
    sheet = book.sheet("S")
    sheet.note(text)
    sheet.table([Column(text, [text], "text")])
    cells = [row[0] for row in read(book)["S"].iter_rows()]
    assert [(cell.value, cell.data_type, cell.hyperlink) for cell in cells] == [(text, "s", None)] * 3


def test_values_of_numpy_and_pandas_become_plain_cells(book):
    days = [pd.Timestamp("2024-02-29"), np.datetime64("2024-02-29", "ns"), dt.date(1899, 5, 1), pd.NaT]
    numbers = [np.int64(3), np.nan, pd.NA, -np.inf]
    book.sheet("S").table([Column("day", days, "date"), Column("number", numbers)])
    leap_day = dt.datetime(2024, 2, 29)
    assert list(read(book)["S"].values)[1:] == [(leap_day, 3), (leap_day, None), ("1899-05-01", None), (None, "-∞")]


def test_formulas_name_the_columns_of_their_table(book):
    steps = Column("b", Formula('=[@a]+[^b]+[+a]&"[a]"'), total=Formula("=SUM([b])"))
    book.sheet("My sheet").table([Column("a", [1, 2]), steps, Column("c", Array("=[a]*2", 2)), Column("d")])
    sheet = read(book)["My sheet"]
    assert [sheet["B3"].value, sheet["B4"].value] == ['=A3+B2+A4&"[a]"', "=SUM($B$2:$B$3)"]
    assert (sheet["C2"].value.ref, sheet["C2"].value.text) == ("C2:D3", "=$A$2:$A$3*2")


def test_arrays_and_calls_are_flagged_for_excel_and_show_their_cached_values(book):
    columns = [Column("a", Array("={1;2}")), Column("b", Formula("=PA_X()")), Column("c", Array("=1", fixed=True))]
    book.sheet("S").table(columns, rows=2)
    cached = {("S", 1, 0): 1.0, ("S", 2, 0): 2.0, ("S", 1, 1): "OK"}
    assert list(read(book, cached, data_only=True)["S"].values)[1:] == [(1, "OK", None), (2, None, None)]
    assert zipfile.ZipFile(io.BytesIO(book.to_bytes())).read("xl/worksheets/sheet1.xml").count(b'cm="1"') == 3


def test_an_input_has_its_name_and_rule(book):
    book.sheet("S").input("Age", 30, name="age", rule=between(0, 120, whole=True))
    workbook = read(book)
    (rule,) = workbook["S"].data_validations.dataValidation
    assert workbook.defined_names["age"].value == "S!$B$1"
    assert (str(rule.sqref), rule.type, rule.formula1, rule.formula2) == ("B1", "whole", "0", "120")


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("options", [{"name": "ab12"}, {"rule": one_of(["long choice"] * 40)}])
def test_what_excel_would_reject_is_refused(book, options):
    book.sheet("S").input("Label", 1, **options)
    with pytest.raises(ValueError, match="not one that Excel accepts"):
        book.to_bytes()


def test_blocks_cannot_overlap(book):
    sheet = book.sheet("S")
    sheet.note("Across the sheet")
    with pytest.raises(ValueError, match="written twice"):
        sheet.put(0, 3, 1)


def test_sheet_names_are_made_legal_and_distinct(book):
    for name in ["SM 1929/32: [a]?", "x" * 40, "X" * 40, "'", "History"]:
        book.sheet(name)
    assert read(book).sheetnames == ["SM 1929 32 a", "x" * 31, "X" * 29 + " 2", "Sheet", "History 2"]


def test_rows_grow_with_their_text_and_columns_with_their_numbers(book):
    sheet = book.sheet("S", (5, 30))
    sheet.note("word " * 40)  # 200 characters in 44
    sheet.put(1, 0, 123456789.0, "money")
    written = read(book)["S"]
    assert 5 * 14.4 <= written.row_dimensions[1].height <= 8 * 14.4
    assert written.column_dimensions["A"].width >= len("123,456,789.00")


def test_a_page_never_breaks_within_a_chart(book):
    sheet = book.sheet("S")
    columns = sheet.table([Column("x", range(35))])
    for _ in range(4):
        sheet.chart(Plot("Chart", [Series("x", columns["x"], columns["x"])]))
    breaks = [one.id for one in read(book)["S"].row_breaks.brk]
    assert breaks
    assert set(breaks) <= {area.row for area, _ in sheet.plots}


def growing_list(book):
    sheet = book.sheet("Long list", (10, 10))
    sheet.title("A list")
    numbers = sheet.table([Column("x", range(70))], 500, freeze=True)["x"]
    sheet.print_while_filled(numbers)
    return numbers


def test_a_table_of_changing_length_is_printed_to_the_end_of_its_last_page_and_warns_beyond(book, office, tmp_path):
    numbers = growing_list(book)
    last = int(read(book)["Long list"].print_area.rpartition("$")[2])
    assert numbers.row + 70 <= last < numbers.row + 110
    book.save(tmp_path / "list.xlsx")
    with office.open(tmp_path / "list.xlsx") as document:
        for row, warns in ((last, False), (last + 1, True)):
            document.set(f"'Long list'!A{row}", 1)
            document.recalculate()
            assert ("past the print area" in (document.get("'Long list'!A2") or "")) == warns


def test_in_a_copy_for_excel_the_print_area_follows_the_table(book):
    growing_list(book)
    other = book.sheet("list")
    other.print_first_rows(other.table([Column("x", range(9))])["x"], 4)
    names = unpack(with_following_print_areas(book.to_bytes()))["xl/workbook.xml"].decode()
    assert re.findall(r'"_xlnm.Print_Area"[^>]*>([^<]+)', names) == ["list!$A$1:$H$5", "printed_long_list"]
    assert '"last_printed_long_list">1048576<' in names


def test_workings_and_the_end_of_a_long_list_are_not_printed(book):
    sheet = book.sheet("List", (10, 10))
    sheet.print_first_rows(sheet.table([Column("x", range(500))], freeze=True)["x"], 40)
    book.sheet("Workings").hidden = True
    written = read(book)
    assert written["List"].print_area == "'List'!$A$1:$B$41"
    assert written["Workings"].sheet_state == "hidden"


@pytest.mark.parametrize(
    ("columns", "rows", "orientation"), [(14, 20, "landscape"), (14, 60, "portrait"), (20, 60, "landscape")]
)
def test_a_sheet_that_is_a_little_too_wide_stays_upright_if_it_is_long(book, columns, rows, orientation):
    book.sheet("S", (10,) * columns).table([Column("x", range(rows))])
    assert read(book)["S"].page_setup.orientation == orientation


def test_a_file_holds_no_time_of_writing(book):
    book.sheet("S").note("Text")
    data = book.to_bytes()
    assert data == book.to_bytes()
    assert {part.date_time[0] for part in zipfile.ZipFile(io.BytesIO(data)).infolist()} == {1980}
    assert read(book).properties.created.year == 2000


def test_parts_of_an_area():
    area = Area("Table 1", 4, 1, 5)
    assert [str(area), area[-1].relative, area[1:3].across(1, 2).relative] == ["'Table 1'!$B$5:$B$9", "B9", "C6:D7"]
