"""The pension plan quote: members in, and each one's yearly premiums out."""

from dataclasses import replace

from pyactuarial_addin.sheets import Area, Column, Formula, Sheet, between, one_of
from pyactuarial_addin.sheets.style import BAD
from workbooks.scripts.toolkit.paper import Paper
from workbooks.scripts.wyss_1945.plan import BENEFITS, FLAT, first_fault

_ROWS = 50
#: Sex, age and salary, all made up.
_MEMBERS = (
    ("m", 25, 54_000), ("f", 28, 61_000), ("m", 34, 78_000), ("f", 41, 92_000),
    ("m", 45, 105_000), ("m", 52, 88_000), ("f", 58, 70_000), ("m", 61, 96_000),
)  # fmt: skip
_PRODUCTS = {"pension": "deferred_annuity", "capital": "pure_endowment"}
#: What cuts a benefit below its share of the salary.
_EARNED = dict.fromkeys(_PRODUCTS, "*MIN([@Term]/full_years,1)") | {"widow": '*([@Sex]="m")'}
#: The quote's premiums, and the workings that each adds up.
_PREMIUMS = {
    "Retirement": ("pension premium", "capital premium"),
    "Death": ("death premium",),
    "Widow": ("widow premium",),
    "Disability": ("disability premium",),
    "Waiver": ("waiver premium",),
    "Safety loading": ("pension loading", "capital loading"),
}


def write(paper: Paper) -> None:
    subtitle = (
        f"Level gross premiums, yearly in advance until retirement. List up to {_ROWS} members; these are made up."
    )
    sheet = paper.sheet("Quote", "The quote", subtitle, (18, 6, 6, 11) + (14,) * 7 + (10, 32), checked=True)
    status_row = sheet.row
    sheet.skip(2)
    top = sheet.row
    sexes, ages, salaries = zip(*_MEMBERS, strict=True)
    columns = [
        Column("Member", [f"Member {number}" for number in range(1, len(sexes) + 1)], "text"),
        Column("Sex", sexes, "text", rule=one_of(["m", "f"])),
        Column("Age", ages, "whole", rule=between(15, 69, whole=True)),
        Column("Salary", salaries, "count", rule=between(0, 1e12)),
    ]
    sheet.skip(2)
    members = sheet.table([replace(one, role="input") for one in columns], _ROWS, freeze=True)
    sheet.print_while_filled(members["Age"], fade=False)
    workings = _write_workings(paper, members)

    sheet.row = top + 2
    premiums = [
        Column(name, _for_members(workings, "+".join(f"{{{key}}}" for key in keys)), "money")
        for name, keys in _PREMIUMS.items()
    ]
    total = _for_members(workings, "SUM([@Retirement]:[@Safety loading])")
    share = _for_members(workings | members, "IF({Salary}=0,0,[@Total]/{Salary})")
    refused = "See the error on Workings."
    check = _for_members(workings, f'IF(AND({{Check}}="OK",ISERROR([@Total])),"{refused}",{{Check}})')
    results = sheet.table(
        [
            *premiums,
            Column("Total", total, "money"),
            Column("Of salary", share, "0.0%"),
            Column("Check", check, "text"),
        ],
        _ROWS,
        len(columns),
    )
    checks = results["Check"]
    sheet.highlights.append((checks, f'=AND({checks[0].relative}<>"",{checks[0].relative}<>"OK")', BAD))
    sheet.define("members", members["Member"].to(members["Salary"]))
    sheet.define("member_header", sheet.area(checks.row - 1, 0))
    sheet.define("member_premiums", results["Retirement"].to(results["Total"]))
    sheet.define("member_checks", checks)
    _write_totals(sheet, top, members["Salary"], results)
    sheet.row = status_row
    _write_status(sheet, checks)


def _write_totals(sheet: Sheet, row: int, salaries: Area, results: dict[str, Area]) -> None:
    """They are errors while anything is wrong, so that no total leaves a member out."""
    sheet.put(row, 0, "Whole plan", role="result", span=salaries.column)
    summed = {"Salary": salaries} | {name: results[name] for name in (*_PREMIUMS, "Total")}
    totals = {}
    for name, area in summed.items():
        total = Formula(f'=IF(quote_status="OK",SUM({area}),NA())')
        totals[name] = sheet.put(row, area.column, total, "count" if name == "Salary" else "money", "result")
    share = Formula(f"=IF({totals['Salary']}=0,0,plan_premium/{totals['Salary']})")
    sheet.put(row, results["Of salary"].column, share, "0.0%", "result")
    sheet.define("plan_premium", totals["Total"])


def _write_status(sheet: Sheet, checks: Area) -> None:
    below = sheet.area(checks.row + _ROWS, 0, 1000, 4)
    faulty = f'SUMPRODUCT(({checks}<>"")*({checks}<>"OK"))'
    status = (
        f'=IF(plan_status<>"OK","On the sheet Plan: "&plan_status,'
        f'IF(COUNTA({below})>0,"The list has room for {_ROWS} members. Clear the rows below it.",'
        f'IF(OR(ROWS(members)>{_ROWS},COUNTA({checks})<ROWS(members)),"An inserted row is not priced. Delete it.",'
        f'IF({faulty}>0,"A member cannot be priced: see the column Check.","OK"))))'
    )
    sheet.define("quote_status", sheet.status(Formula(status), lines=1))


def _write_workings(paper: Paper, members: dict[str, Area]) -> dict[str, Area]:
    subtitle = (
        "A row for each member of the sheet Quote. The safety loading also falls on the waiver of a loaded premium."
    )
    sheet = paper.sheet("Workings", "The steps of the quote", subtitle, (18, 32, 6, 6, 6) + (11,) * 16)
    # Both sheets find each other's rows by place, so that deleting a member's row mixes up nobody.
    given = [
        {key: f"INDEX(members,{row},{place})" for place, key in enumerate(members, 1)} for row in range(1, _ROWS + 1)
    ]

    def step(header: str, text: str, unit: str = "money", key: str = "", group: str = "") -> Column:
        formulas = [Formula(f'=IF([@Check]="","",{text.format_map(cells)})') for cells in given]
        return Column(header, formulas, unit, key, group)

    def checked(text: str) -> str:
        return f'IF([@Check]="OK",{text},NA())'

    columns = [
        step("Member", '{Member}&""', "text"),
        Column("Check", [_member_check(row, cells) for row, cells in enumerate(given, 1)], "text"),
        step("Sex", checked("LOWER(LEFT({Sex},1))"), "text"),
        step("Age", checked("{Age}"), "whole"),
        step("Term", f"{_by_sex('retirement')}-[@Age]", "whole"),
    ]
    for key in BENEFITS:
        amount = f"{key}_share*{{Salary}}{_EARNED.get(key, '')}"
        columns.append(step(key.capitalize(), checked(amount), "count", key, "Benefit"))
    package = "[@Sex],[@Age],[@Term],[@capital],[@pension],[@death],[@widow],0,[@disability],plan_waiver"
    columns += [
        step(key.capitalize(), f'PA_EXEMPT_BENEFIT("{key}",{package})', "count", f"{key} exempt", "Exempt part")
        for key in _PRODUCTS
    ]
    columns += [
        step(key.capitalize(), text, key=f"{key} premium", group="Gross premium before the safety loading")
        for key, text in _gross_premiums().items()
    ]
    columns.append(step("Waiver rate", f'IF(plan_waiver="yes",{_disability_rate("waiver")},0)', "percent", "rate"))
    for key in _PRODUCTS:
        loaded = f"PA_LOADED_PREMIUM({_retirement_policy(key)},[@Sex],[@{key}],[@Term],[@{key} exempt],[@rate])"
        text = f"{loaded}-[@{key} premium]*(1+[@rate])"
        columns.append(step(key.capitalize(), text, key=f"{key} loading", group="Safety loading"))
    areas = sheet.table(columns, freeze=True)
    sheet.rule_while_filled(areas["Member"].across(0, len(columns)))
    return areas


def _member_check(row: int, cells: dict[str, str]) -> Formula:
    """Calc would pass a blank age as 0, so every input is checked before it is used."""
    sex, age, salary = cells["Sex"], cells["Age"], cells["Salary"]
    retirement = f'IF(LOWER(LEFT({sex},1))="m",men_retirement,women_retirement)'
    faults = (
        (f"ROWS(members)<{row}", ""),
        (f'{"&".join(cells.values())}=""', ""),
        ('plan_status<>"OK"', "See the sheet Plan."),
        (
            "AND(" + ",".join(f'LOWER({sex})<>"{word}"' for word in ("m", "f", "male", "female")) + ")",
            "Sex must be m or f.",
        ),
        (f"COUNT({age},{salary})<2", "Age and salary must be numbers."),
        (f"OR({age}<15,{age}<>INT({age}))", "Age must be whole, from 15."),
        (f"{age}>={retirement}", "Already at retirement age."),
        (f"{salary}<0", "Salary must be 0 or more."),
    )
    return first_fault([(wrong, f'"{message}"') for wrong, message in faults], "An input holds an error.")


def _gross_premiums() -> dict[str, str]:
    """The waiver covers every other premium but the disability pension's, which includes its own."""
    man = "men_death,plan_interest,[@Age]"
    widow = f"[@widow]*PA_WIDOWS_PENSION({man},women_survival)/PA_ANNUITY({man},[@Term])/(1-plan_costs)"
    return {key: f"PA_GROSS_PREMIUM({_retirement_policy(key)},[@{key}])" for key in _PRODUCTS} | {
        "death": f"PA_GROSS_PREMIUM({_policy('death', 'term')},[@death])",
        "widow": f"IF([@widow]=0,0,{widow})",
        "disability": f"IF([@disability]=0,0,[@disability]*{_disability_rate('pension')})",
        "waiver": "[@rate]*SUM([@pension premium]:[@widow premium])",
    }


def _disability_rate(benefit: str) -> str:
    member = f"{_by_sex('death')},plan_interest,[@Age],[@Term]"
    own = f'PA_DISABILITY({member},incidence,termination,waiting_months,mean_degree,"{benefit}_premium")/(1-plan_costs)'
    return f'IF(disability_pricing="{FLAT}",PA_FLAT_DISABILITY_PREMIUM([@Sex],[@Age]+[@Term]),{own})'


def _retirement_policy(benefit: str) -> str:
    return _policy("survival", _PRODUCTS[benefit])


def _policy(tables: str, product: str) -> str:
    return f'{_by_sex(tables)},plan_interest,"{product}; beta="&100*plan_costs&"%",[@Age],[@Term]'


def _by_sex(name: str) -> str:
    return f'IF([@Sex]="m",men_{name},women_{name})'


def _for_members(columns: dict[str, Area], text: str) -> Formula:
    """A formula for the quote, in which {key} is the member's cell of that column. Unused rows stay blank."""
    cells = {key: f"INDEX({area},ROW()-ROW(member_header))" for key, area in columns.items()}
    return Formula(f'=IF({cells["Check"]}="","",{text.format_map(cells)})')
