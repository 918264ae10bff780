"""What the workbook claims beyond the tolerances on its cover."""

import numpy as np
import pytest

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


def test_twenty_years_ahead_give_the_printed_margin_for_annuities(editable):
    document = editable(NAME)
    document.set("years_ahead", 20)
    document.recalculate()
    assert document.get("results_grm")[0][0] == pytest.approx(-0.19, abs=0.01)
