"""What the VBA asks of Windows, answered within this process. tests/windows has the real thing."""

import os
import re
from pathlib import Path

import xlwings
from pyopenvba.interpreter import EMPTY, VBAObject, member, method
from pyopenvba.interpreter._values import error

from pyactuarial_addin.excel.service import Service
from tests.addin.excel.com_model import to_python, to_vba
from tests.addin.excel.pywin32_stub import windows_objects


def local(path):
    return Path(path.replace("\\", os.sep))


class Server(VBAObject):
    def __init__(self):
        self.service = Service(lambda book: xlwings.Book(impl=windows_objects().Book(book)).app)
        self.alive = True

    @method(default=True)
    def _value_(self, message):
        raise NotImplementedError("vba_get answers for every member")

    def vba_get(self, name, args=(), named=None):
        if not self.alive:
            raise error(462, "The remote server machine does not exist or is unavailable")
        assert name == "_value_" or name in Service._public_methods_
        try:
            return to_vba(getattr(self.service, name)(*map(to_python, args)))
        except Exception as failure:
            raise error(440, f"Unexpected Python Error: {failure!r}") from failure


class Windows(VBAObject):
    """The DLL with the servers that it starts, WScript.Shell, FileSystemObject with its stream, and message boxes."""

    def __init__(self, monkeypatch):
        self.servers, self.commands, self.python_starts, self.text = {}, [], True, ""
        self.messages, self.replies = [], []
        monkeypatch.setattr(windows_objects().win32api, "MessageBox", self._message_box)

    def _message_box(self, window, text, title, style):
        self.messages.append(text)
        return self.replies.pop(0) if self.replies else 1

    def create(self, name):
        return self

    @method
    def Load(self, path):
        return to_vba(int(local(path).is_file()))

    @method
    def Activate(self, command):
        if command not in self.servers:
            self.commands.append(command)
            if not self.python_starts:
                return "Python process exited."
            self.servers[command] = Server()
        return self.servers[command]

    @method
    def ExpandEnvironmentStrings(self, text):
        return re.sub("%(.*?)%", lambda found: os.environ.get(found[1], found[0]), text)

    @method
    def FileExists(self, path):
        return local(path).is_file()

    @method
    def OpenTextFile(self, path, mode, create, encoding):
        self.text = local(path).read_bytes().decode("utf-16" if encoding == -1 else "cp1252")
        return self

    @member
    def ReadAll(self):
        return self.text

    @method
    def Close(self):
        return EMPTY
