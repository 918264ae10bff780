"""Policies and experience as administration systems, databases and spreadsheets export them."""

import datetime as dt

import numpy as np
import openpyxl
import pandas as pd
import pytest

from pyactuarial.analyses.experience.exposure import measure_exposure
from pyactuarial.analyses.experience.observations import read_experience
from pyactuarial.analyses.experience.policies import read_policies
from pyactuarial.analyses.portfolio import value_portfolio
from pyactuarial.analyses.portfolio.tariffs import read_tariffs
from pyactuarial.errors import UnreadableError
from pyactuarial.reading.date_columns import read_dates
from pyactuarial.reading.extracts.columns import HEADERS, match_header
from pyactuarial.reading.records import mapped_places

pytestmark = pytest.mark.filterwarnings("ignore:.*rows were not valued")

RESERVE, SINGLE_PREMIUM = 38007.3211410, 38126.30905  # SULT at 5 %, for the POLICY
POLICY = {"age": 40, "term": 20, "duration": 10, "sum_insured": 100_000}
RECORD = "birth_date,issue_date,exit_date,exit_cause"
LIFE = "1980-03-01,2020-05-01"


def valued(cells, without=None, interest=0.05, tariff="endowment", **options):
    frame = pd.DataFrame({name: cell for name, cell in POLICY.items() if name != without} | cells)
    return value_portfolio(frame, "SULT", interest, tariff, **options)


@pytest.mark.parametrize(
    ("name", "header"),
    [
        ("sum_insured", "Versicherungssumme CHF"),
        ("sum_insured", "VS in €"),
        ("sum_insured", "sum_assured_gbp"),
        ("term", "Laufzeit in Jahren"),
        ("term", "Durée (ans)"),
        ("age", "Age (at entry)"),
        ("age", "Issue age (nearest birthday)"),
    ],
)
def test_a_harmless_remark(name, header):
    assert valued({header: [POLICY[name]]}, name).net_reserve[0] == pytest.approx(RESERVE)


@pytest.mark.parametrize(
    ("name", "header"),
    [
        ("age", "Age (attained)"),
        ("term", "Term (remaining)"),
        ("sum_insured", "Sum (k€)"),
        ("sum_insured", "Sum (£m)"),
        ("premium_term", "Prämiendauer in Monaten"),
    ],
)
def test_a_remark_that_may_change_the_meaning_is_a_question(name, header):
    cells = {header: [POLICY.get(name, 20)]}
    with pytest.raises(UnreadableError, match=f"may change what {name} means"):
        valued(cells, name)
    assert valued(cells, name, columns={name: header}).net_reserve[0] == pytest.approx(RESERVE)


def test_near_headers_are_other_columns():
    assert not any(map(match_header, ["Policy year", "Issue year", "Anzahl Jahre", "Zins CHF", "Sum %"]))
    assert mapped_places(["Kapital €", "Kapital $"], HEADERS, {"sum_insured": "Kapital $"}) == {"sum_insured": 1}
    assert valued({"Age (attained)": [50]}).net_reserve[0] == pytest.approx(RESERVE)


@pytest.mark.parametrize(("header", "cell"), [("Rechnungszins in %", "5,0"), ("Taux en pour cent", 5), ("Zins ‰", 50)])
def test_interest_with_its_unit_in_the_header(header, cell):
    assert valued({header: [cell]}, interest=0.02).net_reserve[0] == pytest.approx(RESERVE)


def test_a_quarter_per_cent_is_not_taken_for_25(tmp_path):
    values = valued({"Zins": ["0,25", "0,25 %", "25%"]}, results=["interest"])
    assert "0.25 % or 25 %" in values.error[0]
    assert values.interest[1:].tolist() == [0.0025, 0.25]
    path = tmp_path / "tariffs.csv"
    path.write_text("Tarif;Produkt;Zins\nK22;gemischt;0,25\n")
    with pytest.raises(UnreadableError, match=r"0\.25 % or 25 %"):
        read_tariffs(path)
    path.write_text("Tarif;Produkt;Zins\nK22;gemischt;0,25%\n")
    assert read_tariffs(path)["k22"].first.interest == 0.0025


@pytest.mark.parametrize("dtype", [object, "string"])
@pytest.mark.parametrize("cell", ["$100,000.00", "100.000,00\xa0€", "CHF 100'000.–", "Fr. 100'000.-"])
def test_sums_in_one_currency(cell, dtype):
    values = valued({"sum_insured": pd.Series([cell, "100'000.-", "£100000"], dtype=dtype)})
    assert values.net_reserve.tolist() == pytest.approx([RESERVE, RESERVE, np.nan], nan_ok=True)


def test_a_rate_does_not_make_a_hundred_of_a_sum():
    assert "decimal or a thousands mark" in valued({"sum_insured": ["100.000"], "Zins": "5.0%"}).error[0]
    assert valued({"sum_insured": ["100.000"], "Zins": "5,0%"}).net_reserve[0] == pytest.approx(RESERVE)


def test_policies_that_have_ended_or_stopped_paying():
    cells = {"Status": ["aktiv", "7", None, "storniert", "paid up", "paid up"], "premium_term": [*["NULL"] * 5, 1]}
    values, paid_up = valued(cells), 1e5 - (1e5 - RESERVE) * (1 - SINGLE_PREMIUM / 1e5)  # 1 - V = a(t) / a(0)
    assert values.net_reserve[:5].tolist() == pytest.approx([*[RESERVE] * 3, np.nan, paid_up], nan_ok=True)
    assert values.net_premium[5] == pytest.approx(SINGLE_PREMIUM)
    assert "no longer in force" in values.error[3]


def test_a_single_premium_by_its_frequency():
    values = valued({"Zahlweise": ["Einmalprämie", "jährlich", "single"], "premium_term": [None, None, 20]})
    assert values.net_premium.tolist() == pytest.approx([SINGLE_PREMIUM, 2934.2657574, np.nan], nan_ok=True)


def test_annuitants_without_a_term():
    cells = {"age": [55], "sum_insured": 1}
    with pytest.raises(UnreadableError, match="--column term="):
        valued(cells, "term", tariff="immediate_annuity")
    values = valued(cells, "term", tariff="immediate_annuity", columns={"term": None})
    assert values.net_reserve[0] == pytest.approx(13.5498, abs=5e-5)  # Dickson, Hardy and Waters, at age 65


def test_times_of_day():
    sound = ["01JAN2015:00:00:00", "2015-01-01 00:00:00+01", "2015-01-01 09:30:00 UTC", "2015-01-01T23:00:00+01:00"]
    assert read_dates(sound, "date").values.tolist() == [dt.date(2015, 1, 1)] * 4
    universal = pd.Series(pd.to_datetime(["2015-01-01", "2015-07-01"])).dt.tz_localize("+01:00").dt.tz_convert("UTC")
    for column in (universal, universal.dt.tz_localize(None), universal.astype(str)):
        assert ["next day" in problem for problem in read_dates(column, "date").problems.values()] == [True, True]


def study(tmp_path, text, **options):
    (tmp_path / "records.csv").write_text(text)
    return measure_exposure(tmp_path / "records.csv", "2020-01-01", "2022-12-31", **options)


def test_what_systems_write_for_no_exit(tmp_path):
    ends = ["NA,Active", "NULL,NULL", "00.00.0000,", "0,-", "31.12.2999,aktiv", "99999999,"]
    result = study(tmp_path, f"{RECORD},lapse_date\n" + "".join(f"{LIFE},{end},9999-12-31\n" for end in ends))
    assert result.to_numpy().tolist() == [[40, 6, 0], [41, 6, 0]]


def test_a_date_of_death_in_its_own_column(tmp_path):
    header = f"{RECORD},Todesdatum\n"
    ends = [",,2021-06-01", ",death,2021-06-01", "2020-08-01,lapse,2021-06-01"]
    result = study(tmp_path, header + "".join(f"{LIFE},{end}\n" for end in ends))
    assert result.to_numpy().tolist() == [[40, 2.5, 0], [41, 2, 2]]
    with pytest.raises(UnreadableError, match="death_date is 2021-06-01, yet"):
        study(tmp_path, f"{header}{LIFE},2022-01-01,lapse,2021-06-01\n")


@pytest.mark.parametrize(
    ("rows", "words"),
    [
        (f"{LIFE},,,1,100,000\n", "Row 2 .* more cells than the header"),
        (f'{LIFE},,,1,"5\n{LIFE},2021-06-01,death,1,5\n{LIFE},,,1,5"\n', "Row 2: a quote is never closed"),
        (f"{LIFE},,,50,1000\n", "Row 2 .* count is 50"),
    ],
)
def test_no_record_is_lost_or_cut(tmp_path, rows, words):
    with pytest.raises(UnreadableError, match=words):
        study(tmp_path, f"{RECORD},Anzahl,sum\n{rows}")


def test_two_lives_of_one_policy_and_their_sums(tmp_path):
    text = f'{RECORD},id,sex,sum\n{LIFE},,,7,m,"$1,000.00"\n{LIFE},,,7,f,"$1,000.00"\n'
    assert study(tmp_path, text, weight="sum_insured").exposure.tolist() == [2000, 2000]


def test_records_beside_a_sheet_of_notes(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Extract of 31 December"])
    sheet = book.create_sheet("Policies")
    for row in (RECORD, LIFE):
        sheet.append(row.split(","))
    book.save(tmp_path / "records.xlsx")
    assert read_policies(tmp_path / "records.xlsx").entry_age.tolist() == [40]


def test_the_headers_of_experience_are_heeded():
    assert read_experience([["Alter", "qx (‰)"], [20, 0.5], [21, "0.6 ‰"]]).rates == pytest.approx([0.0005, 0.0006])
    assert read_experience([["age", "qx in %"], [60, 0.9], [61, 1.1]]).rates == pytest.approx([0.009, 0.011])
    assert read_experience([["Age", "Exposure (central)", "Deaths"], [90, 100, 30]]).rates == pytest.approx([30 / 115])
    with pytest.raises(UnreadableError, match="may be per cent, or fractions"):
        read_experience([["age", "qx %"], [40, 0.1]])
    with pytest.raises(UnreadableError, match="may change what exposure means"):
        read_experience([["age", "Exposure (000s)", "deaths"], [40, 100, 3]])
