"""Sums are added only in one currency and in whole units, and without their totals."""

import pytest

from pyactuarial.analyses.portfolio.assumptions import assume
from pyactuarial.errors import InputWarning, UnreadableError
from pyactuarial.reading.extracts import sources, total_rows
from pyactuarial.reading.extracts.mappings import as_hints
from pyactuarial.reading.units import says_thousands
from pyactuarial_addin.file_valuation.files import value_file
from tests.core.reading.extracts.samples import BASIS, HEAD, ROW, extract, failed, provision

pytestmark = pytest.mark.filterwarnings("ignore:.*rows were not valued", "error::pyactuarial.errors.InputWarning")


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


@pytest.mark.parametrize(
    "title",
    [
        "Importes en miles de euros",
        "Amounts in lakhs",
        "in duizenden",
        "in milioni",
        "Importi in mln",
        "Valori in €/000",
        "in EUR k",
        "units of 1,000",
    ],
)
def test_large_units_in_other_languages(title):
    assert says_thousands(title)


def test_every_currency_is_known_in_a_header_and_in_a_cell(value):
    plain = provision(value(f"{HEAD}\n{ROW}\n"))
    assert provision(value(f"{HEAD} (SEK)\n{ROW}\n")) == provision(value(f"{HEAD}\n{ROW} PLN\n")) == plain
    assert says_thousands("Belopp i TSEK") and not says_thousands("Portefeuille au 31 mars, en mars")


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


def test_an_unlabelled_total_with_averages_is_valued_and_named():
    text = f"{HEAD}\n{ROW}\n30,30,4,50000\n"
    with pytest.warns(InputWarning, match="Row 4 has the sum of all other rows"):
        assert failed(text + "35,25,7,150000") == [False] * 3
    assert failed(text + "45,25,7,150000") == [False] * 3
