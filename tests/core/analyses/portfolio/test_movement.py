"""The movement between two dates: against a recursion by hand, and against the two valuations."""

import numpy as np
import pandas as pd
import pytest

from pyactuarial.analyses.portfolio import portfolio_movement, value_portfolio
from pyactuarial.errors import ActuarialError, InputWarning
from tests.core.analyses.portfolio.test_values import PRODUCTS, SULT, frame, plain_policy

pytestmark = pytest.mark.filterwarnings("error", "ignore:.*of a single premium too")
DATES = {"opening_date": "2023-12-31", "valuation_date": "2024-12-31"}
_COSTS = "alpha=4%; beta=3%; gamma=0.2%; gamma_policy=30; zillmer=3%; paid_up_gamma=0.1%; gamma_frequency=4"
TARIFFS = {
    "endowment": "UK_EXAMPLE",
    "term": f"term; {_COSTS}; death=loan 4%; gamma_reserve=0.3%",
    "whole_life": f"whole_life; {_COSTS}; death_timing=middle; premium_frequency=12; fractional=udd",
    "pure_endowment": f"pure_endowment; {_COSTS}; refund=100%; premiums=1 growing 2%",
    "fixed_term": f"fixed_term; {_COSTS}; gamma_after_death=yes; claim_cost=200",
    "deferred_annuity": f"deferred_annuity; {_COSTS}; guarantee=10; maturity_cost=100; fractional=udd",
    "immediate_annuity": "immediate_annuity; gamma=2%; timing=immediate; guarantee=5; annuity_frequency=2",
}


def office(count=12):
    rng, rows = np.random.default_rng(5), []
    for number, product in enumerate(PRODUCTS * count):
        age, term = map(int, rng.integers([25, 5], [55, 20]))
        issued = np.datetime64("2025-01-01") - rng.choice([int(rng.integers(1, 8000)), 366, 367, 731, 1827])
        status = rng.choice(["active", "active", "paid up", "waiver", "dead"])
        years = 1 if product == "immediate_annuity" else rng.choice([None, None, 1, term])
        cells = [age, "life" if product == "whole_life" else term, years, str(issued), 1000 * age, 9000, status]
        rows.append([f"P{number}", product, *cells, rng.choice([1, 4, 12]), rng.choice(["m", "f"]), rng.integers(1, 3)])
    names = "policy_id tariff age term premium_term issue_date sum_insured premiums_paid status frequency sex count"
    return pd.DataFrame(rows, columns=names.split())


def provision(cells, *basis, **options):
    with pytest.warns(UserWarning):
        values = value_portfolio(cells, *basis, **options)
    beside = values.filter(
        regex="balance_sheet_reserve|unearned_premium|accrued_annuity|top_up|interest_reserve|supplementary_reserve"
    )
    return beside.sum().sum() - values["deferred_premium"].sum()


def assert_adds_up(found):
    parts = found.policies[found.totals.index[1:-1]].sum(axis=1)
    assert parts.tolist() == pytest.approx((found.policies.closing - found.policies.opening).tolist(), abs=1e-4)
    counts = found.summary().table["Policies"].dropna()
    assert counts.iloc[:-1].sum() == counts.iloc[-1]


def test_a_year_of_one_policy_by_hand():
    found = portfolio_movement(frame({"policy_id": 1}), frame({"policy_id": "1", "duration": 11}), *SULT).totals
    one = plain_policy(*SULT, 40, 20)
    start, end = one.net_reserve(10), one.net_reserve(11)
    expected = {"opening": start, "premiums": one.net, "interest": 0.05 * (start + one.net)}
    expected |= {"cost_of_cover": -one.q[10] * (1 - end), "closing": end}
    assert found[found != 0].to_dict() == pytest.approx({name: 1e5 * value for name, value in expected.items()})


@pytest.mark.parametrize(
    "options",
    [
        {},
        {"reserve": "book", "premiums": "gross", "reference_rate": 0.01},
        {"reference_rate": 0.01, "at_least_surrender": True},
        {"reserve": "gross", "opening_date": "2021-05-17"},
        {"reserve": "inventory", "opening_date": "2024-02-29"},
        {"opening_date": "2024-12-31"},
    ],
)
def test_the_same_policies_later_leave_no_remainder(options):
    cells, options = office(), DATES | {"tariffs": TARIFFS, "female_table": "GKF95"} | options
    found = portfolio_movement(cells, cells.sample(frac=1, random_state=1), "GKM95", 0.02, **options)
    assert found.totals[["alterations", "change_of_basis", "remainder"]].tolist() == [0, 0, 0]
    assert_adds_up(found)
    opening_date = options.pop("opening_date")
    for name, date in (("opening", opening_date), ("closing", "2024-12-31")):
        expected = provision(cells, "GKM95", 0.02, **options | {"valuation_date": date})
        assert found.totals[name] == pytest.approx(expected)


def test_a_term_that_shrinks_below_the_duration_is_no_exit():
    opening = frame({"policy_id": "slip"})
    with pytest.warns(InputWarning, match="Rows that cause it: 1"):
        found = portfolio_movement(opening, opening.assign(duration=11, term=10), *SULT)
    assert found.totals["remainder"] == pytest.approx(-1e5 * plain_policy(*SULT, 40, 20).net_reserve(10))


def test_a_duration_that_jumps_beyond_the_term_is_no_exit():
    opening = frame({"policy_id": "slip"}, {"policy_id": "due", "duration": 20})
    with pytest.warns(InputWarning, match="Rows that cause it: 1"):
        found = portfolio_movement(opening, opening.assign(duration=[111, 22]), *SULT)
    assert found.totals["remainder"] == pytest.approx(-1e5 * plain_policy(*SULT, 40, 20).net_reserve(10))
    assert found.policies["exit"].tolist() == ["", "maturity"]


def test_a_file_that_lists_its_exits_should_lack_no_policy():
    opening = frame(*({"policy_id": name, "status": "active"} for name in ("stays", "lapses", "lost")))
    closing = opening.assign(duration=11, status=["active", "lapsed", "active"])
    with pytest.warns(InputWarning, match="lacks 1 of the opening rows, such as policy 'lost'.* release 38,007.32"):
        portfolio_movement(opening, closing[:2], *SULT)
    assert portfolio_movement(opening, closing[:1], *SULT).warnings == ()


def test_a_second_basis_is_not_passed_over():
    with pytest.raises(ActuarialError, match="second_interest has no part in a movement"):
        portfolio_movement(frame({"policy_id": 1}), frame({"policy_id": 1}), *SULT, second_interest=0.01)


def test_each_cause_has_its_part():
    def rows(duration, **changes):
        same = {name: {} for name in ("same", "raised", "free", "died", "missing", "aged", "stuck", "broken", "more")}
        cells = {
            name: {"policy_id": name, "duration": duration} | one
            for name, one in (same | changes).items()
            if one is not None
        }
        return frame(*cells.values())

    opening = rows(10, matured={"duration": 20}, back={"status": "lapsed"})
    closing = rows(
        11,
        raised={"sum_insured": 150_000},
        free={"status": "paid up"},
        died={"status": "dead"},
        missing=None,
        aged={"age": 41},
        stuck={"duration": 10},
        broken={"age": "x"},
        back={},
        found={},
        new={"duration": 0, "premium_term": 1},
        increase={"policy_id": "more", "duration": 0, "premium_term": 1},
    )
    with pytest.warns(InputWarning) as warned:
        found = portfolio_movement(opening, closing, *SULT)
    assert "Rows that cause it: 5" in str(warned[0].message)
    assert_adds_up(found)
    one, older = plain_policy(*SULT, 40, 20), plain_policy(*SULT, 41, 20)
    start, end = one.net_reserve(10), one.net_reserve(11)
    expected = {
        "new_business": {"new": one.benefits(0)},
        "exits": {"died": -start, "missing": -start, "matured": -1},
        "alterations": {"raised": end / 2, "free": one.benefits(11) - end, "more": one.benefits(0)},
        "remainder": {
            "aged": older.net_reserve(11) - end,
            "stuck": start - end,
            "broken": -start,
            "back": end,
            "found": end,
        },
    }
    for part, amounts in expected.items():
        by_policy = found.policies.groupby("policy_id")[part].sum() / 1e5
        assert by_policy[by_policy != 0].to_dict() == pytest.approx(amounts), part
    tables = {section.title: section.table for section in found.report().sections}
    assert tables["Exits"]["Cause"].tolist() == ["cause not told", "death", "maturity"]
    assert set(tables["Alterations"]["What changed"]) == {"sum_insured", "status", "increase"}
    assert "age at entry" in found.remainder.set_index("policy_id")["reason"]["aged"]
    assert tables["Not valued"]["Policy"].tolist() == ["broken"]


def test_a_change_of_basis_is_taken_at_the_closing_date():
    opening, closing = frame({"policy_id": 1}), frame({"policy_id": 1, "duration": 11, "sum_insured": 200_000})
    old, new = plain_policy("GKM80", 0.03, "endowment", 40, 20, zillmer=0.02), plain_policy(*SULT, 40, 20)
    earlier = {"opening_table": "GKM80", "opening_interest": "3%", "opening_tariff": "endowment; zillmer=2%"}
    found = portfolio_movement(opening, closing, *SULT, **earlier).totals
    expected = [1e5 * old.zillmer_reserve(11), 2e5 * (new.net_reserve(11) - old.zillmer_reserve(11)), 0]
    assert found[["alterations", "change_of_basis", "remainder"]].tolist() == pytest.approx(expected)


def test_a_changed_sex_is_no_change_of_basis():
    opening, closing = frame({"policy_id": 1, "sex": "m"}), frame({"policy_id": 1, "sex": "f", "duration": 11})
    with pytest.warns(InputWarning, match="remainder"):
        found = portfolio_movement(opening, closing, "GKM95", 0.02, "term", female_table="GKF95")
    assert (found.totals["change_of_basis"], found.remainder["reason"][0][-4:]) == (0, "sex.")


def test_a_column_that_one_file_lacks_is_named():
    with pytest.warns(InputWarning, match="Only one file has status"):
        portfolio_movement(frame({"policy_id": 1, "status": "paid up"}), frame({"policy_id": 1, "duration": 11}), *SULT)


def test_model_points_that_shrink_and_files_with_nothing_in_common():
    opening = frame({"policy_id": 1, "count": 10})
    found = portfolio_movement(opening, frame({"policy_id": 1, "count": 7, "duration": 11}), *SULT)
    assert found.totals["exits"] == pytest.approx(-0.3 * found.totals["opening"])
    assert_adds_up(found)
    assert_adds_up(portfolio_movement(opening, frame({"policy_id": 2, "duration": 0, "count": 1}), *SULT))


@pytest.mark.parametrize(
    ("cells", "options", "words"),
    [
        ({}, {}, "Opening policies: No column is headed policy_id"),
        ({"policy_id": None}, {}, "row 2: policy_id is blank"),
        ({"policy_id": 1}, DATES | {"opening_date": "2024-06-30"}, "0.50 years apart"),
        ({"policy_id": 1}, DATES | {"opening_date": "2025-06-30"}, "lies after"),
        ({"policy_id": 1}, {"opening_date": "2024-06-30"}, "no valuation_date"),
        ({"policy_id": 1}, {"opening_intrest": 0.01}, "Did you mean 'opening_interest'"),
        ({"policy_id": 1}, {"opening_table": "GKM80", "female_table": "GKF95"}, "no opening_female_table"),
    ],
)
def test_what_stops_a_movement(cells, options, words):
    with pytest.raises(ActuarialError, match=words):
        portfolio_movement(frame(cells), frame(cells), *SULT, **options)
