"""The code that runs in LibreOffice's own Python, which may be as old as 3.8.

It uses the standard library and UNO alone, and its imports are relative, because the extension carries this package
under another name. Our own Python also imports those that need no UNO, such as `wire`, `process` and `formulas`.
"""

SERVICE = "org.pyactuarial.Calc"
#: Tells a worker which build of the extension started it.
BUILD_VARIABLE = "PYACTUARIAL_CALC_BUILD"
#: Names the file that answers the dialogs of a Calc that runs unattended.
SCRIPT_VARIABLE = "PYACTUARIAL_CALC_SCRIPT"
#: The key by which a script has the formulas mended at once, and not when Calc is idle.
SETTLE = "settle"


def button_url(key: str) -> str:
    """What a menu entry or a button on a sheet dispatches."""
    return f"service:{SERVICE}?{key}"
