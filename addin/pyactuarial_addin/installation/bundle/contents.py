"""The parts of a bundle, as they are found in the running Python. Nothing is downloaded."""

import json
import os
import re
import sys
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from importlib import metadata
from pathlib import Path, PurePath

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import pyactuarial
import pyactuarial_addin
from pyactuarial_addin.documents.templates import templates
from pyactuarial_addin.excel.settings import Settings, library_names

SITE = PurePath("Lib", "site-packages")
_UNUSED_IN_PYTHON = {"site-packages", "test", "idlelib", "tkinter", "turtledemo", "ensurepip", "venv", "__pycache__"}
#: What builds or tests a package, and the part of xlwings that is not under the BSD licence. numpy imports its tests.
_UNUSED_IN_PACKAGES = re.compile(
    r"^\.\.|^xlwings/(pro/|xlwingslib)|^pythonwin/|^(?!numpy/).*/tests/|/include/|__pycache__|direct_url\.json$"
    r"|\.(lib|pdb|chm|pyi|pxd|pyx|whl)$"
)
_LICENCE = re.compile(r"(?i)(licen[cs]e|copying|notice)(?!.*\.py\w?$)")


@dataclass(frozen=True)
class Part:
    """`files` maps a place in the bundle's Python to the file that goes there. `licence` is a name, such as MIT."""

    name: str
    version: str
    licence: str
    files: dict[PurePath, Path]
    licence_files: list[Path]


def parts(extras: Iterable[str] = ()) -> list[Part]:
    return [_interpreter(), *_conda_libraries(), *map(_package, _distributions(extras))]


def _interpreter() -> Part:
    base = Path(sys.base_prefix)
    found = [*base.glob("python*.exe"), *base.glob("*.dll"), *_files_under(base / "DLLs"), *_files_under(base / "Lib")]
    files: dict[PurePath, Path] = {file.relative_to(base): file for file in found}
    if PurePath("python.exe") not in files or PurePath("Lib", "os.py") not in files:
        raise OSError(f"{base} is not a whole Python. Make the bundle with one from python.org.")
    return Part("Python", sys.version.split()[0], "PSF-2.0", files, sorted(base.glob("LICENSE*.txt")))


def _files_under(folder: Path) -> Iterator[Path]:
    for parent, folders, names in os.walk(folder):
        folders[:] = set(folders) - _UNUSED_IN_PYTHON
        yield from (Path(parent, name) for name in names if not name.endswith(".pdb"))


def _conda_libraries() -> Iterator[Part]:
    """A Python from conda has libraries such as OpenSSL in packages of their own. They go beside python.exe."""
    base = Path(sys.base_prefix)
    records = {one["name"]: one for one in (json.loads(file.read_bytes()) for file in base.glob("conda-meta/*.json"))}
    needed = ["python"] if "python" in records else []
    for name in needed:
        record = records[name]
        needed += sorted({one.split()[0] for one in record["depends"]} & set(records) - {"tk", "pip", *needed})
        libraries = [base / file for file in record["files"] if re.fullmatch(r"Library/bin/[^/]+\.dll", file)]
        if libraries:
            licences = Path(record.get("extracted_package_dir", base), "info", "licenses")
            files = {PurePath(file.name): file for file in libraries}
            yield Part(name, record["version"], record.get("license", ""), files, sorted(_files_under(licences)))


def _distributions(extras: Iterable[str]) -> list[metadata.Distribution]:
    """pyactuarial and all that it needs on this system."""
    found: dict[str, metadata.Distribution] = {}
    wanted = [("pyactuarial", extra) for extra in ("", *extras)]
    for name, extra in wanted:
        try:
            found[name] = metadata.distribution(name)
        except metadata.PackageNotFoundError:
            raise OSError(f"The bundle needs {name}, which this Python lacks. Run 'pip install {name}'.") from None
        for needed in map(Requirement, found[name].requires or ()):
            if not needed.marker or needed.marker.evaluate({"extra": extra}):
                wanted += {(canonicalize_name(needed.name), one) for one in ("", *needed.extras)} - set(wanted)
    return [found[name] for name in sorted(found)]


def _package(distribution: metadata.Distribution) -> Part:
    name, recorded = distribution.name, distribution.files
    if not recorded or (distribution.read_text("INSTALLER") or "").strip() == "conda":
        raise OSError(f"{name} was not installed by pip. Make the bundle from a new virtual environment.")
    listed = (file for file in recorded if not _UNUSED_IN_PACKAGES.search(file.as_posix()))
    files = {SITE / file: Path(file.locate()) for file in listed}
    if name == "pyactuarial":
        files = {place: file for place, file in files.items() if ".dist-info" in str(place)} | _own_files()
    if name == "xlwings":
        files |= {PurePath(library): Settings.of_this_python().libraries / library for library in library_names()}
    licences = [file for place, file in files.items() if _LICENCE.search(str(place))]
    return Part(name, distribution.version, _licence_name(distribution), files, licences)


def _own_files() -> dict[PurePath, Path]:
    """Taken from where they run, since an editable installation lists none of them."""
    folders = [Path(package.__path__[0]) for package in (pyactuarial, pyactuarial_addin)]
    files = {SITE / file.relative_to(folder.parent): file for folder in folders for file in _files_under(folder)}
    return files | {SITE / "pyactuarial_addin" / "templates" / file.name: file for file in templates().values()}


def _licence_name(distribution: metadata.Distribution) -> str:
    fields = distribution.metadata.get_all
    classified = [one.rpartition(" :: ")[2] for one in fields("Classifier") or () if one.startswith("License ::")]
    return ", ".join(fields("License-Expression") or classified or fields("License") or ()).strip().partition("\n")[0]
