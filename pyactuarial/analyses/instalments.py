"""What the customer pays: the instalment with its fee, loading and tax, and the sum that a premium buys."""

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.analyses.balance_sheet import OTHER_FREQUENCY, check_frequency
from pyactuarial.arrays import Floats, Values, check_amount, check_shapes, floats, fraction, unwrap
from pyactuarial.basis.interest import discount
from pyactuarial.contract.contract import Contract, charged_premium
from pyactuarial.contract.keys import LOADINGS, Tariff
from pyactuarial.contract.pricing import rounded
from pyactuarial.errors import OutOfRangeError, require
from pyactuarial.parsing import parse_option

METHODS = ("flat", "interest", "mortality")


def instalment(
    contract: Contract, frequency: int, loading: ArrayLike = 0, method: str = "flat", premium: ArrayLike | None = None
) -> Values:
    """One of k instalments of the yearly `premium` B (by default the gross one): (B + fee)(1 + loading) / k (1 + tax).

    A `loading` of 0 is the tariff's for that `frequency`. A yearly premium carries none. Beyond the `flat` loading,
    the method `interest` charges the interest lost on instalments that stay owed at death. `mortality` charges the
    factor a / a(m) for instalments that stop at death, with deaths spread evenly in a year.
    """
    tariff, method = contract.tariff, parse_option(method, "method", METHODS)
    charged = charged_premium(contract, premium) * contract.pricing.at_issue(contract.engine.timetable.premium)
    check_shapes(policies=charged, loading=loading)
    factor = _factor(contract, frequency, loading)
    if method != "flat":
        message = "method is {0}, but the tariff's premium_frequency has priced the instalments already. Use flat."
        require(tariff.premium_frequency == 1, message, method)
        charged = charged * contract.pricing.annuity / _in_instalments(contract, frequency, method == "mortality")
    return unwrap(rounded((charged + tariff.fee) * factor, tariff.round_instalment))


def sum_insured_for(contract: Contract, premium: ArrayLike, frequency: int | None = None) -> Values:
    """The sum for which the gross premium is `premium`. With a `frequency`, that is the `instalment` to be paid.

    The contract's own sum is not used. The result is not rounded.
    """
    check_shapes(policies=contract.sum_insured, premium=premium)
    pricing, given = contract.pricing, floats(premium, "premium")
    check_amount(given, "premium")
    yearly = given
    if frequency is not None:
        first = pricing.at_issue(contract.engine.timetable.premium)
        yearly = (given / _factor(contract, frequency, 0) - contract.tariff.fee) / first
    left, rate = np.broadcast_arrays(yearly - pricing.per_policy, pricing.quoted_rate)
    require(rate > 0, "The benefits of this policy cost nothing, so a premium fixes no sum. Check age and term.")
    require(left >= 0, "premium is {0:g}, which does not even pay for the fee and the costs per policy.", given)
    return unwrap(left / rate)


def _factor(contract: Contract, frequency: int, loading: ArrayLike) -> Floats:
    """(1 + loading) / k (1 + tax)."""
    check_frequency(floats(frequency, "frequency"))
    tariff, single = contract.tariff, contract.engine.timetable.single[contract.kinds, 0]
    message = "frequency is {0:g}, but this policy has a single premium, which is paid at once."
    require(~single | (frequency == 1), message, frequency)
    require(single | (tariff.premium_frequency in (1, frequency)), OTHER_FREQUENCY, frequency, tariff.premium_frequency)
    given = fraction(loading, "loading") * (frequency > 1)
    share = given if given.all() else np.where(given > 0, given, _own_loading(tariff, frequency))
    return (1 + share) / frequency * (1 + tariff.tax)


def _own_loading(tariff: Tariff, frequency: int) -> float:
    if frequency in LOADINGS:
        return float(getattr(tariff, LOADINGS[frequency]))
    if frequency > 1 and tariff.given.keys() & set(LOADINGS.values()):
        raise OutOfRangeError(f"frequency is {frequency:g}, for which the tariff has no loading. Give it as loading.")
    return 0.0


def _in_instalments(contract: Contract, frequency: int, stop_at_death: bool) -> Floats:
    """The value at issue of the premiums for a gross premium of 1, when they come in instalments."""
    basis, engine = contract.basis, contract.engine
    time, alive = engine.projection.time, engine.projection.in_force
    worth = np.zeros(alive.shape)
    for part in np.arange(frequency) / frequency:
        paying = basis.table.unchecked_survival(engine.age, time + part) if stop_at_death else alive
        worth += paying * discount(basis.interest, time + part) / frequency
    return (engine.timetable.premium * worth).sum(axis=1)[contract.kinds]
