"""Streit's formulas for the endowment as he prints them, in commutation columns and with none of the engine."""

from pyactuarial.tables.catalog import load_table


class Endowment:
    """A sum of 1. Columns count from issue, and `lapses` and `surrender` are functions of the duration."""

    def __init__(self, table, interest, age, term, lapses=lambda t: 0, surrender=lambda t: 0, alpha=0.04):
        self.n, self.alpha, self.beta, self.gamma = term, alpha, 0.03, 0.002
        self.D, self.C, self.Cs, lives, v = [1.0], [], [], 1.0, 1 / (1 + interest)
        for t in range(term):
            q, s = load_table(table).qx(age + t), lapses(t)
            deaths, lapsed = lives * q * (1 - s / 2), lives * s * (1 - q / 2)
            lives -= deaths + lapsed
            self.D.append(lives * v ** (t + 1))
            self.C.append(deaths * v ** (t + 1))
            self.Cs.append(lapsed * v ** (t + 1) * surrender(t + 1))

    def N(self, t):
        return sum(self.D[t:])

    def S(self, t):
        return sum(self.N(k) for k in range(t, self.n + 1))

    def a(self, t):
        return (self.N(t) - self.N(self.n)) / self.D[t]

    def A(self, t):
        return (sum(self.C[t:]) + self.D[self.n]) / self.D[t]

    def Ms(self, t):
        return sum(self.Cs[t:]) / self.D[t]

    def rising(self, t):
        return (self.S(t) - self.S(self.n) - (self.n - t) * self.N(self.n)) / self.D[t]

    def from_third(self):
        return self.rising(2) * self.D[2]

    def premium(self, dividend=0):
        """(1) and (3)."""
        outgo = self.A(0) + self.alpha + self.gamma * self.a(0)
        return outgo / ((1 - self.beta) * self.a(0) - dividend * self.from_third())

    def reserve(self, t):
        """(28)."""
        return 1 - self.a(t) / self.a(0)

    def surrender(self, t):
        """(10)."""
        return (t >= 3) * max(self.reserve(t) - 0.04 * (1 - self.reserve(t)), 2 / 3 * self.reserve(t))

    def paid_up(self, t):
        """(12)."""
        return (t >= 3) * max(self.reserve(t) - 0.03 * (1 - self.reserve(t)), self.surrender(t)) / self.A(t)

    def gain(self, t, premium, exit_value, dividend=0):
        """(14); (15) if the exit value is the paid-up sum times A."""
        annuity, paid = sum(self.D[:t]), sum(self.D[k] * max(k - 1, 0) * dividend * premium for k in range(t))
        income = (1 - self.beta) * premium * annuity - self.alpha - self.gamma * annuity
        return income - sum(self.C[:t]) - self.D[t] * exit_value - paid

    def left(self, t, premium):
        costs = self.gamma * self.a(t) + self.alpha / self.a(0) * self.a(t)
        return (1 - self.beta) * premium * self.a(t) - self.A(t) - costs - self.Ms(t)

    def new_capacity(self, premium):
        """(16) and (19)."""
        return self.left(0, premium) / (premium * self.from_third())

    def capacity(self, t, premium, held):
        """(17) and (20)."""
        return (held + self.left(t, premium)) / ((t - 2) * premium * self.a(t) + premium * self.rising(t))

    def further_step(self, t, premium, held, kept):
        """(18) and (21)."""
        return (held + self.left(t, premium) - (t - 2) * kept * premium * self.a(t)) / (premium * self.rising(t))

    def dividends(self, t, premium, dividend):
        return (t - 2) * dividend * premium * self.a(t) + dividend * premium * self.rising(t)

    def sufficient(self, t, premium, dividend, is_open=True):
        """(23), (24), (30) and (31)."""
        owed = self.A(t) + self.gamma * self.a(t) + is_open * self.alpha / self.a(0) * self.a(t) + self.Ms(t)
        return owed + self.dividends(t, premium, dividend) - (1 - self.beta) * premium * self.a(t)

    def sufficient_premium(self, premium):
        """(27)."""
        return (self.A(0) + self.alpha) / self.a(0) + self.beta * premium + self.gamma
