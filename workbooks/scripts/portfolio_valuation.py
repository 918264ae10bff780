"""The portfolio template: generated policies, their values, and the valuation report live."""

import datetime as dt
import random
from collections.abc import Sequence
from typing import Any

from pyactuarial.analyses.balance_sheet import PREMIUMS, RESERVES
from pyactuarial.analyses.portfolio.report import (
    CASH_FLOW_NOTE,
    FURTHER_TOTALS,
    GROUPED_NOTE,
    SECOND_BASIS_NOTE,
    TOTALS,
)
from pyactuarial.analyses.portfolio.valuation import MONEY
from pyactuarial.analyses.rebasing import METHODS
from pyactuarial.contract.products import PRODUCTS
from pyactuarial.dates import AGE_RULES
from pyactuarial_addin.sheets import Area, Array, Book, Column, Formula, Plot, Series, Sheet, between, one_of
from pyactuarial_addin.worksheet.extracts import NO_WARNINGS
from workbooks.scripts.toolkit.best_estimate import write_best_estimate
from workbooks.scripts.toolkit.mapping import write_mapping

COUNT, ROOM = 300, 1000
DATE = dt.date(2024, 12, 31)
_YEARS, _CHARTED_YEARS, _PRINTED = 70, 25, 45
_FIRST_ROWS = f"Only the first {_PRINTED} rows are printed."

TARIFF_HEADER = (
    "tariff", "product", "alpha", "beta", "gamma", "zillmer", "surrender_charge", "waiting_years", "surrender",
    "timing", "safety_loading", "table", "female_table", "interest", "second_table", "second_female_table",
)  # fmt: skip
_USUAL, _ANNUITANTS = (None,) * 5, ("GRM 80", "GRF 80", 0.025, "GRM 95", "GRF 95")
#: Term cover and pure endowments have a paid-up sum, but no surrender value: Streit (1947), III.3.a.
TARIFFS = (
    ("E1", "endowment", 0.04, 0.03, 0.002, 0.025, 0.04, 3, None, None, None, *_USUAL),
    ("T1", "term", 0.005, 0.03, 0.001, None, None, None, "no", None, None, *_USUAL),
    ("W1", "whole_life", 0.03, 0.03, 0.002, 0.02, 0.03, 3, None, None, None, *_USUAL),
    ("F1", "fixed_term", 0.035, 0.03, 0.002, 0.025, 0.035, 3, None, None, None, *_USUAL),
    ("P1", "pure_endowment", 0.03, 0.03, 0.001, None, None, None, "no", None, "yes", *_ANNUITANTS),
    ("D1", "deferred_annuity", 0.2, 0.03, 0.01, None, None, None, None, None, None, *_ANNUITANTS),
    ("A1", "immediate_annuity", 0.2, None, 0.02, None, None, None, None, "immediate", None, *_ANNUITANTS),
)
POLICY_UNITS = {
    "policy_id": "@",
    "tariff": "General",
    "sex": "General",
    "birth_date": "date",
    "issue_date": "date",
    "term": "General",
    "premium_term": "General",
    "sum_insured": "money",
    "frequency": "General",
    "status": "General",
    "guarantee": "General",
}
_POLICY_WIDTHS = (12, 9, 7, 13, 13, 9, 15, 15, 12, 10, 12)
_BROKEN_DOWN = ("count", *["money"] * 5)


def _given(*names: str) -> str:
    """Calc passes a blank cell as 0, but empty text as a blank."""
    return ",".join(f'IF({name}="","",{name})' for name in names)


_FIRST = f"{_given('table', 'interest', 'tariff')},policies"
_DATED = f"{_given('valuation_date')},tariffs,{_given('female_table')}"
_RULES = f'{_given("reserve", "premiums", "age_rule")},"",column_headers'
_STRENGTHENING = f'{_given("reference_rate")},"",{_given("safety_loading", "rebasing")}'
_SECOND = _given("second_table", "second_female_table", "second_interest")
_FLOOR = _given("at_least_surrender")
_VALUES = f"PA_PORTFOLIO({_FIRST},{_DATED},{_RULES},{_STRENGTHENING},{_SECOND},{_FLOOR})"


def _report(section: str) -> str:
    return f'PA_PORTFOLIO_REPORT({_FIRST},"{section}",{_DATED},{_SECOND},{_RULES},{_STRENGTHENING},{_FLOOR})'


def generated_policies() -> list[list[Any]]:
    """Only `random()` gives the same numbers in every version of Python."""
    draw = random.Random(1947).random

    def pick(choices: Sequence[Any]) -> Any:
        return choices[int(draw() * len(choices))]

    rows = []
    for number in range(1, COUNT + 1):
        tariff = pick(["E1"] * 9 + ["T1"] * 3 + ["W1", "W1", "F1", "P1", "D1", "D1", "A1"])
        age = pick(range(60, 71) if tariff == "A1" else range(25, 51))
        years = 65 - age if tariff == "D1" else pick([15, 20, 25, 30])
        issued = dt.date(DATE.year - pick(range(min(years, _CHARTED_YEARS))), pick(range(1, 13)), 1)
        born = issued - dt.timedelta(int((age + draw() - 0.5) * 365.25))
        term = "life" if tariff in ("W1", "A1") else years
        amounts = {"A1": range(6, 25), "D1": range(6, 25), "T1": range(100, 501, 50)}.get(tariff, range(20, 201, 5))
        premium_term = 65 - age if tariff == "W1" else 1 if tariff == "P1" else None
        frequency = 1 if tariff in ("A1", "P1") else pick([1, 1, 2, 4, 12])
        cells = [tariff, pick("mf"), born, issued, term, premium_term, 1000 * pick(amounts), frequency]
        guarantee = 10 if tariff in ("A1", "D1") and number % 2 else None
        rows.append([f"{number:05}", *cells, _status(number, tariff, issued), guarantee])
    return rows


def _status(number: int, tariff: str, issued: dt.date) -> str:
    if tariff not in ("E1", "F1", "W1") or issued.year > DATE.year - 4:
        return "in force"
    if tariff == "F1" and number % 4 == 0:
        return "death"
    return {0: "paid up", 1: "paid up", 2: "waiver"}.get(number % 25, "in force")


def opening_policies() -> list[list[Any]]:
    """A year earlier: without the new policies, before a few changes of status, and with some that have gone since."""
    rows = [dict(zip(POLICY_UNITS, row, strict=True)) for row in generated_policies()]
    rows = [row for row in rows if row["issue_date"].year < DATE.year]
    for row in [row for row in rows if row["status"] == "paid up"][::4]:
        row |= {"status": "in force", "sum_insured": 2 * row["sum_insured"]}
    gone = [row | {"policy_id": f"{COUNT + number:05}"} for number, row in enumerate(rows[::30], 1)]
    return [list(row.values()) for row in (*rows, *gone)]


def build() -> Book:
    book = Book("Portfolio valuation")
    valuation = book.sheet("Valuation", (26, 18, 16, 16, 16, 16, 16, 16))
    below = _write_policies(book.sheet("Policies", _POLICY_WIDTHS), "policies", generated_policies())
    _write_tariffs(book.sheet("Tariffs", (8, 20, 9, 9, 9, 9, 18, 15, 11, 12, 16, 10, 14, 10, 14, 22)))
    write_mapping(book)
    _write_values(book.sheet("Values", (11, 6, 10, *(max(len(name) + 2, 13) for name in MONEY), 60)))
    _write_years(book.sheet("By year", (12, 10, 16, 18, 23, 19, 16, 3, 14, 16)))
    _write_products_and_years(book.sheet("By product and year", (20, 11, 10, 16, 16, 21, 18, 16)))
    _write_cash_flows(book.sheet("Cash flows", (12, 24, 24, 24, 24, 24)))
    write_best_estimate(book)
    _write_record(book.sheet("Record", (18, 100, 12, 12, 18, 8)))
    not_valued = book.sheet("Not valued", (8, 14, 120))
    not_valued.title("Not valued", "The first 25 policies that have no value. The header of Policies counts as row 1.")
    _table(not_valued, "not_valued", _report("not_valued"), ("whole", "text", "text"), 25)
    _write_movement(book.sheet("Movement", (26, 18, 16, 16, 16, 16)))
    _write_policies(book.sheet("Opening policies", _POLICY_WIDTHS), "opening_policies", opening_policies())
    _write_valuation(valuation, below)
    return book


def _table(sheet: Sheet, name: str, call: str, units: Sequence[str], rows: int, header: bool = True) -> Area:
    """A function's table in a range with room for `rows` rows. Calc does not spill, so the rest is padded."""
    area = sheet.room(units, rows, header=header)
    row_numbers = f"ROW({area.across(0)})"
    within = f"({row_numbers}-{area.row}<=ROWS({call}))"
    if name == "policy_values":  # its columns depend on the options
        within += f"*(COLUMN({area[0]})<=COLUMNS({call}))"
    formula = f'IF({within},{call},"")'
    if name not in ("policy_values", "not_valued"):
        # One call is enough where errors are hidden and there are two rows or more: a single row would be repeated.
        # Calc gives an array the size of what IFERROR gets, so that must be the size of the range.
        formula = f"IF({row_numbers}*COLUMN({area[0]})>0,{call})"
    # A policy's errors must show. Those of a whole table are told by the status line.
    sheet.arrays[area] = Array(f"={formula}" if name == "policy_values" else f'=IFERROR({formula},"")', fixed=True)
    sheet.define(name, area)
    sheet.blocks.append(range(area.row, area.row + min(area.rows, 20)))
    sheet.skip()
    return area[int(header) :]


def _write_valuation(sheet: Sheet, below: Area) -> None:
    sheet.note("Portfolio valuation", role="title")
    sheet.note(
        f"The {COUNT} policies and their tariffs are generated examples. Replace them with yours.", role="subtitle"
    )
    sheet.buttons(["value_portfolio", "freeze_values", "explain_error"])
    by_year = "SUM(INDEX(by_product_and_year,0,3))+SUM(INDEX(by_year,0,2))"
    faults = {
        'INDEX(facts,1,1)&""=""': "Nothing can be valued: an input is wrong, or the add-in is not running. "
        "The button Value portfolio says why.",
        "NOT(ISNUMBER(INDEX(totals,2,2)))": "There are no totals, since some policies have no value. See Not valued.",
        f"OR(COUNTA({below})>0,ROWS(policies)>ROWS(policy_values))": f"These sheets hold {ROOM:,} policies. For more, "
        "extend the name policies and press Value portfolio.",
        f'warnings<>"{NO_WARNINGS}"': 'Warning: "&warnings&"',
        "NOT(ISNUMBER(INDEX(second_basis,2,2)))": "The second basis is blank, or does not reach every policy. "
        "The other tables hold.",
        f"ABS({by_year}-2*INDEX(totals,2,2))>0.001": "The tables by year are too short. Press Value portfolio.",
    }
    status = '"OK. Rows: "&INDEX(facts,3,2)'
    for test, text in reversed(faults.items()):
        status = f'IF({test},"{text}",{status})'
    sheet.define("status", sheet.status(Formula(f"={status}"), lines=3))
    provision = Formula(f'=IFERROR(VLOOKUP("{TOTALS["provision"][0]}",totals,2,FALSE),"")')
    sheet.result("Provision", provision, "money", name="provision", remark="Of all policies, on the valuation date")
    sheet.skip()
    _write_inputs(sheet)
    sheet.heading("Totals")
    area = _table(sheet, "totals", _report("totals"), ("text", "money"), len(TOTALS) + len(FURTHER_TOTALS))
    sheet.set_unit(area[0].across(1), "count")
    for row, (_, remark) in enumerate(TOTALS.values(), area.row):
        sheet.put(row, 2, remark, role="remark", span=4)
    sheet.heading("By product")
    area = _table(sheet, "by_product", _report("by_product"), ("text", *_BROKEN_DOWN), len(PRODUCTS))
    series = [Series("Provision", area.across(0), area.across(6))]
    sheet.chart(Plot("Provision by product", series, "column", y_unit="count"), rows=14)
    sheet.skip()
    sheet.heading("Change under the second basis")
    sheet.note(SECOND_BASIS_NOTE)
    area = _table(sheet, "second_basis", _report("second_basis"), ("text", "count", *["money"] * 6), len(PRODUCTS) + 1)
    series = [
        Series(name, area.across(0), area.across(n))
        for n, name in enumerate(("Mortality", "Interest", "Interaction"), 3)
    ]
    sheet.chart(Plot("Change in the provision", series, "column", y_unit="count"), rows=14)
    sheet.skip()
    sheet.heading("Streit's grouped approximation")
    sheet.note(GROUPED_NOTE)
    _table(sheet, "grouped", _report("grouped"), ("text", "money", "money", "percent"), 3)


def _write_inputs(sheet: Sheet) -> None:
    def ask(label: str, name: str, value: object, remark: str, unit: str = "General", rule: Any = None) -> None:
        sheet.input(label, value, unit, name=name, rule=rule, remark=remark)

    rates, usual = between(-0.2, 0.2), "Where the tariff has none"
    sheet.heading("Bases")
    ask("Valuation date", "valuation_date", DATE, "Policies are valued at the end of this day", "date")
    ask("Table", "table", "GKM 80", usual)
    ask("Table for women", "female_table", "GKF 80", "Blank: the same table")
    ask("Interest", "interest", 0.03, usual, "percent", rates)
    ask("Tariff", "tariff", None, "For policies that name none: a name from the sheet Tariffs, or a product")
    ask("Reserve", "reserve", "book", "book also provides for administration. Blank: zillmer", rule=one_of(RESERVES))
    ask("Premiums", "premiums", "net", "For unearned and deferred premiums. Blank: net", rule=one_of(PREMIUMS))
    ask("Age at entry", "age_rule", "nearest", "The birthday that counts. Blank: nearest", rule=one_of(AGE_RULES))
    ask("Second table", "second_table", "GKM 95", f"{usual}. Blank, with the next: the first")
    ask("Second table for women", "second_female_table", "GKF 95", "For unisex, the second table again")
    ask("Second interest", "second_interest", 0.02, "Blank: the first", "percent", rates)
    ask(
        "Its premium",
        "rebasing",
        "lower_premium",
        "The net premium that the second basis counts on",
        rule=one_of(METHODS),
    )
    ask("Reference rate", "reference_rate", 0.025, "For the Zinszusatzreserve. Blank: none", "percent", rates)
    yes_or_no = one_of(("yes", "no"))
    ask("Safety loading", "safety_loading", "no", f"Wyss's supplementary reserve. {usual}", rule=yes_or_no)
    ask("Top up to surrender", "at_least_surrender", "no", "yes holds at least the surrender value", rule=yes_or_no)
    sheet.skip()


def _write_movement(sheet: Sheet) -> None:
    sheet.note("Movement of the provision", role="title")
    sheet.note("The button explains the change from Opening policies to Policies, in a new workbook.", role="subtitle")
    sheet.buttons(["movement"])
    sheet.skip()
    sheet.heading("What was different at the opening date")
    same, rates = "Blank: as on the sheet Valuation", between(-0.2, 0.2)
    sheet.input("Opening date", None, "date", name="opening_date", remark="Blank: a year before the valuation date")
    sheet.input("Table", None, "General", name="opening_table", remark=same)
    sheet.input("Table for women", None, "General", name="opening_female_table", remark=same)
    sheet.input("Interest", None, "percent", name="opening_interest", rule=rates, remark=same)
    sheet.input("Reserve", None, "General", name="opening_reserve", rule=one_of(RESERVES), remark=same)
    sheet.input("Reference rate", None, "percent", name="opening_reference_rate", rule=rates, remark=same)
    sheet.skip()
    sheet.note("For other tariffs at the opening date, give a range like that of Tariffs the name opening_tariffs.")


def _write_policies(sheet: Sheet, range_name: str, rows: list[list[Any]]) -> Area:
    """Return the cells below the range, where no policy may stand."""
    sheet.title(
        range_name.replace("_", " ").capitalize(),
        f"Generated at random: these are no real people. Paste up to {ROOM:,} of yours, with their header. "
        + _FIRST_ROWS,
    )
    cells = zip(POLICY_UNITS.items(), zip(*rows, strict=True), strict=True)
    first = sheet.table([Column(name, values, unit, role="input") for (name, unit), values in cells], freeze=True)
    sheet.print_first_rows(first["policy_id"], _PRINTED)
    top, width = first["policy_id"].row - 1, 20
    sheet.define(range_name, sheet.area(top, 0, ROOM + 1, width))
    return sheet.area(top + ROOM + 1, 0, 100, width)


def _write_tariffs(sheet: Sheet) -> None:
    sheet.title(
        "Tariffs", "Examples. A blank basis is that of the sheet Valuation. Any tariff key can head a further column."
    )
    rates = ("alpha", "beta", "gamma", "zillmer", "surrender_charge", "interest")
    cells = zip(TARIFF_HEADER, zip(*TARIFFS, strict=True), strict=True)
    columns = [Column(name, values, "percent" if name in rates else "General", role="input") for name, values in cells]
    top = sheet.table(columns, rows=20)["tariff"].row - 1
    sheet.define("tariffs", sheet.area(top, 0, 201, 25))


def _write_values(sheet: Sheet) -> None:
    sheet.title(
        "Values",
        "PA_PORTFOLIO: a row for each row of Policies. Reserves and exit values stand at the last anniversary. "
        f"{_FIRST_ROWS} The button Value portfolio writes a report with all.",
    )
    sheet.header_rows = range(sheet.row, sheet.row + 1)
    area = _table(
        sheet, "policy_values", _VALUES, ("text", "General", "General", *["money"] * len(MONEY), "text"), ROOM
    )
    sheet.print_first_rows(area, _PRINTED)


def _write_years(sheet: Sheet) -> None:
    sheet.title("By year of issue", "The two columns on the right feed the chart, with 0 for a year without policies.")
    top = sheet.row
    sheet.skip(17)
    area = _table(sheet, "by_year", _report("by_year"), ("whole", *_BROKEN_DOWN), _YEARS)
    sheet.row = area.row - 1
    years = [Formula(f"=MAX({area.across(0)})-{back}") for back in reversed(range(_CHARTED_YEARS))]
    sums = Formula(f"=SUMIF({area.across(0)},[@Charted],{area.across(6)})")
    points = sheet.table([Column("Charted", years, "whole"), Column("Provision", sums, "money")], column=8)
    sheet.row = top
    series = [Series("Provision", points["Charted"], points["Provision"])]
    sheet.chart(Plot(f"Provision of the last {_CHARTED_YEARS} years of issue", series, "column", y_unit="count"))
    sheet.print_while_filled(area.across(1))


def _write_products_and_years(sheet: Sheet) -> None:
    sheet.title("By product and year of issue", "Each product's policies in force, by the year in which they began.")
    sheet.header_rows = range(sheet.row, sheet.row + 1)
    area = _table(sheet, "by_product_and_year", _report("by_product_and_year"), ("text", "whole", *_BROKEN_DOWN), 300)
    sheet.print_while_filled(area.across(2))


def _write_cash_flows(sheet: Sheet) -> None:
    sheet.title("Expected cash flows", CASH_FLOW_NOTE)
    top = sheet.row
    sheet.skip(17)
    sheet.header_rows = range(sheet.row, sheet.row + 1)
    area = _table(sheet, "cash_flows", _report("cash_flows"), ("whole", *["money"] * 5), 201)
    sheet.row = top
    names, shown = ("Premiums", "Costs", "Death benefits", "Survival benefits"), area[1:41]
    series = [Series(name, shown.across(0), shown.across(place)) for place, name in enumerate(names, 1)]
    sheet.chart(Plot("The next 40 years", series, "line", "Year", y_unit="count"))
    sheet.print_while_filled(area.across(0))


def _write_record(sheet: Sheet) -> None:
    sheet.title("Record", "What was valued, and on which bases.")
    _table(sheet, "facts", _report("facts"), ("text", "text"), 9, header=False)
    sheet.heading("Warnings")
    sheet.define("warnings", sheet.note(Formula(f'=IFERROR(INDEX({_report("warnings")},1,1),"")'), lines=3))
    sheet.heading("Notes")
    sheet.note(Formula(f'=IFERROR(INDEX({_report("notes")},1,1),"")'), lines=3)
    sheet.heading("Bases: the first 20")
    _table(sheet, "bases", _report("bases"), (*["text"] * 5, "count"), 20)
