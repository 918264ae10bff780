"""A workbook of sheets, and how it becomes a file. The same book always gives the same bytes."""

import datetime as dt
import io
import os
from collections.abc import Sequence
from functools import cache
from pathlib import Path
from typing import Any

import xlsxwriter

from pyactuarial.errors import UnreadableError
from pyactuarial.reading.atomic import replacing
from pyactuarial_addin.sheets.area import local
from pyactuarial_addin.sheets.buttons import add_buttons
from pyactuarial_addin.sheets.content import Array, Cached, Formula, Value
from pyactuarial_addin.sheets.layout import ROW_HEIGHT, Layout, lay_out
from pyactuarial_addin.sheets.sheet import Sheet
from pyactuarial_addin.sheets.style import Style
from pyactuarial_addin.xlsx.limits import WHOLE_SHEET
from pyactuarial_addin.xlsx.text import free_sheet_name, label

_CREATED = dt.datetime(2000, 1, 1)
_MOST_FROZEN_PIXELS = 260


class Book:
    """Sheets in the order they were asked for, and the defined `names`."""

    def __init__(self, title: str) -> None:
        self.title = title
        self.sheets: list[Sheet] = []
        self.names: dict[str, str] = {}
        #: If set, all that formulas show before a recalculation: for a workbook whose results must never be stored.
        self.placeholders: Cached | None = None

    def sheet(self, name: str, widths: Sequence[float] = (12,) * 8) -> Sheet:
        """A new sheet. Its name loses what Excel forbids, and gets a number if it is taken."""
        self.sheets.append(Sheet(free_sheet_name(name, (sheet.name for sheet in self.sheets)), widths, self.names))
        return self.sheets[-1]

    @property
    def button_keys(self) -> list[str]:
        return sorted({key for sheet in self.sheets for _, keys in sheet.button_rows for key in keys})

    @property
    def suffix(self) -> str:
        return ".xlsm" if self.button_keys else ".xlsx"

    def save(self, path: str | os.PathLike[str], cached: Cached | None = None) -> None:
        """Write the file whole or not at all."""
        if Path(path).suffix.lower() != self.suffix:
            raise UnreadableError(f"'{Path(path).name}' must end in {self.suffix}, or Excel will not open it.")
        with replacing(path) as temporary:
            temporary.write_bytes(self.to_bytes(cached))

    def to_bytes(self, cached: Cached | None = None) -> bytes:
        """The file. `cached` is what its formulas show in a viewer, and until a spreadsheet program recalculates."""
        file = io.BytesIO()
        workbook = xlsxwriter.Workbook(file, {"in_memory": True})
        workbook.set_properties({"title": label(self.title), "author": "pyactuarial", "created": _CREATED})
        workbook.set_size(2400, 1500)
        formats = cache(lambda style: workbook.add_format(style.properties()))
        for sheet in self.sheets:
            worksheet = workbook.add_worksheet(sheet.name)
            shown = _shown(sheet, self.placeholders or cached or {})
            layout = lay_out(sheet, shown)
            _set_up(worksheet, sheet, layout, self.title)
            _write_cells(worksheet, sheet, shown, formats)
            _decorate(workbook, worksheet, sheet, layout)
            _end_printing(workbook, worksheet, sheet, layout, formats(Style("warning")))
        for name, target in self.names.items():
            _succeed(workbook.define_name(name, target), f"The name {name}")
        if self.button_keys:
            add_buttons(workbook, self.sheets, self.button_keys)
        workbook.close()
        return file.getvalue()


def _shown(sheet: Sheet, cached: Cached) -> dict[tuple[int, int], Value]:
    shown = {
        place: cached.get((sheet.name, *place)) if isinstance(entry.content, Formula | Array) else entry.content
        for place, entry in sheet.entries.items()
    }
    return shown | {place: cached.get((sheet.name, *place)) for area in sheet.arrays for place in area.cells()}


def _set_up(worksheet: Any, sheet: Sheet, layout: Layout, title: str) -> None:
    worksheet.hide_gridlines(2)
    worksheet.set_default_row(ROW_HEIGHT * 0.75)
    for column, width in enumerate(layout.widths):
        worksheet.set_column_pixels(column, column, width)
    for row, height in layout.heights.items():
        worksheet.set_row_pixels(row, height)
    if sheet.header_rows:
        worksheet.repeat_rows(sheet.header_rows[0], sheet.header_rows[-1])
        if layout.height(range(sheet.header_rows.stop)) <= _MOST_FROZEN_PIXELS:
            worksheet.freeze_panes(sheet.header_rows.stop, sheet.header_columns)
    if sheet.hidden:
        worksheet.hide()
    if sheet.print_area:
        worksheet.print_area(*sheet.print_area.corners)
    worksheet.set_paper(9)  # A4
    if layout.landscape:
        worksheet.set_landscape()
    worksheet.set_margins(left=0.5, right=0.5, top=0.6, bottom=0.8)
    worksheet.fit_to_pages(1, int(layout.one_page))
    worksheet.set_h_pagebreaks(layout.breaks)
    worksheet.set_footer(f"&L&8 {label(title, 90).replace('&', '&&')}&R&8&A, page &P", {"margin": 0.4})
    # Of two rules for one range Excel heeds only the last.
    has_formulas = any(isinstance(entry.content, Formula | Array) for entry in sheet.entries.values())
    worksheet.ignore_errors({"formula_differs" if has_formulas else "number_stored_as_text": WHOLE_SHEET})


def _end_printing(workbook: Any, worksheet: Any, sheet: Sheet, layout: Layout, look: Any) -> None:
    """Leave the spare pages of a table of changing length unprinted, and warn in a free row if it needs them."""
    if not sheet.growing:
        return
    worksheet.print_area(0, 0, layout.printed_rows - 1, len(layout.widths) - 1)
    workbook.define_name(sheet.growing.last_printed, f"={layout.printed_rows}")
    covered = (area for area, _ in (*sheet.plots, *sheet.button_rows))
    used = {row for row, _ in sheet.entries} | {area.row + down for area in covered for down in range(area.rows)}
    free = min(set(range(len(used) + 1)) - used)
    worksheet.write_formula(free, 0, local(sheet.growing.warning.text, sheet.name), look, "")


def _write_cells(worksheet: Any, sheet: Sheet, shown: dict[tuple[int, int], Value], formats: Any) -> None:
    for area, array in sheet.arrays.items():
        write = worksheet.write_array_formula if array.fixed else worksheet.write_dynamic_array_formula
        first = area.row, area.column
        write(*area.corners, local(array.text, sheet.name), formats(sheet.entries[first].style), _result(shown[first]))
    anchors = {(area.row, area.column) for area in sheet.arrays}
    for (row, column), entry in sheet.entries.items():
        look, value = formats(entry.style), shown[row, column]
        if (row, column) in anchors:
            continue
        if entry.span > 1:
            worksheet.merge_range(row, column, row, column + entry.span - 1, "", look)
        if isinstance(entry.content, Formula):
            # Excel shows an @ before an add-in's function unless the cell is flagged, which a merged cell cannot be.
            formula = local(entry.content.text, sheet.name)
            if "PA_" in formula and entry.span == 1:
                worksheet.write_dynamic_array_formula(row, column, row, column, formula, look, _result(value))
            else:
                worksheet.write_formula(row, column, formula, look, _result(value))
        elif (row, column) in sheet.links:
            worksheet.write_url(row, column, sheet.links[row, column], look, value)
        elif isinstance(value, str) and value:
            write_text(worksheet, row, column, value, look)
        else:
            worksheet.write(row, column, value, look)


def write_text(worksheet: Any, row: int, column: int, text: str, look: Any) -> None:
    if text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would pass this on as markup
        worksheet.write_rich_string(row, column, text[:1], text[1:2], text[2:], *filter(None, [look]))
    else:
        worksheet.write_string(row, column, text, look)


def _result(value: Value) -> Value:
    return "" if value is None else value


def _decorate(workbook: Any, worksheet: Any, sheet: Sheet, layout: Layout) -> None:
    for area, rule in sheet.rules:
        _succeed(worksheet.data_validation(*area.corners, dict(rule)), f"The rule for {area}")
    for area, formula, look in sheet.highlights:
        options = {"type": "formula", "criteria": local(formula, sheet.name), "stop_if_true": True}
        worksheet.conditional_format(*area.corners, options | {"format": workbook.add_format(dict(look))})
    for area, plot in sheet.plots:
        size = layout.width(area.column, area.columns) - 4, layout.height(range(area.row, area.row + area.rows)) - 8
        options = {"x_offset": 1, "y_offset": 4, "object_position": 1, "description": label(plot.title)}
        worksheet.insert_chart(area.row, area.column, plot.draw(workbook, *size), options)


def _succeed(outcome: int | None, what: str) -> None:
    """XlsxWriter only warns, and leaves out what it cannot write."""
    if outcome:
        raise ValueError(f"{what} is not one that Excel accepts.")
