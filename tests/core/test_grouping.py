from types import SimpleNamespace

import numpy as np
import pytest

from pyactuarial import grouping
from pyactuarial.grouping import distinct, worth_grouping


@pytest.mark.parametrize("values", [[1, 2, 3], [0.5, 1, 1e12], [7, np.inf], range(200)])
def test_distinct_rows_rebuild_the_columns(values):
    columns = list(np.random.default_rng(0).choice(np.array(values, float), (5, 500)))
    sample, kinds = distinct(columns)
    assert len(sample) == len(set(zip(*columns, strict=True)))
    assert all((column[sample][kinds] == column).all() for column in columns)


def test_a_32_bit_python_keeps_different_rows_apart(monkeypatch):
    """The two last rows have keys that are 2 ** 32 apart."""
    monkeypatch.setattr(grouping, "np", SimpleNamespace(**vars(np) | {"intp": np.int32}))
    rows = np.arange(2**17)
    columns = [np.append(rows, [0, 2**15]), np.append(rows, [5, 5])]
    assert len(distinct(columns)[0]) == len(rows) + 2


@pytest.mark.parametrize(("kinds", "expected"), [(1, True), (10_000, True), (100_000, False), (10**9, False)])
def test_grouping_pays_where_rows_repeat(kinds, expected):
    column = np.random.default_rng(0).integers(kinds, size=100_000)
    assert worth_grouping([column, np.full(len(column), np.nan)]) == worth_grouping([np.sort(column)]) == expected
