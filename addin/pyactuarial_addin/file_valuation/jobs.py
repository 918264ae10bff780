"""What is done with a file's policies. A job travels to the Dask workers with each batch."""

from dataclasses import dataclass

import pandas as pd

from pyactuarial.analyses.estimate.in_force.batches import EstimateTotals, estimate_batch
from pyactuarial.analyses.estimate.in_force.expected import Expected
from pyactuarial.analyses.estimate.in_force.report import Estimation
from pyactuarial.analyses.portfolio.assumptions import Assumptions
from pyactuarial.analyses.portfolio.report import Valuation
from pyactuarial.analyses.portfolio.totals import Totals
from pyactuarial.analyses.portfolio.valuation import DETAILS, amounts_of, value_batch
from pyactuarial.reading.extracts.layout import Batch, Layout


def all_results(assumptions: Assumptions) -> tuple[str, ...]:
    """The columns of a file of values."""
    return (*DETAILS, *amounts_of(assumptions))


class Job:
    """The valuation for the balance sheet."""

    def totals(self, for_report: bool) -> Totals:
        return Totals(for_report)

    def values(
        self, batch: Batch, layout: Layout, assumptions: Assumptions, totals: Totals, wanted: bool
    ) -> pd.DataFrame:
        """Add the batch to the `totals`. The amounts may be left out unless they are `wanted`."""
        return value_batch(batch, layout, assumptions, all_results(assumptions) if wanted else (), totals).values

    def result(self, valuation: Valuation) -> Valuation:
        return valuation


@dataclass(frozen=True)
class Estimating(Job):
    """The best estimate."""

    expected: Expected

    def totals(self, for_report: bool) -> Totals:
        return EstimateTotals(for_report)

    def values(
        self, batch: Batch, layout: Layout, assumptions: Assumptions, totals: Totals, wanted: bool
    ) -> pd.DataFrame:
        assert isinstance(totals, EstimateTotals)
        return estimate_batch(batch, layout, assumptions, self.expected, totals)[0]

    def result(self, valuation: Valuation) -> Valuation:
        return Estimation(**vars(valuation), expected=self.expected)
