"""Christen's (1939) short cuts to an annuity on a changed basis, each beside the exact value."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.arrays import Values, floats
from pyactuarial.basis.basis import Basis
from pyactuarial.basis.interest import as_interest, flat_rate
from pyactuarial.basis.payments import LIFE
from pyactuarial.errors import require
from pyactuarial.mortality.table import Table
from pyactuarial.tables.adjusted import scaled_table

#: The ages from which a table's Makeham constants are taken, as far as it has them.
_FIT_AGES = (30, 89)


@dataclass(frozen=True)
class Equivalence:
    """The `age_shift` and `interest` on the old table that stand for a change of mortality.

    `approximate` is the annuity-due that they give, and `exact` the one on the changed table.
    """

    age_shift: float
    interest: float
    approximate: Values
    exact: Values


@dataclass(frozen=True)
class Correction:
    """An `annuity` due, and its `approximate` and `exact` values at another rate of interest."""

    annuity: Values
    approximate: Values
    exact: Values


def equivalent_basis(
    basis: Basis, age: ArrayLike, term: ArrayLike = LIFE, factor: float = 1.0, constant: float = 0.0
) -> Equivalence:
    """Express mu' = factor mu - constant as a shift in age and a change of interest.

    Under Makeham's law mu = A + B c^x, the shift is ln(factor) / ln(c), and the force of interest falls by
    (1 - factor) A + constant. A constant alone needs no law. Otherwise A and c are those of `makeham_constants`,
    and the two annuities differ as far as the table departs from the law. They also differ where the constant
    exceeds the force, since the changed table holds its mortality at 0.
    """
    table, rate = basis.table, flat_rate(basis.interest, "an equivalent basis")
    exact = Basis(scaled_table(table, factor, constant, "force"), rate).annuity(age, term)
    shift, fall = 0.0, constant
    if factor != 1:
        a, c = makeham_constants(table)
        shift, fall = math.log(factor) / math.log(c), constant + (1 - factor) * a
        table = _shifted_by_law(table, shift, c)
        x = floats(age, "age")
        message = "age is {0:g}, which the shift of {1:.2f} years takes outside the ages of {2}."
        require((x >= table.first_age) & (x < table.last_age + 1), message, x, shift, basis.table.name)
    interest = (1 + rate) * math.exp(-fall) - 1
    return Equivalence(shift, interest, Basis(table, interest).annuity(age, term), exact)


def interest_correction(basis: Basis, second_interest: float, age: ArrayLike, term: ArrayLike = LIFE) -> Correction:
    """a(i') = a(i) - (i' - i) / (1 + i) S(x+1) / D(x), to the first order. With a term, S stops where it does."""
    rate = flat_rate(basis.interest, "the interest correction")
    second = flat_rate(as_interest(second_interest, "second_interest"), "the interest correction")
    annuity = basis.annuity(age, term)
    weighted_by_time = basis.annuity(age, term, pattern="increasing") - annuity
    approximate = annuity - (second - rate) / (1 + rate) * weighted_by_time
    return Correction(annuity, approximate, Basis(basis.table, second).annuity(age, term))


def makeham_constants(table: Table) -> tuple[float, float]:
    """A and c of mu = A + B c^x by King and Hardy's three sums of -ln p, over the table's ages within 30 to 89."""
    message = "{0} has select rates, which no single Makeham law describes. Use its ultimate table."
    require(not table.select, message, table.name)
    used = (table.ages >= _FIT_AGES[0]) & (table.ages <= _FIT_AGES[1]) & (table.q < 1)
    years = int(used.sum()) // 3
    message = "A factor needs Makeham's law, but {0} does not rise ever faster over the ages {1} to {2}."
    low, middle, high = -np.log1p(-table.q[used][: 3 * years]).reshape(3, years).sum(axis=1)
    require(high - middle > (middle - low) * (1 + 1e-6) > 1e-12, message, table.name, *_FIT_AGES)
    growth = (high - middle) / (middle - low)
    return float(low - (middle - low) / (growth - 1)) / years, float(growth ** (1 / years))


def _shifted_by_law(table: Table, shift: float, c: float) -> Table:
    """The table at age x + shift, with -ln p interpolated along c^x, which is exact under Makeham's law."""
    whole = math.floor(shift)
    weight = (c ** (shift - whole) - 1) / (c - 1)
    p = 1 - table.q
    q = 1 - p[:-1] ** (1 - weight) * p[1:] ** weight if weight else table.q
    first = table.first_age - whole
    require(-len(q) < first <= 100, "factor amounts to {0:.0f} years of age, too many for {1}.", shift, table.name)
    return Table(max(first, 0), q[max(-first, 0) :], f"{table.name} (age {shift:+.2f})")
