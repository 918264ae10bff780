"""Rebuild the template workbooks: `python -m workbooks.scripts [NAME...] [--png DIR]`."""

import argparse
import sys
import tempfile
from pathlib import Path

from pyactuarial_addin.calc.office import Office
from pyactuarial_addin.calc.programs import CalcError
from workbooks.scripts.toolkit.building import BuildError, builders, rebuild


def main() -> int:
    parser = argparse.ArgumentParser(prog="python -m workbooks.scripts", description="Rebuild the template workbooks.")
    parser.add_argument("names", nargs="*", metavar="NAME", help=f"all by default: {', '.join(builders())}")
    parser.add_argument("--png", type=Path, metavar="DIR", help="also draw each printed page into this folder")
    arguments = parser.parse_args()
    names = [name.replace("_", "-") for name in arguments.names] or list(builders())
    if unknown := [name for name in names if name not in builders()]:
        parser.error(f"there is no script for {', '.join(unknown)}")
    failed = False
    # A template must list no table from the library of who builds it.
    with tempfile.TemporaryDirectory() as home, Office(environment={"PYACTUARIAL_HOME": home}) as office:
        for name in names:
            try:
                print(rebuild(name, office, arguments.png).name)
            except BuildError as error:
                print(f"{name}: {error}", file=sys.stderr)
                failed = True
    return int(failed)


if __name__ == "__main__":
    try:
        sys.exit(main())
    except CalcError as error:
        sys.exit(str(error))
