import numpy as np
import pytest

from pyactuarial.analyses.balance_sheet import CONVENTIONS, RESERVES, balance_sheet, elapsed_years
from pyactuarial.basis.basis import Basis
from pyactuarial.contract.contract import Contract
from pyactuarial.errors import OutOfRangeError

BASIS = Basis("SULT", 0.05)
POLICY = Contract(BASIS, "CH1942; zillmer=3.5%", 40, 20, 100_000)
# From LifeInsureR: the net premium, and the reserve after 10 years.
PREMIUM, TENTH = 2934.2657574, 38007.3211410


@pytest.mark.parametrize(
    ("issue", "on", "years"),
    [
        ("2014-07-01", "2024-12-31", 10.5),
        ("2015-01-01", "2024-12-31", 10),
        ("2024-12-31", "2024-12-31", 1 / 31 / 12),
        ("2020-02-29", "2021-02-27", 1),
        ("2020-02-29", "2024-02-28", 4),
        ("2024-03-16", "2024-12-31", (9 + 16 / 31) / 12),
    ],
)
def test_elapsed_years_run_to_the_end_of_the_day(issue, on, years):
    assert elapsed_years(issue, on) == pytest.approx(years, abs=1e-14)


@pytest.mark.parametrize(
    ("convention", "elapsed", "share"),
    [("exact", 10.25, 0.25), ("mid_year", 10.25, 0.5), ("year_ends", 10.5, 0), ("year_ends", 10.51, 1)],
)
def test_reserve_and_unearned_premium(convention, elapsed, share):
    sheet = balance_sheet(POLICY, elapsed, convention)
    assert sheet.reserve == pytest.approx((1 - share) * TENTH + share * POLICY.net_reserve(11))
    assert sheet.unearned_premium == pytest.approx((1 - share) * PREMIUM)
    assert sheet.deferred_premium == sheet.accrued_annuity == sheet.zeroised == 0


def test_whole_years_give_the_anniversary_reserve():
    years = np.arange(21)
    assert balance_sheet(POLICY, years, frequency=12).total == pytest.approx(POLICY.net_reserve(years))


@pytest.mark.parametrize("convention", CONVENTIONS)
def test_instalments_not_yet_due_are_deferred(convention):
    elapsed = elapsed_years("2014-10-01", "2024-12-31")
    sheet = balance_sheet(POLICY, elapsed, convention, [1, 2, 4, 12], premiums="gross")
    assert sheet.deferred_premium == pytest.approx(np.array([0, 1 / 2, 3 / 4, 9 / 12]) * POLICY.gross_premium())


@pytest.mark.parametrize("reserve", RESERVES)
@pytest.mark.parametrize("premium_term", [1, 10, 20])
def test_the_total_after_a_premium_pays_for_the_year(reserve, premium_term):
    policy = Contract(BASIS, POLICY.tariff, 40, 20, 1, premium_term)
    for year in (0, 5, 15):
        sheet, q = balance_sheet(policy, year + 1e-8, reserve=reserve), BASIS.table.qx(40 + year)
        needed = (q + (1 - q) * policy.reserve(year + 1, reserve)) / 1.05
        # Administration is paid as the year goes by, so a year without a premium still holds it.
        costs = 0.002 * (reserve not in ("net", "zillmer") and year >= premium_term)
        assert sheet.total - sheet.zeroised == pytest.approx(needed + costs, abs=1e-7)


@pytest.mark.parametrize("timing", ["due", "immediate"])
@pytest.mark.parametrize("count", [1, 4, 12])
def test_an_annuity_is_close_to_its_payments_summed_one_by_one(timing, count):
    policy = Contract(BASIS, f"immediate_annuity; timing={timing}; annuity_frequency={count}", 65)
    assert policy.net_premium() == pytest.approx(BASIS.annuity(65, frequency=count, timing=timing, method="woolhouse"))
    for elapsed in (0.3, 4.3, 4.95):
        wait = np.ceil(elapsed * count) / count - elapsed
        exact = BASIS.annuity(65 + elapsed, deferral=wait, frequency=count)
        assert balance_sheet(policy, elapsed).total == pytest.approx(exact, rel=1e-3)


@pytest.mark.parametrize(("convention", "accrued"), [("exact", 0.05), ("mid_year", 1 / 8), ("year_ends", 1 / 8)])
def test_an_annuity_in_arrears_accrues(convention, accrued):
    policy = Contract(BASIS, "deferred_annuity; timing=immediate; annuity_frequency=4", 55, 10, 1200)
    assert balance_sheet(policy, [9.3, 12.3], convention).accrued_annuity == pytest.approx([0, 1200 * accrued])


@pytest.mark.parametrize("convention", CONVENTIONS)
def test_nothing_is_negative(convention):
    sheet = balance_sheet(POLICY, np.linspace(0, 3, 73), convention, 12, "zillmer", "gross")
    assert sheet.reserve.min() >= 0
    assert sheet.total.min() >= -1e-9
    assert sheet.zeroised[0] == pytest.approx(3500)


def test_bad_rows_are_named():
    with pytest.raises(OutOfRangeError, match=r"run for 20\.5 years") as caught:
        balance_sheet(POLICY, [3, 20.5])
    assert caught.value.rows.tolist() == [False, True]
    with pytest.raises(OutOfRangeError, match="frequency is 5"):
        balance_sheet(POLICY, 3, frequency=5)
    with pytest.raises(OutOfRangeError, match="lies after valuation_date"):
        elapsed_years("2025-01-01", "2024-12-31")


@pytest.mark.parametrize(
    ("costs", "kept"), [("alpha=4%; beta=3%", 0.97), ("alpha_premium=50%", 1), ("beta=60% | 3%; beta_frequency=1", 1)]
)
def test_deferred_instalments_do_not_bear_costs_that_were_paid_at_once(costs, kept):
    policy = Contract(BASIS, f"endowment; {costs}", 40, 10, 100_000)
    for elapsed, owed in ((0, 0), (0.5, 0.5), (1, 0), (1.25, 0.75)):
        sheet = balance_sheet(policy, elapsed, frequency=[1, 12], reserve="gross")
        yearly, monthly = sheet.total - sheet.zeroised
        assert yearly - monthly == pytest.approx(owed * kept * policy.gross_premium())
