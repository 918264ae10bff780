"""Copy the thousands of files of a bundle."""

import shutil
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from pyactuarial.reading.atomic import extended

#: Most of the time goes into waiting for the file system and the virus scanner.
_AT_ONCE = 4


def copy_files(sources: Mapping[Path, Path]) -> None:
    """Copy to each place its source, however long the paths."""
    for folder in sorted({place.parent for place in sources}):
        extended(folder).mkdir(parents=True, exist_ok=True)
    with ThreadPoolExecutor(_AT_ONCE) as pool:
        list(pool.map(_copy, sources.values(), sources))


def remove_folder(folder: Path) -> None:
    shutil.rmtree(extended(folder), ignore_errors=True)


def _copy(source: Path, place: Path) -> None:
    """The content alone, without the mark of a file from the web."""
    extended(place).write_bytes(extended(source).read_bytes())
