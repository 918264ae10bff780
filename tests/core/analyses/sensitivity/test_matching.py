import numpy as np
import pytest

from pyactuarial.analyses.sensitivity.matching import match_basis
from pyactuarial.basis.basis import Basis
from pyactuarial.contract.contract import Contract
from pyactuarial.errors import OutOfRangeError
from pyactuarial.tables.adjusted import scaled_table, shifted_table

BLOCK = ([30, 40, 45], [30, 20, 20], [10, 5, 15], [3000, 1000, 2000])
MWI, GKM = Basis("MWI", 0.035), Basis("GKM70", 0.035)


def test_the_matching_interest_of_a_constant_change_is_christens():
    lighter = Basis(scaled_table("MWI", constant=0.008, applies_to="force"), 0.035)
    assert match_basis(MWI, lighter, "interest", "endowment", *BLOCK) == pytest.approx(1.035 * np.exp(-0.008) - 1)


@pytest.mark.parametrize("interest", [0.0, -0.005, 0.03, 0.035, 0.2])
def test_a_known_interest_is_found_again(interest):
    found = match_basis(GKM, Basis("GKM70", interest), "interest", "endowment", *BLOCK)
    assert found == pytest.approx(interest, abs=1e-10)


def test_a_known_shift_is_found_again():
    women = Basis("GKF70", 0.035)
    assert match_basis(GKM, women, "shift", "term", 40, 20, target="net_premium") == pytest.approx(-5)
    older = Basis(shifted_table("GKM70", 2.4), 0.035)
    assert match_basis(GKM, older, "shift", "immediate_annuity", 60, duration=5) == pytest.approx(2.4)


def test_the_zillmer_rate_gives_the_other_reserve():
    age, term, duration, amount = BLOCK
    rate = match_basis(GKM, MWI, "zillmer", "endowment", *BLOCK)
    zillmered = Contract(GKM, {"product": "endowment", "zillmer": rate}, age, term, amount).zillmer_reserve(duration)
    assert zillmered.sum() == pytest.approx(Contract(MWI, "endowment", age, term, amount).net_reserve(duration).sum())


@pytest.mark.parametrize(
    ("second", "solve_for", "policy", "words"),
    [
        (Basis("GKM70", -0.02), "shift", (30, 30, 10), "no solution"),
        (Basis("GKM70", 0.45), "interest", (30, 30, 10), "no solution"),
        (Basis("GKM70", 0.02), "zillmer", (30, 30, 10), "no solution"),
        (MWI, "zillmer", (30, 30, 10, 1, 1), "no premiums remain"),
        (MWI, "interest", (30, 30, 0), "does not depend"),
        (MWI, "shift", (30, 30, 30), "does not depend"),
        (MWI, "interest", (30, 30, 31), "duration is 31"),
    ],
)
def test_a_solver_with_no_solution_says_so(second, solve_for, policy, words):
    with pytest.raises(OutOfRangeError, match=words):
        match_basis(GKM, second, solve_for, "endowment", *policy)
