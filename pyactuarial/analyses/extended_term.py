"""Extended term cover: premiums stop, and the whole death benefit stays for as long as the exit value pays for it."""

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.arrays import Values, quotient, unwrap
from pyactuarial.contract.contract import Contract
from pyactuarial.errors import OutOfRangeError
from pyactuarial.parsing import parse_option

EXTENDED = ("years", "pure_endowment")


def extended_term(contract: Contract, duration: ArrayLike, part: str = "years") -> Values:
    """What the exit value buys if the death benefit stays whole: the `years` of cover, or the `pure_endowment`.

    The value is the one that buys the paid-up sum, and the price includes paid_up_gamma. A last part of a year is
    interpolated. What is left once the whole term is covered buys a sum at maturity, if the policy has one.
    """
    wanted, product = parse_option(part, "part", EXTENDED), contract.tariff.kind
    if not product.death:
        raise OutOfRangeError(f"tariff is for {contract.tariff.product}, which has no death benefit to extend.")
    leaving = contract.exit(duration)
    at, engine, amount = leaving.at, leaving.at.engine, contract.sum_insured
    death, *maturity = engine.benefits["sum"].lines
    cover = engine.flow([death, *engine.paid_up_costs.lines]).value
    endowment, left = engine.projection.endowment, engine.cover[at.kinds, 0] - at.duration
    means = quotient(leaving.to_convert * leaving.is_granted, amount)
    paid_in_full = at.annuity == 0
    if wanted == "pure_endowment":
        price = at.now(engine.flow(maturity).value)
        bought = quotient(np.maximum(means - at.now(cover), 0), price)
        at_term = (engine.timetable.time == engine.term) * engine.timetable.by_year(contract.tariff.maturity)
        return unwrap(amount * np.where(paid_in_full, price > 0, bought) * at_term.sum(axis=1)[at.kinds])
    # Valued at issue, the cover from each anniversary on falls from year to year. Find where the means end.
    later = endowment * cover
    beyond = at.now(later) - means * at.now(endowment)
    years = np.zeros(np.shape(beyond))
    for year in range(later.shape[1] - 1):
        here, cost = later[at.kinds, year], later[at.kinds, year] - later[at.kinds, year + 1]
        share = quotient(here - beyond, cost, (here >= beyond) & (means > 0))
        years += np.clip(share, 0, 1) * (year >= at.duration)
    return unwrap(np.where(paid_in_full, left, np.minimum(years, left)))
