"""PA_PORTFOLIO, PA_PORTFOLIO_REPORT and the button."""

import openpyxl
import pytest

from pyactuarial.dates import EPOCH_1904
from pyactuarial_addin import CellError, call
from pyactuarial_addin.buttons import value_portfolio
from pyactuarial_addin.buttons.registry import press
from pyactuarial_addin.documents import folders
from tests.addin.buttons.fake_host import FakeHost

SULT = ("SULT", 0.05, "endowment")
RESERVE = pytest.approx(38007.3211410)
POLICIES = [
    ["Our policies", None, None, None, None],
    ["Police", "Alter", "Dauer", "Bestandsdauer", "Summe"],
    ["=1+1", 40.0, 20.0, 10.0, 1e5],
    ["", None, " ", None, None],
    [8.0, 40.0, 20.0, 30.0, 1e5],
    ["007", CellError("#REF!"), 20.0, 10.0, 1e5],
]


def test_results_stand_beside_their_rows():
    title, header, good, blank, late, broken = call("PA_PORTFOLIO", *SULT, POLICIES)
    assert set(title) == set(blank) == {""}
    assert (header[5], good[0], good[5], good[-1]) == ("net_reserve", "=1+1", RESERVE, "")
    assert (late[0], {cell.code for cell in late[1:-1]}) == ("8", {"#NUM!"})
    assert (broken[0], broken[1].code, broken[-1]) == ("007", "#VALUE!", "age is '#REF!', which is not a number.")


def test_totals_are_never_short_unnoticed():
    assert "Row 5: The policy is no longer" in call("PA_PORTFOLIO_REPORT", *SULT, POLICIES).message
    assert [row[:2] for row in call("PA_PORTFOLIO_REPORT", *SULT, POLICIES, "not valued")[1:]] == [[5, "8"], [6, "007"]]
    assert dict(call("PA_PORTFOLIO_REPORT", *SULT, POLICIES, "facts"))["Rows"].startswith("3 read = 1 valued + 2 not")


def test_tariffs_headers_and_the_workbooks_epoch():
    policies = [["age", "term", "issue_date", "Betrag"], [40, 20, 40543.0, 1e5]]  # 1 January 2015
    tariffs = [["tariff", "product", "table", "interest"], [101.0, "endowment", "SULT", 0.05], ["", "", "", ""]]
    rest = ["2024-12-31", tariffs, *[None] * 5, [["sum_insured", "Betrag"]]]
    assert call("PA_PORTFOLIO", None, None, 101.0, policies, *rest, epoch=EPOCH_1904)[1][5] == RESERVE


@pytest.mark.parametrize(("most", "workbooks"), [(3, 1), (2, 2)])
def test_the_button(most, workbooks, tmp_path, monkeypatch):
    monkeypatch.setattr(folders, "documents", lambda: tmp_path)
    monkeypatch.setattr(value_portfolio, "MOST_IN_THE_REPORT", most)
    host = FakeHost(
        {"policies": POLICIES, "table": "SULT", "interest": 0.05, "tariff": "endowment", "second_interest": 0}
    )
    press("value_portfolio", host)
    assert host.told == [
        "Rows: 3 read = 1 valued + 2 not valued. Blank rows passed over: 1. The sheet Not valued gives the reasons."
    ]
    assert len(host.opened) == workbooks
    assert "Second basis" in openpyxl.load_workbook(host.opened[-1]).sheetnames
    row = next(row for row in openpyxl.load_workbook(host.opened[0])["Policies"] if row[0].value == 3)
    assert (row[1].value, row[1].data_type, row[12].value) == ("=1+1", "s", RESERVE)


def test_the_button_in_a_workbook_without_policies():
    host = FakeHost()
    press("value_portfolio", host)
    assert "portfolio-valuation" in host.told[0]


CODED = [[*POLICIES[1], "Status"], [*POLICIES[2], 1.0]]


def test_formulas_warn_until_a_range_maps_the_code():
    assert "'1' (1 row)" in call("PA_PORTFOLIO", *SULT, CODED)[0][-1]
    assert "'1' (1 row)" in dict(call("PA_PORTFOLIO_REPORT", *SULT, CODED, "facts"))["Warning 1"]
    mapped = [*[None] * 10, [["status", 1.0, "aktiv"], ["", "", ""]]]
    assert call("PA_PORTFOLIO_REPORT", *SULT, CODED, "warnings", *mapped) == [["none"]]


def test_the_button_takes_a_saved_mapping(tmp_path, monkeypatch):
    monkeypatch.setattr(folders, "documents", lambda: tmp_path)
    (path := tmp_path / "office.toml").write_text('[status]\n1 = "lapse"\n', "utf-8")
    names = dict(zip(("table", "interest", "tariff"), SULT, strict=True))
    host = FakeHost(names | {"policies": CODED, "column_headers": str(path)})
    press("value_portfolio", host)
    assert "0 valued + 1 not valued" in host.told[0]
