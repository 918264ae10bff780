"""All rates here are made up."""

import math

import numpy as np
import pytest

from pyactuarial.analyses.group.claims import claim_values
from pyactuarial.analyses.group.disability import disability_values
from pyactuarial.analyses.group.disability_rates import DisabilityRates
from pyactuarial.basis.basis import Basis
from pyactuarial.basis.interest import Curve, discount
from pyactuarial.errors import ActuarialError

TERMINATION = [[20, 0, 0.4, 0.1], [20, 0.5, 0.2, 0.08], [20, 2, 0.03, 0.04], [58, 0, 0.15, 0.12], [58, 1, 0, 0.06]]


def step_by_step(interest, age, end, now, waiting):
    """Times are in quarters of a month since disablement."""
    disabled, pension, waiver = 1, 0, 0
    for step in range(now, end):
        paid = disabled * discount(interest, (step - now) / 48) * (step >= 4 * waiting)
        pension += paid * (step % 4 == 0) / 12
        waiver += paid * ((end - step) % 48 == 0)
        *_, recovery, death = [
            row for row in TERMINATION if row[0] == (58 if age >= 58 else 20) and 48 * row[1] <= step
        ][-1]
        disabled *= ((1 - recovery) * (1 - death)) ** (1 / 48)
    return pension, waiver


@pytest.mark.parametrize(("interest", "waiting"), [(0.0325, 0), (-0.005, 6), (Curve([2, 20], [0, 0.03]), 24)])
def test_values_agree_with_a_step_by_step_calculation(interest, waiting):
    random = np.random.default_rng(1971)
    age, end, degree = random.uniform(52, 62, 30), random.integers(0, 400, 30), random.uniform(0.25, 1, 30)
    now = random.integers(0, end + 1)
    found = claim_values(interest, TERMINATION, age, end / 48, now / 48, waiting, degree)
    expected = np.transpose([step_by_step(interest, *claim, waiting) for claim in zip(age, end, now, strict=True)])
    assert np.array([found.pension, found.waiver]) == pytest.approx(degree * expected, rel=1e-10)


def test_the_claims_of_an_active_add_up_to_his_cover():
    """Frauenfelder's sum over the months of disablement. Nobody recovers, so nobody claims twice."""
    basis, incidence, termination = Basis("GKM70", 0.0325), 0.03, [[0, 0, 0.2], [1, 0, 0.05]]
    force, active, total = -math.log(1 - incidence), 1, np.zeros(2)
    for month in range(1, 60):
        both = force - math.log(1 - basis.table.qx(60 + (month - 1) // 12))
        claim = claim_values(0.0325, termination, 60 + month / 12, 5 - month / 12, 0, 6)
        onsets = active * force / both * (1 - math.exp(-both / 12))
        total += onsets * 1.0325 ** (-month / 12) * np.array([claim.pension, claim.waiver])
        active *= math.exp(-both / 12)
    rates = DisabilityRates([[age, incidence] for age in range(60, 65)], termination)
    cover = disability_values(basis, rates, 60, 5, 6)
    assert total == pytest.approx([cover.pension, cover.waiver], rel=1e-10)


def test_a_claim_that_nothing_ends_is_paid_in_full_until_retirement():
    found = claim_values("0 %", [[0, 0, 0]], 40, [25, 25, 25, 0], [0, 0.167, 25, 0])
    assert found.pension == pytest.approx([25, 25 - 2 / 12, 0, 0])
    assert found.waiver == pytest.approx([25, 24, 0, 0])


def test_a_claim_in_a_long_list_has_the_value_that_it_has_alone():
    duration = np.linspace(0, 5, 2500)
    alone = [claim_values(0.02, TERMINATION, 50, 5, one).pension for one in duration[::499]]
    assert claim_values(0.02, TERMINATION, 50, 5, duration).pension[::499] == pytest.approx(alone)


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"age": 19}, "termination starts at age 20"),
        ({"age": math.nan}, "age is"),
        ({"term": 65}, "from disablement until retirement"),
        ({"duration": 16}, "duration is 16"),
        ({"duration": -1}, "duration is -1"),
        ({"degree": [0.5, 50]}, "degree is 50"),
        ({"waiting_months": 0.5}, "waiting_months"),
        ({"interest": Curve([1, 10], [0, 0.01])}, "curve in interest ends"),
        ({"termination": [[0, 18, 6]]}, "per cent"),
    ],
)
def test_refusals_name_their_cause(change, words):
    claim = {"interest": 0.02, "termination": TERMINATION, "age": 50, "term": 15, "duration": 1}
    with pytest.raises(ActuarialError, match=words):
        claim_values(**claim | change)
