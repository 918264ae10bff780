"""A policy's yearly surplus, by source."""

from dataclasses import replace

import numpy as np
import pandas as pd

from pyactuarial.analyses.profit.outlook import Outlook
from pyactuarial.arrays import Floats
from pyactuarial.contract.anniversary import Anniversary
from pyactuarial.contract.engine import Flows
from pyactuarial.contract.pricing import RESERVES
from pyactuarial.errors import UnreadableError
from pyactuarial.parsing import parse_option


def surplus_by_source(outlook: Outlook, reserve: str = "net") -> pd.DataFrame:
    """A row for each policy year: the surplus at its end, before dividends, for a policy in force at its start.

    The `surplus` is what the balance-sheet `reserve` and the premium come to on the second-order basis (primed),
    after costs, benefits and surrenders, less the new reserve. With P the premium that carries the reserve through
    the year on the first-order basis, and G the gross premium, it is the sum of:

        mortality       (q - q') (death benefit - annuity in arrears - V(t+1))
        interest        (i' - i) (V(t) + P - annuity in advance)
        costs           (G - P - costs') (1 + i')
        lapses          lapsing (V(t+1) - R(t+1)), and the sum at risk of those who lapse before they would die
        profit_loading  (premium - G) (1 + i')

    Nothing is held before issue, so a Zillmer amount counts as a cost gain of the first year. `present_value` is
    the surplus times `in_force`, discounted to issue. The rows go on until the second table closes.
    """
    contract, kind, projection = outlook.contract, parse_option(reserve, "reserve", RESERVES), outlook.engine.projection
    if outlook.charged.size != 1:
        raise UnreadableError("A table by year shows one policy. Give one age, term, sum_insured and premium.")
    years = np.arange(np.count_nonzero(outlook.engine.timetable.covered & (projection.in_force > 0)))
    kinds, gross = np.zeros(1, np.intp), contract.pricing.charged.item()
    first = Anniversary(contract.pricing, contract.lasting(contract.engine, outlook.engine.cover), kinds, years)
    second = Anniversary(outlook.expected.pricing, outlook.engine, kinds, years)
    as_priced = replace(second, pricing=replace(second.pricing, agreed=np.array(gross)))
    first_end, second_end = replace(first, duration=years + 1), replace(second, duration=years + 1)

    opening, closing = first.reserve(kind) * (years > 0), first_end.reserve(kind)
    q, real_q = first.now(first.engine.projection.q), second.now(outlook.expected.engine.projection.q)
    dying, lapsing, growth = second.now(projection.q), second.now(outlook.lapsing), 1 / second.now(projection.v)
    surrender = contract.surrender_value(np.minimum(years + 1, contract.last_duration))

    def at_year_end(at: Anniversary, *kinds: Flows) -> Floats:
        ends = (_ends(at, flows) for flows in kinds)
        return sum((start * growth + dying * death + (1 - dying) * alive for start, alive, death in ends), 0 * growth)

    def benefits(at: Anniversary) -> tuple[Floats, Floats, Floats]:
        """Less the premium's later instalments, which depend on survival and interest as benefits do."""
        start, alive, death = _ends(at, at.engine.benefits)
        later, early = at.now(at.engine.premiums.survival), at.now(at.engine.premiums.start)
        return start - gross * early, alive - gross * later, death

    def balance(at: Anniversary) -> Floats:
        return at_year_end(at, {"premium": at.engine.premiums}) - at_year_end(at, at.engine.benefits)

    spent = at_year_end(second, second.engine.beta, second.engine.gamma)
    spent += (years == 0) * outlook.acquisition_cost.item() * growth
    # At maturity the reserve for its cost is freed, and the cost is paid.
    left = closing - first_end.benefits - second_end.worth(second.engine.gamma)
    spent -= (years + 1 == outlook.engine.cover.item()) * (1 - dying - lapsing) * left
    surplus = opening * growth + balance(second) - spent - lapsing * surrender - (1 - dying - lapsing) * closing

    (advance, arrears, claim), (real_advance, real_arrears, real_claim) = benefits(first), benefits(as_priced)
    invested = (q * claim + (1 - q) * (arrears + closing)) * first.now(first.engine.projection.v)
    # A fixed-term policy owes its sum at the end of the term, so what a death costs depends on the interest.
    revalued = (
        (advance - real_advance) * growth + real_q * (claim - real_claim) + (1 - real_q) * (arrears - real_arrears)
    )
    amounts = {
        "mortality": (q - real_q) * (claim - arrears - closing),
        "interest": (growth - 1 / first.now(first.engine.projection.v)) * invested + revalued,
        "costs": (opening - advance - invested) * growth - spent,
        "lapses": lapsing * (closing - surrender) + (real_q - dying) * (real_claim - real_arrears - closing),
        "profit_loading": balance(second) - balance(as_priced),
        "surplus": surplus,
        "present_value": surplus * second.now(projection.endowment * projection.v),
    }
    leading = {"year": years + 1, "age": contract.age.item() + years, "in_force": second.now(projection.in_force)}
    return pd.DataFrame(leading | {name: np.ravel(values) + 0.0 for name, values in amounts.items()})


def _ends(at: Anniversary, flows: Flows) -> tuple[Floats, Floats, Floats]:
    """What is paid at the start of the year, and at its end on survival and on death."""
    return (
        at.amount(flows, lambda flow: flow.start),
        at.amount(flows, lambda flow: flow.survival),
        at.amount(flows, lambda flow: flow.on_death),
    )
