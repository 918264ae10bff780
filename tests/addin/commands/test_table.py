import shlex

import pytest

from pyactuarial_addin import call
from pyactuarial_addin.cli import main


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PYACTUARIAL_HOME", str(tmp_path / "home"))
    (tmp_path / "two.csv").write_text("Alter;Männer;Frauen\n60;0,2;0,1\n61;1;1\n", encoding="utf-8")
    return lambda line: (main(shlex.split(line)), *capsys.readouterr())


def test_a_question_lists_options_that_can_be_pasted(run):
    status, out, err = run("table two.csv")
    assert (status, out) == (2, "")
    printed = [run(f"table two.csv {line}") for line in err.splitlines()[1:]]
    assert [one[:2] for one in printed] == [(0, "age,qx\n60,0.2\n61,1\n"), (0, "age,qx\n60,0.1\n61,1\n")]
    assert printed[0][2] == (
        "Table for ages 60 to 61, closed. At 60, q is 0.2 and the life expectancy is 1.3 years. "
        "Source: two.csv, Männer (column B), q as fractions.\n"
    )


def test_save_replace_list_and_remove(run):
    for column, q in (("B", 0.2), ("frauen", 0.1)):
        assert run(f"table two.csv --column {column} --save 'Our table'")[0] == 0
        assert call("PA_QX", "our-table", 60) == q
    assert 'Our table,60,61,closed,library,"two.csv, Frauen (column C), q as fractions"' in run("table --list")[1]
    assert run("table 'our table'")[1] == "age,qx\n60,0.1\n61,1\n"
    assert run("table --remove 'our table'")[0] == 0
    assert call("PA_QX", "our-table", 60).code == "#N/A"


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("table two.csv --column B --save gkm-95", "built-in"),
        ("audit --table two.csv --interest 1% --tariff term --age 60 --out two.csv", "would be overwritten"),
        ("value policies.csv --table two.csv --out two.csv", "would be overwritten"),
        ("table missing.csv", "Cannot read missing.csv"),
        ("table GKM95 --year 2020", "--year is for files"),
        ("table --list --save x", "--save needs a FILE"),
        ("table --remove nothing", "no table 'nothing'"),
        ("audit --table two.csv --interest 1% --tariff term --age 60 --term 1 --out a.xlsx", "pyactuarial table"),
    ],
)
def test_a_failure_is_a_sentence_and_status_2(run, line, words):
    status, out, err = run(line)
    assert (status, out) == (2, "")
    assert words in err


def test_a_year_without_deaths_is_a_plain_zero(run, tmp_path):
    (tmp_path / "l.csv").write_text("age,lx\n60,5\n61,5\n62,0\n")
    assert run("table l.csv")[1] == "age,qx\n60,0\n61,1\n"


def test_an_open_ended_table_is_pointed_out(run):
    assert "open-ended after age 89" in run("table MWI")[2]


def test_other_commands_take_a_file_for_a_table(run, tmp_path):
    (tmp_path / "one.csv").write_text(run("table GKM95")[1])
    assert run("audit --table one.csv --interest 1% --tariff term --age 60 --term 5 --out a.xlsx")[0] == 0
    (tmp_path / "policies.csv").write_text("age,term,duration,sum_insured\n40,20,5,1000\n")
    by_file, by_name = (
        run(f"value policies.csv --table {t} --interest 1% --tariff endowment") for t in ("one.csv", "GKM95")
    )
    assert by_file[0] == 0
    assert by_file[1].split("\n\n")[1] == by_name[1].split("\n\n")[1]
