"""Write a policy as a workbook that an auditor can follow and change without the add-in."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import replace
from importlib.metadata import version
from typing import Any

import numpy as np

from pyactuarial.basis.basis import Basis
from pyactuarial.basis.interest import Interest, flat_rate
from pyactuarial.basis.payments import LIFE
from pyactuarial.contract.by_year import ByYear
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.tariff import Tariff
from pyactuarial.errors import UnreadableError, require
from pyactuarial.mortality.table import Table
from pyactuarial.tables.catalog import load_table
from pyactuarial_addin.audit import formulas
from pyactuarial_addin.audit.commutation import write_commutation
from pyactuarial_addin.audit.evaluation import evaluate
from pyactuarial_addin.audit.formulas import Step
from pyactuarial_addin.audit.inputs import LOWEST_INTEREST, Policy, write_inputs
from pyactuarial_addin.sheets import Area, Book, Column, Formula, Sheet
from pyactuarial_addin.sheets.style import RULE
from pyactuarial_addin.sheets.tariff_keys import TARIFF_KEYS

_AMOUNT, _DIFFERENCE = "#,##0.0000", "0.0E+00"


def write_audit(
    path: str | os.PathLike[str],
    table: Table | str | os.PathLike[str],
    interest: Interest | str,
    tariff: Tariff | str | Mapping[str, Any],
    age: float,
    term: float = LIFE,
    sum_insured: float = 1.0,
    premium_term: float | None = None,
) -> None:
    """Write an .xlsx file of native formulas, from q to the paid-up sum, with our own results beside them.

    Commutation columns need one rate of interest and a whole age, so a curve or a fractional age is refused.
    """
    contract = Contract(Basis(load_table(table), interest), tariff, age, term, sum_insured, premium_term)
    book = _book(_policy(contract, premium_term), contract)
    book.save(path, evaluate(book))


def _policy(contract: Contract, premium_term: float | None) -> Policy:
    if beyond := [
        key for key in contract.tariff.given if key not in TARIFF_KEYS or type(getattr(contract.tariff, key)) is ByYear
    ]:
        raise UnreadableError(f"The audit sheet has no formula for the tariff's {beyond[0]}.")
    if contract.kinds.size != 1:
        raise UnreadableError("An audit sheet shows one policy. Give one age, term, sum_insured and premium_term.")
    rate, age = flat_rate(contract.basis.interest, "an audit sheet"), contract.age.item()
    require(age.is_integer(), "age is {0:g}, but the commutation columns of an audit sheet need a whole age.", age)
    message = "interest is {0:.2%}, but commutation columns lose their precision below {1:.0%}. Use a higher rate."
    require(rate >= LOWEST_INTEREST, message, rate, LOWEST_INTEREST)
    paid = None if premium_term is None or np.isnan(premium_term) else premium_term
    term, amount = contract.term.item(), contract.sum_insured.item()
    return Policy(contract.basis.table, rate, contract.tariff, int(age), term, amount, paid)


def _book(policy: Policy, contract: Contract) -> Book:
    product = policy.tariff.product.replace("_", " ") + (" in arrears" if policy.tariff.timing != "due" else "")
    book = Book(f"Audit sheet: {product} on {policy.table.name}")
    front = book.sheet("Audit", (24, 15, 15, 15, 54))
    reserves = book.sheet("Reserves", (5, 6) + (12, 12, 9) * len(formulas.RESERVES))
    present_values = _write_present_values(book.sheet("Present values", (6, 6) + (14,) * 7), policy)
    write_commutation(book, policy)
    differences = _write_reserves(reserves, present_values, contract)
    _write_front(front, book.title, policy, contract, differences)
    return book


def _write_front(sheet: Sheet, title: str, policy: Policy, contract: Contract, differences: list[Area]) -> None:
    sheet.title(
        title,
        f"Native formulas only, beside the results of pyactuarial {version('pyactuarial')}. Change any yellow cell. "
        "The steps are the sheets Commutation, Present values and Reserves, in that order.",
    )
    sheet.define("status", sheet.status(Formula(_STATUS)))
    sheet.skip()
    sheet.heading("Results")
    premiums = sheet.table(
        [
            Column("Yearly premium", [step.label for step in formulas.PREMIUMS], "text"),
            Column("By formula", [_if_in_range(step) for step in formulas.PREMIUMS], _AMOUNT, "own", role="result"),
            *_comparison("own", [contract.net_premium(), contract.gross_premium()]),
            Column("Formula", [step.notation for step in formulas.PREMIUMS], "text"),
        ]
    )
    _fade_when_changed(sheet, premiums["own stored"])
    for row, step in enumerate(formulas.PREMIUMS):
        sheet.define(step.name, premiums["own"][row])
    cells = ",".join(map(str, [premiums["own difference"], *differences]))
    largest = Formula(f'=IF(unchanged=1,MAX(MAX({cells}),-MIN({cells})),"")')
    remark = "Of both premiums, and of all reserves and exit values on the sheet Reserves."
    sheet.field("Largest difference", largest, _DIFFERENCE, name="largest_difference", remark=remark)
    sheet.skip()
    sheet.heading("Inputs")
    write_inputs(sheet, policy)
    sheet.skip()
    sheet.heading("Terms and constants")
    for step in formulas.terms(policy):
        sheet.field(step.label, _if_in_range(step), step.unit, name=step.name, remark=f"{step.name}: {step.notation}")


_STATUS = (
    '=IF(in_range=0,"An input is out of range: see the column Check. Nothing is computed.",'
    f'IF({formulas.PREMIUM_YIELD}<=1E-9,"beta and alpha_premium_sum take the whole premium. Lower them.",'
    'IF(unchanged=0,"OK: the formulas follow your inputs. The stored results of pyactuarial no longer apply.",'
    'IF(largest_difference<=1E-9*sum_insured,"OK: the formulas agree with pyactuarial to a billionth of the sum.",'
    '"The formulas do NOT agree with pyactuarial."))))'
)


def _if_in_range(step: Step) -> Formula:
    return Formula(f'=IF(in_range=1,{step.formula},"")')


def _comparison(key: str, stored: Sequence[Any], group: str = "") -> list[Column]:
    differences = [Formula(f'=IF(unchanged=1,[@{key}]-[@{key} stored],"")')] * len(stored)
    return [
        Column("pyactuarial", stored, _AMOUNT, f"{key} stored", group, "printed"),
        Column("Difference", differences, _DIFFERENCE, f"{key} difference", group, "difference"),
    ]


def _fade_when_changed(sheet: Sheet, stored: Area) -> None:
    sheet.highlights.append((stored, "=unchanged=0", {"font_color": RULE, "font_strikeout": True}))


def _write_legend(sheet: Sheet, steps: Sequence[Step]) -> None:
    for step in steps:
        if step.notation:
            sheet.note(f"{step.label} = {step.notation}.")
    sheet.skip()


def _by_year(formula: str) -> Formula:
    return Formula(f'=IF([@t]="","",{formula})')


def _write_present_values(sheet: Sheet, policy: Policy) -> dict[str, Area]:
    steps = formulas.present_values(policy)
    sheet.title("Present values", "For a sum of 1, at each anniversary t, for a policy in force then.")
    _write_legend(sheet, steps)
    later = Formula('=IF([^t]="","",IF([^t]<last_year,[^t]+1,""))')
    columns = sheet.table(
        [
            Column("t", [Formula('=IF(in_range=1,0,"")'), *[later] * (len(policy.ages) - 1)], "whole"),
            Column("Age", _by_year("age+[@t]"), "whole"),
            *(Column(step.label, _by_year(step.formula), step.unit, step.name) for step in steps),
        ],
        freeze=True,
    )
    for name, key in (("benefits_0", "A"), ("a_0", "a"), ("b_0", "b")):
        sheet.define(name, columns[key][0])
    sheet.print_while_filled(columns["t"])
    return columns


def _write_reserves(sheet: Sheet, present_values: dict[str, Area], contract: Contract) -> list[Area]:
    """Return the columns of differences."""
    sheet.title("Reserves and exit values", "At each anniversary t, before the premium of that day.")
    _write_legend(sheet, formulas.RESERVES)
    rows = [{key: area[row] for key, area in present_values.items()} for row in range(present_values["t"].rows)]
    durations = np.arange(contract.last_duration.item() + 1)
    columns = [Column(key, [Formula(f"={row[key]}") for row in rows], "whole") for key in ("t", "Age")]
    for step in formulas.RESERVES:
        own = Column("By formula", [_by_year(step.formula.format_map(row)) for row in rows], _AMOUNT, step.name)
        stored = getattr(contract, step.name)(durations).ravel()
        columns += [replace(own, group=step.label), *_comparison(step.name, stored, step.label)]
    areas = sheet.table(columns, freeze=True)
    for step in formulas.RESERVES:
        sheet.define(f"{step.name}s", areas[step.name])
        _fade_when_changed(sheet, areas[f"{step.name} stored"])
    sheet.print_while_filled(areas["t"])
    return [areas[f"{step.name} difference"] for step in formulas.RESERVES]
