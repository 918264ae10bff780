"""Find each row of the opening file in the closing one."""

import numpy as np
import pandas as pd

from pyactuarial.analyses.portfolio.movement.extracts import Extract
from pyactuarial.arrays import Ints

#: A policy may have several rows. They are matched by all of these, and those left over by fewer and fewer.
_KEYS = ["id", "issued", "product", "sum"]
#: A month's share of a year depends on its days, so a span of time differs by this much from policy to policy.
DAYS_APART = 0.012


def match(opening: Extract, closing: Extract, years: float) -> tuple[Ints, Ints]:
    """The places of the pairs in the two files. A row without a partner has -1 for it.

    Rows that have a value at neither date are left out.
    """
    codes = pd.factorize(np.concatenate([opening.ids, closing.ids]))[0]
    before, after = _keys(opening, codes[: len(opening.ids)], 0), _keys(closing, codes[len(opening.ids) :], years)
    further = after["id"].duplicated(keep=False) & (closing.kinds.elapsed < years)
    before, pairs = before[~opening.to_come[before.index]], []
    for count in range(len(_KEYS), 0, -1):
        keys = _KEYS[:count]
        left, right = before, after if count > 1 else after[~further[after.index]]
        left, right = (side.assign(nth=side.groupby(keys, dropna=False).cumcount()) for side in (left, right))
        found = left.merge(right, on=[*keys, "nth"])[["place_x", "place_y"]].to_numpy()
        before, after = before.drop(found[:, 0]), after.drop(found[:, 1])
        pairs.append(found)
    pairs += [np.column_stack([before["place"], np.full(len(before), -1)])]
    pairs += [np.column_stack([np.full(len(after), -1), after["place"]])]
    first, second = np.concatenate(pairs).astype(np.intp).T
    kept = np.flatnonzero((opening.valued[first] & (first >= 0)) | (closing.valued[second] & (second >= 0)))
    kept = kept[np.lexsort((first[kept], second[kept], second[kept] < 0))]
    return first[kept], second[kept]


def _keys(extract: Extract, ids: Ints, later: float) -> pd.DataFrame:
    """Rows with a value come first, so that one that has ended does not take the partner of its successor."""
    kinds = extract.kinds
    columns = (
        ids,
        np.round(12 * (kinds.elapsed - later)),
        extract.of_terms(lambda one: one.tariff.product, ""),
        kinds.sum_insured,
    )
    frame = pd.DataFrame(dict(zip(_KEYS, columns, strict=True)) | {"place": np.arange(len(ids))})
    return frame.iloc[np.lexsort((-kinds.elapsed, ~extract.valued))]
