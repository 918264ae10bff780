"""Her graduation, redone from the printed raw rates."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

from pyactuarial_addin.sheets import Area, Array, Column, Formula, Plot, Series
from workbooks.scripts.toolkit.paper import Figures, Paper, Status

#: King's method draws on the two groups beyond an age, and the printed rates end at 64.
_KING_REACH, _LAST_AGE = (12, 52), 64
_OLD_FIT_FROM = 45
_UNITS = "0.00000", "0.000000"
#: Each method's tolerance and formula.
_METHODS = {
    "Gram": (1e-5, "The polynomial in the age with the least sum of squares from the raw rates."),
    "King": (
        2e-5,
        "The middle of five raw rates with the sum w is 0.2 w − 0.008 Δ²w. Osculatory cubics join the middles.",
    ),
}


@dataclass(frozen=True)
class Recipe:
    """The ages that the young parabola serves and is fitted to, both parabolas' degrees, and where King agrees."""

    young: tuple[int, int]
    fitted: tuple[int, int]
    degrees: tuple[int, int]
    king_agrees: tuple[int, int]
    remark: str


RECIPES = {
    "BaVM": Recipe(
        (2, 13),
        (2, 18),
        (2, 2),
        (22, 51),
        "She uses King's method from 14 to 52. Up to 21 and at 52 her rates differ, probably from joining the pieces.",
    ),
    "BaVF": Recipe(
        (3, 10),
        (3, 13),
        (3, 3),
        (12, 52),
        "She uses King's method from 11 to 54. Here the parabolas stand in at 11, 53 and 54, which it cannot reach.",
    ),
    "BaVMF": Recipe(
        (4, 12),
        (3, 13),
        (3, 2),
        (13, 52),
        "She uses King's method from 13 to 56. Here the parabola stands in from 53, where it cannot reach.",
    ),
}


def write_graduation(
    paper: Paper, lives: str, recipe: Recipe, table: Mapping[str, Area], printed: Sequence[float]
) -> None:
    sheet = paper.sheet(
        f"{lives} redone",
        f"{lives}: the graduation redone",
        "Raw rates at the first ages, then a parabola by Gram's method, King's method, and a second parabola.",
        (20, 30, 30, 30),
    )
    ages, (first, last) = table["Age"], recipe.young
    king_from, king_to = max(last + 1, _KING_REACH[0]), _KING_REACH[1]
    raw = replace(ages, row=ages.row - 1, rows=ages.rows + 1, columns=3)  # with the header, which names the raw rates
    young = f"PA_GRADUATE_GRAM({raw},{first},{king_from - 1},{recipe.degrees[0]},{recipe.fitted[0]},{recipe.fitted[1]})"
    king = f"PA_GRADUATE_KING({raw})"
    old = f"PA_GRADUATE_GRAM({raw},{king_to + 1},{_LAST_AGE},{recipe.degrees[1]},{_OLD_FIT_FROM},{_LAST_AGE})"
    sheet.note(
        f"She does not name the ages that her parabolas were fitted to. The young one, of degree {recipe.degrees[0]}, "
        f"comes out when fitted to the ages {recipe.fitted[0]} to {recipe.fitted[1]}. The old one, of degree "
        f"{recipe.degrees[1]}, cannot: she observed up to age 69 but prints up to 64. Here it is fitted from "
        f"{_OLD_FIT_FROM} to {_LAST_AGE}. {recipe.remark}"
    )
    sheet.skip()
    chart_row = sheet.row
    sheet.skip(17)

    def piece(method: str, ages: Sequence[int], formula: str, status: Status, span: str = "") -> None:
        live = Array(f"=PA_QX({formula},[Age])")
        figures = Figures("Graduated q", [printed[age] for age in ages], live, _UNITS[0], live_unit=_UNITS[1])
        columns: list[Column | Figures] = [Column("Age", ages, "whole"), figures]
        title = f"{lives}: {method}, ages {span or f'{ages[0]} to {ages[-1]}'}"
        tolerance, text = _METHODS[method]
        paper.compare(sheet, title, status, columns, tolerance, section="4", formulas=[text], measure="in q")

    low, high = recipe.king_agrees
    piece("Gram", range(first, last + 1), young, "reproduced")
    piece("King", range(low, high + 1), king, "reproduced")
    if joins := [age for age in range(king_from, king_to + 1) if not low <= age <= high]:
        piece("King", joins, king, "not reproduced", f"{king_from} to {low - 1}, and {king_to}")
    piece("Gram", range(king_to + 1, _LAST_AGE + 1), old, "not reproduced")

    sheet.heading("The pieces joined")
    kept = sheet.area(sheet.row + 1, 0, first, 2)
    joined = f"PA_SPLICED_TABLE({kept},{young},{first},{king},{king_from},{old},{king_to + 1})"
    areas = sheet.table(
        [
            Column("Age", range(_LAST_AGE + 1), "whole"),
            Column("Raw q", [Formula(f"={table['Raw'][age]}") for age in range(_LAST_AGE + 1)], _UNITS[0]),
            Column("Graduated q", Array(f"=PA_QX({joined},[Age])"), _UNITS[1]),
        ],
        freeze=True,
    )
    sheet.row = chart_row
    series = [
        Series("As printed", ages, table["Graduated"], "points", 1),
        Series("Redone", areas["Age"], areas["Graduated q"], colour=0),
    ]
    sheet.chart(
        Plot(f"{lives}: her graduation and ours", series, x_title="Age", y_title="q", log_scale=True, x_range=(0, 65))
    )
