"""Curves and scales are read by their headers, and the same from a file as from its cells."""

import csv
import math

import numpy as np
import openpyxl
import pytest
from pytest import approx

from pyactuarial import Basis, cohort_table, load_scale, read_curve, read_scale, read_table
from pyactuarial.basis.interest import discount
from pyactuarial.errors import ActuarialError, InputWarning, UnreadableError
from pyactuarial.reading.choices import AmbiguousError
from pyactuarial_addin import call
from pyactuarial_addin.cli import main
from pyactuarial_addin.worksheet.imported import as_rows

TABLE = [["age", "qx"], [60, 0.1], [61, 0.2], [62, 1]]
#: The worth of 1 in one, two and three years.
FACTORS = [1 / 1.01, 1.02**-2, 1.03**-3]


def cells(text):
    def cell(text):
        try:
            return float(text)
        except ValueError:
            return text or None

    rows = [list(map(cell, row)) for row in csv.reader(text.split("¦"), delimiter=";" if ";" in text else ",")]
    return [row + [None] * (max(map(len, rows)) - len(row)) for row in rows]


def by_year(header, figures, first=1):
    return "¦".join([header, *(f"{term},{figure!r}" for term, figure in enumerate(figures, first))])


@pytest.mark.parametrize(
    "text",
    [
        "1,0.01¦2,0.02¦3,0.03",
        "term,rate in %¦1,1¦2,2¦3,3",
        "looptijd in maanden,rente in procent¦12,1¦24,2¦36,3",
        "plazo (meses),tipo (por ciento)¦12,1¦24,2¦36,3",
        "term,unit,rate_pc¦12,months,1¦2,years,2¦36,months,3",
        "Date,12 Mo,2 Yr,3 Yr¦12/29/2023,0.01,0.02,0.03",
        by_year("t,v(t)", FACTORS),
        by_year("year,one-year rate", [0.01, 1.02**2 / 1.01 - 1, 1.03**3 / 1.02**2 - 1]),
        "rate (%),maturity¦3,3¦2,2¦1,1",
        "term,rate in %¦1,1%¦2,2%¦3,3%",
        "Scadenza (mesi);Tasso (punti base)¦12;100¦24;200¦36;300",
        "Scadenza;Tasso %¦1 anno;1¦2 anni;2¦3 anni;3",
        "Term (months),Term (years),Spot rate¦12,1,0.01¦24,2,0.02¦36,3,0.03",
        "Tenor,Rate %¦ON,0.9¦1Y,1¦1Y6M,1.5¦2Y,2¦3Y,3",
        by_year("Maturité,Coefficient d'actualisation", FACTORS),
        by_year("Anno,Tasso a termine", [0.01, 1.02**2 / 1.01 - 1, 1.03**3 / 1.02**2 - 1]),
        "term,spot (bp)¦1,100¦2,200¦3,300",
        "Zinsstruktur in Prozent¦Laufzeit (Monate);Zins¦12;1,0¦24;2,0¦36;3,0¦Quelle: eine Bank",
        "Term structure at the end of the month¦t,i¦1,0.01¦2,0.02¦3,0.03",
        "Terms in months¦term,rate¦12,0.01¦24,0.02¦36,0.03",
        "Term,Rate¦(months),(%)¦12,1¦24,2¦36,3",
        "term_months,rate_pct¦12,1¦24,2¦36,3",
        "x,y¦1,0.01¦2,0.02¦3,0.03",
        "Maturity m,Forward-looking rate + 50 bp¦1,0.01¦2,0.02¦3,0.03",
        "Maturity (M),rate¦12,0.01¦24,0.02¦36,0.03",
        "days,rate¦365,0.01¦730,0.02¦1095,0.03",
        "tenor,zero rate¦12M,0.01¦2Y,0.02¦3 years,0.03",
        "Jahr,2024¦1,0.01¦2,0.02¦3,0.03¦4,",
        "term,1,2,3¦rate in %,1,2,3",
        "Date,12 Mo,2 Yr,3 Yr¦31 December,1%,2%,3%",
        ",term,rate¦0,1,0.01¦1,2,0.02¦2,3,0.03",
        by_year("term,forward rate", [0.01, 1.02**2 / 1.01 - 1, 1.03**3 / 1.02**2 - 1]),
        by_year("year,1y fwd", [0.01, 1.02**2 / 1.01 - 1, 1.03**3 / 1.02**2 - 1], 0),
        by_year("term,discount factor", [1, *FACTORS], 0),
        by_year("term,spot rate (continuous)", [math.log(1 + i) for i in (0.01, 0.02, 0.03)]),
        by_year("term,zero semi-annual", [2 * (1 + i) ** 0.5 - 2 for i in (0.01, 0.02, 0.03)]),
        by_year("term,par yield", [(1 - FACTORS[n]) / sum(FACTORS[: n + 1]) for n in range(3)]),
    ],
)
def test_the_same_curve(file, text):
    assert discount(read_curve(file(text)), np.arange(1, 4)) == approx(FACTORS)
    assert call("PA_PRESENT_VALUE", cells(text), [1, 2, 3], [1, 10, 100]) == approx(np.dot(FACTORS, [1, 10, 100]))


def test_annuities_on_per_cent_and_on_forward_rates(file):
    assert call("PA_ANNUITY", "GKM95", cells("term,rate in %¦1,0.1¦10,0.3¦30,0.45"), 65, 20) == approx(
        13.9979, abs=5e-5
    )
    assert Basis("GKM95", file("term,forward rate¦1,0.01¦2,0.03¦3,0.05")).annuity(65, 4) == approx(3.75845, abs=5e-6)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("term,rate¦1,1.5¦2,2", "write 0.02.*Choose the unit"),
        ("term,rate in %¦1,0.01¦2,0.02", "very low for per cent"),
        ("term,rate¦1,0.1¦2,0.3¦All in per cent", "note speaks"),
        ("term,rate¦1,0.01¦2,¦3,0.03", "row 3.*gap"),
        ("term,rate¦1,0.01¦two,0.02¦3,0.03", "row 3: 'two' is not a term"),
        ("term,rate¦1,#N/A¦2,0.02¦3,0.03", "row 2.*#N/A"),
        ("term,rate¦1,0.01¦20,0.02¦3,0.03", "row 4.*out of order"),
        ("term,par rate¦1,0.01¦5,0.02", "every year"),
        ("term,spot,forward¦1,0.01,0.01¦2,0.02,0.03", "several columns"),
    ],
)
def test_an_unclear_curve_is_refused(file, text, words):
    with pytest.raises(UnreadableError, match=words):
        read_curve(file(text))


@pytest.mark.parametrize(
    ("text", "rate", "words"),
    [
        ("term,rate (%)¦1,0.01¦2,0.02", 0.01, "It is taken as 2 %"),
        ("term,rate¦1,0.1¦2,0.3", 0.1, "If 0.3 % is meant"),
        ("term,rate¦12,0.01¦360,0.02", 0.01, "If these are months"),
        ("okres (mies),stopa¦6,0.01¦18,0.02", 0.01, "The terms (mies) are taken as years"),
        ("term,rate¦3,0.01¦6,0.02¦60,0.02", 0.01, "If these are months"),
        ("term,rate¦1,0.05¦2,0.08¦in per cent", 0.05, "If 0.08 % is meant"),
        ("term,rate¦1,0.01¦2,0.02¦Note: one-year forward rates", 0.01, "A note speaks of 'forward rates'"),
        ("term,rate (%)¦1,0.12¦2,0.13", 0.12, "It is taken as 13 %"),
        ("term,rate (%)¦1,0.25¦2,0.3", 0.0025, "It is taken as 0.3 %"),
        ("term,swap rate¦1,0.01¦2,0.02", 0.01, "says 'swap'"),
    ],
)
def test_a_doubtful_curve_is_valued_and_questioned(text, rate, words):
    with pytest.warns(InputWarning):
        assert call("PA_CURVE", cells(text))[1][1] == rate
        found = call("PA_CHECK", TABLE, cells(text))
    assert found.startswith("Warning: ") and words in found


def test_eiopas_term_structures(tmp_path):
    book = openpyxl.Workbook()
    book.active.append(["Risk-free curves"])
    names = [[None] * 4, [None, "Main menu", "Euro", "Switzerland"], [None, None, "EUR_LLP_20", "CH_LLP_10"]]
    parameters = {"Coupon_freq": 1, "LLP": 20, "Convergence": 40, "UFR": 3.3, "alpha": 0.11, "CRA": 10}
    for title, va in (("RFR_spot_no_VA", None), ("RFR_spot_with_VA", 20)):
        rows = [*names, *([None, key, value, value] for key, value in (parameters | {"VA": va}).items())]
        rows += [[None, term, 0.02 + term / 1e4, -0.001 + term / 1e4] for term in range(1, 151)]
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(path := tmp_path / "rfr.xlsx")
    with pytest.raises(AmbiguousError) as asked:
        read_curve(path, sheet="RFR_spot_no_VA")
    assert asked.value.choices == ("Euro (column C)", "Switzerland (column D)")
    for sheet in book.sheetnames[1:]:
        curve = read_curve(path, sheet=sheet, column="Switzerland")
        assert (curve.terms.tolist(), curve.rates[0]) == (list(range(1, 151)), approx(-0.0009))
    assert call("PA_CURVE", rows, "Euro")[150] == approx([150, 0.035])
    assert "only one of: Euro" in call("PA_ANNUITY", "SULT", rows, 40, 20).message
    assert call("PA_PRESENT_VALUE", [row[:3] for row in rows], [1], [1]) == approx(1 / 1.0201)
    with pytest.warns(InputWarning, match="no rates of death"):
        read_table(path, sheet=2, column="Euro")


@pytest.mark.parametrize(
    ("text", "factor"),
    [
        ("age,improvement in %¦60,0.4¦61,0.3", 0.997**3),
        ("Verbesserung in Promille¦Alter;Männer¦60;4¦61;3", 0.997**3),
        ("age,60,61¦rate,0.004,0.003", 0.997**3),
        ("age,lambda¦60,0.01¦61,0.02", math.exp(-0.06)),
        ("q(x) * exp(-F(x) * t)¦Alter;F(x)¦60;0,01¦61;0,02", math.exp(-0.06)),
        ("Alter;Rückgang der Sterblichkeit in %¦60;0,4¦61;0,3", 0.997**3),
        ("age,rate¦0-49,0.02¦50-60,0.01¦61-84,0.003¦85+,0", 0.997**3),
        ("Età,Y2001,Y2002¦60,0,0¦61,0.01,0.02", 0.99 * 0.98**2),
        ("age,half-life¦60,2¦61,3", 0.5),
        (",2001,2002+¦≤ 60,0.01,0.01¦61,0.01,0.02", 0.99 * 0.98**2),
        ("Scale MP-2021 in %¦,Year¦Age,2001,2002¦<= 61,1,2¦62,0,0", 0.99 * 0.98**2),
        ("Age,2001,2002 and later¦59,0,0¦60+,0.01,0.02", 0.99 * 0.98**2),
        ("year,age,rate¦2001,60,0¦2001,61,0.01¦2002,60,0¦2002,61,0.02", 0.99 * 0.98**2),
    ],
)
def test_scales(file, text, factor):
    assert call("PA_COHORT_TABLE", TABLE, cells(text), 2000, 1942)[2] == approx([61, 0.2 * factor])
    assert call("PA_COHORT_TABLE", TABLE, as_rows(read_scale(file(text))), 2000, 1942)[2] == approx([61, 0.2 * factor])


def test_a_scale_for_each_sex(file):
    path = file(",Male,,Female,¦age,2001,2002,2001,2002¦60,0.01,0.02,0.03,0.04¦61,0.01,0.02,0.03,0.04")
    with pytest.raises(AmbiguousError) as asked:
        read_scale(path)
    found = [read_scale(path, column=choice).rates[0].tolist() for choice in (*asked.value.choices, "female")]
    assert found == [[0.01, 0.02], [0.03, 0.04], [0.03, 0.04]]


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("age,2001,2003¦60,0.01,0.01¦61,0.01,0.01", "2003 after 2001"),
        ("age,2001,2002¦60,0.01,¦61,0.01,0.01", "row 2.*gap"),
        ("age,rate¦0-49,0.02¦51-84,0.01", "Age 50 is missing"),
        ("age,rate¦0-60,0.02¦50-84,0.01", "overlap"),
        ("age,rate¦60,1.5¦61,1.4", "Choose the unit"),
        ("age,rate¦60,0.01¦65,0.01", "every single age"),
    ],
)
def test_an_unclear_scale_is_refused(file, text, words):
    with pytest.raises(UnreadableError, match=words):
        read_scale(file(text))


def test_the_soas_scales_by_id():
    pymort = pytest.importorskip("pymort")
    rates = pymort.MortXML.from_id(3610).Tables[0].Values["vals"]
    factor = math.prod(1 - rates[70, year] for year in range(2013, 2031))
    assert cohort_table("SULT", "SOA:3610", 2012, 1960).qx(70) == approx(call("PA_QX", "SULT", 70) * factor)
    assert call("PA_PERIOD_TABLE", TABLE, "soa 2583", 2012, 2014)[1] == approx([60, 0.1 * 0.985**2])
    assert load_scale("SOA:2963").rates[60] == approx(1 - math.exp(-0.02822098))  # its title says lambda
    with pytest.raises(ActuarialError, match="no improvement scale"):
        load_scale("SOA:428")


def test_the_line_on_what_was_read():
    curve, scale = cells("months,forward %¦12,1¦24,3"), cells("age,in %¦60,0.4¦61,0.3")
    assert call("PA_CHECK", TABLE, curve, *[None] * 6, True, scale) == (
        "OK. Table for ages 60 to 62, closed. At 60, q is 0.1 and the life expectancy is 2.1 years. "
        "Source: table, qx (column B), q as fractions. "
        "Curve with spot rates from 1 % at term 1 to 1.995 % at term 2, in years. 1 due at 2 is worth 0.9613. "
        "Source: interest, forward % (column B), forward rates in per cent, terms in months. "
        "Scale for ages 60 to 61. At 61, q falls by 0.3 % a year. Source: scale, in % (column B), rates in per cent."
    )
    assert call("PA_CHECK", TABLE, curve, *[None] * 7, scale) == "OK"


def test_the_command_prints_a_curve_that_reads_back(file, capsys):
    path = file("months,Euro %,Franc %¦12,2.5,0.5¦24,2.75,0.6")
    assert main(["table", str(path), "--as", "curve"]) == 2
    assert main(["table", str(path), "--as", "curve", "--column", "Franc"]) == 0
    out, err = capsys.readouterr()
    assert out == "term in years,spot rate as fraction\n1,0.005\n2,0.006\n" and "terms in months" in err
    assert read_curve(file(out)).rates.tolist() == [0.005, 0.006]


def test_a_curve_near_zero_per_cent_is_not_taken_for_formatted_cells():
    assert call("PA_CURVE", cells("term,in %¦1,-0.05¦10,0.01"))[1] == [1, -0.0005]
    assert "very low for per cent" in call("PA_CHECK", TABLE, cells("term,in %¦1,0.01¦10,0.09"))


def test_a_scale_of_changes_in_q_is_questioned(file):
    with pytest.warns(InputWarning, match="mortality rises"):
        read_scale(file("Age,Improvement (per cent)¦60,-1.4¦61,-1.3¦62,0.1"))


@pytest.mark.parametrize("title", ["Extrapolated to the ultimate forward rate", "Curve rolled forward to March"])
def test_a_title_with_another_forward(file, title):
    assert read_curve(file(f"{title}¦term,rate¦1,0.01¦2,0.03")).rates.tolist() == [0.01, 0.03]
    assert read_curve(file(f"{title}¦term,implied forward¦1,0.01¦2,0.03")).rates[1] == approx(0.01995098)


def test_a_unit_that_leaves_next_to_nothing_is_a_question(file):
    with pytest.raises(AmbiguousError, match="very low"):
        read_curve(file("With a volatility adjustment in bp¦term,rate¦1,0.02¦2,0.021"))


def test_a_unit_within_a_word(file):
    assert read_curve(file("Term,SpotPct¦1,0.2¦2,0.3")).rates.tolist() == [0.002, 0.003]


def test_calendar_years_are_no_terms(file):
    with pytest.raises(UnreadableError, match="Count the years from"):
        read_curve(file("year,spot rate¦2025,0.02¦2026,0.021"))


@pytest.mark.parametrize(
    ("read", "text", "warning"),
    [
        (read_curve, "Unit of term,months¦term,rate¦1,0.02¦2,0.021", "taken as years"),
        (read_curve, "term,rate¦1,0.02¦2,0.021¦Terms are in months", "taken as years"),
        (read_curve, "EUR swap rates¦term,rate¦1,0.02¦2,0.021", "says 'swap'"),
        (read_scale, "Improvement by year of birth¦age,1950,1951¦60,0.01,0.02¦61,0.01,0.02", "calendar years"),
        (read_scale, "Alter,Jahrgang,Trend¦60,1950,0.01¦61,1950,0.01¦60,1951,0.02¦61,1951,0.02", "calendar years"),
        (read_scale, "age,improvement over 10 years¦60,0.09¦61,0.08", "for one year"),
        (read_scale, "age,improvement per month¦60,0.001¦61,0.001", "for one year"),
    ],
)
def test_what_is_said_and_not_followed_is_named(file, read, text, warning):
    with pytest.warns(InputWarning, match=warning):
        read(file(text))


def test_the_name_of_a_sheet_counts_as_a_note(tmp_path):
    def book(name, text):
        book = openpyxl.Workbook()
        book.active.title = name
        for row in cells(text):
            book.active.append(row)
        book.save(tmp_path / "t.xlsx")
        return tmp_path / "t.xlsx"

    with pytest.warns(InputWarning, match="forward rates"):
        read_curve(book("Forward", "term,rate¦1,0.01¦2,0.03"))
    with pytest.raises(UnreadableError, match="improvement scale"):
        read_table(book("Improvement", "age,Male¦40,0.01¦41,0.011"))
    with pytest.raises(AmbiguousError, match="speaks of permille"):
        read_table(book("qx in Promille", "age,Male¦1,0.24¦2,0.15"))
