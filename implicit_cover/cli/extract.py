"""`implicit-cover extract`."""

from collections.abc import Iterator

import click

from implicit_cover.base.result import Result
from implicit_cover.cli.flags import output_option
from implicit_cover.cli.report import report
from implicit_cover.cli.running import Flags, with_flags
from implicit_cover.drawing.terminal import section, to_json, words
from implicit_cover.egraphs.api import extract
from implicit_cover.egraphs.egraph import EGraph
from implicit_cover.engines.registry import Takes
from implicit_cover.files.saving import save


@click.command("extract")
@output_option("Write the term as JSON, from each class to its node.")
@with_flags(Takes.EGRAPHS)
def command(flags: Flags, file: str, output: str | None) -> int:
    """Find the cheapest term of an e-graph, with sharing."""
    egraph = flags.read(file, EGraph, format="egraph")
    result = flags.run(extract, egraph)

    def write(path: str) -> None:
        if result.selected is not None:
            save(path, to_json({"cost": result.cost, "selected": result.selected}) + "\n")

    return report(result, flags.json, _details(egraph, result), output, write)


def _details(egraph: EGraph, result: Result) -> Iterator[tuple[str, str]]:
    if endless := result.stats.get("roots_without_a_term"):
        yield "no term", words(endless)
    nodes = (egraph.nodes[name] for name in (result.selected or {}).values())
    yield from section("term", [words([at.eclass, "=", at.op, *at.children]) for at in nodes])
