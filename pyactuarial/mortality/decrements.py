"""Several decrements: dependent and independent rates, each from the other.

Rates have one column for each cause. Every cause is taken to keep a constant share of the total force within the
year, which holds under constant forces and under uniform dependent decrements alike.
"""

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.arrays import Floats, floats, quotient
from pyactuarial.errors import UnreadableError, require


def dependent_rates(independent: ArrayLike) -> Floats:
    """q(j) = q(total) ln p'(j) / ln p(total), where p(total) is the product of all p'(j)."""
    rates = _rates(independent)
    certain = rates == 1
    message = "Two causes in one row both have the rate 1, so their shares are unknown. Keep the 1 for one cause."
    require(certain.sum(axis=-1) <= 1, message)
    forces = np.where(certain.any(axis=-1, keepdims=True), certain, -np.log1p(-np.where(certain, 0, rates)))
    return (1 - (1 - rates).prod(axis=-1, keepdims=True)) * _shares(forces)


def independent_rates(dependent: ArrayLike) -> Floats:
    """q'(j) = 1 - p(total)^(q(j) / q(total)), where q(total) is the sum of all q(j)."""
    rates = _rates(dependent)
    total = rates.sum(axis=-1, keepdims=True)
    require(total <= 1 + 1e-12, "The dependent rates of one row add up to {0:g}. They cannot exceed 1.", total)
    return 1 - np.maximum(1 - total, 0) ** _shares(rates)


def _rates(values: ArrayLike) -> Floats:
    rates = floats(values, "rates")
    if not rates.ndim:
        raise UnreadableError("rates needs one column for each cause.")
    require((rates >= 0) & (rates <= 1), "rates holds {0:g}. Give rates between 0 and 1, without the ages.", rates)
    return rates


def _shares(parts: Floats) -> Floats:
    total = parts.sum(axis=-1, keepdims=True)
    return quotient(parts, total)
