"""The sufficient reserve and the dividend reserve, Streit (22) to (31)."""

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.analyses.profit.outlook import Outlook
from pyactuarial.arrays import Floats, Values, check_shapes, floats, fraction, unwrap
from pyactuarial.contract.pricing import RESERVES
from pyactuarial.errors import OutOfRangeError, require
from pyactuarial.parsing import parse_option

FUNDS = ("open", "closed")
LAPSE_RULES = ("always", "shortcut")
PREMIUM_METHODS = ("margin", "level")
RESERVE_METHODS = ("difference", *PREMIUM_METHODS)


def sufficient_reserve(
    outlook: Outlook, duration: ArrayLike, dividend: ArrayLike, fund: str = "open", lapse_rule: str = "always"
) -> Values:
    """The second-order value of benefits, costs and a dividend with the step `dividend`, less premiums.

    A `closed` fund is (23). An `open` one, (24), also owes the acquisition cost not yet repaid, which is to finance
    new business. The outlook's lapses make these (30) and (31): `always`, or by the `shortcut` only where the
    reserve without lapses lies below the surrender value. The result may be negative in the first years.
    """
    check_shapes(policies=outlook.charged, duration=duration, dividend=dividend)
    ahead, is_open = outlook.prospects(duration), parse_option(fund, "fund", FUNDS) == "open"
    found = ahead.outgo + is_open * ahead.acquisition + fraction(dividend, "dividend") * ahead.dividends - ahead.income
    if parse_option(lapse_rule, "lapse_rule", LAPSE_RULES) == "shortcut":
        plain = sufficient_reserve(outlook.without_lapses(), duration, dividend, fund)
        found = np.where(plain < outlook.contract.surrender_value(duration), found, plain)
    return unwrap(found)


def dividend_reserve(
    outlook: Outlook,
    duration: ArrayLike,
    dividend: ArrayLike,
    fund: str = "open",
    lapse_rule: str = "always",
    reserve: str = "net",
    method: str = "difference",
) -> Values:
    """What must be held for future dividends.

    The `difference`, (22), is the sufficient reserve less the balance-sheet `reserve`,
    which is never negative. The direct formula (25) is the value of the dividends less that of the
    `dividend_premium`, by its method `margin` or `level`. It knows no lapses, fund or reserve, and refuses them.
    """
    if (method := parse_option(method, "method", RESERVE_METHODS)) == "difference":
        return unwrap(
            sufficient_reserve(outlook, duration, dividend, fund, lapse_rule) - outlook.held(duration, reserve)
        )
    options = parse_option(fund, "fund", FUNDS), parse_option(reserve, "reserve", RESERVES)
    if outlook.lapsing.any() or options != ("open", "net"):
        raise OutOfRangeError(f"The method {method} takes no lapses, fund or reserve. Use difference for those.")
    check_shapes(policies=outlook.charged, duration=duration, dividend=dividend)
    ahead, premium = outlook.prospects(duration), dividend_premium(outlook, dividend, method)
    return unwrap(fraction(dividend, "dividend") * ahead.dividends - premium * ahead.annuity)


def sufficient_premium(outlook: Outlook) -> Values:
    """(27): (A + alpha) / a + beta premium + gamma, the second-order price of the policy without dividends."""
    ahead = outlook.prospects(0)
    return unwrap(outlook.charged - ahead.margin / ahead.annuity)


def dividend_premium(outlook: Outlook, dividend: ArrayLike = 0, method: str = "margin") -> Values:
    """The part of each premium that is put by for dividends.

    The `margin`, (26), is the premium less the sufficient premium, whatever the dividend. `level`, (29), spreads
    the value of the dividends evenly over the premiums. It is refused where it exceeds the margin.
    """
    check_shapes(policies=outlook.charged, dividend=dividend)
    ahead, step = outlook.prospects(0), fraction(dividend, "dividend")
    margin, level = np.broadcast_arrays(ahead.margin / ahead.annuity, step * ahead.dividends / ahead.annuity)
    if parse_option(method, "method", PREMIUM_METHODS) == "margin":
        return unwrap(margin.copy())
    message = "dividend needs {0:.6g} a year, but the premium leaves only {1:.6g}. Lower it, or use the method margin."
    require(level <= margin + 1e-9 * outlook.charged, message, level, margin)
    return unwrap(level.copy())


def spread_fund(required: ArrayLike, available: float) -> Floats:
    """Raise or cut each `required` dividend reserve by the same percentage, so that they add up to `available`."""
    amounts = floats(required, "required")
    require(np.isfinite(amounts).all(), "required must hold finite amounts.")
    total = amounts.sum()
    message = "required adds up to {0:g}. A fund can only be spread over reserves whose total is above 0."
    require(total > 1e-9 * np.abs(amounts).sum(), message, total)
    require(0 <= available < np.inf, "available is {0:g}. A fund must be 0 or more.", available)
    return amounts * (available / total)
