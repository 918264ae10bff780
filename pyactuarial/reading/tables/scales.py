"""Find an improvement scale in a grid: one column of rates, or one for each calendar year."""

import os
import re
from dataclasses import replace
from functools import partial
from itertools import pairwise
from typing import cast

import numpy as np

from pyactuarial.errors import UnreadableError
from pyactuarial.mortality.improvement import KINDS, Improvement
from pyactuarial.parsing import parse_option
from pyactuarial.reading.headers import words_of
from pyactuarial.reading.tables import labels
from pyactuarial.reading.tables.ages import AgeBands, scale_ages
from pyactuarial.reading.tables.blocks import Block
from pyactuarial.reading.tables.choosing import columns_of, matching, only
from pyactuarial.reading.tables.exports import scale_in_export
from pyactuarial.reading.tables.grid import Grid
from pyactuarial.reading.tables.layouts import Options, Subject, in_file
from pyactuarial.reading.tables.plausible import yearly_rates
from pyactuarial.reading.tables.series import Series, source_of
from pyactuarial.reading.units import MONTHS, YEARS, in_unit

_REAL_RATES = -0.1, 0.1
_OTHER_PERIOD = re.compile(rf"\b([ck]umul\w+|(per|pro|par) ({MONTHS}|decade)|(over|ueber|sur) \d+ ({YEARS}))\b")
_TREND_SYMBOL = re.compile(r"\bF[_ ]?\d? ?\([xy]\)")
_BIRTH = re.compile(r"birth|\bborn\b|\byob\b|geburt|jahrgang|naissance|nascita")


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
        others = tuple(text for text in series.texts if not labels.calendar_year(text))
        scales.setdefault((series.block.ages.column, others) if _year(series) else series.label, []).append(series)
    meant = {series.label for series in matching(every, options.column)}
    found = {own[0].label: own for own in scales.values() if meant & {series.label for series in own}}
    first = only([own[0] for own in found.values()])
    columns = sorted(found[first.label], key=_year)
    _check_years(columns)
    may_be_trend = not kind and any(map(_TREND_SYMBOL.search, first.header))
    kind = kind or labels.scale_kind(*first.wording)
    if kind == "half_life":
        figures, how = np.array([series.numbers() for series in columns]), "half-lives in years"
        doubts: list[str] = []
    else:
        figures, unit, doubts = yearly_rates(columns, options.unit, _REAL_RATES)
        how = f"{kind}s {in_unit(unit)}"
    for series, own in zip(columns, figures, strict=True):
        series.refuse(np.isnan(own), "Fill in the gap.")
    if first.quantity and not first.doubt:
        doubts.append("The header suggests a mortality table, and no improvement.")
    if may_be_trend and kind == "rate":
        doubts.append("The DAV writes F(x) for a trend, but the figures are taken as rates. Give the kind.")
    if np.median(figures) < 0:
        doubts.append("Most rates are below 0, so mortality rises. Improvement is positive.")
    edges = cast(AgeBands, first.block.ages).edges(grid, first.rows)
    figures = np.repeat(figures.T, np.diff(edges), axis=0)
    # One column is for a calendar year only under a cell that holds it as a number.
    by_year = len(columns) > 1 or (_year(first) and grid.rows[first.block.rows[0] - 1][first.column] == _year(first))
    year = _year(columns[0]) if by_year else None
    words = words_of(*first.wording, *first.block.above, *grid.lines(first.block.rows[0] - 1, first.block.rows[0]))
    if year and _BIRTH.search(words.replace("birthday", "")):
        doubts.append("The file speaks of births, but its years are taken as calendar years.")
    if period := _OTHER_PERIOD.search(words):
        doubts.append(f"The file says '{period[0]}', but each figure is taken for one year.")
    scale = Improvement.of(kind, edges[0], figures if year else figures[:, 0], year)
    where = first.label if len(columns) == 1 else f"{first.label} to {_year(columns[-1])}"
    return replace(scale, source=source_of(grid.name, where, how, doubts=doubts))


def _year(series: Series) -> int:
    """The calendar year above a column or beside its rows, or 0."""
    return next(filter(None, map(labels.calendar_year, (*reversed(series.header), series.block.year))), 0)


def _check_years(columns: list[Series]) -> None:
    for before, series in pairwise(columns):
        if _year(series) != _year(before) + 1:
            raise UnreadableError(
                f"{series.grid.name} has the year {_year(series)} after {_year(before)}. Its years must rise by one."
            )
        if not np.array_equal(series.ages, before.ages):
            raise UnreadableError(f"{series.grid.name} has other ages for {_year(series)} than for {_year(before)}.")
