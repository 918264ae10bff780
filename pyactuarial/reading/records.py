"""Records under a header row: which column is which, and what its cells say.

A column is read whole, each distinct cell once. A cell that cannot be read is a problem of its row alone.
"""

from collections.abc import Callable, Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import lru_cache
from typing import Any, TypeAlias

import numpy as np
import pandas as pd

from pyactuarial.arrays import Ints
from pyactuarial.errors import ActuarialError, UnreadableError, unknown_name
from pyactuarial.reading.cells import quoted, read_number
from pyactuarial.reading.headers import plain_word
from pyactuarial.reading.remarks import is_harmless, splits

#: For each name, its other spellings, separated by commas. Case, accents, spaces and punctuation do not count.
Synonyms: TypeAlias = Mapping[str, str]

SEX_HEADERS = "gender, Geschlecht, sexe, sesso"
#: What databases and statistics programs write for an empty cell.
NULLS = frozenset({"NULL", "null", "NA", "N/A", "n/a", "\\N", "-", "–"})
#: Digits are left out: 1 is a man in one system and a woman in the next.
SEXES: Synonyms = {
    "male": "m, man, men, männlich, Mann, Männer, h, homme, masculin, maschio, maschile, uomo",
    "female": "f, w, woman, women, weiblich, Frau, Frauen, femme, féminin, femmina, femminile, donna",
}
#: How many rows of titles and notes may stand above the header.
MAX_TITLE_ROWS = 30
MAX_COLUMNS = 16_384
#: From this many rows on, a column of text is worth reading through pyarrow.
_MANY = 5000


@dataclass(frozen=True)
class Column:
    """The `values` of a column. `problems` says, by position from 0, why a cell that is not blank has no value."""

    values: np.ndarray
    problems: dict[int, str]


def _spellings(synonyms: Synonyms) -> dict[str, str]:
    return _known_words(tuple(synonyms.items()))


@lru_cache(maxsize=64)
def _known_words(synonyms: tuple[tuple[str, str], ...]) -> dict[str, str]:
    return {plain_word(word): name for name, words in synonyms for word in (name, *words.split(",")) if word.strip()}


def meaning(cell: Any, synonyms: Synonyms) -> str | None:
    """The name among `synonyms` that a cell's text spells, if any."""
    return _spellings(synonyms).get(plain_word(cell)) if isinstance(cell, str) else None


def header_meaning(header: Any, synonyms: Synonyms, sure: bool = True) -> str | None:
    """The column that a header names. A remark such as `(CHF)` is ignored, and unless `sure` any other too."""
    return _named(header, _spellings(synonyms), sure)


def mapped_places(headers: Sequence[str], synonyms: Synonyms, mapped: Mapping[str, str]) -> dict[str, int]:
    """The position of each column whose header is given by hand."""
    found = {}
    for name, header in mapped.items():
        if name not in synonyms:
            raise unknown_name("column", name, synonyms)
        places = [place for place, one in enumerate(headers) if one and plain_word(one) == plain_word(header)]
        places = [place for place in places if headers[place] == header.strip()] or places
        if not places:
            raise unknown_name(f"header for {name}", header, filter(None, headers))
        if len(places) > 1:
            raise UnreadableError(f"Two columns are headed '{header}'. Rename one.")
        found[name] = places[0]
    return found


def find_header(rows: Sequence[Sequence[Any]], synonyms: Synonyms) -> tuple[int, dict[str, int]]:
    """The index of the header row, and the position of each column that `synonyms` knows."""
    index, found = header_row(rows, synonyms), dict[str, int]()
    for place, header in enumerate(rows[index] if len(rows) else ()):
        if (name := header_meaning(header, synonyms)) and found.setdefault(name, place) != place:
            raise UnreadableError(f"Both '{rows[index][found[name]]}' and '{header}' could be {name}. Rename one.")
    return index, found


def _named(header: Any, known: Mapping[str, str], sure: bool = True) -> str | None:
    for stem, remark in splits(header) if isinstance(header, str) else ():
        if (name := known.get(plain_word(stem))) and (not sure or is_harmless(name, stem, remark)):
            return name
    return None


def refuse_unclear(headers: Sequence[Any], synonyms: Synonyms, found: Mapping[str, int], *names: str) -> None:
    """Ask about a header that would be one of the missing `names` but for its remark, such as `Age (attained)`."""
    for place, header in enumerate(headers):
        name = header_meaning(header, synonyms, sure=False)
        if name in names and name not in found and place not in found.values():
            raise UnreadableError(
                f"The header '{header[:60]}' has a remark that may change what {name} means, or its unit. "
                f"If it does not, head the column {name}. If it does, convert the column, or leave it out."
            )


def header_row(rows: Sequence[Sequence[Any]], synonyms: Synonyms, mapped: Mapping[str, str] | None = None) -> int:
    """The index of the first row that knows the most columns."""
    if (width := max(map(len, rows[: MAX_TITLE_ROWS + 1]), default=0)) > MAX_COLUMNS:
        raise UnreadableError(
            f"A row has {width:,} columns, and the limit is {MAX_COLUMNS:,}. Put each record on a line of its own."
        )
    known = _spellings(synonyms) | {plain_word(header): name for name, header in (mapped or {}).items()}
    counts = [len({_named(cell, known, sure=False) for cell in row} - {None}) for row in rows[: MAX_TITLE_ROWS + 1]]
    return counts.index(max(counts)) if counts else 0


def require_columns(found: Collection[str], synonyms: Synonyms, *names: str) -> None:
    """Refuse records that have none of the columns `names`."""
    if not any(name in found for name in names):
        others = ", ".join(word.strip() for word in synonyms[names[0]].split(",")[:3])
        raise UnreadableError(
            f"No column is headed {' or '.join(names)} (or the like: {others}). Include the header row, or rename it."
        )


def as_series(column: Any) -> pd.Series:
    """A list, array or Series as a Series. The cells of a list keep their types."""
    return pd.Series(column, dtype=object) if isinstance(column, list | tuple) else pd.Series(column, copy=False)


def distinct_cells(column: Any) -> tuple[Ints, list[Any]]:
    """For each row a code, and for each code its cell. The code of a missing cell is -1."""
    series = as_series(column)
    if series.dtype == object and pd.api.types.infer_dtype(series).startswith("mixed"):
        # TRUE equals 1 in Python, and would be read as whichever came first.
        series = series.map(lambda cell: str(cell).upper() if isinstance(cell, bool | np.bool_) else cell)
    if len(series) >= _MANY and isinstance(series.array, pd.arrays.ArrowStringArray):
        from pyactuarial.reading.long_columns import distinct_codes

        if found := distinct_codes(series):
            return found
    plain = series.to_numpy() if isinstance(series.dtype, np.dtype) and series.dtype.kind in "Oiuf" else series
    codes, cells = pd.factorize(plain, size_hint=_MANY)  # as an array, since an Index would guess a type
    return codes, cells.tolist()


def read_distinct(column: Any, read: Callable[[Any], Any], blank: Any, dtype: Any) -> Column:
    """Apply `read` once to each distinct cell. Blank cells, and those where it raises, get the value `blank`."""
    return read_cells(*distinct_cells(column), read, blank, dtype)


def read_cells(codes: Ints, cells: Sequence[Any], read: Callable[[Any], Any], blank: Any, dtype: Any) -> Column:
    """`read_distinct` for the result of `distinct_cells`."""
    values, faults = [blank] * (len(cells) + 1), {}
    for code, cell in enumerate(cells):
        if not isinstance(cell, str) or (cell := cell.strip()):
            try:
                values[code] = read(cell)
            except ActuarialError as error:
                faults[code] = str(error)
    rows = np.flatnonzero(np.isin(codes, list(faults))).tolist() if faults else []
    return Column(np.array(values, dtype=dtype)[codes], {row: faults[codes[row]] for row in rows})


def is_long_text(series: pd.Series) -> bool:
    return len(series) >= _MANY and pd.api.types.infer_dtype(series) == "string"


def read_rest(series: pd.Series, values: np.ndarray, read: Callable[[Any], Any], blank: Any) -> Column:
    """Fill the gaps in `values`, which a quicker reader has left, as `read_distinct` would."""
    rest = np.flatnonzero(np.isnan(values))
    others = read_distinct(series.iloc[rest], read, blank, values.dtype)
    values[rest] = others.values
    return Column(values, {int(rest[row]): problem for row, problem in others.problems.items()})


def read_sex(cell: Any) -> int:
    """0 for a man, 1 for a woman, and -1 for a word for an empty cell."""
    if found := meaning(cell, SEXES):
        return list(SEXES).index(found)
    if cell in NULLS:
        return -1
    raise UnreadableError(f"sex is {quoted(cell)}. Use one of: {', '.join(SEXES)}.")


def read_sexes(column: Any) -> Column:
    """`read_sex` of each cell, and -1 where it says neither."""
    codes, cells = distinct_cells(column)
    if question := sex_question(cells):
        raise UnreadableError(question)
    return read_cells(codes, cells, read_sex, -1, np.int8)


def sex_question(cells: Iterable[Any]) -> str | None:
    """Beside H, and with no word for a woman, an M is not a man: the two may be hombre and mujer."""
    words = {plain_word(cell) for cell in cells if isinstance(cell, str)}
    if {"h", "m"} <= words and "female" not in {meaning(word, SEXES) for word in words}:
        return "The column of sexes has both H and M. Which are the women? Map the two, or write m and f."
    return None


def read_numbers(column: Any, name: str, decimal: str | None = None) -> Column:
    """Numbers, or text that spells them, as floats. NaN where there is none. `decimal` is as in `parse_number`."""
    series = as_series(column)

    def read(cell: Any) -> float:
        return read_number(cell, name, decimal)

    if series.dtype.kind in "iuf":
        values = series.to_numpy(dtype=np.float64, na_value=np.nan)
        if -1e100 < np.fmin.reduce(values, initial=0) <= np.fmax.reduce(values, initial=0) < 1e100:
            return Column(values, {})
    elif is_long_text(series):
        from pyactuarial.reading.long_columns import plain_numbers

        return read_rest(series, plain_numbers(series, decimal), read, np.nan)
    return read_distinct(series, read, np.nan, np.float64)
