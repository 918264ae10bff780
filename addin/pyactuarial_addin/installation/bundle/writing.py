"""Write a bundle: its Python, the add-in, the licences, and the files to double-click."""

import os
import subprocess
import sys
from collections.abc import Iterable
from importlib import resources
from pathlib import Path

from pyactuarial.reading.atomic import when_free
from pyactuarial_addin.excel.build import build_addin
from pyactuarial_addin.installation.bundle.contents import SITE, Part, parts
from pyactuarial_addin.installation.bundle.copying import copy_files, remove_folder

#: With this file Python takes no path from the registry, the environment or the user's own packages.
_SEARCH_PATH = f"python{sys.version_info.major}{sys.version_info.minor}._pth"
_TRIAL = """
import ctypes, ssl, pyarrow.parquet, python_calamine, win32com.server.policy, xlsxwriter
from pyactuarial_addin.buttons.findings import check_examples
finding = check_examples()
raise SystemExit(0 if finding.ok else finding.text)
"""


def write_bundle(folder: Path, extras: Iterable[str] = ()) -> list[Part]:
    """Write it whole or not at all, once its Python has calculated every function's example."""
    if sys.platform != "win32":
        raise OSError("A bundle is made on Windows, because it copies the Python that runs this command.")
    folder = folder.resolve()
    if folder.exists() and any(folder.iterdir()):
        raise OSError(f"{folder} is not empty. Choose a new folder.")
    found, draft = parts(extras), folder.with_name(f"{folder.name}.{os.urandom(2).hex()}")
    draft.mkdir(parents=True)
    try:
        _fill(draft, found)
        _try_out(draft / "python")
        if folder.exists():
            when_free(folder.rmdir, folder)
        when_free(lambda: draft.rename(folder), folder)
    finally:
        remove_folder(draft)
    return found


def _fill(folder: Path, found: list[Part]) -> None:
    files = {folder / "python" / place: file for part in found for place, file in part.files.items()}
    for part in found:
        for number, file in enumerate(part.licence_files, 1):
            files[folder / "licences" / part.name / f"{number}-{file.name.removesuffix('.txt')}.txt"] = file
    copy_files(files)
    build_addin(folder / "python")
    texts = {file.name: file.read_text("ascii") for file in resources.files(__package__).joinpath("files").iterdir()}
    texts[f"python/{_SEARCH_PATH}"] = f".\nDLLs\nLib\n{SITE}\nimport site\n"
    texts["licences/Contents.txt"] = "".join(f"{part.name:<24}{part.version:<20}{part.licence}\n" for part in found)
    for name, text in texts.items():
        (folder / name).write_text(text, "utf-8", newline="\r\n")


def _try_out(python: Path) -> None:
    command = [str(python / "python.exe"), "-B", "-X", "utf8", "-c", _TRIAL]
    variables = os.environ | {"PATH": os.path.join(os.environ["SYSTEMROOT"], "System32")}  # as on a bare computer
    run = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", env=variables)
    if run.returncode:
        reason = run.stderr.strip().rpartition("\n")[2]
        raise OSError(
            f"The bundle's Python does not work ({reason}). Try a short folder, and a Python from python.org."
        )
