"""Find the column of terms in a grid, and their unit."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from pyactuarial.reading.cells import number_or_none
from pyactuarial.reading.headers import cell_text, words_of
from pyactuarial.reading.tables.ages import AgeColumn
from pyactuarial.reading.tables.grid import Grid
from pyactuarial.reading.tables.labels import is_figure
from pyactuarial.reading.units import MONTHS, YEARS, unit_in

#: How many of each unit make a year, and its spellings.
_UNITS = {
    "half-years": (2, r"half ?years?|halbjahren?|halbjahr|semest(?:er|re|ri)s?"),
    "years": (1, f"[yja]|{YEARS}"),
    "quarters": (4, r"q|qtrs?|quarters?|quartal|quartalen?|trimestr(?:es?|i)"),
    "months": (12, f"m|mos?|mon|mte?|{MONTHS}|maand(?:en)?"),
    "weeks": (365 / 7, r"w|wks?|weeks?|wochen?|semaines?|settiman[ae]"),
    "days": (365, r"d|days?|tag|tagen?|jours?|giorn[oi]"),
}
_UNIT = "|".join(pattern for _, pattern in _UNITS.values())
_TERM = re.compile(
    r"\b(terms?|maturit\w+|tenors?|\w*laufzeit\w*|duration|dauer|duree|echeances?|scadenz[ae]|durata|time|period\w?|t|n)\b"
)
_RATE = re.compile(r"rate|yield|zins|taux|tass[oi]|spot|forward|structure|curve|kurve")
#: A letter is a unit only in brackets or after `in`. Elsewhere it is the symbol for the term.
_SYMBOL = re.compile(r"(?<![(\[])(?<!in )\b[A-Za-z]\b")
_IN_MONTHS = re.compile(rf"\b(in|en|unit|einheit)\b\D*\b({MONTHS})\b")
_NEXT_PART = re.compile(r"(?<=\d[YyJj]) ?(?=\d)")
_TENOR = re.compile(r"([\d.,/ ]{1,20}?)[ -]?([^\W\d]{1,12})\.?|([^\W\d]{1,12})[ _]?(\d{1,4})")


@dataclass(frozen=True)
class TermColumn(AgeColumn):
    """Its `ages` are terms in years. `unit` is the one they are written in, and `unread` a remark that may be one."""

    unit: str = ""
    unread: str = ""
    word, one = "term", "a term"

    def follows(self, before: float, age: float) -> bool:
        return age > before

    @property
    def doubts(self) -> list[str]:
        """Terms without a known unit are years."""
        terms = list(self.ages.values())
        step = 3 if len(terms) > 2 and max(terms) >= 24 else 12
        like_months = max(terms) > 200 or (len(terms) > 1 and not any(term % step for term in terms))
        if self.unit or not (self.unread or like_months):
            return []
        return [f"The terms {self.unread}".strip() + " are taken as years. If these are months, head them so."]

    def in_order(self, grid: Grid, rows: list[int], column: int) -> list[int]:
        """Terms may be any distance apart, so no gap would show that a row was lost."""
        self.check_strays(grid, range(rows[0] - 1, rows[-1] + 2), column, rows[0])
        return rows[::-1] if self.ages[rows[0]] > self.ages[rows[-1]] else rows

    def is_no_rate(self, label: str, figure: str, above: bool, in_a_list: bool) -> bool:
        """Above the terms may stand a whole number, or a list of parameters as in EIOPA's files."""
        is_number = re.fullmatch(r"-?[1-9]\d*", figure)
        return above and not re.match(r"[-+.,]?\d|#", label) and bool(is_number or (label and in_a_list))


def term_columns(grid: Grid) -> list[AgeColumn]:
    """The column headed as terms, or else by a unit of time, or else the first of figures."""
    found = [ranked for column in range(grid.width) if (ranked := _terms_in(grid, column))]
    found[1:] = [(rank, terms) for rank, terms in found[1:] if max(terms.ages.values()) >= 1]  # or they are rates
    twins = tuple(terms.column for rank, terms in found if rank == 2 and terms.unit)  # as in months and in years
    return [replace(max(found, key=lambda ranked: ranked[0])[1], spent=twins)] if found else []


def tenor(cell: Any) -> float | None:
    """The years of a term that has its own unit, such as `6M`, `10 Jahre`, `Y5`, `1Y6M` or the overnight `ON`."""
    if not isinstance(cell, str):
        return None
    parts = [_years_in(part) for part in _NEXT_PART.split(re.sub(r"^O/?N$", "1D", cell.strip()), 1)]
    return None if None in parts else sum(filter(None, parts))


def _years_in(text: str) -> float | None:
    match = _TENOR.fullmatch(text)
    if not match or not re.fullmatch(_UNIT, word := words_of(match[2] or match[3])):
        return None
    number = number_or_none(match[1] or match[4], None)
    return None if number is None else number / _UNITS[_unit_of(word)][0]


def _terms_in(grid: Grid, column: int) -> tuple[int, TermColumn] | None:
    """How surely the column holds terms, and those terms."""
    cells = {row: _with_unit(cells[column : column + 2]) for row, cells in enumerate(grid.rows)}
    tenors = {row: years for row, cell in cells.items() if (years := tenor(cell)) is not None}
    figures = {row: number_or_none(cells[row], grid.decimals[column]) for row in cells if grid.figures[row][column]}
    numbers = {row: number for row, number in figures.items() if number is not None and number >= 0}
    rows = sorted(tenors | numbers)
    top = next((row for row in rows if sum(grid.figures[row]) > grid.figures[row][column]), None)
    if top is None:
        return None
    above = {row: _SYMBOL.sub("t", cells[row]) for row in range(top) if isinstance(cells[row], str)}
    header = words_of(*(text for row, text in above.items() if _heads_terms(text, grid.rows[row])))
    unit = _unit_of(header)
    terms = {row: tenors[row] if row in tenors else numbers[row] / _UNITS[unit or "years"][0] for row in rows}
    if len(tenors) > len(numbers):
        return 2, TermColumn(column, terms, True, unit="the unit of each cell")
    rank = 2 if _TERM.search(header) else 1 if unit else 0
    bracket = re.search(r"[(\[][^\W\d]{2,20}\.?[)\]]", above.get(top - 1, ""))
    notes = map(words_of, (*grid.lines(top - 30, top), *grid.lines(rows[-1] + 1, rows[-1] + 30)))
    noted = (f"(a note says '{note[:60]}')" for note in notes if _TERM.search(note) and _IN_MONTHS.search(note))
    return rank, TermColumn(column, terms, bool(rank), unit=unit, unread=bracket[0] if bracket else next(noted, ""))


def _with_unit(pair: Sequence[Any]) -> Any:
    """A cell, and with it the next if that spells out its unit."""
    is_unit = is_figure(pair[0]) and isinstance(pair[-1], str) and len(pair[-1]) > 2
    return " ".join(map(cell_text, pair)) if is_unit and re.fullmatch(_UNIT, words_of(pair[-1])) else pair[0]


def _heads_terms(text: str, row: Sequence[Any]) -> bool:
    """A header names terms or a unit. A title, alone in its row, counts only with words such as `in months`."""
    words = words_of(text)
    if re.fullmatch(rf"((in|en|no|number|of|anzahl) )*({_UNIT})", words):
        return True
    if row.count(None) == len(row) - 1:
        return bool(re.search(rf"\b(in|en) ({_UNIT})\b", words)) and not re.search(r"\bin \w\b", words)
    return bool(_TERM.search(words) or _unit_of(words)) and not (_RATE.search(words) or unit_in(text) or tenor(text))


def _unit_of(words: str) -> str:
    """The unit among some words, or empty. One that is spelt out goes before a letter."""
    hits = ((re.search(rf"\b(?:{pattern})\b", words), unit) for unit, (_, pattern) in _UNITS.items())
    return max(((len(hit[0]), unit) for hit, unit in hits if hit), default=(0, ""))[1]
