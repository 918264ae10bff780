"""The three periods of observation, side by side."""

from collections.abc import Mapping

from pyactuarial_addin.sheets import Area, Array, Column, Formula, Plot, Series
from workbooks.scripts.toolkit.paper import Figures, Paper

_PERIODS = "1912–1927", "1927–1937", "1937–1943"
#: Graduated rates in 100,000, at the ages 0, 5, ... 60.
_RATES = {
    "Men": (
        (1704, 269, 142, 207, 454, 525, 527, 589, 775, 978, 1387, 2190, 3215),
        (1314, 226, 120, 176, 341, 317, 346, 390, 594, 820, 1234, 1886, 2855),
        (1141, 177, 104, 147, 267, 280, 246, 281, 396, 584, 941, 1502, 2467),
    ),
    "Women": (
        (1425, 250, 138, 196, 390, 457, 435, 433, 533, 609, 918, 1395, 2150),
        (1347, 178, 84, 146, 280, 310, 264, 352, 372, 556, 815, 1165, 1694),
        (750, 129, 86, 110, 180, 227, 206, 230, 293, 386, 597, 858, 1492),
    ),
}
#: Men, women and both, by period.
_MATERIAL = {
    "Policy years at risk": (
        (1_100_054.5, 1_729_539, 1_355_770.5),
        (1_103_948, 1_599_052.5, 1_178_295.5),
        (2_204_002.5, 3_328_591.5, 2_534_066),
    ),
    "Deaths": ((6403, 8557, 5704), (4710, 5677, 3461), (11_113, 14_234, 9165)),
}


def write_periods(paper: Paper, tables: Mapping[str, Mapping[str, Area]]) -> None:
    subtitle = "Graduated rates. The earlier periods are as printed, and the last is read from her full tables."
    sheet = paper.sheet("Periods", "The three periods", subtitle, (8,) + (12,) * 7)
    for lives, periods in _RATES.items():
        *earlier, last = ([rate / 1e5 for rate in rates] for rates in periods)
        table = tables[lives]["Age"].to(tables[lives]["Graduated"])
        columns: list[Column | Figures] = [
            Column("Age", range(0, 61, 5), "whole"),
            *(Column(name, rates, "0.00000", role="printed") for name, rates in zip(_PERIODS, earlier, strict=False)),
            Figures(_PERIODS[2], last, Array(f"=PA_QX({table},[Age])"), "0.00000"),
            *(
                Column(name, Formula(f"=[@{_PERIODS[2]}]/[@{name}]"), "0%", f"of {name}", "1937–1943 as a share of")
                for name in _PERIODS[:2]
            ),
        ]
        areas = paper.compare(sheet, f"{lives}: three periods", "as printed", columns, 0, section="5", measure="in q")
        series = [Series(name, areas["Age"], areas[name]) for name in _PERIODS]
        sheet.chart(
            Plot(f"{lives}: the fall in mortality", series, x_title="Age", y_title="q", log_scale=True, x_range=(0, 60))
        )
        sheet.skip()


def write_material(paper: Paper) -> None:
    sheet = paper.sheet("Material", "The extent of the observations", "Ages 0 to 69.", (14,) * 6)
    totals = []
    for title, (men, women, both) in _MATERIAL.items():
        unit, measure = ("count", "deaths") if title == "Deaths" else ("#,##0.0", "years")
        columns: list[Column | Figures] = [
            Column("Period", _PERIODS, "text"),
            Column("Men", men, unit, role="printed"),
            Column("Women", women, unit, role="printed"),
            Figures("Both", both, Formula("=[@Men]+[@Women]"), unit),
        ]
        totals.append(paper.compare(sheet, title, "as printed", columns, 0, section="3", measure=measure)["Both"])
    share = Formula(f"={totals[0][2]}/{totals[0][1]}")
    sheet.result(
        "Last period to the one before",
        share,
        "0.0%",
        remark="Of the policy years. She prints 76.1 %.",
        spans=(2, 1, 0),
    )
