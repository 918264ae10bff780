"""Streit's numbered formulas, as the sheets show them."""

SYMBOLS = (
    "In the formulas, x is the age at entry, n the term and t the duration. A and a are the endowment and the "
    "annuity-due over the whole term, and A(t) and a(t) over what is left of it. P is the net premium, π the premium "
    "charged, V the reserve, R the surrender value and U the paid-up sum. α, β and γ are the costs of acquisition, "
    "collection and administration, and ε is the step of the dividend. D, M, N and S are commutation columns."
)
_FORMULAS = {
    1: "π = (A + α + γ a) / ((1 − β) a)",
    2: "π with profits = (1 + δ) π, where δ is the profit loading",
    3: "π = (A + α + γ a) / ((1 − β) a − ε I), where I = (S[x+2] − S[x+n] − (n − 2) N[x+n]) / D[x]",
    4: "V = A(t) − P a(t)",
    7: "V = A(t) − P(new) a(t), with A and a on the new basis",
    8: "V = A(t) − P(old) a(t)",
    9: "V = A(t) − min(P(new), P(old)) a(t)",
    10: "R = V − 0.04 (1 − V), and at least ⅔ V",
    12: "U = (V − 0.03 (1 − V)) / A(t), and at least R / A(t)",
    14: "Gain on surrender = K − R D[x+t] / D[x], where K = ((1 − β) π − γ) (N[x] − N[x+t]) / D[x] − α "
    "− (M[x] − M[x+t]) / D[x] − the value at issue of the dividends paid",
    15: "Gain on conversion = K − U A(t) D[x+t] / D[x]",
    16: "ε = ((1 − β) π a − A − α − γ a) / (π I)",
    17: "ε = F / ((t − 2) π a(t) + π I(t)), where F = the reserve held + ((1 − β) π − γ − α / a) a(t) − A(t), "
    "and I(t) = (S[x+t] − S[x+n] − (n − t) N[x+n]) / D[x+t]",
    18: "ε from now on = (F − (t − 2) ε π a(t)) / (π I(t))",
    19: "is (16) with the value of the surrenders taken off the numerator, and lapses as a second decrement",
    20: "is (17), changed in the same way as (19)",
    21: "is (18), changed in the same way as (19)",
    22: "Dividend reserve = sufficient reserve − V",
    23: "Sufficient reserve = A(t) + γ a(t) + G − (1 − β) π a(t), where G = ε π ((t − 2) a(t) + I(t))",
    24: "is (23) + α a(t) / a",
    25: "Dividend reserve = G − dividend premium × a(t)",
    26: "Dividend premium = π − sufficient premium",
    27: "Sufficient premium = (A + α) / a + β π + γ",
    28: "V = 1 − a(t) / a, on the second order",
    29: "Level dividend premium = ε π I / a",
    30: "is (23) plus the value of the surrenders, with lapses as a second decrement",
    31: "is (24), changed in the same way as (30)",
}


def cited(*numbers: int) -> list[str]:
    return [f"({number})  {_FORMULAS[number]}" for number in numbers]
