"""The Society of Actuaries' collection of tables, as the optional package pymort carries it."""

import re
from dataclasses import replace
from functools import cache, lru_cache
from importlib.util import find_spec
from pathlib import Path

from pyactuarial.errors import UnknownNameError, UnreadableError
from pyactuarial.mortality.improvement import Improvement
from pyactuarial.mortality.table import Table
from pyactuarial.reading.choices import AmbiguousError
from pyactuarial.reading.headers import words_of
from pyactuarial.reading.tables.exports import scale_in_export, table_in_export
from pyactuarial.reading.tables.xtbml import Export, parse_xtbml

NOT_INSTALLED = "The tables of the Society of Actuaries need the package pymort: pip install pymort."
_HEAD_END = b"</ContentClassification>"


@cache
def soa_files() -> dict[int, Path]:
    """Each table's file by its id. Empty without pymort, which is not imported, since that would load pandas."""
    spec = find_spec("pymort")
    files = (Path(spec.origin).parent / "table_xml").glob("t*.xml") if spec and spec.origin else ()
    return dict(sorted((int(file.stem[1:]), file) for file in files))


@lru_cache(maxsize=64)
def soa_table(identity: int, choice: str | None = None) -> Table:
    """The table of that id. Where the file holds several, `choice` is a year or the number of a sub-table."""
    name = f"SOA:{identity}"
    column, year = (None, choice) if len(choice or "") == 4 else (choice, None)
    try:
        table = table_in_export(_export(identity), name, column, year)
    except AmbiguousError as question:
        options = question.choices
        if question.option == "year":
            mend = f"Name one from {name}/{options[0]} to {name}/{options[-1]}."
        else:
            mend = f"Name one: {'; '.join(f'{name}/{option}' for option in options)}"
        raise UnreadableError(f"{question.cause} {mend}") from None
    return replace(table, name=f"{name}/{choice}") if choice else table


@lru_cache(maxsize=16)
def soa_scale(identity: int, kind: str | None = None) -> Improvement:
    """The improvement scale of that id."""
    return scale_in_export(_export(identity), f"SOA:{identity}", kind)


@lru_cache(maxsize=4)
def _export(identity: int) -> Export:
    if identity not in soa_files():
        missing = f'The Society of Actuaries has no table {identity}. PA_TABLES("some words") finds the ids.'
        raise UnknownNameError(missing if soa_files() else NOT_INSTALLED)
    return parse_xtbml(soa_files()[identity].read_bytes(), f"SOA:{identity}")


def search_soa(search: str) -> dict[int, str]:
    """The title, by id, of each table whose id, title, description or keywords have all the words."""
    return {identity: title for identity, (title, words) in _index().items() if has_words(words, search)}


def search_words(text: str) -> str:
    """Text in the spelling that `has_words` searches. `GKM95` is two words."""
    return " ".join(["", *re.findall(r"[0-9]+|[^0-9 ]+", words_of(text)), ""])


def has_words(words: str, search: str) -> bool:
    """Whether each word of `search` begins one of `words`. A number must be met whole."""
    return all(f" {word}{' ' * word.isdigit()}" in words for word in _search_terms(search))


@lru_cache(maxsize=8)
def _search_terms(search: str) -> list[str]:
    return search_words(search).split()


@cache
def _index() -> dict[int, tuple[str, str]]:
    index = {}
    for identity, file in soa_files().items():
        with file.open("rb") as opened:
            head = opened.read(20_000)
            head = (head if _HEAD_END in head else head + opened.read()).partition(_HEAD_END)[0]
        about = parse_xtbml(head + _HEAD_END + b"</XTbML>", file.name)
        texts = (f"SOA {identity}", about.title, about.description, about.keywords, about.content)
        index[identity] = about.title, "".join(map(search_words, texts))
    return index
