"""The Templates button."""

from pyactuarial_addin.buttons.host import Host
from pyactuarial_addin.documents import folders
from pyactuarial_addin.documents.templates import OFFERS, copy_template, templates


def run(host: Host) -> None:
    files = list(templates().values())
    chosen = host.choose("Open a fresh copy of which workbook?", [OFFERS.get(file.stem, file.stem) for file in files])
    if chosen is not None:
        copy = folders.unused(folders.documents() / files[chosen].name)
        copy_template(files[chosen], copy, host.is_excel)
        host.open_workbook(copy)
