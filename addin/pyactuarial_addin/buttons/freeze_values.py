"""The Freeze values button."""

import tempfile
from pathlib import Path

from pyactuarial.errors import UnreadableError
from pyactuarial.reading.atomic import replacing
from pyactuarial_addin.buttons.host import Host
from pyactuarial_addin.documents import folders
from pyactuarial_addin.sheets.freezing import freeze


def run(host: Host) -> None:
    host.progress("Copying the workbook")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder:
        copy = host.save_copy(Path(folder))
        frozen, count = freeze(copy.read_bytes())
    original = host.workbook_path()
    beside = original or folders.documents() / copy.name
    suggestion = folders.unused(beside.with_name(f"{beside.stem} (values){copy.suffix}"))
    target = host.choose_new_file("Save a copy with values in place of the PA_ formulas", suggestion)
    if target is None:
        return
    if original and target.exists() and original.exists() and target.samefile(original):
        raise UnreadableError("The copy cannot replace the workbook itself, or its formulas would be lost.")
    with replacing(target) as temporary:
        temporary.write_bytes(frozen)
    host.tell(f"Saved {target}, with values in place of {count:,} formulas. They no longer follow their inputs.")
