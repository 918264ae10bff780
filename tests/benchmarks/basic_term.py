"""lifelib's BasicTerm models, and the same assumptions as inputs of ours. lifelib is under the MIT licence."""

import warnings
from importlib.resources import files

import numpy as np

from pyactuarial import Basis, Contract, Curve, SelectRates, Table
from pyactuarial.analyses.profit.outlook import Outlook
from pyactuarial.analyses.profit.projected import Settings

TARIFF = "term; premium_frequency=12; surrender=no"
COSTS = "term; alpha_policy=300; beta=100% | 0; gamma_policy=60; gamma_frequency=12"
LAPSES = [0.1, 0.08, 0.06, 0.04, 0.02]
SETTINGS = Settings(inflation=0.01, steps="monthly", claims="start", method="constant_force")
#: lifelib's present values, and our parts.
PARTS = {
    "PV Premiums": "premiums",
    "PV Claims": "death_benefits",
    "PV Expenses": "expenses",
    "PV Commissions": "commissions",
}


def model(name):
    import modelx

    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        return modelx.read_model(files("lifelib") / "libraries" / "basiclife" / name)


def basis(projection):
    """Its table is by attained age and policy year, and a year's spot rate holds for each of that year's months."""
    rates, first = projection.mort_table.to_numpy(), int(projection.mort_table.index[0])
    select = np.column_stack([rates[year : 60 + year, year] for year in range(5)])
    months = np.arange(1, 12 * 25)
    curve = Curve(months / 12, projection.disc_rate_ann.to_numpy()[months // 12])
    return Basis(Table(first, rates[:, 5], "lifelib", select=SelectRates(first, select)), curve)


def in_force(projection):
    """The model points that are not future business, with their yearly premiums."""
    points = projection.model_point_table.assign(premium=12 * projection.premium_pp())
    return points[points["duration_mth"] >= 0]


def outlook(expected, points):
    age, term, amount, premium = (points[name] for name in ("age_at_entry", "policy_term", "sum_assured", "premium"))
    return Outlook(Contract(expected, TARIFF, age, term, amount), expected, COSTS, premium, LAPSES)
