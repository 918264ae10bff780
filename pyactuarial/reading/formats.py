"""Which cells of a workbook are formatted in per cent. python-calamine gives their values, and not their formats."""

import posixpath
import re
from collections.abc import Iterator
from functools import cache
from itertools import product
from typing import TYPE_CHECKING
from zipfile import ZipFile

from pyactuarial.reading.headers import column_index
from pyactuarial.reading.packages import ods_cells

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

_BUILT_IN = {"9": "0%", "10": "0.00%"}


def shows_percent(number_format: str) -> bool:
    """A sign in quotes or after a backslash is only text, and does not multiply the figure by 100."""
    return "%" in re.sub(r'"[^"]*"|[\\_*].', "", number_format)


def percent_cells(archive: ZipFile, sheet: int) -> Iterator[tuple[int, int]]:
    """The row and column of each such cell in a sheet of an xlsx or ods file. All three count from 0."""
    if "content.xml" in archive.namelist():
        if b'value-type="percentage"' in (content := archive.read("content.xml")):
            for table, rows, columns, tag in ods_cells(content):
                if table == sheet and b'office:value-type="percentage"' in tag:
                    yield from product(rows, columns)
    elif (styles := _percent_styles(archive)) and (part := _sheet_part(archive, sheet)) in archive.namelist():
        cell = rb'c (?=[^<>]{0,99}?\bs="(?:%b)")[^<>]{0,99}?\br="([A-Z]{1,3})(\d{1,9})"' % "|".join(styles).encode()
        column_of = cache(lambda letters: column_index(letters.decode()) or 0)
        for letters, number in re.findall(cell, archive.read(part)):
            yield int(number) - 1, column_of(letters)


def _percent_styles(archive: ZipFile) -> list[str]:
    own = _elements(archive, "xl/styles.xml", "{*}numFmts/{*}numFmt")
    formats = _BUILT_IN | {one.get("numFmtId", ""): one.get("formatCode", "") for one in own}
    styles = enumerate(_elements(archive, "xl/styles.xml", "{*}cellXfs/{*}xf"))
    return [str(number) for number, style in styles if shows_percent(formats.get(style.get("numFmtId", ""), ""))]


def _sheet_part(archive: ZipFile, sheet: int) -> str:
    listed = _elements(archive, "xl/workbook.xml", "{*}sheets/{*}sheet")[sheet]
    link = next(value for key, value in listed.items() if key.endswith("}id"))
    links = {one.get("Id"): one.get("Target", "") for one in _elements(archive, "xl/_rels/workbook.xml.rels", "*")}
    return posixpath.normpath(posixpath.join("/xl", links[link])).lstrip("/")


def _elements(archive: ZipFile, part: str, path: str) -> "list[Element]":
    from defusedxml import ElementTree

    return list(ElementTree.fromstring(archive.read(part)).findall(path)) if part in archive.namelist() else []
