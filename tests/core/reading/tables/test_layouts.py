"""Ranges and text files in the layouts that tables come in."""

import numpy as np
import pytest
from pytest import approx

from pyactuarial.errors import UnreadableError
from pyactuarial.reading.choices import AmbiguousError
from pyactuarial.reading.tables import read_table, table_from_rows

Q = [0.011, 0.012, 0.013]


@pytest.fixture
def read(tmp_path):
    """Read text whose lines are set off by `|`."""

    def read(text, **options):
        (tmp_path / "t.csv").write_text(text.replace("|", "\n") + "\n", encoding="utf-8")
        return read_table(tmp_path / "t.csv", **options)

    return read


@pytest.mark.parametrize(
    "text",
    [
        "60,0.011|61,0.012|62,0.013",
        "qx,age|0.011,60|0.012,61|0.013,62",
        "age,qx|62,0.013|61,0.012|60,0.011",
        ",age,qx|0,60,0.011|1,61,0.012|2,62,0.013",
        "Nr;Alter;q|1;60;0,011|2;61;0,012|3;62;0,013",
        "Mortality by age|Table 7, 2020||x,q_x|60,0.011|61,0.012|62,0.013||1,Provisional figures|Source: an office",
        "Alter;qx|1;2|60;0,011|61;0,012|62;0,013",
        "Âge;Quotient de mortalité pour 100 000|60 ans;1 100|61 ans;1 200|62 ans et plus;1 300",
        "Alter;1000 qx|60 Jahre;11|61 Jahre;12|62+;13",
        "Sterbewahrscheinlichkeiten in Promille|Alter;Männer|60;11,0|61;12,0|62;13,0",
        "age,qx|,(%)|60,1.1|61,1.2|62,1.3",
        "age,qx in %|60,1.1%|61,1.2%|62,1.3%",
        "age;qx|60;11 ‰|61;12 ‰|62;13 ‰",
        "age,qx (loading 34%)|60,0.011|61,0.012|62,0.013",
        "Age,Probability of dying between ages x and x+1|60–61,0.011|61–62,0.012|62–63,0.013",
        "age,qx|58,|59,-|60,0.011|61,0.012|62,0.013|63,0|64,|65,.",
        "age,qx|60,0.011|61,0.012||age,qx|62,0.013|Total,0.036",
        "age,qx,age,qx|60,0.011,62,0.013|61,0.012,,",
        "age,60,61,62|qx,0.011,0.012,0.013",
        "age,qx|60,0.011|61,0.012|62,0.013|Survivors are per 100,000 births",
        "age,qx|6.0E+01,1.1E-02|6.1E+01,1.2E-02|6.2E+01,1.3E-02",
        "age,px|60,0.989|61,0.988|62,0.987",
        "age,lx,dx,qx,ex,note|60,100000,1100,0.011,20.1,a|61,98900,1187,0.012,19.3,|62,97713,1270,0.013,18.5,b",
        "age,year,qx|60,2020,0.011|61,2021,0.012|62,2022,0.013",
        "Table 3||  Age        qx|  ---    ------|   60    0.0110|   61    0.0120|   62    0.0130",
    ],
)
def test_the_same_three_rates(read, text):
    table = read(text)
    assert (table.first_age, table.q.tolist()) == (60, Q)


@pytest.mark.parametrize(
    ("text", "rates"),
    [
        ("60,1000|61,900|62,450|63,0|64,0", [0.1, 0.5, 1]),
        ("60,1|61,0.9|62,0.45", [0.1, 0.5]),
        ("Alter;Überlebende im Alter x|60;10.000|61;1.000|62;500", [0.9, 0.5]),
        ('age,lx|60,"10,000"|61,"1,000"|62,500', [0.9, 0.5]),
        ("age,Lx|60,10|61,9|62+,3", [0.1, 2 / 3]),
        ("age,lx,Lx|60,10,9.5|61,9,6|62,3,2", [0.1, 2 / 3]),
        ("age,qx|60,0.5|61,1|62,#DIV/0!|63,1|64,0", [0.5, 1]),
        ("age,qx per mille|60,500|61,1000", [0.5, 1]),
    ],
)
def test_survivors_and_closing(read, text, rates):
    assert read(text).q.tolist() == approx(rates)


@pytest.mark.parametrize(
    ("text", "option", "choices", "answer"),
    [
        ("age,male,female|60,0.1,0.011|61,0.1,0.012|62,0.1,0.013", "column", 2, "female"),
        ("60,0.1,0.011|61,0.1,0.012|62,0.1,0.013", "column", 2, "c"),
        ("age,qx,female|60,0.1,0.011|61,0.1,0.012|62,0.1,0.013", "column", 2, "Female"),
        ("age,lx men,qx women|60,100,0.011|61,90,0.012|62,70,0.013", "column", 2, "women"),
        ("age,2020,2021|60,0.1,0.011|61,0.1,0.012|62,0.1,0.013", "column", 2, "2021"),
        ("age,sex,qx|60,M,0.1|60,F,0.011|61,M,0.1|61,F,0.012|62,M,0.1|62,F,0.013", "column", 2, "F"),
        ("sex,age,qx|1,60,0.1|1,61,0.1|2,60,0.011|2,61,0.012|2,62,0.013", "column", 2, "sex 2"),
        ("Männer|Alter;qx|60;0,1|61;0,1||Frauen|Alter;qx ‰|60;11|61;12|62;13", "column", 2, "Frauen"),
        ("age,qx|60,0.1|61,0.1|age,qx|60,0.011|61,0.012|62,0.013", "column", 2, "qx (column B) from row 5"),
        ("Jahr;Alter;qx|2020;60;0,1|;61;0,1|2021;60;0,011|;61;0,012|;62;0,013", "year", 2, 2021),
        ("Alter;qx|2021/23|60;0,1|61;0,1|2022/24|60;0,011|61;0,012|62;0,013", "year", 2, "2022/24"),
        ("age,qx|60,11|61,12|62,13", "unit", 4, "per mille"),
        ("age,qx in %|60,0.011|61,0.012|62,0.013", "unit", 5, "fraction"),
    ],
)
def test_a_doubt_is_a_question_that_each_choice_answers(read, text, option, choices, answer):
    with pytest.raises(AmbiguousError) as asked:
        read(text)
    assert (asked.value.option, len(asked.value.choices)) == (option, choices)
    assert read(text, **{option: answer}).q.tolist() == Q
    tables = {tuple(read(text, **{option: choice}).q) for choice in asked.value.choices}
    assert len(tables) == choices


def test_years_side_by_side_answer_to_the_year(read):
    assert read("age,qx 2020,qx 2021|60,0.1,0.011|61,0.1,0.012|62,0.1,0.013", year=2021).q.tolist() == Q


def test_left_of_the_ages_a_header_does_not_reach_over_blanks(read):
    assert read(",women,,men,|ex,qx,ex,qx,age|9,0.011,8,0.1,60|8,0.012,7,0.1,61", column="women").qx(60) == 0.011


def test_a_header_that_is_also_a_letter_is_a_question(read):
    with pytest.raises(AmbiguousError, match=r"A \(column B\).*B \(column C\)"):
        read("age,A,B|60,0.1,0.2|61,0.1,0.2", column="B")


def test_per_mille_below_one_is_not_taken_for_fractions(read):
    text = "age,qx|" + "|".join(f"{age},{0.3 + age / 100:.2f}" for age in range(20, 36))
    with pytest.raises(AmbiguousError, match="very high"):
        read(text)
    assert read(text, unit="permille").qx(20) == 0.0005


@pytest.mark.parametrize(
    ("text", "options", "words"),
    [
        ("age,qx|60,0.1|61,0.1|63,0.1", {}, "row 4: age 63 follows age 61. Age 62 is missing"),
        ("age,qx|60,0.1|61,0.1|61,0.2|62,0.1", {}, "row 4: age 61 stands twice, here and in row 3"),
        ("age,qx|60,0.1|65,0.1|70,0.1", {}, "row 3: age 65 follows age 60.*five-year"),
        ("age,qx|0,0.1|1-4,0.1|5-9,0.1", {}, "row 3: '1-4' is an age group"),
        ("age,qx|60,0.1|61,|62,0.1", {}, "row 3: .* no figure at age 61"),
        ("age,qx|60,0.1|61,O.1|62,0.1", {}, "row 3: .*'O.1'"),
        ("age,qx|60,0.1|61,0.1|62,#N/A", {}, "row 4: .*#N/A"),
        ("age,qx|6O,0.1|61,0.1|62,0.1", {}, "row 2: '6O' is not a whole age"),
        ("age,qx|60,0.1|61,0.1|,0.1", {}, "row 4: '' is not a whole age"),
        ("age,qx|60,0.1|61,-0.1", {}, "row 3: .*negative"),
        ("age,qx|60,0.1|61,1|62,0.5", {}, "row 4: .*closes with q = 1 at age 61"),
        ("age,qx ‰|99,400|100,450|101,1", {}, "row 4: .*closes with 1000"),
        ("age,lx|60,100|61,90|62,95", {}, "row 4: .*cannot rise"),
        ("age,lx|60,100|61,90|62,|63,0", {}, "row 4: .*gap"),
        ("60,20.1|61,19.3|62,18.5", {}, "falls with age"),
        ("Utopia, Death rates (period 1x1)||Year  Age  Male|2020   60  0.10|2020   61  0.10", {}, "neither q nor l"),
        ("age,deaths,exposure|60,5,1000|61,6,900", {}, "neither q nor l"),
        ("age,qx|60,0.5|61,0.6|Figures in per cent", {}, "note speaks of percent"),
        ("age,male,female|60,0.01,0.02*|61,0.012,0.03*", {}, "several columns"),
        ("age,mx|60,0.1|61,0.1", {}, "neither q nor l"),
        ("age,lapse rate|60,0.1|61,0.1", {}, "neither q nor l"),
        ("qx|0.1|0.2", {}, "no column of whole ages"),
        ("age,qx|60.5,0.1|61.5,0.2", {}, "no column of whole ages"),
        ("duration,qx|1,0.1|2,0.2", {}, "no column of whole ages"),
        (",qx|0,0.1|1,0.2|2,0.3", {}, "ages or row numbers"),
        ("0,60,0.1|1,61,0.2|2,62,0.3", {}, "both column A and column B could hold the ages"),
        ("age,qx|60,0.1|61,0.1", {"column": "male"}, "no column of figures 'male'.*qx"),
        ("age,qx|60,0.1|61,0.1", {"year": 2020}, "names no years"),
        ("year,age,qx|2021,60,0.1|2021,61,0.1", {"year": 2020}, "no year '2020'.*2021"),
        ("age,1,2,ultimate|60,0.1,0.2,0.3|61,0.1,0.2,0.3", {}, "for the age of its row or for the end"),
    ],
)
def test_a_fault_is_named(read, text, options, words):
    with pytest.raises(UnreadableError, match=words):
        read(text, **options)


@pytest.mark.parametrize(
    "text",
    [
        "age,select_1,select_2,ultimate|60,0.01,0.02,|61,0.011,0.021,|62,,,0.03|63,,,0.031|64,,,0.032",
        "x,q[x],q[x]+1,q(x+2),x+2|60,0.01,0.02,0.03,62|61,0.011,0.021,0.031,63|62,,,0.032,64",
        "Per 1000|Issue age,1,2,Ult.,Attained age|60,10,20,30,62|61,11,21,31,63|,,,32,64",
    ],
)
def test_select_tables(read, text):
    table = read(text)
    assert table.selected(61).q.tolist() == [0.011, 0.021, 0.031, 0.032]
    assert (table.first_age, table.q.tolist()) == (62, [0.03, 0.031, 0.032])


def test_a_range_may_be_padded_and_may_hold_text():
    rows = [[None, "Alter", "qx"], ["", 60.0, "1,1 %"], [None, "61", 0.012], [None, np.int64(62), np.float64(0.013)]]
    assert table_from_rows(rows + [[None, 0, 0]] * 3 + [["", None, ""]] * 1000).q.tolist() == Q
    assert table_from_rows([[60, 1]]).is_closed
    assert table_from_rows([[60, 0], [61, 1]]).q.tolist() == [0, 1]
    assert table_from_rows([[60, 61, 62], Q]).q.tolist() == Q


def test_a_range_has_no_options_so_its_errors_name_another_mend():
    with pytest.raises(UnreadableError, match=r"only one of: men \(column B\); women"):
        table_from_rows([["age", "men", "women"], [60, 0.2, 0.1], [61, 0.2, 0.1]])
    with pytest.raises(UnreadableError, match=r"say the unit in the header, as in 'qx permille'\.$"):
        table_from_rows([[60, 11], [61, 12]])
    with pytest.raises(UnreadableError, match="row 2"):
        table_from_rows([[60, 0.1], [61, True], [62, 0.1]])
