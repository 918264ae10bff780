"""The workbook of Streit (1947)."""

from pyactuarial_addin.sheets import Book
from workbooks.scripts.stand_ins import add_rah
from workbooks.scripts.streit_1947 import dividends, formulas, observations, population, values
from workbooks.scripts.toolkit.paper import Paper, citation

CITATION = citation(
    "Hans Streit",
    "Die massgebenden Gesichtspunkte bei der Wahl der Rechnungsgrundlagen im privaten Versicherungsbetrieb",
    47,
    1947,
    "10.5169/seals-966844",
)
SUMMARY = (
    "Streit asks which mortality, interest, costs and lapses belong in each of a life office's calculations. "
    "Premiums and reserves need cautious first-order bases. Dividends and their reserve are tested on second-order "
    "bases, close to what is really expected. His formulas (1) to (31) cover both.",
    "His tables show that a change of basis is safest with the lower of the old and new net premium, and that the "
    "Swiss exit values of 1942 mostly leave a gain at an acquisition cost of 40 ‰, which 50 ‰ turns into a loss on "
    "many long policies. The sheet Dividends works the formulas for which he prints no figures.",
    formulas.SYMBOLS,
)


def build() -> Book:
    paper = Paper("Streit 1947: bases, exit values and dividends", CITATION, SUMMARY)
    values.change_of_basis(paper)
    values.exit_values(paper)
    values.rights_on_exit(paper)
    values.lapse_gains(paper)
    values.lapse_gains_by_basis(paper)
    observations.mortality(paper)
    observations.yields(paper)
    observations.lapse_rates(paper)
    dividends.example(paper)
    population.add_swiss_men(paper)
    # The longest policy runs from age 30 to 65.
    add_rah(paper, last_age=64)
    return paper.finish()
