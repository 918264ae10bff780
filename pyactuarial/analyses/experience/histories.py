"""Each policy's cover, interruption and exit, from whichever columns of the records tell of them."""

import datetime as dt

import numpy as np

from pyactuarial.arrays import Flags, Ints
from pyactuarial.dates import Days, anniversary
from pyactuarial.reading.extracts.faults import Faults
from pyactuarial.reading.extracts.reader import NEVER, Reader
from pyactuarial.reading.extracts.statuses import STATE_NAMES, State, has_ended
from pyactuarial.reading.headers import header_key

_OPEN = np.datetime64(dt.date.max)


def read_history(reader: Reader, issue: Days) -> tuple[np.ndarray, ...]:
    """The date of cover, the exit with its cause, and the dates of lapse and reinstatement, as in `Policies`."""
    check, cover, exit_date = reader.faults, reader.dates("cover_date"), reader.dates("exit_date")
    death, lapse, back = (_unless_open(reader, name) for name in ("death_date", "lapse_date", "reinstatement_date"))
    cause = _causes(reader, death, lapse)
    check.reject(cover < issue, "cover_date {0} lies before issue_date {1}.", cover, issue)
    cover = np.where(np.isnat(cover), issue, cover)
    if "death_date" in reader:
        exit_date, cause = _with_deaths(check, exit_date, cause, death, lapse, back)
    end = _agreed_ends(reader, issue, ~(exit_date < _OPEN) & (np.isnat(lapse) | ~np.isnat(back)))
    if end is not None:  # an expiry needs no date of its own, and an exit on that day no cause
        exit_date = np.where((cause == State.EXPIRY) & np.isnat(exit_date), end, exit_date)
        last_day = end - np.timedelta64(1, "D")
        cause = np.where((cause < 0) & (exit_date >= last_day) & (exit_date < _OPEN), State.EXPIRY, cause)
    exit_date, cause, lapse = _exits(check, cover, exit_date, cause, lapse, back)
    if end is not None:
        check.reject(end <= cover, "The policy matures on {0}, and so not after its start on {1}.", end, cover)
        matured = ~np.isnat(end) & ~(exit_date <= end)
        exit_date, cause = np.where(matured, end, exit_date), np.where(matured, State.EXPIRY, cause)
        lapse, back = (np.where(lapse >= end, NEVER, days) for days in (lapse, back))
    return cover, exit_date, cause, lapse, back


def _unless_open(reader: Reader, name: str) -> Days:
    days = reader.dates(name)
    return np.where(days == _OPEN, NEVER, days) if name in reader else days


def _causes(reader: Reader, death: Days, lapse: Days) -> Ints:
    """The cause of exit, or else the status. A policy that is paid up or under waiver is in force."""
    cause: np.ndarray = np.full(len(death), State.BLANK, np.int8)
    for name in filter(reader.__contains__, ("exit_cause", "status")):
        states = reader.states(name, "A record whose exit depends on one is rejected.")
        told = (cause < 0) & (states != State.BLANK)
        if name == "status" and "exit_cause" in reader:  # which then speaks for a policy without an exit
            told &= states != State.UNKNOWN
        reader.refuse_cells(name, told & (states == State.UNKNOWN), f"{name} is {{}}. Use one of: {STATE_NAMES}.")
        untold = told & (states == State.ENDED) & np.isnat(death) & np.isnat(lapse)
        if "death_date" not in reader:
            advice = "They count as exits other than death or lapse. Map each value to its cause."
            reader.doubt(name, "does not say why these policies ended", advice, untold)
        cause = np.select([untold, ~told | (states == State.ENDED), has_ended(states)], [State.OTHER, cause, states])
    return cause


def _agreed_ends(reader: Reader, issue: Days, running: Flags) -> Days | None:
    """The date of maturity. A term or a vague header may mean something else, so they overrule no recorded exit."""
    name = next(filter(reader.__contains__, ("maturity_date", "term")), None)
    if name is None:
        return None
    ends = _term_ends(reader, issue) if name == "term" else _unless_open(reader, name)
    if name in reader.layout.hints.mapped or name not in {"term", *reader.layout.vague}:
        return ends
    advice = "Map it if that is right. Leave it out if not, as for an annuity's deferment."
    reader.doubt(name, "is taken to say when a policy without an exit expires", advice, running & ~np.isnat(ends))
    return np.where(running, ends, NEVER)


def _term_ends(reader: Reader, issue: Days) -> Days:
    """An annuity runs on after its term, which is the deferment."""
    term = reader.years("term", np.inf)
    is_annuity = reader.each("product", lambda cell: any(map(header_key(cell).count, ("annuit", "rente"))), False, bool)
    ends = (term > 0) & (term < 200) & ~np.asarray(is_annuity) & ~np.isnat(issue)
    found = np.full(len(issue), NEVER)
    found[ends] = anniversary(issue[ends], np.ceil(term[ends]))
    return found


def _with_deaths(
    check: Faults, exit_date: Days, cause: Ints, death: Days, lapse: Days, back: Days
) -> tuple[Days, Ints]:
    """A date of death in a column of its own is the exit, unless the policy had ended by then."""
    ended = ((exit_date <= death) & (cause > State.DEATH) & ~(exit_date <= back)) | ((lapse <= death) & np.isnat(back))
    dies = ~np.isnat(death) & ~ended
    agrees = (np.isnat(exit_date) | (exit_date == _OPEN) | (exit_date == death)) & (
        (cause == State.DEATH) | (cause < 0)
    )
    check.reject(dies & ~agrees, "death_date is {0}, yet exit_date or exit_cause says otherwise.", death)
    return np.where(dies, death, exit_date), np.where(dies, State.DEATH, cause)


def _exits(
    check: Faults, cover: Days, exit_date: Days, cause: Ints, lapse: Days, back: Days
) -> tuple[Days, Ints, Days]:
    """The final exit, its cause, and the start of an interruption."""
    lapsed, reinstated = ~np.isnat(lapse), ~np.isnat(back)
    # An extract may leave a reinstated policy's lapse in the exit columns, or a final one in lapse_date alone.
    undone = (
        reinstated
        & (cause != State.DEATH)
        & (cause != State.EXPIRY)
        & (exit_date <= back)
        & (~lapsed | (lapse == exit_date))
    )
    final = lapsed & ~reinstated
    message = "lapse_date is {0} with no reinstatement_date, yet exit_date or exit_cause says otherwise."
    agrees = (np.isnat(exit_date) | (exit_date == lapse)) & ((cause == State.LAPSE) | (cause < 0))
    check.reject(final & ~agrees, message, lapse)
    lapse, exit_date = (
        np.select([undone, final], [exit_date, NEVER], lapse),
        np.select([undone, final], [NEVER, lapse], exit_date),
    )
    cause = np.select([undone, final], [State.IN_FORCE, State.LAPSE], np.maximum(cause, State.IN_FORCE))
    check.reject((cause > State.IN_FORCE) & np.isnat(exit_date), "exit_cause names an exit, but exit_date is blank.")
    exit_date[exit_date == _OPEN] = NEVER
    check.reject((cause > State.IN_FORCE) & np.isnat(exit_date), "exit_cause names an exit, but exit_date is open.")
    message = "exit_date is {0}, but exit_cause names none. If only the observation ends then, map its status to other."
    check.reject((cause == State.IN_FORCE) & ~np.isnat(exit_date), message, exit_date)
    check.reject(exit_date < cover, "exit_date {0} lies before the start on {1}.", exit_date, cover)
    check.reject(reinstated & np.isnat(lapse), "reinstatement_date is {0}, but lapse_date is blank.", back)
    check.reject(lapse < cover, "lapse_date {0} lies before the start on {1}.", lapse, cover)
    check.reject(back < lapse, "reinstatement_date {0} lies before lapse_date {1}.", back, lapse)
    check.reject(exit_date < back, "exit_date {0} lies before reinstatement_date {1}.", exit_date, back)
    return exit_date, cause, lapse
