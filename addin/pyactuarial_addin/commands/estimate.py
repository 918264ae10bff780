"""`pyactuarial estimate`: the best estimate of a file of policies, and its stresses."""

import argparse
import csv
import sys
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pyactuarial.reading.atomic import check_distinct
from pyactuarial_addin.commands import Commands, rate_or_file, value

if TYPE_CHECKING:
    from pyactuarial.analyses.portfolio.assumptions import Assumptions
    from pyactuarial.analyses.portfolio.report import Valuation
    from pyactuarial_addin.file_valuation.jobs import Job

_SHARED = ("table", "female_table", "interest", "tariff", "valuation_date", "age_rule", "premiums", "safety_loading")
_ASSUMPTIONS = {name: value.ASSUMPTIONS[name] for name in _SHARED} | {
    "reserve": ("KIND", "the reserve in the balance sheet: book (default), zillmer, net, inventory or gross"),
    "second_table": ("NAME", "the table that is expected"),
    "second_female_table": ("NAME", "the same for women"),
    "second_interest": ("RATE", "the interest that is expected, or the file of a curve from the valuation date"),
}
#: The options that are keywords of `expect`, with their type, placeholder and help.
_EXPECTED: dict[str, tuple[Any, str, str]] = {
    "second_tariff": (str, "TEXT", 'all costs that are expected, such as "beta=2%%; gamma_policy=60"'),
    "second_tariffs": (Path, "FILE", "the same for each named tariff, written as --tariffs is"),
    "lapses": (rate_or_file, "RATES", 'by policy year, such as "8%% | 3%%"; or a file with a column for each tariff'),
    "inflation": (str, "RATE", "the yearly rise of the administration costs"),
    "stresses": (str, "FILE", "a table of stresses, or none; default: the life shocks of Solvency II"),
    "steps": (str, "STEPS", "yearly (default) or monthly"),
    "claims": (str, "WHEN", "deaths are paid as the tariff says (default), or at the start, middle or end of a step"),
    "method": (str, "METHOD", "deaths within a year: udd (default) or constant_force"),
    "count_fee": (str, "YES", "yes counts the tariffs' policy fees among the premiums"),
}


class _PrintStresses(argparse.Action):
    def __call__(self, parser: argparse.ArgumentParser, *given: Any, **more: Any) -> None:
        from pyactuarial.analyses.estimate.stresses import LIFE_SHOCKS, stress_rows

        csv.writer(sys.stdout, lineterminator="\n").writerows(stress_rows(LIFE_SHOCKS))
        parser.exit()


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "estimate",
        help="best estimate and stresses of a portfolio",
        description="Project a portfolio on the basis that is really expected, and print its best estimate beside its "
        "provision. The policies and their first basis are given as for `pyactuarial value`.",
        epilog=value.EPILOG,
    )
    value.add_options(parser, _ASSUMPTIONS)
    expected = parser.add_argument_group("what is expected")
    for name, (kind, metavar, text) in _EXPECTED.items():
        expected.add_argument(f"--{name.replace('_', '-')}", type=kind, metavar=metavar, help=text)
    expected.add_argument(
        "--print-stresses", action=_PrintStresses, nargs=0, help="print the default stresses as CSV, to edit, and stop"
    )
    parser.set_defaults(run=run, reserve="book")


def run(arguments: argparse.Namespace) -> int:
    from pyactuarial.analyses.estimate.in_force.expected import expect
    from pyactuarial_addin.file_valuation.jobs import Estimating

    given = {name: found for name in _EXPECTED if (found := getattr(arguments, name)) is not None}
    for name in given.keys() & {"second_tariffs", "lapses", "stresses"}:
        check_distinct(given[name], arguments.out, arguments.report, arguments.save_mapping)

    def job(assumptions: "Assumptions") -> "Job":
        return Estimating(expect(assumptions, **given))

    return value.run_job(arguments, _ASSUMPTIONS, job, _print_stresses)


def _print_stresses(estimation: "Valuation") -> None:
    for section in estimation.report().sections:
        if section.title == "Stresses":
            print("\nChange in the best estimate; no capital requirement")
            for name, change in zip(section.table["Stress"], section.table["Change"], strict=True):
                print(f"{name:<23}{change:>z24,.2f}")
