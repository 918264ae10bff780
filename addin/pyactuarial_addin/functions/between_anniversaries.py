"""Worksheet functions for instalments, and for exit values and reserves on any date."""

from typing import Annotated

from numpy.typing import ArrayLike

from pyactuarial.analyses import instalments
from pyactuarial.analyses.balance_sheet import CONVENTIONS, balance_sheet, elapsed_years
from pyactuarial.analyses.exit_values import PERIODS, PREPAID, exit_value
from pyactuarial.arrays import Values
from pyactuarial.basis.basis import Basis
from pyactuarial.contract.contract import Contract
from pyactuarial_addin.functions.contracts import CATEGORY, Exempt, LoadedFor, loaded
from pyactuarial_addin.functions.profit_arguments import ExitKind, Premium, ReserveKind
from pyactuarial_addin.worksheet.arguments import (
    EntryAge,
    InterestArg,
    PolicyTerm,
    Premiums,
    PremiumTerm,
    SumInsured,
    TableArg,
    TariffArg,
)
from pyactuarial_addin.worksheet.declaration import Example, worksheet
from pyactuarial_addin.worksheet.readers import DAY, NUMBER, WHOLE, as_days, choice

_PARTS = ("total", "reserve", "unearned_premium", "deferred_premium", "accrued_annuity", "zeroised")
_POLICY = ("SULT", 0.05, "CH1942", 40, 20)
IssueDate = Annotated[ArrayLike, DAY, "The day on which the policy began."]


@worksheet(CATEGORY, "Ratenprämie", Example((*_POLICY, 4, 0.03, 100_000, None, 3600), 927))
def pa_instalment(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    frequency: Annotated[int, WHOLE, "Instalments a year: 1, 2, 3, 4, 6 or 12."],
    loading: Annotated[
        ArrayLike, NUMBER, "Instalment loading, as a share of the premium, such as 3%. 0 takes the tariff's."
    ],
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
    premium: Premium = None,
    method: Annotated[
        str,
        choice(instalments.METHODS),
        "flat (the default): the loading alone. interest: also the interest lost. mortality: also the interest "
        "and the instalments lost at death.",
    ] = "flat",
) -> Values:
    """One instalment of the yearly premium, with its fee, loading and tax. A yearly premium carries none."""
    contract = Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term)
    return instalments.instalment(contract, frequency, loading, method, premium)


@worksheet(CATEGORY, "Abfindungswert", Example((*_POLICY, "2014-07-01", "2024-09-15", 10, 100_000), 35917.68568))
def pa_exit_value(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    issue_date: IssueDate,
    exit_date: Annotated[ArrayLike, DAY, "The last day of cover. In PA_EXPOSURE it is the first day without."],
    paid_years: Annotated[ArrayLike, NUMBER, "Years of premiums paid: 4.25 is four years and a quarter."],
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
    premium: Premium = None,
    kind: ExitKind = "surrender",
    period: Annotated[
        str, choice(PERIODS), "The value stands at the end of the running policy month (the default), quarter or year."
    ] = "month",
    prepaid: Annotated[
        str,
        choice(PREPAID),
        "For premiums paid beyond the period: extend (the default) values at the end of the time paid for; "
        "refund pays them back.",
    ] = "extend",
    loaded_for: LoadedFor = None,
    exempt: Exempt = 0,
) -> Values:
    """Surrender value or paid-up sum between anniversaries, after premiums in arrears.

    The anniversary values are interpolated, and the premiums paid decide whether the waiting time is over.
    """
    contract = Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term)
    elapsed = elapsed_years(as_days(issue_date), as_days(exit_date), "exit_date")
    return exit_value(loaded(contract, loaded_for, exempt), elapsed, paid_years, kind, period, prepaid, premium)


@worksheet(CATEGORY, "Bilanzdeckungskapital", Example((*_POLICY, "2014-07-01", "2024-12-31", 100_000), 41930.63501))
def pa_balance_sheet_reserve(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    issue_date: IssueDate,
    valuation_date: Annotated[ArrayLike, DAY, "The balance-sheet date. The amounts stand at its end."],
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
    frequency: Annotated[
        ArrayLike, NUMBER, "Premium instalments a year: 1, 2, 3, 4, 6 or 12. Default: the tariff's."
    ] = 1,
    convention: Annotated[
        str,
        choice(CONVENTIONS),
        "exact (the default); mid_year: issued on 1 July; year_ends: issued on 1 January or 31 December.",
    ] = "exact",
    reserve: ReserveKind = "net",
    premiums: Premiums = "net",
    part: Annotated[
        str,
        choice(_PARTS),
        "total (the default), reserve, unearned_premium, deferred_premium, accrued_annuity, or zeroised: the amount "
        "by which a negative reserve was raised.",
    ] = "total",
) -> Values:
    """Reserve on any date, with unearned premiums and the accrued annuity, less deferred premiums. Never negative."""
    contract = Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term)
    elapsed = elapsed_years(as_days(issue_date), as_days(valuation_date))
    return getattr(balance_sheet(contract, elapsed, convention, frequency, reserve, premiums), part)
