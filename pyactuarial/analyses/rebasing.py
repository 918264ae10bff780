"""Moving reserves to a new basis: Streit (7) to (9), and the German Zinszusatzreserve."""

from dataclasses import replace

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.arrays import Values, unwrap
from pyactuarial.basis.basis import Basis
from pyactuarial.basis.interest import Curve, as_interest, flat_rate
from pyactuarial.contract.contract import REBASING, Contract
from pyactuarial.contract.pricing import RESERVES
from pyactuarial.errors import OutOfRangeError
from pyactuarial.mortality.table import MAX_AGE
from pyactuarial.parsing import parse_option

METHODS = REBASING
#: The years for which section 5 (4) of the Deckungsrückstellungsverordnung applies the reference rate.
REFERENCE_YEARS = 15


def rebased_reserve(
    contract: Contract, basis: Basis, duration: ArrayLike, method: str = "lower_premium", reserve: str = "net"
) -> Values:
    """The `reserve` on a new `basis`, whose curve starts at `duration`. The net one is A(x+t) - P a(x+t).

    P is the `new_premium` (7), the `old_premium` (8), or the `lower_premium` of the two (9), which gives the highest
    reserve. `first_shortfall` tells whether it ever lies below the old one.
    """
    new = contract.rebased(basis, method)
    contract.whole_years(duration)
    return new.reserve(duration, reserve)


def first_shortfall(
    contract: Contract, basis: Basis, duration: ArrayLike, method: str = "lower_premium", reserve: str = "net"
) -> Values:
    """The first anniversary, from `duration` on, at which the rebased reserve is below the old one; NaN if none is.

    Streit would adopt a method only if the new reserve stays above the old for good.
    """
    new = contract.rebased(basis, method)
    contract.whole_years(duration)
    today, kind = new.at(duration), parse_option(reserve, "reserve", RESERVES)
    last = np.minimum(contract.last_duration, new.last_duration)[contract.kinds]
    first = np.full(np.shape(today.place), np.nan)
    for year in range(int(last.max(initial=0)), -1, -1):
        time = np.clip(year, today.duration, last).astype(np.intp)
        gap = replace(today, duration=time).reserve(kind) - contract.at(time).reserve(kind)
        first = np.where(gap < -1e-12 * contract.sum_insured, time, first)
    return unwrap(first)


def interest_reserve(
    contract: Contract, duration: ArrayLike, reference_rate: float, years: float = REFERENCE_YEARS
) -> Values:
    """The Zinszusatzreserve: what the book reserve gains if the next `years` earn at most the `reference_rate`.

    The premiums stay as they were priced. It is never negative.
    """
    strengthened = at_reference_rate(contract, reference_rate, years)
    return unwrap(np.maximum(strengthened.reserve(duration) - contract.reserve(duration), 0))


def at_reference_rate(contract: Contract, reference_rate: float, years: float = REFERENCE_YEARS) -> Contract:
    """The policies as the Zinszusatzreserve values them, on any day."""
    own = flat_rate(contract.basis.interest, "the interest reserve")
    reference = as_interest(reference_rate, "reference_rate")
    if isinstance(reference, Curve) or not 0 < years <= MAX_AGE:
        raise OutOfRangeError(f"Give one reference_rate, and years from 1 to {MAX_AGE}.")
    if reference >= own:
        return contract
    end = 3 * MAX_AGE
    mean = np.expm1((years * np.log1p(reference) + (end - years) * np.log1p(own)) / end)
    curve = Curve(np.array([years, end]), np.array([reference, mean]))
    return contract.rebased(Basis(contract.basis.table, curve), "old_premium")
