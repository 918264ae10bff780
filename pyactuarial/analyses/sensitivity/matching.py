"""The interest, age shift or Zillmer rate with which one basis gives a block of policies the value of another."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.arrays import Floats, Values
from pyactuarial.basis.basis import Basis
from pyactuarial.basis.interest import Curve
from pyactuarial.basis.payments import LIFE
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.tariff import Tariff
from pyactuarial.errors import OutOfRangeError, require
from pyactuarial.parsing import parse_option
from pyactuarial.tables.adjusted import shifted_table

UNKNOWNS = ("interest", "shift", "zillmer")
TARGETS: dict[str, Callable[[Contract, ArrayLike], Values]] = {
    "net_reserve": Contract.net_reserve,
    "inventory_reserve": Contract.inventory_reserve,
    "zillmer_reserve": Contract.zillmer_reserve,
    "book_reserve": Contract.reserve,
    "net_premium": lambda contract, _: contract.net_premium(),
    "gross_premium": lambda contract, _: contract.gross_premium(),
}
_RATES = np.arange(-10, 31) / 100
_SHIFTS = np.arange(-30.0, 31.0)


def match_basis(
    basis: Basis,
    second_basis: Basis,
    solve_for: str,
    tariff: Tariff | str,
    age: ArrayLike,
    term: ArrayLike = LIFE,
    duration: ArrayLike = 0,
    sum_insured: ArrayLike = 1.0,
    premium_term: ArrayLike | None = None,
    target: str = "net_reserve",
) -> float:
    """Change one thing in `basis` until the policies' total `target` is the one on `second_basis`.

    `solve_for` is `interest` (from -10 % to 30 %), `shift` (years added to the age, at most 30 either way) or
    `zillmer` (a rate of the sum insured, taken off the net reserve). Of several solutions, it is the first that a
    search outwards from `basis` meets. If there is none, `OutOfRangeError` says so.
    """
    solve_for, target = parse_option(solve_for, "solve_for", UNKNOWNS), parse_option(target, "target", TARGETS)

    def policies(on: Basis) -> Contract:
        return Contract(on, tariff, age, term, sum_insured, premium_term)

    def total(on: Basis) -> float:
        return float(np.sum(TARGETS[target](policies(on), duration)))

    total(basis)  # A fault in the policies must not pass for the end of the search.
    wanted, what = total(second_basis.from_today()), target.replace("_", " ")
    if solve_for == "zillmer":
        require(target.endswith("reserve"), "target is {0}, but a Zillmer rate changes only a reserve.", target)
        return _zillmer_rate(policies(basis), duration, wanted)
    if solve_for == "interest":
        start = float(basis.interest.rates.mean()) if isinstance(basis.interest, Curve) else basis.interest
        return _solve(lambda rate: total(Basis(basis.table, rate)), wanted, _RATES, start, "interest", what)
    message = "{0} has select rates, which shift by whole years only. Solve on its ultimate table."
    require(not basis.table.select, message, basis.table.name)

    def shifted(years: float) -> float:
        return total(Basis(shifted_table(basis.table, years), basis.interest))

    return _solve(shifted, wanted, _SHIFTS, 0, "age shift", what)


def _zillmer_rate(contract: Contract, duration: ArrayLike, wanted: float) -> float:
    reserve = float(np.sum(contract.net_reserve(duration)))
    unamortised = float(np.sum(contract.sum_insured * contract.at(duration).unamortised))
    require(unamortised > 0, "There is no solution: no premiums remain, so a Zillmer rate changes nothing.")
    rate = (reserve - wanted) / unamortised
    message = (
        "There is no solution: the net reserve is {0:.6g} and the reserve to match {1:.6g}, which would take a "
        "Zillmer rate of {2:.2%}. Put the basis with the higher reserve first."
    )
    require(-1e-12 < rate < 1, message, reserve, wanted, rate)
    return max(rate, 0.0)


def _solve(value: Callable[[float], float], wanted: float, grid: Floats, start: float, name: str, what: str) -> float:
    """Walk the grid outwards from `start`, as far as the table reaches, and refine the first change of sign."""
    from scipy.optimize import brentq

    gaps: dict[float, float] = {}
    noise = 1e-12 * abs(wanted)
    for point in sorted(grid.tolist(), key=lambda point: abs(point - start)):
        with suppress(OutOfRangeError):
            gaps[point] = value(point) - wanted
        nearest = sorted(gaps, key=lambda other: abs(other - point))[:2]
        if len(nearest) < 2:
            continue
        one, other = (gaps[place] for place in nearest)
        if one * other <= 0 and abs(one - other) > noise:
            return float(brentq(lambda x: value(x) - wanted, min(nearest), max(nearest), xtol=1e-13))
    low, high = min(gaps.values(), default=0), max(gaps.values(), default=0)
    if high - low <= noise:
        raise OutOfRangeError(
            f"There is no single solution: this {what} does not depend on the {name}. "
            "At issue or at maturity, match the net_premium instead."
        )
    raise OutOfRangeError(
        f"There is no solution: for an {name} from {min(gaps):g} to {max(gaps):g}, the {what} runs from "
        f"{wanted + low:.6g} to {wanted + high:.6g} and misses {wanted:.6g}. Solve for something else."
    )
