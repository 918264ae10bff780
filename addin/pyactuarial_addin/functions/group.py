"""Worksheet functions for group insurance, after Wyss (1945) and Frauenfelder (1971)."""

from typing import Annotated

from numpy.typing import ArrayLike

from pyactuarial.analyses.group.claims import claim_values
from pyactuarial.analyses.group.disability import disability_values, flat_disability_premium
from pyactuarial.analyses.group.disability_rates import DisabilityRates
from pyactuarial.analyses.group.exemptions import split_package
from pyactuarial.analyses.group.loadings import BENEFITS, loaded_premium, safety_loading, supplementary_reserve
from pyactuarial.analyses.group.widows import marriage_probability, widows_age, widows_pension
from pyactuarial.arrays import Floats, Values
from pyactuarial.basis.basis import Basis
from pyactuarial.basis.payments import LIFE
from pyactuarial.contract.contract import Contract
from pyactuarial_addin.worksheet.arguments import (
    Age,
    Duration,
    EntryAge,
    Frequency,
    InterestArg,
    PremiumTerm,
    RateArg,
    SumInsured,
    TableArg,
    TariffArg,
    Term,
    Timing,
)
from pyactuarial_addin.worksheet.declaration import Example, worksheet
from pyactuarial_addin.worksheet.readers import FLAG, MATRIX, NUMBER, ONE_NUMBER, TEXT, WHOLE, YEARS_OR_LIFE, choice

CATEGORY = "Group insurance"

Sex = Annotated[str, TEXT, "male or female, or m or f."]
Benefit = Annotated[str, choice(BENEFITS), "The retirement benefit: capital or pension."]
Deferment = Annotated[ArrayLike, NUMBER, "Years until retirement."]
GroupTariff = Annotated[TariffArg, "A pure_endowment (capital) or deferred_annuity (pension), with its costs."]
Amount = Annotated[ArrayLike, NUMBER]
AgeAtDeath = Annotated[Age, "The man's age at his last birthday before death."]
Scale = Annotated[int, WHOLE, "The scale of the widow's age: 1970 (default) or 1960."]
Termination = Annotated[
    Floats,
    MATRIX,
    "Three columns: years since disablement (from 0), and the yearly rates of recovery and of death from then on. "
    "A column of ages at disablement may stand before them.",
]
WaitingMonths = Annotated[int, WHOLE, "Months of disability before benefits start. Default 0."]
_PENSION = ("GRM70", 0.0325, "deferred_annuity", 40, 25)


@worksheet(CATEGORY, "Sicherheitszuschlag", Example(("pension", "male", 19), 0.1425))
def pa_safety_loading(benefit: Benefit, sex: Sex, term: Deferment) -> Values:
    """Wyss's safety loading on a group retirement benefit, as a share of the gross premium.

    For each year until retirement, up to 20, it is 0.5 % on a man's capital, 0.75 % on a man's pension, and 0.25 % on
    either for a woman.
    """
    return safety_loading(benefit, sex, term)


@worksheet(CATEGORY, "verstärkte Bruttoprämie", Example((*_PENSION, "male", 1000), 312.973966))
def pa_loaded_premium(
    table: TableArg,
    interest: InterestArg,
    tariff: GroupTariff,
    age: EntryAge,
    term: Deferment,
    sex: Sex,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
    exempt: Annotated[Amount, "The part of sum_insured that bears no loading (PA_EXEMPT_BENEFIT). Default 0."] = 0,
    waiver_rate: Annotated[Amount, "The premium for waiver on disability, as a share of the premium. Default 0."] = 0,
) -> Values:
    """Gross yearly or single premium for a group retirement benefit, with Wyss's safety loading.

    The premium for waiver is included, and is loaded with the premium that it covers.
    """
    contract = Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term)
    return loaded_premium(contract, sex, exempt, waiver_rate)


@worksheet(CATEGORY, "zuschlagsfreier Teil", Example(("pension", "male", 40, 25, 0, 1000, 2000), 400))
def pa_exempt_benefit(
    benefit: Benefit,
    sex: Sex,
    age: EntryAge,
    term: Deferment,
    capital: Annotated[Amount, "The retirement capital. Default 0."] = 0,
    pension: Annotated[Amount, "The yearly retirement pension. Default 0."] = 0,
    death_sum: Annotated[Amount, "The sum paid on death. Default 0."] = 0,
    widows_pension: Annotated[Amount, "The yearly widow's pension. Default 0."] = 0,
    disability_sum: Annotated[Amount, "The sum paid on disability. Default 0."] = 0,
    disability_pension: Annotated[Amount, "The yearly disability pension. Default 0."] = 0,
    waiver: Annotated[bool, FLAG, "TRUE if premiums are waived on disability. Default FALSE."] = False,
    single_premium: Annotated[bool, FLAG, "TRUE if the package is bought by a single premium. Default FALSE."] = False,
    death_term: Annotated[ArrayLike | None, YEARS_OR_LIFE, "Years of death cover. Default: the term."] = None,
) -> Values:
    """The part of a package's retirement capital or pension that its riders free from Wyss's safety loading.

    The rest of that benefit is loaded. Give the whole package each time, so that no rider is counted twice.
    """
    split = split_package(
        sex,
        age,
        term,
        capital=capital,
        pension=pension,
        death_sum=death_sum,
        widows_pension=widows_pension,
        disability_sum=disability_sum,
        disability_pension=disability_pension,
        waiver=waiver,
        single_premium=single_premium,
        death_term=death_term,
    )
    return split.exempt_capital if benefit == "capital" else split.exempt_pension


@worksheet(CATEGORY, "Zuschlagsreserve", Example((*_PENSION, 10, "male", 1000), 256.5705253))
def pa_supplementary_reserve(
    table: TableArg,
    interest: RateArg,
    tariff: GroupTariff,
    age: EntryAge,
    term: Deferment,
    duration: Duration,
    sex: Sex,
    sum_insured: Annotated[SumInsured, "The loaded part of the capital or yearly pension. Default 1."] = 1,
    premium_term: PremiumTerm = None,
) -> Values:
    """Wyss's reserve for the safety loading: the loading on a new single premium, less the loadings still to come."""
    contract = Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term)
    return supplementary_reserve(contract, sex, duration)


@worksheet(CATEGORY, "Wahrscheinlichkeit, verheiratet zu sein", Example((50,), 0.93))
def pa_marriage_probability(age: AgeAtDeath) -> Values:
    """Probability that a man is married when he dies, on the scale of the Swiss group tariffs of 1960 and 1970."""
    return marriage_probability(age)


@worksheet(CATEGORY, "Alter der Witwe", Example((60,), 57))
def pa_widows_age(age: AgeAtDeath, scale: Scale = 1970) -> Values:
    """Mean age of the widow when a man dies, on the scale of the Swiss group tariff of 1970 or 1960."""
    return widows_age(age, scale)


@worksheet(CATEGORY, "kollektive Witwenrente", Example(("GKM70", 0.0325, 40, "GRF70"), 3.938955492))
def pa_widows_pension(
    table: Annotated[TableArg, "The man's mortality table."],
    interest: RateArg,
    age: Annotated[Age, "The man's age."],
    second_table: Annotated[TableArg, "The widow's mortality table."],
    term: Annotated[Term, "Years within which his death is covered. Default: for life."] = LIFE,
    scale: Scale = 1970,
    frequency: Frequency = 1,
    timing: Timing = "due",
) -> Values:
    """Present value of a collective widow's pension of 1 a year, for a man who may or may not be married.

    It uses PA_MARRIAGE_PROBABILITY and PA_WIDOWS_AGE. Deaths fall in mid-year, and the pension starts then.
    """
    return widows_pension(Basis(table, interest), second_table, age, term, scale, frequency, timing)


@worksheet(
    CATEGORY,
    "Invalidenrente und Prämienbefreiung",
    Example(("GKM70", 0.0325, 63, 2, [[63, 0.03], [64, 0.04]], [[0, 0.2, 0.1]]), 0.048590828),
)
def pa_disability(
    table: Annotated[TableArg, "The mortality table of active members."],
    interest: InterestArg,
    age: Age,
    term: Deferment,
    incidence: Annotated[
        Floats, MATRIX, "Two columns: every age until retirement, and its yearly rate of disablement."
    ],
    termination: Termination,
    waiting_months: WaitingMonths = 0,
    degree: Annotated[float, ONE_NUMBER, "Mean degree of disability, such as 90%. Default 100%."] = 1,
    show: Annotated[
        str,
        choice(("pension", "waiver", "pension_premium", "waiver_premium")),
        "The present value of the pension (default) or the waiver, or their yearly net premium: pension_premium or "
        "waiver_premium.",
    ] = "pension",
) -> Values:
    """Value or yearly premium of a disability pension of 1 a year, or of waiving a yearly premium of 1.

    The member is active now, and benefits end at retirement. The pension is paid monthly in advance. Those who recover
    are active again. Each rate is the yearly one that would hold if it acted alone. Claims start at a month's end,
    half a month late on average. So the pension is low by about one part in the months from the wait's end to
    retirement: 8 % with a term of 3 years and a wait of 24 months, and under 1 % with 20 years.
    """
    rates = DisabilityRates(incidence, termination)
    return getattr(disability_values(Basis(table, interest), rates, age, term, waiting_months, degree), show)


@worksheet(CATEGORY, "laufende Invalidenrente", Example((0.0325, 60, 5, 2, [[0, 0.2, 0.1]]), 1.861029070))
def pa_disability_claim(
    interest: InterestArg,
    age: Annotated[Age, "Age at disablement."],
    term: Annotated[ArrayLike, NUMBER, "Years from disablement until retirement. Fractions count."],
    duration: Annotated[ArrayLike, NUMBER, "Years since disablement. Fractions count."],
    termination: Termination,
    waiting_months: WaitingMonths = 0,
    degree: Annotated[ArrayLike, NUMBER, "Degree of disability, such as 50%. Default 100%."] = 1,
    show: Annotated[str, choice(("pension", "waiver")), "pension (default) or waiver."] = "pension",
) -> Values:
    """Value of a running disability pension of 1 a year, or of the running waiver of a yearly premium of 1.

    The member is disabled now. The pension is paid monthly in advance until recovery, death or retirement, and a
    payment that is due today is included. Premiums fall due whole years before retirement. A curve starts today.
    """
    return getattr(claim_values(interest, termination, age, term, duration, waiting_months, degree), show)


@worksheet(CATEGORY, "Invaliditätstarif 1970", Example(("male", 65, 1000), 35))
def pa_flat_disability_premium(
    sex: Sex,
    retirement_age: Annotated[Age, "65 for men and 62 for women: no other rates are published."],
    sum_insured: Annotated[SumInsured, "The yearly disability pension. Default 1."] = 1,
) -> Values:
    """Yearly gross premium for a disability pension in the Swiss group tariff of 1970, with a wait of six months."""
    return flat_disability_premium(sex, retirement_age, sum_insured)
