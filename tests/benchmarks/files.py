"""`pyactuarial value` on an office's portfolio, with its start: `python -m tests.benchmarks.files [PART...]`.

The parts are `csv`, `xlsx` and `ten_million`. They need a Unix, the repository's history and 2 GB of disk.
"""

import sys
import tempfile
from pathlib import Path

import pandas as pd
import pyarrow as pa
import pyarrow.csv
import pyarrow.parquet

from pyactuarial.analyses.portfolio import value_portfolio
from tests.benchmarks import office
from tests.benchmarks.portfolio import MILLION, assert_same
from tests.benchmarks.timing import ROOT, compiled, measured, released, verdict

#: Reads the policies, and writes the values, which it finds ready in Arrow's own format and maps into memory.
ONLY_PYARROW = """
import sys, pyarrow, pyarrow.csv
policies = pyarrow.csv.read_csv(sys.argv[1])
values = pyarrow.ipc.open_file(pyarrow.memory_map(sys.argv[2])).read_all()
pyarrow.csv.write_csv(values, sys.argv[3], pyarrow.csv.WriteOptions(batch_size=4096))
"""


def as_arrow(frame):
    days = dict.fromkeys(("birth_date", "issue_date"), pa.date32())
    table = pa.Table.from_pandas(frame, preserve_index=False).replace_schema_metadata()
    return table.cast(pa.schema([(field.name, days.get(field.name, field.type)) for field in table.schema]))


def value(root, policies, out):
    tariffs = policies.with_name("tariffs.csv")
    pd.DataFrame(office.TARIFFS).T.to_csv(tariffs, index_label="tariff")
    options = [word for name, given in office.OPTIONS.items() for word in (f"--{name.replace('_', '-')}", given)]
    return measured(root, "-m", "pyactuarial_addin", "value", policies, "--out", out, "--tariffs", tariffs, *options)


def assert_valued(found, frame):
    """The benchmark `portfolio` holds `value_portfolio` against pyliferisk."""
    assert found["policy_id"].tolist() == frame["policy_id"].tolist()
    assert_same(found[office.COLUMNS], value_portfolio(frame, tariffs=office.TARIFFS, **office.OPTIONS)[office.COLUMNS])


def best_of(turns, runs):
    rounds = [{name: run() for name, run in runs.items()} for _ in range(turns)]
    found = [(min(one[name][0] for one in rounds), max(one[name][1] for one in rounds)) for name in runs]
    for name, (seconds, peak) in zip(runs, found, strict=True):
        print(f"  {name:<36}{seconds:7.2f} s {peak / 1e6:6.0f} MB")
    return found


def to_csv(folder):
    print(f"{MILLION:,} policies from CSV to CSV, best of 3")
    frame = office.policies(MILLION)
    policies, ready, ours, theirs = (folder / name for name in ("in.csv", "ready.arrow", "ours.csv", "theirs.csv"))
    pyarrow.csv.write_csv(as_arrow(frame), policies, pyarrow.csv.WriteOptions(quoting_style="none"))
    value(ROOT, policies, ours)
    values = pyarrow.csv.read_csv(
        ours, convert_options=pyarrow.csv.ConvertOptions(column_types={"error": pa.string()}, strings_can_be_null=True)
    )
    assert_valued(values.to_pandas(), frame)
    with pa.ipc.new_file(ready, values.schema) as writer:
        writer.write_table(values)
    (peer, _), (own, _) = best_of(
        3,
        {
            "pyarrow, only reading and writing": lambda: measured(ROOT, "-c", ONLY_PYARROW, policies, ready, theirs),
            "pyactuarial value": lambda: value(ROOT, policies, ours),
        },
    )
    assert ours.read_bytes() == theirs.read_bytes()
    print("  Of pyarrow's time:", verdict(own / peer, most=1.6))


def to_xlsx(folder):
    print("100,000 policies from CSV to xlsx, best of 2")
    frame, release = office.policies(100_000), released(folder)
    policies, ours, theirs = (folder / name for name in ("in.csv", "ours.xlsx", "theirs.xlsx"))
    frame.to_csv(policies, index=False)
    runs = {"release 0.1.0": lambda: value(release, policies, theirs), "now": lambda: value(ROOT, policies, ours)}
    (peer, _), (own, _) = best_of(2, runs)
    for path in (ours, theirs):
        assert_valued(pd.read_excel(path, engine="calamine"), frame)
    print("  Of the released time:", verdict(own / peer, most=1 / 3))


def ten_million(folder):
    print("From Parquet to Parquet, once")
    frame = office.policies(MILLION)
    table, out, runs = as_arrow(frame), folder / "out.parquet", {}
    for millions in (1, 10):
        policies = folder / f"{millions}.parquet"
        with pyarrow.parquet.ParquetWriter(policies, table.schema) as writer:
            for _ in range(millions):
                writer.write_table(table)
        runs[f"{millions * MILLION:,} policies"] = lambda policies=policies: value(ROOT, policies, out)
    (first, _), (second, peak) = best_of(1, runs)
    found = pyarrow.parquet.ParquetFile(out)
    assert found.metadata.num_rows == 10 * MILLION
    last = found.read_row_group(found.num_row_groups - 1)
    assert_valued(last.to_pandas(), frame.tail(len(last)))
    print("  Of the first time:", verdict(second / first, most=10))
    print("  Gigabytes:", verdict(peak / 1e9, most=1))


if __name__ == "__main__":
    parts = {"csv": to_csv, "xlsx": to_xlsx, "ten_million": ten_million}
    compiled(ROOT)
    for part in sys.argv[1:] or parts:
        with tempfile.TemporaryDirectory() as scratch:
            parts[part](Path(scratch))
