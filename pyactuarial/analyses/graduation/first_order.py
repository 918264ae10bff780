"""From graduated rates to a table for pricing: splice the pieces, add a margin, and check it."""

from collections.abc import Sequence
from itertools import pairwise

import numpy as np

from pyactuarial.analyses.experience.observations import ExperienceLike, age_range, read_experience
from pyactuarial.arrays import Ints
from pyactuarial.errors import OutOfRangeError, UnreadableError, require
from pyactuarial.mortality.table import Table
from pyactuarial.tables.catalog import load_table


def spliced_table(tables: Sequence[Table | str], from_ages: Sequence[int] = ()) -> Table:
    """One table from pieces. Each piece after the first takes over at its age in `from_ages`, or at its first age."""
    pieces = [_plain(table) for table in tables]
    if not pieces or len(from_ages) not in (0, len(pieces) - 1):
        raise UnreadableError("from_ages needs one age for each table after the first, or none at all.")
    starts = [pieces[0].first_age, *(from_ages if len(from_ages) else (piece.first_age for piece in pieces[1:]))]
    rates = []
    spans = pairwise([*starts, pieces[-1].last_age + 1])
    message = "Table {0} is to serve from age {1:g} to {2:g}, but runs from {3} to {4}. Check the ages and the order."
    for place, (piece, (start, stop)) in enumerate(zip(pieces, spans, strict=True), 1):
        fits = piece.first_age <= start < stop <= piece.last_age + 1
        require(fits, message, place, start, stop - 1, piece.first_age, piece.last_age)
        rates.append(piece.qx(age_range(start, stop - 1, "The first and last age of a piece")))
    return Table(starts[0], np.concatenate(rates), "the spliced table", ", then ".join(piece.name for piece in pieces))


def margin_constant(table: Table | str, experience: ExperienceLike, margin: float) -> float:
    """c = m sum(q R) / sum(sqrt(q) R), for the total margin m on the exposures R (Frauenfelder 1971, I.3).

    The sums run over the ages that the table has, without a closing q of 1.
    """
    message = "margin is {0:g}, but must be above -100 % and at most 100 %. If you mean {0:g} %, write {0:g}%."
    require(-1 < margin <= 1, message, margin)
    table, source = _plain(table), read_experience(experience)
    source.need_counts("A margin")
    data = source.by_age(table.first_age, table.last_age - table.is_closed)
    q = table.qx(data.ages)
    require(data.exposure @ q > 0, "{0} expects no deaths in this experience, so it has no margin.", table.name)
    return float(margin * (data.exposure @ q) / (data.exposure @ np.sqrt(q)))


def margin_table(table: Table | str, experience: ExperienceLike, margin: float) -> Table:
    """q + c sqrt(q), with c such that the experience expects the share `margin` more deaths: see `margin_constant`.

    A negative margin, for annuities, lowers q. The table closes where q reaches 1, and a closed one stays closed.
    """
    table = _plain(table)
    q = np.minimum(table.q + margin_constant(table, experience, margin) * np.sqrt(table.q), 1)
    message = "A margin of {0:.1%} makes q negative at age {1}. Start the table later, or scale it by a factor."
    require(q >= 0, message, margin, table.ages)
    q[table.q == 1] = 1
    end = int(q.argmax()) + 1 if q.max() == 1 else len(q)
    return Table(table.first_age, q[:end], f"{table.name} with a margin of {margin:.1%}", table.source)


def ages_above(
    table: Table | str, upper_table: Table | str, first_age: int | None = None, last_age: int | None = None
) -> Ints:
    """The ages at which `table` has a higher q than `upper_table`. None, if it stays below.

    The ages default to those that both have, without a closing q of 1.
    """
    both = _plain(table), _plain(upper_table)
    first, last = max(one.first_age for one in both), min(one.last_age - one.is_closed for one in both)
    if first > last:
        raise OutOfRangeError(f"{both[0].name} and {both[1].name} have no age in common.")
    ages = age_range(first if first_age is None else first_age, last if last_age is None else last_age)
    return ages[both[0].qx(ages) > both[1].qx(ages)]


def _plain(table: Table | str) -> Table:
    loaded = load_table(table)
    if loaded.select:
        raise UnreadableError(f"{loaded.name} has select rates. Give a table with one rate for each age.")
    return loaded
