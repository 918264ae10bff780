import math
import subprocess
import sys

import pytest
from pytest import approx

from pyactuarial.dates import EPOCH_1904
from pyactuarial_addin import CellError, call

ANNUITY = 12.9934750990


def annuity(*cells):
    return call("PA_ANNUITY", *cells)


def test_text_is_read_as_meant():
    assert annuity("sult", "5,0 %", "40", "20", None, "", " Due") == approx(ANNUITY)
    assert annuity("SULT", 0.05, 40, "Life") == annuity("SULT", 0.05, 40)
    assert call("PA_NET_RESERVE", "SULT", 0.05, "whole_life", 40, None, 0) == 0


def test_the_result_keeps_the_shape_of_the_ranges():
    assert annuity("SULT", 0.05, [[40]], 20) == [[approx(ANNUITY)]]
    assert annuity("SULT", 0.05, [[40, 40]], 20) == [[approx(ANNUITY)] * 2]
    grid = annuity("SULT", [[0.05, 0]], 40, [[1], [20], [0]])
    assert grid == [[1, 1], [approx(ANNUITY), approx(19.8220118375)], [0, 0]]


def test_tables_tariffs_and_options_may_differ_by_policy():
    tables, tariffs = [["SULT"], ["GKM70"], ["SULT"]], [["term"], ["CH1942"], ["endowment"]]
    expected = [
        [approx(call("PA_GROSS_PREMIUM", a, 0.05, b, 40, 20))] for (a,), (b,) in zip(tables, tariffs, strict=True)
    ]
    assert call("PA_GROSS_PREMIUM", tables, 0.05, tariffs, 40, 20) == expected
    assert annuity("SULT", 0.05, 40, 20, 0, [[1, 12]]) == [[approx(ANNUITY), approx(12.7005627973)]]


def test_a_bad_row_fails_alone_and_a_blank_row_stays_blank():
    ages = [[40], [5], [None], ["old"], [True], [CellError("#N/A")], [""], [40], [1]]
    terms = [[20], [20], [None], [20], [20], [20], [20], [None], [20]]
    good, young, blank, text, truth, passed, missing, for_life, one = (
        row[0] for row in annuity("SULT", 0.05, ages, terms)
    )
    assert (good, blank, for_life) == (approx(ANNUITY), "", approx(annuity("SULT", 0.05, 40)))
    assert [error.code for error in (young, text, truth, passed, missing)] == [
        "#NUM!",
        "#VALUE!",
        "#VALUE!",
        "#N/A",
        "#VALUE!",
    ]
    assert ("age is 5" in young.message, "age is 1," in one.message, "age is blank" in missing.message) == (True,) * 3


def test_a_bad_policy_fails_alone_among_repeated_ones():
    rows = call(
        "PA_NET_RESERVE",
        "MWI",
        0.035,
        "CH1942",
        [30, 80, 30, 30, 30],
        25,
        [10, 1, 26, 25, 10],
        10_000,
        [None, 5, 25, None, 26],
    )
    assert [getattr(cell, "code", cell) for (cell,) in rows] == [approx(2856, abs=1), "#NUM!", "#NUM!", 10_000, "#NUM!"]


def test_a_blank_heading_of_a_grid_stays_blank():
    assert annuity("SULT", 0.05, [[40], [None]], [[1, None]]) == [[1, ""], ["", ""]]


def test_calls_nest_and_whole_columns_work():
    for name in ("SULT", "SSLT"):
        table = call("PA_TABLE", name)
        assert annuity(table + [[None] * len(table[0])] * 5000, 0.05, 40, 20) == annuity(name, 0.05, 40, 20)
    assert annuity(call("PA_TABLE", "SULT")[1:], 0.05, 40, 20) == approx(ANNUITY)


def test_a_range_is_parsed_once_but_a_changed_one_again(monkeypatch):
    from pyactuarial.reading import tables

    calls, parse = [], tables.table_from_rows
    monkeypatch.setattr(tables, "table_from_rows", lambda *cells: calls.append(1) or parse(*cells))
    found = [call("PA_QX", [["age", "qx"], [60, q], [61, 0.4321]], 60) for q in (0.1, 0.1, 0.2)]
    assert (found, len(calls)) == ([0.1, 0.1, 0.2], 2)


def test_two_columns_with_terms_are_a_curve():
    assert annuity("SULT", [["term", "rate"], [1, 0.05], [30, "5%"], [None, None]], 40, 20) == approx(ANNUITY)
    assert annuity("SULT", [[0.05, 0.05], [0.05, 0.05]], 40, 20) == [[approx(ANNUITY)] * 2] * 2


def test_a_tariff_may_be_a_range():
    tariff = [["product", "endowment"], ["alpha", 0.04], ["beta", None]]
    assert call("PA_GROSS_PREMIUM", "SULT", 0.05, tariff, 40, 20) == approx((0.3812630905 + 0.04) / ANNUITY)


def test_improvement_scales_as_ranges():
    table = [["age", "qx"], [60, 0.1], [61, 0.2], [62, 1]]

    def q61(scale, kind=None):
        return call("PA_COHORT_TABLE", table, scale, 2000, 1942, kind)[2][1]

    assert q61([["age", "rate"], [60, 0], [61, 0.1]]) == approx(0.2 * 0.9**3)
    assert q61([["age", 2001, 2002], [60, 0, 0], [61, 0.1, 0.2]]) == approx(0.2 * 0.9 * 0.8**2)
    assert q61([[60, 0.1], [61, 0.1]], "trend") == approx(0.2 * math.exp(-0.3))
    assert q61(3, "half_life") == approx(0.1)


def test_dates_follow_the_workbooks_date_system():
    assert call("PA_AGE", 36526, "2024-01-01") == 24
    assert call("PA_AGE", 36526 - 1462, "2024-01-01", epoch=EPOCH_1904) == 24


@pytest.mark.parametrize(
    ("cells", "code", "words"),
    [
        (("PA_ANNUITY", "SULT", 3.25, 40), "#NUM!", "write 0.0325"),
        (("PA_ANNUITY", "GKM71", 0.03, 40), "#N/A", "GKM 70"),
        (("PA_ANNUITY", 5, 0.03, 40), "#VALUE!", "table"),
        (("PA_ANNUITY", "SULT", None, 40), "#VALUE!", "interest is blank"),
        (("PA_ANNUITY", "SULT", 0.03, [40, 41], [1, 2, 3]), "#VALUE!", "age is 2 by 1, term is 3 by 1"),
        (("PA_ANNUITY", "SULT", 0.03, [[40], [41, 42]]), "#VALUE!", "differ in length"),
        (("PA_QX", [[60, 0.1], [61, CellError("#DIV/0!")]], 60), "#VALUE!", "#DIV/0!"),
        (("PA_QX", "SULT", 40, 1), "#VALUE!", "too many arguments"),
        (("PA_SCHEDULE", "SULT", 0.03, "term", [40, 41], 5), "#VALUE!", "age must be a single cell"),
        (("PA_NET_PREMIUM", "SULT", 0.03, "term; gama=1%", 40, 5), "#N/A", "'gamma'"),
        (("PA_ANUITY",), "#N/A", "PA_ANNUITY"),
        (("PA_ANNUITY", "SULT", 0.03, [[40]] * 3000, [[1] * 3000]), "#NUM!", "limit"),
    ],
)
def test_a_failure_is_an_error_with_a_sentence(cells, code, words):
    error = call(*cells)
    assert error.code == code
    assert words in error.message


def test_check_answers_in_words():
    assert call("PA_CHECK", "MWI") == call("PA_CHECK", "MWI", 0.035, "CH1942", 30, 25, 10, 1000, None) == "OK"
    assert "Unknown table" in call("PA_CHECK", "nothing")
    assert "write 0.035" in call("PA_CHECK", "MWI", 3.5)
    assert "#REF!" in call("PA_CHECK", "MWI", CellError("#REF!"))
    assert "open-ended" in call("PA_CHECK", "MWI", 0.035, "whole_life", 30)
    assert all("open-ended" in call("PA_CHECK", "MWI", 0.035, name) for name in ("whole_life", "deferred_annuity"))
    assert call("PA_CHECK", "MWI", 0.035, "immediate_annuity") == call("PA_CHECK", "SULT", None, "whole_life") == "OK"
    assert "duration is 26" in call("PA_CHECK", "MWI", 0.035, "CH1942", 30, 25, 26)


def test_a_first_formula_and_the_command_line_load_no_heavy_library():
    code = (
        "import sys, pyactuarial_addin, pyactuarial_addin.cli as cli; cli.build_parser();"
        "pyactuarial_addin.call('PA_ZILLMER_RESERVE', 'MWI', 0.035, 'CH1942', 30, 25, 10);"
        "print(sorted({'pandas', 'scipy', 'pyarrow', 'xlwings', 'xlsxwriter'} & set(sys.modules)))"
    )
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"


def test_a_number_that_a_sheet_shows_as_whole_is_whole():
    twenty, forty = 20 + 4e-15, 40 - 7e-15
    assert call("PA_NET_RESERVE", "SULT", 0.05, "endowment", 40, twenty, twenty / 2) == approx(0.380073211410)
    assert annuity("SSLT", 0.05, [[forty]], 20) == [[annuity("SSLT", 0.05, 40, 20)]]  # not selected at 39
    assert call("PA_NET_PREMIUM", "SULT", 0.05, "endowment", 40, 20.000001).code == "#NUM!"
    assert call("PA_PRESENT_VALUE", 0, 0, 1e-20) == 1e-20


@pytest.mark.parametrize("first", [[None, 0.2], ["-", 0.2], ["n/a", "20%"], [None, 0]])
def test_a_first_row_with_a_gap_is_not_dropped_as_a_header(first):
    assert "rates (row 1)" in call("PA_DEPENDENT_RATES", [first, [0.1, 0.1]]).message
    assert "interest, row 1" in annuity("SULT", [first, [30, 0.05]], 40, 20).message
    assert call("PA_DEPENDENT_RATES", [["death", "lapse"], [0.1, 0.1]]) == [[approx(0.095)] * 2]


def test_a_curves_terms_are_read_like_any_number_whatever_was_read_before():
    assert annuity("SULT", [["1,0", 0.05], ["30.0", 0.05]], 40, 20) == approx(ANNUITY)
    assert annuity("SULT", [[1, 0.05], [30, 0.05]], 40, 20) == approx(ANNUITY)
    assert "TRUE" in annuity("SULT", [[True, 0.05], [30, 0.05]], 40, 20).message
    assert annuity("SULT", [["²", 0.05]], 40, 20)[0][1] == approx(ANNUITY)


def test_a_blank_term_beside_a_block_of_ages_is_for_life():
    for_life = approx(annuity("SULT", 0.05, 40))
    found = annuity("SULT", 0.05, [[40, 40], [40, None]], [[20], [None]])
    assert found == [[approx(ANNUITY)] * 2, [for_life, ""]]


def test_columns_of_cash_flows_are_valued_with_their_headers():
    flows = call("PA_CASH_FLOWS", "SULT", 0.05, "term", 40, 20)
    times, deaths = ([[row[column]] for row in flows] for column in (0, 4))
    assert call("PA_PRESENT_VALUE", 0.05, times, deaths) == approx(0.0146330428)
    assert "2 times but 1 amounts" in call("PA_PRESENT_VALUE", 0.05, [1, 2], ["n/a", 5]).message
    assert "blank" in call("PA_PRESENT_VALUE", 0.05, [None, 2], [None, 5]).message
    assert "not a number" in call("PA_PRESENT_VALUE", 0.05, "duration", "net").message


def test_a_tariffs_range_is_never_priced_cell_by_cell():
    def premium(tariff):
        return call("PA_GROSS_PREMIUM", "SULT", 0.05, tariff, 40, 20)

    assert premium([["tariff", "CH1942"]]) == premium([["Product :", "CH1942"]]) == premium("CH1942")
    assert "two columns" in premium([["product", "endowment", "remark"], ["alpha", 0.04, None]]).message
    assert "equals sign" in premium("endowment; alpha: 4%").message
    assert "equals sign" in premium("endowment; surrender charge 3,5 %").message


def test_a_blank_among_sums_fails_in_its_row():
    policy = "PA_NET_PREMIUM", "SULT", 0.05, "endowment"
    (one,), (gap,), (empty,) = call(*policy, [40, 40, None], 20, [1000, None, None])
    assert (one, gap.message, empty) == (approx(1000 * call(*policy, 40, 20)), "sum_insured is blank. Fill it in.", "")
