"""Find a table or an improvement scale by its name."""

import os
import re
from collections.abc import Iterator
from dataclasses import replace
from typing import TYPE_CHECKING, TypeAlias

from pyactuarial.errors import ActuarialError, OutOfRangeError, UnknownNameError, UnreadableError, unknown_name
from pyactuarial.mortality.built_in import built_in_tables, is_reserved, name_key
from pyactuarial.mortality.improvement import KINDS, Improvement
from pyactuarial.mortality.table import Table
from pyactuarial.parsing import parse_option
from pyactuarial.tables.saved import saved_keys, saved_table

if TYPE_CHECKING:
    import pandas as pd

MAX_FOUND = 300
_SOA_NAME = re.compile(r"\s*soa[\s:_#-]*(\d{1,9})\s*(?:/\s*(\d{1,4})\s*)?", re.IGNORECASE)
#: A name, its origin, and its table or the reason why there is none.
_Listed: TypeAlias = tuple[str, str, Table | str]


def load_table(table: Table | str | os.PathLike[str]) -> Table:
    """The built-in, saved or `SOA:1234` table of that name, forgiving case, spaces and punctuation.

    A table passes through, and a `Path` is read as a file. Text is never taken for a path.
    """
    if isinstance(table, Table):
        return table
    if isinstance(table, os.PathLike):
        return _table_file(table)
    if not isinstance(table, str):
        raise UnreadableError(f"table must be a Table or a table's name, not {type(table).__name__}.")
    key = name_key(table[:300])
    if built_in := built_in_tables().get(key):
        return built_in() if is_reserved(key) else saved_table(key) or built_in()
    if soa := _SOA_NAME.fullmatch(table[:300]):
        from pyactuarial.reading.tables.soa import soa_table

        return soa_table(int(soa[1]), soa[2])
    if saved := saved_table(key):
        return saved
    names = [name for name, _, _ in _every_table()]
    raise unknown_name("table", table, names, "PA_TABLES() and pyactuarial table --list show the names.")


def load_scale(scale: Improvement | str | os.PathLike[str], kind: str | None = None) -> Improvement:
    """The improvement scale named `Nolfi` or `SOA:3610`. A scale passes through, and a `Path` is read as a file.

    `kind` is `rate`, `trend` or `half_life`. It overrides what the scale's title says.
    """
    if isinstance(scale, Improvement):
        return scale
    from pyactuarial.reading.tables.scales import read_scale
    from pyactuarial.reading.tables.soa import soa_scale

    if isinstance(scale, os.PathLike):
        return read_scale(scale, kind=kind)
    if (soa := _SOA_NAME.fullmatch(str(scale)[:300])) and not soa[2]:
        return soa_scale(int(soa[1]), kind and parse_option(kind, "kind", KINDS))
    if name_key(str(scale)[:300]) != "nolfi":
        raise unknown_name("scale", scale, ["Nolfi"], "Give Nolfi, an id such as SOA:3610, a number or a range.")
    return replace(Improvement.nolfi(), source="Nolfi's half-lives")


def list_tables(search: str = "") -> "pd.DataFrame":
    """The built-in tables, then the saved ones: name, first_age, last_age, end, origin and source.

    With `search`, those that have all its words, and the Society of Actuaries' that do. `end` is `closed` or
    `open-ended`; it is `damaged` for a saved file and `refused` for one of the Society's if `source` gives a reason.
    """
    import pandas as pd

    rows = [
        (name, table.first_age, table.last_age, "closed" if table.is_closed else "open-ended", origin, table.source)
        if isinstance(table, Table)
        else (name, None, None, "damaged" if origin == "library" else "refused", origin, table)
        for name, origin, table in (_found(search) if search.strip() else _every_table())
    ]
    frame = pd.DataFrame(rows, columns=["name", "first_age", "last_age", "end", "origin", "source"])
    return frame.astype({"first_age": "Int64", "last_age": "Int64"})


def _table_file(path: os.PathLike[str]) -> Table:
    from pyactuarial.reading.choices import AmbiguousError
    from pyactuarial.reading.tables import read_table

    try:
        return read_table(path)
    except AmbiguousError as question:
        mend = f"Run pyactuarial table FILE --{question.option} CHOICE --save NAME, and give that name here."
        raise UnreadableError(f"{question} {mend}") from None


def _every_table() -> Iterator[_Listed]:
    saved = saved_keys()
    for key, make in built_in_tables().items():
        if key not in saved:
            yield make().name, "built-in", make()
    for key in saved:
        try:
            if table := saved_table(key):
                yield table.name, "library", table
        except UnreadableError as error:
            yield key, "library", str(error)


def _found(search: str) -> list[_Listed]:
    from pyactuarial.reading.tables import soa

    titles = soa.search_soa(search)
    if len(titles) > MAX_FOUND:
        raise OutOfRangeError(f"{len(titles):,} tables have these words, and the limit is {MAX_FOUND}. Add a word.")
    found = [
        (name, origin, table)
        for name, origin, table in _every_table()
        if soa.has_words(soa.search_words(f"{name} {getattr(table, 'source', '')}"), search)
    ]
    for identity, title in titles.items():
        try:
            found.append((f"SOA:{identity}", "SOA", soa.soa_table(identity)))
        except ActuarialError as error:
            found.append((f"SOA:{identity}", "SOA", f"{title}. {error}"))
    if not found:
        mend = "Try fewer words." if soa.soa_files() else soa.NOT_INSTALLED
        raise UnknownNameError(f"No table has all the words '{search[:60]}'. {mend}")
    return found
