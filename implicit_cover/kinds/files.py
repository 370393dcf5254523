"""`read` and `write`, for every kind of problem."""

import os
from collections.abc import Mapping
from typing import IO, Any

from implicit_cover.base.errors import InputError
from implicit_cover.base.kind import Format
from implicit_cover.base.options import Options, parse_options
from implicit_cover.files.format import (
    UnknownFormat,
    function_of,
    names_of,
    with_extension,
    with_name,
)
from implicit_cover.files.reading import parse_source
from implicit_cover.files.saving import save
from implicit_cover.files.text import PathLike, Source, load, load_open
from implicit_cover.kinds.registry import FORMATS, kind_of


def read(
    path: PathLike | IO[Any], format: str | None = None, options: Mapping[str, object] | None = None
) -> Any:
    """The problem in the file at `path`, or in an open one. "-" is standard input.

    `format` is a name such as "wcnf", for a file whose extension and content do not tell. `options`
    settle doubts as `--set` does, such as {"lenient": True}.

    >>> read("examples/vending.kiss2").states[:2]
    ('has0', 'has5')
    """
    source = load(path) if isinstance(path, str | bytes | os.PathLike) else load_open(path)
    return parse(source, format, parse_options(options or {}))


def parse(source: Source, format: str | None, options: Options) -> Any:
    return parse_source(source, format, FORMATS, options)


def write(problem: object, path: PathLike, format: str | None = None) -> None:
    """Write a problem to `path`, in `format` or that of the extension. "-" is standard output.

    >>> import implicit_cover as ic
    >>> write(ic.Table.from_clauses([[1, -2]]), "-", "cnf")
    p cnf 2 1
    1 -2 0
    """
    try:
        text = _rendered(problem, os.fspath(path), format)
    except InputError as error:
        raise type(error)(error.cause, os.fspath(path)) from None
    save(path, text)


def writers_of(path: str, name: str | None = None) -> list[Format]:
    """The formats of that name, or else of that extension, which can be written. At least one."""
    claimed = with_name(FORMATS, name) if name else with_extension(FORMATS, path)
    if not claimed:
        raise UnknownFormat(f"the extension names none of {names_of(FORMATS, 'render')}", path)
    if writers := [format for format in claimed if function_of(format, "render")]:
        return writers
    raise InputError(f"{claimed[0].name} files can only be read", path)


def _rendered(problem: object, path: str, name: str | None) -> str:
    writers = writers_of(path, name)
    # Kinds may share a name or an extension. Another kind's format says why it refuses.
    kind = kind_of(problem)
    format = next((each for each in writers if kind and each in kind.formats), writers[0])
    text: str = function_of(format, "render")(problem)
    return text
