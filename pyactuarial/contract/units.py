"""The units of tariff keys: how a value is read, checked, and written back."""

import numbers
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any, Protocol

import numpy as np

from pyactuarial.basis.interest import check_rate
from pyactuarial.contract.by_year import ByYear, Yearly
from pyactuarial.errors import OutOfRangeError, UnreadableError
from pyactuarial.mortality.table import MAX_AGE, Table
from pyactuarial.parsing import parse_number, parse_option, yes_or_no
from pyactuarial.tables.catalog import load_table

#: The numbers of instalments a year that fall on whole months.
INSTALMENTS = (1, 2, 3, 4, 6, 12)
_SHAPE = re.compile(r"(.*?)\s*(?<![a-z])(growing|to|loan)(?![a-z])\s*(.*)", re.IGNORECASE | re.DOTALL)


class Unit(Protocol):
    @property
    def name(self) -> str: ...

    def read(self, value: Any, key: str, decimal: str | None = None) -> Any:
        """The checked value of a number, a text or a list. `decimal` is the decimal mark of a text, if known."""

    def write(self, value: Any) -> str:
        """The text that reads back as this value."""


@dataclass(frozen=True)
class Number:
    """A number from `low` to `high`. `allowed` says so in an error."""

    name: str
    allowed: str
    high: float
    low: float = 0.0
    per_cent: bool = False
    whole: bool = False

    def read(self, value: Any, key: str, decimal: str | None = None) -> float:
        number = self.figure(value, key, decimal)
        if not self.low <= number <= self.high or (self.whole and not number.is_integer()):
            hint = f" If you mean {number:g} %, write {number:g}%; for per mille, {number:g}‰."
            raise OutOfRangeError(
                f"{key} is {number:g}, but must be {self.allowed}.{hint if self.per_cent and number > 0 else ''}"
            )
        return number

    def figure(self, value: Any, key: str, decimal: str | None = None) -> float:
        if isinstance(value, str):
            if "|" in value or _SHAPE.fullmatch(value):
                raise UnreadableError(f"{key} is '{value[:40]}', but takes one number for all years.")
            if self.name == "amount" and value.rstrip().endswith(("%", "‰")):
                raise UnreadableError(f"{key} is '{value[:40]}', but is an amount of money, not a rate.")
            # Nobody means a thousand times the sum, so a multiple's mark is a decimal one.
            mark = decimal or (self.name == "multiple" and ("," if "," in value else "."))
            return parse_number(value, key, mark or None)
        value = value.item() if isinstance(value, np.generic) else value
        if isinstance(value, bool) or not isinstance(value, numbers.Real) or abs(value) > 1e300:  # type: ignore[operator]
            raise UnreadableError(f"The tariff key {key} is {str(value)[:40]}, which is not a number.")
        return float(value)

    def write(self, value: float) -> str:
        if self.per_cent and parse_number(short := f"{value * 100:.10g}%") == value:
            return short
        if 0 < abs(value) < 1e-20:
            return repr(value)
        text = "2/3" if value == 2 / 3 else np.format_float_positional(value, trim="-")
        return text + "0" if re.fullmatch(r"[1-9]\d{0,2}\.\d{3}", text) else text  # 1.234 has two readings


@dataclass(frozen=True)
class EachYear:
    """A `Number` for all years, or one `ByYear`. A list's entries before its last may be in the wider unit `early`."""

    entry: Number
    early: Number | None = None

    @property
    def name(self) -> str:
        return f"{self.entry.name}, by year"

    def read(self, value: Any, key: str, decimal: str | None = None) -> Yearly:
        if isinstance(value, str):
            value = self._parsed(value, key, decimal)
        if isinstance(value, ByYear) and value.shape == "list":
            value = value.figures
        if isinstance(value, list | tuple | np.ndarray):
            return self._listed(value, key, decimal)
        if not isinstance(value, ByYear):
            return self.entry.read(value, key, decimal)
        for entry in value.entries:
            self.entry.read(entry, key)
        if value.shape != "linear":
            check_rate(value.figures[1], f"The rate in {key}")
        return value

    def write(self, value: Yearly) -> str:
        if not isinstance(value, ByYear):
            return self.entry.write(value)
        entries = [self.entry.write(entry) for entry in value.entries]
        if value.shape in ("list", "linear"):
            return (" | " if value.shape == "list" else " to ").join(entries)
        rate = RATE.write(value.figures[1])
        return f"loan {rate}" if value.shape == "loan" else f"{entries[0]} growing {rate}"

    def _parsed(self, text: str, key: str, decimal: str | None) -> str | list[str] | ByYear:
        if "|" in text:
            return text.split("|")
        if not (found := _SHAPE.fullmatch(text[:300].strip())):
            return text
        first, word, second = found[1], found[2].lower(), found[3]
        if not second or bool(first) == (word == "loan"):
            raise UnreadableError(f"{key} is '{text[:40]}'. Write it as in 1 growing 2%, 10% to 0 or loan 4%.")
        start = self.entry.figure(first, key, decimal) if first else 1.0
        if word == "to":
            return ByYear("linear", (start, self.entry.figure(second, key, decimal)))
        return ByYear("loan" if word == "loan" else "growing", (start, RATE.figure(second, key, decimal)))

    def _listed(self, entries: Any, key: str, decimal: str | None) -> Yearly:
        if np.ndim(entries[:0] if isinstance(entries, list | tuple) else entries) != 1 or not len(entries):
            raise UnreadableError(f"{key} must be a number, or one list of numbers for the policy years.")
        if len(entries) > MAX_AGE + 1:
            raise OutOfRangeError(f"{key} has {len(entries):,} entries, but a list by year ends after {MAX_AGE + 1}.")
        figures = []
        for year, entry in enumerate(entries, 1):
            name = f"{key} (entry {year})" if len(entries) > 1 else key
            if entry is None or not str(entry).strip():
                raise UnreadableError(f"{name} is blank. Fill the gap, with 0 if that is meant.")
            figures.append(
                (self.early if self.early and year < len(entries) else self.entry).read(entry, name, decimal)
            )
        return ByYear("list", tuple(figures)) if len(set(figures)) > 1 else figures[0]


@dataclass(frozen=True)
class Choice:
    """One of several words."""

    options: Sequence[str]

    @property
    def name(self) -> str:
        return " or ".join([", ".join(self.options[:-1]), self.options[-1]])

    def read(self, value: Any, key: str, decimal: str | None = None) -> str:
        if "yes" in self.options and (answer := yes_or_no(value)) is not None:
            value = "yes" if answer else "no"
        return parse_option(str(value), key, self.options)

    def write(self, value: str) -> str:
        return value


class Frequency:
    name = "payments a year"

    def read(self, value: Any, key: str, decimal: str | None = None) -> float:
        number = YEARS.figure(value, key, decimal)
        if number not in INSTALMENTS:
            raise OutOfRangeError(f"{key} is {number:g}. Give the payments a year: 1, 2, 3, 4, 6 or 12.")
        return number

    def write(self, value: float) -> str:
        return f"{value:g}"


class TableName:
    """A table's name, or in Python a `Table`. The name is looked up when it is used, as the library may change."""

    name = "table"

    def read(self, value: Any, key: str, decimal: str | None = None) -> str | Table:
        if not isinstance(value, str | Table) or (isinstance(value, str) and re.search(r"[;=\n]", value)):
            raise UnreadableError(f"{key} is {str(value)[:40]}. Give a table's name; import a range of rates first.")
        load_table(value)
        return value.strip() if isinstance(value, str) else value

    def write(self, value: str | Table) -> str:
        return value if isinstance(value, str) else value.name


_BELOW_1 = float(np.nextafter(1, 0))
FRACTION = Number("fraction", "a fraction from 0 to below 1", _BELOW_1, per_cent=True)
SHARE = Number("fraction", "a fraction from 0 to 1", 1, per_cent=True)
#: Commissions and refunds can exceed the premium that they are a share of.
OF_PREMIUM = Number("fraction", "a fraction from 0 to 2", 2, per_cent=True)
RATE = Number("fraction", "a rate between -50 % and 50 %", _BELOW_1 / 2, -_BELOW_1 / 2, per_cent=True)
MULTIPLE = Number("multiple", "a multiple from 0 to 1,000", 1000)
AMOUNT = Number("amount", "an amount from 0 to 10^12", 1e12)
YEARS = Number("years", "a whole number of years, from 0 to 200", 200, whole=True)
COUNT = Number("years", "a whole number of years, from 1 to 200", 200, 1, whole=True)
FREQUENCY = Frequency()
YES_NO = Choice(("yes", "no"))
