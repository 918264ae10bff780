"""The reserve that a profit is measured against."""

import numpy as np

from pyactuarial.analyses.balance_sheet import BalanceSheet, balance_sheet
from pyactuarial.analyses.profit.account import first_order
from pyactuarial.analyses.profit.outlook import Outlook
from pyactuarial.arrays import Floats
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.forecast.clock import SLACK
from pyactuarial.contract.pricing import RESERVES
from pyactuarial.parsing import parse_option

HELD = (*RESERVES, "none")


def held_by_year(outlook: Outlook, reserve: str) -> Floats:
    """One policy's first-order reserve at each anniversary: never negative, and nothing before or after the cover."""
    kind, at = parse_option(reserve, "reserve", HELD), first_order(outlook)
    running = (at.duration > 0) & (at.duration < outlook.expected.engine.cover.item())
    return np.zeros(len(running)) if kind == "none" else np.maximum(np.ravel(at.reserve(kind)), 0) * running


def held_at(outlook: Outlook, reserve: str, elapsed: Floats) -> Floats:
    """The same on any day. Between anniversaries it is the balance sheet's provision."""
    kind, contract, yearly = parse_option(reserve, "reserve", HELD), outlook.contract, held_by_year(outlook, reserve)
    found = np.interp(elapsed, np.arange(len(yearly)), yearly)
    between = ~_is_whole(elapsed) & (elapsed < contract.last_duration.item())
    if kind != "none" and between.any():
        sheet = balance_sheet(contract, elapsed[between], reserve=kind)
        found[between] = np.ravel(sheet.total - annuity_due_today(contract, elapsed[between], sheet))
    return found


def annuity_due_today(contract: Contract, elapsed: Floats, sheet: BalanceSheet) -> Floats:
    """An instalment in arrears that a balance sheet still owes, and that a projection from that day takes as paid."""
    return sheet.accrued_annuity * _is_whole(elapsed * contract.tariff.annuity_frequency)


def _is_whole(values: Floats) -> np.ndarray:
    return np.abs(values - np.round(values)) <= 12 * SLACK
