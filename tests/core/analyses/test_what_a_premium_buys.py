"""Instalment loadings, rounding, the sum for a premium, extended term cover, and exit values on their own basis."""

import numpy as np
import pytest
from pytest import approx

from pyactuarial import Basis, Contract, variance
from pyactuarial.analyses.exit_values import exit_value
from pyactuarial.analyses.extended_term import extended_term
from pyactuarial.analyses.instalments import instalment, sum_insured_for
from pyactuarial.analyses.rebasing import interest_reserve
from pyactuarial.errors import OutOfRangeError

BASIS = Basis("GKM95", 0.02)


def policy(tariff, sum_insured=100_000, term=25, premium_term=None, basis=BASIS):
    return Contract(basis, tariff, 40, term, sum_insured, premium_term)


def test_the_tariff_has_a_loading_for_each_frequency():
    loaded = policy("endowment; fee=24; tax=4%; loading_half_yearly=2%; loading_monthly=5%")
    found = [instalment(loaded, frequency, premium=1176) for frequency in (1, 2, 4, 12)]
    assert found == approx([1248, 636.48, 312, 109.2])
    assert instalment(loaded, 12, [0, 0.1], premium=1176) == approx([109.2, 114.4])
    with pytest.raises(OutOfRangeError, match="no loading"):
        instalment(loaded, 3)


def test_true_instalments_are_not_priced_twice():
    monthly = policy("endowment; premium_frequency=12; fractional=udd")
    assert instalment(monthly, 12) == approx(instalment(policy("endowment"), 12, method="mortality"))
    for asked in ({"frequency": 4}, {"frequency": 12, "method": "interest"}):
        with pytest.raises(OutOfRangeError, match="premium_frequency"):
            instalment(monthly, **asked)


def test_rate_premium_and_instalment_are_rounded_in_turn():
    assert 1000 * BASIS.endowment(40, 25) / BASIS.annuity(40, 25) == approx(32.83497, abs=5e-6)
    assert policy("endowment; round_rate=0.01", 12_345).gross_premium() == approx(32.83 * 12.345, abs=1e-9)
    rounded = policy("endowment; round_rate=0.01; round_premium=1; round_instalment=0.05", 12_345)
    assert (rounded.gross_premium(), instalment(rounded, 12, 0.03)) == (405, 34.75)
    assert instalment(policy("endowment; round_instalment=0.01"), 2, premium=2.01) == 1.01
    assert rounded.reserve(10, "gross") == approx(policy("endowment", 12_345).net_reserve(10))


@pytest.mark.parametrize("tariff", ["AT_EXAMPLE", "UK_EXAMPLE", "endowment; round_rate=0.1; premiums=2 | 1; fee=9"])
def test_the_sum_that_a_premium_buys_has_that_premium(tariff):
    exact = f"{tariff}; round_instalment=0"
    assert policy(exact, sum_insured_for(policy(exact), [900, 5000])).gross_premium() == approx([900, 5000])
    assert instalment(policy(exact, sum_insured_for(policy(exact), 150, 12)), 12) == approx(150)


def test_a_premium_below_the_costs_per_policy_buys_nothing():
    with pytest.raises(OutOfRangeError, match="costs per policy"):
        sum_insured_for(policy("UK_EXAMPLE"), 20)


@pytest.mark.parametrize(("product", "term"), [("endowment", 25), ("term", 25), ("whole_life", np.inf)])
def test_extended_cover_costs_the_surrender_value(product, term):
    contract = policy(f"{product}; surrender_charge=3%", term=term, premium_term=20)
    for t in range(1, 20):
        years, rest = extended_term(contract, t), extended_term(contract, t, "pure_endowment")
        cover = np.interp(years, [years // 1, years // 1 + 1], BASIS.insurance(40 + t, [years // 1, years // 1 + 1]))
        price = 100_000 * cover + rest * BASIS.pure_endowment(40 + t, 25 - t)
        assert price == approx(contract.surrender_value(t), abs=1e-6)
        assert not rest or years == approx(25 - t)
    assert extended_term(contract, 20) == (5 if term == 25 else BASIS.table.last_age + 1 - 60)


def test_exit_values_have_a_basis_of_their_own():
    own = policy("CH1942; exit_table=MWI; exit_interest=3%", basis=Basis("SM 1929/32", 0.0275))
    other, years = policy("CH1942", basis=Basis("MWI", 0.03)), np.arange(26)
    assert own.surrender_value(years) == approx(other.surrender_value(years))
    assert own.paid_up_sum(years) == approx(other.paid_up_sum(years))
    assert exit_value(own, 7.3, 8) == approx(exit_value(other, 7.3, 8))
    assert own.net_reserve(10) == policy("CH1942", basis=own.basis).net_reserve(10)


def test_a_life_that_outlives_the_exit_table_is_owed_next_years_sum():
    old = Contract(Basis("GRF95", 0.02), "whole_life; exit_table=SM 1929/32", 60, premium_term=10)
    assert old.surrender_value([41, 42, 50]) == approx([1 / 1.02] * 3)


def test_the_interest_reserve_is_never_negative_and_ends_with_the_policy():
    contract = policy("DE_EXAMPLE")
    assert interest_reserve(contract, [0, 10, 25], 0.03) == approx([0, 0, 0])
    assert interest_reserve(contract, 25, 0.01) == approx(0, abs=1e-9)
    single = policy("endowment", premium_term=1)
    assert interest_reserve(single, 10, 0.01) + single.reserve(10) == approx(
        1e5 * Basis("GKM95", 0.01).endowment(50, 15)
    )


def test_the_variance_of_a_benefit_at_the_moment_of_death_is_the_textbooks():
    doubled = Basis("GKM95", 1.02**2 - 1).insurance(40, 25, frequency=np.inf)
    expected = doubled - BASIS.insurance(40, 25, frequency=np.inf) ** 2
    assert variance(policy("term; death_timing=moment", 1)) == approx(expected, rel=1e-9)
