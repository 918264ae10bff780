"""Put VBA modules into one of the blank macro files that pyopenvba ships."""

import struct
import tempfile
from collections.abc import Mapping
from pathlib import Path

from pyactuarial_addin.xlsx.package import Parts, unpack

PROJECT_PART = "xl/vbaProject.bin"


def macro_file(suffix: str, modules: Mapping[str, str], name: str | None = None) -> Parts:
    """An .xlam or .xlsm whose one sheet has the code name `Sheet1`. `ThisWorkbook` is the workbook's own module.

    `name` replaces the project's name, VBAProject.
    """
    from pyopenvba import ExcelFile

    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, f"blank{suffix}")
        with ExcelFile.create_new(path) as file:
            project = file.vba_project()
            project.delete_module("Module1")
            for title, source in modules.items():
                if title == "ThisWorkbook":
                    file.set_module(title, source.replace("\n", "\r\n"))
                else:
                    project.add_module(title, source.replace("\n", "\r\n"))
            for module in project.modules:
                module.dirty = True  # drops its compiled code, so that Excel of either width compiles the source
            file.save()
        parts = unpack(path.read_bytes())
    return parts | {PROJECT_PART: _renamed(parts[PROJECT_PART], name)} if name else parts


def _renamed(project: bytes, name: str) -> bytes:
    """The name stands in two places: the record PROJECTNAME, and the line Name ([MS-OVBA] 2.3.4.2.1.6 and 2.3.1.11)."""
    from pyopenvba.cfb import CFB
    from pyopenvba.vba import compress, decompress

    def record(text: str) -> bytes:
        return struct.pack("<HI", 4, len(text)) + text.encode("ascii")

    file = CFB.from_bytes(project)
    records = decompress(file.get_stream_in_storage("VBA", "dir"))
    file.write_stream_in_storage("VBA", "dir", compress(records.replace(record("VBAProject"), record(name), 1)))
    file.write_stream("PROJECT", file.get_stream("PROJECT").replace(b'Name="VBAProject"', f'Name="{name}"'.encode()))
    return file.to_bytes()
