"""`implicit-cover graph`."""

from collections.abc import Iterator

import click

from implicit_cover.base.result import Result
from implicit_cover.cli.flags import ProblemChoice
from implicit_cover.cli.report import report
from implicit_cover.cli.running import Flags, with_flags
from implicit_cover.drawing.terminal import section, words
from implicit_cover.engines.registry import Takes
from implicit_cover.graphs.kind import reading_for


@click.command("graph")
@click.option("--problem", type=ProblemChoice(), required=True, help="What to find.")
@with_flags(Takes.COLOURINGS | Takes.CLIQUES, spreads=True)
def command(flags: Flags, file: str, problem: str) -> int:
    """Colour a graph, or find a best set of its nodes or edges."""
    from implicit_cover.graphs.api import solve

    # A PACE file would otherwise be read as its table of dominating sets.
    graph = flags.read(file, format="graph", options=reading_for(problem))
    result = flags.run(solve, graph, problem, weight="weight")
    return report(result, flags.json, _details(result, problem))


def _details(result: Result, problem: str) -> Iterator[tuple[str, str]]:
    if result.selected is None:
        return
    if problem == "colouring":
        yield from section("colours", list(map(words, result.selected)))
        yield "clique", words(result.stats.get("clique", ()))
    elif problem == "edge-cover":
        yield "selected", " ".join(f"{one}-{other}" for one, other in result.selected)
    else:
        yield "selected", words(result.selected)
