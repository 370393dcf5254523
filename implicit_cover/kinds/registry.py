"""The kinds of problem. Each is a folder, whose `kind.py` says what it offers."""

from importlib import import_module
from typing import Any

from implicit_cover.base.kind import Kind
from implicit_cover.egraphs.kind import EGRAPHS
from implicit_cover.encoding.kind import ENCODINGS
from implicit_cover.fsm.kind import MACHINES
from implicit_cover.gpi.kind import GPIS
from implicit_cover.graphs.kind import GRAPHS
from implicit_cover.implicit.kind import IMPLICIT_TABLES
from implicit_cover.logic.kind import FUNCTIONS
from implicit_cover.patterns.kind import NETLISTS
from implicit_cover.tables.kind import TABLES

KINDS = (TABLES, IMPLICIT_TABLES, MACHINES, FUNCTIONS, GPIS, ENCODINGS, GRAPHS, NETLISTS, EGRAPHS)

FORMATS = tuple(format for kind in KINDS for format in kind.formats)


def kind_of(subject: object) -> Kind | None:
    """A user's subclass is of the kind of the class that it extends."""
    for ancestor in type(subject).__mro__:
        for kind in KINDS:
            packages = filter(None, (f"implicit_cover.{kind.folder}", kind.borrowed))
            if any(ancestor.__module__.startswith(f"{package}.") for package in packages):
                return kind
    return None


def code_of(kind: Kind, name: str) -> Any:
    """The function or class that the kind's entry names."""
    module, _, member = name.rpartition(".")
    return getattr(import_module(f"implicit_cover.{kind.folder}.{module}"), member)
