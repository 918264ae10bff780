import numpy as np
import pytest

from pyactuarial.analyses.exit_values import exit_value
from pyactuarial.analyses.group.loadings import (
    loaded_premium,
    safety_loading,
    supplementary_reserve,
    with_safety_loading,
)
from pyactuarial.basis.basis import Basis
from pyactuarial.contract.contract import Contract
from pyactuarial.errors import ActuarialError

BASIS = Basis("GRM70", 0.0325)
PENSION = Contract(BASIS, "deferred_annuity; beta=5%", 40, 25, 1000)


def test_loadings_are_wysss_and_stop_rising_at_20_years():
    assert safety_loading("capital", ["m", "Frau"], 19) == pytest.approx([0.095, 0.0475])
    assert safety_loading("pension", "male", [0, 1, 20, 21]) == pytest.approx([0, 0.0075, 0.15, 0.15])
    assert safety_loading("pension", "F", 40) == pytest.approx(0.05)


def test_single_and_yearly_premiums_are_loaded():
    single = Contract(BASIS, "pure_endowment", 55, 10, 1000, 1)
    assert loaded_premium(single, "m") == pytest.approx(1050 * BASIS.pure_endowment(55, 10))
    yearly = 1000 * BASIS.annuity(40, deferral=25) / BASIS.annuity(40, 25) / 0.95
    assert loaded_premium(PENSION, "m") == pytest.approx(1.15 * yearly)
    assert loaded_premium(PENSION, "m", exempt=400) == pytest.approx((0.4 + 0.6 * 1.15) * yearly)


def test_the_premium_for_waiver_is_loaded_too():
    assert loaded_premium(PENSION, "m", waiver_rate=0.035) == pytest.approx(1.15 * 1.035 * PENSION.gross_premium())


def test_supplementary_reserve_is_wysss_formula():
    t = np.arange(25)
    single = 1000 * BASIS.annuity(40 + t, deferral=25 - t) / 0.95
    to_come = PENSION.gross_premium() * BASIS.annuity(40 + t, 25 - t)
    expected = 0.0075 * np.minimum(25 - t, 20) * single - 0.15 * to_come
    assert supplementary_reserve(PENSION, "m", t) == pytest.approx(expected, abs=1e-9)
    assert supplementary_reserve(PENSION, "m", [0, 25, 30]) == pytest.approx([0, 0, 0], abs=1e-9)


def test_after_a_single_premium_no_loading_is_still_to_come():
    contract = Contract(BASIS, "pure_endowment", 45, 20, 1, 1)
    assert supplementary_reserve(contract, "f", 8) == pytest.approx(0.03 * BASIS.pure_endowment(53, 12))


@pytest.mark.parametrize(
    ("make", "word"),
    [
        (lambda: safety_loading("pension", "x", 10), "sex is 'x'"),
        (lambda: safety_loading("pension", 1, 10), "sex"),
        (lambda: safety_loading("pension", "m", -1), "term"),
        (lambda: loaded_premium(PENSION, "m", exempt=1001), "exempt"),
        (lambda: loaded_premium(PENSION, "m", waiver_rate=3.5), "waiver_rate"),
        (lambda: loaded_premium(Contract(BASIS, "pure_endowment", 40, 20, 1, 1), "m", 0, 0.03), "single premium"),
        (lambda: loaded_premium(Contract(BASIS, "endowment", 40, 20), "m"), "tariff"),
    ],
)
def test_refusals_name_the_argument(make, word):
    with pytest.raises(ActuarialError, match=word):
        make()


@pytest.mark.parametrize("keys", ["premium_frequency=12", "premiums=50% | 1"])
def test_the_new_single_premium_is_paid_whole_and_at_once(keys):
    paid = Contract(BASIS, f"pure_endowment; {keys}", 40, 25, 1000, 5)
    expected = [5 * years * BASIS.pure_endowment(65 - years, years) for years in (15, 1)]
    assert supplementary_reserve(paid, "m", [10, 24]) == pytest.approx(expected)


def test_premiums_in_arrears_or_paid_back_have_their_loading():
    policy, premium = with_safety_loading(PENSION, "m", 400), loaded_premium(PENSION, "m", 400)
    value = policy.surrender_value([10, 11]) @ [0.25, 0.75]
    found = exit_value(policy, 10.75, [10, 11, 10], prepaid="refund", premium=[np.nan, np.nan, 400])
    assert found == pytest.approx([value - 0.75 * premium, value + 0.25 * premium, value - 300])
    assert exit_value(policy, 10.75, 10) == pytest.approx(found[0])
