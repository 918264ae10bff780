"""Array types, and the conversions that let every function take one policy or many."""

from collections.abc import Iterable
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from pyactuarial.errors import UnreadableError, require

Floats: TypeAlias = NDArray[np.float64]
Ints: TypeAlias = NDArray[np.intp]
Flags: TypeAlias = NDArray[np.bool_]
#: What a function returns for array-like input: a float for numbers, an array for arrays.
Values: TypeAlias = Any


def floats(values: ArrayLike, name: str) -> Floats:
    """Read an argument as an array of floats, naming it if that fails."""
    try:
        return np.asarray(values, dtype=np.float64)
    except (TypeError, ValueError, OverflowError):
        raise UnreadableError(f"{name} must be a number or an array of numbers.") from None


def flatten(**arguments: ArrayLike) -> tuple[tuple[int, ...], list[Floats]]:
    """Broadcast the arguments together. Returns their common shape and each as one value per row."""
    arrays = [floats(values, name) for name, values in arguments.items()]
    try:
        shape = np.broadcast(*arrays).shape
    except ValueError:
        shapes = ", ".join(f"{name} {array.shape}" for name, array in zip(arguments, arrays, strict=True) if array.ndim)
        raise UnreadableError(f"The arrays do not match in shape: {shapes}.") from None
    return shape, [(array if array.shape == shape else np.full(shape, array)).reshape(-1) for array in arrays]


def restore(values: ArrayLike, shape: tuple[int, ...]) -> Values:
    """Undo `flatten`: a float where the arguments were numbers, else an array of their shape."""
    array = np.asarray(values).reshape(shape)
    return array if shape else array.item()


def total(parts: Iterable[Values]) -> Values:
    """The sum, or 0. Unlike `sum`, it spends no pass over an array on adding it to 0."""
    rest = iter(parts)
    return sum(rest, next(rest, 0.0))


def check_shapes(**arguments: ArrayLike) -> None:
    """Refuse arguments that do not broadcast together, naming them."""
    flatten(**arguments)


def check_amount(amount: Floats, name: str) -> None:
    require((amount >= 0) & (amount < np.inf), "{0} is {1:g}. It must be 0 or more.", name, amount)


def unwrap(values: ArrayLike) -> Values:
    """A float for a single number, else the array."""
    array = np.asarray(values)
    return array if array.ndim else array.item()


def quotient(above: ArrayLike, below: ArrayLike, otherwise: ArrayLike = 0.0) -> Floats:
    """`above` / `below`, or `otherwise` where `below` is not above 0."""
    positive = np.greater(below, 0)
    if positive.all() and np.ndim(otherwise) == 0:
        return np.asarray(np.divide(above, below))
    return np.where(positive, np.divide(above, np.where(positive, below, 1)), otherwise)


def fraction(values: ArrayLike, name: str) -> Floats:
    """A checked dividend step or loading."""
    rate = floats(values, name)
    require(rate >= 0, "{0} is {1:g}. It must be 0 or more.", name, rate)
    require(rate < 1, "{0} is {1:g}, but must be a fraction below 1. If you mean {1:g} %, write {1:g}%.", name, rate)
    return rate
