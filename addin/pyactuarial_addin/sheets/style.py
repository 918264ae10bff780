"""The house style: colours, number formats, and the look of each kind of cell."""

from typing import Any, Literal, NamedTuple

NAVY, INK, GREY, RULE = "#1F3A5F", "#1F2933", "#5F6B7A", "#D5DBE3"
FONT = "Calibri"
GOOD = {"font_color": "#1B6B3A", "bg_color": "#E3F4E8"}
BAD = {"font_color": "#A61B29", "bg_color": "#FCE4E4"}
UNUSED = {"bg_color": "#FFFFFF", "bottom": 1, "bottom_color": "#FFFFFF"}

#: The number format of each unit of `pyactuarial.report`. Wherever a unit is asked for, a number format will do too.
NUMBER_FORMATS = {
    "text": "General",
    "whole": "0",
    "count": "#,##0",
    "money": "#,##0.00",
    "factor": "0.00000",
    "rate": "0.000000",
    "percent": "0.00%",
    "date": "yyyy-mm-dd",
}

Role = Literal[
    "title", "subtitle", "heading", "note", "remark", "header", "group", "body", "printed", "noted", "difference",
    "input", "result", "total", "link", "warning",
]  # fmt: skip

_RULED = {"bottom": 1, "bottom_color": RULE}
_HEADER = {"bold": True, "font_color": "#FFFFFF", "bg_color": NAVY, "valign": "bottom"}
_ROLES: dict[Role, dict[str, Any]] = {
    "title": {"font_size": 18, "bold": True, "font_color": NAVY},
    "subtitle": {"font_color": GREY, "valign": "top"},
    "heading": {"font_size": 13, "bold": True, "font_color": NAVY, "bottom": 2, "bottom_color": NAVY},
    "note": {},
    "remark": {"font_size": 10, "font_color": GREY},
    "warning": {"font_size": 10, "font_color": BAD["font_color"], "text_wrap": False},
    "header": _HEADER,
    "group": _HEADER | {"align": "center", "bottom": 1, "left": 1, "right": 1, "border_color": "#FFFFFF"},
    "body": _RULED,
    "printed": _RULED | {"bg_color": "#F1F3F6"},
    "noted": _RULED | {"bg_color": "#FBE3C8"},
    "difference": _RULED | {"font_color": GREY, "italic": True},
    "input": {"font_color": "#0B3FBF", "bg_color": "#FFF9DB", "border": 1, "border_color": "#E3D48F", "locked": False},
    "result": _RULED | {"bold": True, "font_color": NAVY, "bg_color": "#E8EFF8"},
    "total": {"bold": True, "top": 1, "bottom": 1, "border_color": NAVY},
    "link": _RULED | {"font_color": "#0B3FBF", "underline": 1},
}


class Style(NamedTuple):
    """The unit `text` stands left, and every other right."""

    role: Role = "body"
    unit: str = "text"

    @property
    def number_format(self) -> str:
        return NUMBER_FORMATS.get(self.unit, self.unit)

    @property
    def font_size(self) -> float:
        return _ROLES[self.role].get("font_size", 11)

    @property
    def bold(self) -> bool:
        return _ROLES[self.role].get("bold", False)

    @property
    def indent(self) -> int:
        """Text in a table keeps its distance from the number to its left."""
        return int(self.unit == "text" and self.role not in ("title", "subtitle", "heading", "note", "group"))

    def properties(self) -> dict[str, Any]:
        """The style as XlsxWriter's format properties."""
        base = {"font_name": FONT, "font_color": INK, "valign": "vcenter", "text_wrap": True}
        side = {"align": "left" if self.unit == "text" else "right", "num_format": self.number_format}
        return base | side | {"indent": self.indent} | _ROLES[self.role]
