"""What an extract says is heeded or named, alike from a file, a stream, a workbook and a DataFrame."""

import io
import warnings

import pandas as pd
import pytest

from pyactuarial.analyses.experience.exposure import measure_exposure
from pyactuarial.analyses.experience.policies import read_policies
from pyactuarial.analyses.graduation.study import experience_report
from pyactuarial.analyses.portfolio import portfolio_report, value_portfolio
from pyactuarial.analyses.portfolio.assumptions import assume
from pyactuarial.errors import ActuarialError, InputWarning, OutOfRangeError, UnreadableError
from pyactuarial.reading.extracts import sources, total_rows
from pyactuarial.reading.extracts.mappings import as_hints, save_mapping
from pyactuarial.reading.units import says_thousands
from pyactuarial_addin.file_valuation.files import value_file

pytestmark = pytest.mark.filterwarnings("ignore:.*rows were not valued", "error::pyactuarial.errors.InputWarning")

HEAD, ROW = "age,term,duration,sum_insured", "40,20,10,100000"
DATED, BORN = "birth_date,issue_date,term,sum_insured", "1970-01-01,2010-01-01,20,100000"
BASIS = {"table": "GKM95", "interest": "2%", "tariff": "endowment", "valuation_date": "2024-12-31"}
WINDOW = "2020-01-01", "2022-12-31"


def extract(header, *cells, head=HEAD, row=ROW):
    return f"{head},{header}\n" + "".join(f"{row},{cell}\n" for cell in cells)


def frame(text):
    return pd.read_csv(io.StringIO(text))


@pytest.fixture(params=["csv", "stream", "xlsx", "parquet"])
def value(request, tmp_path, monkeypatch):
    def run(text, mapping=None, columns=None, **options):
        path = tmp_path / f"policies.{request.param}"
        if request.param == "xlsx":
            frame(text).to_excel(path, index=False)
        elif request.param == "parquet":
            frame(text).to_parquet(path)
        else:
            path.write_text(text, encoding="utf-8")
        return value_file(path, assume(**BASIS | options), hints=as_hints(mapping, columns))

    if request.param == "stream":
        monkeypatch.setattr(sources, "STREAM_BYTES", 0)
        monkeypatch.setattr(sources, "BLOCK_BYTES", 150)
    return run


def failed(text, **options):
    return value_portfolio(frame(text), **BASIS | options)["error"].notna().tolist()


def provision(valuation):
    return valuation.totals.overall["provision"]


def test_words_for_an_end(value):
    words = "terminated", "not in force", "inactive", "Death claim paid", "Lapsed - NSF", "erloschen", "annulé"
    valuation = value(extract("status", *words, "active"))
    assert (valuation.totals.valued, valuation.totals.failed, valuation.warnings) == (1, 7, ())


def test_codes_are_counted_until_they_are_mapped(value):
    text = extract("status", *[1] * 30, 9, "", 9)
    (warning,) = value(text).report().warnings
    assert "'status'" in warning and "'1' (30 rows), '9' (2 rows)" in warning
    mapped = value(text, {"status": {"01": "in force", 9: "lapse"}})
    assert (mapped.totals.failed, mapped.warnings) == (2, ())
    assert value(text, columns={"status": None}).warnings == ()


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
    [("in_force", "Y", "N"), ("is_active", True, False), ("storniert", 0, 1), ("Lage", "aktiv", "erloschen")],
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


@pytest.mark.parametrize("header", ["currency", "WKZ"])
def test_two_currencies_stop_the_run(value, header):
    with pytest.raises(UnreadableError, match="CHF and JPY"):
        value(extract(header, *["CHF"] * 30, "JPY"))
    assert value(extract(header, "CHF", "JPY"), columns={header: None}).totals.valued == 2
    assert value(extract(header, "EUR", "€", "eur ")).totals.valued == 3
    with pytest.raises(UnreadableError, match="in TEUR"):
        value(extract(header, "TEUR"))


def test_sums_that_were_converted_are_valued():
    text = extract("currency", "CHF", "JPY", head="age,term,duration,Sum (CHF)")
    with pytest.warns(InputWarning, match="'currency' is not read"):
        assert failed(text) == [False, False]


@pytest.mark.parametrize("line", ["Alle Beträge in TEUR\n{}", "Bestand\nUnit:,CHF 1'000\n\n{}", "{}Amounts in $000s\n"])
@pytest.mark.parametrize("stream_from", [0, 1e9])
def test_a_line_that_says_thousands(line, stream_from, tmp_path, monkeypatch):
    monkeypatch.setattr(sources, "STREAM_BYTES", stream_from)
    path = tmp_path / "policies.csv"
    path.write_text(line.format(f"{HEAD}\n{ROW}\n"), encoding="utf-8")
    with pytest.raises(UnreadableError, match="in thousands or millions"):
        value_file(path, assume(**BASIS))
    by_hand = value_file(path, assume(**BASIS), hints=as_hints(columns={"sum_insured": "sum_insured"}))
    assert "taken as they stand" in by_hand.warnings[0]


def test_words_for_thousands():
    units = "in TCHF|T€|k€|kEUR|Mio. CHF|in Tsd. Euro|in 1000 Franken|in 1.000 €|(in thousands)|en milliers d'euros|"
    units += "EUR '000|£000|£m|USD mn|(000s)|Summen in Tausend|x 1000|CHF thousands|Werte in 1 000|$'000|Tsd. EUR|Tsd."
    assert [text for text in units.split("|") if not says_thousands(text)] == []
    others = "Sums over 100,000 EUR|1000 policies|Bestand in CHF|Tarif 2000|in 1000000 rows|Over 1 million EUR|"
    others += "Mandant 1000|Milan office|Teufen AG|EUR 25 000|Stand 31.12.2024 10:00|Rates per 1000|Batch (0001)"
    assert [text for text in others.split("|") if says_thousands(text)] == []


def test_h_and_m_are_a_question(value):
    text = extract("sex", *["H"] * 30, "M")
    with pytest.raises(UnreadableError, match="both H and M"):
        value(text, female_table="GKF95")
    answered = value(text, {"sex": {"H": "male", "M": "female"}}, female_table="GKF95")
    assert provision(answered) == provision(value(extract("sex", *["m"] * 30, "f"), female_table="GKF95"))
    assert "both H and M" in value(extract("sex", "H", "M")).warnings[0]


@pytest.mark.parametrize(
    ("header", "label"), [("policy_id", "Total"), ("policy_id", "Summe Zürich"), ("name", "Gesamt:"), ("name", "")]
)
def test_a_row_of_totals_is_refused(value, header, label):
    valuation = value(f"{header},{HEAD}\nTotal Care,40,20,10,100000\nB,30,30,4,50000\n{label},70,50,14,150000\n")
    assert valuation.totals.valued == 2
    assert "a total of other rows" in valuation.totals.failures[0][2]


@pytest.mark.parametrize("all_read", [3, 1000])
def test_subtotals_with_mean_ages(all_read, monkeypatch):
    monkeypatch.setattr(total_rows, "_ALL_READ", all_read)
    sums = {"a": 1, "b": 2, "Subtotal": 3, "c": 5, "d": 4, "Total East": 9, "e": 1, "f": 1, "Grand total": 14}
    text = f"id,{HEAD}\n" + "".join(f"{label},40,20,10,{amount}\n" for label, amount in sums.items())
    assert failed(text) == [len(label) > 1 for label in sums]


MAPPING = {
    "date_order": "dmy",
    "ignore": ["Notiz"],
    "columns": {"sum_insured": 'Kapital "24"', "product": "Art", "table": ""},
    "status": {"1": "in force", "9": "lapse"},
    "product": {"k1": "endowment", "r": "term"},
}


@pytest.mark.parametrize("suffix", ["toml", "csv"])
def test_a_saved_mapping_serves_again(suffix, tmp_path):
    save_mapping(MAPPING, path := tmp_path / f"office.{suffix}", to_fill=[("status", "9"), ("product", "X")])
    assert as_hints(path) == as_hints(MAPPING)
    cells = {"age": 40, "term": 20, "duration": 10, 'Kapital "24"': 1, "Art": ["K1", "R", "K1"], "status": [1, 1, 9]}
    values = value_portfolio(pd.DataFrame(cells), **BASIS, mapping=path, results=["product"])
    assert values["product"].dropna().tolist() == ["endowment", "term"]


@pytest.mark.parametrize(
    ("mapping", "words"),
    [
        ({"statuss": {}}, "Did you mean 'status'"),
        ({"status": {"9": "gone fishing"}}, "is mapped to 'gone fishing'"),
        ({"status": "lapse"}, "needs pairs"),
        ([["status", 9, "lapse"], ["status", "09", "death"]], "gives '9' twice"),
        ([["age", 1, 2]], "Unknown column with codes"),
        ([[None, 9, "lapse"]], "has no column"),
        ({"columns": {"sum_insured": "Kapital"}}, "Unknown header for sum_insured"),
        (5, "must be a file's path"),
    ],
)
def test_a_bad_mapping(mapping, words):
    with pytest.raises(ActuarialError, match=words):
        failed(extract("status", 9), mapping=mapping)


def study(text, **options):
    return measure_exposure(frame(text), *WINDOW, **options)[["exposure", "deaths"]].sum().tolist()


def test_a_matured_policy_is_not_exposed():
    head, life = "birth_date,issue_date,exit_date,exit_cause", "1960-01-01,2010-01-01"
    with pytest.raises(OutOfRangeError, match="No policy is observed"):
        study(extract("maturity_date", "2015-01-01", head=head, row=f"{life},,"), method="exact")
    ends = (
        ",,2021-01-01",
        ",,2020-12-31",
        "2022-05-01,death,2021-01-01",
        ",matured,2021-01-01",
        "2021-01-01,,2021-01-01",
    )
    assert study(f"{head},Ablauf\n" + "".join(f"{life},{end}\n" for end in ends), method="exact") == [5, 0]
    with pytest.warns(InputWarning, match="'term' is taken to say when a policy without an exit expires"):
        assert study(extract("term,plan", "11,term", "11,annuity", head=head, row=f"{life},,"), method="exact") == [
            4,
            0,
        ]


@pytest.mark.parametrize(
    "header", ["date_naissance,date_entree,date_sortie,cause_sortie", "DOB,DT_EFFET,exit_dt,statut"]
)
def test_french_records(header):
    found = study(f"{header}\n1960-01-01,2015-01-01,2021-01-01,deces\n", method="exact")
    assert found == [2, 1]
    central = measure_exposure(frame(f"{header}\n1960-01-01,2015-01-01,2021-01-01,deces\n"), *WINDOW, method="central")
    assert central["central_exposure"].sum() == pytest.approx(1.003, abs=5e-4)


def test_one_file_and_one_mapping_serve_both():
    text = extract("exit_date,status", ",1", "2021-06-01,7", head=DATED, row=BORN)
    mapping = {"status": {1: "active", 7: "death"}}
    assert failed(text, mapping=mapping) == [False, True]
    assert study(text, method="exact", mapping=mapping | {"ignore": ["term"]}) == [5, 1]


def test_a_study_names_what_it_does_not_read_or_understand():
    head, life = "birth_date,issue_date,age", "1960-01-01,2010-01-01,64"
    text = extract(
        "exit_date,status,reviewed", "2021-06-01,terminated,", ",9,2020-01-01", ",active,", head=head, row=life
    )
    with pytest.warns(InputWarning) as caught:
        report = experience_report("GKM95", frame(text), *WINDOW)
    assert report.facts["Columns not read"] == "age, reviewed"
    assert report.warnings == tuple(str(one.message) for one in caught)
    for words, warning in zip(["'2020-01-01' (1", "'9' (1", "'terminated' (1"], report.warnings, strict=True):
        assert words in warning


def test_a_study_by_sums_needs_one_currency():
    text = extract("sum,ccy,death_date", "1,CHF,", "1,JPY,", head="DOB,issue_date", row="1960-01-01,2010-01-01")
    assert len(read_policies(frame(text))) == 2
    with pytest.raises(UnreadableError, match="CHF and JPY"):
        read_policies(frame(text), weight="sum_insured")


@pytest.mark.parametrize(
    ("cells", "kind"),
    [((1, 4, 2), "frequencies"), ("MQA", "frequencies"), ((202005, 202106), "dates"), ((43831, 44012), "dates")],
)
def test_codes_are_noticed_under_any_header(value, cells, kind):
    assert f"'F7' is not read, but seems to hold {kind}" in value(extract("F7", *cells)).warnings[0]


@pytest.mark.parametrize("cells", [(1, 2, 3, 4), "YN", (40000, 45000), (1032, 2210), ("ZH", "BE")])
def test_other_codes_are_no_cause_for_a_warning(value, cells):
    assert not value(extract("F7", *cells)).warnings


def test_an_unlabelled_total_with_averages_is_valued_and_named():
    text = f"{HEAD}\n{ROW}\n30,30,4,50000\n"
    with pytest.warns(InputWarning, match="Row 4 has the sum of all other rows"):
        assert failed(text + "35,25,7,150000") == [False] * 3
    assert failed(text + "45,25,7,150000") == [False] * 3


def test_every_kind_of_unknown_code_is_drafted(value):
    text = extract("product,status,Zahlweise", "K1,9,12", "endowment,active,U", "term,active,1")
    assert value(text).totals.doubts.unmapped == {("product", "k1"), ("status", "9"), ("frequency", "u")}


@pytest.mark.parametrize("title", ["Importes en miles de euros", "Amounts in lakhs", "in duizenden", "in milioni"])
def test_large_units_in_other_languages(title):
    assert says_thousands(title)


def test_every_currency_is_known_in_a_header_and_in_a_cell(value):
    plain = provision(value(f"{HEAD}\n{ROW}\n"))
    assert provision(value(f"{HEAD} (SEK)\n{ROW}\n")) == provision(value(f"{HEAD}\n{ROW} PLN\n")) == plain
    assert says_thousands("Belopp i TSEK") and not says_thousands("Portefeuille au 31 mars, en mars")


def test_a_header_in_another_script_leaves_out_only_itself(value):
    text = extract("Дата,Срок", "2020-05-01,2021-05-01")
    assert [warning[:17] for warning in value(text, {"ignore": ["Дата"]}).warnings] == ["The column 'Срок'"]
