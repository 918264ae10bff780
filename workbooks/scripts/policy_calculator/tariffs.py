"""The sheet Tariffs: a row for each declared key, and a column for each tariff."""

import textwrap
from typing import Any, NamedTuple

from pyactuarial.contract.keys import DECLARED, GROUPS, Tariff
from pyactuarial.contract.tariff import as_tariff
from pyactuarial.contract.units import INSTALMENTS, Choice, EachYear, Frequency, Number
from pyactuarial_addin.sheets import Area, Rule, Sheet, between, one_of
from pyactuarial_addin.sheets.style import GOOD

EXAMPLES = {
    "German endowment": "DE_EXAMPLE",
    "Austrian savings plan": "AT_EXAMPLE",
    "UK endowment": "UK_EXAMPLE",
    "US whole life": "US_EXAMPLE",
    "Swiss tariff of 1942": "CH1942; zillmer=2.5%",
    "Term insurance": "term; alpha_premium_sum=4%; beta=5%; gamma=0.03%; fee=24; loading_monthly=5%; surrender=no",
    "Deferred annuity": "deferred_annuity; refund=100%; guarantee=10; annuity_frequency=12; alpha_premium_sum=2.5%; "
    "zillmer_premium_sum=2.5%; beta=4%; gamma=1.5%; paid_up_gamma=1.5%; surrender_reserve=book; spread_years=5",
    "Immediate annuity": "immediate_annuity; annuity_frequency=12; guarantee=10; alpha_premium=3%; gamma=1.5%",
}
_SPARE, _FIRST, _WIDTH = 4, 2, 15


class Tariffs(NamedTuple):
    """The row of names, and the row of each key."""

    names: Area
    rows: dict[str, Area]


def write_tariffs(sheet: Sheet) -> Tariffs:
    count = len(EXAMPLES) + _SPARE
    sheet.widths += [_WIDTH] * count
    sheet.note("Tariffs", span=_FIRST, role="title")
    sheet.note(
        "To add one, name an empty column and fill in what applies, or copy a column. Select a cell for its help. "
        "All figures but the Swiss ones are made up.",
        span=_FIRST,
        role="subtitle",
    )
    names = sheet.area(sheet.row, _FIRST, 1, count)
    for column, header in enumerate(["Name of the tariff", "Key in formulas", *EXAMPLES, *[None] * _SPARE]):
        sheet.put(names.row, column, header, *(("text", "header") if column < _FIRST else ("General", "input")))
    sheet.highlights.append((names, f"={names.across(0).relative}=tariff_name", GOOD | {"bold": True}))
    sheet.header_rows, sheet.header_columns = range(names.row, names.row + 1), _FIRST
    sheet.skip()
    examples, rows = [as_tariff(text) for text in EXAMPLES.values()], {}
    for group in GROUPS:
        sheet.blocks.append(range(sheet.row, sheet.row + 3))
        sheet.put(sheet.row, 0, group, role="heading", span=_FIRST)
        sheet.skip()
        for name in (name for name, key in DECLARED.items() if key.group == group):
            rows[name] = _write_key(sheet, name, [_entry(one, name) for one in examples] + [None] * _SPARE)
    return Tariffs(names, rows)


def _write_key(sheet: Sheet, name: str, entries: list[Any]) -> Area:
    key, row = DECLARED[name], sheet.area(sheet.row, _FIRST, 1, len(entries))
    number = key.unit.entry if isinstance(key.unit, EachYear) else key.unit
    shown = "0.0##%" if isinstance(number, Number) and number.per_cent else "General"
    sheet.put(row.row, 0, key.label)
    sheet.put(row.row, 1, name, role="remark")
    for column, entry in enumerate(entries, _FIRST):
        sheet.put(row.row, column, entry, shown, "input")
    told = {"input_title": name, "input_message": _help(name)}
    sheet.rules += [(row, {**_rule(name), **told}), (row.across(-_FIRST, _FIRST), {"validate": "any", **told})]
    sheet.skip()
    return row


def _entry(tariff: Tariff, name: str) -> float | str | None:
    if name != "product" and name not in tariff.given:
        return None
    value = getattr(tariff, name)
    return value if isinstance(value, float) else tariff.written(name)


def _help(name: str) -> str:
    key = DECLARED[name]
    by_year = " By year: 2% | 1%, or 5% to 0, or 1 growing 2%." * isinstance(key.unit, EachYear)
    blank = f" Blank: {key.unit.write(key.default)}." if key.default and name != "product" else ""
    needs = f" It {key.needs.words}." if key.needs else ""
    return textwrap.fill(key.help + needs + by_year + blank, 60) + f"\nGerman: {key.german}"  # Calc wraps no help


def _rule(name: str) -> Rule:
    match DECLARED[name].unit:
        case Choice(options=options):
            return one_of(options)
        case Frequency():
            return one_of(INSTALMENTS)
        case Number(low=low, high=high, whole=whole, allowed=allowed):
            return {**between(low, high, whole=whole), "error_message": f"Enter {allowed}."}
    return {"validate": "any"}
