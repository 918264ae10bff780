import zipfile

import pytest

from pyactuarial_addin.calc import install as calc
from pyactuarial_addin.cli import main
from pyactuarial_addin.commands import quickstart
from pyactuarial_addin.documents.templates import templates
from pyactuarial_addin.excel import checks as excel_checks
from pyactuarial_addin.excel import install as excel
from pyactuarial_addin.installation import programs


@pytest.fixture(autouse=True)
def machine(monkeypatch):
    """A computer with a desktop, and with the programs that a test adds to `found`. It records what is done to it."""
    state = {"found": set(), "done": []}
    monkeypatch.setattr(programs, "is_present", lambda program: program in state["found"])
    monkeypatch.setattr(quickstart, "_has_desktop", lambda: True)
    monkeypatch.setattr(quickstart, "_open", lambda path, program: state["done"].append((program, path.stem)))
    for name, module in (("calc", calc), ("excel", excel)):
        for action in ("install", "uninstall"):
            monkeypatch.setattr(module, action, lambda step=(name, action): state["done"].append(step) or "Done.")
    return state


def test_without_a_spreadsheet_program_the_rest_is_done(machine, tmp_path, capsys):
    assert main(["quickstart", "--folder", str(tmp_path)]) == 0
    out = capsys.readouterr().out
    assert programs.NONE_FOUND in out
    assert "316.4" in out and "2,570" in out  # Streit's net premium and surrender value
    assert {file.stem for file in tmp_path.iterdir()} == set(templates())
    assert (machine["done"], main(["install"]), main(["doctor"])) == ([], 1, 1)


def test_a_changed_template_is_kept(tmp_path, capsys):
    main(["quickstart", "--folder", str(tmp_path)])
    mine = tmp_path / templates()["policy-calculator"].name
    mine.write_bytes(b"my work")
    main(["quickstart", "--folder", str(tmp_path)])
    assert mine.read_bytes() == b"my work"
    assert f"Kept your own version of {mine.name}." in capsys.readouterr().out


def test_each_program_gets_the_add_in_and_excel_gets_linked_templates(machine, tmp_path):
    machine["found"] |= {"excel", "calc"}
    assert main(["quickstart", "--folder", str(tmp_path)]) == 0
    assert machine["done"] == [("excel", "install"), ("calc", "install"), ("excel", "policy-calculator")]
    with zipfile.ZipFile(tmp_path / templates()["policy-calculator"].name) as copy:
        assert b"[1]!PA_" in copy.read("xl/worksheets/sheet1.xml")
    assert main(["uninstall", "--only", "calc"]) == 0
    assert machine["done"][3:] == [("calc", "uninstall")]


def test_one_failed_installation_does_not_stop_the_other(machine, monkeypatch, capsys):
    def locked():
        raise PermissionError("Close Excel first.")

    machine["found"] |= {"excel", "calc"}
    monkeypatch.setattr(excel, "install", locked)
    assert main(["install"]) == 1
    assert machine["done"] == [("calc", "install")]
    assert "FAULT: Excel for Windows: Close Excel first." in capsys.readouterr().out


@pytest.mark.parametrize(("verdict", "status"), [("PASS: all well", 0), ("FAIL: 3 wrong", 1)])
def test_doctor_reports_the_self_test_from_excel(machine, monkeypatch, capsys, verdict, status):
    machine["found"].add("excel")
    monkeypatch.setattr(excel_checks, "findings", list)
    monkeypatch.setattr(excel_checks, "run_self_test", lambda path: verdict if zipfile.is_zipfile(path) else "")
    assert main(["doctor"]) == status
    assert f"Self-test in Excel: {verdict}" in capsys.readouterr().out


def test_build_only_writes_the_two_files(machine, tmp_path):
    assert main(["build", str(tmp_path / "new")]) == 0
    assert sorted(file.name for file in (tmp_path / "new").iterdir()) == ["pyactuarial.oxt", "pyactuarial.xlam"]
    assert not machine["done"]
