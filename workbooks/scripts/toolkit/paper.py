"""The layout of a workbook that reproduces a paper: each figure as printed, as a live formula, and their difference."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from itertools import groupby
from typing import Any, Literal

from pyactuarial_addin.sheets import Area, Array, Book, Column, Formula, Sheet
from pyactuarial_addin.sheets.content import plain
from pyactuarial_addin.sheets.style import NUMBER_FORMATS, Role
from workbooks.scripts.toolkit.empty_inputs import warn_of_empty_inputs
from workbooks.scripts.toolkit.stand_ins import SHEET, StandIn, write_stand_ins

Status = Literal["reproduced", "stand-in", "as printed", "not reproduced"]
WITHIN, OUTSIDE, CIRCULAR = "within tolerance", "OUTSIDE tolerance", "circular"

_STATUSES: dict[Status, str] = {
    "reproduced": "The paper's own inputs give the printed figures, within the tolerance.",
    "stand-in": "The paper's mortality table could not be had, so a named neighbour replaces it.",
    "as printed": "Observations that nothing can recompute. Whatever follows from them is still a formula.",
    "not reproduced": "We compute the figures and miss them. The sheet says by how much, and why if that is known.",
}


def citation(author: str, title: str, volume: int, year: int, doi: str) -> str:
    """A paper of the Swiss actuaries' journal."""
    journal = "Mitteilungen der Vereinigung Schweizerischer Versicherungsmathematiker"
    return f"{author}, {title}. {journal} {volume} ({year}). DOI {doi}."


def cite(sheet: Sheet, section: str, formulas: Sequence[str] = ()) -> None:
    """Say where the paper has what follows, and show its formulas."""
    sheet.note("\n".join([f"In the paper: {_place(section)}.", *formulas]), role="remark")


@dataclass(frozen=True)
class Figures:
    """A printed column beside its live values, which are given as for a `Column`. None is a figure not printed.

    Formulas know the live column by `key` (the header by default), and the others as `key printed` and
    `key difference`. `noted` explains, by row from 0, a misprint or another figure that the tolerance does not cover.
    `tolerance` replaces the table's. `live_unit` is the format of the live values and differences, if not `unit`.
    `measure` is what the differences count, if not what the table's do. `circular` says why agreement proves nothing.
    """

    header: str
    printed: Sequence[float | None]
    live: Iterable[Any] | Formula | Array
    unit: str = "General"
    key: str = ""
    noted: Mapping[int, str] = field(default_factory=dict)
    tolerance: float | None = None
    live_unit: str = ""
    measure: str = ""
    circular: str = ""

    @property
    def name(self) -> str:
        return self.key or self.header

    @property
    def printed_rows(self) -> list[int]:
        return [row for row, figure in enumerate(self.printed) if plain(figure) is not None]

    def columns(self) -> list[Column]:
        name, group, unit = self.name, self.header, self.live_unit or self.unit
        difference, rows = Formula(f"=[@{name}]-[@{name} printed]"), self.printed_rows
        differences = [difference if row in rows else None for row in range(len(self.printed))]
        marks: dict[int, Role] = dict.fromkeys(self.noted, "noted")
        return [
            Column("printed", self.printed, self.unit, f"{name} printed", group, "printed", roles=marks),
            Column("live", self.live, unit, name, group),
            Column(
                f"diff. ({self.measure})", differences, unit, f"{name} difference", group, "difference", roles=marks
            ),
        ]


@dataclass(frozen=True)
class _Line:
    title: str
    place: Area
    status: Status
    differences: Sequence[Area]
    tolerance: float | None
    unit: str
    noted: int
    section: str
    measure: str = ""
    circular: bool = False


class Paper:
    """Add sheets and tables, then return `finish()`, which writes the cover. `summary` says what the paper shows."""

    def __init__(self, title: str, citation: str, summary: Sequence[str]) -> None:
        self.book = Book(title)
        self._cover = self.book.sheet("Cover", (50, 16, 16, 16, 18, 7, 16))
        self._citation, self._summary = citation, summary
        self._lines: list[_Line] = []
        self._stand_ins: list[StandIn] = []
        self._warnings: list[tuple[Sheet, int]] = []

    def sheet(
        self, name: str, title: str, subtitle: str = "", widths: Sequence[float] = (10,) * 10, *, checked: bool = False
    ) -> Sheet:
        """A sheet that warns under its title if an input is cleared, unless its inputs are `checked` in another way."""
        sheet = self.book.sheet(name, widths)
        sheet.title(title, subtitle)
        if not checked:
            self._warnings.append((sheet, sheet.row - 1))
        return sheet

    def stand_in(self, name: str, original: str, table: str, rates: Area | None = None) -> str:
        """Define `name`, and return it, for use as the `table` argument wherever the paper uses `original`.

        It stands for the built-in `table`, or for the range `rates` of age and q, of which `table` is then the label.
        """
        self._stand_ins.append(StandIn(name, original, table, rates))
        return name

    def compare(
        self,
        sheet: Sheet,
        title: str,
        status: Status,
        columns: Sequence[Column | Figures],
        tolerance: float | None = None,
        *,
        section: str,
        formulas: Sequence[str] = (),
        measure: str = "",
        freeze: bool = False,
    ) -> dict[str, Area]:
        """Write a table under a heading, list it on the cover once for each tolerance, and return its columns.

        Figures with no tolerance are shown for comparison and get no verdict. `section` is the table's place in the
        paper, `formulas` are those that it rests on, and `measure` is what its differences count, such as `Fr.`.
        """
        columns = [replace(one, measure=one.measure or measure) if isinstance(one, Figures) else one for one in columns]
        place = sheet.area(sheet.row, 0)
        sheet.heading(f"{title} ({status})")
        cite(sheet, section, formulas)
        flat = [one for item in columns for one in (item.columns() if isinstance(item, Figures) else [item])]
        areas = sheet.table(flat, freeze=freeze)
        sheet.blocks[-1] = range(place.row, sheet.blocks[-1].stop)
        alike: dict[tuple[float | None, str, bool], list[Figures]] = {}
        for figures in (item for item in columns if isinstance(item, Figures)):
            if not figures.measure:
                raise ValueError(f"{title}: the differences of {figures.header} need a measure.")
            limit = tolerance if figures.tolerance is None else figures.tolerance
            alike.setdefault((limit, figures.measure, bool(figures.circular)), []).append(figures)
            if figures.circular:
                sheet.note(f"{figures.header}: the check is circular. {figures.circular}", role="remark")
            for row, note in figures.noted.items():
                cell = areas[f"{figures.name} printed"][row].relative
                sheet.note(f"The orange figure ({cell}): {note[0].lower()}{note[1:]}", role="remark")
        sheet.skip()
        for (limit, counted, circular), members in alike.items():
            runs = [run for one in members for run in _judged_runs(one, areas[f"{one.name} difference"])]
            label = title if len(alike) == 1 else f"{title}: {', '.join(one.header for one in members)}"
            unit, noted = members[0].live_unit or members[0].unit, sum(len(one.noted) for one in members)
            self._lines.append(_Line(label, place, status, runs, limit, unit, noted, section, counted, circular))
        if not alike:
            self._lines.append(_Line(title, place, status, (), None, "General", 0, section))
        return areas

    def finish(self) -> Book:
        for sheet, row in self._warnings:
            warn_of_empty_inputs(sheet, row)
        cover = self._cover
        cover.title(self.book.title, self._citation)
        cover.heading("What the paper shows")
        for paragraph in self._summary:
            cover.note(paragraph)
        cover.skip()
        cover.heading("Tables")
        self._write_lines()
        cover.skip()
        cover.heading("How to read the sheets")
        cover.note(
            "Each figure stands three times: as printed (grey), as a live formula, and as live less printed. An orange "
            "figure has a note under its table, and counts under Noted, not under Largest difference. Yellow cells are "
            "inputs. The PA_ formulas need the pyactuarial add-in to recalculate."
        )
        for status, meaning in _STATUSES.items():
            if any(line.status == status for line in self._lines):
                cover.note(f"{status.capitalize()}: {meaning}")
        if any(line.circular for line in self._lines):
            cover.note("Circular: The inputs were taken from the same figures, so their agreement is no check.")
        if self._stand_ins:
            cover.note(f"If you have an original table, enter it on the sheet {SHEET}, and every figure follows.")
            write_stand_ins(self.book, self._stand_ins)
        return self.book

    def _write_lines(self) -> None:
        cover = self._cover
        headers = ("Table", "Status", "Largest difference", "Tolerance", "Verdict", "Noted")
        for column, header in enumerate(headers):
            cover.put(cover.row, column, header, "text" if column < 2 else "General", "header")
        cover.put(cover.row, len(headers), "In the paper", role="header")
        cover.skip()
        lines = cover.area(cover.row, 0, len(self._lines))
        for line in self._lines:
            row, cells = cover.row, ",".join(map(str, line.differences))
            cover.link(row, 0, line.title, line.place)
            cover.put(row, 1, line.status)
            unit = f'{NUMBER_FORMATS.get(_finer(line), _finer(line))}" {line.measure}"' if cells else "General"
            size = Formula(f"=MAX(MAX({cells}),-MIN({cells}))") if cells else None
            largest = cover.put(row, 2, size, unit)
            limit = cover.put(row, 3, line.tolerance, unit)
            verdict: Formula | str | None = "for comparison" if cells else None
            if cells and line.tolerance is not None:
                # The 1E-9 is for binary arithmetic, in which 0.3 - 0.2 is above 0.1.
                met = CIRCULAR if line.circular else WITHIN
                verdict = Formula(f'=IF({largest.relative}<={limit.relative}+1E-9,"{met}","{OUTSIDE}")')
            cover.put(row, 4, verdict, "General")
            cover.put(row, 5, line.noted or None, "whole")
            cover.put(row, 6, line.section)
            cover.skip()
        cover.verdict_colours(lines.across(4), WITHIN, OUTSIDE)
        cover.define("paper_tables", lines.across(0, len(headers)))


def _place(section: str) -> str:
    """A numbered section, such as III.2 or 4, or the words for a place in a paper that numbers none."""
    return f"section {section}" if section[0] in "IV123456789" else section


def _judged_runs(figures: Figures, differences: Area) -> list[Area]:
    """The runs of differences between the noted rows. An empty cell counts for nothing."""
    rows = range(len(figures.printed))
    runs = (list(run) for noted, run in groupby(rows, lambda row: row in figures.noted) if not noted)
    return [differences[run[0] : run[-1] + 1] for run in runs]


def _finer(line: _Line) -> str:
    """A format that shows two digits of the tolerance, in per cent if the figures are."""
    if not line.tolerance:
        return line.unit
    percent = line.unit == "percent" or (line.unit.endswith("%") and not line.unit.endswith("\\%"))
    exponent = int(f"{line.tolerance * (100 if percent else 1):e}".partition("e")[2])
    return "#,##0" + ("." + "0" * (1 - exponent) if exponent < 1 else "") + ("%" if percent else "")
