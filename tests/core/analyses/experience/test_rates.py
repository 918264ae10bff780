"""Raw rates and actual to expected, against SciPy's binomial test and portfolios whose mortality is known."""

import numpy as np
import pytest
from scipy import stats

from pyactuarial.analyses.experience.exposure import measure_exposure
from pyactuarial.analyses.experience.policies import read_policies
from pyactuarial.analyses.experience.rates import actual_to_expected, raw_rates
from pyactuarial.analyses.graduation.goodness import graduation_tests
from pyactuarial.analyses.graduation.whittaker import graduate_whittaker
from pyactuarial.errors import ActuarialError
from pyactuarial.tables.catalog import load_table
from workbooks.scripts.experience_study.sample import LAPSE_RATE, TABLES, sample_records

WINDOW = "2012-01-01", "2024-12-31"


@pytest.fixture(scope="module")
def portfolio():
    policies = read_policies(sample_records(200_000, special=0.02), weight="count")
    assert policies.rejected.empty
    return policies


@pytest.mark.parametrize("method", ["meier", "exact", "central"])
@pytest.mark.parametrize("sex", TABLES)
def test_a_simulated_portfolio_gives_its_mortality_back(portfolio, method, sex):
    experience, table = measure_exposure(portfolio, *WINDOW, sex=sex, method=method), load_table(TABLES[sex])
    rates, true = raw_rates(experience, 40, 89), table.qx(np.arange(40, 90))
    assert ((rates["lower"] <= true) & (true <= rates["upper"])).sum() >= stats.binom.ppf(0.005, 50, 0.95)
    total = actual_to_expected(table, experience, confidence=0.99).iloc[-1]
    assert 0.93 < total["lower"] < 1 < total["upper"] < 1.07
    assert graduation_tests(table, experience)["p_value"].min() > 0.005
    graduated = graduate_whittaker(experience, 40, 89).table.q
    # In units of its variance, the squared error is about the number of parameters: 50 raw, and a few graduated.
    assert rates["exposure"] @ ((graduated - true) ** 2 / true) < stats.chi2.ppf(0.99, 6)


@pytest.mark.parametrize("method", ["meier", "exact"])
def test_and_its_lapse_rate(portfolio, method):
    rates = raw_rates(
        measure_exposure(portfolio, *WINDOW, by="duration", decrement="lapse", method=method), 0, 17, 0.999
    )
    assert list(rates)[:3] == ["duration", "exposure", "lapses"]
    assert ((rates["lower"] < LAPSE_RATE) & (rates["upper"] > LAPSE_RATE)).all()


def test_durations_show_the_selection():
    experience = measure_exposure(sample_records(100_000, selection=0.5), *WINDOW, by="age duration", sex="male")
    found = actual_to_expected(TABLES["male"], experience, groups=[0, 2], by="duration", confidence=0.99)
    assert found["duration"].tolist() == ["0 to 1", "2 to 18", "total"]
    assert found["lower"][0] < 0.5 < found["upper"][0] < found["lower"][1] < 1 < found["upper"][1]


def test_bounds_by_sum_insured_allow_for_the_spread_of_the_sums():
    random, sums = np.random.RandomState(0), np.random.RandomState(1).lognormal(10, 1, 5000)
    claims = (random.rand(200, len(sums)) < 0.05) @ sums
    experience = {"age": range(200), "exposure": sums.sum(), "deaths": claims, "dispersion": sums @ sums / sums.sum()}
    rates = raw_rates(experience)
    assert 0.92 <= ((rates["lower"] < 0.05) & (rates["upper"] > 0.05)).mean() <= 0.99


def test_ages_with_no_exposure_no_deaths_or_half_deaths():
    rates = raw_rates([[40, 100, 0], [41, 0, 0], [43, 100, 2], [44, 100, 2.5], [45, 100, 3], [46, 0.5, 1]])
    assert rates["qx"].tolist() == pytest.approx([0, np.nan, np.nan, 0.02, 0.025, 0.03, 2], nan_ok=True)
    for row, deaths in ((0, 0), (3, 2), (5, 3)):
        assert tuple(rates.loc[row, ["lower", "upper"]]) == pytest.approx(stats.binomtest(deaths, 100).proportion_ci())
    assert rates["upper"][3] < rates["upper"][4] < rates["upper"][5]


def test_any_age_groups():
    rows = [["Alter", "Bestand", "Tote"], *([age, 1000, age - 58] for age in range(58, 66))]
    found = actual_to_expected("GKM 70", rows, groups=[60, 65])
    assert found["age"].tolist() == ["58 to 59", "60 to 64", "65", "total"]
    assert found["actual"].tolist() == [1, 20, 7, 28]
    assert found["ratio"][2] == pytest.approx(7 / 28.013, rel=2e-5)  # Frauenfelder's Table 5


def test_a_select_table_expects_its_select_rates():
    rows = [["age", "duration", "exposure", "deaths"], *([20 + year, year, 1e6, 200] for year in range(2))]
    expected = [1e6 * (1 - 99973.75 / 99995.08), 1e6 * (1 - 99949.71 / 99973.75)]
    assert actual_to_expected("SSLT", rows, groups=1)["expected"][:2].tolist() == pytest.approx(expected, rel=1e-3)
    chi_square = sum((200 - deaths) ** 2 / deaths for deaths in expected)
    assert graduation_tests("SSLT", rows)["statistic"][0] == pytest.approx(chi_square, rel=1e-2)


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ([[40, 3, 1000]], "wrong way round"),
        ([[40, 100, 1], [41, 0, 1]], "Row 2 of experience has deaths but no exposure"),
        ([[40, 100, 1], ["Total", 100, 1]], "Leave out totals"),
        ([[40, -100, 1]], "cannot be negative"),
        ([[40, 0.01]], "needs exposures and deaths"),
        ([[10, 100, 1]], "Set first_age and last_age"),
    ],
)
def test_experience_that_cannot_be_right_is_refused(rows, message):
    with pytest.raises(ActuarialError, match=message):
        actual_to_expected("MWI", rows)
