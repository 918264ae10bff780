"""Find the column of terms in a grid, and their unit."""

import re
from dataclasses import dataclass
from typing import Any

from pyactuarial.reading.cells import number_or_none
from pyactuarial.reading.headers import cell_text, words_of
from pyactuarial.reading.tables.ages import AgeColumn
from pyactuarial.reading.tables.grid import Grid
from pyactuarial.reading.units import unit_in

#: How many of each unit make a year, and its spellings.
_UNITS = {
    "half-years": (2, r"half ?years?|halbjahren?|halbjahr|semest(?:er|re)s?"),
    "years": (1, r"y|yrs?|years?|j|jahr|jahren?|a|ans?|annees?"),
    "quarters": (4, r"q|qtrs?|quarters?|quartal|quartalen?|trimestres?"),
    "months": (12, r"m|mos?|mon|mths?|mte?|months?|monat|monaten?|mois|mes(?:es|i)|maand(?:en)?"),
    "weeks": (365 / 7, r"w|wks?|weeks?|wochen?|semaines?"),
    "days": (365, r"d|days?|tag|tagen?|jours?"),
}
_UNIT = "|".join(pattern for _, pattern in _UNITS.values())
_TERM = re.compile(r"\b(terms?|maturit\w+|tenors?|\w*laufzeit\w*|duration|dauer|duree|echeances?|time|period\w?|t|n)\b")
_RATE = re.compile(r"rate|yield|zins|taux|spot|forward|structure|curve|kurve")
#: A letter is a unit only in brackets or after `in`. Elsewhere it is the symbol for the term.
_SYMBOL = re.compile(r"(?<![(\[])(?<!in )\b[A-Za-z]\b")
_TENOR = re.compile(r"([\d.,/ ]{1,20}?)[ -]?([^\W\d]{1,12})\.?|([^\W\d]{1,12})[ _]?(\d{1,4})")


@dataclass(frozen=True)
class TermColumn(AgeColumn):
    """Its `ages` are terms in years. `unit` is that in which they are written, if it is said and understood."""

    unit: str = ""
    unread: str = ""
    word = "term"

    def follows(self, before: float, age: float) -> bool:
        return age > before

    @property
    def doubts(self) -> list[str]:
        """Terms without a known unit are years."""
        terms = list(self.ages.values())
        in_quarters = max(terms) >= 24 and not any(term % 3 for term in terms)
        like_months = max(terms) > 200 or (len(terms) > 1 and in_quarters)
        if self.unit or not (self.unread or like_months):
            return []
        return [f"The terms {self.unread}".strip() + " are taken as years. If these are months, head them so."]

    def in_order(self, grid: Grid, rows: list[int], column: int) -> list[int]:
        """Terms may be any distance apart, so a rate without a term would not be missed. It is refused."""
        parameters = rows[0] > 1 and grid.figures[rows[0] - 2][column]  # as EIOPA lists them above its rates
        for row in range(max(rows[0] - 1, 0), min(rows[-1] + 2, len(grid.rows))):
            label, figure = grid.rows[row][self.column], cell_text(grid.rows[row][column])
            if row in self.ages or not grid.figures[row][column]:
                continue
            is_label = label is None or (isinstance(label, str) and not re.match(r"[-+.,]?\d|#", label))
            if not (row < rows[0] and is_label and ((label and parameters) or re.fullmatch(r"-?[1-9]\d*", figure))):
                shown = str(label).upper() if isinstance(label, bool) else cell_text(label)[:40]
                raise grid.fault(row, f"'{shown}' is not a term, but has the figure {figure} beside it.")
        return rows[::-1] if self.ages[rows[0]] > self.ages[rows[-1]] else rows


def term_columns(grid: Grid) -> list[AgeColumn]:
    """The column headed as terms, or else by a unit of time, or else the first of figures."""
    found = [ranked for column in range(grid.width) if (ranked := _terms_in(grid, column))]
    found[1:] = [ranked for ranked in found[1:] if max(ranked[1].ages.values()) >= 1]  # or they are rates
    return [max(found, key=lambda ranked: ranked[0])[1]] if found else []


def tenor(cell: Any) -> float | None:
    """The years of a term that has its own unit, such as `6M`, `10 Jahre` or `Y5`."""
    match = _TENOR.fullmatch(cell.strip()) if isinstance(cell, str) else None
    unit = _unit_of(words_of(match[2] or match[3]), re.fullmatch) if match else None
    number = number_or_none(match[1] or match[4], None) if match and unit else None
    return number / _UNITS[unit][0] if unit and number is not None else None


def _terms_in(grid: Grid, column: int) -> tuple[int, TermColumn] | None:
    """The column's terms, and how surely they are terms."""
    cells = {row: cells[column] for row, cells in enumerate(grid.rows) if cells[column] is not None}
    tenors = {row: years for row in cells if (years := tenor(_with_unit(grid.rows[row], column))) is not None}
    numbers = {row: number_or_none(cells[row], grid.decimals[column]) for row in cells if grid.figures[row][column]}
    rows = sorted({*tenors, *(row for row, number in numbers.items() if number is not None and number >= 0)})
    beside = [row for row in rows if sum(grid.figures[row]) > grid.figures[row][column]]
    if not beside:
        return None
    above = {row: _SYMBOL.sub("t", cell) for row, cell in cells.items() if row < beside[0] and isinstance(cell, str)}
    header = words_of(*(cell for row, cell in above.items() if _heads_terms(cell, grid.rows[row])))
    unit = _unit_of(header, re.search)
    per_year = _UNITS[unit or "years"][0]
    terms = {row: tenors.get(row) or (numbers.get(row) or 0) / per_year for row in rows}
    if 2 * len(tenors) > len(rows):
        return 2, TermColumn(column, terms, True, unit="the unit of each cell")
    rank = 2 if _TERM.search(header) else int(bool(unit))
    bracket = re.search(r"[(\[][^\W\d]{2,20}\.?[)\]]", cell_text(above.get(beside[0] - 1)))
    return rank, TermColumn(column, terms, bool(rank), unit=unit or "", unread=bracket[0] if bracket else "")


def _with_unit(row: Any, column: int) -> Any:
    """A term, and its unit if that is spelt out in the next cell."""
    after = row[column + 1] if column + 1 < len(row) else None
    is_word = isinstance(after, str) and len(after) > 2 and _unit_of(words_of(after), re.fullmatch)
    return f"{cell_text(row[column])} {after}" if is_word else row[column]


def _heads_terms(text: str, row: Any) -> bool:
    """A header names terms or a unit. A title, alone in its row, counts only with words such as `in months`."""
    words = words_of(text)
    if tenor(text) is not None:  # the terms run across
        return False
    if re.fullmatch(rf"((in|en|no|number|of|anzahl) )*({_UNIT})", words):
        return True
    if row.count(None) == len(row) - 1:
        return bool(re.search(rf"\b(in|en) ({_UNIT})\b", words)) and not re.search(r"\bin \w\b", words)
    return bool(_TERM.search(words) or _unit_of(words, re.search)) and not (_RATE.search(words) or unit_in(text))


def _unit_of(words: str, find: Any) -> str | None:
    """A unit that is spelt out goes before a letter."""
    found = [
        (len(hit[0]), unit) for unit, (_, pattern) in _UNITS.items() if (hit := find(rf"\b(?:{pattern})\b", words))
    ]
    return max(found)[1] if found else None
