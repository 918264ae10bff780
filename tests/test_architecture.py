"""Imports run one way, and slow ones wait until they are needed."""

import ast
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
#: Each layer may import those before it. Modules at the top of the core serve them all.
LAYERS = [
    "pyactuarial.mortality",
    "pyactuarial.reading",
    "pyactuarial.tables",
    "pyactuarial.basis",
    "pyactuarial.contract",
    "pyactuarial.analyses",
    "pyactuarial_addin",
    "workbooks",
    "tests",
]
NOT_IN_THE_CORE = {"xlwings", "xlsxwriter", "uno", "subprocess", "threading", "multiprocessing", "concurrent", "dask"}
NEVER = {"xlwings.pro", "pyliferisk", "lifeActuary", "actxps", "lifelib", "modelx"}
SOURCES = {
    ".".join(file.relative_to(base).with_suffix("").parts): file
    for base, package in ((ROOT, "pyactuarial"), (ROOT / "addin", "pyactuarial_addin"), (ROOT, "workbooks"))
    for file in (base / package).rglob("*.py")
}


def imports(file):
    for node in ast.walk(ast.parse(file.read_text(encoding="utf-8"))):
        if isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)
        elif isinstance(node, ast.ImportFrom) and not node.level:
            yield from (f"{node.module}.{alias.name}" for alias in node.names)


def within(module, packages):
    return any(f"{module}.".startswith(f"{package}.") for package in packages)


@pytest.mark.parametrize("module", sorted(set(SOURCES) - {"pyactuarial.__init__"}))
def test_a_module_imports_only_from_below(module):
    layer = next((place for place, name in enumerate(LAYERS) if within(module, [name])), 0)
    barred = {*LAYERS[layer + 1 :], *NEVER, *(NOT_IN_THE_CORE if within(module, ["pyactuarial"]) else ())}
    assert not [name for name in imports(SOURCES[module]) if within(name, barred)]


def test_the_hosts_lie_above_what_they_share():
    names = ("xlsx", "menu", "sheets", "documents", "buttons", "excel", "calc", "installation", "commands")
    order = [f"pyactuarial_addin.{name}" for name in names]
    for place, package in enumerate(order, 1):
        files = [file for module, file in SOURCES.items() if within(module, [package])]
        assert not [name for file in files for name in imports(file) if within(name, order[place:])], package


def test_a_first_call_waits_for_no_large_library():
    code = "import sys, pyactuarial_addin as a; a.call('PA_QX', 'SULT', 40); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"pandas", "scipy", "pyarrow", "xlwings"} & set(loaded)
