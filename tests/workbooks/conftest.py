"""The committed workbooks, in real Calc. The extension recalculates each as it opens."""

import shutil
from contextlib import ExitStack
from functools import cache, partial

import pytest

from workbooks.scripts.toolkit.building import files_of


def _open_copy(office, stack, folders, name):
    files = files_of(name)
    assert len(files) == 1, f"Run: python -m workbooks.scripts {name}"
    return stack.enter_context(office.open(shutil.copy(files[0], folders.mktemp(name))))


@pytest.fixture(scope="session")
def recalculated(office, tmp_path_factory):
    """`recalculated(name)` is the workbook, shared by all tests. Do not change it."""
    with ExitStack() as stack:
        yield cache(partial(_open_copy, office, stack, tmp_path_factory))


@pytest.fixture
def editable(office, tmp_path_factory):
    """`editable(name)` is a copy of the workbook for this test alone."""
    with ExitStack() as stack:
        yield partial(_open_copy, office, stack, tmp_path_factory)
