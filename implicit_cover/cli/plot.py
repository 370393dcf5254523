"""`--plot`: the problem and the result are noted as they pass, and drawn after the command."""

from collections.abc import Iterator
from contextlib import contextmanager

import click

from implicit_cover.base.budget import Budget, configure

_SUBJECTS = "implicit_cover.plot"
_LEAST_SECONDS = 1.0
"""For the layouts, also after a search that has used up the time. Most need far less."""

plot_option = click.option(
    "--plot",
    type=click.Path(readable=False),
    metavar="FILE",
    help="Draw the answer as .svg, .html, .png or .pdf.",
)


@contextmanager
def plotting(path: str | None) -> Iterator[None]:
    """Refuse a bad path before the block, and save the picture after it."""
    if path is None:
        yield
        return
    from implicit_cover.views.files import picture_format

    picture_format(path)
    context = click.get_current_context()
    subjects = context.meta[_SUBJECTS] = []
    flags = context.params
    _, budget = configure(
        {"time_limit": flags["time_limit"], "memory_limit": flags["memory_limit"]}
    )
    try:
        yield
    except BrokenPipeError:  # a reader such as `head` has seen enough, but the file is still wanted
        _save(subjects, path, budget)
        raise
    _save(subjects, path, budget)


def note_for_plot(subject: object) -> None:
    """The problem comes first, and then its result."""
    if context := click.get_current_context(silent=True):
        context.meta.get(_SUBJECTS, []).append(subject)


def _save(subjects: list[object], path: str, budget: Budget) -> None:
    from implicit_cover.drawing.layout import LIMITS
    from implicit_cover.views import draw, save

    token = LIMITS.set(Budget(max(budget.left, _LEAST_SECONDS), budget.memory))
    try:
        if subjects:
            save(draw(*subjects), path)
    finally:
        LIMITS.reset(token)
