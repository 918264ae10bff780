from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from pyactuarial import ActuarialError, Basis, Contract, Table, scaled_table
from pyactuarial.analyses.estimate.profit_test import ProfitTest
from pyactuarial.analyses.estimate.reserves import HELD
from pyactuarial.analyses.estimate.returns import internal_rate
from pyactuarial.analyses.estimate.stresses import LIFE_SHOCKS
from pyactuarial.analyses.estimate.values import best_estimate
from pyactuarial.analyses.profit.outlook import Outlook
from pyactuarial.analyses.profit.projected import Settings
from pyactuarial_addin import call
from tests.core.analyses.estimate.cases import BASIS, POLICIES

REAL, PRUDENT = 0.01 + 0.001 * np.arange(10), 0.011 + 0.001 * np.arange(10)
COSTS = "term; alpha_policy=400; alpha_premium=20%; beta=3.5%"
TERM = Outlook(
    Contract(Basis(Table(60, PRUDENT), 0.04), "term", 60, 10, 1e5), Basis(Table(60, REAL), 0.055), COSTS, 1500
)
each_policy = pytest.mark.parametrize(("tariff", "term", "premium_term"), POLICIES)


def test_a_ten_year_term_insurance_by_hand():
    held, alive, signature, premiums = TERM.contract.net_reserve(np.arange(11)), 1, [-700], 0
    for year, q in enumerate(REAL):
        signature.append(alive * ((held[year] + 1500 * 0.965) * 1.055 - q * 1e5 - (1 - q) * held[year + 1]))
        premiums, alive = premiums + alive * 1500 / 1.1**year, alive * (1 - q)
    test, years = ProfitTest(TERM, risk_discount=0.1), np.arange(11)
    assert test.table().signature.tolist() == approx(signature)
    assert test.table().interest[1:].tolist() == approx((held[:-1] + 1500 * 0.965) * 0.055)
    assert test.margin() == approx(74.13004339 / premiums)
    assert signature @ (1 + test.irr()) ** -years == approx(0, abs=1e-8)
    assert test.payback() == np.argmax(np.cumsum(signature / 1.1**years) >= 0) == 9


def test_the_same_on_a_sheet():
    first, second = ([[60 + year, q] for year, q in enumerate(rates.tolist())] for rates in (PRUDENT, REAL))
    cells = first, 0.04, "term", 60, 10, second, 0.055, 100_000, None, 1500, COSTS, None, None, 0.1
    assert call("PA_PROFIT_TEST", *cells, "npv") == approx(74.13004339000088, rel=1e-9)
    assert call("PA_PROFIT_TEST", *cells)[-1][-1] == approx(74.13004339000088, rel=1e-9)


@each_policy
@pytest.mark.parametrize("steps", ["yearly", "monthly"])
def test_at_the_interest_earned_the_reserve_does_not_matter(tariff, term, premium_term, steps):
    contract, settings = Contract(BASIS, tariff, 40, term, 50_000, premium_term), Settings(0.02, steps)
    outlook = Outlook(contract, Basis("GRF95", 0.045), lapses=[0.1, 0.03])
    found = [ProfitTest(outlook, reserve, 0.045, settings).npv() for reserve in HELD]
    assert found == approx([-best_estimate(outlook, settings=settings)] * len(HELD), rel=1e-9)


@each_policy
def test_the_premium_for_a_margin_reaches_it(tariff, term, premium_term):
    outlook = Outlook(Contract(BASIS, tariff, 40, term, 50_000, premium_term), Basis("GRF95", 0.04), lapses=0.03)
    test = ProfitTest(outlook, risk_discount=0.09)
    assert replace(test, outlook=replace(outlook, premium=test.premium_for(0.05))).margin() == approx(0.05)


def test_a_sensitivity_keeps_the_premium_and_the_risk_discount():
    rows = ProfitTest(TERM).sensitivities().set_index("stress").npv
    heavier = replace(TERM, basis=Basis(scaled_table(TERM.basis.table, 1.1), 0.055))
    richer = replace(TERM, basis=Basis(TERM.basis.table, 0.065))
    assert rows["Mortality +10 %"] == approx(ProfitTest(heavier).npv())
    assert rows["Interest +1 point"] == approx(ProfitTest(richer, risk_discount=0.055).npv())


@pytest.mark.parametrize(
    ("signature", "words"),
    [
        ([0, 5, 5], "no IRR.*no loss"),
        ([-1, 0, -2], "no profit"),
        ([-1, 3, -3], "no IRR"),
        ([-1, 2.3, -1.32], "10 % and 20 %"),
    ],
)
def test_an_irr_must_exist_and_be_unique(signature, words):
    with pytest.raises(ActuarialError, match=words):
        internal_rate(np.array(signature, dtype=float))


def test_an_irr_may_be_negative_or_follow_several_changes_of_sign():
    assert internal_rate(np.array([-100, 0, 81.0])) == approx(-0.1)
    assert internal_rate(np.array([-1, 1.1, -1, 1.1])) == approx(0.1)


def test_rounding_is_no_profit():
    test = ProfitTest(Outlook(Contract(BASIS, "endowment", 40, 20, 1e5), BASIS))
    assert (test.npv(), test.payback()) == (0, 0)
    with pytest.raises(ActuarialError, match="no IRR"):
        test.irr()


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: ProfitTest(TERM, risk_discount=0.2).payback(), "never pays back"),
        (lambda: ProfitTest(TERM).premium_for(0.99), "no premium reaches more than"),
        (lambda: ProfitTest(TERM).premium_for(5), "write 5%"),
        (lambda: ProfitTest(TERM, risk_discount=10).npv(), "risk_discount is 10"),
        (lambda: ProfitTest(TERM).sensitivities(LIFE_SHOCKS), "for policies in force"),
        (lambda: ProfitTest(replace(TERM, premium=[1, 2])).npv(), "one policy"),
    ],
)
def test_a_question_without_an_answer_says_why(ask, words):
    with pytest.raises(ActuarialError, match=words):
        ask()


@pytest.mark.parametrize("keys", ["", "; premium_frequency=12"])
@pytest.mark.parametrize("steps", ["yearly", "monthly"])
def test_a_fee_that_counts_is_worth_as_much_as_a_premium_without_commission(keys, steps):
    contract = Contract(Basis("GKM95", 0.02), "term; fee=60" + keys, 30, 20, 100_000)
    outlook = Outlook(contract, Basis("GRM95", 0.02), "term; gamma_policy=50", lapses=0.05)
    with_fee = ProfitTest(outlook, "book", 0.08, Settings(steps=steps, count_fee="yes"))
    raised = Outlook(contract, outlook.basis, outlook.tariff, contract.gross_premium() + 60, 0.05)
    same = ProfitTest(raised, "book", 0.08, Settings(steps=steps))
    assert (with_fee.npv(), with_fee.margin()) == approx((same.npv(), same.margin()))
    assert with_fee.premium_for(0.1) + 60 == approx(same.premium_for(0.1))


def test_exit_rules_in_the_second_tariff_are_refused_and_not_passed_over():
    contract = Contract(Basis("GKM95", 0.02), "CH1942", 40, 20)
    with pytest.raises(ActuarialError, match="another surrender_charge, but only its costs are read"):
        ProfitTest(Outlook(contract, contract.basis, "CH1942; surrender_charge=10%")).npv()
