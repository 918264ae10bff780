"""Exposure of generated records beside actxps: `python -m tests.benchmarks.exposure [RECORDS]`.

Each side runs in a process of its own, from a table in memory to exposure and deaths by sex and policy year. Ours
checks every record as well. Peak memory is that of the whole process, with the interpreter and the records.
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import pandas as pd

# actxps leaves out a policy year that begins before the window, so the window opens before the first policy.
START, END = "2004-01-01", "2024-06-30"
ROUNDS = 3


def comparable_records(count):
    """Records without the two cases that actxps 1.1 counts otherwise.

    It leaves out a policy issued on the window's last day. To one issued on 1 March whose cover ends on 29 February
    it gives a further whole year.
    """
    from workbooks.scripts.experience_study.sample import sample_records

    records = sample_records(count + count // 100)
    issue = records["issue_date"]
    return records[(issue != END) & ((issue.dt.month != 3) | (issue.dt.day != 1))].head(count)


def for_actxps(records):
    """The records in actxps' conventions: each exit is dated on its last day of cover."""
    last_day = records["exit_date"] - pd.to_timedelta((records["exit_cause"] != "death").astype(int), "D")
    names = {"policy_id": "pol_num", "exit_cause": "status", "exit_date": "term_date"}
    return records.assign(exit_date=last_day).rename(columns=names)[[*names.values(), "sex", "issue_date"]]


def by_actxps(census, decrement="death"):
    import actxps
    import polars as pl

    exposed = actxps.ExposedDF(census, END, START, target_status=decrement, default_status="in force").data
    totals = exposed.group_by("sex", "pol_yr").agg(pl.col("exposure").sum(), (pl.col("status") == decrement).sum())
    return totals.sort("sex", "pol_yr").drop("sex", "pol_yr").rows()


def by_us(records, method):
    from pyactuarial.analyses.experience.exposure import measure_exposure

    return measure_exposure(records, START, END, by="sex, duration", method=method).iloc[:, 2:].to_numpy().tolist()


def run_side(side, folder):
    if side == "actxps":
        import polars as pl

        data, work = pl.read_parquet(folder / "census.parquet"), by_actxps
    else:
        data, work = pd.read_parquet(folder / "records.parquet"), lambda records: by_us(records, side)
    times = []
    for _ in range(ROUNDS):
        wall, cpu = time.perf_counter(), time.process_time()
        result = work(data)
        times.append((time.perf_counter() - wall, time.process_time() - cpu))
    import resource  # not on Windows, where the tests import this module too

    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
    return {"seconds": min(times)[0], "cpu": min(times)[1], "peak": peak, "result": result}


def write_records(count, folder):
    records = comparable_records(int(count))
    records.to_parquet(folder / "records.parquet")
    for_actxps(records).to_parquet(folder / "census.parquet")


def apart(step, argument, folder):
    """A child starts from its parent's peak memory, so the parent does no work itself."""
    command = [sys.executable, "-m", __spec__.name, step.__name__, argument, folder]
    return json.loads(subprocess.run(command, check=True, stdout=subprocess.PIPE).stdout)


def main(count="1000000"):
    with tempfile.TemporaryDirectory() as folder:
        apart(write_records, count, folder)
        sides = {side: apart(run_side, side, folder) for side in ("actxps", "exact", "meier")}
    np.testing.assert_allclose(sides["exact"]["result"], sides["actxps"]["result"], rtol=1e-9)
    print(f"{int(count):,} records, best of {ROUNDS}; exact exposure and deaths agree with actxps")
    for side, found in sides.items():
        print(
            f"{side:<8}{found['seconds']:6.2f} s{found['cpu']:6.2f} s of CPU{found['peak'] / 1e6:7.0f} MB at the peak"
            f"{found['seconds'] / sides['actxps']['seconds']:6.2f} times the peer"
        )


if __name__ == "__main__":
    if len(sys.argv) == 4:
        print(json.dumps(globals()[sys.argv[1]](sys.argv[2], Path(sys.argv[3]))))
    else:
        main(*sys.argv[1:])
