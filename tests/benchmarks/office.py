"""A portfolio as an office has it, and its valuation by a plain loop over pyliferisk."""

import calendar
import datetime as dt
import math

import numpy as np
import pandas as pd

from pyactuarial.tables.catalog import load_table

ON = dt.date(2024, 12, 31)
TABLES = {"m": "GKM95", "f": "GKF95"}
OPTIONS = {"table": TABLES["m"], "female_table": TABLES["f"], "valuation_date": ON}
PRODUCTS = ("endowment", "term", "pure_endowment", "whole_life")
#: Ten generations of each product. They differ in their interest and their costs.
TARIFFS = {
    f"{product[:2].upper()}{generation:02}": {
        "product": product,
        "interest": (25 + 35 * generation) / 10_000,
        "alpha": (25 + generation) / 1000,
        "beta": 0.03,
        "gamma": (10 + generation) / 10_000,
        "zillmer": 0.025,
        "surrender_charge": 0.04,
        "surrender_floor": 0.6,
        "paid_up_charge": 0.03,
        "waiting_years": 3,
    }
    for product in PRODUCTS
    for generation in range(10)
}
COLUMNS = [
    *("age", "duration", "net_premium", "gross_premium", "net_reserve", "zillmer_reserve", "surrender_value"),
    *("paid_up_sum", "inventory_reserve", "balance_sheet_reserve", "zeroised", "unearned_premium"),
    *("deferred_premium", "accrued_annuity"),
]


def policies(count, seed=0):
    """In no order: issued on any day, at 20 to 60, for 10 to 40 years or for life."""
    rng = np.random.default_rng(seed)
    tariff = rng.integers(len(TARIFFS), size=count)
    for_life = np.array([keys["product"] == "whole_life" for keys in TARIFFS.values()])[tariff]
    term = rng.integers(10, 41, count)
    issue = np.datetime64(ON) - rng.integers(0, 365 * term - 1).astype("timedelta64[D]")
    birth = issue - rng.integers(20 * 365, 60 * 365, count).astype("timedelta64[D]")
    return pd.DataFrame(
        {
            "policy_id": [f"P-{number:08}" for number in range(seed * count, (seed + 1) * count)],
            "tariff": np.array(list(TARIFFS), dtype=object)[tariff],
            "sex": np.array(list(TABLES), dtype=object)[rng.integers(2, size=count)],
            "birth_date": birth,
            "issue_date": issue,
            "term": np.where(for_life, np.nan, term),
            "frequency": rng.choice([1, 2, 4, 12], count),
            "sum_insured": rng.integers(1_000_000, 50_000_000, count) / 100,
        }
    )


def as_lists(frame):
    """The columns as plain Python values, which the loop is given for free."""
    columns = (frame[name] for name in frame.columns[1:])
    return [(column.dt.date if column.dtype.kind == "M" else column).tolist() for column in columns]


def add_months(day, months):
    year, month = divmod(12 * day.year + day.month - 1 + months, 12)
    return dt.date(year, month + 1, day.day if day.day <= 28 else min(day.day, calendar.monthrange(year, month + 1)[1]))


def completed_months(start, end):
    months = 12 * (end.year - start.year) + end.month - start.month
    return months - (end.day < start.day and add_months(start, months) > end)


def with_pyliferisk(lists):
    """The `COLUMNS` of each policy, from the commutation columns of twenty bases. No input is checked."""
    from pyliferisk import Actuarial, AExn, Ax, Axn, aax, aaxn, nEx

    bases = {}
    for sex, table in zip(TABLES, map(load_table, TABLES.values()), strict=True):
        for rate in {keys["interest"] for keys in TARIFFS.values()}:
            bases[sex, rate] = Actuarial(nt=[table.first_age, *(1000 * table.q).tolist()], i=rate)
    temporary = {"endowment": AExn, "term": Axn, "pure_endowment": nEx}
    end, rows = ON + dt.timedelta(1), []
    for name, sex, birth, issue, term, frequency, amount in zip(*lists, strict=True):
        keys = TARIFFS[name]
        basis, gamma, zillmer = bases[sex, keys["interest"]], keys["gamma"], keys["zillmer"]
        x, months = (completed_months(birth, issue) + 6) // 12, completed_months(issue, end)
        last = add_months(issue, months)
        elapsed = (months + (end - last).days / (add_months(issue, months + 1) - last).days) / 12
        t = math.ceil(elapsed) - 1
        share = elapsed - t
        if keys["product"] == "whole_life":
            benefits = Ax(basis, x), Ax(basis, x + t), Ax(basis, x + t + 1)
            annuities = aax(basis, x), aax(basis, x + t), aax(basis, x + t + 1)
        else:
            n, value = int(term), temporary[keys["product"]]
            benefits = value(basis, x, n), value(basis, x + t, n - t), value(basis, x + t + 1, n - t - 1)
            annuities = aaxn(basis, x, n), aaxn(basis, x + t, n - t), aaxn(basis, x + t + 1, n - t - 1)
        net = benefits[0] / annuities[0]
        gross = (net + keys["alpha"] / annuities[0] + gamma) / (1 - keys["beta"])

        premium = net + zillmer / annuities[0]
        found = (1 - share) * (benefits[1] - premium * annuities[1]) + share * (benefits[2] - premium * annuities[2])
        unearned, deferred = (1 - share) * premium, (1 - math.ceil(share * frequency - 1e-9) / frequency) * premium
        held = max(found, deferred - unearned, 0)

        duration, place = (t + 1, 2) if share == 1 else (t, 1)
        reserve, unamortised = benefits[place] - net * annuities[place], annuities[place] / annuities[0]
        surrender = paid_up = 0.0
        if duration >= keys["waiting_years"]:
            surrender = max(reserve - keys["surrender_charge"] * unamortised, keys["surrender_floor"] * reserve, 0)
            paid_up = max(reserve - keys["paid_up_charge"] * unamortised, surrender) / benefits[place]
        rows.append(
            (
                *(x, duration, amount * net, amount * gross, amount * reserve),
                *(amount * (reserve - zillmer * unamortised), amount * surrender, amount * paid_up, amount * reserve),
                *(amount * held, amount * (held - found), amount * unearned, amount * deferred, 0.0),
            )
        )
    return rows
