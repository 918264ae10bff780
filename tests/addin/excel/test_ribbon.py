"""The ribbon, and what surrounds the press of any button."""

import re
from xml.etree import ElementTree

import pytest

from pyactuarial_addin.excel import windows
from pyactuarial_addin.menu import BUTTONS
from pyactuarial_addin.xlsx.package import unpack
from tests.addin.excel.simulator import modules_of

MANUAL, SEMIAUTOMATIC, DISABLED = -4135, 2, 0


def test_every_button_is_on_the_ribbon_with_a_callback_that_exists(addin):
    parts = unpack(addin.read_bytes())
    ribbon = ElementTree.fromstring(parts["customUI/customUI14.xml"])
    assert ribbon.tag == "{http://schemas.microsoft.com/office/2009/07/customui}customUI"
    assert b"office/2007/relationships/ui/extensibility" in parts["_rels/.rels"]  # which goes with that namespace
    shown = [(one.get("tag"), one.get("label"), one.get("supertip")) for one in ribbon.iterfind(".//{*}button")]
    assert shown == [(button.key, button.label, button.help) for button in BUTTONS.values()]
    ids = [one.get("id") for one in ribbon.iter() if one.get("id")]
    assert len(set(ids)) == len(ids)
    assert all(name.isidentifier() for name in ids)
    callbacks = {value for one in ribbon.iter() for name, value in one.items() if name.startswith(("on", "get"))}
    source = "".join(modules_of(addin).values())
    assert callbacks == set(re.findall(r"Public Sub (\w+)\(control As IRibbonControl\)", source))


@pytest.mark.parametrize("route", ["click", "click_on_sheet"])
def test_each_control_presses_its_own_button(excel, monkeypatch, route):
    monkeypatch.setattr("pyactuarial_addin.buttons.registry.press", lambda key, host: host.tell(key))
    for key in BUTTONS:
        getattr(excel, route)(key)
    assert excel.messages == list(BUTTONS)


def test_excel_is_left_as_it_was_even_if_python_fails(excel, monkeypatch):
    def press(key, host):
        host.progress("Half way")
        assert (excel.app.StatusBar, excel.app.DisplayAlerts, excel.cancel_key) == ("Half way", False, DISABLED)
        excel.app.Calculation, excel.app.ScreenUpdating = MANUAL, False
        raise ConnectionError("The server died.")

    monkeypatch.setattr("pyactuarial_addin.buttons.registry.press", press)
    excel.app.Calculation = SEMIAUTOMATIC
    excel.click("rate_book")
    assert (excel.app.Calculation, excel.app.ScreenUpdating, excel.app.StatusBar) == (SEMIAUTOMATIC, True, False)
    assert excel.app.DisplayAlerts
    assert "The server died" in excel.model.dialogs[0][1]


def test_a_sheets_button_without_the_addin_says_so_and_runs_nothing(excel):
    excel.addin = None
    excel.click_on_sheet("rate_book")
    assert "needs the pyactuarial add-in" in excel.model.dialogs[0][1]
    assert excel.windows.commands == []


def test_a_button_says_why_python_cannot_be_reached(excel, profile):
    excel.windows.python_starts = False
    excel.click("check_installation")
    for library in profile.home.rglob("*.dll"):
        library.unlink()
    excel.click("check_installation")
    windows.settings_path().unlink()
    excel.click("check_installation")
    reasons = ["Python did not start", ".dll cannot be loaded", "pyactuarial.conf is missing"]
    for dialog, reason in zip(excel.model.dialogs, reasons, strict=True):
        assert "pyactuarial doctor" in dialog[1]
        assert reason in dialog[1]
