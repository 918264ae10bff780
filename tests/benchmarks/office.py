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
#: With costs per policy and a limited charge, no value is proportional to the sum. Pure endowments refund premiums.
REAL_KEYS = {"alpha_policy": 150, "gamma_policy": 36, "surrender_min": 200, "surrender_max": 5000}
REAL_TARIFFS = {
    name: keys | REAL_KEYS | ({"refund": 1} if keys["product"] == "pure_endowment" else {})
    for name, keys in TARIFFS.items()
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


def age_and_time(birth, issue, end):
    """The age at entry, the anniversary at which the running year began, and the share of it that has passed."""
    months = completed_months(issue, end)
    last = add_months(issue, months)
    elapsed = (months + (end - last).days / (add_months(issue, months + 1) - last).days) / 12
    year = math.ceil(elapsed) - 1
    return (completed_months(birth, issue) + 6) // 12, year, elapsed - year


def commutation_columns():
    """By sex and interest."""
    from pyliferisk import Actuarial

    rates, tables = {keys["interest"] for keys in TARIFFS.values()}, map(load_table, TABLES.values())
    per_mille = {sex: [one.first_age, *(1000 * one.q).tolist()] for sex, one in zip(TABLES, tables, strict=True)}
    return {(sex, rate): Actuarial(nt=q, i=rate) for sex, q in per_mille.items() for rate in rates}


def with_pyliferisk(lists):
    """The `COLUMNS` of each policy, from the commutation columns of twenty bases. No input is checked."""
    from pyliferisk import AExn, Ax, Axn, aax, aaxn, nEx

    bases = commutation_columns()
    temporary = {"endowment": AExn, "term": Axn, "pure_endowment": nEx}
    end, rows = ON + dt.timedelta(1), []
    for name, sex, birth, issue, term, frequency, amount in zip(*lists, strict=True):
        keys = TARIFFS[name]
        basis, gamma, zillmer = bases[sex, keys["interest"]], keys["gamma"], keys["zillmer"]
        x, t, share = age_and_time(birth, issue, end)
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


def with_real_keys(lists):
    """The same under the `REAL_TARIFFS`, in money. It only checks the numbers, and is not timed."""
    bases, end = commutation_columns(), ON + dt.timedelta(1)
    return [
        _real_policy(
            bases[sex, REAL_TARIFFS[name]["interest"]], REAL_TARIFFS[name], *age_and_time(birth, issue, end), *rest
        )
        for name, sex, birth, issue, *rest in zip(*lists, strict=True)
    ]


def _real_policy(basis, keys, x, t, share, term, frequency, amount):
    from pyliferisk import AExn, Axn, aaxn, nEx

    n = len(basis.Nx) - 1 - x if math.isnan(term) else int(term)
    insurance = {"endowment": AExn, "pure_endowment": nEx}.get(keys["product"], Axn)
    price, annuity = ({k: value(basis, x + k, n - k) for k in (0, t, t + 1)} for value in (insurance, aaxn))
    refund = keys.get("refund", 0)
    deaths = [refund * (k + 1) * (basis.Mx[x + k] - basis.Mx[x + k + 1]) for k in range(n)]
    refunds = {k: sum(deaths[k:]) / basis.Dx[x + k] for k in price}
    costs = keys["alpha"] * amount + keys["alpha_policy"] + (keys["gamma"] * amount + keys["gamma_policy"]) * annuity[0]
    gross = (amount * price[0] + costs) / ((1 - keys["beta"]) * annuity[0] - refunds[0])
    net, zillmer = (amount * price[0] + gross * refunds[0]) / annuity[0], keys["zillmer"] * amount / annuity[0]
    reserves = {k: amount * price[k] + gross * refunds[k] - net * annuity[k] for k in price}
    zillmered = {k: reserves[k] - zillmer * annuity[k] for k in price}

    found = (1 - share) * zillmered[t] + share * zillmered[t + 1]
    unearned, deferred = (
        (net + zillmer) * (1 - gone) for gone in (share, math.ceil(share * frequency - 1e-9) / frequency)
    )
    held = max(found, deferred - unearned, 0)

    k = t + (share == 1)
    reserve, unamortised, surrender, paid_up = reserves[k], amount * annuity[k] / annuity[0], 0, 0
    if k >= keys["waiting_years"]:
        charge = min(max(keys["surrender_charge"] * unamortised, keys["surrender_min"]), keys["surrender_max"])
        surrender = max(reserve - charge, keys["surrender_floor"] * reserve, 0)
        cash = max(reserve - keys["paid_up_charge"] * unamortised, surrender)
        paid_up = max(cash - refund * k * gross * Axn(basis, x + k, n - k), 0) / price[k]
    return (
        x,
        k,
        net,
        gross,
        reserve,
        zillmered[k],
        surrender,
        paid_up,
        reserve,
        held,
        held - found,
        unearned,
        deferred,
        0,
    )
