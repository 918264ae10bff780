"""The stand-ins for the Swiss men's tables of 1921/30 and 1933/37."""

from pathlib import Path

import numpy as np
import pandas as pd

from pyactuarial.mortality.table import Table
from pyactuarial.tables.catalog import load_table
from pyactuarial_addin.sheets import Column
from workbooks.scripts.toolkit.paper import Paper

#: The defined names that stand for the tables in formulas.
SM, LATER_SM = "table_sm", "table_later_sm"
_PERIODS = {SM: "1921/30", LATER_SM: "1933/37"}
_YOUNG = "SM 1929/32"


def swiss_men(period: str = "1921/30") -> Table:
    """Ages 30 to 85 from the Human Mortality Database (CC BY 4.0), and younger ages from SM 1929/32."""
    rates = pd.read_csv(Path(__file__).with_name("swiss-men.csv"), index_col="age")[f"qx_{period.replace('/', '_')}"]
    return Table(0, np.append(load_table(_YOUNG).q[: rates.index[0]], rates), f"Swiss men {period}")


def add_swiss_men(paper: Paper) -> None:
    sheet = paper.sheet("SM", "The stand-ins for SM 1921/30 and 1933/37", "Nothing in them is fitted to Streit.")
    sheet.note(
        "Ages 30 to 85 come from the deaths D and exposures E of Swiss men in the Human Mortality Database "
        "(mortality.org, licence CC BY 4.0), as excerpted in the R package admix. They are changed: q = D / (E + D/2) "
        f"is graduated by Whittaker-Henderson of order 3. Younger ages are those of {_YOUNG}."
    )
    sheet.skip()
    top = sheet.row
    for place, (name, period) in enumerate(_PERIODS.items()):
        sheet.row, table = top, swiss_men(period)
        columns = [Column("Age", table.ages, "whole", group=period), Column("q", table.q, "rate", group=period)]
        rates = sheet.table(columns, column=3 * place, freeze=True)["Age"].across(0, 2)
        paper.stand_in(name, f"SM {period}", table.name, rates=rates)
