"""The tables that come with the package, and the spelling under which any table's name is known."""

import re
import unicodedata
from collections.abc import Callable, Mapping
from functools import cache, lru_cache, partial
from pathlib import Path

from pyactuarial.mortality import group1970
from pyactuarial.mortality.laws import standard_select, standard_ultimate
from pyactuarial.mortality.stored import read_stored
from pyactuarial.mortality.table import Table

#: Names that release 0.1.0 left free. A user may have saved a table under one, and that table goes first.
_YIELDING = frozenset({"destatis202224men", "destatis202224women", "tf0002", "th0002"})


@lru_cache(maxsize=256)
def name_key(name: str) -> str:
    """A name without case, spaces and punctuation: `SM 1929/32` is `sm192932`. A plus sign counts."""
    text = unicodedata.normalize("NFKC", name).casefold()
    if annuitants := re.fullmatch(r"\s*a\s*\(\s*([fm])\s*\)\s*", text):  # a(f) is not the French table AF
        return f"a{annuitants[1]}190020"
    return re.sub(r"[^\w+]|_", "", text)


@cache
def built_in_tables() -> Mapping[str, Callable[[], Table]]:
    """For each key, a function that gives the table and reads it at most once."""
    makers: dict[str, Callable[[], Table]] = {"sult": standard_ultimate, "sslt": standard_select}
    makers |= {name_key(name): partial(group1970.group_table_1970, name) for name in group1970.NAMES}
    makers |= {name_key(p.stem): partial(read_stored, p) for p in (Path(__file__).parent / "data").glob("*.csv")}
    return {key: cache(make) for key, make in sorted(makers.items())}


def is_reserved(key: str) -> bool:
    """Whether the key always means a built-in table, so that no saved table can have it."""
    return key in built_in_tables() and key not in _YIELDING
