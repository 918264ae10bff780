"""Write the values of a portfolio, a batch at a time, as CSV, xlsx or Parquet."""

import os
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO, TypeAlias

import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
import pyarrow.csv

from pyactuarial.errors import OutOfRangeError, UnreadableError
from pyactuarial.reading.atomic import replacing
from pyactuarial_addin.file_valuation.overlap import behind
from pyactuarial_addin.xlsx.limits import MAX_ROWS

Write: TypeAlias = Callable[[pa.Table], None]
_LABELS = ("tariff", "product", "table", "error")
_FORMULA_MARKS = "-=+@\t\r"
_RUN = 32_768  # rows of a CSV file that one thread spells at a time


def as_table(values: pd.DataFrame) -> pa.Table:
    """The values after their row numbers, with types that are the same for every batch. NaN becomes null."""
    columns = {"row": pa.array(values.index.to_numpy(), pa.int64())}
    for name, column in values.items():
        array = pa.array(column, from_pandas=column.hasnans)  # pyarrow is slower to look for them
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
    """Yield a function that appends rows in another thread. The file appears if the block ends without an error."""
    check_output(path)
    # Windows neither renames nor removes an open file, and a writer that is given a path may leave it open.
    with replacing(path) as temporary, temporary.open("wb") as file, _WRITERS[path.suffix.lower()](file) as write:
        yield write


@contextmanager
def _parquet(file: BinaryIO) -> Iterator[Write]:
    import pyarrow.parquet

    writers: list[pyarrow.parquet.ParquetWriter] = []

    def write(table: pa.Table) -> None:
        if not writers:  # Amounts seldom repeat, so a dictionary for them would only cost time.
            writer = pyarrow.parquet.ParquetWriter(file, table.schema, use_dictionary=list(_LABELS))
            writers.append(stack.enter_context(writer))
        writers[0].write_table(table)

    with ExitStack() as stack, behind(write) as hand_over:
        yield hand_over


@contextmanager
def _csv(file: BinaryIO) -> Iterator[Write]:
    """Spelling the numbers takes longer than valuing them, so two threads share it. A third keeps the disk busy."""
    is_new = True

    def write(table: pa.Table) -> None:
        nonlocal is_new
        if is_new:
            pyarrow.csv.write_csv(table[:0], file)
            is_new = False
        hand_over(*(table[start : start + _RUN] for start in range(0, len(table), _RUN)))
        to_disk(file.fileno())

    with behind(os.fsync) as to_disk, behind(file.write, _lines) as hand_over:
        yield write


def _lines(table: pa.Table) -> pa.Buffer:
    columns = [_as_text(one) if pa.types.is_string(one.type) else _whole_if_it_is(one) for one in table.columns]
    lines, options = pa.BufferOutputStream(), pyarrow.csv.WriteOptions(include_header=False, batch_size=2048)
    pyarrow.csv.write_csv(pa.table(columns, table.column_names), lines, options)
    return lines.getvalue()


def _whole_if_it_is(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """Ages and columns of zeros are spelt the same as integers, in half the time."""
    if not pa.types.is_floating(column.type) or (column[0].as_py() or 0) % 1:
        return column
    try:
        return column.cast(pa.int32())
    except pa.ArrowInvalid:
        return column


def _as_text(column: pa.ChunkedArray) -> pa.ChunkedArray:
    """Quotes do not stop a spreadsheet from running `=1+1`. An apostrophe does."""
    least, most = ((text or "")[:1] for text in pc.min_max(column).as_py().values())
    if not any(least <= mark <= most for mark in _FORMULA_MARKS):
        return column
    return pc.replace_substring_regex(column, f"^([{_FORMULA_MARKS}])", r"'\1")


@contextmanager
def _xlsx(file: BinaryIO) -> Iterator[Write]:
    from pyactuarial_addin.file_valuation.long_sheet import LongSheet

    sheets: list[LongSheet] = []

    def write(table: pa.Table) -> None:
        if "policy_id" in table.column_names:  # as a number, a long one would lose digits
            table = table.set_column(1, "policy_id", table["policy_id"].cast(pa.string()))
        if not sheets:
            sheets.append(LongSheet(table.schema, spool))
        check_output(Path(file.name), sheets[0].rows + len(table))
        sheets[0].append(table)

    with tempfile.TemporaryFile() as spool:
        with behind(write) as hand_over:
            yield hand_over
        sheets[0].save(file)


_WRITERS = {".csv": _csv, ".xlsx": _xlsx, ".parquet": _parquet}
