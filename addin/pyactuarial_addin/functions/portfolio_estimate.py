"""The worksheet function for the best estimate of a range of policies."""

from collections.abc import Mapping
from dataclasses import replace
from typing import TYPE_CHECKING, Annotated, Any

from pyactuarial.contract.tariff import Tariff
from pyactuarial.errors import UnreadableError
from pyactuarial.parsing import parse_option
from pyactuarial_addin.functions import portfolio
from pyactuarial_addin.functions.best_estimate import CATEGORY, Claims, CountFee, Inflation, Steps, Stresses
from pyactuarial_addin.worksheet import cells
from pyactuarial_addin.worksheet.arguments import TARIFF, Assumption, DateOrder, Premiums
from pyactuarial_addin.worksheet.cells import Grid
from pyactuarial_addin.worksheet.declaration import Example, worksheet
from pyactuarial_addin.worksheet.extracts import NO_WARNINGS, plain_rows
from pyactuarial_addin.worksheet.readers import RANGE, TEXT
from pyactuarial_addin.worksheet.results import check_size

if TYPE_CHECKING:
    from pyactuarial.analyses.estimate.in_force.expected import Expected
    from pyactuarial.analyses.portfolio.assumptions import Assumptions


def _text(cell: cells.Cell, name: str) -> Tariff:
    from pyactuarial.analyses.estimate.in_force.expected import costs_for_all

    return costs_for_all(cells.text(cell, name))


def _keys(grid: Grid, name: str) -> Tariff:
    """A range of labels and values, which need not name a product."""
    from pyactuarial.analyses.estimate.in_force.expected import ANY_PRODUCT

    assert TARIFF.block
    try:
        return TARIFF.block(grid, name)
    except UnreadableError as error:
        if "names no product" not in str(error):
            raise
        return TARIFF.block([["product", ANY_PRODUCT, *[None] * (len(grid[0]) - 2)], *grid], name)


COSTS_FOR_ALL = replace(TARIFF, cell=_text, block=_keys)
_POLICIES = [["age", "term", "duration", "sum_insured"], [40, 20, 10, 100_000]]


def read_expected(assumptions: "Assumptions", given: Mapping[str, Any]) -> "Expected":
    """`given` has keywords of `expect`, with ranges for `lapses` and `second_tariffs`. None stands for the default."""
    from pyactuarial.analyses.estimate.in_force.expected import expect
    from pyactuarial.analyses.estimate.in_force.lapses import lapses_from_rows
    from pyactuarial.analyses.portfolio.tariffs import tariffs_from_rows

    found = {name: value for name, value in given.items() if value is not None}
    for name, read in (("lapses", lapses_from_rows), ("second_tariffs", tariffs_from_rows)):
        if name in found:
            cells.refuse_errors(found[name], name)
            found[name] = read(plain_rows(found[name]))
    return expect(assumptions, **found)


@worksheet(
    CATEGORY,
    "bester Schätzwert des Bestands",
    Example(("SULT", 0.05, "endowment", _POLICIES), 38007.3211410, at=(1, 4)),
    spills=True,
)
def pa_portfolio_estimate(
    table: portfolio.UsualTable,
    interest: portfolio.UsualInterest,
    tariff: portfolio.UsualTariff,
    policies: portfolio.PolicyRange,
    section: Annotated[
        str,
        TEXT,
        "policies (the default), totals, by_product, cash_flows, stresses, shocks, bases, not_valued, facts or "
        "warnings.",
    ] = "policies",
    valuation_date: portfolio.ValuationDate = None,
    tariffs: portfolio.TariffRange = None,
    female_table: portfolio.FemaleTable = None,
    second_table: Annotated[portfolio.SecondTable, "The table that is expected. Default: each policy's own."] = None,
    second_female_table: portfolio.SecondFemaleTable = None,
    second_interest: Annotated[
        portfolio.SecondInterest, "The rate that is expected, or a curve from the valuation date. Default: its own."
    ] = None,
    second_tariff: Annotated[
        Tariff | None, COSTS_FOR_ALL, 'All costs that are expected, such as "beta=2%; gamma_policy=60".'
    ] = None,
    lapses: Annotated[
        Grid | None, RANGE, "Rates for policy years 1, 2, 3: one column, or one under each tariff's or product's name."
    ] = None,
    inflation: Inflation = 0,
    stresses: Annotated[Stresses, "Stresses as PA_STRESSES has them. Default: the life shocks of Solvency II."] = None,
    steps: Steps = "yearly",
    claims: Claims = "tariff",
    method: Assumption = "udd",
    second_tariffs: Annotated[Grid | None, RANGE, "Expected costs for each named tariff, laid out as tariffs."] = None,
    reserve: Annotated[portfolio.Reserve, "The reserve in the balance sheet. Default: book."] = "book",
    premiums: Premiums = "net",
    age_rule: portfolio.AgeRule = "nearest",
    date_order: DateOrder = None,
    columns: portfolio.Columns = None,
    safety_loading: portfolio.SafetyLoading = False,
    count_fee: CountFee = False,
) -> Any:
    """Each policy's best estimate beside its provision, or one table of the report with cash flows and stresses.

    The columns of the section policies are policy_id, age, duration, provision, best_estimate, margin, the seven
    parts, the change under each stress, and error. While a policy cannot be valued, every table of totals is an
    error. The changes are no capital requirement.
    """
    given = dict(locals())
    from pyactuarial.analyses.estimate.in_force.batches import amounts
    from pyactuarial.analyses.estimate.in_force.expected import OPTIONS
    from pyactuarial.analyses.estimate.in_force.frames import estimate_in_memory
    from pyactuarial.analyses.estimate.in_force.report import SECTIONS

    section = parse_option(given.pop("section"), "section", ("policies", *SECTIONS, "not_valued", "facts", "warnings"))
    outlook = {name: given.pop(name) for name in OPTIONS}
    batch, layout, assumptions = portfolio.read_portfolio(**given)
    expected = read_expected(assumptions, outlook)
    results = ("age", "duration", *amounts(expected))
    check_size(len(policies) * (section == "policies"), len(results) + 2)
    values, faults, estimation = estimate_in_memory(batch, layout, assumptions, expected, "a range")
    if section == "policies":
        return portfolio.beside(policies, batch, values, results, faults, estimation.warnings)
    if section in ("facts", "warnings"):
        return estimation.facts if section == "facts" else [[" ".join(estimation.warnings) or NO_WARNINGS]]
    portfolio.refuse_short_totals(estimation, section)
    return estimation.section(section).table
