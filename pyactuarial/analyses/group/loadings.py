"""Wyss's (1945) safety loadings on group retirement benefits, and the reserve that goes with them."""

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.analyses.group.members import check_deferment, is_female
from pyactuarial.arrays import Values, check_amount, flatten, floats, restore
from pyactuarial.basis.interest import flat_rate
from pyactuarial.contract.by_year import ByYear
from pyactuarial.contract.contract import Contract
from pyactuarial.errors import OutOfRangeError, require
from pyactuarial.parsing import parse_option

#: The loading for each year until retirement, for men and for women.
YEARLY_LOADING = {"capital": (0.005, 0.0025), "pension": (0.0075, 0.0025)}
BENEFITS = tuple(YEARLY_LOADING)
MOST_YEARS = 20
_BENEFIT_OF = {"pure_endowment": "capital", "deferred_annuity": "pension"}


def safety_loading(benefit: str, sex: ArrayLike, term: ArrayLike) -> Values:
    """f, as a share of the gross premium, for a retirement `capital` or `pension` that is due in `term` years."""
    men, women = YEARLY_LOADING[parse_option(benefit, "benefit", BENEFITS)]
    shape, (female, years) = flatten(sex=is_female(sex), term=term)
    check_deferment(years)
    return restore(np.where(female, women, men) * np.minimum(years, MOST_YEARS), shape)


def loaded_premium(contract: Contract, sex: ArrayLike, exempt: ArrayLike = 0, waiver_rate: ArrayLike = 0) -> Values:
    """(1 + f) times the gross single or yearly premium of a `pure_endowment` or `deferred_annuity`.

    The part `exempt` of the sum insured bears no loading. `waiver_rate` adds the premium for waiver on disability,
    as a share of the premium waived; it is loaded with the premium that it covers.
    """
    shape, (premium, loading, amount, free, waiver, premiums) = flatten(
        policies=contract.gross_premium(),
        sex=safety_loading(_benefit(contract), sex, contract.term),
        sum_insured=contract.sum_insured,
        exempt=exempt,
        waiver_rate=waiver_rate,
        premium_term=contract.engine.premium_term[contract.kinds, 0],
    )
    check_amount(free, "exempt")
    require(free <= amount * (1 + 1e-12), "exempt is {0:g}, more than the sum_insured of {1:g}.", free, amount)
    require((waiver >= 0) & (waiver < 1), "waiver_rate is {0:g}. It is a share of the premium, such as 3.5%.", waiver)
    require((waiver == 0) | (premiums > 1), "waiver_rate is {0:g}, but a single premium leaves none to waive.", waiver)
    loaded_share = np.divide(amount - free, amount, out=np.zeros_like(amount), where=amount > 0)
    return restore(premium * (1 + waiver) * (1 + loading * loaded_share), shape)


def supplementary_reserve(contract: Contract, sex: ArrayLike, duration: ArrayLike) -> Values:
    """f(x+t) E(x+t) - f(x) P(x) a(x+t): the loading on a new single premium, less the loadings still to be paid.

    E is the gross single premium at the attained age for the years left, and P the gross premium of the policy, whose
    sum insured is the loaded part alone. It is 0 from retirement on, and may be negative.
    """
    benefit = _benefit(contract)
    flat_rate(contract.basis.interest, "the supplementary reserve")
    by_year = [name for name, value in contract.tariff.given.items() if isinstance(value, ByYear)]
    if keys := [name for name in by_year if name not in ("annuity", "premiums", "surrender_charge", "paid_up_gamma")]:
        raise OutOfRangeError(
            f"tariff has {keys[0]} by year, but the supplementary reserve prices a new policy at the attained age, "
            "whose years would count anew. Give one value for all years."
        )
    to_come = contract.pricing.charged * contract.at(duration).annuity
    left = np.maximum(contract.term - floats(duration, "duration"), 0)
    priced = np.maximum(left, 1)  # with no years left the loading is 0, whatever the price
    attained = contract.age + contract.term - priced
    single = Contract(contract.basis, contract.tariff, attained, priced, contract.sum_insured, 1).gross_premium()
    return safety_loading(benefit, sex, left) * single - safety_loading(benefit, sex, contract.term) * to_come


def _benefit(contract: Contract) -> str:
    message = "tariff is for {0}, but only a pure_endowment or a deferred_annuity bears the safety loading."
    require(contract.tariff.product in _BENEFIT_OF, message, contract.tariff.product)
    return _BENEFIT_OF[contract.tariff.product]
