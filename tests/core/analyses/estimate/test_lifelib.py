"""lifelib as the peer, reached through ordinary inputs."""

import numpy as np
from pytest import approx

from pyactuarial.analyses.estimate.values import best_estimate, estimate
from pyactuarial.analyses.profit.projected import Projected
from pyactuarial.contract.forecast.entries import PARTS
from tests.benchmarks import basic_term


def test_basic_term():
    peer = basic_term.model("BasicTerm_ME").Projection
    basis, points = basic_term.basis(peer), basic_term.in_force(peer)
    policies = Projected(basic_term.outlook(basis, points), points["duration_mth"] / 12, basic_term.SETTINGS)
    ours, theirs = estimate(policies).parts * points["policy_count"].to_numpy(), peer.result_pv().loc[points.index]
    assert len(points) > 8000
    for name, part in basic_term.PARTS.items():
        np.testing.assert_allclose(ours[PARTS.index(part)], theirs[name], rtol=1e-9, atol=0, err_msg=name)

    # BasicTerm_S has the same tables. Its first point pays 1.5 times the net premium, and is worth 910.92.
    def value(part, monthly):
        point = {"age_at_entry": 47, "policy_term": 10, "sum_assured": 622_000, "premium": 12 * monthly}
        return best_estimate(basic_term.outlook(basis, point), 0, part, basic_term.SETTINGS)

    assert round(1.5 * value("death_benefits", 1) / value("premiums", 1), 2) == 94.84
    assert -value("total", 94.84) == approx(910.92, abs=0.005)
