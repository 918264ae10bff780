"""What the benchmarks share: timing in turns, timing a command, and the last release to compare with."""

import io
import os
import subprocess
import sys
import tarfile
import time
from pathlib import Path

ROOT = Path(__file__).parents[2]
#: The commit of release 0.1.0.
RELEASE = "557b3c7"

#: Starts the command from a small process. A child's peak memory starts at its parent's, so ours must not be that.
_MEASURE = """
import os, subprocess, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(subprocess.Popen(sys.argv[1:], stdout=subprocess.DEVNULL).pid, 0)
print(time.perf_counter() - start, usage.ru_maxrss * (1 if sys.platform == "darwin" else 1024))
sys.exit(bool(status))
"""


def timed(work):
    start = time.perf_counter()
    result = work()  # held until the clock has stopped, so that nobody pays for freeing it
    return time.perf_counter() - start, result


def in_turns(runs, turns):
    """The times of each of `runs`. A turn lasts a second or more, so that a slow spell of the machine meets all."""
    times = {name: [] for name in runs}
    for _ in range(turns):
        for name, work in runs.items():
            until = time.perf_counter() + 1
            while time.perf_counter() < until:
                times[name].append(timed(work)[0])
    return times


def released(folder):
    """Unpack the release from the repository's history, and return its root."""
    archive = subprocess.check_output(["git", "archive", RELEASE, "pyactuarial", "addin"], cwd=ROOT)
    with tarfile.open(fileobj=io.BytesIO(archive)) as files:
        files.extractall(folder / "released", filter="data")
    return compiled(folder / "released")


def compiled(root):
    """Leave the packages as an installation does, so that no start has to compile them."""
    python(root, "-m", "compileall", "-q", "pyactuarial", "addin")
    return root


def python(root, *arguments):
    """What Python prints when it runs with the packages under `root`."""
    environment = os.environ | {"PYTHONPATH": os.pathsep.join([str(root), str(root / "addin")])}
    return subprocess.check_output([sys.executable, *map(str, arguments)], cwd=root, env=environment, text=True)


def measured(root, *arguments):
    """The seconds and the peak bytes of a new Python process, with its start. It needs a Unix."""
    seconds, peak = python(root, "-c", _MEASURE, sys.executable, *arguments).split()
    return float(seconds), int(peak)


def verdict(ratio, *, least=None, most=None):
    met = ratio >= least if least else ratio <= most
    return f"{ratio:.2f}; the target is {f'at least {least:g}' if least else f'at most {most:.3g}'}: " + (
        "met" if met else "MISSED"
    )
