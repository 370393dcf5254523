"""The one writer that every format goes through."""

import fcntl
import os
import re
import stat
import sys
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager, suppress
from functools import cache
from glob import glob
from importlib import import_module
from typing import IO

from implicit_cover.base.errors import InputError
from implicit_cover.files.text import COMPRESSORS, MemoryFile, PathLike

_DRAFT = ".implicit-cover-{}.tmp"
_OPEN_FILES = "/proc/self/fd"


def is_stream(path: PathLike) -> bool:
    """Such as /dev/null or a named pipe, which is written to and never replaced."""
    is_device = os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path))
    return path == "-" or is_device or _descriptor_of(path) is not None


def require_writable(path: PathLike) -> None:
    if is_stream(path):
        return
    folder = os.path.dirname(os.path.realpath(path))
    if os.path.isdir(path):
        raise InputError("this is a folder, and cannot be written as a file", os.fspath(path))
    if not (os.path.isdir(folder) and os.access(folder, os.W_OK)):
        raise InputError("its folder does not exist, or cannot be written", os.fspath(path))


def save(path: PathLike, content: str | bytes) -> None:
    """Write a file, or standard output for "-". A file is replaced only by a whole new one."""
    data = content.encode(errors="replace") if isinstance(content, str) else content
    if isinstance(path, MemoryFile):
        path.content = data
        return
    if path == "-":
        sys.stdout.write(data.decode())
        return
    with blaming(path):
        data = packed(path, data)
        if is_stream(path):
            _append(path, [data])
        else:
            with draft_of(path) as (file, keep):
                file.write(data)
                keep()


def packed(path: PathLike, data: bytes) -> bytes:
    """As the extension asks. Pieces that are packed one by one make one file together."""
    module = COMPRESSORS.get(os.path.splitext(path)[1].lower())
    return import_module(module).compress(data) if module else data


@contextmanager
def blaming(path: PathLike) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None


def _append(stream: PathLike, pieces: Iterable[bytes]) -> None:
    sys.stdout.flush()
    descriptor = _descriptor_of(stream)
    with open(stream if descriptor is None else os.dup(descriptor), "ab") as file:
        file.writelines(pieces)


def _descriptor_of(path: PathLike) -> int | None:
    """For a name such as /dev/stdout. The shell may have opened a log there, which must grow."""
    name = os.path.abspath(path)
    if number := re.fullmatch(r"/(?:dev|proc/self)/fd/([0-9]{1,9})", name):
        return int(number[1])
    for descriptor in (1, 2):
        with suppress(OSError):
            if os.path.samestat(os.stat(name), os.fstat(descriptor)):
                return descriptor
    return None


@contextmanager
def draft_of(path: PathLike) -> Iterator[tuple[IO[bytes], Callable[[], None]]]:
    """An open file, and the function that puts it in the place of `path`.

    Where the system allows it, a draft has no name until it is whole, so a kill leaves none.
    """
    target, is_device = os.path.realpath(path), is_stream(path)
    folder = (os.environ.get("TMPDIR") or "/tmp") if is_device else os.path.dirname(target)
    _remove_abandoned_drafts(folder)
    draft = os.path.join(folder, _DRAFT.format(os.urandom(8).hex()))

    def keep() -> None:
        with blaming(path):
            file.flush()
            if is_device:
                file.seek(0)
                _append(path, file)
                return
            with suppress(FileNotFoundError):
                os.fchmod(file.fileno(), stat.S_IMODE(os.stat(target).st_mode))
            os.fsync(file.fileno())
            if unnamed is not None:
                # Only with a `src_dir_fd` does Python follow the link to the open file.
                os.link(f"{_OPEN_FILES}/{unnamed}", draft, src_dir_fd=unnamed)
            os.replace(draft, target)

    try:
        unnamed = _unnamed_file(folder)
        with open(_named_file(draft) if unnamed is None else unnamed, "r+b") as file:
            yield file, keep
    finally:
        with suppress(OSError):
            os.unlink(draft)


def _unnamed_file(folder: str) -> int | None:
    if hasattr(os, "O_TMPFILE") and os.path.isdir(_OPEN_FILES):
        with suppress(OSError):
            return _held(os.open(folder, os.O_RDWR | os.O_TMPFILE, 0o666))
    return None


def _named_file(path: str) -> int:
    """Until it is held, another run may take it for abandoned and remove it."""
    while True:
        descriptor = _held(os.open(path, os.O_RDWR | os.O_CREAT | os.O_EXCL, 0o666))
        if os.path.exists(path):
            return descriptor
        os.close(descriptor)


def _held(descriptor: int) -> int:
    """The lock ends with its process, so it tells a draft in use from an abandoned one."""
    with suppress(OSError):  # Some network file systems have no locks.
        fcntl.flock(descriptor, fcntl.LOCK_EX)
    return descriptor


@cache
def _remove_abandoned_drafts(folder: str) -> None:
    """Once for each process, since a batch saves thousands of files in one folder."""
    for name in glob(_DRAFT.format("[0-9a-f]" * 16), root_dir=folder):
        with suppress(OSError), open(path := os.path.join(folder, name), "r+b") as draft:
            fcntl.flock(draft, fcntl.LOCK_EX | fcntl.LOCK_NB)
            os.unlink(path)
