"""Which cells of a workbook are formatted with a unit of rates. python-calamine gives only their values."""

import posixpath
import re
from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import TYPE_CHECKING
from zipfile import ZipFile

from pyactuarial.reading.headers import column_index
from pyactuarial.reading.packages import ods_cells
from pyactuarial.reading.units import has_own_unit, unit_in

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_BUILT_IN = {"9": "0%", "10": "0.00%"}
_ODS_PERCENT = b'office:value-type="percentage"'
_ODS_SIGN = re.compile(_ODS_PERCENT + "|(?:%|‰)</text:p>".encode())


def unit_held(number_format: str) -> str | None:
    """The unit of the number in a cell that is shown with % or ‰, or None for any other format.

    A bare % shows a fraction times 100. In quotes or after a backslash it is only text, as ‰ always is.
    """
    if "%" in re.sub(r'"[^"]*"|[\\_*].', "", number_format):
        return "fraction"
    return _unit_after(re.sub(r'["\\]|[_*].', "", number_format.partition(";")[0]))


def _unit_after(shown: str) -> str | None:
    return unit_in(shown.rstrip().lstrip("#0123456789,.-− \xa0")) if has_own_unit(shown) else None


def rate_cells(archive: ZipFile, sheet: int) -> Iterator[tuple[int, int, str]]:
    """The row, column and `unit_held` of each such cell in a sheet of an xlsx or ods file. All count from 0."""
    if "content.xml" in archive.namelist():
        if _ODS_SIGN.search(content := archive.read("content.xml")):
            for table, rows, columns, tag in ods_cells(content):
                shown = tag.partition(b"<text:p>")[2].decode(errors="replace")
                if table == sheet and (unit := "fraction" if _ODS_PERCENT in tag else _unit_after(shown)):
                    yield from product(rows, columns, [unit])
    elif (styles := _rate_styles(archive)) and (part := _sheet_part(archive, sheet)) in archive.namelist():
        cell = rb'c (?=[^<>]{0,99}?\bs="(%b)")[^<>]{0,99}?\br="([A-Z]{1,3})(\d{1,9})"' % b"|".join(styles)
        column_of = cache(lambda letters: column_index(letters.decode()) or 0)
        for style, letters, number in re.findall(cell, archive.read(part)):
            yield int(number) - 1, column_of(letters), styles[style]


def _rate_styles(archive: ZipFile) -> dict[bytes, str]:
    own = _elements(archive, "xl/styles.xml", "{*}numFmts/{*}numFmt")
    formats = _BUILT_IN | {one.get("numFmtId", ""): one.get("formatCode", "") for one in own}
    styles = enumerate(_elements(archive, "xl/styles.xml", "{*}cellXfs/{*}xf"))
    return {b"%d" % n: unit for n, style in styles if (unit := unit_held(formats.get(style.get("numFmtId", ""), "")))}


def _sheet_part(archive: ZipFile, sheet: int) -> str:
    listed = _elements(archive, "xl/workbook.xml", "{*}sheets/{*}sheet")[sheet]
    link = next(value for key, value in listed.items() if key.endswith("}id"))
    links = {one.get("Id"): one.get("Target", "") for one in _elements(archive, "xl/_rels/workbook.xml.rels", "*")}
    return posixpath.normpath(posixpath.join("/xl", links[link])).lstrip("/")


def _elements(archive: ZipFile, part: str, path: str) -> "list[Element]":
    from defusedxml import ElementTree

    return list(ElementTree.fromstring(archive.read(part)).findall(path)) if part in archive.namelist() else []
