"""Statuses and each policy's own terms, against plain loops and the single-policy functions."""

import numpy as np
import pandas as pd
import pytest

from pyactuarial import Basis, Contract
from pyactuarial.analyses.balance_sheet import balance_sheet
from pyactuarial.analyses.portfolio import portfolio_report, value_portfolio
from pyactuarial.errors import InputWarning
from pyactuarial_addin import call
from tests.core.analyses.portfolio.test_portfolio_report import tables
from tests.core.analyses.portfolio.test_values import KEYS, PRODUCTS, SULT, frame, plain_policy

pytestmark = pytest.mark.filterwarnings("error")
BASIS = Basis("GKM95", 0.02)


def one(cells, tariff, **options):
    results = options.pop("results", None)
    return value_portfolio(frame(cells), "GKM95", 0.02, tariff, results=results, **options).iloc[0]


def totals(cells, *arguments, **options):
    return tables(cells, *arguments, **options)["Totals"].set_index("Item")["Total"]


def test_every_product_and_status_agrees_with_plain_loops():
    rng, rows, expected = np.random.default_rng(3), [], []
    for product in PRODUCTS[:-1]:
        for status in ("active", "paid up", "waiver", *["dead"] * (product == "fixed_term")):
            age, term = map(int, rng.integers([25, 8], [55, 25]))
            for t in (0, int(rng.integers(1, term - 1)), term - 1, term):
                years = None if product == "whole_life" else term
                rows.append([product, status, age, years or "life", t, 1000])
                plain = plain_policy("GKM95", 0.02, product, age, years, **KEYS)
                owed = 1.02 ** (t - term) if status == "dead" else plain.benefits(t)
                paying = t < plain.m
                surrender = plain.surrender_value(t)
                paid_up = plain.paid_up_sum(t) if paying else float(owed > 0)
                found = {
                    "active": [plain.gross, plain.net_reserve(t), plain.zillmer_reserve(t), surrender, paid_up],
                    "waiver": [plain.gross, owed, owed, surrender, paid_up],
                    "paid up": [0, owed, owed, owed, float(owed > 0)],
                    "dead": [plain.gross, owed, owed, owed, 1],
                }[status]
                expected.append([*found, max(found[2], 0)])
    cells = pd.DataFrame(rows, columns=["product", "status", "age", "term", "duration", "sum_insured"])
    names = "gross_premium net_reserve zillmer_reserve surrender_value paid_up_sum balance_sheet_reserve".split()  # noqa: SIM905
    values = value_portfolio(cells, "GKM95", 0.02, {"product": "term"} | KEYS, results=names)
    assert values[names].to_numpy() == pytest.approx(1000 * np.array(expected), abs=1e-8)


@pytest.mark.parametrize("status", ["paid up", "waiver", "dead"])
@pytest.mark.parametrize("months", [0, 5, 125, 235, 240])
def test_without_premiums_nothing_is_unearned_deferred_or_expected(status, months):
    cells = frame({"status": status, "duration_months": months, "frequency": 12}).drop(columns="duration")
    found = tables(cells, "GKM95", 0.02, "CH1942; fixed_term", premiums="gross")
    total = found["Totals"].set_index("Item")["Total"]
    assert total[["Annual premium", "Unearned premiums", "Deferred premiums"]].tolist() == [0, 0, 0]
    t, share = divmod(months / 12, 1)
    assert total["Provision"] == pytest.approx(1e5 * 1.02 ** (t - 20) * (1 + 0.02 * share))
    flows = found["Cash flows"].sum()
    assert (flows["Premiums"], flows["Death benefits"] + flows["Survival benefits"]) == pytest.approx((0, 1e5))


def test_the_figures_of_the_upgrade():
    cells = frame({"status": "waiver"}, {"status": "paid up"}, {"status": "death", "product": "fixed_term"})
    assert value_portfolio(cells, *SULT).net_reserve.round().tolist() == [61_643, 61_643, 61_391]


def test_administration_after_a_death_follows_the_tariff():
    dead, certain = {"status": "dead"}, 1e5 * 1.02**-10
    assert one(dead, "fixed_term; gamma=0.2%").inventory_reserve == pytest.approx(certain)
    going_on = one(dead, "fixed_term; gamma=0.2%; gamma_after_death=yes; claim_cost=100").inventory_reserve
    assert going_on == pytest.approx(1.001 * certain + sum(200 * 1.02**-k for k in range(10)))


def test_a_paid_up_policy_has_its_own_administration_and_one_paid_in_full_has_not():
    tariff, cover = "endowment; gamma=0.2%; paid_up_gamma=0.1%", BASIS.annuity(50, 10)
    converted, in_full = (one({"status": "paid up", "premium_term": years}, tariff) for years in (15, 10))
    assert converted.inventory_reserve - converted.net_reserve == pytest.approx(100 * cover)
    assert in_full.equals(one({"premium_term": 10}, tariff))


def test_a_refund_needs_the_premiums_paid():
    tariff = "pure_endowment; refund=100%"
    with pytest.warns(UserWarning, match="column premiums_paid"):
        assert np.isnan(one({"status": "paid up"}, tariff).net_reserve)
    term, survival = (plain_policy("GKM95", 0.02, name, 40, 20) for name in ("term", "pure_endowment"))
    found = one({"status": "paid up", "premiums_paid": 30_000, "premium": 0}, tariff).net_reserve
    assert found == pytest.approx(1e5 * survival.benefits(10) + 30_000 * term.benefits(10))
    paying, waived = one({}, tariff), one({"status": "waiver"}, tariff)
    assert waived.net_reserve == pytest.approx(paying.net_reserve + paying.net_premium * BASIS.annuity(50, 10))


def test_an_annuity_has_its_own_frequency_and_guarantee():
    cells = {"age": 65, "term": "life", "duration": 3, "sum_insured": 12_000, "guarantee": 10, "annuity_frequency": 12}
    contract = Contract(BASIS, "immediate_annuity; guarantee=10; annuity_frequency=12", 65, sum_insured=12_000)
    assert one(cells, "immediate_annuity; guarantee=5").net_reserve == pytest.approx(contract.net_reserve(3))
    plain = cells | {"guarantee": 0, "annuity_frequency": None}
    assert one(plain, "immediate_annuity; guarantee=5").net_reserve == pytest.approx(12_000 * BASIS.annuity(68))
    with pytest.warns(UserWarning, match="years from 0 to 50"):
        one(cells | {"guarantee": 120}, "immediate_annuity")


def test_heirs_are_owed_the_rest_of_a_guarantee():
    tariff, cells = "deferred_annuity; guarantee=10", {"status": "dead", "duration": 23, "sum_insured": 1}
    assert one(cells, tariff).balance_sheet_reserve == pytest.approx(sum(1.02**-k for k in range(7)))
    for ended in (
        {"duration": 30},
        {"duration": 19},
        {"duration_months": 240, "duration": None},
        {"death_date": "2020-01-01"},
    ):
        with pytest.warns(UserWarning, match="no longer in force"):
            rows = frame(cells | ended).dropna(axis=1)
            value_portfolio(rows, "GKM95", 0.02, tariff, valuation_date="2024-12-31")


def test_an_annuity_that_has_begun_since_the_last_anniversary_has_no_surrender_value():
    cells = frame(*({"duration_months": months, "term": 25, "sum_insured": 12_000} for months in (300, 303)))
    cells = cells.drop(columns="duration")
    for rule, after in (("", 0), ("surrender=yes", 199_185)):
        found = value_portfolio(cells, "GRM95", 0.02, f"deferred_annuity; {rule}").surrender_value
        assert found.tolist() == pytest.approx([199_185, after], abs=0.5)


def test_the_premium_charged():
    cells, tariff = {"premium": 5000, "duration": None, "duration_months": 123}, "CH1942; refund=50%; zillmer=2%"
    sheet = balance_sheet(Contract(BASIS, tariff, 40, 20, 1e5, premium=5000), 10.25, reserve="zillmer")
    found = one(cells, tariff, premiums="gross")
    assert (found.gross_premium, found.unearned_premium) == pytest.approx((5000, 3750))
    assert found.balance_sheet_reserve == pytest.approx(sheet.reserve)
    both = frame({"premium": 5000, "count": 2}, {"premium": None, "count": 1})
    assert totals(both, *SULT)["Annual premium"] == pytest.approx(10_000 + 2934.2657574)
    ended = one({"premium_term": 5}, tariff).net_reserve
    assert one({"premium": 0, "premium_term": 5}, tariff).net_reserve == pytest.approx(ended)


def test_a_cell_that_is_no_premium_is_named_and_the_row_valued():
    with pytest.warns(InputWarning, match="no premium: 'see note' .1 row., '-5'"):
        values = value_portfolio(frame({"premium": "see note"}, {"premium": -5}, {"premium": 3000}), *SULT)
    assert values.gross_premium.tolist() == pytest.approx([2934.2657574, 2934.2657574, 3000])


def test_a_premium_below_that_of_the_reserve_is_named():
    missing = (2934.2657574 - 250) * Basis("SULT", 0.05).annuity(50, 10)
    cells = frame({"premium": 250}, {"premium": 2934}, {"premium": 250, "duration": 20})
    with pytest.warns(InputWarning, match=f"in 1 row. What is missing is worth {missing:,.0f}"):
        value_portfolio(cells, *SULT)
    assert value_portfolio(cells, *SULT, reserve="gross").balance_sheet_reserve[0] == pytest.approx(38007.32 + missing)


def test_an_increase_is_no_further_policy_and_bears_no_costs_per_policy():
    cells = frame({"increase": 0}, {"increase": 1, "age": 45, "term": 15, "duration": 5}).assign(policy_id="A")
    tariff = "endowment; gamma_policy=50; alpha_policy=100"
    values = value_portfolio(cells, "SULT", 0.05, tariff)
    loading = 50 + 100 / Basis("SULT", 0.05).annuity(40, 20)
    assert (values.gross_premium - values.net_premium).tolist() == pytest.approx([loading, 0])
    assert totals(cells, "SULT", 0.05, tariff)[["Policies", "Sum insured"]].tolist() == [1, 200_000]
    with pytest.warns(InputWarning, match="'policy_id' repeats"):
        value_portfolio(cells.drop(columns="increase"), "SULT", 0.05, tariff)


def test_true_instalments_are_priced_for_the_frequency_of_the_row():
    cells = frame(*({"frequency": count} for count in (1, 4, None)))
    expected = [Contract(BASIS, f"term; premium_frequency={k}", 40, 20, 1e5).gross_premium() for k in (1, 4, 12)]
    found = value_portfolio(cells, "GKM95", 0.02, "term; premium_frequency=12").gross_premium
    assert found.tolist() == pytest.approx(expected)


def test_women_are_not_given_the_exit_table_of_men():
    cells, keys = frame({"sex": "m"}, {"sex": "f"}), {"product": "endowment", "exit_table": "GKM80"}
    with pytest.warns(UserWarning, match="1 of 2 rows.*female_exit_table"):
        value_portfolio(cells, "GKM95", 0.02, keys, female_table="GKF95")
    tariffs = {"E": keys | {"female_exit_table": "GKF80"}}
    found = value_portfolio(cells, "GKM95", 0.02, "E", female_table="GKF95", tariffs=tariffs).surrender_value
    expected = [1e5 * plain_policy(name, 0.02, "endowment", 40, 20).net_reserve(10) for name in ("GKM80", "GKF80")]
    assert found.tolist() == pytest.approx(expected)


@pytest.mark.parametrize("run", [value_portfolio, portfolio_report])
def test_an_unusual_rate_is_a_warning(run):
    with pytest.warns(InputWarning, match="gamma is 20 %"):
        run(frame(), "SULT", 0.05, "endowment; gamma=0.2")


@pytest.mark.parametrize("told", ["status", "exit_cause"])
@pytest.mark.parametrize("dated", ["exit_date", "maturity_date"])
def test_a_maturity_after_the_valuation_date_has_not_happened_yet(told, dated):
    policy = {"age": 45, "term": 20, "issue_date": "2005-02-01", "sum_insured": 1e5}
    rows = [policy, policy | {told: "matured", dated: "2025-02-01"}, policy | {told: "lapsed", dated: "2025-02-01"}]
    rows += [policy | {told: "matured"}, policy | {"issue_date": "2004-02-01", told: "matured", dated: "2024-02-01"}]
    with pytest.warns(UserWarning, match="3 of 5 rows"):
        found = value_portfolio(pd.DataFrame(rows), "GKM95", 0.02, "endowment", valuation_date="2024-12-31")
    assert found["error"].isna().tolist() == [True, True, False, False, False]
    assert found["balance_sheet_reserve"][1] == found["balance_sheet_reserve"][0] > 99_000


def test_increases_without_any_first_row_are_questioned():
    with pytest.warns(InputWarning, match="Every row is an increase"):
        value_portfolio(frame({"increase": 1}, {"increase": 2}), "GKM95", 0.02, "endowment")


@pytest.mark.parametrize("tariff", ["UK_EXAMPLE", "endowment; beta=40% | 3%"])
def test_a_first_years_commission_on_a_single_premium_is_questioned(tariff):
    with pytest.warns(InputWarning, match="takes 40 % of a single premium"):
        value_portfolio(frame({"premium_term": 1}), "GKM95", 0.02, tariff)
    assert "takes 40 % of a single premium" in call("PA_CHECK", "GKM95", 0.02, tariff, 40, 20, 0, 1e5, 1)
    assert call("PA_CHECK", "GKM95", 0.02, tariff, 40, 20, 0, 1e5) == "OK"
