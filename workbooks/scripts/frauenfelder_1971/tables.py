"""The finished tables: Table 5 from the printed parameters, their margins, and the conditions on them."""

from collections.abc import Mapping, Sequence

from pyactuarial_addin.sheets import Area, Column, Formula, Plot, Series, Sheet, between
from workbooks.scripts.frauenfelder_1971.observations import PORTFOLIOS, Observed, printed
from workbooks.scripts.toolkit.paper import Figures, Paper, Status

_NAMES = "a0", "a1", "b0", "b1", "b2", "b3", "b5", "b7", "c0", "c1", "c2", "c"
_PARAMETERS = {
    "GKM 70": (0.97, 0.015, -6.46, 0.8127, -0.0294, 0.000369, 0, 0, 0.13, 28.37, 0.0174, 1.101),
    "GRM 70": (0, 0, 0.94, 0, 0, 0, 132e-10, 0, 1.91, 16.78, 0.0104, 1.1175),
    "GRF 70": (0, 0, 0.87, 0, 0, 0, 0, 207e-14, 0.60, 11.52, 0.0094, 1.1281),
}
#: The table, the observations, their first and last age, and the margin printed.
_Margin = tuple[str, str, int, int, float]
_MET = ("GKM 70", "death_men", 15, 99, 0.23), ("GRM 70", "annuity_men", 15, 47, 0.17)
_MISSED = (
    ("GKF 70", "death_women", 15, 99, 0.36),
    ("GRM 70", "annuity_men", 48, 99, -0.19),
    ("GRF 70", "annuity_women", 15, 48, 0.08),
    ("GRF 70", "annuity_women", 49, 99, -0.18),
)
#: The same for the tables of the sheets Making GRM and Making GRF, and the cell that has each margin.
_MADE = (
    ("GRM", 15, 47, 0.17, "INDEX(results_grm,3,1)"),
    ("GRM", 48, 99, -0.19, "INDEX(results_grm,1,1)"),
    ("GRF", 15, 48, 0.08, "INDEX(results_grf,3,1)"),
    ("GRF", 49, 99, -0.18, "INDEX(results_grf,1,1)"),
)
_CURVES = (
    "Below age 50: 1000 q = b0 + b1 x + b2 x² + b3 x³ + b5 x⁵ + b7 x⁷. For GKM 70 below 30: 1000 q = a0 + a1 x.",
    "From 50: 1000 q = (c0 + c1 z) / (1 + c2 z), with z = c^(x − 65). The scan has e for this c.",
    "GKF 70 is GKM 70 five years younger.",
)
_MARGIN = "Margin = Σ q × exposure / Σ deaths − 1"
_CONDITIONS = ("GKM 70", "SM 1958/63"), ("GRM 70", "GKM 70"), ("GRF 70", "GKF 70"), ("GRF 70", "GRM 70")


def margin_formula(table: object, experience: Area, first_age: object = 15, last_age: object = 99) -> Formula:
    """Expected over observed deaths, less 1. A width of 100 years makes one group, whose ratio stands in column 5."""
    return Formula(f"=1/INDEX(PA_ACTUAL_TO_EXPECTED({table},{experience},{first_age},{last_age},100),2,5)-1")


def write_table_5(paper: Paper) -> None:
    subtitle = "Yearly rates q from the printed parameters, by plain formulas that need no add-in."
    sheet = paper.sheet("Table 5", "Table 5: the four tables", subtitle, (9,) + (9,) * 12)
    sheet.heading("Parameters (as printed)")
    by_name = zip(_NAMES, zip(*_PARAMETERS.values(), strict=True), strict=True)
    given = [
        Column(name, values, "0.00E+00" if name in ("b5", "b7") else "General", role="input")
        for name, values in by_name
    ]
    cells = sheet.table([Column("Table", _PARAMETERS, "text"), *given])
    sheet.skip()

    def rate(table: str) -> Formula:
        source, x = ("GKM 70", "([@Age]-5)") if table == "GKF 70" else (table, "[@Age]")
        p = {name: cells[name][list(_PARAMETERS).index(source)] for name in _NAMES}
        young = "+".join([str(p["b0"]), *(f"{p[name]}*{x}^{name[1]}" for name in _NAMES[3:8])])
        if source == "GKM 70":
            young = f"IF({x}<30,{p['a0']}+{p['a1']}*{x},{young})"
        z = f"{p['c']}^({x}-65)"
        return Formula(f"=IF({x}<50,{young},({p['c0']}+{p['c1']}*{z})/(1+{p['c2']}*{z}))/1000")

    table_5 = printed("table-5").rename(columns=lambda name: name.replace("70", " 70"))
    figures = [Figures(name, table_5[name].tolist(), rate(name), "rate", live_unit="0.0000000") for name in table_5]
    areas = paper.compare(
        sheet,
        "Table 5",
        "reproduced",
        [Column("Age", table_5.index, "whole"), *figures],
        5e-7,
        section="I.3",
        formulas=_CURVES,
        measure="in q",
    )
    series = [Series(name, areas["Age"], areas[name]) for name in table_5]
    sheet.chart(Plot("The tables of 1970", series, x_title="Age", y_title="q", log_scale=True, x_range=(20, 100)))


def write_margins(paper: Paper, observed: Mapping[str, Observed]) -> None:
    subtitle = "The deaths that each table expects over those observed in 1961/65, less 1."
    sheet = paper.sheet("Margins", "The safety margins", subtitle, (12, 22, 9, 9, 12, 12, 12))
    sheet.define("margins", _compare_margins(paper, sheet, observed, "Margins that are met", "reproduced", _MET))
    missed = _compare_margins(paper, sheet, observed, "Margins that are missed", "not reproduced", _MISSED)
    sheet.define("missed_margins", missed)
    sheet.note(
        "He prints whole per cents. The three margins for annuities miss that rounding narrowly, and the reason is not "
        "known. The five-year shift that defines GKF 70 is far from its printed margin. Four years come close."
    )
    sheet.skip()
    sheet.heading("Another shift for women")
    sheet.input("Years younger than on GKM 70", 4, name="years_younger", rule=between(0, 15), spans=(2, 1, 0))
    shifted = margin_formula('PA_ADJUSTED_TABLE("GKM 70",1,0,-years_younger)', observed["death_women"].experience)
    sheet.result("Margin", shifted, "0.0%", name="shifted_margin", spans=(2, 1, 0))
    sheet.skip()
    sheet.heading("Does one table stay below the other, from age 20 to 80?")
    sheet.note(
        "The paper asks that GKM 70 not exceed the population table, and that the tables not cross at the main ages.",
        role="remark",
    )
    for lower, upper in _CONDITIONS:
        check = Formula(f'=PA_CHECK_BELOW("{lower}","{upper}",20,80)')
        sheet.verdict_colours(sheet.field(f"{lower} below {upper}", check, "text", spans=(2, 5, 0)), "OK")
    ages = "{" + ",".join(map(str, range(20, 81))) + "}"
    excess = Formula(f'=MAX(PA_QX("GKM 70",{ages})/PA_QX("SM 1958/63",{ages}))-1')
    sheet.field("GKM 70 exceeds SM 1958/63 by", excess, "0.0%", remark="At most.", spans=(2, 1, 0))
    sheet.skip()
    _compare_made_margins(paper, sheet)


def _compare_made_margins(paper: Paper, sheet: Sheet) -> None:
    """The tables that the workbook makes from the observations, against the margins of the paper's."""
    groups: tuple[tuple[str, Status, Sequence[tuple[str, int, int, float, str]], str], ...] = (
        ("GKM", "reproduced", [("GKM", 15, 99, 0.23, "INDEX(results_gkm,1,1)")], "The printed margin is its input."),
        ("GRM and GRF", "not reproduced", _MADE, ""),
    )
    for names, status, rows, circular in groups:
        tables, first, last, margins, cells = zip(*rows, strict=True)
        live = [Formula(f"={cell}") for cell in cells]
        columns: list[Column | Figures] = [
            Column("Table", tables, "text"),
            Column("Made on the sheet", [f"Making {table}" for table in tables], "text"),
            Column("From", first, "whole", group="Ages"),
            Column("To", last, "whole", group="Ages"),
            Figures("Margin", margins, live, "0%", live_unit="0.0%", measure="points", circular=circular),
        ]
        paper.compare(sheet, f"Margins of our own {names}", status, columns, 0.005, section="I.3", formulas=[_MARGIN])


def _compare_margins(
    paper: Paper, sheet: Sheet, observed: Mapping[str, Observed], title: str, status: Status, rows: Sequence[_Margin]
) -> Area:
    tables, portfolios, first, last, margins = zip(*rows, strict=True)
    live = [margin_formula("[@Table]", observed[one].experience, "[@From]", "[@To]") for one in portfolios]
    columns: list[Column | Figures] = [
        Column("Table", tables, "text"),
        Column("Observations", [PORTFOLIOS[one][1] for one in portfolios], "text"),
        Column("From", first, "whole", group="Ages"),
        Column("To", last, "whole", group="Ages"),
        Figures("Margin", margins, live, "0%", live_unit="0.0%", measure="points"),
    ]
    return paper.compare(sheet, title, status, columns, 0.005, section="I.3", formulas=[_MARGIN])["Margin"]
