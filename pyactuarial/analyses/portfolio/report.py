"""The report of a valuation, from its totals."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from pyactuarial.analyses.portfolio.assumptions import Assumptions
from pyactuarial.analyses.portfolio.kinds import is_between_anniversaries
from pyactuarial.analyses.portfolio.strengthening import ADDITIONS, WITH_ADMINISTRATION, further_results
from pyactuarial.analyses.portfolio.totals import CHANGES, MEASURES, Totals
from pyactuarial.basis.interest import describe
from pyactuarial.contract.cash_flows import FLOWS
from pyactuarial.errors import UnreadableError
from pyactuarial.reading.extracts.layout import Layout
from pyactuarial.report import Chart, Report, Section, Unit, with_version

#: The label of each total, and what it is.
TOTALS = {
    "policies": ("Policies", "The rows valued, each times its count, less increases."),
    "sum_insured": ("Sum insured", "For annuities, the yearly amount."),
    "annual_premium": ("Annual premium", "Gross, where yearly premiums are still paid."),
    "net_premium": ("Net premium", "At issue, with single premiums."),
    "gross_premium": ("Gross premium", "At issue, with single premiums."),
    "net_reserve": ("Net reserve", "At the last anniversary."),
    "inventory_reserve": ("Inventory reserve", "At the last anniversary."),
    "zillmer_reserve": ("Zillmer reserve", "At the last anniversary, with negative ones."),
    "surrender_value": ("Surrender value", "At the last anniversary."),
    "paid_up_sum": ("Paid-up sum", "At the last anniversary."),
    "balance_sheet_reserve": ("Balance-sheet reserve", "On the valuation date; none is negative."),
    "zeroised": ("Of which zeroised", "Added to set negative reserves to zero."),
    "unearned_premium": ("Unearned premiums", "For the time after the valuation date."),
    "accrued_annuity": ("Accrued annuities", "Earned since the last payment in arrears."),
    "deferred_premium": ("Deferred premiums", "Instalments not yet due: an asset."),
    "provision": ("Provision", "Reserve + unearned + accrued − deferred."),
}
#: The same for the totals that are given only when asked for.
FURTHER_TOTALS = {
    "book_reserve": ("Book reserve", "At the last anniversary, with negative ones."),
    "surrender_top_up": ("Top-up to surrender values", "On the valuation date, beside the provision."),
    "interest_reserve": ("Interest reserve", "The Zinszusatzreserve, beside the provision."),
    "supplementary_reserve": ("Supplementary reserve", "For the safety loadings, beside the provision."),
    "strengthened": ("Strengthened provision", "The provision and the reserves beside it."),
}
_BROKEN_DOWN = ("policies", "sum_insured", "annual_premium", "balance_sheet_reserve", "zeroised", "provision")
_METHODS = {
    "provision": "Exact dates",
    "mid_year": "Issued at mid-year",
    "year_ends": "Issued at the year's ends",
}
SECOND_BASIS_NOTE = (
    "The change in the provision with the second table alone, with the second interest alone, and the rest."
)
_COUNTED_ON = {
    None: "Each basis has its own net premium, as in Christen (1939).",
    "new_premium": "Each basis has its own net premium: (7) of Streit (1947).",
    "old_premium": "The net premium stays that of the first basis: (8) of Streit (1947).",
    "lower_premium": "The lower of the two net premiums counts: (9) of Streit (1947).",
}
_AT_ANNIVERSARIES = (
    "The policies have no dates or months, so each is valued at its last anniversary: half a year early on average. "
    "For the provision on a date, give issue_date and a valuation date, or duration_months."
)
CASH_FLOW_NOTE = (
    "Expected on the first basis, without lapses and not discounted. Year 0 is what is due on the valuation date, "
    "and year 1 what is due at the next anniversary. Premiums count as yearly."
)
GROUPED_NOTE = (
    "Streit (1947) groups each year's policies as if all were issued on 1 July, or those of the first half-year on "
    "1 January and the others on 31 December. He allows a grouped method only if it is close to the exact total "
    "or above it."
)


@dataclass(frozen=True)
class Valuation:
    """All that a report is made from. `source` names the input, and `checksum` is its SHA-256."""

    totals: Totals
    layout: Layout
    assumptions: Assumptions
    source: str
    checksum: str

    @property
    def counts(self) -> str:
        totals = self.totals
        blank = f" Blank rows passed over: {totals.blank:,}." if totals.blank else ""
        return f"{totals.rows:,} read = {totals.valued:,} valued + {totals.failed:,} not valued.{blank}"

    @property
    def facts(self) -> dict[str, str]:
        assumptions, layout = self.assumptions, self.layout
        dated = is_between_anniversaries(layout, assumptions)
        date = str(assumptions.valuation_date or "not given")
        facts = {
            "Input": self.source,
            "SHA-256": self.checksum,
            "Rows": self.counts,
            **layout.facts,
            "Valuation date": date if dated else f"{date}; each policy stands at its anniversary",
            "Balance sheet": describe_rules(assumptions),
            "Age from dates": assumptions.age_rule if "birth_date" in layout.places else "not used",
        }
        return with_version(facts)

    @property
    def warnings(self) -> tuple[str, ...]:
        return (*self.layout.warnings(self.totals.doubts), *self.totals.cautions.sentences())

    @property
    def caveats(self) -> list[str]:
        """What the provision leaves out by the rules that were chosen."""
        totals, reserve, found = self.totals, self.assumptions.reserve, []
        if abs(totals.left_out) >= 0.5:
            found.append(
                f"The {reserve} reserve leaves out the reserve for administration costs, which would add "
                f"{'' if totals.for_report else 'about '}{totals.left_out:,.0f} to the provision. "
                f"The {WITH_ADMINISTRATION[reserve]} reserve has it."
            )
        if totals.uncovered >= 0.5:
            found.append(
                f"Some surrender values exceed the {reserve} reserve, by {totals.uncovered:,.0f} in all at the last "
                "anniversary. The option at_least_surrender raises the provision to them."
            )
        return found if is_between_anniversaries(self.layout, self.assumptions) else [*found, _AT_ANNIVERSARIES]

    @property
    def additions(self) -> list[str]:
        """The reserves that are held beside the provision."""
        return [name for name in further_results(self.assumptions) if name in ADDITIONS]

    def report(self) -> Report:
        sections, notes = [], self.caveats
        for name, section in SECTIONS.items():
            if name == "strengthening" and not self.additions:
                continue
            if lack := self._lack(name):
                notes.append(lack)
            elif name != "not_valued" or self.totals.failed:
                sections.append(section(self))
        if self.totals.failed:
            notes.insert(0, f"The totals lack {self.totals.failed:,} of the rows. See Not valued.")
        return Report("Portfolio valuation", tuple(sections), self.facts, tuple(notes), self.warnings)

    def section(self, name: str) -> Section:
        if lack := self._lack(name):
            raise UnreadableError(lack)
        return SECTIONS[name](self)

    def _lack(self, name: str) -> str:
        if name == "second_basis" and not self.assumptions.has_second_basis:
            return "For the change under a second basis, give a second table or a second interest."
        if name == "strengthening" and not self.additions:
            return "For the reserves beside the provision, give at_least_surrender, reference_rate or safety_loading."
        if name == "grouped" and not is_between_anniversaries(self.layout, self.assumptions):
            return "For Streit's grouped approximation, give dates of issue and a valuation date, or duration_months."
        return ""


def describe_rules(assumptions: Assumptions) -> str:
    rules = [f"{assumptions.reserve} reserve, {assumptions.premiums} premiums"]
    if assumptions.reference_rate is not None:
        rules.append(f"reference rate {describe(assumptions.reference_rate)} for {assumptions.reference_years:g} years")
    rules += ["safety loadings"] * assumptions.has_safety_loading
    return "; ".join(rules + ["at least the surrender value"] * assumptions.at_least_surrender)


def _further(totals: Totals, name: str) -> "pd.Series[float]":
    """By product."""
    found = {product: total for (product, result), total in totals.further.items() if result == name}
    return pd.Series(found, dtype=float).sort_index()


def _strengthening(valuation: Valuation) -> Section:
    labels = {name: (TOTALS | FURTHER_TOTALS)[name][0] for name in ("provision", *valuation.additions)}
    table = pd.DataFrame({label: _further(valuation.totals, name) for name, label in labels.items()})
    table[FURTHER_TOTALS["strengthened"][0]] = table.sum(axis=1)
    table.loc["Total"] = table.sum()
    units: dict[str, Unit] = dict.fromkeys(table.columns, "money")
    return Section("Strengthening", table.reset_index(names="Product"), units)


def _totals(valuation: Valuation) -> Section:
    overall, asked = valuation.totals.overall, further_results(valuation.assumptions)
    overall |= {name: _further(valuation.totals, name).sum() for name in asked if name in FURTHER_TOTALS}
    if valuation.additions:
        overall["strengthened"] = sum(overall[name] for name in ("provision", *valuation.additions))
    named = (TOTALS | FURTHER_TOTALS).items()
    rows = [(label, overall[name], remark) for name, (label, remark) in named if name in overall]
    table = pd.DataFrame(rows, columns=["Item", "Total", "Meaning"])
    return Section("Totals", table, {"Total": "money"}, cell_units={(0, "Total"): "count"})


def _broken_down(totals: Totals, by_product: bool, by_year: bool) -> tuple[pd.DataFrame, dict[str, Unit]]:
    """By year of issue, or by duration if no policy has one. A year that is not known is blank."""
    cells = pd.DataFrame(list(totals.cells.values()), columns=list(MEASURES), dtype=float)[list(_BROKEN_DOWN)]
    keys = pd.DataFrame(list(totals.cells), columns=["Product", "Issue year", "Duration"])
    year = "Issue year" if (keys["Issue year"] >= 0).any() else "Duration"
    keys[year] = keys[year].where(keys[year] >= 0).astype(float)
    by = [keys[name] for name, wanted in (("Product", by_product), (year, by_year)) if wanted]
    labels = {name: TOTALS[name][0] for name in _BROKEN_DOWN}
    table = cells.groupby(by, dropna=False).sum().reset_index().rename(columns=labels)
    units: dict[str, Unit] = dict.fromkeys(labels.values(), "money")
    return table, units | {"Policies": "count", year: "whole"}


def _by_product(valuation: Valuation) -> Section:
    chart = Chart("Provision by product", "Product", ("Provision",), "column")
    return Section("By product", *_broken_down(valuation.totals, True, False), charts=(chart,))


def _by_year(valuation: Valuation) -> Section:
    table, units = _broken_down(valuation.totals, False, True)
    year = table.columns[0]
    chart = Chart(f"Provision by {year.lower()}", year, ("Provision",), "column")
    return Section(f"By {year.lower()}", table, units, charts=(chart,))


def _by_product_and_year(valuation: Valuation) -> Section:
    table, units = _broken_down(valuation.totals, True, True)
    return Section(f"By product and {table.columns[1].lower()}", table, units)


def _second_basis(valuation: Valuation) -> Section:
    totals = valuation.totals
    found = dict(sorted(totals.changes.items())) | {"Total": sum(totals.changes.values(), np.zeros(len(CHANGES)))}
    rows, first, mortality, interest, both = np.array(list(found.values())).T
    amounts = {
        "First basis": first,
        "Mortality": mortality,
        "Interest": interest,
        "Interaction": both - mortality - interest,
        "Change": both,
        "Second basis": first + both,
    }
    table = pd.DataFrame({"Product": list(found), "Rows": rows} | amounts)
    notes = [f"{SECOND_BASIS_NOTE} {_COUNTED_ON[valuation.assumptions.rebasing]}"]
    if missing := totals.valued - round(rows[-1]):
        notes.append(f"Rows left out here, having no value on the second basis: {missing:,}. {totals.not_compared}")
    units: dict[str, Unit] = dict.fromkeys(amounts, "money")
    chart = Chart("Change in the provision", "Product", ("Mortality", "Interest", "Interaction"), "column")
    return Section("Second basis", table, units | {"Rows": "count"}, tuple(notes), (chart,))


def _cash_flows(valuation: Valuation) -> Section:
    flows = valuation.totals.flows
    flows = flows[: np.flatnonzero(flows.any(axis=1)).max(initial=0) + 1]
    labels = [name.replace("_", " ").capitalize() for name in FLOWS]
    table = pd.DataFrame(flows, columns=labels).assign(Net=flows[:, 0] - flows[:, 1:].sum(axis=1))
    units: dict[str, Unit] = dict.fromkeys(table.columns, "money")
    table.insert(0, "Year", range(len(table)))
    chart = Chart("Expected cash flows", "Year", tuple(labels))
    return Section("Cash flows", table, units, (CASH_FLOW_NOTE,), (chart,))


def _grouped(valuation: Valuation) -> Section:
    overall = valuation.totals.overall
    exact, found = overall["provision"], np.array([overall[name] for name in _METHODS])
    columns = {"Provision": found, "Difference": found - exact, "Relative": (found - exact) / (exact or np.nan)}
    units: dict[str, Unit] = {"Provision": "money", "Difference": "money", "Relative": "percent"}
    return Section("Grouped", pd.DataFrame({"Method": list(_METHODS.values())} | columns), units, (GROUPED_NOTE,))


def _bases(valuation: Valuation) -> Section:
    rows = [(*key, count) for key, count in sorted(valuation.totals.bases.items())]
    table = pd.DataFrame(rows, columns=["Name", "Tariff", "Table", "Interest", "Second basis", "Rows"])
    return Section("Bases", table, {"Rows": "count"})


def _not_valued(valuation: Valuation) -> Section:
    totals = valuation.totals
    table = pd.DataFrame(totals.failures, columns=["Row", "Policy", "Reason"])
    more = f"These are the first {len(table):,} of {totals.failed:,}. The results have the reason of every row."
    return Section("Not valued", table, {"Row": "whole"}, (more,) if totals.failed > len(table) else ())


SECTIONS: dict[str, Callable[[Valuation], Section]] = {
    "totals": _totals,
    "by_product": _by_product,
    "by_year": _by_year,
    "by_product_and_year": _by_product_and_year,
    "second_basis": _second_basis,
    "strengthening": _strengthening,
    "cash_flows": _cash_flows,
    "grouped": _grouped,
    "bases": _bases,
    "not_valued": _not_valued,
}
