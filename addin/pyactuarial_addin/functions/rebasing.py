"""Worksheet functions that move reserves to a new basis."""

from typing import Annotated

import numpy as np

from pyactuarial.analyses.rebasing import METHODS, REFERENCE_YEARS, first_shortfall, interest_reserve, rebased_reserve
from pyactuarial.arrays import Values, unwrap
from pyactuarial.basis.basis import Basis
from pyactuarial.contract.contract import Contract
from pyactuarial_addin.functions.contracts import CATEGORY
from pyactuarial_addin.functions.profit_arguments import ReserveKind, SumIfNeeded, sum_if_needed
from pyactuarial_addin.worksheet.arguments import (
    Duration,
    EntryAge,
    InterestArg,
    PolicyTerm,
    PremiumTerm,
    RateArg,
    SumInsured,
    TableArg,
    TariffArg,
)
from pyactuarial_addin.worksheet.declaration import Example, worksheet
from pyactuarial_addin.worksheet.readers import ONE_NUMBER, choice

NewTable = Annotated[TableArg, "The new mortality table."]
NewInterest = Annotated[InterestArg, "The new yearly interest, or curve."]
NetPremium = Annotated[
    str, choice(METHODS), "The net premium that counts: lower_premium (the default), new_premium or old_premium."
]
_CHANGE = ("MWI", 0.035, "endowment", 30, 25, 1, "SM 1929/32", 0.0275)


@worksheet(CATEGORY, "umgerechnetes Deckungskapital", Example((*_CHANGE, 10_000), 278.6464995))
def pa_rebased_reserve(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    duration: Duration,
    second_table: NewTable,
    second_interest: NewInterest,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
    method: NetPremium = "lower_premium",
    reserve: ReserveKind = "net",
) -> Values:
    """Reserve of a running policy on a new basis. PA_CHECK_REBASING warns if it falls below the old one.

    Streit (7) with the new net premium, (8) with the old one, and (9) with the lower of the two. A new curve starts
    at the `duration`.
    """
    contract = Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term)
    return rebased_reserve(contract, Basis(second_table, second_interest), duration, method, reserve)


@worksheet(
    CATEGORY,
    "Prüfung der Umrechnung",
    Example((*_CHANGE, None, "old_premium"), "Warning: below the old reserve at duration 1."),
)
def pa_check_rebasing(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    duration: Duration,
    second_table: NewTable,
    second_interest: NewInterest,
    premium_term: PremiumTerm = None,
    method: NetPremium = "lower_premium",
    reserve: ReserveKind = "net",
    sum_insured: SumIfNeeded = None,
) -> Values:
    """OK if the reserve on the new basis never falls below the old one from this duration on; else a warning."""
    contract = Contract(Basis(table, interest), tariff, age, term, sum_if_needed(sum_insured, tariff), premium_term)
    first = np.asarray(first_shortfall(contract, Basis(second_table, second_interest), duration, method, reserve))
    return unwrap(np.where(np.isnan(first), "OK", np.char.mod("Warning: below the old reserve at duration %g.", first)))


# A pure endowment for a single premium, 5 years before maturity: 100,000 l(60) / l(55) (1.02^-5 - 1.04^-5).
@worksheet(
    CATEGORY, "Zinszusatzreserve", Example(("SULT", 0.04, "pure_endowment", 40, 20, 15, 0.02, 100_000, 1), 8276.55925)
)
def pa_interest_reserve(
    table: TableArg,
    interest: RateArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    duration: Duration,
    reference_rate: Annotated[RateArg, "The reference rate, such as 1.57%."],
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
    years: Annotated[float, ONE_NUMBER, "The years for which it holds. Default 15."] = REFERENCE_YEARS,
) -> Values:
    """What the book reserve gains if the next 15 years earn at most the reference rate. Never negative.

    It is the German Zinszusatzreserve of section 5 of the Deckungsrückstellungsverordnung. The premiums stay as priced.
    """
    contract = Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term)
    return interest_reserve(contract, duration, reference_rate, years)
