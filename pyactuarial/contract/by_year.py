"""A value that changes from one policy year to the next."""

from dataclasses import dataclass
from typing import Literal, TypeAlias

import numpy as np

from pyactuarial.arrays import Floats


@dataclass(frozen=True)
class ByYear:
    """Entry k, counted from 0, holds at anniversary k and in the year after it.

    | `shape` | `figures` | Written |
    |---|---|---|
    | `list` | the entries, of which the last repeats | `30% | 4%` |
    | `growing` | the first entry and its yearly growth | `1 growing 2%` |
    | `linear` | the entries at issue and at the end of the term | `10% to 0` |
    | `loan` | 1, and the interest of an annuity loan that is repaid over the term | `loan 4%` |
    """

    shape: Literal["list", "growing", "linear", "loan"]
    figures: tuple[float, ...]

    @property
    def needs_term(self) -> bool:
        return self.shape in ("linear", "loan")

    @property
    def entries(self) -> tuple[float, ...]:
        """The figures that are values, and not rates of change."""
        return self.figures[:1] if self.shape in ("growing", "loan") else self.figures


Yearly: TypeAlias = float | ByYear


def in_year(value: Yearly, year: Floats, term: Floats) -> Floats | float:
    """The entries for the years k = `year` of policies that run for n = `term` years."""
    if not isinstance(value, ByYear):
        return value
    if value.shape == "list":
        return np.take(value.figures, year.astype(np.intp), mode="clip")
    first, second = value.figures
    if value.shape == "growing":
        return first * (1 + second) ** year
    left = np.maximum(term - year, 0)
    if value.shape == "linear":
        return second + (first - second) * left / term
    force = np.log1p(second)
    return np.expm1(-force * left) / np.expm1(-force * term) if second else left / term
