"""The kinds of problem. Each is a folder, whose `kind.py` says what it offers."""

from implicit_cover.base.kind import Kind
from implicit_cover.encoding.kind import ENCODINGS, is_encoded_pla
from implicit_cover.files.text import Source
from implicit_cover.fsm.kind import MACHINES
from implicit_cover.gpi.kind import GPIS
from implicit_cover.graphs.kind import GRAPHS
from implicit_cover.implicit.kind import IMPLICIT_TABLES
from implicit_cover.logic.kind import FUNCTIONS
from implicit_cover.patterns.kind import NETLISTS
from implicit_cover.tables.kind import TABLES

KINDS = (TABLES, IMPLICIT_TABLES, MACHINES, FUNCTIONS, GPIS, ENCODINGS, GRAPHS, NETLISTS)

FORMATS = tuple(format for kind in KINDS for format in kind.formats)


def kind_of(subject: object) -> Kind | None:
    """A user's subclass is of the kind of the class that it extends."""
    for ancestor in type(subject).__mro__:
        for kind in KINDS:
            if ancestor.__module__.startswith(tuple(f"{at}." for at in kind.packages)):
                return kind
    return None


def judge_of(problem: object, answer: Source) -> Kind | None:
    """The kind that checks this answer. A machine's is another machine, or its encoded logic."""
    kind = kind_of(problem)
    return ENCODINGS if kind is MACHINES and is_encoded_pla(answer) else kind
