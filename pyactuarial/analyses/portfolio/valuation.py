"""Value a batch: each kind of policy once, and each row as a multiple of its kind."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cache, partial
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from pyactuarial.analyses.portfolio.assumptions import Assumptions
from pyactuarial.analyses.portfolio.blocks import AMOUNTS, Block
from pyactuarial.analyses.portfolio.cautions import Cautions
from pyactuarial.analyses.portfolio.kinds import Kinds, Policies, is_between_anniversaries, read_policies
from pyactuarial.analyses.portfolio.strengthening import FURTHER, further_results, to_compute
from pyactuarial.analyses.portfolio.terms import Terms
from pyactuarial.analyses.portfolio.totals import Totals
from pyactuarial.analyses.portfolio.weights import Weights
from pyactuarial.arrays import Floats, Ints
from pyactuarial.basis.interest import Curve
from pyactuarial.errors import ActuarialError, unknown_name
from pyactuarial.grouping import as_slice, chunks
from pyactuarial.reading.extracts.doubts import Doubts
from pyactuarial.reading.extracts.faults import Faults
from pyactuarial.reading.extracts.layout import Batch, Layout
from pyactuarial.rowwise import by_row

#: What a policy was valued as. They can be asked for among the results.
DETAILS = ("tariff", "product", "table", "interest", "age", "duration", "count", "sum_insured")
#: Every result that is an amount of money.
MONEY = (*AMOUNTS, *FURTHER)
#: The kinds in one calculation. It bounds the memory where every policy has an age of its own.
BLOCK = 16_384


@dataclass(frozen=True)
class Valued:
    """The `values` have the batch's index. A failed row has no amounts, and its reason under `error`."""

    values: pd.DataFrame
    faults: Faults
    doubts: Doubts
    cautions: Cautions


def usual_results(layout: Layout, assumptions: Assumptions) -> tuple[str, ...]:
    """The amounts, after the age and duration that they stand for if these were worked out."""
    worked_out = "birth_date" in layout.places or is_between_anniversaries(layout, assumptions)
    return (*("age", "duration") * worked_out, *amounts_of(assumptions))


def amounts_of(assumptions: Assumptions) -> tuple[str, ...]:
    """The `AMOUNTS`, and those that the assumptions ask for besides."""
    return (*AMOUNTS, *further_results(assumptions))


def value_batch(
    batch: Batch, layout: Layout, assumptions: Assumptions, results: Sequence[str], totals: Totals | None = None
) -> Valued:
    """The columns `policy_id` if there is one, the `results`, and `error`. The batch is added to `totals`."""
    for name in results:
        if name not in (*MONEY, *DETAILS):
            raise unknown_name("result", name, (*MONEY, *DETAILS))
    further = to_compute(assumptions, results)
    policies = read_policies(batch, layout, assumptions, for_totals=totals is not None)
    kinds, kind, faults = policies.kinds, policies.kind, policies.faults
    weights, cautions = cache(partial(Weights.of, policies)), Cautions()

    def weigh(members: Ints) -> Weights:
        return weights().of_kinds(members)

    amounts = _Amounts([name for name in MONEY if name in results], policies)

    def value(members: Ints) -> dict[int, ActuarialError]:
        done, failed = by_row(partial(_block_with, further, kinds, assumptions), members)
        for valued, (block, found) in done:
            places = as_slice(valued)
            for name in amounts.names:
                amounts.put(name, places, found[name] if name in found else block.amount(name))
            cautions.add_block(block, partial(weigh, valued))
            if totals is not None:
                totals.add_block(block, weigh(valued), found)
        return failed

    errors: dict[int, ActuarialError] = {}
    for members in in_blocks(kinds, kind[~faults.failed] if faults.errors else None):
        errors |= value(members)  # each block is freed before the next, which finds its memory in the cache
    faults.add_by_kind(errors, kind)

    columns: dict[str, Any] = {"policy_id": batch.cells["policy_id"]} if "policy_id" in batch.cells else {}
    money = amounts.by_row()
    columns |= {name: money[name] if name in money else detail(name, policies) for name in results}
    values = pd.DataFrame(columns | {"error": faults.reasons()}, batch.cells.index, copy=False)
    if totals is not None:
        totals.add_rows(values, batch.blank)
        totals.doubts.add(policies.doubts)
        totals.cautions.add(cautions)
    return Valued(values, faults, policies.doubts, cautions)


def _block_with(
    further: Sequence[str], kinds: Kinds, assumptions: Assumptions, members: Ints
) -> tuple[Block, dict[str, Floats]]:
    block = Block.of(kinds, assumptions, members)
    return block, {name: FURTHER[name](block) for name in further}


def in_blocks(kinds: Kinds, sound: Ints | None) -> Iterator[Ints]:
    """Runs of kinds with the same terms. `sound` has the kind of each row without a fault, if some have one."""
    count = len(kinds.group)
    is_wanted = None if sound is None else np.bincount(sound, minlength=count) > 0
    edges = np.flatnonzero(kinds.group[1:] != kinds.group[:-1]) + 1
    for first, end in pairwise([0, *edges.tolist(), count]):
        members = np.arange(first, end) if is_wanted is None else first + np.flatnonzero(is_wanted[first:end])
        for start in range(0, len(members), BLOCK):
            yield members[start : start + BLOCK]


class _Amounts:
    """The columns of money, first by kind and in the end by row.

    Fresh memory costs more than the arithmetic. So all lie in one table, in which each column by row takes the place of
    the one by kind before it, and a column that stays 0 is never touched.
    """

    def __init__(self, names: Sequence[str], policies: Policies) -> None:
        self.names, self._policies = names, policies
        self._spare, *columns = np.zeros((len(names) + 1, len(policies.kind)))
        self._by_kind = dict(zip(names, columns, strict=True))
        self._filled: set[str] = set()

    def put(self, name: str, kinds: Ints | slice, values: Floats) -> None:
        if name in self._filled or values.any():
            self._filled.add(name)
            if isinstance(kinds, slice):
                np.add(values, 0.0, out=self._by_kind[name][kinds])  # no -0.0
            else:
                self._by_kind[name][kinds] = values + 0.0

    def by_row(self) -> dict[str, Floats]:
        """Each row's multiple of its kind, or NaN. It uses up the values by kind."""
        kind, multiple, faults = self._policies.kind, self._policies.multiple, self._policies.faults
        if faults.errors:
            multiple = np.where(faults.failed, np.nan, 1.0 if multiple is None else multiple)
        found, free = {}, self._spare
        for name, own in self._by_kind.items():
            if name not in self._filled and not faults.errors:
                found[name] = own
                continue
            for part in chunks(len(kind)):
                scaled = own.take(kind[part], out=free[part], mode="wrap")  # the default mode would copy
                if multiple is not None:
                    scaled *= multiple[part]
            found[name], free = free, own
        return found


def detail(name: str, policies: Policies) -> Any:
    kinds, failed = policies.kinds, policies.faults.failed
    if name in ("tariff", "product", "table", "interest"):
        labels = pd.Series({group: _label(name, terms) for group, terms in kinds.terms.items()}, dtype=object)
        labels = labels.reindex(range(kinds.group.max(initial=0) + 1))
        if name != "interest":
            codes, names = pd.factorize(labels)
            codes = np.where(failed, -1, codes[kinds.group][policies.kind])
            return pd.Categorical.from_codes(codes, names.astype(str))
        values = labels.to_numpy(dtype=np.float64)[kinds.group][policies.kind]
    elif name == "age":
        values = kinds.age.take(policies.kind)
    elif name == "duration":
        values = np.empty(len(failed))
        for part in chunks(len(failed)):
            values[part] = Block.duration_at(kinds.elapsed.take(policies.kind[part]))
    else:
        given = policies.sum_insured if name == "sum_insured" else 1.0 if policies.count is None else policies.count
        values = np.full(len(failed), given)
    if policies.faults.errors:
        values[failed] = np.nan
    return values


def _label(name: str, terms: Terms) -> str | float | None:
    interest = terms.basis.interest
    return {
        "tariff": terms.name or None,
        "product": terms.tariff.product,
        "table": terms.basis.table.name,
        "interest": None if isinstance(interest, Curve) else interest,
    }[name]
