import re

import pytest

from pyactuarial_addin import call
from pyactuarial_addin.functions import all_functions

FUNCTIONS = pytest.mark.parametrize("function", all_functions().values(), ids=all_functions())


@FUNCTIONS
def test_example_gives_its_result(function):
    example = function.example
    result = call(function.name, *example.cells)
    assert isinstance(result, list) == (example.at is not None), result
    if example.at:
        result = result[example.at[0]][example.at[1]]
    assert result == (example.result if isinstance(example.result, str) else pytest.approx(example.result, rel=1e-8))


@FUNCTIONS
def test_help_fits_the_function_wizard(function):
    assert re.fullmatch(r"PA(_[A-Z]+)+", function.name)
    assert function.german
    for text in [function.help, *(argument.help for argument in function.arguments)]:
        assert 0 < len(text) <= 255
        assert text.endswith(".")
