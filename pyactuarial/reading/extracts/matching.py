"""Which column of an extract is which: by the user's word, else by its header, else by what it plainly holds."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import Any

from pyactuarial.errors import UnreadableError, unknown_name
from pyactuarial.reading.date_columns import is_date
from pyactuarial.reading.extracts.columns import COLUMNS, HEADERS, Match, match_header
from pyactuarial.reading.extracts.contents import fits, flag_states, header_says, is_plainly
from pyactuarial.reading.extracts.hints import Hints, coded_as, column_name
from pyactuarial.reading.headers import plain_word
from pyactuarial.reading.records import mapped_places, refuse_unclear
from pyactuarial.reading.units import currency_code


@dataclass
class Found:
    """The `places` of the columns that are known. `vague` names those whose header may mean something else.

    `dropped` has the places that the user has left out, and `rivals` those of headers that name one column equally.
    """

    places: dict[str, int]
    left_out: set[str]
    dropped: set[int]
    vague: set[str] = field(default_factory=set)
    rivals: dict[str, list[int]] = field(default_factory=dict)
    adopted: set[str] = field(default_factory=set)
    flags: dict[str, str] = field(default_factory=dict)


def find_columns(headers: Sequence[str], sample_at: Callable[[int], Sequence[Any]], hints: Hints) -> Found:
    found = _by_hand(headers, hints)
    claims: dict[str, list[tuple[Match, int]]] = defaultdict(list)
    for place in _free(headers, found):
        match = match_header(headers[place])
        if match is None or match.name in found.places:
            continue
        if match.name in found.left_out:
            found.dropped.add(place)
        elif _is_borne_out(match, headers[place], partial(sample_at, place), hints):
            claims[match.name].append((match, place))
    for name, claim in claims.items():
        best = min(claim)[0]
        first, *others = (place for match, place in claim if match == best)
        found.places[name] = first
        if others:
            found.rivals[name] = [first, *others]
        if best.vague:
            found.vague.add(name)
    for kind in ("status", "currency"):
        for place in () if kind in {*found.places, *found.left_out} else _free(headers, found):
            if is_plainly(kind, headers[place], sample_at(place)):
                found.places[kind] = place
                found.adopted.add(kind)
                break
    if _is_converted(headers, found) and "currency" not in hints.mapped:
        del found.places["currency"]
        found.adopted.discard("currency")
    if "status" in found.places:
        found.flags = flag_states(headers[found.places["status"]], sample_at(found.places["status"]))
    return found


def refuse_doubtful(headers: Sequence[str], found: Found, names: Collection[str]) -> None:
    """Ask about two headers for one of these columns, or about a remark that may change what its figures mean."""
    for name, (first, second, *_) in found.rivals.items():
        if name in names:
            raise UnreadableError(f"Both '{headers[first]}' and '{headers[second]}' could be {name}. Rename one.")
    figures = [name for name in names if COLUMNS[name].kind in ("number", "money", "rate", "frequency")]
    kept = ["" if place in found.dropped else header for place, header in enumerate(headers)]
    refuse_unclear(kept, HEADERS, found.places, *(set(figures) - found.left_out))


def _is_borne_out(match: Match, header: str, sample: Callable[[], Sequence[Any]], hints: Hints) -> bool:
    """Under `Maturity` may stand an amount or an age as well as a date, and under `Increase` a rate."""
    kind = COLUMNS[match.name].kind
    if kind == "date" and match.name not in ("birth_date", "issue_date") and not header_says(header, "date"):
        return any(map(is_date, sample())) if match.guessed else fits(kind, sample())
    doubtful = match.guessed or (match.vague and match.name != "sum_insured") or kind == "flag"
    return not doubtful or coded_as(match.name) in hints.codes or fits(kind, sample())


def _is_converted(headers: Sequence[str], found: Found) -> bool:
    """Whether the header of the sums names their currency, so that a column of currencies is about something else."""
    names = found.places.keys() >= {"sum_insured", "currency"}
    return names and any(map(currency_code, re.findall(r"[^\W_]+|[€£$]", headers[found.places["sum_insured"]])))


def _free(headers: Sequence[str], found: Found) -> list[int]:
    taken = {*found.places.values(), *found.dropped}
    return [place for place, header in enumerate(headers) if header and place not in taken]


def _by_hand(headers: Sequence[str], hints: Hints) -> Found:
    places, words = mapped_places(headers, HEADERS, hints.mapped), list(map(plain_word, headers))
    for name in hints.left_out:
        if column_name(name) not in COLUMNS and plain_word(name) not in words:
            raise unknown_name("column", name, [*COLUMNS, *filter(None, headers)])
    # A header leaves out only itself, so that its rival is read.
    names = {column_name(name) for name in hints.left_out if name in COLUMNS or plain_word(name) not in words}
    unwanted = set(map(plain_word, [*hints.left_out, *hints.ignored]))
    return Found(places, names, {place for place, word in enumerate(words) if word in unwanted})
