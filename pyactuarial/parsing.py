"""Numbers and option words as people type them."""

import math
import re
import unicodedata
from collections.abc import Collection

from pyactuarial.errors import UnreadableError, unknown_name

_UNITS = {"%": 100.0, "‰": 1000.0, "0/00": 1000.0, "o/oo": 1000.0}
_PLAIN = re.compile(r"(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.ASCII | re.IGNORECASE)
_FRACTION = re.compile(r"(?:(\d+) +)?(\d+) */ *(\d+)", re.ASCII)
_EITHER_WAY = re.compile(r"[1-9]\d{0,2}[.,]\d{3}")
_VULGAR = re.compile("[¼-¾⅐-⅞]")
_GROUPED = re.compile(r"[1-9]\d{0,2}(?:([.,' ])\d{3})(?:\1\d{3})*")
_YES, _NO = ("yes", "true", "ja", "1", "1.0"), ("no", "false", "nein", "0", "0.0")


def parse_number(text: str, name: str = "value", decimal: str | None = None) -> float:
    """Read `3,25 %`, `40‰`, `2¾ %`, `2/3`, `1'234.50`, `1.234,50` or `1,234.50`.

    `1,234` and `1.234` could be read in two ways, and are refused unless `decimal` names the decimal mark.
    """
    unreadable = UnreadableError(f"{name} is '{text[:40]}', which is not a number.")
    if len(text) > 100:
        raise unreadable
    body = _VULGAR.sub(lambda match: " " + match[0], text)
    if "%" in body:
        body = body.replace("%o", "‰")
    if re.search("[²³¹⁰-⁹]", body):
        raise unreadable
    body = unicodedata.normalize("NFKC", body).translate({0x2044: "/", 0x2212: "-", 0x2019: "'"}).strip()
    unit = next((unit for unit in _UNITS if body.endswith(unit)), "")
    body = body.removesuffix(unit).strip()
    sign = -1.0 if body.startswith("-") else 1.0
    body = body[1:].strip() if body.startswith(("+", "-")) else body
    if fraction := _FRACTION.fullmatch(body):
        whole, top, bottom = (int(part or 0) for part in fraction.groups())
        if not bottom:
            raise unreadable
        return sign * (whole + top / bottom) / _UNITS.get(unit, 1.0)
    if decimal is None and not unit and _EITHER_WAY.fullmatch(body):
        raise UnreadableError(
            f"{name} is the text '{text.strip()}', whose mark could be a decimal or a thousands mark. "
            "Enter it as a number, or without a thousands mark."
        )
    plain = _without_groups(body, decimal or _decimal_mark(body))
    if plain is None or not _PLAIN.fullmatch(plain) or not math.isfinite(float(plain)):
        raise unreadable
    # Moving the exponent gives the float nearest to what was typed: 3.3 % is 0.033, and 3.3 / 100 is not.
    digits, _, exponent = plain.lower().partition("e")
    return sign * float(f"{digits}e{int(exponent or 0) - round(math.log10(_UNITS.get(unit, 1.0)))}")


def _decimal_mark(body: str) -> str:
    """The last mark is the decimal one, unless it stands more than once."""
    last, other = (",", ".") if body.rfind(",") > body.rfind(".") else (".", ",")
    return last if body.count(last) <= 1 else other


def _without_groups(body: str, decimal: str) -> str | None:
    whole, mark, rest = body.partition(decimal)
    if re.search(r"[.,' ]", whole):
        if not _GROUPED.fullmatch(whole):
            return None
        whole = re.sub(r"\D", "", whole)
    return f"{whole}.{rest}" if mark else whole


def option_word(text: str) -> str:
    """The spelling under which an option or key is known: `Whole life` and `whole-life` are `whole_life`."""
    return re.sub(r"[\s_-]+", "_", text.strip().casefold())


def parse_option(text: str, name: str, options: Collection[str]) -> str:
    """Read one of `options`, forgiving case, spaces and hyphens."""
    if text in options:
        return text
    word = option_word(str(text))
    if word not in options:
        raise unknown_name(name, text, options)
    return word


def yes_or_no(answer: object) -> bool | None:
    """What a truth value, 1 or 0, or a word for either says. None if it is none of these."""
    word = option_word(str(answer))
    return word in _YES if word in _YES + _NO else None


def is_yes(answer: object, name: str) -> bool:
    if (found := yes_or_no(answer)) is None:
        raise unknown_name(name, str(answer), ("yes", "no"))
    return found
