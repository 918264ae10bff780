"""The errors that bad input raises. Each says which argument is wrong and how to mend it."""

import difflib
import warnings
from collections.abc import Callable, Iterable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

#: In the source of a table, curve or scale, what was doubtful in reading it follows this.
CHECK = ". Check: "


class ActuarialError(ValueError):
    """Input that has no answer.

    Where a check on arrays failed, `rows` marks the elements at fault and `explain(i)` words the fault of one.
    """

    rows: NDArray[np.bool_] | None = None
    explain: Callable[[int], str] | None = None

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        return type(self), self.args


class UnreadableError(ActuarialError):
    """Input that cannot be read, or could be read in two ways. `#VALUE!` on a sheet."""


class OutOfRangeError(ActuarialError):
    """A number for which the question has no answer. `#NUM!` on a sheet."""


class UnknownNameError(ActuarialError):
    """A table, product, key or option that does not exist. `#N/A` on a sheet."""


class InputWarning(UserWarning):
    """Input that was not understood or is doubtful. There is a result, which the user should check."""


def warn_of(doubts: Iterable[str]) -> None:
    """An `InputWarning` for each sentence, at the line that called the caller."""
    for doubt in doubts:
        warnings.warn(doubt, InputWarning, stacklevel=3)


def require(ok: ArrayLike, message: str, *values: Any, error: type[ActuarialError] = OutOfRangeError) -> None:
    """Raise unless `ok` holds everywhere. `message` is a format string for the `values` of an element at fault."""
    holds = np.asarray(ok)
    if np.count_nonzero(holds) == holds.size:
        return

    spread = [np.broadcast_to(v, holds.shape) if isinstance(v, np.ndarray) else v for v in values]

    def explain(index: int) -> str:
        sentence = message.format(*(v.flat[index] if isinstance(v, np.ndarray) else v for v in spread))
        return sentence.replace("term is inf", "term is life")  # as the user wrote it

    failure = error(explain(int(holds.argmin())))
    failure.rows, failure.explain = ~holds, explain
    raise failure


def unknown_name(kind: str, name: object, known: Iterable[str], otherwise: str = "") -> UnknownNameError:
    """The error for a misspelt name. It suggests the nearest known one, or says `otherwise`, or lists them all."""
    choices = {choice.casefold(): choice for choice in known}
    shown = str(name)[:60]
    near = difflib.get_close_matches(shown.casefold(), choices, n=1)
    hint = f"Did you mean '{choices[near[0]]}'?" if near else otherwise or f"Use one of: {', '.join(choices.values())}."
    return UnknownNameError(f"Unknown {kind} '{shown}'. {hint}")
