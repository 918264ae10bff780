"""What the lines around the policies say: titles, the sheet's name, rows of units, headings and footnotes."""

import re
from collections.abc import Collection, Iterable, Sequence
from typing import Any

from pyactuarial.errors import UnreadableError
from pyactuarial.reading.extracts.hints import Hints
from pyactuarial.reading.extracts.statuses import State, has_ended, state_of
from pyactuarial.reading.headers import cell_text, words_of
from pyactuarial.reading.units import MONTHS, YEARS, says_thousands

_TELL_OF_EXITS = {"status", "exit_cause", "exit_date", "death_date", "lapse_date"}
#: What a title leaves out, and the end of its period, are no exits.
_NO_EXIT = re.compile(rf"\b(ex[ck]l\w*|without|ohne) .*|\b({YEARS}|{MONTHS}|quarter|period) ended\b")
_OTHER_UNIT = re.compile(rf"\b(per|pro|par) ({MONTHS})\b|\b(in|en) (cents?|centimes|rappen|pence)\b")
_IN_MONTHS = re.compile(rf"^(?!month$|monat$)({MONTHS})$|\b(in|en) (?!month\b|monat\b)({MONTHS})\b")


def title_notes(lines: Iterable[Sequence[Any]], read: Collection[str], hints: Hints) -> list[str]:
    """Warn of what the lines say against the columns that are `read`. Sums in thousands stop the run.

    A user who has named the column of the sums has seen what it holds.
    """
    lines, notes = list(lines), []
    words = {cell: words_of(cell) for row in lines for cell in row if isinstance(cell, str)}
    if _TELL_OF_EXITS.isdisjoint(read) and (ended := next((c for c in words if _says_ended(words[c])), None)):
        notes.append(f"The file says '{ended[:80]}', but all its policies are taken as in force.")
    if "sum_insured" not in read:
        return notes
    if (line := line_of_thousands(lines)) and "sum_insured" in hints.mapped:
        notes.append(f"The sums are taken as they stand, although the file says '{line}'.")
    elif line:
        raise UnreadableError(
            f"'{line}' says that the amounts are in thousands or millions. Convert them, and delete those words. "
            "To take them as they stand, map sum_insured by hand."
        )
    patterns = [_OTHER_UNIT] if "duration_months" in read else [_OTHER_UNIT, _IN_MONTHS]
    units = [cell for cell in words if any(pattern.search(words[cell]) for pattern in patterns)]
    if units and "sum_insured" not in hints.mapped:
        notes.append(
            f"The file says '{units[0][:80]}', but times are taken in years, and amounts in whole units and for a "
            "year. If that is right, map sum_insured by hand."
        )
    return notes


def line_of_thousands(lines: Iterable[Sequence[Any]]) -> str:
    """The first line that says that amounts are in thousands or millions, or empty."""
    return next(filter(says_thousands, (" ".join(filter(None, map(cell_text, row))) for row in lines)), "")[:80]


def _says_ended(words: str) -> bool:
    state = state_of(_NO_EXIT.sub("", words))
    return state != State.EXPIRY and has_ended(state)
