"""How each policy stands on the valuation date, from its status and from its dates of exit."""

import datetime as dt
from collections.abc import Callable

import numpy as np

from pyactuarial.analyses.balance_sheet import SLACK
from pyactuarial.dates import Days
from pyactuarial.reading.extracts.reader import NEVER, Cells, Reader
from pyactuarial.reading.extracts.statuses import State, has_ended, plain_state_of

#: The columns that tell how a policy stands.
STANDING = ("status", "exit_cause", "death_date", "lapse_date", "exit_date", "maturity_date")
_OPEN = np.datetime64(dt.date.max)
#: A week, in years.
_NEAR = 0.02
#: How the reason of every policy that has ended begins.
ENDED = "The policy is no longer in force"
#: Likewise, where nothing but its duration says so.
RUN_OUT = ENDED + ": its duration is"
_ENDED = ENDED + ": its {name} is {{}}."


def standing(
    reader: Reader, on: dt.date | None, maturity: Days, years_left: Cells, runs_on: Callable[[Cells], Cells]
) -> Cells:
    """`IN_FORCE`, `PAID_UP`, `WAIVER`, or `DEATH` for a policy that `runs_on` after it. One that has ended is refused.

    `runs_on` takes the years since each death, or NaN.
    An exit after the valuation date has not yet happened, whatever the status says. With no valuation date, it has.
    """
    dated, later = _dated_exits(reader, on, years_left)
    unknown = "These policies are valued as in force."
    states = {
        "status": reader.states("status", unknown, plain_state_of),
        "exit_cause": reader.states("exit_cause", unknown),
    }
    dead: Cells = dated.get("death_date", False)
    for name in filter(reader.__contains__, states):
        dated[name] = has_ended(states[name]) & ~later & ~_yet_to_mature(reader, on, states[name], years_left)
        dead = dead | (dated[name] & (states[name] == State.DEATH))
    inherited = dead
    if np.any(dead):
        days = (np.datetime64(on) - reader.dates("death_date")) / np.timedelta64(1, "D") if on else np.nan
        inherited = dead & runs_on(days / 365.25)
    for name, ended in dated.items():
        # Beside a death, a bare date of exit or a word such as `inactive` tells of that death.
        by_death = states[name] != State.LAPSE if name in states else name != "lapse_date"
        reader.refuse_cells(name, ended & ~(inherited & by_death), _ENDED.format(name=name))
    if on and "maturity_date" in reader and "term" in reader:
        early = (maturity < np.datetime64(on)) & (years_left > SLACK) & np.isfinite(years_left)
        reader.refuse_cells("maturity_date", early, _ENDED.format(name="maturity_date"))
    state: Cells = State.IN_FORCE
    for found in states.values():
        state = np.where(found >= State.PAID_UP, found, state)
    return np.where(dead, State.DEATH, state).astype(np.int8)


def _yet_to_mature(reader: Reader, on: dt.date | None, states: Cells, years_left: Cells) -> Cells:
    """The rows marked as matured whose term, and date of maturity or exit, both say that this came later."""
    matured = states == State.EXPIRY
    if not on or not np.any(matured):
        return np.False_
    ends = [reader.dates(name) for name in ("maturity_date", "exit_date") if name in reader]
    is_later = np.any([(days > np.datetime64(on)) & (days < _OPEN) for days in ends], axis=0)
    return matured & is_later & (years_left > -SLACK)


def _dated_exits(reader: Reader, on: dt.date | None, years_left: Cells) -> tuple[dict[str, Cells], Cells]:
    """By column, the rows whose date of exit has passed; and the rows whose exit is still to come."""
    last = np.datetime64(on) if on else _OPEN - np.timedelta64(1, "D")
    dates = {name: reader.dates(name) for name in ("death_date", "lapse_date", "exit_date") if name in reader}
    if "exit_date" in dates and on:  # The end that was agreed is no exit: the term tells what follows from it.
        years = (dates["exit_date"] - last) / np.timedelta64(1, "D") / 365.25
        dates["exit_date"] = np.where(np.abs(years - years_left) < _NEAR, NEVER, dates["exit_date"])
    passed = {name: days <= last for name, days in dates.items()}
    later: Cells = np.False_
    for name in dates.keys() - (reader.layout.vague & {"exit_date"}):
        later = later | ((dates[name] > last) & (dates[name] < _OPEN))
    if "reinstatement_date" in reader:
        back = reader.dates("reinstatement_date")
        for name in passed.keys() - {"death_date"}:
            passed[name] &= ~((dates[name] <= back) & (back <= last))
    for gone in passed.values():
        later = later & ~gone
    return passed, later
