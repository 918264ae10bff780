"""`pyactuarial install`, `uninstall` and `build`."""

import argparse
from pathlib import Path

from pyactuarial_addin.commands import Commands
from pyactuarial_addin.installation import programs


def register(commands: Commands) -> None:
    for action, text in (
        ("install", "install the add-in into Excel and LibreOffice Calc, where they are found"),
        ("uninstall", "remove the add-in; your workbooks and saved tables stay"),
    ):
        parser = commands.add_parser(action, help=text, description=text)
        parser.add_argument("--only", choices=programs.PROGRAMS, help="leave the other program alone")
        parser.set_defaults(run=_change, action=action)
    text = "write the Excel add-in and the Calc extension into a folder, without installing them"
    parser = commands.add_parser("build", help=text, description=text)
    parser.add_argument("folder", type=Path, metavar="DIR")
    parser.set_defaults(run=_build)


def report(action: str, only: str | None = None) -> bool:
    """Install or uninstall, print what happened, and tell whether all went well."""
    well = True
    for finding in programs.apply(action, only):
        print(finding, flush=True)
        well &= finding.ok
    return well


def _change(arguments: argparse.Namespace) -> int:
    well = report(arguments.action, arguments.only)
    found = programs.is_present(arguments.only) if arguments.only else programs.present()
    if arguments.action == "install" and not found:
        print("Nothing was installed.", "Leave out --only." if programs.present() else programs.NONE_FOUND)
        return 1
    return 0 if well else 1


def _build(arguments: argparse.Namespace) -> int:
    from pyactuarial_addin.calc.build import build_extension
    from pyactuarial_addin.excel.build import build_addin

    arguments.folder.mkdir(parents=True, exist_ok=True)
    for build in (build_addin, build_extension):
        print(build(arguments.folder))
    return 0
