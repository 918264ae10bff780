import pytest

from pyactuarial.basis.basis import Basis
from pyactuarial.contract.contract import Contract
from pyactuarial.mortality.annuitants import annuitant_table
from pyactuarial.tables.catalog import load_table


def test_only_the_first_year_is_halved():
    table = load_table("GRM 95")
    plain, select = Basis(table, 0.03), Basis(annuitant_table(table), 0.03)
    wanted = 1 + (1 - table.qx(65) / 2) / 1.03 * plain.annuity(66)
    assert select.annuity(65) == pytest.approx(wanted, rel=1e-12)
    policy = Contract(select, "immediate_annuity", 65)
    assert policy.net_premium() == pytest.approx(wanted, rel=1e-12)
    assert policy.net_reserve(1) == pytest.approx(plain.annuity(66), rel=1e-12)
    assert select.annuity(table.last_age) == 1
