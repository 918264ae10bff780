"""The Windows objects of xlwings, which the buttons use, on any system. Off Windows, pywin32 is stood in for.

The stand-ins are in `sys.modules` only while xlwings imports them, so no other library ever finds them.
"""

import atexit
import ctypes
import datetime as dt
import sys
from functools import cache
from unittest import mock

import xlwings


class ComError(Exception):
    hresult = 0


def _load_without_pywin32():
    root = mock.MagicMock()
    root.pywintypes.configure_mock(com_error=ComError, error=OSError, IID=str, TimeType=dt.datetime)
    root.pythoncom.configure_mock(__file__="pythoncom.dll", com_error=ComError, ole_error=ComError)
    for name in ("CDispatch", "CoClassBaseClass", "DispatchBaseClass"):
        setattr(root.win32com.client, name, type(name, (), {}))
    root.win32api.MessageBox = None  # `in_process` shows messages
    plain = ["pywintypes", "pythoncom", "win32api", "win32con", "win32gui", "win32process", "win32timezone", "win32com"]
    modules = {name: getattr(root, name) for name in plain} | {"win32com.client": root.win32com.client}
    sys.modules.update(modules)
    try:
        with mock.patch.multiple(ctypes, create=True, windll=root.windll, oledll=root.oledll, PyDLL=root.PyDLL):
            from xlwings import _xlwindows
    finally:
        for name in modules:
            del sys.modules[name]
    xlwings.engines.active = xlwings.Engine(impl=_xlwindows.engine)
    xlwings.engines.add(xlwings.engines.active)


@cache
def windows_objects():
    if sys.platform != "win32":
        _load_without_pywin32()
    atexit.unregister(xlwings._xlwindows.cleanup)  # it would end processes
    xlwings._xlwindows.N_COM_ATTEMPTS = 1
    return xlwings._xlwindows
