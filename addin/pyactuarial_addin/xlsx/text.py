"""Fit a user's text to what Excel allows."""

import re
from collections.abc import Iterable

_MAX_SHEET_NAME = 31
_NOT_IN_XML = re.compile(r"[\x00-\x1f\ud800-\udfff\ufffe\uffff]")


def shortened(text: str, longest: int) -> str:
    return str(text) if _cut(text, longest) == text else _cut(text, longest - 1) + "…"


def label(text: str, longest: int = 255) -> str:
    """Text for a title or a sheet's name. A character that XML forbids would make Excel refuse the file."""
    return _cut(_NOT_IN_XML.sub(" ", text), longest)


def free_sheet_name(name: str, taken: Iterable[str]) -> str:
    """The name without what Excel forbids, and with a number if it is taken."""
    stem = " ".join(re.sub(r"[\[\]:*?/\\]", " ", label(name)).split()).strip("' ") or "Sheet"
    used = {one.casefold() for one in taken} | {"history"}  # which Excel keeps for itself
    endings = ("" if number == 1 else f" {number}" for number in range(1, len(used) + 2))
    names = (_cut(stem, _MAX_SHEET_NAME - len(ending)).rstrip("' ") + ending for ending in endings)
    return next(one for one in names if one.casefold() not in used)


def _cut(text: str, longest: int) -> str:
    """Excel counts the units of UTF-16."""
    return text.encode("utf-16-le", "replace")[: 2 * longest].decode("utf-16-le", "ignore")
