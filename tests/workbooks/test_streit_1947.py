"""The cover's tolerances are tested with all workbooks. These tests are for the dividend sheet and the RAH stand-in."""

import numpy as np
import pytest

from pyactuarial.tables.catalog import load_table
from pyactuarial_addin import call
from tests.core.analyses.profit.textbook import Endowment
from workbooks.scripts.stand_ins import AF_LESS_RAH, RAH_AGES, rah_table
from workbooks.scripts.streit_1947.population import swiss_men


def test_the_rah_stand_in_gives_christens_other_column():
    gaps = 10_000 * (load_table("AF").qx(RAH_AGES) - rah_table().qx(RAH_AGES))
    assert gaps == pytest.approx(AF_LESS_RAH, abs=1)


def test_the_cover_judges_every_calculated_table(recalculated):
    unjudged = [line[0] for line in recalculated("streit-1947").get("paper_tables") if line[3] is None]
    assert unjudged == [
        "Mortality in two industrial offices",
        "Mortality of men and women",
        "Insured lives in per cent of SM 1921/30",
        "The stand-in for SM 1933/37",
        "Yields on new investments",
        "Average yields on all investments",
        "Lapse rates",
    ]


def test_only_a_benefit_that_is_certain_has_a_surrender_value(recalculated):
    endowment, *others = recalculated("streit-1947").get("rights_on_exit")
    assert endowment[0] == pytest.approx(2570, abs=1.5)  # as Streit prints it
    for product, (surrender_value, paid_up_sum) in zip(("term", "pure_endowment"), others, strict=True):
        assert surrender_value == 0
        assert (
            0
            < paid_up_sum
            == pytest.approx(call("PA_PAID_UP_SUM", "MWI", 0.035, f"CH1942; {product}", 30, 25, 10, 1e4))
        )


def test_the_dividend_sheet_follows_its_inputs(editable):
    book = editable("streit-1947")
    book.set("entry_age", 35)
    book.set("policy_term", 20)
    book.recalculate()
    first = Endowment(swiss_men(), 0.0275, 35, 20)
    second, later = (Endowment(rah_table(), interest, 35, 20, alpha=0.05) for interest in (0.0325, 0.03))
    premium = 1.1 * first.premium()
    held = first.reserve(10) + 1.05 * (second.sufficient(10, premium, 0.015) - first.reserve(10))
    assert book.get("second_premium") == pytest.approx(10_000 * second.premium(0.015))
    assert book.get("capacity") == pytest.approx(second.new_capacity(premium))
    assert book.get("new_step") == pytest.approx(later.capacity(10, premium, held))
    assert book.get("further_step") == pytest.approx(later.further_step(10, premium, held, 0.015))
    assert book.get("sufficient_premium") + book.get("dividend_premium") == pytest.approx(10_000 * premium)
    reserves = book.get("reserves_by_duration")
    assert reserves[10][4] == pytest.approx(10_000 * second.sufficient(10, premium, 0.015))
    assert reserves[21] == [None] * 12
    surplus = np.array(book.get("surplus_by_year")[:20])
    assert surplus[:, 3:8].sum(axis=1) == pytest.approx(surplus[:, 8])
    assert book.get("input_status") == "OK"
    book.set("entry_age", 50)
    book.recalculate()
    assert "age plus term" in book.get("input_status")
    book.set("entry_age", 35)
    book.set("new_interest", None)
    book.recalculate()
    assert book.get("input_status").startswith("A yellow cell is empty")
