"""Replace a workbook's `PA_` formulas by the values that it holds for them.

The file is edited in place of being loaded and saved, so that charts, formats and all else stay as they are.
It is one that Excel or Calc has just written, whose XML is regular.
"""

import html
import re

from pyactuarial.errors import UnreadableError
from pyactuarial_addin.xlsx import ADDIN_FILE
from pyactuarial_addin.xlsx.package import Parts, pack, unpack

_CELL = re.compile(r"<c\b([^>]*)(?<!/)>(.*?)</c>", re.DOTALL)
_FORMULA = re.compile(r"<f\b([^>]*?)(?:/>|>(.*?)</f>)", re.DOTALL)
_NAME = re.compile(r'<definedName\b[^>]*?\bname="([^"]*)"[^>]*(?<!/)>(.*?)</definedName>', re.DOTALL)
_COLUMN_FORMULA = re.compile(r"<calculatedColumnFormula\b[^>]*(?<!/)>([^<]*)</calculatedColumnFormula>")
_QUOTED = re.compile(r"\"[^\"]*\"|'[^']*'")
# A reference to a spilled range loses its meaning with the formula that spills, so it is frozen too.
_CALL = re.compile(r"(?<![\w.])(?:PA_[A-Z_]+|_xlfn\.ANCHORARRAY)\(", re.IGNORECASE)


def freeze(workbook: bytes) -> tuple[bytes, int]:
    """The workbook with values for every formula that needs the add-in, and the number of those formulas."""
    parts = unpack(workbook)
    book = parts["xl/workbook.xml"].decode()
    names = _names_that_call(book)
    count = 0
    for part in [name for name in parts if re.fullmatch(r"xl/worksheets/[^/]+\.xml", name)]:
        sheet, frozen = _freeze_sheet(parts[part].decode(), names)
        parts[part] = sheet.encode()
        count += frozen
    for part in [name for name in parts if name.startswith("xl/tables/")]:
        table = _COLUMN_FORMULA.sub(lambda found: "" if _calls(found[1], names) else found[0], parts[part].decode())
        parts[part] = table.encode()
    book = _NAME.sub(lambda name: "" if _calls(name[2], names) else name[0], book)
    parts["xl/workbook.xml"] = book.replace("<definedNames></definedNames>", "").encode()
    _remove(parts, "calcChain.xml")  # it lists the formula cells, and Excel would repair a stale one
    _unlink_addin(parts)
    return pack(parts), count


def _calls(formula: str, names: set[str]) -> bool:
    code = _QUOTED.sub("", html.unescape(formula))
    return bool(_CALL.search(code) or (names and names & set(re.findall(r"[\w.\\]+", code.casefold()))))


def _names_that_call(book: str) -> set[str]:
    """The defined names that call the add-in, themselves or through other names."""
    defined, names = _NAME.findall(book), set[str]()
    while more := {name.casefold() for name, formula in defined if _calls(formula, names)} - names:
        names |= more
    return names


def _freeze_sheet(sheet: str, names: set[str]) -> tuple[str, int]:
    shared: set[str] = set()
    count = 0

    def freeze_cell(cell: re.Match[str]) -> str:
        nonlocal count
        formula = _FORMULA.search(cell[2])
        if not formula:
            return cell[0]
        group = re.search(r'\bsi="(\d+)"', formula[1])
        # Excel marks the further cells of a volatile array with an empty formula, which must not outlive the array.
        if not formula[2] and " t=" not in formula[1]:
            return cell[0].replace(formula[0], "")
        # A data table would go on recalculating, from cells that no longer follow it.
        if not (_calls(formula[2] or "", names) or (group and group[1] in shared) or "dataTable" in formula[1]):
            return cell[0]
        if group:
            shared.add(group[1])
        count += 1
        attributes = re.sub(r'\scm="\d+"', "", cell[1])
        value = re.search(r"<v\b[^>]*?(?:/>|>(.*?)</v>)", cell[2], re.DOTALL)
        if not value:
            raise UnreadableError("The workbook holds formulas that have no value yet. Recalculate it first.")
        if 't="str"' not in attributes:
            return f"<c{attributes}>{value[0]}</c>"
        attributes = attributes.replace('t="str"', 't="inlineStr"')
        return f'<c{attributes}><is><t xml:space="preserve">{value[1] or ""}</t></is></c>'

    return _CELL.sub(freeze_cell, sheet), count


def _unlink_addin(parts: Parts) -> None:
    """Drop links to the add-in, so that the reader is not asked for it. Formulas number links, so only last ones."""
    relationships = re.findall(r"<Relationship\b[^>]*>", parts["xl/_rels/workbook.xml.rels"].decode())
    book = parts["xl/workbook.xml"].decode()
    references = re.findall(r'(<externalReference\b[^>]*?:id="([^"]+)"[^>]*/>)', book)
    for number, (reference, key) in reversed(list(enumerate(references, 1))):
        if any(b"[%d]!PA_" % number in content for content in parts.values()):  # as in a table's row of totals
            break
        file = next(re.findall(r"externalLink\d+\.xml", one)[0] for one in relationships if f'Id="{key}"' in one)
        if ADDIN_FILE.encode() not in parts.get(f"xl/externalLinks/_rels/{file}.rels", b"").lower():
            break
        _remove(parts, f"externalLinks/{file}")
        del parts[f"xl/externalLinks/_rels/{file}.rels"]
        book = book.replace(reference, "")
    parts["xl/workbook.xml"] = book.replace("<externalReferences></externalReferences>", "").encode()


def _remove(parts: Parts, name: str) -> None:
    """Remove a part below xl/, with its relationship and its content type."""
    parts.pop(f"xl/{name}", None)
    mention = rf'<(?:Relationship|Override)\b[^>]*{re.escape(name)}"[^>]*/>'.encode()
    for index in ("xl/_rels/workbook.xml.rels", "[Content_Types].xml"):
        parts[index] = re.sub(mention, b"", parts[index])
