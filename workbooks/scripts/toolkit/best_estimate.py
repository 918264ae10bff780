"""The sheet of the portfolio template on which the button Best estimate finds what is expected."""

from pyactuarial.analyses.estimate.stresses import LIFE_SHOCKS, stress_rows
from pyactuarial.contract.forecast.clock import CLOCKS
from pyactuarial_addin.sheets import Book, Column, between, one_of

_LAPSES = {"other": (0.08, 0.06, 0.05, 0.04, 0.03), "term": (0.12, 0.1, 0.08, 0.06)}
_SPARE = 4


def write_best_estimate(book: Book) -> None:
    sheet = book.sheet("Best estimate", (18, *[13] * 9))
    sheet.title(
        "Best estimate",
        "The button projects the policies on the second basis of the sheet Valuation, with what is expected here. "
        "The costs and lapses are examples.",
    )
    sheet.buttons(["best_estimate"])
    costs, remark = "alpha=3%; beta=2.5%; gamma_policy=90", "All that is really spent. Blank: each tariff's own"
    sheet.input("Costs", costs, "text", name="second_tariff", remark=remark, spans=(1, 4, 0))
    sheet.input(
        "Cost inflation", 0.02, "percent", name="inflation", rule=between(-0.2, 0.2), remark="Of administration"
    )
    sheet.input("Count policy fees", "yes", name="count_fee", rule=one_of(("yes", "no")), remark="Among the premiums")
    sheet.input("Steps", "yearly", name="steps", rule=one_of(list(CLOCKS)))
    sheet.skip()
    sheet.heading("Lapses by policy year")
    sheet.note("A column for a tariff, a product, or all other policies. Its last rate holds for all later years.")
    top, names = sheet.row, [*_LAPSES, *[None] * (9 - len(_LAPSES))]
    for place, name in enumerate(["year", *names]):
        sheet.put(top, place, name, "General", "input" if place else "header")
    for year in range(1, 11):
        sheet.put(top + year, 0, year, "whole")
        for place, name in enumerate(names, 1):
            rates = _LAPSES.get(name or "", ())
            sheet.put(top + year, place, rates[year - 1] if year <= len(rates) else None, "percent", "input")
    sheet.define("lapses", sheet.area(top, 0, 11, 10))
    sheet.skip(12)
    sheet.heading("Stresses")
    sheet.note(
        "These start as the life shocks of Solvency II's standard formula; the results are no capital requirement. "
        "mortality, lapses and costs change by a share of themselves, and the others by points. adverse means the "
        "policies whose best estimate the stress raises.",
    )
    header, *rows = stress_rows(LIFE_SHOCKS)
    columns = [
        Column(name, values, "text" if isinstance(values[0], str) else "percent", role="input")
        for name, values in zip(header, zip(*rows, strict=True), strict=True)
    ]
    first = sheet.table(columns, rows=len(rows) + _SPARE)["name"]
    sheet.define("stresses", sheet.area(first.row - 1, 0, first.rows + 1, len(columns)))
