"""A scale of improvement: how fast mortality falls through calendar time."""

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.arrays import Floats, Ints, floats
from pyactuarial.errors import UnreadableError, require
from pyactuarial.mortality.table import MAX_AGE

#: What the figures of a scale may be.
KINDS = ("rate", "trend", "half_life")


@dataclass(frozen=True, eq=False)
class Improvement:
    """Yearly rates of improvement by age, or by age (rows) and calendar year (columns, from `first_year`).

    q(x, y) = q(x, y - 1) (1 - rate(x, y)). Years after the last column keep its rates, as published scales mean
    them to. Earlier years, and ages that the scale lacks, are refused.

    With `damping` d, the t years from the base year count as d atan(t / d), so that improvement dies away.
    """

    first_age: int
    rates: Floats
    first_year: int | None = None
    damping: float | None = None
    source: str = field(default="", repr=False)

    def __post_init__(self) -> None:
        rates = floats(self.rates, "improvement").copy()
        if not rates.size or rates.ndim != (1 if self.first_year is None else 2):
            raise UnreadableError("An improvement scale has a rate for each age, or with first_year a row for each.")
        require(abs(rates) < 0.5, "An improvement rate is {0:g}. Rates are fractions: write 1.5 % as 0.015.", rates)
        if self.damping is not None:
            require(1 <= self.damping <= 1e6, "damping is {0:g}. Give it in years: AVÖ 2005 R has 100.", self.damping)
            if self.first_year is not None:
                raise UnreadableError("A scale by calendar year takes no damping: its columns say how it slows down.")
        rates.flags.writeable = False
        object.__setattr__(self, "rates", rates)

    @classmethod
    def of(cls, kind: str, first_age: int, figures: Floats, first_year: int | None = None) -> "Improvement":
        """From figures of one of the `KINDS`."""
        if kind == "rate":
            return cls(first_age, figures, first_year)
        return (cls.from_trend if kind == "trend" else cls.from_half_lives)(first_age, figures, first_year)

    @classmethod
    def from_trend(cls, first_age: int, trend: ArrayLike, first_year: int | None = None) -> "Improvement":
        """From lambda in q(x, y) = q(x, base) exp(-lambda(x) (y - base)), as in DAV 2004 R."""
        rates = floats(trend, "trend")
        require(abs(rates) < 0.4, "A trend is {0:g}. Trends are fractions: write 1.5 % as 0.015.", rates)
        return cls(first_age, -np.expm1(-rates), first_year)

    @classmethod
    def from_half_lives(cls, first_age: int, half_lives: ArrayLike, first_year: int | None = None) -> "Improvement":
        """From the years T(x) in which q halves: lambda(x) = ln 2 / T(x)."""
        years = floats(half_lives, "half_lives")
        require(years >= 2, "A half-life is {0:g}. Give the years in which mortality halves, at least 2.", years)
        return cls.from_trend(first_age, np.log(2) / years, first_year)

    @classmethod
    def nolfi(cls) -> "Improvement":
        """Nolfi's half-lives: 40 years up to age 40, then the age itself (Frauenfelder 1971, section I.2)."""
        return cls.from_half_lives(0, np.maximum(np.arange(MAX_AGE + 1), 40))

    def damped(self, years: float | None = 100) -> "Improvement":
        """This scale, slowing to half its pace `years` after the base year. AVÖ 2005 R damps its trend with 100."""
        return replace(self, damping=years)

    def factor(self, age: Ints, base_year: float, year: Floats) -> Floats:
        """q(age, year) / q(age, base_year)."""
        last_age = self.first_age + len(self.rates) - 1
        message = "The improvement scale runs from age {0} to {1}, but the table needs age {2}. Extend the scale."
        require((age >= self.first_age) & (age <= last_age), message, self.first_age, last_age, age)
        logs = np.log1p(-self.rates[age - self.first_age])
        if self.first_year is None:
            years = year - base_year
            return np.exp(logs * (years if self.damping is None else self.damping * np.arctan(years / self.damping)))
        earliest = np.minimum(year, base_year) + 1
        message = "The improvement scale starts in {0}, but rates for {1:g} are needed. Extend it, or start later."
        require(earliest >= self.first_year, message, self.first_year, earliest)
        starts = self.first_year - 1 + np.arange(logs.shape[-1])
        lengths = np.append(np.ones(len(starts) - 1), np.inf)
        elapsed = np.clip(year[..., None] - starts, 0, lengths) - np.clip(base_year - starts, 0, lengths)
        return np.exp((logs * elapsed).sum(axis=-1))
