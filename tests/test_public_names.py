"""The page of public names against the code, and all that we teach against that page."""

import ast
import doctest
import inspect
import json
import re
from operator import attrgetter
from pathlib import Path

import pytest

import implicit_cover as ic

ROOT = Path(__file__).parents[1]
# Its docstring points to `Machine.from_rows`.
KEYWORDS_TOLD_ELSEWHERE = {
    "fsm.Controller.from_rows": ["reset", "states", "input_names", "output_names"]
}
PAGE = (ROOT / "docs" / "reference.md").read_text()
CALLS = dict(re.findall(r"(?m)^    ic\.([\w.]+)(\(.*\))$", PAGE))
MEMBERS = {
    owner: dict(re.findall(r"`(\w+)(\(.*?\))?`", members))
    for owner, members in re.findall(r"(?m)^\| `?(ic\.[\w.]+|an? [\w ]+?)`? \| (.*) \|$", PAGE)
}


@pytest.fixture(scope="module")
def objects():
    table = ic.Table.from_clauses([[1, 2], [2, 3], [3, 1], [4]])
    implicit = ic.ImplicitTable.from_table(table)
    machine = ic.fsm.Machine.from_rows([("1", "a", "a", "0")])
    function = ic.logic.LogicFunction.from_truth_table("01")
    netlist = ic.read(ROOT / "examples" / "majority.bench")
    result, reduction = ic.solve(table), ic.reduce(table)
    tree = ic.implicit.search_tree(implicit, options={"greedy": False})
    return {
        "ic.Table": table,
        "ic.Solver": ic.Solver(table),
        "ic.ImplicitTable": implicit,
        "ic.implicit.Subsets": ic.implicit.Subsets("ab"),
        "an axis": implicit.row_axis,
        "ic.Result": result,
        "ic.Progress": result.history[0],
        "a reduction": reduction,
        "a step": reduction.steps[0],
        "an applied rule": ic.implicit.apply_rule(table, "essential"),
        "a search tree": tree,
        "a node": tree.nodes[0],
        "a backbone": ic.backbone(table),
        "a family": ic.logic.primes(function),
        "ic.fsm.Machine": machine,
        "ic.fsm.MooreMachine": ic.fsm.MooreMachine.from_rows([], {"a": "on"}),
        "ic.fsm.Dfa": ic.fsm.Dfa.from_rows([("x", "a", "a")], ["a"]),
        "ic.fsm.Sample": ic.fsm.Sample.from_words([]),
        "ic.fsm.Controller": ic.fsm.Controller.from_rows(machine.rows()),
        "ic.fsm.Minimized": ic.fsm.minimize(machine),
        "ic.encoding.Encoding": ic.encoding.encode(machine, codes="binary"),
        "ic.fsm.Compatibles": ic.fsm.Compatibles(machine),
        "ic.logic.LogicFunction": function,
        "ic.logic.Term": function.terms[0],
        "ic.logic.Minimized": ic.logic.minimize(function),
        "ic.gpi.GPI": ic.gpi.GPI("1", ("a",), ("a",), "0"),
        "ic.gpi.Selection": ic.gpi.select(machine),
        "ic.patterns.Netlist": netlist,
        "a gate": next(iter(netlist.gates.values())),
        "ic.egraphs.EGraph": ic.egraphs.EGraph({}, (), 1),
        "ic.patterns.Coverage": ic.patterns.smallest_for_all(netlist),
        "ic.InputError": ic.InputError("cause"),
        "ic.Stopped": ic.Stopped(),
        "ic.WrongAnswer": ic.WrongAnswer(),
        "ic.fsm.WrongMachine": ic.fsm.WrongMachine("message", "a", []),
        "ic.logic.WrongCover": ic.logic.WrongCover("f", "1", 1),
    }


def arguments(function):
    """Its signature as the page spells it."""
    plain = [
        parameter.replace(annotation=parameter.empty)
        for parameter in inspect.signature(function).parameters.values()
    ]
    return re.sub(r"<function (\w+) .*?>", r"\1", str(inspect.Signature(plain))).replace("'", '"')


def exported():
    for name in ic.__all__:
        member = getattr(ic, name)
        yield from (f"{name}.{at}" for at in member.__all__) if inspect.ismodule(member) else [name]


def samples():
    for script in ROOT.glob("examples/*.py"):
        yield script.read_text()
    # The architecture page teaches the inside.
    for page in {ROOT / "README.md", *ROOT.glob("docs/*.md")} - {ROOT / "docs/architecture.md"}:
        yield from (each.source for each in doctest.DocTestParser().get_examples(page.read_text()))
    for notebook in ROOT.glob("notebooks/*.ipynb"):
        cells = json.loads(notebook.read_text())["cells"]
        yield from ("".join(cell["source"]) for cell in cells if cell["cell_type"] == "code")


def test_the_page_lists_just_what_the_packages_export():
    named = {
        re.sub(r"(\b[A-Z]\w*)\.(from_.*|any_of|at_least|at_most|exactly)", r"\1", name)
        for name in re.findall(r"\bic\.([\w.]+)", PAGE)
    }
    assert named == set(exported())


def test_each_call_has_the_arguments_on_the_page():
    assert {name: arguments(attrgetter(name)(ic)) for name in CALLS} == CALLS


def test_each_object_has_the_members_on_the_page(objects):
    assert objects.keys() == MEMBERS.keys()
    for owner, members in MEMBERS.items():
        for name, listed in members.items():
            member = getattr(objects[owner], name)
            assert not listed or arguments(member) == listed, (owner, name)


def test_the_samples_use_nothing_internal(objects):
    public = {name for members in MEMBERS.values() for name in members}
    public |= {part for name in [*CALLS, *exported()] for part in name.split(".")}
    internal = {name for each in objects.values() for name in dir(each)} - public
    nodes = [node for sample in samples() for node in ast.walk(ast.parse(sample))]
    used = {node.attr for node in nodes if isinstance(node, ast.Attribute)}
    assert used & internal <= {"index", "values"}  # those of a frame and of a dict
    imported = [node.module for node in nodes if isinstance(node, ast.ImportFrom)]
    assert [module for module in imported if module.startswith("implicit_cover")] == []


@pytest.mark.parametrize("name", CALLS)
def test_help_explains_each_keyword_and_has_an_example(name):
    function = attrgetter(name)(ic)
    text = inspect.getdoc(function)
    keywords = re.findall(r"(\w+)=", CALLS[name]) + ["time_limit"] * ("**settings" in CALLS[name])
    assert [word for word in keywords if word not in text] == KEYWORDS_TOLD_ELSEWHERE.get(name, [])
    owner = attrgetter(name.rpartition(".")[0] or name)(ic)
    assert ">>>" in text or (inspect.isclass(owner) and ">>>" in owner.__doc__)
