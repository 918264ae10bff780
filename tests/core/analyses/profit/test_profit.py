from dataclasses import replace

import numpy as np
import pytest

from pyactuarial.analyses.profit.capacity import dividend_capacity
from pyactuarial.analyses.profit.dividends import dividend_annuity
from pyactuarial.analyses.profit.lapse_gain import lapse_gain
from pyactuarial.analyses.profit.outlook import Outlook
from pyactuarial.analyses.profit.premiums import profit_loading, profit_premium
from pyactuarial.analyses.profit.reserves import (
    dividend_premium,
    dividend_reserve,
    spread_fund,
    sufficient_premium,
    sufficient_reserve,
)
from pyactuarial.analyses.profit.surplus import surplus_by_source
from pyactuarial.basis.basis import Basis
from pyactuarial.basis.interest import Curve
from pyactuarial.basis.payments import LIFE
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.products import PRODUCTS
from pyactuarial.errors import OutOfRangeError, UnreadableError
from tests.core.analyses.profit.textbook import Endowment

FIRST, SECOND = Basis("SM 1929/32", 0.0275), Basis("GKM 95", 0.0325)
SUM, PREMIUM, LAPSES = 10_000, 0.0403, [0.1, 0.07, 0.05, 0.02]
POLICY = Contract(FIRST, "CH1942", 30, 25, SUM)
PLAIN = Outlook(POLICY, SECOND, "CH1942; alpha=5%", SUM * PREMIUM)
PRICED = Endowment("SM 1929/32", 0.0275, 30, 25)
EXPECTED = Endowment("GKM 95", 0.0325, 30, 25, alpha=0.05)
LAPSING = Endowment("GKM 95", 0.0325, 30, 25, lambda t: LAPSES[min(t, 3)], PRICED.surrender, 0.05)
BOTH = pytest.mark.parametrize(("outlook", "book"), [(PLAIN, EXPECTED), (replace(PLAIN, lapses=LAPSES), LAPSING)])
SOURCES = ["mortality", "interest", "costs", "lapses", "profit_loading"]
PAYING = [name for name, product in PRODUCTS.items() if not product.single_premium]


def close(value):
    return pytest.approx(value, rel=1e-9, abs=1e-8)


def drawn(product, seed, count=None, costs="alpha=3%; alpha_premium_sum=1%; beta=2%; gamma=0.3%; zillmer=2%"):
    """Random policies, and a second-order basis whose table closes earlier or later, on a rate or a curve."""
    rng = np.random.default_rng(seed)
    term = LIFE if product == "whole_life" else rng.integers(10, 30, count)
    paid = None if PRODUCTS[product].single_premium else rng.integers(8, 11, count)
    tariff = f"{product}; {costs}; surrender_charge=4%; waiting_years=3"
    if PRODUCTS[product].is_annuity:
        tariff += f"; timing={rng.choice(['due', 'immediate'])}; annuity_frequency={rng.choice([1, 12])}"
    contract = Contract(
        Basis("GKM 80", 0.02), tariff, rng.integers(20, 55, count), term, rng.uniform(1, 1e4, count), paid
    )
    interest = Curve([1, 150], [0.01, 0.04]) if seed % 2 else rng.uniform(-0.005, 0.05)
    return contract, Basis(["SM 1929/32", "GRF 95", "SSLT"][seed % 3], interest), rng


def test_premiums_2_and_3():
    assert profit_premium(POLICY, 0.1, 0.001) == close(SUM * (1.1 * PRICED.premium() + 0.001))
    assert profit_premium(POLICY, dividend=0.02) == close(SUM * PRICED.premium(0.02))


@pytest.mark.parametrize("first", [1, 3, 5, 25, 26])
def test_the_first_dividend_is_a_parameter(first):
    steps = sum(PRICED.D[t] * (t + 2 - first) for t in range(first - 1, 25))
    assert dividend_annuity(POLICY, 0, first) == close(steps)


def test_the_combined_method_reaches_the_second_order_premium():
    grid = Contract(FIRST, "CH1942", [[20], [30], [40]], [10, 25])
    loadings = profit_loading(grid, SECOND, 0.02, "CH1942; alpha=5%")
    assert profit_premium(grid, loadings.clip(0))[1, 1] == close(EXPECTED.premium(0.02))
    assert loadings.shape == (3, 2)


@pytest.mark.parametrize("t", [0, 1, 2, 3, 10, 25])
def test_lapse_gains_14_and_15(t):
    paid_up = PRICED.paid_up(t) * EXPECTED.A(t)
    assert lapse_gain(PLAIN, t, dividend=0.02) == close(SUM * EXPECTED.gain(t, PREMIUM, PRICED.surrender(t), 0.02))
    assert lapse_gain(PLAIN, t, "paid_up") == close(SUM * EXPECTED.gain(t, PREMIUM, paid_up))


@BOTH
def test_capacity_16_to_21(outlook, book):
    assert dividend_capacity(outlook) == close(book.new_capacity(PREMIUM))
    for t in (2, 3, 10, 24):
        held = PRICED.reserve(t) + 0.02
        assert dividend_capacity(outlook, t, 200) == close(book.capacity(t, PREMIUM, held))
        assert dividend_capacity(outlook, t, 200, 0.015) == close(book.further_step(t, PREMIUM, held, 0.015))


@BOTH
def test_reserves_22_to_24_and_30_and_31(outlook, book):
    for t in (1, 2, 10, 24, 25):
        assert sufficient_reserve(outlook, t, 0.02) == close(SUM * book.sufficient(t, PREMIUM, 0.02))
        closed = SUM * book.sufficient(t, PREMIUM, 0.02, is_open=False)
        assert sufficient_reserve(outlook, t, 0.02, "closed") == close(closed)
        assert dividend_reserve(outlook, t, 0.02, "closed") == close(closed - SUM * PRICED.reserve(t))


def test_a_negative_zillmer_reserve_is_held_as_zero():
    outlook = replace(PLAIN, contract=POLICY.on(FIRST, "CH1942; zillmer=4%"))
    assert outlook.contract.zillmer_reserve(1) < 0
    assert dividend_reserve(outlook, 1, 0.02, reserve="zillmer") == close(SUM * EXPECTED.sufficient(1, PREMIUM, 0.02))
    assert dividend_capacity(outlook, 1, reserve="zillmer") == close(EXPECTED.capacity(1, PREMIUM, 0))


def test_no_dividend_is_negative_before_the_first():
    assert sufficient_reserve(PLAIN, 0, EXPECTED.new_capacity(PREMIUM)) == close(0)
    assert dividend_capacity(PLAIN, [0, 1], 0, 0.03) == close(dividend_capacity(PLAIN, [0, 1]))


def test_direct_reserve_25_to_29():
    margin = PREMIUM - EXPECTED.sufficient_premium(PREMIUM)
    level = 0.01 * PREMIUM * EXPECTED.from_third() / EXPECTED.a(0)
    assert sufficient_premium(PLAIN) == close(SUM * (PREMIUM - margin))
    for method, premium in (("margin", margin), ("level", level)):
        assert dividend_premium(PLAIN, 0.01, method) == close(SUM * premium)
        direct = EXPECTED.dividends(10, PREMIUM, 0.01) - premium * EXPECTED.a(10)
        assert dividend_reserve(PLAIN, 10, 0.01, method=method) == close(SUM * direct)


def test_the_shortcut_counts_lapses_only_below_the_surrender_value():
    plain = np.array([EXPECTED.sufficient(t, PREMIUM, 0.02, False) for t in range(1, 25)])
    below = plain < [PRICED.surrender(t) for t in range(1, 25)]
    assert 0 < below.sum() < 24
    wanted = np.where(below, [LAPSING.sufficient(t, PREMIUM, 0.02, False) for t in range(1, 25)], plain)
    found = sufficient_reserve(replace(PLAIN, lapses=LAPSES), range(1, 25), 0.02, "closed", "shortcut")
    assert found == close(SUM * wanted)


def test_a_fund_is_spread_by_one_percentage():
    assert spread_fund([100, -20, 320], 360) == close([90, -18, 288])


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("product", PAYING)
class TestIdentities:
    def test_3_and_16_are_inverses(self, product, seed):
        contract, basis, rng = drawn(product, seed, 20)
        step, first = rng.uniform(0, 0.04, 20), int(rng.integers(1, 6))
        premium = profit_premium(contract.on(basis), dividend=step, first_dividend=first)
        assert dividend_capacity(Outlook(contract, basis, premium=premium, first_dividend=first)) == close(step)

    def test_the_dividend_reserve_finances_its_dividend(self, product, seed):
        contract, basis, rng = drawn(product, seed, 20)
        outlook, t = Outlook(contract, basis, lapses=rng.uniform(0, 0.2, 5)), rng.integers(0, 8, 20)
        held = dividend_reserve(outlook, t, 0.02, reserve="zillmer")
        assert dividend_capacity(outlook, t, held, reserve="zillmer") == close(0.02)
        assert dividend_capacity(outlook, t, held, 0.02, "zillmer") == close(0.02)

    def test_25_is_22_under_24_and_28(self, product, seed):
        contract, basis, rng = drawn(product, seed, 20)
        basis = Basis(basis.table, 0.04)  # a curve would start at issue in the first order, and today in the second
        outlook, t = Outlook(contract.on(basis), basis, premium=1.2 * contract.gross_premium()), rng.integers(0, 11, 20)
        difference = dividend_reserve(outlook, t, 0.02, reserve="inventory")
        assert dividend_reserve(outlook, t, 0.02, method="margin") == close(difference)

    def test_vanishing_lapses_change_nothing(self, product, seed):
        contract, basis, rng = drawn(product, seed, 20)
        plain, t = Outlook(contract, basis), rng.integers(0, 8, 20)
        for lapsing in (replace(plain, lapses=[0, 0]), replace(plain, lapses=1e-15)):
            assert dividend_capacity(lapsing, t, 5) == close(dividend_capacity(plain, t, 5))
            assert dividend_capacity(lapsing, t, 5, 0.01) == close(dividend_capacity(plain, t, 5, 0.01))
            for fund in ("open", "closed"):
                assert sufficient_reserve(lapsing, t, 0.02, fund) == close(sufficient_reserve(plain, t, 0.02, fund))


@pytest.mark.parametrize("product", ["endowment", "term", "pure_endowment", "fixed_term"])
def test_5_is_4_if_premiums_run_the_whole_term(product):
    rng = np.random.default_rng(5)
    contract = Contract(FIRST, f"{product}; gamma=0.3%", rng.integers(20, 55, 50), rng.integers(10, 30, 50))
    t = rng.integers(0, 11, 50)
    assert contract.inventory_reserve(t) == close(contract.net_reserve(t))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("product", PRODUCTS)
def test_the_sources_add_up_to_the_surplus_and_that_to_the_margin(product, seed):
    contract, basis, rng = drawn(product, seed)
    outlook = Outlook(contract, basis, replace(contract.tariff, beta=0.04), 1.1 * contract.gross_premium(), LAPSES)
    frame = surplus_by_source(outlook, rng.choice(["net", "inventory", "zillmer"]))
    assert frame[SOURCES].sum(axis=1).to_numpy() == close(frame["surplus"].to_numpy())
    assert frame["present_value"].sum() == close(outlook.prospects(0).margin)


@pytest.mark.parametrize("product", PRODUCTS)
def test_each_source_is_zero_unless_its_basis_differs(product):
    contract, _, _ = drawn(product, 1, costs="beta=2%; surrender=yes")
    same = Outlook(contract, contract.basis)
    changes = {
        "mortality": {"basis": Basis("GKM 95", 0.02)},
        "interest": {"basis": Basis("GKM 80", 0.03)},
        "costs": {"tariff": replace(contract.tariff, gamma=0.001)},
        "lapses": {"lapses": 0.05},
    }
    for source, change in changes.items():
        frame = surplus_by_source(replace(same, **change))
        moved = [name for name in SOURCES if frame[name].abs().max() > 1e-7]
        assert moved == [source]


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: profit_premium(POLICY, dividend=0.2), r"no premium can finance: it must stay below 0\.1"),
        (lambda: profit_premium(Contract(FIRST, "endowment", 30, 9, 1, 1), dividend=0.02), "end before number 3"),
        (lambda: profit_premium(POLICY, 10), "write 10%"),
        (lambda: profit_premium(POLICY, dividend=-0.01), "0 or more"),
        (lambda: profit_premium(POLICY, first_dividend=0), "first_dividend is 0"),
        (lambda: dividend_capacity(PLAIN, 26), "duration is 26"),
        (lambda: dividend_capacity(PLAIN, 25), "carries a dividend"),
        (lambda: dividend_capacity(Outlook(Contract(FIRST, "term", 30, 9, 1, 1), SECOND)), "carries a dividend"),
        (lambda: dividend_capacity(replace(PLAIN, lapses=[0.1, 5])), "5 for policy year 2"),
        (lambda: dividend_capacity(replace(PLAIN, premium=0)), "premium is 0"),
        (lambda: dividend_capacity(replace(PLAIN, tariff="term")), "product=term"),
        (lambda: dividend_premium(PLAIN, 0.05, "level"), "leaves only"),
        (lambda: dividend_reserve(replace(PLAIN, lapses=0.1), 3, 0.01, method="margin"), "takes no lapses"),
        (lambda: spread_fund([5, -5], 3), "adds up to 0"),
    ],
)
def test_impossible_input_is_refused(ask, words):
    with pytest.raises(OutOfRangeError, match=words):
        ask()


def test_arrays_that_do_not_match_are_named():
    with pytest.raises(UnreadableError, match=r"duration \(2,\), dividend \(3,\)"):
        sufficient_reserve(PLAIN, [1, 2], [0.01, 0.02, 0.03])
