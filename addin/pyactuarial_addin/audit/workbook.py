"""Write a policy as a workbook that an auditor can follow and change without the add-in."""

import os
import re
from collections.abc import Mapping, Sequence
from importlib.metadata import version
from typing import Any

import numpy as np

from pyactuarial.analyses.instalments import instalment
from pyactuarial.basis.basis import Basis
from pyactuarial.basis.interest import Interest, flat_rate
from pyactuarial.basis.payments import LIFE
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.doubts import doubts
from pyactuarial.contract.tariff import Tariff
from pyactuarial.errors import UnreadableError, require
from pyactuarial.mortality.table import Table
from pyactuarial.tables.catalog import load_table
from pyactuarial_addin.audit import values
from pyactuarial_addin.audit.commutation import write_commutation
from pyactuarial_addin.audit.evaluation import evaluate
from pyactuarial_addin.audit.inputs import LOWEST_INTEREST, write_inputs
from pyactuarial_addin.audit.payments import AMOUNT, payments, terms
from pyactuarial_addin.audit.policy import Policy, Step
from pyactuarial_addin.audit.reserves import exit_steps, reserves
from pyactuarial_addin.sheets import Area, Book, Column, Formula, Sheet
from pyactuarial_addin.sheets.style import RULE

_DIFFERENCE = "0.0E+00"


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
    if contract.kinds.size != 1:
        raise UnreadableError("An audit sheet shows one policy. Give one age, term, sum_insured and premium_term.")
    rate, age = flat_rate(contract.basis.interest, "an audit sheet"), contract.age.item()
    require(age.is_integer(), "age is {0:g}, but the commutation columns of an audit sheet need a whole age.", age)
    message = "interest is {0:.2%}, but commutation columns lose their precision below {1:.0%}. Use a higher rate."
    lowest = min(rate, contract.tariff.exit_interest or 0)
    require(lowest >= LOWEST_INTEREST, message, lowest, LOWEST_INTEREST)
    paid = None if premium_term is None or np.isnan(premium_term) else premium_term
    term, amount = contract.term.item(), contract.sum_insured.item()
    return Policy(contract.basis.table, rate, contract.tariff, int(age), term, amount, paid)


def _book(policy: Policy, contract: Contract) -> Book:
    product = policy.tariff.product.replace("_", " ") + (" in arrears" if policy.tariff.timing != "due" else "")
    book = Book(f"Audit sheet: {product} on {policy.table.name}")
    front = book.sheet("Audit", (30, 15, 15, 15, 60))
    results = book.sheet("Reserves", (5, 6) + (12, 12, 9) * len(reserves(policy)))
    tables = [("Payments", _PAYMENTS, payments(policy), "cover")]
    tables += [
        (side.title("Present values"), _VALUES, values.present_values(policy, side), "cover") for side in policy.sides
    ]
    tables.append(("Exit values", _EXITS, exit_steps(policy), "last_year"))
    columns: dict[str, Area] = {}
    for name, subtitle, steps, last in tables:
        sheet = book.sheet(name, (6, 6) + (14,) * max(len(steps), 6))
        _write_legend(sheet, name, subtitle, steps)
        own = [Column(step.label, _by_year(step, steps, columns, policy), step.unit, step.name) for step in steps]
        columns |= _write_years(sheet, policy, last, own)
    older = [side.a_year_older for side in policy.sides if side.table.select and policy.tariff.zillmer_rule == "crvm"]
    for side in (*policy.sides, *older):
        write_commutation(book, side)
    differences = _write_reserves(results, policy, columns, contract)
    _write_front(front, book.title, policy, contract, differences)
    formulas = " ".join(
        one.content.text for sheet in book.sheets for one in sheet.entries.values() if isinstance(one.content, Formula)
    )
    for name in sorted(set(re.findall(r"\b(\w+)_0\b", formulas))):
        front.define(f"{name}_0", columns[name][0])
    front.define("counted_all", columns["counted"])
    return book


_PAYMENTS = "What the tariff pays and charges at each anniversary t and in the year after it."
_VALUES = (
    "For a policy in force at t, the value of each column of Payments: X(t) = what is paid to the living in the year "
    "+ T(t) × what a death brings + E(t) X(t+1)."
)
_EXITS = "The steps to the surrender value and the paid-up sum."


def _write_front(sheet: Sheet, title: str, policy: Policy, contract: Contract, differences: list[Area]) -> None:
    sheet.title(
        title,
        f"Native formulas only, beside the results of pyactuarial {version('pyactuarial')}. Change any yellow cell, by "
        "hand or with Goal Seek. The steps are Commutation, Payments, Present values, Exit values and Reserves.",
    )
    sheet.define("status", sheet.status(Formula(_STATUS)))
    for doubt in doubts(policy.tariff, policy.table, policy.interest):
        sheet.note(f"Warning: as written, {doubt}")
    sheet.skip()
    _write_results(sheet, policy, contract, differences)
    sheet.skip()
    sheet.heading("Inputs")
    sheet.note(f"Written for the tariff: {policy.tariff}. Its words are built into the formulas.")
    write_inputs(sheet, policy)
    sheet.skip()
    sheet.heading("Terms, constants and the steps to the premium")
    steps = terms(policy) + [step for side in policy.sides for step in values.constants(policy, side)]
    steps += values.pricing(policy) + [step for side in policy.sides for step in values.zillmer(policy, side)]
    for step in steps:
        sheet.field(step.label, _if_in_range(step), step.unit, name=step.name, remark=f"{step.name}: {step.notation}")


def _write_results(sheet: Sheet, policy: Policy, contract: Contract, differences: list[Area]) -> None:
    sheet.heading("Results")
    steps = values.premiums(policy)
    parts = 1 if contract.engine.timetable.single.item() else int(policy.tariff.premium_frequency)
    premiums = sheet.table(
        [
            Column("Premium", [step.label for step in steps], "text"),
            Column("By formula", [_if_in_range(step) for step in steps], AMOUNT, "own", role="result"),
            *_comparison("own", [contract.net_premium(), contract.gross_premium(), instalment(contract, parts)]),
            Column("Formula", [step.notation for step in steps], "text"),
        ]
    )
    _fade_when_changed(sheet, premiums["own stored"])
    for row, step in enumerate(steps):
        sheet.define(step.name, premiums["own"][row])
    duration = min(10, int(contract.last_duration.item()))
    sheet.input("At the duration", duration, name="duration", remark="Whole years since issue. Reserves has all years.")
    for name, label in _AT_DURATION.items():
        within = "AND(duration>=0,duration<=last_year,duration=INT(duration))"
        found = f'=IF(AND(in_range=1,ISNUMBER(duration)),IF({within},INDEX({name}s,duration+1),""),"")'
        sheet.result(label, Formula(found), AMOUNT, name=name)
    cells = ",".join(map(str, [premiums["own difference"], *differences]))
    largest = Formula(f'=IF(unchanged=1,MAX(MAX({cells}),-MIN({cells})),"")')
    remark = "Of the premiums, and of all reserves and exit values on the sheet Reserves."
    sheet.field("Largest difference", largest, _DIFFERENCE, name="largest_difference", remark=remark)


_AT_DURATION = {"book_reserve": "Book reserve", "surrender_value": "Surrender value", "paid_up_sum": "Paid-up sum"}
_STATUS = (
    '=IF(in_range=0,"An input is out of range: see the column Check. Nothing is computed.",'
    f'IF({values.PREMIUM_YIELD}<=1E-9,"The costs on premiums and the refund take the whole premium. Lower them.",'
    'IF(unchanged=0,"OK: the formulas follow your inputs. The stored results of pyactuarial no longer apply.",'
    "IF(largest_difference<=1E-9*MAX(sum_insured,gross_premium),"
    '"OK: the formulas agree with pyactuarial to a billionth of the sum.",'
    '"The formulas do NOT agree with pyactuarial."))))'
)


def _if_in_range(step: Step) -> Formula:
    return Formula(f'=IF(in_range=1,{step.formula},"")')


def _comparison(key: str, stored: Sequence[Any], group: str = "") -> list[Column]:
    differences = [Formula(f'=IF(unchanged=1,[@{key}]-[@{key} stored],"")')] * len(stored)
    return [
        Column("pyactuarial", stored, AMOUNT, f"{key} stored", group, "printed"),
        Column("Difference", differences, _DIFFERENCE, f"{key} difference", group, "difference"),
    ]


def _fade_when_changed(sheet: Sheet, stored: Area) -> None:
    sheet.highlights.append((stored, "=unchanged=0", {"font_color": RULE, "font_strikeout": True}))


def _write_legend(sheet: Sheet, title: str, subtitle: str, steps: Sequence[Step]) -> None:
    sheet.title(title, subtitle)
    for step in steps:
        if step.notation:
            sheet.note(f"{step.label} = {step.notation}.")
    sheet.skip()


def _by_year(step: Step, beside: Sequence[Step], earlier: dict[str, Area], policy: Policy) -> list[Formula]:
    """A step's formula in each row. It names the columns `beside` it, and those of `earlier` sheets."""
    here = {"t", *(one.name for one in beside)}

    def in_row(row: int) -> Formula:
        def cell(found: re.Match[str]) -> str:
            return f"[{found[1] or '@'}{found[2]}]" if found[2] in here else str(earlier[found[2]][row])

        return Formula('=IF([@t]="","",{})'.format(re.sub(r"\{([+^]?)(\w+)\}", cell, step.formula)))

    return [in_row(row) for row in range(policy.rows)]


def _write_years(sheet: Sheet, policy: Policy, last: str, columns: list[Column]) -> dict[str, Area]:
    """A table with a row for each anniversary up to the one named `last`."""
    later = Formula(f'=IF([^t]="","",IF([^t]<{last},[^t]+1,""))')
    years = Column("t", [Formula('=IF(in_range=1,0,"")'), *[later] * (policy.rows - 1)], "whole")
    areas = sheet.table([years, Column("Age", Formula('=IF([@t]="","",age+[@t])'), "whole"), *columns], freeze=True)
    sheet.print_while_filled(areas["t"])
    return areas


def _write_reserves(sheet: Sheet, policy: Policy, earlier: dict[str, Area], contract: Contract) -> list[Area]:
    """Return the columns of differences."""
    steps, durations = reserves(policy), np.arange(contract.last_duration.item() + 1)
    _write_legend(sheet, "Reserves and exit values", "At each anniversary t, before the premium of that day.", steps)
    columns = []
    for step in steps:
        kind = step.name.removesuffix("_reserve")
        stored = contract.reserve(durations, kind) if kind != step.name else getattr(contract, kind)(durations)
        own = Column("By formula", _by_year(step, steps, earlier, policy), AMOUNT, step.name, step.label)
        columns += [own, *_comparison(step.name, stored.ravel(), step.label)]
    areas = _write_years(sheet, policy, "last_year", columns)
    for step in steps:
        sheet.define(f"{step.name}s", areas[step.name])
        _fade_when_changed(sheet, areas[f"{step.name} stored"])
    return [areas[f"{step.name} difference"] for step in steps]
