"""The layout of a paper, on a made-up one whose differences are known."""

import pytest

from pyactuarial_addin import call
from pyactuarial_addin.sheets import Array, Column, Formula
from workbooks.scripts.toolkit.building import BuildError, values_of
from workbooks.scripts.toolkit.empty_inputs import EMPTY
from workbooks.scripts.toolkit.paper import CIRCULAR, OUTSIDE, WITHIN, Figures, Paper


@pytest.fixture
def document(office, tmp_path):
    paper = Paper("Made up", "No source.", ["Nothing."])
    sheet = paper.sheet("Table 1", "Made up", "With inputs in two columns.")
    sheet.input("Rate", 0.03, name="rate")
    sheet.input("Optional", None)
    sheet.define("sums", sheet.table([Column("Sum", [0, 5], role="input")])["Sum"])
    own = sheet.table([Column("age", [40, 41]), Column("q", [0.1, 0.2])])
    named = paper.stand_in("men", "Lost", "SULT")
    ranged = paper.stand_in("women", "Also lost", "own rates", own["age"].to(own["q"]))
    doubles = Figures("Double", [80.3, 99, None], Formula("=2*[@age]"), noted={1: "A misprint for 82."})
    halves = Figures("Half", [20, 20.5, 21.5], Array("=[age]/2"), tolerance=0.1)
    columns = [Column("age", [40, 41, 42]), doubles, halves]
    paper.compare(sheet, "Sums", "reproduced", columns, 0.3, section="II.1", formulas=["y = 2 x"], measure="years")
    men = Figures("Men", [0, 0], Array(f"=PA_QX({named},[age])"))
    women = Figures("Women", [0, 0], Formula(f"=PA_QX({ranged},[@age])"), tolerance=1, circular="Made from them.")
    paper.compare(sheet, "Rates", "stand-in", [Column("age", [40, 41]), men, women], section="3", measure="in q")
    (tmp_path / "paper.xlsx").write_bytes(paper.finish().to_bytes())
    with office.open(tmp_path / "paper.xlsx") as opened:
        yield opened


def cover(document):
    document.recalculate()
    return [line[2:] for line in document.get("paper_tables")]


def test_the_cover_judges_each_tolerance_and_leaves_out_what_is_noted_or_not_printed(document):
    assert cover(document) == [
        [pytest.approx(0.3), 0.3, WITHIN, 1],
        [0.5, 0.1, OUTSIDE, None],
        [call("PA_QX", "SULT", 41), None, "for comparison", None],
        [pytest.approx(0.2), 1, CIRCULAR, None],
    ]


def test_a_table_names_its_section_its_formula_and_the_unit_of_its_differences(document):
    cells = {cell for row in document.get("'Table 1'!A1:J40") for cell in row}
    assert {"In the paper: section II.1.\ny = 2 x", "diff. (years)", "diff. (in q)"} <= cells
    assert "Women: the check is circular. Made from them." in cells


def test_a_stand_in_gives_way_to_another_name_and_then_to_pasted_rates(document):
    for name in ("men", "women"):
        document.set(f"{name}_choice", "GKM 95")
    assert [line[0] for line in cover(document)[2:]] == [call("PA_QX", "GKM 95", 41)] * 2
    for name in ("men", "women"):
        document.set(f"{name}_pasted", [[40, 0.025], [41, 0.05]])
    assert [line[0] for line in cover(document)[2:]] == [0.05, 0.05]


@pytest.mark.parametrize("name", ["rate", "sums"])
def test_a_cleared_input_is_told_under_the_title(document, name):
    document.recalculate()
    assert document.get("'Table 1'!A3") is None
    document.set(name, None)
    document.recalculate()
    assert document.get("'Table 1'!A3") == EMPTY


def test_an_error_in_a_cell_stops_the_build(document):
    document.set("men_choice", "No such table")
    document.recalculate()
    with pytest.raises(BuildError, match=r"'Table 1'!.* #N/A"):
        values_of(document)
