"""Write a report as a workbook that is ready to print."""

import os
from typing import Any, Literal

from pyactuarial.errors import OutOfRangeError
from pyactuarial.report import Chart, Report, Section
from pyactuarial_addin.sheets.area import Area
from pyactuarial_addin.sheets.book import Book
from pyactuarial_addin.sheets.charts import Plot, Series
from pyactuarial_addin.sheets.content import Column
from pyactuarial_addin.sheets.sheet import Sheet
from pyactuarial_addin.xlsx.limits import MAX_ROWS

_CHART_ROWS = 16
_PAGE_WIDTH = 96  # characters
_SHORT_TABLE = 25  # rows; a longer one stands below its charts


def write_report(report: Report, path: str | os.PathLike[str]) -> None:
    """Write an .xlsx file with a sheet for each section. A failure leaves an older file as it was."""
    report_book(report).save(path)


def report_book(report: Report) -> Book:
    """The report's facts and notes head the first section's sheet."""
    book = Book(report.title)
    for section in report.sections:
        _check_size(section, len(report.facts) + len(report.notes) + len(report.warnings) + 1)
    for section in report.sections:
        sheet = book.sheet(section.title, _widths(section))
        if len(book.sheets) == 1:
            _front_matter(sheet, report)
            sheet.heading(section.title)
        else:
            sheet.title(section.title, report.title)
        _write_section(sheet, section)
    if not report.sections:
        _front_matter(book.sheet(report.title), report)
    return book


def _check_size(section: Section, front_rows: int) -> None:
    room = MAX_ROWS - 10 - front_rows - len(section.notes) - (_CHART_ROWS + 1) * len(section.charts)
    if len(section.table) > room:
        raise OutOfRangeError(
            f"'{section.title}' has {len(section.table):,} rows, but a sheet has room for {room:,}. "
            "Write it as CSV or Parquet, or split the input."
        )


def _front_matter(sheet: Sheet, report: Report) -> None:
    sheet.title(report.title)
    _write_notes(sheet, tuple(f"Warning: {warning}" for warning in report.warnings))
    label = next(count for count in range(1, len(sheet.widths) + 1) if sum(sheet.widths[:count]) >= 18)
    for name, fact in report.facts.items():
        sheet.field(name, fact, "text", spans=(label, max(len(sheet.widths) - label, 1), 0))
    if report.facts:
        sheet.skip()
    _write_notes(sheet, report.notes)


def _write_notes(sheet: Sheet, notes: tuple[str, ...]) -> None:
    for note in notes:
        sheet.note(note)
    if notes:
        sheet.skip()


def _write_section(sheet: Sheet, section: Section) -> None:
    _write_notes(sheet, section.notes)
    table = section.table
    if table.empty:
        sheet.note("There are no rows to show.")
        return
    chart_row, long = sheet.row, len(table) > _SHORT_TABLE
    if long:
        sheet.skip((_CHART_ROWS + 1) * len(section.charts))
    columns = [Column(str(name), values.tolist(), _unit(section, name, values)) for name, values in table.items()]
    areas = sheet.table(columns, freeze=long)
    for (row, name), unit in section.cell_units.items():
        sheet.set_unit(areas[name][row], unit)
    sheet.row = chart_row if long else sheet.row + 1
    for chart in section.charts:
        sheet.chart(_plot(section, chart, areas), rows=_CHART_ROWS)
        sheet.skip()


def _unit(section: Section, name: Any, values: Any) -> str:
    if name in section.units:
        return section.units[name]
    if values.dtype.kind == "M":
        return "date"
    return {"i": "whole", "u": "whole", "f": "General"}.get(values.dtype.kind, "text")


def _widths(section: Section) -> list[float]:
    """Text columns as wide as their text, within reason, and spare columns to fill a page."""
    widths: list[float] = []
    for name, values in section.table.items():
        texts = values.head(1000).tolist() if _unit(section, name, values) == "text" else []
        widths.append(min(max([12, *(len(str(text)) + 3 for text in texts)]), 60))
    spare = max(_PAGE_WIDTH - sum(widths), 0)
    if len(widths) >= 5 or not spare:
        return [width + spare / len(widths) for width in widths]
    return widths + [spare / 2] * 2


def _plot(section: Section, chart: Chart, areas: dict[str, Area]) -> Plot:
    x = section.table[chart.x]
    kind: Literal["scatter", "line", "column"] = chart.kind
    x_range: tuple[float | None, float | None] = None, None
    if kind == "line" and x.dtype.kind in "iuf" and x.nunique() > 1:
        kind, x_range = "scatter", (float(x.min()), float(x.max()))
    series = [
        Series(str(name), areas[str(chart.x)], areas[str(name)], "points" if name in chart.points else "line")
        for name in chart.series
    ]
    units = {"money": "count", "count": "count", "percent": "0.0%"}
    unit = units.get(section.units.get(chart.series[0], ""), "General")
    return Plot(chart.title, series, kind, str(chart.x), chart.y_title, unit, chart.log_scale, x_range)
