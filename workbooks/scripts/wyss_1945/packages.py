"""The split of a package into an exempt and a loaded part, and the reserve for the loading."""

from pyactuarial_addin.sheets import Column, Formula, Plot, Series, between, one_of
from workbooks.scripts.toolkit.paper import Figures, Paper

_AMOUNTS = ("Capital", "Pension", "Death sum", "Widow's pension", "Disability sum", "Disability pension")
#: A name, age, term, the amounts above, and whether premiums are waived. All are for a man.
_PACKAGES = (
    ("His example", 40, 25, 0, 1000, 2000, 0, 0, 0, False),
    ("a) capital, death sum", 40, 25, 1000, 0, 1000, 0, 0, 0, False),
    ("b) capital, disability sum", 40, 25, 1000, 0, 0, 0, 1000, 0, True),
    ("c) capital, disability pension", 40, 25, 1000, 0, 0, 0, 0, 100, True),
    ("d) pension, death sum", 40, 25, 0, 1000, 5000, 0, 0, 0, False),
    ("e) pension, widow's pension", 40, 25, 0, 1000, 0, 500, 0, 0, False),
    ("f) pension, disability pension", 40, 25, 0, 1000, 0, 0, 0, 1000, True),
    ("f) but retiring at 57", 40, 17, 0, 1000, 0, 0, 0, 1000, True),
    ("f) but for five years only", 60, 5, 0, 1000, 0, 0, 0, 1000, True),
    ("f) but without waiver", 40, 25, 0, 1000, 0, 0, 0, 1000, False),
    ("Waiver alone", 40, 25, 0, 1000, 0, 0, 0, 0, True),
    ("One death sum, two benefits", 40, 25, 2000, 1000, 6000, 0, 0, 0, False),
)
_RETIREMENT = {"Man": ("male", 65), "Woman": ("female", 60)}
_ENTRY_AGE = 30
_RESERVE = "V = f(x+t) × single premium at x+t − f(x) × yearly premium × annuity from x+t to retirement"


def write_split(paper: Paper) -> None:
    subtitle = "Death or disability cover frees a retirement benefit from the loading, in proportion to its size."
    sheet = paper.sheet("Split", "Exempt and loaded parts", subtitle, (32,) + (10,) * 14)
    exempt = 'PA_EXEMPT_BENEFIT("pension","male",40,25,0,1000,2000)'
    parts = Figures("Pension", (400, 600), [Formula(f"={exempt}"), Formula(f"=1000-{exempt}")], "count")
    labels = Column("Pension 1,000, death sum 2,000", ("Exempt", "Loaded"), "text")
    paper.compare(
        sheet,
        "The worked split",
        "reproduced",
        [labels, parts],
        0,
        section="III.2",
        formulas=["Exempt pension = min(pension, death sum / 5)"],
        measure="Fr.",
    )

    sheet.heading("The six exempt combinations, and packages that miss them")
    sheet.note(
        "Premiums are yearly. Combinations b, c and f need premium waiver. Combinations c and f also need more than "
        "five years to a retirement at 58 or later for men, and at 55 or later for women. Change any yellow cell."
    )
    names, ages, terms, *amounts, waivers = zip(*_PACKAGES, strict=True)
    years = between(0, 100, whole=True)
    columns = [
        Column("Package", names, "text"),
        Column("Sex", ["male"] * len(names), "text", role="input", rule=one_of(["male", "female"])),
        Column("Age", ages, "whole", role="input", rule=years),
        Column("Term", terms, "whole", role="input", rule=years),
        *(
            Column(name, values, "count", role="input", rule=between(0, 1e12))
            for name, values in zip(_AMOUNTS, amounts, strict=True)
        ),
        Column("Waiver", ["yes" if one else "no" for one in waivers], "text", role="input", rule=one_of(["yes", "no"])),
    ]
    package = ",".join(f"[@{name}]" for name in ("Sex", "Age", "Term", *_AMOUNTS, "Waiver"))
    for benefit in _AMOUNTS[:2]:
        free = Formula(f'=PA_EXEMPT_BENEFIT("{benefit.lower()}",{package})')
        rest = Formula(f"=[@{benefit}]-[@exempt {benefit}]")
        columns += [
            Column(header, formula, "count", f"{header} {benefit}", benefit, "result")
            for header, formula in (("exempt", free), ("loaded", rest))
        ]
    areas = sheet.table(columns)
    sheet.define("package_parts", areas["exempt Capital"].to(areas["loaded Pension"]))


def write_reserve(paper: Paper) -> None:
    subtitle = f"For a pension that is bought at age {_ENTRY_AGE} by yearly premiums, and is loaded in full."
    sheet = paper.sheet("Reserve", "The supplementary reserve", subtitle, (9, 11, 11, 17, 17, 13, 14, 13))
    sheet.note(
        "It is the loading on a single premium at the attained age, less the value of the loadings still to be paid. "
        "Wyss gives the formula and no figures. The policy here is an example."
    )
    sheet.skip()
    spans = (2, 3, 0)
    sheet.input("Interest", 0.0325, "percent", name="reserve_interest", rule=between(-0.05, 0.2), spans=spans)
    sheet.input("Tariff", "deferred_annuity; beta=5%", "General", name="reserve_tariff", spans=spans)
    sheet.input("Yearly pension", 1000, "money", name="reserve_pension", rule=between(0, 1e12), spans=spans)
    sheet.skip()
    tables = {
        "Man": paper.stand_in("table_tmg", "TMG", "GRM 70"),
        "Woman": paper.stand_in("table_tfg", "TFG", "GRF 70"),
    }
    series = []
    for member, (sex, retirement) in _RETIREMENT.items():
        basis, term = f"{tables[member]},reserve_interest", retirement - _ENTRY_AGE
        policy = f"{basis},reserve_tariff,{_ENTRY_AGE},{term}"
        single = f"PA_GROSS_PREMIUM({basis},reserve_tariff,[@Age],[@left],reserve_pension,1)"
        premium = f'PA_LOADED_PREMIUM({policy},"{sex}",reserve_pension)-PA_GROSS_PREMIUM({policy},reserve_pension)'
        at = f"{policy},[@Age]-{_ENTRY_AGE}"
        columns = [
            Column("Age", range(_ENTRY_AGE, retirement + 1, 5), "whole"),
            Column("Years left", Formula(f"={retirement}-[@Age]"), "whole", "left"),
            Column("Loading", Formula(f'=PA_SAFETY_LOADING("pension","{sex}",[@left])'), "percent"),
            Column("Loading on a single premium", Formula(f"=IF([@left]=0,0,[@Loading]*{single})"), "money", "new"),
            Column(
                "Loadings still to be paid", Formula(f"=({premium})*PA_ANNUITY({basis},[@Age],[@left])"), "money", "due"
            ),
            Column("Difference", Formula("=[@new]-[@due]"), "money"),
            Column(
                "By the add-in",
                Formula(f'=PA_SUPPLEMENTARY_RESERVE({at},"{sex}",reserve_pension)'),
                "money",
                role="result",
            ),
            Column("Net reserve", Formula(f"=PA_NET_RESERVE({at},reserve_pension)"), "money"),
        ]
        title = f"Supplementary reserve, {member.lower()} retiring at {retirement}"
        areas = paper.compare(sheet, title, "stand-in", columns, section="III.3", formulas=[_RESERVE])
        sheet.define(f"reserve_{member.lower()}", areas["Difference"].across(0, 2))
        series.append(Series(member, areas["Age"], areas["By the add-in"]))
    title = "The supplementary reserve is used up by retirement"
    sheet.chart(Plot(title, series, "scatter", "Age", "Reserve", "count", x_range=(_ENTRY_AGE, 65), y_range=(0, None)))
