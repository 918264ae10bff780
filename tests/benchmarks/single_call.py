"""One warm worksheet call beside lifeActuary's bare call: `python -m tests.benchmarks.single_call`."""

import itertools
import timeit

from lifeActuary import annuities
from lifeActuary.mortality_table import MortalityTable

from pyactuarial.tables.catalog import load_table
from pyactuarial_addin import call


def main():
    table = load_table("SULT")
    peer = MortalityTable(data_type="q", mt=[table.first_age, *table.q])
    rows = call("PA_TABLE", "SULT")
    ages = itertools.cycle(range(20, 60))
    calls = {
        "lifeActuary annuities.naax": lambda: annuities.naax(peer, next(ages), 20, i=5),
        "PA_ANNUITY, table by name": lambda: call("PA_ANNUITY", "SULT", 0.05, next(ages), 20),
        "PA_ANNUITY, table as a range": lambda: call("PA_ANNUITY", rows, 0.05, next(ages), 20),
    }
    assert abs(call("PA_ANNUITY", rows, 0.05, 40, 20) - annuities.naax(peer, 40, 20, i=5)) < 1e-9
    rounds = [{name: timeit.timeit(one, number=400) / 400 for name, one in calls.items()} for _ in range(15)]
    best = {name: min(times[name] for times in rounds) for name in calls}
    for name, seconds in best.items():
        print(f"{name:<30}{seconds * 1e6:7.1f} µs {seconds / best['lifeActuary annuities.naax']:6.2f} times the peer")


if __name__ == "__main__":
    main()
