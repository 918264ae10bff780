"""Policy records for a study: read, checked, and each either accepted or rejected with its row."""

import datetime as dt
from collections.abc import Collection, Mapping
from dataclasses import dataclass, field
from functools import partial

import numpy as np
import pandas as pd

from pyactuarial.analyses.experience.histories import read_history
from pyactuarial.arrays import Flags, Floats, Ints
from pyactuarial.dates import EPOCH_1900, Days, age_at
from pyactuarial.errors import UnreadableError, warn_of
from pyactuarial.parsing import parse_option
from pyactuarial.reading.extracts.columns import COLUMNS, HEADERS
from pyactuarial.reading.extracts.hints import Hints
from pyactuarial.reading.extracts.layout import Purpose
from pyactuarial.reading.extracts.mappings import MappingLike, as_hints
from pyactuarial.reading.extracts.matching import Found
from pyactuarial.reading.extracts.reader import Reader
from pyactuarial.reading.extracts.sources import Records, read_whole
from pyactuarial.reading.records import read_distinct, require_columns

WEIGHTS = ("count", "sum_insured")
AGE_RULES = ("nearest", "last", "next")
MAX_ENTRY_AGE = 120
_DATES = tuple(name for name, column in COLUMNS.items() if column.kind == "date")
_READ = {*_DATES, "policy_id", "count", "sex", "age", "status", "exit_cause", "term", "product"}
_VITAL = (*(name for name in _DATES if name != "maturity_date"), "policy_id", "sex", "status", "exit_cause")


@dataclass(frozen=True, eq=False)
class Policies:
    """The accepted records as arrays, and the others in `rejected`, with the columns `row`, `policy_id`, `reason`.

    `lapse_date` and `reinstatement_date` bound an interruption, and `exit_date` is the final exit; NaT is none.
    `cause` is a `State`. `sex` is 0 for a man, 1 for a woman and -1 if unknown. `sums` is None by count.
    `facts` names the columns that were read and those that were not, and `warnings` what was not understood.
    """

    entry_age: Ints
    sex: Ints
    issue_date: Days
    cover_date: Days
    exit_date: Days
    cause: Ints
    lapse_date: Days
    reinstatement_date: Days
    sums: Floats | None
    rejected: pd.DataFrame
    facts: Mapping[str, str] = field(default_factory=dict)
    warnings: tuple[str, ...] = ()

    def __len__(self) -> int:
        return len(self.entry_age)


def read_policies(
    records: Records,
    *,
    weight: str = "count",
    age_rule: str = "nearest",
    date_order: str | None = None,
    columns: Mapping[str, str | None] | None = None,
    epoch: dt.date = EPOCH_1900,
    mapping: MappingLike | None = None,
) -> Policies:
    """Read a DataFrame, a CSV or Parquet file, a workbook, or rows of cells under a header.

    `weight` is `count` or `sum_insured`. The entry age is the column `entry_age`, or else the age at issue by
    `age_rule`; `nearest` is Meier's six-month rule. `columns` names headers by hand, and `mapping` is a saved mapping
    of headers and codes. Rows are numbered as given, from 1; a DataFrame's header counts as row 1. Wholly blank rows
    are no records. What is not understood gives an `InputWarning`.
    """
    hints = as_hints(mapping, columns, None, date_order, epoch)
    policies = read_quietly(records, hints, weight, age_rule)
    warn_of(policies.warnings)
    return policies


def read_quietly(records: Records, hints: Hints, weight: str, age_rule: str) -> Policies:
    """`read_policies` for a caller that shows the warnings itself."""
    weight, age_rule = parse_option(weight, "weight", WEIGHTS), parse_option(age_rule, "age_rule", AGE_RULES)
    by_sum = weight == "sum_insured"
    vital = (*_VITAL, *["sum_insured"] * by_sum)
    layout, batch = read_whole(records, Purpose(partial(_choose, by_sum), vital, "issue_date"), hints)
    reader, rows = Reader(batch, layout), len(batch.cells)
    birth, issue, reject = reader.dates("birth_date"), reader.dates("issue_date"), reader.faults.reject
    sex = np.broadcast_to(reader.sexes(), rows)
    sums = np.broadcast_to(reader.numbers("sum_insured"), rows).astype(np.float64)
    count = reader.numbers("count")

    blank = _blank_rows(reader, np.isnat(issue))
    reject(np.isnat(issue), "issue_date is blank.")
    reject(np.abs(count - 1) > 0, "count is {0:g}, but a study needs a row for each policy.", count)
    age = _entry_ages(reader, birth, issue, age_rule)
    history = read_history(reader, issue)
    if by_sum:
        reject(~(sums >= 0), "sum_insured is blank or negative.")
    _reject_repeats(reader, issue, birth, age, sums, sex)

    ok = ~reader.faults.failed
    told = _rejected(reader, ~ok & ~blank), layout.facts, layout.warnings(reader.doubts)
    cover, exit_date, cause, lapse, back = (column[ok] for column in history)
    ages, weights = age[ok].astype(np.intp), sums[ok] if by_sum else None
    return Policies(ages, sex[ok], issue[ok], cover, exit_date, cause, lapse, back, weights, *told)


def _choose(by_sum: bool, found: Found) -> Collection[str]:
    """A bare `age` may be the attained one."""
    names = set(found.places) - (found.vague & {"age"})
    require_columns(names, HEADERS, "issue_date")
    if "age" not in names:
        require_columns(names, HEADERS, "birth_date", "entry_age")
    if "death_date" not in names:
        require_columns(names, HEADERS, "exit_date")
        require_columns(names, HEADERS, "exit_cause", "status")
    if by_sum:
        require_columns(names, HEADERS, "sum_insured")
    unneeded = {"term", "product"} if "maturity_date" in names or "term" not in names else set()
    return names & (_READ - unneeded | ({"sum_insured", "currency"} if by_sum else set()))


def _blank_rows(reader: Reader, suspects: Flags) -> Flags:
    rows = np.flatnonzero(suspects & ~reader.faults.failed)
    for name in reader.layout.places:
        rows = rows[~read_distinct(reader.cells[name].iloc[rows], lambda cell: True, False, bool).values]
    blank = np.zeros_like(suspects)
    blank[rows] = True
    return blank


def _reject_repeats(reader: Reader, *fields: np.ndarray) -> None:
    """An increment or a second life shares a policy's number, but not all of its other `fields`."""
    if "policy_id" not in reader:
        return
    ids = reader.cells["policy_id"]
    rows = np.flatnonzero(ids.duplicated(keep=False).to_numpy() & ids.notna().to_numpy() & ~reader.faults.failed)
    if len(rows):
        keys = pd.DataFrame({place: field[rows] for place, field in enumerate(fields)})
        keys = keys.assign(id=ids.iloc[rows].astype(str).str.strip().to_numpy()).set_axis(rows).query("id != ''")
        first = np.arange(len(ids))
        first[keys.index] = keys.assign(row=keys.index).groupby(list(keys), dropna=False)["row"].transform("min")
        numbers = ids.index.to_numpy()[first]
        reader.faults.reject(first < np.arange(len(first)), "The policy stands in row {0} already.", numbers)


def _rejected(reader: Reader, refused: Flags) -> pd.DataFrame:
    rows = np.flatnonzero(refused)
    ids = reader.cells["policy_id"].iloc[rows].tolist() if "policy_id" in reader else [None] * len(rows)
    return pd.DataFrame(
        {
            "row": reader.cells.index.to_numpy()[rows],
            "policy_id": pd.Series([None if one is pd.NA else one for one in ids], dtype=object),
            "reason": reader.faults.reasons()[rows].tolist(),
        }
    )


def _entry_ages(reader: Reader, birth: Days, issue: Days, rule: str) -> Floats:
    check, given = reader.faults, np.broadcast_to(reader.numbers("age"), len(issue)).astype(np.float64)
    check.reject(np.isnan(given) & np.isnat(birth), "birth_date is blank, and there is no entry_age.")
    check.reject(birth > issue, "birth_date {0} lies after issue_date {1}.", birth, issue)
    age, rows = given, np.isnan(given) & ~check.failed
    age[rows] = age_at(birth[rows], issue[rows], rule)
    possible = (age >= 0) & (age <= MAX_ENTRY_AGE) & (age == np.floor(age))
    check.reject(~possible, f"The entry age is {{0:g}}. It must be whole, from 0 to {MAX_ENTRY_AGE}.", age)
    return age


def refuse_rejected(policies: Policies) -> None:
    """Raise if any record was rejected, naming the first."""
    if len(policies.rejected):
        row, _, reason = policies.rejected.iloc[0]
        raise UnreadableError(
            f"Row {row} of the records: {reason} Records rejected in all: {len(policies.rejected):,}. Mend them "
            "(PA_REJECTED_RECORDS and read_policies list them), or set skip_rejected to go on without them."
        )
