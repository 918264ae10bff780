"""Run the tests in a Windows Python under Wine. `python tests/run.py --windows [pytest options]` comes here.

`python -m tests.windows.wine --python ARGUMENTS` runs that Python instead, with this checkout installed.
Everything lies in the user's cache, or in the folder that PYACTUARIAL_WINE names.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import tomllib
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import platformdirs

ROOT = Path(__file__).resolve().parents[2]
FOLDER = Path(os.environ.get("PYACTUARIAL_WINE") or platformdirs.user_cache_path("pyactuarial-wine")).absolute()
BASE, ENVIRONMENT = FOLDER / "python", FOLDER / "my env"
PYTHON = ENVIRONMENT / "Scripts/python.exe"
PYTHON_VERSION = "3.13"
#: pip judges markers by the system that it runs on, so what only Windows needs is named.
FOR_WINDOWS = ["pywin32", "colorama", "tzdata"]
NOT_NEEDED = ("mypy", "ruff", "pyactuarial")
#: Wine trips over the fault handler.
PYTEST = ["-m", "pytest", "--quiet", "-p", "no:faulthandler", "-p", "no:cacheprovider", "-m", "not calc"]
#: These start programs in two prefixes, so Linux runs them, beside the others.
BUNDLE_TESTS = "tests/windows/test_bundle.py"
#: What meets the system. The other tests would take minutes more: name them to run them.
TESTS = [
    *("tests/windows", "tests/core", "tests/addin/commands", "tests/addin/file_valuation"),
    *("tests/addin/excel/test_install.py", "tests/addin/excel/test_checks.py"),
]
IN_PARALLEL = ["--numprocesses=2", "--dist=loadfile", "--no-loadscope-reorder"]  # the slow tests of the bridge first
#: Two peers that are slow to load. Linux runs their tests.
LEFT_OUT = [f"--ignore={BUNDLE_TESTS}", "-k", "not actxps and not lifelib"]
MOST_SECONDS = 3600

#: Wine 8 lacks CopyFile2 and VariantToString, which shutil and platform do without if they must. And its desktop
#: process, if a child were the first to need it, would keep that child's pipes open.
SITE_CUSTOMIZE = """import _winapi, ctypes, sys
vars(_winapi).pop("CopyFile2", None)
sys.modules["_wmi"] = None
ctypes.WinDLL("user32").GetDesktopWindow()
"""
#: Rust's standard library, and so python-calamine, needs this function. Wine 8 has it under its older name only.
RANDOM_LIBRARY = "LIBRARY bcryptprimitives.dll\nEXPORTS\nProcessPrng = advapi32.SystemFunction036\n"
REGISTRY = r"""REGEDIT4

[HKEY_CURRENT_USER\Software\Wine]
"Version"="win10"

[HKEY_CURRENT_USER\Software\Wine\Drivers]
"Graphics"="null"

[HKEY_LOCAL_MACHINE\Software\Microsoft\Windows\CurrentVersion\App Paths\excel.exe]
@="C:\\Office\\EXCEL.EXE"
"""


class Computer:
    """A Wine prefix with one user. Its registry claims an Excel, and it has no Python of its own."""

    def __init__(self, name, user):
        self.prefix = FOLDER / name
        self.drive = self.prefix / "drive_c"
        self.home = self.drive / "users" / user
        self.variables = {
            "PATH": os.environ["PATH"],
            "HOME": str(self.prefix),
            "USER": user,
            "LANG": "C.UTF-8",
            "WINEPREFIX": str(self.prefix),
            "OPENBLAS_NUM_THREADS": "1",  # the tests already use every core
            "MPLBACKEND": "Agg",  # there is no screen
            "WINEDEBUG": "-all",
            # numpy needs functions that only Microsoft's own C runtime has. It comes with the Python.
            "WINEDLLOVERRIDES": "mscoree,mshtml,winemenubuilder.exe,winedbg.exe=;ucrtbase=n,b",
        }

    def set_up(self):
        library = self.drive / "windows/system32/bcryptprimitives.dll"
        if library.exists():
            return
        shutil.rmtree(self.prefix, ignore_errors=True)  # Wine would take a half-made one for finished
        self.prefix.mkdir(parents=True)
        (self.prefix / "settings.reg").write_text(REGISTRY)
        (self.prefix / "random.def").write_text(RANDOM_LIBRARY)
        for command in (["wineboot", "--init"], ["regedit", "/S", self.path(self.prefix / "settings.reg")]):
            done = self.run(*command)
            assert done.returncode == 0, done
        self.shut_down()
        subprocess.run(["ld", "-mi386pep", "--shared", "-e0", "-o", library, self.prefix / "random.def"], check=True)

    def path(self, path):
        inside = path.is_relative_to(self.drive)
        return (f"C:/{path.relative_to(self.drive)}" if inside else f"Z:{path}").replace("/", "\\")

    def run(self, *command, folder=ROOT, show=False):
        """Run a Windows program. It writes to a pipe, since it cannot write to a Unix file."""
        words = [self.path(word) if isinstance(word, Path) else word for word in command]
        words = ["timeout", "--foreground", str(MOST_SECONDS), "wine", *words]
        pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "stderr": subprocess.STDOUT}
        said = b""
        with subprocess.Popen(words, cwd=folder, env=self.variables, **pipes) as process:
            process.stdin.close()
            while text := process.stdout.read1():
                said += text
                if show:
                    print(text.decode(errors="replace").replace("\r\n", "\n"), end="", flush=True)
        return subprocess.CompletedProcess(words, process.returncode, said.decode(errors="replace"))

    def shut_down(self):
        for option in ("--kill", "--wait"):
            subprocess.run(["wineserver", option], env=self.variables, capture_output=True)


COMPUTER = Computer("computer", "Jürg Müller")


def install_python():
    """conda-forge's build, which brings Microsoft's C runtime."""
    last = BASE / "Lib/sitecustomize.py"
    if last.exists():
        return
    conda = next(filter(None, map(shutil.which, ("micromamba", "mamba", "conda"))), None)
    if conda is None:
        raise SystemExit("The Windows Python comes from conda-forge. Install micromamba, mamba or conda.")
    shutil.rmtree(BASE, ignore_errors=True)
    variables = {"CONDA_SUBDIR": "win-64", "CONDA_OVERRIDE_WIN": "10", "CONDA_PKGS_DIRS": str(FOLDER / "packages")}
    command = [conda, "create", "--yes", "--quiet", "--prefix", BASE, "--override-channels", "--channel=conda-forge"]
    subprocess.run([*command, f"python={PYTHON_VERSION}"], env=os.environ | variables, check=True)
    last.write_text(SITE_CUSTOMIZE)


def make_environment(folder):
    """A virtual environment as `python -m venv` lays it out."""
    (folder / "Scripts").mkdir(parents=True, exist_ok=True)
    (folder / "pyvenv.cfg").write_text(f"home = {COMPUTER.path(BASE)}\n", "utf-8")
    if not (folder / "Scripts/python.exe").exists():
        shutil.copy(BASE / "Lib/venv/scripts/nt/venvlauncher.exe", folder / "Scripts/python.exe")


def install_wheels(environment, *pip_arguments):
    """Have this system's pip fetch or build wheels, and unpack them. pip under Wine would take far longer."""
    import installer
    from installer.destinations import SchemeDictionaryDestination
    from installer.sources import WheelFile

    places = {"purelib": "Lib/site-packages", "platlib": "Lib/site-packages", "scripts": "Scripts"}
    scheme = {kind: str(environment / place) for kind, place in (places | {"headers": "Include", "data": ""}).items()}
    python = COMPUTER.path(environment / "Scripts/python.exe")
    with tempfile.TemporaryDirectory() as folder:
        subprocess.run([sys.executable, "-m", "pip", "--quiet", *pip_arguments], cwd=folder, check=True)
        for file in Path(folder).glob("*.whl"):
            with WheelFile.open(file) as wheel:
                target = SchemeDictionaryDestination(scheme, python, "win-amd64", overwrite_existing=True)
                installer.install(wheel, target, {})


def install_dependencies():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text("utf-8"))["project"]
    extras = [one for name, listed in project["optional-dependencies"].items() if name != "benchmark" for one in listed]
    wanted = [one for one in [*project["dependencies"], *extras, *FOR_WINDOWS] if not one.startswith(NOT_NEEDED)]
    installed = ENVIRONMENT / "requirements.txt"
    if installed.exists() and installed.read_text().split("\n") == wanted:
        return
    shutil.rmtree(ENVIRONMENT, ignore_errors=True)
    platform = ["--platform=win_amd64", f"--python-version={PYTHON_VERSION}", "--only-binary=:all:"]
    install_wheels(ENVIRONMENT, "download", *platform, *wanted)
    installed.write_text("\n".join(wanted))


def install_project(environment, checkout):
    for old in (environment / "Lib/site-packages").glob("pyactuarial*"):
        shutil.rmtree(old)
    install_wheels(environment, "wheel", "--no-deps", checkout)


def set_up():
    with ThreadPoolExecutor() as pool:
        for step in [pool.submit(one) for one in (install_dependencies, COMPUTER.set_up, install_python)]:
            step.result()
    install_project(ENVIRONMENT, ROOT)
    make_environment(ENVIRONMENT)


def run_tests():
    variables = os.environ | {"PYACTUARIAL_WINE": str(FOLDER), "PYACTUARIAL_WINE_READY": "1"}
    command = [sys.executable, *PYTEST, BUNDLE_TESTS]
    with ThreadPoolExecutor() as pool:
        bundle = pool.submit(subprocess.run, command, cwd=ROOT, env=variables, capture_output=True, text=True)
        others = COMPUTER.run(PYTHON, *PYTEST, *IN_PARALLEL, *LEFT_OUT, *TESTS, show=True)
        print(f"The bundle:\n{bundle.result().stdout}{bundle.result().stderr}", end="")
    return others.returncode or bundle.result().returncode


def main(arguments):
    try:
        set_up()
        if not arguments:
            return run_tests()
        words = arguments[1:] if arguments[0] == "--python" else [*PYTEST, *arguments]
        return COMPUTER.run(PYTHON, *words, show=True).returncode
    finally:
        COMPUTER.shut_down()


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
