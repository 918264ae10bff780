"""A movement's totals, and its report."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from pyactuarial.analyses.portfolio.movement.extracts import Extract
from pyactuarial.analyses.portfolio.movement.parts import NOT_TOLD
from pyactuarial.analyses.portfolio.report import describe_rules
from pyactuarial.analyses.portfolio.totals import LISTED
from pyactuarial.report import Chart, Report, Section, Unit, with_version

#: The label of each line, and what it is.
LINES = {
    "opening": ("Opening provision", "On the opening basis."),
    "new_business": ("New business", "The closing provision of the policies issued since."),
    "premiums": ("Premiums", "Those that the reserve counts on, as they fell due."),
    "interest": ("Interest", "At the opening basis's rate."),
    "cost_of_cover": ("Cost of cover", "Expected deaths times the sum at risk; a gain for annuities."),
    "costs": ("Costs", "Those that the reserve provides for."),
    "annuities": ("Annuities", "As they fell due."),
    "zeroised": ("Zeroised", "The change in what sets negative reserves to zero."),
    "strengthening": ("Strengthening", "The change in the reserves beside the provision."),
    "exits": ("Exits", "The opening provision of the policies that have ended."),
    "alterations": ("Alterations", "Changes of sum, status and other terms, and increases."),
    "change_of_basis": ("Change of basis", "Tables, interest, tariff keys and rules, at the closing date."),
    "remainder": ("Remainder", "What nothing above explains."),
    "closing": ("Closing provision", "On the closing basis."),
}


@dataclass(frozen=True)
class Movement:
    """`policies` is the table of `explain`, and `sources` names the two inputs."""

    policies: pd.DataFrame
    opening: Extract
    closing: Extract
    sources: tuple[str, str]

    @property
    def totals(self) -> "pd.Series[float]":
        """The `opening` provision, the parts of its change, and the `closing` one."""
        return self.policies[list(LINES)].sum()

    @property
    def remainder(self) -> pd.DataFrame:
        """The policies that cause the remainder, each with its `reason`. The largest comes first."""
        return self._listed("reason", "remainder")

    @property
    def facts(self) -> dict[str, str]:
        facts: dict[str, str] = {}
        for side, source in zip((self.opening, self.closing), self.sources, strict=True):
            absent, failed, date = (side.ended | side.to_come).sum(), side.failed.sum(), side.assumptions.valuation_date
            counts = f"{side.valued.sum():,} valued + {absent:,} not in force + {failed:,} not valued"
            facts |= {
                f"{side.name} input": source,
                f"{side.name} date": str(date or "not given; the two are a year apart"),
                f"{side.name} rows": f"{len(side.count):,} read = {counts}",
                f"{side.name} columns": side.layout.facts["Columns read"],
                f"{side.name} rules": describe_rules(side.assumptions),
            }
        return with_version(facts)

    @property
    def warnings(self) -> tuple[str, ...]:
        sides, found = (self.opening, self.closing), []
        if count := len(self.remainder):
            found.append(
                f"A remainder of {self.totals['remainder']:z,.2f} is not explained. Rows that cause it: {count:,}."
            )
        found += [f"{side.name} rows with no value: {side.failed.sum():,}." for side in sides if side.failed.any()]
        if lone := sorted(self.opening.layout.places.keys() ^ self.closing.layout.places.keys()):
            found.append(
                f"Only one file has {', '.join(lone)}. "
                "What that changes shows as an alteration, a change of basis or a remainder."
            )
        found += self._vanished()
        both = [text for text in self.opening.warnings if text in self.closing.warnings]
        return (
            *found,
            *both,
            *(f"{side.name}: {text}" for side in sides for text in side.warnings if text not in both),
        )

    def _vanished(self) -> list[str]:
        """A closing file that keeps the policies which have left should lack none."""
        gone = self.policies[self.policies["closing_row"].isna() & (self.policies["exit"] == NOT_TOLD)]
        if gone.empty or not (self.closing.ended & ~self.closing.run_out).any():
            return []
        return [
            f"The closing file lists exits, but lacks {len(gone):,} of the opening rows, such as policy "
            f"'{gone['policy_id'].iloc[0][:40]}'. They count as exits, and release {gone['opening'].sum():z,.2f}."
        ]

    def report(self) -> Report:
        sections = [self.summary(), self._by_product(), self._exits(), self._bases()]
        sections[3:3] = (
            one
            for one in (self._list("reason", "remainder"), self._list("alteration", "alterations"), self.not_valued())
            if len(one.table)
        )
        return Report("Movement of the provision", tuple(sections), self.facts, (), self.warnings)

    def summary(self) -> Section:
        totals, counts = self.totals, self._counts()
        rows = [(label, counts.get(name, np.nan), totals[name], remark) for name, (label, remark) in LINES.items()]
        table = pd.DataFrame(rows, columns=["Item", "Policies", "Provision", "Meaning"])
        return Section("Movement", table, {"Policies": "count", "Provision": "money"})

    def _counts(self) -> dict[str, float]:
        table = self.policies
        gained = table["closing_policies"] - table["opening_policies"]
        causes = [table["exit"] != "", table["alteration"] != "", table["reason"] != ""]
        parts = ["exits", "alterations", "remainder"]
        counts = (
            gained.groupby(np.select(causes, parts, "new_business"))
            .sum()
            .reindex(["new_business", *parts], fill_value=0)
        )
        return {**counts.to_dict(), **{name: table[f"{name}_policies"].sum() for name in ("opening", "closing")}}

    def _by_product(self) -> Section:
        sums = self.policies.groupby("product")[list(LINES)].sum()
        table = sums.rename(columns={name: label for name, (label, _) in LINES.items()})
        units: dict[str, Unit] = dict.fromkeys(table.columns, "money")
        chart = Chart("Provision by product", "Product", (LINES["opening"][0], LINES["closing"][0]), "column")
        return Section("By product", table.reset_index(names="Product"), units, charts=(chart,))

    def _exits(self) -> Section:
        left = self.policies[self.policies["exit"] != ""]
        columns = {
            "Policies": left["opening_policies"] - left["closing_policies"],
            "Provision released": -left["exits"],
        }
        table = pd.DataFrame(columns).groupby(left["exit"]).sum().reset_index(names="Cause")
        note = "A policy that is missing from the closing file has no cause told, unless its term is over."
        return Section("Exits", table, {"Policies": "count", "Provision released": "money"}, (note,))

    def _listed(self, words: str, part: str) -> pd.DataFrame:
        columns = ["policy_id", "opening_row", "closing_row", "opening", "closing", part, words]
        return self.policies.loc[self.policies[words] != "", columns].sort_values(
            part, key=lambda amount: -amount.abs(), kind="stable"
        )

    def _list(self, words: str, part: str) -> Section:
        found, label = self._listed(words, part), LINES[part][0]
        units: dict[str, Unit] = {
            "Opening row": "whole",
            "Closing row": "whole",
            "Opening": "money",
            "Closing": "money",
            label: "money",
        }
        table = found[:LISTED].astype({"opening_row": float, "closing_row": float})
        table = table.set_axis(["Policy", *units, "Reason" if words == "reason" else "What changed"], axis=1)
        more = (f"These are the largest {LISTED:,} of {len(found):,}.",) * (len(found) > LISTED)
        return Section(label, table.reset_index(drop=True), units, more)

    def not_valued(self) -> Section:
        rows = [
            (side.name, side.batch.cells.index[place], side.ids[place], side.error[place])
            for side in (self.opening, self.closing)
            for place in np.flatnonzero(side.failed)[:LISTED]
        ]
        note = f"These rows are missing from the provision of their date. Up to {LISTED:,} of each file are listed."
        return Section(
            "Not valued", pd.DataFrame(rows, columns=["File", "Row", "Policy", "Reason"]), {"Row": "whole"}, (note,)
        )

    def _bases(self) -> Section:
        rows = {
            (side.name, terms.name, str(terms.listed), str(terms.basis)): None
            for side in (self.opening, self.closing)
            for terms in map(side.kinds.terms.__getitem__, np.unique(side.kinds.group[side.valued]))
        }
        return Section("Bases", pd.DataFrame(list(rows), columns=["File", "Name", "Tariff", "Basis"]))
