"""Worksheet functions that value a range of policies."""

import datetime as dt
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

from pyactuarial.analyses.balance_sheet import RESERVES
from pyactuarial.analyses.rebasing import METHODS, REFERENCE_YEARS
from pyactuarial.basis.interest import Interest
from pyactuarial.contract.tariff import Tariff
from pyactuarial.dates import AGE_RULES
from pyactuarial.errors import UnreadableError
from pyactuarial.mortality.table import Table
from pyactuarial.parsing import parse_option
from pyactuarial.reading.headers import cell_text
from pyactuarial_addin.worksheet import cells
from pyactuarial_addin.worksheet.arguments import INTEREST, TABLE, TARIFF, Columns, DateOrder, Premiums
from pyactuarial_addin.worksheet.cells import Grid
from pyactuarial_addin.worksheet.declaration import Example, worksheet
from pyactuarial_addin.worksheet.extracts import NO_WARNINGS, hints_of, plain_rows
from pyactuarial_addin.worksheet.readers import DATE, FLAG, ONE_NUMBER, RANGE, TEXT, choice
from pyactuarial_addin.worksheet.results import check_size

if TYPE_CHECKING:
    import pandas as pd

    from pyactuarial.analyses.portfolio.assumptions import Assumptions
    from pyactuarial.analyses.portfolio.report import Valuation
    from pyactuarial.analyses.portfolio.tariffs import Tariffs
    from pyactuarial.reading.extracts.faults import Faults
    from pyactuarial.reading.extracts.layout import Batch, Layout

CATEGORY = "Portfolios"
#: A tariff's text is read later, since it may be a name among the tariffs.
TARIFF_OR_NAME = replace(
    TARIFF, cell=lambda cell, name: cell_text(cell) if type(cell) is float else cells.text(cell, name)
)

UsualTable = Annotated[Table | None, replace(TABLE, blank=None), "Mortality table of the policies that have no other."]
UsualInterest = Annotated[
    Interest | None, replace(INTEREST, blank=None), "Interest of the policies that have no other."
]
UsualTariff = Annotated[
    Tariff | str | None,
    replace(TARIFF_OR_NAME, blank=None),
    "Tariff of the policies that name none, or its name in tariffs.",
]
PolicyRange = Annotated[
    Grid,
    RANGE,
    "Policies under a header: age, term, duration, sum_insured; and if you have them policy_id, premium_term, count, "
    "sex, product, tariff, table, interest, frequency, birth_date, issue_date.",
]
ValuationDate = Annotated[dt.date | None, DATE, "The balance-sheet date. Needed where issue_date replaces duration."]
TariffRange = Annotated[
    Grid | None, RANGE, "Named tariffs, a row each under a header: tariff, product, loadings, table, interest."
]
FemaleTable = Annotated[Table | None, TABLE, "The table for women, if it is another."]
Reserve = Annotated[
    str, choice(RESERVES), "The reserve in the balance sheet: zillmer (the default), book, net, inventory or gross."
]
AgeRule = Annotated[str, choice(AGE_RULES), "The age from dates: nearest (the default), last, next or exact."]
SecondTable = Annotated[Table | None, TABLE, "The table of the second basis. Default: each policy's own."]
SecondFemaleTable = Annotated[FemaleTable, "The second basis's table for women, if the first has one."]
SecondInterest = Annotated[Interest | None, INTEREST, "Its interest. Default: each policy's own."]
Rebasing = Annotated[
    str | None,
    choice(METHODS),
    "The premium that the second basis counts on: new_premium, old_premium or lower_premium.",
]
ReferenceRate = Annotated[float | None, ONE_NUMBER, "Adds the Zinszusatzreserve at this rate."]
ReferenceYears = Annotated[float, ONE_NUMBER, "The years that earn the reference rate. Default 15."]
SafetyLoading = Annotated[
    bool, FLAG, "yes adds Wyss's supplementary reserve to pure endowments and deferred annuities. Default: no."
]
AtLeastSurrender = Annotated[bool, FLAG, "yes tops each reserve up to the surrender value. Default: no."]

_POLICIES = [
    ["policy_id", "age", "term", "duration", "sum_insured"],
    ["007", 40, 20, 10, 100_000],
    ["008", 40, 20, 20, 5000],
]


def named_tariffs(rows: Grid | None, name: str = "tariffs") -> "Tariffs | None":
    from pyactuarial.analyses.portfolio.tariffs import tariffs_from_rows

    cells.refuse_errors(rows or [], name)
    return tariffs_from_rows(rows, name) if rows else None


def read_portfolio(
    policies: Grid, tariffs: Grid | None, columns: Grid | Path | None, date_order: str | None, **assumed: Any
) -> tuple["Batch", "Layout", "Assumptions"]:
    """A range of policies, ready to be valued. The other keywords are those of `assume`."""
    from pyactuarial.analyses.portfolio.assumptions import assume
    from pyactuarial.analyses.portfolio.needs import valuing
    from pyactuarial.reading.extracts.layout import from_rows

    assumptions = assume(**assumed, tariffs=named_tariffs(tariffs))
    layout, batch = from_rows(plain_rows(policies), valuing(assumptions), hints_of(columns, date_order))
    if batch.cells.empty:
        raise UnreadableError("policies has a header but no policy below it.")
    return batch, layout, assumptions


@worksheet(
    CATEGORY,
    "Bestandsbewertung",
    Example(("SULT", 0.05, "endowment", _POLICIES), 38007.3211410, at=(1, 5)),
    spills=True,
)
def pa_portfolio(
    table: UsualTable,
    interest: UsualInterest,
    tariff: UsualTariff,
    policies: PolicyRange,
    valuation_date: ValuationDate = None,
    tariffs: TariffRange = None,
    female_table: FemaleTable = None,
    reserve: Reserve = "zillmer",
    premiums: Premiums = "net",
    age_rule: AgeRule = "nearest",
    date_order: DateOrder = None,
    columns: Columns = None,
    reference_rate: ReferenceRate = None,
    reference_years: ReferenceYears = REFERENCE_YEARS,
    safety_loading: SafetyLoading = False,
    rebasing: Rebasing = None,
    second_table: SecondTable = None,
    second_female_table: SecondFemaleTable = None,
    second_interest: SecondInterest = None,
    at_least_surrender: AtLeastSurrender = False,
) -> Any:
    """Premiums, reserves, exit values and balance-sheet amounts of a range of policies, in a row for each of its rows.

    The columns are policy_id, age, duration, net_premium, gross_premium, net_reserve, zillmer_reserve, surrender_value,
    paid_up_sum, inventory_reserve, balance_sheet_reserve, zeroised, unearned_premium, deferred_premium,
    accrued_annuity and error. A policy that cannot be valued has cell errors, and its reason under error.
    Warnings follow the word error in the header. The book reserve and the ways to strengthen add their columns before
    error: book_reserve, provision, rebased_provision, surrender_top_up, interest_reserve and supplementary_reserve.
    """
    given = dict(locals())
    from pyactuarial.analyses.portfolio.valuation import amounts_of, value_batch

    if not rebasing and not all(part is None for part in (second_table, second_female_table, second_interest)):
        raise UnreadableError("rebasing is blank, but a second basis needs it here. Give a method such as old_premium.")
    batch, layout, assumptions = read_portfolio(**given)
    results = ("age", "duration", *amounts_of(assumptions))
    check_size(len(policies), len(results) + 2)
    valued = value_batch(batch, layout, assumptions, results)
    warnings = (*layout.warnings(valued.doubts), *valued.cautions.sentences())
    return beside(policies, batch, valued.values, results, valued.faults, warnings)


def beside(
    policies: Grid,
    batch: "Batch",
    found: "pd.DataFrame",
    results: Sequence[str],
    faults: "Faults",
    warnings: Sequence[str],
) -> list[list[Any]]:
    """The `results` in a row for each row of `policies`, between `policy_id` and `error`."""
    values = found.reindex(columns=["policy_id", *results, "error"]).astype(object)
    values = values.where(values.notna(), None)
    rows: list[list[Any]] = [[None] * values.shape[1] for _ in policies]
    heading = ". Warning: ".join(["error", *(text.removesuffix(".") for text in warnings)])
    rows[len(policies) - len(values) - batch.blank - 1] = [*values.columns[:-1], heading]
    for number, row, code in zip(values.index, values.to_numpy().tolist(), faults.codes, strict=True):
        if code >= 0:
            row[1:-1] = [faults.errors[code]] * len(results)
        rows[number - 1] = row
    return rows


def refuse_short_totals(valuation: "Valuation", section: str) -> None:
    totals = valuation.totals
    if totals.failed and section != "not_valued":
        row, _, reason = totals.failures[0]
        raise UnreadableError(f"policies has rows with no value ({totals.failed:,}). Row {row}: {reason}")


@worksheet(
    CATEGORY,
    "Bewertungsbericht",
    Example(("SULT", 0.05, "endowment", _POLICIES, "by_product"), 43007.3211410, at=(1, 4)),
    spills=True,
)
def pa_portfolio_report(
    table: UsualTable,
    interest: UsualInterest,
    tariff: UsualTariff,
    policies: PolicyRange,
    section: Annotated[
        str,
        TEXT,
        "totals (the default), by_product, by_year, by_product_and_year, second_basis, strengthening, cash_flows, "
        "grouped, bases, not_valued, facts, warnings or notes.",
    ] = "totals",
    valuation_date: ValuationDate = None,
    tariffs: TariffRange = None,
    female_table: FemaleTable = None,
    second_table: SecondTable = None,
    second_female_table: SecondFemaleTable = None,
    second_interest: SecondInterest = None,
    reserve: Reserve = "zillmer",
    premiums: Premiums = "net",
    age_rule: AgeRule = "nearest",
    date_order: DateOrder = None,
    columns: Columns = None,
    reference_rate: ReferenceRate = None,
    reference_years: ReferenceYears = REFERENCE_YEARS,
    safety_loading: SafetyLoading = False,
    rebasing: Rebasing = None,
    at_least_surrender: AtLeastSurrender = False,
) -> Any:
    """One table of the valuation report on a range of policies.

    While a policy cannot be valued, every table of totals is an error, so that none is short unnoticed. The sections
    not_valued, facts and warnings still answer. Rows are counted from the top of the range.
    """
    given = {name: value for name, value in locals().items() if name != "section"}
    from pyactuarial.analyses.portfolio.frames import value_in_memory
    from pyactuarial.analyses.portfolio.report import SECTIONS

    section = parse_option(section, "section", (*SECTIONS, "facts", "warnings", "notes"))
    _, valuation = value_in_memory(*read_portfolio(**given), "a range", section=section)
    totals = valuation.totals
    if section == "facts":
        return {**valuation.facts, **{f"Warning {n}": text for n, text in enumerate(valuation.warnings, 1)}}
    if section == "warnings":
        return [[" ".join(valuation.warnings) or NO_WARNINGS]]
    if section == "notes":
        return [[" ".join(valuation.caveats) or NO_WARNINGS]]
    refuse_short_totals(valuation, section)
    if totals.not_compared and section == "second_basis":
        raise UnreadableError(f"A policy has no value on the second basis: {totals.not_compared}")
    return valuation.section(section).table
