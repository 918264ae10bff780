"""Project mortality through calendar time, to a later period or along the life of a cohort."""

import numpy as np

from pyactuarial.arrays import Floats, Ints, floats
from pyactuarial.errors import require
from pyactuarial.mortality.improvement import Improvement
from pyactuarial.mortality.table import SelectRates, Table
from pyactuarial.tables.catalog import load_scale, load_table


def period_table(table: Table | str, improvement: Improvement | str, base_year: float, year: float) -> Table:
    """The table of calendar year `year`, projected from `table`, which holds for `base_year`.

    It starts at the first age for which both the table and the scale have a rate.
    """
    table, improvement = load_table(table), load_scale(improvement)
    return _project(table, improvement, base_year, year, 0, improvement.first_age, f"{table.name} in {year:g}")


def cohort_table(
    table: Table | str,
    improvement: Improvement | str,
    base_year: float,
    birth_year: float,
    first_age: int | None = None,
) -> Table:
    """The table of those born in `birth_year`, who meet the rate for age x in the year `birth_year + x`.

    It starts at `first_age`: by default the first age for which both the table and the scale have a rate.
    """
    table, improvement = load_table(table), load_scale(improvement)
    if first_age is None:
        first_age = improvement.first_age
        if improvement.first_year is not None:
            first_age = max(first_age, int(np.ceil(improvement.first_year - 1 - birth_year)))
    else:
        table.ultimate.check_age(floats(first_age, "first_age"), "first_age")
    return _project(table, improvement, base_year, birth_year, 1, first_age, f"{table.name} born {birth_year:g}")


def _project(
    table: Table, improvement: Improvement, base_year: float, year: float, slope: int, first_age: int, name: str
) -> Table:
    """Move the rate for age x to the year `year + slope x`. A rate of 1 stays 1, and one that reaches 1 closes."""
    require(abs(year - base_year) <= 500, "The years {0:g} and {1:g} lie over 500 years apart.", base_year, year)
    latest = min((table.select or table).last_age, table.last_age)
    message = "The scale serves {0} only from age {1:g}, but its ages at entry end at {2}. Extend the scale."
    require(first_age <= latest, message, name, first_age, latest)

    def moved(q: Floats, age: Ints) -> Floats:
        result, known = q.copy(), (q < 1) & (age <= table.last_age)
        result[known] *= improvement.factor(age[known], base_year, year + slope * age[known].astype(float))
        return np.where(np.logical_or.accumulate(result >= 1, axis=-1), 1, result)

    select = table.select
    if select:
        start = max(select.first_age, first_age)
        rates = select.q[start - select.first_age :]
        select = SelectRates(start, moved(rates, start + np.add(*np.indices(rates.shape))))
    skipped = max(first_age - table.first_age, 0)
    q = moved(table.q[skipped:], table.ages[skipped:])
    return Table(table.first_age + skipped, q, name, table.source, select)
