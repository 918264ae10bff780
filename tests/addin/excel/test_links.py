import io
from xml.etree import ElementTree

import openpyxl
import pytest
import xlsxwriter
from pyopenvba import ExcelFile

from pyactuarial_addin.xlsx.links import with_addin_link
from pyactuarial_addin.xlsx.package import unpack
from pyactuarial_addin.xlsx.sheet_macros import macro_name, vba_project


def workbook(formula, keys=()):
    file = io.BytesIO()
    with xlsxwriter.Workbook(file) as book:
        sheet = book.add_worksheet("PA_QX(")
        book.add_worksheet("Second")
        sheet.write_formula("A1", formula)
        sheet.write_string("A2", "PA_QX(1)")
        if keys:
            book.add_vba_project(io.BytesIO(vba_project(keys)), is_stream=True)
            sheet.insert_button("C1", {"macro": macro_name(keys[0])})
            sheet.write_array_formula("B1:B2", '{=PA_TABLE("SULT")}')
            sheet.data_validation("D1", {"validate": "custom", "value": "=PA_QX(1)>0"})
            book.define_name("rate", '=PA_QX("SULT",40)')
    return file.getvalue()


@pytest.mark.parametrize(
    ("bare", "linked"),
    [
        ("=PA_QX(PA_TABLE(B1),40)", "=[1]!PA_QX([1]!PA_TABLE(B1),40)"),
        ('=IF(1<PA_QX(B1),"it\'s ""PA_QX(""",PA_QX(B2))', '=IF(1<[1]!PA_QX(B1),"it\'s ""PA_QX(""",[1]!PA_QX(B2))'),
        ("='PA_QX('!B1&PA_QX(B1)&SPA_QX(B1)&PA_RATE", "='PA_QX('!B1&[1]!PA_QX(B1)&SPA_QX(B1)&PA_RATE"),
    ],
)
def test_calls_are_linked_and_text_is_not(bare, linked):
    sheet = openpyxl.load_workbook(io.BytesIO(with_addin_link(workbook(bare)))).active
    assert (sheet["A1"].value, sheet["A2"].value) == (linked, "PA_QX(1)")


def test_link_is_complete_and_in_schema_order():
    original = workbook("=PA_QX(1)", ["rate_book"])
    linked = with_addin_link(original)
    book = openpyxl.load_workbook(io.BytesIO(linked))
    (link,) = book._external_links
    assert link.file_link.Target == "pyactuarial.xlam"
    assert [name.name for name in link.externalBook.definedNames] == ["PA_QX", "PA_TABLE"]
    assert book.defined_names["rate"].value == '[1]!PA_QX("SULT",40)'
    assert book.active["B1"].value.text == '=[1]!PA_TABLE("SULT")'
    assert book.active.data_validations.dataValidation[0].formula1 == "PA_QX(1)>0"
    tags = [child.tag.split("}")[1] for child in ElementTree.fromstring(unpack(linked)["xl/workbook.xml"])]
    assert tags[-4:] == ["sheets", "externalReferences", "definedNames", "calcPr"]
    assert with_addin_link(original) == linked == with_addin_link(linked)


def test_workbook_without_our_functions_is_untouched():
    original = workbook("=SUM(1,2)")
    assert with_addin_link(original) == original


def test_sheet_macros_fit_the_code_names_of_their_workbook(tmp_path):
    path = tmp_path / "book.xlsm"
    path.write_bytes(workbook("=1", ["rate_book", "audit_sheet", "rate_book"]))
    with ExcelFile(path) as file:
        modules = {module.name: module for module in file.vba_project().modules}
        assert file.validate() == []
    assert set(modules) == {"ThisWorkbook", "Sheet1", "SheetButtons"}
    assert modules["SheetButtons"].source.count("Public Sub") == 2
    assert not any(module.prefix_bytes for module in modules.values())
    parts = unpack(path.read_bytes())
    assert b'codeName="ThisWorkbook"' in parts["xl/workbook.xml"]
    assert b'codeName="Sheet1"' in parts["xl/worksheets/sheet1.xml"]
    assert vba_project(["rate_book"]) == vba_project(["rate_book"])
