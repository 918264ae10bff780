"""The formulas for present values and premiums.

Each value follows from the next year's by commutation columns. The engine sums discounted payments instead, and
shares no code with this: that is what makes the sheet a check on it.
"""

from pyactuarial_addin.audit.payments import AMOUNT, has_heirs, payments
from pyactuarial_addin.audit.policy import Policy, Side, Step, times, total

PREMIUM_YIELD = "premium_yield"
_LIVES = "#,##0.0000"


def constants(policy: Policy, side: Side) -> list[Step]:
    """The discount, the timing of death benefits, and the weights of payments in parts of a year."""
    i = side.interest
    timing = {"middle": ("(1 + i)^0.5", f"(1+{i})^0.5"), "moment": ("i / ln(1 + i)", f"IF({i}=0,1,{i}/LN(1+{i}))")}
    steps = [Step("discount§", "v§", "1 / (1 + i)", f"1/(1+{i})")]
    if policy.tariff.death_timing in timing:
        steps.append(Step("timing_factor§", "Death timing§", *timing[policy.tariff.death_timing]))
    for name, (count, arrears) in _frequencies(policy).items():
        first, label = "1" if arrears else "0", name.capitalize()
        if policy.tariff.fractional == "woolhouse":
            late, early = f"({count}{'+' if arrears else '-'}1)/(2*{count})", f"1-{name}_late§"
            rule = f"(f {'+' if arrears else '−'} 1) / (2 f), by Woolhouse"
        else:
            parts = [(f"IF({j}<{count},discount§^(({j}+{first})/{count})", f"({j}+{first})/{count}") for j in range(12)]
            early = f"({'+'.join(f'{worth}*(1-{time}),0)' for worth, time in parts)})/{count}"
            late = f"({'+'.join(f'{worth}*{time},0)' for worth, time in parts)})/{count}/discount§"
            rule = "the mean of s v^(s − 1) over the times s of the instalments, and early that of (1 − s) v^s"
        steps += [
            Step(f"{name}_parts§", f"{label}: f§", "Payments a year", "0+" + _count(policy, name), "0"),
            Step(f"{name}_late§", f"{label}: late§", rule, late),
            Step(f"{name}_early§", f"{label}: early§", "A year's payments of 1 are worth early + late E(t)", early),
        ]
    return side.steps(steps)


def present_values(policy: Policy, side: Side) -> list[Step]:
    """Columns by anniversary t, for a policy in force then."""
    has = {step.name: f"{{{step.name}}}" for step in payments(policy)}
    tariff, cell, timing = policy.tariff, policy.cell, _timing(policy)
    inherited = tariff.gamma_after_death == "yes"
    steps = [
        Step("D§", "D(x+t)", "", side.lookup("D", "{t}"), _LIVES),
        Step("E§", "E(t)", "D(x+t+1) / D(x+t), which is v p", f"IF({{D§}}>0,{side.lookup('D', '{t}+1')}/{{D§}},0)"),
        Step(
            "risk§", "T(t)", "C(x+t) / D(x+t), which is v q", f"IF({{D§}}>0,{side.lookup('C', '{t}')}/{{D§}},discount§)"
        ),
    ]

    def value(
        name: str, label: str, paid: str, parts: str = "", *, death: str = "", once: str = "", heirs: bool = False
    ) -> None:
        """The value of what is `paid` to the living in `parts`, and maybe to `heirs`; of what is paid on `death`."""
        unit, at_death = AMOUNT if name == "policy_costs" else "0.0000000", death
        if heirs and paid:
            late = times(paid, f"{parts}_late§") if parts in _frequencies(policy) else ""
            certain = f"{{heirs}}*{_year(policy, paid, parts, 'discount§')}+discount§*N({{+{name}_certain§}})"
            steps.append(Step(f"{name}_certain§", f"{label}, to heirs", "", certain, unit))
            at_death = total(death, f"{{heirs}}*({total(late, f'N({{+{name}_certain§}})')})")
        now = total(_year(policy, paid, parts, "{E§}"), once, times("{risk§}", at_death and f"({at_death})"))
        if now != "0":
            steps.append(Step(f"{name}§", label, "", f"{now}+{{E§}}*N({{+{name}§}})", unit))

    living, on_death = has.get("at_term") or has.get("pension", ""), times(timing, has.get("on_death", ""))
    value("benefits", "Benefits A(t)", living, "annuity", death=on_death, heirs=has_heirs(policy))
    value("a", "Premiums a(t)", "{premium}", "premium")
    value("refunds", "Refund R(t)", "", death=times(timing, has.get("refunded", "")))
    value("refund_cover", "1 on death", "", death=times(timing, "IF({t}<years,1,0)") if tariff.refund else "")
    value("collecting", "Collection", "{collection}", "beta")
    value("gammas", "Administration", "{admin}", "gamma", heirs=inherited)
    value("reserved_for", "Reserved for", "{reserved}", "gamma", heirs=inherited)
    claims, matures = times(cell("claim_cost"), _claim(policy)), times(cell("maturity_cost"), "IF({t}=years,1,0)")
    value("policy_costs", "Per policy", has.get("per_policy", ""), "gamma", death=claims, once=matures, heirs=inherited)
    value("paid_up_costs", "Once paid up", "{once_paid_up}", "gamma", heirs=inherited)
    steps.append(
        Step("U§", "Unamortised U(t)", "a(t) / a(0). For an endowment with m = n it is 1 − V(t) / S", "{a§}/a§_0")
    )
    return side.steps(steps)


def worth(policy: Policy, kinds: tuple[str, ...], at_issue: bool = False) -> str:
    """The value in money of the `benefits`, `gamma`, `reserved` or `beta`, at this anniversary or at issue."""
    known = {step.name for step in present_values(policy, policy.sides[0])}
    columns = {
        "benefits": {"benefits": "sum_insured", "refunds": "exact_premium"},
        "gamma": {"gammas": "sum_insured", "policy_costs": "1"},
        "reserved": {"reserved_for": "sum_insured", "policy_costs": "1"},
        "beta": {"collecting": "exact_premium"},
    }
    parts = [(name, base) for kind in kinds for name, base in columns[kind].items() if name in known]
    return total(*(times(base, f"{name}§_0" if at_issue else f"{{{name}§}}") for name, base in parts))


def pricing(policy: Policy) -> list[Step]:
    """The steps to the gross premium."""
    cell, known = policy.cell, {step.name for step in present_values(policy, policy.sides[0])}
    taken = total(
        "collecting_0", "alpha_premium_sum*premium_sum", cell("alpha_premium"), "refunds_0" * ("refunds" in known)
    )
    per_policy = total(cell("alpha_policy"), "policy_costs_0" * ("policy_costs" in known))
    return [
        Step("premium_sum", "Premium sum", "The premiums that count, as a multiple of B", "SUM(counted_all)"),
        Step(
            PREMIUM_YIELD,
            "Yield of a premium",
            "a(0), less the refund and the costs that grow with B",
            f"a_0-({taken})",
        ),
        Step(
            "premium_rate",
            "Premium for a sum of 1",
            "(A(0) + alpha + administration) / yield",
            _over_yield("benefits_0+alpha+gammas_0"),
        ),
        Step("policy_premium", "Premium per policy", "The costs per policy / yield", _over_yield(per_policy), AMOUNT),
        Step(
            "exact_premium",
            "B before rounding",
            "S times the one, plus the other",
            "sum_insured*premium_rate+policy_premium",
            AMOUNT,
        ),
    ]


def premiums(policy: Policy) -> list[Step]:
    """Those that are held against the engine's."""
    rate = (
        f"{_rounded(policy, '1000*premium_rate', 'round_rate')}/1000" if policy.cell("round_rate") else "premium_rate"
    )
    gross = _rounded(policy, f"sum_insured*{rate}+policy_premium", "round_premium")
    count = f"IF(single=1,1,{policy.cell('premium_frequency', 'frequency')})"
    loading = f"IF({count}=2,loading_half_yearly,IF({count}=4,loading_quarterly,IF({count}=12,loading_monthly,0)))"
    split = "" if policy.product.single_premium else f"*(1+{loading})/{count}"
    instalment = _rounded(policy, f"(gross_premium*premium_0+fee){split}*(1+tax)", "round_instalment")
    net = f"({worth(policy, ('benefits',), at_issue=True)})/a_0".replace("§", "")
    return [
        Step("net_premium", "Net premium P", "(S A(0) + B R(0)) / a(0)", net),
        Step(
            "gross_premium", "Gross premium B", "See the steps below the inputs; rounded if the tariff says so", gross
        ),
        Step("instalment", "Instalment", "(B + fee) (1 + loading) / frequency × (1 + tax)", instalment),
    ]


def zillmer(policy: Policy, side: Side) -> list[Step]:
    """The Zillmer amount, and the steps of its rule."""
    rule, benefits = policy.tariff.zillmer_rule, worth(policy, ("benefits",), at_issue=True)
    if not rule:
        notation = "zillmer S + zillmer_premium_sum × premium sum × B"
        amount = "zillmer*sum_insured+zillmer_premium_sum*premium_sum*exact_premium"
        return side.steps([Step("zillmer_amount§", "Z§", notation, amount, AMOUNT)])
    if rule == "nonforfeiture":
        amount = f"0.01*sum_insured+1.25*MIN(({benefits})/a§_0,0.04*sum_insured)"
        return side.steps([Step("zillmer_amount§", "Z§", "1 % S + 1.25 min(P, 4 % S)", amount, AMOUNT)])
    claim = total(
        "sum_insured*on_death_0" * policy.product.death, "exact_premium*refunded_0" * bool(policy.tariff.refund)
    )
    claim = total(
        times(_timing(policy), f"({claim})"), "sum_insured*benefits_certain§_0/discount§" * policy.product.in_any_case
    )
    renewal = f"IF(paying_years>1,IF(a§_0-first_premium§>1E-12,({benefits}-first_cover§)/(a§_0-first_premium§),0),0)"
    capped = f"MIN(renewal§,sum_insured*{_nineteen_pay(policy, side)})" if rule == "crvm" else "renewal§"
    notation = "min(P', the net premium of a 19-pay whole life at x + 1) a1 − e" if rule == "crvm" else "P' a1 − e"
    steps = [
        Step("first_cover§", "e§", "The first year's cost of cover", f"risk§_0*({claim})", AMOUNT),
        Step(
            "first_premium§",
            "a1§",
            "The value of the first year's premium of 1",
            _year(policy, "premium_0", "premium", "E§_0"),
        ),
        Step("renewal§", "P'§", "(S A(0) + B R(0) − e) / (a(0) − a1)", renewal, AMOUNT),
        Step(
            "zillmer_amount§", "Z§", f"{notation}, at least 0", f"MAX({capped}*first_premium§-first_cover§,0)", AMOUNT
        ),
    ]
    return side.steps(steps)


def _claim(policy: Policy) -> str:
    """The value at the year's end of 1 that is paid with the benefit for a death in that year."""
    if policy.product.in_any_case:
        return "IF({t}<years,discount§^(years-{t}-1),0)"
    benefit = total("{on_death}" * policy.product.death, "{refunded}" * bool(policy.tariff.refund))
    return times(_timing(policy), f"IF({benefit}>0,1,0)")


def _nineteen_pay(policy: Policy, side: Side) -> str:
    older = side.a_year_older
    start = f"{older.entry}-age"
    annuity = f"({older.lookup('N', start)}-{older.lookup('N', start + '+19')})"
    if "premium" in _frequencies(policy):
        later = f"({older.lookup('N', start + '+1')}-{older.lookup('N', start + '+20')})"
        annuity = f"(premium_early§*{annuity}+premium_late§*{later})"
    return f"{times(_timing(policy), older.lookup('M', start))}/{annuity}"


def _frequencies(policy: Policy) -> dict[str, tuple[str, bool]]:
    """The payments that may come in parts of a year: the name of their number, and whether they are in arrears."""
    cell = policy.cell
    has = {name: cell(f"{name}_frequency") for name in ("annuity", "premium", "gamma")}
    has["beta"] = cell("beta_frequency") or has["premium"]
    arrears = policy.tariff.timing == "immediate"
    return {name: (f"{name}_parts§", arrears and name == "annuity") for name, key in has.items() if key}


def _count(policy: Policy, name: str) -> str:
    key = policy.cell(f"{name}_frequency", "premium_frequency")
    return f"IF(single=1,1,{key})" if name in ("premium", "beta") else key


def _year(policy: Policy, paid: str, parts: str, endowment: str) -> str:
    """The value at its start of a year's payments."""
    return times(paid, f"({parts}_early§+{parts}_late§*{endowment})") if parts in _frequencies(policy) else paid


def _timing(policy: Policy) -> str:
    return "1" if policy.tariff.death_timing == "end" else "timing_factor§"


def _over_yield(outgo: str) -> str:
    return f"IF({PREMIUM_YIELD}>1E-9,({outgo})/{PREMIUM_YIELD},NA())"


def _rounded(policy: Policy, value: str, step: str) -> str:
    return f"IF({step}>0,INT(({value})/{step}+0.5+1E-9)*{step},{value})" if policy.cell(step) else value
