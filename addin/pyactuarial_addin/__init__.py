"""The worksheet functions of pyactuarial, and the Excel, Calc and command-line hosts that offer them."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from pyactuarial_addin.functions.door import call
    from pyactuarial_addin.worksheet.cells import CellError

__all__ = ["CellError", "call"]


def __getattr__(name: str) -> Any:
    """Load the mathematics on first use, so that the command and Excel's server can prepare for it."""
    if name not in __all__:
        raise AttributeError(f"module '{__name__}' has no attribute '{name}'")
    globals()[name] = getattr(importlib.import_module("pyactuarial_addin.functions.door"), name)
    return globals()[name]
