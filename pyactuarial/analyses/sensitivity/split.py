"""The change in a value between two bases, split into mortality alone, interest alone and both."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.arrays import Values
from pyactuarial.basis.basis import Basis
from pyactuarial.basis.payments import LIFE
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.tariff import Tariff


@dataclass(frozen=True)
class Split:
    """A value on the `first` basis, and its changes with the second table alone, the second interest alone, and both.

    `both` is the whole change. It differs from `mortality + interest` by the `interaction`.
    """

    first: Values
    mortality: Values
    interest: Values
    both: Values

    @property
    def second(self) -> Values:
        """The value on the second basis."""
        return self.first + self.both

    @property
    def interaction(self) -> Values:
        return self.both - self.mortality - self.interest

    def total(self) -> "Split":
        """The sums over a block of policies."""
        return Split(*(float(np.sum(part)) for part in (self.first, self.mortality, self.interest, self.both)))


def split_change(value: Callable[[Basis], Values], basis: Basis, second_basis: Basis) -> Split:
    """Split the change in any `value(basis)`, a number or an array, by taking it on the four mixed bases."""
    first = value(basis)
    mortality = value(Basis(second_basis.table, basis.interest))
    interest = value(Basis(basis.table, second_basis.interest))
    return Split(first, mortality - first, interest - first, value(second_basis) - first)


def reserve_change(
    basis: Basis,
    second_basis: Basis,
    tariff: Tariff | str,
    age: ArrayLike,
    term: ArrayLike = LIFE,
    duration: ArrayLike = 0,
    sum_insured: ArrayLike = 1.0,
    premium_term: ArrayLike | None = None,
    reserve: str = "net",
) -> Split:
    """The change in the `reserve` of each policy: Christen (1939), Tables 2 and 5.

    As in the paper, each basis has its own net premium, so a policy's net reserve at issue is 0 on all of them.
    A curve in `second_basis` starts at the `duration`.
    """

    def value(mixed: Basis) -> Values:
        return Contract(mixed, tariff, age, term, sum_insured, premium_term).reserve(duration, reserve)

    return split_change(value, basis, second_basis.from_today())
