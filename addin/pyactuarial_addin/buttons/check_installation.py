"""The Check installation button."""

from pyactuarial_addin.buttons.findings import check_examples
from pyactuarial_addin.buttons.host import Host


def run(host: Host) -> None:
    host.progress("Checking the installation")
    findings = [check_examples(), *host.findings()]
    faults = [str(finding) for finding in findings if not finding.ok]
    all_well = f"All {len(findings)} checks passed. The self-test template tries every function in this program."
    host.tell("\n\n".join(faults) or all_well)
