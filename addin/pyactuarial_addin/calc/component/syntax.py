"""The calls in a formula's text. Calc's API separates arguments by a semicolon, and an .xlsx file by a comma."""

from __future__ import annotations

import re
from collections.abc import Callable
from typing import NamedTuple

TEXT = r'"[^"]*"'
QUOTED_NAME = r"'[^']*'"
_PUNCTUATION = re.compile(rf"{TEXT}|{QUOTED_NAME}|(?P<opening>(?<![\w.])[\w.]*\(|[{{\[])|(?P<closing>[)}}\]])|[;,]")


class Call(NamedTuple):
    """Plain parentheses are a call with no name."""

    name: str
    arguments: list[str]
    separator: str = ";"

    def __str__(self) -> str:
        return f"{self.name}({self.separator.join(self.arguments)})"


def rewrite(formula: str, change: Callable[[Call], object], separator: str = ";") -> str:
    """The formula with each call replaced by what `change` makes of it, inner calls first."""
    groups: list[tuple[str, list[str]]] = [("", [""])]
    done = 0
    for match in _PUNCTUATION.finditer(formula):
        opening, parts = groups[-1]
        parts[-1] += formula[done : match.start()]
        done = match.end()
        if match["opening"]:
            groups.append((match[0], [""]))
        elif match["closing"] and opening:
            groups.pop()
            is_call = opening.endswith("(") and match[0] == ")"
            whole = (
                change(Call(opening[:-1], parts, separator)) if is_call else opening + separator.join(parts) + match[0]
            )
            groups[-1][1][-1] += str(whole)
        elif match[0] == separator:
            parts.append("")
        else:
            parts[-1] += match[0]
    return "".join(opening + separator.join(parts) for opening, parts in groups) + formula[done:]


def as_call(expression: str, separator: str = ";") -> Call | None:
    """The call that an expression consists of, if it is one call and nothing else."""
    calls: list[Call] = []

    def keep(call: Call) -> Call:
        calls.append(call)
        return call

    rewrite(expression, keep, separator)
    return calls[-1] if calls and str(calls[-1]) == expression.strip() else None
