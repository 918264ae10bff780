"""One policy's projection as a table."""

from dataclasses import replace

import numpy as np
import pandas as pd

from pyactuarial.analyses.estimate.reserves import held_at
from pyactuarial.analyses.profit.outlook import Outlook
from pyactuarial.analyses.profit.projected import YEARLY, Projected, Settings
from pyactuarial.arrays import Floats
from pyactuarial.contract.forecast.entries import PARTS, SIGNS
from pyactuarial.contract.forecast.forecast import Forecast
from pyactuarial.errors import require


def projection(
    outlook: Outlook, duration: float = 0, reserve: str = "book", settings: Settings = YEARLY
) -> pd.DataFrame:
    """A row for each step after `duration`, with what is expected for one policy that is in force then.

    `duration` and `in_force` stand at the step's start, and `reserve` and `profit` at its end. The reserve is the
    first-order one of the policies still in force, plus the expected value of what past deaths have yet to cost.
    `profit` is the `net` cash flow and the `interest`, less the rise of the reserve. `discount` leads from the
    step's end to today.
    """
    policy = Projected(outlook.strict(), duration, settings)
    forecast, cover = policy.one(), policy.engine.cover.item()
    clock, lives = forecast.clock, forecast.lives
    require(clock.duration[0] < cover, "duration is {0:g}, where the cover ends. Nothing is left to project.", cover)
    first, last = int(clock.passed[0] * clock.steps + 1e-6), (clock.years - 1) * clock.steps
    edges = np.maximum(clock.duration + np.arange(first, last + 1) / clock.steps, policy.elapsed)

    def steps(values: Floats) -> Floats:
        return values.ravel()[first:last]

    def flows(forecast: Forecast) -> Floats:
        """By end of the step, part and step. What is due on the day that the cover ends belongs to the last."""
        found = np.zeros((2, len(PARTS), clock.years * clock.steps))
        for entry, at_end, amounts in forecast.payments():
            found[int(at_end), PARTS.index(entry.part)] += policy.bases[entry.base] * amounts.ravel()
        found[1, :, last - 1] += found[0, :, last]
        return found[..., first:last]

    paid, discount = flows(forecast), np.array([steps(one) for one in clock.discount])
    net, unpaid = SIGNS @ paid, SIGNS @ (paid - flows(replace(forecast, settled=True)))
    held = held_at(outlook, reserve, edges) * lives.in_force.ravel()[first : last + 1]
    held[1:-1] += ((unpaid * discount).sum(axis=0).cumsum() / discount[1])[:-1]
    interest = (held[:-1] + net[0]) * (discount[0] / discount[1] - 1)
    columns = {"duration": edges[:-1], "age": outlook.contract.age.item() + edges[:-1]}
    columns |= {name: steps(getattr(lives, name)) for name in ("in_force", "deaths", "lapses")}
    columns |= dict(zip(PARTS, paid.sum(axis=0), strict=True)) | {"net": net.sum(axis=0), "interest": interest}
    columns |= {"reserve": held[1:], "profit": net.sum(axis=0) + interest - np.diff(held), "discount": discount[1]}
    alive = np.flatnonzero((columns["in_force"] > 0) | paid.any(axis=(0, 1)))
    return pd.DataFrame(columns).iloc[: alive[-1] + 1] + 0.0
