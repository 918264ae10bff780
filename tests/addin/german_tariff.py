"""A German endowment as a range, with the results that Excel stored in Tarifrechner_KLV.xlsm of bartlmac/portxlpy."""

GERMAN_RANGE = [
    ["product", "endowment"], ["alpha_premium_sum", 0.025], ["zillmer_premium_sum", 0.025], ["beta", 0.025],
    ["gamma_during_premiums", 0.0008], ["gamma_after_premiums", 0.00125], ["paid_up_gamma", 0.0025], ["fee", 24],
    ["loading_monthly", 0.05], ["surrender_reserve", "book"], ["spread_years", 5], ["spread", "annuity"],
    ["surrender_base", "sum_at_risk"], ["surrender_charge", 0.01], ["surrender_min", 50], ["surrender_max", 150],
    ["free_age", 60], ["free_years", 5], ["paid_up_charge", 0],
]  # fmt: skip
#: The arguments after the table SOA:33003 (DAV 1994 T, men), 1.75 % and the tariff.
GERMAN_RESULTS = [
    ("PA_GROSS_PREMIUM", (40, 30, 100_000, 20), 4226.00),
    ("PA_INSTALMENT", (40, 30, 12, 0, 100_000, 20), 371.88),
    ("PA_SURRENDER_VALUE", (40, 30, 10, 100_000, 20), 38_462.03),
]
