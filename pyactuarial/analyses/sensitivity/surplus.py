"""The value of a block's future surplus, and the rising dividend that it can pay."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.analyses.profit.dividends import FIRST_DIVIDEND, rising_annuity
from pyactuarial.analyses.profit.outlook import Outlook
from pyactuarial.basis.basis import Basis
from pyactuarial.basis.payments import LIFE
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.tariff import Tariff
from pyactuarial.errors import require


@dataclass(frozen=True)
class FutureSurplus:
    """Totals for a block: the `reserve` held, and present values of what is still to come.

    `dividend_base` is the value of dividends of one, two, three, ... whole premiums.
    """

    reserve: float
    premiums: float
    costs: float
    benefits: float
    dividend_base: float

    @property
    def surplus(self) -> float:
        return self.reserve + self.premiums - self.costs - self.benefits

    @property
    def dividend(self) -> float:
        """The yearly step of the dividend, as a share of the premium, that uses up the surplus. 0 if there is none."""
        require(self.dividend_base > 0, "No premium that could carry a dividend is still to come.")
        return max(self.surplus, 0) / self.dividend_base


def future_surplus(
    basis: Basis,
    second_basis: Basis,
    tariff: Tariff | str,
    age: ArrayLike,
    term: ArrayLike = LIFE,
    duration: ArrayLike = 0,
    sum_insured: ArrayLike = 1.0,
    premium_term: ArrayLike | None = None,
    second_tariff: Tariff | str | None = None,
    first_dividend: int = FIRST_DIVIDEND,
    premium: ArrayLike | None = None,
) -> FutureSurplus:
    """Christen's (1939) balance of a block of policies, with no lapses.

    `basis` and `tariff` give the gross premiums and the inventory reserve. The future follows `second_basis`, with
    the costs of `second_tariff` (by default those of `tariff`). Acquisition costs count at duration 0 only.
    `premium` is the yearly premium charged; None or NaN is the gross premium.
    """
    sold = Contract(basis, tariff, age, term, sum_insured, premium_term)
    outlook = Outlook(sold, second_basis, second_tariff, premium)
    at = outlook.at(duration)
    acquisition = outlook.acquisition_cost * (at.duration == 0)
    parts = np.broadcast_arrays(
        sold.inventory_reserve(duration),
        outlook.charged * at.annuity,
        at.worth(at.engine.beta) + at.worth(at.engine.gamma) + acquisition,
        at.benefits,
        outlook.charged * rising_annuity(at, first_dividend),
    )
    return FutureSurplus(*(float(np.sum(part)) for part in parts))
