"""Fixtures for all tests: a private table library, and real LibreOffice Calc with and without the extension."""

import gc
import os
import shutil
import sys

import pytest

from pyactuarial_addin.calc.office import Office
from pyactuarial_addin.calc.programs import uno_python

# The collector would search the tests' large heap again for every few hundred objects of a workbook.
gc.set_threshold(100_000, 20, 50)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if {"office", "plain_office"} & set(getattr(item, "fixturenames", ())):
            item.add_marker(pytest.mark.calc)
    # The files with tests in Calc are the slow ones. Taken first, they leave no worker idle at the end.
    slow = {item.path for item in items if item.get_closest_marker("calc")}
    items.sort(key=lambda item: item.path not in slow)


def pytest_runtest_setup(item):
    if item.get_closest_marker("calc") and uno_python() is None:
        (pytest.fail if os.environ.get("CI") else pytest.skip)("LibreOffice Calc with Python (UNO) is not installed.")


@pytest.fixture(scope="session", autouse=True)
def private_home(tmp_path_factory):
    """No test reads or writes the user's own table library, nor on Windows the add-in and its settings."""
    home = tmp_path_factory.mktemp("home")
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PYACTUARIAL_HOME", str(home))
        if sys.platform == "win32":
            profile = tmp_path_factory.mktemp("Jürg Müller")
            patch.setenv("USERPROFILE", str(profile))
            patch.setenv("APPDATA", str(profile / "AppData/Roaming"))
        yield home


@pytest.fixture(autouse=True)
def empty_library(private_home):
    """What one test imports, the next does not find."""
    yield
    shutil.rmtree(private_home / "tables", ignore_errors=True)


@pytest.fixture(scope="session")
def office(private_home):
    with Office() as running:
        yield running


@pytest.fixture(scope="session")
def plain_office():
    with Office(extension=False) as running:
        yield running
