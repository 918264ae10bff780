"""The internal rate of return of a profit signature."""

import numpy as np

from pyactuarial.arrays import Floats
from pyactuarial.errors import OutOfRangeError

#: The forces of interest between which a rate is looked for: from -99 % to a million per cent.
_FORCES = np.sinh(np.linspace(np.arcsinh(np.log(0.01) * 10), np.arcsinh(np.log(10_001) * 10), 4000)) / 10


def internal_rate(signature: Floats) -> float:
    """The one rate at which amounts at the times 0, 1, 2, ... are worth 0."""
    from scipy.optimize import brentq

    if not (signature > 0).any() or not (signature < 0).any():
        what = "loss" if (signature > 0).any() else "profit"
        raise OutOfRangeError(f"There is no IRR: the profit signature shows no {what} in any year. Use the npv.")
    time = np.flatnonzero(signature)

    def worth(force: Floats) -> Floats:
        """Scaled so that nothing overflows, which keeps its sign."""
        powers = -np.multiply.outer(force, time)
        return np.exp(powers - powers.max(axis=-1, keepdims=True)) @ signature[time]

    crossings = np.flatnonzero(np.diff(worth(_FORCES) > 0))
    rates = [float(np.expm1(brentq(worth, _FORCES[at], _FORCES[at + 1], xtol=1e-15))) for at in crossings]
    if not rates:
        raise OutOfRangeError("There is no IRR: the npv is not 0 at any rate from -99 % to 1,000,000 %. Use the npv.")
    if len(rates) > 1:
        listed = " and ".join(f"{100 * rate:.4g} %" for rate in rates[:4])
        raise OutOfRangeError(f"The IRR is not unique: the npv is 0 at {listed}. Use the npv.")
    return rates[0]
