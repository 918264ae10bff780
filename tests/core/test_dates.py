import datetime as dt
import random

import pytest
from dateutil.relativedelta import relativedelta

from pyactuarial.dates import add_months, age_at, anniversary, completed_months
from pyactuarial.errors import ActuarialError

ZURICH = "2025-01-01T00:00+01:00"


def test_ages_agree_with_dateutil():
    rng = random.Random(2)
    born = [dt.date(1950, 1, 1) + dt.timedelta(rng.randrange(9000)) for _ in range(1000)]
    on = [day + relativedelta(months=6 * rng.randrange(1, 150), days=rng.randint(-3, 3)) for day in born]
    gaps = [relativedelta(end, start) for start, end in zip(born, on, strict=True)]
    assert list(age_at(born, on)) == [gap.years for gap in gaps]
    assert list(age_at(born, on, "nearest")) == [gap.years + (gap.months >= 6) for gap in gaps]
    assert list(age_at(born, on, "next")) == [gap.years + 1 for gap in gaps]


def test_a_policy_issued_on_29_february():
    assert [str(day) for day in anniversary("2020-02-29", [1, 4])] == ["2021-02-28", "2024-02-29"]
    assert list(age_at("2020-02-29", ["2021-02-27", "2021-02-28", "2024-02-28", "2024-02-29"])) == [0, 1, 3, 4]
    assert age_at("2020-02-29", "2024-02-28", "exact") == pytest.approx(3 + 365 / 366)


@pytest.mark.parametrize(
    ("born", "words"), [("2030-01-01", "lies after"), (30000, "must be a date"), ("1.2.1980", "must be a date")]
)
def test_bad_dates_are_refused(born, words):
    with pytest.raises(ActuarialError, match=words):
        age_at(born, "2024-12-31")


@pytest.mark.parametrize(
    "day",
    [
        "20241231",
        "2024",
        "2024-12",
        "24-12-31",
        [dt.date(2024, 12, 31), 45000],
        ZURICH,
        dt.datetime.fromisoformat(ZURICH),
    ],
)
def test_what_numpy_would_take_for_another_date_is_refused(day):
    with pytest.raises(ActuarialError, match="on_date must be a date"):
        age_at("1984-05-20", day)


def test_many_dates_on_few_days_agree_with_dateutil():
    rng = random.Random(3)
    starts, ends = (
        [dt.date(year, 12, 25) + dt.timedelta(rng.randrange(100)) for _ in range(3000)] for year in (1967, 2022)
    )
    gaps = [relativedelta(end, start) for start, end in zip(starts, ends, strict=True)]
    months = [12 * gap.years + gap.months for gap in gaps]
    assert completed_months(starts, ends).tolist() == months
    later = [start + relativedelta(months=count) for start, count in zip(starts, months, strict=True)]
    assert add_months([None, *starts], [1, *months]).tolist() == [None, *later]
    assert add_months([None] * 3000, 1).tolist() == [None] * 3000
