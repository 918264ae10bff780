"""Tables 4 to 6: a block of pensions on a new basis, and the yearly loss on annuities in payment."""

from pyactuarial_addin.sheets import Column, Formula, Plot, Series
from workbooks.scripts.toolkit.paper import Figures, Paper

#: Table 4: the members aged 30, 35, ... 90.
_MEMBERS = (1400, 1400, 1300, 1150, 1000, 900, 800, 700, 600, 400, 200, 100, 50)
_PARTS = {"mortality": "Mortality alone", "interest": "Interest alone", "both": "Both"}
#: Table 5, in per cent, by sex and premium.
_RISES = {
    ("Men", "yearly"): (16.8, 5.3, 23.2),
    ("Men", "single"): (23.3, 9.3, 34.7),
    ("Women", "yearly"): (18.4, 6.0, 25.5),
    ("Women", "single"): (23.7, 9.6, 35.7),
}
#: Table 6, in per cent, from age 50 in steps of five: on one policy, and on the portfolio from that age up.
_POLICY_LOSSES = {
    "I": (0.2, 0.4, 0.6, 0.9, 1.5, 2.5, 4.2, 6.6, 10.0, 14.7),
    "II": (0.9, 1.2, 1.6, 2.0, 2.6, 2.3, 4.1, 4.7, 4.7, 3.0),
    "III": (1.1, 1.2, 1.6, 2.0, 2.6, 2.7, 4.0, 5.7, 7.6, 9.2),
}
_PORTFOLIO_LOSSES = {
    "I": (0.9, 1.2, 1.6, 2.1, 2.9, 4.2),
    "II": (1.8, 2.1, 2.5, 2.9, 3.4, 3.9),
    "III": (1.6, 1.8, 2.0, 2.5, 3.1, 4.1),
}
_LOSS = "Loss from mortality = 100 (q − q′) / p, with q and p of the reserve's table and the true rate q′"


def write_tables_4_and_5(paper: Paper) -> None:
    subtitle = "Pensions of 1 a year in advance, bought at age 30, from age 65 for men and 60 for women."
    sheet = paper.sheet("Tables 4 and 5", "A block of pensions on a new basis", subtitle, (10,) * 11)
    sheet.note(
        "The basis moves from MM and MF at 3½ % to TMG and TFG at 3 %. Swiss population tables stand in for all "
        "four, so the pattern carries over and the figures do not. A single premium counts as just paid at age 30."
    )
    sheet.skip()
    bases = {
        "Men": (paper.stand_in("table_mm", "MM", "SM 1920/21"), paper.stand_in("table_tmg", "TMG", "SM 1948/53"), 65),
        "Women": (paper.stand_in("table_mf", "MF", "SF 1920/21"), paper.stand_in("table_tfg", "TFG", "SF 1948/53"), 60),
    }
    ages = Column("Age", range(30, 95, 5), "whole")
    members = Column("Members", _MEMBERS, "count", role="printed", total=Formula("=SUM([Members])"))
    table_4 = paper.compare(sheet, "Table 4", "as printed", [ages, members], section="on annuities")
    block = [Column("Age", [Formula(f"={table_4['Age'][row]}") for row in range(len(_MEMBERS))], "whole")]
    block += [Column("Members", [Formula(f"={table_4['Members'][row]}") for row in range(len(_MEMBERS))], "count")]

    workings = paper.sheet("Pensions", "The reserves behind Table 5", "On the old basis, and their rises.", (10,) * 10)
    live: dict[str, list[Formula]] = {part: [] for part in _PARTS}
    for sex, (old, new, retirement) in bases.items():
        workings.heading(f"{sex}, retiring at {retirement}")
        columns = [one for premium in ("yearly", "single") for one in _reserves(old, new, retirement, premium)]
        areas = workings.table(block + columns)
        workings.skip()
        for part, formulas in live.items():
            formulas += [
                Formula(f"=100*SUM({areas[f'{premium} {part}']})/SUM({areas[f'{premium} reserve']})")
                for premium in ("yearly", "single")
            ]
    workings.note(
        "Reserves stand before the day's premium. So that the single premium counts at age 30, its policy is "
        "entered a year earlier, which changes no later reserve.",
        role="remark",
    )
    sexes, premiums = zip(*_RISES, strict=True)
    rises = [
        Figures(header, printed, live[part], "0.0", part)
        for (part, header), printed in zip(_PARTS.items(), zip(*_RISES.values(), strict=True), strict=True)
    ]
    labels = [Column("Sex", sexes, "text"), Column("Premium", premiums, "text")]
    areas = paper.compare(
        sheet,
        "Table 5, rise in the reserve in per cent",
        "stand-in",
        [*labels, *rises],
        section="on annuities",
        formulas=["100 (new reserve / old reserve − 1), over all members"],
        measure="points",
    )
    sheet.define("table_5", areas["mortality printed"].to(areas["both difference"]))


def _reserves(old: str, new: str, retirement: int, premium: str) -> list[Column]:
    entry = 30 if premium == "yearly" else 29
    policy = f'{old},0.035,"deferred_annuity",{entry},{retirement - entry},[@Age]-{entry}'
    amount = f"[@Members],{retirement - entry if premium == 'yearly' else 1}"
    calls = {"reserve": ("Reserve", f"=PA_NET_RESERVE({policy},{amount})")}
    calls |= {
        part: (name, f'=PA_RESERVE_CHANGE({policy},{new},0.03,{amount},,"{part}")') for part, name in _PARTS.items()
    }
    group = f"{premium.capitalize()} premium"
    return [
        Column(header, Formula(call), "count", f"{premium} {key}", group, total=Formula(f"=SUM([{premium} {key}])"))
        for key, (header, call) in calls.items()
    ]


def write_table_6(paper: Paper, women: str) -> None:
    subtitle = "In per cent of the reserve at 3½ %, when mortality is lighter and interest falls short by one point."
    sheet = paper.sheet("Table 6", "The yearly loss on annuities in payment", subtitle)
    sheet.note(
        "Variant I reserves on SF 1921/30 and meets a quarter less mortality. Variant II reserves on O(am) and meets "
        "RRM; variant III does so with O(af) and RRF. Those four have no close neighbour: the stand-ins give "
        "smaller losses, and gains at the highest ages. II and III need the originals. In the portfolios, the "
        "numbers of annuitants follow O(am). Losses are discounted to the start of the year."
    )
    sheet.skip()
    old_men = paper.stand_in("table_oam", "O(am)", "a(m) 1900-20")
    variants = {
        "I": (women, f"PA_ADJUSTED_TABLE({women},0.75)"),
        "II": (old_men, paper.stand_in("table_rrm", "RRM", "GRM 70")),
        "III": (paper.stand_in("table_oaf", "O(af)", "a(f) 1900-20"), paper.stand_in("table_rrf", "RRF", "GRF 70")),
    }

    def loss(variant: str, rest: str) -> Formula:
        reserved, actual = variants[variant]
        return Formula(f"=100*PA_ANNUITY_LOSS({reserved},0.035,[@Age],{actual},0.025,{rest})")

    def figures(variant: str, printed: tuple[float, ...], noted: dict[int, str], population: str = "") -> Figures:
        live = loss(variant, '"mortality"' + (population and f",{population}"))
        return Figures(
            f"Mortality, variant {variant}", printed, live, "0.0", variant, noted, live_unit="0.00", measure="points"
        )

    ages = Column("Age", range(50, 100, 5), "whole")
    interest = Figures("Interest", (1,) * 10, loss("I", '"interest"'), "0.0", tolerance=0.05, live_unit="0.00")
    first = figures("I", _POLICY_LOSSES["I"], {9: "the stand-in is too far from SF 1921/30 at this age."})
    policy = paper.compare(
        sheet,
        "Table 6, one policy",
        "stand-in",
        [ages, interest, first],
        0.5,
        section="on annuities",
        formulas=[_LOSS],
        measure="points",
    )
    series = [
        Series("Mortality a quarter lighter", policy["Age"], policy["I"], "line", 0),
        Series("The same, printed", policy["Age"], policy["I printed"], "points", 0),
        Series("Interest one point short", policy["Age"], policy["Interest"], "line", 1),
    ]
    title = "From about age 65, mortality costs more than a point of interest"
    sheet.chart(Plot(title, series, "scatter", "Age", "Yearly loss, % of the reserve", "0", x_range=(50, 95)))
    sheet.skip()
    second = figures("II", _POLICY_LOSSES["II"], {5: "it breaks the run of its column, and may stand for 3.3."})
    third = figures("III", _POLICY_LOSSES["III"], {})
    title = "Table 6, one policy, variants II and III"
    paper.compare(sheet, title, "not reproduced", [ages, second, third], 0.05, section="on annuities", formulas=[_LOSS])
    portfolios = [figures(variant, printed, {}, old_men) for variant, printed in _PORTFOLIO_LOSSES.items()]
    youngest = Column("From age", range(50, 80, 5), "whole", "Age")
    mean = ["The mean of the losses on one policy, weighted by the reserves of all annuitants from that age up"]
    title = "Table 6, portfolio, variant I"
    paper.compare(sheet, title, "stand-in", [youngest, portfolios[0]], section="on annuities", formulas=mean)
    title = "Table 6, portfolio, variants II and III"
    paper.compare(
        sheet, title, "not reproduced", [youngest, *portfolios[1:]], 0.05, section="on annuities", formulas=mean
    )
