"""The audit workbook's inputs, each beside the value that it was written with and a check of its range."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from pyactuarial.basis.interest import RATE_LIMIT
from pyactuarial.contract.products import PRODUCTS, Product
from pyactuarial.contract.tariff import INSTALMENTS, Tariff
from pyactuarial.mortality.table import MAX_AGE, Table
from pyactuarial_addin.sheets import Formula, Sheet
from pyactuarial_addin.sheets.style import BAD
from pyactuarial_addin.sheets.tariff_keys import TARIFF_KEYS

#: Below this, v^x grows so fast that differences of N and M lose the digits that the comparison needs.
LOWEST_INTEREST = -0.05
_SAME, _CHANGED, _WRONG = "as written", "changed", "OUT OF RANGE"


@dataclass(frozen=True)
class Policy:
    """One policy on one rate of interest. A term for life is infinite."""

    table: Table
    interest: float
    tariff: Tariff
    age: int
    term: float
    sum_insured: float
    premium_term: float | None

    @property
    def product(self) -> Product:
        return PRODUCTS[self.tariff.product]

    @property
    def entry_ages(self) -> range:
        rates = self.table.select or self.table
        return range(rates.first_age, min(rates.last_age, self.table.last_age) + 1)

    @property
    def ages(self) -> range:
        """The rows of the commutation columns, which end one year after the table."""
        return range(self.entry_ages[0], self.table.last_age + 2)


class _Input(NamedTuple):
    """`test` is a formula that is true if the cell is in range."""

    name: str
    value: float | str | None
    unit: str
    test: str
    meaning: str


def write_inputs(sheet: Sheet, policy: Policy) -> None:
    """Define a name for each input, and `in_range` and `unchanged` for all of them."""
    inputs = _policy_inputs(policy) + _tariff_inputs(policy.tariff)
    top = sheet.row
    for column, header in enumerate(("Name", "Value", "Written with", "Check", "Meaning")):
        sheet.put(top, column, header, "text" if column in (0, 4) else "General", "header")
    for row, one in enumerate(inputs, top + 1):
        sheet.put(row, 0, one.name)
        sheet.define(one.name, sheet.put(row, 1, one.value, one.unit, "input"))
        written = sheet.put(row, 2, one.value, one.unit, "printed").relative
        check = f'=IF({one.test},IF({one.name}&""={written}&"","{_SAME}","{_CHANGED}"),"{_WRONG}")'
        sheet.put(row, 3, Formula(check), "General")
        sheet.put(row, 4, one.meaning)
    sheet.skip(len(inputs) + 1)
    sheet.define("inputs", sheet.area(top + 1, 0, len(inputs), 2))
    checks = sheet.area(top + 1, 3, len(inputs))
    sheet.highlights.append((checks, f'={checks[0].relative}="{_WRONG}"', BAD))
    same, changed = (f'COUNTIF({checks},"{word}")' for word in (_SAME, _CHANGED))
    sheet.field("in_range", Formula(f"=IF({same}+{changed}={len(inputs)},1,0)"), name="in_range", remark=_IN_RANGE)
    sheet.field("unchanged", Formula(f"=IF({same}={len(inputs)},1,0)"), name="unchanged", remark=_UNCHANGED)


_IN_RANGE = "1 if all inputs are in range. Otherwise nothing is computed."
_UNCHANGED = "1 if all inputs are as written. Only then do the stored results of pyactuarial apply."


def _whole(name: str, low: object, high: object) -> str:
    return f"IF(ISNUMBER({name}),AND({name}=INT({name}),{name}>={low},{name}<={high}),1=0)"


def _policy_inputs(policy: Policy) -> list[_Input]:
    first, last = policy.entry_ages[0], policy.entry_ages[-1]
    rates = f"AND(ISNUMBER(interest),interest>={LOWEST_INTEREST},interest<{RATE_LIMIT})"
    return [
        _Input(
            "interest", policy.interest, "0.000%", rates, f"i, from {LOWEST_INTEREST:.0%} to below {RATE_LIMIT:.0%}"
        ),
        _Input("age", policy.age, "General", _whole("age", first, last), f"x, in whole years from {first} to {last}"),
        _Input("term", _years(policy.term), "General", *_term_rule(policy)),
        _Input("premium_term", _years(policy.premium_term), "General", *_premium_term_rule(policy.product)),
        _Input("sum_insured", policy.sum_insured, "money", "AND(ISNUMBER(sum_insured),sum_insured>=0)", _SUM),
    ]


_SUM = "S, the sum insured or an annuity's yearly amount"


def _years(years: float | None) -> float | str | None:
    return "life" if years == math.inf else years


def _term_rule(policy: Policy) -> tuple[str, str]:
    product, table = policy.product, policy.table
    if product.term == "life":
        return 'term="life"', "The text life"
    if product.covers_life:
        return _whole("term", 1, f"{table.last_age}-age"), f"Whole years of deferment, up to age {table.last_age}"
    if not table.is_closed:
        end = table.last_age + 1
        return _whole("term", 1, f"{end}-age"), f"Whole years, up to age {end}, where the table stops"
    if product.term == "either":
        return f'OR(term="life",{_whole("term", 1, MAX_AGE)})', "Whole years, or the text life"
    return _whole("term", 1, MAX_AGE), "Whole years"


def _premium_term_rule(product: Product) -> tuple[str, str]:
    blank = 'premium_term&""=""'
    if product.single_premium:
        return f"OR({blank},premium_term=1)", "Blank or 1: a single premium"
    longest = f"IF(ISNUMBER(term),term,{MAX_AGE})"
    test = f"OR({blank},premium_term=term,{_whole('premium_term', 1, longest)})"
    return test, "Yearly premiums, from 1 to the term; blank is the term"


def _tariff_inputs(tariff: Tariff) -> list[_Input]:
    inputs = []
    for key in TARIFF_KEYS:
        if isinstance(value := getattr(tariff, key), str):  # the product and its timing choose the formulas
            continue
        if key == "annuity_frequency":
            if not PRODUCTS[tariff.product].is_annuity:
                continue
            test = f"OR({','.join(f'{key}={count}' for count in INSTALMENTS)})"
        elif key == "waiting_years":
            test = f"AND({key}=INT({key}),{key}>=0,{key}<={MAX_AGE})"
        else:
            test = f"AND({key}>=0,{key}{'<=' if key in ('surrender_floor', 'waiting_share') else '<'}1)"
        shown = TARIFF_KEYS[key]
        unit = "General" if shown.unit == "whole" else "0.000%"
        inputs.append(_Input(key, value, unit, f"IF(ISTEXT({key}),1=0,{test})", shown.meaning))
    return inputs
