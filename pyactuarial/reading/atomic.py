"""Write a file whole or not at all."""

import errno
import os
import shutil
import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from pyactuarial.errors import UnreadableError

#: Windows takes a longer path only in its extended form, unless a policy says otherwise.
MAX_PATH = 259
#: A virus scanner or the search index holds a new file for a moment.
_PAUSES = (0.05, 0.15, 0.3, 0.5)


def check_distinct(*paths: str | os.PathLike[str] | None) -> None:
    """Refuse to write over an input, or two outputs to one file."""
    given = [path for path in paths if path]
    for place, path in enumerate(given):
        for other in given[:place]:
            both_exist = os.path.exists(path) and os.path.exists(other)
            if os.path.realpath(path) == os.path.realpath(other) or (both_exist and os.path.samefile(path, other)):
                raise UnreadableError(f"{path} would be overwritten while it is needed. Choose another name.")


def check_replaceable(path: str | os.PathLike[str]) -> None:
    """Refuse what is no ordinary file, is write-protected, or on Windows is open in a program such as Excel."""
    target = _reachable(Path(os.path.realpath(path)))
    if target.is_dir():
        raise IsADirectoryError(errno.EISDIR, "This is a folder, not a file", os.fspath(path))
    if not target.exists():
        return
    if not target.is_file():
        raise OSError(errno.EINVAL, "This is not an ordinary file", os.fspath(path))
    if not os.access(target, os.W_OK):  # renaming would get round the protection
        raise PermissionError(errno.EACCES, "The file is write-protected", os.fspath(path))
    if sys.platform == "win32":
        when_free(lambda: os.rename(target, target), path)


def when_free(action: Callable[[], object], path: str | os.PathLike[str]) -> None:
    """Act on a file, waiting up to a second for other programs to let go of `path`."""
    for pause in _PAUSES:
        with suppress(PermissionError):
            action()
            return
        time.sleep(pause)
    try:
        action()
    except PermissionError as error:
        cause = "It is open in another program, or protected. Close it and try again"
        raise PermissionError(error.errno, cause, os.fspath(path)) from None


def extended(path: Path) -> Path:
    """The form of a path in which Windows does not limit its length. Elsewhere, the path itself."""
    text = os.path.abspath(path)
    if sys.platform != "win32" or text.startswith("\\\\?\\"):
        return path
    return Path(rf"\\?\UNC{text[1:]}" if text.startswith("\\\\") else rf"\\?\{text}")


def _reachable(path: Path) -> Path:
    return extended(path) if len(str(path)) > MAX_PATH else path


def _flush(path: Path) -> None:
    with path.open("rb+") as written:
        os.fsync(written.fileno())


@contextmanager
def replacing(path: str | os.PathLike[str]) -> Iterator[Path]:
    """Yield a temporary path beside `path`, with the same suffix, and rename it to `path` on success.

    On any failure or interrupt the temporary file is removed and an old `path` stays as it was.
    """
    check_replaceable(path)
    target = _reachable(Path(os.path.realpath(path)))
    temporary = _reachable(target.with_name(f".{target.stem[:40]}.{os.urandom(6).hex()}.part{target.suffix}"))
    try:
        try:
            temporary.touch(exist_ok=False)
        except OSError as error:
            raise OSError(error.errno, error.strerror, os.fspath(path)) from None
        yield temporary
        when_free(lambda: _flush(temporary), path)
        with suppress(FileNotFoundError):
            shutil.copymode(target, temporary)
        when_free(lambda: os.replace(temporary, target), path)
    finally:
        with suppress(OSError):
            when_free(lambda: temporary.unlink(missing_ok=True), path)
