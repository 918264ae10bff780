"""Changes to the expected basis, and the table in which users write them."""

import os
from collections.abc import Iterable, Sequence
from dataclasses import astuple, dataclass, fields, replace
from itertools import dropwhile
from typing import Any

import numpy as np

from pyactuarial.arrays import Floats
from pyactuarial.basis.interest import Curve, as_interest
from pyactuarial.contract.forecast.forecast import Forecast
from pyactuarial.errors import ActuarialError, OutOfRangeError, UnreadableError
from pyactuarial.parsing import parse_number, parse_option

APPLIES_TO = ("all", "adverse")
MOST_STRESSES = 50
#: The least and the greatest value of each change.
_RANGES = {
    "mortality": (-1, 5),
    "catastrophe": (0, 0.1),
    "lapses": (-1, 5),
    "lapse_limit": (0, 1),
    "mass_lapse": (0, 1),
    "costs": (-1, 5),
    "inflation": (-0.2, 0.2),
    "interest": (-0.2, 0.2),
}


@dataclass(frozen=True)
class Stress:
    """`mortality`, `lapses` and `costs` change by these shares of themselves, a lapse rate by `lapse_limit` at most.

    `catastrophe` is added to q for the next twelve months, `inflation` to its rate, and `interest` to each spot rate.
    The share `mass_lapse` of the policies is given up today. A stress `applies_to` `all` policies, or to the `adverse`
    ones: those whose best estimate it raises.
    """

    name: str
    mortality: float = 0.0
    catastrophe: float = 0.0
    lapses: float = 0.0
    lapse_limit: float = 1.0
    mass_lapse: float = 0.0
    costs: float = 0.0
    inflation: float = 0.0
    interest: float = 0.0
    applies_to: str = "all"

    def __post_init__(self) -> None:
        object.__setattr__(self, "applies_to", parse_option(self.applies_to, "applies_to", APPLIES_TO))
        for name, (low, high) in _RANGES.items():
            if not low <= (value := getattr(self, name)) <= high:
                raise OutOfRangeError(
                    f"{name} is {value:g}, but must be from {low:g} to {high:g}. If you mean {value:g} %, write "
                    f"{value:g}%."
                )

    def applied(self, forecast: Forecast) -> Forecast:
        """All but the mass lapse."""
        lives, clock = forecast.lives, forecast.clock
        if self.mortality or self.catastrophe:
            # The twelve months are the rest of this policy year and the beginning of the next.
            within = np.stack([np.ones_like(clock.passed), clock.passed])[: clock.years, None]
            q = lives.q * (1 + self.mortality)
            q[:2] += self.catastrophe * within
            lives = replace(lives, q=np.where(lives.q == 1, 1, np.minimum(q, 1)))
        if self.lapses and lives.lapse_rate is not None:
            lives = replace(lives, lapse_rate=self._lapse_rate(lives.lapse_rate))
        if self.interest:
            old = clock.interest
            new = replace(old, rates=old.rates + self.interest) if isinstance(old, Curve) else old + self.interest
            lives = replace(lives, clock=replace(clock, interest=as_interest(new, f"interest under {self.name}")))
        return replace(forecast, lives=lives, inflation=forecast.inflation + self.inflation, cost_factor=1 + self.costs)

    def _lapse_rate(self, rate: Floats) -> Floats:
        return np.minimum(rate + np.clip(rate * self.lapses, -self.lapse_limit, self.lapse_limit), 1)


COLUMNS = tuple(one.name for one in fields(Stress))
#: The life shocks of Solvency II's standard formula: Delegated Regulation (EU) 2015/35, articles 137 to 143.
LIFE_SHOCKS = (
    Stress("Mortality", mortality=0.15, applies_to="adverse"),
    Stress("Longevity", mortality=-0.2, applies_to="adverse"),
    Stress("Expenses", costs=0.1, inflation=0.01),
    Stress("Lapses up", lapses=0.5, applies_to="adverse"),
    Stress("Lapses down", lapses=-0.5, lapse_limit=0.2, applies_to="adverse"),
    Stress("Mass lapse", mass_lapse=0.4, applies_to="adverse"),
    Stress("Catastrophe", catastrophe=0.0015, applies_to="adverse"),
)
SENSITIVITIES = (
    Stress("Mortality +10 %", mortality=0.1),
    Stress("Mortality -10 %", mortality=-0.1),
    Stress("Lapses +50 %", lapses=0.5),
    Stress("Lapses -50 %", lapses=-0.5),
    Stress("Costs +10 %", costs=0.1),
    Stress("Inflation +1 point", inflation=0.01),
    Stress("Interest +1 point", interest=0.01),
    Stress("Interest -1 point", interest=-0.01),
)


def stress_rows(stresses: Iterable[Stress]) -> list[list[Any]]:
    """A table under its header, which `stresses_from_rows` reads back. What does not change is blank."""
    rows = [zip(COLUMNS, astuple(one), astuple(Stress("", applies_to="all")), strict=True) for one in stresses]
    cells = [[None if name in _RANGES and value == usual else value for name, value, usual in row] for row in rows]
    return [list(COLUMNS), *cells]


def as_stresses(stresses: Sequence[Stress] | str | os.PathLike[str]) -> tuple[Stress, ...]:
    """Stresses as they are, or from a file with their table. The text `none` stands for none."""
    if isinstance(stresses, str | os.PathLike):
        if stresses == "none":
            return ()
        from pyactuarial.reading.files import read_sheet

        sheet = read_sheet(stresses, wanted=lambda one: any("applies_to" in row for row in one.rows[:20]))
        stresses = stresses_from_rows(sheet.rows, next(filter(None, sheet.decimals), None))
    if not all(isinstance(one, Stress) for one in stresses):
        raise UnreadableError("stresses must be a list of Stress, or the path of their table.")
    if len({one.name for one in stresses}) < len(stresses):
        raise UnreadableError("stresses has a name twice. Give each its own.")
    return tuple(stresses)


def stresses_from_rows(rows: Iterable[Sequence[Any]], decimal: str | None = None) -> tuple[Stress, ...]:
    """A stress in each row, under a header of `name` and any of the other `COLUMNS`. Blank rows are skipped."""
    rows = dropwhile(_is_title, rows)
    filled = [row for row in rows if any(map(_is_filled, row))]
    if not filled:
        raise UnreadableError("stresses is empty. Give a header such as name, mortality, lapses, and a row for each.")
    if len(filled) > MOST_STRESSES + 1:
        raise OutOfRangeError(f"stresses has {len(filled) - 1:,} rows. The limit is {MOST_STRESSES}.")
    header = [parse_option(str(cell), "column of stresses", COLUMNS) if _is_filled(cell) else "" for cell in filled[0]]
    if "name" not in header or len(set(header) - {""}) < len(header) - header.count(""):
        raise UnreadableError("The header of stresses needs a column name, and no column twice.")
    return tuple(_stress(header, row, decimal) for row in filled[1:])


def _stress(header: list[str], row: Sequence[Any], decimal: str | None) -> Stress:
    given = {name: cell for name, cell in zip([*header, *[""] * len(row)], row, strict=False) if _is_filled(cell)}
    if "name" not in given or "" in given:
        raise UnreadableError("stresses has a row without a name, or a value in a column without a header.")
    name, applies_to = str(given.pop("name")).strip(), str(given.pop("applies_to", "all"))
    if not given:
        raise UnreadableError(f"stresses has no change in the row {name[:40]}. Fill one in, or clear the row.")
    try:
        changes = {
            key: float(cell) if type(cell) in (int, float) else parse_number(str(cell), key, decimal)
            for key, cell in given.items()
        }
        return Stress(name, **changes, applies_to=applies_to)
    except ActuarialError as error:
        raise type(error)(f"stresses, in the row {name[:40]}: {error}") from None


def _is_title(row: Sequence[Any]) -> bool:
    """A report's sheet has lines of text above the table."""
    return sum(map(_is_filled, row)) <= 1 and "name" not in row


def _is_filled(cell: Any) -> bool:
    return cell is not None and cell == cell and bool(str(cell).strip())
