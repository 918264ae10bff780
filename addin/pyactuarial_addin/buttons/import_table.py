"""The Import table button."""

from typing import Any

from pyactuarial.basis.summary import what_was_read
from pyactuarial.mortality.table import Table
from pyactuarial.reading.choices import AmbiguousError
from pyactuarial.reading.tables import SUFFIXES
from pyactuarial.reading.tables.layouts import may_be_no_table
from pyactuarial.tables.library import save_beside_others
from pyactuarial_addin.buttons.host import Host
from pyactuarial_addin.worksheet.imported import as_rows, file_reader

#: What a file may hold.
_CONTENTS = {"table": "A mortality table", "curve": "A yield curve", "scale": "An improvement scale"}


def run(host: Host) -> None:
    file = host.choose_file("Import a mortality table, a yield curve or an improvement scale", SUFFIXES)
    if file is None:
        return
    chosen = host.choose(f"What does {file.name} hold?", list(_CONTENTS.values())) if may_be_no_table(file) else 0
    if chosen is None:
        return
    content = list(_CONTENTS)[chosen]
    answers: dict[str, Any] = {}
    while True:
        host.progress(f"Reading {file.name}")
        try:
            read = file_reader(content)(file, **answers)
            break
        except AmbiguousError as question:
            if answers.get(question.option) in question.choices:
                raise
            chosen = host.choose(f"{question.cause} Choose the {question.option}.", question.choices)
            if chosen is None:
                return
            answers[question.option] = question.choices[chosen]
    if isinstance(read, Table):
        _keep(host, read, file.stem)
    else:
        host.add_sheet(file.stem, as_rows(read))
        argument = "interest" if content == "curve" else content
        host.tell(f"{what_was_read(read)} Give the new sheet's columns to a function as its {argument}.")


def _keep(host: Host, table: Table, name: str) -> None:
    """In the library, so that its name can be picked at once, and on a sheet, which travels with the workbook."""
    try:
        name = save_beside_others(table, name)
        use = f"It is in your library as '{name}': pick or type that name as the table. On another computer, give"
    except OSError as error:
        use = f"It could not be saved in your library ({error}). Give"
    host.add_sheet(name, as_rows(table))
    host.recalculate()
    closing = " PA_CLOSED_TABLE closes it for values for life." * (not table.is_closed)
    host.tell(f"{what_was_read(table)} {use} the new sheet's columns to a function as its table.{closing}")
