import pytest

from pyactuarial.errors import ActuarialError, UnknownNameError
from pyactuarial.reading.tables import soa
from pyactuarial.tables.catalog import list_tables, load_table
from pyactuarial_addin import call

pytest.importorskip("pymort")
from tests.soa_collection import outcome


@pytest.mark.filterwarnings("ignore:The inplace keyword")
@pytest.mark.parametrize(
    ("identity", "words"),
    [
        (34068, "loads"),
        (2831, "loads"),  # survivors
        (428, "select table"),
        (2012, "select table"),  # padded with zeros
        (811, "select table"),  # one select year, with one axis
        (1076, "select table"),  # no rates for children
        (2362, "select table"),  # by attained age
        (3125, "sub-table is named"),  # employees and pensioners
        (1924, "a year"),
        (2455, "other content"),
        (3139, "factors"),
        (352, "single years"),
        (3601, "by entry age"),
    ],
)
def test_each_kind_of_file_agrees_with_pymort_or_is_refused(identity, words):
    assert words in outcome(identity)


def test_every_function_takes_the_name():
    assert call("PA_QX", "soa 428", 40) == 0.00137
    assert call("PA_SURVIVAL", "SOA:428", 40, 1) == 1 - 0.00048
    assert call("PA_ANNUITY", "SOA:34068", 0.03, 40) == call("PA_ANNUITY", "GKM95", 0.03, 40)
    assert "SOA:3125/2: RP-2014" in call("PA_QX", "SOA:3125", 60).message
    assert call("PA_QX", "SOA:99999", 60).code == "#N/A"


def test_a_select_row_listed_by_attained_age_runs_down_the_diagonal():
    assert load_table("SOA:2361").selected(17).q[:3].tolist() == [0.000113, 0.000138, 0.000185]


def test_am92_lists_its_second_year_by_attained_age():
    assert load_table("SOA:2360").selected(70).q[:3].tolist() == [0.016582, 0.024441, 0.030718]
    assert load_table("SOA:2360").selected(90).q[:2].tolist() == [0.10399, 0.110052]
    assert call("PA_ENDOWMENT", "SOA:2360", 0.05, 70, 3) == pytest.approx(0.866344, abs=5e-7)


@pytest.mark.parametrize("identity", range(256, 261))
def test_the_older_british_tables_list_their_rates_by_entry_age(identity):
    """Listed by attained age, the first row would have no later years, and the ultimate rates would begin no later."""
    table = load_table(f"SOA:{identity}")
    years = table.select.q.shape[1]
    assert (table.select.q[[0, -1]] > 0).all()
    assert table.first_age == table.select.first_age + years * (identity != 257)


def test_search():
    assert [row[0] for row in call("PA_TABLES", "gkm95")[1:]] == ["GKM 95", "SOA:34068"]
    found = list_tables("1986-92 cia male ANB").set_index("name")
    assert found.end["SOA:428"] == "closed"
    assert not found.source.str.contains("CIA - Female").any()
    assert set(list_tables("MP-2014").end) == {"refused"}
    for words in ("mortality", "no such thing"):
        with pytest.raises(ActuarialError, match=r"Add a word|fewer words"):
            list_tables(words)


def test_without_pymort_the_error_says_what_to_install(monkeypatch):
    monkeypatch.setattr(soa, "soa_files", dict)
    with pytest.raises(UnknownNameError, match="pip install pymort"):
        load_table("SOA:17")
