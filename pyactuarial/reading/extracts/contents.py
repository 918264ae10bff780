"""What a column holds, judged by its cells: the check on a guessed header, and on a column that is not read."""

import re
from collections.abc import Callable, Sequence
from typing import Any

import pandas as pd

from pyactuarial.reading.amounts import currency_of, without_currency
from pyactuarial.reading.cells import number_or_none
from pyactuarial.reading.date_columns import is_date
from pyactuarial.reading.decimals import decimal_mark
from pyactuarial.reading.extracts.columns import FLAG_WORDS, FREQUENCY_WORDS, PRODUCT_WORDS, Kind
from pyactuarial.reading.extracts.hints import code_key
from pyactuarial.reading.extracts.statuses import OTHER_SUBJECT, State, has_ended, state_of
from pyactuarial.reading.headers import cell_text, words_of
from pyactuarial.reading.records import NULLS, distinct_cells, meaning, read_numbers
from pyactuarial.reading.units import MONEY, currency_code, has_own_unit, unit_in

_SAMPLE_ROWS, _SAMPLE_CELLS, _FEW = 5000, 60, 10
#: The serial numbers of days from 1900 to 2119, but for those that may be years.
_SERIALS = 2300, 80_000
_INSTALMENTS = {1, 2, 3, 4, 6, 12}
#: Whole numbers that look like dates: years, months such as 202405, and the serial numbers of 2000 to 2030.
_AS_DATES = (1901, 2099), (190_101, 209_912), (36_526, 47_848)
#: Codes that look like frequencies, and those that must be among them.
_AS_FREQUENCIES = (
    ("0 1 2 3 4 6 12", "12"),
    ("0 1 2 4", "4"),
    ("a y s h q m", "q"),
    ("j h v m e", "v"),
    ("a s t m", "t m"),
)
#: Other numbers and codes show their kind only with the help of a word in the header.
_HEADER_SAYS: dict[Kind, str] = {
    "date": r"\b(dat[ea]?|dt)\b|datum|\b(on|am|le|bis|until|since|seit)$",
    "rate": r"\b(rate|taux|tasso|interest|yield|loading)\b|zins|satz\b",
    "frequency": r"freq|\b(mode|modal|zw)\b|zahl\w*(weise|art)|rhythm|periodi|fractionn|instal|interval"
    r"|(per year|pro jahr|par an)$",
    "currency": r"currenc|waehrung|devise|\b(ccy|unit|einheit|unite)$",
    "status": r"status|\bstat(ut|e)?\b|stand$|\b(etat|e?sta[dt]o)\b",
}
#: Under these headers, figures and codes describe a person or a sale. A word that is missing here costs only a warning.
_DESCRIBES = re.compile(
    r"name|\b(pre|cog)?nome?\b|ad+ress|\b(zip|plz|npa|cap|ort|city|ville|land|pays|bmi)\b|post(al|code|leit)|region"
    r"|[ck]anton|country|provin|bran?ch|filial|agen[tcz]|broker|vermittler|makler|channel|[ck]anal|vertrieb|smok"
    r"|raucher|fumeu|fumat|occupation|beruf|profession|class|klasse|langu|sprache|lingua|anrede|marital|children|kinder"
)
_NAMES_MONEY = re.compile(rf"(\w+ )?{MONEY}", re.IGNORECASE)
_QUARTER = re.compile(r"(19|20)\d\d\W?Q[1-4]|Q[1-4]\W?(19|20)\d\d|[01]\d\.(19|20)\d\d")


def thinned(column: pd.Series) -> pd.Series:
    """A few thousand cells, evenly spread."""
    return column.iloc[:: len(column) // _SAMPLE_ROWS + 1]


def sample_of(column: pd.Series) -> list[Any]:
    """Some of a column's different cells, without blanks. Where they are few, a rare one is among them."""
    try:
        found = distinct_cells(thinned(column))[1]
        if len(found) < _FEW and len(column) >= _SAMPLE_ROWS:
            found = distinct_cells(column)[1]
    except TypeError:  # lists or the like
        return []
    cells = (cell.strip() if isinstance(cell, str) else cell for cell in found[: 2 * _SAMPLE_CELLS])
    return [cell for cell in cells if cell != "" and cell not in NULLS][:_SAMPLE_CELLS]


def header_says(header: str, kind: Kind) -> bool:
    return bool(re.search(_HEADER_SAYS[kind], words_of(header)))


def column_holds(header: str, column: pd.Series) -> str | None:
    """As `kind_held`. One code that marks a few rows, and leaves the others blank, may be a status too."""
    cells = sample_of(column)
    if (kind := kind_held(header, cells)) or len(cells) != 1 or not _are_few_codes(cells):
        return kind
    some = thinned(column)
    is_mark = 2 * (some.isna() | some.isin([""])).sum() >= len(some) and not _DESCRIBES.search(words_of(header))
    return "text" if is_mark else None


def kind_held(header: str, cells: Sequence[Any]) -> str | None:
    """The kind of a `sample_of` cells, if it is one that may change a result. `text` is a few codes of any kind."""
    states = list(map(state_of, cells))
    describes = bool(_DESCRIBES.search(words_of(header)))
    if set(states) <= {State.IN_FORCE}:
        return None

    def mostly(test: Callable[[Any], Any]) -> bool:
        return 2 * sum(bool(test(cell)) for cell in cells) > len(cells)

    figures = [figure for figure in map(_figure, cells) if figure]
    may_count_days = not describes and not re.search(r"(nummer|\b(no|nr|id|num|number))$", words_of(header))
    as_dates = may_count_days and any(_are_whole_in(figures, *span) for span in _AS_DATES)
    if as_dates or 2 * sum(map(_is_time, cells)) >= len(cells):  # as one word for "open" beside one date
        return "date"
    if mostly(currency_code) or (not describes and mostly(lambda cell: _NAMES_MONEY.fullmatch(cell_text(cell)))):
        return "currency"
    if mostly(lambda cell: meaning(cell, PRODUCT_WORDS)):
        return "product"
    if mostly(_frequency_word) or any(_are_codes(cells, *codes) for codes in _AS_FREQUENCIES):
        return "frequency"
    telling = not describes and sum(state >= 0 for state in states)
    if flag_states(header, cells) or 10 * telling >= len(cells):
        return "status"
    fractions = any(figure % 1 for figure in figures) and max(map(abs, figures)) < 10
    if fractions or mostly(has_own_unit) or (figures and unit_in(header)):
        return "rate"
    unknown = "text" if len(cells) > 1 and _are_few_codes(cells) and not describes else None
    return next((kind for kind in _HEADER_SAYS if header_says(header, kind)), unknown)


def needs_watching(header: str, cells: Sequence[Any]) -> bool:
    """Whether an unread column with this sample holds something to warn of, or may do so further down."""
    is_one_code = len(cells) == 1 and _are_few_codes(cells)
    return is_one_code or all(state_of(cell) == State.IN_FORCE for cell in cells) or bool(kind_held(header, cells))


def fits(kind: Kind, cells: Sequence[Any]) -> bool:
    """Whether a `sample_of` cells can be read as that kind."""
    if kind == "frequency":
        return all(_frequency_word(cell) or _figure(cell) in _INSTALMENTS for cell in cells)
    if kind == "flag":
        return all(meaning(code_key(cell), FLAG_WORDS) or re.fullmatch(r"\d\d?", code_key(cell)) for cell in cells)
    if kind == "currency":  # a German `Valuta` is a date
        return not any(map(is_date, cells))
    if kind == "money":
        bare = without_currency(pd.Series(cells, dtype=object), currency_of(cells))
        return not read_numbers(bare, "", decimal_mark(bare)).problems
    if kind == "date":
        filled = [cell for cell in cells if code_key(cell) not in ("0", "99999999")]
        serials = all(_SERIALS[0] < (_figure(cell) or 0) < _SERIALS[1] for cell in filled)
        return serials or any(map(is_date, filled))
    return True


def is_plainly(kind: Kind, header: str, cells: Sequence[Any]) -> bool:
    """Whether the cells leave no doubt that they are the policies' currencies or statuses, whatever the header."""
    if kind == "currency":
        return bool(cells) and all(map(currency_code, cells))
    if OTHER_SUBJECT.search(words_of(header)):
        return False
    states = set(map(state_of, cells))
    telling = State.IN_FORCE in states or header_says(header, "status")
    return bool(flag_states(header, cells)) or (telling and State.UNKNOWN not in states and any(map(has_ended, states)))


def flag_states(header: str, cells: Sequence[Any]) -> dict[str, str]:
    """What yes and no mean under a header such as `in force` or `lapsed`, as codes of the status."""
    state = state_of(header)
    if state < 0 or not cells or not all(meaning(code_key(cell), FLAG_WORDS) for cell in cells):
        return {}
    # Under `maturity` or `waiver`, a yes may be a benefit that the policy has.
    if not re.search(r"(ed|en|ead|iert|e|iv[oa]?|if|kraft|up|frei|storno|t[oa])( flag| ind| yn)?$", words_of(header)):
        return {}
    said = {"yes": state.name, "no": "ended" if state == State.IN_FORCE else "in force"}
    return {code_key(word): said[flag] for flag, words in FLAG_WORDS.items() for word in (flag, *words.split(","))}


def _is_time(cell: Any) -> bool:
    """A date, or a month or quarter such as `May-20` and `2024Q4`."""
    return is_date(cell) or (isinstance(cell, str) and bool(is_date(f"1 {cell}") or _QUARTER.fullmatch(cell)))


def _are_whole_in(figures: Sequence[float], low: int, high: int) -> bool:
    """Round figures alone, as 2000 and 40,000 are, pass for dates only among the years."""
    return all(low <= n <= high and n % 1 == 0 for n in figures) and any(n % 100 or n < 2100 for n in figures)


def _are_codes(cells: Sequence[Any], possible: str, needed: str) -> bool:
    return set(needed.split()) <= set(map(code_key, cells)) <= set(possible.split())


def _are_few_codes(cells: Sequence[Any]) -> bool:
    """Statuses are few, and a system writes each in a few characters or capitals."""
    shortened = (code_key(cell) if len(code_key(cell)) < 4 else cell_text(cell) for cell in cells)
    return len(cells) <= _FEW and all(re.fullmatch(r"-?\w{1,3}|[A-Z][A-Z\d]{3}|TRUE|FALSE", text) for text in shortened)


def _frequency_word(cell: Any) -> bool:
    return isinstance(cell, str) and cell[-2:-1].isalpha() and meaning(cell, FREQUENCY_WORDS) is not None


def _figure(cell: Any) -> float | None:
    return number_or_none(cell, "," if "," in str(cell) else ".")
