"""Set up what the tests need and run them all: `python tests/run.py [pytest options]`.

The packages go into `.venv-test`. On Debian and Ubuntu a missing LibreOffice is installed too.
With `--windows` the tests run in a Windows Python under Wine instead, which is installed likewise.
"""

import os
import shutil
import subprocess
import sys
import venv
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
ENVIRONMENT = ROOT / ".venv-test"
PYTHON = ENVIRONMENT / ("Scripts/python.exe" if sys.platform == "win32" else "bin/python")
LIBREOFFICE = ["libreoffice-calc", "libreoffice-script-provider-python", "python3-uno", "poppler-utils"]
IN_PARALLEL = ["--numprocesses=auto", "--maxprocesses=4", "--dist=loadfile", "--no-loadscope-reorder"]
#: Without the preloader, one start in a few thousand fails: Linux has put the heap where Windows keeps its shared data.
WINE = ["wine", "wine64", "wine64-preloader", "binutils"]


def install_packages():
    if not PYTHON.exists():
        venv.create(ENVIRONMENT, with_pip=True, symlinks=sys.platform != "win32")
    subprocess.run(
        [PYTHON, "-m", "pip", "install", "--quiet", "--no-compile", "--editable", ".[test]"], cwd=ROOT, check=True
    )


def install_programs(packages, otherwise):
    if not shutil.which("apt-get"):
        print(otherwise)
        return
    if subprocess.run(["dpkg", "--status", *packages], capture_output=True).returncode == 0:
        return
    print(f"Installing {', '.join(packages)}.", flush=True)
    apt = [*(["sudo"] if os.geteuid() else []), "env", "DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]
    subprocess.run([*apt, "update"], check=True)
    subprocess.run([*apt, "install", "--no-install-recommends", *packages], check=True, stdout=subprocess.DEVNULL)


if __name__ == "__main__":
    options = [word for word in sys.argv[1:] if word != "--windows"]
    if "--windows" in sys.argv and sys.platform != "win32":
        programs = WINE, "The tests need a 64-bit Wine with its preloader, and GNU ld."
        command = ["tests.windows.wine", *options]
    else:
        programs = LIBREOFFICE, "The tests in Calc need LibreOffice with Python support, and are skipped without it."
        command = ["pytest", "--quiet", *(options or IN_PARALLEL)]
    with ThreadPoolExecutor() as pool:
        for step in [pool.submit(install_programs, *programs), pool.submit(install_packages)]:
            step.result()
    sys.exit(subprocess.run([PYTHON, "-m", *command], cwd=ROOT).returncode)
