"""Print areas that follow a table's length. Only Excel has them: Calc reads fixed ones alone."""

import re

from pyactuarial_addin.xlsx.limits import MAX_ROWS
from pyactuarial_addin.xlsx.package import pack, unpack

#: Before a sheet's key, the names of its filled range and of the last row of its fixed print area.
FILLED, LAST_PRINTED = "printed_", "last_printed_"


def with_following_print_areas(workbook: bytes) -> bytes:
    """The workbook, with the filled range as the print area of each sheet that names one."""
    parts = unpack(workbook)
    names = fixed = parts["xl/workbook.xml"].decode()
    for key, corner in re.findall(rf'name="{FILLED}(\w+)">OFFSET\((.*?!\$A\$1),', names):
        area = rf'(name="_xlnm\.Print_Area"[^>]*>){re.escape(corner)}:[^<]*'
        names = re.sub(area, rf"\g<1>{FILLED}{key}", names)
        names = re.sub(rf'(name="{LAST_PRINTED}{key}">)\d+', rf"\g<1>{MAX_ROWS}", names)
    return workbook if names == fixed else pack(parts | {"xl/workbook.xml": names.encode()})
