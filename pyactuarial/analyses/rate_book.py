"""A rate book: gross premiums by age and term."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from pyactuarial.arrays import Floats, Ints
from pyactuarial.basis.basis import Basis
from pyactuarial.basis.payments import LIFE
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.doubts import doubts
from pyactuarial.contract.keys import INSTALMENT_KEYS
from pyactuarial.contract.tariff import Tariff, as_tariff
from pyactuarial.report import Chart, Report, Section, Unit, with_version
from pyactuarial.rowwise import by_row

_TERMS = (5, 10, 15, 20, 25, 30, 35, 40)


def rate_book(
    basis: Basis,
    tariff: Tariff | str,
    age: float,
    term: float = LIFE,
    sum_insured: float = 1000.0,
    premium_term: float | None = None,
) -> Report:
    """The premiums of policies like this one, for the usual ages and terms and for its own.

    Premiums are limited to `premium_term` wherever that is shorter than the term. A whole-life policy has no terms,
    so its columns are premium terms.
    """
    tariff = as_tariff(tariff)
    product = tariff.kind
    Contract(basis, tariff, age, term, sum_insured, premium_term)  # the policy itself must be possible
    ages = np.union1d(np.arange(50, 91) if product.single_premium else np.arange(20, 66), [age])
    by_premium_term = product.term == "life"
    if by_premium_term:
        columns = sorted({1, *_TERMS[1::2], premium_term or LIFE, LIFE})
    else:
        columns = sorted({*_TERMS, term, *([LIFE] if product.term == "either" else [])})
    limit = 1 if product.single_premium else premium_term if premium_term and premium_term < term else LIFE

    def premiums(years: float) -> Callable[[Ints], Floats]:
        cover, paid = (LIFE, years) if by_premium_term else (years, min(years, limit))
        return lambda rows: Contract(basis, tariff, ages[rows], cover, sum_insured, paid).gross_premium()

    rates = {_heading(years, by_premium_term): _where_possible(premiums(years), len(ages)) for years in columns}
    table = pd.DataFrame(rates, index=pd.Index(ages, name="Age")).dropna(how="all").dropna(how="all", axis=1)
    notes = [f"Gross premium for {'a yearly annuity' if product.is_annuity else 'a sum'} of {sum_insured:,.10g}."]
    if by_premium_term:
        notes.append("The columns give the number of yearly premiums.")
    else:
        paid = {1: "The premium is single.", LIFE: "Premiums are paid yearly for the whole term."}
        notes.append(f"The columns give the {'deferment' if product.covers_life else 'term'}.")
        notes.append(paid.get(limit, f"Premiums are paid yearly, for at most {limit:g} years."))
    if tariff.premium_frequency > 1:
        notes.append(f"A yearly premium is the total of {tariff.premium_frequency:g} instalments.")
    if outside := [name for name in tariff.given if name in INSTALMENT_KEYS]:
        notes.append(f"These enter only the instalment, and are not included: {', '.join(outside)}.")
    if table.isna().to_numpy().any():
        notes.append("An empty cell is a policy that the basis or the tariff cannot price.")
    units: dict[str, Unit] = dict.fromkeys(table.columns, "money" if sum_insured >= 100 else "rate")
    chart = Chart("Premium by age at entry", "Age", tuple(table.columns[1::2] if table.shape[1] > 4 else table.columns))
    section = Section("Premiums", table.reset_index(), units, (" ".join(notes),), (chart,))
    facts = with_version({"Basis": str(basis), "Tariff": str(tariff)})
    return Report("Rate book", (section,), facts, warnings=doubts(tariff, basis.table, basis.interest))


def _heading(years: float, of_premiums: bool) -> str:
    if years == LIFE:
        return "For life"
    return f"{years:g} years" if years > 1 else "Single" if of_premiums else "1 year"


def _where_possible(compute: Callable[[Ints], Floats], count: int) -> Floats:
    values = np.full(count, np.nan)
    for rows, found in by_row(compute, np.arange(count))[0]:
        values[rows] = found
    return values
