"""One formula over 100,000 rows, from cells to cells, beside the release: `python -m tests.benchmarks.long_formula`."""

import json
import tempfile
from pathlib import Path

from tests.benchmarks.one_tariff import INTEREST, TABLE, TARIFF, endowments
from tests.benchmarks.portfolio import assert_same
from tests.benchmarks.timing import ROOT, python, released, verdict

#: Reads the arguments as a host passes them, in lists of rows. Prints the best of five times, and the result.
CALL = """
import gc, json, sys, timeit
from pyactuarial_addin import call
with open(sys.argv[1]) as file:
    cells = json.load(file)
print(json.dumps([min(timeit.repeat(lambda: call(*cells), gc.enable, number=1)), call(*cells)]))
"""


def main(folder):
    frame = endowments(100_000).astype(float)
    ranges = [frame[[name]].to_numpy().tolist() for name in ("age", "term", "duration", "sum_insured")]
    (folder / "cells.json").write_text(json.dumps(["PA_ZILLMER_RESERVE", TABLE, INTEREST, TARIFF, *ranges]))
    roots = {"release 0.1.0": released(folder), "now": ROOT}
    turns = [[json.loads(python(root, "-c", CALL, folder / "cells.json")) for root in roots.values()] for _ in range(2)]
    (_, theirs), (_, ours) = turns[0]
    assert len(ours) == len(frame)
    assert_same(ours, theirs)
    print("PA_ZILLMER_RESERVE over 100,000 rows, best of 10")
    peer, own = best = [min(seconds for seconds, _ in runs) for runs in zip(*turns, strict=True)]
    for name, seconds in zip(roots, best, strict=True):
        print(f"  {name:<36}{seconds * 1000:7.0f} ms")
    print("  Of the released time:", verdict(own / peer, most=0.5))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
