"""A report: tables, charts and notes. A workbook, a plot or a notebook shows it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from importlib.metadata import version
from typing import TYPE_CHECKING, Literal

from pyactuarial.notebook import element, paragraphs, table_html

if TYPE_CHECKING:
    import pandas as pd

SERIES_COLOURS = ("#1F3A5F", "#D9822B", "#2A9D8F", "#B23A48", "#6C8EBF", "#7D5BA6", "#8A8F3C", "#5F6B7A")
#: What a column's numbers mean, from which their format follows. `rate` is a probability such as q.
Unit = Literal["text", "whole", "count", "money", "factor", "rate", "percent", "date"]


@dataclass(frozen=True)
class Chart:
    """The columns `series` of a section's table, drawn against its column `x`. Those in `points` get no line."""

    title: str
    x: str
    series: tuple[str, ...]
    kind: Literal["line", "column"] = "line"
    y_title: str = ""
    log_scale: bool = False
    points: tuple[str, ...] = ()


@dataclass(frozen=True)
class Section:
    """One table, without its index. Text in it is always text, never a formula, and NaN is an empty cell."""

    title: str
    table: "pd.DataFrame"
    units: Mapping[str, Unit] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    charts: tuple[Chart, ...] = ()
    #: Cells whose unit is not their column's, by row (from 0) and column.
    cell_units: Mapping[tuple[int, str], Unit] = field(default_factory=dict)

    def _repr_html_(self) -> str:
        return element("h3", self.title) + paragraphs(self.notes) + table_html(self.table, self.units, self.cell_units)


@dataclass(frozen=True)
class Report:
    """Sections under a title. `facts` records what they were computed from: bases, input, version."""

    title: str
    sections: tuple[Section, ...]
    facts: Mapping[str, str] = field(default_factory=dict)
    notes: tuple[str, ...] = ()
    #: What may make the figures wrong. It is shown before all else.
    warnings: tuple[str, ...] = ()

    def _repr_html_(self) -> str:
        top = element("h2", self.title) + paragraphs(self.warnings, "color: #A61B29") + paragraphs(self.notes)
        facts = "".join(element("li", f"{name}: {text}") for name, text in self.facts.items())
        return f"{top}<ul>{facts}</ul>{''.join(section._repr_html_() for section in self.sections)}"


def with_version(facts: Mapping[str, str]) -> dict[str, str]:
    """The facts, and last the version that computed them."""
    return {**facts, "Version": f"pyactuarial {version('pyactuarial')}"}
