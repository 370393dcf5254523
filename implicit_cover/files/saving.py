"""The one writer that every format goes through."""

import os
import re
import stat
import sys
from contextlib import suppress
from importlib import import_module

from implicit_cover.base.errors import InputError
from implicit_cover.files.text import COMPRESSORS, MemoryFile, PathLike


def require_writable(path: PathLike) -> None:
    if path == "-" or _is_device(path) or _descriptor_of(path) is not None:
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
    if module := COMPRESSORS.get(os.path.splitext(path)[1].lower()):
        data = import_module(module).compress(data)
    try:
        if (descriptor := _descriptor_of(path)) is not None:
            sys.stdout.flush()
            with open(descriptor, "wb", closefd=False) as stream:
                stream.write(data)
        elif _is_device(path):
            with open(path, "wb") as device:
                device.write(data)
        else:
            _replace(os.path.realpath(path), data)
    except OSError as error:
        raise OSError(error.errno, error.strerror, os.fspath(path)) from None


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


def _is_device(path: PathLike) -> bool:
    """Such as /dev/null or a named pipe, which must be written to and never replaced."""
    return os.path.exists(path) and not (os.path.isfile(path) or os.path.isdir(path))


def _replace(target: str, data: bytes) -> None:
    draft = os.path.join(os.path.dirname(target), f".{os.urandom(8).hex()}.tmp")
    try:
        with open(draft, "xb") as file:
            with suppress(FileNotFoundError):
                os.fchmod(file.fileno(), stat.S_IMODE(os.stat(target).st_mode))
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            os.unlink(draft)
