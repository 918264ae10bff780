"""A bundle is made on one computer, and installed, used, upgraded and removed on another that has no Python.

Under Wine the other is a new prefix that sees nothing but its own drive. On Windows it is a new profile folder.
"""

import os
import shutil
import subprocess
import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.windows import wine

pytestmark = pytest.mark.skipif(
    sys.platform != "win32" and "PYACTUARIAL_WINE_READY" not in os.environ,
    reason="It needs Windows, or `python tests/run.py --windows`.",
)
#: Not in the code page, so the DLL can start Python only by a short path.
USER = "Иван Dvořák"
CALL_COLLEAGUE = "import sys; sys.path.append('.'); import tests.windows.colleague"


class Profile:
    """A user of this Windows, with the members of `wine.Computer` that the tests need."""

    def __init__(self, home):
        self.home = home
        folders = {"USERPROFILE": "", "APPDATA": "AppData/Roaming", "LOCALAPPDATA": "AppData/Local"}
        self.variables = {name: str(home / folder) for name, folder in folders.items()}
        self.variables |= {"PYACTUARIAL_HOME": str(home / "own"), "PATH": rf"{os.environ['SYSTEMROOT']}\System32"}
        self.variables |= dict.fromkeys(["PROGRAMFILES", "PROGRAMFILES(X86)"], str(home))  # hides LibreOffice

    def run(self, *command, folder=wine.ROOT):
        pipes = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        text = {"encoding": "utf-8", "errors": "replace"}
        return subprocess.run(command, cwd=folder, env=os.environ | self.variables, **pipes, **text)


def said(done, status=0):
    assert done.returncode == status, done.stdout
    return done.stdout


@pytest.fixture(scope="module")
def computers(tmp_path_factory):
    if sys.platform == "win32":
        from pyactuarial_addin.excel.install import is_present

        if not is_present():
            pytest.skip("Install finds no Excel here.")
        profile = Profile(tmp_path_factory.mktemp("users") / USER)
        yield profile, Path(sys.executable), profile
        return
    clean = wine.Computer("clean-computer", USER)
    shutil.rmtree(clean.prefix, ignore_errors=True)
    clean.set_up()
    (clean.prefix / "dosdevices/z:").unlink()
    clean.variables["PYACTUARIAL_HOME"] = clean.path(clean.home / "own")
    yield wine.COMPUTER, wine.PYTHON, clean
    clean.shut_down()
    shutil.rmtree(clean.prefix)


@pytest.fixture(scope="module")
def user(computers, tmp_path_factory):
    """Someone who has unzipped a bundle."""
    maker, python, computer = computers
    made, unzipped = tmp_path_factory.mktemp("made") / "bundle", computer.home / "pyactuarial (1) & more"
    said(maker.run(python, "-m", "pyactuarial_addin", "bundle", made))
    shutil.move(made, unzipped)
    shutil.copytree(wine.ROOT / "tests", computer.home / "tests", ignore=shutil.ignore_patterns("__pycache__", "core"))

    def double_click(name, folder=unzipped):
        return computer.run("cmd", "/c", name, "/quiet", folder=folder)

    return SimpleNamespace(
        computer=computer,
        unzipped=unzipped,
        double_click=double_click,
        installed=computer.home / "AppData/Local/Programs/pyactuarial",
        addin=computer.home / "AppData/Roaming/Microsoft/Excel/XLSTART/pyactuarial.xlam",
    )


def test_it_holds_the_licence_of_each_package_and_nothing_for_testing_or_for_sale(user):
    site = user.unzipped / "python/Lib/site-packages"
    packages = {folder.name.partition("-")[0].lower() for folder in site.glob("*.dist-info")}
    licensed = {folder.name.lower().replace("-", "_") for folder in (user.unzipped / "licences").iterdir()}
    assert {"numpy", "pywin32", "xlwings"} <= packages
    assert packages - {"pyactuarial"} | {"python"} <= licensed
    assert not {"pytest", "pip", "dask", "actxps", "pymort"} & packages
    assert not (site / "xlwings/pro").exists()
    assert "GPL" not in (user.unzipped / "licences/Contents.txt").read_text("utf-8").replace("LGPL", "")


def test_install_price_upgrade_and_uninstall(user):
    home, python = user.computer.home, user.installed / "python/python.exe"
    (user.installed / "python").mkdir(parents=True)
    (user.installed / "python/of an older version.py").touch()
    user.addin.parent.mkdir(parents=True, exist_ok=True)
    shutil.copy(wine.ROOT / "tests/addin/excel/released/pyactuarial.xlam", user.addin)

    assert "The Excel add-in is installed" in said(user.double_click("Install.cmd"))
    assert user.addin.read_bytes() == (user.unzipped / "python/pyactuarial.xlam").read_bytes()
    assert [folder.name for folder in user.installed.parent.iterdir()] == ["pyactuarial"]
    assert not (user.installed / "python/of an older version.py").exists()

    shutil.rmtree(user.unzipped / "python")
    assert "Extract All" in said(user.double_click("Install.cmd"), 1)
    answer = said(user.computer.run(python, "-c", CALL_COLLEAGUE, folder=home))
    assert answer.split()[:2] == ["373.83", "policy-calculator"]  # Streit's premium

    while_open = "import os, sys; held = open(sys.argv[1]); sys.exit(os.system(sys.argv[2] + ' /quiet'))"
    for name, status in (("Install.cmd", 2), ("Uninstall.cmd", 1)):
        refused = user.computer.run(python, "-c", while_open, user.addin, name, folder=user.installed)
        assert "Close" in said(refused, status)
    assert python.exists()

    assert "removed" in said(user.double_click("Uninstall.cmd"))
    assert not [path for path in (user.installed, user.addin, home / ".pyactuarial") if path.exists()]
    assert (home / "own/workbooks/policy-calculator.xlsm").exists()
