import dataclasses
import os
import re
import subprocess
import sys
from importlib import metadata, resources
from xml.etree import ElementTree

import pytest
from pyopenvba import ExcelFile
from pyvbaanalysis import analyze_workbook

from pyactuarial_addin.excel import wrappers
from pyactuarial_addin.functions import all_functions
from pyactuarial_addin.xlsx.package import unpack
from tests.addin.excel.simulator import modules_of


def test_another_process_builds_the_same_bytes_without_loading_xlwings(addin, tmp_path):
    code = "import sys, pathlib, pyactuarial_addin.excel.build as b; b.build_addin(pathlib.Path('new'))"
    code += "; assert 'xlwings' not in sys.modules"  # on Windows its exit hook ends hidden Excels
    subprocess.run([sys.executable, "-c", code], cwd=tmp_path, env=os.environ | {"TZ": "Asia/Tokyo"}, check=True)
    assert (tmp_path / "new" / addin.name).read_bytes() == addin.read_bytes()


def test_static_analysis_finds_nothing(addin):
    assert {name: [one.message for one in found] for name, found in analyze_workbook(addin).items() if found} == {}


def test_project_is_plain_source_that_fits_the_editor(addin):
    with ExcelFile(addin) as file:
        assert file.validate() == []
        for module in file.vba_project().modules:
            assert not module.prefix_bytes
            assert module.source.isascii()
            assert max(map(len, module.source.split("\r\n"))) < 1024
            assert "\n" not in module.source.replace("\r\n", "")
            assert module.name == "Sheet1" or "Option Explicit" in module.source


def test_dll_is_declared_as_xlwings_declares_it(addin):
    def declarations(source):
        found = re.findall(r'PtrSafe Function XLPyDLLActivateAuto Lib "(.*?)" \((.*)\) As (\w+)', source)
        return [(dll, re.findall(r"(ByRef|ByVal) \w+ As (\w+)", listed), result) for dll, listed, result in found]

    ours = declarations(modules_of(addin)["paServer"])
    assert ours == declarations(resources.files("xlwings").joinpath("xlwings.bas").read_text("cp1252"))
    assert [one[0] for one in ours] == [f"xlwings{bits}-{metadata.version('xlwings')}.dll" for bits in (64, 32)]


def test_wizard_has_help_for_every_function_and_argument(addin):
    source = modules_of(addin)["paFunctions"]
    book = ElementTree.fromstring(unpack(addin.read_bytes())["xl/workbook.xml"])
    groups = [group.get("name") for group in book.iterfind(".//{*}functionGroup")]
    assert 19 + len(groups) <= 32  # the last category number that MacroOptions documents
    for name, function in all_functions().items():
        description = re.search(rf'{name}\.VB_Description = "(.*)"', source)[1].replace('""', '"')
        assert 0 < len(description) <= 255
        assert description == function.help or not function.help.isascii()
        number = int(re.search(rf'{name}\.VB_ProcData\.VB_Invoke_Func = " \\n(\d+)"', source)[1])
        assert groups[number - 20] == f"PA {function.category}"
        texts = [one.text for one in book.iterfind(f".//{{*}}definedName[@name='{name}']/*/*")]
        for text, argument in zip(texts, function.arguments, strict=True):
            assert text.endswith(argument.help)
            assert len(text) <= 255


@pytest.mark.parametrize("word", ["date", "type", "scale"])
def test_awkward_declarations_still_make_valid_vba(word):
    function = all_functions()["PA_TABLE"]
    arguments = (dataclasses.replace(function.arguments[0], name=word),)
    source = wrappers.functions_module([dataclasses.replace(function, help='"α" ≤ 40‰, é.', arguments=arguments)])
    assert f"PA_TABLE(Optional {word}_)" in source
    assert '= """alpha"" <= 40 per mille, e."' in source
