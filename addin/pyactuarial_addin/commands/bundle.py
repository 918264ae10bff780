"""`pyactuarial bundle`: write a folder that installs without Python."""

import argparse
from pathlib import Path

from pyactuarial_addin.commands import Commands


def register(commands: Commands) -> None:
    text = "write a folder with its own Python, which others install by a double click; on Windows"
    parser = commands.add_parser("bundle", help=text, description=text)
    parser.add_argument("folder", type=Path, metavar="DIR", help="a new or empty folder")
    parser.add_argument("--soa", action="store_true", help="include the tables of the Society of Actuaries (pymort)")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    from pyactuarial_addin.installation.bundle.writing import write_bundle

    print("Copying Python and its packages, and trying them out. This takes a few minutes.", flush=True)
    parts = write_bundle(arguments.folder, ["soa"] if arguments.soa else [])
    print(
        f"Wrote {arguments.folder}, with {len(parts)} parts. Zip it, and have others unzip it and double-click Install."
    )
    return 0
