"""From two files of policies and their assumptions to the movement between them."""

import os
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from pyactuarial.analyses.balance_sheet import elapsed_years
from pyactuarial.analyses.portfolio.assumptions import Assumptions, as_date, assume
from pyactuarial.analyses.portfolio.kinds import is_between_anniversaries
from pyactuarial.analyses.portfolio.movement.extracts import Extract
from pyactuarial.analyses.portfolio.movement.matching import DAYS_APART
from pyactuarial.analyses.portfolio.movement.parts import explain
from pyactuarial.analyses.portfolio.movement.report import Movement
from pyactuarial.analyses.portfolio.needs import valuing
from pyactuarial.basis.interest import Interest
from pyactuarial.contract.tariff import Tariff
from pyactuarial.dates import ONE_DAY, add_months
from pyactuarial.errors import ActuarialError, OutOfRangeError, UnreadableError, unknown_name, warn_of
from pyactuarial.mortality.table import Table
from pyactuarial.reading.extracts.hints import Hints
from pyactuarial.reading.extracts.mappings import as_hints

if TYPE_CHECKING:
    from pyactuarial.reading.extracts.sources import Records

#: The assumptions that may differ at the opening date, where their names begin with `opening_`.
MAY_CHANGE = ("table", "female_table", "interest", "tariff", "tariffs", "reserve", "premiums", "reference_rate")


def portfolio_movement(
    opening: "Records",
    closing: "Records",
    table: Table | str | None = None,
    interest: Interest | str | None = None,
    tariff: Tariff | str | Mapping[str, Any] | None = None,
    **options: Any,
) -> Movement:
    """Explain the change in the provision from the `opening` policies to the `closing` ones: DataFrames or paths.

    The `options` are those of `value_portfolio`, and hold at both dates. `opening_date` is a year before the
    `valuation_date` unless it is given. `opening_table`, `opening_interest` and the like give an earlier basis.
    The result has the `totals`, the parts for all `policies`, those in the `remainder`, and a `report()`.
    """
    hints = as_hints(*(options.pop(name, None) for name in ("mapping", "columns", "decimal", "date_order")))
    before, after = (
        Path(one).name if isinstance(one, str | os.PathLike) else "a DataFrame" for one in (opening, closing)
    )
    options |= {"table": table, "interest": interest, "tariff": tariff}
    found = movement(opening, closing, options, hints, (before, after))
    warn_of(found.warnings)
    return found


def movement(
    opening: "Records", closing: "Records", options: Mapping[str, Any], hints: Hints, sources: tuple[str, str]
) -> Movement:
    """`options` has the keywords of `assume`, and those for the opening date. None is the same as no keyword."""
    from pyactuarial.reading.extracts.sources import read_whole

    def extract(name: str, records: "Records", assumptions: Assumptions) -> Extract:
        return _naming(
            f"{name} policies", lambda: Extract.of(name, *read_whole(records, valuing(assumptions), hints), assumptions)
        )

    then, now = _assumptions({name: value for name, value in options.items() if value is not None})
    before, after = extract("Opening", opening, then), extract("Closing", closing, now)
    return Movement(explain(before, after, _years_between(before, after)), before, after, sources)


def _assumptions(options: dict[str, Any]) -> tuple[Assumptions, Assumptions]:
    for name in sorted(name for name in options if name.startswith(("second_", "rebasing"))):
        raise UnreadableError(f"{name} has no part in a movement. Give an earlier basis as opening_table and the like.")
    earlier = {
        name.removeprefix("opening_"): options.pop(name) for name in list(options) if name.startswith("opening_")
    }
    date, now = earlier.pop("date", None), assume(**options)
    for name in earlier.keys() - set(MAY_CHANGE):
        raise unknown_name("option", f"opening_{name}", [f"opening_{known}" for known in ("date", *MAY_CHANGE)])
    if "table" in earlier and "female_table" in options and "female_table" not in earlier:
        raise UnreadableError(
            "There is a female_table and an opening_table, but no opening_female_table. "
            "Give it too, even if it is the same as opening_table."
        )
    if on := now.valuation_date:
        a_year_before = (add_months(np.datetime64(on) + ONE_DAY, -12) - ONE_DAY).item()
        earlier["valuation_date"] = a_year_before if date is None else as_date(date, "opening_date")
        if earlier["valuation_date"] > on:
            raise OutOfRangeError(f"opening_date {earlier['valuation_date']} lies after valuation_date {on}.")
    elif date is not None:
        raise UnreadableError("There is an opening_date but no valuation_date. Give the closing date as that.")
    return _naming("Opening basis", lambda: assume(**options | earlier)), now


def _years_between(opening: Extract, closing: Extract) -> float:
    start, end = opening.assumptions.valuation_date, closing.assumptions.valuation_date
    if not start or not end:
        return 1.0
    years = 0.0 if start == end else float(elapsed_years(np.datetime64(start) + ONE_DAY, end))
    if all(is_between_anniversaries(side.layout, side.assumptions) for side in (opening, closing)):
        return years
    if abs(years - round(years)) > DAYS_APART:
        raise OutOfRangeError(
            f"The dates are {years:.2f} years apart, but a duration counts whole years. Give issue_date in both files."
        )
    return float(round(years))


def _naming(subject: str, work: Callable[[], Any]) -> Any:
    try:
        return work()
    except ActuarialError as error:
        raise type(error)(f"{subject}: {error}") from None
