import numpy as np
import pytest
from pymort import MortXML

import pyactuarial
from pyactuarial.errors import UnknownNameError
from pyactuarial.tables.catalog import list_tables, load_table
from pyactuarial.tables.library import remove_table
from pyactuarial_addin import call

pytestmark = pytest.mark.filterwarnings("ignore:::pymort", "ignore::DeprecationWarning")

# Frauenfelder (1971), Table 5: age, GKM 70, GKF 70, GRM 70, GRF 70.
TABLE_5 = [
    (20, 0.001270, 0.001195, 0.000982, 0.000873),
    (25, 0.001345, 0.001270, 0.001069, 0.000883),
    (30, 0.001424, 0.001345, 0.001261, 0.000915),
    (35, 0.001790, 0.001424, 0.001633, 0.001003),
    (40, 0.002624, 0.001790, 0.002292, 0.001209),
    (45, 0.004202, 0.002624, 0.003376, 0.001643),
    (50, 0.006802, 0.004202, 0.005070, 0.002485),
    (55, 0.010896, 0.006802, 0.007409, 0.004040),
    (60, 0.017478, 0.010896, 0.011470, 0.006870),
    (65, 0.028013, 0.017478, 0.018498, 0.012007),
    (70, 0.044768, 0.028013, 0.030599, 0.021282),
    (75, 0.071146, 0.044768, 0.051255, 0.037865),
    (80, 0.112012, 0.071146, 0.085995, 0.067012),
    (85, 0.173775, 0.112012, 0.142983, 0.116727),
    (90, 0.263714, 0.173775, 0.232756, 0.197340),
    (95, 0.387840, 0.263714, 0.365531, 0.317898),
    (100, 0.547029, 0.387840, 0.544655, 0.478028),
]
PAIRS = {"a({}) 1900-20": 801, "S{} 1920/21": 34011, "S{} 1929/32": 34015, "S{} 1939/44": 34019, "S{} 1948/53": 34023}
PAIRS |= {"S{} 1958/63": 34025, "S{} 1988/93": 34033, "S{} 1998/2003": 2716, "EK{} 95": 34061}
PAIRS |= {"GK{} 80": 34065, "GK{} 95": 34067, "GR{} 80": 34057, "GR{} 95": 34059}
COPIES = {name.format(sex): first + k for name, first in PAIRS.items() for k, sex in enumerate("FM")}


def soa_rates(identity):
    return MortXML.from_id(identity).Tables[0].Values["vals"]


@pytest.mark.parametrize(("column", "name"), list(enumerate(["GKM70", "GKF70", "GRM70", "GRF70"], 1)))
def test_frauenfelders_table_5(column, name):
    printed = np.array(TABLE_5)
    assert load_table(name).qx(printed[:, 0]) == pytest.approx(printed[:, column], abs=5.01e-7)


@pytest.mark.parametrize(
    ("name", "identity", "typos"),
    [("GKF70", 34063, []), ("GKM70", 34064, []), ("GRF70", 34055, []), ("GRM70", 34056, [75, 88])],
)
def test_the_formulas_give_the_soa_copies(name, identity, typos):
    table, copy = load_table(name), soa_rates(identity)
    assert table.last_age == copy.index[-1]
    assert list(copy.index[abs(table.qx(copy.index) - copy) > 1e-6]) == typos


@pytest.mark.parametrize(("name", "identity"), [("MWI", 2821), ("AF", 2818), *COPIES.items()])
def test_data_files_hold_the_published_figures(name, identity):
    table, copy = load_table(name), soa_rates(identity)
    assert table.first_age == copy.index[0]
    assert list(table.q[: len(copy)]) == list(copy)
    assert list(table.q[len(copy) :]) == ([1] if "closed here" in table.source else [])


def test_meiers_rates_give_his_survivors():
    assert load_table("BaVM").lx([1, 2]).round().tolist() == [98859, 98351]


def test_names_forgive_case_spaces_and_punctuation():
    assert load_table("gkm 70") is load_table("GKM70") is load_table(" G.K.M.-70")
    assert load_table("sm1929-32").name == "SM 1929/32"
    assert load_table("a(f)").name == "a(f) 1900-20"
    assert load_table("A.F.").name == "AF"


@pytest.mark.parametrize("name", ["GKM71", "GKM70+2", "", "../x", "x" * 10_000, "\0"])
def test_unknown_names_are_refused(name):
    with pytest.raises(UnknownNameError, match="Unknown table"):
        load_table(name)


def test_the_list_names_every_table_with_its_end():
    tables = list_tables().query("origin == 'built-in'")
    assert len(tables) == 41
    assert set(tables.query("end == 'open-ended'")["name"]) == {"MWI", "BaVM", "BaVF", "BaVMF"}
    assert all(load_table(row.name).source == row.source != "" for row in tables.itertuples())
    assert ["MWI", 17, 89, "open-ended"] in [row[:4] for row in call("PA_TABLES")]


def test_modules_keep_the_names_that_they_were_released_under():
    from pyactuarial.mortality.adjusted import scaled_table
    from pyactuarial.mortality.cohort import Improvement
    from pyactuarial.mortality.library import library_folder, save_table

    from pyactuarial.mortality import catalog

    assert (catalog.load_table, save_table) == (load_table, pyactuarial.save_table)
    assert Improvement is pyactuarial.Improvement
    assert scaled_table("GKM95", 2).qx(40) == 2 * load_table("GKM95").qx(40)
    assert library_folder().name == "tables"


@pytest.mark.parametrize(
    ("sex", "survivors", "expectancies"),
    [
        ("men", [98089, 85967, 18432, 515], [78.47, 39.55, 17.71, 3.55, 1.76]),
        ("women", [98851, 92027, 32610, 1734], [83.19, 43.92, 20.91, 4.21, 2.00]),
    ],
)
def test_the_german_rates_give_the_published_survivors_and_life_expectancies(sex, survivors, expectancies):
    alive = load_table(f"Destatis 2022/24 {sex}").lx(np.arange(101))
    assert alive[[40, 65, 90, 100]].round().tolist() == survivors
    # Destatis follows the lives past 100, where our table closes, so its own expectancy at 100 stands for them.
    years = [
        (np.sum(alive[x:100] + alive[x + 1 :]) / 2 + alive[100] * expectancies[-1]) / alive[x] for x in (0, 40, 65, 90)
    ]
    assert years == pytest.approx(expectancies[:-1], abs=0.005)


@pytest.mark.parametrize(
    ("name", "identity", "at_40", "off"), [("TH 00-02", 1580, 96369, []), ("TF 00-02", 1579, 98242, [107])]
)
def test_the_french_tables_give_the_survivors_of_the_law_and_the_rates_of_the_soa_copy(name, identity, at_40, off):
    """The copy has five decimals, and rounds the women's 45 / 89 at age 107 down."""
    table = load_table(name)
    assert table.lx(40) == pytest.approx(at_40, abs=1e-6)
    assert table.ages[abs(table.q - soa_rates(identity).to_numpy()) > 5.01e-6].tolist() == off


def test_a_table_saved_under_a_name_that_was_free_in_the_first_release_keeps_it(tmp_path, monkeypatch):
    monkeypatch.setenv("PYACTUARIAL_HOME", str(tmp_path))
    pyactuarial.save_table("GKM70", "TH00-02")
    assert load_table("TH 00-02").qx(40) == load_table("GKM70").qx(40)
    assert list_tables().query("name.str.startswith('TH')")["origin"].tolist() == ["library"]
    remove_table("TH 00-02")
    assert load_table("TH 00-02").lx(40) == pytest.approx(96369)
