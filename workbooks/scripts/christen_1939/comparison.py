"""The paper's point in two charts: one change of mortality and one of interest, on an annuity and on an endowment."""

from pyactuarial_addin.sheets import Area, Column, Formula, Plot, Series, between
from workbooks.scripts.toolkit.paper import Figures, Paper

_AGES = range(30, 95, 5)
#: The rise in an annuity's reserve from mortality alone, at the two ages that the text names.
_PRINTED = {30: 0.043, 85: 0.312}
_RATES = between(-0.05, 0.2)


def write(paper: Paper, table: str) -> None:
    subtitle = "The same two changes, to an annuity in payment and to an endowment, on the stand-in for SF 1921/30."
    sheet = paper.sheet("Comparison", "Mortality against interest", subtitle, (16,) * 8)
    for label, value, name, rule in (
        ("New mortality, as a share of q", 0.75, "mortality_factor", between(0.1, 2)),
        ("Old interest", 0.035, "old_interest", _RATES),
        ("New interest", 0.03, "new_interest", _RATES),
    ):
        sheet.input(label, value, "percent", name=name, rule=rule, spans=(3, 1, 0))
    sheet.skip()
    charts = sheet.row
    sheet.skip(16)
    lighter = f"PA_ADJUSTED_TABLE({table},mortality_factor)"

    def annuity(on: str, interest: str) -> str:
        return f'PA_ANNUITY({on},{interest},[@Age],"life",0,1,"immediate")'

    def annuity_rise(on: str, interest: str) -> Formula:
        return Formula(f"={annuity(on, interest)}/[@Reserve]-1")

    printed = [_PRINTED.get(age) for age in _AGES]
    columns: list[Column | Figures] = [
        Column("Age", _AGES, "whole"),
        Column("Reserve for 1 a year", Formula(f"={annuity(table, 'old_interest')}"), "0.000", "Reserve"),
        Figures("Rise from mortality alone", printed, annuity_rise(lighter, "old_interest"), "0.0%", "mortality"),
        Column("Rise from interest alone", annuity_rise(table, "new_interest"), "0.0%", "interest"),
    ]
    annuities = paper.compare(
        sheet,
        "Annuity in arrears, with two figures from the text",
        "stand-in",
        columns,
        section="on annuities",
        formulas=["Rise = new reserve / old reserve − 1"],
        measure="points",
    )
    sheet.define("annuity_rises", annuities["mortality"].to(annuities["interest"]))

    sheet.heading("Endowment from age 30 to 60")
    policy = f'{table},old_interest,"endowment",30,30,[@Age]-30'

    def endowment_rise(part: str) -> Column:
        change = f'=PA_RESERVE_CHANGE({policy},{lighter},new_interest,,,,"{part}")/[@Reserve]'
        return Column(f"Rise from {part} alone", Formula(change), "0.0%", part)

    endowments = sheet.table(
        [
            Column("Age", (31, *range(35, 65, 5)), "whole"),
            Column("Reserve for a sum of 1", Formula(f"=PA_NET_RESERVE({policy})"), "0.000", "Reserve"),
            endowment_rise("mortality"),
            endowment_rise("interest"),
        ]
    )
    sheet.define("endowment_rises", endowments["mortality"].to(endowments["interest"]))
    for column, title, areas, last in ((0, "Annuity in payment", annuities, 90), (4, "Endowment", endowments, 60)):
        sheet.row = charts
        sheet.chart(_plot(title, areas, last), column, 4, 15)


def _plot(title: str, areas: dict[str, Area], last_age: int) -> Plot:
    """Both charts have one scale, so that they can be compared by eye."""
    series = [Series(f"{part.capitalize()} alone", areas["Age"], areas[part]) for part in ("mortality", "interest")]
    ages = (_AGES[0], last_age)
    return Plot(
        title, series, "scatter", "Attained age", "Rise in the reserve", "0%", x_range=ages, y_range=(-0.1, 0.5)
    )
