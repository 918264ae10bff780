"""The arguments that many functions share, each with its reader and its help."""

from collections.abc import Callable
from functools import lru_cache
from itertools import chain
from typing import Annotated, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from pyactuarial.analyses.balance_sheet import PREMIUMS
from pyactuarial.basis.interest import Curve, Interest, as_interest
from pyactuarial.basis.payments import CONTINUOUS, METHODS, TIMINGS
from pyactuarial.contract.tariff import Tariff, as_tariff, is_label, takes_a_list, tariff_from_pairs
from pyactuarial.errors import UnreadableError
from pyactuarial.mortality.fractional import ASSUMPTIONS
from pyactuarial.mortality.improvement import Improvement
from pyactuarial.mortality.table import MAX_AGE, Table
from pyactuarial.parsing import option_word
from pyactuarial.tables.catalog import load_scale, load_table
from pyactuarial_addin.worksheet import cells
from pyactuarial_addin.worksheet.cells import Cell, Grid
from pyactuarial_addin.worksheet.readers import NUMBER, RANGE, SUM, TEXT, YEARS_OR_LIFE, Reader, choice

Parsed = TypeVar("Parsed")


def _cached_by_content(parse: Callable[[Grid, str], Parsed]) -> Callable[[Grid, str], Parsed]:
    """The cells' types are part of the key, or TRUE would find the result for 1."""
    cached = lru_cache(maxsize=64)(lambda grid, name, types: parse(grid, name))
    return lambda grid, name: cached(tuple(map(tuple, grid)), name, tuple(map(type, chain.from_iterable(grid))))


def _named_table(cell: Cell, name: str) -> Table:
    if not isinstance(cell, str):
        raise UnreadableError(f"{name} is {cells.shown(cell)}. Give a table's name, or a range of age and q.")
    return load_table(cell)


@_cached_by_content
def _table_range(grid: Grid, name: str) -> Table:
    from pyactuarial.reading.tables import table_from_rows

    cells.refuse_errors(grid, name)
    return table_from_rows(grid, name)


def _holds_a_table(grid: Grid) -> bool:
    """One column, or one row of text, holds a name for each policy."""
    return len(grid[0]) > 1 and (len(grid) > 1 or any(isinstance(cell, int | float) for cell in grid[0]))


def _rate(cell: Cell, name: str) -> Interest:
    return as_interest(cells.number(cell, name), name)


def curve_in(grid: Grid, name: str, column: str | None = None, unit: str | None = None, asks: bool = False) -> Curve:
    """The curve in a range. With `asks`, a question names the argument that answers it."""
    from pyactuarial.reading.tables.curves import CURVE
    from pyactuarial.reading.tables.layouts import Options, in_range

    cells.refuse_errors(grid, name)
    return Curve(*in_range(CURVE, grid, name, Options.of(column, None, unit) if asks else None))


def _holds_a_curve(grid: Grid) -> bool:
    """A curve has a term, which is too large to be a rate, in the first of two columns, or it has terms and labels."""
    if len(grid[0]) == 2 and any((cells.number_or_none(row[0]) or 0) >= 1 for row in grid):
        return True
    if len(grid[0]) < 2 or len(grid) < 2:
        return False
    heads = chain(*grid[: min(len(grid) - 1, 20)], (row[0] for row in grid[:20]))
    texts = {cell for cell in heads if isinstance(cell, str) and cell.strip()}
    if not (labels := [text for text in texts if cells.number_or_none(text) is None]):
        return False
    from pyactuarial.reading.tables.terms import tenor

    terms = [cell for row in grid[:40] for cell in row if (cells.number_or_none(cell) or 0) >= 1]
    return len(terms) + sum(tenor(text) is not None for text in labels) > 1


def scale_in(grid: Grid, kind: str | None = None) -> Improvement:
    """The improvement scale in a range, of one number for all ages, or of a name."""
    from pyactuarial.reading.tables.layouts import in_range
    from pyactuarial.reading.tables.scales import scale_subject

    cells.refuse_errors(grid, "scale")
    if len(grid) * len(grid[0]) > 1:
        rows = [[cells.number(cell, "scale") if isinstance(cell, float) else cell for cell in row] for row in grid]
        return in_range(scale_subject(kind), rows, "scale")
    if isinstance(only := grid[0][0], str) and only.strip()[:1].isalpha():
        return load_scale(only, kind)
    return Improvement.of(kind or "rate", 0, np.full(MAX_AGE + 1, cells.number(only, "scale")))


def _tariff_text(cell: Cell, name: str) -> Tariff:
    return as_tariff(cells.text(cell, name))


@_cached_by_content
def _tariff_range(grid: Grid, name: str) -> Tariff:
    """The rest of a key's row is its list by year."""
    cells.refuse_errors(grid, name)
    pairs = []
    for label, *rest in grid:
        values = [row[0] for row in cells.trimmed([[cell] for cell in rest])] or [None]
        if len(values) > 1 and not takes_a_list(label):
            raise UnreadableError(
                f"{name} has more than one value for {cells.shown(label)}. Give two columns: labels and values. "
                "Only a key by year may go on in its row."
            )
        pairs.append((label, values if len(values) > 1 else values[0]))
    return tariff_from_pairs(pairs)


def _holds_a_tariff(grid: Grid) -> bool:
    """Two columns are labels and values, unless they are one row that holds a tariff for each of two policies.

    A wider range is a tariff if it has a label in its first column.
    """
    return len(grid[0]) > 1 and ((len(grid[0]) == 2 and len(grid) > 1) or any(is_label(row[0]) for row in grid))


def _frequency(cell: Cell, name: str) -> float:
    return CONTINUOUS if isinstance(cell, str) and option_word(cell) == "continuous" else cells.number(cell, name)


TABLE = Reader(_named_table, _table_range, _holds_a_table)
INTEREST = Reader(_rate, _cached_by_content(curve_in), _holds_a_curve)
TARIFF = Reader(_tariff_text, _tariff_range, _holds_a_tariff)

TableArg = Annotated[Table, TABLE, "Mortality table: a name such as GKM70 (see PA_TABLES), or a range of age and q."]
InterestArg = Annotated[
    Interest, INTEREST, "Yearly interest, such as 3.25% or 0.0325, or two columns of terms and spot rates."
]
RateArg = Annotated[float, Reader(_rate), "Yearly interest, such as 3.25% or 0.0325."]
TariffArg = Annotated[
    Tariff, TARIFF, 'Product and loadings: two columns of labels and values, or text such as "endowment; alpha=4%".'
]
Age = Annotated[ArrayLike, NUMBER, "Age in years."]
EntryAge = Annotated[Age, "Age at entry."]
Term = Annotated[ArrayLike, YEARS_OR_LIFE, "Number of years. Omitted, or the text life, means for life."]
PolicyTerm = Annotated[Term, "Years of cover, or the text life. For a deferred annuity, the years of deferment."]
Duration = Annotated[ArrayLike, NUMBER, "Whole years since issue."]
SumInsured = Annotated[ArrayLike, SUM, "Sum insured, or an annuity's yearly amount. Default 1."]
PremiumTerm = Annotated[
    ArrayLike | None, YEARS_OR_LIFE, "Number of yearly premiums; 1 is a single premium. Default: the term."
]
Deferral = Annotated[ArrayLike, NUMBER, "Years until the term begins. Default 0."]
Frequency = Annotated[float, Reader(_frequency), "Payments a year, such as 12, or continuous. Default 1."]
Timing = Annotated[str, choice(TIMINGS), "due (in advance, the default), immediate (in arrears) or continuous."]
Growth = Annotated[ArrayLike, NUMBER, "Rate by which the amount grows after each year of the term. Default 0."]
Method = Annotated[
    str, choice(METHODS), "Within a year: udd (uniform deaths, the default), constant_force, or woolhouse (two terms)."
]
Assumption = Annotated[str, choice(ASSUMPTIONS), "Within a year: udd (the default) or constant_force."]
Premiums = Annotated[str, choice(PREMIUMS), "Unearned and deferred premiums are net (the default) or gross."]
Columns = Annotated[
    Grid | None,
    RANGE,
    "A mapping. Each row has a column such as sum_insured and its header here, or status, product, tariff, sex or "
    "frequency with a code and its meaning, or ignore and a header.",
]
DateOrder = Annotated[str | None, TEXT, "dmy or mdy, for text dates such as 01/02/2024."]
