"""The audit workbook's mortality table and commutation columns."""

from pyactuarial.mortality.table import RADIX
from pyactuarial_addin.audit.policy import Side
from pyactuarial_addin.sheets import Book, Column, Formula


def write_commutation(book: Book, side: Side) -> None:
    """Define `first_age`, `end_age` and the columns `column_l`, `column_D`, `column_N`, `column_C`, `column_M`."""
    table, ages = side.table, side.ages
    sheet = book.sheet(side.title("Commutation"), (8, 13, 14, 13, 14, 16, 13, 14))
    sheet.title(side.title("Commutation columns"), f"{table.name}. {table.source}".strip())
    sheet.note(
        "l(y+1) = l(y) − d(y);  d(y) = l(y) q(y);  v = 1 / (1 + i);  D(y) = v^y l(y);  N(y) = D(y) + N(y+1);  "
        "C(y) = v^(y+1) d(y);  M(y) = C(y) + M(y+1)."
    )
    if not table.is_closed:
        sheet.note("The table is open-ended. N and M stop at its end, so only their differences have a meaning.")
    if table.select:
        sheet.note(f"q is that of a life selected at {side.entry}, from the select rates, and 0 before that.")
    sheet.skip()
    years = len(ages) - 1
    lives = "#,##0.0000"
    columns = sheet.table(
        [
            Column("Age y", ages, "whole", "y"),
            Column("q(y)", _select_rates(book, side) if table.select else table.q, "0.00000000", "q"),
            Column("l(y)", [RADIX, *[Formula("=[^l]*(1-[^q])")] * years], lives, "l"),
            Column("d(y)", [Formula("=[@l]*[@q]")] * years, lives, "d"),
            Column("D(y)", Formula(f"=[@l]/(1+{side.interest})^[@y]"), lives, "D"),
            Column("N(y)", [*[Formula("=[@D]+[+N]")] * years, Formula("=[@D]")], lives, "N"),
            Column("C(y)", [Formula(f"=[@d]/(1+{side.interest})^([@y]+1)")] * years + [0], lives, "C"),
            Column("M(y)", [*[Formula("=[@C]+[+M]")] * years, 0], lives, "M"),
        ],
        freeze=True,
    )
    sheet.define(f"first_age{side.suffix}", columns["y"][0])
    sheet.define(f"end_age{side.suffix}", columns["y"][-1])
    for key in "lDNCM":
        sheet.define(f"column_{key}{side.suffix}", columns[key])


def _select_rates(book: Book, side: Side) -> list[Formula]:
    """Write the select table on a sheet of its own, and return the formulas that read one life's q from it."""
    table, ages = side.table, side.ages[:-1]
    assert table.select
    period = table.select.q.shape[1]
    rows = [table.selected(age).q for age in side.entry_ages]
    sheet = book.sheet(side.title("Select rates"), (10,) + (13,) * max(period + 1, 6))
    sheet.title("Select rates", "q by age at entry and policy year, and the ultimate q by attained age.")
    select = [
        Column(f"Year {year + 1}", [row[year] if year < len(row) else None for row in rows], "0.00000000")
        for year in range(period)
    ]
    ultimate = [table.q[age - table.first_age] if age >= table.first_age else None for age in ages]
    columns = sheet.table(
        [Column("Age", ages, "whole"), *select, Column("Ultimate", ultimate, "0.00000000")], freeze=True
    )
    sheet.define(f"select_rates{side.suffix}", columns["Year 1"].across(0, period))
    entry = side.entry
    selected = f"INDEX(select_rates{side.suffix},{entry}-first_age{side.suffix}+1,[@y]-{entry}+1)"
    return [
        Formula(f"=0+IF([@y]<{entry},0,IF([@y]-{entry}<{period},{selected},{columns['Ultimate'][row]}))")
        for row in range(len(ages))
    ]
