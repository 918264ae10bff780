"""The map of Streit's formulas in docs/profit.md is complete, and names only what exists."""

import re
from pathlib import Path
from pkgutil import resolve_name

import pytest

from pyactuarial_addin.functions import all_functions

PAGE = (Path(__file__).parents[1] / "docs" / "profit.md").read_text(encoding="utf-8")
ROWS = re.findall(r"^\| \((\d+)\) \|.*\| `(PA_\w+)` \|(.*)\| `([\w.]+)` \|$", PAGE, re.MULTILINE)


def test_all_31_formulas_are_listed():
    assert [int(row[0]) for row in ROWS] == list(range(1, 32))


@pytest.mark.parametrize(("number", "function", "options", "core"), ROWS, ids=[row[0] for row in ROWS])
def test_the_function_its_arguments_and_the_core_name_exist(number, function, options, core):
    arguments = {argument.name for argument in all_functions()[function].arguments}
    assert set(re.findall(r"`(\w+)`", options)) <= arguments
    package = "contract.contract" if core.startswith("Contract.") else "analyses"
    assert resolve_name(f"pyactuarial.{package}.{core}").__name__.upper() == function.removeprefix("PA_")
