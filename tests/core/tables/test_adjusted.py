import numpy as np
import pytest

from pyactuarial.basis.basis import Basis
from pyactuarial.errors import OutOfRangeError
from pyactuarial.mortality.laws import makeham_table
from pyactuarial.mortality.table import Table
from pyactuarial.tables.adjusted import blended_table, scaled_table, shifted_table
from pyactuarial.tables.catalog import load_table

SHORT = Table(60, [0.1, 0.2, 0.4, 1], "short")
OPEN = Table(59, [0.05, 0.3, 0.3], "open")
SULT, SSLT = load_table("SULT"), load_table("SSLT")


def test_factor_and_constant_on_q_leave_the_closing_rate():
    assert scaled_table(SHORT, 0.5, 0.01).q == pytest.approx([0.04, 0.09, 0.19, 1])
    assert not scaled_table(OPEN, 2).is_closed


def test_rates_are_held_within_0_and_1():
    assert scaled_table(SHORT, 3).q == pytest.approx([0.3, 0.6, 1])
    assert scaled_table(SHORT, constant=0.15).q == pytest.approx([0, 0.05, 0.25, 1])


def test_factor_and_constant_on_the_force_change_makehams_constants():
    changed = scaled_table(makeham_table(0.003, 5e-5, 1.09), 0.7, 0.001, "force")
    assert changed.q == pytest.approx(makeham_table(0.0011, 3.5e-5, 1.09).q, rel=1e-12)


@pytest.mark.parametrize("shift", [-3, -2.52, 0.25, 4, 30.5])
def test_values_on_a_shifted_table_are_those_at_the_shifted_age(shift):
    table = shifted_table("GKM70", shift)
    ages = table.ages
    assert table.is_closed
    assert Basis(table, 0.03).annuity(ages) == pytest.approx(Basis("GKM70", 0.03).annuity(ages + shift), rel=1e-12)


def test_a_shifted_open_table_keeps_only_the_years_it_knows():
    table = shifted_table(OPEN, 0.5)
    assert (table.first_age, table.last_age, table.is_closed) == (59, 60, False)
    assert table.q[0] == pytest.approx(1 - 0.95 * 0.85 / 0.975)


def test_blend_closes_with_the_later_table_or_stops_with_the_open_one():
    assert blended_table(SHORT, Table(60, [0.3, 1]), 0.25).q == pytest.approx([0.15, 0.4, 0.55, 1])
    assert blended_table(SHORT, OPEN).q == pytest.approx([0.2, 0.25])
    assert all(blended_table("GKM70", "GKF70", weight).is_closed for weight in np.linspace(0, 1, 21))


def test_select_rates_are_adjusted_too():
    row = SSLT.selected(40).q[:5]
    assert scaled_table(SSLT, 0.8).selected(40).q[:5] == pytest.approx(0.8 * row)
    assert shifted_table(SSLT, -3).selected(43).q[:5] == pytest.approx(row)
    assert shifted_table(SSLT, 30).selected(10).q[:5] == pytest.approx(row)
    assert blended_table(SULT, SSLT).selected(40).q[:5] == pytest.approx((row + SULT.selected(40).q[:5]) / 2)
    assert scaled_table(SSLT, 3).survival(60, 70) == 0


@pytest.mark.parametrize(
    ("make", "word"),
    [
        (lambda: scaled_table(SULT, 0), "factor"),
        (lambda: scaled_table(SULT, 80), "80%"),
        (lambda: scaled_table(SULT, constant=8.4), "constant"),
        (lambda: shifted_table(SSLT, 0.5), "select"),
        (lambda: shifted_table(SULT, -100), "shift"),
        (lambda: shifted_table(SULT, np.nan), "shift"),
        (lambda: blended_table(SULT, SSLT, 50), "weight"),
        (lambda: blended_table(SHORT, Table(70, [1])), "no age in common"),
    ],
)
def test_refusals_name_their_cause(make, word):
    with pytest.raises(OutOfRangeError, match=word):
        make()
