"""The unit of rates, or the currency, that only a cell's format tells. python-calamine gives just the values."""

import posixpath
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from functools import cache
from itertools import product
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar
from zipfile import ZipFile

from pyactuarial.reading.headers import column_index
from pyactuarial.reading.packages import ods_cells
from pyactuarial.reading.units import UNITS, Percent, as_fraction, currency_code, has_own_unit, unit_in

if TYPE_CHECKING:
    from xml.etree.ElementTree import Element

Key = TypeVar("Key")
#: A cell's row and column, both from 0, and one of the `UNITS` or a currency's code.
Formatted: TypeAlias = tuple[int, int, str]

_BUILT_IN = {"9": "0%", "10": "0.00%"}
_ODS_PERCENT = b'office:value-type="percentage"'
_ODS_SIGN = re.compile(_ODS_PERCENT + "|(?:%|‰)</text:p>".encode())
_ODS_CURRENCY = re.compile(rb'office:currency="([A-Z]{3})"')


def apply_units(rows: list[list[Any]], formatted: Iterable[Formatted]) -> None:
    """A rate becomes a `Percent`. An amount in another currency than most of its column becomes text that says so."""
    money: dict[int, dict[str, list[int]]] = defaultdict(lambda: defaultdict(list))
    for row, column, unit in formatted:
        if row < len(rows) and column < len(rows[row]) and type(figure := rows[row][column]) in (float, int):
            if unit in UNITS:
                rows[row][column] = Percent(figure if unit == "fraction" else as_fraction(figure, unit))
            else:
                money[column][unit].append(row)
    for column, currencies in money.items():
        usual = max(currencies, key=lambda code: len(currencies[code]))
        for code in currencies.keys() - {usual}:
            for row in currencies[code]:
                rows[row][column] = f"{rows[row][column]:.2f} in {code} among {usual}"


def units_of(formats: Mapping[Key, str]) -> dict[Key, str]:
    """The unit of each number format that has one. Currencies count only if there are several."""
    units = {key: unit for key, code in formats.items() if (unit := _unit_held(code))}
    if len(set(units.values()) - UNITS.keys()) > 1:
        return units
    return {key: unit for key, unit in units.items() if unit in UNITS}


def _unit_held(number_format: str) -> str | None:
    """A bare % shows a fraction times 100. In quotes or after a backslash it is only text, as ‰ always is."""
    if "%" in re.sub(r'"[^"]*"|[\\_*].', "", number_format):
        return "fraction"
    shown = re.sub(r'["\\]|[_*].|\[\$(-[^]]*)?', "", number_format.partition(";")[0])  # as in [$€-407]
    return _unit_after(shown) or next(filter(None, map(currency_code, re.findall("[A-Za-z]+|[€£$¥]", shown))), None)


def _unit_after(shown: str) -> str | None:
    return unit_in(shown.rstrip().lstrip("#0123456789,.-− \xa0")) if has_own_unit(shown) else None


def formatted_cells(archive: ZipFile, sheet: int) -> Iterator[Formatted]:
    """The cells with a unit in a sheet of an xlsx or ods file, which counts from 0."""
    if "content.xml" in archive.namelist():
        content = archive.read("content.xml")
        if _ODS_SIGN.search(content) or len(set(_ODS_CURRENCY.findall(content))) > 1:
            for table, rows, columns, tag in ods_cells(content):
                if table == sheet and (unit := _ods_unit(tag)):
                    yield from product(rows, columns, [unit])
    elif (styles := _styles(archive)) and (part := _sheet_part(archive, sheet)) in archive.namelist():
        cell = rb'c (?=[^<>]{0,99}?\bs="(%b)")[^<>]{0,99}?\br="([A-Z]{1,3})(\d{1,9})"' % b"|".join(styles)
        column_of = cache(lambda letters: column_index(letters.decode()) or 0)
        for style, letters, number in re.findall(cell, archive.read(part)):
            yield int(number) - 1, column_of(letters), styles[style]


def _ods_unit(tag: bytes) -> str | None:
    if currency := _ODS_CURRENCY.search(tag):
        return currency[1].decode()
    return "fraction" if _ODS_PERCENT in tag else _unit_after(tag.partition(b"<text:p>")[2].decode(errors="replace"))


def _styles(archive: ZipFile) -> dict[bytes, str]:
    own = _elements(archive, "xl/styles.xml", "{*}numFmts/{*}numFmt")
    formats = _BUILT_IN | {one.get("numFmtId", ""): one.get("formatCode", "") for one in own}
    styles = enumerate(_elements(archive, "xl/styles.xml", "{*}cellXfs/{*}xf"))
    return units_of({b"%d" % n: formats.get(style.get("numFmtId", ""), "") for n, style in styles})


def _sheet_part(archive: ZipFile, sheet: int) -> str:
    listed = _elements(archive, "xl/workbook.xml", "{*}sheets/{*}sheet")[sheet]
    link = next(value for key, value in listed.items() if key.endswith("}id"))
    links = {one.get("Id"): one.get("Target", "") for one in _elements(archive, "xl/_rels/workbook.xml.rels", "*")}
    return posixpath.normpath(posixpath.join("/xl", links[link])).lstrip("/")


def _elements(archive: ZipFile, part: str, path: str) -> "list[Element]":
    from defusedxml import ElementTree

    return list(ElementTree.fromstring(archive.read(part)).findall(path)) if part in archive.namelist() else []
