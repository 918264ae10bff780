import math

import numpy as np
import pytest
from pytest import approx

from pyactuarial.basis.basis import Basis
from pyactuarial.contract.contract import Contract
from pyactuarial.errors import ActuarialError
from pyactuarial.mortality.table import SelectRates, Table
from pyactuarial.tables.catalog import load_table
from pyactuarial.tables.closing import closed_table
from pyactuarial.tables.force import force_of_mortality
from pyactuarial.tables.status import joint_table
from tests.core import naive

SMALL = Table(60, [0.1, 0.2, 1])


def test_columns():
    assert SMALL.lx([60, 61, 61.5, 63, 70]) == approx([100_000, 90_000, 81_000, 0, 0])
    assert SMALL.dx([60, 61, 62], 1000) == approx([100, 180, 720])
    assert SMALL.qx([60, 60.5]) == approx([0.1, 1 - 0.81 / 0.95])
    assert Table.from_lx(60, [1000, 900, 720, 0, 0]).q == approx(SMALL.q)
    assert not Table.from_lx(60, [1000, 900]).is_closed


def test_survival_from_a_fractional_age():
    assert SMALL.survival(60.5, 0.75) == approx(0.9 * 0.95 / 0.95)
    assert SMALL.survival(60.5, 0.75, "constant_force") == approx(0.9**0.5 * 0.8**0.25)


def test_a_table_cannot_be_changed_through_its_array():
    q = np.array([0.1, 1])
    table = Table(0, q)
    q[0] = 0.5
    assert table.qx(0) == 0.1
    with pytest.raises(ValueError, match="read-only"):
        table.q[0] = 0.5


def test_the_force_is_near_makehams():
    table = load_table("SULT")
    assert force_of_mortality(table, 40) == approx(0.00022 + 2.7e-6 * 1.124**40, rel=2e-3)
    assert force_of_mortality(SMALL, 61.5, "constant_force") == approx(-math.log(0.8))
    assert force_of_mortality(SMALL, 61.5, "udd") == approx(0.2 / 0.9)


def test_closing():
    assert list(closed_table(Table(60, [0.1, 0.2])).q) == [0.1, 0.2, 1]
    assert list(closed_table(SMALL, 61).q) == [0.1, 1]


def test_the_standard_select_model():
    table = load_table("SSLT")
    rejoined = table.lx(22)
    assert rejoined == approx(99949.71, abs=0.005)
    assert rejoined / table.survival(20, 2) == approx(99995.08, abs=0.005)
    assert rejoined / table.selected(20).survival(21, 1) == approx(99973.75, abs=0.005)


def test_a_select_row_rejoins_the_ultimate_table():
    table = Table(61, [0.2, 0.3, 0.4, 1], select=SelectRates(60, [[0.01, 0.02], [0.03, np.nan], [0.05, 0.06]]))
    assert list(table.selected(60).q) == [0.01, 0.02, 0.3, 0.4, 1]
    assert list(table.selected(61).q) == [0.03, 0.3, 0.4, 1]
    assert table.survival([60, 61], 2) == approx([0.99 * 0.98, 0.97 * 0.7])
    assert table.qx(61) == 0.2


def test_a_contract_keeps_the_row_of_its_entry_age():
    table = load_table("SSLT")
    policy = naive.Policy([*table.select.q[50], *table.q[52:]], 0.05, "term", 10, None)
    reserves = Contract(Basis(table, 0.05), "term", [[70], [71]], 10).net_reserve([1, 2, 5])
    assert reserves[0] == approx([policy.net_reserve(t) for t in (1, 2, 5)], abs=1e-12)


@pytest.mark.parametrize(
    ("question", "words"),
    [
        (lambda: Table(60, [0.1, 1, 0.5]), "closes with q = 1 at age 61"),
        (lambda: Table(60, [0.1, math.nan]), "at age 61"),
        (lambda: Table(60.5, [0.1]), "whole"),
        (lambda: Table.from_lx(60, [100, 101]), "cannot rise"),
        (lambda: Table(63, [0.5, 1], select=SelectRates(60, [[0.1]])), "no rate at age 61 for entry age 60"),
        (
            lambda: Table(60, [0.5, 1], select=SelectRates(60, [[0.1]])).survival(61, 1),
            "select rates from age 60 to 60",
        ),
        (lambda: SMALL.qx(63), "runs from age 60 to 62"),
        (lambda: force_of_mortality(SMALL, 62), "infinite"),
    ],
)
def test_bad_input_names_its_cause(question, words):
    with pytest.raises(ActuarialError, match=words):
        question()


def test_a_fractional_age_is_not_cut_down_to_start_a_table():
    with pytest.raises(ActuarialError, match=r"61\.9, but a table can only start at a whole age"):
        joint_table(SMALL, 60, SMALL, 61.9)


def test_a_table_may_be_given_by_name():
    q = load_table("MWI").qx(40)
    assert closed_table("MWI").qx(90) == 1
    assert force_of_mortality("MWI", 40, "constant_force") == approx(-math.log(1 - q))
    assert joint_table("MWI", 40, "MWI", 40).qx(40) == approx(1 - (1 - q) ** 2)


def test_a_closed_select_table_shows_only_the_rates_that_apply():
    rows = closed_table("SSLT", 100).to_frame().set_index("age")
    assert (rows.index[-1], rows.select_2[99], rows.select_1[100]) == (100, 1, 1)
    assert rows.select_1[99] == load_table("SSLT").selected(99).qx(99)
    assert math.isnan(rows.select_2[100])
