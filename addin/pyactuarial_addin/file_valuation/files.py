"""Value a file of policies into another file, a batch at a time."""

import os
from collections.abc import Callable, Generator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing, nullcontext, suppress
from dataclasses import replace
from itertools import accumulate, starmap
from pathlib import Path
from typing import Any

import pandas as pd

from pyactuarial.analyses.portfolio.assumptions import Assumptions
from pyactuarial.analyses.portfolio.kinds import MAX_TERMS
from pyactuarial.analyses.portfolio.needs import valuing
from pyactuarial.analyses.portfolio.report import Valuation
from pyactuarial.analyses.portfolio.totals import Totals
from pyactuarial.errors import ActuarialError, UnreadableError
from pyactuarial.reading.atomic import check_distinct, check_replaceable, replacing
from pyactuarial.reading.extracts.hints import Hints
from pyactuarial.reading.extracts.layout import Batch, Layout
from pyactuarial.reading.extracts.sources import Source, checksum, open_policies
from pyactuarial.reading.headers import cell_text
from pyactuarial.tables.catalog import load_table
from pyactuarial_addin.file_valuation.jobs import Job
from pyactuarial_addin.file_valuation.outputs import as_table, check_output, writing
from pyactuarial_addin.file_valuation.overlap import ahead

VALUING = Job()


def value_file(
    policies: str | os.PathLike[str],
    assumptions: Assumptions,
    out: str | os.PathLike[str] | None = None,
    report: str | os.PathLike[str] | None = None,
    *,
    hints: Hints | None = None,
    sheet: str | int | None = None,
    scheduler: str | None = None,
    progress: Callable[[int, int], None] = lambda done, about: None,
    job: Job = VALUING,
) -> Valuation:
    """Write the values to `out` and the report to `report`. Until all is done, older files stay as they are.

    `scheduler` is the address of a Dask scheduler. `progress` gets the rows done, and about how many there are.
    """
    check_distinct(policies, out, report)
    if out:
        check_output(Path(out))
    if report and Path(report).suffix.lower() != ".xlsx":
        raise UnreadableError(f"The report '{Path(report).name}' must end in .xlsx.")
    with open_policies(policies, valuing(assumptions), hints or Hints(), sheet) as source:
        if out and source.rows is None and Path(out).suffix.lower() == ".xlsx":
            # Counting takes seconds, and filling a sheet only to refuse it would take minutes.
            with open_policies(policies, valuing(assumptions), hints or Hints(), sheet) as again:
                for rows in accumulate(len(batch.cells) for batch in again.batches):
                    check_output(Path(out), rows)
        elif out:
            check_output(Path(out), source.rows)
        totals = job.totals(bool(report))
        with (
            ThreadPoolExecutor(1) as aside,
            replacing(report) if report else nullcontext() as report_file,
            writing(Path(out)) if out else nullcontext() as write,
            ahead(source.batches) as batches,
            closing(
                _valued(replace(source, batches=batches), assumptions, job, bool(out), totals.for_report, scheduler)
            ) as results,
        ):
            digest = aside.submit(checksum, policies)
            for values, part in results:
                if write:
                    write(as_table(values))
                totals.add(part)
                progress(totals.rows, source.about_rows)
            if not totals.rows:
                raise UnreadableError(f"{Path(policies).name} has a header but no policies.")
            valuation = job.result(Valuation(totals, source.layout, assumptions, Path(policies).name, digest.result()))
            if report_file:
                from pyactuarial_addin.sheets.report import report_book

                report_file.write_bytes(report_book(valuation.report()).to_bytes())
            for path in filter(None, (out, report)):  # one that was opened meanwhile keeps the other as it is, too
                check_replaceable(path)
    return valuation


def value_part(
    batch: Batch, layout: Layout, assumptions: Assumptions, job: Job, with_values: bool, for_report: bool
) -> tuple[pd.DataFrame, Totals]:
    """All the work on one batch: what a Dask worker runs."""
    totals = job.totals(for_report)
    return job.values(batch, layout, assumptions, totals, with_values), totals


def _valued(
    source: Source, assumptions: Assumptions, job: Job, with_values: bool, for_report: bool, scheduler: str | None
) -> Generator[tuple[pd.DataFrame, Totals], None, None]:
    tasks = ((batch, source.layout, assumptions, job, with_values, for_report) for batch in source.batches)
    if not scheduler:
        yield from starmap(value_part, tasks)
        return
    from pyactuarial_addin.file_valuation.cluster import on_cluster

    yield from on_cluster(scheduler, value_part, map(_with_tables, tasks))


def _with_tables(task: tuple[Batch, Layout, Assumptions, Job, bool, bool]) -> tuple[Any, ...]:
    """Send along the tables that policies name, since a worker has another library of tables, or none."""
    batch, layout, assumptions, *rest = task
    tables = dict(assumptions.tables)
    for name in map(cell_text, batch.cells["table"].dropna().unique()[:MAX_TERMS] if "table" in batch.cells else ()):
        with suppress(ActuarialError):  # the worker lists these rows
            tables[name] = tables.get(name) or load_table(name)
    return batch, layout, replace(assumptions, tables=tables), *rest
