"""All rates of disability here are made up."""

from collections import Counter

import numpy as np
import pytest

from pyactuarial.analyses.group.disability import disability_values, flat_disability_premium
from pyactuarial.analyses.group.disability_rates import DisabilityRates
from pyactuarial.basis.basis import Basis
from pyactuarial.basis.interest import Curve, discount
from pyactuarial.errors import ActuarialError

BASIS = Basis("GKM70", 0.0325)
INCIDENCE = [[age, 0.002 * 1.09 ** (age - 30)] for age in range(30, 65)]
TERMINATION = [[0, 0, 0.4, 0.1], [0, 0.5, 0.2, 0.08], [0, 2, 0.03, 0.04], [58, 0, 0.15, 0.12], [58, 1, 0, 0.06]]
RATES = DisabilityRates(INCIDENCE, TERMINATION)


def month(first, second, steps=12):
    forces = -np.log([1 - first, 1 - second])
    return forces / forces.sum() * (1 - np.exp(-forces.sum() / steps))


def state_by_state(basis, age, term, waiting, degree):
    """A state is None for an active, or the age at disablement and the months since."""
    states, pension, waiver, paid = Counter({None: 1.0}), 0, 0, 0
    for now in range(12 * term):
        v = discount(basis.interest, now / 12)
        claims = degree * sum(p for state, p in states.items() if state and state[1] >= waiting)
        pension += v * claims / 12
        if now % 12 == 0:
            waiver, paid = waiver + v * claims, paid + v * (states.total() - claims)
        attained, later = age + now // 12, Counter()
        for state, p in states.items():
            if state is None:
                moves, dies = month(INCIDENCE[attained - 30][1], basis.table.selected(age).qx(attained))
                later[attained, 0] += p * moves
                later[None] += p * (1 - moves - dies)
            else:
                rows = [row for row in TERMINATION if row[0] == 58 * (state[0] >= 58) and 12 * row[1] <= state[1]]
                moves, dies = month(*rows[-1][2:])
                later[None] += p * moves
                later[state[0], state[1] + 1] += p * (1 - moves - dies)
        states = later
    return pension, waiver, paid


@pytest.mark.parametrize(
    ("basis", "waiting", "degree"), [(BASIS, 6, 0.9), (BASIS, 0, 1), (Basis("SSLT", Curve([2, 20], [0, 0.03])), 24, 1)]
)
def test_values_agree_with_a_state_by_state_calculation(basis, waiting, degree):
    ages, terms = [55, 60, 55, 64], [10, 5, 3, 1]
    found = disability_values(basis, RATES, ages, terms, waiting, degree)
    pension, waiver, paid = np.transpose(
        [state_by_state(basis, *policy, waiting, degree) for policy in zip(ages, terms, strict=True)]
    )
    assert found.pension == pytest.approx(pension, rel=1e-10)
    assert found.waiver == pytest.approx(waiver, rel=1e-10)
    assert found.pension_premium == pytest.approx(pension / paid, rel=1e-10)
    assert found.waiver_premium == pytest.approx(waiver / paid, rel=1e-10)


def day_by_day(age, term, waiting):
    """The pension if claims start on any of a month's 30 days, and the last payment is cut at retirement."""
    days, active, pension = 360 * term, 1, 0
    returning = np.zeros(days)
    for day in range(days):
        attained, left = age + day // 360, days - day
        recovery, death = (np.repeat(-np.log1p(-one), 30)[:left] / 360 for one in RATES.ending(attained, 12 * term))
        disabled = np.exp(-np.append(0, np.cumsum(recovery + death)))
        onsets, deaths = active * month(INCIDENCE[attained - 30][1], BASIS.table.qx(attained), 360)
        returning[day:] -= onsets * np.diff(disabled) * recovery / (recovery + death)
        due = np.arange(30 * waiting, left, 30)
        amounts = np.minimum((left - 0.5 - due) / 30, 1) / 12
        pension += onsets * np.sum(amounts * disabled[due] * discount(BASIS.interest, (day + 0.5 + due) / 360))
        active += returning[day] - onsets - deaths
    return pension


@pytest.mark.parametrize(
    ("term", "waiting", "per_cent_low"),
    [(3, 6, 3.3), (3, 24, 8.2), (5, 6, 1.9), (5, 24, 2.8), (10, 6, 1.0), (10, 24, 1.2), (20, 6, 0.6), (20, 24, 0.7)],
)
def test_the_pension_is_as_low_as_the_manual_says(term, waiting, per_cent_low):
    found = disability_values(BASIS, RATES, 65 - term, term, waiting).pension
    assert 100 * (1 - found / day_by_day(65 - term, term, waiting)) == pytest.approx(per_cent_low, abs=0.05)


def test_with_no_disablement_the_premium_annuity_is_the_tables():
    healthy = DisabilityRates([[age, 0] for age in range(30, 65)], [[0, 0, 0]])
    found = disability_values(BASIS, healthy, [30, 70], [35, 0])
    assert found.premium_annuity == pytest.approx([BASIS.annuity(30, 35), 0])
    assert not found.pension.any()


def test_the_flat_tariff_is_frauenfelders():
    assert flat_disability_premium(["m", "f"], [65, 62], 1000) == pytest.approx([35, 40])


@pytest.mark.parametrize(
    ("make", "word"),
    [
        (lambda: flat_disability_premium("f", 65), "retirement_age"),
        (lambda: disability_values(BASIS, RATES, 60, 6), "incidence runs"),
        (lambda: disability_values(BASIS, RATES, 60, 5, degree=90), "degree"),
        (lambda: disability_values(BASIS, RATES, 60, 5, 0.5), "waiting_months"),
        (lambda: disability_values(BASIS, RATES, 60, 0).pension_premium, "term is 0"),
        (lambda: disability_values(BASIS, DisabilityRates(INCIDENCE, TERMINATION[3:]), 50, 5), "termination starts"),
        (lambda: DisabilityRates([[30, 0.01], [35, 0.01]], TERMINATION), "rise by one"),
        (lambda: DisabilityRates([[30, 2.5]], TERMINATION), "per mille"),
        (lambda: DisabilityRates(INCIDENCE, [[1, 0.1, 0.1]]), "out of order"),
        (lambda: DisabilityRates(INCIDENCE, [[0, 0.1, 0.1], [0.1, 0, 0]]), "whole months"),
        (lambda: DisabilityRates(INCIDENCE, [[0, 0.1]]), "termination needs"),
    ],
)
def test_refusals_name_their_cause(make, word):
    with pytest.raises(ActuarialError, match=word):
        make()
