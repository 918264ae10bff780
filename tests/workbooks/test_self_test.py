"""The self-test passes where the add-in works, and nowhere else."""

import openpyxl

from pyactuarial_addin.functions import all_functions
from workbooks.scripts.toolkit.building import files_of

NAME = "self-test"


def test_it_passes_in_calc_and_covers_every_function(recalculated):
    document = recalculated(NAME)
    checks = [row for row in document.get("checks") if row[3] != "ok"]
    assert not checks
    assert document.get("verdict").startswith("PASS")
    assert set(all_functions()) <= {row[0] for row in document.get("checks")}, "Rebuild the self-test."


def test_one_wrong_result_fails_it(editable):
    document = editable(NAME)
    document.set("checks", [["A changed expectation", 0.05]])
    document.recalculate()
    assert document.get("verdict").startswith("FAIL: 1 of")


def test_the_file_stores_no_pass():
    shown = [cell for row in openpyxl.load_workbook(files_of(NAME)[0], data_only=True).active.values for cell in row]
    assert "ok" not in shown
    assert [text[:4] for text in map(str, shown) if text.startswith(("PASS", "FAIL"))] == ["FAIL"]


def test_a_saved_pass_fails_on_opening_without_the_add_in(editable, plain_office, tmp_path):
    editable(NAME).save_as(tmp_path / "passed.xlsx")
    for path in (files_of(NAME)[0], tmp_path / "passed.xlsx"):
        with plain_office.open(path, read_only=True) as document:
            assert document.get("verdict").startswith("FAIL")
