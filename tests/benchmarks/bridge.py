"""Excel's bridge beside that of 0.1.0, through the real DLL and COM: `python -m tests.benchmarks.bridge CHECKOUT`.

CHECKOUT holds the source of 0.1.0. It needs Windows, or `python -m tests.windows.wine --python` in place of `python`.
Each side makes the COM calls that its VBA makes. The VBA's own time is left out: only an interpreter could run it here.
"""

import math
import os
import statistics
import sys
import sysconfig
import tempfile
import time
import venv
from pathlib import Path

import pythoncom
import win32api

from pyactuarial_addin import call
from pyactuarial_addin.excel.settings import Settings, library_names
from tests.windows.bridge import END, Windows, activate
from tests.windows.com import CALL, Remote

ROUNDS, WARM_CALLS = 7, 300
POLICY = ("PA_ANNUITY", False, "GRM95", 0.02, 65.0, pythoncom.ArgNotFound, pythoncom.ArgNotFound, 12.0)
AGES = ("PA_ANNUITY", False, "GRM95", 0.02, [[20.0 + row % 50] for row in range(100_000)])


def released(library, command):
    def calculate(message):
        server = activate(library, command)
        member = server.GetIDsOfNames("CallUDF")
        return server.Invoke(member, 0, CALL, True, "pyactuarial_addin.excel.udfs", "calculate", message)

    return calculate


def today(library, command):
    server = activate(library, command)
    names = Remote(server).vba_get("Variables")
    Remote(server).vba_get("RestoreVariables", [win32api.ExpandEnvironmentStrings(names)])
    return lambda message: server.Invoke(pythoncom.DISPID_VALUE, 0, CALL, True, message)


def python_for(checkout, folder):
    """An environment with that checkout's source before this one's packages."""
    venv.create(folder)
    lines = [checkout, checkout / "addin", f"import site; site.addsitedir({sysconfig.get_path('purelib')!a})"]
    (folder / "Lib/site-packages/source.pth").write_text("\n".join(map(str, lines)), "locale")
    return folder / "Scripts/python.exe"


def seconds(work, *arguments):
    start = time.perf_counter()
    work(*arguments)
    return time.perf_counter() - start


def one_round(connect, library, python):
    command = f'"{python}" -E -P -m pyactuarial_addin.excel.server $(CLSID) {os.urandom(4).hex()}'
    start = time.perf_counter()
    calculate = connect(library, command)
    answer = calculate(POLICY)
    started = time.perf_counter() - start
    assert math.isclose(answer, call("PA_ANNUITY", "GRM95", 0.02, 65, None, None, 12), rel_tol=1e-12)
    warm = statistics.median(seconds(calculate, POLICY) for _ in range(WARM_CALLS))
    times = {"Start, to the first answer": started, "Warm call": warm, "100,000 ages": seconds(calculate, AGES)}
    activate(library, command, END)
    return times


def main(checkout):
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder, Windows() as system:
        system.Load(str(Settings.of_this_python().libraries / library_names()[1]))
        sources = {released: Path(checkout).resolve(), today: Path(__file__).parents[2]}
        pythons = {side: python_for(source, Path(folder, side.__name__)) for side, source in sources.items()}
        rounds = [[one_round(side, system.library, pythons[side]) for side in sources] for _ in range(ROUNDS + 1)]
    print(f"{'Median, ms':<28}{'0.1.0':>10}{'today':>10}{'ratio':>8}")
    for step in rounds[0][0]:  # the first round compiles the source, and is not counted
        before, now = (1000 * statistics.median(one[side][step] for one in rounds[1:]) for side in (0, 1))
        print(f"{step:<28}{before:>10.2f}{now:>10.2f}{now / before:>8.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
