import pytest

from pyactuarial.analyses.portfolio import read_tariffs
from pyactuarial.contract.tariff import Tariff
from pyactuarial.errors import ActuarialError

TOML = '[G1]\nalpha = "4 %"\nproduct = "endowment"\ntable = "GKM95"\nfemale_table = "GKF95"\ninterest = 0.025\n'


def read(folder, name, text, encoding="utf-8"):
    (folder / name).write_bytes(text.encode(encoding))
    return read_tariffs(folder / name)


@pytest.mark.parametrize(
    ("name", "text", "encoding"),
    [
        ("t.toml", TOML, "utf-8"),
        ("t.TOML", TOML.replace("[G1]", "[tariffs.G1]").replace("\n", "\r\n"), "utf-16"),
        ("t.csv", "tariff,product,alpha,beta,table,female_table,interest\nG1,endowment,4%,,GKM95,GKF95,0.025", "utf-8"),
        (
            "t.csv",
            "Tarife\n\nTarif;Produkt;Alpha;Tafel;Tafel Frauen;Zins;Bemerkung\n"
            "G1;gemischt;0,04;GKM95;GKF95;2,5 %;für alle",
            "cp1252",
        ),
    ],
)
def test_the_same_tariff_in_each_form(tmp_path, name, text, encoding):
    (one,) = read(tmp_path, name, text, encoding).values()
    assert (one.name, one.tariff, one.first.interest) == ("G1", Tariff("endowment", alpha=0.04), 0.025)
    assert (one.first.table.name, one.first.female_table.name) == ("GKM 95", "GKF 95")


@pytest.mark.parametrize(
    ("name", "text", "words"),
    [
        ("t.toml", TOML.replace("alpha", "alhpa"), "'G1'.*Did you mean 'alpha'"),
        ("t.toml", TOML.replace('"4 %"', "4%"), "not valid TOML.*line 2"),
        ("t.toml", TOML.replace("0.025", "2.5"), "If you mean 2.5 %"),
        ("t.toml", TOML.replace('\ntable = "GKM95"', ""), "female_table but no table"),
        ("t.toml", 'a = "term"\nA = "endowment"', "'A' twice"),
        ("t.toml", "", "holds no tariff"),
        ("t.csv", "tariff,product,gama\nA,term,0.1", "Did you mean 'gamma'"),
        ("t.csv", "tariff,product,gamma %\nA,term,0.2", "has a unit"),
        ("t.csv", "tariff,product,gamma\nA,term,0,2%", "row 2: column D has a value but no header"),
        ("t.csv", "tariff,product,gamma\n,term,0.002", "row 2: the tariff has no name"),
        ("t.csv", "a,b\n1,2", "needs a header row"),
    ],
)
def test_a_faulty_file_is_refused(tmp_path, name, text, words):
    with pytest.raises(ActuarialError, match=words):
        read(tmp_path, name, text)


@pytest.mark.parametrize("separator", ",;\t")
def test_the_bars_of_a_list_by_year_do_not_split_a_file(tmp_path, separator):
    path = tmp_path / "tariffs.csv"
    path.write_text("tariff,product,surrender_charge\nA,endowment,8% | 6% | 4% | 0\n".replace(",", separator), "utf-8")
    (named,) = read_tariffs(path).values()
    assert named.tariff.surrender_charge.figures == (0.08, 0.06, 0.04, 0)
