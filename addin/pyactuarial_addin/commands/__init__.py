"""The subcommands of `pyactuarial`.

Each module has `register(commands)`, which adds its parser and sets `run`: a function from the parsed arguments
to the exit status. All modules are imported on every start, so they import what is slow inside `run`.
"""

import argparse
import os
import re
from pathlib import Path
from typing import TypeAlias

from pyactuarial.mortality.built_in import built_in_tables, name_key

Commands: TypeAlias = "argparse._SubParsersAction[argparse.ArgumentParser]"


def name_or_file(text: str) -> Path | str:
    """A table as the command line gives it: a file if there is one or the text ends like one, and else a name."""
    is_file = re.search(r"^[./~]|[/\\]$|\.[A-Za-z]{3,4}$", text) or os.path.isfile(text)
    return Path(text) if is_file and name_key(text) not in built_in_tables() else text


def rate_or_file(text: str) -> Path | str:
    """Interest as the command line gives it: the file of a curve if the text ends like a file, and else a rate."""
    return Path(text) if re.search(r"\.[A-Za-z]{3,4}$", text) else text
