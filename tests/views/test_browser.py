"""The pictures in headless Chromium, and the widgets in JupyterLab there.

SCREENSHOTS=FOLDER keeps a picture of each page.
"""

import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import nbformat
import networkx
import pytest
from playwright.sync_api import expect, sync_playwright

import implicit_cover as ic
from tests.samples import complete_machine

EXAMPLES = Path(__file__).parents[2] / "examples"
NAMES = [
    "<img src=x onerror=alert(1)>",
    "</title></script><script>alert(1)</script>",
    '"a" & $x$',
    "WWWWWWWWWWWWWWWW",
    "状態は長い名前です",
]
PATIENCE_SECONDS = 120

# The texts that reach beyond their picture, or into another text.
BAD_TEXTS = """() => [...document.querySelectorAll(".sheet svg")].flatMap((svg) => {
  const frame = svg.getBoundingClientRect();
  const scale = frame.width / svg.viewBox.baseVal.width;
  const texts = [...svg.querySelectorAll("text")].map((text) => {
    const { left, right, top, bottom } = text.getBoundingClientRect();
    const slack = 2.5 * scale;  // a line's box is a little larger than its letters
    return [text.textContent, left + slack, right - slack, top + slack, bottom - slack];
  });
  return texts.filter(([, left, right, top, bottom], at) =>
    left < frame.left || right > frame.right || top < frame.top || bottom > frame.bottom ||
    texts.slice(0, at).some(([, l, r, t, b]) => left < r && l < right && top < b && t < bottom)
  ).map(([text]) => text).filter(Boolean);
})"""


@pytest.fixture(scope="module")
def browser():
    program = shutil.which("chromium") or pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program)


@pytest.fixture
def page(browser):
    """Fails the test on a script error, a dialog, or a request that would leave this machine."""
    page, faults = browser.new_page(viewport={"width": 1400, "height": 1000}), []
    page.set_default_timeout(1000 * PATIENCE_SECONDS)
    expect.set_options(timeout=1000 * PATIENCE_SECONDS)
    page.on("pageerror", lambda error: faults.append(error.stack))
    page.on("dialog", lambda dialog: (faults.append(dialog.message), dialog.dismiss()))
    page.route(
        lambda url: not url.startswith(("file:", "blob:", "http://127.0.0.1:")),
        lambda route: (faults.append(route.request.url), route.abort()),
    )
    yield page
    page.close()
    assert faults == []


def keep(target, name):
    if folder := os.environ.get("SCREENSHOTS"):
        target.screenshot(path=Path(folder, f"{name}.png"))


def show(page, subject, folder):
    ic.views.save(subject, path := folder / "picture.html")
    page.goto(path.as_uri())


def pictures():
    table = ic.Table.from_sets(dict(zip(NAMES, ["ab", "bc", "cd", "de", "ea"], strict=True)))
    named = ic.fsm.Machine.from_rows([(name, name, NAMES[0], name) for name in NAMES])
    controller = ic.read(EXAMPLES / "controller.kiss2")
    vending, found = ic.read(EXAMPLES / "vending.kiss2"), ic.fsm.Compatibles(controller)
    function = ic.logic.LogicFunction.from_minterms(NAMES[:4], [2, 3, 4, 5, 6, 8, 9])
    result, cover, graph = ic.solve(table), ic.logic.minimize(function), networkx.petersen_graph()
    plain = {"greedy": False, "limit_bound": False}
    return {
        "table": ic.views.draw(table, result),
        "reduction": ic.reduce(ic.Table.from_clauses([[6], [1, 2], [2, 3], [3, 1], [1, 6]])),
        "bdd": ic.views.bdd(table),
        "tree": ic.implicit.search_tree(ic.ImplicitTable.from_table(table), options=plain),
        "bounds": ic.views.bounds(dict.fromkeys(NAMES, result)),
        "names": ic.fsm.minimize(named),
        "minimized": ic.fsm.minimize(controller),
        "forty": complete_machine(40, 4),
        "compatibles": ic.views.draw(found.table, ic.solve(found.table)),
        "chart": ic.views.implication_chart(controller),
        "compatibility": ic.views.compatibility_graph(controller),
        "karnaugh": cover,
        "primes": ic.views.prime_chart(function, cover),
        "gpis": ic.gpi.select(vending),
        "codes": ic.encoding.encode(vending, codes="binary"),
        "graph": ic.views.draw(graph, ic.graphs.solve(graph, "vertex-cover")),
        "netlist": ic.read(EXAMPLES / "majority.bench"),
    }


def test_no_text_is_clipped_or_covered_in_any_font_and_names_stay_text(page, tmp_path):
    for name, subject in pictures().items():
        show(page, subject, tmp_path)
        keep(page, name)
        assert page.locator("text").all_text_contents() == ic.views.draw(subject).texts
        assert (page.locator("script").count(), page.locator("img").count()) == (1, 0)
        assert page.evaluate(BAD_TEXTS) == [], name
        page.add_style_tag(content='text { font-family: "DejaVu Sans", Verdana }')
        assert page.evaluate(BAD_TEXTS) == [], name


def test_a_large_diagram_zooms_pans_and_tells_what_is_under_the_pointer(page, tmp_path):
    machine = complete_machine(40, 4)
    show(page, machine, tmp_path)
    state = page.locator('[data-part="7"]')
    assert page.evaluate("document.querySelector('.sheet').scrollHeight <= innerHeight")
    state.hover()
    name = machine.states[7]
    expect(page.locator(".hint")).to_have_text(name)
    lit = {group.get_attribute("aria-label").split("\n")[0] for group in page.locator(".lit").all()}
    assert lit == {name, *(f"{at} → {to}" for _, at, to, _ in machine.rows() if at == name)}

    small = state.bounding_box()
    page.mouse.wheel(0, -500)
    page.wait_for_function("document.querySelector('.sheet').scrollTop > 0")
    large = state.bounding_box()
    assert large["width"] > 3 * small["width"]
    assert large["y"] < small["y"] < large["y"] + large["height"]
    keep(page, "zoomed")

    page.mouse.move(700, 500)
    page.mouse.down()
    page.mouse.move(700, 420, steps=4)
    page.mouse.up()
    assert state.bounding_box()["y"] == pytest.approx(large["y"] - 80, abs=2)
    page.get_by_title("Show all").click()
    assert state.bounding_box()["width"] == pytest.approx(small["width"], abs=2)


def test_a_label_that_is_cut_shows_in_full(page, tmp_path):
    show(page, ic.fsm.Machine.from_rows([(NAMES[0], "a", "b", NAMES[1])]), tmp_path)
    page.locator("text", has_text="…").hover()
    assert page.locator(".hint").text_content() == f"a → b\n{NAMES[0]} / {NAMES[1]}"


@pytest.fixture
def lab(browser, tmp_path):
    """The address of a JupyterLab on this folder, which knows none of the user's settings."""
    folders = {
        f"JUPYTER_{kind}_DIR": str(tmp_path / kind) for kind in ("CONFIG", "RUNTIME", "DATA")
    }
    flags = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port=0",
        "--expose-app-in-browser",
    ]
    flags += ["--LabApp.news_url=None", "--LabApp.extension_manager=readonly"]
    flags += ["--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate"]
    command = [sys.executable, "-m", "jupyterlab", *flags]
    with subprocess.Popen(command, cwd=tmp_path, env=os.environ | folders) as server:
        try:
            notice = tmp_path / "RUNTIME" / f"jpserver-{server.pid}.json"
            deadline = time.monotonic() + PATIENCE_SECONDS
            while not (notice.exists() and notice.stat().st_size):
                assert server.poll() is None
                assert time.monotonic() < deadline
                time.sleep(0.1)
            yield "{url}doc/tree/play.ipynb?token={token}".format(**json.loads(notice.read_text()))
        finally:
            server.terminate()


def test_the_widgets_respond_in_jupyterlab(lab, page, tmp_path):
    cells = [
        "import implicit_cover as ic\n"
        f"sets = dict(zip({NAMES}, ['ab', 'bc', 'cd', 'de', 'ea']))\n"
        "ic.views.step_through(table := ic.Table.from_sets(sets))",
        f"machine = ic.read({str(EXAMPLES / 'controller.kiss2')!r})\n"
        "ic.views.side_by_side(ic.fsm.minimize(machine))",
        "with ic.views.watch() as progress:\n    ic.solve(table, 'sat', progress=progress)",
    ]
    notebook = nbformat.v4.new_notebook(cells=list(map(nbformat.v4.new_code_cell, cells)))
    notebook.metadata.kernelspec = {"name": "python3", "display_name": "Python 3"}
    nbformat.write(notebook, tmp_path / "play.ipynb")
    page.set_viewport_size({"width": 1200, "height": 2200})
    page.goto(lab)
    kernel = "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel"
    page.wait_for_function(f"{kernel}?.status === 'idle'")
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    steps, machines, bounds = (page.locator(".jp-Cell-outputArea").nth(at) for at in range(3))

    expect(bounds.locator(".live")).to_contain_text("bound 3, best 3")
    steps.locator('[data-part="choose:0"]').click()
    expect(steps).to_contain_text("your click")
    steps.get_by_role("button", name="All steps").click()
    expect(steps).to_contain_text("This is a cover of cost 3")
    steps.get_by_role("button", name="Back").click()
    expect(steps).to_contain_text("Next:")
    for bit in "0101":
        machines.get_by_role("button", name=bit).click()
    expect(machines).to_contain_text("After 4 inputs")
    keep(page, "lab")
    assert page.evaluate(BAD_TEXTS) == []
    assert page.locator(".jp-OutputArea img").count() == 0
