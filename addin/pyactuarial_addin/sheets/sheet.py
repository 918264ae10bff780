"""A sheet that is filled from top to bottom."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import groupby
from typing import Any, NamedTuple

from xlsxwriter.utility import xl_rowcol_to_cell

from pyactuarial.errors import OutOfRangeError
from pyactuarial_addin.sheets.area import Area
from pyactuarial_addin.sheets.charts import Plot
from pyactuarial_addin.sheets.content import Array, Column, Content, Formula, Rule, plain
from pyactuarial_addin.sheets.style import BAD, GOOD, UNUSED, Role, Style
from pyactuarial_addin.xlsx.limits import MAX_COLUMNS, MAX_ROWS
from pyactuarial_addin.xlsx.print_areas import FILLED, LAST_PRINTED

_COLUMN_NAME = re.compile(r'"[^"]*"|\[([@^+]?)([^\[\]]+)\]')
#: The most rows of a table that is kept on one printed page, unless its header is repeated.
_UNBROKEN_ROWS = 45
_OUTGROWN = "The table runs past the print area. Clear the print area to print it all."


class Entry(NamedTuple):
    """A cell, merged over `span` columns, with room for at least `lines` lines."""

    content: Content
    style: Style
    span: int = 1
    lines: int = 1


class Growing(NamedTuple):
    """For a table of changing length: the name of the last printed row, and the warning that it is passed."""

    last_printed: str
    warning: Formula


class Sheet:
    """Each method writes at the cursor `row` and moves it down. For blocks side by side, set it back and pass `column`.

    `widths` are the least widths of the columns in characters; titles, notes and charts run across all of them.
    A cell can be written only once, so blocks cannot overlap unnoticed.
    """

    def __init__(self, name: str, widths: Sequence[float], names: dict[str, str]) -> None:
        self.name, self.widths, self.row = name, list(widths), 0
        self.entries: dict[tuple[int, int], Entry] = {}
        self.arrays: dict[Area, Array] = {}
        self.rules: list[tuple[Area, Rule]] = []
        self.highlights: list[tuple[Area, str, Mapping[str, Any]]] = []
        self.plots: list[tuple[Area, Plot]] = []
        self.button_rows: list[tuple[Area, Sequence[str]]] = []
        self.links: dict[tuple[int, int], str] = {}
        #: Runs of rows that are printed on one page if they fit.
        self.blocks: list[range] = []
        #: The rows that stay in view and are repeated on each printed page.
        self.header_rows: range | None = None
        #: How many columns stay in view with them.
        self.header_columns = 0
        #: All that is printed, if not the whole sheet.
        self.print_area: Area | None = None
        self.growing: Growing | None = None
        #: A hidden sheet is not printed. It is for what only charts and other formulas read.
        self.hidden = False
        self._names = names

    def area(self, row: int, column: int, rows: int = 1, columns: int = 1) -> Area:
        return Area(self.name, row, column, rows, columns)

    def put(
        self,
        row: int,
        column: int,
        content: Any,
        unit: str = "text",
        role: Role = "body",
        span: int = 1,
        lines: int = 1,
    ) -> Area:
        """Write one cell anywhere. The cursor stays."""
        if row >= MAX_ROWS or column + span > MAX_COLUMNS:
            raise OutOfRangeError(
                f"'{self.name}' needs more than a sheet's {MAX_ROWS:,} rows or {MAX_COLUMNS:,} columns."
            )
        style, content = Style(role, unit), plain(content)
        for place in range(column, column + span):
            if (row, place) in self.entries:
                raise ValueError(f"{self.area(row, place)} is written twice.")
            self.entries[row, place] = Entry(None, style)
        if isinstance(content, Array):
            self.arrays[self.area(row, column)] = content
        self.entries[row, column] = Entry(content, style, span, lines)
        return self.area(row, column)

    def skip(self, rows: int = 1) -> None:
        self.row += rows

    def title(self, text: str | Formula, subtitle: str | Formula = "") -> None:
        self.note(text, role="title")
        if subtitle:
            self.note(subtitle, role="subtitle")
        self.skip()

    def heading(self, text: str | Formula, column: int = 0, span: int = 0) -> None:
        self.blocks.append(range(self.row, self.row + 5))
        self.note(text, column, span, role="heading")

    def note(self, text: str | Formula, column: int = 0, span: int = 0, lines: int = 1, role: Role = "note") -> Area:
        """A paragraph across the sheet, or across `span` columns. Give `lines` where a formula's text may grow."""
        self.skip()
        return self.put(self.row - 1, column, text, "text", role, span or max(len(self.widths) - column, 1), lines)

    def status(self, formula: Formula, good: str = "OK", column: int = 0, span: int = 0, lines: int = 2) -> Area:
        """A line that is green while its text starts with `good`, and red otherwise."""
        cell = self.note(formula, column, span, lines, "result")
        self.verdict_colours(cell, good)
        return cell

    def input(self, label: str, value: Any, unit: str = "General", **options: Any) -> Area:
        """A label and a marked cell for the user to change. The options are those of `field`."""
        return self.field(label, value, unit, role="input", **options)

    def result(self, label: str | Formula, value: Any, unit: str = "General", **options: Any) -> Area:
        """A label and a headline figure. The options are those of `field`."""
        return self.field(label, value, unit, role="result", **options)

    def field(
        self,
        label: str | Formula,
        value: Any,
        unit: str = "General",
        *,
        name: str = "",
        rule: Rule | None = None,
        remark: str | Formula = "",
        column: int = 0,
        spans: tuple[int, int, int] = (1, 1, 0),
        role: Role = "body",
    ) -> Area:
        """A label, a value with the defined `name`, and a remark, over `spans` columns; the last 0 means the rest."""
        self.put(self.row, column, label, span=spans[0])
        cell = self.put(self.row, column + spans[0], value, unit, role, spans[1])
        if remark:
            start = cell.column + spans[1]
            self.put(self.row, start, remark, role="remark", span=spans[2] or max(len(self.widths) - start, 1))
        if name:
            self.define(name, cell)
        if rule:
            self.rules.append((cell, rule))
        self.skip()
        return cell

    def table(
        self, columns: Sequence[Column], rows: int = 0, column: int = 0, *, freeze: bool = False
    ) -> dict[str, Area]:
        """Write a table and return each column's data cells by key. `rows` defaults to the longest column.

        `freeze` keeps the header in view, if it is near the top, and repeats it on each printed page.
        """
        columns = [c if isinstance(c.values, Formula | Array) else replace(c, values=list(c.values)) for c in columns]
        rows = max(rows, 1, *(len(c.values) for c in columns if isinstance(c.values, list)))
        top = self.row
        self._headers(columns, column)
        if freeze:
            self.header_rows = range(top, self.row)
        areas = [self.area(self.row, column + place, rows) for place in range(len(columns))]
        keyed = {c.key or str(c.header): area for c, area in zip(columns, areas, strict=True)}
        has_totals = any(c.total is not None for c in columns)
        for one, area in zip(columns, areas, strict=True):
            self._fill(one, area, keyed)
            if has_totals:
                self.put(area.row + rows, area.column, _resolved(one.total, keyed, area.row + rows), one.unit, "total")
        self.skip(rows + has_totals)
        self.blocks.append(range(top, self.row if rows <= (25 if freeze else _UNBROKEN_ROWS) else top + 5))
        return keyed

    def room(self, units: Sequence[str], rows: int, column: int = 0, *, header: bool = True) -> Area:
        """Empty cells for a table of changing length: a header, and `rows` rows that are ruled only while filled."""
        area = self.area(self.row, column, rows + header, len(units))
        for row, place in area.cells():
            self.put(row, place, None, units[place - column], "header" if header and row == area.row else "body")
        self.rule_while_filled(area[int(header) :])
        self.skip(area.rows)
        return area

    def rule_while_filled(self, rows: Area) -> None:
        """Take the lines and colours off those rows in which the first two cells show nothing."""
        first, second = (xl_rowcol_to_cell(rows.row, rows.column + place, col_abs=True) for place in (0, 1))
        self.highlights.append((rows, f'={first}&{second}=""', UNUSED))

    def set_unit(self, cell: Area, unit: str) -> None:
        """Give one cell another unit than its column's."""
        entry = self.entries[cell.row, cell.column]
        self.entries[cell.row, cell.column] = entry._replace(style=entry.style._replace(unit=unit))

    def chart(self, plot: Plot, column: int = 0, span: int = 0, rows: int = 16) -> None:
        """A chart across the sheet, or across `span` columns."""
        self.plots.append((self.area(self.row, column, rows, span or max(len(self.widths) - column, 1)), plot))
        self.blocks.append(range(self.row, self.row + rows))
        self.skip(rows)

    def buttons(self, keys: Sequence[str], column: int = 0) -> None:
        """A row of the add-in's buttons, which makes the workbook an .xlsm. They are not printed."""
        self.button_rows.append((self.area(self.row, column), keys))
        self.skip()

    def define(self, name: str, target: Area | Formula) -> None:
        """Give a range or a formula a name in the whole workbook. The formula must not call the add-in."""
        if name in self._names:
            raise ValueError(f"The name {name} is defined twice.")
        self._names[name] = target.text if isinstance(target, Formula) else f"={target}"

    def define_as_range(self, name: str, cell: Area) -> None:
        """Name one cell so that, when it is blank, it reaches a function as a blank in Calc too."""
        self.define(name, Formula(f"={cell}:{xl_rowcol_to_cell(cell.row, cell.column, True, True)}"))

    def print_while_filled(self, numbers: Area, *, fade: bool = True) -> None:
        """Print no page beyond a column's numbers, and unless told not to, `fade` the rows that have none.

        The file's print area ends with the last page that is filled when it is written. If the numbers outgrow it,
        the first free row says so. In a template's copy for Excel the print area follows them.
        """
        if fade:
            unused = f"=NOT(ISNUMBER({xl_rowcol_to_cell(numbers.row, numbers.column, col_abs=True)}))"
            self.highlights.append((self.area(numbers.row, 0, numbers.rows, len(self.widths)), unused, UNUSED))
        key = re.sub(r"[^a-z0-9]", "_", self.name.lower())
        last = f"{numbers.row}+IFERROR(MATCH(1E+307,{numbers}),0)"
        self.define(FILLED + key, Formula(f"=OFFSET({self.area(0, 0)},0,0,{last},{len(self.widths)})"))
        self.growing = Growing(LAST_PRINTED + key, Formula(f'=IF({last}>{LAST_PRINTED}{key},"{_OUTGROWN}","")'))

    def print_first_rows(self, rows: Area, count: int) -> None:
        """Print only the first `count` of a long list's rows. The sheet's subtitle should say so."""
        self.print_area = self.area(0, 0, rows.row + count, len(self.widths))

    def link(self, row: int, column: int, text: str, target: Area) -> None:
        self.put(row, column, text, role="link")
        self.links[row, column] = f"internal:{target}".replace("$", "")

    def verdict_colours(self, area: Area, good: str, bad: str = "") -> None:
        """Colour text green if it starts with `good`, and red if it starts with `bad` or, without one, otherwise."""
        cell = area[0].across(0).relative
        passed, failed = (f'IFERROR(LEFT({cell},{len(start)})="{start}",{start == bad})' for start in (good, bad))
        self.highlights += [(area, f"={passed}", GOOD), (area, f"={failed}", BAD)]

    def _headers(self, columns: Sequence[Column], column: int) -> None:
        if any(one.group for one in columns):
            place = column
            for group, members in groupby(columns, lambda one: one.group):
                span = len(list(members))
                self.put(self.row, place, group or None, role="group" if group else "header", span=span)
                place += span
            self.skip()
        for place, one in enumerate(columns, column):
            self.put(self.row, place, one.header, "text" if one.unit == "text" else "General", "header")
        self.skip()

    def _fill(self, column: Column, area: Area, keyed: Mapping[str, Area]) -> None:
        values: list[Any]
        if isinstance(column.values, Array):
            self.arrays[area.across(0, column.values.columns)] = _resolved(column.values, keyed, area.row)
            values = []
        else:
            values = [column.values] * area.rows if isinstance(column.values, Formula) else list(column.values)
        values += [None] * (area.rows - len(values))
        for index, value in enumerate(values):
            row = area.row + index
            self.put(row, area.column, _resolved(value, keyed, row), column.unit, column.roles.get(index, column.role))
        if column.rule:
            self.rules.append((area, column.rule))


def _resolved(content: Any, columns: Mapping[str, Area], row: int) -> Any:
    """A formula with addresses in place of its names for the table's columns."""
    if not isinstance(content, Formula | Array):
        return content

    def address(match: re.Match[str]) -> str:
        if match[2] is None:  # text in quotes
            return match[0]
        area = columns[match[2]]
        return xl_rowcol_to_cell(row + "^@+".index(match[1]) - 1, area.column) if match[1] else str(area)

    return replace(content, text=_COLUMN_NAME.sub(address, content.text))
