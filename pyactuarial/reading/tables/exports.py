"""The table or improvement scale in an export of the Society of Actuaries, or the reason why there is none."""

import re
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np

from pyactuarial.arrays import Floats, Ints
from pyactuarial.errors import UnreadableError
from pyactuarial.mortality.improvement import Improvement
from pyactuarial.mortality.stored import select_rates
from pyactuarial.mortality.table import MAX_AGE, Table
from pyactuarial.reading.choices import AmbiguousError, check_answerable
from pyactuarial.reading.headers import header_words
from pyactuarial.reading.tables.labels import names_scale, scale_kind
from pyactuarial.reading.tables.select import by_entry_age
from pyactuarial.reading.tables.series import source_of
from pyactuarial.reading.tables.xtbml import Export, SubTable

_MORTALITY = re.compile(r"mortality|cso|life table|group life|^$", re.IGNORECASE)
#: Some tables are filed under mortality, and only their titles tell otherwise.
_NOT_MORTALITY = re.compile(
    r"\b(?:factors|remarriage|plus waiver|monthly mortality rates|abridged life tables)\b", re.I
)


def table_in_export(export: Export, name: str, column: str | None = None, year: str | None = None) -> Table:
    """`column` picks a sub-table by its number or by words of its description, and `year` a calendar or birth year."""
    _check_content(export, name)
    parts = _mended(export)
    if len(parts) == 2 and _is_select(*parts):
        table, note = _select_table(parts[0], parts[1], name), ""
        if column and _chosen(parts, name, column) is parts[1]:
            table, note = table.ultimate, "ultimate rates"
    else:
        part = _chosen(parts, name, column)
        note = part.description if len(parts) > 1 else ""
        if _has_years(part):
            part, note, year = _of_year(part, name, year), f"year {year}", None
        table = _plain_table(part, name)
    if year:
        raise UnreadableError(f"{name} names no years. Leave the year out.")
    number = f"Society of Actuaries' table {export.identity}" if export.identity else ""
    texts = (export.title, note, export.reference, number)
    return replace(table, source=". ".join(text.rstrip(". ") for text in texts if text) + ".")


def scale_in_export(export: Export, name: str, kind: str | None = None) -> Improvement:
    """The scale by age, or by age and calendar year. If it has died away at its last age, it stays at 0 after that."""
    if not names_scale(export.content):
        raise UnreadableError(f"{name} is no improvement scale: its content is '{export.content[:60]}'.")
    _check_figures(export, name)
    part = export.parts[0]
    ages, years = _ages(part, name), sorted({year for _, year in part.values if year is not None})
    if len(export.parts) > 1 or (years and not _has_years(part)):
        raise UnreadableError(f"{name} is not one scale by age, or by age and calendar year.")
    columns = range(years[0], years[-1] + 1) if years else [None]
    rates = _figures(part, ages, columns)
    if np.isnan(rates).any():
        raise UnreadableError(f"{name} lacks rates for some ages or years.")
    doubts = []
    if rates.max() <= 0 > rates.min():
        rates, doubts = -rates, ["No rate is above 0, so they are taken as changes of q, and their sign is turned."]
    if not rates[-1].any():
        rates = np.pad(rates, ((0, MAX_AGE - ages[-1]), (0, 0)))
    kind = kind or scale_kind(export.title)
    scale = Improvement.of(kind, ages[0], rates if years else rates[:, 0], columns[0])
    return replace(scale, source=source_of(name, export.title, f"{kind}s as fractions", doubts=doubts))


def _mended(export: Export) -> tuple[SubTable, ...]:
    """AM92 lists its second year by attained age without saying so, and so lacks the published q[90]+1."""
    first, *others = export.parts
    if export.identity != "2360" or first.values.get((70, 2)) != 0.02221:
        return export.parts
    return replace(first, description="q[x-t]+t", values=first.values | {(91, 2): 0.110052}), *others


def _check_content(export: Export, name: str) -> None:
    if not _MORTALITY.search(export.content):
        use = " Give it as the improvement scale of PA_COHORT_TABLE or PA_PERIOD_TABLE." * names_scale(export.content)
        raise UnreadableError(f"{name} is no mortality table: its content is '{export.content[:60]}'.{use}")
    if other := _NOT_MORTALITY.search(" ".join([export.title, *(part.description for part in export.parts)])):
        raise UnreadableError(f"{name} holds no yearly rates of death: its title says '{other[0]}'.")
    _check_figures(export, name)


def _check_figures(export: Export, name: str) -> None:
    if not export.parts or not all(part.values for part in export.parts):
        raise UnreadableError(f"{name} holds no figures.")
    if scaling := next((part.scaling for part in export.parts if part.scaling.strip("0.,")), None):
        raise UnreadableError(f"{name} has the scaling factor {scaling[:20]}. Only unscaled figures can be read.")


def _chosen(parts: tuple[SubTable, ...], name: str, column: str | None) -> SubTable:
    choices = {f"{number}: {part.description}": part for number, part in enumerate(parts, 1)}
    found = list(choices)
    if column:
        words = set(header_words(column))
        found = [choice for choice in choices if column in (choice, choice.partition(":")[0])] or [
            choice for choice in choices if words <= set(header_words(choice)) and not column.isdigit()
        ]
    if len(found) == 1:
        return choices[found[0]]
    if not column:
        check_answerable(parts, lambda part: _plain_table(part, name))
    cause = f"{name} holds several tables." if found else f"{name} has no table '{column}'."
    raise AmbiguousError(cause, "column", found or choices)


def _has_years(part: SubTable) -> bool:
    return all((column or 0) > 1000 for _, column in part.values)


def _of_year(part: SubTable, name: str, year: str | None) -> SubTable:
    years = [str(column) for column in sorted({column or 0 for _, column in part.values})]
    if year not in years:
        raise AmbiguousError(f"{name} has no year '{year}'." if year else f"{name} has several years.", "year", years)
    values = {(age, None): value for (age, column), value in part.values.items() if str(column) == year}
    return replace(part, axes=("Age",), values=dict(values.items()))


def _is_select(select: SubTable, ultimate: SubTable) -> bool:
    """Two sub-tables may as well be employees and pensioners."""
    if _has_columns(ultimate) or _has_years(select):
        return False
    return _has_columns(select) or bool(re.search(r"\bselect\b", select.description, re.IGNORECASE))


def _has_columns(part: SubTable) -> bool:
    return any(column is not None for _, column in part.values)


def _ages(part: SubTable, name: str) -> list[int]:
    if part.axes and not part.axes[0].casefold().endswith("age"):
        raise UnreadableError(f"{name} runs by {part.axes[0][:40].lower()}, not by age.")
    ages = sorted({age for age, _ in part.values})
    if ages[0] < 0 or ages[-1] > MAX_AGE:
        raise UnreadableError(f"{name} has ages outside 0 to {MAX_AGE}.")
    for before, age in pairwise(ages):
        if age > before + 1:
            raise UnreadableError(f"{name} lacks single ages: age {age} follows age {before}.")
    return ages


def _figures(part: SubTable, ages: list[int], columns: Sequence[int | None]) -> Floats:
    return np.array([[part.values.get((age, column), np.nan) for column in columns] for age in ages])


def _plain_table(part: SubTable, name: str) -> Table:
    """Figures that never rise from 1 or more are survivors. Zeros at the end of rates are padding."""
    ages = _ages(part, name)
    if _has_columns(part):
        raise UnreadableError(f"{name} has select rates without one ultimate table to follow them.")
    figures = _figures(part, ages, [None])[:, 0]
    if len(figures) > 1 and (living := np.trim_zeros(figures, "f")).size and living[0] >= 1 and living[-1] < living[0]:
        return Table.from_lx(ages[-len(living)], living, name)
    return Table(ages[0], np.trim_zeros(figures, "b"), name)


def _select_table(select: SubTable, ultimate: SubTable, name: str) -> Table:
    ages, table = _ages(select, name), _plain_table(ultimate, name)
    years = sorted({column or 0 for _, column in select.values})
    if years[0] not in (0, 1) or years[-1] > MAX_AGE or len(years) != years[-1] - years[0] + 1:
        raise UnreadableError(f"{name} has the durations {years[0]} to {years[-1]}, which are not all policy years.")
    rates = _figures(select, ages, years if _has_columns(select) else [None])
    if "q[x-t]+t" in select.description.replace(" ", ""):
        rates = by_entry_age(rates)
    rates[np.isnan(rates[:, 0])] = np.nan  # entry ages at which the class is not offered
    rates[np.cumsum(np.nan_to_num(rates[:, ::-1]), axis=1)[:, ::-1] == 0] = np.nan
    _check_join(rates[:, -1], np.array(ages) + len(years) - 1, table)
    return replace(table, select=select_rates(ages[0], rates))


def _check_join(last_year: Floats, ages: Ints, ultimate: Table) -> None:
    """A few files list the ultimate rates by entry age without saying so, which makes them several times too high."""
    inside = (ages >= ultimate.first_age) & (ages <= ultimate.last_age) & ~np.isnan(last_year)
    apart = 3 * last_year[inside] < ultimate.q[ages[inside] - ultimate.first_age]
    if 2 * apart.sum() > inside.sum() and ultimate.first_age <= ages[0] - 5:
        raise UnreadableError(
            f"{ultimate.name} has ultimate rates that do not join the select ones. They may be listed by entry age."
        )
