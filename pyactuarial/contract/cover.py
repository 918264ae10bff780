"""Which ages and terms a tariff can be sold for on a basis, and how long they cover."""

import numpy as np

from pyactuarial.arrays import Floats
from pyactuarial.basis.basis import Basis
from pyactuarial.basis.interest import Curve, check_curve
from pyactuarial.basis.payments import LIFE
from pyactuarial.contract.keys import Tariff
from pyactuarial.errors import require
from pyactuarial.mortality.table import MAX_AGE


def checked_cover(basis: Basis, tariff: Tariff, age: Floats, term: Floats, premium_term: Floats) -> Floats:
    """The years of cover: the term, or those until the table closes and any guarantee is over."""
    table, product = basis.table, tariff.kind
    table.check_age(age)
    _check_term(tariff, term)
    _check_premium_term(tariff, term, premium_term)
    lifelong = (term == LIFE) | product.covers_life
    # Two rules look beyond the cover: the whole life of crvm, and the annuity that spreads the Zillmer amount.
    beyond = LIFE if tariff.zillmer_rule == "crvm" else tariff.spread_years * (tariff.spread == "annuity")
    if not table.is_closed:
        table.check_reach(age + np.where(lifelong, LIFE, np.maximum(term, beyond)))
    lifetime = np.ceil(table.last_age + 1 - age)
    if product.covers_life:
        require(term < lifetime, "term is {0:g}, but nobody outlives that deferment under {1}.", term, table.name)
    if tariff.guarantee:
        lifetime = np.maximum(lifetime, tariff.guarantee + (term if product.covers_life else 0))
        message = "guarantee is {0:g}, but the annuity's term is only {1:g} years. Shorten the guarantee."
        require(lifelong | (tariff.guarantee <= term), message, tariff.guarantee, term)
    cover = np.where(lifelong, lifetime, term)
    if type(basis.interest) is Curve:  # one from today is checked once today is known
        check_curve(basis.interest, np.maximum(cover, np.minimum(beyond, lifetime - 1)))
    return cover


def _check_term(tariff: Tariff, term: Floats) -> None:
    product = tariff.kind
    if product.term == "life":
        message = "term is {0:g}, but {1} runs for life. Write life as the term, and limit premiums by premium_term."
        require(term == LIFE, message, term, tariff.product)
    elif product.term == "years":
        require(term != LIFE, "term is missing or life, but {0} needs a number of years.", tariff.product)
    whole = (term == np.floor(term)) & (term >= 1) & ((term <= MAX_AGE) | (term == LIFE))
    require(whole, "term is {0:g}. A policy needs a whole number of years, from 1 to {1}.", term, MAX_AGE)
    for name in tariff.needing_a_term:
        message = "{0}={1} counts back from the end of the term, but this runs for life. Give a list by year instead."
        ends = (term != LIFE) & (not product.covers_life or name != "annuity")
        require(ends, message, name, tariff.written(name))


def _check_premium_term(tariff: Tariff, term: Floats, years: Floats) -> None:
    message = "premium_term is {0:g}. It must be a whole number from 1 (a single premium) to the term."
    require((years == np.floor(years)) & (years >= 1) & (years <= term), message, years)
    if tariff.kind.single_premium:
        message = "premium_term is {0:g}, but {1} is bought with a single premium. Leave it out."
        require(years == 1, message, years, tariff.product)
