import numpy as np
import pytest
from pytest import approx

from pyactuarial.basis.basis import Basis
from pyactuarial.basis.payments import LIFE
from pyactuarial.contract.cash_flows import cash_flows, variance
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.schedule import schedule
from pyactuarial.errors import OutOfRangeError
from tests.core import naive

SULT, MWI = Basis("SULT", 0.05), Basis("MWI", 0.035)
VALUES = ["net_reserve", "inventory_reserve", "zillmer_reserve", "surrender_value", "paid_up_sum"]
HIGHEST = {
    "alpha": 0.05, "alpha_premium_sum": 0.02, "beta": 0.1, "gamma": 0.005, "gamma_reserve": 0.008, "zillmer": 0.04,
    "zillmer_premium_sum": 0.025, "surrender_charge": 0.06, "surrender_floor": 0.9, "paid_up_charge": 0.05,
}  # fmt: skip


@pytest.fixture(params=[(product, seed) for product in naive.PRODUCTS for seed in range(9)], ids=str)
def pair(request):
    """A random contract, and the same policy in plain loops. Premiums are single, limited and full in turn."""
    product, seed = request.param
    rng = np.random.default_rng([seed, len(product)])
    table, i, age = naive.random_table(rng), rng.choice([0, -0.01, 0.035, 0.07]), int(rng.integers(20, 50))
    lifelong = product == "whole_life" or (product == "immediate_annuity" and seed % 2)
    term = None if lifelong else int(rng.integers(1, 36))
    premiums = 1 if product == "immediate_annuity" else [1, int(rng.integers(1, (term or 30) + 1)), None][seed % 3]
    keys = {key: rng.uniform(0, top) for key, top in HIGHEST.items() if rng.random() < 0.7}
    keys["waiting_years"] = int(rng.integers(0, 5))
    contract = Contract(Basis(table, i), {"product": product, **keys}, age, term or LIFE, 1, premiums)
    return contract, naive.Policy(table.q[age - table.first_age :], i, product, term, premiums, **keys)


def test_agrees_with_plain_loops(pair):
    contract, policy = pair
    assert contract.net_premium() == approx(policy.net, abs=1e-9)
    assert contract.gross_premium() == approx(policy.gross, abs=1e-9)
    rows = schedule(contract)
    assert len(rows) == min(policy.cover + 1, len(policy.q))
    for name in VALUES:
        expected = [getattr(policy, name)(t) for t in rows.duration]
        assert getattr(contract, name)(rows.duration) == approx(expected, abs=1e-9), name
        assert list(rows[name]) == approx(expected, abs=1e-9), name


def test_prospective_and_retrospective_reserves_agree(pair):
    contract, policy = pair
    durations = range(min(policy.cover, 35) + 1)
    assert contract.net_reserve(durations) == approx([policy.retrospective_reserve(t) for t in durations], abs=1e-9)


def test_savings_premiums_build_the_reserve(pair):
    contract, policy = pair
    rows = schedule(contract)
    assert list(rows.savings_premium + rows.risk_premium + rows.cost_premium) == approx(list(rows.gross_premium))
    for t in range(len(rows) - 1):
        grown = (rows.net_reserve[t] + rows.savings_premium[t] - policy.benefit(t)[0]) * (1 + policy.i)
        assert grown == approx(rows.net_reserve[t + 1], abs=1e-9)


def test_expected_cash_flows_balance(pair):
    contract, policy = pair
    flows = cash_flows(contract)
    v = (1 + policy.i) ** -flows.duration.to_numpy(float)
    assert flows.net @ v == approx(0, abs=1e-9)
    assert (flows.death_benefits + flows.survival_benefits) @ v == approx(policy.benefits(0), abs=1e-9)


@pytest.mark.parametrize("subject", ["benefits", "loss"])
def test_variance_is_that_over_the_years_of_death(pair, subject):
    contract, policy = pair
    v, alive, paid, outcomes = 1 / (1 + policy.i), 1, 0, []
    for year in range(policy.cover):
        paid += v**year * (policy.benefit(year)[0] - (subject == "loss") * policy.net * (year < policy.m))
        outcomes.append((alive * policy.q[year], paid + v ** (year + 1) * policy.benefit(year)[1]))
        alive *= 1 - policy.q[year]
    outcomes.append((alive, paid + v**policy.cover * policy.benefit(policy.cover)[0]))
    mean = sum(chance * value for chance, value in outcomes)
    assert variance(contract, subject) == approx(sum(p * (value - mean) ** 2 for p, value in outcomes), abs=1e-9)


def test_reference_values():
    tariff = "endowment; alpha_premium_sum=4%; zillmer_premium_sum=2.5%; beta=3%; gamma=0.1%"
    contract = Contract(SULT, tariff, 40, 20, 100_000)
    found = contract.net_premium(), contract.gross_premium(), contract.net_reserve(10), contract.zillmer_reserve(10)
    assert found == approx((2934.2657574, 3340.1182629, 38007.3211410, 36972.0067469), abs=1e-7)


@pytest.mark.parametrize(
    ("age", "term", "premium", "reserves"),
    [
        (30, 25, 316.40, {1: 241, 2: 492, 3: 751, 10: 2856, 20: 7053, 24: 9345}),
        (40, 15, 578.10, {1: 486, 2: 991, 3: 1516, 10: 5875, 14: 9084}),
    ],
)
def test_streits_printed_reserves(age, term, premium, reserves):
    contract = Contract(MWI, "CH1942", age, term, 10_000)
    assert contract.net_premium() == approx(premium, abs=0.1)
    assert contract.net_reserve(list(reserves)) == approx(list(reserves.values()), abs=1.5)


def test_streits_printed_exit_values():
    term, duration, surrender, paid_up = np.array([
        (10, 3, 2268, 2957), (10, 5, 4242, 5085), (25, 3, 501, 959), (25, 5, 951, 1885), (25, 10, 2570, 4187),
        (25, 20, 6935, 8216), (35, 3, 316, 727), (35, 5, 543, 1195), (35, 10, 1434, 2966), (35, 20, 3917, 6089),
        (35, 30, 7425, 8733),
    ]).T  # fmt: skip
    contract = Contract(MWI, "CH1942", 30, term, 10_000)
    assert contract.surrender_value(duration) == approx(surrender, abs=1.5)
    assert contract.paid_up_sum(duration) == approx(paid_up, abs=1.5)


@pytest.mark.parametrize("t", [2, 10, 24])
def test_streits_formulas_as_he_writes_them(t):
    reserve, single, annuity = 1 - MWI.annuity(30 + t, 25 - t) / MWI.annuity(30, 25), MWI.endowment, MWI.annuity
    single, annuity = single(30 + t, 25 - t), annuity(30 + t, 25 - t)
    tariff = "endowment; gamma=2‰; gamma_reserve=3‰; zillmer=3.5%; paid_up_charge=2%; paid_up_gamma=3‰"
    contract = Contract(MWI, tariff, 30, 25)
    assert contract.inventory_reserve(t) == approx(single + (0.003 - contract.net_premium() - 0.002) * annuity)
    assert contract.zillmer_reserve(t) == approx(reserve - 0.035 * (1 - reserve))
    assert contract.paid_up_sum(t) == approx((reserve - 0.02 * (1 - reserve)) / (single + 0.003 * annuity))


def test_exit_values_begin_with_whichever_waiting_rule_is_met_first():
    def first(tariff, term):
        return int(np.argmax(Contract(MWI, tariff, 30, term).surrender_value(range(term)) > 0))

    assert [first("CH1942; waiting_share=10%", term) for term in (10, 20, 21, 50)] == [1, 2, 3, 3]
    assert [first("endowment; waiting_share=10%", term) for term in (30, 50)] == [3, 5]


def test_annuities_in_arrears():
    assert Contract(SULT, "immediate_annuity; timing=immediate", 65).net_reserve(5) == approx(SULT.annuity(70) - 1)
    deferred = Contract(SULT, "deferred_annuity; timing=immediate", 40, 25, premium_term=1)
    assert deferred.net_premium() == approx(SULT.annuity(40, deferral=26))


def test_an_endowment_that_ends_with_its_table_still_matures():
    assert Contract(SULT, "endowment", 111, 20, 500).net_reserve(20) == 500
    assert Contract(SULT, "endowment", 100, 60).net_premium() == approx(Contract(SULT, "whole_life", 100).net_premium())


def test_a_fractional_entry_age_gives_the_present_values():
    contract = Contract(SULT, "whole_life", 40.5)
    assert contract.net_reserve(10) == approx(1 - SULT.annuity(50.5) / SULT.annuity(40.5))


def test_many_policies_match_single_ones():
    rng = np.random.default_rng(1)
    age, term = rng.integers(20, 24, 60), rng.integers(5, 9, 60)
    duration, paid = rng.integers(0, term + 1), np.where(rng.random(60) < 0.5, np.nan, 3)
    for product in ("fixed_term", "deferred_annuity"):
        singles = zip(age, term, paid, duration, strict=True)
        expected = [Contract(SULT, f"CH1942; {product}", x, n, x, m).paid_up_sum(t) for x, n, m, t in singles]
        assert Contract(SULT, f"CH1942; {product}", age, term, age, paid).paid_up_sum(duration) == approx(expected)
    assert Contract(SULT, "fixed_term", [], []).net_reserve([]).shape == (0,)


@pytest.mark.parametrize(
    ("arguments", "duration", "words"),
    [
        (("endowment", 40, 20), 21, "duration is 21, but must be from 0 to 20"),
        (("endowment", 40, 20), 2.5, "whole years"),
        (("endowment", 100, 60), 40, "from 0 to 30"),
        (("endowment", 40), 0, "needs a number of years"),
        (("endowment", 40, 0), 0, "term is 0"),
        (("whole_life", 40, 20), 0, "premium_term"),
        (("endowment", 40, 20, 1, 21), 0, "premium_term is 21"),
        (("endowment", 40, 20, -5), 0, "sum_insured is -5"),
        (("immediate_annuity", 65, LIFE, 1, 5), 0, "single premium"),
        (("deferred_annuity", 65, 70), 0, "nobody outlives"),
        (("endowment; alpha_premium_sum=70%", 40, 20), 0, "take the whole premium"),
    ],
)
def test_impossible_policies_are_refused(arguments, duration, words):
    with pytest.raises(OutOfRangeError, match=words):
        Contract(SULT, *arguments).net_reserve(duration)
