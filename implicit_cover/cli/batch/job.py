"""One command on one file, with all that it needs to run on another machine."""

import hashlib
import io
import json
import logging
import sys
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from importlib import import_module
from typing import Any

from implicit_cover.cli.failures import guarded
from implicit_cover.drawing.terminal import to_json
from implicit_cover.files.format import with_extension
from implicit_cover.files.text import MemoryFile, load_bytes
from implicit_cover.kinds.registry import FORMATS

_VERSION: str = import_module("implicit_cover").__version__


@dataclass(frozen=True)
class Job:
    command: str
    options: Mapping[str, Any]
    file: str
    content: bytes
    answer_suffix: str | None
    """If the command is to write its answer: ".kiss2" or the like, or "" for its own choice."""

    @property
    def format(self) -> str | None:
        """That of the file's extension."""
        return next((format.name for format in with_extension(FORMATS, self.file)), None)

    @cached_property
    def key(self) -> str:
        """Equal for jobs with the same content, read the same way, under the same options.

        A flag that names a file holds it as a `MemoryFile`, and counts by that content.
        """
        options = {
            name: digest_of(load_bytes(value)) if isinstance(value, MemoryFile) else value
            for name, value in self.options.items()
        }
        question = {"command": self.command, "options": options, "format": self.format}
        return digest_of(json.dumps(question, sort_keys=True).encode() + self.content)


@dataclass(frozen=True)
class Ending:
    line: str
    """One JSON object."""
    answer: bytes | None = None


def digest_of(content: bytes) -> str:
    return hashlib.sha256(content).hexdigest()[:32]


def error_line(file: str, key: str | None, error: str, code: int) -> str:
    ending = {"exit_code": code, "key": key, "version": _VERSION}
    return to_json({"file": file, "status": "error", "error": error} | ending)


def run(job: Job) -> Ending:
    """Call this in a process of its own, since it takes over the standard streams."""
    sys.stdout, sys.stderr = printed, errors = io.StringIO(), io.StringIO()
    logging.getLogger("implicit_cover").propagate = False  # the line has the warnings
    command = import_module(f"implicit_cover.cli.{job.command}").command.callback
    file, written = MemoryFile(job.file), MemoryFile(f"answer{job.answer_suffix}")
    file.content = job.content
    output = {"output": written} if job.answer_suffix is not None else {}
    arguments = {**job.options, **output, "file": file, "json": True, "quiet": False}
    code = int(guarded(lambda: command(**arguments)))
    answer = written.content
    result = printed.getvalue().strip()
    if not result.endswith("}"):
        return Ending(error_line(job.file, job.key, errors.getvalue().strip(), code))
    saved = None if answer is None else digest_of(answer)
    # The result's own text is kept, as its numbers may be too long for a JSON parser.
    parts = (
        to_json({"file": job.file}),
        result,
        to_json({"exit_code": code, "saved": saved, "key": job.key, "version": _VERSION}),
    )
    return Ending("{" + ", ".join(part[1:-1] for part in parts) + "}", answer)
