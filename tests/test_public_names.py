"""The names that users' workbooks and programs depend on. After adding one: `python tests/test_public_names.py`."""

import argparse
import importlib
import inspect
import re
from pathlib import Path

import pyactuarial
from pyactuarial.contract.products import PRODUCTS
from pyactuarial.contract.tariff import KEYS, PRESETS
from pyactuarial.mortality.built_in import built_in_tables
from pyactuarial_addin.cli import build_parser
from pyactuarial_addin.functions import all_functions
from pyactuarial_addin.menu import BUTTONS

PINNED = Path(__file__).with_name("public_names.txt")
MANUAL = Path(__file__).parents[1] / "docs" / "python.md"
#: Members that serve the core's other modules, and classes that users only pass on.
INTERNAL = {"at", "position", "check_age", "check_reach", "unchecked_survival", "exception", "of"}
INTERNAL |= {"exit", "pricing", "whole_years", "lasting", "is_proportional", "last_duration", "last"}
WITHOUT_METHODS = {"Outlook", "Tariff", "DisabilityRates"}


def parameters(function):
    found = inspect.signature(function).parameters.values()
    bare = [one.replace(annotation=one.empty) for one in found if one.name not in ("self", "cls")]
    return str(inspect.Signature(bare))


def python_names():
    """All that the two packages export, and the names in the manual's table of modules."""
    modules = {name: importlib.import_module(name).__all__ for name in ("pyactuarial", "pyactuarial_addin")}
    for module, names in re.findall(r"^\| `(pyactuarial\.[\w.]+)` \|([^|]*)\|", MANUAL.read_text("utf-8"), re.M):
        modules[module] = re.findall(r"`(\w+)`", names)
    for module, names in modules.items():
        for name in names:
            value = getattr(importlib.import_module(module), name)
            if not callable(value) or (inspect.isclass(value) and issubclass(value, Exception)):
                yield f"{module}.{name}"
                continue
            yield f"{module}.{name}{parameters(value)}"
            for member in vars(value) if inspect.isclass(value) and name not in WITHOUT_METHODS else ():
                if not member.startswith("_") and member not in {*inspect.get_annotations(value), *INTERNAL}:
                    method = getattr(value, member)
                    yield f"{module}.{name}.{member}{parameters(method) if callable(method) else ''}"


def commands():
    (choices,) = (one.choices for one in build_parser()._actions if isinstance(one, argparse._SubParsersAction))
    for name, parser in choices.items():
        yield f"pyactuarial {name}"
        for action in parser._actions[1:]:
            yield from (f"pyactuarial {name} {flag}" for flag in action.option_strings or [action.metavar])


def public_names():
    return sorted(
        [
            *(function.signature for function in all_functions().values()),
            *(f"tariff {word}" for word in (*KEYS, *PRESETS)),
            *(f"product {name}" for name in PRODUCTS),
            *(f"table {make().name}" for make in built_in_tables().values()),
            *(f"button {key}" for key in BUTTONS),
            *python_names(),
            *commands(),
        ]
    )


def is_kept(pinned, name):
    """A signature may gain optional arguments at its end."""
    added = name.removeprefix(pinned[:-1]) if pinned.endswith(")") and name.startswith(pinned[:-1]) else "?"
    return name == pinned or bool(re.fullmatch(r"((, )?(\[\w+\]|\*|\w+=[^,]+))+\)", added))


def broken():
    names = public_names()
    pinned = PINNED.read_text("utf-8").splitlines()
    return [line for line in pinned if not any(is_kept(line, name) for name in names)]


def test_no_pinned_name_has_changed():
    assert not broken()


def test_every_public_name_is_pinned():
    assert PINNED.read_text("utf-8").splitlines() == public_names(), "Run: python tests/test_public_names.py"


def test_only_optional_arguments_may_be_added():
    assert is_kept("PA_X(a)", "PA_X(a, [b])") and is_kept("f()", "f(a=1, b=None)")
    assert not any(is_kept("PA_X(a)", name) for name in ("PA_X(a, b)", "PA_X(ab)", "PA_X([b], a)", "PA_Y(a)"))


def test_the_manual_names_all_that_the_core_exports():
    assert not [name for name in pyactuarial.__all__ if not re.search(rf"`{name}\b", MANUAL.read_text("utf-8"))]


if __name__ == "__main__":
    if lost := broken():
        raise SystemExit("Users depend on these, so they must stay:\n" + "\n".join(lost))
    PINNED.write_text("\n".join(public_names()) + "\n", encoding="utf-8", newline="\n")
