"""`pyactuarial table`: read a mortality table, a curve or a scale, and keep the user's library of tables."""

import argparse
import shlex
import sys
import warnings
from pathlib import Path

from pyactuarial.basis.summary import Read, what_was_read
from pyactuarial.errors import InputWarning, UnreadableError
from pyactuarial.mortality.stored import to_csv
from pyactuarial.mortality.table import Table
from pyactuarial.reading.choices import AmbiguousError
from pyactuarial.reading.headers import cell_text
from pyactuarial.tables.catalog import list_tables, load_scale, load_table
from pyactuarial.tables.library import remove_table, save_table
from pyactuarial_addin.commands import Commands, name_or_file
from pyactuarial_addin.worksheet.imported import as_rows, file_reader

_CHOICES = ("sheet", "column", "year", "unit")


def register(commands: Commands) -> None:
    parser = commands.add_parser(
        "table",
        help="read a mortality table, a curve or a scale from a file; save, list, search or remove tables",
        description="Print a mortality table, a curve or a scale as CSV, and say what was read. Where the file could "
        "be read in several ways, the choices are listed and the status is 2.",
        epilog='Example: pyactuarial table dav2008t.csv --column H --save "DAV 2008 T men"',
    )
    what = parser.add_mutually_exclusive_group(required=True)
    files = "a CSV, text, xlsx, xls, ods or XTbML file, or a table's name"
    what.add_argument("file", nargs="?", type=name_or_file, metavar="FILE", help=files)
    what.add_argument("--list", action="store_true", help="list the built-in and saved tables")
    what.add_argument("--search", nargs="+", metavar="WORD", help="find tables, also the Society of Actuaries'")
    what.add_argument("--remove", metavar="NAME", help="delete a saved table")
    contents = ("table", "curve", "scale")
    parser.add_argument(
        "--as", dest="content", choices=contents, default="table", help="what FILE holds (default: table)"
    )
    parser.add_argument("--sheet", metavar="S", help="a sheet's name or number")
    parser.add_argument("--column", metavar="C", help="a header's text, some of its words, or a column letter")
    parser.add_argument("--year", metavar="Y", help="a year or period, such as 2022 or 2022/24")
    parser.add_argument("--unit", metavar="U", help="fraction, percent, permille, per10000 or per100000")
    parser.add_argument("--save", metavar="NAME", help="keep the table in your library, for formulas to use")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    options = {option: value for option in _CHOICES if (value := getattr(arguments, option)) is not None}
    if arguments.file is None:
        if options or arguments.save is not None:
            raise UnreadableError(f"--{next(iter(options), 'save')} needs a FILE.")
        if arguments.remove is not None:
            remove_table(arguments.remove)
            print(f"Removed '{arguments.remove}'.")
        else:
            print(list_tables(" ".join(arguments.search or ())).to_csv(index=False, lineterminator="\n"), end="")
        return 0
    try:
        with warnings.catch_warnings(action="ignore", category=InputWarning):  # the line on what was read has them
            read = _read(arguments.content, arguments.file, options)
    except AmbiguousError as question:
        lines = (f"  --{question.option} {_quoted(choice)}" for choice in question.choices)
        print(f"pyactuarial: {question.cause} Choose one:", *lines, sep="\n", file=sys.stderr)
        return 2
    if arguments.save is not None:
        if not isinstance(read, Table):
            raise UnreadableError("The library keeps only mortality tables. Leave out --save, and print to a file.")
        path = save_table(read, arguments.save)
        print(f"Saved as '{arguments.save}' in {path}.", file=sys.stderr)
    if isinstance(read, Table):
        print(to_csv(read), end="")
    else:
        print(*(",".join(map(cell_text, row)) for row in as_rows(read)), sep="\n")
    print(what_was_read(read), file=sys.stderr)
    if isinstance(read, Table) and not read.is_closed:
        print(f"The table is open-ended after age {read.last_age}. PA_CLOSED_TABLE closes it.", file=sys.stderr)
    return 0


def _read(content: str, file: Path | str, options: dict[str, str]) -> Read:
    if content == "scale" and "year" in options:
        raise UnreadableError("A scale is read with all its years. Leave out --year.")
    if isinstance(file, Path) or content == "curve":
        return file_reader(content)(file, **options)
    read = load_table(file) if content == "table" else load_scale(file)
    if options:
        raise UnreadableError(f"--{next(iter(options))} is for files, and '{file}' is a {content}'s name.")
    return read


def _quoted(choice: str) -> str:
    """Double quotes serve in the shells of Windows too."""
    if choice == shlex.quote(choice) or set(choice) & set('"$`\\!'):
        return shlex.quote(choice)
    return f'"{choice}"'
