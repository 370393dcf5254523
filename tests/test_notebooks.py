"""The notebooks as they are stored. nbmake runs them."""

import json
from pathlib import Path

import pytest

NOTEBOOKS = sorted((Path(__file__).parents[1] / "notebooks").glob("*.ipynb"))


@pytest.mark.parametrize("path", NOTEBOOKS, ids=lambda path: path.stem)
def test_a_notebook_can_be_read_on_a_code_host(path):
    """If not, `make notebooks` mends it."""
    cells = [cell for cell in json.loads(path.read_text())["cells"] if cell["cell_type"] == "code"]
    assert [cell["execution_count"] for cell in cells] == list(range(1, len(cells) + 1))
    outputs = [output for cell in cells for output in cell["outputs"]]
    kinds = {kind for output in outputs for kind in output.get("data") or [output.get("name")]}
    assert {"image/png"} <= kinds <= {"image/png", "text/plain", "text/html", "stdout"}
    pages = "".join(
        line for output in outputs for line in output.get("data", {}).get("text/html", ())
    )
    assert "<svg" not in pages
