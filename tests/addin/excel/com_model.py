"""Our model of how pywin32 carries values and objects between VBA and Python."""

import datetime as dt
import sys
from decimal import Decimal

from pyopenvba.interpreter import EMPTY, MISSING, NOTHING, VBAArray, VBAErrorValue, VBAInt, VBAObject
from pyopenvba.interpreter._values import VBACurrency, VBADate

PARAMETER_NOT_FOUND = -2147352572
FIRST_EXCEL_ERROR = -2146828288
#: Members that Python calls although pyopenvba lists them as properties, and the other way round.
CALLED = {"Range", "Item"}
#: Members whose text is English for VBA, but in the language of Windows for Python (Microsoft KB 246501).
LOCALISED = {"Evaluate", "Formula", "Formula2", "FormulaArray", "NumberFormat", "RefersTo"}
COLLECTIONS = {"Sheets", "Worksheets", "Workbooks", "Names", "Cells", "Rows", "Columns", "Areas"}


def to_python(value):
    if isinstance(value, VBAArray):
        spans = [range(low, high + 1) for low, high in value.bounds]
        if len(spans) == 1:
            return tuple(to_python(value.get([place])) for place in spans[0])
        return tuple(tuple(to_python(value.get([row, column])) for column in spans[1]) for row in spans[0])
    if value is MISSING:
        return PARAMETER_NOT_FOUND
    if value is EMPTY or value is NOTHING:
        return None
    if isinstance(value, VBAErrorValue):
        return FIRST_EXCEL_ERROR + value.number
    if isinstance(value, VBADate):
        return value.to_datetime().replace(tzinfo=dt.UTC)
    if isinstance(value, VBACurrency):
        return Decimal(value)
    if isinstance(value, VBAObject):
        return Dispatch(value)
    return int(value) if isinstance(value, VBAInt) else value


def to_vba(value):
    if isinstance(value, list) and isinstance(value[0], list):
        by_column = [to_vba(cell) for column in zip(*value, strict=True) for cell in column]
        return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=by_column)
    if isinstance(value, list):
        return VBAArray([(0, len(value) - 1)], items=[to_vba(cell) for cell in value])
    if isinstance(value, Dispatch):
        return value.target
    if type(value) is int:
        return VBAInt(value, "Long")
    if value is None:
        return EMPTY
    assert type(value) in (bool, float, str), f"COM cannot carry {value!r}"
    return value


def _refuse_localised(name):
    """Tests may use these members, and the product may not."""
    caller = sys._getframe(2).f_globals["__name__"]
    assert name not in LOCALISED or caller.startswith("tests."), f"{name} would differ in a German Excel"


class Dispatch:
    """An object of pyopenvba's Excel, as Python sees it through COM."""

    def __init__(self, target):
        vars(self)["target"] = target

    def invoke(self, name, *values, **named):
        given = {key: to_vba(value) for key, value in named.items() if value is not None}
        listed = [MISSING if value is None else to_vba(value) for value in values]
        return to_python(self.target.vba_get(name, listed, given))

    def __getattr__(self, name):
        _refuse_localised(name)
        member = self.target.vba_member(name)
        if member is None:
            raise AttributeError(name)
        if name in CALLED or (member.kind == "method" and name not in COLLECTIONS):
            return lambda *values, **named: self.invoke(name, *values, **named)
        return self.invoke(name)

    def __setattr__(self, name, value):
        _refuse_localised(name)
        self.target.vba_set(name, to_vba(value))

    def __call__(self, *index):
        return self.invoke("Item", *index)

    def __iter__(self):
        return map(to_python, self.target.vba_iterate())
