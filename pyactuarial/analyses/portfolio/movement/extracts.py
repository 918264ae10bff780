"""One of the two files of a movement, with each row valued by itself."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from pyactuarial.analyses.portfolio.assumptions import Assumptions
from pyactuarial.analyses.portfolio.blocks import Block
from pyactuarial.analyses.portfolio.cautions import Cautions
from pyactuarial.analyses.portfolio.kinds import NOT_YET, Kinds, read_policies
from pyactuarial.analyses.portfolio.standing import ENDED, RUN_OUT
from pyactuarial.analyses.portfolio.strengthening import ADDITIONS, FURTHER, further_results
from pyactuarial.analyses.portfolio.terms import Terms
from pyactuarial.analyses.portfolio.valuation import BLOCK
from pyactuarial.analyses.portfolio.weights import Weights
from pyactuarial.arrays import Flags, Floats, Ints
from pyactuarial.errors import ActuarialError, UnreadableError
from pyactuarial.reading.extracts.layout import Batch, Layout
from pyactuarial.reading.extracts.reader import Reader
from pyactuarial.reading.extracts.statuses import State
from pyactuarial.reading.headers import cell_text
from pyactuarial.reading.records import distinct_cells
from pyactuarial.rowwise import by_row

#: What `held` gives for each policy. The first includes the other two.
HELD = ("provision", "zeroised", "strengthening")


@dataclass(frozen=True)
class Extract:
    """Arrays with a value for each row. `kinds` has a kind for each, and `held` the `HELD` of one of its policies.

    A row with an `error` holds NaN.
    """

    name: str
    layout: Layout
    batch: Batch
    assumptions: Assumptions
    kinds: Kinds
    count: Floats
    held: Floats
    error: "pd.Series[Any]"
    warnings: tuple[str, ...]

    @classmethod
    def of(cls, name: str, layout: Layout, batch: Batch, assumptions: Assumptions) -> "Extract":
        if "policy_id" not in layout.places:
            raise UnreadableError("No column is headed policy_id, by which the policies of the two dates are matched.")
        if batch.cells.empty:
            raise UnreadableError("There is a header but no policy below it.")
        policies, cautions = read_policies(batch, layout, assumptions), Cautions()
        kinds, faults = replace(taken(policies.kinds, policies.kind), sum_insured=policies.sum_insured), policies.faults
        count = np.ones(len(kinds.group)) if policies.count is None else policies.count

        def value(block: Block) -> Floats:
            found, each = held(block), count[block.members]
            cautions.add_block(block, partial(Weights, np.ones(len(each)), each, each))
            return found

        found, errors = for_rows(value, len(HELD), kinds, assumptions, np.flatnonzero(~faults.failed))
        faults.add_by_kind(errors, np.arange(len(count)))
        warnings = (*layout.warnings(policies.doubts), *cautions.sentences())
        return cls(name, layout, batch, assumptions, kinds, count, found, pd.Series(faults.reasons()), warnings)

    @cached_property
    def valued(self) -> Flags:
        return self.error.isna().to_numpy()

    @cached_property
    def ended(self) -> Flags:
        return self._fails_with(ENDED)

    @cached_property
    def run_out(self) -> Flags:
        """The rows that have ended by their duration alone."""
        return self._fails_with(RUN_OUT)

    @cached_property
    def to_come(self) -> Flags:
        return self._fails_with(NOT_YET)

    @property
    def failed(self) -> Flags:
        """The rows that may be in force, but have no value."""
        return ~(self.valued | self.ended | self.to_come)

    @cached_property
    def ids(self) -> NDArray[Any]:
        """As text, since one file may hold as numbers what the other holds as text."""
        codes, cells = distinct_cells(self.batch.cells["policy_id"])
        ids = np.array([*map(cell_text, cells), ""], dtype=object)[codes]
        if (blank := (ids == "") & self.valued).any():
            row = self.batch.cells.index[blank.argmax()]
            raise UnreadableError(f"{self.name}, row {row}: policy_id is blank, so the policy cannot be matched.")
        return ids

    @cached_property
    def sex(self) -> NDArray[Any]:
        """-1 where it is not read."""
        return np.broadcast_to(self._reader.sexes(), len(self.count))

    @cached_property
    def cause(self) -> NDArray[Any]:
        """The `State` in which each row that has ended says it did."""
        reader, cause = self._reader, np.full(len(self.count), State.ENDED)
        for name in ("status", "exit_cause"):
            told = reader.states(name, "")
            cause = np.where((told >= State.DEATH) & (told <= State.OTHER), told, cause)
        for name, state in (("death_date", State.DEATH), ("lapse_date", State.LAPSE)):
            passed = reader.dates(name) <= np.datetime64(self.assumptions.valuation_date or "9000-01-01")
            cause = np.where(passed & (cause == State.ENDED), state, cause)
        return cause

    def of_terms(self, value: Callable[[Terms], object], blank: object = None) -> NDArray[Any]:
        """Something of each row's terms."""
        found = np.full(self.kinds.group.max() + 1, blank, dtype=object)
        for group, terms in self.kinds.terms.items():
            found[group] = value(terms)
        return found[self.kinds.group]

    @cached_property
    def _reader(self) -> Reader:
        return Reader(self.batch, self.layout)

    def _fails_with(self, words: str) -> Flags:
        reasons = self.error.cat.categories
        return self.error.isin(reasons[reasons.str.startswith(words)]).to_numpy()


def held(block: Block) -> Floats:
    """The `HELD`: the provision with the reserves beside it, and what of it is not the plain reserve."""
    asked = [name for name in further_results(block.assumptions) if name in ADDITIONS]
    beside = sum((FURTHER[name](block) for name in asked), 0 * block.elapsed)
    return np.array([block.exact.total + beside, block.exact.zeroised, beside])


def taken(kinds: Kinds, places: Ints) -> Kinds:
    columns: dict[str, Any] = {
        name: cells[places] for name, cells in vars(kinds).items() if isinstance(cells, np.ndarray)
    }
    return replace(kinds, **columns)


def for_rows(
    compute: Callable[[Block], Floats], results: int, kinds: Kinds, assumptions: Assumptions, rows: Sequence[int] | Ints
) -> tuple[Floats, dict[int, ActuarialError]]:
    """The `results` of `compute` for some kinds, which may stand in any order, and the errors of those that fail."""
    errors: dict[int, ActuarialError] = {}
    found, wanted = np.full((results, len(kinds.group)), np.nan), np.asarray(rows, np.intp)
    wanted = wanted[np.argsort(kinds.group[wanted], kind="stable")]
    for alike in np.split(wanted, np.flatnonzero(np.diff(kinds.group[wanted])) + 1):
        for members in np.split(alike, range(BLOCK, len(alike), BLOCK)):
            done, failed = by_row(lambda some: compute(Block.of(kinds, assumptions, some)), members)
            errors |= failed
            for valued, values in done:
                found[:, valued] = values
    return found, errors
