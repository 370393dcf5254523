"""`draw`: the fitting picture for anything."""

from collections.abc import Callable
from dataclasses import replace

from implicit_cover.base.errors import InputError, described
from implicit_cover.base.result import Result
from implicit_cover.drawing.history import draw_run
from implicit_cover.drawing.picture import Picture, stacked
from implicit_cover.drawing.playable import Playable
from implicit_cover.implicit.pictures.diagrams import bdd, is_function
from implicit_cover.implicit.pictures.reductions import draw_reduction
from implicit_cover.implicit.sets.demands import DemandTable
from implicit_cover.implicit.table import ImplicitTable
from implicit_cover.kinds.registry import code_of, kind_of
from implicit_cover.tables.reduction import Reduction
from implicit_cover.views.watching import Watch


def draw(subject: object, result: object = None) -> Picture:
    """The picture of a problem, a result, a reduction, a search tree or a BDD.

    A problem is drawn with its answer, if you give the result too.

    >>> import implicit_cover as ic
    >>> table = ic.Table.from_clauses([[1, 2], [-1, 3]])
    >>> draw(table, ic.solve(table))
    <Picture: 2 rows × 3 columns>
    """
    if result is None:
        return _picture(subject)
    if not isinstance(result, Result | Reduction):
        raise InputError(f"{described(result)} is no result")
    if isinstance(result, Reduction) or kind_of(result):  # these hold their problem
        return _picture(result)
    picture = _picture(subject, result)
    if isinstance(subject, DemandTable):  # Its picture lists the sets.
        result = replace(result, selected=None)
    elif isinstance(subject, ImplicitTable):
        labels = map(subject.label_of, result.selected or ())
        result = replace(result, selected=list(map(subject.column_name, labels)))
    return stacked(picture, draw_run(result))


def _picture(subject: object, result: Result | None = None) -> Picture:
    match subject:
        case Picture():
            return subject
        case Playable() | Watch():
            return subject.picture()
        case Reduction():
            return draw_reduction(subject)
    if kind := kind_of(subject):
        for name in (ancestor.__name__ for ancestor in type(subject).__mro__):
            if name in kind.pictures:
                drawn: Callable[..., Picture] = code_of(kind, kind.pictures[name])
                return drawn(subject, result) if name == kind.answered else drawn(subject)
    if isinstance(subject, Result):
        return draw_run(subject)
    if is_function(subject):
        return bdd(subject)
    raise InputError(f"there is no picture of {described(subject)}")
