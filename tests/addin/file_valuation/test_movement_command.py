"""`pyactuarial movement`, and the options of `pyactuarial value` that strengthen."""

from pathlib import Path

import openpyxl
import pandas as pd
import pytest

from pyactuarial_addin import call
from pyactuarial_addin.cli import main
from tests.addin.file_valuation.test_value_command import BASIS, HEADER, RESERVE, in_a_folder, write  # noqa: F401

OPENING = [HEADER, ["007", 40, 20, 10, 100_000], ["=1+1", 40, 20, 10, 50_000]]


def movement(closing, *arguments):
    write("old.csv", OPENING)
    write("new.xlsx", [HEADER, *closing])
    return main(["movement", "old.csv", "new.xlsx", *BASIS, *arguments])


@pytest.mark.parametrize("out", ["parts.xlsx", "parts.parquet", "parts.csv"])
def test_from_two_files_to_the_parts_and_the_report(out, capsys):
    assert movement([["007", 40, 20, 11, 100_000]], "--opening-interest", "4%", "--out", out, "--report", "r.xlsx") == 0
    parts = getattr(pd, {"xlsx": "read_excel", "parquet": "read_parquet", "csv": "read_csv"}[out[6:]])(out)
    old, new = (call("PA_RESERVE", "SULT", rate, "endowment", 40, 20, 11, 100_000) for rate in (0.04, 0.05))
    assert parts["change_of_basis"].tolist() == pytest.approx([new - old, 0])
    assert parts["policy_id"][1].endswith("=1+1")
    assert (parts["opening_row"].tolist(), parts["exit"][1]) == ([2, 3], "cause not told")
    assert f"{new:,.2f}" in capsys.readouterr().out
    assert openpyxl.load_workbook("r.xlsx").sheetnames == ["Movement", "By product", "Exits", "Bases"]


def test_a_remainder_names_its_policies(capsys):
    assert movement([["007", 40, 20, 11, 100_000], ["=1+1", "?", 20, 11, 50_000]]) == 1
    told = capsys.readouterr().err
    assert f"policy '=1+1', {-RESERVE / 2:,.2f}: It has no value at the closing date" in told
    assert "closing row 3" in told


def test_no_input_is_overwritten():
    assert movement(OPENING[1:], "--out", "old.csv") == 2
    assert Path("old.csv").read_text(encoding="utf-8").startswith("policy_id")


def test_a_strengthened_valuation(capsys):
    write("in.csv", OPENING[:2])
    options = ["--reserve", "book", "--reference-rate", "2%", "--second-interest", "3%", "--rebasing", "old_premium"]
    assert main(["value", "in.csv", *BASIS, *options, "--out", "out.csv"]) == 0
    policy, found = ("SULT", 0.05, "endowment", 40, 20, 10), pd.read_csv("out.csv").iloc[0]
    added = call("PA_INTEREST_RESERVE", *policy, 0.02, 100_000)
    rebased = call("PA_REBASED_RESERVE", *policy, "SULT", 0.03, 100_000, None, "old_premium")
    names = ["book_reserve", "interest_reserve", "rebased_provision"]
    assert found[names].tolist() == pytest.approx([RESERVE, added, rebased])
    said = capsys.readouterr().out
    assert f"{RESERVE + added:,.2f}" in said
    assert "half a year early" in said
