"""One line on a table, a curve or a scale: where and how it was read, and figures to judge it by."""

from typing import TypeAlias

import numpy as np

from pyactuarial.basis.basis import life_expectancy
from pyactuarial.basis.interest import Curve, discount
from pyactuarial.errors import CHECK
from pyactuarial.mortality.improvement import Improvement
from pyactuarial.mortality.table import Table

Read: TypeAlias = Table | Curve | Improvement
_AGE, _TERM = 65, 10


def what_was_read(read: Read) -> str:
    """The ages or terms, a figure that an actuary can judge, and the column, the unit and any doubt."""
    figures = _table(read) if isinstance(read, Table) else _curve(read) if isinstance(read, Curve) else _scale(read)
    line = f"{figures}. Source: {read.source}" if read.source else figures
    return line if line.endswith((".", "?")) else f"{line}."


def reading_doubts(*reads: object) -> list[str]:
    """What was doubtful when any table, curve or scale among `reads` was read."""
    sources = (read.source.partition(CHECK) for read in reads if isinstance(read, Read))
    return [f"{where}: {doubt}" for where, _, doubt in sources if doubt]


def _table(table: Table) -> str:
    entry = table.select or table
    age = _AGE if entry.first_age <= _AGE < min(entry.last_age, table.last_age) else entry.first_age
    life = table.selected(age)
    ages = f"ages {table.first_age} to {table.last_age}, {'closed' if table.is_closed else 'open-ended'}"
    if table.select:
        ages += f", select for {table.select.q.shape[1]} years at entry ages {entry.first_age} to {entry.last_age}"
    if life.is_closed:
        lives = f"the life expectancy is {life_expectancy(life, age):.1f} years"
    else:
        lives = f"{100 * np.prod(1 - life.q):.4g} % live to {life.last_age + 1}"
    return f"Table for {ages}. At {age}, q is {life.q[0]:.6g} and {lives}"


def _curve(curve: Curve) -> str:
    term = min(_TERM, curve.terms[-1])
    factor = float(discount(curve, np.array(term)))
    ends = [f"{100 * curve.rates[end]:.4g} % at term {curve.terms[end]:.4g}" for end in (0, -1)]
    return f"Curve with spot rates from {ends[0]} to {ends[1]}, in years. 1 due at {term:.4g} is worth {factor:.4f}"


def _scale(scale: Improvement) -> str:
    rates = scale.rates.reshape(len(scale.rates), -1)
    last_age = scale.first_age + len(rates) - 1
    age = min(max(_AGE, scale.first_age), last_age)
    rate = rates[age - scale.first_age, -1]
    years = since = ""
    if scale.first_year is not None:
        last_year = scale.first_year + rates.shape[1] - 1
        years, since = f" and the years {scale.first_year} to {last_year}", f" from {last_year}"
    change = f"q {'rises' if rate < 0 else 'falls'} by {100 * abs(rate):.4g} % a year{since}"
    return f"Scale for ages {scale.first_age} to {last_age}{years}. At {age}, {change}"
