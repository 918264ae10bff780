"""The built VBA, through the real DLL of xlwings and COM, into the server that the DLL starts."""

import os
import winreg
from pathlib import Path

import pytest

from pyactuarial import load_table, save_table
from pyactuarial_addin import call
from tests.addin.excel import test_buttons, test_calls, test_macros, test_upgrade
from tests.addin.excel.simulator import Excel
from tests.windows.bridge import Windows
from tests.windows.com import Remote

pytestmark = test_buttons.pytestmark
Q = call("PA_QX", "SULT", 40)

test_every_example = test_calls.test_every_example
test_a_german_tariff_as_a_range = test_calls.test_a_german_tariff_as_a_range
test_failures = test_calls.test_failures_are_true_errors_in_their_own_row
test_decimal_commas = test_calls.test_text_that_a_german_or_french_excel_makes_of_numbers
test_the_manuals_macros = test_macros.test_the_manuals_macros
test_the_types_of_vba = test_macros.test_the_types_of_vba


@pytest.fixture
def new_excel(installed, monkeypatch):
    """An Excel whose server has yet to start."""
    with Windows() as system:
        yield Excel(installed, monkeypatch, system)


@pytest.mark.parametrize("key", test_buttons.BUTTONS)
def test_button(excel, tmp_path, key):
    test_buttons.test_button(excel, tmp_path, key, "click")


def test_the_released_addin_works_with_this_package(system, monkeypatch, tmp_path):
    system.messages.clear()
    test_upgrade.check_released_addin(Excel(test_upgrade.released_addin(tmp_path), monkeypatch, system), tmp_path)


def test_cells_of_every_kind(excel):
    excel.range("A1:A5").Value2 = [[40.0], [None], ["=NA()"], ["=1/0"], ["'40"]]
    found = excel.call("PA_QX", "SULT", excel.range("A:A"))
    assert found == [[Q], [""], [test_calls.NOT_AVAILABLE], [test_calls.VALUE], [Q]]
    ages = [[40.0, 41.0, 42.0], [50.0, 51.0, 52.0]]
    assert excel.call("PA_QX", "SULT", ages) == call("PA_QX", "SULT", ages)
    assert excel.call("PA_CHECK", "Иван 死") == call("PA_CHECK", "Иван 死")


def test_a_warm_call_is_one_round_trip(excel):
    excel.call("PA_QX", "SULT", 40.0)
    before = Remote.trips
    assert excel.call("PA_QX", "SULT", 40.0) == Q
    assert Remote.trips == before + 1


def test_a_formula_is_answered_while_a_button_waits_for_excel(excel, tmp_path):
    answers = []

    def calculate(*unused):
        answers.append(excel.call("PA_QX", "SULT", 40.0))
        return True

    excel._add(type(excel.app.target), "Calculate", calculate, "unused")
    test_buttons.test_button(excel, tmp_path, "freeze_values", "click")
    assert answers == [Q]


def test_a_server_that_died_is_replaced_at_once(new_excel):
    for _ in range(2):
        assert new_excel.call("PA_QX", "SULT", 40.0) == Q
        processes = new_excel.windows.processes()
        processes[-1].kill()
        processes[0].wait(60)
    new_excel.click("templates")
    assert [dialog[0] for dialog in new_excel.model.dialogs] == ["InputBox"]


def test_variables_outside_the_code_page(new_excel, tmp_path, monkeypatch):
    (tmp_path / "Иван").mkdir()
    for name in ("TEMP", "TMP"):
        monkeypatch.setenv(name, str(tmp_path / "Иван"))
    monkeypatch.setenv("PYACTUARIAL_HOME", str(tmp_path / "Aktuariát Dvořák"))
    save_table(load_table("SULT"), "ours")
    assert new_excel.call("PA_QX", "ours", 40.0) == Q
    test_buttons.test_button(new_excel, tmp_path, "templates", "click")
    assert Path(new_excel.app.ActiveWorkbook.FullName).is_relative_to(tmp_path / "Aktuariát Dvořák")


def test_variables_from_the_registry_need_no_addin(monkeypatch):
    from pyactuarial_addin.excel import environment

    key = rf"Software\pyactuarial-test-{os.getpid()}"
    monkeypatch.setattr(environment, "_KEYS", [rf"HKEY_CURRENT_USER\{key}"])
    true = {"PA_PROFILE": r"C:\Users\Иван", "PA_TEMP": r"%PA_PROFILE%\Temp", "PA_CHOSEN": r"C:\Dvořák"}
    for name, spoilt in zip(true, (r"C:\Users\????", r"C:\Users\????\Temp", r"D:\Dvorak"), strict=True):
        monkeypatch.setenv(name, spoilt)
    with winreg.CreateKey(winreg.HKEY_CURRENT_USER, key) as opened:
        try:
            for name, value in true.items():
                winreg.SetValueEx(opened, name, 0, winreg.REG_EXPAND_SZ, value)
            environment.restore_from_registry()
        finally:
            winreg.DeleteKey(winreg.HKEY_CURRENT_USER, key)
    assert [os.environ[name] for name in true] == [r"C:\Users\Иван", r"C:\Users\Иван\Temp", r"D:\Dvorak"]
