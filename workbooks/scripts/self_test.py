"""The self-test: every function's example, and blanks, errors and arrays, with one verdict.

The file stores no result, so that it cannot show a pass on a machine where nothing was calculated.
"""

import datetime as dt
from typing import Any, NamedTuple

from pyactuarial_addin.functions import all_functions
from pyactuarial_addin.sheets import Area, Array, Book, Column, Formula, Sheet
from pyactuarial_addin.worksheet.cells import literal
from pyactuarial_addin.worksheet.declaration import Function

_Q40, _Q60 = 0.000527220443, 0.003398211262  # SULT: Makeham's law, integrated over a year
_ANNUITY = 12.9934750990  # SULT at 5 %, age 40, for 20 years
_LONGEST_LITERAL = 255


class _Check(NamedTuple):
    label: str
    formula: str
    expected: float | str | Formula


def build() -> Book:
    book = Book("Self-test")
    sheet = book.sheet("Self-test", (52, 24, 24, 9))
    ranges = book.sheet("Ranges", (14,) * 8)
    ranges.title("Ranges", "The ranges that the checks pass to functions. They are made up for that purpose.")
    checks = _conventions(ranges) + [_example(function, ranges) for function in all_functions().values()]
    sheet.title("Self-test", "Confirms that the pyactuarial add-in works in this spreadsheet program.")
    summary = (
        '=IF(COUNTIF(outcomes,"ok")=ROWS(outcomes),"PASS: all "&ROWS(outcomes)&" checks hold.",'
        '"FAIL: "&(ROWS(outcomes)-COUNTIF(outcomes,"ok"))&" of "&ROWS(outcomes)&" checks do not hold. '
        'Press Check installation, or run: pyactuarial doctor")'
    )
    verdict = sheet.status(Formula(summary), "PASS")
    sheet.define("verdict", verdict)
    book.placeholders = {(sheet.name, verdict.row, verdict.column): _NOT_CALCULATED}
    sheet.note(
        "No formula can press a button, so try one yourself: select any cell under Found and press Explain error. "
        "A message from pyactuarial shows that buttons work too."
    )
    sheet.buttons(["explain_error", "check_installation"])
    holds = "IF(ISNUMBER([@Expected]),AND(ISNUMBER([@Found]),ABS([@Found]-[@Expected])<=1E-8*ABS([@Expected])+1E-12),"
    holds += 'EXACT([@Found]&"",[@Expected]))'  # Calc compares text from an array only once it is copied
    outcomes = sheet.table(
        [
            Column("Check", [check.label for check in checks], "text"),
            Column("Expected", [check.expected for check in checks], role="printed"),
            Column("Found", [Array(f"={check.formula}") for check in checks]),
            Column("Outcome", Formula(f'=IF(IFERROR({holds},FALSE),"ok","WRONG")')),
        ],
        freeze=True,
    )["Outcome"]
    sheet.verdict_colours(outcomes, "ok", "WRONG")
    sheet.define("outcomes", outcomes)
    sheet.define("checks", outcomes.across(-3, 4))
    return book


_NOT_CALCULATED = "FAIL: nothing has been calculated yet. Enable editing and macros, or press Ctrl+Alt+F9."


def _conventions(ranges: Sheet) -> list[_Check]:
    # A stored answer cannot match a rate that is drawn anew at each calculation.
    drawn = _range(ranges, "A table whose first rate is random", [[40, Formula("=0.1+RAND()/2")], [41, 1]])
    ages = _range(ranges, "Ages, with a blank and a bad one", [[40], [None], [-1], [60]])
    terms = _range(ranges, "Terms", [[10, 20]])
    ranges.heading("One array formula over the ages 40 and 60")
    filled = ranges.table([Column("Age", [40, 60]), Column("q", Array('=PA_QX("SULT",[Age])'), "rate")])["q"]
    ranges.skip()
    by_age = f'PA_QX("SULT",{ages})'
    return [
        _Check("The add-in answers now, not from memory", f"PA_QX({drawn},40)", Formula(f"={drawn[0].across(1)}")),
        _Check("A skipped argument takes its default", 'PA_ANNUITY("SULT",0.05,40,20,,1)', _ANNUITY),
        _Check("Empty text takes the default", 'PA_ANNUITY("SULT",0.05,40,20,0,"")', _ANNUITY),
        _Check("A rate as text, in per mille", 'PA_ANNUITY("SULT","50‰",40,20)', _ANNUITY),
        _Check("Unreadable input is #VALUE!, error type 3", 'ERROR.TYPE(INDEX(PA_QX("SULT","forty"),1,1))', 3),
        _Check("Input out of range is #NUM!, error type 6", 'ERROR.TYPE(INDEX(PA_QX("SULT",-1),1,1))', 6),
        _Check("An unknown name is #N/A, error type 7", 'ERROR.TYPE(INDEX(PA_QX("no such table",40),1,1))', 7),
        _Check("An error in an argument is passed on", 'IFERROR(PA_QX("SULT",NA()),"caught")', "caught"),
        _Check("A range gives a value for each row", f"INDEX({by_age},4,1)", _Q60),
        _Check("A blank row stays blank", f'"<"&INDEX({by_age},2,1)&">"', "<>"),
        _Check("A bad row is an error in that row alone", f'IFERROR(INDEX({by_age},3,1),"caught")', "caught"),
        _Check("A column against a row gives a grid", f'INDEX(PA_ANNUITY("SULT",0.05,{ages},{terms}),1,2)', _ANNUITY),
        _Check("An array formula fills its range", f"{filled[1]}", _Q60),
        _Check("Calls nest", 'PA_QX(PA_TABLE("SULT"),40)', _Q40),
    ]


def _example(function: Function, ranges: Sheet) -> _Check:
    example = function.example
    cells = zip(function.arguments, example.cells, strict=False)
    call = (
        f"{function.name}({','.join(_argument(cell, ranges, f'{function.name}: {one.name}') for one, cell in cells)})"
    )
    formula = f"INDEX({call},{example.at[0] + 1},{example.at[1] + 1})" if example.at else call
    return _Check(function.name, formula, example.result)


def _argument(cell: Any, ranges: Sheet, label: str) -> str:
    """A cell as a formula spells it. A range, and text too long for a formula, goes on the sheet `ranges`."""
    if isinstance(cell, list | tuple):
        return str(_range(ranges, label, [row if isinstance(row, list | tuple) else [row] for row in cell]))
    if isinstance(cell, dt.date) or (isinstance(cell, str) and len(cell) > _LONGEST_LITERAL):
        return str(_range(ranges, label, [[cell]]))
    return literal(cell)


def _range(sheet: Sheet, label: str, rows: list[Any]) -> Area:
    sheet.heading(label)
    area = sheet.area(sheet.row, 0, len(rows), max(map(len, rows)))
    for row, cells in enumerate(rows, area.row):
        for column, cell in enumerate(cells):
            sheet.put(row, column, cell, "date" if isinstance(cell, dt.date) else "General")
    sheet.skip(area.rows + 1)
    return area
