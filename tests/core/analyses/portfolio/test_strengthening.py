"""The book reserve and the ways to strengthen a portfolio, against figures worked out apart and single policies."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from pyactuarial import Basis, Contract
from pyactuarial.analyses.exit_values import exit_value
from pyactuarial.analyses.group.loadings import with_safety_loading
from pyactuarial.analyses.portfolio import portfolio_report, value_portfolio
from pyactuarial.errors import ActuarialError, InputWarning
from pyactuarial_addin import call
from tests.core.analyses.portfolio.test_own_terms import totals
from tests.core.analyses.portfolio.test_portfolio_report import tables
from tests.core.analyses.portfolio.test_values import PRODUCTS, SULT, frame, plain_policy

pytestmark = pytest.mark.filterwarnings("error")
COSTS = "alpha=3%; beta=3%; gamma=0.2%; zillmer=2%; surrender_charge=2%; paid_up_gamma=0.1%"
GROUP = ("GRM70", 0.0325, "deferred_annuity; beta=5%")
MEMBER = {"age": 40, "term": 25, "sum_insured": 1000, "sex": "m"}


def random_rows(seed, count=6):
    rng, rows = np.random.default_rng(seed), []
    for product in PRODUCTS * count:
        age, term = map(int, rng.integers([25, 8], [55, 25]))
        years = 1 if product == "immediate_annuity" else rng.choice([None, 1, 6])
        life = "life" if product == "whole_life" else term
        rows.append(
            [product, age, life, years, int(rng.integers(1, term + 1)), 1000 * age, str(rng.choice(["m", "f"]))]
        )
    return pd.DataFrame(rows, columns=["product", "age", "term", "premium_term", "duration", "sum_insured", "sex"])


def test_the_report_says_what_the_default_leaves_out():
    cells = pd.DataFrame([{"age": 40, "term": 25, "premium_term": 1, "sum_insured": 1e5, "issue_date": "2023-01-01"}])
    given, date = (cells, "GKM95", 0.02, "CH1942; zillmer=3.5%"), {"valuation_date": "2024-12-31"}
    default, book = totals(*given, **date)["Provision"], totals(*given, **date, reserve="book")
    assert default == approx(65_002, abs=0.5)
    assert f"would add {book['Provision'] - default:,.0f} to the" in portfolio_report(*given, **date).notes[0]
    assert book[["Provision", "Book reserve"]].tolist() == approx([68_571] * 2, abs=0.5)
    assert not any("administration" in note for note in portfolio_report(*given, **date, reserve="book").notes)
    assert "book_reserve" not in value_portfolio(*given, **date)


def test_the_report_says_that_a_duration_is_half_a_year_early():
    assert "half a year early" in portfolio_report(frame(), *SULT).notes[0]
    assert "half a year" not in " ".join(portfolio_report(frame({"duration_months": 120}), *SULT).notes)


def test_a_second_basis_that_counts_on_too_high_a_premium():
    given = frame({"age": 35, "term": 30}), "GKM95", 0.035, "CH1942"
    with pytest.warns(InputWarning, match="second basis counts on a premium above the one that is charged, in 1 row"):
        assert tables(*given, second_interest=0.005)["Second basis"].iloc[-1, -1] == approx(31_870, abs=0.5)
    for method in ("old_premium", "lower_premium"):
        found = tables(*given, second_interest=0.005, rebasing=method)["Second basis"]
        assert found.iloc[-1, -1] == approx(53_426, abs=0.5)


@pytest.mark.parametrize("method", ["new_premium", "old_premium", "lower_premium"])
def test_random_rows_equal_the_functions_for_one_policy(method):
    cells = random_rows(4)
    options = {"reference_rate": "1.5%", "second_table": "GRM95", "second_interest": 0.02, "safety_loading": True}
    values = value_portfolio(cells, "GKM95", 0.03, f"term; {COSTS}", reserve="book", rebasing=method, **options)
    for row, found in zip(cells.itertuples(), values.itertuples(), strict=True):
        policy = "GKM95", 0.03, f"{row.product}; {COSTS}", row.age, row.term, row.duration
        amounts = row.sum_insured, None if pd.isna(row.premium_term) else row.premium_term
        sex = row.sex if row.product in ("pure_endowment", "deferred_annuity") else None
        expected = {
            "book_reserve": call("PA_RESERVE", *policy, *amounts),
            "rebased_provision": max(call("PA_REBASED_RESERVE", *policy, "GRM95", 0.02, *amounts, method, "book"), 0),
            "interest_reserve": call("PA_INTEREST_RESERVE", *policy, 0.015, *amounts),
            "supplementary_reserve": call("PA_SUPPLEMENTARY_RESERVE", *policy, sex, *amounts) if sex else 0,
            "surrender_value": call("PA_SURRENDER_VALUE", *policy, *amounts, sex),
            "paid_up_sum": call("PA_PAID_UP_SUM", *policy, *amounts, sex),
        }
        assert {name: getattr(found, name) for name in expected} == approx(expected, abs=1e-6), row


@pytest.mark.parametrize("status", ["paid up", "waiver", "dead"])
@pytest.mark.parametrize("months", [0, 126])
def test_a_sum_that_is_certain_is_strengthened_by_its_discount(status, months):
    cells = frame({"status": status, "duration": None, "duration_months": months})
    options = {"reference_rate": 0.01, "reference_years": 5, "second_interest": 0.02, "rebasing": "old_premium"}
    found = value_portfolio(cells, "GKM95", 0.03, "fixed_term", **options).iloc[0]
    left = 20 - months / 12
    assert found.rebased_provision == approx(1e5 * 1.02**-left, rel=1e-4)  # linear within the year
    assert found.provision + found.interest_reserve == approx(1e5 * 1.01**-5 * 1.03 ** (5 - left), rel=1e-4)


def test_the_supplementary_reserve_enters_the_exit_values():
    plain = plain_policy(*GROUP[:2], "deferred_annuity", 40, 25, beta=0.05)
    single = 1000 * plain.benefits(10) / 0.95
    supplement = 0.1125 * single - 0.15 * 1000 * plain.gross * Basis(*GROUP[:2]).annuity(50, 15)
    held = 1000 * plain.net_reserve(10) + supplement
    cells = frame(MEMBER, MEMBER | {"exempt": 1000}, MEMBER | {"status": "paid up"}, MEMBER | {"status": "waiver"})
    found = value_portfolio(cells, *GROUP, safety_loading=True)
    assert found.supplementary_reserve.tolist() == approx([supplement, 0, 0.1125 * single, 0.1125 * single])
    assert found.surrender_value.tolist() == approx([held, held - supplement, (0.95 + 0.1125) * single, held])
    assert found.paid_up_sum[0] == approx(1000 * held / ((0.95 + 0.1125) * single))
    contract = with_safety_loading(Contract(Basis(*GROUP[:2]), GROUP[2], 40, 25, 1000), "male")
    assert exit_value(contract, 10, 10) == approx(held)


def test_the_loading_on_a_single_premium_is_reserved_from_the_first_day():
    tariffs = {"G": {"product": "pure_endowment", "safety_loading": "yes"}, "I": "pure_endowment"}
    cells = frame(*(MEMBER | {"premium_term": 1, "duration": 0, "tariff": name} for name in tariffs))
    table = tables(cells, *GROUP[:2], tariffs=tariffs)["Strengthening"]
    price = 1000 * Basis(*GROUP[:2]).pure_endowment(40, 25)
    assert table.iloc[-1, 1:].tolist() == approx([2 * price, 0.1 * price, 2.1 * price])


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ({"rebasing": "old_premium", "results": ["rebased_provision"]}, "and a second basis"),
        ({"rebasing": "oldest", "second_interest": 0}, "rebasing"),
        ({"reference_rate": 1.57}, "If you mean 1.57 %"),
        ({"reference_rate": 0.01, "reference_years": 0}, "reference_years is 0"),
        ({"safety_loading": True}, "no column is headed sex"),
        ({"results": ["interest_reserve"]}, "needs the option reference_rate"),
    ],
)
def test_what_cannot_be_strengthened(options, words):
    with pytest.raises(ActuarialError, match=words):
        value_portfolio(frame(), *SULT, **options)


def test_a_note_tells_of_surrender_values_above_the_reserve():
    """After one year of five, four fifths of the Zillmer amount are added back to the surrender value."""
    tariff = "endowment; alpha=2%; zillmer=2%; surrender_reserve=zillmer; spread_years=5"
    policies = frame({"duration": 1}, {"duration": 10})
    assert "exceed the zillmer reserve, by 1,600 in all" in portfolio_report(policies, "SULT", 0.05, tariff).notes[0]
    assert "exceed" not in " ".join(portfolio_report(policies, "SULT", 0.05, "CH1942").notes)
    topped_up = portfolio_report(policies, "SULT", 0.05, tariff, at_least_surrender=True)
    assert "exceed" not in " ".join(topped_up.notes)
    assert tables(policies, "SULT", 0.05, tariff, at_least_surrender="yes")["Strengthening"].iloc[-1, 2] == approx(1600)


def young(months):
    return frame(*({"duration": None, "duration_months": one, "term": 40, "age": 25} for one in months))


@pytest.mark.parametrize("floor", [False, True])
def test_the_strengthened_provision_is_the_greatest_of_its_floors_and_not_their_sum(floor):
    """Each reserve is worked out alone for one policy. It starts far below 0, and is spread over five years on exit."""
    tariff = "endowment; alpha=6%; zillmer=6%; surrender_reserve=zillmer; spread_years=5"
    policy, years = ("SULT", 0.02, tariff, 25, 40), range(1, 9)
    options = {"reference_rate": 0.018, "at_least_surrender": floor}
    found = value_portfolio(young(12 * year for year in years), *policy[:3], **options)
    reserve = np.array([call("PA_RESERVE", *policy, year, 1e5) for year in years])
    gain = np.array([call("PA_INTEREST_RESERVE", *policy, year, 0.018, 1e5) for year in years])
    least = np.array([call("PA_SURRENDER_VALUE", *policy, year, 1e5) for year in years]) * floor
    assert reserve[0] + gain[0] < 0 < gain.min()
    held = found.provision + found.get("surrender_top_up", 0)
    assert held.tolist() == approx(np.maximum(reserve, least))
    assert (held + found.interest_reserve).tolist() == approx(np.maximum(reserve + gain, least))


@pytest.mark.parametrize("keys", ["", "; waiting_years=2", "; surrender=no", "; surrender_charge=1%"])
def test_between_anniversaries_the_reserve_is_topped_up_to_what_a_surrender_pays(keys):
    tariff = "endowment; alpha=3%; zillmer=3%; surrender_reserve=zillmer; spread_years=5" + keys
    months = np.array([1, 6, 12, 13, 30, 59, 70])
    found = value_portfolio(young(months), "SULT", 0.02, tariff, at_least_surrender=True)
    contract = Contract(Basis("SULT", 0.02), tariff, 25, 40, 1e5)
    paid = np.ceil(months / 12)
    pays = exit_value(contract, months / 12, paid, prepaid="refund") - (paid - months / 12) * contract.gross_premium()
    assert found.surrender_top_up.tolist() == approx(np.maximum(pays - found.balance_sheet_reserve, 0), abs=1e-6)
    assert found.surrender_top_up.any() == ("=no" not in keys)


@pytest.mark.parametrize("product", PRODUCTS)
def test_a_surrender_value_that_is_the_reserve_needs_no_top_up(product):
    cells = random_rows(5).query("product == @product").assign(duration_months=lambda rows: 12 * rows.duration - 7)
    cells = cells.drop(columns="duration")
    for keys in ("", "; surrender=yes"):
        found = value_portfolio(cells, "GKM95", 0.03, product + keys, at_least_surrender=True)
        assert found.surrender_top_up.tolist() == approx([0] * len(cells), abs=1e-6)


def test_an_unearned_loading_does_not_stand_in_for_the_top_up():
    cells = frame(*(MEMBER | {"duration": None, "duration_months": 27, "frequency": parts} for parts in (1, 12)))
    tariff, basis = "deferred_annuity; alpha=40%; zillmer=40%", Basis(*GROUP[:2])
    found = value_portfolio(cells, *GROUP[:2], tariff, at_least_surrender=True, safety_loading=True)
    unamortised = (0.75 * basis.annuity(42, 23) + 0.25 * basis.annuity(43, 22)) / basis.annuity(40, 25)
    assert found.surrender_top_up.tolist() == approx([400 * unamortised] * 2)


@pytest.mark.parametrize(("months", "premium_term"), [(120, None), (123, None), (0, 1), (3, 1)])
def test_the_gross_reserve_counts_on_a_loading_in_the_premium_once(months, premium_term):
    row = MEMBER | {"duration": None, "duration_months": months, "premium_term": premium_term}
    tariff = "deferred_annuity"
    loaded = call("PA_LOADED_PREMIUM", *GROUP[:2], tariff, 40, 25, "m", 1000, premium_term)
    cells = frame(row, row | {"premium": loaded})
    found = value_portfolio(cells, *GROUP[:2], tariff, safety_loading=True, reserve="gross")
    priced, charged = found.provision + found.supplementary_reserve
    assert charged == approx(priced)
