"""The portfolio template in real Calc."""

import datetime as dt

import pandas as pd
import pytest

from pyactuarial.analyses.portfolio import portfolio_report
from pyactuarial.analyses.portfolio.report import FURTHER_TOTALS
from pyactuarial_addin import CellError
from workbooks.scripts import portfolio_valuation as script

NAME = "portfolio-valuation"


def filled(rows):
    return [row for row in rows if row[0] not in (None, "")]


@pytest.fixture(scope="module")
def expected():
    frame = pd.DataFrame(script.generated_policies(), columns=list(script.POLICY_UNITS))
    keys = script.TARIFF_HEADER[1:]
    tariffs = {name: dict(zip(keys, cells, strict=True)) for name, *cells in script.TARIFFS}
    second = {"second_table": "GKM95", "second_female_table": "GKF95", "second_interest": 0.02}
    options = {"female_table": "GKF80", "tariffs": tariffs, "valuation_date": dt.date(2024, 12, 31)}
    options |= {"reserve": "book", "rebasing": "lower_premium", "reference_rate": 0.025}
    sections = portfolio_report(frame, "GKM80", 0.03, **options, **second).sections
    return [section.table for section in sections if section.title != "Strengthening"]


def test_the_live_report_is_whole(recalculated, expected):
    document = recalculated(NAME)
    assert document.get("status") == "OK. Rows: 300 read = 300 valued + 0 not valued."
    names = ["totals", "by_product", "by_year", "by_product_and_year", "second_basis", "cash_flows", "grouped", "bases"]
    for name, table in zip(names, expected, strict=True):
        for shown, row in zip(filled(document.get(name))[1:], table.to_numpy().tolist(), strict=True):
            assert shown == pytest.approx(row[: len(shown)]), name
    values = filled(document.get("policy_values"))
    assert (len(values), values[7][0]) == (301, "00007")
    found = pd.DataFrame(values[1:], columns=values[0]).assign(tariff=[row[1] for row in script.generated_policies()])
    exits = found[found["tariff"].isin(["T1", "P1"])].groupby("tariff")[["surrender_value", "paid_up_sum"]].sum()
    assert (exits["surrender_value"].tolist(), (exits["paid_up_sum"] > 0).all()) == ([0, 0], True)


def test_fewer_results_leave_no_errors_and_a_code_is_a_warning_until_it_is_mapped(editable):
    document = editable(NAME)
    document.set("reserve", "zillmer")
    header = [name for name in document.get("policy_values")[0] if name]
    assert (header[-1], "book_reserve" in header) == ("error", False)
    assert not [cell for row in document.get("policy_values") for cell in row if isinstance(cell, CellError)]
    document.set("Policies!J5", [[1], [9]])
    assert document.get("status").startswith("Warning: The column 'status' has statuses that are not understood: '1'")
    document.set("Mapping!A10", [["status", "1", "in force"], ["status", "9", "active"]])
    assert document.get("status").startswith("OK")


def test_the_status_tells_of_a_bad_policy_and_of_one_beyond_the_range(editable):
    document = editable(NAME)
    document.set("Policies!B6", "X9")
    assert document.get("status").startswith("There are no totals")
    assert isinstance(document.get("policy_values")[2][5], CellError)
    assert [row[:2] for row in filled(document.get("not_valued"))[1:]] == [[3, "00002"]]
    assert "299 valued + 1 not valued" in document.press("value_portfolio")[0]
    document.set("Policies!B6", "E1")
    document.set(f"Policies!A{script.ROOM + 5}", "one more")
    assert document.get("status").startswith("These sheets hold 1,000 policies")


def test_the_provision_stands_at_the_top(recalculated):
    document = recalculated("portfolio-valuation")
    assert ["Provision", dict(document.get("totals"))["Provision"]] in document.get("Valuation!A1:B8")


def test_the_top_up_to_the_surrender_value_reaches_the_totals_and_the_values(editable):
    document = editable(NAME)
    document.set("Tariffs!F5:H5", [[0.04, 0, 0]])  # a Zillmer rate above the surrender charge
    document.set("at_least_surrender", "yes")
    header, *rows = filled(document.get("policy_values"))
    top_up = sum(row[header.index("surrender_top_up")] for row in rows)
    assert top_up > 0
    assert dict(filled(document.get("totals")))[FURTHER_TOTALS["surrender_top_up"][0]] == pytest.approx(top_up)
