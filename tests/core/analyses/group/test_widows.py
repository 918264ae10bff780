import numpy as np
import pytest

from pyactuarial.analyses.group.widows import marriage_probability, widows_age, widows_pension
from pyactuarial.basis.basis import Basis
from pyactuarial.errors import OutOfRangeError
from pyactuarial.tables.catalog import load_table
from pyactuarial.tables.closing import closed_table

MEN, WOMEN = Basis("GKM70", 0.0325), load_table("GRF70")


def test_the_scales_are_frauenfelders():
    assert marriage_probability([0, 30, 50, 70, 105]) == pytest.approx([0, 0.75, 0.93, 0.75, 0])
    assert widows_age([40, 50, 60, 65, 70, 80]) == pytest.approx([38, 47, 57, 62, 66, 74])
    assert widows_age([40, 60, 70, 80], 1960) == pytest.approx([38, 56, 65, 72])


@pytest.mark.parametrize(("age", "term", "scale"), [(40, np.inf, 1970), (40, 25, 1970), (70, np.inf, 1960)])
def test_the_pension_agrees_with_a_simulation(age, term, scale):
    rng, count = np.random.default_rng(1971), 400_000
    deaths = MEN.table.dx(np.arange(age, 108))
    year = rng.choice(len(deaths), count, p=deaths / deaths.sum())
    widowed = (year < term) & (rng.random(count) < marriage_probability(age + year))
    her_age, ages = widows_age(age + year, scale), np.arange(111)
    lives = WOMEN.lx(ages)
    dies_at = np.interp(np.interp(her_age, ages, lives) * rng.random(count), lives[::-1], ages[::-1])
    v = 1 / 1.0325
    paid = widowed * v ** (year + 0.5) * (1 - v ** np.ceil(dies_at - her_age)) / (1 - v)
    error = paid.std() / np.sqrt(count)
    assert error < 0.004 * paid.mean()
    assert widows_pension(MEN, WOMEN, age, term, scale) == pytest.approx(paid.mean(), abs=3 * error)


def test_one_year_of_cover_and_none():
    monthly = Basis(WOMEN, 0.0325).annuity(47, frequency=12)
    expected = MEN.table.qx(50) * 0.93 * monthly / 1.0325**0.5
    assert widows_pension(MEN, WOMEN, [50, 50, 107], [1, 0, 9], frequency=12) == pytest.approx([expected, 0, 0])


@pytest.mark.parametrize(
    ("arguments", "word"),
    [
        ((WOMEN, 40.5), "whole"),
        ((WOMEN, 40, 10, 1980), "scale"),
        (("a(f) 1900-20", 30), "younger"),
        ((closed_table(WOMEN, 80), 40), "older"),
    ],
)
def test_refusals_name_their_cause(arguments, word):
    with pytest.raises(OutOfRangeError, match=word):
        widows_pension(MEN, *arguments)
