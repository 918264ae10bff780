"""Meier 1945: the three tables of Swiss industrial assurance, her graduation redone, and the three periods."""

from pathlib import Path

import pandas as pd

from pyactuarial_addin.sheets import Area, Array, Book, Column, Plot, Series
from workbooks.scripts.meier_1945.graduation import RECIPES, write_graduation
from workbooks.scripts.meier_1945.periods import write_material, write_periods
from workbooks.scripts.toolkit.paper import Figures, Paper, citation

_CITATION = citation(
    "Emmi Meier",
    "Die Sterblichkeit im schweizerischen Volksversicherungsbestand der Basler "
    "Lebens-Versicherungs-Gesellschaft 1937–1943",
    45,
    1945,
    "10.5169/seals-555447",
)
_SUMMARY = (
    "Meier measures the mortality of one company's industrial assurances over the six policy years from 1937 to 1943, "
    "graduates it in pieces, and compares it with two earlier periods. It fell at nearly every age.",
    "She counts policies by tariff age and policy year, and a withdrawal as half a year. PA_EXPOSURE follows these "
    "rules, and the template experience-study applies them to your own records.",
    "Her graduated rates are built in as the tables BaVM, BaVF and BaVMF.",
)
_LIVES = {"BaVM": "Men", "BaVF": "Women", "BaVMF": "Both sexes"}


def build() -> Book:
    paper = Paper("Meier 1945: mortality in industrial assurance", _CITATION, _SUMMARY)
    printed = pd.read_csv(Path(__file__).with_name("tables.csv"), index_col="table")
    tables = {lives: _write_table(paper, lives, name, printed.loc[name]) for name, lives in _LIVES.items()}
    for name, lives in _LIVES.items():
        write_graduation(paper, lives, RECIPES[name], tables[lives], printed.loc[name, "qx_graduated"].tolist())
    write_periods(paper, tables)
    write_material(paper)
    return paper.finish()


def _write_table(paper: Paper, lives: str, name: str, printed: pd.DataFrame) -> dict[str, Area]:
    subtitle = "The rates are as printed. The survivors follow from the graduated rates, rounded at every age."
    sheet = paper.sheet(lives, f"{lives}, 1937–1943: {name}", subtitle, (8,) + (16,) * 5)
    chart_row = sheet.row
    sheet.skip(15)
    rates = sheet.area(sheet.row + 4, 0, len(printed), 2)  # below the heading, the source and two rows of headers
    survivors = Array(f"=PA_LX({rates},[Age],100000,TRUE)")
    columns: list[Column | Figures] = [
        Column("Age", printed["age"], "whole"),
        Column("Graduated", printed["qx_graduated"], "0.00000", group="Rate q", role="printed"),
        Column("Raw", printed["qx_raw"], "0.00000", group="Rate q", role="printed"),
        Figures("Survivors l", printed["lx"].tolist(), survivors, "count"),
    ]
    areas = paper.compare(
        sheet,
        f"{lives}: survivors",
        "reproduced",
        columns,
        0,
        section="5",
        formulas=["l(x+1) = l(x) (1 − q), rounded"],
        measure="lives",
        freeze=True,
    )
    sheet.row = chart_row
    series = [
        Series("Raw", areas["Age"], areas["Raw"], "points", 1),
        Series("Graduated", areas["Age"], areas["Graduated"], colour=0),
    ]
    sheet.chart(
        Plot(f"{lives}: raw and graduated rates", series, x_title="Age", y_title="q", log_scale=True, x_range=(0, 65)),
        rows=14,
    )
    return areas
