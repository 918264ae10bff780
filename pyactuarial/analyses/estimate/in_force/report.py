"""The report of a portfolio's best estimate, from its totals."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from pyactuarial.analyses.estimate.in_force.batches import AMOUNTS, COUNTS, EstimateTotals
from pyactuarial.analyses.estimate.in_force.expected import Expected
from pyactuarial.analyses.estimate.stresses import stress_rows
from pyactuarial.analyses.portfolio.report import Valuation
from pyactuarial.contract.forecast.entries import PARTS, SIGNS
from pyactuarial.errors import UnreadableError
from pyactuarial.report import Chart, Report, Section, Unit, with_version

#: The label of each total, and what it is.
TOTALS = {
    "policies": ("Policies", "The rows valued, each times its count, less increases."),
    "death_benefits": ("Death benefits", "With all that goes to heirs."),
    "maturity_benefits": ("Maturity benefits", ""),
    "annuities": ("Annuities", ""),
    "surrenders": ("Surrenders", "At the tariff's surrender values."),
    "commissions": ("Commissions", "Costs that are a share of the premium."),
    "expenses": ("Expenses", "All other costs."),
    "premiums": ("Premiums", "As charged, without fees, tax and instalment loadings."),
    "best_estimate": ("Best estimate", "Benefits and costs less premiums. It may be negative."),
    "provision": ("Provision", "On the first basis, with any supplementary reserve."),
    "margin": ("Margin", "Provision − best estimate."),
}
SCOPE_NOTE = "The best estimate holds the guaranteed benefits: no future bonuses, options, reinsurance or risk margin."
FEE_NOTES = {
    True: "The premiums include the tariffs' policy fees.",
    False: "The premiums leave out the tariffs' policy fees. The option count_fee adds them.",
}
STRESS_NOTE = (
    "What each stress alone adds to the best estimate. The changes are no capital requirement: they leave out the "
    "assets, and are not combined."
)
FLOW_NOTE = (
    "Expected and not discounted. Year 1 is the twelve months after the valuation date. Yearly steps carry each "
    "payment to the policy's anniversaries, which can make year 1 much too high or too low. Monthly steps do not."
)


@dataclass(frozen=True)
class Estimation(Valuation):
    totals: EstimateTotals
    expected: Expected

    @property
    def sums(self) -> pd.DataFrame:
        """The totals' `products`, a row each. The columns after the `AMOUNTS` are numbered."""
        count = 2 * len(self.expected.stresses)
        columns = [*COUNTS, *AMOUNTS, *range(count)]
        return pd.DataFrame.from_dict(self.totals.products, "index", float, columns).sort_index()

    @property
    def facts(self) -> dict[str, str]:
        settings, facts = self.expected.settings, {k: v for k, v in super().facts.items() if k != "Version"}
        claims = "as the tariff says" if settings.claims == "tariff" else f"at the {settings.claims} of their step"
        facts["Projection"] = f"{settings.steps} steps, {settings.method} within a year, claims paid {claims}"
        return with_version(facts | {"Cost inflation": f"{100 * settings.inflation:.10g} %"})

    @property
    def warnings(self) -> tuple[str, ...]:
        same = "No second table or interest is given, so the policies are expected to follow their first basis."
        return (*super().warnings, *[same] * (not self.assumptions.has_second_basis))

    @property
    def caveats(self) -> list[str]:
        fees = [FEE_NOTES[bool(self.expected.settings.count_fee)]] * self.totals.has_fees
        return [*super().caveats, *fees, SCOPE_NOTE]

    def report(self) -> Report:
        wanted = {
            "stresses": self.expected.stresses,
            "shocks": self.expected.stresses,
            "not_valued": self.totals.failed,
        }
        sections = tuple(self.section(name) for name in (*SECTIONS, "not_valued") if wanted.get(name, True))
        lack = [f"The totals lack {self.totals.failed:,} of the rows. See Not valued."] * bool(self.totals.failed)
        return Report("Best estimate", sections, self.facts, (*lack, *self.caveats), self.warnings)

    def section(self, name: str) -> Section:
        if name in ("stresses", "shocks") and not self.expected.stresses:
            raise UnreadableError("stresses has no stress in it. Add a row.")
        return SECTIONS[name](self) if name in SECTIONS else super().section(name)


def _totals(estimation: Estimation) -> Section:
    overall = estimation.sums.sum()
    rows = [(label, overall[name], remark) for name, (label, remark) in TOTALS.items()]
    table = pd.DataFrame(rows, columns=["Item", "Total", "Meaning"])
    notes = ("Present values on the valuation date.",)
    return Section("Totals", table, {"Total": "money"}, notes, cell_units={(0, "Total"): "count"})


def _by_product(estimation: Estimation) -> Section:
    labels = {name: TOTALS[name][0] for name in ("policies", "provision", "best_estimate", "margin")}
    table = estimation.sums[list(labels)].rename(columns=labels).reset_index(names="Product")
    units: dict[str, Unit] = dict.fromkeys(labels.values(), "money")
    chart = Chart("Provision and best estimate", "Product", ("Provision", "Best estimate"), "column")
    return Section("By product", table, units | {"Policies": "count"}, charts=(chart,))


def _cash_flows(estimation: Estimation) -> Section:
    flows = estimation.totals.expected_flows
    flows = flows[: np.flatnonzero(flows.any(axis=1)).max(initial=0) + 1]
    table = pd.DataFrame(flows, columns=[TOTALS[name][0] for name in PARTS]).assign(Net=flows @ SIGNS)
    units: dict[str, Unit] = dict.fromkeys(table.columns, "money")
    chart = Chart("Expected cash flows", "Year", tuple(name for name in table.columns[:-1] if table[name].any()))
    table.insert(0, "Year", range(1, len(table) + 1))
    return Section("Cash flows", table, units, (FLOW_NOTE,), (chart,) * bool(chart.series))


def _stresses(estimation: Estimation) -> Section:
    overall, stresses = estimation.sums.sum(), estimation.expected.stresses
    change, policies = overall[list(range(2 * len(stresses)))].to_numpy().reshape(2, -1)
    columns = {"Stress": [one.name for one in stresses], "Policies changed": policies, "Change": change}
    table = pd.DataFrame(columns | {"Best estimate": overall["best_estimate"] + change})
    units: dict[str, Unit] = {"Policies changed": "count", "Change": "money", "Best estimate": "money"}
    chart = Chart("Change in the best estimate", "Stress", ("Change",), "column")
    return Section("Stresses", table, units, (STRESS_NOTE,), (chart,))


def _shocks(estimation: Estimation) -> Section:
    header, *rows = stress_rows(estimation.expected.stresses)
    table = pd.DataFrame(rows, columns=header).astype(dict.fromkeys(header[1:-1], float))
    note = "adverse means the policies whose best estimate the stress raises. Edit a copy to try other stresses."
    return Section("Shocks", table, dict.fromkeys(header[1:-1], "percent"), (note,))


def _bases(estimation: Estimation) -> Section:
    rows = [(*key, count) for key, count in sorted(estimation.totals.outlooks.items())]
    columns = ["Tariff", "First basis", "Expected table", "Expected interest", "Expected costs", "Lapses", "Rows"]
    return Section("Bases", pd.DataFrame(rows, columns=columns), {"Rows": "count"})


SECTIONS: dict[str, Callable[[Estimation], Section]] = {
    "totals": _totals,
    "by_product": _by_product,
    "cash_flows": _cash_flows,
    "stresses": _stresses,
    "shocks": _shocks,
    "bases": _bases,
}
