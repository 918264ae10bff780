"""A second calculation in plain loops, which shares no code with the core."""

import math

import numpy as np

from pyactuarial.mortality.table import Table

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


class Policy:
    """One policy of sum 1. `rates` are its q by policy year, to the table's end."""

    def __init__(self, rates, i, product, term, premiums, **keys):
        self.q, self.i, self.product, self.keys = list(rates), i, product, keys
        self.n = term or len(self.q)
        self.m = premiums or self.n
        self.cover = len(self.q) if product == "deferred_annuity" else self.n
        self.net = self.benefits(0) / self.annuity(0, self.m)
        outgo = self.benefits(0) + self.key("alpha") + self.key("gamma") * self.annuity(0, self.cover)
        self.gross = outgo / ((1 - self.key("beta")) * self.annuity(0, self.m) - self.key("alpha_premium_sum") * self.m)

    def key(self, name):
        return self.keys.get(name, 0)

    def on_death(self, year):
        if self.product == "fixed_term":
            return (1 + self.i) ** (year + 1 - self.n)
        return 1 if self.product in ("endowment", "term", "whole_life") else 0

    def on_survival(self, time):
        if self.product == "deferred_annuity":
            return 1 if self.n <= time < self.cover else 0
        if self.product == "immediate_annuity":
            return 1 if time < self.n else 0
        return 1 if time == self.n and self.product in ("endowment", "pure_endowment", "fixed_term") else 0

    def benefits(self, t):
        total, alive = 0, 1
        for year in range(t, self.cover):
            total += alive * self.on_survival(year) / (1 + self.i) ** (year - t)
            total += alive * self.q[year] * self.on_death(year) / (1 + self.i) ** (year + 1 - t)
            alive *= 1 - self.q[year]
        return total + alive * self.on_survival(self.cover) / (1 + self.i) ** (self.cover - t)

    def annuity(self, t, end):
        total, alive = 0, 1
        for year in range(t, end):
            total += alive / (1 + self.i) ** (year - t)
            alive *= 1 - self.q[year]
        return total

    def net_reserve(self, t):
        return self.benefits(t) - self.net * self.annuity(t, self.m)

    def retrospective_reserve(self, t):
        fund = 0
        for year in range(t):
            fund = (fund + self.net * (year < self.m) - self.on_survival(year)) * (1 + self.i)
            fund = (fund - self.q[year] * self.on_death(year)) / (1 - self.q[year])
        return fund

    def inventory_reserve(self, t):
        premium = self.net + self.key("gamma") * self.annuity(0, self.cover) / self.annuity(0, self.m)
        needed = self.keys.get("gamma_reserve", self.key("gamma"))
        return self.benefits(t) + needed * self.annuity(t, self.cover) - premium * self.annuity(t, self.m)

    def charged(self, t, amount):
        """The reserve of a premium that also repays `amount`."""
        return self.benefits(t) - (self.net + amount / self.annuity(0, self.m)) * self.annuity(t, self.m)

    def zillmer_reserve(self, t):
        return self.charged(t, self.key("zillmer") + self.key("zillmer_premium_sum") * self.m * self.gross)

    def surrender_value(self, t):
        running = self.product == "immediate_annuity" or (self.product == "deferred_annuity" and t > self.n)
        return 0 if running else self.cash(t)

    def cash(self, t):
        if t < min(self.key("waiting_years"), self.m):
            return 0
        return max(self.charged(t, self.key("surrender_charge")), self.key("surrender_floor") * self.net_reserve(t), 0)

    def paid_up_sum(self, t):
        if t < min(self.key("waiting_years"), self.m) or not self.benefits(t):
            return 0
        value = self.cash(t)
        if "paid_up_charge" in self.keys:
            value = max(value, self.charged(t, self.key("paid_up_charge")))
        return value / self.benefits(t)
