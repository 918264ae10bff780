import sys
from pathlib import Path
from types import SimpleNamespace

import pytest

from pyactuarial_addin.excel import build, install, windows
from pyactuarial_addin.excel.settings import Settings
from pyactuarial_addin.xlsx.package import pack, unpack


def files_in(folder):
    return {path for path in folder.rglob("*") if path.is_file()}


def test_excel_is_found_in_the_registry(profile):
    assert install.is_present()
    profile.registry.clear()
    assert not install.is_present()


@pytest.mark.skipif(sys.platform == "win32", reason="Windows has one.")
def test_without_a_registry_there_is_no_excel():
    assert not install.is_present()


def test_install_reinstall_and_uninstall(profile, addin):
    startup = profile.home / "AppData/Roaming/Microsoft/Excel/XLSTART"
    startup.mkdir(parents=True)
    (startup / "PERSONAL.XLSB").touch()
    before = files_in(profile.home)
    written = {startup / "pyactuarial.xlam", profile.home / ".pyactuarial/pyactuarial.conf"}

    assert str(startup) in install.install()
    assert files_in(profile.home) == before | written
    for file in written:
        file.write_bytes(b"from an older version")
    install.install()
    assert files_in(profile.home) == before | written
    assert (startup / "pyactuarial.xlam").read_bytes() == addin.read_bytes()
    assert Settings.read() == Settings(profile.python, profile.home / "my env")

    assert "removed" in install.uninstall()
    assert files_in(profile.home) == before
    assert "not installed" in install.uninstall()


def test_a_file_that_excel_holds_gives_a_sentence(profile, monkeypatch):
    def locked(*arguments):
        raise PermissionError(13, "The process cannot access the file")

    install.install()
    with monkeypatch.context() as patch:
        patch.setattr(Path, "write_bytes", locked)
        patch.setattr(Path, "unlink", locked)
        install.install()  # nothing has changed, so Excel may stay open
        patch.setattr("pyactuarial_addin.excel.build.addin_bytes", lambda: pack({"xl/workbook.xml": b"newer"}))
        for action in (install.install, install.uninstall):
            with pytest.raises(OSError, match=r"pyactuarial\.xlam is in use.*Close every Excel window"):
                action()
    assert Settings.read()


def test_a_signed_addin_is_installed_and_kept_until_it_is_out_of_date(profile, addin, tmp_path, monkeypatch):
    parts = unpack(addin.read_bytes()) | {"xl/vbaProjectSignature.bin": b"signature", "xl/styles.xml": b"saved again"}
    monkeypatch.setattr(install, "sys", SimpleNamespace(prefix=tmp_path))
    (tmp_path / addin.name).write_bytes(pack(parts))
    for _ in range(2):
        install.install()
        assert windows.addin_path().read_bytes() == pack(parts)
        (tmp_path / addin.name).unlink(missing_ok=True)
    older = pack(parts | {"docProps/core.xml": b"<cp:keywords>build-0123</cp:keywords>"})
    windows.addin_path().write_bytes(older)
    assert not build.is_current(older)
    install.install()
    assert windows.addin_path().read_bytes() == addin.read_bytes()


def test_nothing_is_installed_without_the_dll(profile):
    next(profile.home.rglob("xlwings32*.dll")).unlink()
    with pytest.raises(OSError, match=r"lacks xlwings32.*pip install"):
        install.install()
    assert not windows.addin_path().exists()


def test_a_path_outside_the_code_page_is_shortened_or_refused(profile, monkeypatch):
    folder = (profile.home / "my env").rename(profile.home / "Dvořák")
    executable = str(folder / "Scripts" / "python.exe")
    monkeypatch.setattr("pyactuarial_addin.excel.settings.sys", SimpleNamespace(executable=executable))
    monkeypatch.setattr(windows, "short_path", lambda path: path)
    with pytest.raises(OSError, match="code page"):
        install.install()
    monkeypatch.setattr(windows, "short_path", lambda path: path.replace("Dvořák", "DVOK~1"))
    install.install()
    assert Settings.read() == Settings(profile.home / "DVOK~1/Scripts/python.exe", folder)


@pytest.mark.skipif(sys.platform == "win32", reason="A link stands for the diversion, and needs a privilege there.")
def test_a_write_that_windows_diverts_is_not_called_a_success(profile):
    private = profile.home / "AppData/Local/Packages/Python/LocalCache/Roaming"
    private.mkdir(parents=True)
    (profile.home / "AppData/Roaming").symlink_to(private)
    with pytest.raises(OSError, match="Microsoft Store"):
        install.install()
    assert not files_in(private)
