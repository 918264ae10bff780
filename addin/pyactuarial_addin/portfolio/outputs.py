"""Write the values of a portfolio, a batch at a time, as CSV, xlsx or Parquet."""

import math
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any, BinaryIO, TypeAlias

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
import pyarrow.parquet
import xlsxwriter

from pyactuarial.analyses.portfolio.blocks import AMOUNTS
from pyactuarial.errors import OutOfRangeError, UnreadableError
from pyactuarial.reading.atomic import replacing
from pyactuarial_addin.sheets.book import write_text
from pyactuarial_addin.sheets.content import plain
from pyactuarial_addin.sheets.style import NUMBER_FORMATS, Style
from pyactuarial_addin.xlsx.limits import MAX_ROWS, WHOLE_SHEET

Write: TypeAlias = Callable[[pa.Table], None]
_LABELS = ("tariff", "product", "table", "error")


def as_table(values: pd.DataFrame) -> pa.Table:
    """The values after their row numbers, with types that are the same for every batch. NaN becomes null."""
    columns = {"row": pa.array(values.index.to_numpy(), pa.int64())}
    for name, column in values.items():
        array = pa.array(column, from_pandas=True)
        is_text = name in _LABELS or pa.types.is_large_string(array.type)
        columns[str(name)] = array.cast(pa.string()) if is_text else array
    return pa.table(columns)


def check_output(path: Path, rows: int | None = None) -> None:
    """Refuse an unknown format, and more rows than it holds."""
    suffix = path.suffix.lower()
    if suffix not in _WRITERS:
        raise UnreadableError(f"'{path.name}' must end in one of: {', '.join(_WRITERS)}.")
    if suffix == ".xlsx" and (rows or 0) >= MAX_ROWS:
        raise OutOfRangeError(
            f"There are more policies than the {MAX_ROWS - 1:,} that a sheet holds. Write to .csv or .parquet instead."
        )


@contextmanager
def writing(path: Path) -> Iterator[Write]:
    """Yield a function that appends rows. The file appears only when the block ends without an error."""
    check_output(path)
    # Windows neither renames nor removes an open file, and a writer that is given a path may leave it open.
    with replacing(path) as temporary, temporary.open("wb") as file, _WRITERS[path.suffix.lower()](file) as write:
        yield write


@contextmanager
def _streaming(open_writer: Callable[[pa.Schema], Any]) -> Iterator[Write]:
    """pyarrow's writers need the schema, which the first rows bring."""
    with ExitStack() as stack:
        writers: list[Any] = []

        def write(table: pa.Table) -> None:
            if not writers:
                writers.append(stack.enter_context(open_writer(table.schema)))
            writers[0].write_table(table)

        yield write


@contextmanager
def _parquet(file: BinaryIO) -> Iterator[Write]:
    # Amounts seldom repeat, so a dictionary for them would only cost time.
    with _streaming(lambda schema: pyarrow.parquet.ParquetWriter(file, schema, use_dictionary=list(_LABELS))) as write:
        yield write


@contextmanager
def _csv(file: BinaryIO) -> Iterator[Write]:
    with _streaming(lambda schema: pyarrow.csv.CSVWriter(file, schema)) as write:
        yield lambda table: write(pa.table([_as_text(column) for column in table.columns], table.column_names))


def _as_text(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """Quotes do not stop a spreadsheet from running `=1+1`. An apostrophe does."""
    if pa.types.is_string(column.type) and pc.any(pc.match_substring_regex(column, r"^[=+\-@\t\r]")).as_py():
        return pc.replace_substring_regex(column, r"^([=+\-@\t\r])", r"'\1")
    return column


@contextmanager
def _xlsx(file: BinaryIO) -> Iterator[Write]:
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        book = xlsxwriter.Workbook(file, {"constant_memory": True, "tmpdir": scratch, "use_zip64": True})
        sheet, written = book.add_worksheet("Policies"), 0

        def write(table: pa.Table) -> None:
            nonlocal written
            check_output(Path(file.name), written + len(table))
            if not written:
                _start_sheet(book, sheet, table.column_names)
            if "policy_id" in table.column_names:  # as a number, a long one would lose digits
                table = table.set_column(1, "policy_id", table["policy_id"].cast(pa.string()))
            for part in table.to_batches(10_000):
                for cells in zip(*(column.to_pylist() for column in part.columns), strict=True):
                    written += 1
                    _write_row(sheet, written, cells)

        try:
            yield write
        except BaseException:
            sheet.row_data_fh.close()  # closing the book would first pack all that was written
            raise
        sheet.autofilter(0, 0, written, sheet.dim_colmax)
        try:
            book.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from None


def _start_sheet(book: Any, sheet: Any, names: list[str]) -> None:
    units = dict.fromkeys((*AMOUNTS, "sum_insured"), "money") | {"interest": "percent"}
    for place, name in enumerate(names):
        is_text = name in (*_LABELS, "policy_id")
        look = {"num_format": "@" if is_text else NUMBER_FORMATS.get(units.get(name, "text")), "indent": int(is_text)}
        width = 90 if name == "error" else max(len(name) + 5, 20 if is_text or name in AMOUNTS else 0)
        sheet.set_column(place, place, width, book.add_format(look))
        sheet.write_string(0, place, name, book.add_format(Style("header").properties()))
    sheet.freeze_panes(1, 0)
    sheet.ignore_errors({"number_stored_as_text": WHOLE_SHEET})


def _write_row(sheet: Any, row: int, cells: tuple[Any, ...]) -> None:
    for place, cell in enumerate(cells):
        if isinstance(cell, str):
            write_text(sheet, row, place, str(plain(cell)), None)
        elif cell is not None and math.isfinite(cell):
            sheet.write_number(row, place, cell)


_WRITERS = {".csv": _csv, ".xlsx": _xlsx, ".parquet": _parquet}
