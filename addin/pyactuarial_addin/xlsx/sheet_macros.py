"""The macros behind a template's buttons. Each hands over to the add-in."""

import re
from collections.abc import Sequence

from pyactuarial_addin.xlsx import ADDIN_FILE
from pyactuarial_addin.xlsx.package import pack, unpack
from pyactuarial_addin.xlsx.project import PROJECT_PART, macro_file

# If the add-in were not open, Run would look for a file of its name in the current folder, and run that.
_HAND_OVER = f"""Option Explicit

Private Sub HandOver(ByVal key As String)
    Dim loaded As Workbook
    On Error Resume Next
    Set loaded = Application.Workbooks("{ADDIN_FILE}")
    On Error GoTo 0
    If loaded Is Nothing Then
        MsgBox "This button needs the pyactuarial add-in. Run 'pyactuarial install', then start Excel again.", _
            vbExclamation, "pyactuarial"
    Else
        Application.Run "{ADDIN_FILE}!PyactuarialPress", key
    End If
End Sub
"""


def macro_name(key: str) -> str:
    """The macro that presses the button `key`."""
    return f"Press_{key}"


def vba_project(keys: Sequence[str]) -> bytes:
    """The vbaProject.bin of a template with these buttons.

    The workbook's code name must be `ThisWorkbook` and one sheet's `Sheet1`, as XlsxWriter has them by default.
    Excel adds the modules of further sheets by itself.
    """
    macros = (f'Public Sub {macro_name(key)}()\n    HandOver "{key}"\nEnd Sub\n' for key in dict.fromkeys(keys))
    return macro_file(".xlsm", {"SheetButtons": "\n".join([_HAND_OVER, *macros])})[PROJECT_PART]


def without_macros(workbook: bytes) -> bytes:
    """A template whose buttons keep their captions, and have no macro."""
    parts = unpack(workbook)
    if parts.pop(PROJECT_PART, None) is None:
        return workbook
    mentions = re.compile(rb"<(?:Default|Relationship) [^<>]*vbaProject[^<>]*/>|<x:FmlaMacro>[^<]*</x:FmlaMacro>")
    return pack({name: mentions.sub(b"", part) for name, part in parts.items()})
