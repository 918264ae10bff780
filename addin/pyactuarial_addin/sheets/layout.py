"""Column widths, row heights and page breaks. A file must state them: no program fits merged cells by itself."""

import datetime as dt
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache

from xlsxwriter.utility import xl_pixel_width

from pyactuarial_addin.sheets.content import Value
from pyactuarial_addin.sheets.sheet import Sheet
from pyactuarial_addin.sheets.style import Style

#: Sizes are in pixels at 96 to the inch.
ROW_HEIGHT = 22
_DIGIT, _PADDING, _INDENT, _DEFAULT_WIDTH, _TALLEST_ROW = 7, 5, 13, 12, 545
_A4_INSIDE_MARGINS = (698, 988), (1027, 659)
#: A sheet up to the first width is printed upright. Up to the second it is too, unless it fits one page on its side.
_UPRIGHT_WIDTHS = (1000, 1150)
#: How much a sheet may exceed a page and still be shrunk to it, and a header its column and still get one line.
_STRETCH = 1.25


@dataclass(frozen=True)
class Layout:
    """`heights` has the rows that differ from `ROW_HEIGHT`. `breaks` are the rows that begin a printed page."""

    widths: list[int]
    heights: dict[int, int]
    landscape: bool
    breaks: list[int]
    one_page: bool
    printed_rows: int

    def width(self, column: int, columns: int) -> int:
        return sum(self.widths[column : column + columns])

    def height(self, rows: range) -> int:
        return _height(self.heights, rows)


def lay_out(sheet: Sheet, shown: Mapping[tuple[int, int], Value]) -> Layout:
    """Fit the sheet to the values that its cells show."""
    widths = _widths(sheet, shown)
    heights = _heights(sheet, shown, widths)
    end = max([sheet.row, *(row + 1 for row, _ in sheet.entries), *(block.stop for block in sheet.blocks)])
    end = sheet.print_area.rows if sheet.print_area else end
    filled = _filled_rows(sheet, shown) if sheet.growing else end
    width, height = sum(widths), _height(heights, range(filled))
    upright, on_its_side = (down * max(width / across, 1) for across, down in _A4_INSIDE_MARGINS)
    landscape = width > _UPRIGHT_WIDTHS[height > _STRETCH * on_its_side]
    page = on_its_side if landscape else upright
    one_page = height <= _STRETCH * page
    last_block = max((block.stop for block in sheet.blocks), default=0)
    breaks = _breaks(sheet, heights, end if sheet.growing else min(end, last_block), 0.96 * page)
    if sheet.growing:
        # The rest of the last page is room to grow in.
        end = max(filled, min([end, *(row for row in breaks if one_page or row >= filled)]))
    return Layout(widths, heights, landscape, [row for row in breaks if row < end and not one_page], one_page, end)


def _filled_rows(sheet: Sheet, shown: Mapping[tuple[int, int], Value]) -> int:
    cells = (row + 1 for (row, _), value in shown.items() if value not in (None, ""))
    return max([1, *cells, *(area.row + area.rows for area, _ in sheet.plots)])


def _widths(sheet: Sheet, shown: Mapping[tuple[int, int], Value]) -> list[int]:
    """The stated widths, widened where a number or a word would not fit."""
    used = [column + 1 for _, column in sheet.entries] + [area.corners[3] + 1 for area, _ in sheet.plots]
    stated = sheet.widths + [_DEFAULT_WIDTH] * (max(used, default=0) - len(sheet.widths))
    widths = [round(width * _DIGIT) + _PADDING for width in stated]
    for (row, column), value in shown.items():
        entry = sheet.entries[row, column]
        if entry.span == 1 and value is not None:
            widths[column] = max(widths[column], _least_width(value, entry.style))
    for (row, column), value in shown.items():
        entry = sheet.entries[row, column]
        # A header that only just fits would touch its neighbour.
        if entry.style.role == "header" and entry.span == 1 and isinstance(value, str):
            line = _text_width(value, entry.style) + 2 * _PADDING + _INDENT * entry.style.indent
            if widths[column] < line <= _STRETCH * widths[column]:
                widths[column] = line
    return widths


def _least_width(value: float | str | dt.date, style: Style) -> int:
    if isinstance(value, str):
        word = max((_text_width(word, style) for word in value.split()), default=0)
        return min(word + 2 * _PADDING + _INDENT * style.indent, 280)
    if isinstance(value, dt.date) or style.unit == "date":
        return 12 * _DIGIT
    pattern = style.number_format.split(";")[0]
    if pattern == "General":
        return len(f"{value:.0f}"[:12]) * _DIGIT + 2 * _PADDING  # decimals give way by themselves
    whole = 1 if "E+" in pattern else abs(value) * (100 if "%" in pattern else 1)
    tail = re.sub(r'^[^.]*[0#]|["\\]', "", pattern)
    return (len(f"{whole:,.0f}") + len(tail) + 1) * (_DIGIT + style.bold) + 2 * _PADDING


def _heights(sheet: Sheet, shown: Mapping[tuple[int, int], Value], widths: list[int]) -> dict[int, int]:
    heights = {area.row: 36 for area, _ in sheet.button_rows}
    for (row, column), entry in sheet.entries.items():
        value, lines = shown.get((row, column)), entry.lines
        if isinstance(value, str):
            room = sum(widths[column : column + entry.span]) - _PADDING - _INDENT * entry.style.indent
            lines = max(lines, _lines(value, entry.style, room))
        height = min(math.ceil(lines * entry.style.font_size * 1.7) + 3, _TALLEST_ROW)
        if height > heights.get(row, ROW_HEIGHT):
            heights[row] = height
    return heights


def _lines(text: str, style: Style, room: int) -> int:
    lines = 0
    for paragraph in text.split("\n"):
        lines, filled = lines + 1, 0
        for word in paragraph.split(" "):
            width = _text_width(word, style)
            if filled and filled + width > room:
                lines, filled = lines + 1, 0
            lines += width // (room + 1)
            filled += width % (room + 1) + _text_width(" ", style)
    return lines


@lru_cache(maxsize=4096)
def _text_width(text: str, style: Style) -> int:
    return math.ceil(xl_pixel_width(text) * style.font_size / 11 * (1.06 if style.bold else 1.0))


def _height(heights: Mapping[int, int], rows: range) -> int:
    return sum(heights.get(row, ROW_HEIGHT) for row in rows)


def _breaks(sheet: Sheet, heights: Mapping[int, int], end: int, page: float) -> list[int]:
    """Page breaks that cut no chart or short table, up to `end`. The program sets the later ones."""
    repeated = sheet.header_rows or range(0)
    breaks, top, filled, row = [], 0, 0, 0
    while row < end:
        filled += heights.get(row, ROW_HEIGHT)
        if filled > page and row > top:
            while starts := [block.start for block in sheet.blocks if top < block.start < row < block.stop]:
                row = min(starts)
            breaks.append(top := row)
            filled = _height(heights, repeated) if row >= repeated.stop else 0
        else:
            row += 1
    return breaks[:1023]  # Excel's limit
