"""Runs notebooks, and stores their outputs in them: python store_outputs.py NOTEBOOK...

Pictures are stored as PNG alone. Code hosts strip SVG, scripts and widgets from a notebook, and so
does Jupyter from one that someone else ran.
"""

import io
import sys
from pathlib import Path

import nbformat
from nbclient import NotebookClient
from PIL import Image

from implicit_cover.base.display import Displayable
from implicit_cover.drawing.printed import printed
from implicit_cover.drawing.svg import MARGIN
from implicit_cover.views import draw

PNG = "image/png"
COLOURS = 255


def png_of(subject: object) -> tuple[bytes, dict[str, int]]:
    picture, file = draw(subject), io.BytesIO()
    image = Image.open(io.BytesIO(printed(picture, "png"))).convert("RGB")
    image.quantize(COLOURS, Image.Quantize.MAXCOVERAGE).save(file, "png", optimize=True)
    return file.getvalue(), {"width": round(picture.width + 2 * MARGIN)}


def store(path: Path) -> None:
    notebook = nbformat.read(path, as_version=4)
    kept = notebook.metadata.copy()
    client = NotebookClient(
        notebook,
        extra_arguments=[f"--IPKernelApp.exec_files={Path(__file__).resolve()}"],
        resources={"metadata": {"path": path.parent}},
        record_timing=False,
        store_widget_state=False,
        coalesce_streams=True,
    )
    client.execute()
    for output in (output for cell in notebook.cells for output in cell.get("outputs", ())):
        if PNG in output.get("data", ()):
            output.data = {PNG: output.data[PNG]}
    notebook.metadata = kept
    nbformat.write(notebook, path)


if "get_ipython" in globals():  # in the kernel, which runs this file before the first cell
    get_ipython().display_formatter.formatters[PNG].for_type(Displayable, png_of)  # noqa: F821
elif __name__ == "__main__":
    for name in sys.argv[1:]:
        store(Path(name))
