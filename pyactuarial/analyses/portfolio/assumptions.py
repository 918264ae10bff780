"""What a portfolio is valued on, and which tariff and basis that gives each policy."""

import datetime as dt
import os
from collections.abc import Collection, Mapping
from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

import numpy as np

from pyactuarial.analyses.balance_sheet import PREMIUMS, RESERVES
from pyactuarial.analyses.group.loadings import BENEFIT_OF
from pyactuarial.analyses.portfolio.basis_choice import BasisChoice
from pyactuarial.analyses.portfolio.tariffs import NamedTariff, Tariffs, as_tariffs, tariff_key
from pyactuarial.analyses.portfolio.terms import Terms
from pyactuarial.analyses.rebasing import METHODS, REFERENCE_YEARS
from pyactuarial.basis.interest import Interest, as_interest, flat_rate
from pyactuarial.contract.products import PRODUCTS
from pyactuarial.contract.tariff import PRESETS, Tariff, as_tariff
from pyactuarial.contract.units import COUNT
from pyactuarial.dates import AGE_RULES
from pyactuarial.errors import UnknownNameError, UnreadableError, unknown_name
from pyactuarial.mortality.table import Table
from pyactuarial.parsing import is_yes, parse_option
from pyactuarial.reading.cells import check_bare_rate, quoted
from pyactuarial.reading.date_columns import read_dates
from pyactuarial.reading.extracts.columns import PRODUCT_WORDS
from pyactuarial.reading.headers import cell_text
from pyactuarial.reading.records import SEXES, meaning
from pyactuarial.tables.catalog import load_table

#: The options that only strengthen a provision, and have no part in a best estimate.
STRENGTHENING = ("rebasing", "reference_rate", "reference_years", "at_least_surrender")


@dataclass(frozen=True)
class Assumptions:
    """A policy's own cell comes first, then its named tariff, then `first`, `second` and `tariff` here.

    `tables` are those that policies may name beside the built-in and saved ones. Build it with `assume`.
    """

    first: BasisChoice
    second: BasisChoice
    tariff: NamedTariff | None
    tariffs: Tariffs
    tables: Mapping[str, Table]
    valuation_date: dt.date | None
    age_rule: str
    reserve: str
    premiums: str
    rebasing: str | None = None
    reference_rate: float | None = None
    reference_years: float = REFERENCE_YEARS
    safety_loading: bool = False
    at_least_surrender: bool = False

    @property
    def has_safety_loading(self) -> bool:
        return any(one.safety_loading for one in self._choosers)

    @cached_property
    def has_second_basis(self) -> bool:
        return any(one.second for one in self._choosers)

    @property
    def needs_sex(self) -> bool:
        return any(one.first.female_table or one.second.female_table or one.safety_loading for one in self._choosers)

    @property
    def _choosers(self) -> list["Assumptions | NamedTariff"]:
        return [self, *self.tariffs.values()]

    def check_columns(self, columns: Collection[str]) -> None:
        """Refuse a portfolio of which no policy could find its tariff and basis."""
        if not self.tariff and not {"tariff", "product"} & set(columns):
            raise UnreadableError("There is no tariff. Give one, or a column headed tariff or product.")
        for name in ("table", "interest"):
            if name not in columns and all(getattr(one.first, name) is None for one in self._choosers):
                raise UnreadableError(f"There is no {name}. Give one, or name it in the tariffs or in a column.")
        if (self.first.female_table or self.second.female_table) and "sex" not in columns:
            raise UnreadableError("There is a table for women, but no column is headed sex.")
        if self.has_safety_loading and "sex" not in columns:
            raise UnreadableError("safety_loading depends on the sex, but no column is headed sex.")
        self.second.second_to(self.first)

    def terms(self, tariff: Any, product: Any, table: Any, interest: float | None, sex: Any) -> Terms:
        """The terms of a policy with these cells. A blank is None."""
        named = self._tariff(tariff, product)
        own = None if table is None else self.tables.get(cell_text(table)) or load_table(cell_text(table))
        first = BasisChoice(own, None, interest).otherwise(named.first).otherwise(self.first)
        second = named.second.otherwise(self.second).second_to(first)
        bases = first.basis(sex), second.basis(sex) if self.has_second_basis else None
        is_woman = first.female_table is not None and meaning(sex, SEXES) == "female"
        return Terms(named.name, named.for_women if is_woman else named.tariff, *bases, self._loaded_for(named, sex))

    def _loaded_for(self, named: NamedTariff, sex: Any) -> str:
        loaded = self.safety_loading if named.safety_loading is None else named.safety_loading
        if not loaded or named.tariff.product not in BENEFIT_OF:
            return ""
        if found := meaning(sex, SEXES):
            return found
        raise UnreadableError(
            f"sex is {'blank' if sex is None else quoted(sex)}, but the loading depends on it. Use m or f."
        )

    def _tariff(self, tariff: Any, product: Any) -> NamedTariff:
        if tariff is None and product is not None and tariff_key(product) in self.tariffs:
            return self.tariffs[tariff_key(product)]
        kind = meaning(product, PRODUCT_WORDS)
        if product is not None and kind is None:
            raise unknown_name("product", product, [*PRODUCTS, *(one.name for one in self.tariffs.values())])
        if tariff is not None:
            named = _named_tariff(tariff, self.tariffs)
            if kind and kind != named.tariff.product:
                raise UnreadableError(f"product is {kind}, but the tariff {quoted(tariff)} is {named.tariff.product}.")
            return named
        if self.tariff:
            return replace(self.tariff, tariff=replace(self.tariff.tariff, product=kind)) if kind else self.tariff
        if kind is None or self.tariffs:
            raise UnreadableError("tariff is blank, and the portfolio has no tariff of its own.")
        return NamedTariff("", Tariff(kind))


def assume(
    table: Table | str | None = None,
    interest: Interest | str | None = None,
    tariff: Tariff | str | Mapping[str, Any] | None = None,
    *,
    female_table: Table | str | None = None,
    tariffs: Mapping[Any, Any] | str | os.PathLike[str] | None = None,
    tables: Mapping[str, Table] | None = None,
    valuation_date: Any = None,
    age_rule: str = "nearest",
    reserve: str = "zillmer",
    premiums: str = "net",
    second_table: Table | str | None = None,
    second_female_table: Table | str | None = None,
    second_interest: Interest | str | None = None,
    rebasing: str | None = None,
    reference_rate: float | str | None = None,
    reference_years: float | str = REFERENCE_YEARS,
    safety_loading: bool | str = False,
    at_least_surrender: bool | str = False,
) -> Assumptions:
    """Check the assumptions of a valuation. `reserve` and `premiums` are as in `balance_sheet`.

    `rebasing` is the method of `rebased_reserve` for the second basis. `reference_rate` and `reference_years` are those
    of `interest_reserve`. With `safety_loading`, pure endowments and deferred annuities bear Wyss's loading.
    With `at_least_surrender`, each reserve is topped up to its policy's surrender value.
    """
    first = {"table": table, "female_table": female_table, "interest": interest}
    second = {
        "second_table": second_table,
        "second_female_table": second_female_table,
        "second_interest": second_interest,
    }
    named = as_tariffs(tariffs)
    return Assumptions(
        first=BasisChoice.of(first),
        second=BasisChoice.of(second, "second_"),
        tariff=None if tariff is None else _named_tariff(tariff, named),
        tariffs=named,
        tables={cell_text(name): load_table(one) for name, one in (tables or {}).items()},
        valuation_date=None if valuation_date is None else as_date(valuation_date, "valuation_date"),
        age_rule=parse_option(age_rule, "age_rule", AGE_RULES),
        reserve=parse_option(reserve, "reserve", RESERVES),
        premiums=parse_option(premiums, "premiums", PREMIUMS),
        rebasing=None if rebasing is None else parse_option(rebasing, "rebasing", METHODS),
        reference_rate=None if reference_rate is None else _reference_rate(reference_rate),
        reference_years=COUNT.read(reference_years, "reference_years"),
        safety_loading=is_yes(safety_loading, "safety_loading"),
        at_least_surrender=is_yes(at_least_surrender, "at_least_surrender"),
    )


def _reference_rate(given: float | str) -> float:
    rate = flat_rate(as_interest(given, "reference_rate"), "reference_rate")
    check_bare_rate(given, rate, "reference_rate")
    return rate


def as_date(value: Any, name: str) -> dt.date:
    cell = value.astype("datetime64[D]").item() if isinstance(value, np.datetime64) else value
    try:
        found = read_dates([cell], name)
    except UnreadableError:  # date_order is about the policies
        raise UnreadableError(f"{name} {quoted(cell)} can be read two ways. Write it as 2024-12-31.") from None
    if np.isnat(found.values[0]):
        raise UnreadableError(found.problems.get(0, f"{name} is blank. Give a date such as 2024-12-31."))
    return found.values[0].item()


def _named_tariff(tariff: Any, tariffs: Tariffs) -> NamedTariff:
    """The tariff of that name, or else the one that is written out."""
    if isinstance(tariff, Tariff | Mapping):
        return NamedTariff("", as_tariff(tariff))
    if named := tariffs.get(tariff_key(tariff)):
        return named
    text = tariff if isinstance(tariff, str) else cell_text(tariff)
    try:
        return NamedTariff("", as_tariff(meaning(text, PRODUCT_WORDS) or text))
    except UnknownNameError:
        if "=" in text:
            raise
        names = [one.name for one in tariffs.values()] or [*PRODUCTS, *PRESETS]
        raise unknown_name("tariff", text, names, "Add it to the tariffs, or write it out with its keys.") from None
