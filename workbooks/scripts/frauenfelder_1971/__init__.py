"""Frauenfelder 1971: the observations of 1961/65, and how the group tables of 1970 were made from them."""

from pyactuarial_addin.sheets import Book
from workbooks.scripts.frauenfelder_1971.construction import write_annuity_table, write_death_table
from workbooks.scripts.frauenfelder_1971.disability import write_disability
from workbooks.scripts.frauenfelder_1971.observations import PORTFOLIOS, write_observations, write_trends
from workbooks.scripts.frauenfelder_1971.older_tables import write_older_tables
from workbooks.scripts.frauenfelder_1971.tables import write_margins, write_table_5
from workbooks.scripts.toolkit.paper import Paper, citation

_CITATION = citation(
    "W. Frauenfelder",
    "Die technischen Grundlagen der Gruppenversicherungstarife 1970",
    71,
    1971,
    "10.5169/seals-967167",
)
_SUMMARY = (
    "Frauenfelder tells how the Swiss group tables GKM, GKF, GRM and GRF 70 were made from the observations of "
    "1961/65. The rates were graduated, then raised by a margin for death cover or projected into the future for "
    "annuities. A polynomial and Perks' formula were laid through every fifth age of the result.",
    "The sheets Making GKM, GRM and GRF take these steps with live formulas. The graduation in the paper was drawn "
    "by eye and is not printed, so they do not end on its tables. Below age 50, ours for women is far too light.",
)


def build() -> Book:
    paper = Paper("Frauenfelder 1971: the group tables of 1970", _CITATION, _SUMMARY)
    observed = {portfolio: write_observations(paper, portfolio) for portfolio in PORTFOLIOS}
    write_trends(paper, observed)
    write_older_tables(paper, observed)
    write_table_5(paper)
    write_margins(paper, observed)
    write_death_table(paper, observed["death_men"])
    write_annuity_table(paper, observed["annuity_men"], "GRM 70")
    write_annuity_table(paper, observed["annuity_women"], "GRF 70")
    write_disability(paper)
    return paper.finish()
