"""What the insurer owes where 0.1.0 had a wrong rule. The figures come from separate calculations."""

import pandas as pd
import pytest
from pytest import approx

from pyactuarial import Basis, Contract, value_portfolio
from pyactuarial.analyses.portfolio import portfolio_report
from pyactuarial.analyses.sensitivity.report import sensitivity_report
from pyactuarial.basis.interest import Curve
from pyactuarial_addin import call

CURVE = [[1, 0.002], [5, 0.006], [10, 0.012], [20, 0.02], [30, 0.022], [130, 0.024]]
ANNUITANT = ("GRM95", 0.035, "immediate_annuity", 65, "life")


def francs(amount):
    return approx(amount, abs=0.5)


def column(cells, name):
    return [row[cells[0].index(name)] for row in cells[1:]]


@pytest.mark.parametrize(
    ("table", "tariff", "age", "term", "amount", "provision"),
    [
        ("GRM95", "immediate_annuity", 65, "life", 12_000, 199_185),
        ("GKM95", "endowment", 50, 10, 100_000, 82_475),
        ("GKM95", "CH1942; zillmer=3%", 50, 10, 100_000, 82_475),
    ],
)
def test_a_policy_in_force_has_paid_its_single_premium(table, tariff, age, term, amount, provision):
    row = {"age": age, "term": term, "sum_insured": amount, "premium_term": 1, "duration": 0}
    assert value_portfolio(pd.DataFrame([row]), table, 0.02, tariff)["balance_sheet_reserve"][0] == francs(provision)


def test_a_second_curve_starts_today():
    second, curve = ("GRM95", CURVE), Curve(*zip(*CURVE, strict=True))
    assert call("PA_REBASED_RESERVE", *ANNUITANT, 15, *second, 12_000) == francs(127_159)
    assert call("PA_SUFFICIENT_RESERVE", *ANNUITANT, 15, *second, 0, 12_000) == francs(127_159)
    assert dict(call("PA_FUTURE_SURPLUS", *ANNUITANT, 15, *second, 12_000))["benefits"] == francs(127_159)
    held = call("PA_NET_RESERVE", *ANNUITANT, 15, 12_000)
    assert held + call("PA_RESERVE_CHANGE", *ANNUITANT, 15, *second, 12_000) == francs(127_159)
    report = sensitivity_report(Basis("GRM95", 0.035), ANNUITANT[2], 65, sum_insured=12_000, second_interest=curve)
    assert report.sections[1].table.loc[15, ["Second basis", "Second basis, premium kept"]].tolist() == francs(
        [127_159] * 2
    )
    rows = pd.DataFrame([{"age": 65, "term": "life", "duration": 15, "sum_insured": 12_000}])
    report = portfolio_report(rows, *ANNUITANT[:3], second_interest=curve)
    assert any(value == francs(127_159) for one in report.sections for value in one.table.to_numpy().flat)


def test_an_annuity_in_payment_cannot_be_surrendered():
    assert call("PA_SURRENDER_VALUE", "GRM95", 0.02, "immediate_annuity", 65, "life", 10, 12_000) == 0
    allowed = call("PA_SURRENDER_VALUE", "GRM95", 0.02, "immediate_annuity; surrender=yes", 65, "life", 10, 12_000)
    assert allowed == francs(144_581)
    deferred = Contract(Basis("GRM95", 0.02), "deferred_annuity", 40, 25, 12_000)
    assert deferred.surrender_value([25, 26]) == francs([199_185, 0])
    dates = ("2014-07-01", "2024-09-15", 1, 12_000)
    assert call("PA_EXIT_VALUE", "GRM95", 0.02, "immediate_annuity", 65, "life", *dates) == 0


def test_nor_does_it_lapse():
    policy = ("GRM70", 0.035, "deferred_annuity", 40, 25, 25, "GRM95", 0.02, 0, 12_000)
    assert call("PA_SUFFICIENT_RESERVE", *policy, None, None, None, None, [[0.1], [0.05], [0.03]]) == francs(199_185)


def test_a_fixed_term_pays_its_whole_sum_at_the_term():
    flows = call("PA_CASH_FLOWS", "GKM95", 0.03, "fixed_term", 55, 20, 100_000)
    paid = [a + b for a, b in zip(column(flows, "death_benefits"), column(flows, "survival_benefits"), strict=True)]
    assert paid == approx([0] * 20 + [100_000])


def test_a_policy_is_converted_when_its_premiums_stop():
    policy = ("GKM95", 0.035, "CH1942", 30, 35)
    assert call("PA_EXIT_VALUE", *policy, "1994-07-01", "2024-06-30", 3, 100_000) == francs(7_604)
    converted = call("PA_EXIT_VALUE", *policy, "1994-07-01", "2024-06-30", 3, 100_000, None, None, "paid_up")
    assert converted == approx(call("PA_PAID_UP_SUM", *policy, 3, 100_000))


def test_a_single_premium_is_not_refunded():
    basis, dates = Basis("GKM95", 0.02), ("2024-02-01", "2024-02-10")
    found = call("PA_EXIT_VALUE", "GKM95", 0.02, "CH1942", 50, 20, *dates, 1, 100_000, 1, None, None, None, "refund")
    assert found == approx(100_000 * (11 * basis.endowment(50, 20) + basis.endowment(51, 19)) / 12)
    assert found == approx(69_700, abs=50)


def test_the_surplus_goes_on_after_the_first_table_closes():
    rows = call("PA_SURPLUS_BY_SOURCE", "SM 1929/32", 0.03, "immediate_annuity", 80, "life", "GRF95", 0.03, 12_000)
    assert sum(column(rows, "present_value")) == francs(-90_255)


def test_the_cash_flows_have_an_annuity_that_is_due_on_the_day():
    rows = pd.DataFrame([{"age": 65, "term": "life", "issue_date": "2015-01-01", "sum_insured": 12_000}])
    report = portfolio_report(rows, "GRM95", 0, "immediate_annuity; timing=immediate", valuation_date="2024-12-31")
    flows = next(one.table for one in report.sections if one.title == "Cash flows")
    assert -flows["Net"].sum() == francs(171_748)


@pytest.mark.parametrize(("key", "premium"), [("", 4671.71), ("gamma_after_death=yes", 4696.05)])
def test_a_fixed_terms_administration_may_go_on_after_a_death(key, premium):
    found = call("PA_GROSS_PREMIUM", "GKM95", 0.03, f"CH1942; fixed_term; {key}", 55, 20, 100_000)
    assert found == approx(premium, abs=0.005)


@pytest.mark.parametrize(
    ("interest", "tariff", "words"),
    [(0.02, "term; gamma=0.2", "gamma is 20 %"), (0.02, "term; alpha=0.4", "0.4%"), (0.25, "term", "interest is 25 %")],
)
def test_an_unusual_rate_is_questioned(interest, tariff, words):
    assert call("PA_CHECK", "GKM95", interest, tariff).startswith("Warning: ")
    assert words in call("PA_CHECK", "GKM95", interest, tariff, 40, 20)
    rows = pd.DataFrame([{"age": 40, "term": 20, "duration": 5, "sum_insured": 1000}])
    assert words in portfolio_report(rows, "GKM95", interest, tariff).warnings[0]
    assert words in sensitivity_report(Basis("GKM95", interest), tariff, 40, 20).warnings[0]


def test_the_future_surplus_takes_the_premium_charged():
    block = ("GKM95", 0.02, "endowment", 40, 20, 19, "GKM95", 0.02, [[1000], [1000]], None, None, None)
    assert dict(call("PA_FUTURE_SURPLUS", *block, [[60], [50]]))["premiums"] == approx(110)


def exit_value(tariff, on, paid_years, premium_term=None, kind=None):
    policy = ("GKM95", 0.02, tariff, 30, 35, "2000-01-01", on, paid_years, 100_000, premium_term)
    return call("PA_EXIT_VALUE", *policy, None, kind)


def test_a_policy_whose_last_premium_never_came_was_converted():
    bought = call("PA_PAID_UP_SUM", "GKM95", 0.02, "CH1942", 30, 35, 9, 100_000, 10)
    assert exit_value("CH1942", "2029-12-31", 9, 10, "paid_up") == approx(bought)
    assert exit_value("CH1942", "2029-12-31", 9, 10) == approx(bought * Basis("GKM95", 0.02).endowment(60, 5))


@pytest.mark.parametrize("gamma", [0, 0.002])
def test_a_paid_up_policy_is_surrendered_for_what_its_sum_would_cost(gamma):
    tariff = f"endowment; zillmer=4%; gamma=0.3%; gamma_policy=100; surrender_reserve=book; paid_up_gamma={gamma}"
    basis, bought = Basis("GKM95", 0.02), exit_value(tariff, "2019-12-31", 10, kind="paid_up")
    price = basis.endowment(50, 15) + gamma * basis.annuity(50, 15)
    assert exit_value(tariff, "2019-12-31", 10) == approx(bought * price)
    assert exit_value(tariff, "2019-12-31", 1) == exit_value(tariff, "2019-12-31", 1, kind="paid_up") == 0


@pytest.mark.parametrize(("product", "term"), [("endowment", 20), ("pure_endowment", 20), ("whole_life", "life")])
def test_no_cost_surplus_arises_where_the_second_table_closes_first(product, term):
    rows = call("PA_SURPLUS_BY_SOURCE", "GRM70", 0.01, product, 85, term, "SM 1929/32", 0.03, 100_000)
    assert column(rows, "costs") == approx([0] * (len(rows) - 1), abs=1e-6)


@pytest.mark.parametrize(
    ("tariff", "words"),
    [
        ("term; death=100", "death is 100, but is a multiple"),
        ("term; gamma_policy=0.002", "is an amount of money"),
        ("term; round_instalment=2", "not a number of decimals"),
        ("term; premium_frequency=12; loading_quarterly=3%", "loading_quarterly has no effect"),
        ("term; gamma=0.1%; surrender_reserve=zillmer", "surrender_reserve has no effect"),
        ("term; gamma=0.1%; surrender_reserve=book", "Set paid_up_gamma"),
        ("immediate_annuity; refund=100%", "without taking off the annuities"),
    ],
)
def test_a_likely_slip_in_a_tariff_is_questioned(tariff, words):
    assert words in call("PA_CHECK", "GKM95", 0.02, tariff)


def test_a_policy_that_does_not_suit_its_tariff_is_questioned():
    assert call("PA_CHECK", "GKM95", 0.02, "DE_EXAMPLE", 40, 20, 0, 50_000) == "OK"
    assert "Give the policy's own sum" in call("PA_CHECK", "GKM95", 0.02, "DE_EXAMPLE", 40, 20)
    assert "outlast the premiums" in call("PA_CHECK", "GKM95", 0.02, "DE_EXAMPLE", 40, 20, 0, 50_000, 3)


@pytest.mark.parametrize("rule", ["zillmer_rule=crvm", "zillmer=3%; spread_years=25; spread=annuity"])
def test_a_curve_must_reach_as_far_as_a_rule_looks_beyond_the_term(rule):
    def value(curve):
        return call("PA_SURRENDER_VALUE", "GKM95", curve, f"endowment; {rule}", 40, 20, 1, 100_000)

    assert "Add a longer term" in value(CURVE[:4]).message
    assert value(CURVE) > 0


def test_a_policy_that_cannot_leave_runs_on_in_the_lapse_gain():
    priced, earned = Basis("GRM95", 0.02), Basis("GRM95", 0.03)
    found = call("PA_LAPSE_GAIN", "GRM95", 0.02, "immediate_annuity", 65, "life", 10, "GRM95", 0.03, 12_000)
    assert found == approx(12_000 * (priced.annuity(65) - earned.annuity(65)))
    policy = ("GRM95", 0.02, "pure_endowment; surrender=no", 40, 20)
    before, at_maturity = call("PA_LAPSE_GAIN", *policy, [[19, 20]], "GRM95", 0.02, 100_000)[0]
    assert before == approx(call("PA_NET_RESERVE", *policy, 19, 100_000) * priced.pure_endowment(40, 19))
    assert at_maturity == approx(0, abs=1e-6)


def test_the_cash_flows_of_a_policy_in_force_lack_its_single_premium():
    rows = [["age", "term", "duration", "sum_insured"], [65, "life", 0, 12_000]]
    flows = call("PA_PORTFOLIO_REPORT", "GRM95", 0.02, "immediate_annuity", rows, "cash_flows")
    assert column(flows, "Net")[0] == approx(-12_000)


def test_the_whole_sum_is_at_risk_in_the_year_in_which_the_table_closes():
    rows = call("PA_SCHEDULE", "SM 1929/32", 0.03, "endowment", 85, 20, 100_000)
    assert column(rows, "risk_premium")[-1] == approx(100_000 / 1.03)
