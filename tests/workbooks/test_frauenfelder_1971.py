"""What the workbook claims beyond the tolerances on its cover."""

import numpy as np
import pytest

from workbooks.scripts.frauenfelder_1971.observations import printed

NAME = "frauenfelder-1971"


def test_the_margins_are_those_of_an_independent_calculation(recalculated):
    document = recalculated(NAME)
    assert np.ravel(document.get("margins")) == pytest.approx([0.230, 0.172], abs=5e-4)
    assert np.ravel(document.get("missed_margins")) == pytest.approx([0.244, -0.201, 0.087, -0.186], abs=5e-4)
    assert document.get("shifted_margin") == pytest.approx(0.351, abs=5e-4)


def test_the_construction_ends_near_gkm_70(recalculated):
    document = recalculated(NAME)
    assert np.ravel(document.get("to_gkm"))[45 - 15 : 81 - 15] == pytest.approx(1, abs=0.03)
    assert document.get("results_gkm")[0][0] == pytest.approx(0.23, abs=0.005)


def test_the_older_tables_give_back_the_expected_deaths(recalculated):
    document = recalculated(NAME)
    for name, portfolio in (("tg", "death_men"), ("rmg", "annuity_men"), ("rfg", "annuity_women")):
        row = printed("observations").loc[portfolio].set_index("age").loc[60]
        assert dict(document.get(f"table_{name}"))[60] * row["exposure"] == pytest.approx(row["expected_deaths"])


def test_twenty_years_ahead_give_the_printed_margin_for_annuities(editable):
    document = editable(NAME)
    document.set("years_ahead", 20)
    document.recalculate()
    assert document.get("results_grm")[0][0] == pytest.approx(-0.19, abs=0.01)


def test_the_yearly_rates_of_termination_give_back_the_printed_half_years(recalculated):
    document = recalculated(NAME)
    forces = -np.log1p(-np.array(document.get("termination"))[:, 1:])
    leaving = 1 - np.exp(-forces.sum(axis=1, keepdims=True) / 2)
    assert (leaving * forces / forces.sum(axis=1, keepdims=True))[:2].ravel() == pytest.approx([0.18, 0.06, 0.1, 0.04])
    month = (0.95 * 0.96 / 1.0325) ** (1 / 12)
    assert document.get("claim_values")[-1][0] == pytest.approx((1 - month**120) / (1 - month) / 12)
