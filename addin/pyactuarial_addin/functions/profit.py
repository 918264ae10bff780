"""Worksheet functions for with-profit premiums, dividends and their reserves, after Streit (1947)."""

from typing import Annotated, Any

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.analyses.profit import reserves
from pyactuarial.analyses.profit.capacity import dividend_capacity
from pyactuarial.analyses.profit.dividends import FIRST_DIVIDEND
from pyactuarial.analyses.profit.lapse_gain import lapse_gain
from pyactuarial.analyses.profit.outlook import Outlook
from pyactuarial.analyses.profit.premiums import profit_loading, profit_premium
from pyactuarial.arrays import Floats, Values
from pyactuarial.basis.basis import Basis
from pyactuarial.contract.contract import Contract
from pyactuarial.errors import require
from pyactuarial_addin.functions.profit_arguments import (
    Dividend,
    ExitKind,
    ExpectedInterest,
    ExpectedTable,
    ExpectedTariff,
    FirstDividend,
    Fund,
    LapseRule,
    Lapses,
    Premium,
    ReserveKind,
    SumIfNeeded,
    sum_if_needed,
)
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
from pyactuarial_addin.worksheet.readers import NUMBER, NUMBERS, ONE_NUMBER, choice

CATEGORY = "Profit and lapses"
_POLICY, _EXPECTED = ("SULT", 0.03, "CH1942", 40, 20), ("SULT", 0.04)
_CHARGED = (10_000, None, 460)


@worksheet(CATEGORY, "Prämie mit Gewinnbeteiligung", Example((*_POLICY, 10_000, None, 0, 0, 0.02), 503.9229044))
def pa_profit_premium(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
    loading: Annotated[ArrayLike, NUMBER, "Profit loading, as a share of the gross premium. Default 0."] = 0,
    sum_loading: Annotated[ArrayLike, NUMBER, "Yearly profit loading, as a share of the sum insured. Default 0."] = 0,
    dividend: Dividend = 0,
    first_dividend: FirstDividend = FIRST_DIVIDEND,
) -> Values:
    """Yearly with-profit premium: by a profit loading, or priced to pay a rising dividend.

    The loadings are Streit (2). The dividend is Streit (3): give the second-order table, interest and costs for it.
    """
    contract = Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term)
    return profit_premium(contract, loading, sum_loading, dividend, first_dividend)


@worksheet(CATEGORY, "Gewinnzuschlag", Example((*_POLICY, *_EXPECTED, 0.02), 0.07288220947))
def pa_profit_loading(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    second_table: ExpectedTable,
    second_interest: ExpectedInterest,
    dividend: Dividend,
    premium_term: PremiumTerm = None,
    second_tariff: ExpectedTariff = None,
    first_dividend: FirstDividend = FIRST_DIVIDEND,
    sum_insured: SumIfNeeded = None,
) -> Values:
    """The profit loading that lifts the gross premium to the second-order premium with a rising dividend.

    This is Streit's combined method. A column of ages against a row of terms gives his grid of support points.
    """
    amount = sum_if_needed(sum_insured, tariff, second_tariff)
    contract = Contract(Basis(table, interest), tariff, age, term, amount, premium_term)
    return profit_loading(contract, Basis(second_table, second_interest), dividend, second_tariff, first_dividend)


@worksheet(CATEGORY, "Dividendenkraft", Example((*_POLICY, 0, *_EXPECTED, *_CHARGED), 0.02087037269))
def pa_dividend_capacity(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    duration: Duration,
    second_table: ExpectedTable,
    second_interest: ExpectedInterest,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
    premium: Premium = None,
    second_tariff: ExpectedTariff = None,
    first_dividend: FirstDividend = FIRST_DIVIDEND,
    lapses: Lapses = (),
    reserve: ReserveKind = "net",
    dividend_reserve: Annotated[ArrayLike, NUMBER, "Amount held beside the balance-sheet reserve. Default 0."] = 0,
    kept_dividend: Annotated[
        ArrayLike | None, NUMBER, "The step paid so far, if the dividend reached is to be kept. Omitted: it is not."
    ] = None,
) -> Values:
    """The yearly step of a rising dividend that a policy can pay, as a share of its premium.

    Streit (16) at duration 0, (17) later, and (18) with `kept_dividend`; with lapses, (19) to (21). A negative
    result means that premiums and reserves fall short even without further dividends.
    """
    message = (
        "kept_dividend is 0 or a blank cell. Give the step paid so far, or leave the argument out. If no dividend has "
        "been paid yet, set first_dividend to the next premium's number instead."
    )
    require(np.not_equal(np.nan if kept_dividend is None else kept_dividend, 0), message)
    contract = Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term)
    outlook = Outlook(contract, Basis(second_table, second_interest), second_tariff, premium, lapses, first_dividend)
    return dividend_capacity(outlook, duration, dividend_reserve, kept_dividend, reserve)


@worksheet(CATEGORY, "ausreichende Reserve", Example((*_POLICY, 10, *_EXPECTED, 0.02, *_CHARGED), 4459.588336))
def pa_sufficient_reserve(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    duration: Duration,
    second_table: ExpectedTable,
    second_interest: ExpectedInterest,
    dividend: Dividend,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
    premium: Premium = None,
    second_tariff: ExpectedTariff = None,
    first_dividend: FirstDividend = FIRST_DIVIDEND,
    lapses: Lapses = (),
    fund: Fund = "open",
    lapse_rule: LapseRule = "always",
) -> Values:
    """Second-order value of future benefits, costs and dividends, less premiums. It may be negative.

    Streit (24) for an open fund and (23) for a closed one; with lapses, (31) and (30).
    """
    contract = Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term)
    outlook = Outlook(contract, Basis(second_table, second_interest), second_tariff, premium, lapses, first_dividend)
    return reserves.sufficient_reserve(outlook, duration, dividend, fund, lapse_rule)


@worksheet(CATEGORY, "Gewinnreserve", Example((*_POLICY, 10, *_EXPECTED, 0.02, *_CHARGED), 198.6311933))
def pa_dividend_reserve(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    duration: Duration,
    second_table: ExpectedTable,
    second_interest: ExpectedInterest,
    dividend: Dividend,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
    premium: Premium = None,
    second_tariff: ExpectedTariff = None,
    first_dividend: FirstDividend = FIRST_DIVIDEND,
    lapses: Lapses = (),
    fund: Fund = "open",
    lapse_rule: LapseRule = "always",
    reserve: ReserveKind = "net",
    method: Annotated[
        str,
        choice(reserves.RESERVE_METHODS),
        "difference (the default): sufficient less balance-sheet reserve. margin or level: future dividends less "
        "the PA_DIVIDEND_PREMIUM of that method.",
    ] = "difference",
) -> Values:
    """What must be held for future dividends, beside the balance-sheet reserve.

    Streit (22), or with the methods `margin` and `level` his direct formula (25), which takes no lapses.
    """
    contract = Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term)
    outlook = Outlook(contract, Basis(second_table, second_interest), second_tariff, premium, lapses, first_dividend)
    return reserves.dividend_reserve(outlook, duration, dividend, fund, lapse_rule, reserve, method)


@worksheet(CATEGORY, "ausreichende Prämie", Example((*_POLICY, *_EXPECTED, *_CHARGED), 390.4660025))
def pa_sufficient_premium(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    second_table: ExpectedTable,
    second_interest: ExpectedInterest,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
    premium: Premium = None,
    second_tariff: ExpectedTariff = None,
) -> Values:
    """The part of each premium that benefits and costs need on the second-order basis: Streit (27)."""
    contract = Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term)
    outlook = Outlook(contract, Basis(second_table, second_interest), second_tariff, premium)
    return reserves.sufficient_premium(outlook)


@worksheet(CATEGORY, "Gewinnprämie", Example((*_POLICY, *_EXPECTED, 0.02, *_CHARGED), 69.53399753))
def pa_dividend_premium(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    second_table: ExpectedTable,
    second_interest: ExpectedInterest,
    dividend: Dividend,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
    premium: Premium = None,
    second_tariff: ExpectedTariff = None,
    first_dividend: FirstDividend = FIRST_DIVIDEND,
    method: Annotated[
        str,
        choice(reserves.PREMIUM_METHODS),
        "margin (the default): all that the premium leaves on the second-order basis. level: what the dividend needs.",
    ] = "margin",
) -> Values:
    """The part of each premium that is put by for dividends.

    `margin` is Streit (26): the premium less PA_SUFFICIENT_PREMIUM. `level` is (29), and is refused where it exceeds
    the margin.
    """
    contract = Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term)
    outlook = Outlook(contract, Basis(second_table, second_interest), second_tariff, premium, (), first_dividend)
    return reserves.dividend_premium(outlook, dividend, method)


@worksheet(CATEGORY, "Verteilung des Gewinnfonds", Example(([[100], [300]], 440), 330, at=(1, 0)), spills=True)
def pa_spread_fund(
    required: Annotated[Floats, NUMBERS, "The dividend reserves that the policies or groups need: one column or row."],
    available: Annotated[float, ONE_NUMBER, "The dividend fund that is really there."],
) -> Floats:
    """Spread a dividend fund's surplus or deficit: a column of the reserves, all raised or cut by one percentage."""
    require(available != 0, "available is 0 or a blank cell. Give the amount of the fund.")
    return reserves.spread_fund(required, available)


@worksheet(CATEGORY, "Stornogewinn", Example((*_POLICY, 5, *_EXPECTED, *_CHARGED), 188.5958745))
def pa_lapse_gain(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    duration: Duration,
    second_table: ExpectedTable,
    second_interest: ExpectedInterest,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
    premium: Premium = None,
    second_tariff: ExpectedTariff = None,
    kind: ExitKind = "surrender",
    dividend: Dividend = 0,
    first_dividend: FirstDividend = FIRST_DIVIDEND,
) -> Values:
    """Second-order gain or loss, valued at issue, if a policy is surrendered or made paid-up at an anniversary.

    Streit (14) and (15). `table`, `interest` and `tariff` give the exit values. Where the premium was priced on
    another basis, give it as `premium`.
    """
    contract = Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term)
    outlook = Outlook(contract, Basis(second_table, second_interest), second_tariff, premium, (), first_dividend)
    return lapse_gain(outlook, duration, kind, dividend)


@worksheet(CATEGORY, "Gewinnanalyse", Example((*_POLICY, *_EXPECTED, *_CHARGED), 108.4603554, at=(11, 8)), spills=True)
def pa_surplus_by_source(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    second_table: ExpectedTable,
    second_interest: ExpectedInterest,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
    premium: Premium = None,
    second_tariff: ExpectedTariff = None,
    lapses: Lapses = (),
    reserve: ReserveKind = "net",
) -> Any:
    """A policy's yearly surplus before dividends, split into mortality, interest, costs, lapses and profit loading.

    Under a header there is a row for each policy year, with the columns year, age, in_force, mortality, interest,
    costs, lapses, profit_loading, surplus and present_value. Amounts stand at the year's end, for a policy in force
    at its start; present_value is weighted by in_force and discounted to issue.
    """
    from pyactuarial.analyses.profit.surplus import surplus_by_source

    contract = Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term)
    outlook = Outlook(contract, Basis(second_table, second_interest), second_tariff, premium, lapses)
    return surplus_by_source(outlook, reserve)
