import contextlib
from types import SimpleNamespace

import pytest

from pyactuarial_addin.excel import build, install, windows
from pyactuarial_addin.excel.settings import library_names

EXCEL_KEY = r"HKEY_LOCAL_MACHINE\Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"


@pytest.fixture(scope="session")
def addin(tmp_path_factory):
    return build.build_addin(tmp_path_factory.mktemp("addin"))


@pytest.fixture
def profile(tmp_path, monkeypatch, addin):
    """A Windows user with Excel and a virtual environment. `registry` maps (key, name) to a value."""
    home = tmp_path / "Users" / "Jürg Müller & Söhne"
    python = home / "my env" / "Scripts" / "python.exe"
    python.parent.mkdir(parents=True)
    for file in [python, *(python.parent.parent / name for name in library_names())]:
        file.touch()
    registry = {(EXCEL_KEY, ""): r"C:\Program Files\Microsoft Office\Root\Office16\EXCEL.EXE"}

    def query(key, name):
        if (key, name) not in registry:
            raise FileNotFoundError(key)
        return registry[key, name], 1

    hives = {name: name for name in ("HKEY_LOCAL_MACHINE", "HKEY_CURRENT_USER", "HKEY_CLASSES_ROOT")}
    winreg = SimpleNamespace(
        OpenKey=lambda hive, path: contextlib.nullcontext(f"{hive}\\{path}"), QueryValueEx=query, **hives
    )
    monkeypatch.setattr(windows, "importlib", SimpleNamespace(import_module={"winreg": winreg}.get))
    monkeypatch.setattr("pyactuarial_addin.excel.settings.sys", SimpleNamespace(executable=str(python)))
    monkeypatch.setattr(build, "addin_bytes", addin.read_bytes)
    monkeypatch.setenv("USERPROFILE", str(home))
    monkeypatch.setenv("APPDATA", str(home / "AppData" / "Roaming"))
    return SimpleNamespace(home=home, python=python, registry=registry, excel_key=(EXCEL_KEY, ""))


@pytest.fixture
def excel(profile, monkeypatch):
    from tests.addin.excel.in_process import Windows
    from tests.addin.excel.simulator import Excel

    install.install()
    return Excel(windows.addin_path(), monkeypatch, Windows(monkeypatch))
