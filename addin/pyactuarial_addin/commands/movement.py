"""`pyactuarial movement`: explain the change in the provision between two files of policies."""

import argparse
import sys
import warnings
from contextlib import ExitStack
from pathlib import Path
from typing import TYPE_CHECKING, Any

from pyactuarial.errors import InputWarning, UnreadableError
from pyactuarial.reading.atomic import check_distinct, check_replaceable, replacing
from pyactuarial_addin.commands import Commands
from pyactuarial_addin.commands.value import ASSUMPTIONS, add_bases, add_reading, ending_tidily, hints_of, tariffs_of

if TYPE_CHECKING:
    from pyactuarial.analyses.portfolio.movement.report import Movement

_SHOWN = 10
_AT_BOTH = {name: text for name, text in ASSUMPTIONS.items() if not name.startswith(("second_", "rebasing"))}
_EARLIER = ("table", "female_table", "interest", "tariff", "reserve", "premiums", "reference_rate")
_OPTIONS = {
    **_AT_BOTH,
    "valuation_date": ("DATE", "the closing date, such as 2024-12-31"),
    "opening_date": ("DATE", "default: a year before it"),
    **{f"opening_{name}": (_AT_BOTH[name][0], "at the opening date, if it was another") for name in _EARLIER},
}


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "movement",
        help="explain the change in the provision between two dates",
        description="Split the change in the provision between two files of policies into new business, premiums, "
        "interest, cost of cover, exits, alterations, change of basis and a remainder. policy_id matches the rows.",
        epilog="The status is 0 if all is explained, 1 if there is a remainder or a row has no value, "
        "and 2 if nothing was written.",
    )
    parser.add_argument("opening", type=Path, metavar="OPENING", help="the policies at the earlier date")
    parser.add_argument("closing", type=Path, metavar="CLOSING", help="those at the later date")
    parser.add_argument("--out", type=Path, metavar="FILE", help="each policy's parts: .csv, .xlsx or .parquet")
    parser.add_argument("--report", type=Path, metavar="FILE", help="the report: .xlsx")
    bases, reading = add_bases(parser, _OPTIONS), add_reading(parser)
    bases.add_argument(
        "--opening-tariffs", type=Path, metavar="FILE", help="the named tariffs then, if they were others"
    )
    reading.add_argument("--opening-sheet", metavar="NAME", help="the sheet of the opening policies; default: --sheet")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from pyactuarial.analyses.portfolio.movement.files import movement
    from pyactuarial.reading.files import read_sheet

    options: dict[str, Any] = {name: getattr(arguments, name) for name in (*_OPTIONS, "opening_tariffs")}
    files = arguments.opening, arguments.closing, arguments.tariffs, arguments.mapping
    _check_outputs(arguments.out, arguments.report, [*files, *options.values()])
    sheets = (arguments.opening, arguments.opening_sheet or arguments.sheet), (arguments.closing, arguments.sheet)
    opening, closing = (read_sheet(path, sheet) if sheet else path for path, sheet in sheets)
    options["tariffs"], names = tariffs_of(arguments), (arguments.opening.name, arguments.closing.name)
    with ending_tidily(), warnings.catch_warnings(action="ignore", category=InputWarning):  # the movement has them
        found = movement(opening, closing, options, hints_of(arguments), names)
        _write(found, arguments.out, arguments.report)
    for name, fact in found.facts.items():
        print(f"{name:<23}{fact}")
    print()
    for label, _, total, _ in found.summary().table.itertuples(index=False):
        print(f"{label:<23}{total:>z24,.2f}")
    print()
    for path in filter(None, (arguments.out, arguments.report)):
        print(f"Wrote {path}.")
    sys.stdout.flush()
    for warning in found.warnings:
        print(f"Warning: {warning}", file=sys.stderr)
    for row in found.remainder[:_SHOWN].itertuples():
        print(f"  policy {str(row.policy_id)[:40]!r}, {row.remainder:z,.2f}: {row.reason}", file=sys.stderr)
    failures = found.not_valued().table
    for side, number, policy_id, reason in failures[:_SHOWN].itertuples(index=False):
        print(f"  {side.lower()} row {number}, policy {policy_id[:40]!r}: {reason}", file=sys.stderr)
    return int(bool(len(found.remainder) or len(failures)))


def _check_outputs(out: Path | None, report: Path | None, inputs: list[Any]) -> None:
    from pyactuarial_addin.file_valuation.outputs import check_output

    for path in inputs:
        check_distinct(path if isinstance(path, Path) else None, out, report)
    if out:
        check_output(out)
    if report and report.suffix.lower() != ".xlsx":
        raise UnreadableError(f"The report '{report.name}' must end in .xlsx.")
    for path in filter(None, (out, report)):
        check_replaceable(path)


def _write(found: "Movement", out: Path | None, report: Path | None) -> None:
    """Older files stay until both are written."""
    from pyactuarial_addin.file_valuation.outputs import as_table, writing
    from pyactuarial_addin.sheets.report import report_book

    with ExitStack() as stack:
        if report:
            stack.enter_context(replacing(report)).write_bytes(report_book(found.report()).to_bytes())
        if out:
            stack.enter_context(writing(out))(as_table(found.policies).drop_columns(["row"]))
