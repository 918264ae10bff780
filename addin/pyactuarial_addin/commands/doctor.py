"""`pyactuarial doctor`: check the installation."""

import argparse
import tempfile
from pathlib import Path

from pyactuarial_addin.buttons.findings import Finding
from pyactuarial_addin.commands import Commands
from pyactuarial_addin.documents.templates import copy_template, templates
from pyactuarial_addin.installation import programs


def register(commands: Commands) -> None:
    text = "look for faults in the installation and say how to mend them; changes nothing"
    commands.add_parser("doctor", help=text, description=text).set_defaults(run=run)


def run(arguments: argparse.Namespace) -> int:
    findings = programs.check()
    print(*findings, sep="\n", flush=True)
    if programs.is_present("excel"):
        findings.append(_self_test())
        print(findings[-1])
    faults = sum(not finding.ok for finding in findings)
    print(f"Faults found: {faults}." if faults else "No fault found.")
    return 1 if faults else 0


def _self_test() -> Finding:
    from pyactuarial_addin.excel.checks import run_self_test

    template = templates()["self-test"]
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        copy = Path(folder, template.name)
        copy_template(template, copy, for_excel=True)
        try:
            verdict = run_self_test(copy)
        except OSError as error:
            verdict = f"{error} Open the self-test template yourself."
    return Finding("Self-test in Excel", verdict.startswith("PASS"), verdict)
