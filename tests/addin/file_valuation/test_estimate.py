"""The best estimate of a portfolio by command, formula and button."""

from pathlib import Path

import openpyxl
import pandas as pd
import pytest
from pytest import approx

from pyactuarial.reading.extracts import sources
from pyactuarial_addin import call
from pyactuarial_addin.cli import main

ROWS = [["policy_id", "age", "term", "duration_months", "sum_insured"]]
ROWS += [[f"P{n}", 30.0 + n, 20.0, 17.0 * n, 1e4 * n] for n in range(1, 8)]
COSTS = "endowment; beta=2%; gamma_policy=60"
COMMAND = [
    "estimate",
    "in.csv",
    "--table",
    "GKM95",
    "--interest",
    "3%",
    "--tariff",
    "CH1942",
    "--second-table",
    "GRM95",
]
COMMAND += ["--second-interest", "2%", "--second-tariff", COSTS, "--lapses", "8% | 3%", "--inflation", "2%"]
COLUMNS = [[[row[place]] for row in ROWS[1:]] for place in range(5)]


def each_policy():
    _, age, term, months, amount = COLUMNS
    policy = "GKM95", 0.03, "CH1942", age, term, [[m / 12] for (m,) in months], "GRM95", 0.02, amount, None, None
    return [value for (value,) in call("PA_BEST_ESTIMATE", *policy, COSTS, [0.08, 0.03], None, 0.02)]


@pytest.fixture
def policies(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(sources, "BATCH_ROWS", 3)
    pd.DataFrame(ROWS[1:], columns=ROWS[0]).to_csv("in.csv", index=False)


def test_the_command_adds_up_its_batches(policies, capsys):
    assert main([*COMMAND, "--out", "out.csv", "--report", "report.xlsx"]) == 0
    values, printed = pd.read_csv("out.csv"), capsys.readouterr().out
    assert values["best_estimate"].tolist() == approx(each_policy())
    assert f"{sum(each_policy()):,.2f}" in printed
    assert f"{values['change: Mass lapse'].sum():,.2f}" in printed
    assert {"Cash flows", "Stresses"} <= set(openpyxl.load_workbook("report.xlsx").sheetnames)


def test_the_stresses_can_be_printed_and_edited(policies, capsys):
    with pytest.raises(SystemExit):
        main(["estimate", "--print-stresses"])
    Path("ours.csv").write_text(capsys.readouterr().out.replace(",0.4,", ",70%,"), encoding="utf-8")
    assert main([*COMMAND, "--out", "usual.csv", "--report", "report.xlsx"]) == 0
    for stresses, factor in (("ours.csv", 7 / 4), ("report.xlsx", 1)):
        assert main([*COMMAND, "--out", "out.csv", "--stresses", stresses]) == 0
        usual, ours = (pd.read_csv(name)["change: Mass lapse"].sum() for name in ("usual.csv", "out.csv"))
        assert ours == approx(factor * usual)
    assert main([*COMMAND, "--out", "ours.csv", "--stresses", "ours.csv"]) == 2
    assert main([*COMMAND, "--out", "out.xlsx", "--stresses", "none"]) == 0


def test_the_formula():
    def estimate(rows, section):
        expected = "GRM95", None, 0.02, [["beta", 0.02], ["gamma_policy", 60]], [0.08, 0.03], 0.02
        return call("PA_PORTFOLIO_ESTIMATE", "GKM95", 0.03, "CH1942", rows, section, None, None, None, *expected)

    late = [*ROWS, ["P8", 40.0, 20.0, 999.0, 1.0]]
    header, *good, bad = estimate(late, None)
    assert [row[header.index("best_estimate")] for row in good] == approx(each_policy())
    assert (bad[4].code, bad[-1][:23]) == ("#NUM!", "The policy is no longer")
    assert "Row 9: The policy is no longer" in estimate(late, "stresses").message
    assert estimate(ROWS, "by_product")[1][3] == approx(sum(each_policy()))
