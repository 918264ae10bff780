"""The rising dividend: a share of the premium that grows by the same step with each premium."""

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.arrays import Floats, Values, unwrap
from pyactuarial.contract.anniversary import Anniversary
from pyactuarial.contract.contract import Contract
from pyactuarial.errors import OutOfRangeError
from pyactuarial.mortality.table import MAX_AGE

#: Streit's examples pay the first dividend with the third premium.
FIRST_DIVIDEND = 3


def dividend_steps(duration: Floats, first_dividend: int) -> Floats:
    """The steps in the dividend on the premium due at `duration`: 1 on premium number `first_dividend`, then 2, ..."""
    if not (1 <= first_dividend <= MAX_AGE and first_dividend == int(first_dividend)):
        raise OutOfRangeError(
            f"first_dividend is {first_dividend:g}. Give the number of the first premium with a dividend, such as 3."
        )
    return np.maximum(duration + 2 - first_dividend, 0)


def rising_annuity(at: Anniversary, first_dividend: int = FIRST_DIVIDEND) -> Floats:
    """The value of the steps still to come, for a gross premium of 1."""
    engine = at.engine
    steps = dividend_steps(engine.projection.time, first_dividend)
    return at.now(engine.flow([line.times(steps) for line in engine.premiums.lines]).value)


def dividend_annuity(contract: Contract, duration: ArrayLike = 0, first_dividend: int = FIRST_DIVIDEND) -> Values:
    """The value at `duration` of 1, 2, 3, ... paid with the premiums from number `first_dividend` on.

    Times the step and the premium, it is the value of the dividends. From the third premium, it is Streit's
    (S(x+2) - S(x+n) - (n - 2) N(x+n)) / D(x) at issue, and (t - 2) a(x+t) + (Ia)(x+t) from t = 1 on.
    """
    return unwrap(rising_annuity(contract.at(duration), first_dividend))
