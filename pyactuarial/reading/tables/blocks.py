"""Split a grid into blocks: the rows of one year and one group, beside one column of ages and under their header."""

import re
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice, pairwise
from typing import TypeAlias

from pyactuarial.errors import UnreadableError
from pyactuarial.reading.headers import cell_text
from pyactuarial.reading.tables import labels
from pyactuarial.reading.tables.ages import AgeColumn
from pyactuarial.reading.tables.grid import Grid
from pyactuarial.reading.units import unit_in

MAX_COLUMNS = 2000
_HEADER_ROWS = 30
#: What finds the columns of ages, or of terms, in a grid.
Axes: TypeAlias = Callable[[Grid], list[AgeColumn]]


@dataclass(frozen=True)
class Block:
    """`headers` has the texts above each column of figures, from the top. `titles` hold for all columns.

    `group` is what tells this block from others in the same columns, such as a sex, and `notes` are all the words that
    stand in each of its rows. `above` and `below` are the lines before the header and after the last figure, each
    with the sheet's name. `other_ages` is a second column of ages that has no figures of its own.
    """

    ages: AgeColumn
    rows: list[int]
    headers: dict[int, tuple[str, ...]]
    titles: tuple[str, ...]
    above: tuple[str, ...]
    below: tuple[str, ...]
    year: str = ""
    group: tuple[str, ...] = ()
    other_ages: AgeColumn | None = None
    notes: tuple[str, ...] = ()


def find_blocks(grid: Grid, axes: Axes) -> list[Block]:
    """Every block of the grid. None if it has no ages beside figures."""
    check_count(grid, grid.width)
    found = axes(grid)
    edges = [0, *(ages.column for ages in found[1:]), grid.width]
    blocks: list[list[Block]] = []
    idle = []
    for ages, (left, right) in zip(found, pairwise(edges), strict=False):
        columns = [column for column in range(left, right) if column not in (ages.column, *ages.spent)]
        if rows := _rows_with_figures(grid, ages, columns):
            blocks.append(list(islice(_blocks(grid, ages, rows, columns, found), MAX_COLUMNS + 1)))
            check_count(grid, sum(map(len, blocks)))
        else:
            idle.append(ages)
    for ages in idle if blocks else ():
        beside = min(blocks, key=lambda own: abs(own[0].ages.column - ages.column))
        if not ages.agrees_with(beside[0].ages):
            beside[:] = [replace(block, other_ages=ages) for block in beside]
    return [block for own in blocks for block in own if block.headers]


def check_count(grid: Grid, count: int) -> None:
    if count > MAX_COLUMNS:
        raise UnreadableError(f"{grid.name} has more than the limit of {MAX_COLUMNS:,} columns, years and groups.")


def unclear_ages(grid: Grid, one: AgeColumn, other: AgeColumn) -> UnreadableError:
    first, second = (grid.column_name(column) for column in sorted((one.column, other.column)))
    return UnreadableError(f"{grid.name}: both {first} and {second} could hold the ages. Head only one of them 'age'.")


def _rows_with_figures(grid: Grid, ages: AgeColumn, columns: list[int]) -> list[int]:
    """A row without figures counts only if its age joins on, since a footnote may begin with a number too."""
    kept = {row for row in ages.ages if any(grid.figures[row][column] for column in columns)}
    steps = [(a, b) for a, b in pairwise(ages.ages) if ages.follows(ages.ages[a], ages.ages[b])]
    for known, row in (*steps, *((b, a) for a, b in reversed(steps) if b == a + 1)):
        if known in kept:
            kept.add(row)
    rows = sorted(kept)
    while len(rows) > 1 and not any(grid.rows[rows[-1]]):  # formulas that refer to blank cells give zeros
        rows.pop()
    return rows


def _blocks(
    grid: Grid, ages: AgeColumn, rows: list[int], columns: list[int], every: list[AgeColumn]
) -> Iterator[Block]:
    sections = _sections(grid, ages, rows)
    first: Block | None = None
    before = (grid.tab, *grid.lines(rows[0] - _HEADER_ROWS, rows[0])[:-1])
    after = (*grid.lines(rows[-1] + 1, rows[-1] + _HEADER_ROWS), grid.tab)
    for top, own in sections:
        above = range(max(top, own[0] - _HEADER_ROWS), own[0])
        headers, titles = _headers(grid, above, columns, every[0].column, ages.column)
        heading = titles[-2:] if len(sections) > 1 else ()
        if first:
            headers = {column: _inherited(first.headers[column], texts) for column, texts in headers.items()}
            titles = (*(title for title in first.titles if unit_in(title)), *titles)
        year = next(filter(None, map(labels.year_in, reversed(heading))), "")
        block = Block(ages, own, headers, titles, before, after, year, tuple(text for text in heading if text != year))
        first = first or block
        yield from _groups(grid, block)


def _inherited(first: tuple[str, ...], own: tuple[str, ...]) -> tuple[str, ...]:
    """A later section has the first one's header, unless it says itself what it holds."""
    if any(map(labels.names_figures, own)):
        return own
    return (*(text for text in first if not own or labels.names_figures(text) or unit_in(text)), *own)


def _sections(grid: Grid, ages: AgeColumn, rows: list[int]) -> list[tuple[int, list[int]]]:
    """Where the ages start again under a heading, a new section begins. Each has the first row of its heading."""
    sections = [(0, rows[:1])]
    for before, row in pairwise(rows):
        if ages.ages[row] <= ages.ages[before] and any(any(cells) for cells in grid.rows[before + 1 : row]):
            sections.append((before + 1, []))
        sections[-1][1].append(row)
    return sections


def _headers(
    grid: Grid, above: range, columns: list[int], margin: int, age_column: int
) -> tuple[dict[int, tuple[str, ...]], tuple[str, ...]]:
    """Each column's texts, and the titles. A merged cell reaches right, up to where a higher one begins."""
    span = range(min(age_column, columns[0]), max(age_column, columns[-1]) + 1)
    headers: dict[int, list[str]] = {column: [] for column in span}
    titles, starts = [], set()
    for cells in (grid.rows[row] for row in above):
        filled = grid.width - cells.count(None)
        if filled == 1 and (title := next((cell for cell in cells[: margin + 1] if cell is not None), None)):
            titles.append(cell_text(title))
            continue
        text = ""
        for column in span:
            if cells[column] is not None or column in starts:
                text = cell_text(cells[column])
                starts.add(column)
            if text:
                headers[column].append(text)
            # Left of the ages, a blank could as well belong to the cell on its right.
            if column < age_column or (column == age_column and labels.names_age(text)):
                text = ""
    return {column: tuple(headers[column]) for column in columns}, tuple(titles)


def _groups(grid: Grid, block: Block) -> Iterator[Block]:
    """Split rows whose ages repeat by the columns of years, sexes and other words."""
    keys, words, figures = [], [], {}
    for column, texts in block.headers.items():
        filled = [row for row in block.rows if grid.rows[row][column] is not None]
        count = sum(grid.figures[row][column] or _is_spoilt(grid.rows[row][column]) for row in filled)
        if not texts and column < block.ages.column and _numbers_the_rows(grid, filled, column):
            continue
        if texts and labels.key_named(texts[-1]) not in ("", "counter") and not _has_fractions(grid, filled, column):
            keys.append(column)
        elif count and (3 * count >= len(filled) or any(map(labels.names_figures, texts))):
            figures[column] = texts
        elif filled:
            words.append(column)
    years = [column for column in keys if labels.key_named(block.headers[column][-1]) == "year"][:1]
    groups: dict[tuple[str, ...], list[int]] = {(): block.rows}
    used: list[int] = []
    for column in [*years, *(column for column in keys if column not in years), *words][:20]:
        repeated = any(map(block.ages.repeats, groups.values()))
        finer = _split(grid, block.rows, [*used, column])
        is_only_year = column in years and len(finer) == 1
        if is_only_year or (repeated and len(finer) > len(groups)):
            groups, used = finer, [*used, column]
    for key, rows in groups.items():
        named: dict[int, str] = dict(zip(used, key, strict=True))
        year = named.pop(years[0], block.year) if years else block.year
        group = [
            f"{block.headers[c][-1]} {text}" if c in keys and text.isdigit() else text for c, text in named.items()
        ]
        notes = tuple(filter(None, (_note(grid, rows, column) for column in words)))
        yield replace(block, rows=rows, headers=figures, year=year, group=(*block.group, *group), notes=notes)


def _note(grid: Grid, rows: list[int], column: int) -> str:
    """The text that a column has in every row, as in a database's export. A code like `P` says nothing."""
    text = cell_text(first := grid.rows[rows[0]][column])
    is_word = len(text) > 2 or (len(text) == 2 and text.islower()) or text in "%‰"
    return text if is_word and all(grid.rows[row][column] in (None, first) for row in rows) else ""


def _is_spoilt(cell: object) -> bool:
    """A column of errors, or of figures such as `0.02*`, may be the one that is meant."""
    return isinstance(cell, str) and bool(re.match(r"#[A-Z]|\d+[.,]\d+[^\d.,]", cell))


def _numbers_the_rows(grid: Grid, rows: list[int], column: int) -> bool:
    numbers = [cell_text(grid.rows[row][column]) for row in rows]
    return len(rows) > 1 and any(numbers == [str(first + n) for n in range(len(rows))] for first in (0, 1))


def _has_fractions(grid: Grid, rows: list[int], column: int) -> bool:
    return any(grid.figures[row][column] and not cell_text(grid.rows[row][column]).isdigit() for row in rows)


def _split(grid: Grid, rows: list[int], columns: Sequence[int]) -> dict[tuple[str, ...], list[int]]:
    """The rows by their cells in `columns`. A blank repeats the cell above."""
    groups: dict[tuple[str, ...], list[int]] = {}
    key = ("",) * len(columns)
    for row in rows:
        key = tuple(cell_text(grid.rows[row][column]) or old for column, old in zip(columns, key, strict=True))
        groups.setdefault(key, []).append(row)
    return groups
