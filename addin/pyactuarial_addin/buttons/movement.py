"""The button that explains the change in the provision since the workbook's opening policies."""

from functools import partial

from pyactuarial.analyses.portfolio.movement.files import MAY_CHANGE, movement
from pyactuarial_addin.buttons.host import Host
from pyactuarial_addin.buttons.inputs import read_mapping, read_name
from pyactuarial_addin.buttons.showing import show_report
from pyactuarial_addin.buttons.value_portfolio import ASSUMPTIONS, TEMPLATE
from pyactuarial_addin.functions.portfolio import named_tariffs
from pyactuarial_addin.worksheet.extracts import hints_of, plain_rows
from pyactuarial_addin.worksheet.readers import DATE, RANGE, TEXT

_CLOSING = {name: reader for name, reader in ASSUMPTIONS.items() if not name.startswith(("second_", "rebasing"))}
_CLOSING["tariffs"] = RANGE
_OPTIONAL = _CLOSING | {f"opening_{name}": _CLOSING[name] for name in MAY_CHANGE} | {"opening_date": DATE}


def run(host: Host) -> None:
    read = partial(read_name, host, template=TEMPLATE)
    host.progress("Reading the policies")
    opening, closing = (plain_rows(read(name, RANGE)) for name in ("opening_policies", "policies"))
    options = {name: read(name, reader, None) for name, reader in _OPTIONAL.items()}
    options |= {name: named_tariffs(options[name], name) for name in ("tariffs", "opening_tariffs")}
    hints = hints_of(read_mapping(host), read("date_order", TEXT, None))
    host.progress("Valuing the policies at both dates")
    workbook = path.name if (path := host.workbook_path()) else "a workbook"
    sources = f"the range opening_policies of {workbook}", f"the range policies of {workbook}"
    show_report(host, movement(opening, closing, options, hints, sources).report(), "movement")
