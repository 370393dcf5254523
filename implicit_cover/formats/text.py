"""The one reader and the one writer that every format goes through."""

import codecs
import logging
import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass
from importlib import import_module
from io import BytesIO
from typing import IO

from implicit_cover.model.errors import InputError
from implicit_cover.model.limits import MAX_DIGITS, MAX_FILE_BYTES

PathLike = str | os.PathLike[str]

COMPRESSORS = {".gz": "gzip", ".xz": "lzma", ".bz2": "bz2"}
_MAGIC = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\x00": "lzma", b"BZh": "bz2"}
_log = logging.getLogger("implicit_cover")


@dataclass(frozen=True)
class Source:
    """A text without compression or byte-order mark, whose lines end in a line feed."""

    name: str
    data: bytes
    """UTF-8, except that a line may be Windows-1252."""

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line with its number, without the line end."""
        for number, line in enumerate(BytesIO(self.data), 1):
            yield number, decode(line.rstrip(b"\n"))

    def line_at(self, position: int) -> int:
        return self.data.count(b"\n", 0, position) + 1

    def error(self, line: int | None, cause: str) -> InputError:
        return InputError(cause, self.name, line)

    def warn(self, line: int, cause: str) -> None:
        _log.warning("%s:%d: %s", self.name, line, cause)

    def whole_number(self, line: int, word: str, meaning: str) -> int:
        if not (word.isascii() and word.isdigit() and len(word) <= MAX_DIGITS):
            raise self.error(line, f"{meaning} must be a whole number, not {word!r:.40}")
        return int(word)


def decode(line: bytes) -> str:
    try:
        return line.decode()
    except UnicodeDecodeError:
        return line.decode("cp1252", errors="replace")


def load(path: PathLike) -> Source:
    """Read a file, or standard input for "-"."""
    name = "<stdin>" if path == "-" else os.fspath(path)
    try:
        if path == "-":
            return source_of(_read_within_limit(sys.stdin.buffer, name), name)
        with open(path, "rb") as file:
            return source_of(_read_within_limit(file, name), name)
    except OSError as error:
        raise InputError(error.strerror or str(error), name) from None


def source_of(data: bytes, name: str = "<text>") -> Source:
    data = _decompressed(data, name)
    if data.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        try:
            data = data.decode("utf-16").encode()
        except UnicodeDecodeError as error:
            raise InputError(f"the UTF-16 text is damaged: {error.reason}", name) from None
    data = data.removeprefix(codecs.BOM_UTF8)
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    source = Source(name, data)
    if (position := data.find(b"\0")) >= 0:
        raise source.error(source.line_at(position), "a NUL byte shows that this is not text")
    return source


def _decompressed(data: bytes, name: str) -> bytes:
    module = next((module for magic, module in _MAGIC.items() if data.startswith(magic)), None)
    if module is None:
        return data
    try:
        with import_module(module).open(BytesIO(data)) as file:
            return _read_within_limit(file, name)
    except (InputError, MemoryError):
        raise
    except Exception as error:  # each library has its own
        raise InputError(f"the compressed data is damaged: {error}", name) from None


def _read_within_limit(file: IO[bytes], name: str) -> bytes:
    content = BytesIO()
    while chunk := file.read(1 << 20):
        content.write(chunk)
        if content.tell() > MAX_FILE_BYTES:
            raise InputError(f"the text is beyond the limit of {MAX_FILE_BYTES >> 20} MiB", name)
    return content.getvalue()


def save(path: PathLike, text: str) -> None:
    """Write a file, or standard output for "-". A file is replaced only by a whole new one."""
    if path == "-":
        sys.stdout.write(text)
        return
    data = text.encode()
    if module := COMPRESSORS.get(os.path.splitext(path)[1].lower()):
        data = import_module(module).compress(data)
    target = os.path.realpath(path)
    draft = f"{target}.{os.urandom(4).hex()}.tmp"
    try:
        with open(draft, "xb") as file:
            file.write(data)
            file.flush()
            os.fsync(file.fileno())
        os.replace(draft, target)
    finally:
        with suppress(OSError):
            os.unlink(draft)
