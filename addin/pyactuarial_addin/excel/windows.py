"""What the installer and the checks ask of Windows. Nothing here writes."""

import ctypes
import importlib
import os
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from pyactuarial_addin.xlsx import ADDIN_FILE


def addin_path() -> Path:
    """Excel opens the files of XLSTART when it starts, and trusts that folder by default."""
    return Path(os.environ["APPDATA"], "Microsoft", "Excel", "XLSTART", ADDIN_FILE)


def settings_path() -> Path:
    return Path(os.environ["USERPROFILE"], ".pyactuarial", "pyactuarial.conf")


def registry_value(key: str, name: str = "") -> Any:
    """A value under a key such as `HKEY_CURRENT_USER\\Software`. None if it, or the registry, is not there."""
    hive, _, path = key.partition("\\")
    try:
        winreg = importlib.import_module("winreg")
        with winreg.OpenKey(getattr(winreg, hive), path) as opened:
            return winreg.QueryValueEx(opened, name)[0]
    except (ImportError, OSError):
        return None


def registry_texts(key: str) -> Iterator[tuple[str, str]]:
    """The names and texts under a key, with the variables in them filled in."""
    hive, _, path = key.partition("\\")
    winreg = importlib.import_module("winreg")
    try:
        with winreg.OpenKey(getattr(winreg, hive), path) as opened:
            values = [winreg.EnumValue(opened, place) for place in range(winreg.QueryInfoKey(opened)[1])]
    except OSError:
        return
    for name, value, kind in values:
        if isinstance(value, str):
            yield name, winreg.ExpandEnvironmentStrings(value) if kind == winreg.REG_EXPAND_SZ else value


def excel_program() -> str | None:
    key = r"Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe"
    return registry_value(rf"HKEY_LOCAL_MACHINE\{key}") or registry_value(rf"HKEY_CURRENT_USER\{key}")


def fits_code_page(text: str) -> bool:
    """Whether text survives the system's ANSI code page, in which the DLL of xlwings starts Python."""
    page = registry_value(r"HKEY_LOCAL_MACHINE\SYSTEM\CurrentControlSet\Control\Nls\CodePage", "ACP") or "1252"
    try:
        text.encode(f"cp{page}")
    except UnicodeEncodeError:
        return False
    return True


def short_path(path: str) -> str:
    """The 8.3 form of a path, or the path itself on a disk that keeps none."""
    buffer = ctypes.create_unicode_buffer(32_768)
    vars(ctypes)["windll"].kernel32.GetShortPathNameW(path, buffer, len(buffer))
    return buffer.value or path
