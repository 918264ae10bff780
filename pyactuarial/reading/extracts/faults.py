"""Why rows have no value."""

from collections.abc import Mapping

import numpy as np
import pandas as pd

from pyactuarial.arrays import Flags, Ints
from pyactuarial.errors import ActuarialError, UnreadableError


class Faults:
    """The first fault of each row. `codes` points into `errors`, and is -1 for a sound row."""

    def __init__(self, rows: int) -> None:
        self.codes: np.ndarray = np.full(rows, -1, dtype=np.int8)  # the first fault widens it
        self.errors: list[ActuarialError] = []
        self._known: dict[str, int] = {}

    @property
    def failed(self) -> Flags:
        return self.codes >= 0

    def add(self, rows: Flags, error: ActuarialError) -> None:
        if rows.any():
            code = self._code(error)
            self.codes[rows & ~self.failed] = code

    def add_each(self, problems: Mapping[int, str]) -> None:
        """Cells that cannot be read, by row."""
        codes = {message: self._code(UnreadableError(message)) for message in dict.fromkeys(problems.values())}
        rows = np.fromiter(problems, np.intp, len(problems))
        found = np.fromiter(map(codes.__getitem__, problems.values()), np.int32, len(problems))
        self.codes[rows] = np.where(self.codes[rows] < 0, found, self.codes[rows])

    def reject(self, rows: Flags, message: str, *values: np.ndarray) -> None:
        """`message` is a format string for each row's `values`."""
        if np.any(rows):
            places = np.flatnonzero(rows & ~self.failed).tolist()
            self.add_each({row: message.format(*(value[row] for value in values)) for row in places})

    def add_by_kind(self, errors: Mapping[int, ActuarialError], kinds: Ints) -> None:
        """The errors of whole kinds of row. `kinds` has the kind of each row."""
        if errors:
            codes = np.full(kinds.max() + 1, -1, dtype=np.int32)
            codes[list(errors)] = [self._code(error) for error in errors.values()]
            self.codes = np.where(self.failed, self.codes, codes[kinds])

    def reasons(self) -> pd.Categorical:
        return pd.Categorical.from_codes(self.codes, pd.Index(list(self._known), dtype=str), validate=False)

    def _code(self, error: ActuarialError) -> int:
        code = self._known.setdefault(str(error), len(self.errors))
        if code == len(self.errors):
            self.codes = self.codes.astype(np.int32, copy=False)
            self.errors.append(type(error)(str(error)))  # without its traceback, which would keep arrays alive
        return code
