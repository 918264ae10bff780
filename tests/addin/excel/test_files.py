"""Every kind of file that we hand to Excel keeps to its format and its limits."""

import re
from xml.etree import ElementTree

import numpy as np
import pandas as pd
import pytest
from openpyxl.worksheet.cell_range import CellRange
from pyvbaanalysis import analyze_workbook

from pyactuarial.mortality.table import Table
from pyactuarial.report import Chart, Report, Section
from pyactuarial_addin.audit.workbook import write_audit
from pyactuarial_addin.documents.templates import CALCULATOR, templates
from pyactuarial_addin.sheets import write_report
from pyactuarial_addin.sheets.freezing import freeze
from pyactuarial_addin.xlsx.links import with_addin_link
from pyactuarial_addin.xlsx.package import pack, unpack
from tests.addin.excel.file_rules import faults_of

SHEET, BOOK = "xl/worksheets/sheet1.xml", "xl/workbook.xml"
FREE_ROW = 5_000


def written(folder, name, content):
    (folder / name).write_bytes(content)
    return folder / name


def test_the_addin(addin):
    assert faults_of(addin) == []
    assert b"workbookCompatibilityVersion" not in unpack(addin.read_bytes())[BOOK]


@pytest.mark.parametrize("name", templates())
def test_a_template_as_it_is_copied_for_excel(name, tmp_path):
    template = templates()[name]
    assert faults_of(written(tmp_path, template.name, with_addin_link(template.read_bytes()))) == []
    if template.suffix == ".xlsm":
        assert not any(analyze_workbook(template).values())


def test_a_frozen_template(tmp_path):
    template = templates()[CALCULATOR]
    assert faults_of(written(tmp_path, template.name, freeze(with_addin_link(template.read_bytes()))[0])) == []


@pytest.mark.parametrize(
    ("part", "sound", "faulty", "fault"),
    [
        (BOOK, "<sheets>", "<calcPr/><sheets>", "Unexpected element"),
        (BOOK, 'name="checks"', 'name="q1"', "bad name"),
        (BOOK, 'name="checks"', 'name="Verdict"', "twice"),
        ("xl/_rels/workbook.xml.rels", "styles.xml", "style.xml", "missing"),
        (SHEET, 'r="A4"', 'r="A1"', "out of order"),
        (SHEET, "<v></v>", "<v>nan</v>", "bad value"),
        (SHEET, 'cm="1"', 'cm="2"', "bad cm"),
        (SHEET, '<mergeCell ref="A1:D1"', '<mergeCell ref="A1:D9"', "overlap"),
        (SHEET, "PASS: ", "x" * 255, "text in the formula"),
        (SHEET, ">PA_QX(", ">[1]!PA_QX(", "no link"),
        (SHEET, "ROWS(", "MAXIFS(", "not the same in every Excel"),
        (SHEET, '"ok")', '"&gt;0.5")', "German"),
    ],
    ids=lambda text: text[:12],
)
def test_the_rules_find_a_seeded_fault(tmp_path, part, sound, faulty, fault):
    parts = unpack(templates()["self-test"].read_bytes())
    parts[part] = parts[part].replace(sound.encode(), faulty.encode(), 1)
    assert fault in " ".join(faults_of(written(tmp_path, "faulty.xlsm", pack(parts))))


@pytest.mark.parametrize(
    "text",
    [
        "a\x00\x0b\x1f b",
        "\ufffe\uffff",
        "bad \udcfc byte",
        "😀" * 200,
        "<&>\"' " * 90,
        "_x0041_",
        "=1+1",
        "{=1}",
        "R1C1",
    ],
    ids=lambda text: ascii(text[:4]),
)
def test_reports_and_audit_sheets_with_a_users_text(tmp_path, text):
    table = pd.DataFrame({"age": range(30), "q": [0.5, np.inf, np.nan] * 10, "on": pd.Timestamp(0)})
    section = Section(text, table, notes=(text,), charts=(Chart(text, "age", ("q",), y_title=text),))
    write_report(Report(text, (section, section), {text: text}), tmp_path / "report.xlsx")
    write_audit(tmp_path / "audit.xlsx", Table(50, [0.1, 0.2, 1], text, text), 0.03, "endowment", 50, 2)
    assert faults_of(tmp_path / "report.xlsx") == faults_of(tmp_path / "audit.xlsx") == []


@pytest.mark.parametrize("name", templates())
def test_what_spills_in_excel_has_the_size_that_it_fills_in_calc(name, office, tmp_path):
    """Calc cuts or repeats a result to fit its range. Excel would show #SPILL!, or leave cells empty."""
    parts, expected = unpack(templates()[name].read_bytes()), {}
    for number, sheet in enumerate(ElementTree.fromstring(parts[BOOK]).iterfind(".//{*}sheet"), 1):
        part, probes = f"xl/worksheets/sheet{number}.xml", ""
        spilling = re.findall(r' cm="1"><f t="array" ref="(.*?)">(.*?)</f>', parts[part].decode())
        unlike = {re.sub(r"[A-Z]+\$?\d+|[\d.]+", "", f"{area} {text}"): (area, text) for area, text in spilling}
        for row, (area, formula) in enumerate(unlike.values(), FREE_ROW):
            size = f'IFERROR(ROWS({formula})&amp;" by "&amp;COLUMNS({formula}),"1 by 1")'
            probes += f'<row r="{row}"><c r="A{row}"><f t="array" ref="A{row}">{size}</f></c></row>'
            expected[sheet.get("name"), row - 1, 0] = area, "{rows} by {columns}".format(**CellRange(area).size)
        parts[part] = parts[part].replace(b"</sheetData>", f"{probes}</sheetData>".encode())
    assert expected or "xl/metadata.xml" not in parts
    if not expected:
        return
    with office.open(written(tmp_path, templates()[name].name, pack(parts))) as document:
        found = document.formula_values()
    assert [(at[0], area, found[at]) for at, (area, size) in expected.items() if found[at] != size] == []
