import pytest

from pyactuarial_addin import call
from pyactuarial_addin.functions import all_functions
from tests.core.analyses.profit.textbook import Endowment

POLICY, EXPECTED = ("SULT", 0.03, "CH1942", 40, 20), ("SULT", 0.04)
PRICED, BOOK = Endowment("SULT", 0.03, 40, 20), Endowment("SULT", 0.04, 40, 20)


def ask(name, *cells, **named):
    names = [argument.name for argument in all_functions()[name].arguments]
    assert set(named) <= set(names)
    return call(name, *cells, *(named.get(one) for one in names[len(cells) :]))


def test_a_bad_row_fails_alone_and_a_blank_premium_is_the_gross_premium():
    found = ask("PA_DIVIDEND_CAPACITY", *POLICY, [[0], [21], [0], [0]], *EXPECTED, premium=[[0.046], [1], [None], [0]])
    assert found[0][0] == pytest.approx(BOOK.new_capacity(0.046))
    assert (found[1][0].code, found[3][0].code) == ("#NUM!", "#NUM!")
    assert found[2][0] == pytest.approx(BOOK.new_capacity(PRICED.premium()))


def test_the_kept_dividend_may_be_blank_but_not_0():
    found = ask("PA_DIVIDEND_CAPACITY", *POLICY, [[9], [9], [9]], *EXPECTED, kept_dividend=[[0.01], [None], [0]])
    assert found[0][0] == pytest.approx(BOOK.further_step(9, PRICED.premium(), PRICED.reserve(9), 0.01))
    assert found[1][0] == pytest.approx(BOOK.capacity(9, PRICED.premium(), PRICED.reserve(9)))
    assert "kept_dividend is 0" in found[2][0].message


@pytest.mark.parametrize("lapses", [[[0.1], [0.05], [None]], [["10 %", 0.05]]])
def test_lapses_come_as_a_column_or_a_row(lapses):
    book = Endowment("SULT", 0.04, 40, 20, lambda t: 0.05 if t else 0.1, PRICED.surrender)
    found = ask("PA_SUFFICIENT_RESERVE", *POLICY, 1, *EXPECTED, 0.02, lapses=lapses)
    assert found == pytest.approx(book.sufficient(1, PRICED.premium(), 0.02))


def test_a_dividend_that_no_premium_can_finance_fails_in_its_own_cell():
    found = ask("PA_PROFIT_PREMIUM", *POLICY, dividend=[[0.02, 0.3]])
    assert found[0][0] == pytest.approx(PRICED.premium(0.02))
    assert "no premium can finance" in found[0][1].message
