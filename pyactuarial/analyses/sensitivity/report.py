"""A report on what other mortality and interest do to one policy."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from pyactuarial.analyses.sensitivity.split import Split, split_change
from pyactuarial.arrays import Values
from pyactuarial.basis.basis import Basis
from pyactuarial.basis.interest import Curve, Interest, describe
from pyactuarial.basis.payments import LIFE
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.doubts import doubts
from pyactuarial.contract.tariff import Tariff
from pyactuarial.errors import UnreadableError
from pyactuarial.mortality.table import Table
from pyactuarial.report import Chart, Report, Section, Unit, with_version
from pyactuarial.tables.adjusted import scaled_table

#: Christen's changes, which stand in for a second basis: mortality a quarter lower, interest half a point lower.
USUAL_FACTOR, USUAL_STEP = 0.75, -0.005
FACTORS = (0.75, 0.9, 1.0, 1.1, 1.25)
STEPS = (-0.01, -0.005, 0.0, 0.005, 0.01)
_PARTS = ("Mortality alone", "Interest alone", "Both")

Policy = Callable[[Basis], Contract]


def sensitivity_report(
    basis: Basis,
    tariff: Tariff | str,
    age: float,
    term: float = LIFE,
    duration: float | None = None,
    sum_insured: float = 1.0,
    premium_term: float | None = None,
    second_table: Table | str | None = None,
    second_interest: Interest | None = None,
) -> Report:
    """Premiums and reserves on a second basis, split by cause, and grids of standard shocks.

    If only one of `second_table` and `second_interest` is given, the other stays as in `basis`. If neither is,
    Christen's changes apply. The shocked reserve stands at `duration`, by default half way through the policy.
    """

    def policy(on: Basis) -> Contract:
        return Contract(on, tariff, age, term, sum_insured, premium_term)

    contract = policy(basis)
    if contract.shape:
        raise UnreadableError("The sensitivity report shows one policy. Give one age, term and sum_insured.")
    notes = ["Each basis has its own premiums, as for a new policy, unless a column says that the premium is kept."]
    if second_table is None and second_interest is None:
        second = _shocked(basis, USUAL_FACTOR, USUAL_STEP)
        notes.append(
            "Neither second_table nor second_interest is given, so the second basis has a quarter less mortality "
            "and half a point less interest, as in Christen (1939)."
        )
    else:
        second = Basis(second_table or basis.table, basis.interest if second_interest is None else second_interest)
        second = second if second_interest is None else second.from_today()
    at = contract.last_duration.item() // 2 if duration is None else duration
    sections = (
        _premiums(policy, basis, second),
        _reserves(policy, basis, second),
        _shocks("Shocks to the premium", "gross premium", basis, lambda on: policy(on).gross_premium()),
        _shocks(
            "Shocks to the reserve", f"net reserve at duration {at:g}", basis, lambda on: policy(on).net_reserve(at)
        ),
    )
    facts = {
        "First basis": str(basis),
        "Second basis": str(second),
        "Tariff": str(contract.tariff),
        "Age at entry": f"{age:g}",
        "Term": "life" if term == LIFE else f"{term:g}",
        "Yearly premiums": f"{contract.engine.premium_term.item():g}",
        "Sum insured": f"{sum_insured:,.2f}",
    }
    warnings = doubts(contract.tariff, basis.table, basis.interest, second.table, second.interest)
    return Report("Sensitivity", sections, with_version(facts), tuple(notes), warnings)


def _premiums(policy: Policy, basis: Basis, second: Basis) -> Section:
    split = split_change(lambda on: np.array([policy(on).net_premium(), policy(on).gross_premium()]), basis, second)
    table = pd.DataFrame({"Premium": ["Net", "Gross"], **_columns(split)})
    units: dict[str, Unit] = dict.fromkeys(table.columns[1:], _amount_unit(split.first))
    chart = Chart("Change in the yearly premium", "Premium", _PARTS, "column", "Change")
    return Section("Premiums", table, units | {"Premium": "text", "Both, relative": "percent"}, charts=(chart,))


def _reserves(policy: Policy, basis: Basis, second: Basis) -> Section:
    old, new = policy(basis), policy(second)
    durations = np.arange(int(min(old.last_duration.item(), new.last_duration.item())) + 1)
    split = split_change(lambda on: policy(on).net_reserve(durations), basis, second)
    kept = replace(new.at(durations), pricing=old.pricing).reserve("net")
    table = pd.DataFrame({"Duration": durations, **_columns(split), "Second basis, premium kept": kept})
    units: dict[str, Unit] = dict.fromkeys(table.columns[1:], _amount_unit(split.first))
    notes = (
        "Net reserves at each anniversary, before that day's premium. Both is the whole change. It is not quite the "
        "sum of mortality alone and interest alone, because each change also acts on the other.",
        "With the premium kept, the second basis values a policy that goes on paying the first basis's net premium.",
    )
    levels = ("First basis", "Second basis", "Second basis, premium kept")
    charts = (
        Chart("Change in the net reserve", "Duration", _PARTS, y_title="Change"),
        Chart("Net reserve", "Duration", levels, y_title="Reserve"),
    )
    return Section("Reserves", table, units | {"Duration": "whole", "Both, relative": "percent"}, notes, charts)


def _shocks(title: str, what: str, basis: Basis, value: Callable[[Basis], float]) -> Section:
    grid = {
        f"Interest {step * 100:+g} %" if step else "Interest unchanged": [
            value(_shocked(basis, factor, step)) for factor in FACTORS
        ]
        for step in STEPS
    }
    table = pd.DataFrame({"Mortality": [f"{factor * 100:g} %" for factor in FACTORS], **grid})
    units: dict[str, Unit] = dict.fromkeys(grid, _amount_unit(value(basis)))
    note = (
        f"The {what}, with the first table's force of mortality multiplied as in each row, and percentage points "
        f"added to the first interest ({describe(basis.interest)}) as in each column."
    )
    chart = Chart(what.capitalize(), "Mortality", tuple(grid), "column", "Amount")
    return Section(title, table, units | {"Mortality": "text"}, (note,), (chart,))


def _columns(split: Split) -> dict[str, Values]:
    size = np.abs(split.first)
    relative = split.both / np.where(size > 1e-9 * size.max(), size, np.nan)
    changes = dict(zip(_PARTS, (split.mortality, split.interest, split.both), strict=True))
    return {"First basis": split.first, "Second basis": split.second, **changes, "Both, relative": relative}


def _amount_unit(amounts: Values) -> Unit:
    """Values per unit of sum insured need more than two decimals."""
    return "money" if np.abs(amounts).max() >= 20 else "factor"


def _shocked(basis: Basis, factor: float, step: float) -> Basis:
    rate = basis.interest
    moved = Curve(rate.terms, rate.rates + step) if isinstance(rate, Curve) else rate + step
    return Basis(scaled_table(basis.table, factor, applies_to="force"), moved)
