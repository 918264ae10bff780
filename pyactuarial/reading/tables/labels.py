"""What the words around a table say, in English, German, French and Italian: ages, quantities and years."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache
from numbers import Real
from typing import Any

from pyactuarial.mortality.table import MAX_AGE
from pyactuarial.reading.headers import cell_text, header_key, words_of
from pyactuarial.reading.units import MONTHS, YEARS, unit_in

#: What a column holds. `BIG_L` is survivors unless the table has a small l too, and then it is years lived.
#: `SURVIVAL` is l or p, as its figures show. Only a symbol such as m(x) makes a column `OTHER`: a word casts a doubt.
Q, L, P, BIG_L, SURVIVAL, OTHER, UNKNOWN = "q", "l", "p", "L", "survival", "other", ""

_YEARS = rf"(?: ?(?:{YEARS}|j|y)\.?(?: old)?)?"
_OLDER = "over|older|above|more|älter|mehr|(?:dar)?über|plus|oltre|più"
_OPEN = rf"(?: ?\+| (?:and|or|und|oder|u\.|et?|ou|&) ?(?:{_OLDER}))?"
_AGE = re.compile(
    rf"(?:(?:age|alter|âge|ab) |>= ?|≥ ?|y(?:_ge)?)?(\d{{1,3}})(?:[.,]0+|\.)?{_OPEN}"
    rf"(?: ?(?:[-–—]|to|bis(?: unter)?|à) ?(\d{{1,3}}))?{_YEARS}{_OPEN}(?: ?\*+| \d\))?"
)
_UP_TO = re.compile(
    rf"(?:(<|y_lt|under|unter|less than|moins de|moins d['’])|≤|<=|=<|up to|bis)? ?(\d{{1,3}}|un|one|einem){_YEARS}"
    r"(?: (?:and|or|und|et|&) (?:under|younger|below|less|jünger|moins))?"
)
_FIGURE = re.compile(r"[+\-−]? ?[.,]?\d[\d.,'’\s¼-¾⅐-⅞]{0,40}(?:[eE][+-]?\d+)?\s?(?:%|‰|%o|[0o]/[0o]{2})?")
_YEAR = re.compile(r"(?<![\d.,])(?:1[6-9]|2[0-2])\d\d(?: ?[-–/] ?(?:\d{4}|\d\d)|[+-])?(?!\d)")

_AGE_WORDS = r"\b(age[sx]?|(lebens|eintritts)?alter|altersjahre?|eta|edad)\b"
_AGE_SYMBOL = re.compile(r"[(\[]?[xy](?: ?[,/] ?y)?[)\]]?(?: ?\+ ?\d\d?)?", re.IGNORECASE)
_DURATION = r"dur|duration|(?:versicherungs)?dauer|duree|anciennete|(?:anti)?durata|(?:policy|select) ?year"
_DURATION += r"|versicherungsjahr"
_POLICY_YEAR = re.compile(rf"(?:select|{_DURATION}|{YEARS})?(\d\d?)(?:{YEARS})?|q[xy](\d\d?)?")
_LATER_AGE = re.compile(r"[qlp][_ ]?[({\[]?[xy]\]? ?\+ ?(\d\d?)[)}]?", re.IGNORECASE)
_CALENDAR_YEAR = re.compile(
    rf"(?:≥|>=|ab|from|[xy]|{YEARS})?[ _]?([12]\d{{3}})(?:[.,]0+)?(?: ?\+| (?:and|or|&|und|et|ff)\b.*)?", re.IGNORECASE
)
#: Columns that are neither ages nor rates. All but a counter tell one stacked table from another.
_KEYS = {
    "year": r"(calendar|birth)?years?|yearofbirth|(kalender|geburts|berichts)?jahr(e|gang)?|ann(ees?|o)|(time)?periode?"
    r"|time|zeit|cohorte?|generation",
    "class": r"sexe?|sesso|gender|geschlecht|smoker(status)?",
    "duration": _DURATION,
    "counter": rf"n[or]?|id|index|row|zeile|lfdnr|[tk]|term|laufzeit|{MONTHS}|unnamed0|policyid",
}
_SYMBOL = re.compile(
    r"(?<![A-Za-z])n?([qQlLpPmMaAdDTeECNSRμ]|mu)[_ ]?[(\[{]?[xyXY](?![A-Za-z])|^([qQlLpμ]|mu)(?:$|[_ ](?!['’]))"
)
_SYMBOLS = {"q": Q, "Q": Q, "l": L, "L": BIG_L, "p": P, "P": P}
_QUANTITIES = {
    OTHER: r"^([iw] ?[xy]|q ?[xy]? monthly|monthly q ?[xy]?|deathrate|lifexp|numberdying)$|prospettiv",
    P: r"^(probsurv|1 q ?[xy]?)$",
    SURVIVAL: r"erlebenswahr|\bsurvival\b|probabilit\w* (of surviv|de survie|di sopravv)",
    Q: r"sterbe(ns)?wahr|todeswahr|sterblichkeit|probabilit\w* (of d[ey]|de deces|de mourir|di morte)|death probabilit"
    r"|mortality (rate|probabilit)|rates? of mortality|^(mortalit[yea]|tod|death|probdeath)$|quotient"
    r"|(taux de|tass[oi] di) mortalit",
    L: r"lebende|survivors|surviving|survivants|sopravviventi|\bsurvie\b|\bli(ves|ving)\b|\balive\b",
}
_IMPROVEMENT = r"improvement|trend|verbesserung|rueckgang|amelioration|miglioramento"
_OTHER_WORDS = re.compile(
    rf"{_IMPROVEMENT}|expectan|expectation|erwartung|esperance|speranza|durchlebt|lived|vecues|vissuti|central"
    r"|force of|intensit|sterbeziffer|exposure|exposed|bestand|lapse|storno|riscatt|fa[ckt]tor|facteur|anteil|\bshare"
    r"|uebersterb|\bratio\b|interest|zins|\bsum (in|as)sured|premium|praemie|invalidisierung|incidence|inception"
    r"|variance|standard error|\bmonthly\b|[ck]umul\w+ (?!.*(surv|leben))|^([2-9]|10) ?q ?[xy]\b"
    rf"|^([2-9]|10) (?:{YEARS}) prob|\b(within|next|innerhalb( von)?) ([2-9]|10) (?:{YEARS})\b"
    r"|^(hazard|disability|invalidit(aet|e)|withdrawals?|surrenders?|rueckkauf|(taux de )?(rachat|chute)s?)( rates?)?$"
)
_DEATHS = re.compile(
    r"^(number (of )?|nombre de |anzahl )?(deaths|dying|gestorbene|tote|todesfaelle|sterbefaelle|deces(si)?)\b"
)
#: The Human Mortality Database's "death rates" are central rates, and only the title says so.
_OTHER_TITLES = re.compile(
    r"\b(death rates|deaths|exposure to risk) (period|cohort) \d|\bcentral (death|mortality|rate)|\blapse|\bstorno"
    r"|force of mortality"
)
_SCALE = re.compile(rf"{_IMPROVEMENT}|\bscale\b|(reduction|projection|projektions) ?fa")


def is_figure(cell: Any) -> bool:
    """Whether a cell is a number, or text that looks like one."""
    if isinstance(cell, str):
        return bool(_FIGURE.fullmatch(cell))
    return type(cell) is float or (isinstance(cell, Real) and not isinstance(cell, bool))


def age_span(cell: Any) -> tuple[int, int] | None:
    """The two ages of `40-44`, twice the one of 40, `40 Jahre` or `110+`, or 20 and 0 for `≤ 20`. Else None."""
    if isinstance(cell, str):
        return _text_span(cell) if len(cell) < 40 else None
    return (int(cell), int(cell)) if is_figure(cell) and 0 <= cell <= MAX_AGE and cell == int(cell) else None


@lru_cache(maxsize=1024)
def _text_span(cell: str) -> tuple[int, int] | None:
    text = cell_text(cell).casefold()
    if (match := _AGE.fullmatch(text)) and int(match[1]) <= MAX_AGE:
        return int(match[1]), int(match[2] or match[1])
    if re.fullmatch(r"\d(?:[.,]\d+)?e\+?0?\d", text):
        return age_span(float(text.replace(",", ".")))
    if (match := _UP_TO.fullmatch(text)) and (match[1] or match[2].isdigit()):
        age = (int(match[2]) if match[2].isdigit() else 1) - bool(match[1])
        return (age, 0) if 0 <= age <= MAX_AGE else None
    return None


def is_open_above(cell: Any) -> bool:
    """Whether an age such as `110+` stands for the later ones too."""
    return bool(re.search(rf"[+>≥]|y_ge|^ab |{_OLDER}", cell_text(cell).casefold()))


def year_in(cell: Any) -> str:
    """The one year or period, such as `2022/24`, that a cell names. Otherwise empty."""
    years = _YEAR.findall(cell_text(cell)[:500])
    return years[0] if len(years) == 1 else ""


def names_age(header: Any) -> bool:
    return bool(_AGE_SYMBOL.fullmatch(cell_text(header))) or (
        bool(re.search(_AGE_WORDS, words_of(header))) and not names_figures(header)
    )


def key_named(header: Any) -> str:
    """`year`, `class`, `duration` or `counter` if a header names such a column. Otherwise empty."""
    key = header_key(header)
    return next((name for name, pattern in _KEYS.items() if re.fullmatch(pattern, key)), "")


def names_duration(header: Any) -> bool:
    return bool(re.search(rf"\b({_DURATION})\b", words_of(header))) and not names_figures(header)


def names_ultimate(header: Any) -> bool:
    return bool(re.fullmatch(r"ult(im(ate|[aeo]))?|(schluss|end)tafel", header_key(header)))


def policy_year(header: Any) -> int | None:
    """The number in `Year 1`, `2. Jahr` or `q[x]+1`."""
    match = _POLICY_YEAR.fullmatch(re.sub(r"^l(?=[xy]\d*$)", "q", header_key(header)))
    return int(match[1] or match[2] or 0) if match else None


def years_later(header: Any) -> int:
    """The 2 of `q(x+2)`, or 0."""
    match = _LATER_AGE.fullmatch(cell_text(header))
    return int(match[1]) if match else 0


def calendar_year(header: str) -> int:
    """The year of a header that names nothing else, as `2037+` and `Y2021` do, or 0."""
    match = _CALENDAR_YEAR.fullmatch(header)
    return int(match[1]) if match else 0


def quantity(header: Any) -> str:
    """What a header says that its column holds."""
    return _quantity(unicodedata.normalize("NFKC", cell_text(header)[:500]))


@lru_cache(maxsize=1024)
def _quantity(text: str) -> str:
    named = next((kind for kind, pattern in _QUANTITIES.items() if re.search(pattern, words_of(text))), UNKNOWN)
    named = Q if _DEATHS.search(words_of(text)) and unit_in(text) and named == L else named  # deaths per 1000 lives
    doubted = bool(_OTHER_WORDS.search(words_of(text)))
    if named not in (OTHER, P) and (symbol := _SYMBOL.search(re.sub(r"\b[àa] x\b", "", text))):
        kind = _SYMBOLS.get(symbol[1] or symbol[2], OTHER)
        if kind == P and re.match(r"1 ?[-−–] ?p", text):
            return Q
        if kind in (BIG_L, OTHER) and (doubted or named == L):
            return OTHER if doubted else L
        return kind
    return UNKNOWN if doubted and named == L else named


def casts_doubt(header: Any) -> bool:
    """Whether a word in a header suggests other figures than those of a mortality table."""
    words = words_of(header)
    return bool(_OTHER_WORDS.search(words) or (_DEATHS.search(words) and not quantity(header) and not unit_in(header)))


def names_figures(header: Any) -> bool:
    return bool(quantity(header)) or casts_doubt(header)


def titles_other_quantity(title: str) -> bool:
    """Whether a title suggests that the figures under it are not those of a mortality table."""
    return bool(_OTHER_TITLES.search(words_of(title)))


def doubtful_title(titles: Sequence[str]) -> str:
    """A title with a word that casts a doubt, unless another plainly names the figures of a mortality table."""
    doubtful = [title for title in titles if casts_doubt(title)]
    return doubtful[0] if doubtful and not any(quantity(title) for title in titles if title not in doubtful) else ""


def names_scale(text: str) -> bool:
    return bool(_SCALE.search(words_of(text)))


def scale_kind(*texts: str) -> str:
    """What a scale's header or title says that it holds. The word trend alone is used for rates too."""
    words = words_of(*texts)
    if re.search(r"half ?li(fe|ves)|halbwert|demi vie", words):
        return "half_life"
    return "trend" if re.search(r"\blamb?da|λ|\bexp\b.* [tx]\b|trendfunktion", words) else "rate"
