"""What an extract says is heeded or named, alike from a file, a stream, a workbook and a DataFrame."""

import warnings

import pandas as pd
import pytest

from pyactuarial.analyses.portfolio import portfolio_report, value_portfolio
from pyactuarial.analyses.portfolio.assumptions import assume
from pyactuarial.errors import InputWarning, UnreadableError
from pyactuarial.reading.extracts.hints import Hints
from pyactuarial_addin.file_valuation.files import value_file
from tests.core.reading.extracts.samples import BASIS, BORN, DATED, HEAD, ROW, extract, failed, frame, provision

pytestmark = pytest.mark.filterwarnings("ignore:.*rows were not valued", "error::pyactuarial.errors.InputWarning")


def test_words_for_an_end(value):
    words = "terminated", "not in force", "inactive", "Death claim paid", "Lapsed - NSF", "erloschen", "annulé"
    valuation = value(extract("status", *words, "active"))
    assert (valuation.totals.valued, valuation.totals.failed, valuation.warnings) == (1, 7, ())


@pytest.mark.parametrize(
    ("header", "cells", "kind"),
    [
        ("next review", ["2025-03-01", "2026-01-01"], "dates"),
        ("LTZ_AEND", [20240301, 20230101], "dates"),
        ("Brief vom", ["1.3.24", "5.6.23"], "dates"),
        ("death_year", [2020, ""], "dates"),
        ("Zuschlag", ["50%", "0%"], "rates"),
        ("i_tech", [0.025, 0.0175], "rates"),
        ("Garantiezins", [2.5, 1.75], "rates"),
        ("payment_freq", ["M", "Q"], "frequencies"),
        ("ZW", [1, 12], "frequencies"),
        ("billed", ["monthly", "monthly"], "frequencies"),
        ("RZ", [2.5, 3.25], "rates"),
        ("n_pay", [12, 12], "frequencies"),
        ("unit", [1000, 1000], "currencies"),
        ("Vertragsstand", [1, 9], "statuses"),
        ("phase", ["active", "paid out"], "statuses"),
        ("stat_kz", ["A", "T"], "statuses"),
        ("note", ["cancelled by phone", "moved house"], "statuses"),
    ],
)
def test_a_column_that_is_not_read_is_named(header, cells, kind):
    policies = frame(extract(header, *cells))
    with pytest.warns(InputWarning, match=rf"'{header}' is not read, but seems to hold {kind}: '{cells[0]}' \("):
        assert value_portfolio(policies, **BASIS)["error"].isna().all()
    for options in ({"columns": {header: None}}, {"mapping": {"ignore": [header, "one of last quarter"]}}):
        assert portfolio_report(policies, **BASIS, **options).warnings == ()


def test_a_column_that_is_filled_only_far_down(value):
    (warning,) = value(extract("closed_out", *[""] * 40, "2020-05-01")).warnings
    assert "'2020-05-01" in warning and "(1 row)" in warning


def test_names_and_numbers_give_no_warning(value):
    text = extract("name,zip,agent,branch,smoker", "Tod Miller,8001,19991234,3,Y", "Ann May,3012,20001399,7,N")
    assert value(text).warnings == ()


@pytest.mark.parametrize(
    ("header", "running", "ended"),
    [
        ("death_date", "", "2020-05-01"),
        ("Todesdatum", "2025-01-01", "31.12.2024"),
        ("gestorben", "", "01.02.2020"),
        ("DT_DECES", "0", "20200501"),
        ("lapse_date", "9999-12-31", "2020-05-01"),
        ("surrendered on", "", "2020-05-01"),
        ("termination_date", "2030-01-01", "2020-05-01"),
        ("maturity_date", "2030-01-01", "2020-01-01"),
        ("exit_cause", "", "surrender"),
        ("POL_STAT_CD", "Active", "Lapsed"),
        ("status,exit_date", "lapsed,2025-06-01", "lapsed,2024-06-01"),
        ("status,end date", "active,2030-01-01", "lapsed,2030-01-01"),
        ("lapse_date,reinstatement_date", "2020-01-01,2020-06-01", "2020-01-01,2025-06-01"),
    ],
)
def test_what_says_that_a_policy_has_ended(header, running, ended):
    assert failed(extract(header, running, ended, head=DATED, row=BORN)) == [False, True]


@pytest.mark.parametrize(
    ("header", "running", "ended"),
    [
        ("in_force", "Y", "N"),
        ("is_active", True, False),
        ("storniert", 0, 1),
        ("Lage", "aktiv", "erloschen"),
        ("Storno", "nein", "ja"),
    ],
)
def test_a_status_under_another_header_is_heeded_and_named(header, running, ended):
    with pytest.warns(InputWarning, match=f"'{header}' is read as status"):
        assert failed(extract(header, running, ended)) == [False, True]
    assert failed(extract(header, running, ended), columns={"status": header}) == [False, True]


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("Maturity", 100_000),
        ("Ablauf", 60),
        ("Rückkauf", 25_000),
        ("Abgang", "N"),
        ("Erhöhung", "3%"),
        ("Prämie", "waived"),
        ("reason", "other"),
        ("status", "converted"),
        ("end date", "2030-01-01"),
        ("Beitrag,annual premium", "1,12"),
        ("date d'entrée", "2005-01-01"),
    ],
)
def test_a_header_that_means_something_else_changes_no_value(header, cell):
    warnings.simplefilter("ignore", InputWarning)
    values, plain = (
        value_portfolio(frame(text), **BASIS)
        for text in (extract(header, cell, head=DATED, row=BORN), f"{DATED}\n{BORN}")
    )
    assert values.equals(plain)


def test_a_rare_end_under_an_unknown_header_is_not_missed(value):
    assert "'Lage'" in value(extract("Lage", *["aktiv"] * 40, "erloschen")).warnings[0]


def test_a_rare_end_in_a_long_frame_is_not_missed():
    with pytest.warns(InputWarning, match="'Lage' is read as status"):
        assert sum(failed(extract("Lage", "aktiv", "erloschen", *["aktiv"] * 10_000))) == 1


def test_a_death_ends_a_policy_without_a_valuation_date_too():
    assert failed(extract("death_date", "", "2020-05-01"), valuation_date=None) == [False, True]


def test_the_term_from_the_date_of_maturity():
    text = extract("Ablauf", "2030-01-01", "2029-12-31", head="DOB,Beginn,sum", row="1970-01-01,2010-01-01,100000")
    by_term = value_portfolio(frame(f"{DATED}\n{BORN}"), **BASIS)["net_reserve"][0]
    assert value_portfolio(frame(text), **BASIS)["net_reserve"].tolist() == [by_term] * 2


@pytest.mark.parametrize("header", ["payment_freq", "PremFreq", "Frequency of payment", "pay mode"])
def test_the_frequency_under_a_short_header(value, header):
    text = extract(header, 12, head="age,term,issue_date,sum_insured", row="40,20,2014-10-01,100000")
    assert provision(value(text)) == pytest.approx(46_095.76, abs=0.005)


@pytest.mark.parametrize("header", ["Zahlweise", "Rentenzahlweise"])
def test_a_monthly_annuity(header):
    text = extract(header, "monatlich", "jährlich", head="Alter,Dauer,abgelaufene Dauer,Jahresrente", row="65,,5,12000")
    values = value_portfolio(frame(text), "GRM95", 0.02, "immediate_annuity")
    assert values["balance_sheet_reserve"].tolist() == pytest.approx([165_660, 171_160], abs=0.5)


def test_dates_saved_as_floats(value):
    assert provision(value(f"{DATED}\n19700101.0,20100101.0,20,100000\n")) == provision(value(f"{DATED}\n{BORN}\n"))


def test_h_and_m_are_a_question(value):
    text = extract("sex", *["H"] * 30, "M")
    with pytest.raises(UnreadableError, match="both H and M"):
        value(text, female_table="GKF95")
    answered = value(text, {"sex": {"H": "male", "M": "female"}}, female_table="GKF95")
    assert provision(answered) == provision(value(extract("sex", *["m"] * 30, "f"), female_table="GKF95"))
    assert "both H and M" in value(extract("sex", "H", "M")).warnings[0]


@pytest.mark.parametrize(
    ("cells", "kind"),
    [((1, 4, 2), "frequencies"), ("MQA", "frequencies"), ((202005, 202106), "dates"), ((43831, 44012), "dates")],
)
def test_codes_are_noticed_under_any_header(value, cells, kind):
    assert f"'F7' is not read, but seems to hold {kind}" in value(extract("F7", *cells)).warnings[0]


@pytest.mark.parametrize("cells", [(1, 9), "YN", ("IF", "SU"), ("01", "30"), ("INFO", "SURR"), (True, False)])
def test_a_few_codes_may_be_statuses_under_any_header(cells):
    with pytest.warns(InputWarning, match="'F7' is not read, but seems to hold codes, which may be statuses"):
        assert failed(extract("F7", *cells)) == [False, False]
    assert failed(extract("F7", *cells), mapping={"ignore": ["F7"]}) == [False, False]


def test_a_second_code_far_down_is_noticed(value):
    assert "'9' (1 row)" in value(extract("F7", *[1] * 40, 9, 1)).warnings[0]


@pytest.mark.parametrize(
    ("header", "cells"),
    [("F7", (40000, 45000)), ("F7", range(20, 40)), ("F7", (7, 7)), ("Kanton", ("ZH", "BE")), ("PLZ", (2000, 2010))],
)
def test_other_figures_and_codes_are_no_cause_for_a_warning(header, cells):
    assert portfolio_report(frame(extract(header, *cells)), **BASIS).warnings == ()


def test_a_title_that_speaks_of_an_end(tmp_path):
    (path := tmp_path / "p.csv").write_text(f"Lapsed policies 2024\n{HEAD}\n{ROW}\n")
    assert "says 'Lapsed policies 2024', but" in value_file(path, assume(**BASIS)).warnings[0]


@pytest.mark.parametrize("header", ["effective date", "Valuta"])
def test_a_date_that_may_be_the_extracts_own_is_named_and_not_read(header):
    with pytest.warns(InputWarning, match=f"'{header}' is not read, but seems to hold dates"):
        values = value_portfolio(frame(extract(header, "2024-12-30", "2024-12-31")), **BASIS)
    assert values.equals(value_portfolio(frame(f"{HEAD}\n{ROW}\n{ROW}"), **BASIS))


@pytest.mark.parametrize(
    "text",
    [
        "Polizza;Data di nascita;Decorrenza;Durata (anni);Capitale assicurato;Frazionamento;Stato\n"
        "1;15 marzo 1970;1 ott 2010;20;100.000 €;mensile;in vigore\n2;15 marzo 1970;1 ott 2010;20;5 €;1;riscattata",
        "VSNR;Geb.-Datum;Vers.-Beginn;Vers.-Dauer;Vers.-Summe;Zahlweise;Gekündigt zum\n"
        "1;15.03.1970;01.10.2010;20;100000;mtl.;\n2;15.03.1970;01.10.2010;20;5;1/4-jährlich;01.01.2020",
        "N° contrat;Né(e) le;Date d'effet;Durée;Capital garanti;Fractionnement\n"
        "1;dimanche 15 mars 1970;vendredi 1 octobre 2010;20;100000;mensuel",
        "POL_NO;INSURED_DOB;EffectiveDate;Term;DeathBenefit;Prem mode\n"
        "1;1970-Mar-15;Friday, October 1, 2010;20;£100,000;12",
    ],
)
def test_an_offices_own_spellings(text, tmp_path):
    (path := tmp_path / "p.csv").write_text(text, encoding="utf-8")
    valuation = value_file(path, assume(**BASIS))
    plain = value_portfolio(frame(f"{DATED},frequency\n1970-03-15,2010-10-01,20,100000,12"), **BASIS)
    assert (valuation.totals.valued, valuation.warnings) == (1, ())
    assert valuation.totals.overall["balance_sheet_reserve"] == pytest.approx(plain["balance_sheet_reserve"][0])


@pytest.mark.parametrize(
    ("cells", "kind"),
    [
        (("", "X", ""), "codes"),
        (("", "May-20"), "dates"),
        (("2023Q4", "2024Q4"), "dates"),
        (("offen", "01.05.2020"), "dates"),
        (("Euro", "US Dollar", "Swiss franc"), "currencies"),
        (("endowment", "term"), "products"),
    ],
)
def test_marks_months_and_names_are_noticed(value, cells, kind):
    assert f"'F7' is not read, but seems to hold {kind}" in value(extract("F7", *cells)).warnings[0]


def test_a_serial_number_is_no_date(value):
    assert value(extract("Kundennummer", 40123, 41877)).warnings == ()


def test_a_column_without_a_header_is_named(tmp_path):
    (path := tmp_path / "p.csv").write_text(",age,term,,duration,sum\n0,40,20,,10,1000\n1,40,20,lapsed,10,1000\n")
    (warning,) = value_file(path, assume(**BASIS)).warnings
    assert warning.startswith("The column D is not read, but seems to hold statuses: 'lapsed' (1 row). Give it a")


@pytest.mark.parametrize(
    ("header", "cells"),
    [
        ("agent_status", ("active", "terminated")),
        ("premium status", ("paying", "ceased")),
        ("Dynamik", ("aktiv", "inaktiv")),
        ("spouse alive", "YN"),
        ("status", ("Premiums ceased", "Dynamik gekündigt", "Direct debit cancelled")),
    ],
)
def test_the_end_of_something_else_ends_no_policy(value, header, cells):
    valuation = value(extract(header, *cells))
    assert valuation.totals.failed == 0
    assert all(f"'{cell}' (1 row)" in valuation.warnings[0] for cell in cells)


def test_three_or_six_instalments_may_be_months(value):
    text = extract("Zahlweise", 1, 3, 6, 12)
    assert "instalments a year, also where it has: '3' (1 row), '6' (1 row)" in value(text).warnings[0]
    assert value(text, {"frequency": {1: 12, 3: 4, 6: 2, 12: 1}}).warnings == ()
    assert value(text, {"frequency": {3: 3, 6: 6}}).warnings == ()


@pytest.fixture
def lines(tmp_path):
    def value(*lines, **options):
        (path := tmp_path / "p.csv").write_text("\n".join(lines), encoding="utf-8")
        return value_file(path, assume(**BASIS), **options)

    return value


@pytest.mark.parametrize("title", ["Year ended 31 December", "In-force extract excluding lapsed policies", "Monat,12"])
def test_a_title_that_is_no_cause_for_a_warning(lines, title):
    assert lines(title, HEAD, ROW).warnings == ()


@pytest.mark.parametrize("line", ["Terms in months", ",months,months,", "All amounts in cents", "Renten pro Monat"])
def test_another_unit_is_named_wherever_it_stands(lines, line):
    for text in ((line, HEAD, ROW), (HEAD, line, ROW), (HEAD, ROW, line)):
        assert "but times are taken in years" in lines(*text).warnings[0]
        assert lines(*text, hints=Hints({"sum_insured": "sum_insured"})).warnings == ()


def test_a_heading_among_the_policies_is_heeded(lines):
    assert "says 'Lapsed', but" in lines(HEAD, *[ROW] * 20, "Lapsed", *[ROW] * 20).warnings[0]
    with pytest.raises(UnreadableError, match="thousands"):
        lines(HEAD, *[ROW] * 20, "Group business in TEUR", *[ROW] * 20)


@pytest.mark.parametrize(
    "rows",
    [
        ("A,40,20,10,100000", "B,40,20,10,100000", "Source: system"),
        ("A,20,20,10,150000", "B,30,30,4,50000", ",50,50,14,200000", "Source: system"),
        ("A,20,20,10,150000", "B,30,30,4,50000", "Average,25,25,7,100000"),
    ],
)
def test_only_the_policies_count_beside_totals_and_footnotes(lines, rows):
    assert lines(f"policy_id,{HEAD}", *rows).totals.overall["sum_insured"] == 200_000


@pytest.mark.parametrize(
    ("other", "sign"), [("age,term,Rente\n65,20,12000", "seems to hold policies too"), ("In TEUR", "says 'In TEUR'")]
)
def test_a_sheet_that_is_passed_over_is_named(tmp_path, other, sign):
    with pd.ExcelWriter(path := tmp_path / "p.xlsx") as book:
        frame(other).to_excel(book, sheet_name="Other", index=False)
        frame(f"{HEAD}\n{ROW}").to_excel(book, sheet_name="Policies", index=False)
    assert f"'Other' is not read, but {sign}" in value_file(path, assume(**BASIS)).warnings[0]
    assert value_file(path, assume(**BASIS), sheet="Policies").warnings == ()
