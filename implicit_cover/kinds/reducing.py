"""`reduce`: from any problem to its cyclic core."""

from __future__ import annotations

from typing import Unpack

from implicit_cover.base.budget import Settings, configure
from implicit_cover.base.errors import InputError, described, require_kind
from implicit_cover.kinds.registry import code_of, kind_of
from implicit_cover.tables.reduction import Reduction


def reduce(problem: object, **settings: Unpack[Settings]) -> Reduction:
    """Apply the reductions to a table, a machine or a logic function, until none is left.

    At a limit or a signal, the result holds the steps made so far.

    >>> import implicit_cover as ic
    >>> reduction = reduce(ic.Table.from_clauses([[1], [-1, 2, 3], [2, 3, 4]], costs={2: 4}))
    >>> reduction, reduction.fixed_cost
    (<Reduction: 3 x 4 to 0 x 0>, 2)
    >>> reduction.lift(ic.solve(reduction.core).selected)
    [1, 3]
    """
    options, budget = configure(settings)
    kind = kind_of(problem)
    if kind is None or kind.reduce is None:
        raise InputError(f"this takes a table, a machine or a function, not {described(problem)}")
    model, reducer = (code_of(kind, name) for name in kind.reduce)
    reduction: Reduction = reducer(require_kind(problem, model), options, budget)
    return reduction
