"""The sheets of results. Their length follows the data, so each is an array with room to spare."""

from collections.abc import Sequence

from pyactuarial.analyses.graduation.goodness import TESTS_NOTE
from pyactuarial_addin.sheets import Area, Array, Book, Column, Formula, Plot, Series, Sheet

OLDEST = 130
#: The first column of the sheet Workings that is left for others.
FREE_COLUMN = 17
_MOST_REJECTED = 40
_READ = {"Warnings": "warnings", "Columns read": "columns_read", "Columns not read": "columns_not_read"}
# Calc passes a blank cell as 0, but empty text as a blank.
_READING = 'weight&"",date_order&"",column_headers'
_BY_SUMS = " The last column is filled only in a study by sum insured, where it widens the variance."
_COUNTS, _RATES, _RATIOS = ("#,##0.0",) * 2, ("rate",) * 3, ("0.0%",) * 3


def _exposure(by: str, decrement: str = "death") -> str:
    options = f'"{by}",sex&"",method&"","{decrement}",weight&"",TRUE,,date_order&"",column_headers'
    return f"PA_EXPOSURE(records,study_start,study_end,{options})"


def _graduated(show: str) -> str:
    """The graduation that the user chose."""
    ages = "observed,first_age,last_age"
    return (
        f'IF(graduation="whittaker",PA_GRADUATE_WHITTAKER({ages},"",2,"","","{show}"),'
        f'IF(graduation="king",PA_GRADUATE_KING({ages},2,"{show}"),PA_GRADUATE_LAW({ages},graduation,"","","{show}")))'
    )


def _rows(result: str) -> str:
    """The rows under a result's header. LEN passes an error on, which ROWS and COUNT would not."""
    return f"SUMPRODUCT(--(LEN(INDEX({result},0,1))>0))-1"


_REJECTED = f"PA_REJECTED_RECORDS(records,{_READING})"
_RAW_RATES = "PA_RAW_RATES(observed,first_age,last_age,confidence)"
_BY_AGE = 'PA_ACTUAL_TO_EXPECTED(table,observed,first_age,last_age,{},"age",confidence)'
_HIGH_AGES = "PA_GRADUATE_LAW(observed,first_age,MAX(closing_age,last_age+1),law,first_age,last_age)"
_SECOND_ORDER = f"PA_CLOSED_TABLE(PA_SPLICED_TABLE(graduated,{_HIGH_AGES},last_age+1),closing_age)"
_FIRST_ORDER = 'IF(margin="",NA(),PA_MARGIN_TABLE(second_order,raw_rates,margin))'
#: Label, formula, unit and remark. Each makes its own call, so that Explain error finds the sentence of a failure.
HEADLINES = {
    "rejected": ("Records rejected", _rows(_REJECTED), "count", "Left out of everything below"),
    "all_deaths": ("Deaths at all ages", f"SUM(INDEX({_exposure('sex')},0,3))", "count", "Policies, or their sums"),
    "actual_to_expected": (
        "Actual to expected",
        f"INDEX({_BY_AGE.format(200)},2,5)",
        "0.0%",
        "From the first age to the last",
    ),
    "graduated_ages": ("Ages graduated", _rows(_graduated("table")), "count", "The sheet Table has the tests"),
    "expectancy": (
        "Life expectancy",
        f"PA_LIFE_EXPECTANCY({_SECOND_ORDER},first_age)",
        "0.00",
        "At the first age, without margin",
    ),
    "loaded_expectancy": ("With the margin", f"PA_LIFE_EXPECTANCY({_FIRST_ORDER},first_age)", "0.00", "On your table"),
}


def write_headlines(sheet: Sheet, column: int) -> None:
    sheet.heading("Results", column)
    for name, (label, formula, unit, remark) in HEADLINES.items():
        sheet.result(label, Formula(f"={formula}"), unit, name=name, remark=remark, column=column)


def _padded(
    sheet: Sheet, formula: str, rows: int, units: Sequence[str], column: int = 0, used: str = "", header: bool = True
) -> Area:
    """A function's result with its header, and empty text in the rest of the room. A failure leaves it all empty.

    A result of one row would be repeated all the way down, so there `used` must give the number of rows.
    """
    area = sheet.room(units, rows, column, header=header)
    inside = f"(ROW({area})-{area.row}<={used or area.rows})*COLUMN({area})"
    sheet.arrays[area] = Array(f'=IFERROR(IF({inside},{formula},""),"")', fixed=True)
    return area


def write_rates(book: Book) -> None:
    sheet = book.sheet("Rates", (12,) + (19,) * 6)
    sheet.title("Raw rates", "Deaths over exposure, with the bounds of the confidence interval." + _BY_SUMS)
    sheet.header_rows = range(sheet.row, sheet.row + 1)
    area = _padded(sheet, _RAW_RATES, OLDEST + 1, ("whole", *_COUNTS, *_RATES, "count"))
    sheet.define("raw_rates", area)
    sheet.print_while_filled(area[1:].across(0))


def write_comparisons(book: Book) -> None:
    sheet = book.sheet("Comparison", (12,) + (13,) * 6)
    sheet.title("Actual to expected", Formula('="On "&table&", at the ages "&first_age&" to "&last_age&"."'))
    units = "text", *_COUNTS, _COUNTS[0], *_RATIOS

    def by(key: str, groups: str, rows: int) -> Area:
        experience = _exposure(f"age,{key}")
        formula = f'PA_ACTUAL_TO_EXPECTED(table,{experience},first_age,last_age,{groups},"{key}",confidence)'
        area = _padded(sheet, formula, rows, units)
        sheet.define(f"by_{key}", area)
        return area

    sheet.heading("By sex")
    by("sex", "5", 4)
    sheet.heading("By years since issue: low ratios at first show selection")
    durations = by("duration", "{0,2,5,10}", 5)[1:]
    sheet.skip()
    series = [Series("Ratio", durations.across(0), durations.across(4))]
    sheet.chart(
        Plot("Actual to expected", series, "column", "Years since issue", y_unit="0%", y_range=(0, None)), rows=12
    )
    sheet.skip()
    sheet.heading("By age")
    sheet.define("by_age", _padded(sheet, _BY_AGE.format(10), OLDEST // 10 + 2, units))

    sheet = book.sheet("Lapses", (12,) + (19,) * 6)
    sheet.title("Lapses", "By years since issue, at all ages. The rate is yearly." + _BY_SUMS)
    formula = f'PA_RAW_RATES({_exposure("duration", "lapse")},"","",confidence)'
    room = sheet.area(sheet.row, 0, OLDEST + 2, 7)
    # The function's own header speaks of deaths.
    renamed = f"(ROW({room})={room.row + 1})*(COLUMN({room})<=4)"
    formula = f'IF({renamed},{{"duration","exposure","lapses","rate"}},{formula})'
    sheet.header_rows = range(room.row, room.row + 1)
    area = _padded(sheet, formula, OLDEST + 1, ("whole", *_COUNTS, *("percent",) * 3, "count"))
    sheet.define("lapse_rates", area)
    sheet.print_while_filled(area[1:].across(0))


def write_table(book: Book) -> None:
    sheet = book.sheet("Table", (10, 14, 4, 10, 14, 4, 26, 15, 15, 15))
    sheet.title("Your table", "Graduated up to the last age, then carried on by the law, and closed.")
    sheet.note(
        Formula(f'=IF(COUNT(tests)>0,"{TESTS_NOTE}","The graduation has failed, or has too few deaths to test.")')
    )
    sheet.skip()
    top = sheet.row
    sheet.header_rows = range(top, top + 2)
    for column, title, name, formula in (
        (0, "Without margin", "second_order", _SECOND_ORDER),
        (3, "With margin", "own_table", _FIRST_ORDER),
    ):
        sheet.row = top
        sheet.heading(title, column, 2)
        area = _padded(sheet, formula, OLDEST + 1, ("whole", "rate"), column)
        sheet.define(name, area)
    sheet.print_while_filled(area[1:].across(-3))
    sheet.row = top
    sheet.heading("Tests of the graduation", 6)
    used = "INDEX(fitted,COUNT(fitted),2)"
    formula = f"PA_GRADUATION_TESTS(graduated,observed,first_age,last_age,{used})"
    tests = _padded(sheet, formula, 5, ("text", "0.00", "0.00", "0.0%"), 6)
    sheet.set_unit(tests[-1].across(1), "0.00E+00")
    sheet.define("tests", tests)
    sheet.skip()
    sheet.heading("What was fitted", 6)
    sheet.define(
        "fitted", _padded(sheet, _graduated("parameters"), OLDEST // 5 + 2, ("text", "General"), 6, header=False)
    )


def write_rejected(book: Book) -> None:
    sheet = book.sheet("Rejected", (8, 16, 90))
    many = f'"The first {_MOST_REJECTED} of "&rejected&". The button lists all."'
    count = f'IF(rejected>{_MOST_REJECTED},{many},"By their row on the sheet Records.")'
    sheet.title(
        "Rejected records", Formula(f'=IFERROR(IF(rejected=0,"There are none.",{count}),"The records cannot be read.")')
    )
    area = _padded(sheet, _REJECTED, _MOST_REJECTED, ("whole", "text", "text"), used="rejected+1")
    sheet.define("rejected_records", area)


def write_reading(book: Book) -> None:
    sheet = book.sheet("Read", (55, 55))
    sheet.title("What was read", "A warning stays until the sheet Mapping explains its column, or leaves it out.")
    for row, (heading, name) in enumerate(_READ.items(), 1):
        sheet.heading(heading)
        text = Formula(f'=IFERROR(INDEX(PA_RECORDS_READ(records,{_READING}),{row},2),"")')
        sheet.define(name, sheet.note(text, lines=8 if row == 1 else 3))


def write_workings(book: Book) -> list[Series]:
    """Return the series of the chart."""
    sheet = book.sheet("Workings", (6, 12, 12, 12, 3, 6, 11, 3, 6, 11, 6, 11, 11, 11, 6, 11, 3, 22, 8))
    sheet.title(
        "Workings", "Exposure, the graduation, and the chart's points. A chart draws a blank as 0, so points repeat."
    )
    sheet.hidden = True
    top = sheet.row
    sheet.define("observed", _padded(sheet, _exposure("age"), 201, ("whole", *_COUNTS, "count")))
    sheet.row = top
    sheet.define("graduated", _padded(sheet, _graduated("table"), OLDEST + 1, ("whole", "rate"), 5))
    sheet.row = top
    rows = range(OLDEST + 1)
    # An age without deaths has no place on a log scale: the age with the highest rate is drawn again instead.
    rates = "INDEX(raw_rates,0,4)"
    highest = f"MATCH(MAX({rates}),{rates},0)"

    def raw(column: int) -> list[Formula]:
        places = (f"IF(N(INDEX(raw_rates,{row + 2},4))>0,{row + 2},{highest})" for row in rows)
        return [Formula(f"=IFERROR(INDEX(raw_rates,{place},{column}),1)") for place in places]

    def drawn(key: str) -> list[Formula]:
        """The standard table may end before ours does."""
        return [Formula(f"=IF(ISNUMBER([@Standard]),[@{key}],{f'[^{key} drawn]' if row else 1})") for row in rows]

    def rate_in(table: str) -> Formula:
        return Formula(f"=IFERROR(VLOOKUP([@Age],{table},2,FALSE),1)")

    areas = sheet.table(
        [
            Column("Age", raw(1), "whole", "raw age"),
            Column("Raw", raw(4), "rate"),
            Column("Age", [Formula(f"=MIN(first_age+{row},closing_age-1)") for row in rows], "whole"),
            Column("Without margin", rate_in("second_order"), "rate"),
            Column("With margin", rate_in("own_table"), "rate"),
            Column("Standard", Array('=IFERROR(PA_QX(table,[Age]),"")'), "rate"),
            Column("Age", drawn("Age"), "whole", "Age drawn"),
            Column("Standard, drawn", drawn("Standard"), "rate", "Standard drawn"),
        ],
        column=8,
    )
    return [
        Series("Raw", areas["raw age"], areas["Raw"], "points", 4),
        Series("Without margin", areas["Age"], areas["Without margin"], colour=0),
        Series("With margin", areas["Age"], areas["With margin"], colour=1),
        Series("Standard", areas["Age drawn"], areas["Standard drawn"], "dashed", 2),
    ]
