"""The file from which a stopped run goes on.

A run may search several tables, such as the blocks of one, so the file has an entry for each.
"""

import base64
import json
import math
import os
import zlib
from collections.abc import Sequence
from typing import Any, NamedTuple

from implicit_cover.base.errors import InputError
from implicit_cover.base.search import Bound, Found
from implicit_cover.files.saving import require_writable, save
from implicit_cover.files.text import COMPRESSORS, PathLike
from implicit_cover.subproblems.values import Subproblem, fingerprint_of

_FORMAT = "implicit-cover checkpoint"
_VERSION = 2


class Entry(NamedTuple):
    """If any answer costs less than `upper`, the subproblems hold one of the cheapest."""

    subproblems: Sequence[Subproblem]
    upper: Bound
    best: Found | None
    """It may cost more than `upper`, when an engine on another form of the problem set that."""
    longest_run: float
    """The most work that one run has done."""


class Checkpoint:
    def __init__(self, path: PathLike, problem: str) -> None:
        """Reads the file, or starts it. `problem` is the fingerprint of what the user asks."""
        self.path, self._problem = os.fspath(path), problem
        if self.path == "-" or os.path.splitext(self.path)[1].lower() in COMPRESSORS:
            raise InputError("a checkpoint must be a plain file", self.path)
        require_writable(self.path)
        self._entries: dict[str, Any] = {}
        if os.path.exists(self.path) and not os.path.isfile(self.path):
            raise InputError("a checkpoint must be a plain file", self.path)
        if os.path.exists(self.path) and os.path.getsize(self.path):
            self._entries = self._read()
        else:
            self._write()

    def entry(self, fingerprint: str) -> Entry | None:
        if (saved := self._entries.get(fingerprint)) is None:
            return None
        best = saved["best"]
        return Entry(
            [Subproblem(base64.b64decode(text), lower) for text, lower in saved["open"]],
            math.inf if saved["upper"] is None else saved["upper"],
            best and Found(best[0], zlib.decompress(base64.b64decode(best[1])), best[2]),
            saved["longest_run"],
        )

    def save(self, fingerprint: str, entry: Entry) -> None:
        best = entry.best
        self._entries[fingerprint] = {
            "open": [[_as_text(each.assumptions), each.lower] for each in entry.subproblems],
            "upper": None if entry.upper == math.inf else entry.upper,
            "best": best and [best.cost, _as_text(zlib.compress(best.answer)), best.engine],
            "longest_run": entry.longest_run,
        }
        self._write()

    def _write(self) -> None:
        content = {"problem": self._problem, "searches": self._entries}
        head = {"format": _FORMAT, "version": _VERSION, "checksum": fingerprint_of(content)}
        save(self.path, json.dumps(head | content) + "\n")

    def _read(self) -> dict[str, Any]:
        try:
            with open(self.path, "rb") as file:
                content = json.load(file)
        except OSError as error:
            raise InputError(error.strerror or "it cannot be read", self.path) from None
        except (ValueError, RecursionError):
            content = None
        if not isinstance(content, dict) or content.pop("format", None) != _FORMAT:
            raise InputError("this is no checkpoint, so it is left as it is", self.path)
        if (version := content.pop("version", None)) not in (1, _VERSION):
            cause = f"the checkpoint has format version {version!r:.20}, and we write {_VERSION}"
            raise InputError(cause, self.path)
        if content.pop("checksum", None) != fingerprint_of(content):
            raise InputError("the checkpoint is damaged; delete it to start afresh", self.path)
        if content["problem"] != self._problem:
            raise InputError(
                "the checkpoint is that of another table or another question; "
                "name a new file, or delete this one",
                self.path,
            )
        entries: dict[str, Any] = content["searches"]
        if version == 1:
            return {key: _without_proofs(entry) for key, entry in entries.items()}
        return entries


def _without_proofs(entry: dict[str, Any]) -> dict[str, Any]:
    """In version 1, any bound may rest on floating point, and so may the closing of a subproblem.

    An `upper` of 0 claims nothing about what was closed, so all of that is searched again.
    """
    unbounded = [[assumptions, 0] for assumptions, _ in entry["open"]]
    return entry | {"open": unbounded, "upper": 0, "longest_run": 0}


def _as_text(data: bytes) -> str:
    return base64.b64encode(data).decode()
