"""A user's mapping of headers and codes, kept in a TOML file, a CSV file or a sheet, to be used again."""

import csv
import datetime as dt
import json
import os
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from itertools import starmap
from pathlib import Path
from typing import Any, TypeAlias

from pyactuarial.dates import EPOCH_1900
from pyactuarial.errors import UnreadableError, unknown_name
from pyactuarial.reading.atomic import replacing
from pyactuarial.reading.extracts.columns import COLUMNS
from pyactuarial.reading.extracts.hints import CODED, Hints, code_key, coded_as, column_name
from pyactuarial.reading.extracts.statuses import STATE_NAMES, State, state_of
from pyactuarial.reading.files import read_sheet, read_toml
from pyactuarial.reading.headers import cell_text, header_key
from pyactuarial.reading.records import MAX_TITLE_ROWS

#: A file's path, what a TOML file holds, or the rows of a sheet.
MappingLike: TypeAlias = str | os.PathLike[str] | Mapping[str, Any] | Sequence[Sequence[Any]]
HEADER = ("column", "in the file", "means")
_SETTINGS = ("decimal", "date_order")
_Entry: TypeAlias = tuple[str, str, str]


def as_hints(
    mapping: MappingLike | None = None,
    columns: Mapping[str, str | None] | None = None,
    decimal: str | None = None,
    date_order: str | None = None,
    epoch: dt.date = EPOCH_1900,
) -> Hints:
    """The options, and for all that they leave open the `mapping`."""
    saved = Hints() if mapping is None else _collected(_entries(mapping))
    given = {column_name(name) if header else name: header for name, header in (columns or {}).items()}
    return replace(
        saved,
        columns={**(saved.columns or {}), **given},
        decimal=decimal or saved.decimal,
        date_order=date_order or saved.date_order,
        epoch=epoch,
    )


def save_mapping(
    mapping: MappingLike | Hints, path: str | os.PathLike[str], to_fill: Iterable[tuple[str, str]] = ()
) -> None:
    """Write a mapping as a `.toml` or `.csv` file. Each code `to_fill`, as `("status", "9")`, gets a `?`."""
    check_mapping_file(path)
    hints = mapping if isinstance(mapping, Hints) else as_hints(mapping)
    codes = {kind: dict(hints.codes.get(kind, {})) for kind in CODED}
    for kind, code in sorted(to_fill):
        codes[kind].setdefault(code_key(code), "?")
    sections = {
        **{name: getattr(hints, name) for name in _SETTINGS},
        "ignore": [*hints.ignored, *(name for name in hints.left_out if name not in COLUMNS)],
        "columns": {**hints.mapped, **{name: "" for name in hints.left_out if name in COLUMNS}},
        **codes,
    }
    filled = {name: section for name, section in sections.items() if section}
    with replacing(path) as unfinished:
        if Path(path).suffix.lower() == ".toml":
            unfinished.write_text("".join(starmap(_as_toml, filled.items())), encoding="utf-8")
        else:
            with unfinished.open("w", encoding="utf-8-sig", newline="") as file:
                csv.writer(file).writerows([HEADER, *_of_sections(filled)])


def check_mapping_file(path: str | os.PathLike[str]) -> None:
    if Path(path).suffix.lower() not in (".toml", ".csv"):
        raise UnreadableError(f"The mapping '{Path(path).name}' must end in .toml or .csv.")


def _as_toml(name: str, section: Any) -> str:
    """JSON's strings and lists are TOML's too."""
    text = partial(json.dumps, ensure_ascii=False)
    if not isinstance(section, dict):
        return f"{name} = {text(section)}\n"
    return f"\n[{name}]\n" + "".join(f"{text(key)} = {text(value)}\n" for key, value in section.items())


def _entries(mapping: MappingLike) -> Iterator[_Entry]:
    if isinstance(mapping, str | os.PathLike):
        if Path(mapping).suffix.lower() == ".toml":
            return _of_sections(read_toml(mapping))
        return _of_rows(read_sheet(mapping, wanted=lambda sheet: _first_row(sheet.rows) > 0).rows)
    if isinstance(mapping, Mapping):
        return _of_sections(mapping)
    if isinstance(mapping, list | tuple) and all(isinstance(row, list | tuple) for row in mapping):
        return _of_rows(mapping)
    raise UnreadableError("mapping must be a file's path, a dict, or rows of cells.")


def _of_sections(sections: Mapping[str, Any]) -> Iterator[_Entry]:
    for key, value in sections.items():
        if key in _SETTINGS:
            yield key, cell_text(value), ""
        elif key == "ignore":
            yield from ((key, cell_text(one), "") for one in (value if isinstance(value, list | tuple) else [value]))
        elif key != "columns" and coded_as(column_name(key)) not in CODED:
            raise unknown_name("part of the mapping", key, ("columns", *CODED, "ignore", *_SETTINGS))
        elif not isinstance(value, Mapping) or any(isinstance(one, Mapping | list) for one in value.values()):
            raise UnreadableError(f'{key} in the mapping needs pairs, as in "9" = "lapse". Put each side in quotes.')
        elif key == "columns":
            yield from ((name, cell_text(header), "") for name, header in value.items())
        else:
            yield from ((key, cell_text(code), cell_text(means) or "?") for code, means in value.items())


def _first_row(rows: Sequence[Sequence[Any]]) -> int:
    """The row after the `HEADER`, which may be left out."""
    wanted = list(map(header_key, HEADER[:2]))
    return next((n for n, row in enumerate(rows[:MAX_TITLE_ROWS], 1) if list(map(header_key, row[:2])) == wanted), 0)


def _of_rows(rows: Sequence[Sequence[Any]]) -> Iterator[_Entry]:
    for row in rows[_first_row(rows) :]:
        name, theirs, means = (*map(cell_text, row), "", "", "")[:3]
        if name:
            yield name, theirs, means
        elif theirs or means:
            raise UnreadableError(f"The mapping's row with '{(theirs or means)[:40]}' has no column in its first cell.")


def _collected(entries: Iterator[_Entry]) -> Hints:
    """A code that means `?` is still to be filled in."""
    columns: dict[str, str] = {}
    settings: dict[str, str] = {}
    codes: dict[str, dict[str, str]] = {}
    ignored = []
    for name, theirs, means in entries:
        if name.casefold() == "ignore":
            ignored.append(theirs)
        elif name in _SETTINGS:
            _put(settings, name, theirs)
        elif not means:
            _put(columns, column_name(name) if theirs else name, theirs)
        elif (kind := coded_as(column_name(name))) not in CODED or column_name(name) not in COLUMNS:
            raise unknown_name("column with codes", name, CODED)
        elif means != "?":
            if kind == "status" and state_of(means) == State.UNKNOWN:
                raise UnreadableError(f"The status '{theirs[:40]}' is mapped to '{means[:40]}'. Use: {STATE_NAMES}.")
            other = kind == "status" and state_of(means) == State.OTHER
            _put(codes.setdefault(kind, {}), code_key(theirs), "other exit" if other else means)
    decimal, date_order = (settings.get(name) or None for name in _SETTINGS)
    return Hints(columns, decimal, date_order, codes=codes, ignored=tuple(ignored))


def _put(found: dict[str, str], key: str, value: str) -> None:
    if found.setdefault(key, value) != value:
        raise UnreadableError(f"The mapping gives '{key[:40]}' twice: as '{found[key][:40]}' and as '{value[:40]}'.")
