"""Price a policy as Excel would, with the installed add-in, settings and Python, and press a button."""

import sys

from pyactuarial_addin.excel import windows
from tests.addin.excel.simulator import Excel
from tests.windows.bridge import Windows


class Patch:
    """Takes the place of pytest's monkeypatch, which a bundle lacks. Nothing needs undoing."""

    setattr = staticmethod(setattr)

    def setitem(self, mapping, key, value):
        mapping[key] = value


with Windows() as system:
    excel = Excel(windows.addin_path(), Patch(), system)
    print(f"{excel.call('PA_GROSS_PREMIUM', 'MWI', 0.035, 'CH1942', 30.0, 25.0, 10000.0):.2f}")
    excel.model.answer_dialogs("1")
    excel.click("templates")
    print(excel.app.ActiveWorkbook.Name, ascii(sys.path), ascii(system.commands))
