"""What one policy is valued on: its tariff and bases, and the terms that are its own."""

from dataclasses import dataclass, field, replace
from typing import NamedTuple

import numpy as np

from pyactuarial.analyses.group.loadings import with_safety_loading
from pyactuarial.arrays import Floats
from pyactuarial.basis.basis import Basis
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.keys import Tariff
from pyactuarial.contract.timetable import Standing
from pyactuarial.contract.variants import increase_tariff


class Own(NamedTuple):
    """A `guarantee` of -1 and a frequency of 0 are the tariff's. An `increase` belongs to another row's policy."""

    standing: Standing = "paying"
    increase: bool = False
    guarantee: float = -1
    annuity_frequency: float = 0
    premium_frequency: float = 0


@dataclass(frozen=True)
class Terms:
    """`name` is that of the named tariff, if there is one. `tariff` has the `own` terms in it, and `listed` not.

    `loaded_for` is the member's sex if the policy bears Wyss's safety loading.
    """

    name: str
    listed: Tariff
    basis: Basis
    second_basis: Basis | None
    loaded_for: str = ""
    own: Own = field(default_factory=Own)
    tariff: Tariff = field(init=False)

    def __post_init__(self) -> None:
        object.__setattr__(self, "tariff", _with_own(self.listed, self.own))

    def with_own(self, own: Own) -> "Terms":
        return replace(self, own=own)

    def contract(
        self,
        age: Floats,
        term: Floats,
        sum_insured: Floats,
        premium_term: Floats,
        premium: Floats | None = None,
        exempt: Floats | None = None,
    ) -> Contract:
        """The policies as they stand. The `premium` of a paid-up one is the total that it has paid."""
        paid_up = self.own.standing == "paid_up"
        sold = Contract(self.basis, self.tariff, age, term, sum_insured, premium_term, None if paid_up else premium)
        if self.loaded_for:
            sold = with_safety_loading(sold, self.loaded_for, 0 if exempt is None else np.nan_to_num(exempt))
        if paid_up:
            return sold.paid_up(sum_insured, 0.0 if premium is None else np.nan_to_num(premium))
        return sold.once(self.own.standing)


def _with_own(tariff: Tariff, own: Own) -> Tariff:
    keys: dict[str, float | str] = {
        name: count for name in ("annuity_frequency", "premium_frequency") if (count := getattr(own, name))
    }
    if own.guarantee >= 0:
        keys |= {"guarantee": own.guarantee} | ({} if own.guarantee else {"gamma_after_death": "no"})
    tariff = replace(tariff, **keys) if keys else tariff  # type: ignore[arg-type]
    return increase_tariff(tariff) if own.increase else tariff
