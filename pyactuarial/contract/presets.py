"""Tariffs that go by a name. The examples have the shape of their market's tariffs, with figures made up for them."""

PRESETS = {
    # Streit (1947): the costs and exit rules of the Swiss tariffs of 1942.
    "CH1942": (
        "endowment; alpha=4%; beta=3%; gamma=0.2%; waiting_years=3; surrender_charge=4%; surrender_floor=2/3; "
        "paid_up_charge=3%"
    ),
    "DE_EXAMPLE": (
        "endowment; alpha_premium_sum=3%; zillmer_premium_sum=2.5%; premium_sum_years=35; beta=3%; "
        "gamma_during_premiums=0.1%; gamma_after_premiums=0.15%; paid_up_gamma=0.2%; fee=18; loading_half_yearly=2%; "
        "loading_quarterly=3%; loading_monthly=5%; round_instalment=0.01; surrender_reserve=book; spread_years=5; "
        "spread=annuity; surrender_base=sum_at_risk; surrender_charge=0.5%; surrender_min=40; surrender_max=200; "
        "free_age=62; free_years=5; paid_up_charge=0"
    ),
    "AT_EXAMPLE": (
        "pure_endowment; refund=100%; alpha_premium_sum=3.5%; zillmer_premium_sum=3%; beta=4%; gamma=0.12%; "
        "paid_up_gamma=0.12%; fee=12; tax=4%; loading_half_yearly=1%; loading_quarterly=2%; loading_monthly=3%; "
        "round_instalment=0.01; surrender_reserve=book; spread_years=5; surrender_base=reserve; "
        "surrender_charge=8% to 2%"
    ),
    "UK_EXAMPLE": (
        "endowment; death=1 growing 1.5%; maturity=1 growing 1.5%; death_timing=moment; premium_frequency=12; "
        "alpha_premium=40%; alpha_policy=200; beta=0 | 2%; gamma_policy=40 growing 2.5%; claim_cost=300; "
        "maturity_cost=150; round_instalment=0.01; zillmer=2%; surrender_reserve=zillmer; surrender_base=reserve; "
        "surrender_charge=5% to 0; waiting_years=1"
    ),
    "US_EXAMPLE": (
        "whole_life; alpha_premium=55%; alpha_policy=150; beta=6%; gamma=0.05%; fee=60; loading_half_yearly=2%; "
        "loading_quarterly=4%; loading_monthly=5%; round_rate=0.01; round_instalment=0.01; "
        "zillmer_rule=nonforfeiture; surrender_reserve=zillmer; waiting_years=3"
    ),
}
