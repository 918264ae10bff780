"""The names of our functions in formula text, as Excel, an .xlsx file and Calc's API each spell them."""

from __future__ import annotations

import re
from collections.abc import Callable, Iterable

from . import SERVICE
from .syntax import QUOTED_NAME, TEXT
from .texts import unpooled

#: How a call names the add-in: [1]!, 'C:\...\pyactuarial.xlam'! or pyactuarial.xlam!
#: Calc may take the ! for its intersection operator, which it saves as a space.
_ADDIN = r"\[\d+\][! ]|'(?:(?:[^']|'')*[\\/])?pyactuarial\.xlam'!|pyactuarial\.xlam!"
_NAME = rf"(?:_xludf\.)?(?P<name>(?:{re.escape(SERVICE)}\.)?pa\w+)"
_CALL = re.compile(rf"{TEXT}|(?<![\w.!'])(?P<link>{_ADDIN})?{_NAME}(?=\()|{QUOTED_NAME}", re.IGNORECASE)
_SHEET = r"\$?(?P<sheet>(?:'[^']*')+|[^\W]+)\."
_SPILL = re.compile(
    rf"{TEXT}|_xlfn\.anchorarray\((?P<reference>(?:{_SHEET})?(?P<cell>\$?[A-Z]+\$?\d+))\)|{QUOTED_NAME}",
    re.IGNORECASE,
)
_CELL = re.compile(rf"(?:{_SHEET})?\$?(?P<column>[A-Z]{{1,3}})\$?(?P<row>\d+)")


def method_name(function: str) -> str:
    """The UNO method behind a worksheet function. UNO allows no underscore in it."""
    return "pa" + function[3:].title().replace("_", "")


def sheet_name(written: str) -> str:
    """A sheet's name without the quotes that a formula puts around it."""
    return written[1:-1].replace("''", "'") if written.startswith("'") else written


def cell_position(text: str) -> tuple[str, str, int] | None:
    """The sheet (or nothing), the column's letters and the row from 0, if the text refers to one cell."""
    match = _CELL.fullmatch(text)
    return (sheet_name(match["sheet"] or ""), match["column"], int(match["row"]) - 1) if match else None


def without_spill_references(formula: str, spilled: Callable[[str, str], str]) -> str:
    """Calc has no `A1#`. `spilled(sheet, cell)` gives the range to take its place; the sheet may be empty."""

    def replace(match: re.Match) -> str:
        return spilled(sheet_name(match["sheet"] or ""), match["cell"]) if match["cell"] else match[0]

    return _SPILL.sub(replace, formula)


class Names:
    """Respells the calls of `functions`, and leaves text, sheet names and other functions alone."""

    def __init__(self, functions: Iterable[str]) -> None:
        self._known = {key: name for name in functions for key in (name, f"{SERVICE}.{method_name(name)}".upper())}

    def for_calc(self, formula: str) -> str:
        """With the names under which Calc's API knows the functions. Calls that have them already stay as they are."""
        return self._respell(formula, lambda name: f"{SERVICE}.{method_name(name)}", keep=(SERVICE, SERVICE.upper()))

    def bare(self, formula: str) -> str:
        """A formula in Excel's syntax with plain `PA_` names, and without what only Calc needs around them."""
        return self._respell(unpooled(formula, ","), str, keep=("PA_",))

    def is_linked(self, formula: str) -> bool:
        """Whether a call goes through a link to Excel's add-in."""
        return any(match["link"] and match["name"].upper() in self._known for match in _CALL.finditer(formula))

    def function(self, written: str) -> str:
        """The `PA_` name of a function in any spelling, or nothing if it is none of ours."""
        return self._known.get(written.upper(), "")

    def is_called(self, function: str, formula: str) -> bool:
        """Whether a formula, as Calc's API spells it, may call the function."""
        return f".{method_name(function)}(".upper() in formula.upper()

    def _respell(self, formula: str, spell: Callable[[str], str], keep: tuple[str, ...]) -> str:
        def replace(match: re.Match) -> str:
            name = self._known.get((match["name"] or "").upper())
            return spell(name) if name and not match[0].startswith(keep) else match[0]

        return _CALL.sub(replace, formula)
