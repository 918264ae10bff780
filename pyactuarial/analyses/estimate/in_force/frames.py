"""Estimate policies that are in memory."""

from collections.abc import Mapping
from typing import Any

import pandas as pd

from pyactuarial.analyses.estimate.in_force.batches import EstimateTotals, estimate_batch
from pyactuarial.analyses.estimate.in_force.expected import OPTIONS, Expected, expect
from pyactuarial.analyses.estimate.in_force.report import Estimation
from pyactuarial.analyses.portfolio.assumptions import STRENGTHENING, Assumptions
from pyactuarial.analyses.portfolio.frames import checksum_of, prepared, with_index_of
from pyactuarial.basis.interest import Interest
from pyactuarial.contract.tariff import Tariff
from pyactuarial.errors import UnreadableError, warn_of
from pyactuarial.mortality.table import Table
from pyactuarial.reading.extracts.faults import Faults
from pyactuarial.reading.extracts.layout import Batch, Layout
from pyactuarial.report import Report


def estimate_portfolio(
    frame: pd.DataFrame,
    table: Table | str | None = None,
    interest: Interest | str | None = None,
    tariff: Tariff | str | Mapping[str, Any] | None = None,
    **options: Any,
) -> pd.DataFrame:
    """Each row's provision, its best estimate in total and by part, and what each stress adds to it.

    The `frame` and the `options` are those of `value_portfolio`, with the book reserve as the default. What is
    expected is `second_table`, `second_female_table`, `second_interest`, `second_tariff`, `second_tariffs`, `lapses`,
    `stresses`, and the keywords of `Settings`.
    """
    batch, layout, assumptions, expected = _prepared(frame, table, interest, tariff, options)
    totals = EstimateTotals(for_report=False)
    values, faults = estimate_batch(batch, layout, assumptions, expected, totals)
    warn_of(Estimation(totals, layout, assumptions, "", "", expected).warnings)
    return with_index_of(frame, values, layout, faults)


def estimate_report(
    frame: pd.DataFrame,
    table: Table | str | None = None,
    interest: Interest | str | None = None,
    tariff: Tariff | str | Mapping[str, Any] | None = None,
    **options: Any,
) -> Report:
    """The totals of `estimate_portfolio`, with the cash flows by year and the stresses."""
    report = estimate_in_memory(*_prepared(frame, table, interest, tariff, options), "a DataFrame")[2].report()
    warn_of(report.warnings)
    return report


def estimate_in_memory(
    batch: Batch, layout: Layout, assumptions: Assumptions, expected: Expected, source: str
) -> tuple[pd.DataFrame, Faults, Estimation]:
    totals = EstimateTotals()
    values, faults = estimate_batch(batch, layout, assumptions, expected, totals)
    return values, faults, Estimation(totals, layout, assumptions, source, checksum_of(batch, layout), expected)


def _prepared(
    frame: pd.DataFrame, table: Any, interest: Any, tariff: Any, options: dict[str, Any]
) -> tuple[Batch, Layout, Assumptions, Expected]:
    given = {name: found for name in OPTIONS if (found := options.pop(name, None)) is not None}
    if unread := sorted(options.keys() & set(STRENGTHENING)):
        raise UnreadableError(f"{unread[0]} has no part in a best estimate. Leave it out.")
    layout, batch, assumptions = prepared(frame, table, interest, tariff, {"reserve": "book"} | options)
    return batch, layout, assumptions, expect(assumptions, **given)
