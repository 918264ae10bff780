"""Read a batch of cells, and sort its policies into kinds that differ only in their sum."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
import pandas as pd

from pyactuarial.analyses.balance_sheet import elapsed_years
from pyactuarial.analyses.portfolio.assumptions import Assumptions, Terms
from pyactuarial.analyses.portfolio.choices import check_bare_rate
from pyactuarial.analyses.portfolio.faults import Faults
from pyactuarial.analyses.portfolio.headers import FREQUENCY_WORDS, LIFE_WORDS, SINGLE_WORDS
from pyactuarial.analyses.portfolio.layout import DATES, Batch, Layout
from pyactuarial.arrays import Floats, Ints
from pyactuarial.basis.payments import LIFE
from pyactuarial.dates import Days, add_months, age_at
from pyactuarial.errors import ActuarialError, OutOfRangeError, UnreadableError
from pyactuarial.grouping import distinct
from pyactuarial.reading.amounts import without_currency
from pyactuarial.reading.date_columns import find_date_order, read_dates
from pyactuarial.reading.records import (
    NULLS,
    STATES,
    Column,
    distinct_cells,
    meaning,
    quoted,
    read_distinct,
    read_number,
    read_numbers,
)
from pyactuarial.reading.tables.labels import UNITS, unit_in

#: Each combination of tariff, product, table, interest and sex is a calculation of its own.
MAX_TERMS = 20_000
_LABELS = ("tariff", "product", "table", "interest", "sex")
#: A column with a value for each row, or one number for all of them.
Cells = Any


@dataclass(frozen=True)
class Kinds:
    """A value for each kind of policy. `group` points into `terms`. The kinds of a group stand together.

    `elapsed` is the years since issue, and `issue_year` is NaN where no date tells it.
    """

    terms: Mapping[int, Terms]
    group: Ints
    age: Floats
    term: Floats
    premium_term: Floats
    elapsed: Floats
    frequency: Floats
    issue_year: Floats


@dataclass(frozen=True)
class Policies:
    """A value for each row. `kind` points into `kinds`. `count` is None without such a column."""

    kinds: Kinds
    kind: Ints
    sum_insured: Floats
    count: Floats | None
    faults: Faults


def read_policies(batch: Batch, layout: Layout, assumptions: Assumptions) -> Policies:
    reader = _Reader(batch, layout)
    birth, issue = reader.dates()
    age = _ages(reader, birth, issue, assumptions.age_rule)
    term = reader.years("term", LIFE)
    elapsed, issue_year = _times(reader, issue, assumptions)
    premium_term = _premium_terms(reader)
    _check_status(reader, premium_term, elapsed)
    sum_insured = reader.amounts("sum_insured")
    count = reader.amounts("count") if "count" in batch.cells else None
    frequency = reader.frequencies()
    group, terms = _groups(reader, assumptions)

    columns = [group, age, term, premium_term, elapsed, frequency, issue_year]
    varying = [_codes(column) for column in columns if np.ndim(column)]
    sample, kind = distinct(varying)
    groups, *shapes = (np.broadcast_to(column, kind.shape)[sample].astype(np.float64) for column in columns)
    kinds = Kinds(terms, groups.astype(np.intp), *shapes)
    return Policies(kinds, kind, sum_insured, count, reader.faults)


def is_between_anniversaries(layout: Layout, assumptions: Assumptions) -> bool:
    """Whether the time since issue is known more closely than in whole years."""
    return "duration_months" in layout.places or ("issue_date" in layout.places and bool(assumptions.valuation_date))


class _Reader:
    """Reads the columns of a batch, and notes the faults of their cells."""

    def __init__(self, batch: Batch, layout: Layout) -> None:
        self.cells, self.layout, self.faults = batch.cells, layout, Faults(len(batch.cells))
        self.faults.add_each(batch.problems)

    def numbers(self, name: str) -> Cells:
        """NaN for a blank. Integers stay as they are, since they sort into kinds fastest."""
        if name not in self.cells:
            return np.nan
        column = self.cells[name]
        if column.dtype.kind == "i" and isinstance(column.dtype, np.dtype):
            return column.to_numpy()
        if name == "sum_insured":
            column = without_currency(column, self.layout.currency)
        return self._noted(read_numbers(column, name, self.layout.decimals[name]))

    def amounts(self, name: str) -> Floats:
        values = np.asarray(self.numbers(name), dtype=np.float64)
        if not values.min(initial=0) >= 0:
            self.faults.add(np.isnan(values), UnreadableError(f"{name} is blank."))
            self.faults.add(values < 0, OutOfRangeError(f"{name} is negative. It must be 0 or more."))
        return values

    def years(self, name: str, blank: float) -> Cells:
        """A number of years, or a word for life."""
        if name not in self.cells:
            return blank
        column = self.cells[name]
        if column.dtype.kind == "i" and isinstance(column.dtype, np.dtype):
            return column.to_numpy()

        def read(cell: Any) -> float:
            if cell in NULLS:
                return blank
            is_life = cell == LIFE or meaning(cell, LIFE_WORDS)
            return LIFE if is_life else read_number(cell, name, self.layout.decimals[name])

        return self._each(name, read, blank)

    def frequencies(self) -> Cells:
        def read(cell: Any) -> float:
            if meaning(cell, SINGLE_WORDS):
                return 1
            word = meaning(cell, FREQUENCY_WORDS) if str(cell)[0].isalpha() else None
            return read_number(word or cell, "frequency")

        return self._each("frequency", read, 1) if "frequency" in self.cells else 1

    def rates(self) -> Floats:
        """Under a header with a per cent sign, 3.25 is 3.25 %, but 0.05 may be a cell formatted as 5 %."""
        header = self.layout.header("interest")
        size = UNITS[unit_in(header) or "fraction"]

        def read(cell: Any) -> float:
            rate = read_number(cell, "interest", self.layout.decimals["interest"])
            if size == 1 or str(cell).endswith(("%", "‰")):
                check_bare_rate(cell, rate, "interest")
                return rate
            if 0 < abs(rate) < 0.1:
                raise UnreadableError(
                    f"interest is {rate:g} under the header '{header}': {100 * rate / size:g} % or {100 * rate:g} %? "
                    "Take the unit out of the header, and write the rates as 3.25% or 0.0325."
                )
            return read_number(f"{rate * (100 / size)!r}%", "interest", ".")

        return self._each("interest", read, np.nan)

    def dates(self) -> list[Days | None]:
        order, columns = self.layout.date_order, {name: self.cells[name] for name in DATES if name in self.cells}
        if not order and find_date_order(*columns.values()):
            raise UnreadableError("Dates with slashes begin far down the file. Set date_order to dmy or mdy.")
        found = {name: read_dates(column, name, order, self.layout.epoch) for name, column in columns.items()}
        return [self._noted(found[name]) if name in found else None for name in DATES]

    def blank(self, values: Cells, message: str) -> None:
        if np.asarray(values).dtype.kind == "f":
            self.faults.add(np.isnan(values), UnreadableError(message))

    def either(self, first: Cells, second: Cells, name: str, other: str) -> Cells:
        """Years that two columns tell. A gap means that a header was misunderstood, as with an attained age."""
        message = f"{name} and {other} disagree by more than a year. Mend one, or leave its column out."
        self.faults.add(np.abs(first - second) > 1, OutOfRangeError(message))
        return np.where(np.isnan(first), second, first)

    def _each(self, name: str, read: Callable[[Any], float], blank: float) -> Floats:
        return self._noted(read_distinct(self.cells[name], read, blank, np.float64))

    def _noted(self, column: Column) -> Cells:
        self.faults.add_each(column.problems)
        return column.values


def _ages(reader: _Reader, birth: Days | None, issue: Days | None, rule: str) -> Cells:
    """The age that is given, or else the age at issue."""
    age = reader.numbers("age")
    if birth is None or issue is None:
        reader.blank(age, "age is blank.")
        return age
    reader.faults.add(birth > issue, OutOfRangeError("birth_date lies after issue_date."))
    dated, by_dates = birth <= issue, np.full(len(birth), np.nan)
    by_dates[dated] = age_at(birth[dated], issue[dated], rule)
    age = reader.either(age, by_dates, "age, which is the age at entry,", "birth_date")
    reader.blank(age, "birth_date or issue_date is blank, and there is no age.")
    return age


def _times(reader: _Reader, issue: Days | None, assumptions: Assumptions) -> tuple[Cells, Cells]:
    """The years since issue, from the dates or else the months or else the duration, and the year of issue."""
    on, faults = assumptions.valuation_date, reader.faults
    elapsed: Cells = reader.numbers("duration")
    if np.ndim(elapsed) and elapsed.dtype.kind == "f":
        message = "duration is not whole. Between anniversaries, give duration_months or issue_date."
        faults.add(elapsed > np.floor(elapsed), OutOfRangeError(message))
    if "duration_months" in reader.cells:
        months = reader.numbers("duration_months")
        elapsed = reader.either(months / 12, elapsed, "duration_months", "duration")
    year: Cells = np.nan
    if on and np.ndim(elapsed):
        codes, spans = pd.factorize(elapsed, use_na_sentinel=False)
        year = _year(add_months(on, -np.round(12 * np.clip(np.nan_to_num(spans), 0, 1000))))[codes]
    if issue is not None:
        codes, serials = pd.factorize(issue.view(np.int64))
        days = serials.view(issue.dtype)
        known = ~np.isnat(days)
        year = np.where(known[codes], _year(days)[codes], year)
        if on:
            running, spans = days <= np.datetime64(on), np.full(len(days), -1.0)
            spans[running] = elapsed_years(days[running], on)
            elapsed = reader.either(np.where(known, spans, np.nan)[codes], elapsed, "issue_date", "the duration")
    source = next(name for name in ("duration", "duration_months", "issue_date") if name in reader.cells)
    reader.blank(elapsed, f"{source} is blank.")
    if not elapsed.min(initial=0) >= 0:
        message = "The policy is not yet in force: its duration is negative, or it is issued after the valuation date."
        faults.add(elapsed < 0, OutOfRangeError(message))
    return elapsed, year


def _premium_terms(reader: _Reader) -> Cells:
    """Many systems tell a single premium by its frequency."""
    years = reader.years("premium_term", np.nan)
    if "frequency" not in reader.cells or reader.cells["frequency"].dtype.kind in "iuf":
        return years
    single = read_distinct(reader.cells["frequency"], partial(meaning, synonyms=SINGLE_WORDS), None, bool).values
    reader.faults.add(single & (years > 1), UnreadableError("frequency is single, but premium_term is not 1."))
    return np.where(single, 1, years)


def _check_status(reader: _Reader, premium_term: Cells, elapsed: Cells) -> None:
    """An extract may hold policies that have ended or stopped paying. Words that say neither are passed over."""
    if "status" not in reader.cells:
        return
    codes, cells = distinct_cells(reader.cells["status"])
    for code, cell in enumerate(cells):
        state = meaning(cell, STATES)
        if state == "paid_up":
            message = f"status is {quoted(cell)}, yet premiums are due. Give the paid-up sum, and a premium_term of 1."
            reader.faults.add((codes == code) & ~(premium_term <= np.ceil(elapsed)), OutOfRangeError(message))
        elif state not in (None, "in_force"):
            message = f"The policy is no longer in force: its status is {quoted(cell)}."
            reader.faults.add(codes == code, OutOfRangeError(message))


def _year(days: Days) -> Floats:
    return days.astype("datetime64[Y]").astype(np.float64) + 1970


def _groups(reader: _Reader, assumptions: Assumptions) -> tuple[Cells, dict[int, Terms]]:
    """For each row its group, and the terms of each group that has some."""
    labels = {
        name: distinct_cells(reader.rates() if name == "interest" else reader.cells[name])
        for name in _LABELS
        if name in reader.cells
    }
    if not labels:
        return 0, {0: assumptions.terms(None, None, None, None, None)}
    sample, group = distinct([codes for codes, _ in labels.values()])
    if len(sample) > MAX_TERMS:
        raise OutOfRangeError(
            f"The policies have {len(sample):,} combinations of {', '.join(labels)}. The limit is {MAX_TERMS:,}. "
            "Check that these columns hold what their headers say."
        )
    terms: dict[int, Terms] = {}
    errors: dict[int, ActuarialError] = {}
    for number, row in enumerate(sample):
        cells = {name: _filled(found[codes[row]]) for name, (codes, found) in labels.items() if codes[row] >= 0}
        try:
            terms[number] = assumptions.terms(*map(cells.get, _LABELS))
        except ActuarialError as error:
            errors[number] = error
    reader.faults.add_by_kind(errors, group)
    return group, terms


def _filled(cell: Any) -> Any:
    return (cell.strip() or None) if isinstance(cell, str) else cell


def _codes(column: Cells) -> Ints:
    """Integers that are equal where the values are. Hashing floats is faster than sorting them."""
    return column if column.dtype.kind == "i" else pd.factorize(column)[0]
