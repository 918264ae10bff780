"""Find the columns of ages in a grid."""

import re
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from itertools import pairwise

from pyactuarial.errors import UnreadableError
from pyactuarial.mortality.table import MAX_AGE
from pyactuarial.reading.headers import cell_text, words_of
from pyactuarial.reading.tables import labels
from pyactuarial.reading.tables.grid import Grid

_GROUPS = "A table needs every single age: age groups and five-year steps are not interpolated."


@dataclass(frozen=True)
class AgeColumn:
    """The `ages` in a column by row. `headed` if a header or the cells themselves say that they are ages.

    Where each row is one policy year of a select table, `entry_ages` has its age at entry, and `spent` the columns
    that told it. No figures are sought in those.
    """

    column: int
    ages: dict[int, float]
    headed: bool
    entry_ages: dict[int, float] = field(default_factory=dict)
    spent: tuple[int, ...] = ()
    word, one = "age", "a whole age"

    @property
    def counts(self) -> bool:
        """Whether the column mostly goes from each age to the next."""
        steps = [self.follows(a, b) for a, b in pairwise(self.ages.values()) if a != b]
        return bool(steps) and 2 * sum(steps) >= len(steps)

    def follows(self, before: float, age: float) -> bool:
        return age == before + 1

    def agrees_with(self, other: "AgeColumn") -> bool:
        return all(other.ages.get(row, age) == age for row, age in self.ages.items())

    def repeats(self, rows: list[int]) -> bool:
        return len({(self.ages[row], self.entry_ages.get(row)) for row in rows}) < len(rows)

    def in_order(self, grid: Grid, rows: list[int], column: int) -> list[int]:
        """The rows by age, for the figures in `column`. Gaps, repeats and age groups are refused."""
        self.check_strays(grid, (rows[0] - 1, rows[-1] + 1), column, rows[0])
        rows = sorted(rows, key=self.ages.__getitem__)
        for before, row in pairwise(rows):
            if self.ages[row] == self.ages[before]:
                cause = f"age {self.ages[row]} stands twice, here and in {grid.row_name(before)}."
                raise grid.fault(row, f"{cause} Delete one, or put each table under a heading of its own.")
        for (last, _), (_, row) in pairwise([(self.last_age(grid, row), row) for row in rows]):
            if not last <= (age := self.ages[row]) <= last + 1:
                mend = _GROUPS if age - last >= 4 else f"Age {last + 1} is missing or cannot be read."
                raise grid.fault(row, f"age {age} follows age {last}. {mend if age > last else 'The groups overlap.'}")
        return rows

    def last_age(self, grid: Grid, row: int) -> float:
        """The last age that a row holds for. In a table that is its only one."""
        first, last = labels.age_span(cell := grid.rows[row][self.column]) or (0, 0)
        if not first <= last <= first + 1:
            raise grid.fault(row, f"'{cell}' is an age group. {_GROUPS}")
        return self.ages[row]

    def check_strays(self, grid: Grid, rows: Iterable[int], column: int, top: int) -> None:
        """A figure in one of these rows must not be dropped because its age cannot be read. `top` has the first age."""
        for row in rows:
            if 0 <= row < len(grid.rows) and row not in self.ages and grid.figures[row][column]:
                label, figure = cell_text(grid.rows[row][self.column]), cell_text(grid.rows[row][column])
                if not self.is_no_rate(label, figure, row < top, top > 1 and bool(grid.figures[top - 2][column])):
                    raise grid.fault(row, f"'{label[:40]}' is not {self.one}, but has the figure {figure} beside it.")

    def is_no_rate(self, label: str, figure: str, above: bool, in_a_list: bool) -> bool:
        """Whether a figure without an age is a number in the header, or a total under a word."""
        if above:
            return figure.isdigit() and bool(len(figure) < 3 or labels.year_in(figure) or labels.names_age(label))
        return figure == "0" or bool(re.fullmatch(r"[^\d#]+", label))


class AgeBands(AgeColumn):
    """The ages of a scale, in which one row may hold for `50-64`, `≤ 20` or `110+`."""

    def last_age(self, grid: Grid, row: int) -> float:
        first, last = labels.age_span(cell := grid.rows[row][self.column]) or (0, 0)
        return MAX_AGE if labels.is_open_above(cell) else last if last > first + 1 else first

    def edges(self, grid: Grid, rows: list[int]) -> list[int]:
        """The first age of each of these rows, which are in order, and then the age after the last."""
        first, last = labels.age_span(grid.rows[rows[0]][self.column]) or (0, 0)
        return [min(first, last), *(int(self.ages[row]) for row in rows[1:]), int(self.last_age(grid, rows[-1])) + 1]


def age_columns(grid: Grid) -> list[AgeColumn]:
    """The columns headed as ages. Without any, those that count up by one, or else the first of whole numbers."""
    found = _whole_numbers(grid)
    if headed := [ages for ages in found if ages.headed]:
        counting = [ages for ages in headed if ages.counts or len(ages.ages) == 1]
        return _by_policy_year(grid, headed, found) or _from_and_to(grid, headed) or counting or headed[:1]
    found = [ages for ages in found if _may_be_ages(grid, ages)]
    if any(ages.counts for ages in found):
        first, *others = (ages for ages in found if ages.counts)
        found = [first, *(ages for ages in others if ages.column < grid.width - 1)]
    else:
        found = found[:1]
    for ages in found:
        _check_ages(grid, ages)
    return found


def scale_ages(grid: Grid) -> list[AgeColumn]:
    """The columns headed as ages, or else the first of whole numbers."""
    found = _whole_numbers(grid)
    found = [ages for ages in found if ages.headed and ages.counts] or found[:1]
    return [AgeBands(ages.column, ages.ages, ages.headed) for ages in found]


def _whole_numbers(grid: Grid) -> list[AgeColumn]:
    return [ages for column in range(grid.width) if (ages := _ages_in(grid, column))]


def _by_policy_year(grid: Grid, headed: list[AgeColumn], found: list[AgeColumn]) -> list[AgeColumn]:
    """A select table with a row for each rate has two of these: the age at entry, the attained age, the duration."""
    durations = [one for one in found if labels.names_duration(_header(grid, one))]
    spent = tuple(one.column for one in (*headed, *durations))
    if len(headed) == 2:
        for entry, attained in (headed, headed[::-1]):
            years = {attained.ages.get(row, -1) - age for row, age in entry.ages.items()}
            if min(years) == 0 < max(years) and entry.repeats(list(entry.ages)):
                return [AgeColumn(attained.column, attained.ages, True, entry.ages, spent)]
    if len(headed) == len(durations) == 1 and (ages := headed[0].ages).keys() == durations[0].ages.keys():
        first, header = min(durations[0].ages.values()), words_of(_header(grid, headed[0]))
        since = {row: duration - first for row, duration in durations[0].ages.items()}
        if first <= 1 and any(since.values()):
            if re.search("issue|entry|eintritt|entree|souscription|adhesion|ingresso|select", header):
                return [AgeColumn(spent[0], {row: ages[row] + since[row] for row in ages}, True, ages, spent)]
            if re.search("attained|erreicht|atteint|raggiunt", header):
                return [AgeColumn(spent[0], ages, True, {row: ages[row] - since[row] for row in ages}, spent)]
    return []


def _from_and_to(grid: Grid, headed: list[AgeColumn]) -> list[AgeColumn]:
    """The first of two columns, if the second only says that each row ends a year later."""
    first, last = headed[0], headed[-1]
    ends = len(headed) == 2 and re.search(r"\b(to|end|bis|fin)\b", words_of(_header(grid, last)))
    is_next = all(last.ages.get(row, age + 1) == age + 1 for row, age in first.ages.items())
    return [replace(first, spent=(last.column,))] if ends and is_next else []


def _header(grid: Grid, ages: AgeColumn) -> object:
    top = next(iter(ages.ages))
    return grid.rows[top - 1][ages.column] if top else None


def _check_ages(grid: Grid, ages: AgeColumn) -> None:
    """Refuse a column without a header that could as well number the rows."""
    top, first = next(iter(ages.ages.items()))
    above = [cell for row in grid.rows[:top] for cell in row if cell is not None]
    unheaded = top and grid.rows[top - 1][ages.column] is None and any(grid.rows[top - 1])
    if unheaded and first <= 1 and sum(grid.figures[top]) > 1 and not any(map(labels.names_age, above)):
        raise UnreadableError(
            f"{grid.name}: {grid.column_name(ages.column)} has no header and counts from {first}, so it may hold "
            "ages or row numbers. If they are ages, head it 'age'."
        )


def _ages_in(grid: Grid, column: int) -> AgeColumn | None:
    ages: dict[int, float] = {}
    headed, other_figures, worded = False, 0, 0
    for row, cells in enumerate(grid.rows):
        if (cell := cells[column]) is None:
            continue
        figure = grid.figures[row][column]
        if span := labels.age_span(cell):
            ages[row] = span[0]
            worded += not figure and any(map(str.isalpha, cell))
        elif figure:
            other_figures += 1
        elif not headed and len(ages) < 3 and row < 100 and _heads_ages(grid, row, column):
            ages, headed, other_figures = {}, True, 0
    if not ages or other_figures > len(ages) / (1 if headed else 4):
        return None
    return _without_column_numbers(grid, AgeColumn(column, ages, headed or 2 * worded > len(ages)))


def _heads_ages(grid: Grid, row: int, column: int) -> bool:
    """A title such as `Mortality by age`, alone in its row, heads no column."""
    cells = grid.rows[row]
    return isinstance(cells[column], str) and cells.count(None) < len(cells) - 1 and labels.names_age(cells[column])


def _without_column_numbers(grid: Grid, found: AgeColumn) -> AgeColumn:
    """Official tables number their columns in a row of the header."""
    (top, first), *rest = found.ages.items()
    spans = [labels.age_span(cell) for cell in grid.rows[top] if cell is not None]
    if rest and rest[0][1] != first + 1 and spans[1:] and spans == [(n, n) for n in range(1, len(spans) + 1)]:
        return replace(found, ages=dict(rest))
    return found


def _may_be_ages(grid: Grid, found: AgeColumn) -> bool:
    """The text above may be a title, or may name its own row, as in `Sex, M, F` and `Year, 2020, 2021`."""
    top, header = next(iter(found.ages)), _header(grid, found)
    beside = [cell for cell in grid.rows[top - 1] if cell is not None and cell is not header]
    key = labels.key_named(header)
    if key == "class":
        return len(set(found.ages.values())) > 2
    if not beside or (key == "year" and all(map(labels.year_in, beside))):
        return True
    return not (key or labels.names_figures(header))
