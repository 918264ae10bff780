"""Worksheet functions for a policy's premiums, reserves and exit values."""

from typing import Annotated, Any

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.analyses.extended_term import EXTENDED, extended_term
from pyactuarial.analyses.group.loadings import with_safety_loading
from pyactuarial.analyses.instalments import sum_insured_for
from pyactuarial.arrays import Values
from pyactuarial.basis.basis import Basis
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.pricing import RESERVES
from pyactuarial.contract.schedule import COLUMNS, schedule
from pyactuarial.errors import require
from pyactuarial_addin.worksheet.arguments import (
    Duration,
    EntryAge,
    InterestArg,
    PolicyTerm,
    PremiumTerm,
    SumInsured,
    TableArg,
    TariffArg,
)
from pyactuarial_addin.worksheet.declaration import Example, worksheet
from pyactuarial_addin.worksheet.readers import NUMBER, TEXT, WHOLE, choice

CATEGORY = "Premiums and reserves"
_POLICY = ("SULT", 0.05, "endowment; alpha_premium_sum=4%; zillmer_premium_sum=2.5%; beta=3%; gamma=0.1%", 40, 20)
_SWISS = ("SULT", 0.05, "CH1942", 40, 20)
LoadedFor = Annotated[
    str | None, TEXT, "male or female, for a group policy with Wyss's safety loading: adds its supplementary reserve."
]
Exempt = Annotated[ArrayLike, NUMBER, "The part of the sum insured that bears no safety loading. Default 0."]


def loaded(contract: Contract, loaded_for: str | None, exempt: ArrayLike) -> Contract:
    if loaded_for:
        return with_safety_loading(contract, loaded_for, exempt)
    require(np.equal(exempt, 0), "exempt is given, but loaded_for is not. Give the member's sex there.")
    return contract


@worksheet(CATEGORY, "Nettoprämie", Example((*_POLICY, 100_000), 2934.2657574))
def pa_net_premium(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
) -> Values:
    """Yearly premium for the benefits alone."""
    return Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term).net_premium()


@worksheet(CATEGORY, "Bruttoprämie", Example((*_POLICY, 100_000), 3340.1182629))
def pa_gross_premium(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
) -> Values:
    """Yearly premium with acquisition, collection and administration costs."""
    return Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term).gross_premium()


@worksheet(CATEGORY, "Versicherungssumme", Example((*_POLICY, 3340.1182629), 100_000))
def pa_sum_insured(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    premium: Annotated[ArrayLike, NUMBER, "The yearly gross premium, or with a frequency the instalment."],
    premium_term: PremiumTerm = None,
    frequency: Annotated[
        int | None, WHOLE, "Instalments a year. With it, premium is what the customer pays: fee, loading and tax too."
    ] = None,
) -> Values:
    """The sum insured, or yearly annuity, that a given premium buys."""
    return sum_insured_for(Contract(Basis(table, interest), tariff, age, term, 1, premium_term), premium, frequency)


@worksheet(CATEGORY, "Deckungsrückstellung", Example((*_POLICY, 10, 100_000), 36972.0067469))
def pa_reserve(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    duration: Duration,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
    reserve: Annotated[
        str,
        choice(RESERVES),
        "book (the default): zillmered, with the reserve for administration. gross: all costs and the gross premium. "
        "Or net, zillmer, inventory.",
    ] = "book",
) -> Values:
    """Reserve at an anniversary, before that day's premium. By default the one that a balance sheet holds.

    It may be negative in the first years.
    """
    return Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term).reserve(duration, reserve)


@worksheet(CATEGORY, "Nettodeckungskapital", Example((*_POLICY, 10, 100_000), 38007.3211410))
def pa_net_reserve(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    duration: Duration,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
) -> Values:
    """Net premium reserve at an anniversary, before that day's premium."""
    return Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term).net_reserve(duration)


@worksheet(CATEGORY, "Inventardeckungskapital", Example((*_POLICY, 10, 100_000), 38007.3211410))
def pa_inventory_reserve(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    duration: Duration,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
) -> Values:
    """Net reserve plus the reserve for future administration costs.

    It exceeds the net reserve when premiums stop before the cover does, or when `gamma_reserve` exceeds `gamma`.
    """
    return Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term).inventory_reserve(duration)


@worksheet(CATEGORY, "gezillmertes Deckungskapital", Example((*_POLICY, 10, 100_000), 36972.0067469))
def pa_zillmer_reserve(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    duration: Duration,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
) -> Values:
    """Net reserve less the Zillmer amount that is not yet written off. It may be negative."""
    return Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term).zillmer_reserve(duration)


@worksheet(CATEGORY, "Rückkaufswert", Example((*_SWISS, 10, 100_000), 35527.61399))
def pa_surrender_value(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    duration: Duration,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
    loaded_for: LoadedFor = None,
    exempt: Exempt = 0,
) -> Values:
    """Surrender value at an anniversary, by the tariff's charge, floor and waiting time."""
    contract = Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term)
    return loaded(contract, loaded_for, exempt).surrender_value(duration)


@worksheet(CATEGORY, "Umwandlungswert", Example((*_SWISS, 10, 100_000), 58640.28963))
def pa_paid_up_sum(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    duration: Duration,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
    loaded_for: LoadedFor = None,
    exempt: Exempt = 0,
) -> Values:
    """The sum that stays insured if premiums stop at an anniversary."""
    contract = Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term)
    return loaded(contract, loaded_for, exempt).paid_up_sum(duration)


@worksheet(
    CATEGORY, "verlängerte Todesfallversicherung", Example((*_POLICY, 10, 100_000, None, "pure_endowment"), 60726.42751)
)
def pa_extended_term(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    duration: Duration,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
    part: Annotated[
        str, choice(EXTENDED), "years (the default), or pure_endowment: the sum at maturity that the rest buys."
    ] = "years",
) -> Values:
    """The years for which the whole death benefit stays insured if premiums stop, in place of a paid-up sum."""
    return extended_term(Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term), duration, part)


@worksheet(CATEGORY, "Versicherungsverlauf", Example((*_POLICY, 100_000), 38007.3211410, at=(11, 6)), spills=True)
def pa_schedule(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
    columns: Annotated[
        str,
        choice(COLUMNS),
        "usual (the default), or all: also book_reserve, gross_reserve, death_benefit and surrender_charge.",
    ] = "usual",
) -> Any:
    """A policy year by year: the premium split into savings, risk and costs, each reserve, and the exit values.

    Under a header there is a row for each anniversary from 0, with the columns duration, age, gross_premium,
    savings_premium, risk_premium, cost_premium, net_reserve, inventory_reserve, zillmer_reserve, surrender_value
    and paid_up_sum.
    """
    return schedule(Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term), columns)
