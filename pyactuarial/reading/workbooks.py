"""The cells of xlsx, ods and xls workbooks."""

import io
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from typing import Any
from zipfile import ZipFile

from pyactuarial.errors import ActuarialError, UnreadableError
from pyactuarial.reading.formats import apply_units, formatted_cells, units_of
from pyactuarial.reading.limits import Limits
from pyactuarial.reading.packages import checked_package

_ZIP, _COMPOUND = b"PK\x03\x04", b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1"

_Rows = list[list[Any]]


def is_workbook(head: bytes) -> bool:
    """Whether a file that begins so is a workbook, whatever its name says."""
    return head.startswith((_ZIP, _COMPOUND))


def worksheets(data: bytes, name: str, limits: Limits) -> dict[str, Callable[[], _Rows]]:
    """For each worksheet, a function that reads its rows from A1. Chart sheets are left out."""

    def guarded(read: Callable[[], _Rows]) -> _Rows:
        with _refusing_damage(name):
            return read()

    with _refusing_damage(name):
        readers = _zipped(data, name, limits) if data.startswith(_ZIP) else _legacy(data, name, limits)
    return {title: partial(guarded, read) for title, read in readers.items()}


@contextmanager
def _refusing_damage(name: str) -> Iterator[None]:
    try:
        yield
    except (ActuarialError, ImportError, MemoryError, KeyboardInterrupt, SystemExit):  # none is the file's fault
        raise
    except BaseException as error:  # the parsers fail in many ways, and a Rust panic is not an Exception
        message = f"{name} is a damaged or password-protected workbook ({str(error)[:80]}). Open it and save it again."
        raise UnreadableError(message) from None


def _zipped(data: bytes, name: str, limits: Limits) -> dict[str, Callable[[], _Rows]]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum

    book = CalamineWorkbook.from_filelike(io.BytesIO(checked_package(data, name, limits)))

    def read(title: str) -> _Rows:
        sheet = book.get_sheet_by_name(title)
        if sheet.end:
            limits.check_shape(sheet.end[0] + 1, sheet.end[1] + 1, name)
        rows: _Rows = sheet.to_python(skip_empty_area=False)
        apply_units(rows, formatted_cells(ZipFile(io.BytesIO(data)), book.sheet_names.index(title)))
        return rows

    return {s.name: partial(read, s.name) for s in book.sheets_metadata if s.typ == SheetTypeEnum.WorkSheet}


def _legacy(data: bytes, name: str, limits: Limits) -> dict[str, Callable[[], _Rows]]:
    """Read xls with xlrd, since calamine does not tell its error cells from blanks."""
    import xlrd

    book = xlrd.open_workbook(
        file_contents=data, logfile=io.StringIO(), on_demand=True, ragged_rows=True, formatting_info=True
    )
    formats = {key: one.format_str or "" for key, one in book.format_map.items()}
    units = units_of({style.xf_index: formats.get(style.format_key, "") for style in book.xf_list})

    def value(cell: Any) -> Any:
        if cell.ctype == xlrd.XL_CELL_ERROR:
            return xlrd.error_text_from_code.get(cell.value, "#VALUE!")
        if cell.ctype == xlrd.XL_CELL_DATE and 0 <= cell.value < 2_958_466:
            moment = xlrd.xldate_as_datetime(cell.value, book.datemode)
            return moment if cell.value % 1 else moment.date()
        return bool(cell.value) if cell.ctype == xlrd.XL_CELL_BOOLEAN else cell.value

    def read(title: str) -> _Rows:
        sheet = book.sheet_by_name(title)
        limits.check_shape(sheet.nrows, sheet.ncols, name)
        cells = list(sheet.get_rows())
        rows = [[value(cell) for cell in row] for row in cells]
        styles = ((row, column, cell.xf_index) for row, line in enumerate(cells) for column, cell in enumerate(line))
        apply_units(rows, ((row, column, units[style]) for row, column, style in styles if style in units))
        return rows

    return {title: partial(read, title) for title in book.sheet_names()}
