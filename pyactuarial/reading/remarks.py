"""The remark after a column's name, as in `Sum (CHF)` or `Zins in %`, and whether it leaves the figures as they are."""

import re

CURRENCY = r"(?:CHF|EUR|USD|GBP|CAD|AUD|Euros?|S?Fr\.?|[€£$])"
_YEARS = r"years?|yrs?|jahr(?:en?)?|ans?|ann[ée]es"
_YEARLY = rf"p\.? ?a\.?|(?:per|pro|par) (?:{_YEARS}|annum)"
_AGE = rf"{_YEARS}|last|nearest|next|birthday|a[nl]b"
_RATE = rf"%|‰|per ?cent|prozent|pour ?cent|p(?:er|ro|our) ?mille|{_YEARLY}"
_COUNTED = rf"{CURRENCY}|number|anzahl|nombre|lives|actual|observed|total"
#: What a remark may say beside each column of figures. The readers of rates heed their unit.
_HARMLESS = {
    **dict.fromkeys(("age", "entry_age"), _AGE),
    **dict.fromkeys(("term", "premium_term", "duration", "guarantee"), f"{_YEARS}|whole|completed"),
    **dict.fromkeys(("interest", "qx"), _RATE),
    **dict.fromkeys(("deaths", "lapses"), _COUNTED),
    "exposure": f"{_COUNTED}|{_YEARS}|initial",
    "central_exposure": f"{_COUNTED}|{_YEARS}",
    **dict.fromkeys(("sum_insured", "premium"), f"{CURRENCY}|{_YEARLY}"),
    **dict.fromkeys(("frequency", "annuity_frequency"), _YEARLY),
    "duration_months": "whole|completed",
    "count": "policies",
}
_SCALE = rf"[ktm]{CURRENCY}|{CURRENCY}[km]|tsd\.?|mio\.?|thousands?|months?|monaten?|mois"
_TRAILING = re.compile(rf"[ ,]+(?:in|en|{CURRENCY}|{_AGE}|{_RATE}|{_SCALE})$", re.IGNORECASE)
_MONEY = rf"(?:{CURRENCY}|DM|JPY|[SND][EOK]K|francs?|franken|dollars?|pounds?)"
_LARGE = r"(?:thousands?|[mb]illion(?:s|en)?|tausend|milliers?|tsd|mio|mrd|mill?|[mb]n|1[',.’ ]?000|['’]?000s?)"
_NO_FIGURE = r"(?<![\w'’])(?<!\d[., ])"
#: A unit of money with a prefix or a large number, or such a number after `in`. `Over 100,000 EUR` is neither.
_THOUSANDS = re.compile(
    rf"{_NO_FIGURE}(?:[ktm]{_MONEY}|{_MONEY}[km]|(?!1){_LARGE}\.? ?(?:of |d['’e] ?)?{_MONEY}"
    rf"|{_MONEY} ?(?!1){_LARGE}|(?:\(|(?:in|en|x|×|unit|einheit|unité):? ?)(?:{_MONEY} ?)?{_LARGE}|['’]000s?|000s"
    rf"|tausende?n?(?:euro|franken)|^(?!\d){_LARGE}\.?$)(?![\w'’]|[.,]\d)",
    re.IGNORECASE,
)


def says_thousands(text: str) -> bool:
    """Whether a title, a note or a unit says that amounts are in thousands or millions."""
    return bool(_THOUSANDS.search(text[:1000].replace("_", " ")))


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
