"""The calculator in real Calc."""

import math
import re

import numpy as np
import openpyxl
import pytest

from pyactuarial.basis.basis import Basis
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.keys import DECLARED
from pyactuarial.contract.schedule import schedule
from pyactuarial.mortality.built_in import built_in_tables
from pyactuarial_addin import CellError
from pyactuarial_addin.sheets.layout import lay_out
from tests.workbooks.editing import change
from workbooks.scripts.policy_calculator import build
from workbooks.scripts.policy_calculator.tariffs import EXAMPLES
from workbooks.scripts.policy_calculator.years import SHOWN
from workbooks.scripts.toolkit.building import files_of, values_of

NAME = "policy-calculator"
BASIS = Basis("GKM 95", 0.01)
AT_DURATION = ("net_reserve", "book_reserve", "surrender_value", "paid_up_sum")


def assert_shows(document, contract):
    values_of(document)  # no cell is an error
    assert document.get("status") == "OK"
    assert document.get("gross_premium") == pytest.approx(contract.gross_premium())
    expected = schedule(contract, "all")
    assert [document.get(name) for name in AT_DURATION] == pytest.approx(list(expected.loc[10, list(AT_DURATION)]))
    shown = np.array([row for row in document.get("yearly") if row[0] is not None])
    assert shown == pytest.approx(expected[list(SHOWN)].to_numpy())
    year, death, book, costs, charges = np.unique(document.get("chart_points"), axis=0).T
    assert (
        pytest.approx(expected[["duration", "book_reserve", "net_reserve", "surrender_value"]].to_numpy(), abs=1e-6)
        == np.array([year, book, book - costs, book - costs + charges]).T
    )
    assert death[:-1] == pytest.approx(expected.death_benefit[:-1])


def labels(document):
    return {label for (label,) in document.get("Calculator!A4:A22")}


def test_every_example_can_be_picked(editable):
    document = editable(NAME)
    for name, tariff in EXAMPLES.items():
        for_life = name in ("US whole life", "Immediate annuity")
        change(document, tariff_name=name, term="life" if for_life else 30)
        assert_shows(document, Contract(BASIS, tariff, 35, math.inf if for_life else 30, 100_000))
    assert labels(document) >= {"Annuity a year", "Single premium", "To pay, once", "Paid-up annuity"}


def test_streits_endowment_and_its_single_premium(editable):
    document = editable(NAME)
    change(document, tariff_name="Swiss tariff of 1942", table="MWI", interest=0.035, age=30, term=25, sum_insured=1e4)
    assert document.get("surrender_value") == pytest.approx(2570, abs=1.5)  # as he prints it
    assert labels(document) >= {"Sum insured", "Premium a year", "To pay, 12 times"}
    change(document, premium_term=1)
    assert document.get("instalment") == pytest.approx(document.get("gross_premium"))
    assert "Single premium" in labels(document)
    assert "Premium a year" not in labels(document)


def test_a_tariff_is_added_in_an_empty_column(editable):
    document = editable(NAME)
    rows = {key: row for row, (key,) in enumerate(document.get("Tariffs!B1:B99"), 1)}
    assert set(rows) >= set(DECLARED)
    for key, value in {"Key in formulas": "Ours", "product": "term", "death": "1 to 0.5", "beta": 0.05}.items():
        document.set(f"Tariffs!K{rows[key]}", value)
    change(document, tariff_name="Ours")
    assert_shows(document, Contract(BASIS, "term; death=1 to 0.5; beta=5%", 35, 30, 100_000))
    document.set(f"Tariffs!L{rows['Key in formulas']}", "Ours")
    assert document.get("status").startswith("Two columns")


def test_bad_input_is_explained_and_no_formula_is_respelled(editable):
    document = editable(NAME)
    for name, wrong, told in [
        ("age", 5, "age is 5"),
        ("age", None, "age is blank"),
        ("interest", None, "interest is blank"),
        ("term", None, "term is missing or life"),
        ("premium_term", "life", "premium_term is life"),
        ("tariff_name", None, "Pick a tariff"),
    ]:
        right = document.get(name)
        document.set(name, wrong)
        assert document.get("status").startswith(told)
        assert isinstance(document.get("gross_premium"), CellError)
        assert not any(any(row) for row in document.get("yearly"))
        document.set(name, right)
    document.set("sum_insured", None)
    assert document.get("status") == "Fill in the sum insured."
    assert not [text for text in document.window_texts() if text.startswith("Calc ")]


def test_each_result_is_one_plain_call_on_the_first_screen():
    book = build()
    sheet = book.sheets[0]
    results = [one.content.text for one in sheet.entries.values() if one.style == ("result", "money")]
    assert len(results) == 7
    assert all(re.fullmatch(r"=PA_\w+\([\w,]+\)", formula) for formula in results)
    cells = openpyxl.load_workbook(files_of(NAME)[0], data_only=True).worksheets[0]
    layout = lay_out(sheet, {(row, column): cells.cell(row + 1, column + 1).value for row, column in sheet.entries})
    bottom = max(area.corners[2] for area, _ in sheet.plots) + 1
    # What Calc leaves of 1440 by 900, also where a font wider than Calibri takes its place.
    assert sum(layout.widths) * 9 / 7 <= 1325
    assert layout.height(range(bottom)) <= 600


def test_its_schedule_has_room_for_every_built_in_table(recalculated):
    rows = len(recalculated(NAME).get("yearly"))
    assert all(len(make().q) <= rows for make in built_in_tables().values())
