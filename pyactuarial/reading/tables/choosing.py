"""Choose the year and the column that are meant, or ask."""

import re
from collections import Counter
from collections.abc import Callable
from dataclasses import replace

from pyactuarial.errors import UnreadableError
from pyactuarial.reading.choices import AmbiguousError, check_answerable
from pyactuarial.reading.headers import column_index, header_key, header_words, words_of
from pyactuarial.reading.tables.blocks import Block, check_count
from pyactuarial.reading.tables.grid import Grid
from pyactuarial.reading.tables.labels import OTHER, year_in
from pyactuarial.reading.tables.series import Series, series_of


def columns_of(grid: Grid, blocks: list[Block]) -> list[Series]:
    """Every column of figures, each with a label of its own: as much of its header as is needed, and its letter."""
    check_count(grid, sum(len(block.headers) for block in blocks))
    every = [series for block in blocks for series in series_of(grid, block)]
    rates = [place for place, s in enumerate(every) if s.quantity != OTHER] or range(len(every))
    shared = set.intersection(*(set(every[place].texts) for place in rates)) if every else set()
    own = [tuple(text for text in series.texts if text not in shared) or series.header[-1:] for series in every]
    parts = [slice(1), *(slice(-depth, None) for depth in range(1, max(map(len, own), default=0) + 1))]
    part = max(parts, key=lambda part: len({own[place][part] for place in rates}))
    places = [grid.column_name(series.column) for series in every]
    names = [f"{' / '.join(texts[part])} ({at})" if texts else at for texts, at in zip(own, places, strict=True)]
    counts = Counter(names)
    return [
        replace(series, label=name + f" from {grid.row_name(series.block.rows[0])}" * (counts[name] > 1))
        for series, name in zip(every, names, strict=True)
    ]


def of_year(grid: Grid, blocks: list[Block], year: str | None) -> list[Series]:
    """The columns of one year, whether years are stacked or stand side by side."""
    stacked = [year for year in dict.fromkeys(block.year for block in blocks) if year]
    if year is None and len(stacked) > 1 and all(block.year for block in blocks):
        raise AmbiguousError(f"{grid.name} has several years.", "year", stacked)
    if year is not None and stacked:
        alike = [other for other in stacked if header_words(other) == header_words(year)]
        blocks = [block for block in blocks if block.year == (alike[0] if len(alike) == 1 else year)]
    every = columns_of(grid, blocks)
    if year is None or (stacked and every):
        return every
    years = [next(filter(None, map(year_in, series.wording)), "") for series in every]
    if found := [
        series for series, own in zip(every, years, strict=True) if own and header_key(own) == header_key(year)
    ]:
        return found
    if choices := stacked or list(filter(None, dict.fromkeys(years))):
        raise AmbiguousError(f"{grid.name} has no year '{year}'.", "year", choices)
    raise UnreadableError(f"{grid.name} names no years. Leave the year out.")


def matching(every: list[Series], column: str | None) -> list[Series]:
    """The columns that the user's `column` may mean. A letter that is also a word of a header means both."""
    if column is None:
        return every
    grid = every[0].grid
    if exact := [series for series in every if column in (series.label, grid.column_name(series.column))]:
        return exact
    key, words = header_key(column), _words(column, "")
    tests: list[Callable[[Series], bool]] = [
        lambda series: column in series.texts,
        lambda series: key in map(header_key, (*series.texts, " ".join(series.texts))),
        lambda series: any(f" {words} " in f" {_words(text, column)} " for text in series.texts),
        lambda series: set(words.split()) <= set(_words(" ".join(series.texts), column).split()),
    ]
    passed = ({series.label for series in every if test(series)} for test in (tests if key else tests[:1]))
    headed: set[str] = next(filter(None, passed), set())
    letter = None if grid.turned or (headed and len(column) > 1 and not column.isupper()) else column_index(column)
    if len(headed) > 2 and any(series.column == letter and series.label in headed for series in every):
        headed = set()  # a word of a heading that the letter's own column stands under
    if found := [series for series in every if series.column == letter or series.label in headed]:
        return found
    choices = [series.label for series in every if series.quantity != OTHER] or [series.label for series in every]
    raise AmbiguousError(f"{grid.name} has no column of figures '{column}'.", "column", choices)


def only(found: list[Series]) -> Series:
    """The one column that is left, or the question which is meant."""
    if len(found) > 1:
        check_answerable(found, lambda series: series.rows)
        cause = f"{found[0].grid.name} has several columns that could be meant."
        raise AmbiguousError(cause, "column", [series.label for series in found])
    return found[0]


def _words(text: str, column: str) -> str:
    """The d of `d(x)` is not what the letter D means, nor is `non-smoker` what `smoker` means."""
    text = re.sub(r"\b\w[_ ]?[(\[]?[xy]\b", "", text) if len(column) == 1 and column.isupper() else text
    return re.sub(r"\b(non|nicht) ", r"\1", words_of(text))
