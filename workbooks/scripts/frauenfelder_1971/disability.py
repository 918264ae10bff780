"""A running disability pension, on the only rates of termination that the paper gives."""

from pyactuarial_addin.sheets import Column, Formula, Plot, Series, between
from workbooks.scripts.toolkit.paper import Paper, cite

#: The shares of the disabled who recover and who die, in the first and in the second half-year of benefits.
_RECOVER, _DIE = (0.18, 0.10), (0.06, 0.04)
_MADE_UP = {"Recovery": 0.05, "Death": 0.04}
_DURATIONS = (0, 0.25, 0.5, 0.75, 1, 1.5, 2, 3, 4, 5)
_SPANS = (2, 1, 0)


def write_disability(paper: Paper) -> None:
    subtitle = "The paper prints no table of rates and no values, only these means over all ages."
    sheet = paper.sheet("Disability", "A running disability pension", subtitle, (18,) * 6)
    shares = paper.compare(
        sheet,
        "Exits in the first year of benefits",
        "as printed",
        [
            Column("Half-year", (1, 2), "whole"),
            Column("Recovery", _RECOVER, "0%", role="printed"),
            Column("Death", _DIE, "0%", role="printed"),
            Column("Both", Formula("=[@Recovery]+[@Death]"), "0%"),
        ],
        section="II.4",
    )
    sheet.heading("As yearly rates, each as if it acted alone")
    sheet.note(
        "Yearly rate = 1 − (1 − both)^(2 × share / both). The second half-year's shares are read as shares of those "
        "who are left. The rates after the first year are made up: replace them by yours."
    )
    columns = [Column("From year of benefits", (0, 0.5, 1), "0.0", "from")]
    for cause, later in _MADE_UP.items():
        halves = [(shares["Both"][row].relative, shares[cause][row].relative) for row in range(2)]
        rates = [Formula(f"=1-(1-{both})^(2*{share}/{both})") for both, share in halves]
        columns.append(Column(cause, [*rates, later], "0.0%", roles={2: "input"}))
    termination = sheet.table(columns)["from"].across(0, 3)
    sheet.rules.append((termination[2].across(1, 2), between(0, 0.999)))
    sheet.define("termination", termination)
    sheet.skip()

    sheet.heading("The value of a pension of 1 a year")
    cite(sheet, "II.5", ["a(disabled) = Σ v^k p(k) / 12 for k = 0, 1/12, ..., where p(k) is the share still disabled"])
    sheet.input("Interest", 0.0325, "percent", name="claim_interest", rule=between(-0.05, 0.2), spans=_SPANS)
    sheet.input("Age when benefits start", 50, "whole", name="claim_age", rule=between(15, 55), spans=_SPANS)
    sheet.input("Retirement age", 65, "whole", name="claim_end", rule=between(60, 70), spans=_SPANS)
    sheet.skip()
    value = Formula("=PA_DISABILITY_CLAIM(claim_interest,claim_age,claim_end-claim_age,[@years],termination)")
    areas = sheet.table([Column("Years of benefits", _DURATIONS, "0.00", "years"), Column("Value", value, "0.000")])
    sheet.define("claim_values", areas["Value"])
    sheet.skip()
    series = [Series("Value", areas["years"], areas["Value"])]
    title = "A claim that outlasts its first year costs more than a new one"
    sheet.chart(Plot(title, series, "scatter", "Years of benefits", "Value of 1 a year", "0.0", x_range=(0, 5)))
