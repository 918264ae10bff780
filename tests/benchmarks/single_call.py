"""One warm worksheet call beside lifeActuary's two ways: `python -m tests.benchmarks.single_call`."""

import itertools
import timeit

from lifeActuary import annuities
from lifeActuary.commutation_table import CommutationFunctions
from lifeActuary.mortality_table import MortalityTable

from pyactuarial.tables.catalog import load_table
from pyactuarial_addin import call


def main():
    table = load_table("SULT")
    peer = MortalityTable(data_type="q", mt=[table.first_age, *table.q])
    columns = CommutationFunctions(i=5, data_type="q", mt=[table.first_age, *table.q])
    rows = call("PA_TABLE", "SULT")
    ages = itertools.cycle(range(20, 60))
    calls = {
        "lifeActuary CommutationFunctions": lambda: columns.naax(next(ages), 20),
        "lifeActuary annuities.naax": lambda: annuities.naax(peer, next(ages), 20, i=5),
        "PA_ANNUITY, table by name": lambda: call("PA_ANNUITY", "SULT", 0.05, next(ages), 20),
        "PA_ANNUITY, table as a range": lambda: call("PA_ANNUITY", rows, 0.05, next(ages), 20),
    }
    for expected in (annuities.naax(peer, 40, 20, i=5), columns.naax(40, 20)):
        assert all(abs(call("PA_ANNUITY", given, 0.05, 40, 20) - expected) < 1e-9 for given in ("SULT", rows))
    rounds = [{name: timeit.timeit(one, number=400) / 400 for name, one in calls.items()} for _ in range(15)]
    best = {name: min(times[name] for times in rounds) for name in calls}
    for name, seconds in best.items():
        ratios = (f"{seconds / best[peer]:6.2f}" for peer in list(calls)[:2])
        print(f"{name:<34}{seconds * 1e6:7.1f} µs", *ratios, "times the first and the second")


if __name__ == "__main__":
    main()
