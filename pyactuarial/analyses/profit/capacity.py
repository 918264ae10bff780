"""Dividend capacity, Streit (16) to (21): the rising dividend that a premium can pay."""

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.analyses.profit.dividends import dividend_steps
from pyactuarial.analyses.profit.outlook import Outlook
from pyactuarial.arrays import Values, check_shapes, floats, fraction, unwrap
from pyactuarial.errors import require


def dividend_capacity(
    outlook: Outlook,
    duration: ArrayLike = 0,
    dividend_reserve: ArrayLike = 0,
    kept_dividend: ArrayLike | None = None,
    reserve: str = "net",
) -> Values:
    """The yearly step of the dividend, as a share of the premium, that uses up the policy's means.

    They are the second-order value of the premiums less benefits, costs and the acquisition cost not yet repaid,
    plus what is held: the balance-sheet `reserve` and the `dividend_reserve`.
    At issue no balance-sheet reserve is held, which gives (16). Later, (17) counts the new step for the past years
    too. With `kept_dividend`, the step paid so far, (18) keeps the dividend reached and finds the step from there
    on. The outlook's lapses make these (19) to (21). A negative result means that the means fall short.
    """
    given = np.nan if kept_dividend is None else kept_dividend
    check_shapes(policies=outlook.charged, duration=duration, dividend_reserve=dividend_reserve, kept_dividend=given)
    t, extra = floats(duration, "duration"), floats(dividend_reserve, "dividend_reserve")
    kept = floats(given, "kept_dividend")
    require(np.isfinite(extra), "dividend_reserve is {0:g}. It must be a finite amount.", extra)
    ahead = outlook.prospects(t)
    held = outlook.held(t, reserve) + extra
    reached = dividend_steps(t - 1, outlook.first_dividend) * outlook.charged * ahead.annuity * ~np.isnan(kept)
    message = (
        "No premium from duration {0:g} on carries a dividend. Check sum_insured, premium_term and first_dividend."
    )
    require(ahead.dividends > 0, message, t)
    promised = fraction(np.where(np.isnan(kept), 0, kept), "kept_dividend") * reached
    return unwrap((held + ahead.margin - promised) / (ahead.dividends - reached))
