"""Show what a button made. It goes into a new workbook, so that no cell of the user's can be overwritten."""

from pathlib import Path

from pyactuarial.report import Report
from pyactuarial_addin.buttons.host import Host
from pyactuarial_addin.documents import folders
from pyactuarial_addin.sheets import write_report


def new_report_path(name: str) -> Path:
    return folders.unused(folders.documents() / "reports" / f"{name}.xlsx")


def show_report(host: Host, report: Report, name: str) -> None:
    host.progress("Writing the report")
    path = new_report_path(name)
    write_report(report, path)
    host.open_workbook(path)
