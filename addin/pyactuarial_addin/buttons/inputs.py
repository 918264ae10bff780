"""Read a button's inputs from the workbook's defined names."""

from pathlib import Path
from typing import Any

from pyactuarial.basis.basis import Basis
from pyactuarial.errors import UnreadableError
from pyactuarial_addin.buttons.host import Host
from pyactuarial_addin.documents.templates import CALCULATOR
from pyactuarial_addin.worksheet.arguments import INTEREST, TABLE, TARIFF
from pyactuarial_addin.worksheet.cells import Grid
from pyactuarial_addin.worksheet.readers import NUMBER, RANGE, REQUIRED, YEARS_OR_LIFE, Reader, read_value


def read_name(host: Host, name: str, reader: Reader, default: Any = REQUIRED, template: str = CALCULATOR) -> Any:
    """The value of a defined name, read as a worksheet function would read it."""
    grid = host.named_range(name)
    if grid is None and default is REQUIRED:
        raise UnreadableError(
            f"This workbook has no range named '{name}'. Define that name, or start from the template {template}."
        )
    return read_value(reader, grid, name, reader.blank if default is REQUIRED else default)


def read_mapping(host: Host) -> Grid | Path | None:
    """The range `column_headers`, or the saved mapping whose path is all that it holds."""
    grid = read_name(host, "column_headers", RANGE, None)
    if not grid or len(grid) * len(grid[0]) > 1:
        return grid
    workbook = host.workbook_path()
    return (workbook.parent if workbook else Path()) / str(grid[0][0]).strip()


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
