"""One policy year by year."""

from typing import TYPE_CHECKING

import numpy as np

from pyactuarial.arrays import Floats
from pyactuarial.contract.anniversary import Anniversary
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.projection import next_year
from pyactuarial.errors import UnreadableError
from pyactuarial.parsing import parse_option

if TYPE_CHECKING:
    import pandas as pd

COLUMNS = ("usual", "all")


def schedule(contract: Contract, columns: str = "usual") -> "pd.DataFrame":
    """A row for each anniversary: the premium due then and its split, the reserves before it, and exit values.

    The risk premium is v q times the sum at risk. The savings premium is the rest of the net premium, so it is
    negative in years when the reserve pays for the risk. The cost premium is the gross less the net premium.
    The `columns` `all` add the book and gross reserves, the death benefit and the surrender charge.
    """
    check_one(contract)
    years = np.arange(int(contract.last_duration.item()) + 1)
    at, leaving, pricing = contract.at(years), contract.exit(years), contract.pricing
    projection, pattern = at.engine.projection, at.now(at.engine.timetable.premium)
    gross, net, reserve = pricing.charged * pattern, pricing.net * pattern, at.reserve("net")
    risk = at.now(projection.v * projection.q) * at.at_risk(next_year(reserve), pricing.net)
    amounts = {
        "gross_premium": gross,
        "savings_premium": net - risk,
        "risk_premium": risk,
        "cost_premium": gross - net,
        "net_reserve": reserve,
        "inventory_reserve": at.reserve("inventory"),
        "zillmer_reserve": at.reserve("zillmer"),
        "surrender_value": leaving.surrender_value,
        "paid_up_sum": leaving.paid_up_sum,
    }
    if parse_option(columns, "columns", COLUMNS) == "all":
        amounts |= {"book_reserve": at.reserve("book"), "gross_reserve": at.reserve("gross")}
        amounts["death_benefit"] = _death_benefit(at)
        amounts["surrender_charge"] = np.where(leaving.surrender_value > 0, leaving.held - leaving.cash, 0)
    return yearly_frame(contract, amounts)


def check_one(contract: Contract) -> None:
    if contract.kinds.size != 1:
        raise UnreadableError("A table by year shows one policy. Give one age, term, sum_insured and premium_term.")


def yearly_frame(contract: Contract, amounts: dict[str, Floats]) -> "pd.DataFrame":
    """One policy's duration, age and amounts, from issue on."""
    import pandas as pd

    columns = {name: values.ravel() + 0.0 for name, values in amounts.items()}
    duration = np.arange(len(next(iter(columns.values()))))
    return pd.DataFrame({"duration": duration, "age": contract.age.item() + duration, **columns})


def _death_benefit(at: Anniversary) -> Floats:
    """What is paid on a death in the year, and the value at its end of what the heirs go on receiving."""
    return at.amount(at.engine.benefits, lambda flow: flow.paid_on_death + flow.on_death - flow.death)
