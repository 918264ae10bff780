import datetime as dt
import pickle
import zipfile

import openpyxl
import pytest
import xlwt

from pyactuarial.errors import UnreadableError
from pyactuarial.reading.choices import AmbiguousError
from pyactuarial.reading.decimals import decimal_mark, decimal_marks
from pyactuarial.reading.delimited import TextFormat, sniff_file, sniff_separator
from pyactuarial.reading.files import read_sheet
from pyactuarial.reading.headers import column_index, column_letter, header_key
from pyactuarial.reading.limits import Limits


@pytest.fixture
def file(tmp_path):
    def write(content, encoding="utf-8"):
        path = tmp_path / "data"
        path.write_bytes(content if isinstance(content, bytes) else content.encode(encoding))
        return path

    return write


def xlsx(path, **sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, cells in sheets.items():
        sheet = book.create_sheet(title)
        for address, value in cells.items():
            sheet[address] = value
    book.save(path)
    return path


def ods(path, rows):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        table = f'<table:table table:name="One">{rows}</table:table>'
        archive.writestr("content.xml", f"<office:document-content>{table}</office:document-content>")
    return path


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "mac_roman", "cp850"]
)
@pytest.mark.parametrize("header", ["Männer", "Décès", "Überlebende", "Âge à l'entrée"])
def test_encodings(file, encoding, header):
    assert read_sheet(file(f"x;{header}\r\n1;0,5\r\n", encoding)).rows == [["x", header], ["1", "0,5"]]


@pytest.mark.parametrize(
    ("encoding", "header"), [("cp1252", "q ‰"), ("mac_roman", "q ‰"), ("cp1251", "Вероятность смерти для мужчин")]
)
def test_signs_and_other_alphabets(file, encoding, header):
    assert read_sheet(file(f"x;{header}\n1;2\n", encoding)).rows[0][1] == header


@pytest.mark.parametrize(
    ("text", "separator"),
    [
        ("Table, men\nage;q\n40;0,001\n41;0,002\nSource: A, B\n", ";"),
        ("id,tariff,age\n1,endowment; alpha=4%,40\n2,term; beta=3%,41\n", ","),
        ("40 Jahre\t0,001\n41 Jahre\t0,002\n", "\t"),
        ("a|b\n1,5|2\n", "|"),
        ("20,99000\n21,98000\n", ","),
        ("age, q\n40, 0.001\n", ","),
        ("Men, 2020\nage  q\n40   0,001\n41   0,002\n", None),
        ("sep=,\n1;2,3;4\n", ","),
    ],
)
def test_separators(text, separator):
    assert sniff_separator(text) == separator


def test_rows_keep_their_numbers_and_text_stays_text(file):
    rows = read_sheet(file('sep=;\nid;note\r\r007; "a;\nb"\n =1+1 \n;;;\n')).rows
    assert rows == [[None, None], ["id", "note"], [None, None], ["007", "a;\nb"], ["=1+1", None]]


def test_fixed_width_keeps_blanks_in_their_column(file):
    text = "Age   Men alive   Women\n  9     100 000   0,001\n 10               0,002\n 11      99 511   0,003\n"
    assert read_sheet(file(text)).rows == [
        ["Age", "Men alive", "Women"],
        ["9", "100 000", "0,001"],
        ["10", None, "0,002"],
        ["11", "99 511", "0,003"],
    ]
    assert read_sheet(file("x q\n9 0.1\n10 0.25\n")).rows == [["x", "q"], ["9", "0.1"], ["10", "0.25"]]


def test_sniffing_finds_a_code_page_far_below_the_head(file):
    path = file("sep=;\nid;name\n" + "1;Meier\n" * 100_000 + "2;Müller\n", "cp1252")
    assert sniff_file(path) == TextFormat("cp1252", ";")
    assert sniff_file(file("a\tb\n1\t2\n", "utf-16-le")) == TextFormat("utf-16-le", "\t")


def test_decimal_marks():
    assert [decimal_mark([text]) for text in ["0,5", "1.234.567", "1'234.50", "1.234", "01.02.2024", "3,25 %"]] == [
        *",,.",
        *[None, None, ","],
    ]
    assert decimal_marks([["1.234", "0,5"]]) == [",", ","]
    assert decimal_marks([["1.234", "0,5", "0.5"]]) == [None, ",", "."]
    assert decimal_marks([["a", "b"], ["1.234", "1,234"]], ",") == [".", None]


def test_headers():
    assert {header_key(text) for text in ["Sum insured", "SUM_INSURED", " sumInsured\n"]} == {"suminsured"}
    assert header_key("Männer") == header_key("MAENNER") == header_key("Ma\u0308nner")
    assert [column_letter(index) for index in (0, 25, 26, 16383)] == ["A", "Z", "AA", "XFD"]
    assert [column_index(text) for text in ("a", "XFD", "A1")] == [0, 16383, None]


def test_xlsx_errors_and_missing_results_are_not_blank(tmp_path):
    path = xlsx(tmp_path / "named.csv", One={"B2": "#DIV/0!", "C2": "=1+1", "D2": 0.5, "E2": dt.date(2024, 2, 29)})
    assert read_sheet(path).rows[1] == [None, "#DIV/0!", "#NOT CALCULATED", 0.5, dt.date(2024, 2, 29)]


def test_ods_errors_are_not_zero(tmp_path):
    cell = '<table:table-cell office:value-type="float" office:value="0" calcext:value-type="{}"><text:p>{}</text:p>'
    cells = "".join(cell.format(*kind) + "</table:table-cell>" for kind in [("error", "#N/A"), ("float", "0")])
    assert read_sheet(ods(tmp_path / "a.ods", f"<table:table-row>{cells}</table:table-row>")).rows == [["#N/A", 0]]


def test_xls_errors_are_not_blank(tmp_path):
    book = xlwt.Workbook()
    sheet = book.add_sheet("One")
    sheet.row(0).set_cell_error(0, "#DIV/0!")
    sheet.write(0, 1, 0.5)
    sheet.write(0, 2, dt.date(2024, 2, 29), xlwt.easyxf(num_format_str="YYYY-MM-DD"))
    book.save(tmp_path / "a.xls")
    assert read_sheet(tmp_path / "a.xls").rows == [["#DIV/0!", 0.5, dt.date(2024, 2, 29)]]


def test_several_sheets_are_a_question(tmp_path):
    path = xlsx(tmp_path / "a.xlsx", Men={"A1": 1}, Empty={}, Women={"A1": 2})
    with pytest.raises(AmbiguousError, match="'Men', 'Women'") as caught:
        read_sheet(path)
    question = pickle.loads(pickle.dumps(caught.value))
    assert (question.option, question.choices) == ("sheet", ("Men", "Women"))
    assert read_sheet(path, "women").rows == read_sheet(path, 3).rows == [[2]]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "empty"),
        (b"%PDF-1.4", "PDF"),
        (b"PK\x03\x04broken", "damaged"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1broken", "damaged"),
        (bytes(range(256)), "neither text"),
        (b'a,b\n1,2\n3,4\n5,"6\n7,8\n', "row 4: a quote"),
    ],
)
def test_refusals(file, content, cause):
    with pytest.raises(UnreadableError, match=cause):
        read_sheet(file(content))


def test_limits(file, tmp_path):
    cell = '<table:table-cell table:number-columns-repeated="1000" office:value-type="float" office:value="1"/>'
    repeated = f'<table:table-row table:number-rows-repeated="1000000">{cell}</table:table-row>'
    for path, limits in [
        (xlsx(tmp_path / "far.xlsx", One={"A1": 1, "XFD1048576": 1}), Limits()),
        (ods(tmp_path / "far.ods", repeated), Limits()),
        (xlsx(tmp_path / "a.xlsx", One={"A1": 1}), Limits(unpacked_bytes=100)),
        *((file("1,2\n" * 20), limits) for limits in [Limits(file_bytes=10), Limits(rows=10), Limits(cells=30)]),
    ]:
        with pytest.raises(UnreadableError, match="limit"):
            read_sheet(path, limits=limits)


@pytest.mark.parametrize("header", ["", "age,term\n40,20\r"])
@pytest.mark.parametrize("read", [read_sheet, sniff_file])
def test_a_file_without_line_ends_is_refused_before_it_is_split(tmp_path, header, read):
    (tmp_path / "long.csv").write_text(header + "40,20," * 400_000)
    with pytest.raises(UnreadableError, match=r"long\.csv has a line longer than the limit of 2,000,000"):
        read(tmp_path / "long.csv")
