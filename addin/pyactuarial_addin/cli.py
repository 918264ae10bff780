"""The `pyactuarial` command. What takes time to load is imported within `main`, where Ctrl+C is caught."""

import argparse
import atexit
import errno
import gc
import importlib
import io
import os
import re
import signal
import sys
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager


def build_parser(first_word: str = "") -> argparse.ArgumentParser:
    """If the `first_word` names a module of `commands`, the others are not loaded."""
    import pkgutil
    from importlib.metadata import version

    from pyactuarial_addin import commands

    parser = argparse.ArgumentParser(prog="pyactuarial", description="Life insurance mathematics for spreadsheets.")
    parser.add_argument("--version", action="version", version=f"pyactuarial {version('pyactuarial')}")
    subparsers = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    names = [module.name for module in pkgutil.iter_modules(commands.__path__)]
    for name in [first_word] if first_word in names else names:
        importlib.import_module(f"{commands.__name__}.{name}").register(subparsers)
    return parser


def _with_negative_values(words: Sequence[str]) -> list[str]:
    """Join `--interest -0.5%` into one word, because argparse takes such a value for an option."""
    joined: list[str] = []
    for word in words:
        if joined and re.fullmatch(r"--\w[\w-]*", joined[-1]) and re.match(r"-[.,]?\d", word):
            joined[-1] += f"={word}"
        else:
            joined.append(word)
    return joined


def _sentence(error: Exception) -> str:
    """The system's errors in words, without their numbers."""
    from pyactuarial.reading.atomic import MAX_PATH

    if isinstance(error, MemoryError):
        return "There is not enough memory. Close other programs, or split the input."
    if not isinstance(error, OSError) or not error.strerror:
        return str(error)
    cause = error.strerror if error.strerror.endswith((".", "?")) else f"{error.strerror}."
    if not error.filename:
        return cause
    if error.errno == errno.ENOENT and sys.platform == "win32" and len(os.path.abspath(error.filename)) > MAX_PATH:
        cause = f"It is missing, or Windows does not reach a path of over {MAX_PATH} characters. Choose a shorter one."
    elif error.errno == errno.EACCES and sys.platform == "win32" and error.strerror == os.strerror(errno.EACCES):
        cause = "It is protected, or another program holds it."
    elif error.errno == errno.ENOENT and not os.path.isdir(os.path.dirname(error.filename) or "."):
        cause = "Its folder does not exist."
    elif error.errno in (errno.EEXIST, errno.ENOTDIR):
        cause = "A file stands where a folder is needed."
    return f"Cannot use {error.filename}: {cause}"


def _prepare_streams() -> None:
    """Windows would write to a file or pipe in a code page, which lacks most letters. A console takes them all."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            in_code_page = sys.platform == "win32" and not stream.isatty() and "PYTHONIOENCODING" not in os.environ
            stream.reconfigure(encoding="utf-8" if in_code_page else None, errors="backslashreplace")


def _prepare_process() -> None:
    """Spare the work that a short process of our own does not need.

    The threads of OpenBLAS gain nothing on our small products, and spin on the core that reads and writes. The garbage
    collector would search the libraries' objects again and again while they load, and once more at the end.
    """
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    gc.set_threshold(50_000)
    atexit.register(gc.freeze)


@contextmanager
def _as_interrupt() -> Iterator[None]:
    """Whatever fails after Ctrl+C is a KeyboardInterrupt. A library that is loading makes other errors of it."""
    pressed = []

    def interrupt(*unused: object) -> None:
        pressed.append(True)
        raise KeyboardInterrupt

    def report(unraisable: "sys.UnraisableHookArgs") -> None:
        if not pressed:
            usual_report(unraisable)

    usual_report = sys.unraisablehook
    is_ours = threading.current_thread() is threading.main_thread()
    if not is_ours or signal.getsignal(signal.SIGINT) is not signal.default_int_handler:
        yield
        return
    signal.signal(signal.SIGINT, interrupt)
    sys.unraisablehook = report
    try:
        yield
    except Exception:
        if not pressed:
            raise
        raise KeyboardInterrupt from None
    finally:
        signal.signal(signal.SIGINT, signal.default_int_handler)
        sys.unraisablehook = usual_report


def _run(words: Sequence[str]) -> int:
    with _as_interrupt():
        from pyactuarial.errors import ActuarialError
    try:
        with _as_interrupt():
            arguments = build_parser(*words[:1]).parse_args(_with_negative_values(words))
            return arguments.run(arguments)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or Python reports it again on exit
        return 141
    except (ActuarialError, OSError, MemoryError) as error:
        print(f"pyactuarial: {_sentence(error)}", file=sys.stderr)
        return 2


def main(argv: Sequence[str] | None = None) -> int:
    """Run a command. Bad input and files that cannot be read or written end in a sentence and status 2."""
    try:
        _prepare_streams()
        if argv is None:
            _prepare_process()
        return _run(sys.argv[1:] if argv is None else argv)
    except KeyboardInterrupt:
        print("pyactuarial: interrupted.", file=sys.stderr)
        return 130
    except ImportError as error:
        reason = str(error).strip().rpartition("\n")[2]
        print(f"pyactuarial: A library does not load ({reason}). Install pyactuarial again.", file=sys.stderr)
        return 2
    finally:
        if argv is None:  # this runs first when the process ends, before the libraries tidy up
            atexit.register(signal.signal, signal.SIGINT, signal.SIG_IGN)
