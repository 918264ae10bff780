"""One policy in one formula, beside release 0.1.0: `python -m tests.benchmarks.policy_call`."""

import json
import tempfile
from pathlib import Path

from tests.benchmarks.portfolio import assert_same
from tests.benchmarks.timing import ROOT, python, released, verdict

POLICY = ["GKM95", 0.03, "CH1942; zillmer=2.5%", 40, 20]
CALLS = [
    *([f"PA_{name}", *POLICY, 100_000] for name in ("NET_PREMIUM", "GROSS_PREMIUM")),
    *([f"PA_{name}", *POLICY, 10, 100_000] for name in ("ZILLMER_RESERVE", "SURRENDER_VALUE", "PAID_UP_SUM")),
]
#: Prints each call's best time, and its result.
TIMED = """
import json, sys, timeit
from pyactuarial_addin import call
times = lambda cells: timeit.repeat(lambda: call(*cells), number=20, repeat=20)
print(json.dumps([[min(times(cells)) / 20, call(*cells)] for cells in json.loads(sys.argv[1])]))
"""


def main(folder):
    roots = released(folder), ROOT
    turns = [[json.loads(python(root, "-c", TIMED, json.dumps(CALLS))) for root in roots] for _ in range(5)]
    for place, (name, *_) in enumerate(CALLS):
        assert_same(*(side[place][1] for side in turns[0]))
        peer, own = (min(turn[side][place][0] for turn in turns) for side in (0, 1))
        print(f"{name:<20}{peer * 1e6:5.0f} µs, now {own * 1e6:5.0f} µs:", verdict(own / peer, most=1))


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(Path(scratch))
