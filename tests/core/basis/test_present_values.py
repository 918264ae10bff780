import math

import numpy as np
import pytest
from pytest import approx
from scipy.integrate import quad

from pyactuarial.basis.basis import Basis, annuity_certain, life_expectancy
from pyactuarial.basis.commutation import commutation
from pyactuarial.basis.payments import CONTINUOUS
from pyactuarial.errors import ActuarialError, OutOfRangeError
from pyactuarial.mortality.table import Table
from pyactuarial.tables.catalog import load_table
from pyactuarial.tables.closing import closed_table
from tests.core import naive

SULT = Basis("SULT", 0.05)


def test_reference_values():
    assert SULT.annuity(40, 20) == approx(12.9934750990, abs=1e-10)
    assert SULT.annuity(40, 20, frequency=12) == approx(12.7005627973, abs=1e-10)
    assert SULT.annuity(40, 20, frequency=12, method="woolhouse") == approx(12.7031805375, abs=1e-10)
    assert SULT.insurance(40, 20) == approx(0.0146330428, abs=1e-10)
    assert SULT.endowment(40, 20) == approx(0.3812630905, abs=1e-10)
    assert SULT.insurance(40, 20, pattern="increasing") == approx(0.1748647506, abs=1e-10)
    assert SULT.annuity(40, 20, pattern="increasing") == approx(115.206197255, abs=1e-9)
    assert Basis("SULT", 0).annuity(40, 20) == approx(19.8220118375, abs=1e-10)
    assert Basis("SULT", -0.005).annuity(40, 20) == approx(20.7931872946, abs=1e-10)


@pytest.mark.parametrize("seed", range(60))
def test_agrees_with_plain_loops(seed):
    """Zero interest, long deferrals, fractional ages and terms past the closing age are all among the draws."""
    rng = np.random.default_rng(seed)
    table, i = naive.random_table(rng), rng.choice([0, -0.02, 0.0325, 0.12])
    age = int(rng.integers(table.first_age, table.last_age + 1)) + rng.choice([0, 0, 0.25, 0.7])
    term, deferral, m = int(rng.integers(0, 45)), rng.choice([0, 0, 2.5, 45]), int(rng.choice([1, 4, 12]))
    growth, guarantee, due = rng.choice([0, 0.02, -0.03]), int(rng.integers(0, term + 1)) * (seed % 2), seed % 3 > 0
    method = "constant_force" if seed % 5 == 0 and age < table.last_age else "udd"
    basis = Basis(table, i)
    found = basis.annuity(age, term, deferral, m, "due" if due else "immediate", growth, guarantee, method)
    assert found == approx(naive.annuity(table, i, age, term, deferral, m, due, growth, guarantee, method), abs=1e-9)
    found = basis.insurance(age, term, deferral, m, growth, method)
    assert found == approx(naive.insurance(table, i, age, term, deferral, m, growth, method), abs=1e-9)
    assert basis.pure_endowment(age, term) == approx(naive.survival(table, age, term) / (1 + i) ** term, abs=1e-9)


@pytest.mark.parametrize("method", ["udd", "constant_force"])
def test_continuous_values_are_the_integrals(method):
    table, delta = SULT.table, math.log(1.05)
    corners = np.arange(0.7, 12)
    integral = quad(lambda t: naive.survival(table, 80.3, t, method) / 1.05**t, 0, 11.5, points=corners[:-1])[0]
    assert SULT.annuity(80.3, 11.5, timing="continuous", method=method) == approx(integral, abs=1e-10)
    rest = 1 - delta * integral - naive.survival(table, 80.3, 11.5, method) / 1.05**11.5
    assert SULT.insurance(80.3, 11.5, frequency=CONTINUOUS, method=method) == approx(rest, abs=1e-10)


def test_continuous_insurance_under_uniform_deaths_is_i_over_delta():
    expected = 0.05 / math.log(1.05) * SULT.insurance(40, growth=0.01)
    assert SULT.insurance(40, frequency=CONTINUOUS, growth=0.01) == approx(expected, abs=1e-12)


def test_woolhouse_with_deferral_arrears_and_guarantee():
    start, end = SULT.pure_endowment(40, 30), SULT.pure_endowment(40, 45)
    certain = SULT.pure_endowment(40, 25) * (1 - 1.05**-5) / (12 * (1.05 ** (1 / 12) - 1))
    expected = certain + SULT.annuity(40, 15, 30) - 13 / 24 * (start - end)
    assert SULT.annuity(40, 20, 25, 12, "immediate", guarantee=5, method="woolhouse") == approx(expected, abs=1e-12)


@pytest.mark.parametrize("frequency", [1, 12, CONTINUOUS])
@pytest.mark.parametrize("name", ["SULT", "GKM70", "SSLT"])
def test_everybody_dies_also_in_the_last_year(name, frequency):
    table = load_table(name)
    assert Basis(table, 0).insurance(table.ages, frequency=frequency) == approx(1, abs=1e-12)


def test_a_term_past_the_closing_age_is_for_life():
    assert SULT.annuity(100, 500, frequency=12) == SULT.annuity(100, frequency=12)
    assert SULT.endowment(100, 60) == approx(SULT.insurance(100), abs=1e-15)
    assert SULT.annuity(100, deferral=60) == 0


def test_a_term_of_zero_is_no_years():
    assert (SULT.annuity(40, 0), SULT.insurance(40, 0), SULT.endowment(40, 0)) == (0, 0, 1)
    assert SULT.annuity(40, [0, 1], timing="continuous")[0] == 0


def test_a_short_last_period_pays_pro_rata():
    assert SULT.annuity(40, 10.25) == approx(SULT.annuity(40, 10) + SULT.pure_endowment(40, 10) / 4)


def test_rising_and_falling_benefits_add_up_to_level_ones():
    for value in (SULT.annuity, SULT.insurance):
        both = value(40, 20, 5, 12, pattern="increasing") + value(40, 20, 5, 12, pattern="decreasing")
        assert both == approx(21 * value(40, 20, 5, 12))


def test_arrays_broadcast_and_match_single_calls():
    ages, terms = np.array([[30], [45.5], [30]]), np.array([0, 10, np.inf])
    expected = [[SULT.annuity(age, term, frequency=4) for term in terms] for (age,) in ages]
    assert SULT.annuity(ages, terms, frequency=4) == approx(np.array(expected), abs=1e-12)
    assert SULT.annuity([], 10).shape == (0,)


def test_an_open_table_answers_up_to_its_end_and_no_further():
    table = Table(60, [0.1, 0.2])
    basis = Basis(table, 0)
    assert basis.annuity(60, 3) == approx(1 + 0.9 + 0.72)
    assert basis.insurance(60, 2) == approx(0.28)
    for question in (lambda: basis.annuity(60), lambda: basis.annuity(60, 4), lambda: basis.insurance(60, 3)):
        with pytest.raises(OutOfRangeError, match="open-ended"):
            question()
    assert Basis(closed_table(table), 0).annuity(60) == approx(2.62)


@pytest.mark.parametrize("i", [0.05, -0.01])
def test_annuities_certain_follow_the_textbook(i):
    assert annuity_certain(i, 20, timing="immediate") == approx((1 - (1 + i) ** -20) / i)
    assert annuity_certain(i, 20, 3, timing="continuous") == approx((1 - (1 + i) ** -20) / math.log1p(i) / (1 + i) ** 3)
    assert annuity_certain(i, 20, growth=i) == approx(20)
    assert annuity_certain(0, 20, frequency=12) == approx(20)


def test_life_expectancy():
    table = Table(0, [0.5, 0.5, 1])
    assert life_expectancy(table, 0, curtate=True) == approx(0.75)
    assert life_expectancy(table, [0, 2]) == approx([1.25, 0.5])
    assert life_expectancy(table, 0, 1) == approx(0.75)


def test_commutation_columns_give_the_reference_values():
    d, n, s, c, m, r = (commutation(SULT, [40, 60], column) for column in "DNSCMR")
    assert (n[0] - n[1]) / d[0] == approx(12.9934750990, abs=1e-10)
    assert (m[0] - m[1]) / d[0] == approx(0.0146330428, abs=1e-10)
    assert (s[0] - s[1] - 20 * n[1]) / d[0] == approx(115.206197255, abs=1e-9)
    assert (r[0] - r[1] - 20 * m[1]) / d[0] == approx(0.1748647506, abs=1e-10)
    assert c[0] / d[0] == approx(SULT.table.qx(40) / 1.05)
    assert commutation(SULT, 140, "N") == 0


@pytest.mark.parametrize(
    ("question", "words"),
    [
        (lambda: Basis("SULT", 3.25), "write 0.0325"),
        (lambda: Basis("SULT", math.nan), "interest is nan"),
        (lambda: SULT.annuity(19), "runs from age 20 to 130"),
        (lambda: SULT.annuity(math.nan), "age is nan"),
        (lambda: SULT.annuity(40, -1), "term is -1"),
        (lambda: SULT.annuity(40, 5, guarantee=6), "guarantee is 6"),
        (lambda: SULT.annuity(40, frequency=2.5), "frequency is 2.5"),
        (lambda: SULT.annuity(40, growth=2), "growth is 2"),
        (lambda: SULT.annuity(40, timing="imediate"), "Did you mean 'immediate'"),
        (lambda: SULT.annuity(40, 2.5, frequency=12, method="woolhouse"), "whole years"),
        (lambda: SULT.insurance(40, pattern="decreasing"), "cannot be for life"),
        (lambda: SULT.annuity([40, 41], [1, 2, 3]), "do not match"),
        (lambda: commutation(Basis("MWI", 0.035), 40, "N"), "open-ended"),
        (lambda: commutation(SULT, 40, "d"), "capitals"),
        (lambda: Table(0, [1.3, 2.5]), "per mille"),
    ],
)
def test_bad_input_names_its_cause(question, words):
    with pytest.raises(ActuarialError, match=words):
        question()


def test_a_payment_in_arrears_after_the_guarantee_needs_the_life():
    v, alive = 1 / 1.05, SULT.table.survival(80, 3)
    assert SULT.annuity(80, 3, timing="immediate", guarantee=2.5) == approx(v + v**2 + v**3 * alive)
    assert SULT.annuity(80, 3, guarantee=2.5) == approx(1 + v + v**2)


@pytest.mark.parametrize("frequency", ["continuous", [1, 12], None])
def test_a_frequency_that_is_not_one_number_is_refused(frequency):
    with pytest.raises(ActuarialError, match="frequency must be one number"):
        SULT.annuity(40, frequency=frequency)
