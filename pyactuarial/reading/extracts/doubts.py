"""What was not understood in an extract, counted over its batches and put into words."""

from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Any

import pandas as pd

from pyactuarial.reading.headers import cell_text

_KEPT, _SHOWN, _EXAMPLES = 200, 30, 3


@dataclass
class Doubts:
    """The cells in doubt with their counts, under a sentence and its advice. None stands for those not kept.

    `unmapped` has the kinds and codes that a mapping should explain, and `notes` are sentences about no column.
    """

    cells: dict[tuple[str, str], Counter[str | None]] = field(default_factory=dict)
    unmapped: set[tuple[str, str]] = field(default_factory=set)
    notes: list[str] = field(default_factory=list)

    def note(self, sentence: str, advice: str, cells: Sequence[Any], counts: Iterable[int]) -> None:
        counts = list(counts)
        found: Counter[str | None] = Counter({None: sum(counts[_KEPT:])})
        for cell, count in zip(cells[:_KEPT], counts, strict=False):
            found[cell_text(cell.date() if isinstance(cell, pd.Timestamp) else cell)[:40]] += count
        del found[""]
        self.add(Doubts({(sentence, advice): +found}))

    def add(self, other: "Doubts") -> None:
        self.unmapped |= other.unmapped
        self.notes += [note for note in other.notes if note not in self.notes]
        for key, cells in other.cells.items():
            if cells:
                self.cells.setdefault(key, Counter()).update(cells)

    def sentences(self) -> list[str]:
        counted = (f"{sentence}: {_listed(cells)}. {advice}" for (sentence, advice), cells in self.cells.items())
        return [*self.notes, *counted]


def _listed(cells: Counter[str | None]) -> str:
    if None in cells or len(cells) > _SHOWN:
        examples = [f"'{cell}'" for cell in cells if cell is not None][:_EXAMPLES]
        return f"{', '.join(examples)} and others, in {cells.total():,} rows"
    return ", ".join(f"'{cell}' ({count:,} row{'s' * (count > 1)})" for cell, count in cells.most_common())
