"""A portfolio's best estimate, against the single policy's and against the balance sheet."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from pyactuarial import ActuarialError, Basis, Contract, Curve
from pyactuarial.analyses.estimate.in_force import estimate_portfolio, estimate_report
from pyactuarial.analyses.estimate.in_force.lapses import as_lapses, lapses_from_rows
from pyactuarial.analyses.estimate.stresses import Stress
from pyactuarial.analyses.estimate.values import best_estimate
from pyactuarial.analyses.group.loadings import safety_loading
from pyactuarial.analyses.portfolio import value_portfolio
from pyactuarial.analyses.profit.outlook import Outlook
from pyactuarial.analyses.profit.projected import Settings
from pyactuarial.errors import InputWarning
from tests.core.analyses.estimate.cases import BASIS, POLICIES

pytestmark = pytest.mark.filterwarnings("error", "ignore:The premium is below", "ignore:Every row is an increase")
SECOND = {"second_table": "GRM95", "second_interest": 0.02}
ONE = {"age": 40, "term": 20, "duration": 5, "sum_insured": 10_000}


def frame(*rows):
    return pd.DataFrame([ONE | row for row in rows or [{}]])


def tables(*arguments, **options):
    return {section.title: section.table for section in estimate_report(*arguments, **options).sections}


@pytest.mark.parametrize("steps", ["yearly", "monthly"])
def test_each_row_is_its_policy(steps):
    rng, rows, expected = np.random.default_rng(5), [], []
    for number, (tariff, term, premium_term) in enumerate(POLICIES):
        for months in (int(rng.integers(1, 40)) * 3 + 1, 12 * int(rng.integers(1, 9)) + 1):
            age, amount, count = rng.integers([30, 1000, 1], [55, 90_000, 4])
            rows.append([f"T{number}", age, term, premium_term, months, amount, count])
            contract = Contract(BASIS, tariff, age, term, amount, premium_term)
            outlook = Outlook(contract, Basis("GRM95", 0.02), f"{contract.tariff.product}; gamma_policy=70; beta=2%")
            outlook = Outlook(contract, outlook.basis, outlook.tariff, lapses=[0.1, 0.04])
            expected.append(count * best_estimate(outlook, months / 12, settings=Settings(0.02, steps)))
    cells = pd.DataFrame(
        rows, columns=["tariff", "age", "term", "premium_term", "duration_months", "sum_insured", "count"]
    )
    given = {"second_tariff": "gamma_policy=70; beta=2%", "lapses": "10% | 4%", "inflation": "2%", "steps": steps}
    tariffs = {f"T{number}": policy[0] for number, policy in enumerate(POLICIES)}
    values = estimate_portfolio(cells, "GKM95", 0.03, tariffs=tariffs, **SECOND, **given)
    assert values["best_estimate"].tolist() == approx(expected, rel=1e-10)
    report = tables(cells, "GKM95", 0.03, tariffs=tariffs, **SECOND, **given)
    assert report["By product"]["Best estimate"].sum() == approx(sum(expected))
    assert report["Stresses"]["Change"].tolist() == approx(values.filter(like="change").sum().tolist())


@pytest.mark.parametrize(
    ("tariff", "cells"),
    [
        *(("CH1942; paid_up_gamma=0.2%", {"status": status}) for status in ("active", "paid up", "waiver")),
        ("endowment; gamma_policy=50", {"increase": "yes"}),
        ("endowment; beta=3%", {"premium": 450}),
        ("endowment; alpha=3%; beta=2%", {"premium_term": 1, "duration": 0}),
        ("pure_endowment; refund=1", {"status": "paid up", "premiums_paid": 3000}),
        ("fixed_term; gamma=0.3%; gamma_after_death=yes; claim_cost=50", {"status": "dead"}),
        ("immediate_annuity; timing=immediate; annuity_frequency=12", {"status": "dead", "guarantee": 10}),
        ("immediate_annuity; timing=immediate; annuity_frequency=4; gamma=1%", {}),
    ],
)
def test_on_the_first_basis_every_status_has_its_gross_provision(tariff, cells):
    values = estimate_portfolio(frame(cells), "GKM95", 0.03, tariff, second_interest=0.03, reserve="gross").iloc[0]
    assert values["provision"] > 0
    assert values["best_estimate"] == approx(values["provision"], rel=1e-10)


def test_a_paid_up_policy_lapses_for_its_own_value_and_bears_the_expected_costs():
    given = {"lapses": 0.05, "second_tariff": "beta=5%; gamma_policy=30", **SECOND}
    values = estimate_portfolio(frame({"status": "paid up"}), "GKM95", 0.03, "CH1942; paid_up_gamma=1%", **given).iloc[
        0
    ]
    policy = Contract(BASIS, "CH1942; paid_up_gamma=1%", 40, 20).paid_up(10_000)
    outlook = Outlook(policy, Basis("GRM95", 0.02), "endowment; gamma_policy=30", lapses=0.05)
    assert values["best_estimate"] == approx(best_estimate(outlook, 5))
    alive = np.cumprod([1, *(0.95 * (1 - outlook.basis.table.qx(np.arange(45, 59))))])
    assert values["expenses"] == approx(30 * alive @ 1.02 ** -np.arange(15))
    assert (values["premiums"], values["commissions"]) == (0, 0)


def test_heirs_are_paid_whatever_the_lapses_and_mortality():
    values = estimate_portfolio(frame({"status": "dead"}), "GKM95", 0.03, "fixed_term", lapses=0.2, **SECOND).iloc[0]
    assert (values["best_estimate"], values["death_benefits"]) == approx([10_000 / 1.02**15] * 2)
    assert not values.filter(like="change").any()


@pytest.mark.parametrize("status", ["active", "paid up"])
def test_a_safety_loading_is_in_the_premium_the_surrender_value_and_the_provision(status):
    cells = frame(*({"sex": "m", "status": status, "duration": years, "term": 7} for years in (5, 6)))
    given = {"table": "GKM95", "interest": 0.03, "tariff": "pure_endowment; alpha=2%", "reserve": "book"}
    books = value_portfolio(cells, **given, safety_loading="yes")
    plain, loaded = (
        estimate_portfolio(cells, **given, **SECOND, lapses=[0] * 5 + [0.5, 0], safety_loading=one).iloc[0]
        for one in ("no", "yes")
    )
    assert loaded["provision"] == approx(books["provision"][0] + books["supplementary_reserve"][0])
    lapsing = 0.5 * (1 - Basis("GRM95", 0).table.qx(45) / 2)
    assert loaded["surrenders"] == approx(lapsing * books["surrender_value"][1] / 1.02)
    assert loaded["premiums"] == approx(plain["premiums"] * (1 + safety_loading("capital", "m", 7)))


def test_instalments_that_are_still_owed_count():
    cells = frame({"duration_months": 63, "frequency": 1}, {"duration_months": 63, "frequency": 4})
    values = estimate_portfolio(cells, "GKM95", 0.03, "CH1942", **SECOND)
    premium = value_portfolio(cells, "GKM95", 0.03, "CH1942")["gross_premium"][0]
    assert values["best_estimate"].diff()[1] == approx(-0.75 * premium * (1 - 0.03))  # less beta


def test_the_cash_flows_add_up_to_the_values_without_interest():
    cells = frame({"duration_months": 63, "frequency": 4}, {"product": "deferred_annuity", "duration_months": 61})
    report = tables(cells, "GKM95", 0.03, "CH1942", second_interest=0, lapses=0.04, steps="monthly")
    totals, flows = report["Totals"].set_index("Item")["Total"], report["Cash flows"].sum()
    assert flows.iloc[1:-1].to_dict() == approx(totals[flows.index[1:-1]].to_dict())
    assert -flows["Net"] == approx(totals["Best estimate"])


def test_a_policys_own_curve_started_at_its_issue():
    curve = Curve([5, 30], [0.01, 0.04])
    values = estimate_portfolio(frame(), "GKM95", curve, "endowment", second_table="GKM95")
    assert values["margin"][0] == approx(0, abs=1e-8)


def test_costs_and_lapses_by_tariff():
    tariffs, cells = {"A": "CH1942", "B": "term; gamma=0.1%"}, frame({"tariff": "A"}, {"tariff": "B"})
    given = {"second_tariffs": {"b": "term; claim_cost=9"}, "lapses": {"A": [0.1], "term": 0.2}, **SECOND}
    bases = tables(cells, "GKM95", 0.03, tariffs=tariffs, **given)["Bases"]
    assert bases[["Expected costs", "Lapses"]].to_numpy().tolist() == [["as priced", "10%"], ["claim_cost=9", "20%"]]
    with pytest.warns(UserWarning, match="1 of 2 rows.*lapses has no rates for B"):
        estimate_portfolio(cells, "GKM95", 0.03, tariffs=tariffs, lapses={"A": 0.1}, **SECOND)


def test_a_policy_that_the_second_basis_does_not_reach_fails_alone():
    short = {"second_table": "SULT", "second_interest": Curve([20], [0.02])}
    with pytest.warns(UserWarning, match="2 of 3 rows"):
        values = estimate_portfolio(frame({"age": 16}, {}, {"term": 30}), "GKM95", 0.03, "CH1942", **short)
    assert values["best_estimate"].isna().tolist() == [True, False, True]
    assert "age is 16" in values["error"][0]
    assert "second_interest ends after 20" in values["error"][2]


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"second_tariff": "endowment; death=2"}, "only its costs may differ"),
        ({"second_tariffs": {"X": "term"}}, "Unknown tariff in second_tariffs"),
        ({"lapses": {"endowmnet": 0.1}}, "Did you mean 'endowment'"),
        ({"lapses": "5 | 3"}, "write 5%"),
        ({"lapses": [0.1, None, 0.1]}, "has a gap"),
        ({"inflation": 2}, "inflation is 2"),
        ({"reference_rate": 0.01}, "no part in a best estimate"),
    ],
)
def test_an_assumption_that_is_not_understood_is_refused(options, words):
    with pytest.raises(ActuarialError, match=words):
        estimate_portfolio(frame(), "GKM95", 0.03, "endowment", **SECOND, **options)


def test_doubts_are_told():
    with pytest.warns(InputWarning, match="No second table or interest"):
        estimate_portfolio(frame(), "GKM95", 0.03, "endowment")
    with pytest.warns(InputWarning, match="Expected costs: gamma is 20 %"):
        estimate_portfolio(frame(), "GKM95", 0.03, "endowment", second_tariff="gamma=0.2", **SECOND)


def test_the_expected_costs_may_repeat_the_policies_tariff():
    def found(costs):
        return estimate_portfolio(frame(), "GKM95", 0.02, "DE_EXAMPLE", second_tariff=costs, **SECOND)

    alone = "beta=2%; alpha_premium_sum=3%; gamma_during_premiums=0.1%; gamma_after_premiums=0.15%"
    assert found("DE_EXAMPLE; beta=2%").best_estimate[0] == pytest.approx(found(alone).best_estimate[0])
    with pytest.raises(ActuarialError, match="Give it the policy's fee=18"):
        found("DE_EXAMPLE; fee=5")
    with pytest.warns(UserWarning, match="1 of 2 rows .* only its costs may differ"):
        mixed = frame({"tariff": "DE_EXAMPLE"}, {"tariff": "UK_EXAMPLE"})
        estimate_portfolio(mixed, "GKM95", 0.02, second_tariff="DE_EXAMPLE; beta=2%", **SECOND)


@pytest.mark.parametrize("rows", [[["5% p.a."]], [["5% p.a."], [None]], [["8 percent", "3 percent"]]])
def test_lapses_in_words_are_not_taken_for_none(rows):
    with pytest.raises(ActuarialError, match=rows[0][0]):
        lapses_from_rows(rows)


def test_lapses_as_a_table(tmp_path):
    (path := tmp_path / "lapses.csv").write_text(
        "Our lapses;;\nYear;E1;term\n1;0,08;12 %\n;;\n2,0;0,03;\n", encoding="utf-8"
    )
    assert as_lapses(path) == {"e1": (0.08, 0.03), "term": (0.12,)}
    assert lapses_from_rows([[0.1, 0.05]]) == lapses_from_rows([[0.1], ["5%"], [None]]) == {"other": (0.1, 0.05)}
    table = pd.DataFrame({"year": [1, 2], "E1": [0.08, 0.03], "term": [0.12, None]})
    assert as_lapses(table) == as_lapses(path)
    with pytest.raises(ActuarialError, match="must be one list"):
        as_lapses([[0.08, 0.12], [0.03, 0.1]])
    assert lapses_from_rows([["10% | 5%"]]) == {"other": (0.1, 0.05)}
    assert lapses_from_rows([["year", "term"], [1, None]]) == {"other": ()}
    with pytest.raises(ActuarialError, match="must count 1, 2, 3"):
        lapses_from_rows([["year", "other"], [0, 0.1], [1, 0.05]])


def test_instalments_that_are_still_owed_bear_their_commission_and_bring_their_fee():
    cells = frame(*({"duration": 0, "duration_months": 3, "frequency": parts} for parts in (1, 4)))
    tariff, costs = "term; beta=80% | 5%; fee=60", Stress("Costs", costs=0.1)
    values = estimate_portfolio(cells, "GKM95", 0.03, tariff, stresses=[costs], count_fee=True, **SECOND)
    owed = 0.75 * Contract(BASIS, tariff, 40, 20, 10_000).gross_premium()
    found = values[["premiums", "commissions", "change: Costs"]].diff().iloc[1].tolist()
    assert found == approx([owed + 45, 0.8 * owed, 0.08 * owed])


@pytest.mark.parametrize(("tariff", "months"), [("term; surrender=no", 121), ("term", 229), ("endowment", 121)])
def test_in_a_mass_lapse_instalments_come_off_the_surrender_value_as_far_as_that_goes(tariff, months):
    cells, tariff = frame({"duration": None, "duration_months": months, "frequency": 12}), tariff + "; beta=30%"
    given = {"second_tariff": "beta=0", "stresses": [Stress("Mass", mass_lapse=0.4)], **SECOND}
    found, policy = estimate_portfolio(cells, "GKM95", 0.03, tariff, **given), Contract(BASIS, tariff, 40, 20, 10_000)
    paid = max(policy.surrender_value(months // 12 + 1) - 11 / 12 * policy.gross_premium(), 0)
    assert (paid > 0) == tariff.startswith("endowment")
    assert found["change: Mass"][0] == approx(0.4 * (paid - found["best_estimate"][0]))


@pytest.mark.parametrize(
    ("months", "parts", "owed"), [(27, 4, None), (33, 4, None), (34, 4, 0), (27, 1, 0), (39, 4, 0.75)]
)
def test_in_a_mass_lapse_instalments_that_are_owed_do_not_end_the_waiting_time(months, parts, owed):
    cells = frame({"duration": None, "duration_months": months, "frequency": parts})
    policy = Contract(BASIS, "CH1942", 40, 20, 10_000)
    found = estimate_portfolio(cells, "GKM95", 0.03, "CH1942", stresses=[Stress("All", mass_lapse=1)], **SECOND)
    paid = 0 if owed is None else policy.surrender_value(months // 12 + 1) - owed * policy.gross_premium()
    assert found["best_estimate"][0] + found["change: All"][0] == approx(paid, abs=1e-8)


def test_the_report_says_whether_fees_count_and_which_expected_keys_do_not():
    given = frame(), "GKM95", 0.03, "CH1942; fee=20"
    assert "leave out the tariffs' policy fees" in " ".join(estimate_report(*given, **SECOND).notes)
    assert "include the tariffs' policy fees" in " ".join(estimate_report(*given, count_fee="yes", **SECOND).notes)
    with pytest.warns(InputWarning, match="surrender_charge is not read"):
        estimate_portfolio(*given, second_tariff="beta=2%; surrender_charge=1%", **SECOND)
