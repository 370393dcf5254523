"""Pictures as files."""

import os
from importlib.util import find_spec

from implicit_cover.base.errors import InputError
from implicit_cover.drawing.svg import svg_file
from implicit_cover.files import saving


def save(subject: object, path: str | os.PathLike[str]) -> None:
    """Write a picture, or that of anything that `draw` takes, as .svg, .html, .png or .pdf.

    >>> import implicit_cover as ic, pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     save(ic.Table.from_clauses([[1, 2]]), file := pathlib.Path(folder, "table.svg"))
    ...     file.read_text()[:4]
    '<svg'
    """
    from implicit_cover.views.drawing import draw

    format = picture_format(path)
    picture = draw(subject)
    if format == "svg":
        saving.save(path, svg_file(picture))
    elif format == "html":
        from implicit_cover.drawing.web import html_file

        saving.save(path, html_file(picture))
    else:
        from implicit_cover.drawing.printed import printed

        saving.save(path, printed(picture, format))


def picture_format(path: str | os.PathLike[str]) -> str:
    """Raises `InputError` unless a picture can be written there."""
    name = os.fspath(path)
    format = os.path.splitext(name)[1].lower().removeprefix(".")
    if format not in ("svg", "html", "png", "pdf"):
        raise InputError("a picture is written as .svg, .html, .png or .pdf", name)
    if format in ("png", "pdf") and find_spec("matplotlib") is None:
        remedy = "install implicit-cover[notebook], or write .svg"
        raise InputError(f"a .{format} needs matplotlib; {remedy}", name)
    saving.require_writable(name)
    return format
