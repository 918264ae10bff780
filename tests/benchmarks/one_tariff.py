"""Endowments of one tariff at whole ages with no dates, and their valuation by pyliferisk and by bare numpy."""

import numpy as np
import pandas as pd

from pyactuarial.tables.catalog import load_table

TABLE, INTEREST, TARIFF = "GKM95", 0.03, "CH1942; zillmer=2.5%"
SIX = ["net_premium", "gross_premium", "net_reserve", "zillmer_reserve", "surrender_value", "paid_up_sum"]


def endowments(count, first=0):
    rng = np.random.default_rng(first)
    term = rng.integers(10, 41, count)
    columns = {"policy_id": np.arange(first, first + count), "age": rng.integers(20, 61, count), "term": term}
    sums = rng.integers(1_000_000, 50_000_000, count) / 100
    return pd.DataFrame(columns | {"duration": rng.integers(0, term), "sum_insured": sums})


def with_pyliferisk(policies):
    """The policies come as plain lists, and four present values serve all six columns."""
    from pyliferisk import Actuarial, AExn, aaxn

    table = load_table(TABLE)
    peer = Actuarial(nt=[table.first_age, *(1000 * table.q).tolist()], i=INTEREST)
    rows = []
    for x, n, t, amount in zip(*policies, strict=True):
        benefits, annuity = AExn(peer, x, n), aaxn(peer, x, n)
        later_benefits, later_annuity = AExn(peer, x + t, n - t), aaxn(peer, x + t, n - t)
        net, gross = benefits / annuity, (benefits + 0.04 + 0.002 * annuity) / (0.97 * annuity)
        reserve = later_benefits - net * later_annuity
        surrender = paid_up = 0.0
        if t >= 3:
            surrender = max(reserve - 0.04 * (1 - reserve), 2 / 3 * reserve)
            paid_up = max(reserve - 0.03 * (1 - reserve), surrender) / later_benefits
        zillmer = reserve - 0.025 * (1 - reserve)
        rows.append(
            (amount * net, amount * gross, amount * reserve, amount * zillmer, amount * surrender, amount * paid_up)
        )
    return rows


def with_numpy(frame):
    """Commutation columns and the endowment's own short cuts, with no check of the input."""
    table = load_table(TABLE)
    x, n, t = frame["age"].to_numpy() - table.first_age, frame["term"].to_numpy(), frame["duration"].to_numpy()
    d = np.append(1, np.cumprod(1 - table.q))[:-1] / (1 + INTEREST) ** np.arange(len(table.q))
    sums, amount, discount = np.cumsum(d[::-1])[::-1], frame["sum_insured"].to_numpy(), INTEREST / (1 + INTEREST)
    end, now = sums[x + n], x + t
    annuity, later_annuity = (sums[x] - end) / d[x], (sums[now] - end) / d[now]
    net, open_share = 1 / annuity - discount, later_annuity / annuity
    reserve = 1 - open_share
    surrender = np.maximum(reserve - 0.04 * open_share, 2 / 3 * reserve) * (t >= 3)
    paid_up = np.maximum(reserve - 0.03 * open_share, surrender) * (t >= 3) / (1 - discount * later_annuity)
    gross = (net + 0.04 / annuity + 0.002) / 0.97
    return [amount * values for values in (net, gross, reserve, reserve - 0.025 * open_share, surrender, paid_up)]
