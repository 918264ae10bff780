"""The paper's two tables: the mortality that was observed, and the loadings that answer it."""

from pyactuarial_addin.sheets import Column, Formula, Plot, Series
from workbooks.scripts.toolkit.paper import Figures, Paper

#: Deaths of 1937 to 1942 over those expected, at the ages 0 to 44, 45 to 64, 65 to 94 and all.
_OBSERVED = {"Men": (0.85, 0.89, 1.09, 0.93), "Women": (0.84, 0.95, 1.22, 1.0)}
#: The same ratio below age 65 in 1925 to 1937.
_EARLIER = {"Men": 1.13, "Women": 1.2}
#: The loadings in per cent, from 20 years down to 1. The two columns for women are the same.
_WOMEN = (5, 4.75, 4.5, 4.25, 4, 3.75, 3.5, 3.25, 3, 2.75, 2.5, 2.25, 2, 1.75, 1.5, 1.25, 1, 0.75, 0.5, 0.25)
_LOADINGS = {
    ("capital", "men"): (10, 9.5, 9, 8.5, 8, 7.5, 7, 6.5, 6, 5.5, 5, 4.5, 4, 3.5, 3, 2.5, 2, 1.5, 1, 0.5),
    ("capital", "women"): _WOMEN,
    ("pension", "men"): (
        15, 14.25, 13.5, 12.75, 12, 11.25, 10.5, 9.75, 9, 8.25, 7.5, 6.75, 6, 5.25, 4.5, 3.75, 3, 2.25, 1.5, 0.75
    ),
    ("pension", "women"): _WOMEN,
}  # fmt: skip


def write_mortality(paper: Paper) -> None:
    subtitle = "Deaths in 1937 to 1942, without war deaths, as a share of those expected under TMG and TFG."
    sheet = paper.sheet("Mortality", "Observed against expected deaths", subtitle, (14, 21, 21, 21, 8))
    groups = Column("Ages", ("0 to 44", "45 to 64", "65 to 94", "All"), "text")
    ratios = [Column(sex, values, "0%", role="printed") for sex, values in _OBSERVED.items()]
    areas = paper.compare(sheet, "Observed mortality", "as printed", [groups, *ratios], section="II")
    sheet.heading("The fall within a decade")
    sheet.note("Wyss puts it at about a quarter for both sexes, below age 65.")
    columns = [
        Column("Sex", _EARLIER, "text"),
        Column("Ratio in 1925 to 1937", _EARLIER.values(), "0%", "earlier", role="printed"),
    ]
    for row, ages in enumerate(("0 to 44", "45 to 64")):
        falls = [Formula(f"=1-{areas[sex][row]}/[@earlier]") for sex in _EARLIER]
        columns.append(Column(f"Fall at ages {ages}", falls, "0%"))
    sheet.table(columns)
    sheet.skip()
    series = [Series(sex, areas["Ages"], areas[sex]) for sex in _OBSERVED]
    title = "Below age 65, fewer died than the tariff expected"
    sheet.chart(Plot(title, series, "column", "Ages", "Observed over expected", "0%", y_range=(0, None)))


def write_loadings(paper: Paper) -> None:
    subtitle = "In per cent of the gross premium, by the years until retirement. The first row holds for 20 or more."
    sheet = paper.sheet("Loadings", "The safety loadings", subtitle, (8,) * 13)
    formula = (
        "f = k min(years, 20), with k = 0.5 % for the capital of men, 0.75 % for their pension, and 0.25 % for women"
    )
    sexes = {"men": "male", "women": "female"}
    figures = [
        Figures(
            f"{benefit.capitalize()}, {sex}",
            printed,
            Formula(f'=100*PA_SAFETY_LOADING("{benefit}","{sexes[sex]}",[@Years])'),
            "0.00",
        )
        for (benefit, sex), printed in _LOADINGS.items()
    ]
    paper.compare(
        sheet,
        "Loadings",
        "reproduced",
        [Column("Years", range(20, 0, -1), "whole"), *figures],
        0,
        section="III.1",
        formulas=[formula],
        measure="points",
    )
