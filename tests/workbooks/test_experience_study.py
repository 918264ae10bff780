"""The template experience-study in real Calc."""

import pytest

from pyactuarial_addin import CellError, call
from tests.workbooks.editing import change
from workbooks.scripts.toolkit.building import values_of

NAME = "experience-study"
HEADER = ["Police", "Geschlecht", "Eintrittsalter", "Beginn", "Abgang", "Abgangsgrund", "Summe"]
#: Twenty men at each age for one year, of whom (age - 50) // 10 die.
OWN = [
    [
        f"{age}/{life}",
        "m",
        age,
        "01.03.2020",
        *(("01.09.2020", "Tod") if life < (age - 50) // 10 else (None, None)),
        500,
    ]
    for age in range(60, 90)
    for life in range(20)
]


def filled(document, name):
    return [row for row in document.get(name) if row[0] is not None]


def test_the_sample_is_labelled_and_gives_its_own_mortality_back(recalculated):
    document = recalculated(NAME)
    assert "generated, not real" in document.get("Study!A2")
    assert document.get("status") == "OK"
    *_, lower, upper = filled(document, "by_age")[-1]
    assert lower < 1 < upper
    assert filled(document, "by_duration")[1][4] < 0.8
    assert document.get("lapse_rates")[0][:6] == ["duration", "exposure", "lapses", "rate", "lower", "upper"]
    table = filled(document, "own_table")
    assert (table[1][0], table[-1]) == (45, [110, 1])
    assert call("PA_CHECK", table) == "OK"


def test_it_takes_the_users_own_records(editable):
    document = editable(NAME)
    document.set("Records!A4", [[None] * 10] * 3001)
    document.set("Records!A4", [HEADER, *OWN, ["late", "m", 60, "01.03.2020", "01.01.2019", "Tod", 500]])
    document.set_formula("Workings!Z1", "=PA_ANNUITY(own_table,0.02,65)")
    change(document, study_end="2021-12-31", first_age=60, weight="sum_insured", graduation="gompertz")
    values_of(document)  # no cell is an error
    assert "generated" not in document.get("Study!A2")
    assert document.get("status").startswith("Records left out: 1.")
    assert [row[:2] for row in filled(document, "rejected_records")[1:]] == [[605, "late"]]
    assert filled(document, "raw_rates")[11][:4] == [70, 10_000, 1000, 0.1]
    assert filled(document, "raw_rates")[11][6] == 500
    plain, loaded = (sum(row[1] for row in document.get(name)[1:31]) for name in ("second_order", "own_table"))
    assert (20 * plain, loaded / plain) == pytest.approx((60, 1.2), rel=2e-3)
    assert document.get("Workings!Z1") == pytest.approx(call("PA_ANNUITY", filled(document, "own_table"), 0.02, 65))

    change(document, margin=None)
    assert document.get("status") == "Fill in the margin."
    assert isinstance(document.get("Workings!Z1"), CellError)

    change(document, margin=0.2, graduation="king")
    assert document.get("status").startswith("A step has failed")
    assert isinstance(document.get("graduated_ages"), CellError)
    assert isinstance(document.get("Workings!Z1"), CellError)
    document.select("graduated_ages")
    assert "King's method" in document.press("explain_error")[0]


def test_the_status_warns_of_a_column_until_it_is_left_out(editable):
    document = editable(NAME)
    document.set("Records!K4", [["Zuschlag"], ["50 %"]])
    assert document.get("status").startswith("Warning: The column 'Zuschlag' is not read")
    document.set("Mapping!A10", [["ignore", "Zuschlag"]])
    assert document.get("status") == "OK"
