"""Every key of a tariff in every function that takes one: it changes the result, is refused, or has no part in it."""

from functools import cache

import numpy as np
import pytest

from pyactuarial.contract.keys import DECLARED, INSTALMENT_KEYS, KEYS
from pyactuarial_addin import call
from pyactuarial_addin.functions import all_functions

COSTS = "alpha_premium_sum=2%; beta=2%; gamma=0.1%; surrender_charge=3%"
ZILLMERED = f"{COSTS}; zillmer_premium_sum=2%; surrender_reserve=book"
ENDOWMENT, ANNUITY = f"endowment; {ZILLMERED}", f"deferred_annuity; {ZILLMERED}"
#: For each step of the calculation, a value for each of its keys, after the tariff in which it has an effect.
STEPS = {
    "benefits": {
        "term": f"; {ZILLMERED}",
        "timing=immediate": ANNUITY,
        "annuity_frequency=12": ANNUITY,
        "death=1 | 0.5": ENDOWMENT,
        "maturity=1.2": ENDOWMENT,
        "annuity=1 growing 2%": ANNUITY,
        "refund=100%": ANNUITY,
        "guarantee=10": ANNUITY,
        "death_timing=moment": ENDOWMENT,
        "fractional=udd": f"{ANNUITY}; annuity_frequency=12",
        "premiums=1 growing 3%": ENDOWMENT,
        "premium_frequency=12": ENDOWMENT,
    },
    "alpha": dict.fromkeys(["alpha=1%", "alpha_premium=20%", "alpha_policy=300", "premium_sum_years=5"], ENDOWMENT)
    | {"alpha_premium_sum=3%": "endowment; zillmer_premium_sum=2%; surrender_reserve=book"},
    "beta": {
        "beta=9% | 3%": "endowment; zillmer_premium_sum=2%; surrender_reserve=book",
        "beta_frequency=4": ENDOWMENT,
    },
    "gamma": dict.fromkeys(
        [
            "gamma_during_premiums=0.1% to 0",
            "gamma_after_premiums=0.1%",
            "gamma_policy=30 growing 2%",
            "gamma_frequency=12",
            "gamma_policy_during_premiums=20 to 0",
            "gamma_policy_after_premiums=20",
            "claim_cost=300",
            "maturity_cost=200",
        ],
        ENDOWMENT,
    )
    | {"gamma=0.2% to 0": "endowment; surrender_reserve=book", "gamma_after_death=yes": f"fixed_term; {ZILLMERED}"},
    "rounding": dict.fromkeys(["round_rate=1", "round_premium=100"], ENDOWMENT),
    "instalment": dict.fromkeys(
        [
            "fee=24",
            "tax=4%",
            "loading_half_yearly=2%",
            "loading_quarterly=3%",
            "loading_monthly=5%",
            "round_instalment=1",
        ],
        ENDOWMENT,
    ),
    "gamma_reserve": {"gamma_reserve=0.3%": ENDOWMENT},
    "zillmer": dict.fromkeys(
        ["zillmer=1%", "zillmer_premium_sum=1%", "zillmer_rule=fpt"], f"endowment; {COSTS}; surrender_reserve=book"
    ),
    "exit": dict.fromkeys(
        [
            "surrender_floor=99%",
            "waiting_years=7",
            "waiting_share=35%",
            "spread_years=8",
            "surrender_base=sum",
            "surrender_min=3000",
            "surrender_max=10",
            "free_age=42",
            "free_years=18",
            "exit_table=SULT",
            "exit_interest=3%",
        ],
        ENDOWMENT,
    )
    | {
        "surrender_charge=2%": "endowment",
        "surrender_reserve=zillmer": "endowment; zillmer=2%",
        "spread=annuity": f"{ENDOWMENT}; spread_years=8",
    },
    "surrender": {"surrender=no": ENDOWMENT},
    "conversion": dict.fromkeys(["paid_up_charge=1%", "paid_up_gamma=0.2%"], ENDOWMENT),
}
CHANGES = {change.partition("=")[0]: (step, change, host) for step in STEPS for change, host in STEPS[step].items()}
CHANGES["product"] = ("benefits", "", CHANGES.pop("term")[2])

PREMIUM = {"benefits", "alpha", "beta", "gamma"}
CHARGED, BOOK = PREMIUM | {"rounding"}, {"benefits", "gamma", "gamma_reserve", "zillmer"}
SURRENDER, PAID_UP = BOOK | {"exit", "surrender"}, BOOK | {"exit", "conversion"}
WITH_LAPSES = CHARGED | SURRENDER
#: The steps that each function's formula has. Through the total of premiums, a cost may reach further.
READS = {
    "PA_NET_PREMIUM": {"benefits"}, "PA_NET_RESERVE": {"benefits"}, "PA_VARIANCE": {"benefits"},
    "PA_INVENTORY_RESERVE": BOOK - {"zillmer"}, "PA_ZILLMER_RESERVE": {"benefits", "zillmer"}, "PA_RESERVE": BOOK,
    "PA_BALANCE_SHEET_RESERVE": BOOK, "PA_REBASED_RESERVE": BOOK, "PA_RESERVE_CHANGE": BOOK,
    "PA_INTEREST_RESERVE": BOOK, "PA_MATCH_BASIS": BOOK,
    "PA_GROSS_PREMIUM": CHARGED, "PA_CASH_FLOWS": CHARGED, "PA_PROFIT_PREMIUM": CHARGED, "PA_PROFIT_LOADING": CHARGED,
    "PA_SUFFICIENT_PREMIUM": PREMIUM, "PA_DIVIDEND_PREMIUM": CHARGED, "PA_LOADED_PREMIUM": CHARGED,
    "PA_SUPPLEMENTARY_RESERVE": CHARGED, "PA_FUTURE_SURPLUS": CHARGED | {"gamma_reserve"},
    "PA_INSTALMENT": CHARGED | {"instalment"}, "PA_SUM_INSURED": CHARGED | {"instalment"},
    "PA_SURRENDER_VALUE": SURRENDER, "PA_EXIT_VALUE": SURRENDER, "PA_PAID_UP_SUM": PAID_UP, "PA_EXTENDED_TERM": PAID_UP,
    "PA_SCHEDULE": WITH_LAPSES | PAID_UP, "PA_PORTFOLIO": WITH_LAPSES | PAID_UP,
    "PA_TARGET_PREMIUM": WITH_LAPSES - {"rounding"},
}  # fmt: skip
#: They answer in words, or have a sum's result that no rounding of the premium can be undone for.
VERDICTS = {"PA_CHECK", "PA_CHECK_REBASING"}
NOT_INVERTED = {("PA_SUM_INSURED", "round_premium"), ("PA_SUM_INSURED", "round_instalment")}
CELLS = {
    "table": "GKM95", "interest": 0.02, "age": 40, "term": 20, "duration": 4, "sum_insured": 54_321, "premium_term": 12,
    "second_table": "GKF95", "second_interest": 0.03, "dividend": 0.005, "lapses": [[0.05]], "reserve": "book",
    "issue_date": "2020-03-01", "exit_date": "2024-09-15", "valuation_date": "2024-12-31", "paid_years": 4.5,
    "reference_rate": 0.01, "solve_for": "interest", "target": "book_reserve", "sex": "male", "columns": "all",
    "risk_discount": 0.08, "subject": "loss", "margin": 0.05, "rebasing": "lower_premium",
    "policies": [["age", "term", "premium_term", "duration", "sum_insured"], [40, 20, 12, 4, 54_321]],
}  # fmt: skip
FUNCTIONS = {
    name: function
    for name, function in all_functions().items()
    if "tariff" in [argument.name for argument in function.arguments] and name not in VERDICTS
}


@cache
def result(name, tariff, frequency):
    cells = CELLS | {"tariff": tariff}
    if name in ("PA_INSTALMENT", "PA_SUM_INSURED"):
        cells |= {"frequency": frequency, "loading": 0}
    if name == "PA_SUM_INSURED":
        cells["premium"] = 400
    if name == "PA_EXTENDED_TERM":
        cells["part"] = "pure_endowment"
    if "policies" in [argument.name for argument in FUNCTIONS[name].arguments]:
        cells = {k: value for k, value in cells.items() if k not in ("columns", "valuation_date")}
    if name in ("PA_LOADED_PREMIUM", "PA_SUPPLEMENTARY_RESERVE"):
        cells["tariff"] = tariff.replace("endowment", "pure_endowment")
    return call(name, *(cells.get(argument.name) for argument in FUNCTIONS[name].arguments))


def figures(cells):
    return [cell for cell in np.ravel(np.array(cells, dtype=object)) if isinstance(cell, float)]


def test_every_key_has_a_case():
    assert sorted(CHANGES) == sorted(KEYS)
    assert set(INSTALMENT_KEYS) == {key for key, (step, _, _) in CHANGES.items() if step == "instalment"}


@pytest.mark.parametrize("name", FUNCTIONS)
def test_no_key_is_ignored(name):
    reads, ignored = READS.get(name, WITH_LAPSES), []
    for key, (step, change, host) in CHANGES.items():
        if step not in reads or (name, key) in NOT_INVERTED:
            continue
        before, after = (f"term{host}", f"endowment{host}") if key == "product" else (host, f"{host}; {change}")
        frequency = {"loading_half_yearly": 2, "loading_quarterly": 4}.get(key, 12)
        old, new = result(name, before, frequency), result(name, after, frequency)
        if hasattr(new, "message"):
            assert any(word in new.message for word in (key, "tariff is for")), (key, new.message)
        elif figures(new) == pytest.approx(figures(old), rel=1e-11):
            ignored.append(key)
    assert not ignored


@pytest.mark.parametrize("key", KEYS)
def test_a_key_is_declared_whole(key):
    declared = DECLARED[key]
    assert declared.label and declared.help.endswith(".") and declared.unit.name
    assert [other.german for other in DECLARED.values()].count(declared.german) == 1
