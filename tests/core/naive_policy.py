"""One policy in plain loops, written from docs/tariffs.md. It shares no code with the core."""

import math
from functools import cache, cached_property

GAMMAS = {
    "gamma": "", "gamma_during_premiums": "during", "gamma_after_premiums": "after",
    "gamma_policy": "", "gamma_policy_during_premiums": "during", "gamma_policy_after_premiums": "after",
}  # fmt: skip
COSTS = {"net": (), "zillmer": (), "inventory": ("gamma",), "book": ("gamma",), "gross": ("alpha", "beta", "gamma")}
LOADINGS = {1: "", 2: "loading_half_yearly", 4: "loading_quarterly", 12: "loading_monthly"}


def number(text):
    if "/" in text:
        return float(text.split("/")[0]) / float(text.split("/")[1])
    return float(text.strip(" %")) / (100 if "%" in text else 1)


@cache
def entry(value, k, n):
    """Entry k of a number, or of a value by year as a tariff writes it."""
    if not isinstance(value, str):
        return value
    if "growing" in value:
        first, rate = map(number, value.split("growing"))
        return first * (1 + rate) ** k
    if " to " in value:
        first, last = map(number, value.split(" to "))
        return first + (last - first) * min(k / n, 1)
    if "loan" in value:
        w = 1 / (1 + number(value[4:]))
        return sum(w**j for j in range(n - k)) / sum(w**j for j in range(n))
    entries = value.split("|")
    return number(entries[min(k, len(entries) - 1)])


def rounded(amount, step):
    return math.floor(amount / step + 0.5) * step if step else amount


class Policy:
    """`rates` are q by policy year, to the table's end. `i` is one rate, or a list of each year's."""

    def __init__(self, rates, i, product, term, premium_term, sum_insured=1, age=0, premium=None, **keys):
        self.q, self.i, self.product, self.keys = [float(q) for q in rates], i, product, keys
        self.sum, self.age, self.terms = sum_insured, age, (product, term, premium_term)
        self.n = term or len(self.q)
        self.m = 1 if product == "immediate_annuity" else premium_term or self.n
        self.cover = len(self.q) if product == "deferred_annuity" else self.n
        self.first_payment = {"deferred_annuity": self.n, "immediate_annuity": 0}.get(product, math.inf)
        self.certain = self.first_payment + int(self.key("guarantee")) if self.key("guarantee") else 0
        self.single = self.m == 1 and (self.n > 1 or self.key("premium_frequency", 1) == 1)
        for name in ("v", "in_parts", "paid", "pension", "administration", "flows", "value"):
            setattr(self, name, cache(getattr(self, name)))
        self.gross = self.equivalent_premium() if premium is None else premium

    def on(self, rates, i):
        """The same policy on another basis, with its premium and their total as priced."""
        other = Policy(rates, i, *self.terms, self.sum, self.age, self.gross, **self.keys)
        other.premium_sum = self.premium_sum
        return other

    def key(self, name, default=0):
        return self.keys.get(name, default)

    def by_year(self, name, year, default=0):
        return entry(self.key(name, default), year, self.n)

    def v(self, start, end=None):
        """The value at `start` of 1 at `end`, or a year later."""
        years = range(start, start + 1 if end is None else end)
        return math.prod(1 / (1 + (self.i[year] if isinstance(self.i, list) else self.i)) for year in years)

    def in_parts(self, year, parts, certain=False, arrears=False):
        """1 that is paid in parts over a year, valued at its start."""
        v, q, parts = self.v(year), 0 if certain else self.q[year], int(parts)
        if self.key("fractional") == "udd":
            return sum(v ** (j / parts) * (1 - q * j / parts) for j in range(arrears, parts + arrears)) / parts
        return 1 - (parts + (1 if arrears else -1)) / (2 * parts) * (1 - v * (1 - q))

    def timing(self, year):
        i = 1 / self.v(year) - 1
        factors = {"middle": math.sqrt(1 + i), "moment": i / math.log1p(i) if i else 1}
        return factors.get(self.key("death_timing"), 1)

    # A flow is a function of the year. It gives the value at the year's start of what is paid for a life that begins
    # the year, and the value at its end of what a death adds. In the year `cover` it gives what a survivor gets.

    def premiums(self, year, parts=None):
        if year >= self.m:
            return 0, 0
        parts = 1 if self.single else parts or self.key("premium_frequency", 1)
        return self.by_year("premiums", year, 1) * self.in_parts(year, parts), 0

    def paid(self, years):
        return sum(self.by_year("premiums", year, 1) for year in range(min(years, self.m)))

    def refunds(self, year, paid_years=math.inf):
        share = self.key("refund") if year < self.n else 0
        return 0, share and share * self.paid(min(year + 1, paid_years)) * self.timing(year)

    def pension(self, year):
        parts, arrears = self.key("annuity_frequency", 1), self.key("timing") == "immediate"
        amount = self.by_year("annuity", year - self.first_payment, 1)
        return amount * self.in_parts(year, parts, year < self.certain, arrears)

    def benefit(self, year):
        """For a sum of 1."""
        matures = self.product in ("endowment", "pure_endowment", "fixed_term")
        maturity = self.by_year("maturity", self.n, 1) if matures else 0
        if year == self.cover:
            return maturity, 0
        if year >= self.first_payment:
            heirs = sum(self.pension(later) * self.v(year + 1, later) for later in range(year + 1, self.certain))
            return self.pension(year), heirs
        if self.product == "fixed_term":
            return 0, maturity * self.v(year + 1, self.n)
        return 0, self.by_year("death", year, 1) * self.timing(year) * self.insures_death

    @property
    def insures_death(self):
        return self.product in ("endowment", "term", "whole_life")

    def running(self, year, amount):
        """Administration of `amount(year)` a year."""
        if year == self.cover:
            return 0, 0
        parts, end = self.key("gamma_frequency", 1), 0
        if self.key("gamma_after_death") == "yes":
            end = self.n if self.product == "fixed_term" else self.certain * (year >= self.first_payment)
        heirs = sum(amount(k) * self.in_parts(k, parts, True) * self.v(year + 1, k) for k in range(year + 1, end))
        return amount(year) * self.in_parts(year, parts, year < end), heirs

    def administration(self, year, reserved):
        total = 0
        for name, period in GAMMAS.items():
            if period != ("after" if year < self.m else "during"):
                key = "gamma_reserve" if reserved and name == "gamma" and "gamma_reserve" in self.keys else name
                total += self.by_year(key, year) * (1 if "policy" in name else self.sum)
        return total

    def gamma(self, year, reserved=False):
        alive, dead = self.running(year, lambda k: self.administration(k, reserved))
        if year == self.n:
            alive += self.key("maturity_cost")
        if year < self.n and (self.product == "fixed_term" or self.benefit(year)[1] or self.key("refund")):
            when = self.v(year + 1, self.n) if self.product == "fixed_term" else self.timing(year)
            dead += self.key("claim_cost") * when
        return alive, dead

    def reserved_gamma(self, year):
        return self.gamma(year, reserved=True)

    def beta(self, year):
        """For a premium of 1."""
        return self.by_year("beta", year) * self.premiums(year, self.key("beta_frequency"))[0], 0

    def alpha(self, premium):
        of_premium = self.key("alpha_premium") + self.key("alpha_premium_sum") * self.premium_sum
        return self.key("alpha") * self.sum + self.key("alpha_policy") + of_premium * premium

    @cached_property
    def premium_sum(self):
        return self.paid(int(self.key("premium_sum_years", self.m)))

    def value(self, flow, t):
        """The present value for a life that is alive at t, added up from there on."""
        total, weight, flows = 0, 1, self.flows(flow)
        for year in range(t, self.cover):
            alive, dead = flows[year]
            total += weight * (alive + self.q[year] * dead * self.v(year))
            weight *= (1 - self.q[year]) * self.v(year)
        return total + weight * flows[self.cover][0]

    def flows(self, flow):
        return [flow(year) for year in range(self.cover + 1)]

    def benefits(self, t):
        return self.value(self.benefit, t)

    def annuity(self, t, end):
        """The yearly annuity-due from t to the anniversary `end`."""
        return self.value(lambda year: (year < end, 0), t)

    def unamortised(self, t):
        return self.value(self.premiums, t) / self.value(self.premiums, 0)

    # Premiums

    def equivalent_premium(self):
        fixed = self.sum * self.benefits(0) + self.value(self.gamma, 0) + self.alpha(0)
        growing = self.value(self.refunds, 0) + self.value(self.beta, 0) + self.alpha(1) - self.alpha(0)
        return fixed / (self.value(self.premiums, 0) - growing)

    @cached_property
    def net(self):
        return self.outgo(0) / self.value(self.premiums, 0)

    def charged_premium(self):
        keys = {name: value for name, value in self.keys.items() if "policy" not in name and "_cost" not in name}
        rate = Policy(self.q, self.i, *self.terms, 1000, **keys).gross
        per_policy = self.gross - rate * self.sum / 1000
        return rounded(rounded(rate, self.key("round_rate")) * self.sum / 1000 + per_policy, self.key("round_premium"))

    def instalment(self, parts):
        yearly = (self.charged_premium() * self.paid(1) + self.key("fee")) * (1 + self.key(LOADINGS[parts]))
        return rounded(yearly / parts * (1 + self.key("tax")), self.key("round_instalment"))

    # Reserves

    def outgo(self, t, costs=(), reserved=False):
        total = self.sum * self.benefits(t) + self.gross * self.value(self.refunds, t)
        if "gamma" in costs:
            total += self.value(self.reserved_gamma if reserved else self.gamma, t)
        if "beta" in costs:
            total += self.gross * self.value(self.beta, t)
        return total + (self.alpha(self.gross) if "alpha" in costs and t == 0 else 0)

    @cached_property
    def zillmer(self):
        rule = self.key("zillmer_rule")
        if not rule:
            return self.key("zillmer") * self.sum + self.key("zillmer_premium_sum") * self.premium_sum * self.gross
        if rule == "nonforfeiture":
            return 0.01 * self.sum + 1.25 * min(self.net, 0.04 * self.sum)
        first = self.premiums(0)[0]
        if self.value(self.premiums, 0) == first:
            return 0
        cover = self.v(0) * self.q[0] * (self.sum * self.benefit(0)[1] + self.gross * self.refunds(0)[1])
        renewal = (self.outgo(0) - cover) / (self.value(self.premiums, 0) - first)
        if rule == "crvm":
            i = self.i[1:] if isinstance(self.i, list) else self.i
            keys = {
                name: self.keys[name]
                for name in ("death_timing", "premium_frequency", "fractional")
                if name in self.keys
            }
            whole_life = Policy(self.q[1:], i, "whole_life", None, min(19, len(self.q) - 1), self.sum, **keys)
            renewal = min(renewal, whole_life.net)
        return max(renewal * first - cover, 0)

    def reserve_premium(self, kind):
        zillmer = self.zillmer if kind in ("zillmer", "book") else 0
        return (self.outgo(0, COSTS[kind]) + zillmer) / self.value(self.premiums, 0)

    def reserve(self, t, kind="book", premium=None):
        premium = self.reserve_premium(kind) if premium is None else premium
        return self.outgo(t, COSTS[kind], reserved=kind != "gross") - premium * self.value(self.premiums, t)

    def net_reserve(self, t):
        return self.reserve(t, "net")

    def inventory_reserve(self, t):
        return self.reserve(t, "inventory")

    def zillmer_reserve(self, t):
        return self.reserve(t, "zillmer")

    def retrospective_reserve(self, t, kind="net"):
        """What has come in less what has gone out, with interest, shared among the survivors."""
        costs, premium = COSTS[kind], self.reserve_premium(kind)
        fund = -self.zillmer if kind in ("zillmer", "book") else -self.alpha(self.gross) * ("alpha" in costs and t > 0)
        lines = [(-premium, self.premiums), (self.sum, self.benefit), (self.gross, self.refunds)]
        lines += [("gamma" in costs, self.gamma), (self.gross * ("beta" in costs), self.beta)]
        for year in range(t):
            alive, dead = (sum(times * self.flows(flow)[year][part] for times, flow in lines) for part in (0, 1))
            fund = ((fund - alive) / self.v(year) - self.q[year] * dead) / (1 - self.q[year])
        return fund

    def interest_reserve(self, t, reference, years=15):
        rates = [1 / self.v(year) - 1 for year in range(len(self.q) + int(self.key("guarantee")))]
        rates[t : t + years] = [min(rate, reference) for rate in rates[t : t + years]]
        return max(self.on(self.q, rates).reserve(t, "book", self.reserve_premium("book")) - self.reserve(t), 0)

    # Exit values

    def waits(self, t):
        years, share = self.key("waiting_years"), self.key("waiting_share")
        return t < min(min(years or math.inf, share * self.n) if share else years, self.m)

    def exit_reserve(self, t):
        reserve, years = self.reserve(t, self.key("surrender_reserve", "net")), int(self.key("spread_years"))
        if t >= years:
            return reserve
        by_annuity = self.key("spread") == "annuity"
        return reserve + self.zillmer * (
            self.annuity(t, years) / self.annuity(0, years) if by_annuity else 1 - t / years
        )

    def charge(self, t):
        free = [self.age + t >= self.keys["free_age"]] if "free_age" in self.keys else []
        free += [self.n - t <= self.keys["free_years"]] if "free_years" in self.keys else []
        if (free and all(free)) or t == self.cover:
            return 0
        base = {
            "unamortised": lambda: self.sum * self.unamortised(t),
            "sum": lambda: self.sum,
            "reserve": lambda: max(self.exit_reserve(t), 0),
            "sum_at_risk": lambda: self.sum - self.reserve(t),
        }[self.key("surrender_base", "unamortised")]()
        charge = max(self.by_year("surrender_charge", t) * base, self.key("surrender_min"))
        return min(charge, self.key("surrender_max", math.inf))

    def cash(self, t):
        if self.waits(t):
            return 0
        if t == self.cover:
            return self.sum * self.benefits(t)
        reserve = self.exit_reserve(t)
        return max(reserve - self.charge(t), self.key("surrender_floor") * reserve, 0)

    def surrender_value(self, t):
        running = self.product == "immediate_annuity" or t > self.first_payment
        return self.cash(t) if self.key("surrender", "no" if running else "yes") == "yes" else 0

    def to_convert(self, t):
        if self.waits(t):
            return 0
        money = self.cash(t)
        if "paid_up_charge" in self.keys:
            charged = self.exit_reserve(t) - self.key("paid_up_charge") * self.sum * self.unamortised(t)
            money = charged if self.key("paid_up_gamma") else max(money, charged)
        return max(money - self.gross * self.value(lambda year: self.refunds(year, t), t), 0)

    def once_paid_up(self, year):
        return self.running(year, lambda k: self.by_year("paid_up_gamma", k))

    def paid_up_sum(self, t):
        if self.waits(t) or (t == self.cover and not self.benefits(t)):
            return 0
        if not self.unamortised(t):
            return self.sum
        price = self.benefits(t) + self.value(self.once_paid_up, t)
        return self.to_convert(t) / price if price else 0

    def extended_term(self, t):
        """The years of the whole death benefit that the exit value buys, and the sum at maturity from the rest."""
        maturity = self.sum * self.benefit(self.n)[0]
        if not self.unamortised(t):
            return self.n - t, maturity
        money, weight = self.to_convert(t), 1
        for year in range(t, self.n):
            cost = (
                weight * self.sum * (self.v(year) * self.q[year] * self.benefit(year)[1] + self.once_paid_up(year)[0])
            )
            if cost > money or not money:
                return year - t + (money and money / cost), 0
            money, weight = money - cost, weight * self.v(year) * (1 - self.q[year])
        return self.n - t, money / weight if maturity else 0
