"""Build pyactuarial.xlam from the declarations of the functions and buttons. It needs no Excel."""

import hashlib
import re
import zipfile
import zlib
from importlib import metadata, resources
from pathlib import Path

from pyactuarial_addin.excel import wrappers
from pyactuarial_addin.excel.ribbon import ribbon_xml
from pyactuarial_addin.functions import all_functions
from pyactuarial_addin.xlsx import ADDIN_FILE
from pyactuarial_addin.xlsx.package import XML_HEADER, insert, pack, unpack
from pyactuarial_addin.xlsx.project import macro_file

#: What a user's project lists under References. Two projects of one name cannot refer to each other.
PROJECT_NAME = "pyactuarial"

_RIBBON_PART = "customUI/customUI14.xml"
_RIBBON_RELATIONSHIP = (
    '<Relationship Id="rIdRibbon" Type="http://schemas.microsoft.com/office/2007/relationships/ui/extensibility" '
    f'Target="{_RIBBON_PART}"/>'
)
_PROPERTIES_PART = "docProps/core.xml"
_PROPERTIES = (
    '<cp:coreProperties xmlns:cp="http://schemas.openxmlformats.org/package/2006/metadata/core-properties" '
    'xmlns:dc="http://purl.org/dc/elements/1.1/"><dc:title>pyactuarial</dc:title><dc:creator>pyactuarial</dc:creator>'
    "<dc:description>Life insurance mathematics as worksheet formulas</dc:description>"
    "<cp:keywords>{}</cp:keywords></cp:coreProperties>"
)


def build_addin(folder: Path) -> Path:
    """Write the add-in into `folder`."""
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / ADDIN_FILE
    path.write_bytes(addin_bytes())
    return path


def addin_bytes() -> bytes:
    """The add-in. It holds no path, but is tied to the installed version of xlwings, whose DLL it names."""
    functions = all_functions().values()
    modules = _written_modules() | {"paFunctions": wrappers.functions_module(functions)}
    parts = macro_file(".xlam", modules, PROJECT_NAME)
    insert(parts, "xl/workbook.xml", wrappers.categories_xml(functions), after="</sheets>")
    # The blank file's own extensions ask for the newest Excel.
    parts["xl/workbook.xml"] = re.sub(rb"<ext .*</ext>", b"", parts["xl/workbook.xml"])
    insert(parts, "xl/workbook.xml", wrappers.argument_help_xml(functions), after="<extLst>")
    insert(parts, "_rels/.rels", _RIBBON_RELATIONSHIP, before="</Relationships>")
    parts[_RIBBON_PART] = (XML_HEADER + ribbon_xml()).encode()
    digest = hashlib.sha256(b"".join(parts.values())).hexdigest()[:32]
    parts[_PROPERTIES_PART] = (XML_HEADER + _PROPERTIES.format(f"build-{digest}")).encode()
    return pack(parts)


def is_current(addin: bytes) -> bool:
    """Whether a file is the add-in of this pyactuarial and xlwings, as it was built or signed since."""
    try:
        parts = unpack(addin)
    except (zipfile.BadZipFile, zlib.error):
        return False
    built = unpack(addin_bytes())
    if not any(name.startswith("xl/vbaProjectSignature") for name in parts):
        return parts == built
    stamp = re.findall(rb"build-\w+", built[_PROPERTIES_PART])[0]  # Excel writes every part anew when it signs
    return stamp in parts.get(_PROPERTIES_PART, b"")


def _written_modules() -> dict[str, str]:
    """The modules in the folder bas, with their two kinds of blank filled in."""
    known = "\n".join(f'    Case "{name}": IsOurFunction = True' for name in all_functions())
    modules = {}
    for file in sorted(resources.files(__package__).joinpath("bas").iterdir(), key=lambda file: file.name):
        source = file.read_text("ascii").replace("{xlwings}", metadata.version("xlwings"))
        modules[file.name.removesuffix(".bas")] = source.replace("    '{a case for each function}", known)
    return modules
