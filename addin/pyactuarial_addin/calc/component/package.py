"""The `PA_` calls and the buttons inside an .xlsx or .xlsm file, where Calc misreads or miswrites them."""

from __future__ import annotations

import html
import os
import re
import shutil
import tempfile
import zipfile
from collections.abc import Iterator

from .formulas import Names

# Excel allows no add-in function in a conditional format or a validation. There Calc's names stay, which Calc reads.
_PARTS = re.compile(r"xl/(workbook|worksheets/[^/]+)\.xml")
_FORMULA = re.compile(r"(<(?:f|definedName)(?:\s[^>]*)?(?<!/)>)([^<]+)")
_LINKS = re.compile(r"(xl/worksheets/)_rels/([^/]+\.xml)\.rels")
_CONTROL = b' id="_x0000_s%s" type="#_x0000_t201"'
_MARK = re.compile(rb"(?i)pyactuarial|pa_")
_LINKED_NAME = re.compile(r"<definedName\s([^<>]*)>(\[\d+\]![^<]+)")
_MAX_WORKBOOK_PART = 20_000_000


def linked_names(path: str, names: Names) -> list[tuple[int | None, str, str]]:
    """The defined names that begin with a call such as `[1]!PA_QX(`: sheet number or None, name and formula."""
    if not zipfile.is_zipfile(path):
        return []
    with zipfile.ZipFile(path) as archive:
        if "xl/workbook.xml" not in archive.namelist():
            return []
        with archive.open("xl/workbook.xml") as part:
            text = part.read(_MAX_WORKBOOK_PART).decode(errors="replace")
    found = []
    for tag, content in _LINKED_NAME.findall(text):
        attributes, formula = dict(re.findall(r'\b(\w+)="([^"]*)"', tag)), html.unescape(content)
        if names.is_linked(formula):
            sheet = attributes.get("localSheetId")
            found.append((int(sheet) if sheet else None, html.unescape(attributes["name"]), formula))
    return found


def restore_names(path: str, names: Names) -> None:
    """Put the `PA_` names back in place of Calc's own, and make the buttons readable.

    The file is replaced in one step, or not at all. An encrypted one is no zip archive, and stays as it is.
    """
    path = os.path.realpath(path)
    if not zipfile.is_zipfile(path):
        return
    with zipfile.ZipFile(path) as source:
        changed = _changed_parts(source, names)
        if not changed:
            return
        parts = [(name, changed.get(name) or source.read(name)) for name in source.namelist()]
    handle, temporary = tempfile.mkstemp(dir=os.path.dirname(path), prefix=".pyactuarial-")
    try:
        with os.fdopen(handle, "wb") as file:
            with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED) as target:
                for name, content in parts:
                    target.writestr(name, content)
            file.flush()
            os.fsync(file.fileno())
        shutil.copystat(path, temporary)  # with a new date, Calc would warn that someone else has changed the file
        os.replace(temporary, path)
    except BaseException:
        os.unlink(temporary)
        raise


def _changed_parts(source: zipfile.ZipFile, names: Names) -> dict[str, bytes]:
    def respell(match: re.Match) -> str:
        formula = html.unescape(match[2])
        bare = names.bare(formula)
        return match[0] if bare == formula else match[1] + html.escape(bare, quote=False)

    changed = {}
    for name in filter(_PARTS.fullmatch, source.namelist()):
        before = source.read(name)
        after = _FORMULA.sub(respell, before.decode()).encode() if _MARK.search(before) else before
        if after != before:
            changed[name] = after
    return {**changed, **dict(_readable_buttons(source))}


def _readable_buttons(source: zipfile.ZipFile) -> Iterator[tuple[str, bytes]]:
    """Calc draws all controls under one id, with no font and no workbook for the macro, and cannot read them back."""
    for name in filter(_LINKS.fullmatch, source.namelist()):
        for target in re.findall(r'Target="\.\./(drawings/[^"/]+\.vml)"', source.read(name).decode()):
            drawing = source.read(f"xl/{target}")
            if b'ObjectType="Button"' not in drawing:
                continue
            for number in re.findall(rb'<control shapeId="(\d+)"', source.read(_LINKS.sub(r"\1\2", name))):
                drawing = drawing.replace(b' id="shape_0" type="#_x0000_t201"', _CONTROL % number, 1)
            drawing = re.sub(rb"<x:FmlaMacro>(?=[\w.]+<)", rb"\g<0>[0]!", drawing)
            yield f"xl/{target}", re.sub(rb"(<div[^<>]*>)([^<]+)(?=</div>)", rb"\1<font>\2</font>", drawing)
