"""Tables 1 and 2: a constant fall in mortality acts on an endowment like a fall in interest."""

from pyactuarial_addin.sheets import Column, Formula, Plot, Series, Sheet, between
from workbooks.scripts.stand_ins import AF_LESS_RAH, MWI_LESS_RAH, RAH, RAH_AGES
from workbooks.scripts.toolkit.paper import Figures, Paper, cite

_POLICY = '"endowment",30,30,[@Age]-30'
#: Table 2, in per cent, at the ages 30, 35, ... 60.
_TO_RAH = (0.0, 6.6, 6.6, 6.0, 4.5, 2.5, 0.0)
_TO_3_PER_CENT = (0.0, 7.0, 5.6, 4.3, 3.0, 1.5, 0.0)


def write_table_1(paper: Paper) -> None:
    subtitle = "By how much q under MWI and under AF exceeds q under RAH, in units of 0.0001."
    sheet = paper.sheet("Table 1", "Old tables against observed mortality", subtitle, (12,) * 10)
    tables = {"MWI": '"MWI"', "AF": '"AF"', "RAH": RAH}
    columns: list[Column | Figures] = [Column("Age", RAH_AGES, "whole")]
    columns += [Column(name, Formula(f"=PA_QX({one},[@Age])"), "0.00000", group="q") for name, one in tables.items()]
    columns += [
        Figures(
            f"{name} less RAH", printed, Formula(f"=10000*([@{name}]-[@RAH])"), "0", live_unit="0.0", circular=circular
        )
        for name, printed, circular in (
            ("MWI", MWI_LESS_RAH, "The stand-in for RAH is built from this column."),
            ("AF", AF_LESS_RAH, ""),
        )
    ]
    areas = paper.compare(
        sheet,
        "Table 1",
        "stand-in",
        columns,
        1,
        section="on endowments",
        formulas=["10,000 (q − q of RAH)"],
        measure="× 0.0001",
    )
    series = [Series(name, areas["Age"], areas[name]) for name in tables]
    sheet.chart(Plot("MWI runs nearly parallel to RAH", series, "scatter", "Age", "q", "0.000", x_range=(20, 60)))
    sheet.skip()
    _write_equivalence(paper, sheet)


def _write_equivalence(paper: Paper, sheet: Sheet) -> None:
    sheet.heading("A constant change of mortality as a change of interest")
    cite(
        sheet,
        "on endowments",
        ["If μ falls by a constant K at all ages, V is what it was at the force of interest δ − K."],
    )
    remark = "Taken off MWI's force of mortality."
    sheet.input("Constant", 0.0084, "0.0000", name="fall", rule=between(0, 0.1), remark=remark, spans=(4, 1, 0))
    rate = Formula('=INDEX(PA_EQUIVALENT_BASIS("MWI",0.03,30,30,1,fall),2,2)')
    remark = "Christen takes off 0.8 points, and has about 2.2 %."
    sheet.result(
        "Interest on MWI that stands for 3 %", rate, "percent", name="fall_rate", remark=remark, spans=(4, 1, 0)
    )
    sheet.note(
        "Below are the reserves per 1,000 of an endowment from age 30 to 60. The first two columns are his "
        "equivalence. The last is the interest at which MWI gives exactly the reserve of RAH at 3 %."
    )
    sheet.skip()

    def reserve(header: str, table: str, interest: str) -> Column:
        return Column(header, Formula(f"=PA_NET_RESERVE({table},{interest},{_POLICY},1000)"), "money")

    matching = Formula(f'=PA_MATCH_BASIS("MWI",0.03,{_POLICY},{RAH},0.03,"interest")')
    reserves = sheet.table(
        [
            Column("Age", range(35, 60, 5), "whole"),
            reserve("MWI at that interest", '"MWI"', "fall_rate"),
            reserve("At 3 %, less the constant", 'PA_ADJUSTED_TABLE("MWI",1,fall,0,"force")', "0.03"),
            reserve("RAH at 3 %", RAH, "0.03"),
            Column("Matching interest", matching, "percent"),
        ]
    )
    sheet.define("equivalent_reserves", reserves["Age"].across(1, 2))
    sheet.skip()
    _write_footnotes(paper, sheet)


def _write_footnotes(paper: Paper, sheet: Sheet) -> None:
    force = Figures(
        "Force of mortality μ", [0.0329], Formula("=-[@k]*LN(1-[@q])+[@rest]"), "0.0000", live_unit="0.00000"
    )
    columns: list[Column | Figures] = [
        Column("q at 60 on MM", [0.0335], "0.0000", "q", role="printed"),
        Column("k", [0.9624], "0.0000", role="printed"),
        Column("(k − 1) ln s", [0.00012], "0.00000", "rest", role="printed"),
        force,
    ]
    formula = (
        "Under Makeham's law μ = k (q + q²/2 + q³/3 + ...) + (k − 1) ln s, with k = ln c / (c − 1). So μ is close to q."
    )
    paper.compare(
        sheet, "Footnote 1", "reproduced", columns, 0.00005, section="on endowments", formulas=[formula], measure="in μ"
    )
    excess = Figures("Interest less its force", (0.0008, 0.00044), Formula("=[@Interest]-LN(1+[@Interest])"), "0.000%")
    paper.compare(
        sheet,
        "Footnote 2",
        "reproduced",
        [Column("Interest", (0.04, 0.03), "0%"), excess],
        0.00005,
        section="on endowments",
        formulas=["i − δ, with δ = ln(1 + i)"],
        measure="points",
    )


def write_table_2(paper: Paper) -> None:
    subtitle = "The rise in the net reserve of an endowment from age 30 to 60, in per cent."
    sheet = paper.sheet("Table 2", "An endowment on a new basis", subtitle, (12,) * 7)

    def rise(header: str, printed: tuple[float, ...], table: str, part: str) -> Figures:
        policy = f"{table},0.035,{_POLICY}"
        change = f'100*PA_RESERVE_CHANGE({policy},{RAH},0.03,,,,"{part}")/PA_NET_RESERVE({policy})'
        return Figures(header, printed, Formula(f"=IF([@Age]=30,0,{change})"), "0.0", part, live_unit="0.00")

    a = rise("A: from MWI to RAH, at 3½ %", _TO_RAH, '"MWI"', "mortality")
    b = rise("B: from 3½ % to 3 %, on RAH", _TO_3_PER_CENT, RAH, "interest")
    areas = paper.compare(
        sheet,
        "Table 2",
        "stand-in",
        [Column("Age", range(30, 65, 5), "whole"), a, b],
        0.2,
        section="on endowments",
        formulas=["100 (new V / old V − 1), with V = 1 − a(x+t, n−t) / a(x, n)"],
        measure="points",
    )
    sheet.note("The paper heads the first column as the age at entry, but it is the attained age.", role="remark")
    sheet.skip()
    ages = areas["Age"][1:]
    series = []
    for colour, one in enumerate((a, b)):
        series.append(Series(one.header, ages, areas[one.key][1:], "line", colour))
        series.append(Series(f"{one.header[0]}, printed", ages, areas[f"{one.key} printed"][1:], "points", colour))
    title = "Half a point of interest weighs about as much as the whole new table"
    sheet.chart(Plot(title, series, "scatter", "Attained age", "Rise in the reserve, %", "0", x_range=(35, 60)))
