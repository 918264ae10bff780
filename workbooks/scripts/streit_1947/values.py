"""Streit's calculated tables: change of basis, exit values and lapse gains."""

from collections.abc import Sequence
from typing import Any

from pyactuarial_addin.sheets import Column, Formula, Sheet
from workbooks.scripts.stand_ins import RAH
from workbooks.scripts.streit_1947 import printed
from workbooks.scripts.streit_1947.formulas import cited
from workbooks.scripts.streit_1947.population import SM
from workbooks.scripts.toolkit.paper import Figures, Paper, Status, cite

OLD, NEW = '"MWI",3.5%', f"{SM},2.75%"
EXIT_BASES = {"MWI 3½ %": OLD, "SM 3 %": f"{SM},3%", "SM 2¾ %": NEW}
EXITS = {"surrender": "Surrender", "paid_up": "Conversion"}
#: In francs for a sum of 10,000: on the paper's own table, and on the stand-ins.
EXACT, PREMIUMS, RESERVES, EXIT_VALUES, GAINS = 1.5, 0.2, 2.5, 6, 2

_POLICY = "[@Age],[@Term],[@Duration]"
_SUBTITLE = "Endowments of Fr. 10,000."
_METHODS = {"(7) new premium": "new_premium", "(8) old premium": "old_premium", "(9) lower premium": "lower_premium"}
_EXIT_FUNCTIONS = {"Surrender value": "PA_SURRENDER_VALUE", "Paid-up sum": "PA_PAID_UP_SUM"}
_TARIFFS = {
    "Endowment": "CH1942",
    "Term cover": "CH1942; term; surrender=no",
    "Pure endowment": "CH1942; pure_endowment; surrender=no",
}

Rows = Sequence[Sequence[Any]]


def change_of_basis(paper: Paper) -> None:
    sheet = paper.sheet("Change of basis", "Moving net reserves to a new basis", _SUBTITLE, (9,) * 12)
    sheet.note(
        "From MWI at 3½ % to SM 1921/30 at 2¾ %. The new reserve deducts the new net premium in (7), the old one in "
        "(8), and the lower of the two in (9)."
    )
    sheet.skip()
    rows = printed.NET_PREMIUMS
    old, new = (f'PA_NET_PREMIUM({basis},"endowment",[@Age],[@Term],10000)' for basis in (OLD, NEW))
    columns = [*_keys(rows, 2), _francs("MWI 3½ %", rows, 2, old, "0.00")]
    paper.compare(
        sheet, "Net premiums on the old basis", "reproduced", columns, EXACT, section="III.2.e", formulas=["P = A / a"]
    )
    formulas = zip(_METHODS, (new, old, f"MIN({old},{new})"), strict=True)
    figures = [_francs(header, rows, place, text, "0.00") for place, (header, text) in enumerate(formulas, 3)]
    paper.compare(
        sheet,
        "Net premiums after the change",
        "stand-in",
        [*_keys(rows, 2), *figures],
        PREMIUMS,
        section="III.2.e",
        formulas=["The P of (7), (8) and (9): the new one, the old one, and the lower of the two."],
    )

    policy = f'{OLD},"endowment",{_POLICY}'
    columns = [*_keys(printed.RESERVES), _francs("MWI 3½ %", printed.RESERVES, 3, f"PA_NET_RESERVE({policy},10000)")]
    paper.compare(
        sheet, "Reserves on the old basis", "reproduced", columns, EXACT, section="III.2.e", formulas=cited(4)
    )
    figures = [
        _francs(header, printed.RESERVES, place, f'PA_REBASED_RESERVE({policy},{NEW},10000,[@Term],"{method}")')
        for place, (header, method) in enumerate(_METHODS.items(), 4)
    ]
    paper.compare(
        sheet,
        "Reserves after the change",
        "stand-in",
        [*_keys(printed.RESERVES), *figures],
        RESERVES,
        section="III.2.e",
        formulas=cited(7, 8, 9),
    )
    sheet.heading("Does the new reserve stay above the old one?")
    for age, term, *_ in rows:
        for header, method in _METHODS.items():
            check = Formula(f'=PA_CHECK_REBASING({OLD},"endowment",{age},{term},1,{NEW},{term},"{method}")')
            sheet.verdict_colours(
                sheet.field(f"Age {age}, term {term}, {header}", check, "text", spans=(5, 6, 0)), "OK"
            )


def exit_values(paper: Paper) -> None:
    sheet = paper.sheet("Exit values", "Surrender values and paid-up sums on three bases", _SUBTITLE, (9,) * 15)
    sheet.note(
        "The tariff CH1942 holds the rules of section III.3.b. They give nothing before three premiums are paid."
    )
    sheet.skip()
    rows, functions = printed.EXIT_VALUES, _EXIT_FUNCTIONS
    cases = [(f"{title}, {name}", one, basis) for title, one in functions.items() for name, basis in EXIT_BASES.items()]
    figures = [
        _francs(header, rows, place, f'{function}({basis},"CH1942",{_POLICY},10000)')
        for place, (header, function, basis) in enumerate(cases, 3)
    ]
    on_mwi = figures[:: len(EXIT_BASES)]
    on_sm = [one for one in figures if one not in on_mwi]
    tables: tuple[tuple[str, Status, list[Figures], float], ...] = (
        ("Exit values on MWI", "reproduced", on_mwi, EXACT),
        ("Exit values on SM 1921/30", "stand-in", on_sm, EXIT_VALUES),
    )
    for title, status, own, tolerance in tables:
        paper.compare(sheet, title, status, [*_keys(rows), *own], tolerance, section="III.3.d", formulas=cited(10, 12))


def rights_on_exit(paper: Paper) -> None:
    subtitle = "Policies of Fr. 10,000 from age 30 for 25 years, after 10 years, on MWI at 3½ %."
    sheet = paper.sheet("Rights on exit", "Which policies can be surrendered", subtitle, (18, 40, 16, 16))
    cite(sheet, "III.3.a")
    sheet.note(
        "By the law that he cites, every policy has a paid-up sum after three premiums. It has a surrender value too "
        "only if its benefit is certain to fall due. The tariff says so with surrender=no. He prints figures for the "
        "endowment alone, and gives his deductions for it: for the other two they are an example."
    )
    sheet.skip()
    columns = [Column("Policy", _TARIFFS, "text"), Column("Tariff", _TARIFFS.values(), "text")]
    for header, function in _EXIT_FUNCTIONS.items():
        columns.append(Column(header, Formula(f"={function}({OLD},[@Tariff],30,25,10,10000)"), "#,##0"))
    sheet.define("rights_on_exit", sheet.table(columns)["Surrender value"].across(0, 2))


def lapse_gains(paper: Paper) -> None:
    sheet = _gain_sheet(paper, "Lapse gains", "Gain or loss on surrender and conversion", 16)
    sheet.note(
        "Exit values are on SM 1921/30 at 3 %. Premiums are on SM 1921/30 at 2¾ %, with a profit loading of 10 %. "
        "The dividend is 2 % of the third premium, 4 % of the fourth, and so on."
    )
    sheet.skip()
    rows, policy = printed.TARIFF_PREMIUMS, f'{NEW},"CH1942",[@Age],[@Term],10000'
    premiums: list[Column | Figures] = [
        *_keys(rows, 2),
        _francs("Without profits (1)", rows, 2, f"PA_GROSS_PREMIUM({policy})"),
        _francs("With profits (2)", rows, 3, "1.1*ROUND([@Without profits (1)],0)"),
        Column("(2) without rounding", Formula(f"=PA_PROFIT_PREMIUM({policy},[@Term],10%)"), "#,##0.0"),
    ]
    formulas = [*cited(1, 2), "His figures suggest that he rounds (1) to francs before he loads it. That is inferred."]
    paper.compare(sheet, "Tariff premiums", "stand-in", premiums, 0.5, section="III.3.d", formulas=formulas)
    cases = [(kind, alpha) for kind in EXITS for alpha in (40, 50)]
    for plan, (title, dividend) in enumerate(
        (("Lapse gains without profits", "0"), ("Lapse gains with profits", "2%"))
    ):
        figures = [
            _francs(
                f"{EXITS[kind]}, alpha {alpha} ‰",
                printed.LAPSE_GAINS,
                place,
                _gain(EXIT_BASES["SM 3 %"], f"CH1942; alpha={alpha / 10:g}%", kind, dividend),
            )
            for place, (kind, alpha) in enumerate(cases, 3 + plan * len(cases))
        ]
        columns = [*_keys(printed.LAPSE_GAINS), _premiums(printed.LAPSE_GAINS, plan), *figures]
        paper.compare(sheet, title, "stand-in", columns, GAINS, section="III.3.d", formulas=cited(14, 15))


def lapse_gains_by_basis(paper: Paper) -> None:
    sheet = _gain_sheet(paper, "Lapse gains by basis", "Lapse gains with exit values on three bases", 13)
    sheet.note("Without profits, and with an acquisition cost of 40 ‰.")
    sheet.skip()
    rows = printed.LAPSE_GAINS_BY_BASIS
    for half, (kind, title) in enumerate(EXITS.items()):
        figures = [
            _francs(name, rows, place, _gain(basis, "CH1942", kind, "0"))
            for place, (name, basis) in enumerate(EXIT_BASES.items(), 3 + half * len(EXIT_BASES))
        ]
        columns = [*_keys(rows), _premiums(rows, 0), *figures]
        paper.compare(
            sheet,
            f"{title} gains on three bases",
            "stand-in",
            columns,
            GAINS,
            section="III.3.d",
            formulas=cited(14, 15),
        )


def _gain_sheet(paper: Paper, name: str, title: str, columns: int) -> Sheet:
    sheet = paper.sheet(name, title, _SUBTITLE, (9,) * columns)
    sheet.note(
        "(14) and (15): the gain, valued at issue, if every policy leaves at the duration shown. The second-order "
        "basis is RAH 1921/31 at 3¼ %, with beta 3 % and gamma 2 ‰. As in the paper, the rounded premiums are used."
    )
    return sheet


def _gain(basis: str, costs: str, kind: str, dividend: str) -> str:
    policy = f'{basis},"CH1942",{_POLICY},{RAH},3.25%,10000,[@Term]'
    return f'PA_LAPSE_GAIN({policy},[@Premium],"{costs}","{kind}",{dividend})'


def _premiums(rows: Rows, plan: int) -> Column:
    by_term = {term: premiums[plan] for _, term, *premiums in printed.TARIFF_PREMIUMS}
    return Column("Premium", [by_term[row[1]] for row in rows], "#,##0", role="printed")


def _keys(rows: Rows, count: int = 3) -> list[Column | Figures]:
    headers = ("Age", "Term", "Duration")[:count]
    return [Column(header, [row[place] for row in rows], "whole") for place, header in enumerate(headers)]


def _francs(header: str, rows: Rows, place: int, formula: str, unit: str = "#,##0") -> Figures:
    live_unit = "#,##0.0" if unit == "#,##0" else unit
    return Figures(
        header, [row[place] for row in rows], Formula(f"={formula}"), unit, live_unit=live_unit, measure="Fr."
    )
