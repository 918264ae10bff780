"""Worksheet functions for what a change of mortality or interest does, after Christen (1939)."""

from dataclasses import asdict
from typing import Annotated, Any

from pyactuarial.analyses.balance_sheet import RESERVES
from pyactuarial.analyses.profit.dividends import FIRST_DIVIDEND
from pyactuarial.analyses.sensitivity.equivalences import equivalent_basis, interest_correction
from pyactuarial.analyses.sensitivity.losses import annuity_loss
from pyactuarial.analyses.sensitivity.matching import TARGETS, UNKNOWNS, match_basis
from pyactuarial.analyses.sensitivity.split import reserve_change
from pyactuarial.analyses.sensitivity.surplus import future_surplus
from pyactuarial.arrays import Values
from pyactuarial.basis.basis import Basis
from pyactuarial.basis.payments import LIFE
from pyactuarial.contract.tariff import Tariff
from pyactuarial.errors import OutOfRangeError
from pyactuarial.mortality.table import Table
from pyactuarial_addin.functions.profit_arguments import ExpectedInterest, ExpectedTable, FirstDividend
from pyactuarial_addin.worksheet.arguments import (
    TABLE,
    TARIFF,
    Age,
    Duration,
    EntryAge,
    InterestArg,
    PolicyTerm,
    PremiumTerm,
    RateArg,
    SumInsured,
    TableArg,
    TariffArg,
    Term,
)
from pyactuarial_addin.worksheet.blocks import read_block
from pyactuarial_addin.worksheet.declaration import Example, worksheet
from pyactuarial_addin.worksheet.readers import ONE_NUMBER, RAW, choice

CATEGORY = "Sensitivity"
_PARTS = ("mortality", "interest", "both")

SecondTable = Annotated[TableArg, "The second basis's mortality table."]
SecondInterest = Annotated[InterestArg, "The second basis's interest."]
Ages = Annotated[Any, RAW, "Age at entry: one cell, or a range with a cell for each policy of the block."]
Terms = Annotated[Any, RAW, "Years of cover, or the text life: one cell or a range."]
Durations = Annotated[Any, RAW, "Whole years since issue: one cell or a range."]
Sums = Annotated[Any, RAW, "Sum insured, or an annuity's yearly amount: one cell or a range. Default 1."]
PremiumTerms = Annotated[Any, RAW, "Number of yearly premiums: one cell or a range. Default: the term."]
_POLICY = ("SULT", 0.05, "endowment", 40, 20, 10)


@worksheet(CATEGORY, "Änderung des Deckungskapitals", Example((*_POLICY, "SULT", 0, 100_000), 11909.22439))
def pa_reserve_change(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    duration: Duration,
    second_table: SecondTable,
    second_interest: SecondInterest,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
    reserve: Annotated[str, choice(RESERVES), "net (default), inventory, zillmer, book or gross."] = "net",
    part: Annotated[
        str,
        choice((*_PARTS, "interaction")),
        "mortality alone, interest alone, both (the whole change, default), or interaction (both less the two).",
    ] = "both",
) -> Values:
    """By how much a reserve rises on a second basis: through mortality alone, interest alone, or both.

    Each basis has its own net premium, so nothing changes at duration 0, before the first premium: give an annuity in
    payment a duration of 1 or more. For a block, give ranges of policies and put SUM around the result.
    """
    first, second = Basis(table, interest), Basis(second_table, second_interest)
    return getattr(reserve_change(first, second, tariff, age, term, duration, sum_insured, premium_term, reserve), part)


@worksheet(
    CATEGORY, "gleichwertige Grundlagen", Example(("SULT", 0.05, 60, None, 0.8), -1.908943365, at=(0, 1)), spills=True
)
def pa_equivalent_basis(
    table: TableArg,
    interest: RateArg,
    age: Age,
    term: Term = LIFE,
    factor: Annotated[float, ONE_NUMBER, "Multiplies the force of mortality, such as 80%. Default 1."] = 1,
    constant: Annotated[float, ONE_NUMBER, "Is then subtracted from the force, such as 0.0084. Default 0."] = 0,
) -> dict[str, float]:
    """The age shift and interest that stand for a change of mortality, with their annuity beside the exact one.

    The labelled rows are age_shift, interest, approximate and exact. A constant alone is a change of interest on any
    table whose force it does not exceed. A factor is a shift and a change of interest under Makeham's law, whose
    constants are taken from the table's ages 30 to 89.
    """
    return asdict(equivalent_basis(Basis(table, interest), age, term, factor, constant))


@worksheet(CATEGORY, "Zinsfusskorrektur", Example(("SULT", 0.05, 40, 20, 0.045), 13.48020235, at=(1, 1)), spills=True)
def pa_interest_correction(
    table: TableArg,
    interest: RateArg,
    age: Age,
    term: Term,
    second_interest: Annotated[RateArg, "The rate at which the annuity is wanted."],
) -> dict[str, float]:
    """An annuity-due at another rate of interest by the first-order correction from S and D, beside the exact value.

    The labelled rows are annuity (at the first rate), approximate and exact.
    """
    return asdict(interest_correction(Basis(table, interest), second_interest, age, term))


@worksheet(CATEGORY, "Grundlagen angleichen", Example((*_POLICY, "SULT", 0.06, "zillmer"), 0.03541772004))
def pa_match_basis(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: Ages,
    term: Terms,
    duration: Durations,
    second_table: SecondTable,
    second_interest: SecondInterest,
    solve_for: Annotated[str, choice(UNKNOWNS), "interest, shift (years added to the age) or zillmer (of the sum)."],
    sum_insured: Sums = None,
    premium_term: PremiumTerms = None,
    target: Annotated[
        str,
        choice(TARGETS),
        "What must agree: net_reserve (default), inventory_reserve, zillmer_reserve, net_premium or gross_premium.",
    ] = "net_reserve",
) -> float:
    """The interest, age shift or Zillmer rate with which the first basis gives the reserve of the second.

    Ranges of policies give one result, for their total. The search covers interest from -10 % to 30 % and shifts of
    up to 30 years. If there is no solution, the result is #NUM!.
    """
    block = read_block(age, term, duration, sum_insured, premium_term)
    second = Basis(second_table, second_interest)
    return match_basis(Basis(table, interest), second, solve_for, tariff, target=target, **block)


@worksheet(CATEGORY, "Jahresverlust auf Renten", Example(("SULT", 0.05, 40, "SULT", 0.04), 0.01 / 1.05))
def pa_annuity_loss(
    table: TableArg,
    interest: RateArg,
    age: Age,
    second_table: Annotated[TableArg, "The mortality that occurs."],
    second_interest: Annotated[RateArg, "The interest that is earned."],
    part: Annotated[str, choice(_PARTS), "The loss from mortality, from interest, or both (default)."] = "both",
    population: Annotated[
        Table | None, TABLE, "For all annuitants from the age up: the table whose l gives their numbers."
    ] = None,
) -> Values:
    """One year's loss on an annuity in payment, or on a portfolio from an age up, as a share of the reserve.

    For one policy it is (q - q') / p from mortality and (i - i') / (1 + i) from interest. A gain is negative.
    """
    return getattr(annuity_loss(Basis(table, interest), Basis(second_table, second_interest), age, population), part)


@worksheet(
    CATEGORY,
    "Barwert künftiger Überschüsse",
    Example((*_POLICY, "SULT", 0.05, 100_000), 38007.3211410, at=(0, 1)),
    spills=True,
)
def pa_future_surplus(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: Ages,
    term: Terms,
    duration: Durations,
    second_table: ExpectedTable,
    second_interest: ExpectedInterest,
    sum_insured: Sums = None,
    premium_term: PremiumTerms = None,
    second_tariff: Annotated[
        Tariff | None, TARIFF, 'The costs that are expected, such as "endowment; beta=12%". Default: the tariff\'s.'
    ] = None,
    first_dividend: FirstDividend = FIRST_DIVIDEND,
    premium: Annotated[Any, RAW, "Yearly premium charged: one cell or a range. Default: the gross premium."] = None,
) -> dict[str, Any]:
    """The value of a block's future surplus, and the rising dividend that it can pay.

    The labelled rows are reserve, premiums, costs, benefits, surplus (the first two less the next two), dividend_base
    (the value of dividends of 1, 2, 3, ... whole premiums) and dividend (the yearly step that the surplus pays for).
    """
    block = read_block(age, term, duration, sum_insured, premium_term, premium=premium)
    first, second = Basis(table, interest), Basis(second_table, second_interest)
    found = future_surplus(first, second, tariff, second_tariff=second_tariff, first_dividend=first_dividend, **block)
    names = ("reserve", "premiums", "costs", "benefits", "surplus", "dividend_base")
    rows = {name: getattr(found, name) for name in names}
    try:
        return rows | {"dividend": found.dividend}
    except OutOfRangeError as error:
        return rows | {"dividend": error}
