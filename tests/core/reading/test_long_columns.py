import random

import numpy as np
import pandas as pd
import pyarrow as pa
import pytest

from pyactuarial.reading.date_columns import find_date_order, read_dates
from pyactuarial.reading.long_columns import may_hold
from pyactuarial.reading.records import read_numbers


@pytest.mark.parametrize("decimal", [None, ".", ","])
def test_a_long_column_reads_like_short_ones(decimal):
    rng = random.Random(1)
    pieces = ["1", "0", "23", "456", "000", "789", "'", ".", ",", ".", ",", "-", " ", "e", "\n"]
    texts = pd.Series([None, *("".join(rng.choices(pieces, k=rng.randrange(7))) for _ in range(5999))])
    whole = read_numbers(texts, "sum", decimal)
    first, second = (read_numbers(half, "sum", decimal) for half in (texts[:3000], texts[3000:]))
    assert whole.values.tolist() == pytest.approx([*first.values, *second.values], rel=0, abs=0, nan_ok=True)
    assert whole.problems == first.problems | {row + 3000: text for row, text in second.problems.items()}


def test_one_cell_of_a_long_column_shows_the_order():
    assert find_date_order(pd.Series([None, *["2024-12-31"] * 6000, "\xa012/31/2024"])) == "mdy"


@pytest.mark.parametrize("order", ["dmy", "mdy"])
def test_a_long_column_of_dates_reads_like_short_ones(order):
    rng = random.Random(2)
    forms = [
        "{0}-{1:02}-{2:02}",
        "{2}.{1}.{0}",
        "{2}/{1}/{0}",
        "{1:02}/{2:02}/{0} 00:00:00",
        "{1}-{2}-{0}",
        " {0}-{1}-{2}",
    ]
    years = [24, 1699, 1900, 1969, 2023, 2024, 2301, 9999]
    cells = (rng.choice(forms).format(rng.choice(years), rng.randrange(14), rng.randrange(33)) for _ in range(5999))
    texts = pd.Series([None, *cells])
    whole = read_dates(texts, "date", order)
    first, second = (read_dates(half, "date", order) for half in (texts[:3000], texts[3000:]))
    assert whole.values.tolist() == [*first.values.tolist(), *second.values.tolist()]
    assert whole.problems == first.problems | {row + 3000: text for row, text in second.problems.items()}


@pytest.mark.parametrize("place", [0, 7000, 19_999])
def test_a_mark_is_found_wherever_it_stands(place):
    texts = ["0123456789"] * 20_000
    assert not may_hold(pa.array(texts), b"\r\n") and not may_hold(pa.array([None], pa.string()), b"\n")
    texts[place] = "012345\n789"
    assert may_hold(pa.array(texts), b"\r\n") and may_hold(pa.chunked_array([texts[:9], texts[9:]]), b"\n")


@pytest.mark.parametrize("unit", ["s", "ms", "us", "ns"])
def test_moments_of_any_unit_fall_on_their_day(unit):
    moments = ["1969-12-31T23:59:59", "1955-03-01T00:00", "NaT", "2024-02-29T12:00"] * 5000
    found = read_dates(pd.Series(np.array(moments, f"datetime64[{unit}]")), "day")
    assert found.values.astype(str).tolist() == [moment[:10] for moment in moments] and not found.problems
    for doubtful in ("1960-06-30T23:00", "2000-06-30T22:00", "1699-12-31"):
        column = pd.Series(np.array([*moments, doubtful], f"datetime64[{unit}]"))
        assert list(read_dates(column, "day").problems) == [len(moments)]


@pytest.mark.parametrize("odd", [None, "9999-12-31", "0001-01-01", "2023-02-29", "2024-1-5", "20240105", "+024-01-05"])
def test_one_odd_cell_among_iso_dates_reads_as_it_does_alone(odd):
    days = np.datetime64("1955-01-01") + np.arange(6000)
    whole, alone = read_dates(pd.Series([*days.astype(str), odd]), "date"), read_dates(pd.Series([odd]), "date")
    assert whole.values.tolist() == [*days.tolist(), *alone.values.tolist()]
    assert list(whole.problems.values()) == list(alone.problems.values())
