"""The object that the add-in's VBA calls. pywin32 offers it through COM."""

from collections.abc import Callable, Sequence
from typing import Any

from pyactuarial_addin.excel import environment
from pyactuarial_addin.excel.values import epoch_of, from_excel, to_excel
from pyactuarial_addin.functions.door import call


class Service:
    """`application_of` gives the xlwings App of a workbook that came through COM."""

    _public_methods_ = ("Press", "Variables", "RestoreVariables", "CallUDF")

    def __init__(self, application_of: Callable[[Any], Any]) -> None:
        self._application_of = application_of

    def _value_(self, message: Sequence[Any]) -> Any:
        """Calculate a formula. This is the default member, which VBA calls without first asking for its number."""
        name, date1904, *cells = message
        return to_excel(call(name, *map(from_excel, cells), epoch=epoch_of(date1904)))

    def Press(self, key: str, workbook: Any) -> None:
        from pyactuarial_addin.buttons import registry
        from pyactuarial_addin.excel.host import ExcelHost

        registry.press(key, ExcelHost(self._application_of(workbook)))

    def Variables(self) -> str:
        return environment.placeholders()

    def RestoreVariables(self, filled_in: str) -> None:
        environment.restore_from_lines(filled_in)

    def CallUDF(self, module: str, function: str, arguments: Sequence[Any], workbook: Any = None) -> Any:
        """What the add-in of 0.1.0 calls, which stays installed when only the package is upgraded."""
        if function == "calculate":
            return self._value_(arguments)
        self.Press(arguments[0], workbook)
        return True
