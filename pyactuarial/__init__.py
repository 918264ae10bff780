"""Life insurance mathematics: mortality tables, present values, premiums, reserves and their analyses.

The names here are the common ones. The analyses have theirs in `pyactuarial.analyses`; see docs/python.md.
"""

import importlib
import sys
from typing import TYPE_CHECKING, Any

from pyactuarial.basis.basis import Basis, annuity_certain, life_expectancy
from pyactuarial.basis.commutation import commutation
from pyactuarial.basis.interest import Curve, read_curve
from pyactuarial.basis.measures import convexity, macaulay_duration, present_value
from pyactuarial.basis.payments import CONTINUOUS, LIFE
from pyactuarial.basis.summary import what_was_read
from pyactuarial.basis.two_lives import TwoLives
from pyactuarial.contract.cash_flows import cash_flows, variance
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.schedule import schedule
from pyactuarial.contract.tariff import Tariff, as_tariff
from pyactuarial.dates import age_at
from pyactuarial.errors import ActuarialError, OutOfRangeError, UnknownNameError, UnreadableError
from pyactuarial.mortality.decrements import dependent_rates, independent_rates
from pyactuarial.mortality.improvement import Improvement
from pyactuarial.mortality.laws import makeham_table
from pyactuarial.mortality.table import SelectRates, Table
from pyactuarial.tables.adjusted import blended_table, scaled_table, shifted_table
from pyactuarial.tables.catalog import list_tables, load_scale, load_table
from pyactuarial.tables.closing import closed_table
from pyactuarial.tables.cohort import cohort_table, period_table
from pyactuarial.tables.force import force_of_mortality
from pyactuarial.tables.library import remove_table, save_table
from pyactuarial.tables.status import joint_table

if TYPE_CHECKING:
    from pyactuarial.analyses.portfolio import value_portfolio
    from pyactuarial.reading.tables import read_table
    from pyactuarial.reading.tables.scales import read_scale

#: These bring pandas and the file readers with them, which a worksheet's first call should not wait for.
_ON_DEMAND = {
    "value_portfolio": "pyactuarial.analyses.portfolio",
    "read_table": "pyactuarial.reading.tables",
    "read_scale": "pyactuarial.reading.tables.scales",
}

__all__ = [
    "CONTINUOUS", "LIFE", "ActuarialError", "Basis", "Contract", "Curve", "Improvement", "OutOfRangeError",
    "SelectRates", "Table", "Tariff", "TwoLives", "UnknownNameError", "UnreadableError", "age_at", "annuity_certain",
    "as_tariff", "blended_table", "cash_flows", "closed_table", "cohort_table", "commutation", "convexity",
    "dependent_rates", "force_of_mortality", "independent_rates", "joint_table", "life_expectancy", "list_tables",
    "load_scale", "load_table", "macaulay_duration", "makeham_table", "period_table", "present_value", "read_curve",
    "read_scale", "read_table", "remove_table", "save_table", "scaled_table", "schedule", "shifted_table",
    "value_portfolio", "variance", "what_was_read",
]  # fmt: skip

# Programs written for 0.1.0 import these modules from `mortality`.
for _name in ("adjusted", "catalog", "closing", "cohort", "force", "library", "status"):
    sys.modules[f"{__name__}.mortality.{_name}"] = _module = sys.modules[f"{__name__}.tables.{_name}"]
    setattr(sys.modules[f"{__name__}.mortality"], _name, _module)


def __getattr__(name: str) -> Any:
    if name not in _ON_DEMAND:
        raise AttributeError(f"module 'pyactuarial' has no attribute '{name}'")
    return getattr(importlib.import_module(_ON_DEMAND[name]), name)
