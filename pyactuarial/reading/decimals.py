"""Which mark is the decimal one, judged from a whole column or file and not from one cell."""

import re
from collections.abc import Iterable, Sequence
from itertools import islice

_SAMPLE_ROWS = 5000
#: Which digit stands where proves nothing, unless it is 0. This leaves few different texts to judge.
_ALIKE = str.maketrans("23456789", "1" * 8)
_MARKED = re.compile(r"[+\-−]? ?((?=[^.,]*[.,])[\d.,'’\s]{2,40})(?:[eE][+-]?\d+)?\s?[%‰]?")
_WRITTEN_WITH = {
    mark: re.compile(rf"(?:\d*|[1-9]\d{{0,2}}(?:[{other}'’\s]\d{{3}})+)(?:[{mark}]\d+)?")
    for mark, other in (".,", ",.")
}


def decimal_mark(cells: Iterable[object]) -> str | None:
    """`.` or `,` if the numbers written as text prove it, as `0,5` and `1.234.567` do and `1.234` does not.

    None if they prove neither or both. Pass the result to `parse_number`, which then refuses what is still unclear.
    """
    proven = _proven(cells)
    return proven.pop() if len(proven) == 1 else None


def decimal_marks(rows: Sequence[Sequence[object]], separator: str | None = None) -> list[str | None]:
    """The decimal mark of each column of rectangular `rows`: its own, or else the one that the other columns agree on.

    If nothing proves a mark, a file whose `separator` is the comma has the point, except in a column with commas.
    Long files are judged by 5,000 rows, evenly spread.
    """
    columns = list(zip(*islice(rows, 0, None, len(rows) // _SAMPLE_ROWS + 1), strict=True))
    proven = [_proven(column) for column in columns]
    overall = set().union(*proven)
    marks: list[str | None] = []
    for column, own in zip(columns, proven, strict=True):
        found = own or overall
        if not found and separator == "," and not any(isinstance(cell, str) and "," in cell for cell in column[1:]):
            found = {"."}
        marks.append(next(iter(found)) if len(found) == 1 else None)
    return marks


def _proven(cells: Iterable[object]) -> set[str]:
    proven = set()
    for text in {cell.translate(_ALIKE) for cell in cells if isinstance(cell, str) and len(cell) < 60}:
        if number := _MARKED.fullmatch(text.strip()):
            fitting = [mark for mark, form in _WRITTEN_WITH.items() if form.fullmatch(number[1].strip())]
            if len(fitting) == 1:
                proven.add(fitting[0])
    return proven
