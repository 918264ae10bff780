import datetime as dt

import numpy as np
import pandas as pd
import pytest

from pyactuarial.errors import UnknownNameError, UnreadableError
from pyactuarial.reading.date_columns import find_date_order, read_dates
from pyactuarial.reading.extracts.columns import HEADERS
from pyactuarial.reading.records import find_header, mapped_places, read_numbers, read_sexes, require_columns


@pytest.mark.parametrize(
    "headers",
    [
        ["Policy No.", "Gender", "Date of birth", "ISSUE_DATE", "Sum assured (GBP)"],
        ["Policen-Nr.", "Geschlecht", "Geburtsdatum", " Versicherungsbeginn ", "Versicherungssumme [CHF]"],
        ["N° de police", "Sexe", "Date de naissance", "Date d’effet", "Somme assuree"],
    ],
)
def test_headers_in_three_languages(headers):
    rows = [["Policies"], [], [*headers, "Anzahl", "remark", None], ["1", "m"]]
    names = ["policy_id", "sex", "birth_date", "issue_date", "sum_insured", "count"]
    assert find_header(rows, HEADERS) == (2, {name: place for place, name in enumerate(names)})


def test_two_columns_for_one_name_need_a_mapping():
    with pytest.raises(UnreadableError, match="Both 'Summe' and 'Kapital'"):
        find_header([["Summe", "Kapital"]], HEADERS)
    assert mapped_places(["Summe", "Kapital"], HEADERS, {"sum_insured": "kapital"}) == {"sum_insured": 1}
    with pytest.raises(UnknownNameError, match="Did you mean 'Kapital'"):
        mapped_places(["Summe", "Kapital"], HEADERS, {"sum_insured": "Kapitel"})


@pytest.mark.parametrize("header", ["Sum (1000)", "Summe (TCHF)", "Summe (in Tsd.)"])
def test_a_scaled_column_is_not_taken_at_face_value(header):
    with pytest.raises(UnreadableError, match="No column is headed sum_insured"):
        require_columns(find_header([[header]], HEADERS)[1], HEADERS, "sum_insured")


def test_sexes():
    column = read_sexes(["M", " weiblich", "Maennlich", "Femme", None, " ", 1.0])
    assert column.values.tolist() == [0, 1, 0, 1, -1, -1, -1]
    assert list(column.problems) == [6]


def test_numbers():
    column = read_numbers([1.0, True, "1'234.50", "1.234,50", None, "1,234", float("inf"), 10**400], "sum")
    np.testing.assert_array_equal(column.values, [1, np.nan, 1234.5, 1234.5, *[np.nan] * 4])
    assert list(column.problems) == [1, 5, 6, 7]


def test_every_spelling_of_a_date():
    texts = "2024-03-05|2024/3/5|20240305|5.3.2024|05. 03. 2024|5 Mar 2024|5. März 2024|5 mars 2024|March 5th, 2024"
    cells = [*texts.split("|"), "05-Mar-2024", "2024-03-05T23:59:00Z", "45356", 45356, 45356.9, 20240305]
    cells += [dt.date(2024, 3, 5), dt.datetime(2024, 3, 5, 18), pd.Timestamp("2024-03-05")]
    column = read_dates(cells, "date")
    assert not column.problems
    assert column.values.tolist() == [dt.date(2024, 3, 5)] * len(cells)


@pytest.mark.parametrize("dtype", ["datetime64[s]", "datetime64[ns, Europe/Zurich]", "date32[pyarrow]", "category"])
def test_typed_columns(dtype):
    column = read_dates(pd.Series(pd.to_datetime(["1960-02-29", None])).astype("M8[s]").pipe(_typed, dtype), "date")
    assert column.values.tolist() == [dt.date(1960, 2, 29), None]


def _typed(series, dtype):
    return series.dt.tz_localize("Europe/Zurich") if "Zurich" in dtype else series.astype(dtype)


def test_the_1904_date_system():
    assert read_dates([43894.0], "date", epoch=dt.date(1904, 1, 1)).values[0] == np.datetime64("2024-03-05")


def test_blanks_and_problems():
    column = read_dates([None, "", 0, np.nan, "31.02.2024", "5.3.24", 1980, 35, True, "soon", 800131, 1e300], "date")
    assert np.isnat(column.values).all()
    assert list(column.problems) == list(range(4, 12))


def test_a_date_with_two_readings_is_a_question():
    with pytest.raises(UnreadableError, match="'01/02/2024': does the day or the month come first"):
        read_dates(["01/01/2024", "01/02/2024"], "date")
    assert read_dates(["01/02/2024"], "date", "mdy").values[0] == np.datetime64("2024-01-02")
    assert read_dates(["01/02/2024", "13/02/2024"], "date").values[0] == np.datetime64("2024-02-01")
    assert find_date_order(["01/02/2024"], ["2/13/2024 12:00 AM"]) == "mdy"
    with pytest.raises(UnreadableError, match="mix two orders"):
        read_dates(["13/02/2024", "02/13/2024"], "date")
