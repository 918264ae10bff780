"""What is really expected of a portfolio, beyond its second basis: costs, lapses, and the stresses to try."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from pyactuarial.analyses.estimate.in_force.lapses import OTHER, Lapses, as_lapses
from pyactuarial.analyses.estimate.stresses import LIFE_SHOCKS, Stress, as_stresses
from pyactuarial.analyses.group.loadings import SafetyLoading
from pyactuarial.analyses.portfolio.assumptions import Assumptions
from pyactuarial.analyses.portfolio.blocks import Block
from pyactuarial.analyses.portfolio.tariffs import Tariffs, as_tariffs, tariff_key
from pyactuarial.analyses.portfolio.terms import Terms
from pyactuarial.analyses.profit.outlook import Outlook
from pyactuarial.analyses.profit.projected import Projected, Settings
from pyactuarial.arrays import Floats
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.keys import COSTS, DECLARED, Tariff
from pyactuarial.contract.products import PRODUCTS
from pyactuarial.contract.tariff import as_tariff, is_label
from pyactuarial.contract.variants import check_only_costs_differ, increase_tariff, paid_up_tariff, with_costs_of
from pyactuarial.errors import UnreadableError, unknown_name

#: The keywords of `expect`.
OPTIONS = ("second_tariff", "second_tariffs", "lapses", "stresses", *(one.name for one in fields(Settings)))
_COST_KEYS = (*(name for name, key in DECLARED.items() if key.group == COSTS), "paid_up_gamma")
#: Every cost has a meaning in this product.
ANY_PRODUCT = "fixed_term"


@dataclass(frozen=True)
class Expected:
    """A policy has the costs of its name among `tariffs`, or else those of `tariff`, or else its own."""

    tariff: Tariff | None
    tariffs: Tariffs
    lapses: Lapses
    settings: Settings
    stresses: tuple[Stress, ...]

    def projected(self, block: Block) -> Projected:
        terms, basis = block.terms, block.terms.second_basis or block.terms.basis
        outlook = Outlook(
            block.contract, basis, self._as_it_stands(terms), _premium(block.contract), self.lapses_of(terms)
        )
        policies = Projected(outlook, block.elapsed, self.settings, sold=True)
        if basis.interest is terms.basis.interest:  # a policy's own curve started at its issue
            policies.interest = basis.interest
        return policies

    def costs_of(self, terms: Terms) -> Tariff | None:
        if named := self.tariffs.get(tariff_key(terms.name)):
            with_costs_of(terms.listed, named.tariff)  # refuses other benefits
            return named.tariff
        if self.tariff:  # it serves every product
            check_only_costs_differ(terms.listed, self.tariff, self.tariff.given)
        return self.tariff

    def lapses_of(self, terms: Terms) -> tuple[float, ...]:
        for name in (tariff_key(terms.name), terms.tariff.product, OTHER):
            if name in self.lapses:
                return self.lapses[name]
        if terms.tariff.kind.single_premium and terms.tariff.surrender != "yes":
            return ()  # it cannot lapse
        name = terms.name or terms.tariff.product
        raise UnreadableError(f"lapses has no rates for {name}. Add them, or add some under the name {OTHER}.")

    def _as_it_stands(self, terms: Terms) -> Tariff | None:
        """The policy's tariff with those of the expected costs that it can have."""
        if (costs := self.costs_of(terms)) is None:
            return None
        has = [name for name in _COST_KEYS if (needs := DECLARED[name].needs) is None or needs.holds(terms.tariff)]
        found = replace(terms.tariff, **{name: getattr(costs, name) for name in has})
        found = increase_tariff(found) if terms.own.increase else found
        return paid_up_tariff(found) if terms.own.standing == "paid_up" else found


def expect(
    assumptions: Assumptions,
    second_tariff: Tariff | str | Mapping[str, Any] | None = None,
    second_tariffs: Mapping[Any, Any] | str | os.PathLike[str] | None = None,
    lapses: Any = None,
    stresses: Sequence[Stress] | str | os.PathLike[str] = LIFE_SHOCKS,
    **settings: Any,
) -> Expected:
    """Check what is expected. The other keywords are those of `Settings`."""
    named, rates, known = (
        as_tariffs(second_tariffs),
        as_lapses(lapses),
        [one.name for one in assumptions.tariffs.values()],
    )
    for key, one in named.items():
        if key not in assumptions.tariffs:
            raise unknown_name("tariff in second_tariffs:", one.name, known, "Give it a name from the tariffs.")
    for key in rates.keys() - {OTHER, *PRODUCTS, *assumptions.tariffs}:
        raise unknown_name("tariff or product in lapses:", key, [*known, *PRODUCTS, OTHER])
    costs = None if second_tariff is None else costs_for_all(second_tariff)
    if costs and assumptions.tariff and not assumptions.tariffs:  # else each row's tariff is checked in its turn
        check_only_costs_differ(assumptions.tariff.tariff, costs, costs.given)
    return Expected(costs, named, rates, Settings(**settings), as_stresses(stresses))


def _premium(contract: Contract) -> Floats | None:
    """Wyss's safety loading comes on top of the tariff's premium. One that was agreed has it already."""
    loading = contract.supplement
    if not isinstance(loading, SafetyLoading) or contract.engine.standing != "paying":
        return None
    loaded = contract.pricing.charged + loading.on_premium
    return np.where((loaded > 0) & (contract.premium is None or np.isnan(contract.premium)), loaded, np.nan)


def costs_for_all(tariff: Tariff | str | Mapping[str, Any]) -> Tariff:
    """It serves every product, and so need not name one."""
    if (
        isinstance(tariff, str)
        and is_label(first := tariff.partition("=")[0])
        and first.strip().lower() not in ("product", "tariff")
    ):
        tariff = f"{ANY_PRODUCT}; {tariff}"
    elif isinstance(tariff, Mapping):
        tariff = {"product": ANY_PRODUCT, **tariff}
    return as_tariff(tariff)
