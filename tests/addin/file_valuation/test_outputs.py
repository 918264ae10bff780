"""The files of values, read back by other programs."""

import csv
import math
import random

import openpyxl
import pyarrow as pa
import pytest
from python_calamine import CalamineWorkbook

from pyactuarial.errors import ActuarialError
from pyactuarial_addin.file_valuation import long_sheet
from pyactuarial_addin.file_valuation.outputs import writing
from pyactuarial_addin.file_valuation.overlap import ahead, behind
from tests.addin.excel.file_rules import faults_of

TEXTS = ["007", "=1+1", " a ", "<r>&amp;</r>", "]]>", 'a"b', "Zürich 😀", "a\nb", "a\tb", "a\x01b", "_x0041_", "1e5"]


def written(path, ids, amounts):
    table = pa.table({"row": range(len(ids)), "policy_id": ids, "net_reserve": pa.array(amounts, pa.float64())})
    with writing(path) as write:
        write(table[:2])
        write(table[2:])
    return path


def test_a_sheet_keeps_every_digit_across_its_runs(tmp_path, monkeypatch):
    monkeypatch.setattr(long_sheet, "_RUN", 7)
    rng = random.Random(0)
    amounts = [rng.uniform(-1, 1) * 10.0 ** rng.randint(-30, 30) for _ in range(50)]
    path = written(tmp_path / "out.xlsx", [2**62 + 1] * 53, [*amounts, None, math.nan, math.inf])
    sheet = openpyxl.load_workbook(path).active
    assert list(sheet.values)[1:] == [(n, str(2**62 + 1), x) for n, x in enumerate([*amounts, None, None, None])]
    assert (sheet.auto_filter.ref, sheet.freeze_panes) == ("A1:C54", "A2")
    assert sheet["B51"].number_format == "@" and "0.00" in sheet["C51"].number_format


def test_a_sheet_keeps_text_as_it_is(tmp_path):
    path = written(tmp_path / "out.xlsx", TEXTS, [1] * len(TEXTS))
    with CalamineWorkbook.from_path(path) as book:
        assert [row[1] for row in book.get_sheet_by_index(0).to_python()[1:]] == TEXTS
    assert not faults_of(path)


def test_calc_reads_the_sheet(plain_office, tmp_path):
    with plain_office.open(written(tmp_path / "out.xlsx", TEXTS, [1e-7] * len(TEXTS))) as document:
        assert document.get(f"Policies!B2:C{len(TEXTS) + 1}") == [[text, 1e-7] for text in TEXTS]


def test_a_text_too_long_for_a_cell_is_refused(tmp_path):
    with pytest.raises(ActuarialError, match="32,767"):
        written(tmp_path / "out.xlsx", ["a", "b", "c" * 40_000], [1, 2, 3])
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("mark", "=+-@\t\r")
@pytest.mark.parametrize("other", [None, "", "007", "Z", "!"])
def test_no_text_in_a_csv_file_is_a_formula(mark, other, tmp_path):
    path = written(tmp_path / "out.csv", [other, f"{mark}1", other], [1, 2, 3])
    with path.open(newline="", encoding="utf-8") as file:
        assert [row[1] for row in csv.reader(file)][1:] == [other or "", f"'{mark}1", other or ""]


@pytest.mark.parametrize("count", [1, 3])
def test_an_error_in_either_thread_reaches_the_caller(count):
    with pytest.raises(ZeroDivisionError), ahead(1 / n for n in range(count, -1, -1)) as items:
        list(items)
    with pytest.raises(ZeroDivisionError), behind(lambda n: 1 / n) as write:
        for n in range(count):
            write(n)
