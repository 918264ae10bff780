"""Seeded rows of every product and status under random tariffs, against the calculations for one policy."""

import numpy as np
import pandas as pd
import pytest

from pyactuarial import Basis, Contract
from pyactuarial.analyses.balance_sheet import balance_sheet
from pyactuarial.analyses.portfolio import portfolio_movement, value_portfolio
from pyactuarial.contract.pricing import RESERVES
from pyactuarial.contract.products import PRODUCTS
from tests.random_tariffs import random_policy

pytestmark = pytest.mark.filterwarnings("ignore::pyactuarial.errors.InputWarning")
BASIS, PAID = Basis("GKM95", 0.025), 7000
SEEDS = range(2)


def rows_of(product, seed):
    """A policy at issue, at its last premium, at the end of its term and between, in each status that it can have."""
    rng = np.random.default_rng([seed, list(PRODUCTS).index(product)])
    tariff, cells = random_policy(rng, product)
    contract = Contract(BASIS, tariff, **cells)
    end, last = 12 * min(cells["term"], 30), 12 * min(contract.premium_term.item(), 30)
    months = {0, 5, last - 12, last - 1, int(rng.integers(end)), end, end + 40 * contract.tariff.kind.covers_life}
    standings = {"in force": contract}
    if not contract.engine.timetable.single.item():
        standings |= {"waiver": contract.once("waiver"), "paid up": contract.paid_up(contract.sum_insured, PAID)}
    if product == "fixed_term":
        standings["death"] = contract.once("death")
    cells["premiums_paid"] = PAID
    rows = [
        cells | {"status": status, "duration_months": int(month)} for status in standings for month in sorted(months)
    ]
    return contract.tariff, pd.DataFrame(rows).reset_index(names="policy_id"), standings, str(rng.choice(RESERVES))


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("product", PRODUCTS)
def test_a_row_is_valued_as_one_policy(product, seed):
    tariff, rows, standings, reserve = rows_of(product, seed)
    results = ["book_reserve", "paid_up_sum", "provision"]
    values = value_portfolio(rows, "GKM95", 0.025, tariff, reserve=reserve, results=results)
    for row, found in zip(rows.itertuples(), values[results].to_numpy(), strict=True):
        one, (years, _) = standings[row.status], divmod(row.duration_months, 12)
        provision = balance_sheet(one, row.duration_months / 12, reserve=reserve).total
        assert found == pytest.approx([one.reserve(years), one.paid_up_sum(years), provision], abs=1e-6), row


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("product", PRODUCTS)
def test_a_year_later_nothing_is_left_over(product, seed):
    tariff, rows, _, reserve = rows_of(product, seed)
    later = rows.assign(duration_months=rows["duration_months"] + 12)
    found = portfolio_movement(
        rows, later, "GKM95", 0.025, tariff, reserve=reserve, premiums=["net", "gross"][seed % 2]
    )
    assert found.totals[["new_business", "alterations", "change_of_basis", "remainder"]].tolist() == [0, 0, 0, 0]
    assert set(found.policies["exit"]) <= {"", "maturity"}
