"""A status: the condition on one or two lives under which payments are made."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from pyactuarial.arrays import Floats, floats
from pyactuarial.mortality.table import Table
from pyactuarial.parsing import parse_option
from pyactuarial.tables.catalog import load_table

#: The probability of each status from those of its independent lives, and its end from theirs.
_RULES: dict[str, tuple[Callable[[Floats, Floats], Floats], Callable[[Floats, Floats], Floats]]] = {
    "joint": (np.multiply, np.minimum),
    "last_survivor": (lambda first, second: first + second - first * second, np.maximum),
    "reversionary": (lambda first, second: (1 - first) * second, lambda first, second: second),
}
STATUSES = tuple(_RULES)
AGE_NAMES = ("age", "second_age")


@dataclass(frozen=True)
class Status:
    """Lives with a table each. `joint` holds while all live (for ever if there are none), `last_survivor` while
    one does, and `reversionary` while the second has outlived the first. Methods take an array of ages per life.
    """

    tables: tuple[Table, ...]
    kind: str = "joint"

    def __post_init__(self) -> None:
        object.__setattr__(self, "kind", parse_option(self.kind, "status", STATUSES))

    def check_ages(self, ages: Sequence[Floats]) -> None:
        for table, age, name in zip(self.tables, ages, AGE_NAMES, strict=False):
            table.check_age(age, name)

    def check_reach(self, ages: Sequence[Floats], years: Floats) -> None:
        for table, age in zip(self.tables, ages, strict=True):
            table.check_reach(age + years)

    def horizon(self, ages: Sequence[Floats]) -> Floats:
        """The years after which the status has failed for certain: infinite under an open-ended table."""
        lives = zip(self.tables, ages, strict=True)
        ends = [(table.last_age + 1 if table.is_closed else np.inf) - age for table, age in lives]
        return reduce(_RULES[self.kind][1], ends) if ends else np.array(np.inf)

    def probability(self, ages: Sequence[Floats], years: Floats, method: str = "udd") -> Floats:
        lives = [table.unchecked_survival(age, years, method) for table, age in zip(self.tables, ages, strict=True)]
        return reduce(_RULES[self.kind][0], lives) if lives else np.ones_like(years)


def joint_table(table: Table | str, age: int, second_table: Table | str, second_age: int) -> Table:
    """The table of the first death of two lives, by the first life's age. It prices any product on joint lives."""
    table, second_table = load_table(table), load_table(second_table)
    Status((table, second_table)).check_ages([floats(age, "age"), floats(second_age, "second_age")])
    first, second = table.selected(age).q, second_table.selected(second_age).q
    years = min(len(first), len(second))
    q = 1 - (1 - first[:years]) * (1 - second[:years])
    return Table(age, q, f"{table.name} at {age} and {second_table.name} at {second_age}")
