"""The policy calculator: one policy's premiums, reserves and exit values, on a tariff that is picked from a list."""

from pyactuarial_addin.sheets import Book
from workbooks.scripts.policy_calculator.front import write_calculator
from workbooks.scripts.policy_calculator.tariffs import write_tariffs
from workbooks.scripts.policy_calculator.years import write_lists, write_schedule, write_workings


def build() -> Book:
    book = Book("Policy calculator")
    calculator = book.sheet("Calculator", (23, 20, 31, 2, 31, 31))
    tariffs = write_tariffs(book.sheet("Tariffs", (39, 25)))
    write_schedule(book.sheet("Schedule", (5, 5) + (9,) * 11))
    workings, lists = book.sheet("Workings", (30, 20) + (17,) * 13), book.sheet("Lists", (8, 16, 16, 16, 16, 4, 24))
    workings.hidden = lists.hidden = True
    write_workings(workings, tariffs)
    write_calculator(calculator, tariffs, write_lists(lists))
    return book
