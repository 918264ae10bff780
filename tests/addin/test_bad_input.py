"""Whatever the cells hold, every function gives a finite result or an error with a sentence."""

import math
import random

import pytest

from pyactuarial_addin import CellError, call
from pyactuarial_addin.functions import all_functions
from pyactuarial_addin.functions.door import INTERNAL_FAULT
from pyactuarial_addin.worksheet.readers import FLAG

CELLS = [
    None, "", " ", "text", "life", "=1+1", "{0}", "3,25 %", "1.234", "\0", "é" * 5000, True, False,
    0, 1, -1, 0.5, 2.5, 40.0, 199, 1e-300, 1e6, 1e15, -1e15, 1e99, 1e308, 10**400, math.inf, math.nan,
    "1e300", 5e-324, CellError("#N/A"), CellError("#DIV/0!"),
]  # fmt: skip
RANGES = [[], [[]], [[None]], [[1, 2], [3]], [[None, None]] * 50, [["a", "b"], ["c", "d"]], [[0, 0], [0, 0]], [[1]]]
FUNCTIONS = pytest.mark.parametrize("function", all_functions().values(), ids=all_functions())


def spoiled(cell, rng):
    """Another cell, another range, or the same range with a fault in it."""
    if isinstance(cell, list) and rng.random() < 0.7:
        rows = [list(row) for row in cell]
        row, column, fault = rng.choice(rows), rng.randrange(len(rows[0])), rng.choice(CELLS)
        match rng.randrange(5):
            case 0:
                return rows[: rng.randrange(len(rows))]
            case 1:
                return [line[:column] + line[column + 1 :] for line in rows]
            case 2:
                return rows[:1] + [[*line[:column], fault, *line[column + 1 :]] for line in rows[1:]]
        row[column] = fault
        return rows
    if not isinstance(cell, list) and rng.random() < 0.2:
        return [[cell], [rng.choice(CELLS)], [cell]]
    return rng.choice(CELLS + RANGES)


def assert_sound(name, cells):
    result = call(name, *cells)
    context = f"{name}{tuple(cells)!r:.600}"
    for cell in [cell for row in result for cell in row] if isinstance(result, list) else [result]:
        if isinstance(cell, CellError):
            assert cell.code in ("#VALUE!", "#NUM!", "#N/A"), context
            assert INTERNAL_FAULT not in cell.message, context
            assert len(cell.message.split()) >= 3 and len(cell.message) < 1000, context
        else:
            assert isinstance(cell, str) or (type(cell) is float and math.isfinite(cell)), context
    if isinstance(result, list):
        assert len({len(row) for row in result}) == 1, context


def padded_example(function):
    return [*function.example.cells, *[None] * (len(function.arguments) - len(function.example.cells))]


@FUNCTIONS
def test_spoiled_arguments(function, rounds=12):
    rng = random.Random(function.name)
    assert_sound(function.name, [])
    for place in [*range(len(function.arguments))] * rounds:
        cells = padded_example(function)
        for one in {place, rng.choice([place, place, rng.randrange(len(cells))])}:
            cells[one] = spoiled(cells[one], rng)
        assert_sound(function.name, cells)


@FUNCTIONS
def test_blank_rows_below_a_range_change_nothing(function):
    """A whole column, such as A:B, reads like its filled part."""
    cells = list(function.example.cells)
    for place, (cell, argument) in enumerate(zip(cells, function.arguments, strict=False)):
        if isinstance(cell, list) and argument.reader.block:
            cells[place] = [*cell, *[[None] * len(cell[0])] * 2000]
    assert function.example.is_met(call(function.name, *cells))


def error_of(name, **changed):
    """The error that a function's example gives once some of its arguments are changed."""
    function = all_functions()[name]
    cells = dict(zip((argument.name for argument in function.arguments), padded_example(function), strict=True))
    result = call(name, *(cells | changed).values())
    assert isinstance(result, CellError), f"{name} gave {result!r:.200}"
    return result


@FUNCTIONS
def test_a_truth_value_is_no_number_and_an_unknown_name_is_traced_to_its_argument(function):
    for argument in function.arguments:
        if argument.reader.cell and argument.reader is not FLAG:
            assert argument.name in error_of(function.name, **{argument.name: True}).message
        if argument.name.endswith(("table", "tariff")) and not argument.reader.raw:
            assert argument.name in error_of(function.name, **{argument.name: "unheard of"}).message


@pytest.mark.parametrize(
    ("name", "changed", "words"),
    [
        ("PA_AGE", {"birth_date": 1984}, "birth_date is 1984, which may be a year"),
        ("PA_AGE", {"birth_date": 40}, "birth_date is 40, which may be a year or an age"),
        ("PA_EXPOSURE", {"start": 2020}, "start is 2020, which may be a year"),
        ("PA_PORTFOLIO", {"valuation_date": 2024}, "valuation_date is 2024, which may be a year"),
        ("PA_MARGIN_TABLE", {"margin": 4}, "If you mean 4 %, write 4%"),
        ("PA_NET_PREMIUM", {"sum_insured": "1e300"}, "sum_insured is too large"),
        ("PA_MAKEHAM_TABLE", {"constant": -0.01}, "constant A is -0.01"),
        ("PA_MAKEHAM_TABLE", {"level": -1}, "level B is -1"),
        ("PA_MAKEHAM_TABLE", {"ageing": 12}, "ageing c is 12"),
        ("PA_RAW_RATES", {"last_age": 300}, "first_age and last_age are 40 and 300"),
        ("PA_GRADUATE_GRAM", {"fit_to": 300}, "fit_from and fit_to are"),
        ("PA_GRADUATE_LAW", {"fit_from": 70}, "fit_from and fit_to are 70 and 62"),
        ("PA_GRADUATE_FRAUENFELDER", {"guide_points": [[50, 0.005], [60, 0.01], [70, 1e-320], [80, 0.08]]}, "age 70"),
    ],
)
def test_a_slip_is_refused_by_name(name, changed, words):
    assert words in error_of(name, **changed).message


def column(count, first, step):
    return [[first + place * step] for place in range(count)]


def test_a_formula_that_would_run_for_minutes_is_refused():
    assert "20,001 different values of interest" in error_of("PA_ANNUITY", interest=column(20_001, 0, 1e-6)).message
    grid = {"interest": column(200, 0, 1e-4), "frequency": [list(range(1, 201))]}
    assert "40,000 different values of interest with frequency" in error_of("PA_ANNUITY", **grid).message
    names = [[f"name {number}"] for number in range(20_001)]
    assert "Over 20,000 cells of age cannot be read" in error_of("PA_ANNUITY", age=names).message
    daily = call("PA_ANNUITY", "SULT", 0.03, column(5000, 20, 0.001), None, None, 365)
    assert all("limit of 150,000,000 payments" in cell.message for (cell,) in daily)


def test_a_column_of_dates_counts_as_no_combinations():
    ages = call("PA_AGE", column(25_000, 10_000, 1), "2024-12-31")
    assert (ages[0], ages[-1]) == ([97], [29])  # born on 18 May 1927 and on 27 October 1995
