"""The one reader that every format goes through."""

import logging
import os
import re
import sys
from collections import Counter, deque
from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from io import BytesIO
from typing import IO, Any

from implicit_cover.base.errors import InputError, Stopped, described
from implicit_cover.base.limits import MAX_DIGITS, MAX_FILE_BYTES

PathLike = str | os.PathLike[str]

COMPRESSORS = {".gz": "gzip", ".xz": "lzma", ".bz2": "bz2"}
_ENCODINGS = ("utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")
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
    """In UTF-8."""
    strict: bool = False
    """Warnings are errors: for telling formats apart by which one fits."""
    lenient: bool = False
    """Doubts are warnings, as the user has asked."""
    with_returns: bytes | None = None
    """The text before its carriage returns became line feeds, if quotes may hold one."""

    def lines(self) -> Iterator[tuple[int, str]]:
        """Each line with its number, without the line end."""
        for number, line in enumerate(BytesIO(self.data), 1):
            yield number, line.rstrip(b"\n").decode()

    def text(self) -> str:
        return self.data.decode()

    def keeping_returns(self, quoted: bytes) -> "Source":
        """Where lines end in a line feed alone, a carriage return in quotes is part of a name."""
        if self.with_returns and b"\r" not in re.sub(quoted, b"", self.with_returns):
            return replace(self, data=self.with_returns)
        return self

    def json(self, parse_int: Callable[[str], object] = int) -> Any:
        """The JSON value that the text holds, with decimals kept exact."""
        import json
        from decimal import Decimal

        def without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
            if len(entries := dict(pairs)) < len(pairs):
                [(key, _)] = Counter(key for key, _ in pairs).most_common(1)
                raise self.error(self.line_of_key(key), f"an object has the key {key!r:.80} twice")
            return entries

        try:
            return json.loads(
                self.text(),
                parse_float=Decimal,
                parse_int=parse_int,
                object_pairs_hook=without_repeats,
            )
        except InputError:
            raise
        except (ValueError, ArithmeticError, RecursionError) as error:
            cause = f"the JSON is damaged: {getattr(error, 'msg', error)}"
            raise self.error(getattr(error, "lineno", None), cause) from None

    def line_of_key(self, key: str) -> int:
        """Where a JSON text first has it."""
        found = re.search(rb'"%s"\s*:' % re.escape(key.encode(errors="replace")), self.data)
        return self.line_at(found.start() if found else 0)

    def line_at(self, position: int) -> int:
        return self.data.count(b"\n", 0, position) + 1

    def error(self, line: int | None, cause: str) -> InputError:
        return InputError(cause, self.name, line)

    @contextmanager
    def blamed(self, line: int | None = None) -> Iterator[None]:
        """An `InputError` from the block gets this file and this line, unless it has its own."""
        try:
            yield
        except InputError as error:
            raise type(error)(error.cause, error.file or self.name, error.line or line) from None

    def warn(self, line: int, cause: str) -> None:
        if self.strict:
            raise self.error(line, cause)
        _log.warning("%s:%d: %s", self.name, line, cause)

    def doubt(self, line: int, cause: str, reading: str) -> None:
        """Refuse, unless the user accepts the likeliest `reading`, such as "skips it"."""
        if not self.lenient:
            raise self.error(line, f"{cause}; --set lenient=on {reading}")
        self.warn(line, f"{cause}; lenient=on {reading}")

    def compare_count(self, line: int, things: str, declared: int, found: int) -> None:
        """The body wins over the header, with a warning."""
        if declared != found:
            self.warn(line, f"the header says {declared} {things}, but there are {found}")

    def compare_rows(self, line: int, things: str, declared: int, found: int) -> None:
        """For a file with no end mark, where only the header shows that rows are lost."""
        if found < declared:
            cause = f"the header says {declared} {things}, but there are {found}"
            self.doubt(line, f"{cause}, so the file seems cut off", "reads what is there")
        else:
            self.compare_count(line, things, declared, found)

    def skip_rest(self, line: int, end_mark: str, content: bytes) -> None:
        """Remarks may follow the end mark, from `line` on. A line like `content` is no remark."""
        rest = self.data.split(b"\n", line - 1)[-1]
        if found := re.search(rb"(?im)^[ \t]*(?:%s)" % content, rest):
            line += rest.count(b"\n", 0, found.start())
            self.doubt(line, f"the file goes on after {end_mark}", "skips the rest")
        else:
            self.warn(line, f"the text after {end_mark} is not read")

    def whole_number(self, line: int, word: str, meaning: str) -> int:
        if not (word.isascii() and word.isdigit() and len(word) <= MAX_DIGITS):
            raise self.error(line, f"{meaning} must be a whole number, not {word!r:.40}")
        return int(word)


def load(path: PathLike) -> Source:
    """Read a file, or standard input for "-"."""
    return source_of(load_bytes(path), "<stdin>" if path == "-" else os.fspath(path))


def load_open(file: IO[Any]) -> Source:
    """Read the rest of an open file, in text or binary mode. Its name may tell its format."""
    if not hasattr(file, "read"):
        raise InputError(f"a file's name or an open file is needed, not {described(file)}")
    name = given if isinstance(given := getattr(file, "name", None), str) else "<file>"
    try:
        return source_of(_joined(_chunks(file, name)), name)
    except (OSError, EOFError, ValueError) as error:
        raise error if isinstance(error, InputError) else InputError(str(error), name) from None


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
    # Loading the two libraries takes as long as a small job, and ASCII text needs neither.
    for unpack in (_decompressed, _in_utf8):
        if not data.isascii() or b"\0" in data:
            data = unpack(data, name)
    data = data.removesuffix(_DOS_END_OF_FILE)
    with_returns = data if b"\r" in data and b'"' in data else None
    if b"\r" in data:
        data = data.replace(b"\r\n", b"\n").replace(b"\r", b"\n")
    source = Source(name, data, with_returns=with_returns)
    if (position := data.find(b"\0")) >= 0:
        raise source.error(source.line_at(position), "a NUL byte shows that this is not text")
    return source


def _in_utf8(data: bytes, name: str) -> bytes:
    import chardet

    encoding = chardet.detect(data, max_bytes=len(data), include_encodings=_ENCODINGS)["encoding"]
    if encoding is None:
        raise InputError("this is not text", name)
    return data.decode(encoding, errors="backslashreplace").encode()


def _decompressed(data: bytes, name: str) -> bytes:
    from xopen import xopen

    try:
        with xopen(BytesIO(data), "rb", threads=0) as file:
            if len(text := file.read(_KEPT_UNMEASURED)) < _KEPT_UNMEASURED:
                return text
            # A large text is measured before it is kept, so that a bomb takes no memory.
            file.seek(0)
            deque(_chunks(file, name), maxlen=0)
            file.seek(0)
            return _joined(_chunks(file, name))
    except (InputError, MemoryError, Stopped):
        raise
    except Exception as error:  # each compressor has its own
        raise InputError(f"the compressed data is damaged: {error}", name) from None


def _chunks(file: IO[Any], name: str) -> Iterator[bytes]:
    size = 0
    while chunk := file.read(1 << 20):
        _require_size(size := size + len(chunk), name)
        yield chunk.encode() if isinstance(chunk, str) else chunk


def _require_size(size: int, name: str) -> None:
    if size > MAX_FILE_BYTES:
        raise InputError(f"the text is beyond the limit of {MAX_FILE_BYTES >> 20} MiB", name)


def _joined(chunks: Iterable[bytes]) -> bytes:
    content = BytesIO()  # unlike b"".join, it never holds the text twice
    content.writelines(chunks)
    return content.getvalue()
