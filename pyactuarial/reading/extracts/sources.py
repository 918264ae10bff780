"""Files of policies as batches. Parquet and large CSV files stream through pyarrow; the others are read whole."""

import csv
import hashlib
import io
import os
from collections import deque
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, suppress
from dataclasses import dataclass, replace
from itertools import accumulate, chain, islice
from pathlib import Path
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv
import pyarrow.parquet

from pyactuarial.errors import UnreadableError
from pyactuarial.reading.delimited import TOO_MANY_CELLS, TextFormat, check_quotes, sniff_file
from pyactuarial.reading.extracts.columns import HEADERS, match_header
from pyactuarial.reading.extracts.hints import Hints
from pyactuarial.reading.extracts.layout import (
    Batch,
    Layout,
    Purpose,
    find_layout,
    from_frame,
    from_rows,
)
from pyactuarial.reading.extracts.titles import line_of_thousands
from pyactuarial.reading.files import DEFAULT_LIMITS, Sheet, only_sheet, read_bytes, sheets
from pyactuarial.reading.headers import cell_text, header_width, plain_word
from pyactuarial.reading.limits import MEGABYTE
from pyactuarial.reading.long_columns import may_hold
from pyactuarial.reading.records import MAX_TITLE_ROWS, header_meaning, header_row
from pyactuarial.reading.workbooks import is_workbook

BATCH_ROWS = 250_000
#: A text file streams from this size on, in blocks of `BLOCK_BYTES`.
STREAM_BYTES = 1 * MEGABYTE
BLOCK_BYTES = 4 * MEGABYTE
_MOST_BLOCKS = 16  # in one batch
_TEXT = pd.StringDtype("pyarrow")

Records: TypeAlias = pd.DataFrame | Sheet | str | os.PathLike[str] | Sequence[Sequence[Any]]


@dataclass(frozen=True)
class Source:
    """`batches` yields at least one, and can be run through once. `rows` is None where only the end will tell.

    `about_rows` is near enough for a progress bar.
    """

    layout: Layout
    batches: Iterator[Batch]
    rows: int | None
    about_rows: int


@contextmanager
def open_policies(
    path: str | os.PathLike[str], purpose: Purpose, hints: Hints, sheet: str | int | None = None
) -> Iterator[Source]:
    """The policies of a Parquet, CSV, xlsx, xls or ods file, which is told by its content."""
    path = Path(path)
    if not path.is_file():
        raise UnreadableError(f"Cannot read {path}: it is {'not an ordinary file' if path.exists() else 'missing'}.")
    with path.open("rb") as file:
        head = file.read(8)
    if head.startswith(b"PAR1"):
        with _refusing_damage(path), pyarrow.parquet.ParquetFile(path, buffer_size=1 << 20, pre_buffer=False) as table:
            yield _parquet(table, purpose, hints)
        return
    large = not is_workbook(head) and sheet is None and path.stat().st_size >= STREAM_BYTES
    if large and (form := sniff_file(path)).separator:
        with _refusing_damage(path), pa.OSFile(str(path)) as stream:
            yield _text(path, stream, form, purpose, hints)
        return
    every = list(sheets(read_bytes(path), path.name, sheet))
    chosen = only_sheet(every, path.name, lambda one: _has_policies(one, purpose, hints))
    layout, whole = _from_sheet(chosen, purpose, hints)
    notes = (note for one in every if one is not chosen and (note := _passed_over(one, layout)))
    yield Source(replace(layout, notes=(*layout.notes, *notes)), _parts(whole), len(whole.cells), len(whole.cells))


def read_whole(records: Records, purpose: Purpose, hints: Hints) -> tuple[Layout, Batch]:
    """Records in any form, as one batch."""
    if isinstance(records, pd.DataFrame):
        return from_frame(records, purpose, hints)
    if isinstance(records, Sheet):
        return _from_sheet(records, purpose, hints)
    if not isinstance(records, str | os.PathLike):
        return from_rows(records, purpose, hints)
    with open_policies(records, purpose, hints) as source:
        parts: list[Batch] = []
        for part in source.batches:
            parts.append(part)
            DEFAULT_LIMITS.check_shape(sum((len(one.cells) + one.blank for one in parts), 1), 1, Path(records).name)
    return source.layout, _joined(parts)


def _joined(parts: Sequence[Batch]) -> Batch:
    starts = accumulate((len(part.cells) for part in parts), initial=0)
    problems = {
        start + row: text for start, part in zip(starts, parts, strict=False) for row, text in part.problems.items()
    }
    return Batch(pd.concat([part.cells for part in parts]), problems, sum(part.blank for part in parts))


def _gathered(parts: Iterator[Batch]) -> Iterator[Batch]:
    """Batches of about `BATCH_ROWS`. Much of the work on a batch is the same for any number of rows."""
    for first in parts:
        blocks = min(BATCH_ROWS // max(len(first.cells), 1) + 1, _MOST_BLOCKS)
        yield _joined([first, *islice(parts, blocks - 1)])


def _from_sheet(sheet: Sheet, purpose: Purpose, hints: Hints) -> tuple[Layout, Batch]:
    layout, whole = from_rows(sheet.rows, purpose, hints, sheet.separator, sheet.name)
    sheet.check_quotes(header_width(layout.headers))
    return layout, whole


def _passed_over(sheet: Sheet, layout: Layout) -> str:
    """The warning of another sheet that seems to hold policies, or that gives a unit for their sums."""
    names = {header_meaning(one, HEADERS, sure=False) for one in sheet.rows[header_row(sheet.rows, HEADERS)]}
    if names & {"age", "birth_date"} and names & {"policy_id", "term", "issue_date"}:
        sign = "seems to hold policies too"
    elif "sum_insured" in layout.places and (line := line_of_thousands(sheet.rows[:MAX_TITLE_ROWS])):
        sign = f"says '{line}'"
    else:
        return ""
    return f"The sheet '{sheet.name}' is not read, but {sign}. If it does not matter, name the sheet to read."


def checksum(path: str | os.PathLike[str]) -> str:
    with open(path, "rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


@contextmanager
def _refusing_damage(path: Path) -> Iterator[None]:
    try:
        yield
    except (pa.ArrowException, UnicodeError, csv.Error) as error:
        raise UnreadableError(
            f"{path.name} is damaged, mixes encodings, or has a quote that is never closed or a line that is far "
            f"too long ({str(error)[:120]})."
        ) from None


def _has_policies(sheet: Sheet, purpose: Purpose, hints: Hints) -> bool:
    """Whether a sheet has the purpose's key column, however doubtful, and each header that was given by hand."""
    headers = sheet.rows[header_row(sheet.rows, HEADERS, hints.mapped)]
    if not set(map(plain_word, hints.mapped.values())) <= set(map(plain_word, headers)):
        return False
    names = {match.name for match in map(match_header, headers) if match}
    return purpose.key in {*hints.mapped, *names, *(header_meaning(one, HEADERS, sure=False) for one in headers)}


def _parts(whole: Batch) -> Iterator[Batch]:
    for start in range(0, max(len(whole.cells), 1), BATCH_ROWS):
        problems = {row - start: text for row, text in whole.problems.items() if 0 <= row - start < BATCH_ROWS}
        yield Batch(whole.cells.iloc[start : start + BATCH_ROWS], problems, 0 if start else whole.blank)


def _series(column: pa.Array, name: str = "") -> pd.Series:
    """A column without a Python object for each cell, where that can be. An id keeps its type even beside nulls."""
    if pa.types.is_dictionary(column.type):
        column = column.dictionary_decode()
    if pa.types.is_binary(column.type) or pa.types.is_large_binary(column.type):  # Hive and Impala write text so
        with suppress(pa.ArrowInvalid):
            column = column.cast(pa.large_string())
    if name == "policy_id" and pa.types.is_floating(column.type):  # whole numbers beside nulls, as pandas writes them
        column = pa.array([cell_text(cell) or None for cell in column.to_pylist()], pa.large_string())
    kind = column.type
    if pa.types.is_string(kind) or pa.types.is_large_string(kind) or pa.types.is_string_view(kind):
        return pd.Series(pd.array(column.cast(pa.large_string()), dtype=_TEXT))
    if pa.types.is_nested(kind):
        if name not in HEADERS:  # it is only looked at
            return pd.Series(np.full(len(column), np.nan))
        raise UnreadableError(f"A column holds {str(kind)[:60]}, not numbers, dates or text.")
    if name == "policy_id":
        return pd.Series(pd.arrays.ArrowExtensionArray(column))
    if pa.types.is_decimal(kind):
        column = column.cast(pa.string()).cast(pa.float64())  # by way of text it is the nearest float
    return column.to_pandas(date_as_object=False)


def _cells(columns: dict[str, pa.Array], rows: Any) -> pd.DataFrame:
    return pd.DataFrame({name: _series(column, name).array for name, column in columns.items()}, rows, copy=False)


def _parquet(file: pyarrow.parquet.ParquetFile, purpose: Purpose, hints: Hints) -> Source:
    """Rows count from 1, since there is no header row."""
    schema = file.schema_arrow

    def read(names: list[str]) -> Iterator[pa.RecordBatch]:
        empty = pa.RecordBatch.from_pylist([], pa.schema([schema.field(name) for name in names]))
        return file.iter_batches(BATCH_ROWS, columns=names) if file.metadata.num_rows else iter([empty])

    def batches() -> Iterator[Batch]:
        names, start = {name: schema.names[place] for name, place in layout.carried.items()}, 1
        for part in read(list(dict.fromkeys(names.values()))):
            yield Batch(
                _cells({name: part[header] for name, header in names.items()}, pd.RangeIndex(len(part)) + start)
            )
            start += len(part)

    def first_cells(place: int) -> pd.Series:
        return _series(next(read([schema.names[place]]))[0])

    layout = find_layout(schema.names, first_cells, purpose, hints)
    return Source(layout, batches(), file.metadata.num_rows, file.metadata.num_rows)


def _text(path: Path, stream: pa.NativeFile, form: TextFormat, purpose: Purpose, hints: Hints) -> Source:
    with path.open(encoding=form.encoding, newline="") as file:
        lines = csv.reader(file, delimiter=form.separator or ",", skipinitialspace=True)
        head, ends = zip(*((row, lines.line_num) for row in islice(lines, MAX_TITLE_ROWS + 1)), strict=True)
    top = header_row(head, HEADERS, hints.mapped)
    headers = [cell_text(header) for header in head[top]]
    blocks = _blocks(stream, form, len(headers), ends[top], top + 2)
    first = next(blocks)
    layout = find_layout(headers, lambda at: _series(first.columns[at]), purpose, hints, form.separator, head[:top])
    batches = _gathered(block.batch(layout) for block in chain([first], blocks))
    return Source(layout, batches, None, round(len(first.rows) * max(stream.size() / BLOCK_BYTES, 1)))


@dataclass(frozen=True)
class _Block:
    """Trimmed text, with null for a blank. `overlong` has the numbers of the rows that were cut to this width."""

    columns: list[pa.Array]
    rows: np.ndarray
    overlong: list[int]

    def batch(self, layout: Layout) -> Batch:
        filled = np.array([column.is_valid().to_numpy(zero_copy_only=False) for column in self.columns])
        overlong = np.isin(self.rows, self.overlong) | filled[header_width(layout.headers) :].any(axis=0)
        kept = filled.any(axis=0) | overlong
        cells = _cells({name: self.columns[place] for name, place in layout.carried.items()}, self.rows)
        problems = dict.fromkeys(np.flatnonzero(overlong[kept]).tolist(), TOO_MANY_CELLS)
        return Batch(cells if kept.all() else cells[kept], problems, int((~kept).sum()))


def _blocks(
    stream: pa.NativeFile, form: TextFormat, width: int, skipped_lines: int, first_row: int
) -> Iterator[_Block]:
    """pyarrow hands over rows of another width on the side, and they are put back in their places."""
    ragged: deque[tuple[int, str]] = deque()

    def set_aside(row: Any) -> str:
        ragged.append((row.number - skipped_lines - 1 + first_row, row.text))
        return "skip"

    names = [str(place) for place in range(width)]
    encoding = "utf8" if form.encoding.startswith("utf-8") else form.encoding
    reader = pyarrow.csv.open_csv(
        stream,
        pyarrow.csv.ReadOptions(
            use_threads=False, block_size=BLOCK_BYTES, skip_rows=skipped_lines, column_names=names, encoding=encoding
        ),
        pyarrow.csv.ParseOptions(
            delimiter=form.separator, newlines_in_values=True, ignore_empty_lines=False, invalid_row_handler=set_aside
        ),
        pyarrow.csv.ConvertOptions(column_types=dict.fromkeys(names, pa.large_string())),
    )
    start = first_row
    for part in chain(reader, [pa.RecordBatch.from_pylist([], reader.schema)]):
        others: dict[int, list[str]] = {}
        while ragged and ragged[0][0] <= start + len(part) + len(others):
            number, text = ragged.popleft()
            others[number] = _split(text, form, number)
        rows = np.arange(start, start + len(part) + len(others))
        block = _Block(part.columns, rows, [number for number, cells in others.items() if any(cells[width:])])
        block = _with_rows(block, others) if others else block
        for column in (column for column in block.columns if may_hold(column, b"\r\n")):
            for place in pc.indices_nonzero(pc.match_substring_regex(column, "[\r\n]")).to_pylist():
                check_quotes(column[place].as_py(), form.separator or ",", width, rows[place])
        yield replace(block, columns=list(map(_trimmed, block.columns)))
        start += len(rows)


def _split(text: str, form: TextFormat, number: int) -> list[str]:
    rows = list(
        csv.reader(io.StringIO(f"{text}\n\0", newline=""), delimiter=form.separator or ",", skipinitialspace=True)
    )
    if rows[1:] != [["\0"]]:
        raise UnreadableError(f"Row {number}: a quote is never closed.")
    return [cell.strip() for cell in rows[0]]


def _with_rows(block: _Block, others: dict[int, list[str]]) -> _Block:
    order = np.argsort(np.concatenate([np.setdiff1d(block.rows, list(others)), list(others)]))
    columns = []
    for place, column in enumerate(block.columns):
        more = pa.array([cells[place] if place < len(cells) else "" for cells in others.values()], column.type)
        columns.append(pa.concat_arrays([column, more]).take(order))
    return replace(block, columns=columns)


def _trimmed(column: pa.Array) -> pa.Array:
    """As signed bytes, every kind of space is at most the plain one. Most columns have no such byte."""
    least = np.frombuffer(column.buffers()[2] or b"", np.int8).min(initial=127)
    column = column if least > ord(" ") else pc.utf8_trim_whitespace(column)
    return column if pc.min(pc.binary_length(column)).as_py() else pc.if_else(pc.equal(column, ""), None, column)
