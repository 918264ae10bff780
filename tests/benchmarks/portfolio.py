"""A portfolio beside its peers, in one run: `python -m tests.benchmarks.portfolio [memory] [files]`.

`memory` values 1,000,000 endowments by value_portfolio, by a plain loop over pyliferisk and by bare numpy.
`files` runs the command from Parquet to Parquet on 1,000,000 and 10,000,000; it needs a Unix and 2 GB of disk.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet

from pyactuarial.analyses.portfolio import value_portfolio
from pyactuarial.tables.catalog import load_table

TABLE, INTEREST, TARIFF = "GKM95", 0.03, "CH1942; zillmer=2.5%"
SIX = ["net_premium", "gross_premium", "net_reserve", "zillmer_reserve", "surrender_value", "paid_up_sum"]
MILLION = 1_000_000


def endowments(count, first=0):
    rng = np.random.default_rng(first)
    term = rng.integers(10, 41, count)
    columns = {"policy_id": np.arange(first, first + count), "age": rng.integers(20, 61, count), "term": term}
    sums = rng.integers(1_000_000, 50_000_000, count) / 100
    return pd.DataFrame(columns | {"duration": rng.integers(0, term), "sum_insured": sums})


def with_pyliferisk(policies):
    """The policies come as plain lists, and four present values serve all six columns."""
    from pyliferisk import Actuarial, AExn, aaxn

    table = load_table(TABLE)
    peer = Actuarial(nt=[table.first_age, *(1000 * table.q).tolist()], i=INTEREST)
    rows = []
    for x, n, t, amount in zip(*policies, strict=True):
        benefits, annuity = AExn(peer, x, n), aaxn(peer, x, n)
        later_benefits, later_annuity = AExn(peer, x + t, n - t), aaxn(peer, x + t, n - t)
        net, gross = benefits / annuity, (benefits + 0.04 + 0.002 * annuity) / (0.97 * annuity)
        reserve = later_benefits - net * later_annuity
        surrender = paid_up = 0.0
        if t >= 3:
            surrender = max(reserve - 0.04 * (1 - reserve), 2 / 3 * reserve)
            paid_up = max(reserve - 0.03 * (1 - reserve), surrender) / later_benefits
        zillmer = reserve - 0.025 * (1 - reserve)
        rows.append(
            (amount * net, amount * gross, amount * reserve, amount * zillmer, amount * surrender, amount * paid_up)
        )
    return rows


def with_numpy(frame):
    """Commutation columns and the endowment's own short cuts, with no check of the input."""
    table = load_table(TABLE)
    x, n, t = frame["age"].to_numpy() - table.first_age, frame["term"].to_numpy(), frame["duration"].to_numpy()
    d = np.append(1, np.cumprod(1 - table.q))[:-1] / (1 + INTEREST) ** np.arange(len(table.q))
    sums, amount, discount = np.cumsum(d[::-1])[::-1], frame["sum_insured"].to_numpy(), INTEREST / (1 + INTEREST)
    end, now = sums[x + n], x + t
    annuity, later_annuity = (sums[x] - end) / d[x], (sums[now] - end) / d[now]
    net, open_share = 1 / annuity - discount, later_annuity / annuity
    reserve = 1 - open_share
    surrender = np.maximum(reserve - 0.04 * open_share, 2 / 3 * reserve) * (t >= 3)
    paid_up = np.maximum(reserve - 0.03 * open_share, surrender) * (t >= 3) / (1 - discount * later_annuity)
    gross = (net + 0.04 / annuity + 0.002) / 0.97
    return [amount * values for values in (net, gross, reserve, reserve - 0.025 * open_share, surrender, paid_up)]


def timed(work):
    start = time.perf_counter()
    result = work()  # held until the clock has stopped, so that nobody pays for freeing it
    return time.perf_counter() - start, result


def in_memory():
    frame = endowments(MILLION)
    lists = [frame[name].tolist() for name in ("age", "term", "duration", "sum_insured")]
    runs = {
        "loop over pyliferisk": lambda: with_pyliferisk(lists),
        "bare numpy": lambda: with_numpy(frame),
        "value_portfolio, six columns": lambda: value_portfolio(frame, TABLE, INTEREST, TARIFF, results=SIX),
        "value_portfolio, all columns": lambda: value_portfolio(frame, TABLE, INTEREST, TARIFF),
    }
    peer, bare, *ours = (work() for work in runs.values())
    for found in (np.transpose(bare), *(values[SIX] for values in ours)):
        np.testing.assert_allclose(found, np.array(peer), rtol=1e-9, atol=1e-6)
    del peer, bare, ours, found
    times = {name: [] for name in runs}
    for _ in range(7):  # in turns of a second or more, so that a slow spell of the machine meets all alike
        for name, work in runs.items():
            until = time.perf_counter() + 1
            while time.perf_counter() < until:
                times[name].append(timed(work)[0])
    for label, pick in (("best", min), ("median", np.median)):
        print(f"{MILLION:,} endowments, {label}")
        found = {name: pick(seconds) for name, seconds in times.items()}
        for name, seconds in found.items():
            faster, slower = found["loop over pyliferisk"] / seconds, seconds / found["bare numpy"]
            print(f"{name:<30}{seconds * 1000:8.1f} ms {faster:6.1f} times as fast {slower:6.2f} of numpy's time")


def write_policies(path, count):
    with pyarrow.parquet.ParquetWriter(path, pa.Table.from_pandas(endowments(1)).schema) as writer:
        for first in range(0, count, MILLION):
            writer.write_table(pa.Table.from_pandas(endowments(MILLION, first)))


#: Starts the command from a small process. A child's peak memory starts at its parent's, so ours must not be that.
MEASURE = """
import os, subprocess, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL).pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))
sys.exit(bool(status))
"""


def from_file_to_file():
    print("pyactuarial value, Parquet to Parquet, with its start; best of 3")
    best = {}
    with tempfile.TemporaryDirectory() as folder:
        policies, out = Path(folder, "policies.parquet"), Path(folder, "values.parquet")
        command = [sys.executable, "-m", "pyactuarial_addin", "value", policies, "--out", out]
        command += ["--table", TABLE, "--interest", str(INTEREST), "--tariff", TARIFF]
        for count in (MILLION, 10 * MILLION):
            write_policies(policies, count)
            runs = [subprocess.check_output([sys.executable, "-c", MEASURE, *command]).split() for _ in range(3)]
            assert pyarrow.parquet.read_metadata(out).num_rows == count
            best[count], peak = min(float(run[0]) for run in runs), max(int(run[1]) for run in runs)
            ratio = best[count] / best[MILLION]
            print(
                f"{count:>11,} policies {best[count]:7.2f} s {ratio:6.2f} times the first {peak / 1e6:6.0f} MB at peak"
            )


if __name__ == "__main__":
    for part in sys.argv[1:] or ("memory", "files"):
        {"memory": in_memory, "files": from_file_to_file}[part]()
