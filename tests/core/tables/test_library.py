"""Saved tables. The texts here are what users have on disk, so they never change: a new format adds its own."""

import numpy as np
import pytest

from pyactuarial import UnreadableError, list_tables, load_table, save_table
from pyactuarial.tables.library import library_folder

FORMAT_1 = "# pyactuarial table, format 1\n# name: Unsere Tafel 24\n# source: Zürich, column C\n"
PLAIN = FORMAT_1 + "age,qx\n60,0.005\n61,0.006\n"
SELECT = FORMAT_1 + "age,select_1,ultimate\n60,0.001,\n61,0.002,0.006\n62,,1\n"


@pytest.fixture
def file(tmp_path, monkeypatch):
    monkeypatch.setenv("PYACTUARIAL_HOME", str(tmp_path))
    library_folder().mkdir()
    return tmp_path / "tables" / "table-unseretafel24.csv"


def test_a_plain_table_of_format_1_opens(file):
    file.write_text(PLAIN, encoding="utf-8")
    table = load_table("unsere tafel 24")
    assert (table.name, table.source) == ("Unsere Tafel 24", "Zürich, column C")
    assert (table.first_age, table.q.tolist()) == (60, [0.005, 0.006])


def test_a_select_table_of_format_1_opens(file):
    file.write_text(SELECT, encoding="utf-8")
    table = load_table("Unsere Tafel 24")
    assert [table.selected(age).q.tolist() for age in (60, 61)] == [[0.001, 0.006, 1], [0.002, 1]]


@pytest.mark.parametrize(
    ("text", "cause"),
    [(PLAIN.replace("format 1", "format 99"), "newer pyactuarial"), (PLAIN.replace("61,", "62,"), "age or a column")],
)
def test_a_file_that_cannot_be_read_is_refused_and_listed(file, text, cause):
    file.write_text(text, encoding="utf-8")
    with pytest.raises(UnreadableError, match=cause):
        load_table("Unsere Tafel 24")
    assert list_tables()["end"].iloc[-1] == "damaged"
    assert file.read_text(encoding="utf-8") == text


def test_saving_keeps_every_digit(file):
    assert save_table("SSLT", "Unsere Tafel 24") == file
    saved, original = load_table("Unsere Tafel 24"), load_table("SSLT")
    assert np.array_equal(saved.q, original.q) and np.array_equal(saved.select.q, original.select.q, equal_nan=True)
