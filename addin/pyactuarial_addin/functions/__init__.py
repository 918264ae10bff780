"""The worksheet functions. Each module declares some with `@worksheet`, and `door` calls them."""

import importlib
import pkgutil
from collections.abc import Mapping
from functools import cache

from pyactuarial_addin.worksheet.declaration import DECLARED, Function


@cache
def all_functions() -> Mapping[str, Function]:
    """Every worksheet function, in the order of their names."""
    for module in pkgutil.iter_modules(__path__):
        importlib.import_module(f"{__name__}.{module.name}")
    return dict(sorted(DECLARED.items()))
