"""Read a button's inputs from the workbook's defined names."""

from typing import Any

from pyactuarial.basis.basis import Basis
from pyactuarial.errors import UnreadableError
from pyactuarial_addin.buttons.host import Host
from pyactuarial_addin.documents.templates import CALCULATOR
from pyactuarial_addin.worksheet.arguments import INTEREST, TABLE, TARIFF
from pyactuarial_addin.worksheet.readers import NUMBER, REQUIRED, YEARS_OR_LIFE, Reader, read_value


def read_name(host: Host, name: str, reader: Reader, default: Any = REQUIRED, template: str = CALCULATOR) -> Any:
    """The value of a defined name, read as a worksheet function would read it."""
    grid = host.named_range(name)
    if grid is None and default is REQUIRED:
        raise UnreadableError(
            f"This workbook has no range named '{name}'. Define that name, or start from the template {template}."
        )
    return read_value(reader, grid, name, reader.blank if default is REQUIRED else default)


def read_basis(host: Host, template: str = CALCULATOR) -> Basis:
    table = read_name(host, "table", TABLE, template=template)
    return Basis(table, read_name(host, "interest", INTEREST, template=template))


def read_policy(host: Host) -> dict[str, Any]:
    """The calculator's policy, as the keyword arguments that `Contract` takes after its basis."""
    return {
        "tariff": read_name(host, "tariff", TARIFF),
        "age": read_name(host, "age", NUMBER),
        "term": read_name(host, "term", YEARS_OR_LIFE),
        "sum_insured": read_name(host, "sum_insured", NUMBER, 1.0),
        "premium_term": read_name(host, "premium_term", YEARS_OR_LIFE, None),
    }
