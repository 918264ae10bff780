"""The report's totals, against sums over single policies."""

import numpy as np
import pandas as pd
import pytest

from pyactuarial.analyses.portfolio import portfolio_report, value_portfolio
from pyactuarial.errors import UnreadableError
from tests.core.analyses.portfolio.test_values import ONE, PRODUCTS, RESERVE, SULT, frame, plain_policy


def tables(*arguments, **options):
    return {section.title: section.table for section in portfolio_report(*arguments, **options).sections}


def test_totals_by_product_and_year_are_the_sums_of_the_policies():
    rng = np.random.default_rng(2)
    issued = pd.to_datetime("2021-01-01") + pd.to_timedelta(rng.integers(1461, size=60), "D")
    cells = pd.DataFrame({"age": rng.integers(15, 50, 60), "term": 20, "issue_date": issued, "sum_insured": 1000})
    cells = cells.assign(product=rng.choice(["term", "endowment"], 60), count=2, frequency=12)
    arguments, date = (cells, "SULT", 0.05, "term; zillmer=3%"), {"valuation_date": "2024-12-31"}
    with pytest.warns(UserWarning):
        values = value_portfolio(*arguments, **date)
    found, young = tables(*arguments, **date), np.flatnonzero(cells["age"] < 20)
    expected = values.drop(columns="error").groupby([cells["product"], issued.year]).sum()
    table = found["By product and issue year"].set_index(["Product", "Issue year"])
    assert table.index.tolist() == expected.index.tolist()
    assert table["Balance-sheet reserve"].tolist() == pytest.approx(expected["balance_sheet_reserve"].tolist())
    totals = found["Totals"].set_index("Item")["Total"]
    assert 0 < totals["Of which zeroised"] == pytest.approx(values["zeroised"].sum())
    assert 0 < totals["Deferred premiums"] == pytest.approx(values["deferred_premium"].sum())
    assert totals["Policies"] == 2 * (60 - len(young)) == found["By product"]["Policies"].sum()
    assert found["Not valued"]["Row"].tolist() == (young + 2).tolist()


def test_the_annual_premium_leaves_out_what_is_paid_up():
    cells = frame({}, {"premium_term": 10}, {"premium_term": 1, "duration": 0})
    assert tables(cells, *SULT)["By product"]["Annual premium"][0] == pytest.approx(2934.2657574)


def test_without_dates_the_year_of_issue_needs_a_valuation_date():
    assert tables(frame(), *SULT)["By duration"]["Duration"].tolist() == [10]
    assert tables(frame(), *SULT, valuation_date="2024-12-31")["By issue year"]["Issue year"].tolist() == [2014]


def test_the_second_basis_is_split_and_says_what_it_leaves_out():
    report = portfolio_report(
        frame({}, {"age": 16}), "GKM95", 0.03, "endowment", second_table="SULT", second_interest=0.05
    )
    section = next(section for section in report.sections if section.title == "Second basis")
    first, mortality, interest = (
        1e5 * plain_policy(table, rate, "endowment", 40, 20).net_reserve(10)
        for table, rate in (("GKM95", 0.03), ("SULT", 0.03), ("GKM95", 0.05))
    )
    interaction = RESERVE - mortality - interest + first
    expected = [1, first, mortality - first, interest - first, interaction, RESERVE - first, RESERVE]
    assert section.table.iloc[-1, 1:].tolist() == pytest.approx(expected, abs=1e-5)
    assert "second basis: 1. age is 16" in section.notes[1]


def test_a_tariff_may_have_its_own_second_basis():
    tariffs = {"A": {"product": "endowment", "second_table": "GRM95"}, "B": "term"}
    found = tables(frame({"tariff": "A"}, {"tariff": "B"}), "SULT", 0.05, tariffs=tariffs, second_interest=0)
    assert found["Bases"]["Second basis"].tolist() == ["GRM 95, 0 %", "SULT, 0 %"]


@pytest.mark.parametrize("product", PRODUCTS)
def test_the_cash_flows_discount_to_the_reserve(product):
    term = "life" if product == "whole_life" else 20
    cells = frame(*({"term": term, "age": 30 + duration, "duration": duration} for duration in (0, 3, 19, 20)))
    tariff = f"{product}; timing=immediate; annuity_frequency=4" if "annuity" in product else product
    flows = tables(cells, "SULT", 0.05, tariff)["Cash flows"]
    values = value_portfolio(cells, "SULT", 0.05, tariff)
    owed = values["balance_sheet_reserve"].sum() + values["accrued_annuity"].sum()
    assert -(flows["Net"] / 1.05 ** flows["Year"]).sum() == pytest.approx(owed)


def test_cash_flows_between_anniversaries():
    cells = pd.DataFrame([{"age": 80, "term": 3, "duration_months": 15, "sum_insured": 1}])
    one = plain_policy(*SULT, 80, 3)
    lives = (1 - one.q[1]) / (1 - one.q[1] / 4)
    expected = [[0, 0, 0], [lives * one.net, 1 - lives, 0], [0, lives * one.q[2], lives * (1 - one.q[2])]]
    flows = tables(cells, *SULT)["Cash flows"]
    assert flows[["Premiums", "Death benefits", "Survival benefits"]].to_numpy() == pytest.approx(np.array(expected))


def test_streits_groups():
    cells = pd.DataFrame(ONE | {"issue_date": ["2014-04-01", "2014-10-01"], "sum_insured": [1, 3]})
    one = plain_policy(*SULT, 40, 20)
    start, end = one.net_reserve(10) + one.net, one.net_reserve(11)
    expected = [(start + 3 * end) / 4 + 3 * (3 * start + end) / 4, 4 * (start + end) / 2, end + 3 * start]
    assert tables(cells, *SULT, valuation_date="2024-12-31")["Grouped"]["Provision"].tolist() == pytest.approx(expected)


def test_the_record():
    report, other = (portfolio_report(frame({"name": "x", "age": age}), *SULT) for age in (40, 41))
    assert report.facts["SHA-256"] != other.facts["SHA-256"]
    assert report.facts["Columns not read"] == "name"
    assert report.sections[-1].table.iloc[0].tolist() == ["", "endowment", "SULT", "5 %", "", 1]


def test_women_are_not_moved_to_a_second_table_for_men():
    policies = pd.DataFrame({"sex": ["m", "f"], "age": 40, "term": 20, "duration": 10, "sum_insured": 1000})
    given = {"table": "GKM80", "female_table": "GKF80", "interest": 0.02, "tariff": "term", "second_table": "GKM95"}
    with pytest.raises(UnreadableError, match="no second_female_table"):
        portfolio_report(policies, **given)
    titles = [section.title for section in portfolio_report(policies, **given, second_female_table="GKM95").sections]
    assert "Second basis" in titles
