"""Random tariffs with every key, against the plain loops of `naive_policy`."""

import math

import numpy as np
import pytest
from pytest import approx

from pyactuarial.analyses.extended_term import extended_term
from pyactuarial.analyses.instalments import instalment
from pyactuarial.analyses.rebasing import interest_reserve
from pyactuarial.basis.basis import Basis
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.pricing import RESERVES
from pyactuarial.errors import OutOfRangeError
from pyactuarial.tables.catalog import load_table
from tests.core.naive import PRODUCTS, Policy
from tests.random_tariffs import random_policy


def rates(table, age):
    return load_table(table).q[age - load_table(table).first_age :]


def random_pair(seed):
    """A contract, the same policy in plain loops, and the anniversaries at which something begins or ends."""
    rng = np.random.default_rng(seed)
    table, i = str(rng.choice(["GKM95", "GRF95", "SULT"])), float(rng.choice([-0.005, 0, 0.02, 0.04]))
    tariff, terms = random_policy(rng, PRODUCTS[seed % 7], ages=(25, 75), share=rng.choice([0.2, 0.5, 0.8]))
    try:
        contract = Contract(Basis(table, i), tariff, **terms)
    except OutOfRangeError as error:
        assert "take the whole premium" in str(error)
        return random_pair(seed + 7_000_000)
    keys = {name: value if isinstance(value, float) else tariff.written(name) for name, value in tariff.given.items()}
    terms["term"] = None if terms["term"] == math.inf else terms["term"]
    policy = Policy(rates(table, terms["age"]), i, tariff.product, **terms, **keys)
    last = min(policy.cover, len(policy.q) - 1)
    durations = {0, 1, 2, 5, policy.m - 1, policy.m, policy.n - 1, policy.n, policy.n + 1, policy.n + 4, last}
    return contract, policy, sorted(t for t in durations if t <= last)


def close(expected, policy):
    return approx(expected, rel=1e-9, abs=1e-9 * policy.sum)


@pytest.fixture(scope="module", params=range(42))
def pair(request):
    return random_pair(request.param)


def test_premiums(pair):
    contract, policy, _ = pair
    assert contract.net_premium() == approx(policy.net, rel=1e-9)
    assert contract.gross_premium() == approx(policy.charged_premium(), rel=1e-9)
    for parts in (
        [1]
        if policy.single
        else [policy.keys["premium_frequency"]]
        if policy.key("premium_frequency")
        else [1, 2, 4, 12]
    ):
        assert instalment(contract, int(parts)) == approx(policy.instalment(parts), rel=1e-9)


def test_reserves(pair):
    contract, policy, durations = pair
    for kind in RESERVES:
        assert contract.reserve(durations, kind) == close([policy.reserve(t, kind) for t in durations], policy), kind


def test_prospective_and_retrospective_reserves_agree(pair):
    contract, policy, durations = pair
    durations = [t for t in durations if policy.age + t < 95]
    # A gamma_reserve provides for costs that no premium has paid for.
    for kind in ("net", "zillmer", "gross") if "gamma_reserve" in policy.keys else RESERVES:
        expected = [policy.retrospective_reserve(t, kind) for t in durations]
        assert contract.reserve(durations, kind) == close(expected, policy), kind


def test_interest_reserve(pair):
    contract, policy, durations = pair
    t = durations[len(durations) // 2]
    assert interest_reserve(contract, t, 0.0157) == close(policy.interest_reserve(t, 0.0157), policy)


def test_exit_values(pair):
    contract, policy, durations = pair
    policy = policy.on(
        rates(policy.key("exit_table", contract.basis.table), policy.age), policy.key("exit_interest", policy.i)
    )
    durations = [t for t in durations if t < len(policy.q)]
    assert contract.surrender_value(durations) == close([policy.surrender_value(t) for t in durations], policy)
    assert contract.paid_up_sum(durations) == close([policy.paid_up_sum(t) for t in durations], policy)
    if policy.insures_death:
        years, sums = zip(*map(policy.extended_term, durations), strict=True)
        assert extended_term(contract, durations) == approx(years, abs=1e-6)
        assert extended_term(contract, durations, "pure_endowment") == close(sums, policy)
