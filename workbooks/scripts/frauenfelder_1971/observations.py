"""Tables 1 to 4, and the two tables of trends."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path

import pandas as pd

from pyactuarial_addin.sheets import Area, Column, Formula
from workbooks.scripts.toolkit.paper import Figures, Paper

#: Each table's number, its subject, and the older table that its expected deaths come from.
PORTFOLIOS = {
    "death_men": (1, "Death cover, men", "TG 1960"),
    "death_women": (2, "Death cover, women", "TG 1960"),
    "annuity_men": (3, "Annuities, men", "RMG 1953"),
    "annuity_women": (4, "Annuities, women", "RFG 1953"),
}
_COUNTS = {"exposure": ("Exposure", "money"), "deaths": ("Deaths", "#,##0.0"), "expected_deaths": ("Expected", "money")}
_MENDED = "annuity_women", 55


@dataclass(frozen=True)
class Observed:
    """A table's columns by age, and the middle age and raw rate of its five-year groups."""

    columns: Mapping[str, Area]
    middle_ages: Area
    group_rates: Area

    @property
    def experience(self) -> Area:
        return self.columns["Age"].to(self.columns["Deaths"])


def printed(name: str) -> pd.DataFrame:
    """One of the files of printed figures, by its first column."""
    return pd.read_csv(Path(__file__).with_name(f"{name}.csv"), index_col=0)


def write_observations(paper: Paper, portfolio: str) -> Observed:
    number, subject, standard = PORTFOLIOS[portfolio]
    by_age, groups = printed("observations").loc[portfolio], printed("subtotals").loc[portfolio]
    subtitle = f"Observations of 1961/65, by age at the start of the policy year. Expected deaths are by {standard}."
    sheet = paper.sheet(f"Table {number}", f"Table {number}: {subject.lower()}", subtitle, (6, 9) + (10,) * 11)
    top = sheet.row
    sheet.skip(len(groups) + 5)
    sheet.heading("By age (as printed)")
    mended = {row: "noted" for row, age in enumerate(by_age["age"]) if (portfolio, age) == _MENDED}
    if mended:
        sheet.note("The scan has 1,936 lives at age 55. The subtotal and the total need 1,996.", role="remark")
    columns = [Column("Age", by_age["age"], "whole")]
    for key, (header, unit) in _COUNTS.items():
        roles: dict = mended if key == "exposure" else {}
        columns.append(Column(header, by_age[key], unit, role="printed", roles=roles))
    raw = Column("Raw q", Formula('=IF([@Exposure]>0,[@Deaths]/[@Exposure],"")'), "rate")
    areas = sheet.table([*columns, raw], column=1, freeze=True)

    sheet.row = top
    spans = groups["ages"].replace("total", "15-99").tolist()
    subtotals: list[Column | Figures] = [*_limits(spans)]
    for key, (header, unit) in _COUNTS.items():
        subtotals.append(Figures(header, groups[key].tolist(), Formula(f"=ROUND({_total(areas, header)},2)"), unit))
    subtotals += [
        Column("Age", Formula("=([@From]+[@To])/2"), "whole", group="Group's middle"),
        Column("Raw q", Formula('=IF([@Exposure]>0,[@Deaths]/[@Exposure],"")'), "rate", group="Group's middle"),
    ]
    summed = paper.compare(
        sheet, f"Table {number}: subtotals and total", "as printed", subtotals, 0, section="I.1", measure="lives"
    )
    return Observed(areas, summed["Age"][:-1], summed["Raw q"][:-1])


def write_trends(paper: Paper, observed: Mapping[str, Observed]) -> None:
    subtitle = "Observed deaths in per cent of those that the older tables expect. Periods before 1961 are as printed."
    sheet = paper.sheet("Trends", "Trends, and the outlook for 1971/75", subtitle, (7, 7) + (9,) * 9)
    sheet.note(
        "For death cover the paper keeps the level of 1961/65. For annuities it goes ten years ahead by Nolfi's "
        "half-lives: q halves in x years at age x, and in 40 years below age 40. Here x is the group's middle age."
    )
    sheet.skip()
    for portfolio, (_, subject, standard) in PORTFOLIOS.items():
        trend, areas = printed("trends").loc[portfolio], observed[portfolio].columns
        ratio = Formula(f"=100*{_total(areas, 'Deaths')}/{_total(areas, 'Expected')}")
        projected = portfolio.startswith("annuity")
        outlook = Formula("=[@1961/65]" + "*0.5^(10/MAX(40,([@From]+[@To])/2))" * projected)
        columns: list[Column | Figures] = [
            *_limits(trend["ages"].tolist()),
            *(Column(period, trend[period], "whole", role="printed") for period in trend.columns[1:4]),
            Figures("1961/65", trend["1961/65"].tolist(), ratio, "whole", live_unit="0.0"),
            Figures(
                "1971/75",
                trend["1971/75"].tolist(),
                outlook,
                "whole",
                tolerance=1 if projected else None,
                live_unit="0.0",
            ),
        ]
        formulas = ["1961/65: 100 × observed deaths / expected deaths"]
        formulas += ["1971/75: q(x, t) = q(x, t₀) exp(−λ (t − t₀)), with λ = ln 2 / max(x, 40)"] * projected
        title = f"Trend of {subject.lower()}, on {standard}"
        paper.compare(sheet, title, "reproduced", columns, 0.5, section="I.2", formulas=formulas, measure="points")


def _limits(spans: list[str]) -> list[Column]:
    ends = zip(*(map(int, span.split("-")) for span in spans), strict=True)
    return [Column(header, ages, "whole", group="Ages") for header, ages in zip(("From", "To"), ends, strict=True)]


def _total(areas: Mapping[str, Area], header: str) -> str:
    return f'SUMIFS({areas[header]},{areas["Age"]},">="&[@From],{areas["Age"]},"<="&[@To])'
