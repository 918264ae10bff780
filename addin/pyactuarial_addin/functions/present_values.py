"""Worksheet functions for annuities and insurances."""

from typing import Annotated

from numpy.typing import ArrayLike

from pyactuarial.arrays import Values
from pyactuarial.basis.basis import Basis, annuity_certain
from pyactuarial.basis.commutation import commutation
from pyactuarial.basis.payments import LIFE
from pyactuarial.basis.two_lives import TwoLives
from pyactuarial.tables.status import STATUSES
from pyactuarial_addin.worksheet.arguments import (
    Age,
    Assumption,
    Deferral,
    Frequency,
    Growth,
    InterestArg,
    Method,
    RateArg,
    TableArg,
    Term,
    Timing,
)
from pyactuarial_addin.worksheet.declaration import Example, worksheet
from pyactuarial_addin.worksheet.readers import NUMBER, TEXT, choice

CATEGORY = "Present values"
Years = Annotated[ArrayLike, NUMBER, "Number of years."]
ClaimFrequency = Annotated[
    Frequency, "Paid at the end of the year of death (1, the default), of the month (12), or at once (continuous)."
]
SecondTable = Annotated[TableArg, "The second life's table."]
SecondAge = Annotated[Age, "The second life's age."]
_POLICY = ("SULT", 0.05, 40, 20)


@worksheet(CATEGORY, "Leibrentenbarwert", Example(_POLICY, 12.9934750990))
def pa_annuity(
    table: TableArg,
    interest: InterestArg,
    age: Age,
    term: Term = LIFE,
    deferral: Deferral = 0,
    frequency: Frequency = 1,
    timing: Timing = "due",
    growth: Growth = 0,
    guarantee: Annotated[ArrayLike, NUMBER, "Years paid in any case once the deferral is survived. Default 0."] = 0,
    method: Method = "udd",
) -> Values:
    """Present value of a life annuity of 1 a year.

    Age, term and deferral may be fractional. A last period that is short pays pro rata.
    """
    return Basis(table, interest).annuity(age, term, deferral, frequency, timing, growth, guarantee, method)


@worksheet(CATEGORY, "Todesfallversicherung", Example(_POLICY, 0.0146330428))
def pa_insurance(
    table: TableArg,
    interest: InterestArg,
    age: Age,
    term: Term = LIFE,
    deferral: Deferral = 0,
    frequency: ClaimFrequency = 1,
    growth: Growth = 0,
    method: Assumption = "udd",
) -> Values:
    """Present value of 1 paid on death, within a term or at any time."""
    return Basis(table, interest).insurance(age, term, deferral, frequency, growth, method)


@worksheet(CATEGORY, "Erlebensfallversicherung", Example(_POLICY, 0.3666300477))
def pa_pure_endowment(table: TableArg, interest: InterestArg, age: Age, term: Years) -> Values:
    """Present value of 1 paid on survival to the end of the term."""
    return Basis(table, interest).pure_endowment(age, term)


@worksheet(CATEGORY, "gemischte Versicherung", Example(_POLICY, 0.3812630905))
def pa_endowment(table: TableArg, interest: InterestArg, age: Age, term: Term) -> Values:
    """Present value of 1 paid at the end of the year of death, or at the end of the term."""
    return Basis(table, interest).endowment(age, term)


@worksheet(CATEGORY, "steigende Leibrente", Example(_POLICY, 115.206197255))
def pa_increasing_annuity(
    table: TableArg,
    interest: InterestArg,
    age: Age,
    term: Term = LIFE,
    deferral: Deferral = 0,
    frequency: Frequency = 1,
    timing: Timing = "due",
) -> Values:
    """Present value of a life annuity of 1 in the first year, 2 in the second, and so on."""
    return Basis(table, interest).annuity(age, term, deferral, frequency, timing, pattern="increasing")


@worksheet(CATEGORY, "fallende Leibrente", Example(_POLICY, 157.656779824))
def pa_decreasing_annuity(
    table: TableArg,
    interest: InterestArg,
    age: Age,
    term: Years,
    deferral: Deferral = 0,
    frequency: Frequency = 1,
    timing: Timing = "due",
) -> Values:
    """Present value of a life annuity of n in the first of n years, falling to 1 in the last."""
    return Basis(table, interest).annuity(age, term, deferral, frequency, timing, pattern="decreasing")


@worksheet(CATEGORY, "steigende Todesfallversicherung", Example(_POLICY, 0.1748647506))
def pa_increasing_insurance(
    table: TableArg,
    interest: InterestArg,
    age: Age,
    term: Term = LIFE,
    deferral: Deferral = 0,
    frequency: ClaimFrequency = 1,
) -> Values:
    """Present value of 1 paid on death in the first year, 2 in the second, and so on."""
    return Basis(table, interest).insurance(age, term, deferral, frequency, pattern="increasing")


@worksheet(CATEGORY, "fallende Todesfallversicherung", Example(_POLICY, 0.1324291482))
def pa_decreasing_insurance(
    table: TableArg, interest: InterestArg, age: Age, term: Years, deferral: Deferral = 0, frequency: ClaimFrequency = 1
) -> Values:
    """Present value of n paid on death in the first of n years, falling to 1 in the last."""
    return Basis(table, interest).insurance(age, term, deferral, frequency, pattern="decreasing")


@worksheet(CATEGORY, "Zeitrente", Example((0.05, 20), 13.0853208597))
def pa_annuity_certain(
    interest: InterestArg,
    term: Years,
    deferral: Deferral = 0,
    frequency: Frequency = 1,
    timing: Timing = "due",
    growth: Growth = 0,
) -> Values:
    """Present value of 1 a year for a number of years, whoever lives."""
    return annuity_certain(interest, term, deferral, frequency, timing, growth)


@worksheet(CATEGORY, "Kommutationszahlen", Example(("SULT", 0.05, 20, "D"), 37688.9482873))
def pa_commutation(
    table: TableArg, interest: RateArg, age: Age, column: Annotated[str, TEXT, "D, N, S, C, M or R, as a capital."]
) -> Values:
    """A commutation number. A column of ages against a row of letters gives the whole table.

    D(x) = v^x l(x) and C(x) = v^(x+1) d(x), with 100,000 lives at the table's first age. N and M are their sums from
    x on, and S and R the sums of those. The sums need a closed table.
    """
    return commutation(Basis(table, interest), age, column)


@worksheet(CATEGORY, "Rente auf zwei Leben", Example(("SULT", 0.05, 60, "SULT", 70, "last_survivor"), 15.6904184115))
def pa_two_life_annuity(
    table: TableArg,
    interest: InterestArg,
    age: Age,
    second_table: SecondTable,
    second_age: SecondAge,
    status: Annotated[
        str,
        choice(STATUSES),
        "joint (while both live, the default), last_survivor, or reversionary (to the second after the first's death).",
    ] = "joint",
    term: Term = LIFE,
    deferral: Deferral = 0,
    frequency: Frequency = 1,
    timing: Timing = "due",
    growth: Growth = 0,
    method: Method = "udd",
) -> Values:
    """Present value of an annuity of 1 a year on two independent lives."""
    lives = TwoLives(table, second_table, interest, status)
    return lives.annuity(age, second_age, term, deferral, frequency, timing, growth, method)


@worksheet(CATEGORY, "Versicherung auf zwei Leben", Example(("SULT", 0.05, 60, "SULT", 60), 0.3690627237))
def pa_two_life_insurance(
    table: TableArg,
    interest: InterestArg,
    age: Age,
    second_table: SecondTable,
    second_age: SecondAge,
    status: Annotated[
        str, choice(STATUSES[:2]), "joint (paid on the first death, the default) or last_survivor (on the second)."
    ] = "joint",
    term: Term = LIFE,
    deferral: Deferral = 0,
    frequency: ClaimFrequency = 1,
    growth: Growth = 0,
) -> Values:
    """Present value of 1 paid on the first or the second death of two independent lives."""
    return TwoLives(table, second_table, interest, status).insurance(age, second_age, term, deferral, frequency, growth)
