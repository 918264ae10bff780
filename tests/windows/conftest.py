import sys

import pytest

from pyactuarial_addin.excel import install, windows

#: The others need Windows, or Wine: `python tests/run.py --windows`.
collect_ignore_glob = [] if sys.platform == "win32" else ["test_bridge.py", "test_system.py"]


@pytest.fixture(scope="module")
def installed():
    """The add-in, in the private profile that all tests have on Windows."""
    install.install()
    yield windows.addin_path()
    install.uninstall()


@pytest.fixture(scope="module")
def system(installed):
    from tests.windows.bridge import Windows

    with Windows() as running:
        yield running


@pytest.fixture
def excel(installed, system, monkeypatch):
    from tests.addin.excel.simulator import Excel

    system.messages.clear()
    return Excel(installed, monkeypatch, system)
