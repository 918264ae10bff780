"""From the observations to a first-order table, step by step."""

from collections.abc import Mapping
from dataclasses import dataclass

from pyactuarial_addin.sheets import Area, Array, Column, Formula, Plot, Series, Sheet, between
from workbooks.scripts.frauenfelder_1971.observations import Observed
from workbooks.scripts.frauenfelder_1971.tables import margin_formula
from workbooks.scripts.toolkit.paper import Paper, cite

_FIRST, _LAST = 15, 100
_WIDTHS = (6, 11) * 4 + (11, 11, 11)
_LABEL = (4, 2, 0)
_CHART_ROWS = 22
_GRADUATED = "Whittaker-Henderson, with automatic smoothing, takes the place of the paper's graduation by eye."
#: The tables for death cover and for annuities that a result is drawn beside.
_PUBLISHED = {"M": ("GKM 70", "GRM 70"), "F": ("GKF 70", "GRF 70")}


@dataclass(frozen=True)
class _Annuities:
    """The table of observations, the start of the inputs' names, and what the paper says of the table."""

    number: int
    prefix: str
    young_margin: float
    power: int
    old_from: int
    remark: str


_ANNUITIES = {
    "GRM 70": _Annuities(
        3,
        "",
        0.17,
        5,
        48,
        "The paper's margin is what about 20 years ahead give, not the 30 of its text. "
        "Above 85 deaths are few, and GRM 70 rises more steeply than they do.",
    ),
    "GRF 70": _Annuities(
        4,
        "women_",
        0.08,
        7,
        49,
        "Below 50 the paper's table is not reached, nor its positive margin: GRF 70 is nearly flat there, while our "
        "graduation of the few deaths keeps falling towards age 15, and pulls the curve down.",
    ),
}


@dataclass(frozen=True)
class _Step:
    """`rates` gives a rate for each age. In it, {0}, {1}, ... stand for the tables of the earlier steps."""

    title: str
    text: str
    rates: str


def write_death_table(paper: Paper, observed: Observed) -> None:
    sheet = paper.sheet("Making GKM", "From Table 1 to a table for death cover", "Change the yellow cell.", _WIDTHS)
    sheet.input("Margin m", 0.23, "0%", name="death_margin", rule=between(0, 1), remark="As printed.", spans=_LABEL)
    steps = [
        _Step("Second order", _GRADUATED, _graduated(observed)),
        _Step(
            "With margin",
            "q + c √q, with c such that the observed lives expect the share m more deaths.",
            f"PA_QX(PA_MARGIN_TABLE({{0}},{observed.experience},death_margin),[age])",
        ),
        _Step(
            "First order",
            "Through every fifth age: a line up to 30, a cubic up to 50, then Perks' formula on the same tangent.",
            f"PA_QX(PA_GRADUATE_FRAUENFELDER({{1}},{_FIRST},{_LAST},{{{{0,1,2,3}}}},50,30),[age])",
        ),
    ]
    figures = {
        "Margin on the observed deaths": (margin_formula("TABLE", observed.experience).text, "0.0%"),
        "Net premium, 25-year term at 40": ('=PA_NET_PREMIUM(TABLE,0.0325,"term",40,25,100000)', "money"),
    }
    remark = "The premium is for a sum of 100,000 at 3¼ %. Our margin is circular: it is the input above."
    _write_steps(sheet, observed, steps, "GKM 70", figures, remark)


def write_annuity_table(paper: Paper, observed: Observed, goal: str) -> None:
    given = _ANNUITIES[goal]
    years, margin, power = f"{given.prefix}years_ahead", f"{given.prefix}young_margin", given.power
    title = f"From Table {given.number} to a table for annuities"
    sheet = paper.sheet(f"Making {goal[:3]}", title, "Change any yellow cell.", _WIDTHS)
    remark = "Ten years to 1971/75, and twenty more."
    sheet.input("Years ahead", 30, name=years, rule=between(0, 100), remark=remark, spans=_LABEL)
    remark = f"The paper asks for a slight one, and reports {100 * given.young_margin:.0f} %."
    sheet.input(
        "Margin below age 50", given.young_margin, "0%", name=margin, rule=between(0, 1), remark=remark, spans=_LABEL
    )
    steps = [
        _Step("Graduated", _GRADUATED, _graduated(observed)),
        _Step(
            "Projected",
            "Nolfi's half-lives carry the rates from 1963 to the years in which the annuities will be paid.",
            f'PA_QX(PA_PERIOD_TABLE({{0}},"Nolfi",1963,1963+{years}),[age])',
        ),
        _Step(
            "Guide",
            "Below 50 the policies mostly cover death as well, so there the graduated rates are raised instead.",
            f"IF([age]<50,(1+{margin})*PA_QX({{0}},[age]),PA_QX({{1}},[age]))",
        ),
        _Step(
            "First order",
            f"Through every fifth age: b0 + b{power} x^{power} up to 50, then Perks' formula on the same tangent.",
            f"PA_QX(PA_GRADUATE_FRAUENFELDER({{2}},{_FIRST},{_LAST},{{{{0,{power}}}}}),[age])",
        ),
    ]
    figures = {
        f"Margin from age {given.old_from}": (
            margin_formula("TABLE", observed.experience, given.old_from).text,
            "0.0%",
        ),
        "Life annuity of 1 at 65": ("=PA_ANNUITY(PA_CLOSED_TABLE(TABLE),0.0325,65)", "0.000"),
        f"Margin below age {given.old_from}": (
            margin_formula("TABLE", observed.experience, 15, given.old_from - 1).text,
            "0.0%",
        ),
    }
    _write_steps(sheet, observed, steps, goal, figures, f"The annuity is due, at 3¼ %. {given.remark}")


def _graduated(observed: Observed) -> str:
    return f"PA_QX(PA_GRADUATE_WHITTAKER({observed.experience},{_FIRST},{_LAST}),[age])"


def _write_steps(
    sheet: Sheet, observed: Observed, steps: list[_Step], goal: str, figures: Mapping[str, tuple[str, str]], remark: str
) -> None:
    """`figures` compare the result with the table `goal`: each has a formula on TABLE, and a unit."""
    published = _PUBLISHED[goal[2]]
    sheet.skip()
    cite(sheet, "I.3")
    for number, step in enumerate(steps, 1):
        sheet.field(f"{number}. {step.title}", step.text, "text", spans=(2, len(_WIDTHS) - 2, 0))
    sheet.skip()
    top = sheet.row
    sheet.skip(len(figures) + _CHART_ROWS + 4)
    sheet.heading("The steps by age")
    ages = range(_FIRST, _LAST + 1)
    tables = [sheet.area(sheet.row + 2, 2 * place, len(ages), 2) for place in range(len(steps))]
    columns = []
    for place, step in enumerate(steps):
        group = f"{place + 1}. {step.title}"
        columns += [
            Column("Age", ages, "whole", "age" if place == 0 else f"age {place}", group),
            Column("q", Array("=" + step.rates.format(*tables)), "rate", step.title, group),
        ]
    columns += [
        Column(name, Array(f'=PA_QX("{name}",[age])'), "rate", group="The paper's tables") for name in published
    ]
    ratio = Column(goal, Formula(f"=[@First order]/[@{goal}]"), "0%", "ratio", "Ours to")
    areas = sheet.table([*columns, ratio], freeze=True)
    sheet.define(f"to_{goal[:3].lower()}", areas["ratio"])

    sheet.row = top
    _write_figures(sheet, figures, {"Ours": tables[-1], goal: f'"{goal}"'})
    sheet.note(remark, role="remark")
    sheet.skip()
    series = [
        Series("Observed, in five-year groups", observed.middle_ages, observed.group_rates, "points", 4),
        Series(steps[0].title, areas["age"], areas[steps[0].title], colour=4),
        Series("First order", areas["age"], areas["First order"], colour=0),
        *(Series(name, areas["age"], areas[name], "dashed", colour) for colour, name in enumerate(published, 1)),
    ]
    title = "From the observations to the first order"
    sheet.chart(Plot(title, series, x_title="Age", y_title="q", log_scale=True, x_range=(10, _LAST)), rows=_CHART_ROWS)


def _write_figures(sheet: Sheet, figures: Mapping[str, tuple[str, str]], tables: Mapping[str, Area | str]) -> None:
    sheet.put(sheet.row, 0, "The result", role="header", span=4)
    for place, (name, table) in enumerate(tables.items()):
        sheet.put(sheet.row, 4 + 2 * place, name, "General", "header", 2)
        for row, (formula, unit) in enumerate(figures.values(), sheet.row + 1):
            sheet.put(row, 4 + 2 * place, Formula(formula.replace("(TABLE", f"({table}")), unit, "result", 2)
    sheet.define(f"results_{list(tables)[1][:3].lower()}", sheet.area(sheet.row + 1, 4, len(figures), 3))
    for row, label in enumerate(figures, sheet.row + 1):
        sheet.put(row, 0, label, span=4)
    sheet.skip(len(figures) + 1)
