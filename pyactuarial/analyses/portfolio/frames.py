"""Value policies that are in memory."""

import hashlib
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from pyactuarial.analyses.portfolio.assumptions import Assumptions, assume
from pyactuarial.analyses.portfolio.needs import valuing
from pyactuarial.analyses.portfolio.report import Valuation
from pyactuarial.analyses.portfolio.totals import Totals
from pyactuarial.analyses.portfolio.valuation import usual_results, value_batch
from pyactuarial.basis.interest import Interest
from pyactuarial.contract.tariff import Tariff
from pyactuarial.errors import UnreadableError, warn_of
from pyactuarial.mortality.table import Table
from pyactuarial.reading.extracts.faults import Faults
from pyactuarial.reading.extracts.layout import Batch, Layout, from_frame
from pyactuarial.reading.extracts.mappings import as_hints
from pyactuarial.report import Report


def value_portfolio(
    frame: pd.DataFrame,
    table: Table | str | None = None,
    interest: Interest | str | None = None,
    tariff: Tariff | str | Mapping[str, Any] | None = None,
    *,
    results: Sequence[str] | None = None,
    **options: Any,
) -> pd.DataFrame:
    """Premiums, reserves, exit values and balance-sheet amounts, in a row for each row of `frame` and with its index.

    The columns of `frame` are `age` (at entry), `term`, `duration` and `sum_insured`, and optionally `policy_id`,
    `premium_term`, `count` and the others of docs/portfolios.md. Amounts are those of all `count` policies of a row.
    A row that cannot be valued has NaN and its reason under `error`, and a warning says how many there are.

    `results` picks the columns to return. The `options` are the keywords of `assume`, such as `valuation_date`,
    `female_table` and `tariffs`, and for reading: `mapping`, `columns`, `decimal` and `date_order`.
    """
    layout, batch, assumptions = prepared(frame, table, interest, tariff, options)
    chosen = (
        usual_results(layout, assumptions) if results is None else [results] if isinstance(results, str) else results
    )
    valued = value_batch(batch, layout, assumptions, chosen)
    warn_of([*layout.warnings(valued.doubts), *valued.cautions.sentences()])
    return with_index_of(frame, valued.values, layout, valued.faults)


def with_index_of(frame: pd.DataFrame, values: pd.DataFrame, layout: Layout, faults: Faults) -> pd.DataFrame:
    """The values as a caller in Python gets them, with a warning if rows have none."""
    values.index = frame.index
    if "policy_id" in values:  # so that pandas copies it before either frame is changed
        values["policy_id"] = frame.iloc[:, layout.places["policy_id"]]
    if faults.errors and (failed := faults.failed).any():
        first = int(failed.argmax())
        warnings.warn(
            f"{failed.sum():,} of {len(values):,} rows were not valued; see the column 'error'. "
            f"At index {values.index[first]}: {values['error'].iloc[first]}",
            stacklevel=3,
        )
    return values


def portfolio_report(
    frame: pd.DataFrame,
    table: Table | str | None = None,
    interest: Interest | str | None = None,
    tariff: Tariff | str | Mapping[str, Any] | None = None,
    **options: Any,
) -> Report:
    """The totals of `value_portfolio`, with the cash flows and the change to `second_table` and `second_interest`."""
    layout, batch, assumptions = prepared(frame, table, interest, tariff, options)
    report = value_in_memory(batch, layout, assumptions, "a DataFrame")[1].report()
    warn_of(report.warnings)
    return report


def value_in_memory(
    batch: Batch, layout: Layout, assumptions: Assumptions, source: str, results: Sequence[str] = (), section: str = ""
) -> tuple[pd.DataFrame, Valuation]:
    """The values and the totals. If only one `section` of the report is wanted, they lack what only others need."""
    totals = Totals(
        section in ("", "grouped", "cash_flows", "notes"), section in ("", "second_basis", "facts", "warnings")
    )
    values = value_batch(batch, layout, assumptions, results, totals).values
    return values, Valuation(totals, layout, assumptions, source, checksum_of(batch, layout))


def checksum_of(batch: Batch, layout: Layout) -> str:
    """With no file to check, it is that of the columns read, as CSV."""
    text = batch.cells[list(layout.places)].to_csv(index=False, lineterminator="\n")
    return hashlib.sha256(text.encode(errors="replace")).hexdigest()


def prepared(
    frame: pd.DataFrame, table: Any, interest: Any, tariff: Any, options: dict[str, Any]
) -> tuple[Layout, Batch, Assumptions]:
    if not isinstance(frame, pd.DataFrame):
        raise UnreadableError(f"The policies must be a DataFrame, not {type(frame).__name__}.")
    hints = as_hints(*(options.pop(name, None) for name in ("mapping", "columns", "decimal", "date_order")))
    assumptions = assume(table, interest, tariff, **options)
    return *from_frame(frame, valuing(assumptions), hints), assumptions
