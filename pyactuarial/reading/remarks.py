"""The remark after a column's name, as in `Sum (CHF)` or `Zins in %`, and whether it leaves the figures as they are."""

import re

from pyactuarial.reading.units import CURRENCY, MONTHS, RATE_UNIT, YEARS

_YEARLY = rf"p\.? ?a\.?|(?:per|pro|par) (?:{YEARS}|annum)"
_AGE = rf"{YEARS}|last|nearest|next|birthday|a[nl]b"
_RATE = f"{RATE_UNIT}|{_YEARLY}"
_COUNTED = rf"{CURRENCY}|number|anzahl|nombre|lives|actual|observed|total"
#: What a remark may say beside each column of figures. The readers of rates heed their unit.
_HARMLESS = {
    **dict.fromkeys(("age", "entry_age"), _AGE),
    **dict.fromkeys(("term", "premium_term", "duration", "guarantee"), f"{YEARS}|whole|completed"),
    **dict.fromkeys(("interest", "qx"), _RATE),
    **dict.fromkeys(("deaths", "lapses"), _COUNTED),
    "exposure": f"{_COUNTED}|{YEARS}|initial",
    "central_exposure": f"{_COUNTED}|{YEARS}",
    **dict.fromkeys(("sum_insured", "premium"), f"{CURRENCY}|{_YEARLY}"),
    **dict.fromkeys(("frequency", "annuity_frequency"), _YEARLY),
    "duration_months": "whole|completed",
    "count": "policies",
}
_SCALE = rf"[ktm]{CURRENCY}|{CURRENCY}[km]|tsd\.?|mio\.?|thousands?|{MONTHS}"
_TRAILING = re.compile(rf"[ ,]+(?:in|en|{CURRENCY}|{_AGE}|{_RATE}|{_SCALE})$", re.IGNORECASE)


def splits(header: str) -> list[tuple[str, str]]:
    """Each way to part a header into a name and a remark, with the longest name first."""
    text = " ".join(header[:200].replace("_", " ").split())
    ends = [len(text), len(name := re.sub(r" ?[(\[].*", "", text))]
    while match := _TRAILING.search(name):
        ends.append(len(name := name[: match.start()]))
    return [(text[:end], text[end:]) for end in ends]


def is_harmless(name: str, stem: str, remark: str) -> bool:
    """Whether the column `name` is still that column under the header `stem` with this `remark`.

    Beside figures only known words are: `attained`, `remaining` or `k€` would change what they mean. Beside words
    and dates a remark needs brackets, since `Policy year` and `Issue year` are other columns.
    """
    if name not in _HARMLESS:
        return not remark or (remark.lstrip()[0] in "([" and not re.search(r"\d", remark))
    if _HARMLESS[name] != _RATE and re.search("[%‰]", stem):
        return False
    known = rf"(?<![^\W_])(?:{_HARMLESS[name]}|in|en)(?![^\W_])|^ ?\([xynt]\)$"
    return not re.sub(known, "", remark, flags=re.IGNORECASE).strip(" ,.()[]")
