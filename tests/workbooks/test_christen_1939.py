"""Christen's workbook in real Calc. The figures that have a tolerance are judged in test_all_workbooks.py."""

import numpy as np
import pytest

from pyactuarial.tables.catalog import load_table
from workbooks.scripts.stand_ins import rah_table

NAME = "christen-1939"


def numbers(document, name):
    return np.array(document.get(name), dtype=float)


def test_both_equivalences_are_exact(recalculated):
    assert np.abs(numbers(recalculated(NAME), "makeham_differences")).max() < 1e-10
    lower_interest, lighter_table = numbers(recalculated(NAME), "equivalent_reserves").T
    assert lower_interest == pytest.approx(lighter_table, abs=1e-9)


def test_mortality_outweighs_interest_for_old_annuitants_and_not_for_endowments(recalculated):
    annuities = recalculated(NAME).get("annuity_rises")
    assert [mortality > interest for mortality, _, interest in annuities] == [False] * 4 + [True] * 9
    mortality, interest = numbers(recalculated(NAME), "endowment_rises")[:-1].T
    assert (np.abs(mortality) < interest).all()


def test_table_5_keeps_his_pattern(recalculated):
    mortality, interest, both = numbers(recalculated(NAME), "table_5")[:, 1::3].T
    assert (mortality[0], interest[0], both[0]) == pytest.approx((20.7, 5.1, 27.3), abs=0.05)
    assert (mortality > 2 * interest).all()
    assert (both > mortality + interest).all()


def test_the_portfolios_benefits_are_the_sum_of_each_years_claims(recalculated):
    table, expected = rah_table(70), 0
    for term, age, duration, amount in numbers(recalculated(NAME), "block_policies"):
        for year in range(1, int(term - duration) + 1):
            dying = 1 if year == term - duration else table.qx(age + duration + year - 1)
            expected, amount = expected + amount * dying / 1.035**year, amount * (1 - dying)
    assert numbers(recalculated(NAME), "block_surplus")[3, 0] == pytest.approx(expected)


def test_a_pasted_table_replaces_the_stand_in(editable):
    """The expected figures come from a separate calculation on SF 1929/32 closed at age 100."""
    document = editable(NAME)
    document.set("table_sf_pasted", [*map(list, enumerate(load_table("SF 1929/32").q[:100].tolist())), [100, 1]])
    document.recalculate()
    rises = document.get("annuity_rises")
    assert (rises[0][0], rises[11][0]) == pytest.approx((0.040, 0.316), abs=0.0005)
