"""Find a yield curve in a grid, and turn what it holds into yearly compounded spot rates."""

import re
from collections.abc import Callable
from typing import NamedTuple, cast

import numpy as np

from pyactuarial.arrays import Floats
from pyactuarial.reading.headers import words_of
from pyactuarial.reading.tables.blocks import Block
from pyactuarial.reading.tables.choosing import matching, of_year, only
from pyactuarial.reading.tables.grid import Grid
from pyactuarial.reading.tables.layouts import Options, Subject
from pyactuarial.reading.tables.plausible import yearly_rates
from pyactuarial.reading.tables.series import Series, source_of
from pyactuarial.reading.tables.terms import TermColumn, term_columns
from pyactuarial.reading.units import in_unit

SPOT, FORWARD, PAR, FACTORS = "spot rates", "forward rates", "par rates", "discount factors"
_KINDS = {
    FACTORS: r"(discount|diskont\w*|abzinsungs|barwert) ?fa[ck]tor"
    r"|(facteur|coefficient)s? d (actualisation|escompte)|fattor[ei] di (sconto|attualizz)|deflat(o|eu)r"
    r"|^(diskont|discount|df|v|[vpd] (0 )?t)$|(^|bond |zero |coupon |zcb )prices?$",
    FORWARD: r"(?<!ultimate )(?<!roll )(?<!rolled )forward(?! looking)|\bfwd"
    r"|termin(zins|satz|saetze|kurs)|a term(e|ine)"
    r"|^(f t|einjahreszins\w*|(one year|short) (interest )?rates?)$",
    SPOT: r"spot|zero|kassa|nullkupon",
    PAR: r"\bpar (rate|yield|swap|curve|coupon)|^par$|au pair|alla pari",
}
#: How a rate is quoted, and the yearly rate that it comes to.
_QUOTES: dict[str, tuple[str, Callable[[Floats], Floats]]] = {
    "compounded continuously": (r"continuous|\bcontinu[saeo]?\b|stetig|\bcont comp|\bcc$|force of interest", np.expm1),
    "compounded half-yearly": (r"semi ?annual|half ?yearly|halbjaehrlich", lambda i: (1 + i / 2) ** 2 - 1),
    "compounded quarterly": (r"quarterly comp|(compound|conver)\w* quarterly", lambda i: (1 + i / 4) ** 4 - 1),
    "compounded monthly": (r"monthly comp|(compound|conver)\w* monthly", lambda i: (1 + i / 12) ** 12 - 1),
    "for a month": (r"per month|pro monat|par mois|\bp m\b", lambda i: (1 + i) ** 12 - 1),
}
_QUOTE_WORDS = {name: words for name, (words, _) in _QUOTES.items()}
_REAL_RATES = -0.015, 0.5
_UNCLEAR = re.compile(r"\b(swap\w*|nominal\w*|monthly|quarterly|instantaneous|simple|spread|coupon|real)\b")


class SpotRates(NamedTuple):
    terms: Floats
    rates: Floats
    source: str


def _chosen_curve(grid: Grid, blocks: list[Block], options: Options) -> SpotRates:
    series = only(matching(of_year(grid, blocks, options.year), options.column))
    kind, quote = _said(series, _KINDS) or SPOT, _said(series, _QUOTE_WORDS)
    terms = series.ages
    series.refuse(np.diff(terms) <= 0, "That term is out of order. Terms must rise.", 1)
    series.refuse(terms > 1000, "That is no term. Count the years from the curve's date.")
    if kind == FACTORS:
        figures, how = series.numbers(options.unit or series.unit), kind
        doubts: list[str] = []
    else:
        (figures,), unit, doubts = yearly_rates([series], options.unit, _REAL_RATES)
        figures, how = _QUOTES[quote][1](figures) if quote else figures, f"{kind} {in_unit(unit)} {quote}".strip()
    known = np.flatnonzero(~np.isnan(figures))
    if not len(known):
        raise series.unusable("holds no figures.")
    series.refuse(np.isnan(figures[: known[-1]]) & (terms[: known[-1]] > 0), "Fill in the gap, or delete the row.")
    terms, rates = _spot_rates(series, kind, terms[known], figures[known])
    axis = cast(TermColumn, series.block.ages)
    written, doubts = f"terms in {axis.unit or 'years'}", [*doubts, *_unsaid(series, kind, quote), *axis.doubts]
    return SpotRates(terms, rates, source_of(grid.name, series.block.year, series.label, how, written, doubts=doubts))


def _said(series: Series, patterns: dict[str, str]) -> str:
    """What the nearest text says. One that names two things, as a title of several columns may, says nothing."""
    for text in series.wording:
        found = _named(patterns, text)
        if len(found) == 1 or found == [FACTORS, SPOT]:
            return found[0]
        if found and text in series.header:
            raise series.unusable(f"could hold {' or '.join(found)}. Name only one in its header.")
    return ""


def _named(patterns: dict[str, str], text: str) -> list[str]:
    return [name for name, pattern in patterns.items() if re.search(pattern, words_of(text))]


def _unsaid(series: Series, kind: str, quote: str) -> list[str]:
    """Doubts of what was taken for granted: a word in the header that leaves it open, or a note that says otherwise."""
    said, taken = _said(series, _KINDS), f"but they are taken as {kind} {quote or 'compounded yearly'}."
    words = words_of(*series.header[-2:], *re.findall(r"(?i)swap", " ".join(series.block.titles)))
    unclear = not quote and said not in (SPOT, PAR) and _UNCLEAR.search(words)
    others = ({} if said else _KINDS) | ({} if quote or kind == FACTORS else _QUOTE_WORDS)
    noted = [name for note in series.block.below for name in _named(others, note) if name != SPOT]
    signs = [f"The header says '{unclear[0]}'"] if unclear else [f"A note speaks of '{name}'" for name in noted[:1]]
    return [f"{sign}, {taken}" for sign in signs]


def _spot_rates(series: Series, kind: str, terms: Floats, figures: Floats) -> tuple[Floats, Floats]:
    """A forward rate holds since the term before it, or up to the next if the terms begin with 0."""
    if kind == SPOT:
        return terms, figures
    if kind == FORWARD and terms[0] == 0 and len(terms) > 1:
        terms = np.append(terms[1:], 2 * terms[-1] - terms[-2])
    if kind == FORWARD:
        factors = np.exp(-np.cumsum(np.diff(terms, prepend=0) * np.log1p(np.maximum(figures, -0.99))))
    else:
        factors = _bootstrapped(series, terms, figures) if kind == PAR else figures
    series.refuse((factors <= 0) | (factors > 2 ** np.clip(terms, 0, 100)), "That gives no usable discount factor.")
    if not (later := terms > 0).any():
        raise series.fault(0, "A curve needs a term above 0.")
    return terms[later], np.expm1(-np.log(factors[later]) / terms[later])


def _bootstrapped(series: Series, terms: Floats, coupons: Floats) -> Floats:
    """The discount factors at which bonds with these yearly coupons are worth 1."""
    series.refuse(terms != np.arange(1, len(terms) + 1), "Par rates are needed for every year. Or give spot rates.")
    factors: list[float] = []
    for coupon in np.maximum(coupons, -0.99):
        factors.append((1 - coupon * sum(factors)) / (1 + coupon))
    return np.array(factors)


CURVE = Subject(term_columns, _chosen_curve, "terms beside a column of rates. Head them 'term' and 'spot rate'.")
