"""Put VBA modules into one of the blank macro files that pyopenvba ships."""

import tempfile
from collections.abc import Mapping
from pathlib import Path

from pyactuarial_addin.xlsx.package import Parts, unpack

PROJECT_PART = "xl/vbaProject.bin"


def macro_file(suffix: str, modules: Mapping[str, str]) -> Parts:
    """An .xlam or .xlsm whose one sheet has the code name `Sheet1`. `ThisWorkbook` is the workbook's own module."""
    from pyopenvba import ExcelFile

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"blank{suffix}")
        with ExcelFile.create_new(path) as file:
            project = file.vba_project()
            project.delete_module("Module1")
            for name, source in modules.items():
                if name == "ThisWorkbook":
                    file.set_module(name, source.replace("\n", "\r\n"))
                else:
                    project.add_module(name, source.replace("\n", "\r\n"))
            for module in project.modules:
                module.dirty = True  # drops its compiled code, so that Excel of either width compiles the source
            file.save()
        return unpack(path.read_bytes())
