"""A slip on the command line, or a file past a limit, ends in a sentence and leaves every file as it was."""

import os
import shlex
from pathlib import Path

import pytest

from pyactuarial.analyses.experience.policies import read_policies
from pyactuarial.errors import UnreadableError
from pyactuarial_addin.cli import main

BASES = "--table SULT --interest 3% --tariff endowment"
VALUE, AUDIT = f"value policies.csv {BASES}", f"audit {BASES} --age 40 --term 20"
POLICIES = "age,term,duration,sum_insured\n40,20,5,1000\n"


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("policies.csv").write_text(POLICIES)
    Path("old.xlsx").write_text("old")
    Path("folder.xlsx").mkdir()


def refusal(command, capsys):
    def files():
        return {path: path.stat().st_mtime_ns for path in Path().rglob("*") if path.is_file()}

    before = files()
    assert main(shlex.split(command)) == 2
    assert files() == before
    return capsys.readouterr().err


@pytest.mark.parametrize(
    ("command", "words"),
    [
        (f"{VALUE} --out missing/values.csv", "values.csv: Its folder does not exist."),
        (f"{VALUE} --out old.xlsx --report folder.xlsx", "folder.xlsx: This is a folder, not a file."),
        (f"{VALUE} --tariff-sheet Tariffs", "needs --tariffs"),
        (f"{AUDIT} --out missing/audit.xlsx", "audit.xlsx: Its folder does not exist."),
        ("build policies.csv", "policies.csv: A file stands where a folder is needed."),
        ("table folder.xlsx/", "is a folder"),
    ],
)
def test_a_slip_is_named(command, words, capsys):
    assert words in refusal(command, capsys)


@pytest.mark.parametrize("command", [VALUE, AUDIT])
def test_a_write_protected_file_is_not_replaced(command, capsys, monkeypatch):
    monkeypatch.setattr(os, "access", lambda path, mode: Path(path).name != "old.xlsx")  # root may write anything
    assert "old.xlsx: The file is write-protected." in refusal(f"{command} --out old.xlsx", capsys)


def test_running_out_of_memory_is_a_sentence(capsys, monkeypatch):
    def exhausted(*arguments):
        raise MemoryError

    monkeypatch.setattr("pyactuarial_addin.file_valuation.files.value_part", exhausted)
    assert "not enough memory" in refusal(f"{VALUE} --out old.xlsx", capsys)


def test_policies_that_lost_their_line_breaks(capsys):
    Path("policies.csv").write_text(POLICIES.replace("\n", ",") * 3000)
    assert "the limit is 16,384" in refusal(VALUE, capsys)


def test_records_past_the_limit_of_rows():
    Path("records.csv").write_text("birth_date,issue_date,exit_date,exit_cause\n" + ",,,\n" * 2_000_000)
    with pytest.raises(UnreadableError, match="2,000,000 rows"):
        read_policies("records.csv")
