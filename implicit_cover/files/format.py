"""Finds formats by name or extension, and loads their code."""

import os
from collections.abc import Sequence
from importlib import import_module
from typing import Any

from implicit_cover.base.errors import InputError
from implicit_cover.base.kind import Format
from implicit_cover.files.text import COMPRESSORS


class UnknownFormat(InputError):
    """Nothing tells a file's format. A command may know better what to advise."""


def extension_of(path: str) -> str:
    """In lower case, and without that of a compressor.

    >>> extension_of("lion.KISS2.gz")
    '.kiss2'
    """
    stem, extension = os.path.splitext(path.lower())
    return os.path.splitext(stem)[1] if extension in COMPRESSORS else extension


def with_extension(formats: Sequence[Format], path: str) -> list[Format]:
    extension = extension_of(path)
    return [format for format in formats if extension in format.extensions]


def with_name(formats: Sequence[Format], name: str) -> list[Format]:
    if named := [format for format in formats if format.name == name.lower()]:
        return named
    raise InputError(f"there is no format {name!r}; the formats are {names_of(formats)}")


def names_of(formats: Sequence[Format], job: str | None = None) -> str:
    """All, or those that can "parse" or "render"."""
    able = (format for format in formats if job is None or function_of(format, job))
    return ", ".join(dict.fromkeys(format.name for format in able))


def function_of(format: Format, job: str) -> Any:
    """The format's `parse`, `render` or `recognizes`, or None if it has none."""
    return getattr(import_module(format.module), job, None)
