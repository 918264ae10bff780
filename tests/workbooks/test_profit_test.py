"""The profit-test template in Calc."""

from pytest import approx

from pyactuarial import Basis, Contract
from pyactuarial.analyses.estimate.profit_test import ProfitTest
from pyactuarial.analyses.profit.outlook import Outlook
from pyactuarial.analyses.profit.projected import Settings
from tests.workbooks.editing import change

TARIFF = "alpha=3.5%; beta=3%; gamma=0.2%; gamma_policy=40; zillmer=2.5%; surrender_charge=3%"
COSTS = "alpha=2.5%; alpha_premium=30%; alpha_policy=250; beta=2.5%; gamma_policy=110"


def test_it_follows_its_inputs_and_says_what_is_wrong(editable):
    document = editable("profit-test")
    change(document, product="whole_life", term="life", premium_term=20, steps="monthly", premium=3600)
    contract = Contract(Basis("GKM95", 0.02), f"whole_life; {TARIFF}", 40, sum_insured=100_000, premium_term=20)
    outlook = Outlook(contract, Basis("GRM95", 0.0275), f"whole_life; {COSTS}", 3600, [0.08, 0.06, 0.05, 0.04, 0.03])
    test = ProfitTest(outlook, "book", 0.08, Settings(0.02, "monthly"))
    assert (document.get("status"), document.get("npv_result")) == ("OK", approx(test.npv()))
    assert document.get("target_premium") == approx(test.premium_for(0.07))
    assert [row[-1] for row in document.get("profit_table")[1:] if row[-1]] == approx(test.table().npv.tolist())
    assert [row[1] for row in document.get("sensitivities")[1:10]] == approx(test.sensitivities().npv.tolist())
    change(document, second_table="GRM 59")
    assert document.get("status").startswith("An expected assumption is wrong")
    change(document, second_table="GRM 95", age=5)
    assert document.get("status").startswith("age is 5")
