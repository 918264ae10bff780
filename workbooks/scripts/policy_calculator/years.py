"""The policy year by year, and the hidden sheets that feed the calculator."""

from dataclasses import replace

from pyactuarial.contract.products import PRODUCTS
from pyactuarial_addin import call
from pyactuarial_addin.sheets import Area, Array, Column, Formula, Sheet
from workbooks.scripts.policy_calculator.tariffs import Tariffs

OLDEST = 130  # the last age of any built-in table, and so the longest term
POLICY = "table,interest,tariff,age,term,sum_insured,premium_term"
_SCHEDULE = f'PA_SCHEDULE({POLICY},"all")'
_MOST_TABLES = 300

_PREMIUM, _RESERVE = "Premium due, and its parts", "Reserve"
#: The columns of PA_SCHEDULE that are shown, with their header and group.
SHOWN = {
    "duration": ("Year", ""),
    "age": ("Age", ""),
    "gross_premium": ("Gross", _PREMIUM),
    "savings_premium": ("Savings", _PREMIUM),
    "risk_premium": ("Risk", _PREMIUM),
    "cost_premium": ("Costs", _PREMIUM),
    "net_reserve": ("Net", _RESERVE),
    "inventory_reserve": ("Inventory", _RESERVE),
    "zillmer_reserve": ("Zillmer", _RESERVE),
    "book_reserve": ("Book", _RESERVE),
    "surrender_value": ("Surrender value", "Benefits"),
    "paid_up_sum": ("Paid-up sum", "Benefits"),
    "death_benefit": ("Death benefit", "Benefits"),
}


def _headers() -> list[str]:
    rows = call("PA_SCHEDULE", "SULT", 0.05, "term", 40, 1, None, None, "all")
    assert isinstance(rows, list)
    return [str(header) for header in rows[0]]


def _value(column: str, year: str = "[@Year]") -> str:
    return f"INDEX(schedule,{year}+2,{_headers().index(column) + 1})"


def write_schedule(sheet: Sheet) -> None:
    policy = (
        'tariff_name&" at age "&age&", term "&IF(term="","life",term)&", on "'
        '&IF(ROWS(table)=1,table,"your own table")&IF(ROWS(interest)=1," at "&100*interest&" %","")'
    )
    sheet.title("Schedule", Formula(f'=IF(last_year<0,status,{policy}&".")'))
    years = [Formula(f'=IF({year}<=last_year,{year},"")') for year in range(OLDEST + 1)]
    columns = [
        Column(header, Formula(f'=IF([@Year]="","",{_value(name)})'), "money", group=group)
        for name, (header, group) in SHOWN.items()
    ]
    columns[:2] = [Column("Year", years, "whole"), replace(columns[1], unit="General")]
    areas = sheet.table(columns, freeze=True)
    rows = areas["Year"].across(0, len(columns))
    first = f"$A{rows.row + 1}"
    sheet.highlights.append((rows, f'=AND({first}<>"",{first}=duration)', {"bg_color": "#E8EFF8", "bold": True}))
    sheet.define("yearly", rows)
    sheet.print_while_filled(areas["Year"])


def write_workings(sheet: Sheet, tariffs: Tariffs) -> None:
    def work_out(label: str, name: str, formula: str) -> None:
        sheet.field(label, Formula(f"={formula}"), name=name)

    sheet.title("Workings", "The tariff that is picked, as labels and values, and the result of PA_SCHEDULE.")
    work_out("Column of the tariff", "picked", f"IFERROR(MATCH(tariff_name,{tariffs.names},0),0)")
    top, cells = sheet.row, {}
    for name, row in tariffs.rows.items():
        entry = f"INDEX({row},1,picked)"
        cells[name] = sheet.field(name, Formula(f'=IF(picked=0,"",IF({entry}="","",{entry}))'))
    sheet.define("tariff", sheet.area(top, 0, len(cells), 2))
    sheet.define("product", cells["product"])
    sheet.skip()
    premiums = f'IF({is_product("single_premium")},1,IF(premium_term="",term,premium_term))'
    work_out("A single premium", "is_single", f"{premiums}=1")
    work_out("Premiums that vary", "premiums_vary", f'{cells["premiums"]}<>""')
    work_out("The tariff's true instalments", "true_instalments", f"N({cells['premium_frequency']})")
    work_out("Instalments a year", "instalments", "IF(is_single,1,IF(true_instalments>1,true_instalments,frequency))")
    work_out("Last year, or -1 on a fault", "last_year", f"IF(ISNUMBER(gross_premium),ROWS({_SCHEDULE})-2,-1)")
    sheet.skip()
    area = sheet.room(("General",) * 2 + ("money",) * (len(_headers()) - 2), OLDEST + 1)
    # A range of fixed size would show #N/A below a shorter result.
    sheet.arrays[area] = Array(f'=IF(ROW({area.across(0)})-{area.row}<=last_year+2,{_SCHEDULE},"")', fixed=True)
    sheet.define("schedule", area)


def is_product(trait: str) -> str:
    """The condition that the tariff's product has a trait of `Product`."""
    tests = (f'product="{name}"' for name, kind in PRODUCTS.items() if getattr(kind, trait))
    return f"OR({','.join(tests)})"


def write_lists(sheet: Sheet) -> dict[str, Area]:
    """Return the charts' points by their name."""
    sheet.title(
        "Lists",
        "The charts' points, and the drop-down of tables. A chart draws a blank as 0, so its last point repeats.",
    )
    lines = {
        "Benefit on death": _value("death_benefit", "MAX(MIN([@Year],last_year-1),0)"),
        "Book reserve": _value("book_reserve"),
        "Book less net reserve": f"{_value('book_reserve')}-{_value('net_reserve')}",
        "Surrender value less net reserve": f"{_value('surrender_value')}-{_value('net_reserve')}",
    }
    years = Column("Year", [Formula(f"=MAX(MIN({year},last_year),0)") for year in range(OLDEST + 1)], "whole")
    columns = [Column(name, Formula(f"=IF(last_year<0,0,{line})"), "money") for name, line in lines.items()]
    top = sheet.row
    points = sheet.table([years, *columns], freeze=True)
    sheet.define("chart_points", points["Year"].across(0, len(points)))
    sheet.row = top
    names = sheet.room(("text",), _MOST_TABLES, len(points) + 1)
    sheet.arrays[names] = Array(f'=IF(ROW({names})-{top}<=ROWS(PA_TABLES()),PA_TABLES(),"")', fixed=True)
    sheet.define("table_names", Formula(f'=OFFSET({names[1]},0,0,SUMPRODUCT(--({names[1:]}<>"")),1)'))
    return points
