"""The one reader that every format goes through."""

import codecs
import logging
import os
import sys
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from importlib import import_module
from io import BytesIO
from typing import IO, Any

from implicit_cover.base.errors import InputError, Stopped
from implicit_cover.base.limits import MAX_DIGITS, MAX_FILE_BYTES

PathLike = str | os.PathLike[str]

COMPRESSORS = {".gz": "gzip", ".xz": "lzma", ".bz2": "bz2"}
_MAGIC = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\x00": "lzma", b"BZh": "bz2"}
_MARKS = {
    codecs.BOM_UTF32_LE: "UTF-32",
    codecs.BOM_UTF32_BE: "UTF-32",
    codecs.BOM_UTF16_LE: "UTF-16",
    codecs.BOM_UTF16_BE: "UTF-16",
}
_DOS_END_OF_FILE = b"\x1a"
_KEPT_UNMEASURED = 16 << 20
_log = logging.getLogger("implicit_cover")


class MemoryFile(str):
    """A file name that carries the file's content, for a job that must leave nothing on a disk."""

    content: bytes | None = None


@dataclass(frozen=True)
class Source:
    """A text without compression or byte-order mark, whose lines end in a line feed."""

    name: str
    data: bytes
    """UTF-8, except that a line may be Windows-1252."""
    strict: bool = False
    """Warnings are errors: for telling formats apart by which one fits."""
    with_returns: bytes | None = None
    """The text before its carriage returns became line feeds, if quotes may hold one."""

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line with its number, without the line end."""
        for number, line in enumerate(BytesIO(self.data), 1):
            yield number, decode(line.rstrip(b"\n"))

    def text(self) -> str:
        try:
            return self.data.decode()
        except UnicodeDecodeError:
            return "\n".join(map(decode, self.data.split(b"\n")))

    def json(self, parse_int: Callable[[str], object] = int) -> Any:
        """The JSON value that the text holds, with decimals kept exact."""
        import json
        from decimal import Decimal

        try:
            return json.loads(self.text(), parse_float=Decimal, parse_int=parse_int)
        except (ValueError, ArithmeticError, RecursionError) as error:
            cause = f"the JSON is damaged: {getattr(error, 'msg', error)}"
            raise self.error(getattr(error, "lineno", None), cause) from None

    def line_at(self, position: int) -> int:
        return self.data.count(b"\n", 0, position) + 1

    def error(self, line: int | None, cause: str) -> InputError:
        return InputError(cause, self.name, line)

    def warn(self, line: int, cause: str) -> None:
        if self.strict:
            raise self.error(line, cause)
        _log.warning("%s:%d: %s", self.name, line, cause)

    def compare_count(self, line: int, things: str, declared: int, found: int) -> None:
        """The body wins over the header, with a warning."""
        if declared != found:
            self.warn(line, f"the header says {declared} {things}, but there are {found}")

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
    return source_of(load_bytes(path), "<stdin>" if path == "-" else os.fspath(path))


def load_bytes(path: PathLike) -> bytes:
    if isinstance(path, MemoryFile) and path.content is not None:
        return path.content
    name = "<stdin>" if path == "-" else os.fspath(path)
    try:
        if path == "-":
            return _joined(_chunks(sys.stdin.buffer, name))
        with open(path, "rb") as file:
            _require_size(os.fstat(file.fileno()).st_size, name)
            return _joined(_chunks(file, name))
    except OSError as error:
        raise InputError(error.strerror or str(error), name) from None


def source_of(data: bytes, name: str = "<text>") -> Source:
    data = _decompressed(data, name)
    if encoding := next((codec for mark, codec in _MARKS.items() if data.startswith(mark)), None):
        try:
            data = data.decode(encoding).encode()
        except UnicodeDecodeError as error:
            raise InputError(f"the {encoding} text is damaged: {error.reason}", name) from None
    data = data.removeprefix(codecs.BOM_UTF8).removesuffix(_DOS_END_OF_FILE)
    with_returns = data if b"\r" in data and b'"' in data else None
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    source = Source(name, data, with_returns=with_returns)
    if (position := data.find(b"\0")) >= 0:
        cause = "a NUL byte shows that this is not text, or UTF-16 without its byte-order mark"
        raise source.error(source.line_at(position), cause)
    return source


def _decompressed(data: bytes, name: str) -> bytes:
    module = next((module for magic, module in _MAGIC.items() if data.startswith(magic)), None)
    if module is None:
        return data
    try:
        with import_module(module).open(BytesIO(data)) as file:
            if len(text := file.read(_KEPT_UNMEASURED)) < _KEPT_UNMEASURED:
                return bytes(text)
            # A large text is measured before it is kept, so that a bomb takes no memory.
            file.seek(0)
            deque(_chunks(file, name), maxlen=0)
            file.seek(0)
            return _joined(_chunks(file, name))
    except (InputError, MemoryError, Stopped):
        raise
    except Exception as error:  # each library has its own
        raise InputError(f"the compressed data is damaged: {error}", name) from None


def _chunks(file: IO[bytes], name: str) -> Iterator[bytes]:
    size = 0
    while chunk := file.read(1 << 20):
        _require_size(size := size + len(chunk), name)
        yield chunk


def _require_size(size: int, name: str) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"the text is beyond the limit of {MAX_FILE_BYTES >> 20} MiB", name)


def _joined(chunks: Iterable[bytes]) -> bytes:
    content = BytesIO()  # unlike b"".join, it never holds the text twice
    content.writelines(chunks)
    return content.getvalue()
