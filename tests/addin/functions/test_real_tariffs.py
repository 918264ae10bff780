"""Real tariffs against public calculators and worked examples."""

import pytest

from pyactuarial import Table, load_table
from pyactuarial.contract.doubts import doubts
from pyactuarial.contract.tariff import PRESETS, as_tariff
from pyactuarial_addin import call

DAV, AM92, AM92_ULTIMATE, CSO = "SOA:33003", "SOA:2360", "SOA:2360 ultimate", "SOA:3287 ultimate"
# fmt: off
#: Statistik Austria's census table of 2010/12, unisex, and ISTAT's for men of 1998: the ages that the cases need.
AUSTRIA = Table(40, [
    0.000931102585715406, 0.00103174977097037, 0.0011523735908545, 0.00129198213405421, 0.0014516135458388,
    0.00163042939625475, 0.001828179128656, 0.00204506565734351, 0.00228259588469819, 0.00254233090840332,
    0.00282302847808706, 0.00312529658819006, 0.00345514620728186, 0.00381425209154534, 0.00420840355009718,
    0.00464323200156918, 0.00512884939833235, 0.00566393531676988, 0.00624613465878742, 0.00687485252758735,
    0.0075428933731915, 0.00824263759342258, 0.00895705559439652, 0.00969561966545482, 0.0104493267943841,
    0.0112182453155241, 0.0120090400185025, 0.012872053998614, 0.013839868955249, 0.0149171722697418,
])
AUSTRIA_ROUNDED = Table(50, [
    0.002823, 0.003125, 0.003455, 0.003814, 0.004208, 0.004643, 0.005129, 0.005664, 0.006246, 0.006875, 0.007543,
    0.008243, 0.008957, 0.009696, 0.010449, 0.011218, 0.012009, 0.012872, 0.01384, 0.014917, 0.01615, 0.017572,
    0.019231, 0.021182, 0.023447, 0.026103, 0.0292, 0.032853, 0.037141, 0.042084, 0.047756, 0.054211, 0.061523,
    0.06964, 0.078587,
])
ITALY = Table(28, [
    0.001020606035864069, 0.0010727311735678757, 0.001135247913598425, 0.00119797266164956, 0.0012814204289169906,
    0.0013138581238516522, 0.0013464206793771805, 0.001368819727471049, 0.0013913079325164057,
    0.0014345277410832136, 0.0014675940758808181, 0.0015525539512497577, 0.001596433939770936,
    0.0016924338860566657, 0.0017889087656529634, 0.0019067266816704675, 0.002098274404183975,
    0.0023851368315340737, 0.0026634788809194454, 0.0029860161917779626, 0.0032902368548710648,
    0.0035867702139366076, 0.0037589593841252933, 0.004103558904722804, 0.004569973029667329, 0.005225300777344177,
    0.0058147703814186436, 0.006664130021199144, 0.007277940725824106, 0.007926620878212276,
])
TARIFFS = [
    # German endowment. The results that Excel stored in Tarifrechner_KLV.xlsm of bartlmac/portxlpy.
    (DAV, 0.0175, (
        "endowment; alpha_premium_sum=2.5%; zillmer_premium_sum=2.5%; beta=2.5%; gamma_during_premiums=0.08%; "
        "gamma_after_premiums=0.125%; paid_up_gamma=0.25%; fee=24; surrender_reserve=book; spread_years=5; "
        "spread=annuity; surrender_base=sum_at_risk; surrender_min=50; surrender_max=150; free_age=60; "
        "free_years=5; surrender_charge=1%; paid_up_charge=0"
    ), [
        ("PA_GROSS_PREMIUM", (40, 30, 100000, 20), 4226.001029372),
        ("PA_INSTALMENT", (40, 30, 12, 0.05, 100000, 20), 371.8750900701),
        ("PA_RESERVE", (40, 30, 0, 100000, 20, "book"), -2113.000514686),
        ("PA_SURRENDER_VALUE", (40, 30, 0, 100000, 20), 0),
        ("PA_PAID_UP_SUM", (40, 30, 0, 100000, 20), 0),
        ("PA_RESERVE", (40, 30, 1, 100000, 20, "book"), 1708.568434817),
        ("PA_SURRENDER_VALUE", (40, 30, 1, 100000, 20), 3265.407913894),
        ("PA_PAID_UP_SUM", (40, 30, 1, 100000, 20), 4922.73724548),
        ("PA_RESERVE", (40, 30, 3, 100000, 20, "book"), 9512.410516649),
        ("PA_SURRENDER_VALUE", (40, 30, 3, 100000, 20), 10233.03476762),
        ("PA_PAID_UP_SUM", (40, 30, 3, 100000, 20), 14594.7836072),
        ("PA_RESERVE", (40, 30, 10, 100000, 20, "book"), 38612.03271271),
        ("PA_SURRENDER_VALUE", (40, 30, 10, 100000, 20), 38462.03271271),
        ("PA_PAID_UP_SUM", (40, 30, 10, 100000, 20), 49752.24230833),
        ("PA_RESERVE", (40, 30, 19, 100000, 20, "book"), 81273.83480459),
        ("PA_SURRENDER_VALUE", (40, 30, 19, 100000, 20), 81123.83480459),
        ("PA_PAID_UP_SUM", (40, 30, 19, 100000, 20), 93870.95482006),
        ("PA_RESERVE", (40, 30, 20, 100000, 20, "book"), 86590.62261511),
        ("PA_SURRENDER_VALUE", (40, 30, 20, 100000, 20), 86456.52884126),
        ("PA_PAID_UP_SUM", (40, 30, 20, 100000, 20), 100000),
        ("PA_RESERVE", (40, 30, 24, 100000, 20, "book"), 91438.96763358),
        ("PA_SURRENDER_VALUE", (40, 30, 24, 100000, 20), 91353.35730992),
        ("PA_PAID_UP_SUM", (40, 30, 24, 100000, 20), 100000),
        ("PA_RESERVE", (40, 30, 25, 100000, 20, "book"), 92731.27612919),
        ("PA_SURRENDER_VALUE", (40, 30, 25, 100000, 20), 92731.27612919),
        ("PA_PAID_UP_SUM", (40, 30, 25, 100000, 20), 100000),
    ]),
    # Its Zinszusatzreserve, by the regulation's rule in two separate calculations.
    (DAV, 0.04, (
        "endowment; alpha_premium_sum=2.5%; zillmer_premium_sum=2.5%; beta=2.5%; gamma_during_premiums=0.08%; "
        "gamma_after_premiums=0.125%; paid_up_gamma=0.25%"
    ), [
        ("PA_GROSS_PREMIUM", (35, 35, 100000, 30), 1997.165612453),
        ("PA_RESERVE", (35, 35, 12, 100000, 30, "book"), 23158.94242665),
        ("PA_INTEREST_RESERVE", (35, 35, 12, 0.0221, 100000, 30), 9295.080613163),
    ]),
    # Austrian pure endowment with refund. Results of kainhofer/LifeInsureR.
    (AUSTRIA, 0.005, (
        "pure_endowment; alpha_premium_sum=4%; zillmer_premium_sum=2.5%; beta=5%; gamma=0.1%; paid_up_gamma=0.1%; "
        "refund=100%; fee=10; tax=4%; surrender_reserve=book; spread_years=5; spread=linear; "
        "surrender_base=reserve; surrender_charge=10% to 0"
    ), [
        ("PA_NET_PREMIUM", (50, 20, 100000, 20), 4786.787368794),
        ("PA_GROSS_PREMIUM", (50, 20, 100000, 20), 5394.487646829),
        ("PA_INSTALMENT", (50, 20, 12, 0.04, 100000, 20), 487.1244865675),
        ("PA_NET_RESERVE", (50, 20, 2, 100000, 20), 9640.245177724),
        ("PA_RESERVE", (50, 20, 2, 100000, 20, "book"), 7200.754755733),
        ("PA_RESERVE", (50, 20, 2, 100000, 20, "gross"), 5737.060502539),
        ("PA_SURRENDER_VALUE", (50, 20, 2, 100000, 20), 8025.381955302),
        ("PA_PAID_UP_SUM", (50, 20, 2, 100000, 20), 8222.73909805),
        ("PA_NET_RESERVE", (50, 20, 10, 100000, 20), 49053.07777545),
        ("PA_RESERVE", (50, 20, 10, 100000, 20, "book"), 47658.49280583),
        ("PA_RESERVE", (50, 20, 10, 100000, 20, "gross"), 46821.74182407),
        ("PA_SURRENDER_VALUE", (50, 20, 10, 100000, 20), 45275.56816554),
        ("PA_PAID_UP_SUM", (50, 20, 10, 100000, 20), 46213.95521282),
    ]),
    # Austrian endowment with monthly premiums. Results of kainhofer/LifeInsureR.
    (AUSTRIA_ROUNDED, 0.005, (
        "endowment; alpha_premium_sum=4%; zillmer_premium_sum=2.5%; beta_frequency=1; beta=5%; gamma=0.1%; "
        "paid_up_gamma=0.1%; premium_frequency=12; fee=10; tax=4%; surrender_reserve=book; spread_years=5; "
        "spread=linear; surrender_base=reserve; surrender_charge=10% to 0"
    ), [
        ("PA_GROSS_PREMIUM", (50, 35, 100000, 35), 3638.719064792),
        ("PA_NET_RESERVE", (50, 35, 2, 100000, 35), 5788.461235093),
        ("PA_RESERVE", (50, 35, 2, 100000, 35, "book"), 2790.393805253),
        ("PA_SURRENDER_VALUE", (50, 35, 2, 100000, 35), 4257.510447495),
        ("PA_PAID_UP_SUM", (50, 35, 2, 100000, 35), 4747.106462672),
    ]),
    # Austrian loan cover. Results of kainhofer/LifeInsureR.
    (AUSTRIA, 0.005, (
        "term; alpha_premium_sum=4%; zillmer_premium_sum=2.5%; beta=5%; gamma=0.1%; death=loan 4%; fee=10; tax=4%"
    ), [
        ("PA_NET_PREMIUM", (40, 20, 200000, 15), 347.2199548821),
        ("PA_GROSS_PREMIUM", (40, 20, 200000, 15), 670.1568898346),
        ("PA_INSTALMENT", (40, 20, 1, 0, 200000, 15), 707.363165428),
        ("PA_NET_RESERVE", (40, 20, 5, 200000, 15), 674.417469147),
        ("PA_RESERVE", (40, 20, 5, 200000, 15, "book"), 817.253175669),
        ("PA_NET_RESERVE", (40, 20, 17, 200000, 15), 495.5359425526),
        ("PA_RESERVE", (40, 20, 17, 200000, 15, "book"), 1089.077300981),
    ]),
    # The SOA's FAM-L sample question 7.20; the further digits by two separate calculations.
    ("SULT", 0.05, (
        "whole_life; alpha_premium=30%; beta=0 | 4%; alpha_policy=300; gamma_policy=0 | 30"
    ), [
        ("PA_GROSS_PREMIUM", (35, "life", 1000, None), 52.11790976529),
        ("PA_RESERVE", (35, "life", 1, 1000, None, "gross"), -277.1930332393),
        ("PA_RESERVE", (35, "life", 10, 1000, None, "gross"), -205.3067339721),
    ]),
    ("SULT", 0.05, "whole_life; zillmer_rule=fpt", [
        ("PA_RESERVE", (35, "life", 1, 1000, None, "book"), 0),
        ("PA_RESERVE", (35, "life", 10, 1000, None, "book"), 56.28460021021),
    ]),
    # Its question 6.49, likewise.
    ("SULT", 0.05, (
        "whole_life; alpha_policy=200; beta=4%; death_timing=moment; premium_frequency=12; fractional=udd"
    ), [
        ("PA_INSTALMENT", (40, "life", 12, 0, 100000, 20), 86.15997894026),
    ]),
    # Its question 6.18, likewise.
    ("SULT", 0.05, "deferred_annuity; refund=100%", [
        ("PA_GROSS_PREMIUM", (40, 20, 30000, 1), 166362.8387149),
    ]),
    # British with-profits: a CM1 question of April 2025 (1,463), likewise.
    (AM92_ULTIMATE, 0.06, "whole_life; death=1 growing 1.92308%", [
        ("PA_GROSS_PREMIUM", (55, "life", 50000, None), 1463.366648053),
        ("PA_RESERVE", (55, "life", 6, 50000, None, "gross"), 8839.984885658),
    ]),
    # One in the style of that exam (616), likewise.
    (AM92, 0.06, (
        "endowment; alpha_premium=25%; alpha_policy=250; beta=0 | 2.5%; gamma_policy=0 | 45; claim_cost=500; "
        "maturity_cost=250; death=1 growing 1.92308%; maturity=1 growing 1.92308%; death_timing=middle; "
        "premium_frequency=4"
    ), [
        ("PA_INSTALMENT", (35, 30, 4, 0, 100000, None), 615.6087600634),
    ]),
    # US CRVM and minimum cash values, by the model laws' rules in two separate calculations.
    (CSO, 0.035, "whole_life; zillmer_rule=crvm", [
        ("PA_RESERVE", (35, "life", 1, 100000, 10, "book"), 1194.583629445),
        ("PA_RESERVE", (35, "life", 5, 100000, 10, "book"), 13013.47617626),
        ("PA_RESERVE", (35, "life", 9, 100000, 10, "book"), 26481.50183661),
    ]),
    (CSO, 0.045, "whole_life; zillmer_rule=nonforfeiture; surrender_reserve=book", [
        ("PA_SURRENDER_VALUE", (35, "life", 1, 100000, 10), 0),
        ("PA_PAID_UP_SUM", (35, "life", 1, 100000, 10), 0),
        ("PA_SURRENDER_VALUE", (35, "life", 5, 100000, 10), 8140.347864726),
        ("PA_PAID_UP_SUM", (35, "life", 5, 100000, 10), 43564.32883855),
        ("PA_SURRENDER_VALUE", (35, "life", 9, 100000, 10), 19210.20070229),
        ("PA_PAID_UP_SUM", (35, "life", 9, 100000, 10), 89272.61922895),
    ]),
    # Italian endowment: an exercise in the tests of spedygiorgio/lifecontingencies.
    (ITALY, 0.04, "endowment; death_timing=middle", [
        ("PA_NET_PREMIUM", (28, 30, 45000, None), 821.7410445151),
    ]),
]
# fmt: on
CASES = [(*tariff[:3], *one) for tariff in TARIFFS for one in tariff[3]]


def cells(table):
    if isinstance(table, str) and table.endswith(" ultimate"):
        table = load_table(table.removesuffix(" ultimate"))
    return table if isinstance(table, str) else [[int(age), q] for age, q in zip(table.ages, table.q, strict=True)]


@pytest.mark.parametrize(
    ("table", "interest", "tariff", "function", "policy", "expected"), CASES, ids=range(len(CASES))
)
def test_a_published_result(table, interest, tariff, function, policy, expected):
    assert call(function, cells(table), interest, tariff, *policy) == pytest.approx(expected, rel=1e-9, abs=1e-8)


def test_a_range_has_a_list_in_the_rest_of_its_row():
    rows = [["Key", "Value", None], ["product", "whole_life", None], ["alpha_premium", 0.3, ""], ["beta", 0, "4%"]]
    rows += [["Abschlussstückkosten", 300, None], ["gamma_policy", 0, 30], ["fee", None, None]]
    assert call("PA_GROSS_PREMIUM", "SULT", 0.05, rows, 35, "life", 1000) == pytest.approx(52.11790976529)
    rows[2][2] = "first year"
    assert "more than one value for" in call("PA_GROSS_PREMIUM", "SULT", 0.05, rows, 35, "life", 1000).message


@pytest.mark.parametrize("name", PRESETS)
def test_a_preset_raises_no_doubt_and_reads_back(name):
    assert not doubts(as_tariff(name))
    assert as_tariff(str(as_tariff(name))) == as_tariff(name)
