"""The formulas for reserves and exit values."""

from pyactuarial.contract.by_year import ByYear
from pyactuarial_addin.audit.payments import AMOUNT, rate
from pyactuarial_addin.audit.policy import Policy, Step, times, total
from pyactuarial_addin.audit.values import worth


def reserves(policy: Policy) -> list[Step]:
    """The columns by anniversary that are held against the engine's."""
    acquisition = total("alpha*sum_insured", policy.cell("alpha_policy"), "alpha_premium_sum*premium_sum*exact_premium")
    acquisition = total(acquisition, times(policy.cell("alpha_premium"), "exact_premium"))
    gross = f"{worth(policy, ('benefits', 'gamma', 'beta'))}+IF({{t}}=0,{acquisition},0)-exact_premium*{{a}}"
    steps = [
        Step("net_reserve", "Net reserve V", "S A(t) + B R(t) − P a(t)", _reserve(policy, "net")),
        Step(
            "inventory_reserve",
            "Inventory reserve",
            "V + what is reserved for − the administration at issue × U(t)",
            _reserve(policy, "inventory"),
        ),
        Step("zillmer_reserve", "Zillmer reserve", "V − Z U(t)", _reserve(policy, "zillmer")),
        Step(
            "surrender_value",
            "Surrender value",
            "the cash value of the sheet Exit values, from w on, if it may be surrendered",
            _surrender(policy),
        ),
        Step(
            "paid_up_sum",
            "Paid-up sum",
            "the means to convert over their price, from w on; S once all premiums are paid",
            _PAID_UP.replace("§", policy.sides[-1].suffix),
        ),
        Step("book_reserve", "Book reserve", "the inventory reserve − Z U(t)", _reserve(policy, "book")),
        Step("gross_reserve", "Gross reserve", "the benefits and all costs − B a(t)", gross),
    ]
    return policy.sides[0].steps(steps)


def exit_steps(policy: Policy) -> list[Step]:
    """Columns by anniversary, on the basis of the exit values."""
    tariff, cell, side = policy.tariff, policy.cell, policy.sides[-1]
    held, spread = _reserve(policy, tariff.surrender_reserve), []
    if tariff.spread_years:
        ahead = f"({side.lookup('N', '{t}')}-{side.lookup('N', 'spread_years')})/{{D§}}"
        at_issue = f"({side.lookup('N', '0')}-{side.lookup('N', 'spread_years')})/D§_0"
        notation, share = {
            "linear": ("1 − t / spread_years", "1-{t}/spread_years"),
            "annuity": (
                "the life annuity over what is left of spread_years, over that at issue",
                f"{ahead}/({at_issue})",
            ),
        }[tariff.spread]
        spread = [
            Step("unspread", "s(t)", f"{notation}, and then 0", f"IF(AND({{t}}<spread_years,{{D§}}>0),{share},0)")
        ]
        held += "+zillmer_amount§*{unspread}"
    base_words, base = {
        "unamortised": ("S U(t)", "sum_insured*{U§}"),
        "sum": ("S", "sum_insured"),
        "reserve": ("max(W, 0)", "MAX({held},0)"),
        "sum_at_risk": ("S less the book reserve", f"sum_insured-({_reserve(policy, 'book')})"),
    }[tariff.surrender_base]
    charge = f"MAX({rate(policy, 'surrender_charge')}*{{base}},{cell('surrender_min', '0')})"
    charge = f"MIN({charge},surrender_max)" if cell("surrender_max") else charge
    free = [test for key, test in _FREE.items() if cell(key)]
    no_charge = f"OR({{t}}>=cover,AND({','.join(free)}))" if free else "{t}>=cover"
    floor = "0" if isinstance(tariff.paid_up_gamma, ByYear) else "IF(paid_up_gamma>0,0,{cash})"
    means = f"IF(ISNUMBER(paid_up_charge),MAX({{held}}-paid_up_charge*sum_insured*{{U§}},{floor}),{{cash}})"
    means = f"MAX({means}-refund*exact_premium*{{paid}}*{{refund_cover§}},0)" if tariff.refund else means
    steps = [
        Step(
            "held",
            "W",
            f"the {tariff.surrender_reserve} reserve{' + Z s(t)' * bool(spread)}; at maturity, the benefit",
            f"IF({{t}}<cover,{held},{worth(policy, ('benefits',))})",
            AMOUNT,
        ),
        Step("base", "Base of the charge", base_words, base, AMOUNT),
        Step(
            "charge",
            "Charge",
            "surrender_charge × base, within its limits; 0 at maturity and in a free phase",
            f"IF({no_charge},0,{charge})",
            AMOUNT,
        ),
        Step(
            "cash",
            "Cash value",
            "max(W − charge, surrender_floor W, 0)",
            "MAX({held}-{charge},surrender_floor*{held},0)",
            AMOUNT,
        ),
        Step("means", "Means to convert", _MEANS, means, AMOUNT),
        Step("price", "Price", "A(t) + the value of paid_up_gamma", "{benefits§}+{paid_up_costs§}"),
    ]
    return side.steps(spread + steps)


def _reserve(policy: Policy, kind: str) -> str:
    with_costs = kind in ("inventory", "book")
    future = worth(policy, ("benefits", "reserved") if with_costs else ("benefits",))
    funded = worth(policy, ("benefits", "gamma") if with_costs else ("benefits",), at_issue=True)
    return f"{future}-({total(funded, 'zillmer_amount§' * (kind in ('zillmer', 'book')))})*{{U§}}"


def _surrender(policy: Policy) -> str:
    allowed, product = policy.tariff.surrender, policy.product
    if allowed == "no" or (not allowed and product.is_annuity and not product.covers_life):
        return "0"
    in_payment = "{t}>years" if product.covers_life and not allowed else "1=0"
    return f"IF(OR({{t}}<waiting,{in_payment}),0,{{cash}})"


_FREE = {"free_age": "age+{t}>=free_age", "free_years": "years-{t}<=free_years"}
_MEANS = (
    "the cash value if paid_up_charge is blank. Otherwise W − paid_up_charge S U(t), at least the cash value, or at "
    "least 0 with a paid_up_gamma. The value of refunding the premiums already paid comes off"
)
_PAID_UP = "IF(OR({t}<waiting,AND({t}>=cover,{benefits§}<=0)),0,IF({a§}>0,IF({price}>0,{means}/{price},0),sum_insured))"
