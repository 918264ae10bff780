"""The Explain error button. A cell keeps no sentence, so its `PA_` calls are made again to learn it."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from openpyxl.formula.tokenizer import Token, Tokenizer, TokenizerError

from pyactuarial_addin.buttons.host import Host
from pyactuarial_addin.functions.door import call
from pyactuarial_addin.worksheet.cells import CellError, Result


@dataclass
class _Group:
    """A call, a bracket or an array constant. Each argument is a list of tokens and groups."""

    opening: str
    arguments: list[list["Token | _Group"]] = field(default_factory=lambda: [[]])
    text: str = ""

    @property
    def function(self) -> str | None:
        return self.opening[:-1].upper() if self.opening.upper().startswith("PA_") else None


def run(host: Host) -> None:
    host.tell(_explanation(host))


def _explanation(host: Host) -> str:
    ((value,),), place = host.active_value()
    shown = value if isinstance(value, CellError) else None
    calls = list(_calls(_parse(host.active_formula())))
    for group in calls:
        error = _error_in(_evaluate(group, host), place)
        if error and shown:
            return f"{group.function} gives {error.code}: {error.message}"
        if error:
            return f"The cell shows no error, but its {group.function} gives {error.code}: {error.message}"
    if not shown:
        return "The selected cell shows no error. Select one that does."
    if not calls:
        return (
            f"The {shown.code} comes from no PA_ function in this cell. Select the cell that it takes the error from."
        )
    if shown.code == "#NAME?":
        return "The formula has a name that the program does not know. Check its spelling, then Check installation."
    return (
        f"The PA_ functions in this cell give no error when called again. The {shown.code} may come from the rest of "
        "the formula, from an array larger than its result, or in Calc from a blank cell, which counts as 0."
    )


def _parse(formula: str) -> _Group:
    stack = [_Group("")]
    try:
        tokens = Tokenizer("=" + formula.removeprefix("=")).items
    except (TokenizerError, IndexError):
        return stack[0]
    for token in tokens:
        if token.subtype == Token.OPEN:
            stack.append(_Group(token.value.lstrip("@")))
        for group in stack:
            group.text += token.value
        if token.subtype == Token.CLOSE:
            closed = stack.pop()
            stack[-1].arguments[-1].append(closed)
        elif token.type == Token.SEP:
            stack[-1].arguments.append([])
        elif token.subtype != Token.OPEN and token.type != Token.WSPACE:
            stack[-1].arguments[-1].append(token)
    return stack[0]


def _calls(group: _Group) -> Iterator[_Group]:
    """The `PA_` calls within a group, outer ones first. Those pass on the sentence of a call that is an argument."""
    for argument in group.arguments:
        for part in argument:
            if isinstance(part, _Group):
                if part.function and not (group.function and len(argument) == 1):
                    yield part
                yield from _calls(part)


def _evaluate(group: _Group, host: Host) -> Result:
    arguments = [] if group.arguments == [[]] else group.arguments
    return call(group.function or "", *(_value(parts, host) for parts in arguments), epoch=host.epoch())


def _value(parts: list[Token | _Group], host: Host) -> Any:
    if not parts:
        return None
    first = parts[0]
    if len(parts) == 1 and isinstance(first, _Group) and first.function:
        return _evaluate(first, host)
    if len(parts) == 1 and isinstance(first, Token) and first.subtype in (Token.TEXT, Token.NUMBER):
        return first.value[1:-1].replace('""', '"') if first.subtype == Token.TEXT else float(first.value)
    grid = host.evaluate("".join(part.text if isinstance(part, _Group) else part.value for part in parts))
    return grid[0][0] if len(grid) == len(grid[0]) == 1 else grid


def _error_in(result: Result, place: tuple[int, int]) -> CellError | None:
    """The error at the selected place of a result. From the first place, as under SUM, any error counts."""
    if not isinstance(result, list):
        return result if isinstance(result, CellError) else None
    cells = (((row, column), cell) for row, line in enumerate(result) for column, cell in enumerate(line))
    return next((cell for at, cell in cells if isinstance(cell, CellError) and place in (at, (0, 0))), None)
