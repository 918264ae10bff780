"""Tariffs with keys of every kind."""

from pyactuarial import LIFE, Basis

BASIS = Basis("GKM95", 0.03)
_COSTS = "alpha=3%; alpha_premium=10%; alpha_policy=90; beta=8% | 3%; gamma=0.2%; gamma_policy=40 growing 2%"
#: A tariff, the term and the premium term.
POLICIES = [
    ("CH1942", 20, None),
    ("CH1942; term; death=loan 4%; claim_cost=200; surrender=no", 15, 10),
    (f"endowment; {_COSTS}; death=1 growing 2%; maturity=1.3; maturity_cost=80", 12, 9),
    ("endowment; alpha=3%; zillmer=2%; spread_years=5; surrender_reserve=book; surrender_min=90", 12, None),
    ("endowment; premium_frequency=4; beta=3%; beta_frequency=2; gamma=0.3%; gamma_frequency=12", 10, None),
    ("endowment; alpha=2%; surrender_charge=2%; surrender_min=50; surrender_max=400; surrender_base=sum", 10, 1),
    ("whole_life; alpha_premium_sum=2%; premium_sum_years=30; death_timing=moment; zillmer_rule=fpt", LIFE, None),
    ("whole_life; gamma_during_premiums=0.2%; gamma_after_premiums=0.1%; exit_interest=4%; waiting_years=2", LIFE, 20),
    ("pure_endowment; refund=1; premiums=1 growing 3%; premium_frequency=12; gamma_policy_during_premiums=9", 14, 14),
    (f"fixed_term; {_COSTS}; gamma_after_death=yes; claim_cost=60; gamma_frequency=2", 18, None),
    ("deferred_annuity; refund=90%; guarantee=10; annuity_frequency=12; gamma_policy_after_premiums=30", 20, None),
    ("immediate_annuity; timing=immediate; annuity_frequency=4; annuity=1 growing 1%; guarantee=5; gamma=1%", 25, 1),
    ("immediate_annuity; alpha=4%; beta=1%", LIFE, 1),
]
