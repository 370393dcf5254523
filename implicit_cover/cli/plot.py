"""`--plot`: the problem and the result are noted as they pass, and drawn after the command."""

from collections.abc import Iterator
from contextlib import contextmanager

import click

_SUBJECTS = "implicit_cover.plot"

plot_option = click.option(
    "--plot",
    type=click.Path(readable=False),
    metavar="FILE",
    help="Draw the answer as .svg, .png or .pdf.",
)


@contextmanager
def plotting(path: str | None) -> Iterator[None]:
    """Refuse a bad path before the block, and save the picture after it."""
    if path is None:
        yield
        return
    from implicit_cover.views.files import picture_format, save

    picture_format(path)
    subjects = click.get_current_context().meta[_SUBJECTS] = []
    yield
    from implicit_cover.views.drawing import draw

    if subjects:
        save(draw(*subjects), path)


def note_for_plot(subject: object) -> None:
    """The problem comes first, and then its result."""
    if context := click.get_current_context(silent=True):
        context.meta.get(_SUBJECTS, []).append(subject)
