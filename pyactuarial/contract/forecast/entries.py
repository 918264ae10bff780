"""A timetable's lines under the names that an account gives them."""

from typing import NamedTuple

import numpy as np

from pyactuarial.contract.keys import Base
from pyactuarial.contract.timetable import DEATH_TIMINGS, Line, Timetable

#: All but the first go out.
PARTS = ("premiums", "commissions", "expenses", "death_benefits", "maturity_benefits", "annuities", "surrenders")
SIGNS = np.array([1.0] + [-1.0] * (len(PARTS) - 1))
COSTS = ("alpha", "beta", "gamma")


class Entry(NamedTuple):
    """`part` is one of the `PARTS`, and `source` is `premiums`, `benefits` or one of the `COSTS`."""

    part: str
    source: str
    base: Base
    line: Line

    @property
    def sign(self) -> float:
        return float(SIGNS[PARTS.index(self.part)])

    @property
    def after_death(self) -> "Entry":
        """Every benefit that goes to heirs is a death benefit."""
        return self._replace(part="death_benefits") if self.source == "benefits" else self


def entries(timetable: Timetable, sold: Timetable | None = None) -> list[Entry]:
    """Costs that are a share of the premium are commissions, and the others expenses.

    The acquisition costs are those of `sold`, if that is given: the total of premiums for life depends on the table.
    """
    living = "annuities" if timetable.tariff.kind.is_annuity else "maturity_benefits"
    found = [Entry("premiums", "premiums", "premium", line) for line in timetable.premiums()]
    for line in timetable.benefits():
        found.append(Entry("death_benefits" if line.when in DEATH_TIMINGS else living, "benefits", "sum", line))
    found += [Entry("death_benefits", "benefits", "premium", line) for line in timetable.refund()]
    for kind in COSTS:
        for base, lines in (sold if sold and kind == "alpha" else timetable).costs(kind).items():
            if kind == "alpha":
                lines = [Line(np.atleast_2d(line.amount)[:, :1] * (timetable.time == 0)) for line in lines]
            found += [Entry("commissions" if base == "premium" else "expenses", kind, base, line) for line in lines]
    found = [entry.after_death if timetable.standing == "death" else entry for entry in found]
    owed = (entry._replace(line=line) for entry in found for line in timetable.owed([entry.line]))
    return [entry for entry in owed if entry.line.rate and entry.line.pattern.any()]


def fees(timetable: Timetable) -> list[Entry]:
    """The policy fee, which comes with each premium."""
    lines = (line._replace(pattern=line.amount > 0, rate=timetable.tariff.fee) for line in timetable.premiums())
    return [Entry("premiums", "premiums", "policy", line) for line in lines if line.amount.any()]
