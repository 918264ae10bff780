"""The columns that a valuation needs, and those that it reads."""

from collections.abc import Collection
from functools import partial

from pyactuarial.analyses.portfolio.assumptions import Assumptions
from pyactuarial.contract.products import PRODUCTS
from pyactuarial.errors import UnreadableError
from pyactuarial.reading.extracts.columns import COLUMNS, HEADERS
from pyactuarial.reading.extracts.layout import Purpose
from pyactuarial.reading.extracts.matching import Found
from pyactuarial.reading.records import require_columns

_VITAL = (
    *("policy_id", "count", "sex", "birth_date", "issue_date", "status", "sum_insured", "frequency"),
    *("age", "term", "duration", "duration_months", "premium_term", "product", "tariff", "table", "interest"),
)


def valuing(assumptions: Assumptions) -> Purpose:
    return Purpose(partial(_choose, assumptions), _VITAL, "sum_insured")


def _choose(assumptions: Assumptions, found: Found) -> Collection[str]:
    names, on = set(found.places), assumptions.valuation_date
    if "age" in names and {"duration", "duration_months"} & names:  # an `effective date` may be that of the extract
        names -= found.vague & {"issue_date"}
    require_columns(names, HEADERS, "sum_insured")
    require_columns(names, HEADERS, "age", "birth_date")
    require_columns(names, HEADERS, "duration", "duration_months", "issue_date")
    if "age" not in names:
        require_columns(names, HEADERS, "issue_date")
    whole_life = assumptions.tariff and PRODUCTS[assumptions.tariff.tariff.product].term == "life"
    dated_term = {"issue_date", "maturity_date"} <= names and not whole_life and "term" not in found.left_out
    if not (whole_life or dated_term or "term" in names | found.left_out):
        raise UnreadableError(
            "No column is headed term (or the like: policy term, Dauer, durée). Include the header row, or rename it. "
            "If every policy runs for life, leave the column out by hand, as with --column term="
        )
    if not on and not {"duration", "duration_months"} & names:
        raise UnreadableError("The policies have dates of issue and no duration. Give a valuation date.")
    assumptions.check_columns(names)
    wanted = {
        "birth_date": "issue_date" in names,
        "issue_date": "issue_date" in names,
        "sex": assumptions.needs_sex,
        "cover_date": False,
        "exempt": assumptions.has_safety_loading,
        "exit_cause": "exit_date" in names or "exit_cause" not in found.vague,
        "maturity_date": dated_term if "term" not in names else on,
        "exit_date": on or "exit_date" not in found.vague,
    }
    return [name for name in COLUMNS if wanted.get(name, True)]
