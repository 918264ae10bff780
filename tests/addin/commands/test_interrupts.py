"""Ctrl+C, and a library that does not load, end any command in one line."""

import argparse
import signal
import subprocess
import sys

import pytest

from pyactuarial_addin import cli

#: Presses Ctrl+C when a module is first looked for, and starts the command as its script does.
WHILE_LOADING = """
import signal, sys
signal.signal(signal.SIGINT, signal.default_int_handler)
class Finder:
    def find_spec(self, name, *rest):
        if name == sys.argv[1]:
            sys.meta_path.remove(self)
            signal.raise_signal(signal.SIGINT)
sys.meta_path.insert(0, Finder())
from pyactuarial_addin.cli import main
sys.exit(main(sys.argv[2:]))
"""


@pytest.mark.parametrize("module", ["numpy", "pyactuarial_addin.commands.doctor"])
def test_while_the_libraries_load(module):
    run = subprocess.run([sys.executable, "-c", WHILE_LOADING, module, "--version"], capture_output=True, text=True)
    assert (run.returncode, run.stderr) == (130, "pyactuarial: interrupted.\n")


@pytest.mark.parametrize("disguise", [KeyboardInterrupt, ImportError, OSError, RuntimeError])
def test_whatever_a_library_makes_of_it(monkeypatch, capsys, disguise):
    def run(arguments):
        try:
            signal.raise_signal(signal.SIGINT)
        except KeyboardInterrupt:
            raise disguise from None

    parser = argparse.ArgumentParser()
    parser.set_defaults(run=run)
    monkeypatch.setattr(cli, "build_parser", lambda: parser)
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)  # a job in the background ignores it
    try:
        assert cli.main([]) == 130
    finally:
        signal.signal(signal.SIGINT, usual)
    assert capsys.readouterr().err == "pyactuarial: interrupted.\n"


def test_a_library_that_does_not_load_is_no_damaged_workbook(monkeypatch, tmp_path, capsys):
    (tmp_path / "table.xlsx").write_bytes(b"PK\x03\x04")
    monkeypatch.setitem(sys.modules, "python_calamine", None)
    assert cli.main(["table", str(tmp_path / "table.xlsx")]) == 2
    assert "A library does not load (import of python_calamine" in capsys.readouterr().err
