"""Reading a tariff from text, from labels and values, or from a preset's name."""

import re
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import Any

from pyactuarial.contract.keys import DECLARED, KEYS, Tariff
from pyactuarial.contract.presets import PRESETS
from pyactuarial.contract.products import PRODUCTS
from pyactuarial.contract.units import INSTALMENTS, EachYear
from pyactuarial.errors import UnreadableError, unknown_name
from pyactuarial.parsing import option_word

__all__ = ["INSTALMENTS", "KEYS", "PRESETS", "Tariff", "as_tariff", "is_label", "takes_a_list", "tariff_from_pairs"]

_HEADERS = {"key", "label", "tariff", "name", "parameter", "item"}
_GERMAN = {option_word(key.german): name for name, key in DECLARED.items()}


def _plain(name: object) -> str:
    return re.sub(r"[\W_]", "", str(name).upper())


_NAMED = {_plain(name): text for name, text in PRESETS.items()}


def as_tariff(tariff: Tariff | str | Mapping[str, Any]) -> Tariff:
    """A tariff as it is, or from a mapping, or from text such as `endowment; alpha=4%` or `CH1942; alpha=5%`."""
    if isinstance(tariff, Tariff):
        return tariff
    if isinstance(tariff, Mapping):
        return tariff_from_pairs(tariff.items())
    if not isinstance(tariff, str):
        raise UnreadableError("tariff must be text such as 'endowment; alpha=4%', or labels and values.")
    return _from_text(tariff)


@lru_cache(maxsize=256)
def _from_text(text: str) -> Tariff:
    pairs: list[tuple[str, str | None]] = []
    for part in re.split(r"[;\n]", text):
        key, equals, value = part.partition("=")
        if not equals and re.search(r"[\s:][-+.,]?\d", key) and is_label(re.sub(r"[-+.,]?\d.*", "", key)):
            raise UnreadableError(f"tariff has '{part.strip()[:60]}' without an equals sign. Write it as in alpha=4%.")
        if "=" in value or "," in key:
            raise UnreadableError(f"tariff has '{part.strip()[:60]}' as one part. Put a semicolon between the parts.")
        if equals and not value.strip():
            raise UnreadableError(f"tariff gives no value for {key.strip()[:40]}. Fill it in, or leave the key out.")
        pairs.append((key, value if equals else None))
        if not equals and _key(key) in KEYS:
            raise UnreadableError(f"tariff gives no value for {key.strip()}. Write it as in alpha=4%.")
    return tariff_from_pairs(pairs)


def is_label(cell: object) -> bool:
    """Whether a cell names a tariff key, and so cannot be a tariff by itself."""
    return _key(cell) in (*KEYS, "tariff")


def takes_a_list(label: object) -> bool:
    """Whether a cell names a key that may have a value for each year."""
    return _key(label) in KEYS and isinstance(DECLARED[_key(label)].unit, EachYear)


def _key(label: object) -> str:
    word = "" if label is None else option_word(str(label).strip().rstrip(":"))
    return _GERMAN.get(word, word)


def tariff_from_pairs(pairs: Iterable[tuple[Any, Any]]) -> Tariff:
    """A tariff from labels and values. A key without a value is left out, and a product or preset needs no key."""
    preset: dict[str, Any] = {}
    given: dict[str, Any] = {}
    for place, (label, cell) in enumerate(pairs):
        value = (cell.strip() or None) if isinstance(cell, str) else cell
        key = _key(label)
        if value is None and (not key or key in KEYS):
            continue
        if not key:
            raise UnreadableError(f"tariff has the value {str(value)[:40]} without a label.")
        if not place and key in _HEADERS and option_word(str(value or "value")) == "value":
            continue
        if value is None or key == "tariff":
            key, value = "product", str(label if value is None else value).strip()
        if key not in KEYS:
            raise unknown_name("tariff key", str(label).strip(), KEYS)
        if key == "product" and (named := _NAMED.get(_plain(value))):
            if given or preset:
                raise UnreadableError(f"tariff names {value} after other keys. Put it first, so that they override it.")
            preset = {"product": (one := _from_text(named)).product, **one.given}
        elif key in given:
            raise UnreadableError(f"tariff gives {key} twice. Keep one of them.")
        elif key == "product" and option_word(str(value)) not in PRODUCTS:
            raise unknown_name("product", value, [*PRODUCTS, *PRESETS])
        else:
            given[key] = value
    if "product" not in preset | given:
        raise UnreadableError(f"tariff names no product. Start it with one of: {', '.join([*PRODUCTS, *PRESETS])}.")
    return Tariff(**_meaningful(preset, given) | given)


def _meaningful(preset: dict[str, Any], given: dict[str, Any]) -> dict[str, Any]:
    """A preset without the keys that have lost their meaning by the `given` ones, as by another product."""
    needs = {name: need for name in preset if (need := DECLARED[name].needs)}
    if not needs:
        return preset
    rest = Tariff(**{name: value for name, value in preset.items() if name not in needs} | given)
    return {name: value for name, value in preset.items() if name not in needs or needs[name].holds(rest)}
