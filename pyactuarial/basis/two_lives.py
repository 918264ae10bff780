"""Present values for two independent lives, with a table each."""

from dataclasses import dataclass

from numpy.typing import ArrayLike

from pyactuarial.arrays import Values
from pyactuarial.basis.interest import Interest, as_interest
from pyactuarial.basis.payments import LIFE, annuity_value, insurance_value
from pyactuarial.errors import OutOfRangeError
from pyactuarial.mortality.table import Table
from pyactuarial.tables.catalog import load_table
from pyactuarial.tables.status import Status


@dataclass(frozen=True, init=False)
class TwoLives:
    """The `status` is `joint` (both live), `last_survivor` (one lives) or `reversionary` (only the second lives).

    Deaths are spread evenly for each life, not for the pair. Other arguments are those of `Basis.annuity`.
    """

    status: Status
    interest: Interest

    def __init__(
        self, table: Table | str, second_table: Table | str, interest: Interest | str, status: str = "joint"
    ) -> None:
        object.__setattr__(self, "status", Status((load_table(table), load_table(second_table)), status))
        object.__setattr__(self, "interest", as_interest(interest))

    def annuity(
        self,
        age: ArrayLike,
        second_age: ArrayLike,
        term: ArrayLike = LIFE,
        deferral: ArrayLike = 0,
        frequency: float = 1,
        timing: str = "due",
        growth: ArrayLike = 0,
        method: str = "udd",
    ) -> Values:
        """The value of 1 a year while the status holds."""
        ages = (age, second_age)
        return annuity_value(self.status, self.interest, ages, term, deferral, frequency, timing, growth, 0, method)

    def insurance(
        self,
        age: ArrayLike,
        second_age: ArrayLike,
        term: ArrayLike = LIFE,
        deferral: ArrayLike = 0,
        frequency: float = 1,
        growth: ArrayLike = 0,
    ) -> Values:
        """The value of 1 on the first death (`joint`) or the second (`last_survivor`)."""
        if self.status.kind == "reversionary":
            raise OutOfRangeError("status is reversionary, which only an annuity can be. Use joint or last_survivor.")
        return insurance_value(self.status, self.interest, (age, second_age), term, deferral, frequency, growth)
