"""Exposure by policy year, from policy records.

A policy's history is a stretch of policy time, counted in years from issue. Its two ends are added into a grid of
sex, entry age and duration, so that no record is ever expanded into its years.
"""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from pyactuarial.analyses.experience.policies import WEIGHTS, Policies, read_policies, refuse_rejected
from pyactuarial.arrays import Floats, Ints
from pyactuarial.dates import ONE_DAY, Days, days, years_between
from pyactuarial.errors import OutOfRangeError, UnreadableError, require
from pyactuarial.mortality.table import MAX_AGE
from pyactuarial.parsing import option_word, parse_option
from pyactuarial.reading.extracts.mappings import MappingLike
from pyactuarial.reading.extracts.sources import Records
from pyactuarial.reading.extracts.statuses import State
from pyactuarial.reading.records import SEXES, read_sexes

METHODS = ("meier", "exact", "central")
DECREMENTS = {"death": (State.DEATH, "deaths"), "lapse": (State.LAPSE, "lapses")}
KEYS = ("age", "duration", "entry_age", "sex")
_SEXES = np.array(["unknown", *SEXES])


def measure_exposure(
    records: Policies | Records,
    start: Any,
    end: Any,
    *,
    by: str | Sequence[str] = "age",
    sex: str | None = None,
    method: str = "meier",
    decrement: str = "death",
    weight: str = "count",
    skip_rejected: bool = False,
    mapping: MappingLike | None = None,
) -> pd.DataFrame:
    """Exposure and `deaths` (or `lapses`) from the day `start` to the day `end`, by any of `KEYS`.

    The age in a policy year is the entry age plus the duration, which is 0 in the first year. `method` is:

    - `meier`: L = B - F/2 (Meier 1945). A policy is observed from its first anniversary in the window to its last.
      A year with an exit by another cause counts half, and a policy reinstated in time counts as never interrupted.
    - `exact`: the days in force within the window, and the rest of the policy year for the `decrement` studied.
    - `central`: the days in force alone. The column is then `central_exposure`, and gives central rates, not q.

    In all three, a back-dated policy is observed from its `cover_date`. The `weight` sum_insured adds
    a column, `dispersion` = sum(S^2 E) / sum(S E), the factor by which the sums widen the variance of the claims.
    A rejected record is an error unless `skip_rejected` is set; `read_policies` lists them and has further options.
    """
    method = parse_option(method, "method", METHODS)
    cause, events = DECREMENTS[parse_option(decrement, "decrement", DECREMENTS)]
    words = re.findall(r"entry[ _-]age|[^\s,;]+", by.casefold()) if isinstance(by, str) else by
    keys = list(dict.fromkeys(parse_option(word, "by", KEYS) for word in words)) or ["age"]
    policies = records if isinstance(records, Policies) else read_policies(records, weight=weight, mapping=mapping)
    if parse_option(weight, "weight", WEIGHTS) == "sum_insured" and policies.sums is None:
        raise UnreadableError("These policies were read by count. Give read_policies the weight sum_insured.")
    if not skip_rejected:
        refuse_rejected(policies)
    first_day, last_day = days(start, "start"), days(end, "end")
    require(first_day <= last_day, "start is {0} and end is {1}. The window must run forward.", first_day, last_day)
    if not len(policies):
        raise UnreadableError("records has no policy that can be used. Check the rows under the header.")
    cells = _cells(policies, first_day, last_day, method, cause)
    if sex is not None and option_word(sex) not in ("all", "both"):
        code = read_sexes([sex]).values[0]
        if code < 0:
            raise UnreadableError(f"sex is '{sex[:40]}'. Use male, female or all.")
        message = "{0:,} of the records have no sex, and would be left out. Fill it in, or study all lives together."
        require((policies.sex >= 0).all(), message, (policies.sex < 0).sum(), error=UnreadableError)
        cells = cells[cells["sex"] == _SEXES[code + 1]]
    if cells.empty:
        raise OutOfRangeError(
            f"No {sex + ' ' if sex else ''}policy is observed from {first_day} to {last_day}."
            + " By Meier's rules a whole policy year, with both anniversaries, must lie within it."
            * (method == "meier")
        )
    result = cells.groupby(keys, as_index=False)[["exposure", "events", "dispersion"]].sum()
    result["dispersion"] /= result["exposure"]
    if policies.sums is None:
        del result["dispersion"]
    return result.rename(
        columns={"events": events, "exposure": "central_exposure" if method == "central" else "exposure"}
    )


def _cells(policies: Policies, first_day: Days, last_day: Days, method: str, cause: int) -> pd.DataFrame:
    """The observed cells of sex, entry age and duration. `dispersion` is still the sum of S^2 E."""
    rows, begin, end, event_year = _stretches(policies, first_day, last_day, method, cause)
    entry_age = policies.entry_age[rows]
    message = f"A policy issued on {{0}} is still in force past age {MAX_AGE}. Check its exit, and the window's end."
    require(entry_age + end <= MAX_AGE + 1, message, policies.issue_date[rows])
    shape = (len(_SEXES), int(entry_age.max(initial=0)) + 1, int(end.max(initial=0)) + 2)
    origin = ((policies.sex[rows].astype(np.intp) + 1) * shape[1] + entry_age) * shape[2]
    sums = np.ones(len(rows)) if policies.sums is None else policies.sums[rows]

    def spread(begin: Floats, end: Floats, weights: Floats) -> Floats:
        return _years_before(origin, end, weights, shape) - _years_before(origin, begin, weights, shape)

    # Whole numbers cancel exactly, which sums of money do not: they decide which cells were observed at all.
    observed = spread(np.floor(begin), np.ceil(end), (sums > 0).astype(float)) > 0
    exposure = spread(begin, end, sums)
    squares = exposure if policies.sums is None else spread(begin, end, sums**2)
    hit = event_year >= 0
    events = np.bincount(origin[hit] + event_year[hit], sums[hit], exposure.size).reshape(shape)
    sexes, ages, durations = np.nonzero(observed)
    values = {"exposure": exposure[observed], "events": events[observed], "dispersion": squares[observed]}
    return pd.DataFrame(
        {"sex": _SEXES[sexes], "entry_age": ages, "duration": durations, "age": ages + durations} | values
    )


def _years_before(origin: Ints, time: Floats, weights: Floats, shape: tuple[int, int, int]) -> Floats:
    """For each cell, the weighted part of its policy year that lies before `time`."""
    year = time.astype(np.intp)
    whole, part = (
        np.bincount(origin + year, values, np.prod(shape)).reshape(shape)
        for values in (weights, weights * (time - year))
    )
    return np.cumsum(whole[..., ::-1], axis=-1)[..., ::-1] - whole + part


def _stretches(
    policies: Policies, first_day: Days, last_day: Days, method: str, cause: int
) -> tuple[Ints, Floats, Floats, Ints]:
    """Each stretch of exposure: its policy, its begin and end in policy time, and the year of its event or -1."""
    issue = policies.issue_date
    codes, issue_days = pd.factorize(issue.view(np.int64))

    def window(day: Days) -> Floats:
        return years_between(issue_days.view(issue.dtype), day)[codes]

    if method == "meier":
        opens, closes = np.ceil(window(first_day)), np.floor(window(last_day))
    else:
        opens, closes = window(first_day), window(last_day + ONE_DAY)
    back_dated = policies.cover_date != issue
    begin = np.maximum(
        opens, _policy_time(issue, np.where(back_dated, policies.cover_date, np.datetime64("NaT", "D")), 0)
    )
    lapse, back = _policy_time(issue, policies.lapse_date), _policy_time(issue, policies.reinstatement_date)

    # Cover includes the day of death. Any other exit is dated on the first day without cover, so that one dated on
    # an anniversary closes the year before it.
    why = policies.cause
    leaves = _policy_time(issue, policies.exit_date + (why == State.DEATH).astype(np.intp))
    expiring = np.flatnonzero(why == State.EXPIRY)
    next_day = years_between(issue[expiring], policies.exit_date[expiring] + ONE_DAY)
    leaves[expiring] = np.where(next_day == np.floor(next_day), next_day, leaves[expiring])
    still_lapsed = (lapse <= closes) & (back > closes)
    leaves, why = np.where(still_lapsed, lapse, leaves), np.where(still_lapsed, State.LAPSE, why)

    exits = (leaves > begin) & (leaves <= closes)
    event = exits & (why == cause)
    end, year_end = np.minimum(leaves, closes), np.ceil(leaves)
    if method == "meier":
        end = np.where(exits & (leaves < year_end), (np.maximum(begin, year_end - 1) + year_end) / 2, end)
    if method != "central":
        end = np.where(event, year_end, end)
    rows, event_year = np.arange(len(issue)), np.where(event, year_end - 1, -1).astype(np.intp)
    if method != "meier":
        broken = np.flatnonzero(back <= closes)
        rows, end = np.concatenate([rows, broken]), np.concatenate([end, lapse[broken]])
        begin, event_year = (
            np.concatenate([begin, begin[broken]]),
            np.concatenate([event_year, np.full(len(broken), -1)]),
        )
        begin[broken] = np.maximum(begin[broken], back[broken])
    kept = end > begin
    return rows[kept], begin[kept], end[kept], event_year[kept]


def _policy_time(issue: Days, dates: Days, missing: float = np.inf) -> Floats:
    time, known = np.full(len(issue), missing, dtype=np.float64), ~np.isnat(dates)
    time[known] = years_between(issue[known], dates[known])
    return time
