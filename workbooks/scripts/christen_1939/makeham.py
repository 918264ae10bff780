"""Table 3: under Makeham's law, a proportional fall in mortality is a lower age and a lower interest."""

from pyactuarial_addin.sheets import Column, Formula, between
from workbooks.scripts.toolkit.paper import Figures, Paper, cite

_FALLS = (0.1, 0.2, 0.3, 0.4, 0.5)
_YEARS_YOUNGER = (1.19, 2.39, 4.03, 5.77, 7.83)
_POINTS_LOWER = (0.04, 0.07, 0.11, 0.15, 0.18)
_LAW = "PA_MAKEHAM_TABLE(makeham_a,makeham_b,makeham_c,0,150)"


def write(paper: Paper) -> None:
    subtitle = "For a table that follows Makeham's law, with the force of mortality A + B c^x."
    sheet = paper.sheet("Table 3", "Lighter mortality as a lower age", subtitle, (15,) * 7)
    sheet.note("His table RAM 1910/20 could not be had. A and c are inferred from Table 3 itself.")
    sheet.skip()
    for label, value, unit, name, rule, remark in (
        ("A", 0.0035, "0.0000", "makeham_a", between(0, 0.1), "His ln(1/s). Inferred from the falls in interest."),
        ("B", 0.00006, "0.00000", "makeham_b", between(1e-9, 0.01), "Made up. Table 3 does not depend on it."),
        ("c", 1.0926, "0.0000", "makeham_c", between(1.01, 1.2), "Inferred from the falls in age."),
        ("Interest", 0.035, "percent", "makeham_interest", between(-0.05, 0.2), "The paper's usual rate."),
        ("Age", 65, "whole", "makeham_age", between(20, 100, whole=True), "Of the annuitant below."),
    ):
        sheet.input(label, value, unit, name=name, rule=rule, remark=remark)
    sheet.skip()
    annuity = f'{_LAW},makeham_interest,makeham_age,"life"'
    fall = Column("Fall in mortality", _FALLS, "0%", "fall")

    def equivalent(row: int) -> str:
        return f"INDEX(PA_EQUIVALENT_BASIS({annuity},1-[@fall]),{row},2)"

    misprint = {1: "a misprint for 2.52. The other four shifts all give the same c."}
    years = Figures(
        "Years younger",
        _YEARS_YOUNGER,
        Formula(f"=-{equivalent(1)}"),
        "0.00",
        noted=misprint,
        live_unit="0.000",
        measure="years",
        circular="c is inferred from this column.",
    )
    lower = Formula(f"=100*(makeham_interest-{equivalent(2)})")
    points = Figures(
        "Points less interest",
        _POINTS_LOWER,
        lower,
        "0.00",
        live_unit="0.000",
        measure="points",
        circular="A is inferred from this column.",
    )
    formula = "If μ becomes λ μ, the age moves by ln λ / ln c, and the force of interest falls by (1 − λ) ln(1/s)."
    paper.compare(sheet, "Table 3", "stand-in", [fall, years, points], 0.01, section="on annuities", formulas=[formula])

    difference = Column("Difference", Formula("=[@short]-[@exact]"), "0.0000000000", role="difference")
    sheet.heading("The life annuity-due by his equivalence, and on the changed table")
    equivalence = sheet.table(
        [
            fall,
            Column("Younger, at lower interest", Formula(f"={equivalent(3)}"), "factor", "short"),
            Column("Exact", Formula(f"={equivalent(4)}"), "factor", "exact"),
            difference,
        ]
    )
    sheet.define("makeham_differences", equivalence["Difference"])
    sheet.skip()
    sheet.heading("The same annuity at lower interest, by the correction from S and D")
    cite(sheet, "on annuities", ["a(i′) ≈ a(i) − (i′ − i) S[x+1] / ((1 + i) D[x])"])
    corrected = f"PA_INTEREST_CORRECTION({annuity},makeham_interest-[@fall])"
    sheet.table(
        [
            Column("Fall in interest", (0.0004, 0.0018, 0.005, 0.01), "percent", "fall"),
            Column("First order", Formula(f"=INDEX({corrected},2,2)"), "factor", "short"),
            Column("Exact", Formula(f"=INDEX({corrected},3,2)"), "factor", "exact"),
            Column("Difference", difference.values, "factor", role="difference"),
        ]
    )
