"""The experience study: from the user's policy records to a table that prices."""

import datetime as dt

from pyactuarial.analyses.experience.exposure import METHODS
from pyactuarial.analyses.experience.policies import WEIGHTS
from pyactuarial.analyses.graduation.laws import LAWS
from pyactuarial.analyses.graduation.study import GRADUATIONS
from pyactuarial.dates import ONE_DAY
from pyactuarial.reading.date_columns import DATE_ORDERS
from pyactuarial_addin.sheets import Book, Column, Formula, Plot, Series, Sheet, between, one_of
from pyactuarial_addin.worksheet.extracts import NO_WARNINGS
from workbooks.scripts.experience_study import results
from workbooks.scripts.experience_study.sample import EXTRACT, LAPSE_RATE, TABLES, sample_records
from workbooks.scripts.toolkit.mapping import write_mapping

_COUNT, _SELECTION, _PRINTED = 3000, 0.6, 60
_SAMPLE = "SAMPLE"
_RIGHT = 4  # the column where the results begin
_NEEDED = (
    "table",
    "study_start",
    "study_end",
    "first_age",
    "last_age",
    "confidence",
    "graduation",
    "law",
    "margin",
    "closing_age",
)
_ALL_RECORDS = "Records!$A:$CV"


def build() -> Book:
    book = Book("Experience study")
    study = book.sheet("Study", (20, 16, 44, 3, 24, 14, 44))
    records = book.sheet("Records", (15, 9) + (13,) * 7 + (20,))
    write_mapping(book)
    results.write_rates(book)
    results.write_comparisons(book)
    results.write_table(book)
    results.write_rejected(book)
    results.write_reading(book)
    series = results.write_workings(book)
    _write_records(records, book.sheets[-1])
    _write_study(study, series)
    return book


def _write_study(sheet: Sheet, series: list[Series]) -> None:
    sheet.note("Experience study", role="title")
    sample = (
        f"The records are generated, not real: mortality follows {' and '.join(TABLES.values())}, at "
        f"{100 * _SELECTION:g} % in the first two years, and {100 * LAPSE_RATE:g} % lapse a year. "
        "Put yours on the sheet Records."
    )
    own = "Change any yellow cell. The button writes the study as a report, without formulas."
    sheet.note(Formula(f'=IF(COUNTIF(Records!$A:$A,"{_SAMPLE}*")>0,"{sample}","{own}")'), role="subtitle")
    sheet.buttons(["experience_study", "freeze_values", "explain_error"])
    sheet.define("status", sheet.status(_status(), lines=3))
    sheet.skip()
    top = sheet.row
    _write_inputs(sheet)
    bottom, sheet.row = sheet.row, top
    results.write_headlines(sheet, _RIGHT)
    sheet.skip()
    plot = Plot("From raw rates to your table", series, x_title="Age", y_title="q", log_scale=True)
    sheet.chart(plot, _RIGHT, rows=max(bottom - sheet.row, 16))


def _status() -> Formula:
    faults = {
        'ISERROR(PA_QX("SULT",40))': '"The pyactuarial add-in is not running, so nothing here can be recalculated."',
        **{f'{name}=""': f'"Fill in the {name.replace("_", " ")}."' for name in _NEEDED},
        f"COUNTA({_ALL_RECORDS})>COUNTA(records)": '"Clear the stray cells below or beside the records."',
        f"COUNT({','.join(results.HEADLINES)})<{len(results.HEADLINES)}": (
            '"A step has failed. Select the first error under Results, and press Explain error."'
        ),
        f'warnings<>"{NO_WARNINGS}"': 'IF(rejected>0,"Records left out: "&rejected&". ","")&"Warning: "&warnings',
        "rejected>0": '"Records left out: "&rejected&". The sheet Rejected has their rows and the reasons."',
    }
    formula = '"OK"'
    for test, message in reversed(faults.items()):
        formula = f"IF({test},{message},{formula})"
    return Formula(f"={formula}")


def _write_inputs(sheet: Sheet) -> None:
    def ask(label: str, name: str, value: object, rule: object, remark: str, unit: str = "General") -> None:
        sheet.input(label, value, unit, name=name, rule=rule, remark=remark, spans=(1, 1, 1))

    age = between(0, results.OLDEST, whole=True)
    sheet.heading("Exposure", span=3)
    ask("First day", "study_start", dt.date(2012, 1, 1), None, "Of the study", "date")
    ask("Last day", "study_end", EXTRACT - ONE_DAY, None, "No later than the records are complete", "date")
    ask("Sex", "sex", "male", one_of(["all", "male", "female"]), "Blank: all together")
    ask("Method", "method", "meier", one_of(METHODS), "meier or blank: policy years. exact: days")
    ask("Weight", "weight", "count", one_of(WEIGHTS), "Policies (also if blank), or their sums")
    ask("Order of text dates", "date_order", None, one_of(DATE_ORDERS), "Only for text such as 01/02/2024")
    sheet.skip()
    sheet.heading("Comparison", span=3)
    ask("Standard table", "table", TABLES["male"], None, "Any name that PA_TABLES lists")
    ask("First age", "first_age", 45, age, "Of the ages compared and graduated")
    ask("Last age", "last_age", 89, age, "Stop where the deaths become few")
    ask("Confidence", "confidence", 0.95, between(0.5, 0.9999), "Of the lower and upper bounds", "0.0%")
    sheet.skip()
    sheet.heading("Your table", span=3)
    ask("Graduation", "graduation", "whittaker", one_of(GRADUATIONS), "king needs data for 12 ages more on each side")
    ask("Law for higher ages", "law", "gompertz", one_of(list(LAWS)), "Fitted to the same ages, and carried on")
    ask("Margin", "margin", 0.2, between(-0.9, 1), "More deaths in all. Negative for annuities", "0.0%")
    ask("Closing age", "closing_age", 110, age, "Gets q = 1")
    sheet.skip()
    sheet.note(
        "The name own_table holds the result. Use it as the table of any function, as in "
        "PA_ANNUITY(own_table, 2%, 65), or copy its values from the sheet Table.",
        span=3,
    )


def _write_records(sheet: Sheet, workings: Sheet) -> None:
    sheet.title(
        "Records",
        f"The policies named {_SAMPLE} are generated. Clear them and paste yours, with their own header if you like. "
        "Needed: birth_date or entry_age, issue_date, exit_date, and exit_cause (death, lapse, expiry or other). "
        f"Only the first {_PRINTED} rows are printed.",
    )
    records = sample_records(_COUNT, selection=_SELECTION, special=0.02)
    records["policy_id"] = [f"{_SAMPLE}-{number:04}" for number in range(1, _COUNT + 1)]
    units = {"M": "date", "f": "count"}
    areas = sheet.table(
        [Column(str(name), values, units.get(values.dtype.kind, "text")) for name, values in records.items()],
        freeze=True,
    )
    sheet.print_first_rows(areas["policy_id"], _PRINTED)

    # The name starts in A1, so that a rejected record's row is the sheet's row.
    columns = (f"INDEX({_ALL_RECORDS},0,{place})" for place in range(1, 5))
    ends = ",".join(f"IFERROR(MATCH({most},{column}),1)" for column in columns for most in ("1E+99", '"zzzz"'))
    top = f"INDEX({_ALL_RECORDS},1,1):INDEX({_ALL_RECORDS},31,100)"
    workings.row = 3
    workings.field(
        "Last row of records", Formula(f"=MAX({ends})"), "whole", name="last_row", column=results.FREE_COLUMN
    )
    width = Formula(f"=MAX(1,SUMPRODUCT(MAX(NOT(ISBLANK({top}))*COLUMN({top}))))")
    workings.field("Their last column", width, "whole", name="last_column", column=results.FREE_COLUMN)
    sheet.define("records", Formula(f"=INDEX({_ALL_RECORDS},1,1):INDEX({_ALL_RECORDS},last_row,last_column)"))
