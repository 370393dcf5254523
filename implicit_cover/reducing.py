"""`reduce`: from any problem to its cyclic core."""

from __future__ import annotations

from functools import partial
from typing import TYPE_CHECKING, Unpack

from implicit_cover.model.budget import Settings, configure
from implicit_cover.model.errors import require_kind
from implicit_cover.model.function import LogicFunction
from implicit_cover.model.machine import Machine
from implicit_cover.model.table import Table
from implicit_cover.solving.reduction import Reduction

if TYPE_CHECKING:
    from implicit_cover.implicit.table import ImplicitTable


def reduce(
    problem: Table | ImplicitTable | Machine | LogicFunction, **settings: Unpack[Settings]
) -> Reduction:
    """Apply the reductions to a table, a machine or a logic function, until none is left.

    At a limit or a signal, the result holds the steps made so far.

    >>> import implicit_cover as ic
    >>> reduction = reduce(Table.from_clauses([[1], [-1, 2, 3], [2, 3, 4]], costs={2: 4}))
    >>> reduction, reduction.fixed_cost
    (<Reduction: 3 x 4 to 0 x 0>, 2)
    >>> reduction.lift(ic.solve(reduction.core).selected)
    [1, 3]
    """
    options, budget = configure(settings)
    if isinstance(problem, Table):
        from implicit_cover.solving.listed_reduction import ListedReduction

        return ListedReduction(problem, options, budget)
    if isinstance(problem, LogicFunction):
        from implicit_cover.logic.reduction import FunctionReduction

        return FunctionReduction(problem, options, budget)

    from implicit_cover.implicit.table import ImplicitTable
    from implicit_cover.solving.implicit_reduction import ImplicitReduction

    if isinstance(problem, ImplicitTable):
        return ImplicitReduction(problem, options, budget)

    from implicit_cover.fsm.families import Compatibles, column_name

    require_kind(problem, Table, ImplicitTable, Machine, LogicFunction)
    name_of = partial(column_name, problem)
    return ImplicitReduction(lambda: Compatibles(problem).table, options, budget, name_of)
