"""Rows of totals among the policies, told by their label or by their arithmetic."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa

from pyactuarial.arrays import Floats, Ints
from pyactuarial.reading.long_columns import may_hold

_WORD = r"(?:grand|sub|sous|zwischen|gesamt|end|ins)?[- ]?(?:totals?|totaux|totale|summen?|sum|somme|gesamt|ergebnis)"
_MEAN = "average|durchschnitt|mittelwert|moyenne"
_ALONE = rf"\W*(?:{_WORD}(?: g[ée]n[ée]ral)?|{_MEAN})\W*"
#: Each of those words has one of these letters.
_LETTERS = b"tTmMgG"
#: In a batch of more rows, labels are read only at its ends and where a sum covers the two above it.
_ALL_READ = 20_000


def unlabelled_total(sums: Floats, others: Sequence[Any], blanks: Ints) -> tuple[int, bool] | None:
    """The first or last row if it has the sum of all others, and whether it is surely a total.

    It is if the `others`, such as ages and terms, add up too. It may be if they could be averages.
    The rows `blanks` have no sum, and do not count.
    """
    others = [column for column in others if np.ndim(column)]
    rows: Any = range(len(sums))
    if len(blanks):
        rows, sums, *others = (np.delete(column, blanks) for column in (np.arange(len(sums)), sums, *others))
    for row in (len(sums) - 1, 0) if len(sums) > 2 and others else ():
        if _is_sum_of_rest(sums, row):
            sure = all(_is_sum_of_rest(column, row) for column in others)
            if sure or all((one <= one[row]).sum() > 1 < (one >= one[row]).sum() for one in others):
                return int(rows[row]), sure
    return None


def labelled_totals(labels: Sequence[pd.Series], sums: Floats) -> list[int]:
    """`Total` alone is enough. `Total Zurich` must also add up, since a product or an employer may be called so."""
    found = set()
    labels = [column for column in labels if column.dtype.kind in "OU" and _may_have_words(column)]
    rows = _suspects(sums) if labels else np.arange(0)
    for column in labels:
        texts = pd.Series(column.array.take(rows), rows).astype("string")
        texts = texts[texts.str.contains(rf"\b(?:{_WORD}|{_MEAN})\b", case=False, na=False)]
        start, earlier = 0, 0.0
        for row, alone in zip(texts.index, texts.str.fullmatch(_ALONE, case=False), strict=True):
            run = np.nansum(sums[start:row]) if row - start < _ALL_READ else np.nan
            if alone or (row - start > 1 and _close(sums[row], run)) or (start and _close(sums[row], earlier + run)):
                found.add(row)
                start, earlier = row + 1, earlier + run
    return sorted(found)


def _may_have_words(column: pd.Series) -> bool:
    in_arrow = isinstance(column.dtype, pd.StringDtype) and column.dtype.storage == "pyarrow"
    return not in_arrow or may_hold(pa.array(column), _LETTERS)


def _suspects(sums: Floats) -> np.ndarray:
    if len(sums) <= _ALL_READ:
        return np.arange(len(sums))
    large = np.ones(len(sums), dtype=bool)
    large[2:-2] = sums[2:-2] >= sums[1:-3] + sums[:-4]
    return np.flatnonzero(large)


def _is_sum_of_rest(column: np.ndarray, row: int) -> bool:
    """A few rows rule out a policy, which spares adding up all."""
    value, some = float(column[row]), np.nansum(column[1:-1][:100])
    return value > 0 and value >= some - 0.5 and _close(2 * value, np.nansum(column))


def _close(first: float, second: float) -> bool:
    return abs(first - second) <= 1e-6 * abs(second)
