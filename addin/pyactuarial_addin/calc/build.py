"""Write the Calc extension from the function declarations. It names this Python, so it is built where it is used."""

import hashlib
import json
import sys
import zipfile
from collections.abc import Iterable
from importlib.metadata import version
from pathlib import Path
from xml.sax.saxutils import escape

from pyactuarial_addin.calc.component import SERVICE, button_url
from pyactuarial_addin.calc.component.formulas import method_name
from pyactuarial_addin.calc.component.texts import REPEAT_METHOD, REPEAT_NAME
from pyactuarial_addin.functions import all_functions
from pyactuarial_addin.menu import BUTTONS
from pyactuarial_addin.worksheet.declaration import Argument, Function
from pyactuarial_addin.worksheet.readers import REQUIRED

IDENTIFIER = "org.pyactuarial"
FILE_NAME = "pyactuarial.oxt"
_PACKAGE = "pyactuarial_calc"
_LIBRARY = "pyactuarial"
_EVENTS = ("OnLoadFinished", "OnViewCreated", "OnSaveDone", "OnSaveAsDone", "OnUnload")
_ROWS = "sequence< sequence< any > >"
_MEDIA_TYPES = {
    ".idl": "uno-typelibrary;type=RDB",
    ".components": "uno-components",
    ".xcu": "configuration-data",
    "": "basic-library",
}


def build_extension(folder: Path) -> Path:
    """Write pyactuarial.oxt into `folder`, the same bytes each time."""
    build = build_id()
    parts = _parts(build)
    parts["description.xml"] = _description()
    parts["description.txt"] = f"Life insurance mathematics as worksheet formulas. Build {build}."
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / FILE_NAME
    with zipfile.ZipFile(path, "w") as archive:
        for name, text in parts.items():
            entry = zipfile.ZipInfo(name)
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, text, zipfile.ZIP_DEFLATED)
    return path


def build_id() -> str:
    """Changes with the interpreter, the functions, the buttons and the extension's code."""
    return hashlib.sha256(json.dumps(_parts("")).encode()).hexdigest()[:12]


def _parts(build: str) -> dict[str, str]:
    functions = all_functions()
    parts = {
        "functions.idl": _interface(functions.values()),
        "addin.components": _components(),
        "CalcAddIns.xcu": _wizard(functions.values()),
        "Addons.xcu": _menu(),
        "Jobs.xcu": _jobs(),
    }
    listed = [*parts]
    if sys.platform == "linux":
        parts |= _gate()
        listed += ["Events.xcu", f"{_LIBRARY}/"]
    parts["META-INF/manifest.xml"] = _manifest(listed)
    parts["addin.py"] = f"from {_PACKAGE}.addin import g_ImplementationHelper\n"
    for source in sorted((Path(__file__).parent / "component").glob("*.py")):
        parts[f"pythonpath/{_PACKAGE}/{source.name}"] = source.read_text(encoding="utf-8")
    settings = {
        "python": sys.executable,
        "build": build,
        "functions": {name: _facts(function) for name, function in functions.items()},
        "buttons": {button.label: key for key, button in BUTTONS.items()},
    }
    parts[f"pythonpath/{_PACKAGE}/settings.json"] = json.dumps(settings, indent=1)
    return parts


def _gate() -> dict[str, str]:
    """The Basic library that runs as LibreOffice starts. With a window, that insists on a list of its dialogs."""
    source = (Path(__file__).parent / "gate.bas").read_text(encoding="utf-8")
    start = _value("BindingURL", f"vnd.sun.star.script:{_LIBRARY}.Gate.Start?language=Basic&location=application")
    library = (
        f'<library:library xmlns:library="http://openoffice.org/2000/library" library:name="{_LIBRARY}" '
        'library:readonly="true" library:passwordprotected="false">{}</library:library>'
    )
    return {
        "Events.xcu": _configuration(
            "Events", _group("ApplicationEvents", _group("Bindings", _node("OnStartApp", start)))
        ),
        f"{_LIBRARY}/script.xlb": library.format('<library:element library:name="Gate"/>'),
        f"{_LIBRARY}/dialog.xlb": library.format(""),
        f"{_LIBRARY}/Gate.xba": '<script:module xmlns:script="http://openoffice.org/2000/script" script:name="Gate" '
        f'script:language="StarBasic">{escape(source)}</script:module>',
    }


def _facts(function: Function) -> dict[str, object]:
    """The fields of the extension's `settings.Declared`."""
    return {
        "gives_text": _gives_text(function),
        "spills": function.spills,
        "zero_is_blank": [place for place, argument in enumerate(function.arguments) if argument.blank == 0],
        "required": [place for place, argument in enumerate(function.arguments) if argument.blank is REQUIRED],
    }


def _gives_text(function: Function) -> bool:
    """A single text goes back bare: to Calc, text in an add-in's array never equals the same text in a cell."""
    return not function.spills and isinstance(function.example.result, str)


def _interface(functions: Iterable[Function]) -> str:
    """Calc fills a first parameter of this type with the calling document, and hides it from the user.

    Its wizard calls each parameter of the type `any` optional.
    """
    methods = f"  {_ROWS} {REPEAT_METHOD}();\n" + "".join(
        f"  {'any' if _gives_text(function) else _ROWS}"
        f" {method_name(function.name)}([in] com::sun::star::beans::XPropertySet document"
        + "".join(
            f", [in] {_ROWS if argument.blank is REQUIRED else 'any'} p{place}"
            for place, argument in enumerate(function.arguments)
        )
        + ");\n"
        for function in functions
    )
    return (
        "module com { module sun { module star { module beans { interface XPropertySet; }; }; }; };\n"
        f"module org {{ module pyactuarial {{ interface XFunctions {{\n{methods}}}; }}; }};\n"
    )


def _wizard(functions: Iterable[Function]) -> str:
    nodes = [_help(method_name(one.name), one.name, one.help, one.arguments) for one in functions]
    repeats = "Put in by pyactuarial so that lookups find the text of the PA_ function before it. Do not type it."
    nodes.append(_help(REPEAT_METHOD, REPEAT_NAME, repeats, ()))
    return _configuration("CalcAddIns", _group("AddInInfo", _node(SERVICE, _group("AddInFunctions", *nodes))))


def _help(method: str, name: str, text: str, arguments: Iterable[Argument]) -> str:
    parameters = (
        _node(f"p{place}", _text("DisplayName", argument.name), _text("Description", argument.help))
        for place, argument in enumerate(arguments)
    )
    return _node(
        method,
        _text("DisplayName", name),
        _text("Description", text),
        _value("Category", "Add-In"),
        _text("CompatibilityName", name),
        _group("Parameters", *parameters),
    )


def _menu() -> str:
    in_calc = _value("Context", "com.sun.star.sheet.SpreadsheetDocument")
    entries = (
        _node(f"m{place:02}", _value("URL", button_url(key)), _text("Title", button.label), _value("Target", "_self"))
        for place, (key, button) in enumerate(BUTTONS.items())
    )
    menu = _node(IDENTIFIER, _text("Title", "pyactuarial"), in_calc, _group("Submenu", *entries))
    return _configuration("Addons", _group("AddonUI", _group("OfficeMenuBar", menu)))


def _jobs() -> str:
    events = (_node(event, _group("JobList", _node(IDENTIFIER)), operation="fuse") for event in _EVENTS)
    job = _node(IDENTIFIER, _value("Service", SERVICE))
    return _configuration("Jobs", _group("Jobs", job), _group("Events", *events))


def _components() -> str:
    return (
        '<components xmlns="http://openoffice.org/2010/uno-components">'
        f'<component loader="com.sun.star.loader.Python" uri="./addin.py"><implementation name="{SERVICE}">'
        f'<service name="{SERVICE}"/><service name="com.sun.star.sheet.AddIn"/>'
        "</implementation></component></components>"
    )


def _manifest(names: Iterable[str]) -> str:
    entries = "".join(
        f'<manifest:file-entry manifest:full-path="{name}" '
        f'manifest:media-type="application/vnd.sun.star.{_MEDIA_TYPES[Path(name).suffix]}"/>'
        for name in names
    )
    return f'<manifest:manifest xmlns:manifest="http://openoffice.org/2001/manifest">{entries}</manifest:manifest>'


def _description() -> str:
    return (
        '<description xmlns="http://openoffice.org/extensions/description/2006" '
        'xmlns:xlink="http://www.w3.org/1999/xlink">'
        f'<identifier value="{IDENTIFIER}"/><version value="{version("pyactuarial")}"/>'
        '<display-name><name lang="en">pyactuarial</name></display-name>'
        '<extension-description><src lang="en" xlink:href="description.txt"/></extension-description></description>'
    )


def _configuration(name: str, *children: str) -> str:
    return (
        '<?xml version="1.0" encoding="UTF-8"?>\n<oor:component-data xmlns:oor="http://openoffice.org/2001/registry" '
        f'oor:name="{name}" oor:package="org.openoffice.Office">{"".join(children)}</oor:component-data>'
    )


def _group(name: str, *children: str) -> str:
    return f'<node oor:name="{name}">{"".join(children)}</node>'


def _node(name: str, *children: str, operation: str = "replace") -> str:
    return f'<node oor:name="{name}" oor:op="{operation}">{"".join(children)}</node>\n'


def _value(name: str, value: str) -> str:
    return f'<prop oor:name="{name}"><value>{escape(value)}</value></prop>'


def _text(name: str, value: str) -> str:
    """A property that could be translated. Every language falls back on this one."""
    return f'<prop oor:name="{name}"><value xml:lang="en-US">{escape(value)}</value></prop>'
