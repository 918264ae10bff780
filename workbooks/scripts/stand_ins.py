"""The stand-in for the lost table RAH 1921/31, which the workbooks of Streit and Christen share."""

import numpy as np
from scipy.interpolate import PchipInterpolator

from pyactuarial.mortality.table import Table
from pyactuarial.tables.catalog import load_table
from pyactuarial_addin.sheets import Column
from workbooks.scripts.toolkit.paper import Paper

#: The defined name that stands for the table in formulas.
RAH = "table_rah"
#: Christen (1939), Table 1: by how much q under MWI, and under AF, exceeds q under RAH, in units of 0.0001.
RAH_AGES = (20, 25, 30, 35, 40, 45, 50, 55, 60)
MWI_LESS_RAH = (69, 63, 65, 73, 83, 87, 85, 90, 81)
AF_LESS_RAH = (46, 40, 47, 54, 63, 66, 68, 65, 49)


def rah_table(last_age: int = RAH_AGES[-1]) -> Table:
    """RAH from age 20: MWI less Christen's differences, with log q interpolated by PCHIP between them.

    After age 60 his last difference is held, as he finds it nearly constant.
    """
    mwi, gaps = load_table("MWI"), np.array(MWI_LESS_RAH) / 10_000
    ages = np.arange(RAH_AGES[0], last_age + 1)
    between = np.exp(PchipInterpolator(RAH_AGES, np.log(mwi.qx(RAH_AGES) - gaps))(ages))
    rates = np.where(ages <= RAH_AGES[-1], between, mwi.qx(ages) - gaps[-1])
    return Table(RAH_AGES[0], rates.round(10), "RAH stand-in", "Christen (1939), Table 1, interpolated")


def add_rah(paper: Paper, last_age: int = RAH_AGES[-1]) -> str:
    """Add the sheet RAH to a workbook, and return `RAH`."""
    table = rah_table(last_age)
    sheet = paper.sheet("RAH", "The stand-in for RAH 1921/31", "Rebuilt from Christen (1939), Table 1.")
    sheet.note(
        "Christen prints how far RAH lies below MWI at every fifth age from 20 to 60, to four decimals. Between "
        "those ages, log q is interpolated by a monotone cubic (PCHIP)."
        + (f" From 61 to {last_age}, the difference of age 60 is held." if last_age > RAH_AGES[-1] else "")
    )
    sheet.skip()
    printed = dict(zip(RAH_AGES, MWI_LESS_RAH, strict=True))
    ages = table.ages.tolist()
    gaps = [printed[age] / 10_000 if age in printed else None for age in ages]
    columns = sheet.table(
        [
            Column("Age", ages, "whole"),
            Column("q", table.q.tolist(), "rate"),
            Column("MWI less RAH", gaps, "0.0000", role="printed"),
        ]
    )
    return paper.stand_in(RAH, "RAH 1921/31", table.name, rates=columns["Age"].across(0, 2))
