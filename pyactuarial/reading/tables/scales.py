"""Find an improvement scale in a grid: one column of rates, or one for each calendar year."""

import os
import re
from dataclasses import replace
from functools import partial
from itertools import pairwise

import numpy as np

from pyactuarial.errors import UnreadableError
from pyactuarial.mortality.improvement import KINDS, Improvement
from pyactuarial.mortality.table import MAX_AGE
from pyactuarial.parsing import parse_option
from pyactuarial.reading.tables import labels
from pyactuarial.reading.tables.ages import scale_ages
from pyactuarial.reading.tables.blocks import Block
from pyactuarial.reading.tables.choosing import columns_of, matching, only
from pyactuarial.reading.tables.exports import scale_in_export
from pyactuarial.reading.tables.grid import Grid
from pyactuarial.reading.tables.layouts import Options, Subject, in_file
from pyactuarial.reading.tables.plausible import yearly_rates
from pyactuarial.reading.tables.series import Series, source_of
from pyactuarial.reading.units import in_unit

_YEAR = re.compile(r"(?:≥|>=|ab|from)? ?([12]\d{3})(?:[.,]0+)?(?: ?\+| (?:and|or|&|und|et|ff)\b.*)?", re.IGNORECASE)


def read_scale(
    path: str | os.PathLike[str],
    *,
    sheet: str | int | None = None,
    column: str | None = None,
    unit: str | None = None,
    kind: str | None = None,
) -> Improvement:
    """The improvement scale in a file. The options and questions are those of `read_table`.

    `kind` is `rate`, `trend` or `half_life`. It overrides what the header says.
    """
    return in_file(
        scale_subject(kind and parse_option(kind, "kind", KINDS)), path, sheet, Options.of(column, None, unit)
    )


def scale_subject(kind: str | None) -> Subject[Improvement]:
    """A scale of the `kind` that the user names, or else that its header does."""
    lacks = "whole ages beside its values. Head it 'age'."
    return Subject(
        scale_ages, partial(_chosen_scale, kind), lacks, lambda one, name, _: scale_in_export(one, name, kind)
    )


def _chosen_scale(kind: str | None, grid: Grid, blocks: list[Block], options: Options) -> Improvement:
    every = columns_of(grid, blocks)
    scales: dict[object, list[Series]] = {}
    for series in every:
        others = tuple(text for text in series.texts if not _YEAR.fullmatch(text))
        scales.setdefault((series.block.ages.column, others) if _year(series) else series.label, []).append(series)
    meant = {series.label for series in matching(every, options.column)}
    found = {own[0].label: own for own in scales.values() if meant & {series.label for series in own}}
    first = only([own[0] for own in found.values()])
    columns = sorted(found[first.label], key=_year)
    _check_years(columns)
    kind = kind or labels.scale_kind(*first.wording)
    if kind == "half_life":
        figures, how = np.array([series.numbers() for series in columns]), "half-lives in years"
        doubts: list[str] = []
    else:
        figures, unit, doubts = yearly_rates(columns, options.unit, lowest=-0.1)
        how = f"{kind}s {in_unit(unit)}"
    for series, own in zip(columns, figures, strict=True):
        series.refuse(np.isnan(own), "Fill in the gap.")
    if first.quantity and not first.doubt:
        doubts.append("The header suggests a mortality table, and no improvement.")
    if np.median(figures) < 0:
        doubts.append("Most rates are below 0, so mortality rises. Improvement is positive.")
    younger, older = _open_ends(first)
    figures = np.pad(figures.T, ((younger, older), (0, 0)), "edge")
    # One column is for a calendar year only under a cell that holds it as a number.
    by_year = len(columns) > 1 or (_year(first) and grid.rows[first.block.rows[0] - 1][first.column] == _year(first))
    year = _year(columns[0]) if by_year else None
    scale = Improvement.of(kind, int(first.ages[0]) - younger, figures if year else figures[:, 0], year)
    where = first.label if len(columns) == 1 else f"{first.label} to {_year(columns[-1])}"
    return replace(scale, source=source_of(grid.name, where, how, doubts=doubts))


def _year(series: Series) -> int:
    """The calendar year above a column or beside its rows, or 0."""
    years = filter(None, map(_YEAR.fullmatch, (*reversed(series.header), series.block.year)))
    return next((int(year[1]) for year in years), 0)


def _check_years(columns: list[Series]) -> None:
    for before, series in pairwise(columns):
        if _year(series) != _year(before) + 1:
            raise UnreadableError(
                f"{series.grid.name} has the year {_year(series)} after {_year(before)}. Its years must rise by one."
            )
        if not np.array_equal(series.ages, before.ages):
            raise UnreadableError(f"{series.grid.name} has other ages for {_year(series)} than for {_year(before)}.")


def _open_ends(series: Series) -> tuple[int, int]:
    """For how many more ages the first row holds, as `≤ 20` does, and the last, as `110+` does."""
    youngest, oldest = (series.grid.rows[series.rows[end]][series.block.ages.column] for end in (0, -1))
    first, last = int(series.ages[0]), int(series.ages[-1])
    return first if labels.age_span(youngest) == (first, 0) else 0, MAX_AGE - last if labels.is_open_above(
        oldest
    ) else 0
