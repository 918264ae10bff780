"""The results that a valuation gives only when asked: the book reserve, and the ways to strengthen the provision."""

from collections.abc import Callable, Iterable

import numpy as np

from pyactuarial.analyses.exit_values import surrender_value_on
from pyactuarial.analyses.group.loadings import beside_gross_reserve, supplementary_reserve_at, unearned_loading
from pyactuarial.analyses.portfolio.assumptions import Assumptions
from pyactuarial.analyses.portfolio.blocks import Block
from pyactuarial.analyses.rebasing import at_reference_rate
from pyactuarial.arrays import Floats
from pyactuarial.basis.basis import Basis
from pyactuarial.contract.contract import Contract
from pyactuarial.errors import UnreadableError

#: The reserves that are held beside the provision.
ADDITIONS = ("surrender_top_up", "interest_reserve", "supplementary_reserve")
#: For each reserve that leaves out the administration costs, the one that has them.
WITH_ADMINISTRATION = {"zillmer": "book", "net": "inventory"}
_OPTIONS = {
    "rebased_provision": "rebasing, and a second basis",
    "surrender_top_up": "at_least_surrender",
    "interest_reserve": "reference_rate",
    "supplementary_reserve": "safety_loading",
}


def further_results(assumptions: Assumptions) -> tuple[str, ...]:
    """Those of `FURTHER` that the assumptions ask for."""
    asked = {
        "rebased_provision": assumptions.rebasing is not None and assumptions.has_second_basis,
        "surrender_top_up": assumptions.at_least_surrender,
        "interest_reserve": assumptions.reference_rate is not None,
        "supplementary_reserve": assumptions.has_safety_loading,
    }
    asked |= {"book_reserve": assumptions.reserve == "book", "provision": any(asked.values())}
    return tuple(name for name in FURTHER if asked[name])


def to_compute(assumptions: Assumptions, results: Iterable[str]) -> list[str]:
    """The `FURTHER` results to work out. A row that lacks one is not valued, whichever results are picked."""
    asked = further_results(assumptions)
    for name in results:
        if name in _OPTIONS and name not in asked:
            raise UnreadableError(f"The result {name} needs the option {_OPTIONS[name]}.")
    return [name for name in FURTHER if name in (*asked, *results)]


def second_basis(block: Block) -> Basis:
    """Its curve starts today, unless it is the first basis's."""
    first = block.terms.basis
    second = block.terms.second_basis or first
    return second if second.interest is first.interest else second.from_today()


def on_basis(block: Block, basis: Basis) -> Contract:
    """By the valuation's `rebasing`. Without one they are priced anew, as in Christen (1939)."""
    method = block.assumptions.rebasing
    return block.contract.rebased(basis, method, from_today=False) if method else block.contract.on(basis)


def rebased_provision(block: Block) -> Floats:
    return block.balance_sheet(on_basis(block, second_basis(block))).total


def surrender_top_up(block: Block) -> Floats:
    """What the reserves lack of the surrender value on the valuation date: RechVersV, section 25 (2)."""
    unearned = unearned_loading(_loaded(block), block.elapsed, block.frequency)
    held = block.exact.reserve + supplementary_reserve(block) - unearned
    return np.maximum(surrender_value_on(block.contract, block.elapsed) - held, 0)


def interest_reserve(block: Block) -> Floats:
    """The Zinszusatzreserve on the valuation date: the book reserve's gain, less what a floor has added already."""
    rate, years = block.assumptions.reference_rate, block.assumptions.reference_years
    strengthened = block.contract if rate is None else at_reference_rate(block.contract, rate, years)
    if strengthened is block.contract:
        return 0 * block.elapsed
    high, low = (block.balance_sheet(one, reserve="book") for one in (strengthened, block.contract))
    gain = (high.total - high.zeroised) - (low.total - low.zeroised)
    raised = block.exact.zeroised + (surrender_top_up(block) if block.assumptions.at_least_surrender else 0)
    return np.maximum(gain - raised, 0)


def supplementary_reserve(block: Block) -> Floats:
    return supplementary_reserve_at(_loaded(block), block.elapsed, block.frequency)


def _loaded(block: Block) -> Contract:
    return beside_gross_reserve(block.contract) if block.assumptions.reserve == "gross" else block.contract


def below_surrender_value(block: Block) -> Floats:
    """A quick stand-in for a `surrender_top_up` that was not asked for: at the last anniversary, with no supplement."""
    if block.contract.supplement or block.assumptions.at_least_surrender:
        return 0 * block.elapsed
    held = np.maximum(block.anniversary.reserve(block.assumptions.reserve), 0)
    return np.maximum(block.amount("surrender_value") - held, 0)


def administration_left_out(block: Block, exactly: bool) -> Floats:
    """The reserve for administration costs that the provision lacks: `exactly`, or at the last anniversary."""
    fuller = WITH_ADMINISTRATION.get(block.assumptions.reserve)
    if not fuller or not (block.contract.engine.gamma or block.contract.engine.gamma_reserve):
        return 0 * block.elapsed
    if exactly:
        return block.balance_sheet(reserve=fuller).total - block.exact.total
    return block.amount("inventory_reserve") - block.amount("net_reserve")


FURTHER: dict[str, Callable[[Block], Floats]] = {
    "book_reserve": lambda block: block.anniversary.reserve("book"),
    "provision": lambda block: block.exact.total,
    "rebased_provision": rebased_provision,
    "surrender_top_up": surrender_top_up,
    "interest_reserve": interest_reserve,
    "supplementary_reserve": supplementary_reserve,
}
