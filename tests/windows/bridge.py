"""What the VBA asks of Windows, answered by Windows: the DLL of xlwings, the server that it starts, and COM."""

import ctypes
import os
import threading
from contextlib import suppress

import pythoncom
import pywintypes
import win32api
import win32con
import win32gui
import win32process
from pyopenvba.interpreter import VBAInt, VBAObject, method

from tests.windows.com import Remote

START, END = 1, -1
_TEXT_OF_A_MESSAGE_BOX = 0xFFFF


class Variant(ctypes.Structure):
    _fields_ = (("kind", ctypes.c_ushort), ("value", ctypes.c_void_p), ("unused", ctypes.c_void_p))


def activate(library, command, mode=START):
    """The server's IDispatch, or the reason why there is none. VBA passes a String in the ANSI code page."""
    result = Variant()
    library.XLPyDLLActivateAuto(ctypes.byref(result), command.encode("mbcs", "replace"), mode)
    try:
        if result.kind == pythoncom.VT_DISPATCH:
            return pythoncom.ObjectFromAddress(result.value, pythoncom.IID_IDispatch)
        return ctypes.wstring_at(result.value) if result.kind == pythoncom.VT_BSTR else None
    finally:
        ctypes.WinDLL("oleaut32").VariantClear(ctypes.byref(result))


class Windows(VBAObject):
    """Stands for the process of one Excel: its servers are its own, and end with it.

    Their message boxes are read into `messages`, and answered with Yes or OK.
    """

    def __init__(self):
        self.mark, self.commands, self.messages = os.urandom(8).hex(), set(), []
        self._ended = threading.Event()
        threading.Thread(target=self._answer_boxes, daemon=True).start()

    def __enter__(self):
        return self

    def __exit__(self, *failure):
        self._ended.set()
        for command in self.commands:
            activate(self.library, command, END)

    def create(self, name):
        return self if name == "Windows" else Remote.create(name)

    def processes(self):
        """The servers, and the launchers of a virtual environment before them."""
        import psutil

        found = []
        for process in psutil.Process().children(recursive=True):
            with suppress(psutil.Error):
                found += [process] * (self.mark in process.cmdline())
        return found

    @method
    def Load(self, path):
        with suppress(pywintypes.error):
            self.library = ctypes.WinDLL(path, handle=win32api.LoadLibrary(path))
            return VBAInt(1, "Long")
        return VBAInt(0, "Long")

    @method
    def Activate(self, command):
        command += f" {self.mark}"  # the DLL keeps a server for each command, for as long as this process lives
        self.commands.add(command)
        server = activate(self.library, command)
        return server if isinstance(server, str) else Remote(server)

    def _answer_boxes(self):
        text = ctypes.create_unicode_buffer(32_768)
        while not self._ended.wait(0.1):
            box = 0
            while box := ctypes.windll.user32.FindWindowExW(0, box, "#32770", "pyactuarial"):
                owner = win32process.GetWindowThreadProcessId(box)[1]
                if win32gui.IsWindowVisible(box) and owner in [process.pid for process in self.processes()]:
                    send = ctypes.windll.user32.SendDlgItemMessageW
                    send(box, _TEXT_OF_A_MESSAGE_BOX, win32con.WM_GETTEXT, len(text), text)
                    self.messages.append(text.value)
                    asks = ctypes.windll.user32.GetDlgItem(box, win32con.IDYES)
                    win32gui.SendMessage(box, win32con.WM_COMMAND, win32con.IDYES if asks else win32con.IDOK, 0)
                    while win32gui.IsWindow(box) and not self._ended.wait(0.01):
                        pass
                    break
