import pytest

from pyactuarial.analyses.sensitivity.surplus import future_surplus
from pyactuarial.basis.basis import Basis
from pyactuarial.contract.contract import Contract
from pyactuarial.errors import OutOfRangeError

FIRST, SECOND = Basis("MWI", 0.03), Basis("GKM70", 0.04)
POLICIES = [(30, 30, 0, 1000), (40, 20, 1, 3000), (45, 20, 12, 2000)]


def test_the_dividend_uses_up_the_fund_year_by_year():
    columns = zip(*POLICIES, strict=True)
    found = future_surplus(FIRST, SECOND, "CH1942", *columns, second_tariff="endowment; alpha=3%; beta=5%; gamma=0.1%")
    left = 0
    for age, term, duration, amount in POLICIES:
        policy = Contract(FIRST, "CH1942", age, term, amount)
        fund, alive = policy.net_reserve(duration) - 0.03 * amount * (duration == 0), 1
        for year in range(duration, term):
            kept = policy.gross_premium() * (0.95 - found.dividend * max(year - 1, 0)) - 0.001 * amount
            dying = alive * SECOND.table.qx(age + year)
            fund, alive = (fund + alive * kept) * 1.04 - dying * amount, alive - dying
        left += (fund - alive * amount) / 1.04 ** (term - duration)
    assert found.dividend > 0.005
    assert left == pytest.approx(0, abs=1e-8)


def test_a_new_policy_on_its_own_basis_has_no_surplus():
    tariff = "endowment; alpha=1%; alpha_premium_sum=2%; beta=3%; gamma=0.2%"
    assert future_surplus(FIRST, FIRST, tariff, 40, 20, 0, 1000, 10).surplus == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize("expected", ["GKM95", "SULT"])
def test_the_premium_sum_for_life_is_that_of_the_policy_as_sold(expected):
    first, tariff = Basis("GKM70", 0.03), "whole_life; alpha_premium_sum=2%"
    premium = Contract(first, tariff, 40, sum_insured=1000).gross_premium()
    found = future_surplus(first, Basis(expected, 0.04), tariff, 40, sum_insured=1000)
    assert found.costs == pytest.approx(0.02 * premium * (first.table.last_age + 1 - 40))


def test_a_deficit_pays_no_dividend_and_nor_does_a_paid_up_block():
    deficit = future_surplus(SECOND, FIRST, "endowment", 40, 20, 5)
    assert deficit.surplus < 0 == deficit.dividend
    with pytest.raises(OutOfRangeError, match="No premium"):
        _ = future_surplus(FIRST, SECOND, "endowment", 40, 20, 5, 1, 1).dividend


@pytest.mark.parametrize("benefit", ["product=endowment", "timing=immediate", "annuity_frequency=12"])
def test_the_costs_must_be_for_the_same_benefits(benefit):
    tariff = benefit if benefit.startswith("product") else f"deferred_annuity; {benefit}"
    with pytest.raises(OutOfRangeError, match=f"second_tariff.*{benefit}"):
        future_surplus(SECOND, SECOND, "deferred_annuity; beta=12%", 40, 20, 5, second_tariff=tariff)
