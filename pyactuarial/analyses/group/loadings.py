"""Wyss's (1945) safety loadings on group retirement benefits, and the reserve that goes with them."""

from copy import copy
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.analyses.balance_sheet import instalments_a_year, instalments_due, running_year
from pyactuarial.analyses.group.members import check_deferment, is_female
from pyactuarial.arrays import Flags, Floats, Values, check_amount, flatten, quotient, restore, unwrap
from pyactuarial.basis.interest import flat_rate
from pyactuarial.contract.anniversary import Anniversary
from pyactuarial.contract.by_year import ByYear
from pyactuarial.contract.contract import Contract
from pyactuarial.errors import OutOfRangeError, require
from pyactuarial.parsing import parse_option

#: The loading for each year until retirement, for men and for women.
YEARLY_LOADING = {"capital": (0.005, 0.0025), "pension": (0.0075, 0.0025)}
BENEFITS = tuple(YEARLY_LOADING)
MOST_YEARS = 20
#: The products that bear the loading.
BENEFIT_OF = {"pure_endowment": "capital", "deferred_annuity": "pension"}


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
    loaded_share = _loaded_share(amount, free)
    require((waiver >= 0) & (waiver < 1), "waiver_rate is {0:g}. It is a share of the premium, such as 3.5%.", waiver)
    require((waiver == 0) | (premiums > 1), "waiver_rate is {0:g}, but a single premium leaves none to waive.", waiver)
    return restore(premium * (1 + waiver) * (1 + loading * loaded_share), shape)


def supplementary_reserve(contract: Contract, sex: ArrayLike, duration: ArrayLike) -> Values:
    """f(x+t) E(x+t) - f(x) P(x) a(x+t): the loading on a new single premium, less the loadings still to be paid.

    E is the gross single premium at the attained age for the years left, and P the gross premium of the policy, whose
    sum insured is the loaded part alone. It is 0 from retirement on, and may be negative.
    """
    return unwrap(SafetyLoading(contract, sex).reserve(contract.at(duration)))


def with_safety_loading(contract: Contract, sex: ArrayLike, exempt: ArrayLike = 0) -> Contract:
    """The policies, with the supplementary reserve in the reserve behind their exit values.

    A paid-up sum is bought with the loading on a new single premium. The part `exempt` of the sum bears neither.
    """
    shape, (amount, free) = flatten(sum_insured=contract.sum_insured, exempt=exempt)
    loaded = copy(contract)
    sold = contract
    if contract.premium is not None:  # the loading is a share of the tariff's premium, and is in the one charged
        sold = Contract(
            contract.basis, contract.tariff, contract.age, contract.term, contract.sum_insured, contract.premium_term
        )
    loaded.supplement = SafetyLoading(sold, sex, _loaded_share(amount, free).reshape(shape))
    return loaded


def beside_gross_reserve(contract: Contract) -> Contract:
    """The gross reserve counts on an agreed premium with its loading, so the supplementary reserve must not."""
    if not isinstance(contract.supplement, SafetyLoading) or contract.premium is None:
        return contract
    beside = copy(contract)
    beside.supplement = replace(contract.supplement, is_on_top=np.isnan(contract.premium))
    return beside


def supplementary_reserve_at(contract: Contract, elapsed: Floats, frequency: Floats) -> Floats:
    """On any date, as in `balance_sheet`: linear between anniversaries, with the loadings that are not yet earned.

    It is 0 unless the contract is one `with_safety_loading`.
    """
    loading = contract.supplement
    if not isinstance(loading, SafetyLoading) or contract.engine.standing == "death":
        return 0 * elapsed
    year, passed = running_year(contract, elapsed)
    opening, years = contract.at(year), contract.engine.timetable
    first = loading.reserve(opening) + loading.on_premium * opening.now(years.premium * years.single)
    between = (1 - passed) * first + passed * loading.reserve(contract.at(year + 1))
    return between + unearned_loading(contract, elapsed, frequency)


def unearned_loading(contract: Contract, elapsed: Floats, frequency: Floats) -> Floats:
    """The part of `supplementary_reserve_at` that is paid for the time after the date. A single premium has none."""
    if not contract.supplement:
        return 0 * elapsed
    (year, passed), years = running_year(contract, elapsed), contract.engine.timetable
    ahead = instalments_due(passed, instalments_a_year(contract, frequency)) - passed
    return ahead * contract.supplement.on_premium * contract.at(year).now(years.premium * ~years.single)


@dataclass(frozen=True)
class SafetyLoading:
    """The loading on the `share` of the policies as they were `sold`. It brings premiums where it `is_on_top`."""

    sold: Contract
    sex: ArrayLike
    share: Floats | float = 1.0
    is_on_top: Flags | bool = True

    def __post_init__(self) -> None:
        _benefit(self.sold)
        flat_rate(self.sold.basis.interest, "the supplementary reserve")
        by_year = [name for name, value in self.sold.tariff.given.items() if isinstance(value, ByYear)]
        if keys := [
            name for name in by_year if name not in ("annuity", "premiums", "surrender_charge", "paid_up_gamma")
        ]:
            raise OutOfRangeError(
                f"tariff has {keys[0]} by year, but the supplementary reserve prices a new policy at the attained age, "
                "whose years would count anew. Give one value for all years."
            )

    @property
    def on_premium(self) -> Floats:
        """f(x) P(x)."""
        return self._rate(self.sold.term) * self.sold.pricing.charged * self.is_on_top

    def price(self, at: Anniversary) -> Floats:
        """f(x+t) E(x+t), for a sum of 1."""
        sold = self.sold
        left = np.maximum(sold.term - at.duration, 0)
        priced = np.maximum(left, 1)  # with no years left the loading is 0, whatever the price
        amount = np.where(sold.sum_insured > 0, sold.sum_insured, 1)
        at_once = sold.tariff.without("premiums", "premium_frequency")
        new = Contract(sold.basis, at_once, sold.age + sold.term - priced, priced, amount, 1)
        return self._rate(left) * new.pricing.charged / amount

    def reserve(self, at: Anniversary) -> Floats:
        to_come = self.sold.at(at.duration).annuity * (at.annuity > 0)
        return self.price(at) * at.pricing.sum_insured - self.on_premium * to_come

    def _rate(self, years: Floats) -> Floats:
        return np.asarray(self.share * safety_loading(_benefit(self.sold), self.sex, years))


def _loaded_share(amount: Floats, exempt: Floats) -> Floats:
    check_amount(exempt, "exempt")
    require(exempt <= amount * (1 + 1e-12), "exempt is {0:g}, more than the sum_insured of {1:g}.", exempt, amount)
    return quotient(amount - exempt, amount)


def _benefit(contract: Contract) -> str:
    message = "tariff is for {0}, but only a pure_endowment or a deferred_annuity bears the safety loading."
    require(contract.tariff.product in BENEFIT_OF, message, contract.tariff.product)
    return BENEFIT_OF[contract.tariff.product]
