"""The results file: one JSON line for each job, which also tells a later run what is done."""

import fcntl
import json
import os
import re
from dataclasses import dataclass
from decimal import Decimal

from implicit_cover.base.errors import InputError, Killed
from implicit_cover.cli.report import ExitCode
from implicit_cover.files.saving import is_stream, require_writable, save
from implicit_cover.files.text import COMPRESSORS

_OUR_START = re.compile(rb'\{"file": ".*", "status": "[a-z]+", "(cost|error)": ')


@dataclass(frozen=True)
class Entry:
    file: str
    key: str | None
    """None if the file could not be read, or its answer had no place."""
    code: int
    is_error: bool
    was_cut_off: bool
    """Its search was ended from outside, and not by a limit."""
    saved: str | None
    """The digest of the answer that `--save` wrote."""
    version: str | None
    line: str

    @classmethod
    def parse(cls, line: str) -> "Entry":
        record = json.loads(line, parse_int=Decimal)
        return cls(
            record["file"],
            record["key"],
            int(record["exit_code"]),
            record["status"] == "error",
            record.get("stats", {}).get("stopped") in (Killed.REASON, "SIGINT", "SIGTERM"),
            record.get("saved"),
            record.get("version"),
            line,
        )

    @property
    def is_final(self) -> bool:
        """A missing file, a crash or a dead worker may go better another time."""
        return self.key is not None and self.code != ExitCode.FAULT and not self.was_cut_off


class Journal:
    """With no path, the lines go to standard output, and nothing is remembered."""

    def __init__(self, path: str | None) -> None:
        self._path = "-" if path is None else path
        self.entries: list[Entry] = []
        self.was_torn = False
        if (path := self._path) == "-":
            return
        require_writable(path)
        if path.lower().endswith(tuple(COMPRESSORS)) or is_stream(path):
            raise InputError("batch results go in a plain file, which later runs read back", path)
        self._descriptor = _locked(path)
        with open(path, "rb") as file:
            *lines, unended = file.read().split(b"\n")
        self.was_torn = _is_torn(unended, follows_results=any(map(bytes.strip, lines)))
        numbered = enumerate(lines if self.was_torn else [*lines, unended], 1)
        self.entries = [self._entry(number, line) for number, line in numbered if line.strip()]
        if unended:
            self.keep_only(self.entries)

    def _entry(self, number: int, line: bytes) -> Entry:
        try:
            return Entry.parse(line.decode().strip())
        except (ValueError, TypeError, KeyError, AttributeError, RecursionError):
            cause = "this is not a line of batch results; give -o another file"
            raise InputError(cause, self._path, number) from None

    def keep_only(self, entries: list[Entry]) -> None:
        self.entries = entries
        save(self._path, "".join(f"{entry.line}\n" for entry in entries))
        replaced, self._descriptor = self._descriptor, _locked(self._path)
        os.close(replaced)

    def append(self, entry: Entry) -> None:
        """A full disk leaves the file as it was before the line."""
        if self._path == "-":
            print(entry.line, flush=True)
            return
        data, size = f"{entry.line}\n".encode(), os.fstat(self._descriptor).st_size
        try:
            while data:
                data = data[os.write(self._descriptor, data) :]
        except OSError as error:
            os.ftruncate(self._descriptor, size)
            raise OSError(error.errno, error.strerror, self._path) from None
        self.entries.append(entry)


def _is_torn(line: bytes, follows_results: bool) -> bool:
    """Whether it is only the start of one of our lines. Alone in a file, more must match."""
    try:
        json.JSONDecoder().raw_decode(line.decode(errors="replace"))
    except (ValueError, RecursionError):
        if follows_results:
            return bool(line) and b'{"file": "'.startswith(line[:10])
        return bool(_OUR_START.match(line))
    return False


def _locked(path: str) -> int:
    """The lock lasts until the file is replaced, or the command ends."""
    descriptor = os.open(path, os.O_WRONLY | os.O_APPEND | os.O_CREAT, 0o666)
    try:
        fcntl.flock(descriptor, fcntl.LOCK_EX | fcntl.LOCK_NB)
    except BlockingIOError:
        os.close(descriptor)
        raise InputError("another batch is writing this file", path) from None
    return descriptor
