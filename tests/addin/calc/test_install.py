"""Building, installing and checking the extension. LibreOffice's folders are private ones throughout."""

import ast
import sys
import zipfile
from xml.etree import ElementTree

import pytest

from pyactuarial_addin.calc import checks, install, programs
from pyactuarial_addin.calc.build import build_extension, build_id
from pyactuarial_addin.calc.component.formulas import method_name
from pyactuarial_addin.calc.office import private_installation
from pyactuarial_addin.functions import all_functions
from pyactuarial_addin.menu import BUTTONS


@pytest.fixture(scope="module")
def parts(tmp_path_factory):
    with zipfile.ZipFile(build_extension(tmp_path_factory.mktemp("oxt"))) as archive:
        return {name: archive.read(name).decode() for name in archive.namelist()}


def test_the_build_is_reproducible(tmp_path):
    assert build_extension(tmp_path / "a").read_bytes() == build_extension(tmp_path / "b").read_bytes()


def test_the_wizard_and_the_menu_are_complete(parts):
    wizard = set(ElementTree.fromstring(parts["CalcAddIns.xcu"]).itertext())
    for function in all_functions().values():
        assert {function.name, function.help, *(argument.help for argument in function.arguments)} <= wizard
    assert len({method_name(name).upper() for name in all_functions()}) == len(all_functions())
    assert {button.label for button in BUTTONS.values()} <= set(ElementTree.fromstring(parts["Addons.xcu"]).itertext())


def test_the_component_needs_only_libreoffices_python(parts):
    imported = set()
    for name, source in parts.items():
        if name.endswith(".py"):
            for node in ast.walk(ast.parse(source, feature_version=(3, 8))):
                if isinstance(node, ast.Import):
                    imported |= {alias.name.partition(".")[0] for alias in node.names}
                elif isinstance(node, ast.ImportFrom) and not node.level:
                    imported.add(node.module.partition(".")[0])
    assert imported - sys.stdlib_module_names == {"uno", "unohelper", "com", "org", "pyactuarial_calc"}


@pytest.mark.calc
def test_install_reinstall_check_and_uninstall(tmp_path, monkeypatch):
    for name, value in private_installation(tmp_path / "Jürg Müller").items():
        monkeypatch.setenv(name, value)
    assert "not installed" in install.uninstall()
    with monkeypatch.context() as patch:
        patch.setattr(sys, "executable", str(tmp_path / "old" / "python"))
        assert "Installed" in install.install()
    (fault,) = (finding for finding in checks.findings() if not finding.ok)
    assert "another Python" in fault.text
    install.install()
    assert install.installed_build() == build_id()
    assert "Removed" in install.uninstall()
    assert install.installed_build() is None


def test_without_libreoffice(monkeypatch):
    monkeypatch.setattr(programs, "_candidates", list)
    assert not install.is_present()
    assert "not installed" in install.uninstall()
    with pytest.raises(OSError, match="LibreOffice was not found"):
        install.install()
    assert [finding.ok for finding in checks.findings()] == [True]
