"""`pyactuarial value`: value a file of policies."""

import argparse
import signal
import sys
import warnings
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import contextmanager
from pathlib import Path
from typing import TYPE_CHECKING

from pyactuarial.errors import InputWarning, UnreadableError
from pyactuarial.reading.atomic import check_distinct
from pyactuarial_addin.commands import Commands, name_or_file, rate_or_file

if TYPE_CHECKING:
    from pyactuarial.analyses.portfolio.assumptions import Assumptions
    from pyactuarial.analyses.portfolio.report import Valuation
    from pyactuarial.analyses.portfolio.tariffs import Tariffs
    from pyactuarial.reading.extracts.hints import Hints
    from pyactuarial_addin.file_valuation.jobs import Job

EPILOG = (
    "--out and --report replace older files once the run is complete. "
    "The status is 0 if every row was valued, 1 if some were not, and 2 if nothing was written."
)
_SHOWN_FAILURES = 10
#: The options that are keywords of `assume`, with their placeholder and help.
ASSUMPTIONS = {
    "table": ("NAME", "a name such as GKM95, or a table file"),
    "female_table": ("NAME", "the table for women, if it is another"),
    "interest": ("RATE", "such as 3.25%% or 0.0325, or the file of a yield curve"),
    "tariff": ("TEXT", 'such as "endowment; alpha=4%%; beta=3%%", or a name from --tariffs'),
    "valuation_date": ("DATE", "such as 2024-12-31; needed where dates of issue replace the duration"),
    "age_rule": ("RULE", "the age from dates: nearest (default), last or next birthday, or exact"),
    "reserve": ("KIND", "the reserve in the balance sheet: zillmer (default), book, net, inventory or gross"),
    "premiums": ("KIND", "unearned and deferred premiums are net (default) or gross"),
    "second_table": ("NAME", "the table of a second basis to compare with"),
    "second_female_table": ("NAME", "its table for women"),
    "second_interest": ("RATE", "its interest"),
    "rebasing": ("METHOD", "the premium that it counts on: new_premium, old_premium or lower_premium (Streit 7 to 9)"),
    "reference_rate": ("RATE", "adds the Zinszusatzreserve at this rate"),
    "reference_years": ("YEARS", "the years that earn the reference rate; default 15"),
    "safety_loading": ("YES", "yes adds Wyss's supplementary reserve to pure endowments and deferred annuities"),
    "at_least_surrender": ("YES", "yes tops each reserve up to the surrender value"),
}


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "value",
        help="value a portfolio of policies",
        description="Value a portfolio of policies and print the totals. A policy's own tariff, table and interest "
        "come before those of its tariff in --tariffs, and those before the options.",
        epilog=EPILOG,
    )
    add_options(parser, ASSUMPTIONS)
    parser.set_defaults(run=run)


def add_options(parser: argparse.ArgumentParser, assumptions: Mapping[str, tuple[str, str]]) -> None:
    """Those of every command that works through one file of policies."""
    parser.add_argument("policies", type=Path, metavar="POLICIES", help="a CSV, Parquet, xlsx, xls or ods file")
    parser.add_argument("--out", type=Path, metavar="FILE", help="each policy's values: .csv, .xlsx or .parquet")
    parser.add_argument("--report", type=Path, metavar="FILE", help="the report with its charts: .xlsx")
    parser.add_argument("--scheduler", metavar="ADDRESS", help="value on the Dask cluster at this address")
    add_bases(parser, assumptions)
    add_reading(parser).add_argument(
        "--save-mapping",
        type=Path,
        metavar="FILE",
        help="write these options and the unknown statuses as .toml or .csv",
    )


def add_bases(parser: argparse.ArgumentParser, assumptions: Mapping[str, tuple[str, str]]) -> argparse._ArgumentGroup:
    bases = parser.add_argument_group("bases")
    for name, (metavar, text) in assumptions.items():
        kind = name_or_file if name.endswith("table") else rate_or_file if name.endswith("interest") else str
        bases.add_argument(f"--{name.replace('_', '-')}", type=kind, metavar=metavar, help=text)
    bases.add_argument("--tariffs", type=Path, metavar="FILE", help="named tariffs: TOML, or a sheet with a row each")
    return bases


def add_reading(parser: argparse.ArgumentParser) -> argparse._ArgumentGroup:
    reading = parser.add_argument_group("reading")
    reading.add_argument("--sheet", metavar="NAME", help="the sheet of the policies, if several could be")
    reading.add_argument("--tariff-sheet", metavar="NAME", help="the sheet of the tariffs, if several could be")
    reading.add_argument(
        "--column",
        action="append",
        default=[],
        metavar="NAME=HEADER",
        help='a column by hand, as in sum_insured="Kapital CHF"; NAME= or HEADER= leaves one out; may be repeated',
    )
    reading.add_argument("--mapping", type=Path, metavar="FILE", help="saved headers and codes: TOML, CSV or a sheet")
    reading.add_argument("--decimal", metavar="MARK", help="the decimal mark, . or , where the file does not show it")
    reading.add_argument("--date-order", metavar="ORDER", help="dmy or mdy, for dates such as 01/02/2024")
    return reading


def tariffs_of(arguments: argparse.Namespace) -> "Tariffs | None":
    from pyactuarial.analyses.portfolio.tariffs import read_tariffs

    if arguments.tariff_sheet and not arguments.tariffs:
        raise UnreadableError("--tariff-sheet needs --tariffs FILE, even if the tariffs are in the file of policies.")
    return read_tariffs(arguments.tariffs, arguments.tariff_sheet) if arguments.tariffs else None


def hints_of(arguments: argparse.Namespace) -> "Hints":
    from pyactuarial.reading.extracts.mappings import as_hints

    return as_hints(arguments.mapping, dict(map(_mapping, arguments.column)), arguments.decimal, arguments.date_order)


def run(arguments: argparse.Namespace) -> int:
    from pyactuarial_addin.file_valuation.files import VALUING

    return run_job(arguments, ASSUMPTIONS, lambda assumptions: VALUING, _print_comparison)


def run_job(
    arguments: argparse.Namespace,
    options: Iterable[str],
    job: Callable[["Assumptions"], "Job"],
    print_more: Callable[["Valuation"], None],
) -> int:
    """`options` are the keywords of `assume` among the arguments. `print_more` goes on after the totals."""
    from tqdm import tqdm

    from pyactuarial.analyses.portfolio.assumptions import assume
    from pyactuarial.reading.extracts.mappings import check_mapping_file, save_mapping
    from pyactuarial_addin.file_valuation.files import value_file

    for path in (arguments.tariffs, arguments.mapping):
        check_distinct(path, arguments.out, arguments.report)
    if arguments.save_mapping:
        check_mapping_file(arguments.save_mapping)
        for path in (arguments.policies, arguments.tariffs, arguments.out):
            check_distinct(path, arguments.save_mapping)
    given = {name: value for name in options if (value := getattr(arguments, name)) is not None}
    for table in given.values():
        check_distinct(
            table if isinstance(table, Path) else None, arguments.out, arguments.report, arguments.save_mapping
        )
    tariffs = tariffs_of(arguments)
    with warnings.catch_warnings(action="ignore", category=InputWarning):  # the valuation's warnings have them
        assumptions = assume(**given, tariffs=tariffs)
    hints = hints_of(arguments)
    with ending_tidily(), tqdm(unit=" policies", unit_scale=True, disable=None, leave=False) as bar:

        def progress(done: int, about: int) -> None:
            bar.total = max(done, about)
            bar.update(done - bar.n)

        valuation = value_file(
            arguments.policies,
            assumptions,
            arguments.out,
            arguments.report,
            hints=hints,
            sheet=arguments.sheet,
            scheduler=arguments.scheduler,
            progress=progress,
            job=job(assumptions),
        )
    if arguments.save_mapping:
        save_mapping(hints, arguments.save_mapping, valuation.totals.doubts.unmapped)
    _print_totals(valuation)
    print_more(valuation)
    print()
    for caveat in valuation.caveats:
        print(f"Note: {caveat}")
    for path in filter(None, (arguments.out, arguments.report, arguments.save_mapping)):
        print(f"Wrote {path}.")
    sys.stdout.flush()
    for warning in valuation.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    _print_failures(valuation, arguments.out)
    return int(valuation.totals.failed > 0)


def _mapping(text: str) -> tuple[str, str]:
    name, equals, header = text.partition("=")
    if not equals:
        raise UnreadableError(f"--column is '{text[:60]}'. Write it as NAME=HEADER, as in sum_insured=Kapital.")
    return name.strip(), header.strip()


@contextmanager
def ending_tidily() -> Iterator[None]:
    """Treat a request to terminate like Ctrl+C, so that the unfinished files are removed."""
    before = signal.signal(signal.SIGTERM, signal.default_int_handler)
    try:
        yield
    finally:
        signal.signal(signal.SIGTERM, before)


def _print_totals(valuation: "Valuation") -> None:
    for name, fact in valuation.facts.items():
        print(f"{name:<23}{fact}")
    print()
    for label, total, _ in valuation.section("totals").table.itertuples(index=False):
        print(f"{label:<23}{total:>z24,.2f}")


def _print_comparison(valuation: "Valuation") -> None:
    if valuation.assumptions.has_second_basis:
        section = valuation.section("second_basis")
        print()
        for label, total in section.table.iloc[-1, 2:].items():
            print(f"{label:<23}{total:>z24,.2f}")
        print(*section.notes[1:], end="\n" * len(section.notes[1:]))


def _print_failures(valuation: "Valuation", out: Path | None) -> None:
    totals = valuation.totals
    if not totals.failed:
        return
    lines = [f"{totals.failed:,} of {totals.rows:,} rows were not valued, and are missing from the totals."]
    for row, policy_id, reason in totals.failures[:_SHOWN_FAILURES]:
        lines.append(f"  row {row}{f', policy {policy_id[:40]!r}' if policy_id else ''}: {reason}")
    if totals.failed > _SHOWN_FAILURES:
        lines.append(f"The column error of {out or 'the file that --out writes'} has them all.")
    print(*lines, sep="\n", file=sys.stderr)
