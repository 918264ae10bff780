"""Declare a worksheet function once. Wrappers, wizard help and the reference are generated from this."""

import inspect
import math
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, TypeVar, get_type_hints

from pyactuarial_addin.worksheet.readers import Reader

Body = TypeVar("Body", bound=Callable[..., Any])
DECLARED: dict[str, "Function"] = {}


@dataclass(frozen=True)
class Argument:
    """`blank` is the value that a blank or omitted argument takes, or `REQUIRED`."""

    name: str
    help: str
    reader: Reader
    optional: bool
    blank: Any


@dataclass(frozen=True)
class Example:
    """Cells that give `result`. Of a table of results, the cell `at` (row, column, from 0) is the one quoted."""

    cells: tuple[Any, ...]
    result: float | str
    at: tuple[int, int] | None = None

    def is_met(self, found: Any) -> bool:
        """Whether what a call returned holds the result, to eight digits."""
        if self.at and isinstance(found, list):
            found = found[self.at[0]][self.at[1]]
        if isinstance(self.result, str) or not isinstance(found, float):
            return found == self.result
        return math.isclose(found, self.result, rel_tol=1e-8, abs_tol=1e-12)


@dataclass(frozen=True)
class Function:
    """`help` is the wizard's text, and `details` adds to it in the reference.

    A function that `spills` returns a table and takes one policy; the others return a value for each policy.
    """

    name: str
    category: str
    german: str
    help: str
    details: str
    arguments: tuple[Argument, ...]
    example: Example
    spills: bool
    body: Callable[..., Any]

    @property
    def signature(self) -> str:
        names = (f"[{argument.name}]" if argument.optional else argument.name for argument in self.arguments)
        return f"{self.name}({', '.join(names)})"


def worksheet(category: str, german: str, example: Example, *, spills: bool = False) -> Callable[[Body], Body]:
    """Make `pa_annuity` the worksheet function `PA_ANNUITY`.

    The docstring's first paragraph is its help. Each parameter is `Annotated` with a `Reader` and a help text;
    where annotations nest, the last of each counts.
    """

    def declare(body: Body) -> Body:
        hints = get_type_hints(body, include_extras=True)
        arguments = tuple(_argument(p, hints[p.name]) for p in inspect.signature(body).parameters.values())
        summary, _, details = inspect.cleandoc(body.__doc__ or "").partition("\n\n")
        name = body.__name__.upper()
        if name in DECLARED:
            raise TypeError(f"{name} is declared twice.")
        summary = " ".join(summary.split())
        DECLARED[name] = Function(name, category, german, summary, details, arguments, example, spills, body)
        return body

    return declare


def _argument(parameter: inspect.Parameter, hint: Any) -> Argument:
    reader = [note for note in hint.__metadata__ if isinstance(note, Reader)][-1]
    help_text = [note for note in hint.__metadata__ if isinstance(note, str)][-1]
    optional = parameter.default is not parameter.empty
    return Argument(parameter.name, help_text, reader, optional, parameter.default if optional else reader.blank)
