"""Make the text in a table of results comparable.

Calc compares texts by their place in a pool, and does not enter an add-in's array there: its texts then equal each
other, and no other. Joining a text to nothing enters it. So a call `f` becomes

    IF(f>="";""&PYACTUARIAL_RESULT();PYACTUARIAL_RESULT())

Any text, and no number, is at least empty text. PYACTUARIAL_RESULT repeats what the last call returned, so that `f` is
written and calculated once. Unlike ISTEXT, a comparison works on each element also outside an array formula.
"""

from __future__ import annotations

import re

from . import SERVICE
from .syntax import Call, as_call, rewrite

REPEAT_METHOD, REPEAT_NAME = "lastResult", "PYACTUARIAL_RESULT"
_IS_TEXT = '>=""'
_REPEAT = re.compile(rf"(?:{re.escape(SERVICE)}\.{REPEAT_METHOD}|{REPEAT_NAME})\(\)", re.IGNORECASE)


def pooled(call: Call) -> Call:
    again = f"{SERVICE}.{REPEAT_METHOD}()"
    return Call("IF", [f"{call}{_IS_TEXT}", f'""&{again}', again])


def unpooled(formula: str, separator: str = ";") -> str:
    """The formula as the user meant it, also where they have since changed what `pooled` put first."""

    def bare(call: Call) -> object:
        test, *branches = (argument.strip() for argument in call.arguments)
        if call.name.upper() != "IF" or [_REPEAT.sub("f", branch) for branch in branches] != ['""&f', "f"]:
            return call
        if not (test.endswith(_IS_TEXT) and _REPEAT.fullmatch(branches[1])):
            return call
        meant = test[: -len(_IS_TEXT)]
        return meant if as_call(meant, separator) else f"({meant})"

    return rewrite(formula, bare, separator) if _REPEAT.search(formula) else formula
