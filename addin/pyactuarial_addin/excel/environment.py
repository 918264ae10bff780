"""Give the server the true values of its environment variables.

The DLL hands them over in a code page, which turns Иван into ???? and Dvořák into Dvorák.
"""

import os
import re
from collections.abc import Iterable

from pyactuarial_addin.excel import windows

#: The profile's folders come first, because the user's variables are written in terms of them.
_KEYS = (
    r"HKEY_CURRENT_USER\Volatile Environment",
    r"HKEY_CURRENT_USER\Environment",
    r"HKEY_LOCAL_MACHINE\SYSTEM\CurrentControlSet\Control\Session Manager\Environment",
)


def restore_from_registry() -> None:
    """Restore what Windows sets at logon, which needs no help from the add-in."""
    for key in _KEYS:
        _restore(windows.registry_texts(key))


def placeholders() -> str:
    """A line `NAME=%NAME%` for each variable, which the add-in fills in from Excel's own environment."""
    return "\n".join(f"{name}=%{name}%" for name in os.environ)


def restore_from_lines(filled_in: str) -> None:
    _restore((name, value) for name, _, value in (line.partition("=") for line in filled_in.split("\n")))


def _restore(true_values: Iterable[tuple[str, str]]) -> None:
    """A variable that differs in more than its letters outside ASCII was set on purpose, and stays."""
    for name, true in true_values:
        if not true.isascii():
            spoilt = r"[^\\;]+".join(map(re.escape, re.split(r"[^\x00-\x7f]+", true)))
            if re.fullmatch(spoilt, os.environ.get(name, "")):
                os.environ[name] = true
