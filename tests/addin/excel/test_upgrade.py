"""What 0.1.0 installed, after only the package was upgraded."""

import shutil
from importlib import metadata
from pathlib import Path

import pytest

from pyactuarial_addin.excel import checks, install, windows
from pyactuarial_addin.excel.settings import Settings
from tests.addin.excel import test_buttons, test_calls
from tests.addin.excel.in_process import Windows
from tests.addin.excel.simulator import Excel, modules_of

#: As `pyactuarial build` of 0.1.0 wrote it.
RELEASED = Path(__file__).parent / "released" / "pyactuarial.xlam"
RELEASED_SETTINGS = "\ufeffpython={}\r\nlibraries={}\r\n"

pytestmark = test_buttons.pytestmark


def released_addin(folder):
    """A copy of the released add-in, with the settings file as that release wrote it."""
    if f"xlwings64-{metadata.version('xlwings')}.dll" not in modules_of(RELEASED)["paServer"]:
        pytest.skip("The released add-in names the DLL of another xlwings. Then doctor says to install again.")
    here = Settings.of_this_python()
    windows.settings_path().parent.mkdir(exist_ok=True)
    windows.settings_path().write_bytes(RELEASED_SETTINGS.format(here.python, here.libraries).encode("utf-16-le"))
    return Path(shutil.copy(RELEASED, folder))


def check_released_addin(excel, folder):
    assert excel.call("PA_GROSS_PREMIUM", "MWI", 0.035, "CH1942", 30.0, 25.0, 1e4) == pytest.approx(373.83, abs=0.005)
    test_calls.test_failures_are_true_errors_in_their_own_row(excel)
    test_buttons.test_button(excel, folder, "rate_book", "click")


def test_the_released_addin_and_settings_still_work(profile, monkeypatch, tmp_path):
    check_released_addin(Excel(released_addin(tmp_path), monkeypatch, Windows(monkeypatch)), tmp_path)


def test_doctor_says_to_install_again_and_that_mends_it(profile, monkeypatch):
    monkeypatch.setattr(checks, "_server_faults", tuple)
    windows.addin_path().parent.mkdir(parents=True)
    released_addin(windows.addin_path().parent)
    (fault,) = [finding.text for finding in checks.findings() if not finding.ok]
    assert fault.endswith("another version of pyactuarial or xlwings. Close Excel and run 'pyactuarial install'.")
    install.install()
    assert all(finding.ok for finding in checks.findings())
