"""Respell an argument so that a blank cell arrives as a blank, and not as 0. Each spelling means the same in Excel."""

from __future__ import annotations

import re
from collections.abc import Callable

from .formulas import cell_position
from .syntax import Call, as_call

#: The arguments that a function may pass on untouched.
_BRANCHES = {
    "": slice(0, 1),
    "IF": slice(1, None),
    "IFERROR": slice(0, None),
    "IFNA": slice(0, None),
    "IFS": slice(1, None, 2),
    "CHOOSE": slice(1, None),
    "SWITCH": slice(2, None),
}
#: These give one value for each key.
_LOOKUPS = ("VLOOKUP", "HLOOKUP", "LOOKUP")
#: These may give a whole range, which ISBLANK would cut down to one cell.
_REFERRING = ("INDEX", "OFFSET", "INDIRECT", "XLOOKUP")
_TABLE_ROW_OR_OTHER_FILE = re.compile(r"\w+\[.*\]|'[^']*'#.*\.\$?[A-Z]+\$?\d+")
#: Conditions under which IF passes x on only if it is filled, with the place of that branch.
_GUARDS = {'{}=""': 2, '{}<>""': 1, "ISBLANK({})": 2, "COUNTA({})": 1, "ISNUMBER({})": 1}


def is_name(text: str) -> bool:
    return text.replace(".", "_").isidentifier() and not cell_position(text)


def keeping_blanks(argument: str, is_blank: Callable[[str], bool], meaning: Callable[[str], str | None]) -> str:
    """`is_blank` tells of a reference or a name whether it is one blank cell.

    `meaning` gives the formula of a name that is no fixed range.
    """

    def respell(written: str, within: frozenset[str] = frozenset()) -> str:
        text = written.strip().lstrip("+")
        call = as_call(text)
        if call and _name(call) in _BRANCHES:
            arguments = list(call.arguments)
            for place in range(len(arguments))[_BRANCHES[_name(call)]]:
                if not _is_guarded(call, place):
                    arguments[place] = respell(arguments[place], within)
            return written if arguments == call.arguments else str(call._replace(arguments=arguments))
        if call:
            of_cells = _name(call) in _REFERRING and not re.search(r"{|pyactuarial", call.arguments[0], re.IGNORECASE)
            return _guarded(text, text) if of_cells or _name(call) in _LOOKUPS else written
        if is_blank(text):
            return f"{text}:{text}"
        formula = meaning(text) if is_name(text) and text not in within else None
        if formula and (cell_position(formula) or respell(formula, within | {text}) != formula):
            return _guarded(text, formula)
        return _guarded(text, text) if _TABLE_ROW_OR_OTHER_FILE.fullmatch(text) else written

    return respell(argument)


def _name(call: Call) -> str:
    return call.name.upper().rpartition(".")[2]


def _guarded(text: str, formula: str) -> str:
    """COUNTA counts a blank that a lookup has fetched."""
    call = as_call(formula)
    fetched = "LOOKUP(" in formula.upper() and not (call and _name(call) in _REFERRING)
    return f'IF(ISBLANK({text});"";{text})' if fetched else f'IF(COUNTA({text});{text};"")'


def _is_guarded(call: Call, place: int) -> bool:
    test, branch = call.arguments[0].strip(), call.arguments[place].strip()
    return _name(call) == "IF" and any(test == guard.format(branch) and place == at for guard, at in _GUARDS.items())
