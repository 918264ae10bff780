"""What would make Excel repair a file, or calculate it otherwise than Calc.

openxml-audit checks the schema. The rest is from Microsoft's "Excel specifications and limits" and [MS-OI29500].
"""

import itertools
import posixpath
import re
from collections import Counter
from functools import cache
from xml.etree import ElementTree

from openpyxl.formula.tokenizer import Token, Tokenizer
from openpyxl.utils import FORMULAE
from openpyxl.worksheet.cell_range import CellRange
from openxml_audit import FileFormat, OpenXmlValidator

from pyactuarial_addin.functions import all_functions
from pyactuarial_addin.xlsx.package import unpack

MAIN_TYPES = {".xlsx": "spreadsheetml.sheet.main", ".xlsm": "sheet.macroEnabled.main", ".xlam": "addin.macroEnabled"}
#: Functions added up to Excel 2016 that our workbooks may want. A file must spell them with the prefix.
NEWER = {f"_xlfn.{name}" for name in ("IFNA", "DAYS", "NORM.S.DIST", "NORM.S.INV", "STDEV.S", "CHISQ.DIST.RT")}
#: Their text arguments are read in the user's language, such as "0.00" or "yyyy" in TEXT.
BY_LANGUAGE = {"TEXT", "VALUE", "DATEVALUE", "TIMEVALUE", "CELL", "INFO", "INDIRECT"}
CELL_LIKE = re.compile(r"[A-Z]{1,3}\d+|R\d*(C\d*)?|C\d*|TRUE|FALSE", re.IGNORECASE)
VALUES = {
    "n": r"(-?\d+(\.\d+)?([eE][-+]?\d+)?)?",
    "b": "[01]",
    "s": r"\d+",
    "e": r"#(NULL!|DIV/0!|VALUE!|REF!|NAME\?|NUM!|N/A)",
}
RULE_TEXTS = {"error": 255, "prompt": 255, "errorTitle": 32, "promptTitle": 32}


@cache
def _validator():
    return OpenXmlValidator(file_format=FileFormat.OFFICE_2016)


def faults_of(path):
    parts = unpack(path.read_bytes())
    trees = {name: ElementTree.fromstring(xml) for name, xml in parts.items() if not name.endswith(".bin")}
    found = [f"{error.part_uri}: {error.description}" for error in _validator().validate(path).errors]
    found += [*_package(path.suffix, parts, trees), *_workbook(trees["xl/workbook.xml"], trees)]
    for name, tree in trees.items():
        if re.fullmatch(r"xl/worksheets/\w+\.xml", name):
            found += [f"{name}: {fault}" for fault in itertools.chain(_cells(tree, trees), _sheet(tree, trees))]
    return found


def _all(tree, tag):
    return [] if tree is None else tree.findall(f".//{{*}}{tag}")


def _package(suffix, parts, trees):
    types = trees["[Content_Types].xml"]
    overrides = {one.get("PartName")[1:]: one.get("ContentType") for one in _all(types, "Override")}
    extensions = {one.get("Extension") for one in _all(types, "Default")}
    targets = {
        posixpath.normpath(posixpath.join("/", name, "../..", link.get("Target")))[1:]
        for name, tree in trees.items()
        for link in _all(tree, "Relationship")
        if link.get("TargetMode") != "External"
    }
    yield from (f"{name} is missing" for name in (targets | set(overrides)) - set(parts))
    yield from (f"{name} has no type" for name in set(parts) - set(overrides) if name.split(".")[-1] not in extensions)
    if MAIN_TYPES[suffix] not in overrides["xl/workbook.xml"] or ("xl/vbaProject.bin" in parts) == (suffix == ".xlsx"):
        yield f"the content does not fit {suffix}"


def _workbook(book, trees):
    sheets = [sheet.get("name") for sheet in _all(book, "sheet")]
    names = book.findall("{*}definedNames/{*}definedName")
    taken = Counter(
        [*((one.get("name").casefold(), one.get("localSheetId")) for one in names), *map(str.lower, sheets)]
    )
    yield from (f"{name} is there twice" for name, count in taken.items() if count > 1)
    yield from (
        f"bad sheet name {name}" for name in sheets if not re.fullmatch(r"(?!')[^\[\]:*?/\\]{1,31}(?<!')", name)
    )
    for one in names:
        if CELL_LIKE.fullmatch(one.get("name")) or int(one.get("localSheetId", 0)) >= len(sheets):
            yield f"bad name {one.get('name')}"
    in_tables = [one for tree in trees.values() for one in _all(tree, "calculatedColumnFormula")]
    for one in [*names, *in_tables]:
        yield from _formula(one.text, trees, array=True)


def _cells(sheet, trees):
    counts = {
        "s": len(trees["xl/styles.xml"].find("{*}cellXfs")) - 1,
        "cm": sum(map(len, _all(trees.get("xl/metadata.xml"), "cellMetadata"))),
    }
    texts = len(_all(trees.get("xl/sharedStrings.xml"), "si"))
    arrays = [CellRange(one.get("ref")) for one in _all(sheet, "f") if one.get("t") == "array"]
    last = (0, 0, "")
    for cell in _all(sheet, "c"):
        address, kind, value, formula = cell.get("r"), cell.get("t", "n"), cell.findtext("{*}v", ""), cell.find("{*}f")
        letters = address.rstrip("0123456789")
        place = int(address[len(letters) :]), len(letters), letters
        if place <= last:
            yield f"{address} is out of order"
        last = place
        if not re.fullmatch(VALUES.get(kind, "(?s).{0,32767}"), value) or (kind == "s" and int(value) >= texts):
            yield f"{address} has a bad value"
        yield from (f"{address} has a bad {key}" for key, most in counts.items() if int(cell.get(key, 0)) > most)
        is_array = formula is not None and formula.get("t") == "array"
        if (cell.get("cm") and not is_array) or (is_array and formula.get("ref").split(":")[0] != address):
            yield f"{address} starts no array"
        if formula is not None and formula.text:
            yield from (f"{address}: {fault}" for fault in _formula(formula.text, trees, is_array))
        elif formula is not None and formula.get("t") != "shared" and not any(address in area for area in arrays):
            yield f"{address} has an empty formula"


def _sheet(sheet, trees):
    blocks = [one.get("ref") for one in _all(sheet, "mergeCell") + _all(sheet, "f") if one.get("t") in (None, "array")]
    for kind, areas in [
        ("merged cells or arrays", filter(None, blocks)),
        ("validations", [area for one in _all(sheet, "dataValidation") for area in one.get("sqref").split()]),
    ]:
        covered = [cell for area in areas for cell in CellRange(area).cells]
        if len(set(covered)) < len(covered):
            yield f"{kind} overlap"
    for rule in _all(sheet, "dataValidation"):
        yield from (f"a rule's {key} is too long" for key, most in RULE_TEXTS.items() if len(rule.get(key, "")) > most)
    for one in _all(sheet, "formula") + _all(sheet, "formula1") + _all(sheet, "formula2"):
        yield from _formula(one.text, trees, array=True)
        if "PA_" in one.text:
            yield "a rule or a conditional format calls the add-in"
    if any(len(one.text) > 255 for one in _all(sheet, "oddFooter")) or len(_all(sheet, "brk")) > 1026:
        yield "the footer is too long, or there are too many page breaks"
    if any(float(row.get("ht", 0)) > 409.5 for row in _all(sheet, "row")):
        yield "a row is too high"
    if any(float(column.get("width")) > 256 for column in _all(sheet, "col")):
        yield "a column is too wide"


def _formula(text, trees, array):
    links = len(trees["xl/workbook.xml"].findall("{*}externalReferences/*"))
    if len(text) > 8192 or text.startswith("="):
        yield "the formula is too long, or starts with ="
    calls = []
    for token in Tokenizer(f"={text}").items:
        if token.subtype == Token.TEXT:
            if len(token.value[1:-1].replace('""', '"')) > 255:
                yield "a text in the formula is too long"
            if re.fullmatch(r'"[<>=]*-?\d*\.\d+"', token.value):
                yield f"{token.value} is no number in a German Excel"
        elif token.subtype == Token.OPEN:
            link, name = re.fullmatch(r"(?:\[(\d+)\]!|.*:)?(.*).", token.value).groups()
            if int(link or 0) > links:
                yield f"{token.value} has no link"
            if name and (name in BY_LANGUAGE or not (name in FORMULAE or name in NEWER or name in all_functions())):
                yield f"{name} is not the same in every Excel"
            if name in ("IF", "IFERROR") and "SUMPRODUCT" in calls and not array:
                yield f"{name} takes one cell of a range in SUMPRODUCT, unless it is an array formula"
            calls.append(name)
            if sum(map(bool, calls)) > 64:
                yield "calls nest too deeply"
        elif token.subtype == Token.CLOSE:
            calls.pop()
        elif token.type == Token.SEP and token.value == ";" and (not calls or calls[-1]):
            yield "a semicolon separates arguments"
    if calls:
        yield "a bracket is not closed"
