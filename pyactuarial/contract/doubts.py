"""What is allowed in a tariff or basis, but more likely a slip than meant."""

from pyactuarial.basis.interest import Curve, Interest
from pyactuarial.basis.summary import reading_doubts
from pyactuarial.contract.by_year import ByYear
from pyactuarial.contract.keys import DECLARED, LOADINGS, Tariff
from pyactuarial.contract.pricing import RESERVE_KINDS
from pyactuarial.contract.units import AMOUNT, MULTIPLE, EachYear
from pyactuarial.mortality.table import Table

USUAL_INTEREST = (-0.03, 0.12)
#: An annuity's sum is its yearly amount, a tenth or less of the capital that a rate of the sum is usual for.
_FOR_ANNUITIES = 5
_NOT_OF_THE_SUM = ("beta", "tax", "loading", "exit", "alpha_premium", "zillmer_premium")
#: A step of rounding with one of these values is more likely a number of decimals.
_DECIMALS = (2, 3, 4)
_USUAL_MULTIPLE = 20
_USUAL_OF_A_SINGLE_PREMIUM = 0.15


def doubts(tariff: Tariff | None, *bases: Interest | Table | None) -> tuple[str, ...]:
    """A sentence for each. They change no result."""
    found = [_of_interest(one) for one in bases if one is not None and not isinstance(one, Table)]
    found += reading_doubts(*bases)
    if tariff is not None:
        found += [*(_of_size(tariff, name) for name in tariff.given), *_without_effect(tariff), *_too_generous(tariff)]
    return tuple(dict.fromkeys(doubt for doubt in found if doubt))


def policy_doubts(tariff: Tariff, sum_insured: float, premium_term: float) -> tuple[str, ...]:
    """The same for one policy under its tariff."""
    found = []
    if sum_insured == 1 and tariff.amounts:
        found.append(f"sum_insured is 1, but {tariff.amounts[0]} is an amount of money. Give the policy's own sum.")
    if tariff.spread_years > premium_term and not tariff.kind.single_premium:
        found.append("spread_years outlast the premiums, so exit values can exceed what has been paid for.")
    if premium_term == 1 and (doubt := of_single_premium(tariff)):
        found.append(doubt)
    return tuple(found)


def of_single_premium(tariff: Tariff) -> str:
    """A first year's commission is meant for a yearly premium, and takes as large a share of a single one."""
    first = tariff.beta.entries[0] if isinstance(tariff.beta, ByYear) else 0
    for name, share in (("alpha_premium", tariff.alpha_premium), ("beta", first)):
        if share > _USUAL_OF_A_SINGLE_PREMIUM:
            return f"{name} takes {share * 100:g} % of a single premium too. Give such policies a tariff of their own."
    return ""


def _of_interest(interest: Interest) -> str:
    rate = max(interest.rates.tolist(), key=abs) if isinstance(interest, Curve) else interest
    if USUAL_INTEREST[0] <= rate <= USUAL_INTEREST[1]:
        return ""
    return f"interest is {rate * 100:g} %, which is unusual. If you mean {rate:g} %, write {rate:g}%."


def _of_size(tariff: Tariff, name: str) -> str:
    key, value = DECLARED[name], getattr(tariff, name)
    unit, usual = key.unit.entry if isinstance(key.unit, EachYear) else key.unit, key.usual
    if isinstance(value, ByYear):  # the first years' commission may be high
        value = value.entries[-1] if name == "beta" else max(value.entries)
    if name.startswith("round"):
        odd, words = value in _DECIMALS or value > (usual or value), "a step such as 0.01, not a number of decimals"
    elif unit is AMOUNT:
        odd, words = 0 < value < 0.5, "an amount of money for each policy, not a rate"
    elif unit is MULTIPLE:
        odd, words = value > _USUAL_MULTIPLE, "a multiple such as 1 or 100%, not an amount"
    else:
        times = _FOR_ANNUITIES if tariff.kind.is_annuity and not name.startswith(_NOT_OF_THE_SUM) else 1
        if usual is None or value <= usual * times:
            return ""
        return f"{name} is {value * 100:g} %, which is unusually high. If you mean {value:g} %, write {value:g}%."
    return f"{name} is {value:g}, but is {words}." if odd else ""


def _without_effect(tariff: Tariff) -> list[str]:
    in_parts = any(name.endswith("_frequency") for name in tariff.given)
    charged = tariff.surrender_charge or tariff.surrender_min
    yearly = any(name.startswith("gamma") for name in tariff.costs) or tariff.gamma_reserve or tariff.paid_up_gamma
    costs, zillmered = RESERVE_KINDS[tariff.surrender_reserve]
    differs = (zillmered and _has_zillmer(tariff)) or (costs and (yearly or tariff.claim_cost or tariff.maturity_cost))
    needs = {
        "spread_years": (_has_zillmer(tariff), "a Zillmer amount"),
        "fractional": (in_parts, "payments within a year"),
        "beta_frequency": (tariff.beta, "beta"),
        **dict.fromkeys(("gamma_frequency", "gamma_after_death"), (yearly, "a gamma")),
        "premium_sum_years": (tariff.alpha_premium_sum or tariff.zillmer_premium_sum, "a rate of all premiums"),
        **{name: (tariff.premium_frequency in (1, k), f"{k} instalments a year") for k, name in LOADINGS.items()},
        "surrender_reserve": (differs, "the Zillmer amount or gamma of that reserve"),
        "surrender_base": (tariff.surrender_charge, "a surrender_charge"),
        **dict.fromkeys(("surrender_max", "free_age", "free_years"), (charged, "a surrender_charge")),
    }
    unmet = {name: words for name, (met, words) in needs.items() if name in tariff.given and not met}
    return [f"{name} has no effect without {words}." for name, words in unmet.items()]


def _too_generous(tariff: Tariff) -> list[str]:
    costs, zillmered = RESERVE_KINDS[tariff.surrender_reserve]
    at_once, found = tariff.kind.single_premium, []
    if tariff.spread_years and _has_zillmer(tariff) and not zillmered:
        found.append(
            "spread_years adds the Zillmer amount to a reserve that never bore it. Set surrender_reserve=book."
        )
    if costs and (tariff.gamma or tariff.gamma_after_premiums) and not (tariff.paid_up_gamma or at_once):
        found.append("The reserve for gamma buys paid-up sum, which may then exceed the sum. Set paid_up_gamma.")
    if tariff.refund and at_once:
        found.append("refund pays back the single premium on any death in the term, without taking off the annuities.")
    return found


def _has_zillmer(tariff: Tariff) -> bool:
    return bool(tariff.zillmer or tariff.zillmer_premium_sum or tariff.zillmer_rule)
