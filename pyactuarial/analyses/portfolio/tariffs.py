"""Named tariffs, each with its own table and interest if it has them, from a TOML file or a sheet."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Any

from pyactuarial.analyses.group.loadings import BENEFIT_OF
from pyactuarial.analyses.portfolio.basis_choice import BASIS_KEYS, BasisChoice
from pyactuarial.contract.keys import DECLARED
from pyactuarial.contract.tariff import KEYS, Tariff, as_tariff, tariff_from_pairs
from pyactuarial.errors import ActuarialError, UnreadableError, unknown_name
from pyactuarial.mortality.table import Table
from pyactuarial.parsing import is_yes, parse_number
from pyactuarial.reading.cells import check_bare_rate
from pyactuarial.reading.extracts.columns import HEADERS, PRODUCT_WORDS
from pyactuarial.reading.files import read_sheet, read_toml
from pyactuarial.reading.headers import cell_text, column_letter
from pyactuarial.reading.records import MAX_TITLE_ROWS, Synonyms, meaning
from pyactuarial.tables.catalog import load_table

_KEYS: Synonyms = {
    **{name: key.german for name, key in DECLARED.items()},
    **{f"second_{key}": "" for key in BASIS_KEYS},
    "name": f"tariff, {HEADERS['tariff']}, code, nom",
    "product": HEADERS["product"],
    "table": HEADERS["table"] + ", male table, Tafel Männer, table hommes",
    "female_table": "Tafel Frauen, table femmes",
    "female_exit_table": "",
    "safety_loading": "Sicherheitszuschlag",
    "interest": HEADERS["interest"],
    "note": "notes, description, remark, remarks, comment, comments, Bemerkung, Bemerkungen, Beschreibung, remarque",
}


@dataclass(frozen=True)
class NamedTariff:
    """What `first` and `second` leave open is left to the portfolio's first and second basis."""

    name: str
    tariff: Tariff
    first: BasisChoice = field(default_factory=BasisChoice)
    second: BasisChoice = field(default_factory=BasisChoice)
    female_exit_table: Table | None = None
    safety_loading: bool | None = None

    @property
    def for_women(self) -> Tariff:
        """The tariff where women have a table of their own."""
        if self.tariff.exit_table is None:
            return self.tariff
        if self.female_exit_table is None:
            raise UnreadableError(
                "There is a female_table, but the tariff has one exit_table for all. "
                "Name the tariff among the tariffs and give it a female_exit_table, even if it is the same."
            )
        return replace(self.tariff, exit_table=self.female_exit_table)


Tariffs = Mapping[str, NamedTariff]


def tariff_key(name: Any) -> str:
    return cell_text(name).casefold()


def read_tariffs(path: str | os.PathLike[str], sheet: str | int | None = None) -> Tariffs:
    """The tariffs of a `.toml` file with a table for each, or of a sheet or CSV file with a row for each."""
    name = Path(path).name
    if Path(path).suffix.lower() != ".toml":
        found = read_sheet(path, sheet, wanted=lambda one: _header_row(one.rows) is not None)
        return tariffs_from_rows(found.rows, name, found.decimals)
    entries = read_toml(path)
    if list(entries) == ["tariffs"] and isinstance(entries["tariffs"], dict):
        entries = entries["tariffs"]
    return _collected(list(entries.items()), name)


def as_tariffs(tariffs: Mapping[Any, Any] | str | os.PathLike[str] | None) -> Tariffs:
    """Tariffs from a file's path, or from a mapping of names to tariffs, to their text or to their keys."""
    if isinstance(tariffs, str | os.PathLike):
        return read_tariffs(tariffs)
    if tariffs is not None and not isinstance(tariffs, Mapping):
        raise UnreadableError("tariffs must be a file's path, or a mapping of names to tariffs.")
    return _collected(list(tariffs.items()), "tariffs") if tariffs else {}


def tariffs_from_rows(
    rows: Sequence[Sequence[Any]], source: str = "tariffs", decimals: Sequence[str | None] | None = None
) -> Tariffs:
    """A tariff for each row under a header of `tariff`, `product` and any further keys."""
    top = _header_row(rows)
    if top is None:
        raise UnreadableError(f"{source} needs a header row with tariff, product and the keys, then a row a tariff.")
    keys = [_key(header, source) if cell_text(header) else None for header in rows[top]]
    if repeated := [key for key in keys if key not in (None, "note") and keys.count(key) > 1]:
        raise UnreadableError(f"{source} has two columns for {repeated[0]}. Keep one of them.")
    entries = []
    for number, row in enumerate(rows[top + 1 :], top + 2):
        entry = {}
        for place, (key, cell) in enumerate(zip(keys, row, strict=True)):
            if not cell_text(cell):
                continue
            where = f"{source}, row {number}"
            if key is None:
                raise UnreadableError(f"{where}: column {column_letter(place)} has a value but no header.")
            if any(unit in str(rows[top][place]) for unit in "%‰") and not str(cell).strip().endswith(("%", "‰")):
                raise UnreadableError(f"{where}: '{rows[top][place]}' has a unit. Put it in the cells instead: 4%.")
            if decimals and isinstance(cell, str) and key in KEYS[1:]:
                cell = DECLARED[key].read(cell, f"{where}: {key}", decimals[place])
            elif decimals and isinstance(cell, str) and key in ("interest", "second_interest"):
                rate = parse_number(cell, f"{where}: {key}", decimals[place])
                cell = cell if cell.endswith(("%", "‰")) else rate
            entry[key] = cell
        if entry and "name" not in entry:
            raise UnreadableError(f"{source}, row {number}: the tariff has no name.")
        if entry:
            entries.append((entry.pop("name"), entry))
    return _collected(entries, source)


def _header_row(rows: Sequence[Sequence[Any]]) -> int | None:
    for place, row in enumerate(rows[: MAX_TITLE_ROWS + 1]):
        if {"name", "product"} <= {meaning(cell, _KEYS) for cell in row}:
            return None if any(meaning(cell, HEADERS) == "sum_insured" for cell in row) else place
    return None


def _key(label: Any, source: str) -> str:
    if key := meaning(label, _KEYS):
        return key
    raise unknown_name(f"key in {source}:", label, _KEYS)


def _collected(entries: list[tuple[Any, Any]], source: str) -> Tariffs:
    found: dict[str, NamedTariff] = {}
    for name, entry in entries:
        if tariff_key(name) in found:
            raise UnreadableError(f"{source} names the tariff '{cell_text(name)[:40]}' twice. Rename one.")
        try:
            found[tariff_key(name)] = _named(cell_text(name), entry)
        except ActuarialError as error:
            raise type(error)(f"{source}, '{cell_text(name)[:40]}': {error}") from None
    if not found:
        raise UnreadableError(f"{source} holds no tariff.")
    return found


def _named(name: str, entry: Any) -> NamedTariff:
    if isinstance(entry, NamedTariff):
        return entry
    if not isinstance(entry, Mapping):
        return NamedTariff(name, as_tariff(entry))
    keys = {_key(label, "the tariff"): value for label, value in entry.items()}
    if len(keys) < len(entry):
        raise UnreadableError("The tariff gives a key twice, in two spellings. Keep one of them.")
    product = keys.pop("product", None)
    pairs = [("product", meaning(product, PRODUCT_WORDS) or product), *(p for p in keys.items() if p[0] in KEYS)]
    first, second = BasisChoice.of(keys), BasisChoice.of(keys, "second_")
    for key, rate in (("interest", first.interest), ("second_interest", second.interest)):
        if isinstance(rate, float):
            check_bare_rate(keys[key], rate, key)
    tariff, for_women = tariff_from_pairs(pairs), keys.get("female_exit_table")
    if for_women is not None and tariff.exit_table is None:
        raise UnreadableError("There is a female_exit_table but no exit_table. Give the table for men too.")
    loaded = None if keys.get("safety_loading") is None else is_yes(keys["safety_loading"], "safety_loading")
    if loaded and tariff.product not in BENEFIT_OF:
        raise UnreadableError("safety_loading is only for a pure_endowment or a deferred_annuity. Leave it blank.")
    return NamedTariff(name, tariff, first, second, None if for_women is None else load_table(for_women), loaded)
