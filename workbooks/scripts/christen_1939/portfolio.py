"""The endowment portfolio: its reserve on both tables, its future surplus, and the dividend that this can pay."""

from itertools import product

import numpy as np

from pyactuarial_addin.sheets import Area, Array, Column, Formula, Sheet, between
from workbooks.scripts.stand_ins import RAH
from workbooks.scripts.toolkit.paper import Figures, Paper, Status

#: No policy of the illustration runs past this age.
LAST_AGE = 70
#: The printed sums insured, in millions. He counts the durations 19 and 20 together, and prints no row for 15.
_MARGINS = {
    "Term": {20: 59.7, 30: 83.9},
    "Age": {20: 27.8, 30: 80.0, 40: 28.9, 50: 6.9},
    "Duration": {2: 33.0, 5: 28.9, 10: 25.0, 15: 21.7, 20: 18.9, 25: 8.6, 29: 7.5},
}
#: The rows of PA_FUTURE_SURPLUS, and what each means.
_SURPLUS_ROWS = {
    "reserve": "Held, on MWI",
    "premiums": "Present value, on RAH",
    "costs": "Present value, on RAH",
    "benefits": "Present value, on RAH",
    "surplus": "The first two less the next two",
    "dividend_base": "Value of a step of 100 %",
    "dividend": "The step that the surplus pays",
}


def write(paper: Paper) -> None:
    subtitle = "Priced on MWI and expected to follow RAH, both at 3½ %. Amounts are in millions of francs."
    sheet = paper.sheet("Portfolio", "A portfolio of endowments", subtitle, (50, 14, 16, 16))
    sheet.note(
        "This is an illustration. Christen prints only the sums by term, by age and by duration, and not his tariff. "
        "The sheet Policies spreads those sums over single policies, and the tariff here is the Swiss one of 1942. "
        "Its premiums are lower than his, so the reserves come close and the surplus does not."
    )
    sheet.skip()
    for label, tariff, name in (("Tariff", "CH1942", "tariff"), ("Expected costs", "endowment; beta=12%", "costs")):
        sheet.input(label, tariff, "text", name=f"block_{name}", spans=(1, 3, 0))
    sheet.skip()
    policies = _write_policies(paper)
    block = ",".join(str(policies[name]) for name in ("Age", "Term", "Duration"))
    sums = policies["Sum insured"]

    sheet.heading("The result of PA_FUTURE_SURPLUS")
    call = f'=PA_FUTURE_SURPLUS("MWI",0.035,block_tariff,{block},{RAH},0.035,{sums},"",block_costs)'
    columns = [Column("Row", Array(call, 2), "text"), Column("Value", (), "0.0000")]
    values = sheet.table(columns, len(_SURPLUS_ROWS))["Value"]
    sheet.define("block_surplus", values)
    for row, meaning in enumerate(_SURPLUS_ROWS.values(), values.row):
        sheet.put(row, 2, meaning, role="remark", span=2)
    found = {name: values[row] for row, name in enumerate(_SURPLUS_ROWS)}
    sheet.skip()

    old, rise, premiums = (f"SUM({policies[name]})" for name in ("Reserve on MWI", "Rise on RAH", "Gross premium"))
    amounts = (
        ("Reserve on MWI", 50.6, old),
        ("Reserve on RAH", 52.3, f"{old}+{rise}"),
        ("Value of future benefits", 92.9, f"{found['benefits']}"),
    )
    _compare(paper, sheet, "reserves and benefits", amounts, "Reserve = value of benefits − value of net premiums")
    zillmer = f'PA_MATCH_BASIS({RAH},0.035,"endowment",{block},"MWI",0.035,"zillmer",{sums})'
    ratios = (
        ("Rise in the reserve", 0.033, f"{rise}/{old}"),
        ("Zillmer rate with which RAH gives MWI's reserve", 0.018, zillmer),
    )
    _compare(paper, sheet, "ratios of the reserves", ratios, "Rise = reserve on RAH / reserve on MWI − 1", "percent")
    surplus = (
        ("Gross premiums of one year", 6, premiums),
        ("Value of future premiums, less costs", 56.5, f"{found['premiums']}-{found['costs']}"),
        ("Future surplus", 14.2, f"{found['surplus']}"),
        ("Value of a dividend that rises by 1 % a year", 7.3, f"{found['dividend_base']}/100"),
    )
    formula = "Surplus = 0.88 × value of gross premiums + reserve on MWI − value of benefits"
    _compare(paper, sheet, "premiums and surplus", surplus, formula, rounding=0.05)
    shares = (
        ("The rise, as a share of one year's premiums", 0.28, f"{rise}/{premiums}"),
        ("The rise, as a yearly step of the dividend", 0.0023, f"{rise}/{found['dividend_base']}"),
        ("The step that the whole surplus pays for", None, f"{found['dividend']}"),
    )
    formula = "Step = amount / value of a dividend that rises by 100 % of the premium a year, from the third year"
    _compare(paper, sheet, "the rise against the premiums", shares, formula, "percent", 0.005)


def _compare(
    paper: Paper,
    sheet: Sheet,
    subject: str,
    rows: tuple[tuple[str, float | None, str], ...],
    formula: str,
    unit: str = "0.0",
    rounding: float | None = None,
) -> None:
    """Figures that rest on his premiums miss even his `rounding`."""
    labels, printed, live = zip(*rows, strict=True)
    measure = "points" if unit == "percent" else "million"
    figures = Figures("Value", printed, [Formula(f"={text}") for text in live], unit, measure=measure)
    columns: list[Column | Figures] = [Column("Figure", labels, "text"), figures]
    status: Status = "stand-in" if rounding is None else "not reproduced"
    title = f"Endowment portfolio, {subject}"
    paper.compare(sheet, title, status, columns, rounding, section="on endowments", formulas=[formula])


def _write_policies(paper: Paper) -> dict[str, Area]:
    sheet = paper.sheet("Policies", "The policies of the portfolio", "In millions of francs.", (19,) + (17,) * 6)
    sheet.note(
        f"The sums are made up to fit his totals, by iterative proportional fitting, with no policy past age "
        f"{LAST_AGE}. His durations lack a row of 21.7 million, which is put at 15 years. In his row for 19 and 20 "
        "years, the policies with a term of 20 are put at 19."
    )
    sheet.skip()
    term, age, duration, sums = _spread()
    policy = "[@Age],[@Term],[@Duration]"
    values = {
        "Gross premium": 'PA_GROSS_PREMIUM("MWI",0.035,block_tariff,[@Age],[@Term],[@Sum insured])',
        "Reserve on MWI": f'PA_NET_RESERVE("MWI",0.035,block_tariff,{policy},[@Sum insured])',
        "Rise on RAH": f'PA_RESERVE_CHANGE("MWI",0.035,block_tariff,{policy},{RAH},0.035,[@Sum insured],,,"mortality")',
    }
    columns = [
        Column("Term", term, "whole"),
        Column("Age at entry", age, "whole", "Age"),
        Column("Duration", np.minimum(duration, term - 1), "whole"),
        Column("Sum insured", sums, "0.000", role="input", total=Formula("=SUM([Sum insured])"), rule=between(0, 1e12)),
        *(
            Column(name, Formula(f"={text}"), "0.000", total=Formula(f"=SUM([{name}])"))
            for name, text in values.items()
        ),
    ]
    areas = sheet.table(columns)
    sheet.define("block_policies", areas["Term"].to(areas["Sum insured"]))
    sheet.skip()
    labels, printed, live = [], [], []
    for name, margin in _MARGINS.items():
        for value, amount in margin.items():
            members = (19, 20) if (name, value) == ("Duration", 20) else (value,)
            labels.append(f"{name} {', '.join(map(str, members))}")
            printed.append(None if (name, value) == ("Duration", 15) else amount)
            live.append(
                Formula("=" + "+".join(f"SUMIF({areas[name]},{one},{areas['Sum insured']})" for one in members))
            )
    totals: list[Column | Figures] = [
        Column("Policies of", labels, "text"),
        Figures(
            "Sum insured", printed, live, "0.0", measure="million", circular="The policies are fitted to these totals."
        ),
    ]
    paper.compare(sheet, "Endowment portfolio, sums insured", "as printed", totals, 0.05, section="on endowments")
    return areas


def _spread() -> tuple[np.ndarray, ...]:
    """Each policy's term, age, duration and sum."""
    cells = np.array([(n, x, t) for n, x, t in product(*_MARGINS.values()) if t <= n and x + n <= LAST_AGE])
    sums = np.ones(len(cells))
    for _ in range(200):
        for column, margin in zip(cells.T, _MARGINS.values(), strict=True):
            for value, amount in margin.items():
                sums[column == value] *= amount / sums[column == value].sum()
    return *cells.T, sums.round(4)
