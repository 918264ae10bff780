"""Imports run one way, and slow ones wait until they are needed."""

import ast
import re
import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[1]
_CORE = "caching errors parsing arrays grouping rowwise dates notebook report mortality reading tables basis contract"
_ANALYSES = "balance_sheet exit_values extended_term instalments rebasing rate_book profit sensitivity group"
_ANALYSES += " experience graduation portfolio estimate"
_ADD_IN = "xlsx menu worksheet functions sheets audit file_valuation documents buttons excel calc installation commands"
#: Every package and loose module. Each may import only those before it, inside functions too.
ORDER = [
    *(f"pyactuarial.{name}" for name in _CORE.split()),
    *(f"pyactuarial.analyses.{name}" for name in _ANALYSES.split()),
    "pyactuarial.plots",
    *(f"pyactuarial_addin.{name}" for name in [*_ADD_IN.split(), "cli", "__main__"]),
    "workbooks",
    "tests",
]
#: They only offer the names of the modules below them.
FRONTS = {"pyactuarial.__init__", "pyactuarial.analyses.__init__", "pyactuarial_addin.__init__"}
#: The modules that import by a name in a string: their own package's, or Windows' registry.
BY_NAME = {"__init__", "cli", "registry", "building", "windows"}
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


@pytest.mark.parametrize("module", sorted(set(SOURCES) - FRONTS))
def test_a_module_imports_only_from_below(module):
    (place,) = (place for place, name in enumerate(ORDER) if within(module, [name]))
    barred = {*ORDER[place + 1 :], *NEVER, *(NOT_IN_THE_CORE if within(module, ["pyactuarial"]) else ())}
    if place <= ORDER.index("pyactuarial_addin.functions"):
        barred |= {"pyactuarial_addin.call"}
    assert not [name for name in imports(SOURCES[module]) if within(name, barred)]


def test_no_import_hides_in_a_string():
    hiding = [
        module for module, file in SOURCES.items() if re.search("import_module|__import__", file.read_text("utf-8"))
    ]
    assert {module.rpartition(".")[2] for module in hiding} <= BY_NAME


def test_a_first_call_waits_for_no_large_library():
    code = "import sys, pyactuarial_addin as a; a.call('PA_QX', 'SULT', 40); print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, check=True).stdout.split()
    assert not {"pandas", "scipy", "pyarrow", "xlwings"} & set(loaded)
