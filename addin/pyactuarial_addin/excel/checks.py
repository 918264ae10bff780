"""Find what keeps the add-in from working, and say how to mend it. No check changes anything."""

import os
import subprocess
import sys
from collections.abc import Iterator
from pathlib import Path

from pyactuarial_addin.buttons.findings import Finding
from pyactuarial_addin.excel import install, windows
from pyactuarial_addin.excel.settings import Settings

_REINSTALL = "Close Excel and run 'pyactuarial install'."
_ASK_IT = "Ask whoever runs your computer to allow pyactuarial.xlam in the XLSTART folder."
_POLICIES = r"HKEY_CURRENT_USER\Software\Policies\Microsoft\Office\16.0"
_PREFERENCES = r"HKEY_CURRENT_USER\Software\Microsoft\Office\16.0"
_DEFENDER = r"HKEY_LOCAL_MACHINE\Software\Policies\Microsoft\Windows Defender\Windows Defender Exploit Guard\ASR\Rules"
_DEFENDER_RULES = {
    "d4f940ab-401b-4efc-aadc-ad5f3c50688a": "Microsoft Defender blocks Office from starting other programs",
    "92e97fa1-2edf-4476-bdd6-9dd0b4dddc7b": "Microsoft Defender blocks Win32 calls from macros",
}
_PROBE_SECONDS = 90
#: Imports what the server does, and has pywin32 read its cache of Excel's types. It leaves without xlwings'
#: exit hook, which ends every Excel that has no window.
_PROBE = """
import os, sys, traceback
try:
    import pythoncom, win32com.client.gencache as gencache
    print("cache", gencache.GetGeneratePath(), flush=True)
    gencache.GetClassForCLSID("{000208D5-0000-0000-C000-000000000046}")
    print("server", flush=True)
    import win32com.server.policy, xlwings._xlwindows, pyactuarial_addin.excel.service
except Exception:
    traceback.print_exc()
    sys.stderr.flush()
    os._exit(1)
os._exit(0)
"""


def findings() -> list[Finding]:
    """One finding for each subject, or one for each of its faults."""
    if not install.is_present():
        return [Finding("Excel", True, "Excel for Windows is not installed here, so there is nothing to check.")]
    here = Settings.of_this_python()
    checks = [
        ("Excel", _office_faults(), "Excel is a desktop installation."),
        ("Excel add-in", _addin_faults(), f"{windows.addin_path()} is up to date."),
        ("Python for Excel", _interpreter_faults(here), f"Excel starts {here.python}."),
        ("xlwings DLL", _library_faults(here), f"The DLLs in {here.libraries} match xlwings."),
        ("pywin32", _server_faults(), "pywin32 and its cache work, and the add-in's Python code loads."),
        ("Macros", _macro_faults(), "No setting that was checked blocks the add-in."),
        ("OneDrive", _onedrive_faults(here), "Neither Python nor the add-in lies in OneDrive."),
    ]
    found = []
    for subject, faults, fine in checks:
        found += [Finding(subject, False, fault) for fault in faults] or [Finding(subject, True, fine)]
    return found


def run_self_test(path: Path) -> str:
    """Recalculate a workbook in an Excel of its own and return its `verdict`. Raises OSError if Excel fails."""
    try:
        import pywintypes
        from win32com.client import DispatchEx  # not xlwings' App, which on quitting ends others' hidden Excels
    except ImportError as error:
        raise OSError(f"Excel cannot be started without pywin32 ({error}).") from None
    from pyactuarial_addin.excel.values import from_excel

    try:
        excel = DispatchEx("Excel.Application")
        try:
            excel.DisplayAlerts = False
            excel.Workbooks.Open(str(windows.addin_path()), 0, True)  # started this way, Excel skips XLSTART
            book = excel.Workbooks.Open(str(path.resolve()), 0, True)  # links not updated, read-only
            excel.CalculateFull()
            return str(from_excel(book.Names.Item("verdict").RefersToRange.Value2))
        finally:
            excel.Quit()
    except (pywintypes.com_error, AttributeError) as error:  # a busy Excel seems to lack its members
        raise OSError(f"Excel could not run {path.name}: {_reason(error)}.") from None


def _reason(error: Exception) -> str:
    """The words of a COM error, without its numbers. Excel's own say more than those of Windows."""
    details = getattr(error, "excepinfo", None)
    return str((details and details[2]) or getattr(error, "strerror", error)).strip(". \r\n")


def _office_faults() -> Iterator[str]:
    if "windowsapps" in (windows.excel_program() or "").lower():
        yield (
            "This Excel comes from the Microsoft Store, whose sandbox keeps it from Python. "
            "Remove it and install the desktop version from office.com."
        )


def _addin_faults() -> Iterator[str]:
    from pyactuarial_addin.excel.build import is_current

    path = windows.addin_path()
    if not path.is_file():
        yield f"{path} is missing. {_REINSTALL}"
    elif not is_current(path.read_bytes()):
        yield f"{path} was built for another version of pyactuarial or xlwings. {_REINSTALL}"


def _interpreter_faults(here: Settings) -> Iterator[str]:
    saved = Settings.read()
    if saved is None:
        yield f"{windows.settings_path()} is missing or damaged. {_REINSTALL}"
    elif not saved.python.is_file():
        yield f"Excel starts {saved.python}, which no longer exists. {_REINSTALL}"
    elif _folders(saved) != _folders(here):
        yield f"Excel is set up for {saved.python}, but this is {here.python}. {_REINSTALL}"
    if "windowsapps" in sys.base_prefix.lower():
        yield install.STORE_PYTHON


def _folders(settings: Settings) -> tuple[Path, Path]:
    """Resolved, because the server may run under the short form of its path."""
    return settings.python.parent.resolve(), settings.libraries.resolve()


def _library_faults(here: Settings) -> Iterator[str]:
    if here.missing_libraries():
        others = ", ".join(sorted(file.name for file in here.libraries.glob("xlwings*.dll")))
        yield (f"The DLLs found are {others}. " if others else "") + install.missing_libraries_text(here)


def _server_faults() -> Iterator[str]:
    command = [sys.executable, "-E", "-P", "-X", "utf8", "-c", _PROBE]
    try:
        run = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", timeout=_PROBE_SECONDS)
    except subprocess.TimeoutExpired:
        yield f"Python did not load the add-in's code in {_PROBE_SECONDS} seconds. Move it to a local disk."
        return
    if run.returncode == 0:
        return
    step, _, folder = run.stdout.strip().rpartition("\n")[2].partition(" ")
    reason = run.stderr.strip().rpartition("\n")[2]
    if step == "cache":
        yield f"The gen_py cache of pywin32 is broken ({reason}). Close Excel and delete the folder {folder}."
    elif step == "server":
        yield f"The add-in's Python code does not load ({reason}). Install pyactuarial again, without PYTHONPATH."
    else:
        yield f"pywin32 does not load ({reason}). Run 'pip install --force-reinstall pywin32'."


def _macro_faults() -> Iterator[str]:
    machine_policies = _POLICIES.replace("CURRENT_USER", "LOCAL_MACHINE")
    if any(windows.registry_value(rf"{root}\Common", "VBAOff") == 1 for root in (_POLICIES, machine_policies)):
        yield f"A policy turns VBA off. {_ASK_IT}"
    if _office_setting(r"Excel\Security", "DisableAllAddins") == 1:
        yield f"The Trust Center disables all add-ins. {_ASK_IT}"
    if _office_setting(r"Excel\Security", "RequireAddinSig") == 1:
        yield f"The Trust Center requires add-ins to be signed. {_ASK_IT}"
    untrusted = (
        _office_setting(r"Excel\Security\Trusted Locations", "AllLocationsDisabled") == 1
        or _office_setting(r"Common\Security\Trusted Locations", "Allow User Locations") == 0
    )
    if untrusted and _office_setting(r"Excel\Security", "VBAWarnings") in (3, 4):
        yield f"Unsigned macros are disabled, and trusted locations are turned off. {_ASK_IT}"
    for rule, effect in _DEFENDER_RULES.items():
        if str(windows.registry_value(_DEFENDER, rule)) == "1":
            yield f"{effect}. {_ASK_IT}"
    if os.path.exists(f"{windows.addin_path()}:Zone.Identifier"):
        yield f"{windows.addin_path()} is marked as coming from the web. Delete it and run 'pyactuarial install'."


def _office_setting(key: str, name: str) -> object:
    """A policy if there is one, and else the user's own choice."""
    policy = windows.registry_value(rf"{_POLICIES}\{key}", name)
    return windows.registry_value(rf"{_PREFERENCES}\{key}", name) if policy is None else policy


def _onedrive_faults(here: Settings) -> Iterator[str]:
    roots = {os.environ.get(name, "") for name in ("OneDrive", "OneDriveConsumer", "OneDriveCommercial")} - {""}
    for path in (here.python, windows.addin_path()):
        if any(path.is_relative_to(root) for root in roots):
            yield f"{path} lies in OneDrive, which may lock its files or keep them online. Move it out. {_REINSTALL}"
