"""Seeded random policies whose tariffs draw on every key."""

import math

from pyactuarial.contract.by_year import ByYear
from pyactuarial.contract.keys import DECLARED, KEYS, Tariff
from pyactuarial.contract.units import Choice, EachYear, Frequency, Number
from pyactuarial.errors import OutOfRangeError

_HIGHEST = {"alpha_premium": 0.4, "refund": 1.0, "surrender_floor": 1.0, "waiting_share": 0.3, "beta": 0.1}
_HIGHEST |= {"alpha_premium_sum": 0.01, "round_rate": 0.1, "round_premium": 5.0, "round_instalment": 1.0}


def random_policy(rng, product, ages=(30, 50), longest=25, exit_table="SULT", share=0.4):
    """A tariff with about this `share` of all keys, and the age, term, sum and premium term of a policy."""
    kind = Tariff(product).kind
    lifelong = kind.term == "life" or (kind.term == "either" and rng.random() < 0.5)
    term = math.inf if lifelong else int(rng.integers(1, longest + 1))
    paid = None if kind.single_premium else [1, int(rng.integers(1, min(term, longest) + 1)), None][rng.integers(3)]
    age, keys = int(rng.integers(*ages)), {"product": product}
    # A Zillmer rule excludes the rates, so it must sometimes come first.
    for key in ("zillmer_rule", *KEYS[1:]):
        if rng.random() < share:
            value = exit_table if key == "exit_table" else random_value(rng, key, age, term)
            try:
                tariff = Tariff(**keys | {key: value})
            except OutOfRangeError:
                continue
            if key not in tariff.needing_a_term or not (lifelong or (kind.covers_life and key == "annuity")):
                keys[key] = value
    return Tariff(**keys), {"age": age, "term": term, "sum_insured": rng.uniform(5e3, 2e5), "premium_term": paid}


def random_value(rng, key, age, term):
    unit = DECLARED[key].unit
    if isinstance(unit, Choice):
        return str(rng.choice(unit.options))
    if isinstance(unit, Frequency):
        return int(rng.choice([1, 2, 4, 12]))
    if isinstance(unit, EachYear):
        first, second, third = (_number(rng, key, unit.entry) for _ in range(3))
        loan = ByYear("loan", (1.0, float(rng.choice([0, 0.04])))) if unit.entry.name == "multiple" else first
        growing = ByYear("growing", (first, rng.uniform(-0.02, 0.02)))
        return [first, first, [first, 0, second, third], growing, ByYear("linear", (first, second)), loan][
            rng.integers(6)
        ]
    if unit.whole:
        return int(rng.integers(1, min(term, 8) + 1)) + age * (key == "free_age")
    return _number(rng, key, unit)


def _number(rng, key, unit: Number):
    if unit.name == "multiple" and key not in _HIGHEST:
        return rng.uniform(0.5, 1.5)
    usual = 300 if unit.name == "amount" else 0.004 if "gamma" in key else 0.04
    return rng.uniform(0, _HIGHEST.get(key, usual))
