"""`--plot`: the problem and the result are noted as they pass, and drawn after the command."""

from collections.abc import Iterator
from contextlib import contextmanager

import click

_SUBJECTS = "implicit_cover.plot"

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
    subjects = click.get_current_context().meta[_SUBJECTS] = []
    try:
        yield
    except BrokenPipeError:  # a reader such as `head` has seen enough, but the file is still wanted
        _save(subjects, path)
        raise
    _save(subjects, path)


def note_for_plot(subject: object) -> None:
    """The problem comes first, and then its result."""
    if context := click.get_current_context(silent=True):
        context.meta.get(_SUBJECTS, []).append(subject)


def _save(subjects: list[object], path: str) -> None:
    from implicit_cover.views import draw, save

    if subjects:
        save(draw(*subjects), path)
