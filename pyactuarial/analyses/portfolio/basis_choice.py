"""A choice of tables and interest, parts of which may be left to another."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

from pyactuarial.basis.basis import Basis
from pyactuarial.basis.interest import Interest, as_interest
from pyactuarial.errors import UnreadableError
from pyactuarial.mortality.table import Table
from pyactuarial.reading.cells import quoted
from pyactuarial.reading.records import SEXES, meaning
from pyactuarial.tables.catalog import load_table

BASIS_KEYS = ("table", "female_table", "interest")


@dataclass(frozen=True)
class BasisChoice:
    """`table` serves both sexes unless there is a `female_table`."""

    table: Table | None = None
    female_table: Table | None = None
    interest: Interest | None = None

    @classmethod
    def of(cls, keys: Mapping[str, Any], prefix: str = "") -> "BasisChoice":
        """From the keys that begin with `prefix`. None is the same as no key."""
        table, female_table, interest = (keys.get(prefix + key) for key in BASIS_KEYS)
        if table is None and female_table is not None:
            raise UnreadableError(f"There is a {prefix}female_table but no {prefix}table. Give the table for men too.")
        if isinstance(interest, bool):
            raise UnreadableError(f"{prefix}interest is a truth value. Give a rate such as 2%.")
        men, women = (None if one is None else load_table(one) for one in (table, female_table))
        return cls(men, women, None if interest is None else as_interest(interest, f"{prefix}interest"))

    def __bool__(self) -> bool:
        return self.table is not None or self.interest is not None

    def otherwise(self, other: "BasisChoice") -> "BasisChoice":
        """What this leaves open comes from `other`. The tables for men and women go together."""
        tables = self if self.table else other
        return BasisChoice(
            tables.table, tables.female_table, other.interest if self.interest is None else self.interest
        )

    def second_to(self, first: "BasisChoice") -> "BasisChoice":
        """This as the second basis. A forgotten table for women would put them on the men's unnoticed."""
        second = self.otherwise(first)
        if first.female_table and not second.female_table:
            raise UnreadableError(
                "There is a female_table and a second_table, but no second_female_table. "
                "Give it too, even if it is the same as second_table."
            )
        return second

    def _table(self, sex: Any) -> Table:
        if self.table is None:
            raise UnreadableError("table is blank, and neither the tariff nor the portfolio has one.")
        if self.female_table is None:
            return self.table
        if found := meaning(sex, SEXES):
            return self.table if found == "male" else self.female_table
        raise UnreadableError(
            f"sex is {'blank' if sex is None else quoted(sex)}, but the table depends on it. Use m or f."
        )

    def basis(self, sex: Any) -> Basis:
        if self.interest is None:
            raise UnreadableError("interest is blank, and neither the tariff nor the portfolio has one.")
        return Basis(self._table(sex), self.interest)
