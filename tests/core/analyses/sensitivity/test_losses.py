import numpy as np
import pytest

from pyactuarial.analyses.sensitivity.losses import annuity_loss
from pyactuarial.basis.basis import Basis
from pyactuarial.errors import OutOfRangeError
from pyactuarial.tables.catalog import load_table

FIRST, ACTUAL = Basis("SM 1929/32", 0.035), Basis("GRM70", 0.025)


def account(age):
    """A policy's reserve, and what it lacks after a year, discounted."""
    reserve = FIRST.annuity(age, timing="immediate")
    needed = FIRST.annuity(age + 1) if age < FIRST.table.last_age else 1
    return reserve, (ACTUAL.table.survival(age, 1) * needed - reserve * 1.025) / 1.035


@pytest.mark.parametrize("age", [50, 80, 100])
def test_the_two_losses_are_what_a_years_account_lacks(age):
    reserve, lacking = account(age)
    loss = annuity_loss(FIRST, ACTUAL, age)
    assert loss.both == pytest.approx(lacking / reserve)
    assert loss.interest == pytest.approx(0.01 / 1.035)


@pytest.mark.parametrize("population", ["SM 1929/32", "GRF70", "SM 1920/21"])
def test_a_portfolio_adds_up_the_accounts_from_its_age(population):
    lives = load_table(population)
    totals = [sum(lives.lx(age) * np.array(account(age)) for age in range(first, 102)) for first in (75, 50)]
    expected = [lacking / reserve for reserve, lacking in totals]
    assert annuity_loss(FIRST, ACTUAL, [75, 50], population).both == pytest.approx(expected)


def test_the_closing_age_has_no_reserve_to_measure_by():
    with pytest.raises(OutOfRangeError, match="closes"):
        annuity_loss(FIRST, ACTUAL, 101)
