"""Calc does not tell a function which cell calls it. So odd calls are noted, and matched with the formulas later."""

from __future__ import annotations

from collections.abc import Callable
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
        if zeros := zeros_among(function, cells):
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
        """Pool the text of each call that may have returned some, and keep that of others pooled."""
        was_pooled = unpooled(formula) != formula

        def may_give_text(function: str, call: Call) -> bool:
            if FUNCTIONS[function].spills:
                return was_pooled or function in self._texts
            many = {n for n, text in enumerate(call.arguments) if references.may_be_many(text)}
            return (was_pooled and bool(many)) or any(ranges <= many for ranges in self._texts.get(function, ()))

        concerned = was_pooled or any(NAMES.is_called(function, formula) for function in self._texts)
        return _pooling(formula, may_give_text) if concerned else formula


def zeros_among(function: str, cells: tuple) -> frozenset[int]:
    """The places of the arguments that are 0, and would mean something else if they were blank."""
    return frozenset(n for n, cell in enumerate(cells) if cell == 0.0).difference(FUNCTIONS[function].zero_is_blank)


def with_tables_pooled(formula: str) -> str:
    """For a formula that is entered anyway. Nearly every table has a header, so no call need be waited for."""
    return _pooling(formula, lambda function, call: FUNCTIONS[function].spills)


def _pooling(formula: str, is_needed: Callable[[str, Call], bool]) -> str:
    """A result that goes straight to another of our functions needs none."""

    def respell(call: Call) -> Call:
        function = NAMES.function(call.name)
        if not function:
            return call
        call = call._replace(arguments=[_passed_on(argument) for argument in call.arguments])
        return pooled(call) if not FUNCTIONS[function].gives_text and is_needed(function, call) else call

    return rewrite(unpooled(formula), respell)


def _is_many(cell: Any) -> bool:
    return isinstance(cell, tuple) and len(cell) * len(cell[0]) > 1


def _passed_on(argument: str) -> str:
    bare = unpooled(argument)
    call = as_call(bare)
    return (
        bare
        if call and NAMES.function(call.name) and str(pooled(call)).upper() == argument.strip().upper()
        else argument
    )
