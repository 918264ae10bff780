"""Headers in a spelling that can be compared, and the letters of columns."""

import re
import unicodedata
from collections.abc import Sequence
from functools import lru_cache

_LETTERS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "œ": "oe"})


def header_words(header: object) -> list[str]:
    """A header's words in lower case, without accents: `Âge à l'entrée` gives age, a, l, entree.

    German umlauts become ae, oe and ue, so that `Männer` and `Maenner` agree. `sumInsured` is two words.
    """
    text = unicodedata.normalize("NFKC", cell_text(header)[:500])
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z][a-z])", " ", text).casefold().translate(_LETTERS)
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text))
    return re.findall(r"[^\W_]+", text)


def words_of(*texts: object) -> str:
    """The `header_words` of texts in one line, which is what patterns of words search."""
    return " ".join(word for text in texts for word in header_words(text))


def header_key(header: object) -> str:
    """A header without case, accents, spaces and punctuation: `Sum insured` and `SUM_INSURED` are `suminsured`."""
    return "".join(header_words(header))


def plain_word(text: object) -> str:
    """As `header_key`, and with or without the dots of umlauts: `Männlich` and `MANNLICH` are one word."""
    return _plain_word(cell_text(text)[:500])


@lru_cache(maxsize=1024)
def _plain_word(text: str) -> str:
    return re.sub(r"([aou])e+", r"\1", header_key(text))


def cell_text(cell: object) -> str:
    """A cell as one line of text. A blank is empty, and the number 2020.0 is `2020`."""
    if isinstance(cell, bool):
        return str(cell).upper()
    if isinstance(cell, float) and cell.is_integer() and abs(cell) < 1e16:
        return str(int(cell))
    return "" if cell is None else " ".join(str(cell).split())


def header_width(headers: Sequence[object]) -> int:
    """The columns up to the last that has a header."""
    return max(place for place, header in enumerate(headers) if header) + 1


def column_letter(index: int) -> str:
    """A for the column 0, AA for 26."""
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def column_index(letters: str) -> int | None:
    """Undo `column_letter`. None for any other text."""
    if not re.fullmatch(r"[A-Za-z]{1,3}", letters):
        return None
    return sum((ord(letter) - ord("A") + 1) * 26**place for place, letter in enumerate(reversed(letters.upper()))) - 1
