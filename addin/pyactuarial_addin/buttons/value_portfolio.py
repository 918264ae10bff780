"""The button that values the workbook's policies and shows the report."""

from dataclasses import replace
from functools import partial

from pyactuarial.analyses.portfolio.frames import value_in_memory
from pyactuarial.analyses.portfolio.valuation import MONEY
from pyactuarial.report import Section, Unit
from pyactuarial_addin.buttons.host import Host
from pyactuarial_addin.buttons.inputs import read_mapping, read_name
from pyactuarial_addin.buttons.showing import new_report_path, show_report
from pyactuarial_addin.file_valuation.files import all_results
from pyactuarial_addin.file_valuation.outputs import as_table, writing
from pyactuarial_addin.functions.portfolio import TARIFF_OR_NAME, YES_OR_NO, read_portfolio
from pyactuarial_addin.worksheet.arguments import INTEREST, TABLE
from pyactuarial_addin.worksheet.readers import DATE, ONE_NUMBER, RANGE, TEXT

#: More policies than these get a workbook of their own, which is far quicker to write.
MOST_IN_THE_REPORT = 2000
TEMPLATE = "portfolio-valuation"
#: The defined names that a workbook may have, which are keywords of `assume`.
ASSUMPTIONS = {
    **dict.fromkeys(("table", "female_table", "second_table", "second_female_table"), TABLE),
    **dict.fromkeys(("interest", "second_interest"), INTEREST),
    **dict.fromkeys(("reserve", "premiums", "age_rule", "rebasing"), TEXT),
    **dict.fromkeys(("reference_rate", "reference_years"), ONE_NUMBER),
    "safety_loading": YES_OR_NO,
    "tariff": TARIFF_OR_NAME,
    "valuation_date": DATE,
}


def run(host: Host) -> None:
    read = partial(read_name, host, template=TEMPLATE)
    host.progress("Reading the policies")
    policies = read("policies", RANGE)
    given = {name: value for name, reader in ASSUMPTIONS.items() if (value := read(name, reader, None)) is not None}
    hints = read("tariffs", RANGE, None), read_mapping(host), read("date_order", TEXT, None)
    portfolio = read_portfolio(policies, *hints, **given)
    host.progress("Valuing the policies")
    path = host.workbook_path()
    values, valuation = value_in_memory(
        *portfolio, f"the range policies of {path.name if path else 'a workbook'}", all_results(portfolio[2])
    )
    report = valuation.report()
    if len(values) <= MOST_IN_THE_REPORT:
        units: dict[str, Unit] = dict.fromkeys((*MONEY, "sum_insured"), "money")
        section = Section("Policies", values.reset_index(names="row"), units | {"interest": "percent"})
        report = replace(report, sections=(*report.sections, section))
    else:
        host.progress("Writing the values")
        out = new_report_path("portfolio-values")
        with writing(out) as write:
            write(as_table(values))
        host.open_workbook(out)
    show_report(host, report, "portfolio-valuation")
    if valuation.totals.failed:
        host.tell(f"Rows: {valuation.counts} The sheet Not valued gives the reasons.")
