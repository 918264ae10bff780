"""Where the user's workbooks go, and names that overwrite none of them."""

import itertools
import os
from pathlib import Path

import platformdirs


def documents() -> Path:
    """`pyactuarial` in the user's documents, or `workbooks` in PYACTUARIAL_HOME if that is set."""
    home = os.environ.get("PYACTUARIAL_HOME")
    return Path(home, "workbooks") if home else platformdirs.user_documents_path() / "pyactuarial"


def unused(path: Path) -> Path:
    """`path`, or the first of `name (2)`, `name (3)`, ... that does not exist. Its folder is made if need be."""
    path.parent.mkdir(parents=True, exist_ok=True)
    numbered = (path.with_stem(f"{path.stem} ({number})") for number in itertools.count(2))
    return next(candidate for candidate in itertools.chain([path], numbered) if not os.path.lexists(candidate))
