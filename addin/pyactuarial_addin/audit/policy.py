"""The policy that an audit workbook is written for, and the steps in which it is worked out."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from pyactuarial.contract.keys import INSTALMENT_KEYS, KEYS, Tariff
from pyactuarial.contract.products import Product
from pyactuarial.mortality.table import Table
from pyactuarial.tables.catalog import load_table

#: The keys that every audit sheet offers, whether or not its tariff has them.
_ALWAYS = (*KEYS[1 : KEYS.index("timing")], "annuity_frequency", *INSTALMENT_KEYS)
_LONGEST_GUARANTEE = 30


class Step(NamedTuple):
    """A quantity under its `name`, in the reader's notation and as a cell holds it.

    In a formula, `{name}` is a column's cell for the same anniversary, `{+name}` and `{^name}` the next and the last
    one's, and `name_0` that at issue. A name with § after it exists once for each `Side`.
    """

    name: str
    label: str
    notation: str
    formula: str
    unit: str = "0.0000000"


class Side(NamedTuple):
    """A table and interest: the policy's own, or with the `suffix` _exit those of its exit values."""

    table: Table
    interest: str = "interest"
    suffix: str = ""
    entry: str = "age"

    def title(self, sheet: str) -> str:
        return sheet + self.suffix.replace("_", ", ")

    def steps(self, steps: Iterable[Step]) -> list[Step]:
        return [Step(*(part.replace("§", self.suffix) for part in step)) for step in steps]

    def lookup(self, column: str, years: str) -> str:
        """A commutation value `years` after entry. Past the end of a closed table it is that of the last row, 0."""
        return f"INDEX(column_{column}§,MIN(age+{years},end_age§)-first_age§+1)".replace("§", self.suffix)

    @property
    def a_year_older(self) -> "Side":
        """For the life that CRVM compares with. Only a select table has other rates for it."""
        entry = f"MIN(age+1,{self.entry_ages[-1]})"
        return self._replace(suffix=self.suffix + "_next" * bool(self.table.select), entry=entry)

    @property
    def entry_ages(self) -> range:
        rates = self.table.select or self.table
        return range(rates.first_age, min(rates.last_age, self.table.last_age) + 1)

    @property
    def ages(self) -> range:
        """The rows of the commutation columns, which end one year after the table."""
        return range(self.entry_ages[0], self.table.last_age + 2)


@dataclass(frozen=True)
class Policy:
    """One policy on one rate of interest. A term for life is infinite."""

    table: Table
    interest: float
    tariff: Tariff
    age: int
    term: float
    sum_insured: float
    premium_term: float | None

    @property
    def product(self) -> Product:
        return self.tariff.kind

    @cached_property
    def keys(self) -> tuple[str, ...]:
        """The tariff's keys that stand on the sheet. The formulas have only these."""
        unfit = ["annuity_frequency"] * (not self.product.is_annuity)
        unfit += ["zillmer", "zillmer_premium_sum"] * bool(self.tariff.zillmer_rule)
        unfit += [key for key in INSTALMENT_KEYS if key.startswith("loading") and self.product.single_premium]
        return tuple(key for key in KEYS if key in (*_ALWAYS, *self.tariff.given) and key not in unfit)

    def cell(self, key: str, otherwise: str = "") -> str:
        """The name of a key's input, if the sheet has it."""
        return key if key in self.keys else otherwise

    @cached_property
    def sides(self) -> tuple[Side, ...]:
        """The last is that of the exit values."""
        table, interest = self.tariff.exit_table, self.cell("exit_interest")
        if not (table or interest):
            return (Side(self.table),)
        return Side(self.table), Side(load_table(table or self.table), interest or "interest", "_exit")

    @property
    def entry_ages(self) -> range:
        return range(max(side.entry_ages[0] for side in self.sides), min(side.entry_ages.stop for side in self.sides))

    @property
    def longest_guarantee(self) -> int:
        return int(max(self.tariff.guarantee, _LONGEST_GUARANTEE)) if self.tariff.guarantee else 0

    @property
    def longest_term(self) -> int:
        lifetime = max(side.ages[-1] for side in self.sides) - self.entry_ages[0]
        return int(max(lifetime, self.term if self.term < float("inf") else 0))

    @property
    def rows(self) -> int:
        """The anniversaries that any input in range can need."""
        return self.longest_term + self.longest_guarantee + 1


def total(*terms: str) -> str:
    """The sum of those terms that there are."""
    return "+".join(filter(None, terms)) or "0"


def times(*factors: str) -> str:
    """The product, or nothing if a factor is missing."""
    return "*".join(factor for factor in factors if factor != "1") if all(factors) else ""
