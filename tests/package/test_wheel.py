"""A built wheel works on its own: in a clean environment, away from the checkout. Needs the package index."""

import os
import subprocess
import sys
import venv
import zipfile
from pathlib import Path

import pytest

from pyactuarial.tables.catalog import list_tables
from pyactuarial_addin.calc.office import private_installation
from pyactuarial_addin.calc.programs import uno_python
from pyactuarial_addin.documents.templates import templates
from pyactuarial_addin.xlsx.sheet_macros import without_macros

ROOT = Path(__file__).parents[2]
PIP = [sys.executable, "-m", "pip", "--quiet"]


def run(*command, **options):
    done = subprocess.run(command, capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("dist")
    run(*PIP, "wheel", "--no-deps", "--wheel-dir", folder, ROOT)
    (file,) = folder.glob("*.whl")
    return file


def test_the_wheel_holds_two_packages_and_nothing_else(wheel):
    with zipfile.ZipFile(wheel) as archive:
        tops = {name.partition("/")[0] for name in archive.namelist()}
    assert {top for top in tops if not top.endswith(".dist-info")} == {"pyactuarial", "pyactuarial_addin"}


@pytest.mark.skipif(sys.platform == "win32", reason="It would install the add-in into the real Excel.")
def test_quickstart_from_the_wheel(wheel, tmp_path):
    home = tmp_path / "Jürg Müller"
    venv.create(home / "env", symlinks=True)
    run(*PIP, "--python", home / "env/bin/python", "install", "--no-compile", wheel)
    variables = {name: value for name, value in os.environ.items() if not name.startswith("PYTHON")}
    variables["PATH"] = os.pathsep.join([str(home / "env/bin"), variables["PATH"]])  # as `activate` leaves it
    variables |= private_installation(home) | {"PYACTUARIAL_HOME": str(home)}

    def pyactuarial(*arguments):
        return run(home / "env/bin/pyactuarial", *arguments, cwd=home, env=variables)

    said = pyactuarial("quickstart", "--no-open")
    assert "316.43" in said  # Streit's net premium
    copies = {file.name: file.read_bytes() for file in (home / "workbooks").iterdir()}
    assert copies == {file.name: without_macros(file.read_bytes()) for file in templates().values()}
    assert pyactuarial("call", "PA_TABLES").count(",built-in,") == (list_tables().origin == "built-in").sum()
    pyactuarial("build", "built")
    assert len(list((home / "built").iterdir())) == 2
    if uno_python():
        assert "A trial formula gave the right value" in pyactuarial("doctor")
