"""Worksheet functions that measure experience: exposure, raw rates, actual to expected."""

import datetime as dt
from pathlib import Path
from typing import Annotated, Any

from numpy.typing import ArrayLike

from pyactuarial_addin.worksheet import cells
from pyactuarial_addin.worksheet.arguments import Columns, DateOrder, TableArg
from pyactuarial_addin.worksheet.cells import Grid
from pyactuarial_addin.worksheet.declaration import Example, worksheet
from pyactuarial_addin.worksheet.extracts import NO_WARNINGS, hints_of, plain_rows
from pyactuarial_addin.worksheet.readers import DATE, FLAG, NUMBERS, ONE_NUMBER, RANGE, TEXT, WHOLE, Reader

CATEGORY = "Experience"


def _experience(grid: Grid, name: str) -> Any:
    from pyactuarial.analyses.experience.observations import read_experience

    cells.refuse_errors(grid, name)
    return read_experience(grid[0][0] if len(grid) == len(grid[0]) == 1 and isinstance(grid[0][0], str) else grid)


def policies_of(
    records: Grid, weight: str, date_order: str | None, columns: Grid | Path | None, age_rule: str = "nearest"
) -> Any:
    """The policies in a range, whose dates count from the workbook's epoch."""
    from pyactuarial.analyses.experience.policies import read_quietly

    return read_quietly(plain_rows(records), hints_of(columns, date_order), weight, age_rule)


ExperienceArg = Annotated[
    Any, Reader(block=_experience), "Columns of age, exposure and deaths, such as the result of PA_EXPOSURE."
]
FirstAge = Annotated[int | None, WHOLE, "The first age. Default: the first with exposure."]
LastAge = Annotated[int | None, WHOLE, "The last age. Default: the last with exposure."]
Confidence = Annotated[float, ONE_NUMBER, "Confidence level of the bounds. Default 95%."]
Records = Annotated[
    Grid,
    RANGE,
    "Policies under a header: birth_date (or entry_age), issue_date, exit_date, exit_cause; and if you have them "
    "policy_id, sex, sum_insured, cover_date, lapse_date, reinstatement_date. exit_date is the first uncovered day.",
]
Weight = Annotated[str, TEXT, "count (the default) or sum_insured."]

_RECORDS = [
    ["birth_date", "issue_date", "exit_date", "exit_cause"],
    ["1980-03-01", "2020-05-01", "2020-08-15", "death"],
    ["1979-12-01", "2020-05-01", "2020-06-30", "lapse"],
]
_OBSERVED = [[40, 1000, 0], [41, 2000, 3]]


@worksheet(
    CATEGORY, "Bestand unter Risiko", Example((_RECORDS, "2020-01-01", "2021-12-31"), 1.5, at=(1, 1)), spills=True
)
def pa_exposure(
    records: Records,
    start: Annotated[dt.date, DATE, "The first day of the study."],
    end: Annotated[dt.date, DATE, "The last day of the study."],
    by: Annotated[str, TEXT, 'Any of age (the default), duration, entry_age and sex, such as "age, duration".'] = "age",
    sex: Annotated[str | None, TEXT, "male, female or all (the default)."] = None,
    method: Annotated[
        str, TEXT, "meier (whole policy years, withdrawals count half; the default), exact (by the day) or central."
    ] = "meier",
    decrement: Annotated[str, TEXT, "The exit that is studied: death (the default) or lapse."] = "death",
    weight: Weight = "count",
    skip_rejected: Annotated[bool, FLAG, "TRUE leaves out the records that PA_REJECTED_RECORDS lists."] = False,
    age_rule: Annotated[str, TEXT, "Age at entry: nearest birthday (the default), last or next."] = "nearest",
    date_order: DateOrder = None,
    columns: Columns = None,
) -> Any:
    """Exposure and deaths, or lapses, by age and policy year, from policy records.

    A record that cannot be right is an error that names its row, unless `skip_rejected` is TRUE.
    PA_RECORDS_READ has the warnings about the records.
    """
    from pyactuarial.analyses.experience.exposure import measure_exposure

    policies = policies_of(records, weight, date_order, columns, age_rule)
    return measure_exposure(
        policies, start, end, by=by, sex=sex, method=method, decrement=decrement, skip_rejected=skip_rejected
    )


@worksheet(
    CATEGORY,
    "abgewiesene Datensätze",
    Example(([*_RECORDS, ["1980-03-01", "2020-05-01", "2019-08-15", "death"]],), 4, at=(1, 0)),
    spills=True,
)
def pa_rejected_records(
    records: Records, weight: Weight = "count", date_order: DateOrder = None, columns: Columns = None
) -> Any:
    """The records that PA_EXPOSURE cannot use: row within the range, policy and reason.

    If there are none, the result is the header alone.
    """
    rejected = policies_of(records, weight, date_order, columns).rejected
    return rejected.assign(
        policy_id=[cell if isinstance(cell, str | int | float) else None for cell in rejected["policy_id"]]
    )


@worksheet(CATEGORY, "gelesene Spalten", Example((_RECORDS,), NO_WARNINGS, at=(0, 1)), spills=True)
def pa_records_read(
    records: Records, weight: Weight = "count", date_order: DateOrder = None, columns: Columns = None
) -> Any:
    """What PA_EXPOSURE makes of the records: the warnings, the columns that it reads, and those that it does not."""
    policies = policies_of(records, weight, date_order, columns)
    return {"Warnings": " ".join(policies.warnings) or NO_WARNINGS, **policies.facts}


@worksheet(CATEGORY, "rohe Sterbenswahrscheinlichkeiten", Example((_OBSERVED,), 0.00368208390, at=(1, 5)), spills=True)
def pa_raw_rates(
    experience: ExperienceArg, first_age: FirstAge = None, last_age: LastAge = None, confidence: Confidence = 0.95
) -> Any:
    """Deaths over exposure for every age, with exact binomial confidence bounds."""
    from pyactuarial.analyses.experience.rates import raw_rates

    return raw_rates(experience, first_age, last_age, confidence)


@worksheet(
    CATEGORY,
    "beobachtete zu erwarteten Todesfällen",
    Example(([[40, 0.001], [41, 0.002]], _OBSERVED), 0.6, at=(2, 4)),
    spills=True,
)
def pa_actual_to_expected(
    table: TableArg,
    experience: ExperienceArg,
    first_age: FirstAge = None,
    last_age: LastAge = None,
    groups: Annotated[ArrayLike, NUMBERS, "The groups' width in years (default 5), or the first age of each."] = 5,
    by: Annotated[str, TEXT, "age (the default), duration or sex. The experience needs that column."] = "age",
    confidence: Confidence = 0.95,
) -> Any:
    """Actual deaths, those that a table expects, and their ratio with confidence bounds: by group, then in total.

    A select table gives its select rates where the experience has durations, and its ultimate rates otherwise.
    """
    from pyactuarial.analyses.experience.rates import actual_to_expected

    return actual_to_expected(table, experience, first_age, last_age, groups=groups, by=by, confidence=confidence)
