"""Interest: one yearly rate, or a curve of spot rates."""

import os
from dataclasses import dataclass, field
from typing import TypeAlias

import numpy as np

from pyactuarial.arrays import Floats, floats
from pyactuarial.errors import UnreadableError, require
from pyactuarial.parsing import parse_number

#: Rates this large, either way, are taken for per cent typed without its sign.
RATE_LIMIT = 0.5


@dataclass(frozen=True, eq=False)
class Curve:
    """Yearly compounded spot `rates` by `terms` in years.

    The forward rate is constant between two terms, and up to the first. Payments after the last term are refused.
    """

    terms: Floats
    rates: Floats
    source: str = field(default="", repr=False)

    def __post_init__(self) -> None:
        terms, rates = floats(self.terms, "terms").copy(), floats(self.rates, "rates").copy()
        if terms.ndim != 1 or terms.shape != rates.shape or not 0 < len(terms) <= 2000:
            raise UnreadableError("A curve needs one spot rate for each term, and from 1 to 2,000 terms.")
        rising = (np.diff(terms, prepend=-1e-300) > 0) & (terms <= 1000)
        require(rising, "The curve has the term {0:g} out of order. Terms must rise, from 0 to 1,000 years.", terms)
        check_rate(rates, "A spot rate")
        for name, values in (("terms", terms), ("rates", rates)):
            values.flags.writeable = False
            object.__setattr__(self, name, values)


class FromToday(Curve):
    """A curve that starts on the day of a valuation, however long ago the policy was issued."""


Interest: TypeAlias = float | Curve


def check_rate(rate: float | Floats, name: str) -> None:
    message = "{0} is {1:g}, but rates are fractions below 50 %. If you mean {1:g} %, write {2:g} or {1:g}%."
    require(np.abs(rate) < RATE_LIMIT, message, name, rate, rate / 100)


def read_curve(
    path: str | os.PathLike[str],
    *,
    sheet: str | int | None = None,
    column: str | None = None,
    year: str | int | None = None,
    unit: str | None = None,
) -> Curve:
    """The yield curve in a file, as spot rates. The options and questions are those of `read_table`."""
    from pyactuarial.reading.tables.curves import CURVE
    from pyactuarial.reading.tables.layouts import Options, in_file

    return Curve(*in_file(CURVE, path, sheet, Options.of(column, year, unit)))


def as_interest(interest: Interest | str | os.PathLike[str], name: str = "interest") -> Interest:
    """A curve as it is or from the file at a `Path`, or a checked rate from a number or from text such as `3,25 %`."""
    if isinstance(interest, os.PathLike):
        return read_curve(interest)
    if isinstance(interest, Curve):
        return interest
    rate = floats(parse_number(interest, name) if isinstance(interest, str) else interest, name)
    if rate.ndim:
        raise UnreadableError(f"{name} must be one rate, or a Curve of spot rates.")
    check_rate(float(rate), name)
    return float(rate)


def flat_rate(interest: Interest, purpose: str) -> float:
    """The one rate that `purpose` needs, where a curve has no meaning."""
    if isinstance(interest, Curve):
        raise UnreadableError(f"interest must be one rate for {purpose}, not a curve.")
    return interest


def discount(interest: Interest, years: Floats) -> Floats:
    """v(t), the value now of 1 due in `years`. `check_curve` tells whether a curve reaches that far."""
    if not isinstance(interest, Curve):
        return (1 + interest) ** -years
    logs = interest.terms * np.log1p(interest.rates)
    return np.exp(-np.interp(years, np.append(0, interest.terms), np.append(0, logs)))


def discount_from(interest: Interest, years: Floats) -> Floats:
    """`discount` for times before now too. A curve's first rate is taken to have held until now."""
    first = interest.rates[0] if isinstance(interest, Curve) else interest
    return discount(interest, np.maximum(years, 0)) * discount(first, np.minimum(years, 0))


def check_curve(interest: Interest, years: Floats, name: str = "interest") -> None:
    if isinstance(interest, Curve):
        message = "The curve in {2} ends after {0:g} years, but payments run to {1:g}. Add a longer term to it."
        require(years <= interest.terms[-1] + 1e-9, message, interest.terms[-1], years, name)


def describe(interest: Interest) -> str:
    if isinstance(interest, Curve):
        return f"spot curve of {len(interest.terms)} terms to {interest.terms[-1]:g} years"
    return f"{interest * 100:.10g} %"
