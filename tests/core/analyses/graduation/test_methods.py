"""Each graduation against printed figures or a second calculation."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, optimize, special, stats

from pyactuarial.analyses.graduation import frauenfelder, laws, whittaker
from pyactuarial.analyses.graduation.frauenfelder import graduate_frauenfelder
from pyactuarial.analyses.graduation.gram import graduate_gram
from pyactuarial.analyses.graduation.king import graduate_king
from pyactuarial.analyses.graduation.laws import graduate_law
from pyactuarial.analyses.graduation.whittaker import graduate_whittaker
from pyactuarial.errors import OutOfRangeError
from pyactuarial.tables.catalog import load_table

SCRIPTS = Path(__file__).parents[4] / "workbooks" / "scripts"
MEIER = pd.read_csv(SCRIPTS / "meier_1945" / "tables.csv", index_col="table")
#: It has half deaths, and ages without deaths or exposure.
MEN = pd.read_csv(SCRIPTS / "frauenfelder_1971" / "observations.csv", index_col="portfolio").loc["death_men"]
TABLE_5 = pd.read_csv(SCRIPTS / "frauenfelder_1971" / "table-5.csv")
AGES, LIVES, DEATHS = (MEN[name].to_numpy() for name in ("age", "exposure", "deaths"))
RAW = DEATHS / np.maximum(LIVES, 1e-9)


@pytest.mark.parametrize(("name", "first", "last"), [("BaVM", 22, 51), ("BaVF", 13, 52), ("BaVMF", 13, 52)])
def test_king_gives_meiers_rates(name, first, last):
    found = graduate_king(MEIER.loc[name, ["age", "qx_raw"]], first, last).table
    assert found.q == pytest.approx(MEIER.loc[name, "qx_graduated"].iloc[first : last + 1], abs=2e-5)


@pytest.mark.parametrize("pivot_age", range(5))
def test_king_keeps_a_parabola(pivot_age):
    def parabola(age):
        return (age**2 - 30 * age + 400) / 1e5

    table = graduate_king({"age": AGES, "exposure": 1000, "deaths": 1000 * parabola(AGES)}, pivot_age=pivot_age).table
    assert table.first_age % 5 == pivot_age
    assert table.q == pytest.approx(parabola(table.ages))


def test_king_takes_the_pivots_of_deaths_and_exposures_apart():
    weights = np.select([abs(AGES - 42) <= 2, abs(AGES - 42) <= 7], [0.216, -0.008])
    assert graduate_king(MEN, 30, 50).table.qx(42) == pytest.approx(weights @ DEATHS / (weights @ LIVES))
    with pytest.raises(OutOfRangeError, match="reaches only from age 27 to 87"):
        graduate_king(MEN, 20, 50)


@pytest.mark.parametrize(
    ("name", "served", "degree", "fitted"),
    [("BaVM", (2, 13), 2, (2, 18)), ("BaVF", (3, 10), 3, (3, 13)), ("BaVMF", (4, 12), 3, (3, 13))],
)
def test_gram_gives_meiers_parabolas(name, served, degree, fitted):
    raw = MEIER.loc[name, ["age", "qx_raw"]]
    found = graduate_gram(raw, *served, degree=degree, fit_from=fitted[0], fit_to=fitted[1]).table
    assert found.q == pytest.approx(MEIER.loc[name, "qx_graduated"].iloc[served[0] : served[1] + 1], abs=1e-5)


def test_weighted_gram_is_weighted_least_squares():
    found = graduate_gram(MEN, 60, 80, degree=3, fit_from=55, fit_to=99, weighted=True)
    coefficients = np.polyfit(AGES[40:], RAW[40:], 3, w=np.sqrt(LIVES[40:]))
    assert list(found.parameters.values()) == pytest.approx(coefficients[::-1])
    assert found.table.q == pytest.approx(np.polyval(coefficients, np.arange(60, 81)))


def test_a_negative_rate_is_an_error_and_is_not_cut():
    with pytest.raises(OutOfRangeError, match="gives q = -"):
        graduate_gram(MEN, 15, 90, degree=1)


def penalty(order, size):
    differences = np.diff(np.eye(size), order, axis=0)
    return differences.T @ differences


@pytest.mark.parametrize("order", [1, 2, 3, 4])
@pytest.mark.parametrize("weights", [None, np.arange(41.0) % 3 * 1000])
def test_classical_whittaker_solves_its_normal_equations(order, weights):
    w = LIVES[15:56] if weights is None else weights
    matrix = np.diag(w) + 5e4 * penalty(order, 41)
    found = graduate_whittaker(MEN, 30, 70, smoothing=5e4, order=order, scale="rates", weights=weights)
    assert found.table.q == pytest.approx(np.linalg.solve(matrix, w * RAW[15:56]))
    assert found.parameters_used == pytest.approx(np.trace(np.linalg.solve(matrix, np.diag(w))))


def test_whittaker_on_logits_is_at_the_penalised_maximum_likelihood():
    q = graduate_whittaker(MEN, 15, 99, smoothing=1000).table.q
    assert DEATHS - LIVES * q == pytest.approx(1000 * penalty(2, len(q)) @ special.logit(q), abs=1e-6)


def test_endless_smoothing_leaves_a_logistic_line():
    def score(line):
        residuals = DEATHS - LIVES * special.expit(line[0] + line[1] * AGES)
        return residuals.sum(), residuals @ AGES

    line = optimize.fsolve(score, [-10, 0.1])
    assert graduate_whittaker(MEN, 15, 99, smoothing=1e20).table.q == pytest.approx(
        special.expit(line[0] + line[1] * AGES)
    )


def test_the_automatic_smoothing_maximises_the_marginal_likelihood():
    """The differences of the raw rates are normal, with a variance proportional to D W^-1 D' + I / h."""
    differences = np.diff(np.eye(41), 2, axis=0)
    seen = differences @ RAW[15:56]

    def misfit(log_h):
        variance = differences / LIVES[15:56] @ differences.T + np.eye(39) / np.exp(log_h)
        return 39 * np.log(seen @ np.linalg.solve(variance, seen)) + np.linalg.slogdet(variance)[1]

    best = optimize.minimize_scalar(misfit, bounds=(5, 20)).x
    assert graduate_whittaker(MEN, 30, 70, scale="rates").parameters["smoothing"] == pytest.approx(
        np.exp(best), rel=1e-3
    )


def law_rates(parameters, ages):
    a, b, c, d = (parameters.get(name, 0) for name in "ABcD")
    hazard = integrate.quad_vec(lambda t: (a + b * c ** (ages + t)) / (1 + d * c ** (ages + t)), 0, 1)[0]
    return 1 - np.exp(-hazard)


LAWS = {
    "gompertz": {"B": 3e-5, "c": 1.1},
    "makeham": {"A": 0.00022, "B": 2.7e-6, "c": 1.124},
    "perks": {"A": 0.0005, "B": 2e-5, "c": 1.11, "D": 3e-5},
}


@pytest.mark.parametrize(("law", "parameters"), LAWS.items())
def test_a_law_is_found_again_and_reaches_beyond_its_data(law, parameters):
    experience = {"age": AGES, "exposure": LIVES, "deaths": LIVES * law_rates(parameters, AGES)}
    found = graduate_law(experience, 0, 110, law=law)
    assert {name: found.parameters[name] for name in parameters} == pytest.approx(parameters, rel=1e-5)
    assert found.table.q == pytest.approx(law_rates(parameters, np.arange(111)), rel=1e-5)


@pytest.mark.parametrize("law", LAWS)
def test_no_neighbour_of_a_fitted_law_is_more_likely(law):
    def likelihood(parameters):
        q = law_rates(parameters, AGES)
        return DEATHS @ np.log(q) + (LIVES - DEATHS) @ np.log1p(-q)

    best = graduate_law(MEN, law=law).parameters
    for name in LAWS[law]:
        assert all(likelihood(best | {name: best[name] * step}) < likelihood(best) for step in (0.999, 1.001))


@pytest.mark.parametrize("law", LAWS)
def test_laws_fit_small_portfolios(law):
    ages, true = np.arange(40, 91), load_table("SM 1998/2003")
    for seed in range(8):
        deaths = stats.binom.rvs(200, true.qx(ages), random_state=seed)
        table = graduate_law({"age": ages, "exposure": 200, "deaths": deaths}, law=law).table
        assert table.qx(80) == pytest.approx(true.qx(80), rel=0.2)


def test_a_fit_that_does_not_converge_is_an_error(monkeypatch):
    falling = [[age, 1000, 50 - age] for age in range(20, 40)]
    for law in LAWS:
        with pytest.raises(OutOfRangeError, match="does not converge"):
            graduate_law(falling, law=law)
    with pytest.raises(OutOfRangeError, match="does not converge"):
        graduate_whittaker([[60, 10, 0], [61, 10, 0], [62, 10, 10], [63, 10, 10]])
    monkeypatch.setattr(laws, "_MAX_STEPS", 2)
    monkeypatch.setattr(whittaker, "_MAX_STEPS", 1)
    monkeypatch.setattr(frauenfelder, "_MAX_STEPS", 2)
    for graduate, data in ((graduate_law, MEN), (graduate_whittaker, MEN), (graduate_frauenfelder, "GKM 70")):
        with pytest.raises(OutOfRangeError, match="does not converge"):
            graduate(data)


@pytest.mark.parametrize(
    ("name", "options", "printed"),
    [
        (
            "GKM70",
            {"line_until": 30},
            {"c1": 28.37, "c2": 0.0174, "c": 1.101},
        ),
        ("GRF70", {"powers": (0, 7)}, {"b0": 0.87, "b7": 207e-14, "c1": 11.52, "c2": 0.0094, "c": 1.1281}),
    ],
)
def test_table_5_gives_frauenfelders_parameters_back(name, options, printed):
    """His own pieces part by 1.420 to 1.424 at age 30, so no unbroken curve can be his more exactly than that."""
    found = graduate_frauenfelder(TABLE_5[["age", name]].to_numpy().tolist(), **options)
    assert {key: found.parameters[key] for key in printed} == pytest.approx(printed, rel=0.01, abs=0)
    assert found.table.q == pytest.approx(load_table(name).qx(np.arange(20, 101)), rel=1.424 / 1.42 - 1)


def test_polynomial_and_perks_have_a_common_tangent():
    p = graduate_frauenfelder("SM 1958/63", 30, 95).parameters
    young = np.polynomial.Polynomial([p[f"b{power}"] for power in range(4)])

    def old(age):
        return (p["c0"] + p["c1"] * p["c"] ** (age - 65)) / (1 + p["c2"] * p["c"] ** (age - 65))

    assert (young(50), young.deriv()(50)) == pytest.approx((old(50), (old(50.001) - old(49.999)) / 0.002))
