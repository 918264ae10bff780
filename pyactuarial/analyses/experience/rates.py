"""Raw rates, and actual to expected, each with its confidence interval."""

from dataclasses import replace

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike
from scipy import special

from pyactuarial.analyses.experience.observations import Experience, ExperienceLike, read_experience
from pyactuarial.arrays import Floats, Ints, floats, quotient
from pyactuarial.errors import OutOfRangeError, UnreadableError, require
from pyactuarial.mortality.table import MAX_AGE, Table
from pyactuarial.parsing import parse_option
from pyactuarial.tables.catalog import load_table

GROUPINGS = ("age", "duration", "sex")


def raw_rates(
    experience: ExperienceLike, first_age: int | None = None, last_age: int | None = None, confidence: float = 0.95
) -> pd.DataFrame:
    """For every age: `exposure`, `deaths` (or `lapses`), `qx` = deaths / exposure, and its `lower` and `upper` bound.

    The interval is Clopper and Pearson's, from beta quantiles, so that no deaths and half deaths need no special
    case. An age without exposure has no rate. By sum insured, a further column keeps the `dispersion`.
    Experience by duration alone, as of lapses, is listed by duration.
    """
    data = read_experience(experience)
    data.need_counts("A confidence interval")
    key = "duration" if data.age is None and data.duration is not None else "age"
    if data.age is None and data.duration is None:
        raise UnreadableError("experience has no column of ages or durations. Measure it by one of them as well.")
    data = replace(data, age=getattr(data, key)).by_age(first_age, last_age)
    lower, upper = _bounds(data, confidence)
    columns = {key: data.ages, "exposure": data.exposure, data.events: data.deaths, "qx": data.rates}
    frame = pd.DataFrame(columns | {"lower": lower, "upper": upper})
    return frame if (data.dispersion == 1).all() else frame.assign(dispersion=data.dispersion)


def actual_to_expected(
    table: Table | str,
    experience: ExperienceLike,
    first_age: int | None = None,
    last_age: int | None = None,
    *,
    groups: ArrayLike = 5,
    by: str = "age",
    confidence: float = 0.95,
) -> pd.DataFrame:
    """`actual` deaths, those `expected` = sum(exposure q), their `ratio` and its bounds: by group, then in total.

    `by` is `age`, `duration` or `sex`. `groups` is a width in years, or the first value of each group, the last
    being open; whatever lies below the first forms a group too. The bounds are those of the group's raw rate.
    """
    data = read_experience(experience)
    data.need_counts("Actual to expected")
    data = data.within(first_age, last_age)
    by = parse_option(by, "by", GROUPINGS)
    if getattr(data, by) is None:
        raise UnreadableError(f"experience has no column {by}. Measure it by age and {by}.")
    if by == "sex":
        names, group = np.unique(getattr(data, by), return_inverse=True)
        labels = names.tolist()
    else:
        labels, group = _groups(getattr(data, by), groups)
    expected = data.exposure * data.expected_rates(load_table(table))
    parts = [(labels, group), (["total"], np.zeros_like(group))]
    frames = [_compare(data, expected, names, index, by, confidence) for names, index in parts]
    return pd.concat(frames, ignore_index=True)


def _compare(
    data: Experience, expected: Floats, labels: list[str], group: Ints, by: str, confidence: float
) -> pd.DataFrame:
    totals, due = data.summed(group, len(labels)), np.bincount(group, expected, len(labels))
    per_expected = quotient(1, due, np.nan)
    lower, upper = np.array(_bounds(totals, confidence)) * np.maximum(totals.exposure, totals.deaths) * per_expected
    columns = {by: labels, "exposure": totals.exposure, "actual": totals.deaths, "expected": due}
    return pd.DataFrame(columns | {"ratio": totals.deaths * per_expected, "lower": lower, "upper": upper})


def _groups(values: Ints, groups: ArrayLike) -> tuple[list[str], Ints]:
    given, low, high = floats(groups, "groups").reshape(-1), int(values.min()), int(values.max())
    message = "groups has {0:g}. Give a width, or the first age of each group, in whole years."
    require((given >= (len(given) == 1)) & (given <= MAX_AGE), message, given)
    require(given % 1 == 0, message, given)
    if not len(given) or (np.diff(given) <= 0).any():
        raise OutOfRangeError("groups must rise. Give a width, or the first age of each group.")
    starts = np.arange(0, high + 1, int(given[0])) if len(given) == 1 else given.astype(np.intp)
    starts = np.concatenate([[low], starts[(starts > low) & (starts <= high)]])
    ends = [*(starts[1:] - 1), high]
    labels = [f"{first} to {last}" if first < last else f"{first}" for first, last in zip(starts, ends, strict=True)]
    return labels, np.searchsorted(starts, values, side="right") - 1


def _bounds(data: Experience, confidence: float) -> tuple[Floats, Floats]:
    require(
        0.5 <= confidence < 1, "confidence is {0:g}. Give a level from 50 % to below 100 %, such as 95 %.", confidence
    )
    (lives, deaths), tail = data.counts, (1 - confidence) / 2
    lower = np.where(deaths > 0, special.betaincinv(deaths, lives - deaths + 1, tail), 0)
    upper = np.where(deaths < lives, special.betaincinv(deaths + 1, lives - deaths, 1 - tail), 1)
    return np.where(lives > 0, lower, np.nan), np.where(lives > 0, upper, np.nan)
