"""Each policy's values, against the plain loops of `naive` and figures of other software."""

import datetime as dt
import decimal

import numpy as np
import pandas as pd
import pytest

from pyactuarial.analyses.portfolio import kinds, valuation, value_portfolio
from pyactuarial.errors import ActuarialError
from pyactuarial.tables.catalog import load_table
from tests.benchmarks import office
from tests.core import naive

ONE = {"age": 40, "term": 20, "duration": 10, "sum_insured": 100_000}
SULT = ("SULT", 0.05, "endowment")
RESERVE = 38007.3211410
KEYS = {"alpha": 0.03, "beta": 0.02, "gamma": 0.001, "zillmer": 0.025, "surrender_charge": 0.04, "waiting_years": 2}
PRODUCTS = ["endowment", "term", "whole_life", "pure_endowment", "fixed_term", "deferred_annuity", "immediate_annuity"]


def frame(*changes):
    return pd.DataFrame([ONE | change for change in changes or [{}]], dtype=object)


def plain_policy(table, interest, product, age, term, premiums=None, **keys):
    table = load_table(table)
    return naive.Policy(table.q[age - table.first_age :], interest, product, term, premiums, **keys)


def test_the_figures_of_lifeinsurer():
    tariff = "endowment; alpha_premium_sum=4%; zillmer_premium_sum=2.5%; beta=3%; gamma=0.1%"
    values = value_portfolio(pd.DataFrame([ONE], index=["a"]), table="SULT", interest=0.05, tariff=tariff)
    found = values.loc["a", ["net_premium", "gross_premium", "net_reserve", "zillmer_reserve"]]
    assert found.tolist() == pytest.approx([2934.2657574, 3340.1182629, RESERVE, 36972.0067469])
    assert values["error"].isna().all()


def test_a_mixed_portfolio_agrees_with_plain_loops(monkeypatch):
    monkeypatch.setattr(valuation, "BLOCK", 3)
    rng, rows, expected = np.random.default_rng(1), [], []
    for product in PRODUCTS * 12:
        age, term, count = map(int, rng.integers([25, 5, 0], [60, 25, 4]))
        duration, sex, interest = int(rng.integers(term)), rng.choice(["M", "weiblich"]), rng.choice([0, 0.025])
        premiums = 1 if product == "immediate_annuity" else rng.choice([None, 1, 4])
        term = None if product == "whole_life" else term
        rows.append([product, sex, interest, age, term or "life", premiums, duration, 1000 * age, count])
        one = plain_policy("GKM95" if sex == "M" else "GKF95", interest, product, age, term, premiums, **KEYS)
        reserves = [one.net_reserve(duration), one.zillmer_reserve(duration), one.surrender_value(duration)]
        paid_up = one.paid_up_sum(duration) if duration < one.m else 1
        held = one.benefits(0) if one.m == 1 and not duration else reserves[1]
        per_unit = [one.net, one.gross, *reserves, paid_up, one.inventory_reserve(duration), max(held, 0)]
        expected.append(1000 * age * count * np.array([*per_unit, max(-held, 0), 0, 0, 0]))
    headers = [
        "Produkt",
        "Sexe",
        "Zins",
        "Eintrittsalter",
        "Dauer",
        "Prämiendauer",
        "Ancienneté",
        "Capital (CHF)",
        "Anzahl",
    ]
    values = value_portfolio(
        pd.DataFrame(rows, columns=headers), "GKM95", None, {"product": "term"} | KEYS, female_table="GKF95"
    )
    assert values.drop(columns="error").to_numpy() == pytest.approx(np.array(expected), abs=1e-6)


def test_a_cell_comes_before_its_tariff_and_that_before_the_arguments():
    tariffs = {"A": {"product": "term", "table": "GKM80", "interest": "1%"}, 7: "pure_endowment"}
    cells = [{"tariff": "a"}, {"tariff": "A", "table": "mine", "interest": 0}, {"tariff": 7.0}, {"product": "A"}, {}]
    options = {"female_table": "GKF95", "tariffs": tariffs, "tables": {"mine": load_table("AF")}}
    results = ["product", "table", "interest"]
    values = value_portfolio(frame(*cells).assign(sex="f"), "GKM95", 0.03, "CH1942", results=results, **options)
    assert values[results].to_numpy().tolist() == [
        ["term", "GKM 80", 0.01],
        ["term", "AF", 0],
        ["pure_endowment", "GKF 95", 0.03],
        ["term", "GKM 80", 0.01],
        ["endowment", "GKF 95", 0.03],
    ]


@pytest.mark.parametrize(
    ("born", "issued", "rule", "age", "duration", "share"),
    [
        ("1974-03-01", "01.07.2014", "nearest", 40, 10, 0.5),
        ("1973-12-01", dt.date(2014, 7, 1), "nearest", 41, 10, 0.5),
        ("1973-12-01", "2014-10-01", "last", 40, 10, 0.25),
        ("1975-01-01", "2015-01-01", "nearest", 40, 9, 1),
        ("1976-02-29", "2016-02-29", "last", 40, 8, (10 + 3 / 31) / 12),
    ],
)
def test_dates_replace_age_and_duration(born, issued, rule, age, duration, share):
    cells = pd.DataFrame(
        [{"DOB": born, "Beginn": issued, "term": 20, "sum_insured": 1, "Zahlweise": "vierteljährlich"}]
    )
    found = value_portfolio(cells, *SULT, valuation_date="2024-12-31", age_rule=rule).iloc[0]
    one = plain_policy(*SULT, age, 20)
    assert (found.age, found.duration) == (age, duration + (share == 1))
    assert found.net_reserve == pytest.approx(one.net_reserve(int(found.duration)))
    between = (1 - share) * one.net_reserve(duration) + share * one.net_reserve(duration + 1)
    assert found.balance_sheet_reserve == pytest.approx(between)
    assert found.unearned_premium == pytest.approx((1 - share) * one.net)
    assert found.deferred_premium == pytest.approx((4 - np.ceil(4 * share)) / 4 * one.net)


def test_model_points_with_months_and_counts():
    cells = {"age_at_entry": 40, "policy_term": 20, "policy_count": 3, "sum_assured": 100_000}
    with pytest.warns(UserWarning, match="1 of 3 rows"):
        values = value_portfolio(pd.DataFrame(cells | {"duration_mth": [123, -5, 240]}), *SULT)
    one = plain_policy(*SULT, 40, 20)
    assert values["net_reserve"].tolist() == pytest.approx([3 * RESERVE, np.nan, 300_000], nan_ok=True)
    assert values["balance_sheet_reserve"][0] == pytest.approx(
        3e5 * (0.75 * one.net_reserve(10) + one.net_reserve(11) / 4)
    )
    assert "not yet in force" in values["error"][1]


BAD_CELLS = [
    ({"age": None}, "there is no age"),
    ({"age": "forty"}, "age is 'forty'"),
    ({"age": True}, "age is 'TRUE'"),
    ({"age": 7}, "SULT runs from age 20"),
    ({"term": None}, "needs a number of years"),
    ({"term": 2.5}, "whole number"),
    ({"term": dt.date(2040, 1, 1)}, "term is '2040-01-01'"),
    ({"duration": 21}, "no longer in force"),
    ({"duration": -1}, "not yet in force"),
    ({"duration": 2.5}, "duration is not whole"),
    ({"duration": 1e99}, "no longer in force"),
    ({"duration": " "}, "duration is blank"),
    ({"sum_insured": -1}, "negative"),
    ({"sum_insured": np.inf}, "not a usable number"),
    ({"sum_insured": None}, "sum_insured is blank"),
    ({"sum_insured": "1.234"}, "decimal or a thousands mark"),
    ({"premium_term": 21}, "premium_term is 21"),
    ({"frequency": 5}, "frequency is 5"),
    ({"interest": 3}, "If you mean 3 %"),
    ({"interest": "x"}, "interest is 'x'"),
    ({"table": "GKM59"}, "Unknown table"),
    ({"product": "endowmnet"}, "Did you mean 'endowment'"),
    ({"tariff": "G9"}, "Unknown tariff 'G9'"),
    ({"tariff": "CH1942", "product": "term"}, "product is term, but"),
    ({"sex": 1}, "sex is '1'"),
    ({"sex": None}, "sex is blank"),
    ({"birth_date": "1984-07-01", "issue_date": "2014-07-01"}, "and birth_date disagree"),
    ({"birth_date": "2015-07-01", "issue_date": "2014-07-01"}, "birth_date lies after"),
    ({"issue_date": "2020-07-01"}, "issue_date and the duration disagree"),
    ({"issue_date": "2025-01-01", "duration": None}, "not yet in force"),
    ({"issue_date": "31.02.2014"}, "not a date"),
    ({"duration_months": 3}, "duration_months and duration disagree"),
]


def test_each_bad_row_fails_alone():
    cells = frame(*({"sex": "m"} | change for bad, _ in BAD_CELLS for change in ({}, bad)))
    with pytest.warns(UserWarning, match=f"{len(BAD_CELLS)} of {len(cells)} rows"):
        values = value_portfolio(cells, *SULT, female_table="GKF95", valuation_date="2024-12-31")
    assert values["net_reserve"][::2].tolist() == pytest.approx([RESERVE] * len(BAD_CELLS))
    assert values["error"][::2].isna().all()
    assert values.drop(columns="error")[1::2].isna().all(axis=None)
    for (_, words), reason in zip(BAD_CELLS, values["error"][1::2], strict=True):
        assert words in reason


@pytest.mark.parametrize(
    "dtype", ["int8", "uint8", "Int64", "float32", "Float64", "category", "string", "int64[pyarrow]"]
)
def test_any_type_of_column(dtype):
    cells = pd.DataFrame({"age": [40, 100] * 99, "term": 20, "duration": 10, "sum_insured": 100}).astype(dtype)
    cells.index = [5] * len(cells)
    values = value_portfolio(cells, *SULT)
    assert values["net_reserve"].iloc[-2:].tolist() == pytest.approx(
        [RESERVE / 1000, 100 * plain_policy(*SULT, 100, 20).net_reserve(10)]
    )
    assert values.index.equals(cells.index)


@pytest.mark.parametrize("text", ["1'234.50", "1.234,50", "1,234.50", "1 234,5", decimal.Decimal("1234.5")])
def test_numbers_as_people_write_them(text):
    assert value_portfolio(frame({"sum_insured": text}), *SULT)["net_reserve"][0] == pytest.approx(0.012345 * RESERVE)


def test_a_column_or_an_option_settles_the_decimal_mark():
    by_column = value_portfolio(frame({"sum_insured": "100.000"}, {"sum_insured": "0,5"}), *SULT)
    by_option = value_portfolio(frame({"sum_insured": "100,000"}), *SULT, decimal=".")
    assert by_column["net_reserve"][0] == by_option["net_reserve"][0] == pytest.approx(RESERVE)


def test_per_cent_in_the_header_of_interest():
    cells = frame({"Zins %": 0.25}, {"Zins %": "5 %"}, {"Zins %": 0.05})
    with pytest.warns(UserWarning, match="0.05 % or 5 %"):
        values = value_portfolio(cells, *SULT, results=["interest"])
    assert values["interest"][:2].tolist() == [0.0025, 0.05]


def test_a_date_that_reads_two_ways_is_a_question():
    cells = frame({"issue_date": "01/07/2014"}).drop(columns="duration")
    with pytest.raises(ActuarialError, match="day or the month"):
        value_portfolio(cells, *SULT, valuation_date="2024-03-31")
    for order, duration in (("dmy", 9), ("mdy", 10)):
        assert value_portfolio(cells, *SULT, valuation_date="2024-03-31", date_order=order)["duration"][0] == duration


def test_headers_by_hand():
    cells = frame({"policy_id": "007", "plan": "Gold"}).rename(columns={"duration": "Dauer"})
    values = value_portfolio(cells, *SULT, columns={"duration": "Dauer", "product": None})
    assert (values["policy_id"][0], values["net_reserve"][0]) == ("007", pytest.approx(RESERVE))


def test_no_policies_and_no_change_to_the_input():
    cells = pd.DataFrame([ONE | {"sum_insured": 5.0, "policy_id": 1}])
    before = cells.copy()
    values = value_portfolio(cells, *SULT, results=["sum_insured", "net_reserve"])
    values.loc[0, ["policy_id", "sum_insured"]] = 9
    assert cells.equals(before)
    assert list(value_portfolio(cells[:0], *SULT)) == list(value_portfolio(cells, *SULT))


@pytest.mark.parametrize(
    ("cells", "options", "words"),
    [
        (frame().drop(columns="term"), {}, "No column is headed term"),
        (frame().rename(columns={"sum_insured": "sum_insured (in 1000)"}), {}, "may change what sum_insured means"),
        (frame({"Alter": 3}), {}, "could be age"),
        (frame({"issue_date": "2014-07-01"}).drop(columns="duration"), {}, "Give a valuation date"),
        (frame(), {"table": None}, "There is no table"),
        (frame(), {"tariff": None}, "There is no tariff"),
        (frame(), {"female_table": "GKF95"}, "no column is headed sex"),
        (frame(), {"columns": {"prodcut": None}}, "Did you mean 'product'"),
        (frame(), {"results": ["reserve"]}, "Unknown result"),
        (frame(), {"valuation_date": 2024}, "may be a year"),
        (frame(*({"interest": rate / 1000} for rate in range(4))), {}, "The limit is 3"),
        ([ONE], {}, "must be a DataFrame"),
    ],
)
def test_what_stops_the_whole_valuation(cells, options, words, monkeypatch):
    monkeypatch.setattr(kinds, "MAX_TERMS", 3)
    with pytest.raises(ActuarialError, match=words):
        value_portfolio(cells, **{"table": "SULT", "interest": 0.05, "tariff": "endowment"} | options)


def test_a_row_that_the_exit_table_lacks_fails_alone():
    with pytest.warns(UserWarning, match="1 of 2 rows.*SULT runs from age 20"):
        values = value_portfolio(frame({"age": 16}, {}), "GKM95", 0.05, "endowment; exit_table=SULT")
    assert values["surrender_value"].tolist() == pytest.approx([np.nan, RESERVE], nan_ok=True)


@pytest.mark.filterwarnings("ignore:.* rows were not valued")
def test_rows_valued_each_by_itself_agree_with_their_kinds(monkeypatch):
    policies = office.policies(60).sample(200, replace=True, random_state=0).reset_index(drop=True)
    policies["count"] = np.arange(200) % 3
    policies.loc[::7, "sum_insured"], policies.loc[::11, "term"], policies.loc[::13, "tariff"] = np.nan, 1, "none"
    results = [*valuation.DETAILS, *office.COLUMNS[2:]]
    grouped = value_portfolio(policies, tariffs=office.TARIFFS, results=results, **office.OPTIONS)
    monkeypatch.setattr(kinds, "worth_grouping", lambda columns: False)
    apart = value_portfolio(policies, tariffs=office.TARIFFS, results=results, **office.OPTIONS)
    pd.testing.assert_frame_equal(apart, grouped, rtol=1e-9, check_categorical=False)
    assert 100 < apart["error"].isna().sum() < 170
