"""The button that values the workbook's policies and shows the report."""

from collections.abc import Collection, Sequence
from dataclasses import replace
from functools import partial

import pandas as pd

from pyactuarial.analyses.portfolio.assumptions import Assumptions
from pyactuarial.analyses.portfolio.frames import value_in_memory
from pyactuarial.analyses.portfolio.report import Valuation
from pyactuarial.analyses.portfolio.valuation import MONEY
from pyactuarial.reading.extracts.layout import Batch, Layout
from pyactuarial.report import Section, Unit
from pyactuarial_addin.buttons.host import Host
from pyactuarial_addin.buttons.inputs import read_mapping, read_name
from pyactuarial_addin.buttons.showing import new_report_path, show_report
from pyactuarial_addin.file_valuation.jobs import all_results
from pyactuarial_addin.file_valuation.outputs import as_table, writing
from pyactuarial_addin.functions.portfolio import TARIFF_OR_NAME, read_portfolio
from pyactuarial_addin.worksheet.arguments import INTEREST, TABLE
from pyactuarial_addin.worksheet.readers import DATE, FLAG, ONE_NUMBER, RANGE, TEXT

#: More policies than these get a workbook of their own, which is far quicker to write.
MOST_IN_THE_REPORT = 2000
TEMPLATE = "portfolio-valuation"
#: The defined names that a workbook may have, which are keywords of `assume`.
ASSUMPTIONS = {
    **dict.fromkeys(("table", "female_table", "second_table", "second_female_table"), TABLE),
    **dict.fromkeys(("interest", "second_interest"), INTEREST),
    **dict.fromkeys(("reserve", "premiums", "age_rule", "rebasing"), TEXT),
    **dict.fromkeys(("reference_rate", "reference_years"), ONE_NUMBER),
    **dict.fromkeys(("safety_loading", "at_least_surrender"), FLAG),
    "tariff": TARIFF_OR_NAME,
    "valuation_date": DATE,
}


def run(host: Host) -> None:
    batch, layout, assumptions = read_policies(host)
    host.progress("Valuing the policies")
    values, valuation = value_in_memory(batch, layout, assumptions, source_of(host), all_results(assumptions))
    show_with_values(host, valuation, values, MONEY, TEMPLATE)


def read_policies(host: Host, without: Collection[str] = ()) -> tuple[Batch, Layout, Assumptions]:
    """The workbook's portfolio, with all of its assumptions but those named."""
    read = partial(read_name, host, template=TEMPLATE)
    host.progress("Reading the policies")
    policies = read("policies", RANGE)
    found = {name: read(name, reader, None) for name, reader in ASSUMPTIONS.items() if name not in without}
    hints = read("tariffs", RANGE, None), read_mapping(host), read("date_order", TEXT, None)
    return read_portfolio(policies, *hints, **{name: value for name, value in found.items() if value is not None})


def source_of(host: Host) -> str:
    path = host.workbook_path()
    return f"the range policies of {path.name if path else 'a workbook'}"


def show_with_values(host: Host, valuation: Valuation, values: pd.DataFrame, money: Sequence[str], name: str) -> None:
    report = valuation.report()
    if len(values) <= MOST_IN_THE_REPORT:
        units: dict[str, Unit] = dict.fromkeys((*money, "sum_insured"), "money")
        section = Section("Policies", values.reset_index(names="row"), units | {"interest": "percent"})
        report = replace(report, sections=(*report.sections, section))
    else:
        host.progress("Writing the values")
        out = new_report_path("portfolio-values")
        with writing(out) as write:
            write(as_table(values))
        host.open_workbook(out)
    show_report(host, report, name)
    if valuation.totals.failed:
        host.tell(f"Rows: {valuation.counts} The sheet Not valued gives the reasons.")
