"""The best estimate beside lifelib, and for a million policies: `python -m tests.benchmarks.best_estimate`."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd

from pyactuarial.analyses.estimate.in_force import estimate_portfolio
from tests.benchmarks import basic_term, office
from tests.benchmarks.timing import ROOT, in_turns, measured, timed, verdict

MILLION = 1_000_000


def beside_lifelib():
    """Both start from a DataFrame of model points and end with one of present values. Loading lifelib is not timed."""
    model = basic_term.model("BasicTerm_ME")
    peer = model.Projection
    basis, points = basic_term.basis(peer), basic_term.in_force(peer)
    names = {"age_at_entry": "age", "policy_term": "term", "duration_mth": "duration_months"}
    names |= {"sum_assured": "sum_insured", "policy_count": "count", "premium": "premium"}
    frame = points[list(names)].rename(columns=names)
    peer.model_point_table = peer.model_point_table.loc[points.index]  # so that it has no more to do than we have
    options = {"second_tariff": basic_term.COSTS, "lapses": basic_term.LAPSES, **vars(basic_term.SETTINGS)}
    options |= {"second_table": basis.table, "second_interest": basis.interest, "stresses": ()}

    def ours():
        return estimate_portfolio(frame, basis.table, 0.02, basic_term.TARIFF, **options)

    found, expected = ours(), peer.result_pv()
    for name, part in basic_term.PARTS.items():
        np.testing.assert_allclose(found[part], expected[name], rtol=1e-9, atol=0)
    theirs, own = [], []
    for _ in range(5):
        peer.clear_all()
        theirs.append(timed(peer.result_pv)[0])
        own += in_turns({"": ours}, 1)[""]
    print(f"{len(frame):,} model points in force, monthly")
    print(f"  BasicTerm_ME {min(theirs) * 1000:.0f} ms, estimate_portfolio {min(own) * 1000:.0f} ms")
    print("  Times as fast:", verdict(min(theirs) / min(own), least=20))


def a_million():
    """The command, from file to file, for an office's policies with their own dates."""
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        office.policies(MILLION).to_parquet(folder / "policies.parquet")
        pd.DataFrame(office.TARIFFS).T.to_csv(folder / "tariffs.csv", index_label="tariff")
        command = [
            "-m",
            "pyactuarial_addin",
            "estimate",
            folder / "policies.parquet",
            "--tariffs",
            folder / "tariffs.csv",
        ]
        command += [part for key, value in office.OPTIONS.items() for part in (f"--{key.replace('_', '-')}", value)]
        command += [
            "--second-interest",
            "2.5%",
            "--second-tariff",
            "beta=2%; gamma_policy=60",
            "--lapses",
            "8% | 5% | 3%",
        ]
        command += ["--inflation", "2%", "--out", folder / "values.parquet", "--report", folder / "report.xlsx"]
        print(f"{MILLION:,} policies of an office, from file to file")
        for label, more in (("monthly", ["--steps", "monthly", "--stresses", "none"]), ("yearly, 7 stresses", [])):
            seconds, peak = measured(ROOT, *command, *more)
            print(f"  {label}: {seconds:.1f} s. Peak memory in GB:", verdict(peak / 1e9, most=1))


if __name__ == "__main__":
    parts = {"lifelib": beside_lifelib, "million": a_million}
    for part in sys.argv[1:] or parts:
        parts[part]()
