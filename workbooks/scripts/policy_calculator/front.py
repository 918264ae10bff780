"""The sheet Calculator, which fits one screen: the policy, its results and two charts."""

from pyactuarial.contract.units import INSTALMENTS
from pyactuarial_addin.sheets import Area, Formula, Plot, Rule, Series, Sheet, between, one_of
from workbooks.scripts.policy_calculator.tariffs import EXAMPLES, Tariffs
from workbooks.scripts.policy_calculator.years import OLDEST, POLICY, is_product

_AT_DURATION = "table,interest,tariff,age,term,duration,sum_insured,premium_term"
_LEFT, _RIGHT = 3, 4  # the columns of the figures, and where the charts begin
_RATES, _YEARS = between(-0.2, 0.2), between(0, OLDEST, whole=True)
_TABLES = {"validate": "list", "source": "=table_names", "show_error": False}
_ANNUITY = is_product("is_annuity")


def write_calculator(sheet: Sheet, tariffs: Tariffs, points: dict[str, Area]) -> None:
    sheet.note("Policy calculator", span=_LEFT, role="title")
    sheet.put(0, _RIGHT, "Change any yellow cell. Select a result to see its formula.", role="remark", span=2)
    sheet.buttons(["rate_book", "sensitivity", "audit_sheet", "import_table", "freeze_values", "explain_error"])
    sheet.define("status", sheet.status(_status(tariffs)))
    top = sheet.row
    _write_policy(sheet, tariffs)
    _write_results(sheet)
    bottom, sheet.row = sheet.row, top
    _draw(sheet, points, (bottom - top) // 2, "Cover and reserve", {"Benefit on death": 1, "Book reserve": 0}, 0)
    differences = {"Book less net reserve": 0, "Surrender value less net reserve": 2}
    _draw(sheet, points, bottom - sheet.row, "Effect of costs and charges", differences, None)
    sheet.skip()
    sheet.heading("Second basis, for the button Sensitivity", span=_LEFT)
    _ask(sheet, "Mortality table", "second_table", "GKM 80", _TABLES)
    _ask(sheet, "Interest", "second_interest", 0.005, _RATES, unit="percent")


def _status(tariffs: Tariffs) -> Formula:
    faults = {
        "picked=0": "Pick a tariff from the list.",
        f"COUNTIF({tariffs.names},tariff_name)>1": "Two columns of the sheet Tariffs have this name. Rename one.",
        **{f'{name}=""': f"Fill in the {name.replace('_', ' ')}." for name in ("sum_insured", "duration")},
        "N(instalments)=0": "Fill in the instalments a year.",
    }
    status = f"PA_CHECK({_AT_DURATION})"
    for test, text in reversed(faults.items()):
        status = f'IF({test},"{text}",{status})'
    return Formula(f'=IFERROR({status},"The pyactuarial add-in is not running, so nothing here can be recalculated.")')


def _either(test: str, yes: str, no: str) -> Formula:
    return Formula(f'=IF({test},"{yes}","{no}")')


def _ask(
    sheet: Sheet,
    label: str | Formula,
    name: str,
    value: object,
    rule: Rule,
    remark: str | Formula = "",
    unit: str = "General",
) -> None:
    cell = sheet.field(label, value, unit, rule=rule, remark=remark, spans=(1, 1, 1), role="input")
    sheet.define_as_range(name, cell)


def _write_policy(sheet: Sheet, tariffs: Tariffs) -> None:
    def years_or_life() -> Rule:
        cell = sheet.area(sheet.row, 1).relative
        test = f'=IF(ISNUMBER({cell}),AND({cell}=INT({cell}),{cell}>=1,{cell}<={OLDEST}),{cell}="life")'
        return {"validate": "custom", "value": test, "error_message": f"Enter whole years up to {OLDEST}, or life."}

    term = Formula(
        '=IF(product="whole_life","Type life for this tariff",'
        'IF(product="immediate_annuity","Years of payment, or life",'
        'IF(product="deferred_annuity","Years until the annuity begins","Years of cover")))'
    )
    paying = _either(
        is_product("single_premium"), "Leave blank: a single premium", "Blank: the term. 1: single premium"
    )
    often = Formula(
        '=IF(is_single,"Not used for a single premium",'
        'IF(true_instalments>1,"Not used: the tariff has "&true_instalments,"12 is monthly"))'
    )
    sheet.heading("Policy", span=_LEFT)
    _ask(sheet, "Tariff", "tariff_name", next(iter(EXAMPLES)), one_of(tariffs.names), "Add yours on the sheet Tariffs")
    _ask(sheet, "Mortality table", "table", "GKM 95", _TABLES, "Add yours with Import table")
    _ask(sheet, "Interest", "interest", 0.01, _RATES, "Technical rate, a year", "percent")
    _ask(sheet, "Age at entry", "age", 35, _YEARS)
    _ask(sheet, _either(is_product("covers_life"), "Deferment", "Term"), "term", 30, years_or_life(), term)
    _ask(sheet, "Premium term", "premium_term", None, years_or_life(), paying)
    _ask(
        sheet,
        _either(_ANNUITY, "Annuity a year", "Sum insured"),
        "sum_insured",
        100_000,
        between(0, 1e12),
        unit="money",
    )
    _ask(sheet, "Instalments a year", "frequency", 12, one_of(INSTALMENTS), often)
    _ask(sheet, "Years since issue", "duration", 10, _YEARS, "For the values below")


def _write_results(sheet: Sheet) -> None:
    def show(label: str | Formula, name: str, formula: str, remark: str | Formula) -> None:
        sheet.result(label, Formula(f"={formula}"), "money", name=name, remark=remark, spans=(1, 1, 1))

    sheet.heading(
        Formula('=IF(is_single,"Single premium",IF(premiums_vary,"Premium of the first year","Premium a year"))'),
        span=_LEFT,
    )
    show("Net premium", "net_premium", f"PA_NET_PREMIUM({POLICY})", "For the benefits alone")
    show("Gross premium", "gross_premium", f"PA_GROSS_PREMIUM({POLICY})", "With all costs")
    show(
        Formula('=IF(is_single,"To pay, once",IF(instalments=1,"To pay","To pay, "&instalments&" times"))'),
        "instalment",
        "PA_INSTALMENT(table,interest,tariff,age,term,instalments,0,sum_insured,premium_term)",
        "With fee, loading and tax",
    )
    sheet.heading(Formula('="After "&duration&IF(duration=1," year"," years")'), span=_LEFT)
    show("Net reserve", "net_reserve", f"PA_NET_RESERVE({_AT_DURATION})", "For the benefits alone")
    show("Book reserve", "book_reserve", f"PA_RESERVE({_AT_DURATION})", "Zillmered, with administration")
    show("Surrender value", "surrender_value", f"PA_SURRENDER_VALUE({_AT_DURATION})", "Paid out on surrender")
    paid_up = _either(_ANNUITY, "Paid-up annuity", "Paid-up sum")
    show(paid_up, "paid_up_sum", f"PA_PAID_UP_SUM({_AT_DURATION})", "Stays insured if premiums stop")


def _draw(
    sheet: Sheet, points: dict[str, Area], rows: int, title: str, colours: dict[str, int], low: float | None
) -> None:
    series = [Series(name, points["Year"], points[name], colour=colour) for name, colour in colours.items()]
    plot = Plot(f"{title}, by year", series, y_unit="count", x_range=(0, None), y_range=(low, None))
    sheet.chart(plot, _RIGHT, rows=rows)
