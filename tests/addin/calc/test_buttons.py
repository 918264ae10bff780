"""Every button, run in real Calc most of them on their template."""

import re
import shutil
import time
from pathlib import Path

import openpyxl
import pytest

from pyactuarial_addin import CellError, call
from pyactuarial_addin.calc.component import button_url
from pyactuarial_addin.documents.templates import CALCULATOR, templates
from pyactuarial_addin.menu import BUTTONS
from pyactuarial_addin.xlsx.package import unpack
from tests.addin.calc.workbooks import stored_formulas, workbook

pytestmark = pytest.mark.calc
#: The gross premium for the policy that the calculator opens on.
PREMIUM = pytest.approx(call("PA_GROSS_PREMIUM", "GKM 95", 0.01, "DE_EXAMPLE", 35, 30, 100_000))


@pytest.fixture
def template(office, tmp_path):
    """Opens a copy of a template. Whatever a test or a button opens is closed afterwards."""
    before = len(office.documents())
    yield lambda name=CALCULATOR: office.open(shutil.copy(templates()[name], tmp_path))
    for document in office.documents()[before:]:
        document.close()


def cells_of(path):
    return [cell for sheet in openpyxl.load_workbook(path, data_only=True) for row in sheet.values for cell in row]


def opened_by(office, book, key, answers=()):
    """The workbook that a button opens, without a message and without a change to `book`."""
    before, count = (book.formula_values(), book.state()), len(office.documents())
    assert book.press(key, answers) == []
    assert (book.formula_values(), book.state()) == before
    (opened,) = office.documents()[count:]
    assert not [value for value in opened.formula_values().values() if isinstance(value, CellError)]
    return opened


def test_every_button_has_its_test():
    assert [key for key in BUTTONS if f"test_{key}" not in globals()] == []


def test_the_menu_lists_every_button(office):
    with office.new() as book:
        texts = book.window_texts()
    assert texts[texts.index("pyactuarial") + 1 :][: len(BUTTONS)] == [button.label for button in BUTTONS.values()]


def test_a_click_on_a_sheet_runs_the_button(office, template):
    book = template()
    count, deadline = len(office.documents()), time.monotonic() + 120
    book.click("Rate book")
    while len(office.documents()) == count and time.monotonic() < deadline:
        time.sleep(0.2)
    assert "rate-book" in office.documents()[count].state()["path"]


def test_templates(office, template):
    copy = opened_by(office, template(), "templates", ["Policy calculator"])
    parts = unpack(Path(copy.state()["path"]).read_bytes())
    assert not [name for name, part in parts.items() if re.search(b"vbaProject|FmlaMacro", name.encode() + part)]
    assert ["Rate book", button_url("rate_book")] in copy.state()["buttons"]
    before = copy.formula_values()
    assert PREMIUM in before.values()
    copy.set("age", 40)
    assert PREMIUM not in copy.formula_values().values()


def test_import_table(template, tmp_path):
    file = tmp_path / "Sterbetafel ü.csv"
    file.write_text("Alter;qx Männer;qx Frauen\n60;0,011;0,005\n61;0,012;0,006\n62;0,013;0,007\n", encoding="utf-8")
    book = template()
    (told,) = book.press("import_table", [file, "qx Frauen"])
    assert "ages 60 to 62" in told
    book.set_formula("'Sterbetafel ü'!E1", '=COUNTIF(table_names,"Sterbetafel ü")')
    book.set_formula("'Sterbetafel ü'!E2", "=PA_QX(table,61)")
    book.set("table", "Sterbetafel ü")
    assert book.get("'Sterbetafel ü'!E1:E2") == [[1], [0.006]]
    book.set_formula("'Sterbetafel ü'!D1", "=PA_SURVIVAL(A:B,60,2)")
    assert book.get("'Sterbetafel ü'!D1") == pytest.approx(0.995 * 0.994)


@pytest.fixture
def report_of(office, template):
    return lambda key: cells_of(opened_by(office, template(), key).state()["path"])


def test_rate_book(report_of):
    assert PREMIUM in report_of("rate_book")


def test_sensitivity(report_of):
    assert PREMIUM in report_of("sensitivity")


def test_experience_study(office, template):
    book = template("experience-study")
    assert book.press("experience_study") == []
    row = next(row for row in office.documents()[-1].get("Graduation!A1:D100") if row[0] == 70)
    assert row[2:] == pytest.approx([book.get(name)[70 - 44][1] for name in ("second_order", "own_table")])


def test_value_portfolio(office, template, tmp_path):
    with workbook(tmp_path / "policies.xlsx") as (book, sheet):
        sheet.write_row("C1", ["age", "term", "duration", "sum_insured"])
        sheet.write_row("C2", [35, 30, 10, 100_000])
        book.define_name("policies", "=S!$C:$F")
        for name, value in (("table", '"GKM 95"'), ("interest", 0.01), ("tariff", '"DE_EXAMPLE"')):
            book.define_name(name, f"={value}")
    report = opened_by(office, office.open(tmp_path / "policies.xlsx"), "value_portfolio")
    assert PREMIUM in cells_of(report.state()["path"])


@pytest.fixture(scope="module")
def portfolio(office, tmp_path_factory):
    with office.open(shutil.copy(templates()["portfolio-valuation"], tmp_path_factory.mktemp("portfolio"))) as book:
        yield book


@pytest.fixture
def portfolio_report_of(office, portfolio):
    """The figures of a button's report on the portfolio template, and those that a range of the template shows."""

    def figures(key, name):
        shown = [row[-1] for row in portfolio.get(name) if isinstance(row[-1], float)]
        count = len(office.documents())
        assert portfolio.press(key) == []
        with office.documents()[count] as report:
            return cells_of(report.state()["path"]), shown

    return figures


def test_movement(portfolio_report_of):
    reported, shown = portfolio_report_of("movement", "totals")
    assert pytest.approx(shown[-1]) in reported


def test_best_estimate(portfolio_report_of):
    reported, shown = portfolio_report_of("best_estimate", "by_product")
    assert pytest.approx(shown[-1]) in reported


def test_audit_sheet(office, template):
    audit = opened_by(office, template(), "audit_sheet")
    audit.recalculate()
    assert PREMIUM in audit.formula_values().values()


@pytest.mark.filterwarnings("ignore:Print area")
def test_freeze_values(template, tmp_path):
    (told,) = template().press("freeze_values", [tmp_path / "frozen.xlsm"])
    assert told.startswith("Saved")
    assert PREMIUM in cells_of(tmp_path / "frozen.xlsm")
    assert not [formula for formula in stored_formulas(tmp_path / "frozen.xlsm") if "PA_" in formula.upper()]


def test_explain_error(office):
    with office.new() as book:
        book.set("Sheet1!A1", 3.25)
        book.set_formula("Sheet1!B1", '=100*PA_ANNUITY("SULT",A1,40,,,12)')
        book.select("Sheet1!B1")
        (told,) = book.press("explain_error")
    assert told.startswith("PA_ANNUITY gives #NUM!: interest is 3.25")


def test_check_installation(template):
    (told,) = template("self-test").press("check_installation")
    assert "checks passed" in told
