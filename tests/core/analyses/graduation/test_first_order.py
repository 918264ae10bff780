"""From pieces to a table that prices."""

import numpy as np
import pytest

from pyactuarial.analyses.graduation.first_order import ages_above, margin_table, spliced_table
from pyactuarial.errors import OutOfRangeError
from pyactuarial.mortality.rounding import rounded_lx
from pyactuarial.mortality.table import Table
from pyactuarial.tables.catalog import load_table
from pyactuarial_addin import call
from tests.core.analyses.graduation.test_methods import AGES, LIVES, MEIER, MEN


@pytest.mark.parametrize("margin", [0.23, -0.1])
def test_the_margin_has_the_wanted_total_and_follows_the_square_root(margin):
    table = load_table("GRM 70")
    loaded = margin_table(table, MEN, margin)
    assert LIVES @ loaded.qx(AGES) == pytest.approx((1 + margin) * LIVES @ table.qx(AGES))
    assert np.ptp(((loaded.q - table.q) / np.sqrt(table.q))[:-1]) < 1e-12
    assert loaded.is_closed


def test_a_margin_that_makes_a_rate_negative_is_refused():
    with pytest.raises(OutOfRangeError, match="makes q negative"):
        margin_table("GRM 70", MEN, -0.9)


def test_pieces_serve_their_ages_and_leave_no_gap():
    young, old = Table(0, np.array([0.1, 0.2, 0.3])), Table(1, np.array([0.4, 0.5, 1]))
    assert spliced_table([young, old]).q.tolist() == [0.1, 0.4, 0.5, 1]
    assert spliced_table([young, old], [3]).q.tolist() == [0.1, 0.2, 0.3, 1]
    with pytest.raises(OutOfRangeError, match="Table 1 is to serve from age 0 to 16"):
        spliced_table([young, "MWI"])


def test_the_ages_at_which_one_table_exceeds_another():
    assert not len(ages_above("GRF 70", "GRM 70"))
    low, high = [[age, 0.1] for age in range(6)], list(map(list, enumerate([0.2, 0.05, 0.05, 0.1, 0.2, 0.05])))
    assert call("PA_CHECK_BELOW", low, high) == "Above at age 1 to 2, 5"
    assert call("PA_CHECK_BELOW", low, high, 3, 4) == "OK"


@pytest.mark.parametrize("name", ["BaVM", "BaVF", "BaVMF"])
def test_rounded_survivors_are_meiers(name):
    assert rounded_lx(load_table(name), range(65)).tolist() == MEIER.loc[name, "lx"].tolist()


def test_half_a_life_is_rounded_up():
    assert call("PA_LX", [[0, 0.07], [1, 0.5]], [[1, 2]], 50, True) == [[47, 24]]


def test_deaths_and_exposures_become_a_table_that_prices():
    ages, true = np.arange(20, 91), load_table("SULT")
    experience = np.column_stack([ages, np.full(len(ages), 1000), 1000 * true.qx(ages)]).tolist()
    middle = call("PA_GRADUATE_WHITTAKER", experience, 20, 90, 0.001)
    table = call("PA_CLOSED_TABLE", call("PA_SPLICED_TABLE", middle, call("PA_GRADUATE_LAW", experience, 20, 120), 91))
    assert call("PA_ANNUITY", table, 0.05, 40) == pytest.approx(call("PA_ANNUITY", "SULT", 0.05, 40))
    premium = call("PA_NET_PREMIUM", table, 0.05, "endowment", 40, 20, 100_000)
    assert premium == pytest.approx(2934.2657574)
    assert (
        call("PA_NET_PREMIUM", call("PA_MARGIN_TABLE", table, experience, 0.2), 0.05, "endowment", 40, 20, 1e5)
        > premium
    )
