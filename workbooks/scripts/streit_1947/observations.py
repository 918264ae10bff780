"""Streit's observed figures: mortality comparisons, yields and lapse rates."""

from collections.abc import Mapping, Sequence

from pyactuarial_addin.sheets import Column, Formula, Plot, Series, Sheet
from workbooks.scripts.stand_ins import RAH
from workbooks.scripts.streit_1947 import printed
from workbooks.scripts.streit_1947.population import LATER_SM, SM
from workbooks.scripts.toolkit.paper import Figures, Paper

_RATE, _PER_CENT = "0.00000", "0.00"


def mortality(paper: Paper) -> None:
    sheet = paper.sheet("Mortality", "Insured lives beside the population", "Rates of death q.", (7, *[10] * 11))
    sheet.note(
        "RAH, RAV (both Rentenanstalt), Helvetia and BaV (Basler) are tables of insured lives; RAV and BaV are for "
        "industrial business. SM and SF are the Swiss men and women. The BaV tables here are those of 1927/37. The "
        "built-in BaVM, BaVF and BaVMF are the later ones of 1937/43, and lie lower."
    )
    sheet.skip()
    age = Column("Age", printed.AGES, "whole")
    offices = _rates("RAV 1921/31", "BaVMF 1927/37", "SM 1933/37")
    ratio = Column("RAV over BaVMF", Formula("=[@RAV 1921/31]/[@BaVMF 1927/37]"), "0%")
    known = paper.compare(
        sheet, "Mortality in two industrial offices", "as printed", [age, *offices, ratio], section="II.1.b"
    )
    sexes = _rates("BaVM 1927/37", "BaVF 1927/37", "BaVMF 1927/37", "SM 1933/37", "SF 1933/37")
    ratio = Column("BaVF over BaVM", Formula("=[@BaVF 1927/37]/[@BaVM 1927/37]"), "0%")
    paper.compare(sheet, "Mortality of men and women", "as printed", [age, *sexes, ratio], section="III.1.a")

    rates = {"RAH 1921/31": f"PA_QX({RAH},[@Age])"} | {
        name: f"INDEX({known[name]},MATCH([@Age],{known['Age']},0))" for name in ("RAV 1921/31", "BaVMF 1927/37")
    }
    shares = printed.PER_CENT_OF_SM
    figures = [
        Figures(name, shares[name], Formula(f"=100*{rate}/PA_QX({SM},[@Age])"), "0", live_unit="0.0")
        for name, rate in rates.items()
    ]
    others = [Column(name, values, "0", role="printed") for name, values in shares.items() if name not in rates]
    paper.compare(
        sheet,
        "Insured lives in per cent of SM 1921/30",
        "stand-in",
        [age, *figures, *others],
        section="III.1.a",
        formulas=["100 q / q of SM 1921/30"],
        measure="points",
    )
    sheet.note("The live figures divide by the stand-in for SM 1921/30, so they show how close it is.", role="remark")
    sheet.skip()
    later = Figures("SM 1933/37", printed.RATES["SM 1933/37"], Formula(f"=PA_QX({LATER_SM},[@Age])"), _RATE)
    paper.compare(sheet, "The stand-in for SM 1933/37", "stand-in", [age, later], section="II.1.b", measure="in q")
    sheet.note("At age 20 both stand-ins are SM 1929/32. No policy of his tables is that young.", role="remark")


def yields(paper: Paper) -> None:
    sheet = paper.sheet("Yields", "Swiss yields, 1930 to 1944", "Per cent a year.", (10, *[19] * 6))
    _series(paper, sheet, "Yields on new investments", "II.2.a", printed.YIELD_YEARS, printed.NEW_YIELDS)
    _series(paper, sheet, "Average yields on all investments", "II.2.b", printed.YIELD_YEARS, printed.AVERAGE_YIELDS)


def lapse_rates(paper: Paper) -> None:
    sheet = paper.sheet("Lapse rates", "Early terminations in Switzerland, 1938 to 1944", "Per cent.", (10, *[22] * 4))
    sheet.note(
        "Assurances on death that ended early, measured against the new business of the last four years, and against "
        "the business in force at the start of the year. The ordinary figures for 1944 leave out offices that had "
        "lost their licence."
    )
    sheet.skip()
    _series(paper, sheet, "Lapse rates", "II.4", printed.LAPSE_YEARS, printed.LAPSE_RATES)


def _series(
    paper: Paper,
    sheet: Sheet,
    title: str,
    section: str,
    years: Sequence[int],
    series: Mapping[str, Sequence[float | None]],
) -> None:
    columns = [
        Column(name, values, _PER_CENT, role="printed", total=Formula(f"=AVERAGE([{name}])"))
        for name, values in series.items()
    ]
    top = sheet.row
    areas = paper.compare(
        sheet, title, "as printed", [Column("Year", years, "whole", total="Mean"), *columns], section=section
    )
    lines = [Series(name, areas["Year"], areas[name]) for name in series]
    lowest = int(min(value for values in series.values() for value in values if value is not None))
    lowest -= lowest % 2  # so that steps of 2 fall on even numbers
    span = (years[0], years[-1])
    sheet.chart(Plot(title, lines, "scatter", "Year", "Per cent", "0.0", x_range=span, y_range=(lowest, None)))
    sheet.blocks.append(range(top, sheet.row))
    sheet.skip()


def _rates(*names: str) -> list[Column]:
    return [Column(name, printed.RATES[name], _RATE, role="printed") for name in names]
