import pytest
from pytest import approx

from pyactuarial.basis.basis import Basis
from pyactuarial.basis.two_lives import TwoLives
from pyactuarial.errors import OutOfRangeError
from pyactuarial.tables.catalog import load_table
from pyactuarial.tables.status import joint_table
from tests.core import naive

MAN, WOMAN = load_table("GRM70"), load_table("SULT")


def test_reference_values():
    assert TwoLives("SULT", "SULT", 0.05).annuity(60, 60) == approx(13.2496828019, abs=1e-10)
    assert TwoLives("SULT", "SULT", 0.05, "last_survivor").annuity(60, 70) == approx(15.6904184115, abs=1e-10)


@pytest.mark.parametrize(("x", "y"), [(65, 62), (MAN.last_age, 60), (60, 130), (MAN.last_age - 0.5, 129.25)])
def test_each_status_by_plain_loops_also_near_the_closing_age(x, y):
    totals = {"joint": 0, "last_survivor": 0, "reversionary": 0}
    for quarter in range(4 * 72):
        he, she = naive.survival(MAN, x, quarter / 4), naive.survival(WOMAN, y, quarter / 4)
        for status, paid in zip(totals, (he * she, 1 - (1 - he) * (1 - she), (1 - he) * she), strict=True):
            totals[status] += paid / 4 / 1.03 ** (quarter / 4)
    for status, total in totals.items():
        assert TwoLives(MAN, WOMAN, 0.03, status).annuity(x, y, frequency=4) == approx(total, abs=1e-9)


def test_the_joint_table_gives_the_joint_values():
    basis, lives = Basis(joint_table(MAN, 65, WOMAN, 62), 0.03), TwoLives(MAN, WOMAN, 0.03)
    assert basis.annuity(65) == approx(lives.annuity(65, 62), abs=1e-12)
    assert basis.insurance(65) == approx(lives.insurance(65, 62), abs=1e-12)


def test_an_open_table_serves_only_as_long_as_it_is_needed():
    assert TwoLives("MWI", MAN, 0.03).annuity(30, 80) < Basis(MAN, 0.03).annuity(80)
    with pytest.raises(OutOfRangeError, match="open-ended"):
        TwoLives("MWI", MAN, 0.03, "last_survivor").annuity(30, 80)
