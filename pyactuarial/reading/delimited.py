"""Split text into rows of cells: find its separator, or else its fixed columns."""

import csv
import io
import os
import re
from collections import Counter
from dataclasses import dataclass
from itertools import islice

from pyactuarial.errors import UnreadableError
from pyactuarial.reading.encodings import detect_encoding
from pyactuarial.reading.fixed_width import fixed_width_rows
from pyactuarial.reading.limits import Limits

TOO_MANY_CELLS = "The row has more cells than the header. Put quotes around a number or text that holds the separator."
MAX_LINE = 2_000_000
_HEAD = 1 << 18
_HEAD_LINES = 100
_DECLARED = re.compile(r'"?sep=([^\r\n])"?[;,\t]*(?:\r\n?|\n)', re.IGNORECASE)
_FIGURE = re.compile(r"\s*[+-]?[\d.,'’:/ \xa0\u202f-]{1,40}(?:[eE][+-]?\d+)?\s?[%‰+]?\s*")
_DECIMAL_COMMA = re.compile(r"(?<!\S)[+-]?(?:[\d.']*\d,\d+|\d+(?:,\d{3})+(?:[.,]\d+)?)(?:[eE][+-]?\d+)?[%‰]?(?!\S)")


@dataclass(frozen=True)
class TextFormat:
    """`separator` is None for fixed width or a single column."""

    encoding: str
    separator: str | None


def sniff_file(path: str | os.PathLike[str]) -> TextFormat:
    """The format of a text file of any size, in bounded memory.

    The separator comes from the file's head, and the encoding from the first block that is not plain ASCII.
    """
    with open(path, "rb") as file:
        head = block = file.read(_HEAD)
        while block and block.isascii() and b"\0" not in head:
            block = file.read(_HEAD)
        block += file.read(_HEAD)
        encoding = detect_encoding(block, complete=not file.read(1))
    with open(path, encoding=encoding, errors="replace") as lines:
        for _ in range(_HEAD_LINES):  # later ones are read in blocks of a bounded size
            _check_lines(lines.readline(MAX_LINE + 1), os.path.basename(path))
    return TextFormat(encoding, sniff_separator(head.decode(encoding, "replace")))


def sniff_separator(text: str) -> str | None:
    """The separator of the text's head: as a `sep=` line says, or the one that leaves most figures whole."""
    if declared := _DECLARED.match(text):
        return declared[1]
    head = text[:_HEAD]
    scores = {separator: score for separator in "\t;|," if (score := _score(head, separator))}
    if len(scores) > 1 and _bars_are_in_cells(head):
        scores.pop("|", None)
    if list(scores) == [","] and _commas_are_in_numbers(head):
        return None
    return max(scores, key=scores.__getitem__, default=None)


def text_rows(text: str, name: str, limits: Limits) -> tuple[list[list[str]], str | None]:
    """The rows of `text`, which may differ in length, and its separator. A `sep=` line becomes an empty row."""
    limits.check_shape(max(text.count("\n"), text.count("\r")), 1, name)
    _check_lines(text, name)
    separator = sniff_separator(text)
    if separator is None:
        return fixed_width_rows(re.split(r"\r\n?|\n", text), name, limits), None
    if text.count(separator) > limits.cells:
        raise UnreadableError(f"{name} has more than the limit of {limits.cells:,} cells.")
    if declared := _DECLARED.match(text):
        text = "\n" + text[declared.end() :]
    # A quote that is never closed swallows the rest of the file, and with it this last row.
    lines = io.StringIO(f"{text}\n\0", newline="")
    rows: list[list[str]] = []
    try:
        rows.extend(csv.reader(lines, delimiter=separator, skipinitialspace=separator != " "))
    except (csv.Error, ValueError):
        rows.append([])
    if rows.pop() != ["\0"]:
        raise UnreadableError(f"{name}, row {len(rows) + 1}: a quote is never closed, or a cell is far too long.")
    return rows, separator


def check_quotes(cell: str, separator: str, width: int, number: int) -> None:
    """A stray quote swallows the rows up to the next one, and they would be missed. `width` is that of the header."""
    if any(line.count(separator) >= width - 1 for line in cell.splitlines()[1:]):
        raise UnreadableError(f"Row {number}: a quote is never closed in its own row, and takes in the rows below.")


def _check_lines(text: str, name: str) -> None:
    start = 0
    while len(text) - start > MAX_LINE:
        start = max(text.rfind(end, start, start + MAX_LINE + 1) for end in "\r\n") + 1
        if not start:
            raise UnreadableError(
                f"{name} has a line longer than the limit of {MAX_LINE:,} characters. Give each row its own line."
            )


def _score(head: str, separator: str) -> tuple[int, int] | None:
    """The digits in cells that are figures, and the rows of the usual width. None if it splits too few rows."""
    if separator not in head:
        return None
    try:
        rows = list(islice(csv.reader(io.StringIO(head, newline=""), delimiter=separator, skipinitialspace=True), 400))
    except csv.Error:
        rows = [line.split(separator) for line in head.splitlines()[:400]]
    data = [row for row in rows if re.search(r"\d", "".join(row))] or [row for row in rows if row]
    split = [row for row in data if len(row) > 1]
    if not split or len(split) < 0.4 * len(data):
        return None
    digits = sum(sum(map(str.isdigit, cell)) for row in split for cell in row if _is_figure(cell))
    return digits, Counter(len(row) for row in rows if len(row) > 1).most_common(1)[0][1]


def _is_figure(cell: str) -> bool:
    return len(cell) < 60 and bool(_FIGURE.fullmatch(cell))


def _bars_are_in_cells(head: str) -> bool:
    """Whether every line's first bar comes after other columns, as in a tariff's list by year: `A,term,8% | 6%`."""
    firsts = [line.partition("|")[0] for line in head.splitlines()[:400] if "|" in line]
    return any(all(first.count(separator) > 1 for first in firsts) for separator in "\t;,")


def _commas_are_in_numbers(head: str) -> bool:
    """Whether this is text in columns of spaces, such as `40   0,0013`."""
    lines = [line[:2000] for line in head.splitlines()[:400] if re.search(r"\d,", line)]
    spaced = sum(len(line.split()) > 1 and "," not in _DECIMAL_COMMA.sub("", line) for line in lines)
    return spaced > len(lines) / 2
