import io

import openpyxl
import pytest
import xlsxwriter

from pyactuarial_addin.buttons.registry import press
from pyactuarial_addin.documents.templates import templates
from pyactuarial_addin.sheets.freezing import freeze
from pyactuarial_addin.xlsx.links import with_addin_link
from pyactuarial_addin.xlsx.package import pack, unpack
from tests.addin.buttons.fake_host import FakeHost
from tests.addin.excel.file_rules import faults_of


def workbook():
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet("S")
        book.define_name("inner", '=PA_QX("SULT",40)')
        book.define_name("outer", "=2*inner")
        book.define_name("plain", "=S!$A$1")
        sheet.write_formula("A1", '=PA_QX("SULT",40)', None, 0.25)
        sheet.write_formula("A2", '=PA_CHECK("SULT")', None, "=1+1 & <b>")
        sheet.write_formula("A3", '=PA_QX("SULT",4)', None, "#NUM!")
        sheet.write_formula("A4", "=outer+1", None, 1.5)
        sheet.write_formula("A5", '="PA_QX("&plain', None, "kept")
        sheet.write_dynamic_array_formula("B1:B2", '=PA_QX("SULT",{40;41})', None, 7)
        sheet.write_number("B2", 8)
        sheet.write_formula("C1", "=SHARED", None, 1)
        sheet.write_formula("C2", "=FOLLOWER", None, 2)
    parts = unpack(file.getvalue())
    part = "xl/worksheets/sheet1.xml"
    parts[part] = parts[part].replace(b"<f>SHARED", b'<f t="shared" ref="C1:C2" si="0">PA_QX("SULT",A1)')
    parts[part] = parts[part].replace(b"<f>FOLLOWER</f>", b'<f t="shared" si="0"/>')
    return pack(parts)


@pytest.mark.parametrize("prepare", [bytes, with_addin_link])
def test_only_what_needs_the_add_in_becomes_a_value(prepare):
    frozen, count = freeze(prepare(workbook()))
    book = openpyxl.load_workbook(io.BytesIO(frozen))
    assert list(book["S"].values) == [
        (0.25, 7, 1), ("=1+1 & <b>", 8, 2), ("#NUM!", None, None), (1.5, None, None), ('="PA_QX("&plain', None, None)
    ]  # fmt: skip
    assert [book["S"][cell].data_type for cell in ("A2", "A3")] == ["s", "e"]
    assert (count, list(book.defined_names)) == (7, ["plain"])
    assert not [name for name, content in unpack(frozen).items() if b"externalLink" in name.encode() + content]


def test_nothing_is_left_that_excel_would_repair(tmp_path):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet()
        sheet.write_dynamic_array_formula("A1:A2", '=PA_QX("SULT",{40;41}+RAND())', None, 7)
        sheet.write_formula("A2", "=SPILT", None, 8)
        columns = [{"header": "q", "formula": '=PA_QX("SULT",40)'}, {"header": "p", "formula": "=1-[@q]"}]
        sheet.add_table("C1:D3", {"columns": columns})
    parts = unpack(with_addin_link(file.getvalue()))
    sheet, table = "xl/worksheets/sheet1.xml", "xl/tables/table1.xml"
    parts[sheet] = parts[sheet].replace(b"<f>SPILT</f>", b'<f ca="1"/>')  # these two as Excel saves them
    parts[table] = parts[table].replace(b"PA_QX", b"[1]!PA_QX")
    path = tmp_path / "frozen.xlsx"
    path.write_bytes(freeze(pack(parts))[0])
    assert faults_of(path) == []
    frozen = openpyxl.load_workbook(path).active
    assert frozen["A2"].value == 8
    assert [bool(column.calculatedColumnFormula) for column in frozen.tables["Table1"].tableColumns] == [False, True]

    parts[table] = parts[table].replace(b"calculatedColumnFormula", b"totalsRowFormula")
    assert "xl/externalLinks/externalLink1.xml" in unpack(freeze(pack(parts))[0])


def test_the_copy_never_replaces_the_workbook(tmp_path):
    path = tmp_path / "mine.xlsx"
    path.write_bytes(before := workbook())
    host = FakeHost(path=path, answers=[path])
    press("freeze_values", host)
    assert "cannot replace" in host.told[0]
    assert (path.read_bytes(), host.asked[0][1].name) == (before, "mine (values).xlsx")


def test_the_frozen_calculator_keeps_its_values_without_the_extension(plain_office, tmp_path):
    template = templates()["policy-calculator"]
    copy = tmp_path / template.name
    press("freeze_values", FakeHost(path=template, answers=[copy]))
    document = plain_office.open(copy)
    document.recalculate()
    document.save_as(tmp_path / "recalculated.xlsx")
    document.close()
    before, after = (
        openpyxl.load_workbook(path, data_only=True) for path in (template, tmp_path / "recalculated.xlsx")
    )
    numbers = [
        (sheet.title, cell) for sheet in before for row in sheet for cell in row if isinstance(cell.value, float)
    ]
    assert len(numbers) > 100
    assert [after[name][cell.coordinate].value for name, cell in numbers] == pytest.approx(
        [c.value for _, c in numbers]
    )
