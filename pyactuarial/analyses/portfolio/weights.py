"""How much each kind of policy counts in a total."""

from dataclasses import dataclass
from functools import partial

from pyactuarial.analyses.portfolio.kinds import Policies
from pyactuarial.arrays import Floats, Ints
from pyactuarial.grouping import sum_by


@dataclass(frozen=True)
class Weights:
    """For each kind: its sound rows, their policies, and the multiple of its value that they add up to."""

    rows: Floats
    policies: Floats
    amount: Floats

    @classmethod
    def of(cls, policies: Policies) -> "Weights":
        sound = ~policies.faults.failed if policies.faults.errors else slice(None)
        add = partial(sum_by, policies.kind[sound], size=len(policies.kinds.group))
        rows = add(None)
        return cls(rows, *(rows if each is None else add(each[sound]) for each in (policies.count, policies.multiple)))

    def of_kinds(self, members: Ints) -> "Weights":
        return Weights(self.rows[members], self.policies[members], self.amount[members])
