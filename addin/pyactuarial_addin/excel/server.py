"""The process that the DLL of xlwings starts: a COM server, under the class id that is its first argument.

It loads only what formulas need. xlwings, which brings pandas with it, waits for the first button.
"""

import atexit
import os
import sys
from typing import Any

from pyactuarial_addin.excel import environment


def main(class_id: str) -> None:
    os.chdir(sys.prefix)  # Excel starts it in a workbook's folder, which it must neither lock nor load from
    environment.restore_from_registry()
    _move_type_cache()
    import pythoncom
    import pywintypes
    from win32com.server import policy

    from pyactuarial_addin.excel.service import Service

    def create(wanted_class: object, interface: object) -> object:
        return pythoncom.WrapObject(policy.DesignatedWrapPolicy(Service(application_of)), interface)

    policy.CreateInstance = create  # what pywin32's class factory calls. Its own would look in the registry.
    served = pywintypes.IID(class_id)
    factory = pythoncom.MakePyFactory(served)
    pythoncom.CoRegisterClassObject(served, factory, pythoncom.CLSCTX_LOCAL_SERVER, pythoncom.REGCLS_MULTIPLEUSE)
    pythoncom.PumpMessages()  # until Excel closes, and the DLL ends this process


def application_of(workbook: Any) -> Any:
    """The xlwings App of the Excel that a workbook belongs to."""
    import xlwings
    from win32com.client import Dispatch
    from xlwings import _xlwindows

    atexit.unregister(_xlwindows.cleanup)  # it ends every Excel that shows no workbook
    return xlwings.Book(impl=_xlwindows.Book(Dispatch(workbook))).app


def _move_type_cache() -> None:
    """pywin32 does not start without a folder for its cache, and a spoilt TEMP may have to wait for the add-in."""
    import win32com

    temp, found, rest = win32com.__gen_path__.rpartition("\\gen_py\\")
    if found and not os.path.isdir(temp):
        import tempfile

        win32com.__gen_path__ = win32com.gen_py.__path__[0] = tempfile.gettempdir() + found + rest
        tempfile.tempdir = None  # to look again later


if __name__ == "__main__":
    main(sys.argv[1])
