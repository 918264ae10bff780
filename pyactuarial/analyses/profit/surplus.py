"""A policy's yearly surplus, by source."""

from dataclasses import replace

import numpy as np
import pandas as pd

from pyactuarial.analyses.profit.account import Account, first_order
from pyactuarial.analyses.profit.outlook import Outlook
from pyactuarial.analyses.profit.projected import Projected
from pyactuarial.contract.forecast.entries import COSTS
from pyactuarial.contract.pricing import RESERVES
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
    contract, kind, policy = outlook.contract, parse_option(reserve, "reserve", RESERVES), Projected(outlook, 0)
    real, first = policy.one(), first_order(outlook)
    ended = first.duration == first.engine.cover.item()
    held = np.ravel(first.reserve(kind)) * (first.duration > 0) * ~ended
    account = Account(real, policy.bases, held)

    # Each source is what one more assumption of the second order changes, before costs.
    real_q = real.with_lives(lapse_rate=None)
    own_interest = real_q.with_lives(clock=replace(real.clock, interest=contract.basis.interest))
    own_q = own_interest.with_lives(q=first.engine.projection.q[0].take(real.clock.year, mode="clip"))
    priced = dict(policy.bases)
    priced["premium"] = np.ravel(contract.pricing.charged)
    stages = [*(Account(one, priced, held) for one in (own_q, own_interest, real_q, real)), account]
    results = np.array([stage.profit(lambda entry: entry.source not in COSTS) for stage in stages])
    # The reserve for a cost at maturity is at risk as the rest is, and then counts as freed for costs.
    freed = np.ravel(first.reserve(kind) - first.benefits)[1:] * ended[1:]
    results -= freed * np.array([stage.staying for stage in stages])
    mortality, interest, lapses, loading = np.diff(results, axis=0)
    interest -= results[0] * (account.growth / stages[0].growth - 1)  # that on the cost loading goes with it

    surplus, years = account.profit(), np.arange(account.years)
    costs = surplus - mortality - interest - lapses - loading
    columns = {"year": years + 1, "age": contract.age.item() + years, "in_force": account.in_force}
    amounts = {"mortality": mortality, "interest": interest, "costs": costs, "lapses": lapses}
    amounts |= {"profit_loading": loading, "surplus": surplus}
    return pd.DataFrame(columns | amounts | {"present_value": surplus * account.in_force * account.discount})
