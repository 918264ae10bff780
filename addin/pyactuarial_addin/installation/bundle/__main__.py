"""What a bundle's Install.cmd runs: copy the bundle into the user's programs, and install from there."""

import os
import subprocess
import sys
from pathlib import Path

from pyactuarial.reading.atomic import check_replaceable, extended, when_free
from pyactuarial_addin.excel import windows
from pyactuarial_addin.installation.bundle.copying import copy_files, remove_folder


def copy_bundle(source: Path, target: Path) -> None:
    """An older copy goes only once the new one is whole, and stays if it is in use."""
    new, old = target.with_suffix(".new"), target.with_suffix(".old")
    for leftover in (new, old):
        remove_folder(leftover)
    try:
        files = [Path(folder, name) for folder, _, names in os.walk(extended(source)) for name in names]
        copy_files({new / file.relative_to(extended(source)): file for file in files})
        if target.exists():
            when_free(lambda: target.rename(old), target)
        when_free(lambda: new.rename(target), target)
    finally:
        if old.exists() and not target.exists():
            old.rename(target)
        for leftover in (new, old):
            remove_folder(leftover)


def main() -> int:
    source, target = Path(sys.prefix).parent, Path(os.environ["LOCALAPPDATA"], "Programs", "pyactuarial")
    try:
        check_replaceable(windows.addin_path())
        if not target.exists() or not target.samefile(source):
            print("Copying pyactuarial to your programs. This takes a minute or two.", flush=True)
            copy_bundle(source, target)
    except PermissionError:
        print("pyactuarial is in use, so nothing was changed. Close Excel and LibreOffice, then try again.")
        return 2
    except OSError as error:
        print(f"pyactuarial could not be copied, so nothing was changed: {str(error)[:300]}")
        return 2
    return subprocess.call([target / "python" / "python.exe", "-m", "pyactuarial_addin", "quickstart", "--no-open"])


if __name__ == "__main__":
    try:
        raise SystemExit(main())
    except KeyboardInterrupt:
        raise SystemExit("Interrupted. Double-click Install to start again.") from None
