"""Read a batch of cells, and sort its policies into kinds that differ only in their sum."""

import datetime as dt
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from pyactuarial.analyses.balance_sheet import elapsed_years
from pyactuarial.analyses.portfolio.assumptions import Assumptions
from pyactuarial.analyses.portfolio.own_terms import Rows
from pyactuarial.analyses.portfolio.standing import STANDING, standing
from pyactuarial.analyses.portfolio.tariffs import tariff_key
from pyactuarial.analyses.portfolio.terms import Terms
from pyactuarial.arrays import Floats, Ints
from pyactuarial.basis.payments import LIFE
from pyactuarial.dates import Days, add_months, age_at, looked_up, years_between
from pyactuarial.errors import ActuarialError, OutOfRangeError, UnreadableError
from pyactuarial.grouping import distinct, in_order, worth_grouping
from pyactuarial.reading.extracts.columns import PRODUCT_WORDS
from pyactuarial.reading.extracts.doubts import Doubts
from pyactuarial.reading.extracts.faults import Faults
from pyactuarial.reading.extracts.layout import Batch, Layout
from pyactuarial.reading.extracts.reader import SINGLE, Cells, Reader
from pyactuarial.reading.extracts.statuses import State
from pyactuarial.reading.records import SEXES, distinct_cells, meaning

#: Each combination of tariff, product, table, interest and sex is a calculation of its own.
MAX_TERMS = 20_000
NOT_YET = "The policy is not yet in force: its duration is negative, or it is issued after the valuation date."
_LABELS = ("tariff", "product", "table", "interest", "sex")


@dataclass(frozen=True)
class Kinds:
    """A value for each kind of policy. `group` points into `terms`. The kinds of a group stand together.

    `elapsed` is the years since issue, and `issue_year` is NaN where no date tells it. Each kind is valued for its
    `sum_insured`, which is 1 where its rows may differ in theirs. `premium` and `exempt` are as in `Terms.contract`.
    """

    terms: Mapping[int, Terms]
    group: Ints
    age: Floats
    term: Floats
    premium_term: Floats
    elapsed: Floats
    frequency: Floats
    issue_year: Floats
    sum_insured: Floats
    premium: Floats | None
    exempt: Floats | None


@dataclass(frozen=True)
class Policies:
    """A value for each row. `kind` points into `kinds`. `count` is None without a column.

    A row's values are its `multiple` times those of its kind. None stands for 1.
    """

    kinds: Kinds
    kind: Ints
    multiple: Floats | None
    sum_insured: Floats
    count: Floats | None
    faults: Faults
    doubts: Doubts


class _Cells(NamedTuple):
    """What sets kinds apart, in the order of `Kinds`, for each row or in one value for all."""

    group: Cells
    age: Cells
    term: Cells
    premium_term: Cells
    elapsed: Cells
    frequency: Cells
    issue_year: Cells
    sum_insured: Cells
    premium: Cells
    exempt: Cells


def read_policies(batch: Batch, layout: Layout, assumptions: Assumptions, for_totals: bool = False) -> Policies:
    """Only totals need the year of issue."""
    reader = Reader(batch, layout)
    terms, cells, count = _read(reader, assumptions, for_totals)
    faults, doubts, sums = reader.faults, reader.doubts, cells.sum_insured
    del reader  # with the codes of its columns, whose memory the kinds can use
    varying = [column for column in cells._replace(sum_insured=1) if np.ndim(column)]
    has_amounts = np.ndim(cells.premium) or np.ndim(cells.exempt) or any(one.tariff.amounts for one in terms.values())
    # With amounts of money a value is not proportional to the sum. Dates of issue seldom leave many rows alike.
    if has_amounts or not worth_grouping(varying):
        kind = in_order(np.broadcast_to(cells.group, sums.shape))
        return Policies(
            _kinds(terms, cells, partial(_placed, kind), len(kind)), kind, count, sums, count, faults, doubts
        )
    sample, kind = distinct(list(map(_codes, varying)))
    kinds = _kinds(terms, cells._replace(sum_insured=1), partial(np.take, indices=sample), len(sample))
    return Policies(kinds, kind, sums if count is None else sums * count, sums, count, faults, doubts)


def _kinds(terms: Mapping[int, Terms], cells: _Cells, pick: Callable[[Cells], Cells], size: int) -> Kinds:
    def by_kind(column: Cells, dtype: type = np.float64) -> Cells:
        return np.broadcast_to(np.asarray(pick(column) if np.ndim(column) else column, dtype), size)

    group, *columns, premium, exempt = cells
    amounts = (by_kind(column) if np.ndim(column) else None for column in (premium, exempt))
    return Kinds(terms, by_kind(group, np.intp), *map(by_kind, columns), *amounts)


def _read(
    reader: Reader, assumptions: Assumptions, for_totals: bool
) -> tuple[Mapping[int, Terms], _Cells, Floats | None]:
    """The terms of each group, the cells and the counts."""
    birth, issue, maturity = map(reader.dates, ("birth_date", "issue_date", "maturity_date"))
    age = _ages(reader, birth, issue, assumptions.age_rule)
    term = _terms(reader, issue, maturity)
    given = _duration(reader)
    elapsed = _time_since_issue(reader, given, issue, assumptions.valuation_date)
    issue_year = _issue_year(reader, given, issue, assumptions.valuation_date) if for_totals else np.nan
    premium_term, frequency = _premiums(reader)
    sum_insured = reader.amounts("sum_insured")
    reader.refuse_totals(sum_insured, age, term, elapsed)
    count = reader.amounts("count") if "count" in reader else None
    rows = Rows(reader, *_groups(reader, assumptions), term, premium_term, elapsed, frequency)
    state: Cells = State.IN_FORCE
    if any(name in reader for name in STANDING):
        state = rows.as_valued(standing(reader, assumptions.valuation_date, maturity, term - elapsed, rows.runs_on))
    (group, terms), amounts = rows.parted(state), (rows.premium(state), rows.money("exempt"))
    if np.any(yearly := np.isnan(frequency)):
        frequency = np.where(yearly, 1, frequency)
    return terms, _Cells(group, age, term, premium_term, elapsed, frequency, issue_year, sum_insured, *amounts), count


def is_between_anniversaries(layout: Layout, assumptions: Assumptions) -> bool:
    """Whether the time since issue is known more closely than in whole years."""
    return "duration_months" in layout.places or ("issue_date" in layout.places and bool(assumptions.valuation_date))


def _blank(reader: Reader, values: Cells, message: str) -> None:
    if np.asarray(values).dtype.kind == "f":
        reader.faults.add(np.isnan(values), UnreadableError(message))


def _either(reader: Reader, first: Cells, second: Cells, name: str, other: str) -> Cells:
    """Years that two columns tell. A gap means that a header was misunderstood, as with an attained age."""
    if not np.ndim(first) or not np.ndim(second):
        return first if np.ndim(first) else second
    message = f"{name} and {other} disagree by more than a year. Mend one, or leave its column out."
    reader.faults.add(np.abs(first - second) > 1, OutOfRangeError(message))
    return np.where(np.isnan(first), second, first)


def _terms(reader: Reader, issue: Days, maturity: Days) -> Cells:
    """The term that is given, or else the years to maturity, which may be dated on the eve of the anniversary."""
    if "term" in reader or "maturity_date" not in reader:
        return reader.years("term", LIFE)
    dated, term = (issue < maturity) & (maturity < np.datetime64("2999-01-01")), np.full(len(issue), LIFE)
    years = years_between(issue[dated], maturity[dated])
    term[dated] = np.where(np.abs(years - np.round(years)) < 0.09, np.round(years), years)
    reader.faults.add(maturity <= issue, OutOfRangeError("maturity_date does not lie after issue_date."))
    reader.faults.add(np.isnat(issue) & ~np.isnat(maturity), UnreadableError("issue_date is blank."))
    return term


def _ages(reader: Reader, birth: Days, issue: Days, rule: str) -> Cells:
    """The age that is given, or else the age at issue."""
    age = reader.numbers("age")
    if "birth_date" not in reader:
        _blank(reader, age, "age is blank.")
        return age
    if (dated := birth <= issue).all():
        by_dates = age_at(birth, issue, rule)
    else:
        reader.faults.add(birth > issue, OutOfRangeError("birth_date lies after issue_date."))
        by_dates = np.full(len(birth), np.nan)
        by_dates[dated] = age_at(birth[dated], issue[dated], rule)
    age = _either(reader, age, by_dates, "age, which is the age at entry,", "birth_date")
    _blank(reader, age, "birth_date or issue_date is blank, and there is no age.")
    return age


def _duration(reader: Reader) -> Cells:
    """The years since issue, from the months or else the duration."""
    elapsed: Cells = reader.numbers("duration")
    if np.ndim(elapsed) and elapsed.dtype.kind == "f":
        message = "duration is not whole. Between anniversaries, give duration_months or issue_date."
        reader.faults.add(elapsed > np.floor(elapsed), OutOfRangeError(message))
    if "duration_months" in reader:
        months = reader.numbers("duration_months")
        elapsed = _either(reader, months / 12, elapsed, "duration_months", "duration")
    return elapsed


def _time_since_issue(reader: Reader, elapsed: Cells, issue: Days, on: dt.date | None) -> Cells:
    """In years, from the dates or else as `_duration` has it."""
    if on and "issue_date" in reader:
        elapsed = _either(reader, looked_up(partial(_elapsed, on), issue), elapsed, "issue_date", "the duration")
    source = next(name for name in ("duration", "duration_months", "issue_date") if name in reader)
    if not elapsed.min(initial=0) >= 0:
        _blank(reader, elapsed, f"{source} is blank.")
        reader.faults.add(elapsed < 0, OutOfRangeError(NOT_YET))
    return elapsed


def _issue_year(reader: Reader, elapsed: Cells, issue: Days, on: dt.date | None) -> Cells:
    """From the date of issue, or else counted back from the valuation date."""
    year: Cells = np.nan
    if on and np.ndim(elapsed):
        codes, spans = pd.factorize(elapsed, use_na_sentinel=False)
        year = _year(add_months(on, -np.round(12 * np.clip(np.nan_to_num(spans), 0, 1000))))[codes]
    if "issue_date" not in reader:
        return year
    of_issue = looked_up(_year, issue)
    return np.where(np.isnat(issue), year, of_issue) if np.ndim(year) else of_issue


def _premiums(reader: Reader) -> tuple[Cells, Cells]:
    """The premium term and the instalments a year, or NaN. Many systems tell a single premium by its frequency."""
    years, frequency = reader.years("premium_term", np.nan), reader.frequencies("frequency", np.nan)
    if not np.any(single := frequency == SINGLE):
        return years, frequency
    reader.faults.add(single & (years > 1), UnreadableError("frequency is single, but premium_term is not 1."))
    return np.where(single, 1, years), np.where(single, 1, frequency)


def _year(days: Days) -> Floats:
    return np.where(np.isnat(days), np.nan, days.astype("datetime64[Y]").astype(np.float64) + 1970)


def _elapsed(on: dt.date, issue: Days) -> Floats:
    """NaN where the date of issue is missing, and negative where it is still to come."""
    running, years = issue <= np.datetime64(on), np.where(np.isnat(issue), np.nan, -1.0)
    years[running] = elapsed_years(issue[running], on)
    return years


def _groups(reader: Reader, assumptions: Assumptions) -> tuple[Cells, dict[int, Terms]]:
    """For each row its group, and the terms of each group that has some."""
    labels = {
        name: distinct_cells(reader.rates(name)) if name == "interest" else reader.distinct(name)
        for name in _LABELS
        if name in reader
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
    if errors:
        reader.draft("product", lambda cell: meaning(cell, PRODUCT_WORDS) or tariff_key(cell) in assumptions.tariffs)
        reader.draft("sex", lambda cell: meaning(cell, SEXES))
    reader.faults.add_by_kind(errors, group)
    return group, terms


def _filled(cell: Any) -> Any:
    return (cell.strip() or None) if isinstance(cell, str) else cell


def _placed(places: Ints, column: Cells) -> Cells:
    """Each value at its row's place. Reading the rows in turn is quicker than picking them out group by group."""
    found = np.empty_like(column)
    found[places] = column
    return found


def _codes(column: Cells) -> Ints:
    """Integers that are equal where the values are. Hashing floats is faster than sorting them."""
    return column if column.dtype.kind == "i" else pd.factorize(column)[0]
