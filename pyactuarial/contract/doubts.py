"""What is allowed in a tariff or basis, but more likely a slip than meant."""

from pyactuarial.basis.interest import Curve, Interest
from pyactuarial.basis.summary import reading_doubts
from pyactuarial.contract.by_year import ByYear
from pyactuarial.contract.keys import DECLARED, Tariff
from pyactuarial.mortality.table import Table

USUAL_INTEREST = (-0.03, 0.12)
#: An annuity's sum is its yearly amount, a tenth or less of the capital that a rate of the sum is usual for.
_FOR_ANNUITIES = 5
_NOT_OF_THE_SUM = ("beta", "tax", "loading", "round", "exit", "alpha_premium", "zillmer_premium")


def doubts(tariff: Tariff | None, *bases: Interest | Table | None) -> tuple[str, ...]:
    """A sentence for each. They change no result."""
    found = [_of_interest(one) for one in bases if one is not None and not isinstance(one, Table)]
    found += reading_doubts(*bases)
    if tariff is not None:
        found += [*(_of_size(tariff, name) for name in tariff.given), *_of_rules(tariff)]
    return tuple(dict.fromkeys(doubt for doubt in found if doubt))


def _of_interest(interest: Interest) -> str:
    rate = max(interest.rates.tolist(), key=abs) if isinstance(interest, Curve) else interest
    if USUAL_INTEREST[0] <= rate <= USUAL_INTEREST[1]:
        return ""
    return f"interest is {rate * 100:g} %, which is unusual. If you mean {rate:g} %, write {rate:g}%."


def _of_size(tariff: Tariff, name: str) -> str:
    usual, value = DECLARED[name].usual, getattr(tariff, name)
    if usual is None:
        return ""
    if tariff.kind.is_annuity and not name.startswith(_NOT_OF_THE_SUM):
        usual *= _FOR_ANNUITIES
    if isinstance(value, ByYear):  # the first years' commission may be high
        value = value.entries[-1] if name == "beta" else max(value.entries)
    if value <= usual:
        return ""
    if name == "round_rate":
        return f"round_rate is {value:g}, but is a step such as 0.01, not a number of decimals."
    return f"{name} is {value * 100:g} %, which is unusually high. If you mean {value:g} %, write {value:g}%."


def _of_rules(tariff: Tariff) -> list[str]:
    zillmered = tariff.zillmer or tariff.zillmer_premium_sum or tariff.zillmer_rule
    in_parts = any(name.endswith("_frequency") for name in tariff.given)
    charged = tariff.surrender_charge or tariff.surrender_min
    needs = {
        "spread_years": (zillmered, "a Zillmer amount"),
        "fractional": (in_parts, "payments within a year"),
        "beta_frequency": (tariff.beta, "beta"),
        "gamma_frequency": (any(name.startswith("gamma") for name in tariff.costs), "a gamma"),
        "gamma_after_death": (any(name.startswith("gamma") for name in tariff.costs), "a gamma"),
        "premium_sum_years": (tariff.alpha_premium_sum or tariff.zillmer_premium_sum, "a rate of all premiums"),
        "surrender_base": (tariff.surrender_charge, "a surrender_charge"),
        **dict.fromkeys(("surrender_max", "free_age", "free_years"), (charged, "a surrender_charge")),
    }
    found = [
        f"{name} has no effect without {words}."
        for name, (met, words) in needs.items()
        if name in tariff.given and not met
    ]
    if tariff.spread_years and zillmered and tariff.surrender_reserve in ("net", "inventory"):
        found.append(
            "spread_years adds the Zillmer amount to a reserve that never bore it. Set surrender_reserve=book."
        )
    return found
