"""With-profit premiums: Streit (2), (3) and his combined method."""

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.analyses.profit.dividends import FIRST_DIVIDEND, dividend_annuity
from pyactuarial.arrays import Floats, Values, check_shapes, floats, fraction, unwrap
from pyactuarial.basis.basis import Basis
from pyactuarial.contract.contract import Contract, TariffLike
from pyactuarial.contract.tariff import as_tariff
from pyactuarial.contract.variants import with_costs_of
from pyactuarial.errors import require


def profit_premium(
    contract: Contract,
    loading: ArrayLike = 0,
    sum_loading: ArrayLike = 0,
    dividend: ArrayLike = 0,
    first_dividend: int = FIRST_DIVIDEND,
) -> Values:
    """The yearly with-profit premium on the contract's own basis and costs.

    (2) raises the gross premium by the share `loading`, and adds `sum_loading` times the sum insured. (3), meant
    for a second-order basis, pays for a dividend that rises by the share `dividend` of the premium each year:
    (A + alpha + gamma a) / ((1 - beta) a - dividend (Ia)). If both are given, (2) is applied to (3).
    """
    rates = {"loading": loading, "sum_loading": sum_loading, "dividend": dividend}
    check_shapes(policies=contract.sum_insured, **rates)
    share, of_sum, step = (fraction(rate, name) for name, rate in rates.items())
    premium = contract.gross_premium() * _dividend_factor(contract, step, first_dividend)
    return unwrap(premium * (1 + share) + of_sum * contract.sum_insured)


def profit_loading(
    contract: Contract,
    basis: Basis,
    dividend: ArrayLike,
    tariff: TariffLike | None = None,
    first_dividend: int = FIRST_DIVIDEND,
) -> Values:
    """The combined method: the loading with which (2) reaches (3) on the second-order `basis` and `tariff`.

    It is negative where the contract's gross premium already pays for more than the `dividend`.
    """
    check_shapes(policies=contract.sum_insured, dividend=dividend)
    expected = second_order(contract, basis, tariff)
    if not contract.tariff.amounts + expected.tariff.amounts:  # the sum cancels, even if it is 0
        first, second = 1000 * contract.pricing.quoted_rate, 1000 * expected.pricing.rate
    else:
        first, second = contract.pricing.charged, expected.pricing.gross
    require(first > 0, "The gross premium is 0, so no loading can raise it. Check the table, age and term.")
    return unwrap(second * _dividend_factor(expected, fraction(dividend, "dividend"), first_dividend) / first - 1)


def second_order(
    contract: Contract, basis: Basis, tariff: TariffLike | None, premium: ArrayLike | None = None
) -> Contract:
    """The same policies on another basis, with the costs of `tariff`. They are priced anew, or pay `premium`."""
    terms = contract.tariff if tariff is None else with_costs_of(contract.tariff, as_tariff(tariff))
    anew = Contract(basis, terms, contract.age, contract.term, contract.sum_insured, contract.premium_term, premium)
    return anew.once(contract.engine.standing)


def _dividend_factor(contract: Contract, step: Floats, first_dividend: int) -> Floats:
    """(3) over (1)."""
    worth = contract.pricing.premium_yield
    rising = floats(dividend_annuity(contract, 0, first_dividend), "dividend")
    message = "dividend is {0:g}, but this policy's premiums end before number {1}, which would carry the first one."
    require((step == 0) | (rising > 0), message, step, first_dividend)
    message = "dividend is {0:g}, which no premium can finance: it must stay below {1:.4g} for this policy."
    require(step * rising < worth * (1 - 1e-9), message, step, worth / np.maximum(rising, 1e-300))
    return worth / (worth - step * rising)
