"""Put the add-in where Excel loads it, for this user alone. No registry key or security setting changes."""

import contextlib
import sys
from collections.abc import Iterator
from importlib import metadata
from pathlib import Path

from pyactuarial_addin.excel import windows
from pyactuarial_addin.excel.settings import Settings

STORE_PYTHON = (
    "This Python comes from the Microsoft Store, and Windows hides the files that it writes from Excel. "
    "Install Python from python.org, and pyactuarial into that."
)


def is_present() -> bool:
    """Whether Excel for Windows is installed."""
    return bool(windows.excel_program() or windows.registry_value(r"HKEY_CLASSES_ROOT\Excel.Application\CLSID"))


def install() -> str:
    """Install the add-in, or bring it up to date, and point it at this Python. Raises OSError with a sentence."""
    settings, addin = Settings.of_this_python(), windows.addin_path()
    if settings.missing_libraries():
        raise OSError(missing_libraries_text(settings))
    if not windows.fits_code_page(str(settings.python)):
        raise OSError(
            f"Excel cannot start {settings.python}, whose path has letters outside this system's code page. "
            "Install pyactuarial in a folder with a plain name."
        )
    _write(addin, _newest_addin())
    if "LocalCache" in addin.resolve().parts:  # where Windows diverts what a Store app writes to AppData
        addin.unlink()
        raise OSError(STORE_PYTHON)
    _write(windows.settings_path(), settings.to_bytes())
    return f"The Excel add-in is installed as {addin}. Start Excel again to see the pyactuarial tab."


def uninstall() -> str:
    """Remove the two files that `install` wrote."""
    files = [path for path in (windows.addin_path(), windows.settings_path()) if path.exists()]
    for path in files:
        with _explaining_locks(path):
            path.unlink()
    with contextlib.suppress(OSError):  # the folder stays if it holds anything else
        windows.settings_path().parent.rmdir()
    return "The Excel add-in is removed." if files else "The Excel add-in was not installed."


def missing_libraries_text(settings: Settings) -> str:
    return (
        f"{settings.libraries} lacks {' and '.join(settings.missing_libraries())}. Run 'pip install --force-reinstall "
        f"--no-deps --only-binary :all: xlwings=={metadata.version('xlwings')}', then 'pyactuarial install'."
    )


def _newest_addin() -> bytes:
    """A copy in this Python's folder, or the installed one, may be signed. It is kept while it is up to date."""
    from pyactuarial_addin.excel import build

    places = (Path(sys.prefix, windows.addin_path().name), windows.addin_path())
    copies = (place.read_bytes() for place in places if place.is_file())
    return next(filter(build.is_current, copies), None) or build.addin_bytes()


def _write(path: Path, content: bytes) -> None:
    """No temporary file is used: Excel would try to open one left behind in XLSTART."""
    with _explaining_locks(path):
        if not path.is_file() or path.read_bytes() != content:
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)


@contextlib.contextmanager
def _explaining_locks(path: Path) -> Iterator[None]:
    try:
        yield
    except PermissionError:
        raise PermissionError(f"{path} is in use or read-only. Close every Excel window, then try again.") from None
