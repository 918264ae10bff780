"""The way from a file or a range to its blocks of figures, which tables, curves and scales share."""

import os
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any, Generic, NamedTuple, TypeAlias, TypeVar

from pyactuarial.errors import UnreadableError
from pyactuarial.parsing import parse_option
from pyactuarial.reading.choices import AmbiguousError
from pyactuarial.reading.files import Sheet, read_bytes, rectangle, sheets
from pyactuarial.reading.headers import cell_text, header_key, words_of
from pyactuarial.reading.limits import MEGABYTE, Limits
from pyactuarial.reading.tables.blocks import Axes, Block, find_blocks
from pyactuarial.reading.tables.grid import Grid
from pyactuarial.reading.tables.labels import names_scale
from pyactuarial.reading.tables.xtbml import Export, is_csv_export, is_xml, parse_csv_export, parse_xtbml
from pyactuarial.reading.units import MONTHS, UNITS

#: The largest real files, the Human Mortality Database's, have about 30,000 rows and 3 MB.
TABLE_LIMITS = Limits(file_bytes=20 * MEGABYTE, unpacked_bytes=100 * MEGABYTE, rows=200_000, cells=2_000_000)
_CURVE = re.compile(
    rf"\b(terms?|tenor|maturit\w+|scadenza|spot|forward|yield|curv[ae]|llp|ufr|{MONTHS}|\d+ ?mo?)\b|laufzeit|zins"
)
Read = TypeVar("Read")
_LaidOut: TypeAlias = tuple[Grid, list[Block]]


class Options(NamedTuple):
    """What the user has decided."""

    column: str | None = None
    year: str | None = None
    unit: str | None = None

    @classmethod
    def of(cls, column: object = None, year: object = None, unit: str | None = None) -> "Options":
        unit = parse_option(header_key(unit) or unit, "unit", UNITS) if unit else None
        return cls(cell_text(column) or None, cell_text(year) or None, unit)


@dataclass(frozen=True)
class Subject(Generic[Read]):
    """What is sought: how its ages or terms are found, how it is read, and what a grid without it `lacks`."""

    axes: Axes
    from_blocks: Callable[[Grid, list[Block], Options], Read]
    lacks: str
    from_export: Callable[[Export, str, Options], Read] | None = None

    def missing(self, name: str) -> UnreadableError:
        return UnreadableError(f"{name} has no column of {self.lacks}")

    def in_export(self, export: Export, name: str, options: Options) -> Read:
        if self.from_export is None:
            raise self.missing(f"{name}, a table of the Society of Actuaries,")
        if options.unit not in (None, "fraction"):
            raise UnreadableError(f"{name} is in the Society of Actuaries' format, which has no unit. Leave it out.")
        return self.from_export(export, name, options)


def in_file(
    subject: Subject[Read],
    path: str | os.PathLike[str],
    sheet: str | int | None,
    options: Options,
    data: bytes | None = None,
) -> Read:
    """The subject in a file, whose `data` may have been read already. Sheets that do not hold one are passed over."""
    name, data = os.path.basename(path), read_bytes(path, TABLE_LIMITS) if data is None else data
    if is_xml(data):
        return subject.in_export(parse_xtbml(data, name), name, options)
    found = {
        one.name: content
        for one in sheets(data, name, sheet, TABLE_LIMITS)
        if (content := _on_sheet(one, name, subject))
    }
    if len(found) > 1:
        raise AmbiguousError(f"{name} has tables on several sheets.", "sheet", found)
    only = next(iter(found.values()), subject.missing(name))
    if isinstance(only, UnreadableError):
        raise only
    return subject.in_export(only, name, options) if isinstance(only, Export) else subject.from_blocks(*only, options)


def in_range(subject: Subject[Read], rows: Sequence[Sequence[Any]], name: str, options: Options | None = None) -> Read:
    """The subject in a range. If there are no `options` to answer with, a question says how to mend the range."""
    grid = Grid(name, rectangle([list(row) for row in rows], name, TABLE_LIMITS), is_range=True)
    laid_out = _layout(grid, subject.axes)
    if not laid_out:
        raise subject.missing(name)
    try:
        return subject.from_blocks(*laid_out, options or Options())
    except AmbiguousError as question:
        if options is not None:
            raise
        if question.option == "unit" or len(question.choices) == 1:
            raise UnreadableError(question.cause) from None
        mend = f"Give a range with the {laid_out[1][0].ages.word}s and only one of: {'; '.join(question.choices[:12])}."
        raise UnreadableError(f"{question.cause} {mend}") from None


def may_be_no_table(path: str | os.PathLike[str]) -> bool:
    """Whether a file's first lines speak of a curve or a scale, so that it is worth asking what it holds."""
    data = read_bytes(path, TABLE_LIMITS)
    if is_xml(data):
        return names_scale(parse_xtbml(data, os.path.basename(path)).content)
    found = sheets(data, os.path.basename(path), None, TABLE_LIMITS)
    texts = {cell for one in found for row in one.rows[:12] for cell in row[:12] if isinstance(cell, str)}
    return any(names_scale(text) or _CURVE.search(words_of(text)) or text.startswith(("≤", "<=")) for text in texts)


def _on_sheet(sheet: Sheet, name: str, subject: Subject[Read]) -> _LaidOut | Export | UnreadableError | None:
    """What a sheet holds, if it may be the subject. An error waits, since another sheet may be meant."""
    grid = Grid(f"{name}, sheet '{sheet.name}'" if sheet.name else name, sheet.rows, sheet.separator, sheet.name)
    try:
        return parse_csv_export(sheet.rows, name) if is_csv_export(sheet.rows) else _layout(grid, subject.axes)
    except UnreadableError as error:
        return error


def _layout(grid: Grid, axes: Axes) -> _LaidOut | None:
    """The grid's blocks. Ages may run across if a header says so, or if none run down and none repeats."""
    grid = grid.unpacked()
    down = find_blocks(grid, axes)
    counting = [block.ages for block in down if block.ages.counts]
    if not any(ages.headed for ages in counting) and len(grid.rows) < 300 and grid.width > 2:
        turned = grid.turn()
        with suppress(UnreadableError):
            across = [block for block in find_blocks(turned, axes) if block.ages.counts and len(block.rows) > 1]
            if across and (across[0].ages.headed or not (counting or _is_unlikely(across[0]))):
                return turned, across
    return (grid, down) if down else None


def _is_unlikely(block: Block) -> bool:
    return len(block.rows) < 3 or block.ages.repeats(list(block.ages.ages))
