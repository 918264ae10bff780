"""Read every file of the SOA's collection, and hold each table that loads against pymort's own parser.

Run `python -m tests.soa_collection`. It prints the counts, and fails if any rate differs.
"""

import re
import sys
from collections import Counter

import numpy as np
from pymort import MortXML

from pyactuarial.errors import ActuarialError
from pyactuarial.reading.tables.soa import soa_files
from pyactuarial.tables.catalog import load_table

REASONS = {
    "is no mortality table": "refused: lapses, claims, improvement scales and other content",
    "no yearly rates of death": "refused: filed as mortality, but factors, abridged tables or other rates",
    "lacks single ages|runs by": "refused: not by single years of age",
    "cannot rise|goes on after": "refused: survivors that rise, or rates after q = 1",
    "do not join": "refused: ultimate rates that seem to be listed by entry age",
}


def check_ultimate(table, values):
    """`values` has q or l by age. Only zeros, and ones after the closing age, may have been left out."""
    if values[values > 0].iloc[0] >= 1:
        values = (1 - values.shift(-1) / values).dropna()
        values = values[np.isfinite(values)]
    assert np.allclose(table.q, values[table.ages], rtol=0, atol=1e-15), table.name
    assert set(values.drop(table.ages)) <= ({0, 1} if table.is_closed else {0}), table.name


def check_select(table, part):
    values = part.Values["vals"]
    cells = [(key, rate) if isinstance(key, tuple) else ((key, 1), rate) for key, rate in values.items()]
    first, met, rows = min(duration for (_, duration), _ in cells), 0, {}
    ends = {age: duration for (age, duration), rate in cells if rate}  # zeros after these are padding
    for (age, duration), rate in cells:
        if duration > ends.get(age, -1):
            continue
        year = duration - first
        entry = age - year if "q[x-t]+t" in part.MetaData.TableDescription or table.name == "SOA:2360" else age
        if table.select.first_age <= entry <= min(table.select.last_age, table.last_age):
            row = rows[entry] = rows.get(entry) or table.selected(entry)
            if entry + year < row.last_age or (entry + year == row.last_age and not table.is_closed):
                assert row.q[year] == rate, (table.name, age, duration)
                met += 1
    assert met > 0.8 * len(cells), table.name


def outcome(identity):
    """What becomes of one file. Every table in it that loads is checked."""
    name = f"SOA:{identity}"
    try:
        table = load_table(name)
    except ActuarialError as error:
        if "Name one" not in str(error):
            return next((text for words, text in REASONS.items() if re.search(words, str(error))), f"refused: {error}")
        parts, loaded = parsed(identity), 0
        if "years" in str(error):
            columns = {year: rates.droplevel(1) for year, rates in parts[0].Values["vals"].groupby(level=1)}
        else:
            columns = {number: part.Values["vals"] for number, part in enumerate(parts, 1)}
        for choice, values in columns.items():
            try:
                check_ultimate(load_table(f"{name}/{choice}"), values)
                loaded += 1
            except ActuarialError:
                continue
        assert loaded, name
        return "loads once a year or a sub-table is named"
    parts = parsed(identity)
    check_ultimate(table, parts[-1].Values["vals"])
    assert len(parts) == (2 if table.select else 1), name
    if table.select:
        check_select(table, parts[0])
    return "loads as a select table" if table.select else "loads"


def parsed(identity):
    return MortXML(soa_files()[identity].read_text(encoding="utf-8-sig")).Tables


if __name__ == "__main__":
    counts = Counter(outcome(identity) for identity in (map(int, sys.argv[1:]) if sys.argv[1:] else soa_files()))
    for text, count in sorted(counts.items()):
        print(f"{count:6,}  {text}")
    print(f"{counts.total():6,}  files")
