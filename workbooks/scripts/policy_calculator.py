"""The policy calculator: one policy's premiums, reserves and exit values, for every product."""

from dataclasses import replace
from typing import Literal

from pyactuarial.contract.tariff import as_tariff
from pyactuarial.mortality.built_in import built_in_tables
from pyactuarial_addin.sheets import Area, Array, Book, Column, Formula, Plot, Series, Sheet, between, one_of
from pyactuarial_addin.sheets.tariff_keys import TARIFF_KEYS

_TARIFF = as_tariff("CH1942; zillmer=2.5%")
_OLDEST = 130  # the last age of any built-in table, and so the longest term
_RATES = between(-0.2, 0.2)
_FOR_SENSITIVITY = "For the button Sensitivity"
_RIGHT = 4  # the column where the results begin

# Calc passes a blank cell as 0, but empty text as a blank.
_PREMIUM_TERM = 'IF(premium_term="","",premium_term)'
_POLICY = f"table,interest,tariff,age,term,sum_insured,{_PREMIUM_TERM}"
_AT_DURATION = f"table,interest,tariff,age,term,duration,sum_insured,{_PREMIUM_TERM}"
_NEEDED = ("interest", "age", "term", "sum_insured", "duration")

#: The columns of PA_SCHEDULE, and the group that each stands in.
_SCHEDULE = {
    "Year": "",
    "Age": "",
    "Gross": "Premium due, and its parts",
    "Savings": "Premium due, and its parts",
    "Risk": "Premium due, and its parts",
    "Costs": "Premium due, and its parts",
    "Net": "Reserve",
    "Inventory": "Reserve",
    "Zillmer": "Reserve",
    "Surrender value": "On exit",
    "Paid-up sum": "On exit",
}
#: The chart's lines: the column that each draws, its look and its colour.
_DRAWN: dict[str, tuple[str, Literal["line", "dashed"], int]] = {
    "Net reserve": ("Net", "line", 0),
    "Inventory reserve": ("Inventory", "dashed", 4),
    "Zillmer reserve": ("Zillmer", "line", 2),
    "Surrender value": ("Surrender value", "line", 1),
}


def build() -> Book:
    book = Book("Policy calculator")
    calculator = book.sheet("Calculator", (22, 18, 40, 3, 24, 16, 44))
    schedule = book.sheet("Schedule", (6, 6) + (12,) * 9)
    workings, lists = book.sheet("Workings", (9, 6) + (17,) * 9), book.sheet("Lists", (8, 16, 16, 16, 16, 4, 20))
    workings.hidden = lists.hidden = True
    _write_workings(workings)
    tables, series = _write_lists(lists)
    _write_calculator(calculator, tables, series)
    _write_schedule(schedule)
    return book


def _write_calculator(sheet: Sheet, tables: Area, series: list[Series]) -> None:
    sheet.note("Policy calculator", role="title")
    sheet.note(
        "Change any yellow cell. It opens on the endowment of Streit (1947), with the Swiss costs of 1942.",
        role="subtitle",
    )
    sheet.buttons(["rate_book", "sensitivity", "audit_sheet", "import_table", "freeze_values", "explain_error"])
    check = f"PA_CHECK({_AT_DURATION})"
    for name in reversed(_NEEDED):
        check = f'IF({name}="","Fill in the {name.replace("_", " ")}.",{check})'
    missing = "The pyactuarial add-in is not running, so nothing here can be recalculated."
    sheet.define("status", sheet.status(Formula(f'=IFERROR({check},"{missing}")')))
    sheet.skip()
    top = sheet.row
    _write_inputs(sheet, tables)
    bottom, sheet.row = sheet.row, top
    _write_results(sheet)
    sheet.skip()
    plot = Plot("Reserves and surrender value", series, x_title="Years since issue", y_unit="count", x_range=(0, None))
    sheet.chart(plot, _RIGHT, rows=bottom - sheet.row)


def _write_inputs(sheet: Sheet, tables: Area) -> None:
    def ask(label: str, name: str, value: object, unit: str, rule: object, remark: str) -> None:
        sheet.input(label, value, unit, name=name, rule=rule, remark=remark, spans=(1, 1, 1))

    def years_or_life(row: int) -> dict[str, object]:
        cell = sheet.area(row, 1).relative
        test = f'=IF(ISNUMBER({cell}),AND({cell}=INT({cell}),{cell}>=1,{cell}<={_OLDEST}),{cell}="life")'
        return {"validate": "custom", "value": test, "error_message": f"Enter whole years up to {_OLDEST}, or life."}

    sheet.heading("Policy", span=3)
    ask("Mortality table", "table", "MWI", "General", one_of(tables, strict=False), "Built in, or one of your library")
    ask("Interest", "interest", 0.035, "percent", _RATES, "Technical rate, a year")
    ask("Age at entry", "age", 30, "General", between(0, _OLDEST, whole=True), "Years")
    ask("Term", "term", 25, "General", years_or_life(sheet.row), "Years of cover or of deferment, or life")
    ask("Premium term", "premium_term", None, "General", years_or_life(sheet.row), "Blank: the term. 1: single premium")
    ask("Sum insured", "sum_insured", 10_000, "money", between(0, 1e12), "For an annuity, the yearly amount")
    ask("Duration", "duration", 10, "General", between(0, _OLDEST, whole=True), "Years since issue")
    sheet.skip()
    sheet.heading("Tariff", span=3)
    block = sheet.area(sheet.row, 0, len(TARIFF_KEYS), 2)
    bare = as_tariff(_TARIFF.product)
    for key in TARIFF_KEYS:
        shown = TARIFF_KEYS[key]
        value = None if getattr(_TARIFF, key) == getattr(bare, key) and key != "product" else getattr(_TARIFF, key)
        ask(key, "", value, shown.unit, shown.rule, shown.meaning)
    sheet.define("tariff", block)
    sheet.skip()
    sheet.heading("Second basis", span=3)
    ask("Mortality table", "second_table", "SM 1929/32", "General", one_of(tables, strict=False), _FOR_SENSITIVITY)
    ask("Interest", "second_interest", 0.03, "percent", _RATES, _FOR_SENSITIVITY)


def _write_results(sheet: Sheet) -> None:
    def show(label: str, name: str, arguments: str, remark: str) -> None:
        formula = Formula(f"={_if_filled(f'PA_{name.upper()}({arguments})')}")
        unit = "factor" if name == "annuity" else "money"
        sheet.result(label, formula, unit, name=name, remark=remark, column=_RIGHT)

    sheet.heading("At issue", _RIGHT)
    show("Annuity value", "annuity", "table,interest,age,term", "Of 1 a year in advance, over the term")
    show("Net premium", "net_premium", _POLICY, "A year, for the benefits alone")
    show("Gross premium", "gross_premium", _POLICY, "A year, with all costs")
    sheet.skip()
    sheet.heading(Formula('="After "&duration&IF(duration=1," year"," years")'), _RIGHT)
    show("Net reserve", "net_reserve", _AT_DURATION, "Before that day's premium")
    show("Inventory reserve", "inventory_reserve", _AT_DURATION, "With future administration costs")
    show("Zillmer reserve", "zillmer_reserve", _AT_DURATION, "Less acquisition costs not yet repaid")
    show("Surrender value", "surrender_value", _AT_DURATION, "Paid out on surrender")
    show("Paid-up sum", "paid_up_sum", _AT_DURATION, "Stays insured if premiums stop")


def _if_filled(call: str) -> str:
    """An error while an input of the call is empty, which Calc would take as 0."""
    needed = [name for name in _NEEDED if f",{name}" in call]
    return f"IF({'*'.join(f'COUNTA({name})' for name in needed)}=0,NA(),{call})"


def _write_schedule(sheet: Sheet) -> None:
    policy = (
        'SUBSTITUTE(INDEX(tariff,1,2),"_"," ")&" at age "&age&", term "&term&", on "'
        '&IF(ROWS(table)=1,table,"your own table")&IF(ROWS(interest)=1," at "&100*interest&" %","")'
    )
    sheet.title("Schedule", Formula(f'=IF(last_year<0,status,"Product: "&{policy}&".")'))
    years = [Formula(f'=IF({year}<=last_year,{year},"")') for year in range(_OLDEST + 1)]
    columns = [
        Column(header, Formula(f'=IF([@Year]="","",INDEX(schedule,[@Year]+2,{place}))'), "money", group=group)
        for place, (header, group) in enumerate(_SCHEDULE.items(), 1)
    ]
    columns[:2] = [Column("Year", years, "whole"), replace(columns[1], unit="General")]
    areas = sheet.table(columns, freeze=True)
    rows = areas["Year"].to(areas["Paid-up sum"])
    first = f"$A{rows.row + 1}"
    sheet.highlights.append((rows, f'=AND({first}<>"",{first}=duration)', {"bg_color": "#E8EFF8", "bold": True}))
    sheet.define("yearly", rows)
    sheet.print_while_filled(areas["Year"])


def _write_workings(sheet: Sheet) -> None:
    sheet.title("Workings", "The result of PA_SCHEDULE, which the schedule and the chart read.")
    last = Formula(f"=IFERROR({_if_filled(f'ROWS(PA_SCHEDULE({_POLICY}))-2')},-1)")
    remark = "The last anniversary, or -1 while an input is wrong."
    sheet.field("Last year", last, "whole", name="last_year", remark=remark, spans=(2, 1, 0))
    sheet.skip()
    area = sheet.room(("General",) * 2 + ("money",) * (len(_SCHEDULE) - 2), _OLDEST + 1)
    # A range of fixed size would show #N/A below a shorter result.
    padded = f'=IF(ROW({area.across(0)})-{area.row}<=last_year+2,PA_SCHEDULE({_POLICY}),"")'
    sheet.arrays[area] = Array(padded, fixed=True)
    sheet.define("schedule", area)


def _write_lists(sheet: Sheet) -> tuple[Area, list[Series]]:
    """Return the names of the tables, and the chart's series."""
    sheet.title(
        "Lists",
        "The chart's points, and the drop-down of tables. A chart draws a blank as 0, so its last point repeats.",
    )
    places = {header: place for place, header in enumerate(_SCHEDULE, 1)}
    years = [Formula(f"=MAX(MIN({year},last_year),0)") for year in range(_OLDEST + 1)]
    lines = [
        Column(name, Formula(f"=IF(last_year<0,0,INDEX(schedule,[@Year]+2,{places[header]}))"), "money")
        for name, (header, _, _) in _DRAWN.items()
    ]
    top = sheet.row
    points = sheet.table([Column("Year", years, "whole"), *lines], freeze=True)
    sheet.define("chart_points", points["Year"].across(0, len(points)))
    sheet.row = top
    names = Column("Tables", [make().name for make in built_in_tables().values()], "text")
    tables = sheet.table([names], column=len(points) + 1)["Tables"]
    return tables, [
        Series(name, points["Year"], points[name], look, colour) for name, (_, look, colour) in _DRAWN.items()
    ]
