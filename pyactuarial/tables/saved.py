"""Where the user's own tables are kept: a folder with one plain file for each."""

import os
from functools import cache, lru_cache
from pathlib import Path

from pyactuarial.mortality.built_in import is_reserved, name_key
from pyactuarial.mortality.stored import read_stored
from pyactuarial.mortality.table import Table

_PREFIX = "table-"  # Windows reserves file names such as con.csv


def library_folder() -> Path:
    """`tables` under PYACTUARIAL_HOME if that is set, else under the user's data folder."""
    return _folder(os.environ.get("PYACTUARIAL_HOME", ""))


def saved_file(key: str) -> Path:
    return _path(library_folder(), key)


def saved_table(key: str) -> Table | None:
    """The saved table with that `name_key`, read again whenever its file has changed."""
    path = saved_file(key)
    try:
        status = path.stat()
    except (OSError, ValueError):
        return None
    return _read(path, (status.st_ino, status.st_mtime_ns, status.st_ctime_ns, status.st_size))


def saved_keys() -> list[str]:
    keys = (path.stem.removeprefix(_PREFIX) for path in library_folder().glob(f"{_PREFIX}*.csv"))
    return sorted(key for key in keys if key == name_key(key) and not is_reserved(key))


@cache
def _folder(home: str) -> Path:
    if not home:
        import platformdirs

        home = platformdirs.user_data_dir("pyactuarial", appauthor=False)
    return Path(home).expanduser() / "tables"


@lru_cache(maxsize=256)
def _path(folder: Path, key: str) -> Path:
    return folder / f"{_PREFIX}{key}.csv"


@lru_cache(maxsize=64)
def _read(path: Path, version: tuple[int, ...]) -> Table:
    return read_stored(path)
