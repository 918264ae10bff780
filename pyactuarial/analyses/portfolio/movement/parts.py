"""Split each policy's change in the provision into its causes."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pyactuarial.analyses.portfolio.blocks import Block
from pyactuarial.analyses.portfolio.movement.extracts import HELD, Extract, for_rows, held, taken
from pyactuarial.analyses.portfolio.movement.matching import DAYS_APART, match
from pyactuarial.analyses.portfolio.movement.years import GROWTH, growth
from pyactuarial.analyses.portfolio.terms import Terms
from pyactuarial.arrays import Flags, Floats, Ints
from pyactuarial.grouping import distinct
from pyactuarial.reading.extracts.statuses import State

PARTS = ("new_business", *GROWTH, *HELD[1:], "exits", "alterations", "change_of_basis", "remainder")
NOT_TOLD = "cause not told"
_CAUSES = {State.DEATH: "death", State.LAPSE: "lapse", State.EXPIRY: "maturity", State.OTHER: "other"}
_OWN = {
    "standing": "status",
    "increase": "increase",
    "guarantee": "guarantee",
    "annuity_frequency": "annuity_frequency",
}
#: Of the provision: what is left of two sums of the same amounts in another order.
_NOISE = 1e-10


def explain(opening: Extract, closing: Extract, years: float) -> pd.DataFrame:
    """A row for each policy, or part of one, that has a value at either date. `years` is the time between them.

    It has the provision and the count of policies at each date, the `PARTS`, and in words what the `exit`, the
    `alteration` and the `reason` of a remainder were.
    """
    first, second = match(opening, closing, years)
    was, now = (first >= 0) & opening.valued[first], (second >= 0) & closing.valued[second]

    def either(before: NDArray[Any], after: NDArray[Any]) -> NDArray[Any]:
        return np.where(now, after[second], before[first])

    table = pd.DataFrame({"policy_id": either(opening.ids, closing.ids)})
    table["product"] = either(*(side.of_terms(lambda one: one.tariff.product) for side in (opening, closing)))
    for name, side, places, valued in (("opening", opening, first, was), ("closing", closing, second, now)):
        count = np.where(valued, side.count[places], 0)
        table[f"{name}_row"] = pd.Series(side.batch.cells.index[places], dtype="Int64").where(places >= 0)
        table[f"{name}_policies"] = count * ~side.of_terms(lambda one: one.own.increase).astype(bool)[places]
        table[name] = count * np.where(valued, side.held[0, places], 0)
    found: dict[str, NDArray[Any]] = {name: np.zeros(len(table)) for name in PARTS}
    found |= {name: np.full(len(table), "", dtype=object) for name in ("exit", "alteration", "reason")}
    continued = table["policy_id"].isin(table["policy_id"][was & now]).to_numpy()
    for rows, columns in (
        (was & now, _Staying(opening, closing, first[was & now], second[was & now], years).columns()),
        (~now, _gone(opening, closing, first[~now], second[~now], years)),
        (~was, _come(opening, closing, first[~was], second[~was], years, continued[~was])),
    ):
        for name, values in columns.items():
            found[name][rows] = values
    found |= {name: found[name] + 0.0 for name in PARTS}  # no -0
    return table.assign(**found)


def _gone(opening: Extract, closing: Extract, first: Ints, second: Ints, years: float) -> dict[str, Any]:
    """They release their opening provision, unless their closing row is at fault."""
    released, kinds = -opening.count[first] * opening.held[0, first], opening.kinds
    lifelong = opening.of_terms(lambda one: one.tariff.kind.covers_life).astype(bool)[first]
    is_over = ~lifelong & (kinds.elapsed[first] + years > kinds.term[first] - DAYS_APART)
    has_left = (second < 0) | (closing.ended[second] & ~(closing.run_out[second] & ~is_over))
    told = pd.Series(np.where(second < 0, State.ENDED, closing.cause[second])).map(_CAUSES).to_numpy(dtype=object)
    cause = np.where(pd.notna(told), told, np.where(is_over, _CAUSES[State.EXPIRY], NOT_TOLD))
    inherited = opening.of_terms(lambda one: one.own.standing)[first] == "death"  # that death was in an earlier year
    cause = np.where(inherited, _CAUSES[State.EXPIRY], cause)
    reason = "It has no value at the closing date: " + _errors(closing, second)
    return {
        "exits": released * has_left,
        "remainder": released * ~has_left,
        "exit": np.where(has_left, cause, ""),
        "reason": np.where(has_left, "", reason),
    }


def _come(
    opening: Extract, closing: Extract, first: Ints, second: Ints, years: float, continued: Flags
) -> dict[str, Any]:
    """They bring their closing provision. A further row of a policy that is `continued` is an increase."""
    brought = closing.count[second] * closing.held[0, second]
    is_new = (first < 0) & (closing.kinds.elapsed[second] < years + 1 / 400)
    missing = "It was issued before the opening date, but is not in the opening file."
    reason = np.where(first < 0, missing, "It had no value at the opening date: " + _errors(opening, first))
    return {
        "new_business": brought * (is_new & ~continued),
        "alterations": brought * (is_new & continued),
        "remainder": brought * ~is_new,
        "alteration": np.where(is_new & continued, "increase", ""),
        "reason": np.where(is_new, "", reason),
    }


def _errors(extract: Extract, places: Ints) -> NDArray[Any]:
    return extract.error.iloc[places].astype(object).fillna("").to_numpy(dtype=object)


@dataclass(frozen=True)
class _Staying:
    """The policies that have a value at both dates. They first grow unchanged, are then altered, and then rebased."""

    opening: Extract
    closing: Extract
    first: Ints
    second: Ints
    years: float

    def columns(self) -> dict[str, Any]:
        start, end = self.opening.held[:, self.first], self.closing.held[0, self.second]
        before, after = self.opening.count[self.first], self.closing.count[self.second]
        rolled = self._rolled()
        rolled = np.where(np.isnan(rolled), np.vstack([start, np.zeros((len(GROWTH), len(end)))]), rolled)
        altered = self._on_opening_basis()
        altered = np.where(np.isnan(altered), end, altered)
        grown = dict(zip((*HELD[1:], *GROWTH), [*(rolled[1:3] - start[1:]), *rolled[3:]], strict=True))
        changes, misfits = self._changes(), self._misfits()
        alteration = (altered - rolled[0]) * ((changes != "") & (misfits == ""))
        basis = (end - altered) * ~self._other_sex
        rest = end - start[0] - sum(grown.values()) - alteration - basis
        parts = grown | {"alterations": alteration, "change_of_basis": basis, "remainder": rest}
        noise, staying = (
            _NOISE * np.maximum(np.abs(end), self.closing.kinds.sum_insured[self.second]),
            np.minimum(before, after),
        )
        found: dict[str, Any] = {
            name: np.where(np.abs(part) > noise, part * staying, 0) for name, part in parts.items()
        }
        found["alterations"] += (after - staying) * end
        unexplained = np.where(found["remainder"] != 0, "Its provision does not follow from the opening one.", "")
        return found | {
            "exits": (staying - before) * start[0],
            "exit": np.where(after < before, NOT_TOLD, ""),
            "alteration": _joined({"count": after > before}, np.where(misfits == "", changes, "")),
            "reason": np.where(misfits == "", unexplained, "What cannot change has changed: " + misfits + "."),
        }

    @cached_property
    def _on_time(self) -> Flags:
        return np.abs(self._of("elapsed")[1] - self._of("elapsed")[0] - self.years) < DAYS_APART

    @cached_property
    def _other_sex(self) -> Flags:
        before, after = self.opening.sex[self.first], self.closing.sex[self.second]
        return (before != after) & (before >= 0) & (after >= 0)

    def _of(self, column: str) -> tuple[Floats, Floats]:
        """A column of the kinds at the two dates. One that a file lacks is NaN."""
        before, after = (getattr(side.kinds, column) for side in (self.opening, self.closing))
        blank = np.full(len(self.first), np.nan)
        return blank if before is None else before[self.first], blank if after is None else after[self.second]

    def _differs(self, column: str) -> Flags:
        return ~np.isclose(*self._of(column), rtol=1e-12, atol=0, equal_nan=True)

    def _rolled(self) -> Floats:
        """The `HELD` of the opening policies at the closing date, and their `GROWTH`. NaN if they end before it."""
        since, until = self._of("elapsed")
        kinds = replace(
            taken(self.opening.kinds, self.first), elapsed=np.where(self._on_time, until, since + self.years)
        )

        def roll(block: Block) -> Floats:
            return np.vstack([held(block), growth(block, since[block.members])])

        return for_rows(roll, len(HELD) + len(GROWTH), kinds, self.opening.assumptions, range(len(since)))[0]

    def _on_opening_basis(self) -> Floats:
        """The provision of the closing policies, or NaN where that basis cannot value them."""
        before, kinds = self.opening.kinds.group[self.first], taken(self.closing.kinds, self.second)
        sample, group = distinct([before, kinds.group])
        terms = {
            number: _crossed(self.opening.kinds.terms[before[row]], kinds.terms[kinds.group[row]])
            for number, row in enumerate(sample)
        }
        crossed = replace(kinds, terms=terms, group=group)
        return for_rows(held, len(HELD), crossed, self.opening.assumptions, range(len(group)))[0][0]

    def _changes(self) -> NDArray[Any]:
        def of_terms(value: Any) -> Flags:
            return np.asarray(self.opening.of_terms(value)[self.first] != self.closing.of_terms(value)[self.second])

        changed = {label: of_terms(lambda one, name=name: getattr(one.own, name)) for name, label in _OWN.items()}
        changed["tariff"] = of_terms(_label)
        changed |= {name: self._differs(name) for name in ("sum_insured", "term", "premium_term", "premium", "exempt")}
        changed["frequency"] = self._differs("frequency") | of_terms(lambda one: one.own.premium_frequency)
        return _joined(changed, np.full(len(self.first), "", dtype=object))

    def _misfits(self) -> NDArray[Any]:
        changed = {
            "date of issue or duration": ~self._on_time,
            "age at entry": self._differs("age"),
            "sex": self._other_sex,
        }
        return _joined(changed, np.full(len(self.first), "", dtype=object))


def _crossed(before: Terms, after: Terms) -> Terms:
    """A policy's own terms of the closing date, on the basis and tariff keys of the opening one."""
    return before.with_own(after.own) if _label(before) == _label(after) else replace(after, basis=before.basis)


def _label(terms: Terms) -> str:
    return f"{terms.name.casefold()} {terms.tariff.product}"


def _joined(flags: dict[str, Flags], words: NDArray[Any]) -> NDArray[Any]:
    """`words`, and for each row the names that it is flagged with."""
    words = words.astype(object)
    for name, rows in flags.items():
        words[rows] = np.where(words[rows] == "", name, words[rows] + f", {name}")
    return words
