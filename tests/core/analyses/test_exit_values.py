import numpy as np
import pytest

from pyactuarial.analyses.exit_values import exit_value
from pyactuarial.basis.basis import Basis
from pyactuarial.contract.contract import Contract
from pyactuarial.errors import OutOfRangeError
from tests.core.analyses.profit.textbook import Endowment

BASIS = Basis("SM 1929/32", 0.03)
POLICY, BOOK = Contract(BASIS, "CH1942", 30, 25), Endowment("SM 1929/32", 0.03, 30, 25)


def between(values, time):
    return np.interp(time, range(26), [values(t) for t in range(26)])


@pytest.mark.parametrize(("period", "end"), [("month", 7 + 4 / 12), ("quarter", 7.5), ("year", 8)])
def test_arrears_come_off_the_value_at_the_end_of_the_period(period, end):
    arrears = (end - 7.25) * BOOK.premium()
    assert exit_value(POLICY, 7.3, 7.25, period=period) == pytest.approx(between(BOOK.surrender, end) - arrears)
    paid_up = between(BOOK.paid_up, end) - arrears / between(BOOK.A, end)
    assert exit_value(POLICY, 7.3, 7.25, "paid_up", period) == pytest.approx(paid_up)


def test_premiums_paid_ahead_extend_the_policy_or_come_back():
    assert exit_value(POLICY, 7.3, 8) == pytest.approx(BOOK.surrender(8))
    refunded = between(BOOK.surrender, 7.5) + 0.02
    assert exit_value(POLICY, 7.3, 8, period="quarter", prepaid="refund", premium=0.04) == pytest.approx(refunded)


def test_anniversaries_give_the_anniversary_values():
    years = np.arange(1, 26)
    assert exit_value(POLICY, years, years) == pytest.approx(POLICY.surrender_value(years))
    assert exit_value(POLICY, years, years, "paid_up") == pytest.approx(POLICY.paid_up_sum(years))


def test_a_tenth_of_the_term_grants_values_before_three_years():
    tenth = Contract(BASIS, "CH1942; waiting_share=10%", 30, 25)
    floor = 2 / 3 * between(BOOK.reserve, 2.5)
    assert exit_value(tenth, [2.2, 2.45], [2.25, 2.5]) == pytest.approx([0, floor])
    assert exit_value(POLICY, [2.45, 3.4], [2.5, 2.75]).tolist() == [0, 0]


def test_a_term_policy_that_is_fully_paid_keeps_its_sum_to_the_end():
    assert exit_value(Contract(BASIS, "term", 30, 10, 500, 5), [6.5, 9.5, 9.99], 5, "paid_up") == pytest.approx(500)
    assert exit_value(Contract(BASIS, "term", 30, 10, 500), 9.99, [9, 10], "paid_up") == pytest.approx([0, 500])


@pytest.mark.parametrize(
    ("ask", "words"),
    [
        (lambda: exit_value(POLICY, 25.1, 25), r"run for 25\.1 years"),
        (lambda: exit_value(POLICY, 7.3, 9), "at most 8"),
        (lambda: exit_value(POLICY, 7.3, 0), "paid_years is 0"),
        (lambda: exit_value(POLICY, 7.3, 8, "paid_up", prepaid="refund"), "pays nothing out"),
        (lambda: exit_value(Contract(BASIS, "immediate_annuity; surrender=yes", 65), 2.5, 1), "annuity in payment"),
    ],
)
def test_impossible_input_is_refused(ask, words):
    with pytest.raises(OutOfRangeError, match=words):
        ask()
