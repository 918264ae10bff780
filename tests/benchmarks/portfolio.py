"""1,000,000 policies in memory, beside a loop over pyliferisk: `python -m tests.benchmarks.portfolio [PART...]`.

The parts are `office`, a portfolio as an office has it, and `one_tariff`.
"""

import sys

import numpy as np

from pyactuarial.analyses.portfolio import value_portfolio
from tests.benchmarks import office, one_tariff
from tests.benchmarks.timing import in_turns, verdict

MILLION, LOOP = 1_000_000, "loop over pyliferisk"


def assert_same(found, expected):
    np.testing.assert_allclose(found, expected, rtol=1e-9, atol=1e-6)


def best_times(runs, turns):
    """Prints the best and the median time of each, and returns the best."""
    times = in_turns(runs, turns)
    for name, seconds in times.items():
        picks = ((label, pick(seconds), pick(times[LOOP])) for label, pick in (("best", min), ("median", np.median)))
        print(f"  {name:<36}", *(f"{label} {own * 1000:6.0f} ms {loop / own:5.1f}x " for label, own, loop in picks))
    return {name: min(seconds) for name, seconds in times.items()}


def of_an_office():
    print(f"{MILLION:,} policies of an office")
    frame = office.policies(MILLION)
    lists = office.as_lists(frame)
    runs = {
        LOOP: lambda: office.with_pyliferisk(lists),
        "value_portfolio": lambda: value_portfolio(frame, tariffs=office.TARIFFS, **office.OPTIONS),
        "the same with real keys": lambda: value_portfolio(frame, tariffs=office.REAL_TARIFFS, **office.OPTIONS),
    }
    assert_same(runs["value_portfolio"]()[office.COLUMNS], np.array(runs[LOOP]()))
    expected = office.with_real_keys([column[::20] for column in lists])
    assert_same(runs["the same with real keys"]()[office.COLUMNS][::20], np.array(expected))
    best = best_times(runs, 3)
    print("  Times as fast as the loop:", verdict(best[LOOP] / best["value_portfolio"], least=25))
    print("  Real keys, of that time:", verdict(best["the same with real keys"] / best["value_portfolio"], most=2))


def of_one_tariff():
    print(f"{MILLION:,} endowments of one tariff")
    frame, six = one_tariff.endowments(MILLION), one_tariff.SIX
    lists = [frame[name].tolist() for name in ("age", "term", "duration", "sum_insured")]
    given = frame, one_tariff.TABLE, one_tariff.INTEREST, one_tariff.TARIFF
    runs = {
        LOOP: lambda: one_tariff.with_pyliferisk(lists),
        "bare numpy": lambda: one_tariff.with_numpy(frame),
        "value_portfolio, six columns": lambda: value_portfolio(*given, results=six),
        "value_portfolio, all columns": lambda: value_portfolio(*given),
    }
    peer, bare, *ours = (work() for work in runs.values())
    for found in (np.transpose(bare), *(values[six] for values in ours)):
        assert_same(found, np.array(peer))
    del peer, bare, ours, found
    best = best_times(runs, 4)
    print("  Times as fast as the loop:", verdict(best[LOOP] / best["value_portfolio, six columns"], least=30))


if __name__ == "__main__":
    parts = {"office": of_an_office, "one_tariff": of_one_tariff}
    for part in sys.argv[1:] or parts:
        parts[part]()
