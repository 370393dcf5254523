"""`draw`: the fitting picture for anything."""

from dataclasses import replace

from implicit_cover import fsm, gpi, logic
from implicit_cover.implicit.constraints import Constraints
from implicit_cover.implicit.parts import AppliedRule
from implicit_cover.implicit.table import ImplicitTable
from implicit_cover.implicit.tree import SearchTree
from implicit_cover.model.errors import InputError
from implicit_cover.model.machine import Machine
from implicit_cover.model.result import Result
from implicit_cover.model.table import Table
from implicit_cover.solving.reduction import Reduction
from implicit_cover.views.compatibility import compatibility_graph, implication_chart
from implicit_cover.views.diagrams import bdd, is_function
from implicit_cover.views.functions import draw_function, draw_selection
from implicit_cover.views.history import bounds, draw_result
from implicit_cover.views.listed import draw_table
from implicit_cover.views.machines import draw_machine, draw_minimized
from implicit_cover.views.picture import Picture, stacked
from implicit_cover.views.reductions import draw_applied_rule, draw_reduction
from implicit_cover.views.sampled import draw_implicit_table
from implicit_cover.views.trees import draw_tree

_LONG_RUN = 0.5
"""Seconds from which a result shows how its bounds moved."""


def draw(subject: object, result: object = None) -> Picture:
    """The picture of a problem, a result, a reduction, a search tree or a BDD.

    A problem is drawn with its answer, if you give the result too.

    >>> import implicit_cover as ic
    >>> table = ic.Table.from_clauses([[1, 2], [-1, 3]])
    >>> draw(table, ic.solve(table))
    <Picture: 2 rows × 3 columns>
    """
    match subject, result:
        case _, None:
            return _alone(subject)
        case _, fsm.Minimized() | logic.Minimized() | gpi.Selection() | Reduction():
            return _alone(result)
        case Table() as table, Result() as found:
            return stacked(draw_table(table, found.selected), _alone(found))
        case ImplicitTable() as table, Result() as found:
            labels = map(table.column_axis.label, found.selected or ())
            named = replace(found, selected=list(map(table.column_name, labels)))
            return stacked(draw_implicit_table(table, found.selected), _alone(named))
        case _, Result():
            return stacked(_alone(subject), _alone(result))
    raise InputError(f"a {type(result).__name__} is no result")


def _alone(subject: object) -> Picture:
    match subject:
        case Picture():
            return subject
        case Table():
            return draw_table(subject)
        case ImplicitTable():
            return draw_implicit_table(subject)
        case Reduction():
            return draw_reduction(subject)
        case AppliedRule():
            return draw_applied_rule(subject)
        case SearchTree():
            return draw_tree(subject)
        case Machine():
            return draw_machine(subject)
        case fsm.Compatibles(machine=machine):
            return stacked(compatibility_graph(machine), implication_chart(machine))
        case fsm.Minimized():
            return draw_minimized(subject)
        case logic.LogicFunction():
            return draw_function(subject)
        case logic.Minimized():
            return draw_function(subject.original, subject)
        case gpi.Selection():
            return draw_selection(subject)
        case Result() if subject.seconds >= _LONG_RUN and subject.history:
            return stacked(draw_result(subject), bounds(subject))
        case Result():
            return draw_result(subject)
    if isinstance(subject, Constraints) or is_function(subject):
        return bdd(subject)
    raise InputError(f"there is no picture of a {type(subject).__name__}")
