"""Find a mortality table in a file or a range. `curves` and `scales` find theirs by the same steps.

`layouts` makes a `grid`, finds its `ages` or `terms`, and splits it into `blocks`. Each column of a block is a
`series`, whose words `labels` knows. `choosing` follows the user's options, `candidates` proposes among what is left,
and `rates` or `select` make the table, if its unit is `plausible`. The SOA's files go through `xtbml` and `exports`.
"""

import os
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from pyactuarial.mortality.stored import is_stored, read_stored
from pyactuarial.mortality.table import Table
from pyactuarial.reading.files import read_bytes
from pyactuarial.reading.tables.ages import age_columns
from pyactuarial.reading.tables.candidates import chosen_table
from pyactuarial.reading.tables.exports import table_in_export
from pyactuarial.reading.tables.layouts import TABLE_LIMITS, Options, Subject, in_file, in_range

SUFFIXES = (".csv", ".txt", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods", ".xml")


def read_table(
    path: str | os.PathLike[str],
    *,
    sheet: str | int | None = None,
    column: str | None = None,
    year: str | int | None = None,
    unit: str | None = None,
) -> Table:
    """The mortality table in a CSV, text, xlsx, xls, ods or XTbML file.

    `column` is a header's text, some of its words, or a column letter. `unit` is one of `UNITS`, for rates whose
    header does not give it. Where an option is needed, `AmbiguousError` names it and lists the choices.
    """
    path, options = Path(path), Options.of(column, year, unit)
    data = read_bytes(path, TABLE_LIMITS)
    if is_stored(data) and not (sheet or any(options)):
        return read_stored(path)
    return replace(in_file(_TABLE, path, sheet, options, data), name=path.stem)


def table_from_rows(rows: Sequence[Sequence[Any]], name: str = "table") -> Table:
    """The mortality table in a range: ages beside q or l, with or without a header, or a select table."""
    return in_range(_TABLE, rows, name)


_TABLE = Subject(
    age_columns,
    chosen_table,
    "whole ages beside a column of q or l. Head them 'age' and 'qx'.",
    lambda export, name, options: table_in_export(export, name, options.column, options.year),
)
