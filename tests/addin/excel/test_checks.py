import sys
from pathlib import Path
from unittest import mock

import pytest

from pyactuarial_addin.excel import checks, install, windows
from tests.addin.excel.pywin32_stub import ComError

POLICY = r"HKEY_CURRENT_USER\Software\Policies\Microsoft\Office\16.0"
CHOICE = r"HKEY_CURRENT_USER\Software\Microsoft\Office\16.0"
DEFENDER = r"HKEY_LOCAL_MACHINE\Software\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"


@pytest.fixture
def faults(profile, monkeypatch):
    """Gives the faults found in a fresh installation. tests/windows has those of pywin32."""
    install.install()
    monkeypatch.setattr(checks, "_server_faults", tuple)

    def faults():
        before = dict(profile.registry), sorted(profile.home.rglob("*"))
        found = checks.findings()
        assert (profile.registry, sorted(profile.home.rglob("*"))) == before
        return "\n".join(f"{one.subject}: {one.text}" for one in found if not one.ok)

    return faults


def test_without_excel_there_is_no_fault(profile):
    profile.registry.clear()
    assert [one.ok for one in checks.findings()] == [True]


def test_a_sound_installation(faults):
    assert faults() == ""


def test_a_dll_of_another_version(faults, profile):
    dll = next(profile.home.rglob("xlwings32*.dll"))
    dll.rename(dll.with_name("xlwings32-0.1.0.dll"))
    assert "xlwings DLL: The DLLs found are xlwings32-0.1.0.dll" in faults()


def test_an_addin_that_is_stale_marked_or_missing(faults):
    path = windows.addin_path()
    Path(f"{path}:Zone.Identifier").touch()
    assert "coming from the web" in faults()
    path.write_bytes(b"older")
    assert "built for another version" in faults()
    path.unlink()
    assert "pyactuarial.xlam is missing" in faults()


def test_the_wrong_interpreter(faults, profile, monkeypatch):
    other = profile.home / "other.exe"
    windows.settings_path().write_text(f"python={other}\nlibraries=.\n", "utf-16")
    assert "no longer exists" in faults()
    other.touch()
    assert f"set up for {other}, but this is {profile.python}" in faults()
    windows.settings_path().write_bytes(b"python=x\n")
    assert "damaged" in faults()
    monkeypatch.setattr(sys, "base_prefix", r"C:\Program Files\WindowsApps\PythonSoftwareFoundation.Python.3.11")
    assert "This Python comes from the Microsoft Store" in faults()


def test_office_from_the_store_and_python_in_onedrive(faults, profile, monkeypatch):
    profile.registry[profile.excel_key] = r"C:\Program Files\WindowsApps\Microsoft.Office.Desktop.Excel\EXCEL.exe"
    monkeypatch.setenv("OneDriveCommercial", str(profile.home / "my env"))
    assert [line.split(":")[0] for line in faults().split("\n")] == ["Excel", "OneDrive"]


@pytest.mark.parametrize(
    ("values", "fault"),
    [
        ({(rf"{POLICY}\Common", "VBAOff"): 1}, "turns VBA off"),
        ({(rf"{CHOICE}\Excel\Security", "DisableAllAddins"): 1}, "disables all add-ins"),
        ({(rf"{POLICY}\Excel\Security", "RequireAddinSig"): 1}, "to be signed"),
        ({(DEFENDER, "d4f940ab-401b-4efc-aadc-ad5f3c50688a"): "1"}, "starting other programs"),
        (
            {
                (rf"{POLICY}\Excel\Security", "VBAWarnings"): 4,
                (rf"{POLICY}\Excel\Security\Trusted Locations", "AllLocationsDisabled"): 1,
            },
            "trusted locations are turned off",
        ),
    ],
)
def test_settings_that_block_macros(faults, profile, values, fault):
    profile.registry.update(values)
    assert fault in faults()


def test_settings_that_do_not_block_a_trusted_location(faults, profile):
    profile.registry[rf"{POLICY}\Excel\Security", "VBAWarnings"] = 4
    profile.registry[rf"{POLICY}\Excel\Security", "RequireAddinSig"] = 0
    profile.registry[rf"{CHOICE}\Excel\Security", "RequireAddinSig"] = 1
    assert faults() == ""


def test_self_test_runs_in_an_excel_of_its_own_that_always_quits(profile, tmp_path, monkeypatch):
    pywin32 = mock.Mock(com_error=ComError)
    for name in ("pywintypes", "win32com.client"):
        monkeypatch.setitem(sys.modules, name, pywin32)
    excel, path = pywin32.DispatchEx.return_value, tmp_path / "self-test.xlsm"
    verdict = excel.Workbooks.Open.return_value.Names.Item.return_value.RefersToRange
    verdict.Value2 = -2146826259
    assert checks.run_self_test(path) == "#NAME?"
    assert excel.mock_calls == [
        mock.call.Workbooks.Open(str(windows.addin_path()), 0, True),
        mock.call.Workbooks.Open(str(path), 0, True),
        mock.call.CalculateFull(),
        mock.call.Workbooks.Open().Names.Item("verdict"),
        mock.call.Quit(),
    ]
    excel.CalculateFull.side_effect = ComError("busy")
    with pytest.raises(OSError, match=r"could not run self-test\.xlsm: busy"):
        checks.run_self_test(path)
    assert excel.Quit.call_count == 2
