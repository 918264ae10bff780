"""Gain or loss when policies end early, Streit (14) and (15)."""

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.analyses.exit_values import EXITS
from pyactuarial.analyses.profit.outlook import Outlook
from pyactuarial.arrays import Values, check_shapes, fraction, unwrap
from pyactuarial.contract.exits import may_lapse
from pyactuarial.parsing import parse_option


def lapse_gain(outlook: Outlook, duration: ArrayLike, kind: str = "surrender", dividend: ArrayLike = 0) -> Values:
    """The second-order gain, valued at issue, if all policies still in force leave at `duration`.

    It is the premiums until then, less costs, benefits, the dividends with the step `dividend`, and the exit value.
    That is the surrender value in (14). In (15), for the `kind` `paid_up`, it is the second-order value of the
    paid-up benefits, with no costs after conversion. Streit assumes no earlier lapses; the outlook's are counted.
    A policy that can neither be surrendered nor lapse, such as an annuity in payment, runs on.
    """
    contract = outlook.contract
    check_shapes(policies=outlook.charged, duration=duration, dividend=dividend)
    step = fraction(dividend, "dividend")
    both = outlook.prospects(0), outlook.prospects(duration, today=0)
    at_issue, given_up = (ahead.income - ahead.outgo - step * ahead.dividends for ahead in both)
    at = outlook.at(duration, today=0)
    if parse_option(kind, "kind", EXITS) == "surrender":
        leaving = contract.exit(duration)
        may_leave = leaving.may_surrender | leaving.at.now(may_lapse(leaving.at.engine))
        owed = np.where(may_leave, leaving.surrender_value, -given_up)
    else:
        plain = outlook.without_lapses().at(duration, today=0)
        owed = contract.paid_up_sum(duration) * plain.now(plain.engine.benefits["sum"].value)
        owed = owed + outlook.charged * plain.now(plain.engine.refund_of_paid)
    return unwrap(at_issue - outlook.acquisition_cost - at.now(at.engine.projection.endowment) * (given_up + owed))
