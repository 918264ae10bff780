"""What users stored with 0.1.0, against today's code. That release wrote every file here, and none may be rewritten.

A line of calls.jsonl has a function, its cells, and its result: one value, or some cells by row and column.
"""

import json
import shutil
from pathlib import Path

import pandas as pd
import pytest

from pyactuarial import load_table
from pyactuarial_addin import call
from pyactuarial_addin.cli import main
from pyactuarial_addin.excel import windows
from pyactuarial_addin.excel.settings import Settings

HERE = Path(__file__).parent
CALLS = [json.loads(line) for line in (HERE / "calls.jsonl").read_text("utf-8").splitlines()]


@pytest.mark.parametrize(("name", "cells", "stored"), CALLS, ids=[name for name, *_ in CALLS])
def test_a_call_gives_its_stored_result(name, cells, stored):
    found = call(name, *cells)
    pairs = [(found[i][j], value) for i, j, value in stored] if isinstance(stored, list) else [(found, stored)]
    for now, then in pairs:
        assert now == (pytest.approx(then, rel=1e-7, abs=1e-8) if isinstance(then, float) else then)


def test_a_saved_table_opens_whole(tmp_path, monkeypatch):
    monkeypatch.setenv("PYACTUARIAL_HOME", str(shutil.copytree(HERE / "home", tmp_path / "home")))
    table = load_table("Own 2020")
    assert (table.q.tolist(), table.select.q.tolist()) == ([0.01, 0.02, 0.05, 0.3, 1], [[0.004, 0.012], [0.009, 0.03]])
    assert table.source == "Made up, with an é"
    assert call("PA_ANNUITY", "own2020", 0.02, 60) == pytest.approx(4.407789675428712)


def test_the_settings_are_read(monkeypatch):
    monkeypatch.setattr(windows, "settings_path", lambda: HERE / "pyactuarial.conf")
    settings = Settings.read()
    assert settings.python == Path(r"C:\Aktuariat\Zürich\.venv\Scripts\python.exe")
    assert settings.libraries == Path(r"C:\Aktuariat\Zürich\.venv")


def test_a_tariff_file_and_its_policies_give_the_same_file_of_values(tmp_path):
    files = [str(HERE / "policies.csv"), "--tariffs", str(HERE / "tariffs.toml"), "--out", str(tmp_path / "values.csv")]
    basis = "--table GKM95 --female-table GKF95 --interest 2% --valuation-date 2024-12-31"
    assert main(["value", *files, *basis.split()]) == 0
    found, stored = (pd.read_csv(folder / "values.csv") for folder in (tmp_path, HERE))
    pd.testing.assert_frame_equal(found, stored, check_dtype=False, rtol=1e-9)


def test_the_calculator_recalculates_and_follows_its_inputs(office, tmp_path):
    with office.open(shutil.copy(HERE / "policy-calculator.xlsm", tmp_path)) as document:
        document.set("sum_insured", 20_000)
        document.recalculate()
        assert document.get("status") == "OK"
        assert document.get("gross_premium") == pytest.approx(2 * 373.83, abs=0.01)
        assert document.get("yearly")[10][9] == pytest.approx(2 * 2570.00, abs=0.01)


def test_the_self_test_passes(office, tmp_path):
    with office.open(shutil.copy(HERE / "self-test.xlsm", tmp_path)) as document:
        document.recalculate()
        assert not [row for row in document.get("checks") if row[3] != "ok"]
        assert document.get("verdict").startswith("PASS")
