"""Exposures and deaths by age: the input of raw rates, actual to expected and every graduation."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from pyactuarial.arrays import Flags, Floats, Ints, quotient
from pyactuarial.errors import OutOfRangeError, UnreadableError, require
from pyactuarial.mortality.table import MAX_AGE, Table
from pyactuarial.reading.cells import is_number
from pyactuarial.reading.decimals import decimal_mark
from pyactuarial.reading.records import (
    SEX_HEADERS,
    SEXES,
    Synonyms,
    find_header,
    read_numbers,
    read_sexes,
    refuse_unclear,
    require_columns,
)
from pyactuarial.reading.units import UNITS, has_own_unit, unit_in
from pyactuarial.tables.catalog import load_table

HEADERS: Synonyms = {
    "age": "x, y, attained age, Alter, erreichtes Alter",
    "exposure": "exposed, exposed to risk, at risk, initial exposure, initial exposed to risk, Bestand, unter Risiko, "
    "Personen unter Risiko, exposition, sous risque",
    "central_exposure": "central exposed to risk, exposure central, person years, years lived, Verweildauer, "
    "exposition centrale",
    "deaths": "actual, observed, actual deaths, observed deaths, claims, events, dx, Tote, Todesfälle, "
    "Sterbefälle, beobachtet, décès",
    "lapses": "surrenders, withdrawals, Storni, résiliations",
    "qx": "q, qy, rate, raw rate, raw, qx raw, raw qx, roh, qx roh, taux brut",
    "duration": "Dauer, abgelaufene Dauer, durée, durée écoulée",
    "entry_age": "issue age, Eintrittsalter, âge d'entrée",
    "sex": SEX_HEADERS,
    "dispersion": "",
}


@dataclass(frozen=True, eq=False)
class Experience:
    """Rows of `age`, `exposure` and `deaths`, such that deaths / exposure estimates q. An age may have many rows.

    `dispersion` is 1 by count; by sum insured it is the factor on the variance. Where only raw rates are known,
    `counted` is false, each rate stands in `deaths`, and its exposure is 1. `age` is None if the rows have none.
    In a study of lapses they stand in `deaths`, and `events` says so.
    """

    age: Ints | None
    exposure: Floats
    deaths: Floats
    dispersion: Floats
    duration: Ints | None = None
    sex: np.ndarray | None = None
    counted: bool = True
    events: str = "deaths"

    @property
    def ages(self) -> Ints:
        if self.age is None:
            raise UnreadableError("experience has no column of ages. Measure it by age as well.")
        return self.age

    @property
    def rates(self) -> Floats:
        """The raw rates, with NaN where there is no exposure."""
        return quotient(self.deaths, self.exposure, np.nan)

    @property
    def counts(self) -> tuple[Floats, Floats]:
        """The lives and deaths that would be as reliable as these figures. There are never more deaths than lives."""
        return np.maximum(self.exposure, self.deaths) / self.dispersion, self.deaths / self.dispersion

    def need_counts(self, purpose: str) -> None:
        if not self.counted:
            raise UnreadableError(f"{purpose} needs exposures and deaths, but experience has only rates.")

    def span(self, first_age: int | None, last_age: int | None) -> Ints:
        """The ages from `first_age` to `last_age`, which default to the first and last with exposure."""
        seen = self.ages[self.exposure > 0]
        return age_range(seen.min() if first_age is None else first_age, seen.max() if last_age is None else last_age)

    def to_fit(
        self, first_age: int | None, last_age: int | None, fit_from: int | None, fit_to: int | None
    ) -> tuple[Ints, "Experience"]:
        """The ages to graduate, and the experience by age to fit to. Each pair of ages defaults to the other."""
        age_range(fit_from or 0, MAX_AGE if fit_to is None else fit_to, "fit_from and fit_to")
        ages = self.span(fit_from if first_age is None else first_age, fit_to if last_age is None else last_age)
        first, last = ages[0] if fit_from is None else fit_from, ages[-1] if fit_to is None else fit_to
        age_range(first, last, "fit_from and fit_to")
        return ages, self.by_age(first, last)

    def within(self, first_age: int | None, last_age: int | None) -> "Experience":
        """The rows from `first_age` to `last_age`."""
        if first_age is None and last_age is None:
            return self
        ages = self.span(first_age, last_age)
        return self._rows((self.ages >= ages[0]) & (self.ages <= ages[-1]), f" from age {ages[0]} to {ages[-1]}")

    def by_age(self, first_age: int | None = None, last_age: int | None = None) -> "Experience":
        """One row for every age from `first_age` to `last_age`, whether it was observed or not."""
        ages = self.span(first_age, last_age)
        rows = self.within(ages[0], ages[-1])
        if not self.counted and len(set(rows.ages)) < len(rows.ages):
            raise UnreadableError("experience has two rates for one age. Give one rate for each age.")
        return replace(rows.summed(rows.ages - ages[0], len(ages)), age=ages)

    def summed(self, group: Ints, size: int) -> "Experience":
        """The totals of the groups 0 to `size - 1`."""
        exposure, deaths, squares = (
            np.bincount(group, values, size).astype(float)
            for values in (self.exposure, self.deaths, self.dispersion * self.exposure)
        )
        dispersion = quotient(squares, exposure, 1)
        return Experience(None, exposure, deaths, dispersion, counted=self.counted, events=self.events)

    def expected_rates(self, table: Table) -> Floats:
        """The table's q for each row, and 0 where there is no exposure. Select rates apply if durations are known."""
        seen, rates = self.exposure > 0, np.zeros(len(self.exposure))
        message = "experience has exposure at age {0}, but {1} runs from age {2} to {3}. Set first_age and last_age."
        ages = self.ages[seen]
        covered = (ages >= table.first_age) & (ages <= table.last_age)
        require(covered, message, ages, table.name, table.first_age, table.last_age)
        rates[seen] = table.qx(ages)
        if table.select and self.duration is not None:
            early = seen & (self.duration < table.select.q.shape[1])
            entry_age, years = (self.ages - self.duration)[early], self.duration[early]
            rates[early] = 1 - table.survival(entry_age, years + 1) / table.survival(entry_age, years)
        return rates

    def _rows(self, keep: Flags, where: str) -> "Experience":
        if not self.exposure[keep].any():
            raise OutOfRangeError(f"experience has no exposure{where}.")
        arrays: dict[str, Any] = {name: a[keep] for name, a in vars(self).items() if isinstance(a, np.ndarray)}
        return replace(self, **arrays)


ExperienceLike: TypeAlias = Experience | Table | str | pd.DataFrame | Mapping[str, ArrayLike] | Sequence[Sequence[Any]]


def age_range(first_age: float, last_age: float, names: str = "first_age and last_age") -> Ints:
    if not (0 <= first_age <= last_age <= MAX_AGE and first_age % 1 == last_age % 1 == 0):
        raise OutOfRangeError(
            f"{names} are {first_age:g} and {last_age:g}. They must be whole and rise, within 0 and {MAX_AGE}."
        )
    return np.arange(int(first_age), int(last_age) + 1)


def read_experience(data: ExperienceLike) -> Experience:
    """Read a DataFrame, a dict of columns or rows of cells, with the columns of `HEADERS`.

    Rows without a header are age, exposure and deaths, or age and raw rate. A blank count is 0, and a blank rate
    is an age without exposure. A `central_exposure` gets half of the deaths added. A table gives its rates.
    """
    if isinstance(data, Experience):
        return data
    if isinstance(data, Table | str):
        table = load_table(data)
        data = {"age": table.ages, "qx": table.q}
    if isinstance(data, pd.DataFrame | Mapping):
        frame = pd.DataFrame(data)
        data = [list(frame.columns), *frame.to_numpy(dtype=object).tolist()]
    header, found, events = _layout(data)
    body = [(place, row) for place, row in enumerate(data[header + 1 :], header + 2) if any(map(_filled, row))]
    cells = {name: [row[place] if place < len(row) else None for _, row in body] for name, place in found.items()}
    numbers = np.array([place for place, _ in body])
    values = {}
    for name, column in cells.items():
        read = read_sexes(column) if name == "sex" else read_numbers(column, name, decimal_mark(column))
        if name != "sex" and read.problems:
            row, problem = next(iter(read.problems.items()))
            raise UnreadableError(f"Row {numbers[row]} of experience: {problem} Leave out totals and remarks.")
        values[name] = read.values
    if "qx" in values and header >= 0:
        values["qx"] = _as_fractions(values["qx"], cells["qx"], data[header][found["qx"]])
    return replace(_checked(values, numbers), events=events)


def _as_fractions(rates: Floats, cells: Sequence[Any], header: str) -> Floats:
    """Apply the header's unit to the cells that have none. A cell formatted in per cent holds the fraction already."""
    unit = unit_in(header) or "fraction"
    bare = np.array([not has_own_unit(cell) for cell in cells], dtype=bool)
    if unit == "percent" and 0 < np.nanmax(rates[bare], initial=0) <= 1:
        raise UnreadableError(
            f"The rates under '{header}' may be per cent, or fractions shown as per cent. "
            "Take the unit out of the header, and give fractions."
        )
    return np.where(bare, rates / UNITS[unit], rates)


def _filled(cell: Any) -> bool:
    return bool(cell.strip()) if isinstance(cell, str) else not pd.isna(cell)


def _layout(rows: Sequence[Sequence[Any]]) -> tuple[int, dict[str, int], str]:
    """The header's row, the columns that count, and whether they hold deaths or lapses."""
    header, found = find_header(rows, HEADERS)
    if not found:
        first = next((row for row in rows if any(map(_filled, row))), ())
        if len(first) not in (2, 3) or not is_number(first[0]):
            raise UnreadableError(
                "experience needs the columns age, exposure and deaths, or age and raw rate: "
                "under such a header, or without one in that order."
            )
        names = ("age", "qx") if len(first) == 2 else ("age", "exposure", "deaths")
        return -1, {name: place for place, name in enumerate(names)}, "deaths"
    if not found.keys() & {"exposure", "central_exposure"}:
        refuse_unclear(rows[header], HEADERS, found, "exposure", "central_exposure", "qx")
    events = "lapses" if "lapses" in found and "deaths" not in found else "deaths"
    if "lapses" in found:
        found.setdefault("deaths", found.pop("lapses"))
    require_columns(found, HEADERS, "age", "duration", "sex", "entry_age")
    if "qx" in found and not ("deaths" in found and found.keys() & {"exposure", "central_exposure"}):
        found.pop("deaths", None)
    else:
        require_columns(found, HEADERS, "exposure", "central_exposure")
        require_columns(found, HEADERS, "deaths")
        found.pop("qx", None)
    return header, found, events


def _checked(values: dict[str, np.ndarray], rows: Ints) -> Experience:
    for name, column in values.items():
        if name in ("age", "duration", "entry_age"):
            message = "Row {0} of experience has {1} {2:g}. It must be a whole number from 0 to {3}."
            require((column >= 0) & (column <= MAX_AGE) & (column % 1 == 0), message, rows, name, column, MAX_AGE)
            values[name] = column.astype(np.intp)
        elif name != "sex":
            require(~(column < 0), "Row {0} of experience has {1} {2:g}. It cannot be negative.", rows, name, column)
    counted = "exposure" in values or "central_exposure" in values
    if "qx" in values:
        message = "Row {0} of experience has the rate {1:g}. Rates lie between 0 and 1: is it per cent or per mille?"
        require(~(values["qx"] > 1), message, rows, values["qx"])
        rates = np.nan_to_num(values["qx"])
        central = np.nan_to_num(values.get("central_exposure", 1.0)) / (1 - rates / 2 * counted)
        exposure = np.nan_to_num(values.get("exposure", central)) * ~np.isnan(values["qx"])
        deaths = rates * exposure
    else:
        deaths = np.nan_to_num(values["deaths"])
        exposure = np.nan_to_num(
            values["exposure"] if "exposure" in values else values["central_exposure"] + deaths / 2
        )
    require((exposure > 0) | (deaths == 0), "Row {0} of experience has deaths but no exposure.", rows)
    if deaths.sum() > exposure.sum():
        raise OutOfRangeError("experience has more deaths than exposure. Are the two columns the wrong way round?")
    age, duration = values.get("age"), values.get("duration")
    if "entry_age" in values and age is None and duration is not None:
        age = values["entry_age"] + duration
    elif "entry_age" in values and age is not None and duration is None:
        duration = age - values["entry_age"]
    if age is not None and duration is not None:
        require((duration >= 0) & (duration <= age), "Row {0} of experience has an impossible duration.", rows)
    dispersion = values.get("dispersion", np.ones(len(rows)))
    require((dispersion > 0) | (exposure == 0), "Row {0} of experience has no dispersion. By count it is 1.", rows)
    sex = np.array([*SEXES, "unknown"])[values["sex"]] if "sex" in values else None
    experience = Experience(age, exposure, deaths, np.where(exposure > 0, dispersion, 1), duration, sex, counted)
    return experience._rows(np.ones(len(rows), dtype=bool), "")
