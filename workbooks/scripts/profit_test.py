"""The profit-test template: one new policy, its assumptions on one screen, its signature and its sensitivities."""

from typing import Any

from pyactuarial.analyses.estimate.reserves import HELD
from pyactuarial.analyses.estimate.stresses import SENSITIVITIES
from pyactuarial.contract.forecast.clock import CLOCKS
from pyactuarial.contract.products import PRODUCTS
from pyactuarial.mortality.table import MAX_AGE
from pyactuarial_addin.sheets import Area, Array, Book, Column, Formula, Plot, Series, Sheet, between, one_of

_YEARS, _CHARTED, _STRESSES = MAX_AGE + 2, 31, 12
_LEFT, _MIDDLE, _RIGHT = 0, 3, 6
_PRICED = {"alpha": 0.035, "beta": 0.03, "gamma": 0.002, "gamma_policy": 40, "zillmer": 0.025, "surrender_charge": 0.03}
_EXPECTED = {"alpha": 0.025, "alpha_premium": 0.3, "alpha_policy": 250, "beta": 0.025, "gamma_policy": 110}
_KEY_ROWS = 8
_LAPSES = (0.08, 0.06, 0.05, 0.04, 0.03, None, None, None, None)
_CHANGES = ("mortality", "lapses", "costs", "inflation", "interest")


_BASES, _POLICY = "table,interest,tariff,age,term,second_table,second_interest", "sum_insured,premium_term"
_OUTLOOK = "second_tariff,lapses,reserve,risk_discount"


def _test(show: str, stresses: str = '""') -> str:
    return f'PA_PROFIT_TEST({_BASES},{_POLICY},premium,{_OUTLOOK},"{show}",inflation,steps,"","",{stresses},"yes")'


def _fill(sheet: Sheet, name: str, area: Area, call: str) -> None:
    """A function's table, padded to a fixed range since Calc does not spill. A status line tells of an error."""
    sheet.arrays[area] = Array(f'=IFERROR(IF(ROW({area.across(0)})*COLUMN({area[0]})>0,{call}),"")', fixed=True)
    sheet.define(name, area)


def build() -> Book:
    book = Book("Profit test")
    front = book.sheet("Profit test", (22, 18, 3, 22, 18, 3, 24, 16))
    years = _write_years(book.sheet("By year", (6, 9, *[16] * 14)))
    _write_sensitivities(book.sheet("Sensitivities", (26, *[14] * 5)))
    _write_front(front, years)
    return book


def _write_front(sheet: Sheet, years: Area) -> None:
    sheet.note("Profit test", role="title")
    sheet.note(
        "Change any yellow cell. The assumptions are made up. A policy fee counts as income.",
        role="subtitle",
    )
    sheet.buttons(["freeze_values", "explain_error"])
    policy = f"PA_CHECK(table,interest,tariff,age,term,0,{_POLICY})"
    fault = "An expected assumption is wrong. Select the NPV and press Explain error."
    status = f'IF(ISNUMBER(npv_result),{policy},IF(LEFT({policy},2)="OK","{fault}",{policy}))'
    sheet.define("status", sheet.status(Formula(f'=IFERROR({status},"The add-in is not running.")')))
    top = sheet.row
    for write in (_write_priced, _write_expected, _write_results):
        sheet.row = top
        write(sheet)
    sheet.skip()
    shown = years[:_CHARTED]
    series = [
        Series("Signature", shown.across(0), shown.across(13)),
        Series("NPV so far", shown.across(0), shown.across(15)),
    ]
    sheet.chart(Plot(f"Profit signature, to year {_CHARTED - 1}", series, "column", "Year", y_unit="count"), rows=15)


def _ask(sheet: Sheet, column: int, label: str, name: str, value: Any, unit: str = "General", rule: Any = None) -> None:
    sheet.define_as_range(name, sheet.input(label, value, unit, rule=rule, column=column))


def _write_priced(sheet: Sheet) -> None:
    sheet.heading("As priced", _LEFT, 2)
    _ask(sheet, _LEFT, "Age at entry", "age", 40, rule=between(0, MAX_AGE))
    _ask(sheet, _LEFT, "Term, or life", "term", 25)
    _ask(sheet, _LEFT, "Premiums, if fewer", "premium_term", None)
    _ask(sheet, _LEFT, "Sum insured", "sum_insured", 100_000, "money")
    _ask(sheet, _LEFT, "Table", "table", "GKM 95")
    _ask(sheet, _LEFT, "Interest", "interest", 0.02, "percent", between(-0.2, 0.2))
    _ask(sheet, _LEFT, "Reserve held", "reserve", "book", rule=one_of(HELD))
    sheet.skip()
    sheet.heading("Tariff: any keys", _LEFT, 2)
    product = sheet.input("product", "endowment", name="product", rule=one_of(list(PRODUCTS)), column=_LEFT)
    sheet.define("tariff", product.across(-1).to(_write_keys(sheet, _LEFT, _PRICED)))


def _write_expected(sheet: Sheet) -> None:
    sheet.heading("As expected", _MIDDLE, 2)
    _ask(sheet, _MIDDLE, "Premium, if another", "premium", None, "money")
    _ask(sheet, _MIDDLE, "Table", "second_table", "GRM 95")
    _ask(sheet, _MIDDLE, "Interest earned", "second_interest", 0.0275, "percent", between(-0.2, 0.2))
    _ask(sheet, _MIDDLE, "Cost inflation", "inflation", 0.02, "percent", between(-0.2, 0.2))
    _ask(sheet, _MIDDLE, "Risk discount", "risk_discount", 0.08, "percent", between(-0.2, 0.49))
    _ask(sheet, _MIDDLE, "Target margin", "target_margin", 0.07, "percent", between(-0.99, 0.99))
    _ask(sheet, _MIDDLE, "Steps", "steps", "yearly", rule=one_of(list(CLOCKS)))
    sheet.skip()
    sheet.heading("Costs really spent: all of them", _MIDDLE, 2)
    product = sheet.field("product", Formula("=product"), column=_MIDDLE)
    sheet.define("second_tariff", product.across(-1).to(_write_keys(sheet, _MIDDLE, _EXPECTED)))


def _write_keys(sheet: Sheet, column: int, keys: dict[str, float]) -> Area:
    """Rows of a key and its value, with some to spare. Returns the last value."""
    for key, value in [*keys.items(), *[(None, None)] * (_KEY_ROWS - len(keys))]:
        sheet.put(sheet.row, column, key, role="input")
        cell = sheet.put(sheet.row, column + 1, value, "percent" if value and value < 1 else "General", "input")
        sheet.skip()
    return cell


def _write_results(sheet: Sheet) -> None:
    sheet.heading("Results", _RIGHT, 2)
    gross = f"PA_GROSS_PREMIUM(table,interest,tariff,age,term,{_POLICY})"
    target = f'PA_TARGET_PREMIUM({_BASES},target_margin,{_POLICY},{_OUTLOOK},inflation,steps,"","","yes")'
    for label, name, call, unit in (
        ("Tariff's premium", "gross_premium", gross, "money"),
        ("NPV", "npv_result", _test("npv"), "money"),
        ("Margin", "margin", _test("margin"), "percent"),
        ("IRR", "irr_result", _test("irr"), "percent"),
        ("Paid back in year", "payback", _test("payback"), "whole"),
        ("Premium for the target", "target_premium", target, "money"),
    ):
        sheet.result(label, Formula(f"={call}"), unit, name=name, column=_RIGHT)
    why = '=IF(COUNT(irr_result,payback,target_premium)<3,"Select an error, and press Explain error.","")'
    sheet.note(Formula(why), _RIGHT, 2, role="remark")
    sheet.skip()
    sheet.heading("Lapses; the last repeats", _RIGHT, 2)
    cells = [
        sheet.input(f"Policy year {year}", rate, "percent", rule=between(0, 0.99), column=_RIGHT)
        for year, rate in enumerate(_LAPSES, 1)
    ]
    sheet.define("lapses", cells[0].to(cells[-1]))


def _write_years(sheet: Sheet) -> Area:
    sheet.title(
        "By year",
        "Year 0 has the acquisition costs. Amounts up to the profit vector are for a policy in force at the year's "
        "start. The signature is for a policy sold.",
    )
    sheet.header_rows = range(sheet.row, sheet.row + 1)
    area = sheet.room(("whole", "factor", *["money"] * 14), _YEARS)
    _fill(sheet, "profit_table", area, _test("table"))
    sheet.print_while_filled(area[1:].across(0))
    return area[1:]


def _write_sensitivities(sheet: Sheet) -> None:
    sheet.title(
        "Sensitivities",
        "Edit or add stresses. Mortality, lapses and costs change by a share of themselves, inflation and interest by "
        "points. The premium, the reserves and the risk discount stay.",
    )
    columns = [Column("name", [stress.name for stress in SENSITIVITIES], "text", role="input")]
    for name in _CHANGES:
        columns.append(Column(name, [getattr(one, name) or None for one in SENSITIVITIES], "percent", role="input"))
    names = sheet.table(columns, rows=_STRESSES)["name"]
    sheet.define("stresses", sheet.area(names.row - 1, 0, _STRESSES + 1, len(columns)))
    sheet.skip()
    area = sheet.room(("text", "money", "money", "percent"), _STRESSES + 1)
    _fill(sheet, "sensitivities", area, _test("sensitivities", "stresses"))
    fault = "There are no sensitivities: an assumption is wrong, or a stress has no name, or one is too large."
    sheet.status(Formula(f'=IF(ISNUMBER({area[1].across(1)}),"OK","{fault}")'), lines=1)
    series = [Series("Change", area[2:].across(0), area[2:].across(2))]
    sheet.chart(Plot("Change in the NPV", series, "column", y_unit="count"), rows=14)
