"""`pyactuarial quickstart`: from a fresh installation to a priced policy."""

import argparse
import os
import subprocess
import sys
from pathlib import Path
from typing import Any

from pyactuarial_addin import CellError, call
from pyactuarial_addin.commands import Commands
from pyactuarial_addin.commands.install import report
from pyactuarial_addin.documents import folders
from pyactuarial_addin.documents.templates import CALCULATOR, copy_template, templates
from pyactuarial_addin.installation import programs
from pyactuarial_addin.worksheet.cells import literal

_POLICY = ("MWI", 0.035, "CH1942; zillmer=2.5%", 30, 25)
_FORMULAS: dict[str, tuple[Any, ...]] = {
    "Annuity value": ("PA_ANNUITY", "MWI", 0.035, 30, 25),
    "Net premium": ("PA_NET_PREMIUM", *_POLICY, 10000),
    "Loaded premium": ("PA_GROSS_PREMIUM", *_POLICY, 10000),
    "Zillmer reserve": ("PA_ZILLMER_RESERVE", *_POLICY, 10, 10000),
    "Surrender value": ("PA_SURRENDER_VALUE", *_POLICY, 10, 10000),
}


def register(commands: Commands) -> None:
    text = "install the add-in, copy the templates, price a policy and open the calculator"
    parser = commands.add_parser("quickstart", help=text, description=text)
    parser.add_argument("--folder", type=Path, help="where the templates go (default: pyactuarial in your documents)")
    parser.add_argument("--no-open", action="store_true", help="do not open the calculator")
    parser.set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    well = report("install")
    found = programs.present()
    if not found:
        print(programs.NONE_FOUND)
    folder = (arguments.folder or folders.documents()).absolute()
    calculator = _copy_templates(folder)
    well &= _price_policy()
    if found and not arguments.no_open and _has_desktop():
        print(f"\nOpening {calculator}. Change the age, and watch the values follow.")
        _open(calculator, found[0])
    else:
        print(f"\nNext: open {calculator} and change the age.")
    return 0 if well else 1


def _copy_templates(folder: Path) -> Path:
    shipped, for_excel = templates(), programs.is_present("excel")
    kept = [file.name for file in shipped.values() if not copy_template(file, folder / file.name, for_excel)]
    print(f"Templates: {len(shipped)} workbooks are in {folder}.")
    if kept:
        print(f"Kept your own version of {', '.join(kept)}. The Templates button opens a fresh copy.")
    return folder / shipped[CALCULATOR].name


def _price_policy() -> bool:
    print("\nStreit's endowment of 10,000 for 25 years from age 30, on MWI at 3.5 %; values after 10 years:")
    well = True
    for label, (name, *cells) in _FORMULAS.items():
        value = call(name, *cells)
        well &= not isinstance(value, CellError)
        shown = f"{value:,.{4 if value < 100 else 2}f}" if isinstance(value, float) else str(value)
        formula = ", ".join(map(literal, cells))
        print(f"  {label:<16}{shown:>10}  ={name}({formula})")
    return well


def _has_desktop() -> bool:
    if os.environ.get("CI"):
        return False
    return sys.platform in ("win32", "darwin") or bool(os.environ.get("DISPLAY") or os.environ.get("WAYLAND_DISPLAY"))


def _open(workbook: Path, program: str) -> None:
    """Start the program that has the add-in, which need not be the one that the system would choose."""
    from pyactuarial_addin.calc.programs import office_environment
    from pyactuarial_addin.calc.programs import program as libreoffice

    if program == "excel" and sys.platform == "win32":
        os.startfile("excel.exe", arguments=f'"{workbook}"')
    else:
        quiet = subprocess.DEVNULL
        command = [libreoffice("soffice"), workbook]
        subprocess.Popen(command, stdout=quiet, stderr=quiet, env=office_environment(), start_new_session=True)
