"""The audit workbook in a Calc that has no extension, against the core."""

import io
import math
import re
import zipfile
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from pyactuarial.analyses.instalments import instalment
from pyactuarial.basis.basis import Basis
from pyactuarial.basis.interest import Curve
from pyactuarial.contract.contract import Contract
from pyactuarial.contract.pricing import RESERVES
from pyactuarial.contract.products import PRODUCTS
from pyactuarial.contract.tariff import KEYS, as_tariff
from pyactuarial.errors import ActuarialError
from pyactuarial.mortality.table import SelectRates, Table
from pyactuarial.tables.catalog import load_table
from pyactuarial_addin.audit.workbook import write_audit
from pyactuarial_addin.cli import main
from tests.random_tariffs import random_policy

pytestmark = pytest.mark.filterwarnings("ignore:Print area cannot be set")

COSTS = "alpha=3%; alpha_premium_sum=1%; beta=3%; gamma=0.2%; zillmer=2%; zillmer_premium_sum=1%; surrender_charge=4%"
# Made up, and short, so that random policies often meet the table's end.
CLOSED = Table(50, [*np.geomspace(0.01, 0.6, 24), 1], "closed")
OPEN = Table(50, CLOSED.q[:-1], "open")
SELECT = replace(CLOSED, name="select", select=SelectRates(48, np.outer(np.geomspace(0.004, 0.1, 15), [1, 1.5, 2])))
SHORT = Table(45, [*np.geomspace(0.01, 0.5, 26), 1], "short")
CASES = [
    ("deferred_annuity; timing=immediate", CLOSED),
    ("immediate_annuity; timing=immediate; annuity_frequency=12", OPEN),
    ("whole_life", SELECT),
]
RATES = [*KEYS[1:5], "zillmer", "zillmer_premium_sum", "surrender_charge", "paid_up_gamma"]


def assert_agrees(document, contract):
    durations = np.arange(contract.last_duration.item() + 1)
    tolerance = {"rel": 1e-9, "abs": 1e-11 * contract.sum_insured.item()}
    for name in ("net_premium", "gross_premium"):
        assert document.get(name) == pytest.approx(getattr(contract, name)(), **tolerance), name
    expected = {f"{kind}_reserves": contract.reserve(durations, kind) for kind in RESERVES}
    expected |= {
        "surrender_values": contract.surrender_value(durations),
        "paid_up_sums": contract.paid_up_sum(durations),
    }
    for name, values in expected.items():
        found = [value for (value,) in document.get(name) if value is not None]
        assert found == pytest.approx(list(values), **tolerance), name


def random_inputs(rng, tariff):
    """Every input of the sheet, now and then one that the core refuses."""

    def sometimes(value, otherwise=0.0):
        return float(value) if rng.random() < 0.6 else otherwise

    product = PRODUCTS[tariff.product]
    term = math.inf if product.term == "life" or rng.random() < 0.1 else int(rng.integers(1, 20))
    paid = None if product.single_premium else sometimes(rng.integers(1, min(term, 25) + 1), None)
    policy = {"age": int(rng.integers(49, 65)), "term": term, "sum_insured": rng.uniform(1, 1e6), "premium_term": paid}
    costs = {key: sometimes(rng.uniform(0, 0.03)) for key in RATES}
    costs |= {key: sometimes(rng.uniform(0, 0.05), None) for key in ("gamma_reserve", "paid_up_charge")}
    costs |= {"surrender_floor": sometimes(rng.random()), "waiting_share": sometimes(rng.choice([0.1, 0.25]))}
    costs |= {"waiting_years": sometimes(rng.integers(1, 5))}
    if product.is_annuity:
        costs["annuity_frequency"] = float(rng.choice([1, 4, 12]))
    return sometimes(rng.uniform(-0.05, 0.2)), policy, costs


@pytest.mark.parametrize(("product", "table"), CASES, ids=[f"{product}, {table.name}" for product, table in CASES])
def test_it_agrees_with_the_core_as_written_and_after_its_inputs_change(plain_office, tmp_path, product, table):
    tariff, path = as_tariff(f"{product}; {COSTS}"), tmp_path / "audit.xlsx"
    policy = {"age": 55, "term": math.inf if product == "whole_life" else 10, "sum_insured": 5000}
    write_audit(path, table, 0.03, tariff, **policy)
    stored = openpyxl.load_workbook(path, data_only=True)
    with plain_office.open(path) as document:
        document.recalculate()
        assert document.get("status").startswith("OK: the formulas agree")
        assert_agrees(document, Contract(Basis(table, 0.03), tariff, **policy))
        for (sheet, row, column), value in document.formula_values().items():
            shown = stored[sheet].cell(row + 1, column + 1).value
            expected = pytest.approx(value, rel=1e-9, abs=1e-9) if isinstance(value, float) else value or None
            assert shown == expected, (sheet, row, column)
        rng, agreed = np.random.default_rng(CASES.index((product, table))), 0
        written = dict(document.get("inputs"))
        while agreed < 3:
            interest, policy, costs = random_inputs(rng, tariff)
            inputs = written | {"interest": interest} | policy | costs
            document.set("inputs", [[name, "life" if inputs[name] == math.inf else inputs[name]] for name in written])
            document.recalculate()
            try:
                contract = Contract(Basis(table, interest), replace(tariff, **costs), **policy)
            except ActuarialError:
                assert not document.get("status").startswith("OK")
            else:
                assert "no longer apply" in document.get("status")
                assert_agrees(document, contract)
                agreed += 1


def drawn(seed):
    rng = np.random.default_rng(seed)
    tables = [CLOSED, SELECT, SHORT]
    tariff, policy = random_policy(rng, list(PRODUCTS)[seed % 7], (50, 56), 12, tables[rng.integers(3)], 0.75)
    return Basis(tables[seed % 2], rng.choice([0, 0.03, -0.01])), tariff, policy


def test_the_random_tariffs_have_every_key():
    assert {key for seed in range(14) for key in drawn(seed)[1].given} == set(KEYS[1:])


@pytest.mark.parametrize("seed", range(14))
def test_a_random_tariff_agrees_with_the_core(plain_office, tmp_path, seed):
    basis, tariff, policy = drawn(seed)
    write_audit(tmp_path / "audit.xlsx", basis.table, basis.interest, tariff, **policy)
    with plain_office.open(tmp_path / "audit.xlsx") as document:
        document.recalculate()
        assert document.get("status").startswith("OK: the formulas agree")
        assert_agrees(document, Contract(basis, tariff, **policy))


def test_a_real_tariff_has_plain_cells_for_goal_seek(plain_office, tmp_path):
    tariff = "DE_EXAMPLE; beta=5% | 3%; death=1 growing 1%"
    write_audit(tmp_path / "audit.xlsx", CLOSED, 0.01, tariff, 50, 15, 50_000, 12)
    with plain_office.open(tmp_path / "audit.xlsx") as document:
        for name, value in {"beta_year_2": 0.04, "death_growth": 0.02, "frequency": 12, "duration": 4}.items():
            document.set(name, value)
        document.recalculate()
        amount = document.seek_goal("gross_premium", "sum_insured", 6000)
        changed = as_tariff("DE_EXAMPLE; beta=5% | 4%; death=1 growing 2%")
        contract = Contract(Basis(CLOSED, 0.01), changed, 50, 15, amount, 12)
        assert contract.gross_premium() == pytest.approx(6000, abs=0.01)
        document.set("sum_insured", amount)
        document.recalculate()
        assert document.get("instalment") == pytest.approx(instalment(contract, 12))
        assert document.get("surrender_value") == pytest.approx(contract.surrender_value(4))


def test_an_input_out_of_range_is_flagged_and_nothing_is_computed(plain_office, tmp_path):
    write_audit(tmp_path / "audit.xlsx", OPEN, 0.03, "CH1942", 55, 10)
    wrong = {
        "age": [49, 55.5, 74, "old", None],
        "term": [0, 20, 2.5, "life", None],
        "premium_term": [0, 11, 1.5, "life"],
        "interest": [3.5, -0.2, "3%", None],
        "sum_insured": [-1, None],
        "beta": [1, -0.01, "3%"],
        "waiting_years": [1.5],
    }
    with plain_office.open(tmp_path / "audit.xlsx") as document:
        for name, values in wrong.items():
            right = document.get(name)
            for value in values:
                document.set(name, value)
                document.recalculate()
                assert document.get("status").startswith("An input is out of range"), (name, value)
                assert document.get("gross_premium") is None
                assert not any(value for (value,) in document.get("net_reserves"))
            document.set(name, right)
        document.set("alpha_premium_sum", 0.9)
        document.recalculate()
        assert "take the whole premium" in document.get("status")


def test_a_changed_rate_of_death_shows_as_a_disagreement(plain_office, tmp_path):
    write_audit(tmp_path / "audit.xlsx", CLOSED, 0.03, "CH1942", 55, 10)
    with plain_office.open(tmp_path / "audit.xlsx") as document:
        document.set("Commutation!B15", 0.3)
        document.recalculate()
        assert "do NOT agree" in document.get("status")


def test_the_command_writes_streits_policy_in_functions_that_every_excel_has(tmp_path):
    arguments = "--table MWI --interest 3.5% --tariff CH1942 --age 30 --term 25 --sum 10000"
    assert main(["audit", *arguments.split(), "--out", str(tmp_path / "audit.xlsx")]) == 0
    workbook = openpyxl.load_workbook(tmp_path / "audit.xlsx", data_only=True)
    rows = list(workbook["Commutation"].values)
    assert [row[1] for row in rows if row[0] == 30] == [load_table("MWI").qx(30)]
    surrender_values = {row[0]: row[11] for row in workbook["Reserves"].values}
    assert surrender_values[10] == pytest.approx(2570, abs=1.5)  # as Streit prints it
    archive = zipfile.ZipFile(io.BytesIO((tmp_path / "audit.xlsx").read_bytes()))
    formulas = " ".join(re.findall("<f.*?</f>", "".join(archive.read(part).decode() for part in archive.namelist())))
    used = set(re.findall(r"([\w.]+)\(", formulas))
    assert used <= {"IF", "IFERROR", "LEFT", "AND", "OR", "NOT", "MIN", "MAX", "INT", "INDEX", "COUNTIF", "NA"} | {
        "ISNUMBER",
        "ISTEXT",
        "MATCH",
        "N",
        "SUM",
    }


@pytest.mark.parametrize(
    ("change", "words"),
    [
        ({"interest": Curve([1, 30], [0.01, 0.02])}, "not a curve"),
        ({"interest": -0.3}, "precision"),
        ({"age": 40.5}, "whole age"),
        ({"age": [40, 41]}, "one policy"),
        ({"term": 0}, "term is 0"),
        ({"path": "audit.csv"}, r"must end in \.xlsx"),
    ],
)
def test_what_it_cannot_express_is_refused(tmp_path, monkeypatch, change, words):
    monkeypatch.chdir(tmp_path)
    arguments = {"path": "audit.xlsx", "table": "SULT", "interest": 0.03, "tariff": "term", "age": 40, "term": 20}
    with pytest.raises(ActuarialError, match=words):
        write_audit(**arguments | change)
    assert not list(tmp_path.iterdir())


def test_the_command_takes_a_negative_rate_in_per_cent(tmp_path):
    arguments = "--table SULT --interest -0.5% --tariff immediate_annuity --age 40 --term 20"
    assert main(["audit", *arguments.split(), "--out", str(tmp_path / "audit.xlsx")]) == 0
    rows = openpyxl.load_workbook(tmp_path / "audit.xlsx", data_only=True)["Audit"].values
    assert [row[1] for row in rows if row[0] == "Net premium P"] == [pytest.approx(20.7931872946)]
