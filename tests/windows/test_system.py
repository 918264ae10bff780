"""What only Windows does to files and commands: locks, long paths, code pages, and a pywin32 that can break."""

import os
import subprocess
import sys
import threading
from contextlib import closing

import pytest
import win32con
import win32file

from pyactuarial import load_table, remove_table, save_table
from pyactuarial.reading.atomic import MAX_PATH, extended, replacing
from pyactuarial_addin.cli import main
from pyactuarial_addin.excel import checks, install, windows

VALUE = ["value", "in.csv", "--table", "SULT", "--interest", "3%", "--tariff", "endowment"]


def held(path):
    """Open as Excel opens a workbook: others may only read it."""
    access = win32con.GENERIC_READ | win32con.GENERIC_WRITE
    return closing(
        win32file.CreateFile(str(path), access, win32con.FILE_SHARE_READ, None, win32con.OPEN_EXISTING, 0, 0)
    )


@pytest.fixture
def folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "in.csv").write_text("age,term,duration,sum_insured\n40,20,10,1000\n")
    for name in ("out.csv", "report.xlsx"):
        (tmp_path / name).write_text("old")
    return tmp_path


def untouched(folder):
    return [path.read_text() for path in folder.iterdir() if path.name != "in.csv"] == ["old", "old"]


@pytest.mark.parametrize("name", ["out.csv", "report.xlsx"])
def test_with_one_output_open_in_excel_neither_is_written(folder, capsys, name):
    with held(name):
        assert main([*VALUE, "--out", "out.csv", "--report", "report.xlsx"]) == 2
    assert f"{name}: It is open in another program" in capsys.readouterr().err
    assert untouched(folder)


def test_nor_if_the_report_is_opened_during_the_run(folder):
    from pyactuarial.analyses.portfolio.assumptions import assume
    from pyactuarial_addin.file_valuation.files import value_file

    opened, bases = [], assume(table="SULT", interest=0.03, tariff="endowment")
    with pytest.raises(PermissionError, match="open in another program"):
        value_file("in.csv", bases, "out.csv", "report.xlsx", progress=lambda *done: opened.append(held("report.xlsx")))
    opened.pop().thing.close()
    assert untouched(folder)


def test_an_input_may_stay_open_in_excel(folder):
    with held("in.csv"):
        assert main([*VALUE, "--out", "out.csv"]) == 0
    os.remove("in.csv")  # and the command has let go of it


def test_a_virus_scanner_is_waited_for(folder):
    with replacing("out.csv") as temporary:
        temporary.write_text("new")
        threading.Timer(0.1, held(temporary).thing.close).start()
    assert (folder / "out.csv").read_text() == "new"


def test_a_saved_table_that_is_open_is_neither_replaced_nor_removed(tmp_path, monkeypatch):
    monkeypatch.setenv("PYACTUARIAL_HOME", str(tmp_path))
    save_table(load_table("SULT"), "ours")
    with held(next(tmp_path.rglob("*.csv"))), pytest.raises(PermissionError, match="open in another program"):
        remove_table("ours")
    assert load_table("ours")


@pytest.mark.parametrize("length", [MAX_PATH, 400])
def test_a_long_path_is_written(tmp_path, length):
    folder = tmp_path / ("f" * (200 - len(str(tmp_path))))
    target = folder / ("n" * (length - len(str(folder)) - 5) + ".csv")
    folder.mkdir()
    with replacing(target) as temporary:
        assert len(str(temporary)) <= MAX_PATH or str(temporary).startswith("\\\\?\\")
        temporary.write_text("new")
    assert extended(target).read_text() == "new"
    extended(target).unlink()


def test_the_extended_form_of_a_path():
    forms = [str(extended(path)) for path in (r"C:\a\..\b", r"\\server\share\b", r"\\?\C:\b")]
    assert forms == [r"\\?\C:\b", r"\\?\UNC\server\share\b", r"\\?\C:\b"]


def test_redirected_output_keeps_every_letter():
    command = [sys.executable, "-m", "pyactuarial_addin", "call", "PA_CHECK", "Иван Dvořák"]
    assert "Иван Dvořák" in subprocess.run(command, capture_output=True, encoding="utf-8").stdout


def test_an_addin_that_excel_holds(installed):
    with held(installed):
        install.install()  # nothing has changed, so Excel may stay open
        with pytest.raises(PermissionError, match="Close every Excel window"):
            install.uninstall()


@pytest.mark.skipif(
    windows.registry_value(r"HKEY_CLASSES_ROOT\Excel.Application\CLSID"), reason="It would start Excel."
)
def test_doctor_finds_nothing_but_that_excel_does_not_start(installed, capsys):
    if not install.is_present():
        pytest.skip("The registry claims no Excel.")
    assert main(["doctor"]) == 1
    (fault,) = [line for line in capsys.readouterr().out.splitlines() if line.startswith("FAULT") and "Excel" in line]
    assert fault.startswith("FAULT: Self-test in Excel: Excel could not run self-test.xlsm: ")
    assert fault.count("could not") == 1
    assert "(" not in fault


@pytest.mark.parametrize(
    ("damage", "advice"),
    [
        ("sys.modules['pythoncom'] = None", "Run 'pip install --force-reinstall pywin32'"),
        ("sys.modules['numpy'] = None", "Install pyactuarial again"),
        ("import win32com.client.gencache as cache; del cache.clsidToTypelib", "and delete the folder"),
    ],
)
def test_what_the_server_cannot_load(monkeypatch, damage, advice):
    monkeypatch.setattr(checks, "_PROBE", f"import sys; {damage}{checks._PROBE}")
    (fault,) = checks._server_faults()
    assert advice in fault
