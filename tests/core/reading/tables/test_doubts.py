"""A word or a shape may propose a table. It hides none, and the user's choice wins."""

import pytest
from pytest import approx

from pyactuarial import Basis, read_scale, read_table, what_was_read
from pyactuarial.analyses.rate_book import rate_book
from pyactuarial.errors import InputWarning, UnreadableError
from pyactuarial.reading.choices import AmbiguousError
from pyactuarial.reading.tables import table_from_rows

pytestmark = pytest.mark.filterwarnings("ignore::pyactuarial.errors.InputWarning")


@pytest.mark.parametrize(
    ("text", "first_rates"),
    [
        ("sex,age,rate,source¦M,40,0.002,seen¦M,41,0.003,seen¦F,40,0.001,by factor¦F,41,0.002,by factor", [2, 1]),
        ("sex,age,rate,note¦M,40,0.002,mortality rate¦M,41,0.003,¦F,40,0.001,ratio¦F,41,0.002,", [2, 1]),
        ("Alter,qx Bestand,qx Neugeschäft¦60,0.006,0.005¦61,0.007,0.006", [6, 5]),
        ("Alter,Bestand,Neugeschäft¦60,0.006,0.005¦61,0.007,0.006", [6, 5]),
        ("age,Standard,Premium¦60,0.006,0.005¦61,0.007,0.006", [6, 5]),
        ("age,qx,qx with trend¦60,0.006,0.005¦61,0.007,0.006", [6, 5]),
        ("Alter,lx Bestand,lx neu¦60,1000,1000¦61,994,995¦62,980,981", [6, 5]),
        ("Sterblichkeit ohne Storno¦Alter,M,F¦60,0.006,0.005¦61,0.007,0.006", [6, 5]),
        (
            "Table,1,1,2,2¦Sex,M,F,M,F¦0,0.004,0.003,0.002,0.001¦1,0.0004,0.0003,0.0002,0.0001¦2,0.1,0.1,0.1,0.1",
            [4, 3, 2, 1],
        ),
        ("Sex,M,F,M,F¦Table,1,1,2,2¦20,0.004,0.003,0.002,0.001¦21,0.004,0.003,0.002,0.001", [4, 3, 2, 1]),
        ("No,1,2,3¦Year,2019,2020,2021¦20,0.003,0.002,0.001¦21,0.004,0.003,0.002", [3, 2, 1]),
    ],
)
def test_every_candidate_is_offered_and_can_be_chosen(file, text, first_rates):
    with pytest.raises(AmbiguousError) as asked:
        read_table(file(text))
    assert [1000 * read_table(file(text), column=choice).q[0] for choice in asked.value.choices] == approx(first_rates)


def test_a_column_that_a_word_sets_aside_is_named_and_can_be_chosen(file):
    path = file("age,qx,lapse¦60,0.006,0.05¦61,0.007,0.04")
    with pytest.warns(InputWarning, match=r"Not read.*lapse \(column C\)"):
        assert read_table(path).q[0] == 0.006
    with pytest.warns(InputWarning, match="'lapse' suggests"):
        assert read_table(path, column="lapse").q[0] == 0.05


@pytest.mark.parametrize(
    "text",
    [
        "Projection Scale G2¦age,Male¦40,0.010¦41,0.011",
        "Scale AA¦age,Male,Female¦40,0.008,0.015¦41,0.009,0.015",
        "Sterblichkeitstrend¦Alter,Male¦40,0.02¦41,0.019",
        "Età,Male¦" + "¦".join(f"{age},0.0{280 - age}" for age in range(40, 60)),
        "age,Male¦" + "¦".join(f"{age},{min(0.015, (105 - age) / 1000)}" for age in range(40, 105)),
    ],
)
def test_a_scale_is_no_table_unless_the_user_says_so(file, text):
    with pytest.raises(UnreadableError, match="improvement scale"):
        read_table(file(text))
    with pytest.warns(InputWarning, match="no rates of death"):
        assert read_table(file(text), column="Male").first_age == 40


def test_a_title_may_name_the_scale_that_made_the_table(file):
    rows = "¦".join(f"{age},{0.001 * 1.1 ** (age - 40):.6f}" for age in range(40, 100))
    assert read_table(file(f"Projected with Scale AA¦age,Male¦{rows}")).q[0] == 0.001


@pytest.mark.parametrize("header", ["qx F", "qx_f", "F qx", "qx (F)"])
def test_a_letter_that_is_a_word_of_a_header_is_a_question(file, header):
    path = file(f"age,qx M,{header},ex M,ex F,qx all¦60,0.006,0.004,20,24,0.005¦61,0.007,0.005,19,23,0.006")
    with pytest.raises(AmbiguousError) as asked:
        read_table(path, column="F")
    assert asked.value.choices == (f"{header} (column C)", "qx all (column F)")
    assert (read_table(path, column="M").q[0], read_table(path, column="column F").q[0]) == (0.006, 0.005)


@pytest.mark.parametrize(
    ("text", "rates"),
    [
        ("age,survival probability¦60,1¦61,0.99¦62,0.9702", [0.01, 0.02]),
        ("Alter;Überlebenswahrscheinlichkeit in %¦60;100¦61;99¦62;97,02", [0.01, 0.02]),
        ("age,survival probability¦60,0.99¦61,0.989¦62,0.988", [0.01, 0.011, 0.012]),
        ("age,Survival¦0,0.9969¦1,0.9996¦2,0.9998", [0.0031, 0.0004, 0.0002]),
        ("age,q¦0,0.1¦1,0.2¦2,0.3¦3,0.4", [0.1, 0.2, 0.3, 0.4]),
        ("Alter;qx v.T.¦20;0,38¦21;0,40", [0.00038, 0.0004]),
        ("Alter;qx (v. H.)¦20;0,038¦21;0,040", [0.00038, 0.0004]),
        ("Age,Deaths per 1000 lives¦20,0.38¦21,0.40", [0.00038, 0.0004]),
        ("Age,qx (10^-3)¦20,0.38¦21,0.40", [0.00038, 0.0004]),
        ("Età;Decessi;Probabilità di morte (per mille)¦20 anni;38;0,38¦21 anni;40;0,40", [0.00038, 0.0004]),
        ("age,1-qx¦60,0.99¦61,0.98", [0.01, 0.02]),
        ("age_from,age_to,qx¦60,61,0.01¦61,62,0.02", [0.01, 0.02]),
        ("age,qx,unit¦20,0.38,per 1000¦21,0.40,per 1000", [0.00038, 0.0004]),
    ],
)
def test_survival_and_units(file, text, rates):
    assert read_table(file(text)).q == approx(rates)


@pytest.mark.parametrize(
    ("text", "words"),
    [
        ("age,survival probability¦61,0.99¦62,0.979¦63,0.967", "falls like survivors"),
        ("age,px¦60,1¦61,0.99¦62,0.979", "falls like survivors"),
        ("age,Supervivencia¦0,0.9969¦1,0.9996¦2,0.9998", "headed px"),
        ("age,qx¦20,0.45¦21,0.47¦22,0.50", "Choose the unit"),
        ("Alter,qx (Tsd.)¦25,0.18¦26,0.19", "Choose the unit"),
        ("age,qx¦60,0.61¦61,0.66¦62,0.72", "Choose the unit"),
        ("age,qx¦60,#DIV/0!¦61,0.009¦62,0.010", "row 2.*#DIV/0!"),
        ("age,qx¦59,tbd¦60,¦61,0.009¦62,0.010", "row 2.*tbd"),
        ("age,qx¦≤ 20,0.001¦21,0.001¦22,0.001", "age group"),
        ("issue age,duration,q¦40,1,0.001¦40,3,0.002¦41,1,0.001¦41,2,0.002¦41,3,0.003", "Age 41 is missing"),
        ("issue age,duration,q¦40,1,0.001¦40,2,0.002¦41,2,0.002", "lacks its first policy year"),
    ],
)
def test_what_is_unclear_is_refused(file, text, words):
    with pytest.raises(UnreadableError, match=words):
        read_table(file(text))


def test_heavy_rates_are_doubted_in_the_line_on_what_was_read():
    with pytest.warns(InputWarning, match="per mille"):
        table = table_from_rows([[10, 0.08], [11, 0.09], [12, 0.1]])
    assert "At 10, q is 0.08 and 75.35 % live to 13" in what_was_read(table)
    assert "Check: The rates are very high" in what_was_read(table)


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("IssueAge|int,Age|int,Duration|int,vals", "{x},{y},{d},{q}"),
        ("Issue age,Policy year,Attained age,qx", "{x},{d},{y},{q}"),
        ("Eintrittsalter,Dauer,qx", "{x},{t},{q}"),
        ("Età di ingresso,Antidurata,qx", "{x},{t},{q}"),
        ("Âge à la souscription,Ancienneté,qx", "{x},{t},{q}"),
        ("duration,attained age,rate", "{d},{y},{q}"),
        ("age,age at entry,q", "{y},{x},{q}"),
    ],
)
@pytest.mark.parametrize("order", [lambda key: key, lambda key: key[::-1]])
def test_a_select_table_with_a_row_for_each_rate(file, header, row, order):
    keys = sorted(((x, t) for x in (40, 41, 42) for t in range(3)), key=order)
    rows = (row.format(x=x, y=x + t, t=t, d=t + 1, q=(x - 36 + 2 * t) / 10_000) for x, t in keys)
    table = read_table(file("¦".join([header, *rows])))
    assert table.selected(40).q.tolist() == [0.0004, 0.0006, 0.0008, 0.0009, 0.001]
    assert table.selected(42).q.tolist() == [0.0006, 0.0008, 0.001]


@pytest.mark.parametrize(
    "text",
    [
        "Eintrittsalter,1. Jahr,2. Jahr,Schlusstafel,erreichtes Alter¦60,0.01,0.02,0.04,62¦61,0.02,0.03,0.05,63",
        "Âge à l'entrée,Année 1,Année 2,Ultime,Âge atteint¦60,0.01,0.02,0.04,62¦61,0.02,0.03,0.05,63",
        "[x],l[x],l[x]+1,lx+2,x+2¦60,10000,9900,9702,62¦61,9700,9600,9313.92,63",
    ],
)
def test_a_select_table_in_other_words_or_as_survivors(file, text):
    assert read_table(file(text)).selected(60).q[:3] == approx([0.01, 0.02, 0.04])


def test_eurostat_packs_its_keys_into_one_column(file):
    rows = [f"A,{what},M,Y{age},XX\t: \t{q} p" for what, age, q in [
        ("LIFEXP", 60, 22.1), ("LIFEXP", 61, 21.3), ("PROBDEATH", 60, 0.00906), ("PROBDEATH", 61, 0.00995)
    ]]  # fmt: skip
    path = file("¦".join(["freq,indic_de,sex,age,geo\\TIME_PERIOD\t2021 \t2022 ", *rows]))
    assert read_table(path, year=2022).q.tolist() == [0.00906, 0.00995]


@pytest.mark.parametrize("header", [[], [["age", "qx"]]])
@pytest.mark.parametrize("rates", [[0.25, 0.5], [0.2, 0.25, 0.3, 0.35, 0.4], [0.1, 0.15, 0.2]])
def test_a_made_up_table_is_read_and_doubted(header, rates):
    with pytest.warns(InputWarning, match="very high"):
        assert table_from_rows([*header, *enumerate(rates, 40)]).q.tolist() == rates


def test_a_bare_range_is_taken_as_it_stands():
    assert table_from_rows([[20, 0.45], [21, 0.47]]).q.tolist() == [0.45, 0.47]


@pytest.mark.parametrize(("cell", "words"), [("n/a", "Check: The table begins at age 61"), ("", "blank before age 61")])
def test_a_table_that_begins_late_says_so(file, cell, words):
    assert words in what_was_read(read_table(file(f"age,qx¦60,{cell}¦61,0.009¦62,0.01")))


@pytest.mark.parametrize("header", ["cumulative probability of death", "kumulierte Sterblichkeit", "5qx"])
def test_a_chance_of_dying_within_several_years_is_a_question(file, header):
    with pytest.raises(AmbiguousError, match="holds neither q nor l"):
        read_table(file(f"age,{header}¦60,0.01¦61,0.021¦62,0.033"))


def test_a_doubt_about_the_table_reaches_a_report():
    table = table_from_rows([[40, 0.25], [41, 0.5]])
    assert "very high" in rate_book(Basis(table, 0.02), "term", 40, 1).warnings[0]


def test_a_space_before_a_unit_does_not_hide_the_separator(file):
    assert read_table(file("age,qx¦60,1.1 %¦61,1.2 %")).q.tolist() == [0.011, 0.012]


@pytest.mark.parametrize(
    "title",
    ["Monthly mortality rates", "Premium rates", "Disability inception rates", "Hazard rates", "Selection factors"],
)
def test_a_title_of_other_figures_is_named(file, title):
    with pytest.warns(InputWarning, match=f"although a title says '{title}'"):
        assert read_table(file(f"{title}¦age,male¦60,0.006¦61,0.007")).q[0] == 0.006
    assert "Check" not in read_table(file(f"{title}¦age,qx¦60,0.006¦61,0.007")).source
    assert "Check" not in read_table(file(f"Mortality rates¦{title}¦age,male¦60,0.006¦61,0.007")).source


@pytest.mark.parametrize("header", ["2-year probability of death", "probability of dying within 5 years"])
def test_rates_for_several_years_are_a_question(file, header):
    with pytest.raises(AmbiguousError, match="other figures"):
        read_table(file(f"age,{header}¦60,0.035¦61,0.038"))


def test_one_less_p_is_q(file):
    assert read_table(file("age,1-px¦60,0.006¦61,0.007")).q.tolist() == [0.006, 0.007]


def test_a_word_does_not_choose_its_opposite(file):
    path = file("age,male non-smoker,male aggregate¦60,0.004,0.006¦61,0.005,0.007")
    with pytest.raises(AmbiguousError, match="no column of figures 'smoker'"):
        read_table(path, column="smoker")
    assert read_table(path, column="non smoker").q[0] == 0.004


def test_a_unit_at_the_far_end_of_the_title_is_a_question(file):
    with pytest.raises(AmbiguousError, match="speaks of permille"):
        read_table(file("Sterbetafel,,in Promille¦Alter,Männer,Frauen¦0,0.35,0.3¦1,0.03,0.03"), column="Männer")


@pytest.mark.parametrize("header", ["qx E-3", "qx (1e-3)", "qx 10^-3"])
def test_a_power_of_ten_in_the_header(file, header):
    assert read_table(file(f"age,{header}¦1,0.24¦2,0.15")).q.tolist() == [0.00024, 0.00015]


def test_the_number_of_an_appendix_is_no_power_of_ten(file):
    assert read_table(file("Table E-3¦age,Table E-3 qx¦90,0.15¦91,0.17")).q.tolist() == [0.15, 0.17]


def test_the_symbol_of_a_trend_asks_for_the_kind(file):
    path = file("x,F(x)¦60,0.025¦61,0.024")
    with pytest.warns(InputWarning, match="F.x. for a trend"):
        read_scale(path)
    assert "Check" not in read_scale(path, kind="trend").source
