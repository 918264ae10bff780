from dataclasses import replace

import numpy as np
import pytest
from pytest import approx

from pyactuarial import ActuarialError, Basis, Contract, Curve, scaled_table
from pyactuarial.analyses.estimate.projection import projection
from pyactuarial.analyses.estimate.stresses import LIFE_SHOCKS, Stress, stress_rows, stresses_from_rows
from pyactuarial.analyses.estimate.values import best_estimate, estimate
from pyactuarial.analyses.exit_values import exit_value
from pyactuarial.analyses.profit.outlook import Outlook
from pyactuarial.analyses.profit.projected import Projected, Settings
from pyactuarial.contract.forecast.entries import PARTS
from pyactuarial.contract.products import PRODUCTS
from tests.core.analyses.estimate.cases import BASIS, POLICIES
from tests.random_tariffs import random_policy

MONTHLY, SUM = Settings(steps="monthly"), 50_000
SECOND = Basis("GRM95", Curve([1, 5, 120], [0.01, 0.02, 0.035]))
each_policy = pytest.mark.parametrize(("tariff", "term", "premium_term"), POLICIES)


@each_policy
def test_on_the_pricing_basis_it_is_the_gross_reserve(tariff, term, premium_term):
    """Woolhouse's rule is an approximation, which a monthly projection does not share."""
    for keys, steps in (("", "yearly"), ("; fractional=udd", "yearly"), ("; fractional=udd", "monthly")):
        contract = Contract(BASIS, tariff + keys, [[35], [47.5]], term, [[SUM], [900]], premium_term)
        years = np.arange(min(term, 60) + 1)
        found = best_estimate(Outlook(contract, BASIS), years, settings=Settings(steps=steps))
        assert found == approx(contract.reserve(years, "gross"), rel=1e-10, abs=1e-7)


@each_policy
def test_with_lapses_it_is_streits_sufficient_reserve(tariff, term, premium_term):
    outlook = Outlook(Contract(BASIS, tariff, 40, term, [SUM, 900], premium_term), SECOND, None, 2000, [0.1, 0.04])
    ahead = outlook.prospects([[1], [7]])
    assert best_estimate(outlook, [[1], [7]]) == approx(ahead.outgo - ahead.income, rel=1e-10)


@each_policy
def test_between_anniversaries_years_and_months_agree(tariff, term, premium_term):
    outlook = Outlook(Contract(BASIS, f"{tariff}; fractional=udd", 40, term, SUM, premium_term), Basis("GRM95", 0.02))
    times = [0.01, 0.25, 3 + 7 / 12, 8.4321, 9.999]
    assert best_estimate(outlook, times) == approx(best_estimate(outlook, times, settings=MONTHLY), rel=1e-10)


@pytest.mark.parametrize("seed", range(3))
@pytest.mark.parametrize("product", PRODUCTS)
def test_every_key_is_projected(product, seed):
    tariff, policy = random_policy(np.random.default_rng([seed, len(product)]), product)
    contract = Contract(BASIS, tariff.without("round_rate", "round_premium"), **policy)
    years = np.arange(min(policy["term"], 30) + 1)
    assert best_estimate(Outlook(contract, BASIS), years) == approx(contract.reserve(years, "gross"), abs=1e-5)
    outlook = Outlook(contract, SECOND, lapses=[0.1, 0.04])
    ahead = outlook.prospects(years[1:])
    assert best_estimate(outlook, years[1:]) == approx(ahead.outgo - ahead.income, abs=1e-5)


def month_by_month(contract, elapsed, rate, lapses, inflation):
    """An endowment with quarterly premiums of 900 and monthly costs of 5, in a plain loop."""
    alive, found, last = 1.0, dict.fromkeys(PARTS, 0.0), elapsed
    for month in range(int(elapsed * 12), 120):
        start, end, year = month / 12, (month + 1) / 12, month // 12
        if start >= elapsed:
            worth = alive * (1 + rate) ** (elapsed - start)
            found["premiums"] += worth * 900 * (month % 3 == 0)
            found["commissions"] += worth * 27 * (month % 3 == 0)
            found["expenses"] += worth * 5 * (1 + inflation) ** (start - elapsed)
        living = alive * SECOND.table.survival(40, end) / SECOND.table.survival(40, last)
        staying = living * (1 - lapses[min(year, 1)]) ** (end - last)
        found["death_benefits"] += (alive - living) * SUM * (1 + rate) ** (elapsed - year - 1)
        paid = exit_value(contract, end, (month // 3 + 1) / 4)
        found["surrenders"] += (living - staying) * paid * (1 + rate) ** (elapsed - end)
        alive, last = staying, end
    return found | {"maturity_benefits": alive * SUM * (1 + rate) ** (elapsed - 10)}


@pytest.mark.parametrize("elapsed", [0, 1.3])
def test_a_monthly_projection_against_a_loop(elapsed):
    contract = Contract(BASIS, "CH1942; premium_frequency=4", 40, 10, SUM)
    costs = "endowment; beta=3%; gamma_policy=60; gamma_frequency=12"
    outlook = Outlook(contract, Basis(SECOND.table, 0.02), costs, 3600, [0.12, 0.05])
    for part, expected in month_by_month(contract, elapsed, 0.02, [0.12, 0.05], 0.03).items():
        assert best_estimate(outlook, elapsed, part, Settings(0.03, "monthly")) == approx(expected, rel=1e-10), part


@each_policy
@pytest.mark.parametrize("steps", ["yearly", "monthly"])
def test_the_profits_to_come_are_the_reserve_less_the_best_estimate(tariff, term, premium_term, steps):
    contract, settings = Contract(BASIS, tariff, 40, term, SUM, premium_term), Settings(0.02, steps)
    outlook = Outlook(contract, SECOND, lapses=[0.1, 0.03])
    rows = projection(outlook, 4, "book", settings)
    expected = max(contract.reserve(4), 0) - best_estimate(outlook, 4, settings=settings)
    assert rows.profit @ rows.discount == approx(expected, abs=1e-6)
    assert (rows.in_force - rows.deaths - rows.lapses)[:-1].to_numpy() == approx(rows.in_force[1:].to_numpy())
    flows = estimate(Projected(outlook, 4, settings), count=np.ones(1)).flows
    assert flows.sum(axis=0) == approx(rows[list(PARTS)].sum().to_numpy())


@each_policy
def test_the_pricing_basis_leaves_no_profit(tariff, term, premium_term):
    contract = Contract(BASIS, f"{tariff}; fractional=udd", 40, term, SUM, premium_term)
    if contract.reserve(np.arange(3, 11), "gross").min() < 0:
        return  # it is then not held
    assert projection(Outlook(contract, BASIS), 3, "gross").profit[:7].to_numpy() == approx(0, abs=1e-7)
    months = projection(Outlook(contract, BASIS), 3, "gross", MONTHLY)[:84]
    assert months.profit @ months.discount == approx(0, abs=1e-7)
    assert months.profit.abs().max() < 0.002 * months.reserve.max() + 0.2 * contract.gross_premium()


def test_flows_fall_in_the_year_from_today():
    contract = Contract(Basis("SULT", 0), "pure_endowment; premium_frequency=2", 20, 3, 600)
    outlook = Outlook(contract, Basis(scaled_table("SULT", 1e-12), 0), premium=200)
    flows = estimate(Projected(outlook, [0.75, 1], MONTHLY), count=np.array([1.0, 10])).flows
    assert flows[:4, 0] == approx([200 + 2000, 200 + 2000, 0, 0])
    assert flows[:4, PARTS.index("maturity_benefits")] == approx([0, 0, 600 + 6000, 0])


def test_a_stress_is_the_same_as_other_assumptions():
    contract = Contract(BASIS, "CH1942; gamma_policy=50", [30, 55], 20, SUM)
    outlook = Outlook(contract, SECOND, "endowment; beta=2%; gamma_policy=50", lapses=[0.6, 0.04])
    stress = Stress("all", 0.15, 0, -0.5, 0.2, 0, 0.1, 0.01, -0.005)
    basis = Basis(scaled_table("GRM95", 1.15), Curve([1, 5, 120], [0.005, 0.015, 0.03]))
    other = replace(outlook, basis=basis, tariff="endowment; beta=2.2%; gamma_policy=55", lapses=[0.4, 0.02])
    found = estimate(Projected(outlook, 0.5, Settings(0.02, "monthly")), [stress])
    assert found.total + found.changes[0] == approx(best_estimate(other, 0.5, settings=Settings(0.03, "monthly")))


def shocks(tariff, duration, **given):
    contract = Contract(BASIS, tariff, 40, 20, SUM)
    found = estimate(Projected(Outlook(contract, Basis("GRM95", 0.04), **given), duration), LIFE_SHOCKS)
    return (
        contract,
        found.total.item(),
        {one.name: row.item() for one, row in zip(LIFE_SHOCKS, found.changes, strict=True)},
    )


def test_a_life_shock_applies_where_it_raises_the_best_estimate():
    _, _, cover = shocks("term; surrender=no", 5, lapses=0.05, premium=600)
    _, _, annuity = shocks("immediate_annuity; gamma=1%", 5, lapses=0.05)
    assert {name for name, change in cover.items() if change} == {"Mortality", "Lapses up", "Mass lapse", "Catastrophe"}
    assert {name for name, change in annuity.items() if change} == {"Longevity", "Expenses"}


@pytest.mark.parametrize("duration", [5, 5.5])
def test_a_mass_lapse_pays_the_surrender_value_today(duration):
    contract, expected, changes = shocks("CH1942", duration)
    assert changes["Mass lapse"] == approx(0.4 * (exit_value(contract, duration, np.ceil(duration)) - expected))


def test_a_catastrophe_lasts_twelve_months():
    outlook = Outlook(Contract(BASIS, "term", 20, 5, SUM), Basis(scaled_table("SULT", 1e-12), 0), premium=1e-9)
    found = estimate(Projected(outlook, [1, 1.25, 4.5], MONTHLY), LIFE_SHOCKS[-1:]).changes[0]
    assert found == approx([75, 75, 37.5], rel=1e-3)


def test_stresses_are_read_as_they_are_written():
    assert stresses_from_rows(stress_rows(LIFE_SHOCKS)) == LIFE_SHOCKS
    assert stresses_from_rows([["Name", "Mass lapse"], [None, ""], ["Groups", "70 %"]])[0].mass_lapse == 0.7


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        ([["name", "mortality"], ["A", 15]], "in the row A: mortality is 15.*write 15%"),
        ([["name", "mortalty"], ["A", 0.1]], "Did you mean 'mortality'"),
        ([["name", None], ["A", 0.1]], "a column without a header"),
        ([["name", "costs", "costs"]], "no column twice"),
        ([["name", "costs"], ["Total", None]], "no change in the row Total"),
        ([["name", "costs"], ["A", True]], "in the row A"),
    ],
)
def test_a_stress_that_is_not_understood_is_refused(rows, words):
    with pytest.raises(ActuarialError, match=words):
        stresses_from_rows(rows)


def test_what_cannot_be_projected_is_refused():
    annuity = Outlook(Contract(BASIS, "immediate_annuity; surrender=yes", 65), SECOND, lapses=0.02)
    with pytest.raises(ActuarialError, match="only at anniversaries"):
        best_estimate(annuity, 1, settings=MONTHLY)
    short = Outlook(Contract(BASIS, "term", 40, 20), Basis("GRM95", Curve([10], [0.02])))
    assert np.isfinite(best_estimate(short, 10))
    with pytest.raises(ActuarialError, match=r"second_interest ends after 10 years, but payments run to 10\.5"):
        best_estimate(short, 9.5)
    with pytest.raises(ActuarialError, match="must be from 0 to 20"):
        best_estimate(short, 21)
