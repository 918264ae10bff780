"""Tables made from others: scaled, shifted in age, or blended. Select rates are adjusted with the ultimate ones."""

import math
from dataclasses import replace

import numpy as np

from pyactuarial.arrays import Floats
from pyactuarial.errors import require
from pyactuarial.mortality.table import MAX_AGE, SelectRates, Table
from pyactuarial.parsing import parse_option
from pyactuarial.tables.catalog import load_table

#: What a factor and a constant act on: the yearly rate of death, or the force of mortality.
MEASURES = ("q", "force")
MAX_FACTOR = 20


def scaled_table(table: Table | str, factor: float = 1.0, constant: float = 0.0, applies_to: str = "q") -> Table:
    """The table of q' = factor q - constant, or of mu' = factor mu - constant, which is p' = p^factor e^constant.

    A closing q of 1 stays 1. Other rates are held within 0 and 1, so a large factor on q closes the table sooner.
    """
    table, measure = load_table(table), parse_option(applies_to, "applies_to", MEASURES)
    message = "factor is {0:g}. It must be above 0 and at most {1}: for 80 % of the table, write 0.8 or 80%."
    require(0 < factor <= MAX_FACTOR, message, factor, MAX_FACTOR)
    require(abs(constant) < 1, "constant is {0:g}. It is a fraction: for 8.4 per mille, write 0.0084.", constant)

    def scale(q: Floats) -> Floats:
        with np.errstate(divide="ignore"):
            scaled = factor * q - constant if measure == "q" else -np.expm1(factor * np.log1p(-q) + constant)
        return np.where(q == 1, 1, np.clip(scaled, 0, 1) + 0.0)

    changes = [f"times {factor:g}"] * (factor != 1)
    changes += [f"{'less' if constant > 0 else 'plus'} {abs(constant):g}"] * (constant != 0)
    if not changes:
        return table
    select = table.select and replace(table.select, q=scale(table.select.q))
    return _derived(table, " ".join([measure, *changes]), table.first_age, scale(table.q), select)


def shifted_table(table: Table | str, shift: float) -> Table:
    """The table in which a life aged x has the mortality of age x + `shift`. A negative shift makes it younger.

    For a fractional shift, deaths are spread evenly over each year of age, as in `Table.survival`. Yearly values
    on the result therefore equal those on `table` at the fractional age.
    """
    table = load_table(table)
    require(abs(shift) <= MAX_AGE, "shift is {0:g}. Give it in years, at most {1} either way.", shift, MAX_AGE)
    if not shift:
        return table
    first = max(math.ceil(table.first_age - shift), 0)
    last = (math.ceil if table.is_closed else math.floor)(table.last_age - shift)
    message = "shift is {0:g}, which moves {1} out of the ages from 0 to {2}. Choose a smaller one."
    require(first <= last <= MAX_AGE, message, shift, table.name, MAX_AGE)
    select = None
    if table.select:
        whole = "shift is {0:g}, but {1} has select rates for whole ages only. Shift it by whole years."
        require(shift == int(shift), whole, shift, table.name)
        require(shift <= table.select.last_age, message, shift, table.name, MAX_AGE)
        entry = table.select.first_age - int(shift)
        select = SelectRates(max(entry, 0), table.select.q[max(-entry, 0) :])
    q = table.qx(np.arange(first, last + 1) + shift)
    return _derived(table, f"age {shift:+g}", first, q, select)


def blended_table(table: Table | str, second_table: Table | str, weight: float = 0.5) -> Table:
    """The table of q = (1 - weight) q1 + weight q2, from the first age that both tables have.

    A table that has closed counts with q = 1, so the blend closes with the later one. It stops, open-ended, where
    an open-ended table does.
    """
    one, other = load_table(table), load_table(second_table)
    require(0 <= weight <= 1, "weight is {0:g}. It is the second table's share, from 0 to 1.", weight)
    first = max(one.first_age, other.first_age)
    message = "{0} and {1} have no age in common, so they cannot be blended."
    require(first <= min(one.last_age, other.last_age), message, one.name, other.name)
    last = min((t.last_age for t in (one, other) if not t.is_closed), default=max(one.last_age, other.last_age))

    def blend(tables: tuple[Table, Table], ages: range) -> Floats:
        q1, q2 = (t.q[np.minimum(np.array(ages), t.last_age) - t.first_age] for t in tables)
        return np.where(q1 == q2, q1, (1 - weight) * q1 + weight * q2)

    select = None
    if rates := [t.select for t in (one, other) if t.select]:
        lowest = max((t.select or t).first_age for t in (one, other))
        highest = min(one.last_age, other.last_age, *(r.last_age for r in rates))
        require(lowest <= highest, message, one.name, other.name)
        years = max(r.q.shape[1] for r in rates)
        entries = range(lowest, highest + 1)
        rows = [blend((one.selected(x), other.selected(x)), range(x, x + years)) for x in entries]
        select = SelectRates(lowest, np.array(rows))
    name = f"{(1 - weight) * 100:g} % {one.name} and {weight * 100:g} % {other.name}"
    return Table(first, blend((one, other), range(first, last + 1)), name, f"Blend of {name}", select)


def _derived(table: Table, change: str, first_age: int, q: Floats, select: SelectRates | None) -> Table:
    return Table(first_age, q, f"{table.name} ({change})", f"{table.source}; {change}".lstrip("; "), select)
