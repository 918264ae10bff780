import math

import numpy as np
import pytest
from pytest import approx

from pyactuarial.errors import OutOfRangeError, UnreadableError
from pyactuarial.mortality.improvement import Improvement
from pyactuarial.mortality.table import SelectRates, Table
from pyactuarial.tables.catalog import load_table
from pyactuarial.tables.cohort import cohort_table, period_table

BASE = load_table("SULT")
RATES = np.random.default_rng(3).uniform(-0.01, 0.03, (131, 15))


@pytest.mark.parametrize("name", ["SULT", "SSLT"])
@pytest.mark.parametrize("scale", [Improvement(0, np.zeros(131)), Improvement(0, 0 * RATES, 1950)])
def test_a_zero_scale_equals_the_base_table(name, scale):
    base = load_table(name)
    assert cohort_table(base, scale, 2010, 1970).to_frame().equals(base.to_frame())


def test_a_scale_by_age_and_year_is_a_product_over_the_years():
    table = cohort_table(BASE, Improvement(0, RATES, 2006), 2010, 1950)
    assert (table.first_age, table.is_closed) == (55, True)
    for age in (55, 59, 60, 61, 70, 100):
        factor = math.prod(1 - RATES[age, min(year - 2006, 14)] for year in range(2011, 1950 + age + 1))
        factor /= math.prod(1 - RATES[age, year - 2006] for year in range(1950 + age + 1, 2011))
        assert table.qx(age) == approx(BASE.qx(age) * factor, rel=1e-12)


def test_trend_and_half_lives():
    trend = Improvement.from_trend(0, np.full(131, 0.02))
    assert cohort_table(BASE, trend, 1999, 1965).qx(65) == approx(BASE.qx(65) * math.exp(-0.02 * 31))
    halved = period_table(BASE, Improvement.nolfi(), 1960, 2000)
    assert halved.qx([30, 40, 80]) == approx(BASE.qx([30, 40, 80]) * [0.5, 0.5, 0.5**0.5])


def test_a_rate_that_is_projected_past_1_closes_the_table():
    table = period_table(BASE, Improvement(0, np.full(131, -0.1)), 2000, 2010)
    assert table.is_closed
    assert table.last_age == BASE.ages[BASE.q * 1.1**10 >= 1][0]


def test_select_rates_move_with_their_attained_age():
    base = load_table("SSLT")
    table = cohort_table(base, Improvement(0, np.full(131, 0.01)), 2000, 1970)
    assert table.selected(40).q[:3] == approx(base.selected(40).q[:3] * 0.99 ** np.arange(10, 13))


@pytest.mark.parametrize(
    ("question", "words"),
    [
        (lambda: Improvement(0, [1.5]), "write 1.5 % as 0.015"),
        (lambda: cohort_table(BASE, Improvement(0, np.zeros(100)), 2000, 1970), "needs age 100"),
        (lambda: period_table(BASE, Improvement(0, RATES, 2006), 2000, 2010), "starts in 2006"),
        (lambda: period_table(BASE, Improvement.nolfi(), 2000, 30), "500 years apart"),
        (lambda: Improvement.nolfi().damped(0.01), "Give it in years"),
    ],
)
def test_bad_input_names_its_cause(question, words):
    with pytest.raises(OutOfRangeError, match=words):
        question()


def test_a_projected_table_starts_where_its_scale_does():
    table = period_table(BASE, Improvement(60, np.full(71, 0.01)), 2000, 2010)
    assert (table.first_age, table.qx(60)) == (60, approx(BASE.qx(60) * 0.99**10))
    early_entry = Table(22, [0.1, 0.2, 1], select=SelectRates(20, [[0.01, 0.02], [0.03, 0.04]]))
    cohort = cohort_table(early_entry, Improvement(21, np.full(4, 0.1)), 2000, 1980)
    assert cohort.selected(21).q == approx([0.03 * 0.9, 0.04 * 0.9**2, 0.2 * 0.9**3, 1])


def test_a_table_may_be_given_by_name():
    assert cohort_table("sult", Improvement.nolfi(), 2000, 2000).qx(40) == approx(BASE.qx(40) / 2)
    assert period_table("sult", Improvement.nolfi(), 2000, 2040).qx(40) == approx(BASE.qx(40) / 2)


def test_a_damped_trend_follows_the_formula_of_avoe_2005_r():
    scale = Improvement.from_trend(0, np.full(131, 0.02)).damped()
    cohort = cohort_table(BASE, scale, 2001, 1955)
    for age in (20, 46, 65, 110):
        assert cohort.qx(age) == approx(BASE.qx(age) * math.exp(-0.02 * 100 * math.atan((1955 + age - 2001) / 100)))
    assert period_table(BASE, scale, 2001, 2101).qx(65) == approx(BASE.qx(65) * math.exp(-math.pi / 2))


def test_a_scale_by_calendar_year_refuses_damping():
    with pytest.raises(UnreadableError, match="takes no damping"):
        Improvement(0, RATES, 2006).damped()
