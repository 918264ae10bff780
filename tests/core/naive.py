"""A second calculation in plain loops, which shares no code with the core."""

import math

import numpy as np

from pyactuarial.mortality.table import Table
from tests.core.naive_policy import Policy  # noqa: F401

PRODUCTS = ["endowment", "term", "whole_life", "pure_endowment", "fixed_term", "deferred_annuity", "immediate_annuity"]


def random_table(rng):
    """A closed table with a bumpy Makeham curve."""
    first, last = int(rng.integers(0, 20)), int(rng.integers(90, 115))
    ages = np.arange(first, last)
    q = (rng.uniform(0, 0.005) + 5e-5 * rng.uniform(1.07, 1.1) ** ages) * rng.uniform(0.8, 1.2, len(ages))
    return Table(first, np.append(np.minimum(q, 0.9), 1), "random")


def lives(table, age, method="udd"):
    whole = math.floor(age + 1e-12)
    if whole > table.last_age:
        return 0.0
    alive = math.prod(1 - q for q in table.q[: whole - table.first_age].tolist())
    q, part = float(table.q[whole - table.first_age]), max(age - whole, 0)
    return alive * (1 - part * q if method == "udd" else (1 - q) ** part)


def survival(table, age, years, method="udd"):
    return lives(table, age + years, method) / lives(table, age, method)


def annuity(table, i, age, term, deferral=0, m=1, due=True, growth=0, guarantee=0, method="udd"):
    total = 0
    for j in range(term * m):
        time = deferral + (j + (not due)) / m
        alive = survival(table, age, deferral if j < guarantee * m else time, method)
        total += (1 + growth) ** (j // m) * alive / (1 + i) ** time / m
    return total


def insurance(table, i, age, term, deferral=0, m=1, growth=0, method="udd"):
    total = 0
    for j in range(term * m):
        start, end = deferral + j / m, deferral + (j + 1) / m
        dying = survival(table, age, start, method) - survival(table, age, end, method)
        total += (1 + growth) ** (j // m) * dying / (1 + i) ** end
    return total
