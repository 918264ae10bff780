"""Calc does not tell a function which cell calls it. So odd calls are noted, and matched with the formulas later."""

from __future__ import annotations

from typing import Any

from .blanks import keeping_blanks
from .references import References
from .settings import FUNCTIONS, NAMES
from .syntax import Call, as_call, rewrite
from .texts import pooled, unpooled


class Suspects:
    """For each function, the places of the arguments that were 0, and of the ranges in calls that returned text."""

    def __init__(self) -> None:
        self._zeros: dict[str, set[frozenset[int]]] = {}
        self._texts: dict[str, set[frozenset[int]]] = {}

    def __bool__(self) -> bool:
        return bool(self._zeros or self._texts)

    def note(self, function: str, cells: tuple, gave_text: bool) -> None:
        zero_is_blank = FUNCTIONS[function].zero_is_blank
        if zeros := frozenset(n for n, cell in enumerate(cells) if cell == 0.0 and n not in zero_is_blank):
            self._zeros.setdefault(function, set()).add(zeros)
        if gave_text:
            ranges = frozenset(n for n, cell in enumerate(cells) if _is_many(cell) and not FUNCTIONS[function].spills)
            self._texts.setdefault(function, set()).add(ranges)

    def with_blanks(self, formula: str, references: References) -> str:
        """Respell the arguments through which a noted 0 may have come from a blank."""

        def respell(call: Call) -> Call:
            function = NAMES.function(call.name)
            if function not in self._zeros:
                return call
            declared, arguments = FUNCTIONS[function], [argument.strip() for argument in call.arguments]
            blank = {n for n, text in enumerate(arguments) if references.is_blank(text)} - set(declared.zero_is_blank)
            places = {n for zeros in self._zeros[function] if zeros >= blank for n in zeros}
            return call._replace(
                arguments=[
                    keeping_blanks(text, references.is_blank, references.meaning) if n in places else text
                    for n, text in enumerate(call.arguments)
                ]
            )

        return rewrite(formula, respell) if self._zeros else formula

    def with_texts(self, formula: str, references: References) -> str:
        """Pool the text of each call that may have returned some, unless it goes straight to another of ours."""
        was_pooled = unpooled(formula) != formula

        def respell(call: Call) -> Call:
            function = NAMES.function(call.name)
            if not function:
                return call
            call = call._replace(arguments=[_passed_on(argument) for argument in call.arguments])
            if FUNCTIONS[function].gives_text:
                return call
            many = {n for n, text in enumerate(call.arguments) if references.may_be_many(text)}
            noted = any(ranges <= many for ranges in self._texts.get(function, ()))
            return pooled(call) if noted or (was_pooled and (many or FUNCTIONS[function].spills)) else call

        if not (was_pooled or any(NAMES.is_called(function, formula) for function in self._texts)):
            return formula
        return rewrite(unpooled(formula), respell)


def _is_many(cell: Any) -> bool:
    return isinstance(cell, tuple) and len(cell) * len(cell[0]) > 1


def _passed_on(argument: str) -> str:
    bare = unpooled(argument)
    call = as_call(bare)
    return bare if call and NAMES.function(call.name) and str(pooled(call)) == argument.strip() else argument
