"""The formulas for what the policy pays and charges in each year."""

from pyactuarial.contract.by_year import ByYear
from pyactuarial.contract.keys import DECLARED
from pyactuarial_addin.audit.policy import Policy, Step, times, total

AMOUNT = "#,##0.0000"


def terms(policy: Policy) -> list[Step]:
    """What follows from the inputs alone."""
    product, cap = policy.product, policy.cell("premium_sum_years")
    start = "term" if product.covers_life else "0"
    guaranteed = f",{start}+guarantee" if policy.tariff.guarantee else ""
    life = f"MAX({','.join(f'end_age{side.suffix}-age' for side in policy.sides)}{guaranteed})"
    paying = "1" if product.single_premium else "IF(ISNUMBER(premium_term),MIN(premium_term,cover),years)"
    counted = f"MIN(paying_years,IF(ISNUMBER(term),years,end_age-age){',' + cap if cap else ''})"
    share = "waiting_share*years-1E-9"  # or a tenth of 30 years would be a hair above 3
    waiting = f"IF(waiting_years>0,IF(waiting_share>0,MIN(waiting_years,{share}),waiting_years),{share})"
    alive = 'first_age+COUNTIF(column_l,">0")-1-age'
    last = f"IF(AND(ISNUMBER(term),cover=years,{alive}=years-1),years,MIN({alive},cover))"
    single = f"IF(AND(paying_years=1,OR(years>1,{policy.cell('premium_frequency', '1')}=1)),1,0)"
    return [
        Step("years", "n", "The term; for life, up to the table's end", f"IF(ISNUMBER(term),term,{life})", "0"),
        Step(
            "cover",
            "k",
            "Years of cover: n, but for life after a deferment",
            life if product.covers_life else "years",
            "0",
        ),
        Step("paying_years", "m", "Number of yearly premiums", paying, "0"),
        Step("single", "Single premium", "1 if it is paid at once", single, "0"),
        Step("counted_years", "Years in the premium sum", "m, up to the table's end and any cap", counted, "0"),
        Step(
            "waiting",
            "w",
            "Years without exit value: the sooner rule, at most m",
            f"MIN(paying_years,{waiting})",
            "0.00",
        ),
        Step("last_year", "Last anniversary", "k, or the last that anyone lives to see", last, "0"),
    ]


def rate(policy: Policy, key: str, otherwise: str = "") -> str:
    """A key's value in this year."""
    return f"{{{key}_now}}" if isinstance(getattr(policy.tariff, key), ByYear) else policy.cell(key, otherwise)


def has_heirs(policy: Policy) -> bool:
    return policy.product.in_any_case or bool(policy.tariff.guarantee)


def payments(policy: Policy) -> list[Step]:
    """Columns by anniversary t. One whose formula is empty is left out."""
    product, tariff = policy.product, policy.tariff
    start = "years" if product.covers_life else "0"
    heirs = "1" if product.in_any_case else f"IF(AND({{t}}>={start},{{t}}<{start}+guarantee),1,0)"
    gamma, reserved = rate(policy, "gamma"), rate(policy, "gamma_reserve")
    if not isinstance(tariff.gamma_reserve, ByYear):
        reserved = f"IF(ISNUMBER(gamma_reserve),gamma_reserve,{gamma})"
    of_sum, per_policy = (_by_premiums(policy, key) for key in ("gamma", "gamma_policy"))
    per_policy = total(rate(policy, "gamma_policy"), per_policy)

    def during(years: str, amount: str) -> str:
        return f"IF({years},{amount},0)" if amount not in ("", "0") else ""

    def benefit(key: str, has: object, years: str) -> str:
        return during(years, rate(policy, key, "1")) if has else ""

    paid = "N({^paid})+N({^premium})" if tariff.refund else ""
    columns = [
        Step("premium", "Premium", "a multiple of B, for t < m", benefit("premiums", True, "{t}<paying_years")),
        Step("counted", "In the premium sum", "", "IF({t}<counted_years,{premium},0)"),
        Step("paid", "Paid before", "the premiums of the earlier years", paid),
        Step("on_death", "Death benefit", "a multiple of S, for t < n", benefit("death", product.death, "{t}<years")),
        Step(
            "at_term",
            "Maturity benefit",
            "a multiple of S, at t = n",
            benefit("maturity", product.maturity, "{t}=years"),
        ),
        Step(
            "pension",
            "Annuity",
            "a multiple of S",
            benefit("annuity", product.annuity, f"AND({{t}}>={start},{{t}}<cover)"),
        ),
        Step(
            "refunded",
            "Refund",
            "refund times the premiums to the year's end",
            during("{t}<years", times(policy.cell("refund"), "({paid}+{premium})")),
        ),
        Step(
            "heirs",
            "Heirs",
            "1 in the years whose payments a death in one of them does not stop",
            heirs * has_heirs(policy),
            "0",
        ),
        Step("collection", "Collection", "beta times the premium", times(rate(policy, "beta"), "{premium}")),
        Step("admin", "Administration", "the gammas of the sum, for t < k", during("{t}<cover", total(gamma, of_sum))),
        Step(
            "reserved",
            "Reserved for",
            "the same, with gamma_reserve for gamma",
            during("{t}<cover", total(reserved, of_sum)),
        ),
        Step("per_policy", "Per policy", "the gammas per policy, for t < k", during("{t}<cover", per_policy), AMOUNT),
        Step(
            "once_paid_up",
            "Once paid up",
            "paid_up_gamma, for t < k",
            during("{t}<cover", rate(policy, "paid_up_gamma")),
        ),
    ]
    by_year = [_by_year(key, value, start) for key, value in tariff.given.items() if isinstance(value, ByYear)]
    return by_year + [step for step in columns if step.formula]


def _by_premiums(policy: Policy, key: str) -> str:
    during, after = (rate(policy, f"{key}_{when}_premiums", "0") for when in ("during", "after"))
    return "" if during == after else f"IF({{t}}<paying_years,{during},{after})"


def _by_year(key: str, value: ByYear, annuity_start: str) -> Step:
    year = f"MAX({{t}}-{annuity_start},0)" if key == "annuity" else "{t}"
    left = f"MAX(years-{year},0)"
    notation, formula = {
        "list": ("its list, whose last entry repeats", f"0+INDEX({key}_list,MIN({year}+1,{len(value.figures)}))"),
        "growing": ("its first value times (1 + growth)^t", f"{key}*(1+{key}_growth)^{year}"),
        "linear": ("linear from t = 0 to t = n", f"{key}_at_term+({key}-{key}_at_term)*{left}/years"),
        "loan": (
            "(1 − w^(n − t)) / (1 − w^n), with w = 1 / (1 + the loan's rate)",
            f"IF({key}_loan=0,{left}/years,(1-1/(1+{key}_loan)^{left})/(1-1/(1+{key}_loan)^years))",
        ),
    }[value.shape]
    return Step(f"{key}_now", key, notation, formula, AMOUNT if "amount" in DECLARED[key].unit.name else "0.0000000")
