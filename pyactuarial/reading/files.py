"""The one place that turns a file into rows of cells: CSV, fixed-width text, xlsx, xls and ods, told by content."""

import os
import stat
import tomllib
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import Any

from pyactuarial.errors import UnreadableError
from pyactuarial.reading.choices import AmbiguousError
from pyactuarial.reading.decimals import decimal_marks
from pyactuarial.reading.delimited import check_quotes, text_rows
from pyactuarial.reading.encodings import decode
from pyactuarial.reading.limits import MEGABYTE, Limits
from pyactuarial.reading.workbooks import is_workbook, worksheets

DEFAULT_LIMITS = Limits()
_OTHER_FORMATS = {b"%PDF": "a PDF", b"PAR1": "a Parquet file", b"\x1f\x8b": "compressed with gzip"}


@dataclass(frozen=True)
class Sheet:
    """Rectangular `rows` from A1, so that `rows[i]` is the row that a spreadsheet shows as i + 1.

    A cell is None if blank, or trimmed text, or (from a workbook) a number, a truth value, a date or a time.
    A number that is formatted in per cent is a `Percent`, and an error cell is its text, such as `#N/A`.
    A text file has one sheet, whose `name` is empty.
    """

    name: str
    rows: list[list[Any]]
    separator: str | None = None

    @cached_property
    def decimals(self) -> list[str | None]:
        """Each column's decimal mark for `parse_number`, or None where the file does not show it."""
        return decimal_marks(self.rows, self.separator)

    def check_quotes(self, width: int) -> None:
        """Refuse a text file in which a cell has taken in rows of `width` cells."""
        for number, row in enumerate(self.rows if self.separator else (), 1):
            for cell in row:
                if cell and not cell.isprintable():
                    check_quotes(cell, self.separator or ",", width, number)


def read_sheet(
    path: str | os.PathLike[str],
    sheet: str | int | None = None,
    limits: Limits = DEFAULT_LIMITS,
    wanted: Callable[[Sheet], bool] = lambda sheet: True,
) -> Sheet:
    """The file's only sheet with cells, or its only `wanted` one, or the one that `sheet` names or counts from 1."""
    name = Path(path).name
    return only_sheet(list(sheets(read_bytes(path, limits), name, sheet, limits)), name, wanted)


def only_sheet(found: list[Sheet], name: str, wanted: Callable[[Sheet], bool]) -> Sheet:
    found = [one for one in found if wanted(one)] or found
    if len(found) > 1:
        raise AmbiguousError(f"{name} has several sheets.", "sheet", [one.name for one in found])
    return found[0]


def read_toml(path: str | os.PathLike[str]) -> dict[str, Any]:
    """A TOML file, in any encoding and with any line ends."""
    name = Path(path).name
    text = decode(read_bytes(path, Limits(file_bytes=5 * MEGABYTE)), name)
    try:
        return tomllib.loads(text.replace("\r\n", "\n").replace("\r", "\n"))
    except (tomllib.TOMLDecodeError, RecursionError) as error:
        raise UnreadableError(f'{name} is not valid TOML: {error}. Put text and "4%" in straight quotes.') from None


def read_bytes(path: str | os.PathLike[str], limits: Limits = DEFAULT_LIMITS) -> bytes:
    """A file's content, if it is within the limit."""
    name = Path(path).name
    try:
        status = os.stat(path)
        if stat.S_ISDIR(status.st_mode):
            raise UnreadableError(f"{path} is a folder. Name a file in it.")
        limits.check_file(status.st_size, name)
        with open(path, "rb") as file:
            data = file.read((status.st_size or limits.file_bytes) + 1)  # a pipe has no size
    except OSError as error:
        raise UnreadableError(f"Cannot read {path}: {error.strerror}.") from None
    limits.check_file(len(data), name)
    return data


def sheets(data: bytes, name: str, sheet: str | int | None = None, limits: Limits = DEFAULT_LIMITS) -> Iterator[Sheet]:
    """Each sheet of a file's content that has cells, or only the one chosen. There is at least one."""
    if is_workbook(data):
        readers = worksheets(data, name, limits)
        titles = list(readers) if sheet is None else [_chosen(list(readers), sheet, name)]
        found: Iterable[Sheet] = (Sheet(title, rectangle(readers[title](), name, limits)) for title in titles)
    else:
        for start, kind in _OTHER_FORMATS.items():
            if data.startswith(start):
                raise UnreadableError(f"{name} is {kind}. Give CSV, text, xlsx, xls or ods.")
        if sheet not in (None, "", 1, "1"):
            raise UnreadableError(f"{name} is a text file and has no sheet '{sheet}'. Leave the sheet out.")
        rows, separator = text_rows(decode(data, name), name, limits)
        found = [Sheet("", rectangle(rows, name, limits), separator)]
    empty = True
    for filled in (candidate for candidate in found if candidate.rows):
        empty = False
        yield filled
    if empty:
        raise UnreadableError(f"{name} is empty." if sheet is None else f"The sheet '{sheet}' of {name} is empty.")


def _chosen(titles: list[str], sheet: str | int, name: str) -> str:
    known = {str(place): title for place, title in enumerate(titles, 1)}
    known |= {title.strip().casefold(): title for title in titles} | {title: title for title in titles}
    if title := known.get(str(sheet)) or known.get(str(sheet).strip().casefold()):
        return title
    raise AmbiguousError(f"{name} has no sheet '{sheet}'.", "sheet", titles)


def rectangle(rows: list[list[Any]], name: str, limits: Limits) -> list[list[Any]]:
    """Trim the cells and drop blank rows and columns at the end, in place."""
    for row in rows:
        row[:] = [(cell.strip() or None) if type(cell) is str else cell for cell in row]
        while row and row[-1] is None:
            row.pop()
    while rows and not rows[-1]:
        rows.pop()
    width = max(map(len, rows), default=0)
    limits.check_shape(len(rows), width, name)
    for row in rows:
        row.extend([None] * (width - len(row)))
    return rows
