"""What one cell says, whether it is a number or text."""

import numbers
from typing import Any

from pyactuarial.errors import ActuarialError, UnreadableError
from pyactuarial.parsing import parse_number
from pyactuarial.reading.units import has_own_unit


def quoted(cell: Any) -> str:
    """A cell as a message shows it."""
    return f"{cell:.15g}" if isinstance(cell, float) else f"'{str(cell)[:40]}'"


def is_number(cell: Any) -> bool:
    return isinstance(cell, numbers.Number) and not isinstance(cell, bool | complex)


def read_number(cell: Any, name: str, decimal: str | None = None) -> float:
    """A number, or text that spells one."""
    if isinstance(cell, str):
        return parse_number(cell, name, decimal)
    if not is_number(cell) or not abs(cell) < 1e100:
        raise UnreadableError(f"{name} is {quoted(cell)}, which is not a usable number.")
    return float(cell)


def number_or_none(cell: Any, decimal: str | None) -> float | None:
    try:
        return read_number(cell, "", decimal)
    except ActuarialError:
        return None


def check_bare_rate(cell: Any, rate: float, name: str) -> None:
    """Lists of tariffs often give per cent without the sign, and 0.25 % is a real technical rate."""
    if 0.15 <= abs(rate) < 0.5 and not has_own_unit(cell):
        raise UnreadableError(f"{name} is {rate:g}: {rate:g} % or {100 * rate:g} %? Write it as text with its % sign.")
