"""Read the columns of a batch, each distinct cell once, and note what is wrong or in doubt."""

from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np

from pyactuarial.arrays import Flags, Floats, Ints
from pyactuarial.dates import Days
from pyactuarial.errors import OutOfRangeError, UnreadableError
from pyactuarial.reading.amounts import without_currency
from pyactuarial.reading.cells import check_bare_rate, number_or_none, quoted, read_number
from pyactuarial.reading.date_columns import read_dates
from pyactuarial.reading.extracts.columns import COLUMNS, FLAG_WORDS, FREQUENCY_WORDS, LIFE_WORDS
from pyactuarial.reading.extracts.contents import column_holds, fits
from pyactuarial.reading.extracts.doubts import Doubts
from pyactuarial.reading.extracts.faults import Faults
from pyactuarial.reading.extracts.hints import code_key, coded_as
from pyactuarial.reading.extracts.layout import LABEL, Batch, Layout
from pyactuarial.reading.extracts.statuses import STATE_NAMES, State, state_of
from pyactuarial.reading.extracts.titles import title_notes
from pyactuarial.reading.extracts.total_rows import labelled_totals, unlabelled_total
from pyactuarial.reading.headers import cell_text
from pyactuarial.reading.records import (
    NULLS,
    Column,
    distinct_cells,
    meaning,
    read_cells,
    read_numbers,
    read_sex,
    sex_question,
)
from pyactuarial.reading.units import FORMATTED_BELOW, as_fraction, currency_code, has_own_unit, says_thousands, unit_in

#: A column with a value for each row, or one value for all of them where the extract lacks the column.
Cells: TypeAlias = Any
#: The frequency of a single premium.
SINGLE = -1.0
NEVER = np.datetime64("NaT", "D")
_MOST_CODES, _MOST_REMARKS = 200, 50
_HELD = {
    "date": "dates",
    "rate": "rates",
    "frequency": "frequencies",
    "currency": "currencies",
    "status": "statuses",
    "product": "products",
}


class Reader:
    """`faults` has the first reason against each row, and `doubts` what the user must be warned of."""

    def __init__(self, batch: Batch, layout: Layout) -> None:
        self.cells, self.layout = batch.cells, layout
        self.faults, self.doubts = Faults(len(batch.cells)), Doubts()
        self._distinct: dict[str, tuple[Ints, list[Any]]] = {}
        self.faults.add_each(batch.problems)
        self._check_agreement()
        for name in layout.watched:
            if name != LABEL and (kind := column_holds(layout.header(name), self.cells[name])):
                held = _HELD.get(kind, "codes, which may be statuses")
                advice = "Map it, or leave it out." if layout.header(name) else "Give it a header, or delete it."
                self.doubt(name, f"is not read, but seems to hold {held}", advice)

    def __contains__(self, name: str) -> bool:
        return name in self.layout.places

    def distinct(self, name: str) -> tuple[Ints, list[Any]]:
        """As `distinct_cells`, with the user's meaning in the place of each code."""
        if name not in self._distinct:
            codes, cells = distinct_cells(self.cells[name])
            self._distinct[name] = codes, self._decoded(name, cells)
        return self._distinct[name]

    def numbers(self, name: str) -> Cells:
        """NaN for a blank. Integers stay as they are, since they sort into kinds fastest."""
        if name not in self:
            return np.nan
        if self._is_whole(name):
            return self.cells[name].to_numpy()
        column = without_currency(self.cells[name], self.layout.signs.get(name))
        return self._noted(read_numbers(column, name, self.layout.decimals[name]))

    def amounts(self, name: str) -> Floats:
        """Numbers that are neither blank nor negative."""
        values = np.asarray(self.numbers(name), dtype=np.float64)
        if not values.min(initial=0) >= 0:
            self.faults.add(np.isnan(values), UnreadableError(f"{name} is blank."))
            self.faults.add(values < 0, OutOfRangeError(f"{name} is negative. It must be 0 or more."))
        return values

    def years(self, name: str, blank: float) -> Cells:
        """A number of years, and infinity for a word for life."""

        def read(cell: Any) -> float:
            is_life = cell == np.inf or meaning(cell, LIFE_WORDS)
            return np.inf if is_life else read_number(cell, name, self.layout.decimals[name])

        if self._is_whole(name):
            return self.cells[name].to_numpy()
        if name in self and name not in self.layout.hints.codes and self.cells[name].dtype == np.float64:
            numbers = read_numbers(self.cells[name], name)
            if not numbers.problems:
                return np.where(np.isnan(numbers.values), blank, numbers.values)
        return self.each(name, read, blank)

    def frequencies(self, name: str, blank: float) -> Cells:
        """Instalments a year, or `SINGLE`."""

        def read(cell: Any) -> float:
            word = meaning(cell, FREQUENCY_WORDS) if any(map(str.isalpha, str(cell))) else None
            if word == "single":
                return SINGLE
            if (count := number_or_none(word or cell, None)) is None or count < 0:
                raise UnreadableError(f"{name} is {quoted(cell)}. Give the instalments a year, or map the code.")
            return count

        self.draft(name, lambda cell: fits("frequency", [cell]))
        codes, cells = self.distinct(name) if name in self else (np.arange(0), [])
        rare = {"3", "6"} - set(self.layout.hints.codes.get("frequency", {}).values())
        if odd := [code for code, cell in enumerate(cells[:_MOST_CODES]) if code_key(cell) in rare]:
            advice = "If these are codes, or months between payments, map each value. If not, map them to themselves."
            self.doubt(name, "is read as instalments a year, also where it has", advice, np.isin(codes, odd))
        return self.each(name, read, blank)

    def rates(self, name: str) -> Floats:
        """Under a header with a per cent sign, 3.25 is 3.25 %, but 0.05 may be a cell formatted as 5 %."""
        header = self.layout.header(name)
        unit = unit_in(header) or "fraction"

        def read(cell: Any) -> float:
            rate = read_number(cell, name, self.layout.decimals[name])
            if unit == "fraction" or has_own_unit(cell):
                check_bare_rate(cell, rate, name)
                return rate
            if 0 < abs(rate) < FORMATTED_BELOW:
                raise UnreadableError(
                    f"{name} is {rate:g} under the header '{header}': {100 * as_fraction(rate, unit):g} % or "
                    f"{100 * rate:g} %? Take the unit out of the header, and write the rates as 3.25% or 0.0325."
                )
            return as_fraction(rate, unit)

        codes, cells = self.distinct(name)
        high = [n for n, cell in enumerate(cells) if unit == "percent" and type(cell) is float and 0.1 <= cell < 0.15]
        if high:
            advice = "If the cells are formatted in per cent, take the unit out of the header."
            self.doubt(name, "is read as per cent, also where it has", advice, np.isin(codes, high))
        return self._noted(read_cells(codes, cells, read, np.nan, np.float64))

    def dates(self, name: str) -> Days:
        """NaT for a blank, and throughout if there is no such column."""
        if name not in self:
            return np.broadcast_to(NEVER, len(self.cells))
        return self._noted(
            read_dates(self.cells[name], name, self.layout.date_order, self.layout.hints.epoch, settled=True)
        )

    def flags(self, name: str) -> Cells:
        """False for a blank, a no or a 0, and true for all else."""
        return self.each(name, lambda cell: meaning(code_key(cell), FLAG_WORDS) != "no", False, bool)

    def sexes(self) -> Cells:
        """As `read_sex`."""
        return self.each("sex", read_sex, -1, np.int8)

    def states(self, name: str, unknown: str, read: Callable[[Any], State] = state_of) -> Cells:
        """The `State` of each row. `unknown` tells the user what becomes of a row whose status is not understood."""
        states = self.each(name, read, State.BLANK, np.int8)
        if name in self:
            advice = f"{unknown} Map each value to one of: {STATE_NAMES}."
            self.doubt(name, "has statuses that are not understood", advice, states == State.UNKNOWN)
            self.draft(name, lambda cell: read(cell) != State.UNKNOWN)
        return states

    def each(self, name: str, read: Callable[[Any], Any], blank: Any, dtype: Any = np.float64) -> Cells:
        """`read` of each cell. A word for an empty cell is `blank`."""
        if name not in self:
            return blank
        return self._noted(read_cells(*self.distinct(name), lambda c: blank if c in NULLS else read(c), blank, dtype))

    def draft(self, name: str, is_known: Callable[[Any], Any]) -> None:
        """Note a column's other codes, for the draft of a mapping."""
        cells = self.distinct(name)[1][:_MOST_CODES] if name in self else []
        unknown = (cell for cell in cells if cell_text(cell) and cell not in NULLS and not is_known(cell))
        self.doubts.unmapped |= {(coded_as(name), code_key(cell)) for cell in unknown}

    def refuse_cells(self, name: str, rows: Flags, message: str) -> None:
        """A fault for each of `rows`, with its cell as the file has it at the `{}` of the message."""
        if np.any(rows):
            places = np.flatnonzero(rows)
            codes, cells = distinct_cells(self.cells[name].iloc[places])
            errors = {code: OutOfRangeError(message.format(quoted(cell))) for code, cell in enumerate(cells)}
            kinds = np.full(len(self.cells), len(cells))
            kinds[places] = codes
            self.faults.add_by_kind(errors, kinds)

    def refuse_totals(self, sums: Floats, *others: Cells) -> None:
        """Refuse the rows of totals. One without a sum may be a row of units or a footnote, and is heeded too."""
        remarks = np.flatnonzero(np.isnan(sums)) if self.faults.errors else np.arange(0)
        if len(remarks):
            rows = self.cells.iloc[np.union1d(remarks[:_MOST_REMARKS], remarks[-_MOST_REMARKS:])].to_numpy()
            lines = ([cell for cell in row if isinstance(cell, str)] for row in rows)
            self.doubts.notes += title_notes(lines, self.layout.places, self.layout.hints)
        labels = [self.cells[name] for name in ("policy_id", LABEL) if name in self.cells]
        totals = labelled_totals(labels, sums)
        row, sure = unlabelled_total(sums, others, remarks) or (None, False)
        if row is not None and sure:
            totals.append(row)
        elif row is not None and row not in totals:
            note = "has the sum of all other rows, and is counted as a policy. If it is a total, delete it."
            self.doubts.notes.append(f"Row {self.cells.index[row]} {note}")
        self.faults.add_each(dict.fromkeys(totals, "This row is a total of other rows, not a policy. Delete it."))

    def doubt(self, name: str, finding: str, advice: str, rows: Flags | None = None) -> None:
        """Warn of a column's cells, or of those in `rows`."""
        if rows is None or rows.any():
            codes, cells = distinct_cells(self.cells[name] if rows is None else self.cells[name][rows])
            counts = np.bincount(codes + 1, minlength=len(cells) + 1)[1:].tolist()
            called = f"'{header[:60]}'" if (header := self.layout.header(name)) else name
            self.doubts.note(f"The column {called} {finding}", advice, cells, counts)

    def _check_agreement(self) -> None:
        """Refuse cells that are each sound, but not together. The layout remembers those of the first batch."""
        seen = {
            name: [*self._decoded(name, first), *self.distinct(name)[1]]
            for name, first in self.layout.first_seen.items()
            if name in self
        }
        if question := sex_question(seen.get("sex", ())):
            raise UnreadableError(question)
        units = [str(cell).strip() for cell in seen.get("currency", ()) if cell not in NULLS]
        currencies = sorted({currency_code(unit) or code_key(unit).upper() for unit in units} - {""})
        if len(currencies) > 1 or any(map(says_thousands, units)):
            raise UnreadableError(
                f"The column '{self.layout.header('currency')}' says that the amounts are in "
                f"{' and '.join(currencies[:10])[:200]}. Value each currency by itself, in whole units. "
                "If the amounts are converted already, leave the column out."
            )

    def _decoded(self, name: str, cells: Sequence[Any]) -> list[Any]:
        known = self.layout.hints.codes.get(coded_as(name)) if name in COLUMNS else None
        return [known.get(code_key(cell), cell) for cell in cells] if known else list(cells)

    def _is_whole(self, name: str) -> bool:
        return name in self and self.cells[name].dtype.kind == "i" and isinstance(self.cells[name].dtype, np.dtype)

    def _noted(self, column: Column) -> Cells:
        self.faults.add_each(column.problems)
        return column.values
