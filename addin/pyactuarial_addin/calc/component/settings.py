"""What the extension was built with. Only this file, never a workbook, decides which Python runs."""

from __future__ import annotations

import json
import os
from pathlib import Path
from typing import NamedTuple

from . import BUILD_VARIABLE
from .formulas import Names
from .process import Process, foreign_environment

_FOLDER = Path(__file__).parent
_SETTINGS = json.loads((_FOLDER / "settings.json").read_text(encoding="utf-8"))


class Declared(NamedTuple):
    """What the extension knows of a function. Arguments are given by their place."""

    #: It returns a bare value, where the others return rows.
    gives_text: bool
    spills: bool
    #: The arguments to which a blank means 0.
    zero_is_blank: list[int]
    #: The arguments that Calc passes as rows even if they are one value.
    required: list[int]


PYTHON: str = _SETTINGS["python"]
FUNCTIONS = {name: Declared(**facts) for name, facts in _SETTINGS["functions"].items()}
BUILD: str = _SETTINGS["build"]
#: The key of each button, by its label.
BUTTONS: dict[str, str] = _SETTINGS["buttons"]
NAMES = Names(FUNCTIONS)


def start_worker() -> Process:
    """`-E` and `-P` keep the environment and the working directory off the worker's import path."""
    command = [PYTHON, "-E", "-P", "-m", "pyactuarial_addin.calc.worker"]
    return Process(command, os.path.dirname(PYTHON), {**foreign_environment(), BUILD_VARIABLE: BUILD})
