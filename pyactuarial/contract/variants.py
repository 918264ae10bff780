"""Tariffs that follow from another: for its paid-up policies, and with the costs that are really expected."""

from collections.abc import Iterable
from dataclasses import replace

from pyactuarial.contract.keys import COSTS, DECLARED, KEYS, PREMIUMS, Tariff
from pyactuarial.errors import OutOfRangeError

#: A second tariff is often a preset with other costs, and may then differ in these keys, which are not read.
_TOLERATED = KEYS[KEYS.index("gamma_reserve") : KEYS.index("timing")]


def paid_up_tariff(tariff: Tariff) -> Tariff:
    """No premium, acquisition cost or waiting time is left. A `paid_up_gamma` replaces the other gammas of the sum."""
    over = [name for name, cost in tariff.costs.items() if cost.kind != "gamma" or cost.period == "during_premiums"]
    over += [name for name in tariff.given if DECLARED[name].group == PREMIUMS or name.startswith(("zill", "spread"))]
    paid_up = tariff.without(*over, "waiting_years", "waiting_share", "beta_frequency")
    if not tariff.paid_up_gamma:
        return paid_up
    return replace(paid_up.without("gamma_after_premiums", "gamma_reserve"), gamma=tariff.paid_up_gamma)


def increase_tariff(tariff: Tariff) -> Tariff:
    """For an increase of a policy, which bears the costs per policy, the fee and the least surrender charge already."""
    per_policy = [name for name, cost in tariff.costs.items() if cost.base == "policy"]
    return tariff.without(*per_policy, "fee", "surrender_min")


def with_costs_of(tariff: Tariff, second: Tariff) -> Tariff:
    """The tariff's benefits and rules with the costs of `second`, which may leave out all other keys."""
    check_only_costs_differ(tariff, second, ("product", *second.given))
    return replace(tariff, **{name: getattr(second, name) for name, key in DECLARED.items() if key.group == COSTS})


def unread_keys(tariff: Tariff, second: Tariff) -> list[str]:
    """The rules for reserves and exit values that `second` would change, although only its costs are read."""
    given = (name for name in second.given if name in _TOLERATED and name != "paid_up_gamma")
    return [name for name in given if getattr(second, name) != getattr(tariff, name)]


def check_only_costs_differ(tariff: Tariff, second: Tariff, keys: Iterable[str]) -> None:
    for name in keys:
        ours = getattr(tariff, name)
        if DECLARED[name].group != COSTS and name not in _TOLERATED and getattr(second, name) != ours:
            instead = "Leave it out" if ours is None else f"Give it the policy's {name}={tariff.written(name)}"
            raise OutOfRangeError(
                f"The second-order tariff (second_tariff) has {name}={second.written(name)}, but only its costs may "
                f"differ. {instead}."
            )
