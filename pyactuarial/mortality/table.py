"""The mortality table: q by age."""

from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.arrays import Floats, Ints, Values, flatten, floats, restore
from pyactuarial.errors import OutOfRangeError, UnreadableError, require
from pyactuarial.mortality.fractional import ASSUMPTIONS
from pyactuarial.notebook import element, paragraphs, table_html
from pyactuarial.parsing import parse_option

if TYPE_CHECKING:
    import pandas as pd

MAX_AGE = 200
RADIX = 100_000.0


@dataclass(frozen=True, eq=False)
class SelectRates:
    """Select rates: `q[i, s]` holds for entry age `first_age + i` in policy year `s + 1`.

    A row may end early in NaN, and then rejoins the ultimate table there.
    """

    first_age: int
    q: Floats

    def __post_init__(self) -> None:
        q = floats(self.q, "select rates").copy()
        if q.ndim != 2 or not q.size:
            raise UnreadableError("Select rates need a row for each entry age and a column for each policy year.")
        require(~((q < 0) | (q > 1)), "A select rate is {0:g}. Rates of death lie between 0 and 1.", q)
        q.flags.writeable = False
        object.__setattr__(self, "q", q)
        object.__setattr__(self, "first_age", _first_age(self.first_age, len(q)))

    @property
    def last_age(self) -> int:
        return self.first_age + len(self.q) - 1


@dataclass(frozen=True, eq=False)
class Table:
    """One-year probabilities of death `q` for consecutive ages from `first_age`.

    A table is closed if its last q is 1. An open-ended one refuses questions that run past its end.
    With `select` rates, `q` is the ultimate column: the columns (`qx`, `lx`, `dx`) read that, and every value
    for a life (`survival`, present values, contracts) selects at the life's age.
    """

    first_age: int
    q: Floats = field(repr=False)
    name: str = "table"
    source: str = field(default="", repr=False)
    select: SelectRates | None = field(default=None, repr=False)

    def __post_init__(self) -> None:
        q = floats(self.q, "q")
        if q.ndim != 1 or not q.size:
            raise UnreadableError(f"{self.name} needs one rate of death for each age, and at least one age.")
        object.__setattr__(self, "first_age", _first_age(self.first_age, len(q)))
        ages = self.first_age + np.arange(len(q))
        message = "{0} has q = {1:g} at age {2}. Rates of death lie between 0 and 1: is it per cent or per mille?"
        require((q >= 0) & (q <= 1), message, self.name, q, ages)
        end = int(q.argmax()) + 1 if q.max() == 1 else len(q)
        require(q[end:] == 1, "{0} closes with q = 1 at age {1}, but goes on after it.", self.name, ages[end - 1])
        q = q[:end].copy()
        q.flags.writeable = False
        object.__setattr__(self, "q", q)
        self._rates  # noqa: B018 (select rates that leave a gap fail here, not at first use)

    @classmethod
    def from_lx(cls, first_age: int, lx: ArrayLike, name: str = "table", source: str = "") -> "Table":
        """The table behind the survivors `lx`: q(x) = 1 - l(x+1) / l(x). It is closed only if l reaches 0."""
        lives = floats(lx, "lx")
        if lives.ndim != 1 or len(lives) < 2 or not 0 < lives[0] < np.inf:
            raise UnreadableError(f"{name} needs survivors for at least two ages, the first above 0.")
        ages = first_age + np.arange(1, len(lives))
        falls = (lives[1:] <= lives[:-1]) & (lives[1:] >= 0)
        require(falls, "{0} has l = {1:g} at age {2}. Survivors cannot rise or be negative.", name, lives[1:], ages)
        alive = lives[:-1] > 0
        return cls(first_age, (lives[:-1] - lives[1:])[alive] / lives[:-1][alive], name, source)

    @property
    def last_age(self) -> int:
        return self.first_age + len(self.q) - 1

    @property
    def ages(self) -> Ints:
        return np.arange(self.first_age, self.last_age + 1)

    @property
    def is_closed(self) -> bool:
        return bool(self.q[-1] == 1)

    @cached_property
    def ultimate(self) -> "Table":
        """The table without its select rates."""
        return replace(self, select=None) if self.select else self

    def selected(self, entry_age: float) -> "Table":
        """The plain table that a life selected at `entry_age` follows from then on."""
        self.check_age(floats(entry_age, "entry_age"), "entry_age")
        age = int(entry_age)
        require(age == entry_age, "The age is {0:g}, but a table can only start at a whole age.", entry_age)
        row = self._rates[age - self.select.first_age if self.select else 0]
        return Table(age, row[age - self._origin : -1], f"{self.name} [{age}]", self.source)

    def qx(self, age: ArrayLike) -> Values:
        """The probability of dying within a year of `age`."""
        shape, (x,) = flatten(age=age)
        dying = 1 - self.ultimate.survival(x, 1)
        return restore(np.where(x == np.floor(x), self.q[x.astype(np.intp) - self.first_age], dying), shape)

    def lx(self, age: ArrayLike, radix: ArrayLike = RADIX) -> Values:
        """Survivors at `age`, out of `radix` lives at the table's first age."""
        shape, (x, lives) = flatten(age=age, radix=radix)
        require((lives > 0) & (lives < np.inf), "radix is {0:g}. It must be above 0.", lives)
        message = "age is {0:g}, but {1} runs from age {2} to {3}."
        require((x >= self.first_age) & (x <= MAX_AGE + 1), message, x, self.name, self.first_age, self.last_age)
        return restore(lives * self.ultimate.survival(self.first_age, x - self.first_age), shape)

    def dx(self, age: ArrayLike, radix: ArrayLike = RADIX) -> Values:
        """Deaths within a year of `age`: d(x) = l(x) q(x)."""
        return self.qx(age) * self.lx(age, radix)

    def survival(self, age: ArrayLike, years: ArrayLike, method: str = "udd") -> Values:
        """The probability that a life of `age` lives `years` more. `method` is `udd` or `constant_force`."""
        shape, (x, t) = flatten(age=age, years=years)
        self.check_age(x)
        require(t >= 0, "years is {0:g}. It cannot be negative.", t)
        self.check_reach(x + t)
        return restore(self.unchecked_survival(x, t, parse_option(method, "method", ASSUMPTIONS)), shape)

    def check_age(self, age: Floats, name: str = "age") -> None:
        """Refuse an age at which the table knows no life."""
        first, last = self.first_age, self.last_age
        if self.select:
            first, last = self.select.first_age, min(self.select.last_age, last)
        message = "{0} is {1:g}, but {2} " + ("has select rates" if self.select else "runs") + " from age {3} to {4}."
        require((age >= first) & (age < last + 1), message, name, age, self.name, first, last)

    def check_reach(self, age: Floats) -> None:
        """Refuse a question about survival up to `age` if an open-ended table stops before."""
        if not self.is_closed:
            message = (
                "The table {0} is open-ended and stops after age {1}, but the age and term run past that. "
                "Shorten the term, or close the table (PA_CLOSED_TABLE, closed_table)."
            )
            require(age <= self.last_age + 1 + 1e-9, message, self.name, self.last_age)

    def unchecked_survival(self, age: Floats, years: Floats, method: str = "udd") -> Floats:
        """`survival` for arrays that broadcast and have passed the checks. Past the table's end it stays level."""
        row = age.astype(np.intp) - self.select.first_age if self.select else 0
        start = self._lives_at(row, age, method)
        require(start > 0, "age is {0:g}, which nobody reaches under {1}.", age, self.name)
        return self._lives_at(row, age + years, method) / start

    def to_frame(self) -> "pd.DataFrame":
        """The columns `age` and `qx`; for a select table `age`, `select_1`, `select_2`, ... and `ultimate`.

        In a select table's row, the select rates belong to that entry age and `ultimate` to that attained age.
        """
        import pandas as pd

        if not self.select:
            return pd.DataFrame({"age": self.ages, "qx": self.q})
        columns = [f"select_{year + 1}" for year in range(self.select.q.shape[1])]
        select = pd.DataFrame(self.select.q, np.arange(self.select.first_age, self.select.last_age + 1), columns)
        return select.join(pd.Series(self.q, self.ages, name="ultimate"), how="outer").rename_axis("age").reset_index()

    def _repr_html_(self) -> str:
        frame = self.to_frame()
        units = dict.fromkeys(frame.columns[1:], "rate")
        return element("h3", self.name) + paragraphs([self.source]) + table_html(frame, units)

    def _lives_at(self, row: Ints | int, age: Floats, method: str) -> Floats:
        # The rounding keeps a sum of twelfths from slipping past a birthday.
        position = np.minimum((age - self._origin + 1024.0) - 1024.0, self._rates.shape[1] - 1)
        whole = position.astype(np.intp)
        return self._lives[row, whole] * ASSUMPTIONS[method](self._rates[row, whole], position - whole)

    @cached_property
    def _origin(self) -> int:
        return min(self.first_age, self.select.first_age) if self.select else self.first_age

    @cached_property
    def _rates(self) -> Floats:
        """q by attained age from `_origin`: a row for each entry age (one if not select), and a final 0."""
        ultimate = np.concatenate([np.full(self.first_age - self._origin, np.nan), self.q, [0.0]])
        if not self.select:
            return ultimate[None, :]
        rates = np.tile(ultimate, (len(self.select.q), 1))
        for entry_age, (row, select) in enumerate(zip(rates, self.select.q, strict=True), self.select.first_age):
            start = entry_age - self._origin
            years = np.flatnonzero(~np.isnan(select))
            known = select[: min(years[-1] + 1 if len(years) else 0, max(len(row) - 1 - start, 0))]
            row[:start] = 0
            row[start : start + len(known)] = known
            if np.isnan(row).any():
                gap = self._origin + int(np.isnan(row).argmax())
                raise UnreadableError(f"{self.name} has no rate at age {gap} for entry age {entry_age}.")
            if self.is_closed:
                row[-2] = 1
            if (row == 1).any():
                row[int(row.argmax()) : -1] = 1
        return rates

    @cached_property
    def _lives(self) -> Floats:
        lives = np.ones_like(self._rates)
        np.cumprod(1 - self._rates[:, :-1], axis=1, out=lives[:, 1:])
        return lives


def _first_age(age: float, count: int) -> int:
    if not (0 <= age <= MAX_AGE + 1 - count and age == int(age)):
        raise OutOfRangeError(f"A table's ages must be whole, from 0 to {MAX_AGE}. These are {count} from {age:g}.")
    return int(age)
