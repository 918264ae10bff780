"""Look over an xlsx or ods file before python-calamine reads it.

Calamine reads an error cell as a blank or a zero, and allocates the whole rectangle up to the furthest cell.
So each sheet is measured first, and error cells are rewritten as their text.
"""

import io
import re
import zipfile
from collections.abc import Iterator
from string import ascii_uppercase, digits

from pyactuarial.errors import UnreadableError
from pyactuarial.reading.headers import column_index
from pyactuarial.reading.limits import Limits

#: The text of a formula cell that was saved without its result.
NOT_CALCULATED = "#NOT CALCULATED"

_BLOCK = 1 << 22
_FILLED = re.compile(rb' r="([A-Z]{1,3}\d{1,9})"[^<>/]*>')
_ERROR_TYPE = re.compile(rb""" t=["']e["']""")
_NO_RESULT = re.compile(
    rb'<((?:\w+:)?)c\b((?:(?! t="str")[^<>])*)>\s*<\1f\b[^<>]*(?:/>|>[^<]*</\1f>)\s*(?:<\1v ?/>|<\1v></\1v>)?\s*</\1c>'
)
_ODS_TAG = re.compile(rb"<table:(table|table-row|table-cell|covered-table-cell)([ />][^<]*(?:<text:p>[^<]*)?)")
_ODS_REPEAT = re.compile(rb'table:number-(?:rows|columns)-repeated="(\d{1,12})"')
_ODS_ERROR = re.compile(rb'<table:table-cell [^<]*?calcext:value-type="error"[^<]*')
_ODS_VALUE = re.compile(
    rb' (?:office|calcext):(?:value-type|value|string-value|date-value|time-value|boolean-value)="[^"]*"'
)


def checked_package(data: bytes, name: str, limits: Limits) -> bytes:
    """The workbook `data`, within `limits` and with every error cell as text such as `#N/A`."""
    with zipfile.ZipFile(io.BytesIO(data)) as archive:
        parts = [part for part in archive.namelist() if part.endswith((".xml", ".rels", "mimetype"))]
        if "xl/workbook.bin" in archive.namelist():
            raise UnreadableError(f"{name} is a binary workbook (xlsb). Save it as xlsx.")
        if not {"xl/workbook.xml", "content.xml"} & set(parts):
            raise UnreadableError(f"{name} is a zip archive, not an xlsx or ods workbook. Unpack it first.")
        limits.check_unpacked(sum(archive.getinfo(part).file_size for part in parts), name)
        mended = {}
        for part in parts:
            with archive.open(part) as file:
                xml = file.read(archive.getinfo(part).file_size + 1)
            if part == "content.xml":
                new = _ods_content(xml, name, limits)
            else:
                new = _xlsx_sheet(xml, name, limits) if b"sheetData" in xml else xml
            if new != xml:
                mended[part] = new
        if not mended:
            return data
        packed = io.BytesIO()
        with zipfile.ZipFile(packed, "w") as copy:
            for part in dict.fromkeys(parts):
                copy.writestr(part, mended.get(part) or archive.read(part))
        return packed.getvalue()


def _xlsx_sheet(xml: bytes, name: str, limits: Limits) -> bytes:
    rows = columns = 0
    for start in range(0, len(xml), _BLOCK):
        if cells := b" ".join(_FILLED.findall(xml, start, start + _BLOCK + 200)):
            letters, numbers = (set(cells.translate(None, rest.encode()).split()) for rest in (digits, ascii_uppercase))
            rows = max(rows, *map(int, numbers))
            columns = max(columns, *((column_index(letter.decode()) or 0) + 1 for letter in letters))
            limits.check_shape(rows, columns, name)
    if re.search(rb"f(?<=[<:]f)[ >/]", xml):  # a pattern that begins with one letter is found fastest
        xml = _NO_RESULT.sub(_not_calculated, xml)
    return _ERROR_TYPE.sub(b' t="str"', xml)


def _not_calculated(cell: re.Match[bytes]) -> bytes:
    prefix, attributes = cell[1], re.sub(rb' t="\w*"', b"", cell[2])
    return b'<%bc%b t="str"><%bv>%b</%bv></%bc>' % (prefix, attributes, prefix, NOT_CALCULATED.encode(), prefix, prefix)


def ods_cells(xml: bytes) -> Iterator[tuple[int, range, range, bytes]]:
    """For each cell with content: its sheet, the rows and columns that repeat it, all from 0, and its tag and text."""
    sheet, rows, column = -1, range(0), 0
    for tag in _ODS_TAG.finditer(xml):
        repeat = _ODS_REPEAT.search(tag[2])
        count = int(repeat[1]) if repeat else 1
        if tag[1] == b"table":
            sheet, rows = sheet + 1, range(0)
        elif tag[1] == b"table-row":
            rows, column = range(rows.stop, rows.stop + count), 0
        else:
            column += count
            if b"office:value" in tag[2] or b"table:formula" in tag[2]:
                yield sheet, rows, range(column - count, column), tag[2]


def _ods_content(xml: bytes, name: str, limits: Limits) -> bytes:
    """Calamine loads all sheets of an ods file at once, so their rows count together."""
    heights: dict[int, int] = {}
    height = width = 0
    for sheet, rows, columns, _ in ods_cells(xml):
        if (added := rows.stop - heights.get(sheet, 0)) or columns.stop > width:
            heights[sheet], height, width = rows.stop, height + added, max(columns.stop, width)
            limits.check_shape(height, width, name)
    return _ODS_ERROR.sub(_error_as_text, xml) if b'value-type="error"' in xml else xml


def _error_as_text(tag: re.Match[bytes]) -> bytes:
    return _ODS_VALUE.sub(b"", tag[0]).replace(b"-cell", b'-cell office:value-type="string"', 1)
