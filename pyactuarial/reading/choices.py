"""The error that asks a question: input that could be read in several ways."""

from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import Any

from pyactuarial.errors import UnreadableError

_SHOWN = 30


class AmbiguousError(UnreadableError):
    """Only the user can say what is meant. Passing one of `choices` as the keyword `option` settles it."""

    def __init__(self, cause: str, option: str, choices: Iterable[str]) -> None:
        self.cause, self.option, self.choices = cause, option, tuple(choices)
        shown = [f"'{choice}'" for choice in self.choices]
        if len(shown) > _SHOWN:
            shown[_SHOWN - 2 : -2] = [f"{len(shown) - _SHOWN} more"]
        super().__init__(f"{cause} Choose the {option}: {', '.join(shown)}.")

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        return type(self), (self.cause, self.option, self.choices)


def check_answerable(choices: Iterable[Any], read: Callable[[Any], object]) -> None:
    """A question is of no use if `read` fails for every choice. Then the last fault is raised in its place."""
    *others, last = choices
    for choice in others:
        with suppress(UnreadableError):
            read(choice)
            return
    read(last)
