"""The classical tests of a graduation."""

from dataclasses import replace

import numpy as np
import pandas as pd
from scipy import special

from pyactuarial.analyses.experience.observations import ExperienceLike, read_experience
from pyactuarial.arrays import Floats
from pyactuarial.errors import require
from pyactuarial.mortality.table import Table
from pyactuarial.tables.catalog import load_table

#: Neighbouring ages are pooled for the chi-square test until they expect this many deaths.
LEAST_EXPECTED = 5.0
TESTS_NOTE = "A p-value below 5 % speaks against the graduation. Smoothness is the sum of squared third differences."


def graduation_tests(
    table: Table | str,
    experience: ExperienceLike,
    first_age: int | None = None,
    last_age: int | None = None,
    *,
    parameters_used: float = 0,
) -> pd.DataFrame:
    """Test a table against the deaths observed: a row for each `test`, with `statistic`, `expected` and `p_value`.

    The ages default to those that both have. Neighbouring ages are pooled until five deaths are expected, as fewer
    are too skew for these tests. With the deviation A - E of each such group and its variance V = sum(E (1 - q)):

    - `chi_square`: sum((A - E)^2 / V), expected to be the number of groups less `parameters_used`.
    - `signs`: the number of positive deviations; binomial, two-sided.
    - `runs`: the number of runs of positive deviations; Stevens' test, against too few.
    - `cumulative_deviation`: sum(A - E) / sqrt(sum(V)); normal, two-sided.
    - `smoothness`: the sum of the squared third differences of q. It serves to compare, and has no p-value.
    """
    table, source = load_table(table), read_experience(experience)
    source.need_counts("A test of a graduation")
    seen = source.span(None, None)
    first = max(table.first_age, seen[0]) if first_age is None else first_age
    data = source.by_age(first, min(table.last_age - table.is_closed, seen[-1]) if last_age is None else last_age)
    rows = source.within(data.ages[0], data.ages[-1])  # before they are summed, so that select rates apply
    q = replace(rows, deaths=rows.exposure * rows.expected_rates(table)).by_age(data.ages[0], data.ages[-1]).rates
    q = np.nan_to_num(q)
    lives, deaths = data.exposure / data.dispersion, data.deaths / data.dispersion
    group = _pooled(lives * q)
    deviation, variance = np.bincount(group, deaths - lives * q), np.bincount(group, lives * q * (1 - q))
    freedom = len(deviation) - parameters_used
    require(parameters_used >= 0, "parameters_used is {0:g}. It cannot be negative.", parameters_used)
    message = "The ages make {0} groups that expect five deaths each. That is too few to test {1:.3g} parameters."
    require(freedom > 0 and variance.min() > 0, message, len(deviation), parameters_used)
    chi_square, cumulative = (deviation**2 / variance).sum(), deviation.sum() / np.sqrt(variance.sum())
    positive = deviation[deviation != 0] > 0
    count, plus = len(positive), int(positive.sum())
    runs = int((np.diff(positive.astype(int), prepend=0) == 1).sum())
    ways = special.comb(plus - 1, np.arange(runs)) * special.comb(count - plus + 1, np.arange(1, runs + 1))
    rates = table.q[(table.ages >= data.ages[0]) & (table.ages <= data.ages[-1])]
    tests = [
        ("chi_square", chi_square, freedom, special.chdtrc(freedom, chi_square)),
        ("signs", plus, count / 2, min(1.0, 2 * special.bdtr(min(plus, count - plus), count, 0.5))),
        (
            "runs",
            runs,
            plus * (count - plus + 1) / max(count, 1),
            ways.sum() / special.comb(count, plus) if plus else 1,
        ),
        ("cumulative_deviation", cumulative, 0, 2 * special.ndtr(-abs(cumulative))),
        ("smoothness", (np.diff(rates, 3) ** 2).sum(), np.nan, np.nan),
    ]
    return pd.DataFrame(tests, columns=["test", "statistic", "expected", "p_value"])


def _pooled(expected: Floats) -> np.ndarray:
    """Each age's group. A short remainder joins the last full group."""
    groups, full, gathered = [], 0, 0.0
    for deaths in expected:
        groups.append(full)
        gathered += deaths
        if gathered >= LEAST_EXPECTED:
            full, gathered = full + 1, 0.0
    return np.minimum(groups, max(full - 1, 0))
