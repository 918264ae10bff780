"""Real COM for pyopenvba's interpreter: it calls other processes' objects, and they call its Excel."""

import datetime as dt
from decimal import Decimal

import pythoncom
import winerror
from pyopenvba.exceptions import VBARuntimeError
from pyopenvba.interpreter import EMPTY, MISSING, NOTHING, VBAArray, VBAErrorValue, VBAInt, VBAObject, method
from pyopenvba.interpreter._values import NULL, VBACurrency, VBADate, error
from win32com.client import VARIANT
from win32com.server.exception import COMException
from win32com.server.policy import BasicWrapPolicy
from win32com.server.util import NewEnum

from tests.addin.excel.com_model import CALLED, COLLECTIONS, FIRST_EXCEL_ERROR

#: How VBA calls a member of an `Object`, not knowing which of the two it is.
CALL = pythoncom.DISPATCH_METHOD | pythoncom.DISPATCH_PROPERTYGET
PUT = pythoncom.DISPATCH_PROPERTYPUT | pythoncom.DISPATCH_PROPERTYPUTREF


def to_com(value):
    """A VBA value as what pywin32 turns into the same variant."""
    if isinstance(value, VBAArray):
        spans = [range(low, high + 1) for low, high in value.bounds]
        if len(spans) == 1:
            return [to_com(value.get([place])) for place in spans[0]]
        return [[to_com(value.get([row, column])) for column in spans[1]] for row in spans[0]]
    if value is MISSING:
        return pythoncom.ArgNotFound
    if isinstance(value, VBAErrorValue):  # pywin32 sends no other VT_ERROR, and reads each as this integer
        return FIRST_EXCEL_ERROR + value.number
    if value is EMPTY or value is NULL or value is NOTHING:
        return None
    if isinstance(value, VBADate):
        return VARIANT(pythoncom.VT_DATE, value.to_datetime().replace(tzinfo=dt.UTC))
    if isinstance(value, VBACurrency):
        return VARIANT(pythoncom.VT_CY, Decimal(value))
    if isinstance(value, VBAObject):
        return value.interface if isinstance(value, Remote) else pythoncom.WrapObject(Served(value))
    return int(value) if isinstance(value, VBAInt) else value


def from_com(value):
    if isinstance(value, tuple):
        if value and isinstance(value[0], tuple):
            by_column = [from_com(cell) for column in zip(*value, strict=True) for cell in column]
            return VBAArray([(0, len(value) - 1), (0, len(value[0]) - 1)], items=by_column)
        return VBAArray([(0, len(value) - 1)], items=[from_com(cell) for cell in value])
    if isinstance(value, pythoncom.TypeIIDs[pythoncom.IID_IDispatch]):
        try:
            return pythoncom.UnwrapObject(value).target
        except ValueError:
            return Remote(value)
    if value is None:
        return EMPTY
    return VBAInt(value, "Long") if type(value) is int else value


class Remote(VBAObject):
    """An IDispatch, bound late as VBA binds an `Object`. `trips` counts what it asks of COM."""

    trips = 0

    def __init__(self, interface):
        self.interface = interface

    @classmethod
    def create(cls, name):
        return cls(pythoncom.CoCreateInstance(name, None, pythoncom.CLSCTX_INPROC, pythoncom.IID_IDispatch))

    @method(default=True)
    def _value_(self, *arguments):
        raise NotImplementedError("vba_get answers for every member")

    def vba_get(self, name, args=(), named=None):
        Remote.trips += 1 if name == "_value_" else 2
        try:
            member = pythoncom.DISPID_VALUE if name == "_value_" else self.interface.GetIDsOfNames(name)
            return from_com(self.interface.Invoke(member, 0, CALL, True, *map(to_com, args)))
        except pythoncom.com_error as failure:
            raise error(440, failure.excepinfo[2] if failure.excepinfo else failure.strerror) from None


class Served(BasicWrapPolicy):
    """An object of pyopenvba's Excel, with no type information."""

    def __init__(self, target):
        super().__init__(self)
        self.target, self.names = target, ["Item"]

    def _getdispid_(self, name, flags):
        if self.target.vba_member(name) is None:
            raise COMException(scode=winerror.DISP_E_UNKNOWNNAME)
        self.names.append(name)
        return len(self.names) - 1

    def _invokeex_(self, member, locale, how, arguments, named, provider):
        if member == pythoncom.DISPID_NEWENUM:
            return NewEnum([to_com(item) for item in self.target.vba_iterate()])
        name, given = self.names[member], [from_com(value) for value in arguments]
        is_method = name in CALLED or (self.target.vba_member(name).kind == "method" and name not in COLLECTIONS)
        if is_method and how == pythoncom.DISPATCH_PROPERTYGET:
            raise COMException(scode=winerror.DISP_E_MEMBERNOTFOUND)  # so pywin32 learns that it must be called
        try:
            if how & PUT:
                return self.target.vba_set(name, given[-1])
            return to_com(self.target.vba_get(name, [MISSING if value is EMPTY else value for value in given]))
        except VBARuntimeError as failure:
            raise COMException(str(failure), FIRST_EXCEL_ERROR + 1004) from None
