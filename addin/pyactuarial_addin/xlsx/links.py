"""Link a workbook's `PA_` formulas to the add-in, in the form in which Excel saves them."""

import re

from pyactuarial_addin.xlsx import ADDIN_FILE
from pyactuarial_addin.xlsx.package import XML_HEADER, Parts, insert, pack, unpack

_RELATIONSHIPS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"
#: A path that starts at the user's XLSTART folder, wherever that is ([MS-OI29500], externalBook).
_FROM_STARTUP_FOLDER = "http://schemas.microsoft.com/office/2006/relationships/xlExternalLinkPath/xlStartup"
_LINK_TYPE = "application/vnd.openxmlformats-officedocument.spreadsheetml.externalLink+xml"

# Conditional formats and validations are left alone: Excel allows them no link to another file.
_FORMULA = re.compile(r"(<(?:f|definedName)(?:\s[^>]*)?(?<!/)>)([^<]+)")
_TEXT_OR_CALL = re.compile(r"""("|'|&quot;|&apos;).*?\1|(?<![\w.!])(PA_[A-Z_]+)(?=\()""", re.DOTALL)


def with_addin_link(workbook: bytes) -> bytes:
    """The workbook with `[1]!PA_QX(` for each bare `PA_QX(`, and the link that `[1]` stands for.

    A workbook that has links already is returned as it is. The add-in repairs it on opening.
    """
    parts = unpack(workbook)
    if b"<externalReferences" in parts["xl/workbook.xml"]:
        return workbook
    called: set[str] = set()

    def link_call(found: re.Match[str]) -> str:
        if not found[2]:
            return found[0]
        called.add(found[2])
        return f"[1]!{found[2]}"

    for name, content in parts.items():
        if re.fullmatch(r"xl/(workbook|worksheets/[^/]+)\.xml", name):
            linked = _FORMULA.sub(lambda found: found[1] + _TEXT_OR_CALL.sub(link_call, found[2]), content.decode())
            parts[name] = linked.encode()
    if not called:
        return workbook
    _add_link(parts, sorted(called))
    return pack(parts)


def _add_link(parts: Parts, functions: list[str]) -> None:
    names = "".join(f'<definedName name="{function}"/>' for function in functions)
    parts["xl/externalLinks/externalLink1.xml"] = (
        f'{XML_HEADER}<externalLink xmlns="http://schemas.openxmlformats.org/spreadsheetml/2006/main">'
        f'<externalBook xmlns:r="{_RELATIONSHIPS}" r:id="rId1"><sheetNames><sheetName val="Sheet1"/></sheetNames>'
        f'<definedNames>{names}</definedNames><sheetDataSet><sheetData sheetId="0"/></sheetDataSet>'
        "</externalBook></externalLink>"
    ).encode()
    parts["xl/externalLinks/_rels/externalLink1.xml.rels"] = (
        f'{XML_HEADER}<Relationships xmlns="http://schemas.openxmlformats.org/package/2006/relationships">'
        f'<Relationship Id="rId1" Type="{_FROM_STARTUP_FOLDER}" Target="{ADDIN_FILE}" TargetMode="External"/>'
        "</Relationships>"
    ).encode()
    reference = '<externalReferences><externalReference r:id="rIdAddin"/></externalReferences>'
    insert(parts, "xl/workbook.xml", reference, after="</sheets>")
    target = "externalLinks/externalLink1.xml"
    relationship = f'<Relationship Id="rIdAddin" Type="{_RELATIONSHIPS}/externalLink" Target="{target}"/>'
    insert(parts, "xl/_rels/workbook.xml.rels", relationship, before="</Relationships>")
    content_type = f'<Override PartName="/xl/{target}" ContentType="{_LINK_TYPE}"/>'
    insert(parts, "[Content_Types].xml", content_type, before="</Types>")
