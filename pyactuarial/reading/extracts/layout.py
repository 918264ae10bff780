"""How an extract of policies is laid out, and the batches in which its rows are read."""

from collections.abc import Callable, Collection, Mapping, Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from typing import Any

import numpy as np
import pandas as pd

from pyactuarial.reading.amounts import amount_mark, currency_of, without_currency
from pyactuarial.reading.date_columns import find_date_order
from pyactuarial.reading.decimals import decimal_marks
from pyactuarial.reading.delimited import TOO_MANY_CELLS
from pyactuarial.reading.extracts.columns import COLUMNS, HEADERS
from pyactuarial.reading.extracts.contents import needs_watching, sample_of, thinned
from pyactuarial.reading.extracts.doubts import Doubts
from pyactuarial.reading.extracts.hints import Hints, code_key
from pyactuarial.reading.extracts.matching import Found, find_columns, refuse_doubtful
from pyactuarial.reading.extracts.titles import title_notes
from pyactuarial.reading.headers import cell_text, column_letter, header_width
from pyactuarial.reading.records import header_row, sex_question

#: The name in a batch of the first column, where it is not read but may say `Total`.
LABEL = "label"
#: The columns whose cells must agree throughout a file.
_AGREEING = ("sex", "currency")


@dataclass(frozen=True)
class Purpose:
    """What an extract is read for. `choose` refuses one that lacks a column, and names the columns to read.

    A doubt about the header of one of the `vital` columns stops the run. About another it is a warning.
    Among the sheets of a workbook, that of the policies has the column `key`.
    """

    choose: Callable[[Found], Collection[str]]
    vital: Collection[str]
    key: str


@dataclass(frozen=True)
class Layout:
    """All that is settled once, so that every batch of a file is read alike.

    `places` has the columns that are read, and `watched` the others that may hold something to warn of, by their
    letter. `vague` is as in `Found`. `signs` are the currencies written in cells of money, and `first_seen` has a
    sample of those that are `_AGREEING`.
    """

    headers: tuple[str, ...]
    places: Mapping[str, int]
    watched: Mapping[str, int]
    vague: frozenset[str]
    decimals: Mapping[str, str | None]
    signs: Mapping[str, str | None]
    date_order: str | None
    hints: Hints
    first_seen: Mapping[str, Sequence[Any]]
    notes: tuple[str, ...]

    def header(self, name: str) -> str:
        return self.headers[self.carried[name]]

    @property
    def carried(self) -> dict[str, int]:
        """The columns of a batch."""
        return {**self.places, **self.watched}

    @property
    def unused(self) -> list[str]:
        return [header for place, header in enumerate(self.headers) if header and place not in self.places.values()]

    @property
    def facts(self) -> dict[str, str]:
        read = [name if self.header(name) == name else f"{name} = {self.header(name)}" for name in self.places]
        return {"Columns read": ", ".join(read), "Columns not read": ", ".join(self.unused)[:1000] or "none"}

    def warnings(self, doubts: Doubts) -> tuple[str, ...]:
        """What the user must be told of the headers, and of the cells in which reading found `doubts`."""
        return (*self.notes, *doubts.sentences())


@dataclass(frozen=True)
class Batch:
    """Rows of cells, in the columns that the layout has `carried`. The index holds the row numbers.

    `problems` says, by position, what is wrong with a row as a whole. `blank` counts the empty rows left out.
    """

    cells: pd.DataFrame
    problems: Mapping[int, str] = field(default_factory=dict)
    blank: int = 0


def find_layout(
    header_cells: Sequence[Any],
    column_at: Callable[[int], pd.Series],
    purpose: Purpose,
    hints: Hints,
    separator: str | None = None,
    titles: Sequence[Sequence[Any]] = (),
) -> Layout:
    """The layout under these headers. `column_at` gives the cells of a column, or the first of them."""
    headers, column_at = tuple(map(cell_text, header_cells)), cache(column_at)
    sample_at = cache(lambda place: sample_of(column_at(place)))
    found = find_columns(headers, sample_at, hints)
    refuse_doubtful(headers, found, purpose.vital)
    chosen = purpose.choose(found)
    places = {name: place for name, place in found.places.items() if name in chosen and name not in found.rivals}
    watched = {
        column_letter(place): place
        for place in _unsettled(headers, found, chosen, places)
        if (headers[place] or sample_at(place)) and needs_watching(headers[place], sample_at(place))
    }
    notes = _header_notes(headers, found, chosen) + title_notes(titles, places, hints)
    if "sum_insured" in places and 0 not in places.values() and column_at(0).dtype.kind == "O":
        watched[LABEL] = 0
    seen = {name: sample_of(thinned(column_at(found.places[name]))) for name in _AGREEING if name in found.places}
    unmapped = [cell for cell in seen.get("sex", ()) if code_key(cell) not in hints.codes.get("sex", {})]
    if "sex" not in places and (question := sex_question(unmapped)):
        notes.append(f"{question} All are valued on one table here.")
    decimals, signs = _marks({name: column_at(place) for name, place in places.items()}, hints.decimal, separator)
    order = hints.date_order or find_date_order(*(column_at(places[n]) for n in places if COLUMNS[n].kind == "date"))
    hints = replace(hints, codes={**hints.codes, "status": {**found.flags, **hints.codes.get("status", {})}})
    return Layout(headers, places, watched, frozenset(found.vague), decimals, signs, order, hints, seen, tuple(notes))


def from_frame(frame: pd.DataFrame, purpose: Purpose, hints: Hints) -> tuple[Layout, Batch]:
    """A DataFrame as one batch. Its header counts as row 1."""
    layout = find_layout(list(frame.columns), lambda place: frame.iloc[:, place], purpose, hints)
    cells = pd.DataFrame({name: frame.iloc[:, place].array for name, place in layout.carried.items()}, copy=False)
    cells.index = pd.RangeIndex(2, len(frame) + 2)
    return layout, Batch(cells)


def from_rows(
    rows: Sequence[Sequence[Any]], purpose: Purpose, hints: Hints, separator: str | None = None, sheet: str = ""
) -> tuple[Layout, Batch]:
    """Rows of cells as one batch. Titles may stand above the header, and a blank cell is None."""
    top, width = header_row(rows, HEADERS, hints.mapped), max(map(len, rows), default=0)
    headers, *below = (row if len(row) == width else [*row, *[None] * (width - len(row))] for row in rows[top:] or [[]])
    body = np.array(below, dtype=object).reshape(len(below), width)
    filled = pd.notna(body).any(axis=1)
    numbers, blank, body = np.flatnonzero(filled) + top + 2, int((~filled).sum()), body[filled]
    titles = [*rows[:top], [sheet]]
    layout = find_layout(headers, lambda at: pd.Series(body[:, at], dtype=object), purpose, hints, separator, titles)
    cells = pd.DataFrame({name: body[:, place] for name, place in layout.carried.items()}, numbers, dtype=object)
    if "policy_id" in cells:
        ids = [cell if cell is None or isinstance(cell, str) else cell_text(cell) for cell in cells["policy_id"]]
        cells["policy_id"] = pd.array(ids, dtype="string")
    overlong = pd.notna(body[:, header_width(layout.headers) :]).any(axis=1) if separator else []
    return layout, Batch(cells, dict.fromkeys(np.flatnonzero(overlong).tolist(), TOO_MANY_CELLS), blank)


def _unsettled(headers: Sequence[str], found: Found, chosen: Collection[str], read: Mapping[str, int]) -> list[int]:
    """The columns that are not read. One that is known and not needed counts only if it may tell of an exit.

    A first column without a header numbers the rows.
    """
    idle = (name for name in found.places if name not in chosen and COLUMNS[name].kind not in ("date", "status"))
    settled = {*read.values(), *found.dropped, *map(found.places.get, idle)}
    return [place for place, header in enumerate(headers) if (header or place) and place not in settled]


def _header_notes(headers: Sequence[str], found: Found, chosen: Collection[str]) -> list[str]:
    rivals = [
        f"Both '{headers[first]}' and '{headers[second]}' could be {name}, and neither is read. Map one."
        for name, (first, second, *_) in found.rivals.items()
        if name in chosen
    ]
    return rivals + [
        f"The column '{headers[found.places[name]]}' is read as {name}, judged by its cells. Map it, or leave it out."
        for name in sorted(found.adopted)
        if name in chosen
    ]


def _marks(
    columns: Mapping[str, pd.Series], decimal: str | None, separator: str | None
) -> tuple[dict[str, str | None], dict[str, str | None]]:
    """The decimal mark of each column of figures, and the currency that is written in each column of money."""
    figures = [name for name in columns if COLUMNS[name].kind in ("number", "money", "rate")]
    texts = {name: thinned(columns[name]) for name in figures if columns[name].dtype.kind not in "iuf"}
    signs = {name: currency_of(texts[name].tolist()) for name in texts if COLUMNS[name].kind == "money"}
    decimals: dict[str, str | None] = dict.fromkeys(figures, decimal)
    if texts and not decimal:
        samples = {name: without_currency(column, signs.get(name)).tolist() for name, column in texts.items()}
        marks = decimal_marks([list(samples), *zip(*samples.values(), strict=True)], separator)
        decimals |= zip(samples, marks, strict=True)
        decimals |= {name: amount_mark(samples[name], decimals[name], signs[name]) for name in signs}
    return decimals, signs
