"""The audit workbook's inputs, each beside the value that it was written with and a check of its range."""

import math
from typing import NamedTuple

from pyactuarial.basis.interest import RATE_LIMIT
from pyactuarial.contract.by_year import ByYear
from pyactuarial.contract.keys import DECLARED
from pyactuarial.contract.products import Product
from pyactuarial.contract.units import INSTALMENTS, RATE, EachYear, Frequency, Number
from pyactuarial.mortality.table import MAX_AGE
from pyactuarial_addin.audit.policy import Policy
from pyactuarial_addin.sheets import Formula, Sheet
from pyactuarial_addin.sheets.style import BAD

#: Below this, v^x grows so fast that differences of N and M lose the digits that the comparison needs.
LOWEST_INTEREST = -0.05
_SAME, _CHANGED, _WRONG = "as written", "changed", "OUT OF RANGE"


class _Input(NamedTuple):
    """`test` is a formula that is true if the cell is in range."""

    name: str
    value: float | str | None
    unit: str
    test: str
    meaning: str


def write_inputs(sheet: Sheet, policy: Policy) -> None:
    """Define a name for each input, and `in_range` and `unchanged` for all of them."""
    inputs = _policy_inputs(policy) + [one for key in policy.keys for one in _key_inputs(policy, key)]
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
    for key, value in policy.tariff.given.items():
        if isinstance(value, ByYear) and value.shape == "list":
            first = top + 1 + [one.name for one in inputs].index(f"{key}_year_1")
            sheet.define(f"{key}_list", sheet.area(first, 1, len(value.figures)))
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
        *([] if policy.product.single_premium or policy.cell("premium_frequency") else [_FREQUENCY]),
    ]


_SUM = "S, the sum insured or an annuity's yearly amount"
_FREQUENCY = _Input(
    "frequency",
    1,
    "General",
    "OR(frequency=1,frequency=2,frequency=4,frequency=12)",
    "Instalments a year: 1, 2, 4 or 12",
)
#: A blank is allowed in these, and has a meaning.
_OPTIONAL = {"gamma_reserve": "blank is gamma", "paid_up_charge": "if blank, the surrender value buys the sum"}


def _years(years: float | None) -> float | str | None:
    return "life" if years == math.inf else years


def _term_rule(policy: Policy) -> tuple[str, str]:
    product, tables = policy.product, [side.table for side in policy.sides]
    if product.term == "life":
        return 'term="life"', "The text life"
    if product.covers_life:
        last = min(table.last_age for table in tables)
        return _whole("term", 1, f"{last}-age"), f"Whole years of deferment, up to age {last}"
    if end := _open_end(policy):
        return _whole("term", 1, f"{end}-age"), f"Whole years, up to age {end}, where the table stops"
    years = _whole("term", 1, policy.longest_term)
    if product.term == "either" and not policy.tariff.needing_a_term:
        return f'OR(term="life",{years})', f"Whole years up to {policy.longest_term}, or the text life"
    return years, f"Whole years, up to {policy.longest_term}"


def _open_end(policy: Policy) -> int:
    """The age at which the first open-ended table stops, or 0."""
    return min((side.table.last_age + 1 for side in policy.sides if not side.table.is_closed), default=0)


def _premium_term_rule(product: Product) -> tuple[str, str]:
    blank = 'premium_term&""=""'
    if product.single_premium:
        return f"OR({blank},premium_term=1)", "Blank or 1: a single premium"
    longest = f"IF(ISNUMBER(term),term,{MAX_AGE})"
    test = f"OR({blank},premium_term=term,{_whole('premium_term', 1, longest)})"
    return test, "Yearly premiums, from 1 to the term; blank is the term"


def _key_inputs(policy: Policy, key: str) -> list[_Input]:
    """A cell for each of a key's numbers. A word chooses the formulas, and has none."""
    declared, value = DECLARED[key], getattr(policy.tariff, key)
    unit, label = declared.unit, declared.label
    if isinstance(unit, Frequency):
        loadings = "loading_half_yearly+loading_quarterly+loading_monthly"
        loaded = f",OR(AND({key}<>3,{key}<>6),{loadings}=0)" if key == "premium_frequency" else ""
        test = f"AND(OR({','.join(f'{key}={count}' for count in INSTALMENTS)}){loaded})"
        return [_Input(key, value, "General", test, label)]
    if not isinstance(unit, Number | EachYear):
        return []
    entry, also = unit if isinstance(unit, Number) else unit.entry, _also(policy, key)
    if not isinstance(value, ByYear):
        blank = _OPTIONAL.get(key) or declared.default == 0
        return [_number(key, value, entry, label + f"; {blank}" * (key in _OPTIONAL), also, bool(blank))]
    first, last = value.figures[0], value.figures[-1]
    if value.shape == "list":
        early = unit.early if isinstance(unit, EachYear) and unit.early else entry
        names = [f"{key}_year_{year}" for year in range(1, len(value.figures) + 1)]
        inputs = [_number(name, figure, early, label) for name, figure in zip(names, value.figures, strict=True)]
        inputs[0] = _number(names[0], first, early, label, also.replace(key, names[0]))
        return [*inputs[:-1], _number(names[-1], last, entry, f"{label}, from that year on")]
    if value.shape == "loan":
        return [_number(f"{key}_loan", last, RATE, f"{label}: the loan's interest")]
    second = ("at_term", entry, "at the term") if value.shape == "linear" else ("growth", RATE, "yearly growth")
    return [
        _number(key, first, entry, f"{label}: at first", also),
        _number(f"{key}_{second[0]}", last, second[1], f"{label}: {second[2]}"),
    ]


def _number(name: str, value: float | None, unit: Number, label: str, also: str = "", blank: bool = False) -> _Input:
    """A formula keeps 15 digits, so a bound just below a round number is written as less than that."""
    below = "<=" if round(unit.high, 9) == unit.high else "<"
    tests = [f"{name}>{below[1:] if unit.low < 0 else '='}{unit.low:.9g}", f"{name}{below}{unit.high:.9g}", also]
    tests.append(f"{name}=INT({name})" * unit.whole)
    within = f"AND({','.join(filter(None, tests))})"
    test = f"IF(ISTEXT({name}),1=0,{within})" if blank else f"IF(ISNUMBER({name}),{within},1=0)"
    return _Input(name, value, "0.000%" if unit.per_cent else "General", test, label)


def _also(policy: Policy, key: str) -> str:
    """What a key must satisfy beyond its unit."""
    term = "" if policy.product.covers_life else ",IF(ISNUMBER(term),guarantee<=term,1=1)"
    end = _open_end(policy) * (policy.tariff.spread == "annuity")
    return {
        "premiums": "premiums>0",
        "guarantee": f"guarantee<={policy.longest_guarantee}{term}",
        "surrender_max": f"surrender_max>={policy.cell('surrender_min', '0')}",
        "spread_years": f"age+spread_years<={end}" if end else "",
        "exit_interest": f"exit_interest>={LOWEST_INTEREST}",
    }.get(key, "")
