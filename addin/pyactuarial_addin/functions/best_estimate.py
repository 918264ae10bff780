"""Worksheet functions for the projection, the best estimate and the profit test."""

from typing import Annotated, Any

from numpy.typing import ArrayLike

from pyactuarial.analyses.estimate.reserves import HELD
from pyactuarial.analyses.estimate.stresses import LIFE_SHOCKS, SENSITIVITIES, Stress, stress_rows, stresses_from_rows
from pyactuarial.analyses.estimate.values import RESULTS, best_estimate
from pyactuarial.analyses.profit.outlook import Outlook
from pyactuarial.analyses.profit.projected import Settings
from pyactuarial.arrays import Values
from pyactuarial.basis.basis import Basis
from pyactuarial.basis.interest import Interest
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.forecast.clock import CLOCKS
from pyactuarial.contract.forecast.forecast import CLAIMS
from pyactuarial.errors import UnreadableError
from pyactuarial_addin.functions.profit_arguments import ExpectedInterest, ExpectedTable, ExpectedTariff, Lapses
from pyactuarial_addin.worksheet import cells
from pyactuarial_addin.worksheet.arguments import (
    INTEREST,
    Assumption,
    EntryAge,
    InterestArg,
    PolicyTerm,
    PremiumTerm,
    SumInsured,
    TableArg,
    TariffArg,
)
from pyactuarial_addin.worksheet.declaration import Example, worksheet
from pyactuarial_addin.worksheet.readers import FLAG, NUMBER, ONE_NUMBER, Reader, choice

CATEGORY = "Best estimate"
SHOWN = ("table", "npv", "irr", "margin", "payback", "sensitivities")
STRESS_SETS = {"life_shocks": LIFE_SHOCKS, "sensitivities": SENSITIVITIES}


def _stresses(grid: cells.Grid, name: str) -> tuple[Stress, ...]:
    cells.refuse_errors(grid, name)
    return stresses_from_rows(grid)


STRESSES = Reader(block=_stresses)
Elapsed = Annotated[ArrayLike, NUMBER, "Years since issue. They may be fractional, such as 27/12."]
Charged = Annotated[
    ArrayLike | None,
    NUMBER,
    "Yearly premium received. Default: the gross premium, without the tariff's fee, tax and instalment loadings. "
    "count_fee adds the fee.",
]
CountFee = Annotated[bool, FLAG, "yes counts the tariff's policy fee among the premiums. Default: no."]
Held = Annotated[str, choice(HELD), "The reserve held: book (the default), net, inventory, zillmer, gross or none."]
RiskDiscount = Annotated[Interest | None, INTEREST, "Rate or curve that discounts profits. Default: second_interest."]
Inflation = Annotated[float, ONE_NUMBER, "Yearly rise of the administration costs, from today on. Default 0."]
Steps = Annotated[str, choice(CLOCKS), "yearly (the default) or monthly."]
Claims = Annotated[
    str,
    choice(CLAIMS),
    "When a death is paid for: as the tariff says (tariff, the default), or at the start, middle or end of its step.",
]
Stresses = Annotated[
    tuple[Stress, ...] | None, STRESSES, "Stresses, a row each under a header, as PA_STRESSES has them."
]

_POLICY, _EXPECTED = ("SULT", 0.05, "endowment", 40, 20), ("SULT", 0.05, 100_000)
_ONE_YEAR = ([[60, 0.02], [61, 0.02]], 0, "term; alpha_policy=100", 60, 1, [[60, 0.01], [61, 0.01]], 0.1, 100_000, None)


@worksheet(CATEGORY, "bester Schätzwert", Example((*_POLICY, 10, *_EXPECTED), 38007.3211410))
def pa_best_estimate(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    duration: Elapsed,
    second_table: ExpectedTable,
    second_interest: ExpectedInterest,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
    premium: Charged = None,
    second_tariff: ExpectedTariff = None,
    lapses: Lapses = (),
    part: Annotated[
        str,
        choice(RESULTS),
        "total (the default), premiums, costs, commissions, expenses, benefits, death_benefits, maturity_benefits, "
        "annuities or surrenders.",
    ] = "total",
    inflation: Inflation = 0,
    steps: Steps = "yearly",
    claims: Claims = "tariff",
    method: Assumption = "udd",
    count_fee: CountFee = False,
) -> Values:
    """Best-estimate reserve: the value of the expected benefits and costs less the premiums, or of one part.

    It stands before the premium due on that day, and may be negative. A curve in second_interest starts on that day.
    """
    contract = Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term)
    outlook = Outlook(contract, Basis(second_table, second_interest), second_tariff, premium, lapses)
    return best_estimate(outlook, duration, part, Settings(inflation, steps, claims, method, count_fee))


@worksheet(CATEGORY, "Hochrechnung", Example((*_POLICY, 0, *_EXPECTED), 52.7220443, at=(1, 8)), spills=True)
def pa_projection(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    duration: Annotated[float, ONE_NUMBER, "Years since issue. They may be fractional, such as 27/12."],
    second_table: ExpectedTable,
    second_interest: ExpectedInterest,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
    premium: Charged = None,
    second_tariff: ExpectedTariff = None,
    lapses: Lapses = (),
    reserve: Held = "book",
    inflation: Inflation = 0,
    steps: Steps = "yearly",
    claims: Claims = "tariff",
    method: Assumption = "udd",
    count_fee: CountFee = False,
) -> Any:
    """What is expected of a policy in force, by year or month: its cash flows, reserve and profit.

    The columns are duration, age, in_force, deaths, lapses, premiums, commissions, expenses, death_benefits,
    maturity_benefits, annuities, surrenders, net, interest, reserve, profit and discount. The first three stand at the
    step's start, and the last three at its end.
    """
    from pyactuarial.analyses.estimate.projection import projection

    contract = Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term)
    outlook = Outlook(contract, Basis(second_table, second_interest), second_tariff, premium, lapses)
    return projection(outlook, duration, reserve, Settings(inflation, steps, claims, method, count_fee))


# 2,100 earn 10 % and pay 1,000 of claims. That is 1,310 after a year, for 100 at issue.
@worksheet(CATEGORY, "Profit-Test", Example(_ONE_YEAR, 1310 / 1.1 - 100, at=(2, 15)), spills=True)
def pa_profit_test(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: EntryAge,
    term: PolicyTerm,
    second_table: ExpectedTable,
    second_interest: ExpectedInterest,
    sum_insured: SumInsured = 1,
    premium_term: PremiumTerm = None,
    premium: Charged = None,
    second_tariff: ExpectedTariff = None,
    lapses: Lapses = (),
    reserve: Held = "book",
    risk_discount: RiskDiscount = None,
    show: Annotated[str, choice(SHOWN), "table (the default), npv, irr, margin, payback or sensitivities."] = "table",
    inflation: Inflation = 0,
    steps: Steps = "yearly",
    claims: Claims = "tariff",
    method: Assumption = "udd",
    stresses: Annotated[Stresses, "The stresses of the sensitivities, as PA_STRESSES has them."] = None,
    count_fee: CountFee = False,
) -> Any:
    """Profit test of a new policy: its profit vector and signature, or their npv, irr, margin or payback year.

    The table has a row for time 0, with the acquisition costs, and one for each year. Its columns are year, in_force,
    reserve_before, premiums, commissions, expenses, death_benefits, maturity_benefits, annuities, surrenders,
    interest, reserve_after, profit, signature, present_value and npv. An IRR that does not exist, or is not unique,
    is an error that says so.
    """
    from pyactuarial.analyses.estimate.profit_test import ProfitTest

    contract = Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term)
    outlook = Outlook(contract, Basis(second_table, second_interest), second_tariff, premium, lapses)
    test = ProfitTest(outlook, reserve, risk_discount, Settings(inflation, steps, claims, method, count_fee))
    if show == "sensitivities":
        return test.sensitivities(SENSITIVITIES if stresses is None else stresses)
    if stresses is not None:
        raise UnreadableError(f"stresses is given, but show is {show}. Show the sensitivities, or leave it out.")
    return test.table() if show == "table" else float(getattr(test, show)())


# (P - 100) - 1,000 / 1.1 is a tenth of P.
@worksheet(CATEGORY, "Prämie für eine Zielmarge", Example((*_ONE_YEAR[:7], 0.1, 100_000), (100 + 1000 / 1.1) / 0.9))
def pa_target_premium(
    table: TableArg,
    interest: InterestArg,
    tariff: TariffArg,
    age: Annotated[EntryAge, ONE_NUMBER],
    term: Annotated[PolicyTerm, Reader(cells.years_or_life, blank=float("inf"))],
    second_table: ExpectedTable,
    second_interest: ExpectedInterest,
    margin: Annotated[float, ONE_NUMBER, "The npv that is wanted, as a share of the premiums' value."],
    sum_insured: Annotated[SumInsured, ONE_NUMBER] = 1,
    premium_term: Annotated[PremiumTerm, Reader(cells.years_or_life)] = None,
    second_tariff: ExpectedTariff = None,
    lapses: Lapses = (),
    reserve: Held = "book",
    risk_discount: RiskDiscount = None,
    inflation: Inflation = 0,
    steps: Steps = "yearly",
    claims: Claims = "tariff",
    method: Assumption = "udd",
    count_fee: CountFee = False,
) -> float:
    """The yearly premium with which the profit test reaches a margin.

    The reserves and surrender values stay those of the tariff's own premium.
    """
    from pyactuarial.analyses.estimate.profit_test import ProfitTest

    contract = Contract(Basis(table, interest), tariff, age, term, sum_insured, premium_term)
    outlook = Outlook(contract, Basis(second_table, second_interest), second_tariff, None, lapses)
    test = ProfitTest(outlook, reserve, risk_discount, Settings(inflation, steps, claims, method, count_fee))
    return test.premium_for(margin)


@worksheet(CATEGORY, "Stressszenarien", Example(("life_shocks",), 0.15, at=(1, 1)), spills=True)
def pa_stresses(
    which: Annotated[
        str, choice(STRESS_SETS), "life_shocks (the default), of Solvency II's standard formula, or sensitivities."
    ] = "life_shocks",
) -> Any:
    """A table of stresses to copy and edit.

    mortality, lapses and costs change by that share of themselves, and a lapse rate by at most lapse_limit.
    catastrophe is added to q for twelve months, inflation to its rate and interest to each spot rate. The share
    mass_lapse is given up today. applies_to is all, or adverse: the policies whose best estimate the stress raises.
    """
    return stress_rows(STRESS_SETS[which])
