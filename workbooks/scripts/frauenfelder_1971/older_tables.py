"""The tables of 1953 and 1960, which the paper does not print, but which follow from its expected deaths."""

from collections.abc import Mapping

import pandas as pd

from pyactuarial_addin.sheets import Column, Formula, Plot, Series
from workbooks.scripts.frauenfelder_1971.observations import PORTFOLIOS, Observed, printed
from workbooks.scripts.toolkit.paper import Figures, Paper, cite

#: Expected deaths have two decimals, so from this many on their rounding moves q by 0.5 % at most.
_LEAST_EXPECTED = 1
_RECOVERED = {"death_men": "table_tg", "annuity_men": "table_rmg", "annuity_women": "table_rfg"}
_FORMULA = "q = expected deaths / exposure"


def write_older_tables(paper: Paper, observed: Mapping[str, Observed]) -> None:
    subtitle = "Recovered from Tables 1 to 4, at the ages where they give q to 0.5 %."
    sheet = paper.sheet("Older tables", "TG 1960, RMG 1953 and RFG 1953", subtitle, (8, 13, 3) * 3)
    sheet.note(f"In this workbook they serve as the table of any PA_ formula: {', '.join(_RECOVERED.values())}.")
    sheet.skip()
    chart_row = sheet.row
    sheet.skip(17)

    def rate(portfolio: str, age: int) -> Formula:
        columns, row = observed[portfolio].columns, _by_age(portfolio).index.get_loc(age)
        return Formula(f"={columns['Expected'][row]}/{columns['Exposure'][row]}")

    ages = [age for age in _exact_ages("death_women") if age % 5 == 0]
    women = [_by_age("death_women").loc[age] for age in ages]
    men = Column("q from Table 1", [rate("death_men", age) for age in ages], "rate", "q")
    exposure = Column("Women", [one["exposure"] for one in women], "money", role="printed")
    expected = Figures(
        "Expected deaths of women", [one["expected_deaths"] for one in women], Formula("=[@q]*[@Women]"), "money"
    )
    check = paper.sheet(
        "TG 1960", "A check on the recovered TG 1960", "Table 2 uses it too, for other lives.", (14,) * 7
    )
    check.note(
        "The rates come from the men's Table 1, and here give the women's expected deaths in Table 2. Both are rounded "
        "to 0.01, which is the tolerance. RMG and RFG 1953 each serve one table only, so they have no such check."
    )
    check.skip()
    columns: list[Column | Figures] = [Column("Age", ages, "whole"), men, exposure, expected]
    paper.compare(
        check, "TG 1960 from Table 1", "reproduced", columns, 0.01, section="I.1", formulas=[_FORMULA], measure="deaths"
    )

    sheet.heading("By age")
    cite(sheet, "I.1", [_FORMULA])
    top, series = sheet.row, []
    for place, (portfolio, name) in enumerate(_RECOVERED.items()):
        sheet.row, title, ages = top, PORTFOLIOS[portfolio][2], _exact_ages(portfolio)
        rates = Column("q", [rate(portfolio, age) for age in ages], "rate", group=title)
        areas = sheet.table([Column("Age", ages, "whole", group=title), rates], column=3 * place, freeze=True)
        sheet.define(name, areas["Age"].across(0, 2))
        series.append(Series(title, areas["Age"], areas["q"]))
    sheet.row = chart_row
    sheet.chart(Plot("The tables before 1970", series, x_title="Age", y_title="q", log_scale=True, x_range=(10, 100)))


def _by_age(portfolio: str) -> pd.DataFrame:
    return printed("observations").loc[portfolio].set_index("age")


def _exact_ages(portfolio: str) -> list[int]:
    """The first unbroken run of ages with enough expected deaths."""
    enough = _by_age(portfolio)["expected_deaths"] >= _LEAST_EXPECTED
    return enough.index[enough.loc[enough.idxmax() :].cummin().reindex(enough.index, fill_value=False)].tolist()
