"""A workbook of one long sheet of values.

XlsxWriter makes the workbook, its header and its formats. It would take a Python call for each further cell, so
pyarrow spells the rows a column at a time, and they are put into the sheet's XML.
"""

import io
import re
import shutil
import zipfile
from collections.abc import Sequence
from typing import IO, Any

import pyarrow as pa
import pyarrow.compute as pc
import xlsxwriter
from xlsxwriter.utility import xl_col_to_name

from pyactuarial.analyses.portfolio.valuation import DETAILS
from pyactuarial_addin.sheets.content import plain
from pyactuarial_addin.sheets.style import NUMBER_FORMATS, Style
from pyactuarial_addin.xlsx.limits import MAX_TEXT, WHOLE_SHEET

_SHEET = "xl/worksheets/sheet1.xml"
_RUN = 8192  # rows; their XML is held in memory
_UNITS = dict.fromkeys(("row", "opening_row", "closing_row", *DETAILS), "text") | {
    "sum_insured": "money",
    "interest": "percent",
}
#: Characters that XML forbids or changes, which a workbook spells as `_x000D_`.
_UNFIT = "[\x00-\x08\x0b-\x1f\ufffe\uffff]"


class LongSheet:
    """Takes rows of text and numbers. They wait in `spool`, since the sheet begins with its size."""

    def __init__(self, schema: pa.Schema, spool: IO[bytes]) -> None:
        self.rows, self._schema, self._spool = 0, schema, spool
        self._styles = re.findall(r'<c r="[A-Z]+2"( s="\d+")?/>', self._frame().read(_SHEET).decode())

    def append(self, table: pa.Table) -> None:
        for part in table.to_batches(_RUN):
            numbers = pa.array(range(self.rows + 2, self.rows + 2 + len(part)), pa.int32()).cast(pa.string())
            rows = _joined(['<row r="', numbers, '">', *self._cells(part, numbers), "</row>"], "replace")
            for text in pc.binary_join(pa.ListArray.from_arrays([0, len(rows)], rows), ""):
                self._spool.write(text.as_buffer())
            self.rows += len(part)

    def save(self, file: IO[bytes]) -> None:
        frame = self._frame()
        head, tail = re.split(rb'<row r="2".*(?=</sheetData>)', frame.read(_SHEET))
        huge = self._spool.tell() > zipfile.ZIP64_LIMIT // 2
        self._spool.seek(0)
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=2) as book:
            for name in frame.namelist():
                if name != _SHEET:
                    book.writestr(name, frame.read(name))
                    continue
                with book.open(name, "w", force_zip64=huge) as sheet:
                    sheet.write(head)
                    shutil.copyfileobj(self._spool, sheet)
                    sheet.write(tail)

    def _cells(self, part: pa.RecordBatch, numbers: pa.Array) -> list[pa.Array]:
        """For each column the XML of its cells, with null for an empty one."""
        cells = []
        for place, (column, style) in enumerate(zip(part.columns, self._styles, strict=True)):
            if pa.types.is_string(column.type):
                content = [f'"{style} t="inlineStr"><is><t xml:space="preserve">', _escaped(column), "</t></is></c>"]
            else:
                content = [
                    f'"{style}><v>',
                    pc.if_else(pc.is_finite(column), column, None).cast(pa.string()),
                    "</v></c>",
                ]
            cells.append(_joined([f'<c r="{xl_col_to_name(place)}', numbers, *content], "emit_null"))
        return cells

    def _frame(self) -> zipfile.ZipFile:
        """The workbook at its present size, with empty cells in the first and the last row of values."""
        file = io.BytesIO()
        with xlsxwriter.Workbook(file, {"in_memory": True}) as book:
            sheet, header = book.add_worksheet("Policies"), book.add_format(Style("header").properties())
            for place, field in enumerate(self._schema):
                name, is_text = field.name, pa.types.is_string(field.type)
                number_format = "@" if is_text else NUMBER_FORMATS.get(_UNITS.get(name, "money"))
                look = book.add_format({"num_format": number_format, "indent": int(is_text)})
                width = 90 if name == "error" else max(len(name) + 5, 20 if is_text or name not in _UNITS else 0)
                sheet.set_column(place, place, width, look)
                sheet.write_string(0, place, name, header)
                for row in (1, max(self.rows, 1)):
                    sheet.write_blank(row, place, None, look)
            sheet.freeze_panes(1, 0)
            sheet.ignore_errors({"number_stored_as_text": WHOLE_SHEET})
            sheet.autofilter(0, 0, self.rows, len(self._schema) - 1)
        return zipfile.ZipFile(file)


def _joined(parts: Sequence[Any], null_handling: str) -> pa.Array:
    return pc.binary_join_element_wise(*parts, "", null_handling=null_handling)


def _escaped(texts: pa.Array) -> pa.Array:
    for long in texts.filter(pc.greater(pc.utf8_length(texts), MAX_TEXT)).to_pylist():
        plain(long)  # refuses it
    if pc.any(pc.match_substring_regex(texts, f"{_UNFIT}|_x")).as_py():
        texts = pa.array([text and _spelt(text) for text in texts.to_pylist()], pa.string())
    for mark, entity in (("&", "&amp;"), ("<", "&lt;"), (">", "&gt;")):
        texts = pc.replace_substring(texts, mark, entity)
    return texts


def _spelt(text: str) -> str:
    """Text that only looks like a spelt character gets its underscore spelt."""
    return re.sub(f"{_UNFIT}|_(?=x[0-9a-fA-F]{{4}})", lambda match: f"_x{ord(match[0]):04X}_", text)
