"""Save a table in the user's library, or remove one."""

import itertools
import re
from dataclasses import replace
from pathlib import Path

from pyactuarial.errors import CHECK, UnknownNameError, UnreadableError
from pyactuarial.mortality.built_in import built_in_tables, is_reserved, name_key
from pyactuarial.mortality.stored import to_stored
from pyactuarial.mortality.table import Table
from pyactuarial.reading.atomic import replacing, when_free
from pyactuarial.tables.catalog import load_table
from pyactuarial.tables.saved import library_folder as library_folder
from pyactuarial.tables.saved import saved_file, saved_keys, saved_table

MAX_NAME = 60


def save_table(table: Table | str, name: str) -> Path:
    """Keep `table` in the library as `name`, replacing a table of that name. Returns its file."""
    name = " ".join(name.split())
    _check_name(name)
    table = load_table(table)
    table = replace(table, name=name, source=table.source.partition(CHECK)[0])  # whoever saves it has decided
    path = saved_file(name_key(name))
    path.parent.mkdir(parents=True, exist_ok=True)
    with replacing(path) as temporary:
        temporary.write_text(to_stored(table), encoding="utf-8", newline="\n")
    return path


def save_beside_others(table: Table, name: str) -> str:
    """Keep `table` under `name`, or a name like it that no other table has. Returns that name."""
    stem = " ".join("".join(letter if letter.isprintable() else " " for letter in name[:40]).split())
    if not re.search(r"[^\W\d_]", stem) or re.fullmatch(r"soa\d*", name_key(stem)) or ":" in stem:
        stem = f"Table {stem.replace(':', ' ')}".strip()
    for number in itertools.count(1):
        free = stem if number == 1 else f"{stem} {number}"
        key = name_key(free)
        if key in built_in_tables():
            continue
        if key not in saved_keys():
            save_table(table, free)
            break
        if saved_file(key).read_bytes() == to_stored(replace(table, name=free)).encode():
            break
    return free


def remove_table(name: str) -> None:
    """Delete a table from the library."""
    key = name_key(name)
    if key not in saved_keys():
        if key in built_in_tables():
            raise UnreadableError(f"'{name}' is a built-in table and cannot be removed.")
        raise UnknownNameError(f"The library has no table '{name[:MAX_NAME]}'. See pyactuarial table --list.")
    when_free(saved_file(key).unlink, saved_file(key))


def _check_name(name: str) -> None:
    key = name_key(name)
    if len(name) > MAX_NAME or len(key.encode()) > 200 or not name.isprintable() or not re.search(r"[^\W\d]", key):
        raise UnreadableError(f"A table's name needs a letter, and has at most {MAX_NAME} printable characters.")
    if is_reserved(key):
        raise UnreadableError(
            f"'{name}' names the built-in table {built_in_tables()[key]().name}. Choose another name."
        )
    if re.fullmatch(r"soa\d+", key) or name.casefold().startswith("soa:"):
        raise UnreadableError(f"'{name}' names a table of the Society of Actuaries. Choose another name.")
    try:
        old = saved_table(key)
    except UnreadableError:
        return  # saving again is the mend for a damaged file
    if old and re.findall(r"\d+", old.name) != re.findall(r"\d+", name):
        raise UnreadableError(
            f"'{name}' and the saved table '{old.name}' differ only in spaces or punctuation, which formulas ignore. "
            f"Choose another name, or save as '{old.name}' to replace it."
        )
