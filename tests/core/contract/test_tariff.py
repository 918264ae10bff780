import random

import numpy as np
import pytest

from pyactuarial.contract.keys import DECLARED
from pyactuarial.contract.presets import PRESETS
from pyactuarial.contract.products import PRODUCTS
from pyactuarial.contract.tariff import KEYS, Tariff, as_tariff, tariff_from_pairs
from pyactuarial.errors import ActuarialError, OutOfRangeError, UnknownNameError, UnreadableError


def test_text_is_read_as_people_write_it():
    expected = Tariff("whole_life", alpha=0.04, beta=0.0325, gamma=0.002, surrender_floor=2 / 3)
    assert as_tariff(" Whole life ; ALPHA = 40‰; beta=3,25 %\ngamma=0.002; surrender floor=2/3;") == expected


def test_a_value_by_year_is_text_or_a_list():
    assert Tariff("term", beta=[0.3, "4%"]) == as_tariff("term; Inkassokosten = 30 % | 4 %")
    assert as_tariff({"product": "term", "beta": [0.04, 0.04], "surrender": False}) == Tariff(
        "term", beta=0.04, surrender="no"
    )


def test_keys_after_a_preset_override_it():
    tariff = as_tariff("ch 1942; term; alpha=5%")
    assert (tariff.product, tariff.alpha, tariff.beta, tariff.waiting_years) == ("term", 0.05, 0.03, 3)


def test_a_range_may_have_a_header_and_blanks():
    rows = [("Key", "Value"), ("Product:", "CH1942"), (None, None), ("alpha", 0.05), ("zillmer", "")]
    assert tariff_from_pairs(rows) == as_tariff("CH1942; alpha=5%")


@pytest.mark.parametrize(
    "text",
    [
        "term; paid_up_charge=0",
        "deferred_annuity; timing=immediate; beta=1/7",
        "term; death=loan 4%; beta=120% | 0 | 2%; gamma_policy=1.2340 growing -1%; premiums=1.025 to 0.5",
        "term; exit_table=GKM 95; exit_interest=-0.5%; surrender=no; alpha_policy=123.4560; round_rate=0.001",
    ],
)
def test_a_tariffs_text_reads_back(text):
    assert as_tariff(str(as_tariff(text))) == as_tariff(text)


@pytest.mark.parametrize(
    ("text", "error", "words"),
    [
        ("endowment; alhpa=4%", UnknownNameError, "Did you mean 'alpha'"),
        ("endowmnet", UnknownNameError, "Did you mean 'endowment'"),
        ("alpha=4%", UnreadableError, "names no product"),
        ("endowment; alpha=4", OutOfRangeError, "write 4%"),
        ("endowment; beta=-1%", OutOfRangeError, "beta is -0.01"),
        ("endowment; alpha=4%; alpha=5%", UnreadableError, "alpha twice"),
        ("endowment; term", UnreadableError, "product twice"),
        ("endowment, alpha=4%", UnreadableError, "semicolon"),
        ("endowment; alpha=", UnreadableError, "no value for alpha"),
        ("endowment; alpha", UnreadableError, "no value for alpha"),
        ("endowment; alpha=high", UnreadableError, "not a number"),
        ("alpha=5%; CH1942", UnreadableError, "Put it first"),
        ("endowment; waiting_years=2.5", OutOfRangeError, "whole number"),
        ("endowment; timing=immediate", OutOfRangeError, "for annuities"),
        ("pure_endowment; death=2", OutOfRangeError, "death is for an endowment"),
        ("term; maturity_cost=5", OutOfRangeError, "needs a maturity"),
        ("term; zillmer=2%; zillmer_rule=fpt", OutOfRangeError, "without a Zillmer rate"),
        ("term; surrender_min=50; surrender_max=20", OutOfRangeError, "at least surrender_min"),
        ("term; spread=annuity", OutOfRangeError, "needs spread_years"),
        ("term; premiums=0 | 1", OutOfRangeError, "first premium"),
        ("term; beta=5% || 2%", UnreadableError, r"beta \(entry 2\) is blank"),
        ("term; beta=5% | 2", OutOfRangeError, "write 2%"),
        ("term; alpha=3% | 1%", UnreadableError, "one number for all years"),
        ("term; death=1 growing 2", OutOfRangeError, "2%"),
        ("term; death=growing 2%", UnreadableError, "1 growing 2%"),
        ("term; alpha_policy=3%", UnreadableError, "amount of money"),
        ("term; alpha_policy=1.200", UnreadableError, "thousands mark"),
        ("term; exit_table=GKM59", UnknownNameError, "GKM"),
        ("term; surrender=maybe", UnknownNameError, "yes, no"),
    ],
)
def test_a_fault_is_named(text, error, words):
    with pytest.raises(error, match=words):
        as_tariff(text)


def test_any_text_is_a_tariff_or_a_sentence():
    rng = random.Random(7)
    pieces = [*KEYS, "term", "CH1942", *";;;===%‰,./ -\n\0{é½²", "1", "0.5", "1e999", "nan", "0/0"]
    pieces += ["|", " to ", " growing ", "loan ", ";death=", ";beta=", ";gamma_policy=", "2%"]
    read = 0
    for _ in range(3000):
        try:
            tariff = as_tariff("term;" * rng.randint(0, 1) + "".join(rng.choices(pieces, k=rng.randint(0, 7))))
        except ActuarialError as error:
            assert str(error).endswith((".", "?"))
        else:
            assert as_tariff(str(tariff)) == tariff
            read += 1
    assert read > 100


@pytest.mark.parametrize("preset", PRESETS)
@pytest.mark.parametrize("product", PRODUCTS)
def test_every_preset_serves_every_product(preset, product):
    own, other = as_tariff(preset), as_tariff(f"{preset}; {product}")
    assert other.product == product
    assert other.given.items() <= own.given.items()
    assert all(DECLARED[name].needs for name in own.given.keys() - other.given.keys())


def test_a_key_overrides_those_of_a_preset_that_it_rules_out():
    assert as_tariff("US_EXAMPLE; zillmer=2%").zillmer_rule is None
    assert as_tariff("DE_EXAMPLE; spread_years=0") == as_tariff("DE_EXAMPLE").without("spread_years", "spread")
    assert as_tariff("CH1942; paid_up_charge=None") == as_tariff("CH1942").without("paid_up_charge")
    with pytest.raises(OutOfRangeError, match="at least surrender_min"):
        as_tariff("DE_EXAMPLE; surrender_min=500")
    with pytest.raises(OutOfRangeError, match="maturity needs"):
        as_tariff("UK_EXAMPLE; term; maturity=2")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("value", [np.float32(0.1), np.int64(0), 1e-300])
def test_any_number_of_python_reads_back(value):
    tariff = Tariff("term", alpha=value)
    assert as_tariff(str(tariff)).alpha == float(value)
