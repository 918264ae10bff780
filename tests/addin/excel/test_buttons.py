"""Each button on the template that it belongs to, through the built VBA and real xlwings objects.

tests/windows runs the same scenes through the real DLL and COM.
"""

import shutil
from pathlib import Path

import openpyxl
import pytest
from pytest import approx

from pyactuarial_addin.documents.templates import CALCULATOR, templates
from pyactuarial_addin.menu import BUTTONS
from pyactuarial_addin.xlsx.package import unpack
from tests.addin.excel.file_rules import faults_of

pytestmark = pytest.mark.filterwarnings("ignore:Print area cannot be set")


def numbers_in(path):
    """The numbers of a file that a button wrote, once it has kept to Excel's rules."""
    assert faults_of(Path(path)) == []
    sheets = openpyxl.load_workbook(path, data_only=True)
    return [cell for sheet in sheets for row in sheet.values for cell in row if isinstance(cell, int | float)]


def fresh_template(excel, press, folder):
    excel.model.answer_dialogs("1")
    press()
    assert excel.app.ActiveWorkbook.Name.startswith(CALCULATOR)
    assert b"[1]!PA_" in unpack(Path(excel.app.ActiveWorkbook.FullName).read_bytes())["xl/worksheets/sheet1.xml"]


def import_table(excel, press, folder):
    excel.files = [folder / "Sterbetafel Zürich.csv"]
    excel.files[0].write_text("Alter;qx Männer;qx Frauen\n60;0,011;0,005\n61;0,012;0,006\n62;0,013;0,007\n", "cp1252")
    excel.model.answer_dialogs("2")
    press("open-ended")
    assert excel.recalculated
    assert excel.app.ActiveSheet.Name == "Sterbetafel Zürich"
    assert excel.call("PA_QX", excel.range("A:B"), 61.0) == 0.006


def report(template, name, which=slice(None)):
    """A report holds the figures that Calc calculated for a name of its template."""

    def scene(excel, press, folder):
        book = openpyxl.load_workbook(templates()[template], data_only=True, read_only=True)
        ((sheet, area),) = book.defined_names[name].destinations
        rows = book[sheet][area if ":" in area else f"{area}:{area}"]
        figures = [cell.value for row in rows for cell in row if isinstance(cell.value, float)][which]
        book.close()
        excel.model.open_workbook(shutil.copy(templates()[template], folder))
        press()
        reported = numbers_in(excel.app.ActiveWorkbook.FullName)
        assert Path(excel.app.ActiveWorkbook.FullName).parent.name == "reports"
        assert figures
        assert [figure for figure in figures if approx(figure, rel=1e-9) not in reported] == []

    return scene


def freeze_values(excel, press, folder):
    excel.range("A1:A2").Formula = [["=6*7"], ['=IFERROR(PA_QX("SULT",40),1)']]
    excel.files = [folder / "values.xlsx"]
    press("in place of 1 formulas")
    assert numbers_in(folder / "values.xlsx") == [42, 1]
    assert list(openpyxl.load_workbook(folder / "values.xlsx").active.values) == [("=6*7",), (1,)]


def explain_error(excel, press, folder):
    excel.range("A1:B1").Formula = [['=PA_ANNUITY("SULT",B1*1.5,40)', 3.0]]
    press("PA_ANNUITY gives #NUM!: interest is 4.5")


def check_installation(excel, press, folder):
    excel.patch.setattr("pyactuarial_addin.excel.checks._server_faults", tuple)  # it needs pywin32
    press("checks passed")


SCENES = {
    "templates": fresh_template,
    "import_table": import_table,
    "rate_book": report(CALCULATOR, "gross_premium"),
    "value_portfolio": report("portfolio-valuation", "by_product"),
    "movement": report("portfolio-valuation", "totals", slice(-1, None)),
    "best_estimate": report("portfolio-valuation", "by_product", slice(-1, None)),
    "experience_study": report("experience-study", "by_sex"),
    "sensitivity": report(CALCULATOR, "gross_premium"),
    "audit_sheet": report(CALCULATOR, "gross_premium"),
    "freeze_values": freeze_values,
    "explain_error": explain_error,
    "check_installation": check_installation,
}


@pytest.mark.parametrize(
    ("key", "route"),
    [*((key, "click") for key in BUTTONS), ("rate_book", "click_on_sheet"), ("import_table", "click_on_sheet")],
)
def test_button(excel, tmp_path, key, route):
    def press(message=None):
        getattr(excel, route)(key)
        assert len(excel.messages) == bool(message), excel.messages
        assert all(message in told for told in excel.messages), excel.messages
        assert [dialog for dialog in excel.model.dialogs if dialog[0] != "InputBox"] == []
        assert (excel.app.StatusBar, excel.app.ScreenUpdating, excel.app.DisplayAlerts) == (False, True, True)

    SCENES[key](excel, press, tmp_path)
