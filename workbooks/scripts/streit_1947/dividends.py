"""The dividend formulas, worked on an example that the user can change."""

from pyactuarial_addin.sheets import Array, Column, Formula, Sheet, between
from workbooks.scripts.stand_ins import RAH
from workbooks.scripts.streit_1947.formulas import cited
from workbooks.scripts.streit_1947.population import SM
from workbooks.scripts.toolkit.empty_inputs import EMPTY, any_empty
from workbooks.scripts.toolkit.paper import Paper, cite

#: The sheet has rows for this term; RAH's stand-in reaches it from age 30.
LONGEST = 35
MADE_UP_LAPSES = (0.10, 0.08, 0.06, 0.04, 0.02)

_FIRST = f"{SM},first_interest,first_tariff"
_POLICY = f"{_FIRST},entry_age,policy_term"
_SECOND = f"{RAH},second_interest"
_CHARGED = "sum_insured,policy_term,premium,second_tariff"
_PLAN = f"{_CHARGED},first_dividend"
_SPANS = (4, 3, 0)
_FRANCS, _STEP = "#,##0", "0.000%"


def example(paper: Paper) -> None:
    sheet = paper.sheet(
        "Dividends",
        "The dividend formulas on an example",
        "Streit prints no figures for these.",
        (9, *[10] * 5, 13, 12, 13, 11, 11, 11),
        checked=True,
    )
    _inputs(sheet)
    status_row = sheet.row
    sheet.skip(2)
    _at_issue(sheet)
    _combined_method(sheet)
    _running_policy(sheet)
    _reserves(sheet)
    _surplus(sheet)
    sheet.row = status_row
    _status(sheet)


def _inputs(sheet: Sheet) -> None:
    sheet.heading("The policy and its two bases")
    rate = between(0, 0.2)
    for label, value, unit, name, rule, remark in (
        ("Age at entry", 30, "whole", "entry_age", between(20, 55, whole=True), "The RAH stand-in ends at age 65."),
        ("Term", 25, "whole", "policy_term", between(5, LONGEST, whole=True), "Premiums run for the whole term."),
        ("Sum insured", 10_000, _FRANCS, "sum_insured", between(1, 1e9), ""),
        ("First-order interest", 0.0275, "percent", "first_interest", rate, "With SM 1921/30, or its stand-in."),
        ("First-order tariff", "CH1942", "text", "first_tariff", None, "Costs and rules for exit values."),
        ("Second-order interest", 0.0325, "percent", "second_interest", rate, "With RAH 1921/31, or its stand-in."),
        ("Second-order tariff", "CH1942; alpha=5%", "text", "second_tariff", None, "Only its costs are read."),
        ("Profit loading", 0.1, "percent", "profit_loading", between(0, 0.9), "Of the premium without profits."),
        ("Dividend step", 0.015, "percent", "dividend", between(0.0001, 0.2), "Of the premium, rising each year."),
        ("First dividend", 3, "whole", "first_dividend", between(1, 5, whole=True), "The number of its premium."),
    ):
        sheet.input(label, value, unit, name=name, rule=rule, remark=remark, spans=_SPANS)
    sheet.put(sheet.row, 0, "Lapse rates in years 1 to 5", span=4)
    for column, lapse_rate in enumerate(MADE_UP_LAPSES, 4):
        sheet.put(sheet.row, column, lapse_rate, "percent", "input")
    lapses = sheet.area(sheet.row, 4, 1, len(MADE_UP_LAPSES))
    sheet.define("lapse_rates", lapses)
    sheet.rules.append((lapses, between(0, 0.9)))
    sheet.put(sheet.row, 9, "Made up. The last holds on.", role="remark", span=3)
    sheet.skip()


def _status(sheet: Sheet) -> None:
    mend = "Check the two tariffs, and that age plus term stays within the tables."
    status = Formula(f'=IF({any_empty(sheet)},"{EMPTY}",IF(ISERROR(capacity),"{mend}","OK"))')
    sheet.define("input_status", sheet.status(status, lines=1))


def _at_issue(sheet: Sheet) -> None:
    sheet.heading("At issue")
    cite(sheet, "III.1 and III.4", cited(1, 2, 3, 16, 19, 26, 27, 29))
    bought = "entry_age,policy_term,sum_insured"
    put_by = f"PA_DIVIDEND_PREMIUM({_POLICY},{_SECOND},dividend,{_PLAN}"
    capacity = f"PA_DIVIDEND_CAPACITY({_POLICY},0,{_SECOND},{_PLAN}"
    second_order = f"PA_PROFIT_PREMIUM({_SECOND},second_tariff,{bought},policy_term,0,0,dividend,first_dividend)"
    sufficient = f"PA_SUFFICIENT_PREMIUM({_POLICY},{_SECOND},{_CHARGED})"
    loaded = f"PA_PROFIT_PREMIUM({_FIRST},{bought},policy_term,profit_loading)"
    for label, formula, unit, name, remark in (
        ("(1) Premium without profits", f"PA_GROSS_PREMIUM({_FIRST},{bought})", "money", "", ""),
        ("(2) Premium with the profit loading", loaded, "money", "premium", "This is the premium charged."),
        ("(3) Second-order premium", second_order, "money", "second_premium", "It just pays for the dividend step."),
        ("(16) Dividend capacity", f"{capacity})", _STEP, "capacity", "The step that the premium can pay."),
        ("(19) The same with lapses", f"{capacity},lapse_rates)", _STEP, "", ""),
        ("(26) Dividend premium", f"{put_by})", "money", "dividend_premium", "What the premium leaves each year."),
        ("(27) Sufficient premium", sufficient, "money", "sufficient_premium", "The rest of the premium."),
        ("(29) Level dividend premium", _if_allowed(f'{put_by},"level")'), "money", "", "It must not exceed (26)."),
    ):
        sheet.result(label, Formula(f"={formula}"), unit, name=name, remark=remark, spans=_SPANS)
    sheet.skip()


def _combined_method(sheet: Sheet) -> None:
    sheet.heading("The combined method")
    cite(sheet, "III.1.b")
    sheet.note("The profit loading with which (2) reaches (3). The highest for each term serves all its ages.")
    columns = [Column("Age", (20, 25, 30, 35), "whole", total="Highest")]
    for term in (10, 20, 30):
        loading = f"=PA_PROFIT_LOADING({_FIRST},[@Age],{term},{_SECOND},dividend,{term},second_tariff,first_dividend)"
        columns.append(Column(f"Term {term}", Formula(loading), "percent", total=Formula(f"=MAX([Term {term}])")))
    sheet.table(columns)
    sheet.skip()


def _running_policy(sheet: Sheet) -> None:
    sheet.heading("A running policy after the interest has changed")
    cite(sheet, "III.4.a", cited(17, 18, 20, 21))
    duration_rule = between(1, LONGEST - 1, whole=True)
    sheet.input("Duration", 10, "whole", name="years_run", rule=duration_rule, remark="Below the term.", spans=_SPANS)
    sheet.input("New second-order interest", 0.03, "percent", name="new_interest", rule=between(0, 0.2), spans=_SPANS)
    sheet.input(
        "Dividend fund, of what is needed",
        1.05,
        "percent",
        name="funding",
        rule=between(0, 10),
        remark="Its surplus is spread evenly.",
        spans=_SPANS,
    )
    share = Formula(f"=funding*PA_DIVIDEND_RESERVE({_POLICY},years_run,{_SECOND},dividend,{_PLAN})")
    sheet.result("This policy's share of the fund", share, "money", name="fund_share", spans=_SPANS)
    for label, lapses, kept, name, remark in (
        ("(17) New step", "0", "", "new_step", "It counts for the past years too."),
        ("(18) Step from now on", "0", ",dividend", "further_step", "The dividend reached is kept."),
        ("(20) New step, with lapses", "lapse_rates", "", "", ""),
        ("(21) Step from now on, with lapses", "lapse_rates", ",dividend", "", ""),
    ):
        text = f'=PA_DIVIDEND_CAPACITY({_POLICY},years_run,{RAH},new_interest,{_PLAN},{lapses},"net",fund_share{kept})'
        sheet.result(label, Formula(text), _STEP, name=name, remark=remark, spans=_SPANS)
    sheet.skip()


def _reserves(sheet: Sheet) -> None:
    _keep_together(sheet)
    sheet.heading("Reserves by duration")
    cite(sheet, "III.4.b", cited(4, 10, 22, 23, 24, 25, 28, 30, 31))
    sheet.note(
        "The shortcut takes (30) only where (23) lies below the surrender value. It can still fall below (23), since "
        "(30) also counts the gains from later lapses."
    )
    at = f"{_POLICY},[Duration]"
    sufficient, needed = (f"PA_{name}_RESERVE({at},{_SECOND},dividend,{_PLAN}" for name in ("SUFFICIENT", "DIVIDEND"))
    groups = {
        "First order": {
            "(4) Net reserve": f"PA_NET_RESERVE({at},sum_insured)",
            "(10) Surrender": f"PA_SURRENDER_VALUE({at},sum_insured)",
        },
        "Sufficient reserve": {"(23) Closed": f'{sufficient},0,"closed")', "(24) Open": f"{sufficient})"},
        "With lapses": {
            "(30) Closed": f'{sufficient},lapse_rates,"closed")',
            "(31) Open": f"{sufficient},lapse_rates)",
            "Shortcut": f'{sufficient},lapse_rates,"closed","shortcut")',
        },
        "Second order": {
            "(28) Reserve": f"PA_NET_RESERVE({_SECOND},first_tariff,entry_age,policy_term,[Duration],sum_insured)"
        },
        "Dividend reserve": {
            "(22) on (24)": f"{needed})",
            "(25) on (26)": f'{needed},0,"open","always","net","margin")',
            "(25) on (29)": _if_allowed(f'{needed},0,"open","always","net","level")'),
        },
    }
    columns = [
        Column(header, Array(f'=IF([Duration]="","",{text})'), _FRANCS, group=group)
        for group, members in groups.items()
        for header, text in members.items()
    ]
    areas = sheet.table([Column("Duration", _counted(0), "whole"), *columns])
    rows = areas["Duration"].across(0, len(columns) + 1)
    sheet.define("reserves_by_duration", rows)
    sheet.rule_while_filled(rows)
    sheet.skip()


def _surplus(sheet: Sheet) -> None:
    _keep_together(sheet)
    sheet.heading("Yearly surplus by source")
    sheet.note(
        "Before dividends, at the end of each year, for a policy in force at its start. The net reserve leaves the "
        "acquisition cost in the first year. The present value is weighted by the share in force."
    )
    table = f"PA_SURPLUS_BY_SOURCE({_POLICY},{_SECOND},{_CHARGED},lapse_rates)"
    area = sheet.room(("whole", "whole", "0.0%", *["money"] * 7), LONGEST)
    headers = (
        '"Year","Age","In force","Mortality","Interest","Costs","Lapses","Profit loading","Surplus","Present value"'
    )
    # A range of fixed size would show #N/A below a shorter result.
    year = f"ROW({area.across(0)})-{area.row + 1}"
    sheet.arrays[area] = Array(f'=IF({year}=0,{{{headers}}},IF({year}<=policy_term,{table},""))', fixed=True)
    sheet.define("surplus_by_year", area[1:])


def _keep_together(sheet: Sheet) -> None:
    """Print the coming heading, note and table by year on one page."""
    sheet.blocks.append(range(sheet.row, sheet.row + LONGEST + 6))


def _counted(first: int) -> list[Formula]:
    return [Formula(f'=IF({year}<=policy_term,{year},"")') for year in range(first, LONGEST + 1)]


def _if_allowed(formula: str) -> str:
    return f'IF(dividend>capacity,"too high",{formula})'
